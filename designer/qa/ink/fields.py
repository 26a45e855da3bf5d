"""Reads the ink on a grid as the fields of a design, which is filled with the ticket's own facts."""

from collections.abc import Iterator

from designer.models.design.conditions import SETTINGS, condition_is_met, parse_when
from designer.models.design.design import Design
from designer.models.design.grid import Range, parse_range
from designer.models.design.texts.placeholders import placeholders_in
from designer.models.face.face import Face, Span, TypesetText
from designer.models.face.phrasing import locale_of
from designer.qa.ink.captures import contradicted, learnt_facts
from designer.qa.ink.cells import Glyph, GridInk, by_row, text_of
from designer.qa.ink.known_facts import KnownFacts, filled
from designer.qa.ink.patterns import Pattern, is_voided, patterns_of
from designer.qa.ink.placing import Placer, Shift, Wanted
from designer.qa.ink.slots import (
    FieldInk,
    FieldsRead,
    Slot,
    lowered_by,
    more_ranges,
    slots_of,
    wanted_lines,
    whole_text,
)

_STRAY = 3.5  # columns from which a text is not that of a field which may be blank


def read_fields(
    ink: GridInk, design: Design, known: KnownFacts, tolerance: float, *, exact: bool
) -> FieldsRead:
    """`design` has one coupon. Unless `exact`, it only stands for the leaflet, and the wording is the issuer's."""
    read = _Reader(ink, design, known, tolerance, exact).read()
    if read.misfit and (other := known.with_variants_of(design)) != known:
        return min(read, _Reader(ink, design, other, tolerance, exact).read(), key=lambda each: each.misfit)
    return read


