"""Looks for expected texts on the grid: in their cells, and failing that, elsewhere."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from math import ceil
from typing import Literal, NamedTuple

from designer.models.design.grid import Range
from designer.models.face.face import Span
from designer.qa.ink.cells import Glyph, GridInk, words_in

Align = Literal["left", "centre", "right"]
# How a font that is narrower than the cells sets a text that isn't flush left: from the cell of its first letter,
# against the field's edge or middle, or after the field's leading blanks.
_Manner = Literal["cell", "flush", "blanks"]
_MANNERS: tuple[_Manner, ...] = ("cell", "flush", "blanks")
_BLANK = 0.28  # of the em
_NEARBY = 3  # columns
_DISTINCT = 4  # letters from which a text is looked for all over the grid


class Wanted(NamedTuple):
    """One line of a field."""

    span: Span
    at: Range  # of the field
    align: Align = "left"
    lowered: float = 0  # rows by which paper may set it lower than a text printer does
    is_small: bool = False


class Shift(NamedTuple):
    rows: float = 0
    columns: float = 0

    def __str__(self) -> str:
        parts = (
            (self.columns, "column", "to the right" if self.columns > 0 else "to the left"),
            (self.rows, "row", "down" if self.rows > 0 else "up"),
        )
        counts = (
            (round(abs(by)) if abs(by) > 0.75 else round(abs(by), 1), unit, way) for by, unit, way in parts
        )
        return " and ".join(f"{by:g} {unit}{'s' * (by != 1)} {way}" for by, unit, way in counts if by > 0.15)


class Placer:
    """Each letter answers for one text only, so those that are taken are kept in `taken`."""

    def __init__(self, ink: GridInk, wanted: Iterable[Wanted], tolerance: float) -> None:
        self.ink, self._tolerance, self.taken = ink, tolerance, set[Glyph]()
        # One program sets all its texts in one manner. Allowing each for every text would hide a shift.
        found = [
            (each, glyphs)
            for each in wanted
            if each.align != "left" and not each.is_small
            for glyphs in ink.find(each.span.text, each.span.row)
        ]
        self._manners = {
            align: max(_MANNERS, key=lambda manner: self._votes(found, align, manner))
            for align in ("centre", "right")
        }

    def _votes(self, found: list[tuple[Wanted, list[Glyph]]], align: str, manner: _Manner) -> int:
        return sum(abs(_offset(*each, manner)) <= self._tolerance for each in found if each[0].align == align)

    def shift(self, wanted: Wanted, glyphs: Sequence[Glyph]) -> Shift | None:
        """How far a text stands from its place; None within the tolerance."""
        span, at, align, lowered, is_small = wanted
        manners = _MANNERS if is_small and align != "left" else (self._manners.get(align, "cell"),)
        offsets = [_offset(wanted, glyphs, manner) for manner in manners]
        if align == "left" and span.column + len(span.text) == at.right and span.text[-1].isdigit():
            offsets.append(_offset(wanted._replace(align="right"), glyphs, self._manners["right"]))  # a price
        columns, rows = min(offsets, key=abs), glyphs[0].row + glyphs[0].drop - span.row
        rows = min(rows, rows - lowered, key=abs)
        if abs(columns) <= self._tolerance and self.ink.is_fixed_pitch:
            columns = max((columns, *_later_words(span, glyphs)), key=abs)
        if max(abs(columns), abs(rows)) <= self._tolerance:
            return None
        return Shift(rows, columns)

    def in_place(self, wanted: Wanted) -> list[Glyph] | None:
        rows = range(wanted.span.row, wanted.span.row + ceil(wanted.lowered) + 1)
        found = (glyphs for row in rows for glyphs in self._free(wanted.span.text, row))
        return next((glyphs for glyphs in found if not self.shift(wanted, glyphs)), None)

    def elsewhere(self, wanted: Wanted) -> Iterator[tuple[list[Glyph], Shift]]:
        """Where it stands as whole words, the nearest first. It is only sought far away if its field is empty."""
        span, found = wanted.span, []
        is_empty = not self.free_in(wanted.at)
        for row in self.ink.rows if is_empty else (span.row,):
            for glyphs in self._free(span.text, row):
                shift = self.shift(wanted, glyphs) or Shift()
                is_near = abs(shift.columns) < _NEARBY + 0.5 and abs(shift.rows) < 1.5
                if (is_near or (is_empty and len(span.text) >= _DISTINCT)) and self._is_whole(glyphs):
                    found.append((glyphs, shift))
        return iter(sorted(found, key=lambda each: 4 * abs(each[1].rows) + abs(each[1].columns)))

    def free_in(self, at: Range) -> list[Glyph]:
        return [glyph for glyph in self.ink.within(at) if glyph not in self.taken]

    def free_words_in(self, at: Range) -> list[Glyph]:
        """With the whole of each word that crosses the range's edge."""
        inside = set(self.free_in(at))
        rows = sorted({glyph.row for glyph in inside})
        words = words_in(glyph for row in rows for glyph in self.ink.rows[row] if glyph not in self.taken)
        return [glyph for word in words if not inside.isdisjoint(word) for glyph in word]

    @property
    def free(self) -> list[Glyph]:
        return [glyph for glyph in self.ink.glyphs if glyph not in self.taken]

    def _free(self, text: str, row: int) -> Iterator[list[Glyph]]:
        return (glyphs for glyphs in self.ink.find(text, row) if self.taken.isdisjoint(glyphs))

    def _is_whole(self, glyphs: list[Glyph]) -> bool:
        row = self.ink.rows[glyphs[0].row]
        first, last = row.index(glyphs[0]), row.index(glyphs[-1])
        starts = glyphs[0].starts_word or row[first - 1] in self.taken
        return starts and all(each.starts_word or each in self.taken for each in row[last + 1 : last + 2])


def _offset(wanted: Wanted, glyphs: Sequence[Glyph], manner: _Manner) -> float:
    span, at, align, *_ = wanted
    first, last, end = glyphs[0], glyphs[-1], span.column + len(span.text)
    if manner == "cell":
        return first.left - span.column
    if manner == "blanks":
        return first.left - at.column - (span.column - at.column) * _BLANK * first.em
    if align == "right":
        return last.right - end
    middle = (first.left + last.right) / 2
    return min(middle - (span.column + end) / 2, middle - at.column - at.width / 2, key=abs)


def _later_words(span: Span, glyphs: Sequence[Glyph]) -> Iterator[float]:
    """Where each letter has its cell, a word can be out of place within its field."""
    columns = [span.column + index for index, letter in enumerate(span.text) if not letter.isspace()]
    inner = [after.in_step for _, after in pairwise(glyphs) if not after.starts_word]
    if len(columns) == len(glyphs) and inner and all(inner):
        yield from (
            glyph.left - column for glyph, column in zip(glyphs, columns, strict=True) if glyph.starts_word
        )
