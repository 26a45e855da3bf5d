"""Facts and layout become a face."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from designer.models.design.condition_meaning import condition_findings, fault_in
from designer.models.design.conditions import SETTINGS, condition_is_met, for_each, parse_when
from designer.models.design.design import Design
from designer.models.design.layout import Element, Field, Layout, Shape
from designer.models.design.samples import withdrawn_samples
from designer.models.design.settings import Settings
from designer.models.face.coupon_sets import printed_coupons
from designer.models.face.face import Face, Figure, TypesetText, spans_of
from designer.models.face.originals import slots_as_imported
from designer.models.face.phrasing import Locale, Phrase, locale_of
from designer.models.face.typeset import SHORTENED, Slot, cite, needed_facts, typeset, unknown_conditions
from designer.models.face.work_limits import Workload
from designer.models.facts.catalogue import Catalogue
from designer.models.facts.facts import Facts
from designer.models.facts.shortening import split_train
from designer.support import limits
from designer.support.findings import Finding, error, note, warning
from designer.support.identity_cache import by_identity
from designer.support.remedies import amended

_CIT = Field(name="on_cit_paper", at="A2:A14", text="ON CIT PAPER", into="tlay", clause="B.12 10.7")
_ON_CIT_PAPER = TypesetText(
    _CIT, _CIT.range, (_CIT.text,), spans_of(_CIT.range, (_CIT.text,)), _CIT.text, False, True
)
_PROSE_WIDTH = 70
_HINTED = 10  # unknown facts of a layout or a text that get a near name


class _Unknown(NamedTuple):
    """A path that is no fact, and where it stands."""

    path: str
    where: str
    cells: str = ""
    attribute: str = ""


@dataclass(frozen=True, slots=True)
class _Plan:
    """What can be known of a layout without its facts."""

    slots: tuple[Slot, ...]
    figures: tuple[tuple[Figure, int], ...]
    repeated: tuple[Element, ...]
    unknown: tuple[_Unknown, ...]
    findings: tuple[Finding, ...]


def compose(design: Design, now: datetime, first_of: int | None = None, copy: int = 0) -> tuple[Face, ...]:
    """The face of each printed coupon. `now` is the time of issue unless the facts give one."""
    filled, notes = Workload(), list[Finding]()
    if "tlb" not in design.barcode.kind and not design.prints_grid:  # then nobody sees the grid
        design = design.model_copy(update={"settings": _fitting(design.settings)})
    if design.settings.fit:
        design = _with_trains_split(design, notes)
    printed = printed_coupons(design, now, first_of, copy)
    # A coupon that is never printed has no face of its own to say so.
    first_notes = [*notes, *_coupon_conditions(design)] if first_of is None else notes
    return tuple(
        _face(design, index, facts, filled, notes if number else first_notes)
        for number, (index, facts) in enumerate(printed)
    )


@by_identity
def _fitting(settings: Settings) -> Settings:
    return settings.changed(fit=True)


def _coupon_conditions(design: Design) -> Iterator[Finding]:
    catalogue = design.catalogue
    for number, coupon in enumerate(design.coupons, 1):
        if coupon.when:
            names = (f"{{{each.name}}}" for each in parse_when(coupon.when) if each.name not in SETTINGS)
            unknown = needed_facts(tuple(names), catalogue).unknown
            if fault := catalogue.refusal(unknown[0]) if unknown else fault_in(coupon.when, catalogue):
                yield warning("condition", f"The condition of coupon {number}: {fault}")


def _with_trains_split(design: Design, notes: list[Finding]) -> Design:
    def split(own: Mapping[str, str]) -> dict[str, str]:
        changes: dict[str, str] = {}
        for path, text in own.items():
            is_train = path == "train" or path.endswith(".train")
            if is_train and (parts := split_train(design.facts | dict(own), path)):
                changes |= parts
                message = f'"{text}" is taken as the category {parts[f"{path}_category"]} and the number {parts[path]}.'
                notes.append(note(SHORTENED, message, clause="918-2 2.2.1", where=path))
        return {**own, **changes}

    facts, coupons = split(design.facts), [split(coupon.facts) for coupon in design.coupons]
    if not notes:
        return design
    own = (
        coupon.model_copy(update={"facts": new}) for coupon, new in zip(design.coupons, coupons, strict=True)
    )
    return design.model_copy(update={"facts": facts, "coupons": tuple(own)})


def _face(design: Design, index: int, facts: Facts, filled: Workload, notes: list[Finding]) -> Face:
    coupon, settings, catalogue = design.coupons[index], design.settings, design.catalogue
    plan = _plan(coupon.layout, catalogue)
    on_grid = design.paper.kind == "coupon" and design.barcode.kind in ("ssb", "ssb2", "elb")
    locale = locale_of(
        settings, design.wording, facts.text("language"), facts.text("second_language"), on_grid
    )

    def shown(element: Element, item: int) -> bool:
        if element.repeat and item > _length(facts, element.repeat.over):
            return False
        when = for_each(element.when, element.over, catalogue) if element.repeat else element.when
        return not when or condition_is_met(when, facts, settings, item)

    texts: list[TypesetText] = []
    findings = [*notes, *_unknown_facts(plan.unknown, catalogue), *plan.findings]
    value, length = facts.values.get, 0
    for slot in slots_as_imported(design, coupon.layout, facts, plan.slots):
        field = slot.field
        if not (field.when or field.repeat) or shown(field, slot.item):
            made, found = typeset(
                slot, locale, tuple(map(value, slot.needs.paths)), field.picture in design.pictures
            )
            texts += made
            findings += found
            for each in made:
                for line in each.lines:
                    length += len(line) + 1
            if length > limits.COUPON_CHARACTERS:
                break  # to be refused below
    for weak in [each for each in texts if each.field.gives_way]:
        if _is_reached(weak, texts):
            texts.remove(weak)
    if settings.cit_paper:
        texts = [replace(text, in_tlay=False) if text.at.overlaps(_CIT.range) else text for text in texts]
        texts.insert(0, _ON_CIT_PAPER)
    findings += _lists_too_long(
        [each for each in plan.repeated if each.repeat and shown(each, each.repeat.first)], facts
    )

    prose = []
    own_records = ((record.text, record.id) for record in design.barcode.records)
    for text, where in ((coupon.reverse, "reverse"), (design.conditions, "conditions"), *own_records):
        wanted = text and length <= limits.COUPON_CHARACTERS
        prose.append(_prose(text, where, catalogue, locale, facts, findings) if wanted else "")
        length += len(prose[-1])
    filled.add(0, length)
    if findings:
        withdrawn = withdrawn_samples(design, coupon)
        findings = [_withdrawn(each) if withdrawn.intersection(each.facts) else each for each in findings]
        if "tlb" in design.barcode.kind and not design.prints_grid:
            findings = [_in_the_barcode(each) if each.rule == "overflow" else each for each in findings]
    return Face(
        coupon=index + 1,
        layout=coupon.layout,
        settings=settings,
        facts=facts,
        flex=design.flex | coupon.flex,
        texts=tuple(texts),
        figures=tuple(figure for figure, item in plan.figures if shown(figure.shape, item)),
        pictures=design.pictures,
        locale=locale,
        catalogue=catalogue,
        brand=design.brand,
        page=design.own_page,
        prose=(coupon.reverse, design.conditions),
        has_symbol=design.barcode.kind != "none",
        reverse=prose[0],
        conditions=prose[1],
        records=tuple(prose[2:]),
        findings=tuple(dict.fromkeys(findings)),
    )


def _is_reached(text: TypesetText, texts: list[TypesetText]) -> bool:
    """Whether another text lies in this one's range, or leaves no blank beside it."""
    at = text.at
    top, bottom = at.row, at.bottom
    return any(
        column <= at.right and at.column <= column + len(shown)
        for other in texts
        for row, column, shown in other.spans
        if top <= row < bottom and other is not text
    )


