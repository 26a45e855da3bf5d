"""The ink on the grid, against the barcode and against the layout."""

import re
from collections import Counter
from collections.abc import Iterator

from designer.barcode.contract import Reading
from designer.barcode.ut.positions import RCT2
from designer.barcode.ut.tlay import rows_of
from designer.models.design.grid import TEAR_OFF, Range, cell_name
from designer.models.design.layout import Field
from designer.models.face.typeset import cite
from designer.models.rules.facts import check_facts
from designer.models.rules.layout import check_layout
from designer.qa.ink.captures import contradicted, fact_name
from designer.qa.ink.cells import Glyph, GridInk, phrases_in, range_of, text_of, words_in
from designer.qa.ink.known_facts import KnownFacts
from designer.qa.ink.lines import squeezed
from designer.qa.ink.placing import Shift
from designer.qa.ink.slots import FieldInk, FieldsRead
from designer.qa.judge.agreement import CLAUSE
from designer.qa.verifying.marks import Mark
from designer.support.findings import Finding, error, warning

_SHIFTED_TOGETHER = 5  # fields
_OTHER_FACE = 0.4  # misfit for each letter


class FieldChecks:
    """Unless `exact`, the layout only stands for the leaflet, which leaves much to the issuer."""

    def __init__(self, ink: GridInk, read: FieldsRead, known: KnownFacts, *, exact: bool) -> None:
        self._ink, self._read, self._known, self._exact = ink, read, known, exact
        self._is_binding = exact or not read.face.layout.product.own_layout
        self._reported: list[Range] = []
        # No standard prescribes our own layouts. On another face, their cells hold other things.
        self.is_followed = self._is_binding or read.misfit < _OTHER_FACE * sum(1 for _ in ink.glyphs)

    def marks(self, reading: Reading | None) -> list[Mark]:
        fields = self._read.fields if self.is_followed else ()
        found = [mark for each in fields for mark in self._contradictions(each)]
        found += self._missing() if self._is_binding else ()
        found += self._moved() if self._is_binding else ()
        found += self._against_tlay(reading) if reading and reading.layout_standard in RCT2 else ()
        found += [mark for each in self._read.fields for mark in self._other_text(each)]
        return [*found, *self._extra(), *map(Mark, self._rules())]

    def _mark(self, finding: Finding, printed: Range | None, due: Range | None = None) -> Mark:
        self._reported += filter(None, (printed, due))
        return Mark(finding, 0, *(self._ink.box(at) if at else None for at in (printed, due)))

    def _is_reported(self, at: Range) -> bool:
        return any(map(at.overlaps, self._reported))

    def _contradictions(self, found: FieldInk) -> Iterator[Mark]:
        held = [
            (capture.text, value, fact_name(capture))
            for capture in found.captures
            if (value := contradicted(capture, self._known, found.text))
        ]
        for text, value, fact in held:
            message = f'The ticket prints "{text}", and the barcode holds "{value}" for {fact}.'
            yield self._mark(_at(error("ink-barcode", message, clause=CLAUSE), found), range_of(found.glyphs))

    def _other_text(self, found: FieldInk) -> Iterator[Mark]:
        if not found.expected or self._is_reported(at := range_of(found.glyphs)):
            return
        field = found.slot.field
        if found.is_held and (self._exact or (self.is_followed and field.need != "optional")):
            message = f'The ticket prints "{found.text}", and the barcode gives "{found.expected}".'
            yield self._mark(_at(error("ink-barcode", message, clause=CLAUSE), found), at)
        elif self._exact:
            message = f'The ticket prints "{found.text}", and the design has "{found.expected}".'
            yield self._mark(_at(error("field-text", message, clause=_clause(field)), found), at)

    def _missing(self) -> Iterator[Mark]:
        for slot, text in self._read.missing:
            field, due = slot.field, f' It should read "{text}".' if text else ""
            rule, what = (
                ("obligatory-missing", "obligatory ") if field.need == "obligatory" else ("field-missing", "")
            )
            message = f"This {what}field isn't printed.{due}"
            finding = error(rule, message, clause=_clause(field), where=field.name, cells=str(slot.at))
            yield self._mark(finding, None, slot.at)

    def _moved(self) -> Iterator[Mark]:
        moved = [
            (each, each.shift) for each in self._read.fields if each.shift and self._must_keep_place(each)
        ]
        together = Counter(str(shift) for _, shift in moved)
        for by, count in together.items():
            own = [each for each, shift in moved if str(shift) == by]
            if count >= _SHIFTED_TOGETHER:
                names = ", ".join(dict.fromkeys(each.slot.field.name for each in own))
                message = f"Against the rest of the grid, {count} fields stand {by}: {names}."
                finding = error("grid-shifted", message, clause="918-2 1.2.1")
                yield from (self._mark(finding, range_of(each.glyphs)) for each in own)
                continue
            for each in own:
                finding = error("field-moved", f'"{each.text}" stands {by}.', clause=_clause(each.slot.field))
                at = range_of(each.glyphs)
                yield self._mark(_at(finding, each), at, _moved_back(at, each.shift or Shift()))

    def _must_keep_place(self, found: FieldInk) -> bool:
        """The leaflet gives a range. Where a short text stands in it is clear only if it is flush left."""
        field = found.slot.field
        if self._exact:
            return True
        is_shaped = any(each.fact.type in ("date", "moment", "money") for each in found.captures)
        if field.need == "conditional" and not (found.is_held or is_shaped):
            return False  # any text in its cells would be taken for it
        is_inside = found.slot.at.contains(range_of(found.glyphs))
        return field.need != "optional" and not (
            is_inside and (field.align != "left" or field.into == "face")
        )

    def _against_tlay(self, reading: Reading) -> Iterator[Mark]:
        """U_TLAY is a copy of the face (B.12 10.4.1), whatever layout that follows."""
        fields, ink = self._read.face.layout.fields, self._ink
        unprinted = [
            each.range
            for each in fields
            if each.into == "tlay" or each.preprinted or each.pictogram or each.picture
        ]
        unprinted += [text.at for text in self._read.face.texts if not text.on_face]
        moved = {glyph for each in self._read.fields if each.shift for glyph in each.glyphs}
        owners = {glyph: each for each in self._read.fields for glyph in each.glyphs}
        for row, line in enumerate(rows_of(reading.layout)):
            for phrase in re.finditer(r"\S(?: ?\S)*", line):
                text, at = phrase[0], Range(row, phrase.start(), 1, len(phrase[0]))
                if self._is_reported(at) or self._is_printed(text, at, moved, owners):
                    continue
                glyphs, is_excused = ink.within(at), any(map(at.overlaps, unprinted))
                if glyphs and not (is_excused and all(glyph in owners for glyph in glyphs)):
                    yield self._other_than_tlay(text, at, owners)
                elif not is_excused and not ink.is_pictured(at):
                    message = f'The barcode\'s U_TLAY holds "{text}", and nothing is printed there.'
                    yield self._mark(error("not-printed", message, clause=CLAUSE, cells=str(at)), None, at)

    def _other_than_tlay(self, text: str, at: Range, owners: dict[Glyph, FieldInk]) -> Mark:
        inside = set(self._ink.within(at))
        words = [each for each in words_in(self._ink.rows[at.row]) if not inside.isdisjoint(each)]
        glyphs, held = [glyph for word in words for glyph in word], {*map(squeezed, text.split())}
        first = next((word for word in words if squeezed(text_of(word)) not in held), words[0])[0]
        message = f'The ticket prints "{text_of(glyphs)}", and the barcode\'s U_TLAY holds "{text}".'
        where = owners[first].slot.field.name if first in owners else ""
        return self._mark(
            error("ink-barcode", message, clause=CLAUSE, where=where, cells=str(at)), range_of(glyphs)
        )

    def _is_printed(self, text: str, at: Range, moved: set[Glyph], owners: dict[Glyph, FieldInk]) -> bool:
        """As whole words, in or near its cells. The fields' own checks judge the place more finely."""
        row = self._ink.rows.get(at.row, [])
        for glyphs in self._ink.find(text, at.row):
            owner, after = owners.get(glyphs[0]), row[row.index(glyphs[-1]) + 1 :][:1]
            is_near = abs(glyphs[0].left - at.column) < 1.5 or (owner and owner.slot.at.overlaps(at))
            goes_on = any(
                not each.starts_word and each.text.isalnum() and owners.get(each) is owner for each in after
            )
            starts = glyphs[0].starts_word or owners.get(row[row.index(glyphs[0]) - 1]) is not owner
            if is_near and starts and not goes_on:
                return True
        return squeezed(text) in squeezed(text_of(sorted(moved, key=lambda glyph: (glyph.row, glyph.left))))

    def _extra(self) -> Iterator[Mark]:
        for phrase in phrases_in(self._read.extra):
            at, text = range_of(phrase), text_of(phrase)
            if (
                self._is_reported(at)
                or not 0 <= phrase[0].left + 0.5 < 72
                or at.row >= self._read.face.height
            ):
                continue
            if self._exact:
                message = f'"{text}" belongs to no field of the design.'
                yield self._mark(error("extra-text", message, cells=str(at)), at)
            elif self._is_binding and any(glyph.column == TEAR_OFF for glyph in phrase):
                message = f'"{text}" runs over the tear-off at {cell_name(at.row, TEAR_OFF)}.'
                yield self._mark(warning("tear-off", message, clause="918-2 1.2.1", cells=str(at)), at)

    def _rules(self) -> Iterator[Finding]:
        """The leaflet's rules, with nothing waived. A fact that the ticket doesn't tell breaks none."""
        face, design = self._read.face, self._read.design
        yield from check_layout(face) if self._exact else ()
        for finding in check_facts(face, design.catalogue):
            is_read = (
                finding.where in design.facts and finding.severity == "error" and finding.rule != "malformed"
            )
            if (finding.where in self._known.held or is_read) and finding.rule != "missing-fact":
                yield finding


def _at(finding: Finding, found: FieldInk) -> Finding:
    slot = found.slot
    return Finding(
        finding.severity, finding.rule, finding.message, finding.clause, slot.field.name, str(slot.at)
    )


def _clause(field: Field) -> str:
    return cite(field.clause)


def _moved_back(at: Range, shift: Shift) -> Range:
    return Range(
        max(at.row - round(shift.rows), 0), max(at.column - round(shift.columns), 0), at.height, at.width
    )
