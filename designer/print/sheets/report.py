"""Pages about a ticket, for people to read: headings, the ruled grid and tables, flowing from page to page."""

import re
import textwrap
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from designer.models.design.grid import COLUMNS, row_name
from designer.models.design.settings import Paper
from designer.print.page import fonts
from designer.print.page.display_list import BLACK, Box, Grid, Item, Line, Page, Rect, Text
from designer.print.page.printed import Printed
from designer.print.paper.face_items import centred
from designer.print.paper.geometry import Geometry, geometry_of
from designer.support.text import printable

MUTED = "#6b7280"
_INK = "#1f2937"
_RULE = "#d1d5db"
_CELL_RULE = "#e8eaed"
_MARGIN = 12.0  # mm
_RULER = 4.0
_SIZE = 2.6
_LEADING = 3.4
_MOST_LINES = 12  # of one cell


class Cell(NamedTuple):
    text: str
    colour: str = _INK
    bold: bool = False


def line_of(
    x: float, y: float, text: str, size: float = _SIZE, colour: str = _INK, *, bold: bool = False
) -> Text:
    return Text(x, y, legible(text), size, size * fonts.ADVANCE, bold, colour=colour)


def legible(text: str) -> str:
    """The text with each character that the font lacks replaced by its code."""
    text = printable(text).replace("\n", "\\n")
    return text.translate({ord(letter): f"\\u{ord(letter):04x}" for letter in fonts.missing(text)})


def shortened(text: str, font: fonts.Font, size: float, room: float) -> str:
    """One line in a proportional font. An ellipsis ends what doesn't fit."""
    text = legible(" ".join(text[:400].split()))
    while len(text) > 1 and font.width(text, size) > room:
        text = text[:-2].rstrip() + "…"
    return text


class Report:
    """A report being laid out. Without a height it has one page, as long as its content."""

    def __init__(self, width: float, height: float | None, footer: str = "") -> None:
        self.left, self.inner = _MARGIN, width - 2 * _MARGIN
        self.y = _MARGIN
        self._width, self._height, self._footer = width, height, footer
        self._pages: list[list[Item]] = [[]]

    def add(self, items: Iterable[Item]) -> None:
        self._pages[-1] += items

    def need(self, height: float) -> bool:
        """Start a new page if this one has less room than that. Returns whether it did."""
        full = self._height is not None and self.y + height > self._height - _MARGIN and bool(self._pages[-1])
        if full:
            self._pages.append([])
            self.y = _MARGIN
        return full

    def text(
        self, text: str, size: float = 3.0, colour: str = _INK, *, bold: bool = False, above: float = 0
    ) -> None:
        self.y += above
        for line in _wrapped(text, int(self.inner / (size * fonts.ADVANCE))):
            self.need(size * 1.4)
            self.add([line_of(self.left, self.y + size, line, size, colour, bold=bold)])
            self.y += size * 1.4

    def grid(self, rows: int, row_height: float) -> Geometry:
        """Draw the ruled grid across the page with row letters and column numbers, and return its position."""
        self.need(rows * row_height + _RULER + 2)
        pitch = (self.inner - _RULER) / COLUMNS
        grid = Grid(self.left + _RULER, self.y + _RULER, pitch, row_height, rows)
        box = grid.bounds
        for row in range(rows):
            y = box.y + row * row_height
            self.add([Line(box.x, y, box.right, y, _CELL_RULE, 0.1)])
            self.add([line_of(self.left + 0.6, y + row_height / 2 + 0.9, row_name(row), colour=MUTED)])
        for column in range(1, COLUMNS + 1):
            x = box.x + column * pitch
            self.add([Line(x, box.y, x, box.bottom, _CELL_RULE, 0.1)])
            if column % 5 == 0 or column in (1, COLUMNS):
                self.add([centred(line_of(0, box.y - 1.2, str(column), 2.2, MUTED), x - pitch / 2)])
        self.add([Rect(box, MUTED, weight=0.2)])
        self.y = box.bottom + 2
        return geometry_of(Paper())._replace(grid=grid, font=min(pitch / fonts.ADVANCE, row_height))

    def table(self, columns: Sequence[tuple[str, int]], rows: Iterable[Sequence[Cell]]) -> None:
        """Each column has a title and its share of the width. The titles stand again on each new page."""
        room = self.inner / (_SIZE * fonts.ADVANCE) / sum(share for _, share in columns)
        widths = [share * room for _, share in columns]
        titles = [Cell(title, BLACK, True) for title, _ in columns]
        self.need(4 * _LEADING)
        self._row(titles, widths, _INK)
        for cells in rows:
            if self.need(max(map(len, _lines(cells, widths))) * _LEADING + 1.2):
                self._row(titles, widths, _INK)
            self._row(cells, widths, _RULE)

    def printed(self) -> Printed:
        height, pages = self._height or self.y + _MARGIN, []
        for number, items in enumerate(self._pages, 1):
            footer = f"{self._footer[:100]} · page {number} of {len(self._pages)}"
            own = [*items, line_of(self.left, height - 6, footer, 2.2, MUTED)] if self._height else items
            pages.append(Page(self._width, height, tuple(own)))
        return Printed(tuple(pages))

    def _row(self, cells: Sequence[Cell], widths: list[float], rule: str) -> None:
        x, lines = self.left, _lines(cells, widths)
        for cell, width, texts in zip(cells, widths, lines, strict=True):
            self.add(
                line_of(x, self.y + number * _LEADING - 0.2, text, colour=cell.colour, bold=cell.bold)
                for number, text in enumerate(texts, 1)
            )
            x += width * _SIZE * fonts.ADVANCE
        self.y += max(map(len, lines)) * _LEADING + 1.2
        self.add([Line(self.left, self.y, self.left + self.inner, self.y, rule, 0.15)])


def tinted(box: Box, fill: str, stroke: str = "") -> Rect:
    return Rect(box, stroke, fill, 0.18)


def _lines(cells: Sequence[Cell], widths: list[float]) -> list[list[str]]:
    return [_wrapped(cell.text, int(width - 1.5)) for cell, width in zip(cells, widths, strict=True)]


class _Wrapper(textwrap.TextWrapper):
    wordsep_simple_re = re.compile(r"(\s+|(?<=\w\.)(?=[a-z]{3}))")  # a long path breaks after a dot


def _wrapped(text: str, width: int) -> list[str]:
    return _Wrapper(width, max_lines=_MOST_LINES, placeholder="…", break_on_hyphens=False).wrap(legible(text))