def _in_the_barcode(overflow: Finding) -> Finding:
    """Says why a grid that isn't printed still has to fit."""
    reason = "The page has no grid, but the barcode's U_TLAY does, for an inspector's device. There, "
    return replace(overflow, message=amended(overflow.message, before=reason))


def _withdrawn(missing: Finding) -> Finding:
    """A sample that went with its station leaves a gap. The ticket could be issued before, so it still can."""
    message = (
        f"The sample went with its stations, so this obligatory element is blank. Set {missing.facts[0]}."
    )
    return replace(missing, severity="warning", message=message)


@by_identity
def _plan(layout: Layout, catalogue: Catalogue) -> _Plan:
    parts = [_element_plan(element, catalogue) for element in layout.elements]
    return _Plan(
        tuple(slot for part in parts for slot in part.slots),
        tuple(figure for part in parts for figure in part.figures),
        tuple(element for part in parts for element in part.repeated),
        tuple(unknown for part in parts for unknown in part.unknown),
        tuple(finding for part in parts for finding in part.findings),
    )


@by_identity
def _element_plan(element: Field | Shape, catalogue: Catalogue) -> _Plan:
    """The plan of one element. It is cached by itself, so that an edit typesets only the changed field."""
    slots, figures = [], []
    repeat = element.repeat
    unknown = [
        (path, "repeat" if path == element.over else "when")
        for path in unknown_conditions(element, catalogue)
    ]
    for item in element.items:
        at = element.place(item)
        if isinstance(element, Field):
            needs = needed_facts((element.text, element.otherwise), catalogue, item, element.over)
            slots.append(Slot(element, item, at, needs))
            in_text = needed_facts((element.text,), catalogue, item).unknown if needs.unknown else ()
            unknown += [(path, "text" if path in in_text else "otherwise") for path in needs.unknown]
        else:
            figures.append((Figure(element, at), item))
    firsts = {
        attribute: _Unknown(path, element.name, element.at, attribute) for path, attribute in unknown[::-1]
    }
    findings = condition_findings(element.when, catalogue, element.name, element.at)
    return _Plan(
        tuple(slots),
        tuple(figures),
        (element,) if repeat else (),
        tuple(firsts.values())[::-1],
        tuple(findings),
    )


