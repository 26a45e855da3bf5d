"""Which layout a printed ticket follows: a coupon of the agreed design, or else one of the leaflet's."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property
from math import ceil, floor

from designer.barcode.contract import Reading
from designer.barcode.ut.tlay import rows_of
from designer.models.design.design import Design
from designer.models.design.grid import TITLE
from designer.models.design.texts.wording import language_files
from designer.models.face.compose import compose
from designer.models.face.face import Face
from designer.models.facts.moments import current_minute
from designer.models.library.shipped_templates import shipped_template
from designer.qa.importing.template_matching import (
    claimed_templates,
    likeliest_template,
    suited_templates,
    tells_document,
)
from designer.qa.ink.cells import GridInk, text_of
from designer.qa.ink.fields import read_fields
from designer.qa.ink.grid_fit import Landmark
from designer.qa.ink.known_facts import KnownFacts, coupon_designs, filled
from designer.qa.ink.lines import Search
from designer.qa.ink.slots import FieldsRead, lowered_by
from designer.qa.judge.agreement import document_kinds

_VERSIONS = ("field8", "field5")  # the settings that move fields (918-2 2.1.9, 2.3.1)
_LANGUAGES = ("language", "second_language")
_REMEMBERED = 8
_FINALISTS = 6
_STRANGE = 40  # of misfit
_WORD = 4  # letters
_OFTEN = 60  # times that a word may stand on a page


class Layouts:
    """Tickets of one run are alike, so the layouts that suited the earlier ones are tried first."""

    def __init__(self, design: Design | None, tolerance: float) -> None:
        self.design, self._tolerance = design, tolerance
        self._own = coupon_designs(design) if design else []
        page = design.page if design and design.paper.kind == "a4" else None
        self._may_have_grid = not page or any(frame.kind == "grid" for frame in page.frames)
        self._recent: list[FieldsRead] = []
        self._chosen: dict[
            object, list[tuple[Design, int]]
        ] = {}  # with the worst misfit at which it was the best

    def known(self, reading: Reading | None) -> KnownFacts:
        known = KnownFacts.of(reading)
        facts = self.design.facts if self.design else {}
        return replace(
            known, guessed={name: facts[name] for name in _LANGUAGES if name in facts} | known.guessed
        )

    def anchors(self, reading: Reading | None, known: KnownFacts) -> Iterator[Sequence[Landmark]]:
        """Sets of texts whose cells are known, the likeliest first. Others don't set labels between two rows."""
        for texts in self._anchors(reading, known):
            yield from _in_both_manners(texts)

    def anchors_of_any(self, searches: Mapping[float, Search]) -> Iterator[Sequence[Landmark]]:
        """Where no barcode tells the document: the fixed words of each, if the page has most of them."""
        for texts in () if self.design else _fixed_texts(tuple(language_files())):
            words = {each.text for each in texts if len(each.text) >= _WORD}
            if any(
                2 * sum(bool(search.find(word, _OFTEN)) for word in words) > len(words)
                for search in searches.values()
            ):
                yield from _in_both_manners(texts)

    def _anchors(self, reading: Reading | None, known: KnownFacts) -> Iterator[Sequence[Landmark]]:
        tlay = [Landmark(row, 0, text) for row, text in enumerate(rows_of(reading.layout))] if reading else []
        if not self._may_have_grid:
            return
        if any(span.text for span in tlay):
            yield tlay
        for each in self._recent[:2]:
            yield _spans(each.blank, known)
            yield _landmarks(each.face)
        if self.design:
            yield from (_spans(design, known) for design in self._own)
            yield from self._as_designed
        elif reading:
            yield from (_spans(design, known) for design in self._candidates(reading, known))
        if not self.design and "language" not in known.held:
            yield from _common_texts(tuple(language_files()))

    def read(self, ink: GridInk, reading: Reading | None, known: KnownFacts) -> FieldsRead:
        kinds = (reading.kind, *document_kinds(reading)) if reading else ()
        title = text_of(ink.within(TITLE))
        chosen = self._chosen.setdefault((kinds, title), [])
        for design, worst in chosen:
            if (best := self._read(ink, design, known)).misfit <= worst:
                break
        else:
            # Nothing is obligatory in a layout of our own, so a faulty ticket must not pass for one.
            designs = self._own or [
                _leaflet(each.id) for each in claimed_templates(reading, known.likely, title)
            ]
            best = self._best(ink, designs, known)
            if reading and tells_document(reading) and not self.design and best.misfit > _STRANGE:
                # Where none fits well, a few letters say less than the barcode's title and facts.
                named = self._best(ink, [_leaflet(likeliest_template(reading, known.likely).id)], known)
                best = named if _likeness(named) + best.misfit >= _likeness(best) else best
            chosen[:] = [(best.blank, best.misfit), *(each for each in chosen if each[0] is not best.blank)]
            del chosen[_REMEMBERED:]
        self._recent = [best, *(each for each in self._recent if each.blank is not best.blank)][:_REMEMBERED]
        return best

    def _best(self, ink: GridInk, designs: list[Design], known: KnownFacts) -> FieldsRead:
        if len(designs) > _FINALISTS and not self.design:
            designs = sorted(designs, key=lambda each: -_letters_in_place(ink, _spans(each, known)))[
                :_FINALISTS
            ]
        reads = [self._read(ink, each, known) for each in designs]
        for setting in () if self.design else _VERSIONS:
            others = (self._read(ink, _second_version(each.blank, setting), known) for each in reads)
            reads = [max(pair, key=_likeness) for pair in zip(reads, others, strict=True)]
        return max(reads, key=_likeness)

    def _read(self, ink: GridInk, design: Design, known: KnownFacts) -> FieldsRead:
        return read_fields(ink, design, known, self._tolerance, exact=bool(self.design))

    def _candidates(self, reading: Reading | None, known: KnownFacts) -> list[Design]:
        return self._own or [_leaflet(each.id) for each in suited_templates(reading, known.likely)]

    @cached_property
    def _as_designed(self) -> list[list[Landmark]]:
        faces = compose(self.design, current_minute()) if self.design else ()
        return [_landmarks(face) for face in faces[:_REMEMBERED]]


