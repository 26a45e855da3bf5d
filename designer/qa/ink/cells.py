"""The letters that lie on a grid, by row and column."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from math import floor

from designer.models.design.grid import ROWS, Range
from designer.models.face.face import Span, draw_rows
from designer.print.page.display_list import Box, Grid
from designer.qa.ink.grid_fit import BASELINE, FoundGrid
from designer.qa.ink.lines import in_order, is_apart, squeezed
from designer.qa.scan.ink import InkPage, Letter, turned

_TALLEST = 2.2  # rows; larger letters are a mark across the ticket
_STEADY = 0.06  # of a cell
_PICTURED = 0.02  # of an area


@dataclass(slots=True, eq=False)
class Glyph:
    """A letter on the grid. Places are in cells, and count from 0."""

    text: str
    row: int
    left: float
    right: float
    drop: float  # below its row's baseline
    em: float  # the font's size in columns
    column: int = 0
    starts_word: bool = True
    in_step: bool = False  # it stands exactly one cell after the letter before it


class GridInk:
    def __init__(self, found: FoundGrid, letters: Iterable[Letter], page: InkPage | None = None) -> None:
        self.found, self.page, grid = found, page, found.grid
        rows: dict[int, list[Letter]] = {}
        for letter in letters:
            if found.holds(letter) and letter.size < _TALLEST * grid.row_height:
                rows.setdefault(floor((letter.y - grid.y) / grid.row_height - 0.25), []).append(letter)
        lines = {row: in_order(rows[row]) for row in sorted(rows)}
        self.rows = {row: [_glyph(letter, row, grid) for letter in line] for row, line in lines.items()}
        pairs = [pair for row in self.rows.values() for pair in pairwise(row)]
        for before, after in pairs:
            step = after.left - before.left
            after.in_step = min(abs(step - 1), abs((step + after.right - before.right) / 2 - 1)) < _STEADY
        near = [after for before, after in pairs if after.left - before.left < 1.6 and after.text.isalpha()]
        # A letter in each cell, as against a proportional font whose fields only start in their cells.
        self.is_fixed_pitch = 2 * sum(glyph.in_step for glyph in near) > len(near)
        self._keys: dict[int, tuple[str, list[Glyph]]] = {}
        for row, glyphs in self.rows.items():
            self._set_columns(glyphs, lines[row])
            keys = [squeezed(glyph.text) for glyph in glyphs]
            self._keys[row] = (
                "".join(keys),
                [glyph for glyph, key in zip(glyphs, keys, strict=True) for _ in key],
            )

    @classmethod
    def of_rows(cls, rows: Sequence[str]) -> "GridInk":
        """Text that is in cells already, such as U_TLAY's."""
        letters = [
            Letter(letter, column, 2 * (row + BASELINE), 1, 1.5)
            for row, line in enumerate(rows)
            for column, letter in enumerate(line)
            if not letter.isspace()
        ]
        return cls(FoundGrid(Grid(0, 0, 1, 2), 0), letters)

    def _set_columns(self, glyphs: list[Glyph], letters: list[Letter]) -> None:
        for index, glyph in enumerate(glyphs):
            own = floor(glyph.left + min((glyph.right - glyph.left) / 2, 0.5))
            if index:
                joined = self.is_fixed_pitch and glyph.in_step and not letters[index].after_blank
                glyph.starts_word = not joined and is_apart(letters[index - 1], letters[index])
            # A wide letter doesn't push its word out of its field.
            glyph.column = (
                floor(glyph.left + 0.5) if glyph.starts_word else min(own, glyphs[index - 1].column + 1)
            )

    @property
    def glyphs(self) -> Iterator[Glyph]:
        return (glyph for row in self.rows.values() for glyph in row)

    def find(self, text: str, row: int) -> Iterator[list[Glyph]]:
        """Each place in a row where a text stands."""
        key, (keys, glyphs) = squeezed(text), self._keys.get(row, ("", []))
        start = keys.find(key) if key else -1
        while start >= 0:
            yield list(dict.fromkeys(glyphs[start : start + len(key)]))
            start = keys.find(key, start + 1)

    def within(self, at: Range) -> list[Glyph]:
        left, right = at.column, at.right
        rows = (self.rows.get(row, ()) for row in range(at.row, at.bottom))
        return [glyph for row in rows for glyph in row if left <= glyph.column < right]

    def lines(self) -> list[str]:
        """The rows as text, one character a cell."""
        spans = []
        for row, glyphs in self.rows.items():
            end = -1
            for word in words_in(glyphs):
                spans.append(Span(row, start := max(word[0].column, end + 1), text := text_of(word)))
                end = start + len(text)
        return draw_rows(iter(spans), ROWS)

    def box(self, at: Range) -> Box:
        """On the page as it is."""
        return turned(self.found.grid.box(at), self.found.turn)

    def is_pictured(self, at: Range) -> bool:
        """Whether something other than text is printed in a range, clear of the rules around it."""
        grid = self.found.grid
        box = grid.box(at)
        inner = box.centred(box.width - 0.4 * grid.pitch, box.height - 0.5 * grid.row_height)
        return self.page is not None and self.page.artwork_share(turned(inner, self.found.turn)) > _PICTURED


def _glyph(letter: Letter, row: int, grid: Grid) -> Glyph:
    left, drop = (letter.x - grid.x) / grid.pitch, (letter.y - grid.y) / grid.row_height - BASELINE - row
    return Glyph(letter.text, row, left, left + letter.advance / grid.pitch, drop, letter.size / grid.pitch)


def words_in(glyphs: Iterable[Glyph]) -> list[list[Glyph]]:
    """Also parts a word from which letters were taken."""
    words: list[list[Glyph]] = []
    for glyph in glyphs:
        last = words[-1][-1] if words else None
        if not last or glyph.starts_word or glyph.row != last.row or glyph.left - last.right > 0.95:
            words.append([])
        words[-1].append(glyph)
    return words


def phrases_in(glyphs: Iterable[Glyph]) -> list[list[Glyph]]:
    """Words that a single blank parts belong together."""
    phrases: list[list[Glyph]] = []
    for glyph in glyphs:
        last = phrases[-1][-1] if phrases else None
        if not last or glyph.row != last.row or glyph.left - last.right > 1.8:
            phrases.append([])
        phrases[-1].append(glyph)
    return phrases


def text_of(glyphs: Iterable[Glyph]) -> str:
    """With one blank between words and between rows."""
    return " ".join("".join(glyph.text for glyph in word) for word in words_in(glyphs))


def range_of(glyphs: Sequence[Glyph]) -> Range:
    top, left = min(glyph.row for glyph in glyphs), max(min(glyph.column for glyph in glyphs), 0)
    right = max(max(glyph.column + 1, floor(glyph.right + 0.5)) for glyph in glyphs)
    return Range(top, left, max(glyph.row for glyph in glyphs) + 1 - top, max(right - left, 1))


def by_row(glyphs: Iterable[Glyph]) -> list[list[Glyph]]:
    return [list(own) for _, own in groupby(glyphs, lambda glyph: glyph.row)]