@lru_cache(maxsize=64)
def _unknown_facts(unknown: tuple[_Unknown, ...], catalogue: Catalogue) -> tuple[Finding, ...]:
    return tuple(
        error(
            "unknown-fact",
            catalogue.refusal(path, hinted=count < _HINTED),
            where=where,
            cells=cells,
            attribute=attribute,
        )
        for count, (path, where, cells, attribute) in enumerate(unknown)
    )


def _length(facts: Facts, name: str) -> int:
    return len(facts.items(name)) or facts.number(name) or 0


def _lists_too_long(repeated: list[Element], facts: Facts) -> list[Finding]:
    room: dict[str, tuple[int, Element]] = {}
    for element in repeated:
        if (repeat := element.repeat) and repeat.last > room.get(repeat.over, (0,))[0]:
            room[repeat.over] = (repeat.last, element)
    return [
        error(
            "list-overflow",
            f"There are {length} {name}, and the layout has room for {last}. Remove some, or add a coupon.",
            clause=cite(element.clause),
            where=element.name,
            cells=element.at,
        )
        for name, (last, element) in room.items()
        if (length := _length(facts, name)) > last and not (element.repeat and element.repeat.continued)
    ]


def _prose(
    text: str, where: str, catalogue: Catalogue, locale: Locale, facts: Facts, findings: list[Finding]
) -> str:
    """Running text, in which facts keep their own letter case."""
    needs = needed_facts((text,), catalogue)
    values = dict(zip(needs.names, map(facts.values.get, needs.paths), strict=True))
    phrase = Phrase(locale, values, frozenset(needs.names), _PROSE_WIDTH + len(text))
    if where == "conditions":
        phrase.limit = limits.FRAME_CHARACTERS
    filled = phrase.fill(text, where)
    findings += [replace(finding, where=where) for finding in phrase.findings]
    findings += _unknown_facts(tuple(_Unknown(path, where) for path in needs.unknown), catalogue)
    return filled