def anchors_like(read: FieldsRead) -> Iterator[Sequence[Landmark]]:
    """For another ticket of the same kind."""
    return _in_both_manners(_landmarks(read.face))


def _in_both_manners(texts: Sequence[Landmark]) -> Iterator[Sequence[Landmark]]:
    yield texts
    if any(each.row % 1 for each in texts):
        yield [each._replace(row=int(each.row)) for each in texts]


_versions: dict[tuple[int, str], tuple[Design, Design]] = {}


def _second_version(design: Design, setting: str) -> Design:
    """The same object each time, as composing caches by identity."""
    if (key := (id(design), setting)) not in _versions:
        other = "2" if getattr(design.settings, setting) == "1" else "1"
        settings = design.settings.model_copy(update={setting: other})
        _versions[key] = design, design.model_copy(update={"settings": settings})
    return _versions[key][1]


@cache
def _leaflet(template: str) -> Design:
    design = shipped_template(template)
    assert design
    return coupon_designs(design)[0]


@cache
def _common_texts(languages: tuple[str, ...]) -> list[list[Landmark]]:
    """The fixed words of the usual documents in each language."""
    return [
        _spans(_leaflet(name), replace(KnownFacts.of(None), guessed={"language": language}))
        for language in languages
        for name in ("ticket-reservation", "ticket")
    ]


@cache
def _fixed_texts(languages: tuple[str, ...]) -> list[list[Landmark]]:
    return [
        _spans(_leaflet(each.id), replace(KnownFacts.of(None), guessed={"language": language}))
        for language in languages
        for each in suited_templates(None, {})
    ]


def _spans(design: Design, known: KnownFacts) -> list[Landmark]:
    return _landmarks(filled(design, known.likely, known.now)[1])


def _landmarks(face: Face) -> list[Landmark]:
    return [
        Landmark(span.row + lowered_by(text.field, text.at, len(text.lines)), span.column, span.text)
        for text in face.printed
        for span in text.spans
    ]


def _letters_in_place(ink: GridInk, spans: list[Landmark]) -> int:
    return sum(
        len(span.text) * (3 if span.row < TITLE.bottom else 1)
        if any(
            abs(glyphs[0].left - span.column) < 3
            for row in {floor(span.row), ceil(span.row)}
            for glyphs in ink.find(span.text, row)
        )
        else -1
        for span in spans
    )


def _likeness(read: FieldsRead) -> int:
    return read.recognised - read.misfit