class _Reader:
    def __init__(
        self, ink: GridInk, design: Design, known: KnownFacts, tolerance: float, exact: bool
    ) -> None:
        self._design, self._known, self._exact = design, known, exact
        self._face = face = filled(design, known.likely, known.now)[1]
        self._locale = locale_of(face.settings, design.wording, face.facts.text("language"), "")
        self._slots = slots_of(face.layout.fields)
        self._texts: dict[tuple[str, Range], list[TypesetText]] = {}
        for text in face.printed:
            is_more = str(text.at) in text.field.more and not text.field.repeat
            self._texts.setdefault((text.field.name, text.field.range if is_more else text.at), []).append(
                text
            )
        self._placer = Placer(ink, (each for text in face.printed for each in wanted_lines(text)), tolerance)
        self._found: dict[Slot, FieldInk] = {}

    def read(self) -> FieldsRead:
        shown = {
            slot: texts for slot in self._slots if (texts := self._texts.get((slot.field.name, slot.at)))
        }
        for slot, texts in shown.items():
            self._take_in_place(slot, texts)
        as_given = list(self._found.values())
        recognised = sum(len(each.glyphs) for each in as_given)
        certain = {slot: texts for slot, texts in shown.items() if self._known.holds_all(texts[0].facts)}
        starts = {(slot.at.row, slot.at.column) for slot in self._slots}
        for slot, texts in certain.items():
            self._take_moved(slot, texts, starts)
        self._take_by_pattern()
        for slot, texts in certain.items():
            self._take_moved(slot, texts, set())
        for each in as_given:
            self._take_rest(each, shown[each.slot])
        for slot, texts in shown.items():
            if slot not in self._found and (glyphs := self._placer.free_words_in(slot.at)):
                self._take(FieldInk(slot, glyphs, expected=whole_text(texts)))
        learnt = self._learnt()
        proven = {name for each in as_given for text in shown[each.slot] for name in text.facts}
        design, face = filled(self._design, self._known.with_proven(proven) | learnt, self._known.now)
        missing = list(self._missing(face))
        contradictions = sum(
            (each.is_held and bool(each.expected))
            or any(contradicted(capture, self._known, each.text) for capture in each.captures)
            for each in self._found.values()
        )
        return FieldsRead(
            self._design,
            design,
            face,
            list(self._found.values()),
            missing,
            self._placer.free,
            learnt,
            contradictions,
            recognised,
        )

    def _take(self, found: FieldInk) -> None:
        facts = [
            name
            for text in self._texts.get((found.slot.field.name, found.slot.at), ())
            for name in text.facts
        ]
        found.is_held = bool(facts) and self._known.holds_all(facts)
        self._found[found.slot] = found
        self._placer.taken.update(found.glyphs)

    def _take_in_place(self, slot: Slot, texts: list[TypesetText]) -> None:
        lines = [self._placer.in_place(each) for text in texts for each in wanted_lines(text)]
        if lines and all(lines):
            self._take(FieldInk(slot, [glyph for line in lines for glyph in line or ()]))

    def _take_moved(self, slot: Slot, texts: list[TypesetText], starts: set[tuple[int, int]]) -> None:
        """A text that stands where another field starts is first offered to that field."""
        wanted = [each for text in texts for each in wanted_lines(text)]
        if slot in self._found or not wanted or texts[0].picture or texts[0].pictogram:
            return
        places = [next(self._placer.elsewhere(each), None) for each in wanted]
        if (first := places[0]) and all(places) and any(first[1]):
            start = first[0][0]
            if (start.row, start.column) not in starts or start.row == slot.at.row:
                glyphs = [glyph for place in places if place for glyph in place[0]]
                self._take(FieldInk(slot, glyphs, first[1]))

    def _take_by_pattern(self) -> None:
        """Where fields share cells, the one with more fixed text and fewer free facts is asked first."""
        open_slots = [
            slot
            for slot in self._slots
            if slot not in self._found and self._placer.free_in(slot.at) and self._may_print(slot)
        ]

        def rank(slot: Slot) -> tuple[int, bool, int]:
            free = max((each.free for each in self._patterns(slot)), default=0)
            is_unexpected = (slot.field.name, slot.at) not in self._texts
            # Where the wording is the issuer's, a field of words alone takes any text.
            takes_any = (
                is_unexpected and not self._exact and not any(each.groups for each in self._patterns(slot))
            )
            return min(free + takes_any, 1), is_unexpected, slot.at.width * slot.at.height

        for slot in sorted(open_slots, key=rank):
            if not self._is_excluded(slot) and (glyphs := self._placer.free_words_in(slot.at)):
                more = [glyph for at in more_ranges(slot) for glyph in self._placer.free_words_in(at)]
                is_full = len(text_of(glyphs)) > slot.at.width * slot.at.height / 2
                tries = [glyphs + more, glyphs] if more and is_full else [glyphs]
                tries.append(self._placer.free_in(slot.at))  # fields may touch, as in L 369/W 156
                if found := next(filter(None, (self._matched(slot, each) for each in tries)), None):
                    self._take(found)

    def _take_rest(self, found: FieldInk, texts: list[TypesetText]) -> None:
        """A field may print more than the barcode holds, such as a child's age after the count."""
        slot = found.slot
        if rest := [glyph for at in (slot.at, *more_ranges(slot)) for glyph in self._placer.free_in(at)]:
            glyphs = sorted((*found.glyphs, *rest), key=lambda glyph: (glyph.row, glyph.left))
            self._take(self._matched(slot, glyphs) or FieldInk(slot, glyphs, expected=whole_text(texts)))

    def _patterns(self, slot: Slot) -> tuple[Pattern, ...]:
        any_language = "language" not in self._known.held and not self._face.layout.language
        return patterns_of(
            slot.field, slot.item, self._locale, self._design.catalogue, self._exact, any_language
        )

    def _matched(self, slot: Slot, glyphs: list[Glyph]) -> FieldInk | None:
        text, patterns = text_of(glyphs), self._patterns(slot)
        for pattern in patterns:
            if (match := pattern.match(text)) is None:
                continue
            is_otherwise = is_voided(slot.field) and pattern is patterns[0]
            texts = self._texts.get((slot.field.name, slot.at), [])
            if is_otherwise and texts and texts[0].facts and self._known.holds_all(texts[0].facts):
                return FieldInk(slot, glyphs, expected=whole_text(texts))
            shift = self._shift(slot, glyphs, texts) if match[1] else None
            may_be_blank = not texts and (slot.field.when or slot.field.need != "obligatory")
            is_stray = shift and may_be_blank and abs(shift.columns) > _STRAY
            return None if is_stray else FieldInk(slot, glyphs, shift, match[0])
        return None

    def _shift(self, slot: Slot, glyphs: list[Glyph], texts: list[TypesetText]) -> Shift | None:
        """By its first line. Only its start is known, as the ink doesn't tell how many blanks it has within."""
        line, at, align = by_row(glyphs)[0], slot.at, slot.field.align
        length = max(len(text_of(line)), line[-1].column + 1 - line[0].column)
        is_price = any(form in slot.field.text for form in (":price}", ":amount}", ":euro}"))
        spare = max(at.width - length, 0)
        columns = [(at.column + {"left": 0, "centre": spare // 2, "right": spare}[align], align)]
        columns += [(at.column + spare, "right")] if is_price else []
        columns += [(span.column, align) for text in texts[:1] for span in text.spans[:1] if align == "left"]
        row = texts[0].spans[0].row if texts and texts[0].spans else at.row
        row = (
            line[0].row
            if at.row <= line[0].row < at.bottom and (row != at.row or "\n" in slot.field.text)
            else row
        )
        lowered = lowered_by(slot.field, at, len(by_row(glyphs)))
        shifts = [
            self._placer.shift(
                Wanted(Span(row, column, "?" * length), at, own, lowered, slot.field.small),
                [line[0], line[-1]],
            )
            for column, own in columns
        ]
        return shifts[0] if all(shifts) else None

    def _may_print(self, slot: Slot) -> bool:
        """False only if a setting or a fact of the barcode rules it out."""
        face = self._face
        return all(
            condition_is_met(part, face.facts, face.settings, slot.item)
            for part in slot.field.when.split(",")
            for condition in parse_when(part)
            if condition.name in SETTINGS
            or self._known.holds_all([condition.name.replace("*", str(slot.item))])
        )

    def _is_excluded(self, slot: Slot) -> bool:
        """Whether a field that was found prints under the opposite condition, in these cells."""
        own = {(each.name, each.values, not each.negated) for each in parse_when(slot.field.when)}
        return bool(own) and any(
            (each.name, each.values, each.negated) in own and found.at.overlaps(slot.at)
            for found in self._found
            for each in parse_when(found.field.when)
        )

    def _learnt(self) -> dict[str, str]:
        catalogue, held = self._design.catalogue, self._known.held
        captures = [capture for each in self._found.values() for capture in each.captures]
        facts = learnt_facts(captures, held, catalogue, self._face.facts.issued_at.date())
        for slot, found in self._found.items():  # a field that prints tells that its conditions hold
            for condition in parse_when(slot.field.when) if not (found.expected or found.shift) else ():
                fact = catalogue.find(condition.name.replace("*", str(slot.item)))
                if (
                    fact
                    and not condition.negated
                    and fact.name not in held
                    and condition.name not in SETTINGS
                ):
                    if fact.type == "flag" and not condition.values:
                        facts.setdefault(fact.name, "yes")
                    elif len(condition.values) == 1 and condition.values[0] in fact.choices:
                        facts.setdefault(fact.name, condition.values[0])
        return facts

    def _missing(self, face: Face) -> Iterator[tuple[Slot, str]]:
        due: dict[tuple[str, Range], str] = {
            (each.where, parse_range(each.cells)): ""
            for each in face.findings
            if each.rule == "missing-fact" and each.cells
        }
        for text in face.printed:
            is_known = self._known.holds_all(text.facts)
            # A barcode fills some elements from others, such as the product's name from the title.
            is_derived = any(self._is_left_unset(name) for name in text.facts)
            is_never_blank = bool(text.facts) and is_voided(text.field)
            if text.field.need == "obligatory" or (
                is_known and (self._exact or is_never_blank) and not is_derived
            ):
                is_told = is_known and "issued_at" not in text.facts  # the barcode has that in UTC
                due[text.field.name, text.at] = whole_text([text]) if is_told else ""
        taken = [found.at for found in self._found]
        for slot in self._slots:
            if (
                (key := (slot.field.name, slot.at)) in due
                and slot not in self._found
                and not (self._is_excused(slot, taken) or self._may_not_apply(slot, face))
            ):
                yield slot, due[key]

    def _is_left_unset(self, name: str) -> bool:
        fact = self._design.catalogue.find(name)
        return bool(fact and fact.preset) and name not in self._design.facts

    def _may_not_apply(self, slot: Slot, face: Face) -> bool:
        """Whether it prints under a condition that neither the barcode nor the ink settles."""
        has_facts = any(each.is_fact for each in placeholders_in(slot.field.text))
        for condition in parse_when(slot.field.when):
            name = condition.name.replace("*", str(slot.item))
            if name in SETTINGS or name in self._known.values:
                continue
            if (
                name in self._design.facts
                and not self._exact
                and not condition.negated
                and not condition.values
            ):
                return True
            if name not in face.facts and not has_facts and not self._known.is_full:
                return True
        return False

    def _is_excused(self, slot: Slot, taken: list[Range]) -> bool:
        own, ink = slot.field, self._placer.ink
        if (
            (own.when or own.gives_way or not self._exact)
            and any(map(slot.at.overlaps, taken))
            and ink.within(slot.at)
        ):
            return True  # another variant has its cells
        if not self._exact and ink.within(slot.at):
            return True
        has_labels = any(each.field.preprinted for each in self._found)
        if own.preprinted and (self._face.settings.stock == "preprinted" or not (self._exact or has_labels)):
            return True
        return bool(own.picture or own.pictogram or own.preprinted) and ink.is_pictured(slot.at)
