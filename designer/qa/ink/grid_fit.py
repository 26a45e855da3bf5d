"""Finds the grid on a page from the places of texts whose cells are known, at any origin, pitch and turn."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, islice, product
from statistics import linear_regression
from typing import NamedTuple

from designer.models.design.grid import COLUMNS, ROWS
from designer.print.page.display_list import Box, Grid
from designer.qa.ink.lines import Search
from designer.qa.scan.ink import Letter, turned

BASELINE = 0.772  # of a row, as on our own pages
_PITCHES = (0.8, 8.0)  # mm
_CELL_SHAPES = (1.0, 3.6)  # a row's height by a column's width
_NEAR, _EXACT = 0.35, 0.12  # of a cell
_MOST_PLACES, _MOST_ANCHORS, _LEADERS, _MOST_TRIALS = 60, 150, 12, 250
_HEAVIEST = 8  # letters; a longer text is no better proof


class Landmark(NamedTuple):
    """A text whose cells are known. A label may stand between two rows."""

    row: float
    column: int
    text: str


class FoundGrid(NamedTuple):
    """The grid on the page that is turned so that its text stands upright."""

    grid: Grid
    turn: float
    proofs: int = 0  # texts that stand exactly in their cells

    @property
    def bounds(self) -> Box:
        """On the page as it is."""
        return turned(self.grid.bounds, self.turn)

    def regularity(self, letters: Sequence[Letter]) -> float:
        """The share of its letters that stand on a row's baseline, or halfway between two."""
        grid, inside = self.grid, [each for each in letters[:: len(letters) // 200 + 1] if self.holds(each)]
        halves = (2 * ((each.y - grid.y) / grid.row_height - BASELINE) for each in inside)
        return sum(abs(each - round(each)) < _EXACT for each in halves) / max(len(inside), 1)

    def holds(self, letter: Letter) -> bool:
        row, column = self.grid.cell_at(letter.x + letter.advance / 2, letter.y - 0.25 * self.grid.row_height)
        return 0 <= row <= ROWS and -1 <= column <= COLUMNS


class _Anchor(NamedTuple):
    span: Landmark
    weight: int
    places: list[tuple[Letter, Letter]]


class _Fit(NamedTuple):
    x: float
    y: float  # of row A's baseline
    pitch: float
    row_height: float


def find_grid(searches: Mapping[float, Search], spans: Iterable[Landmark]) -> FoundGrid | None:
    """The grid on which most of the spans stand in their cells. A few that differ or have moved don't matter."""
    pieces = list(islice(dict.fromkeys(_pieces(spans)), _MOST_ANCHORS))
    total, best, found = sum(map(_weight, pieces)), 0.0, None
    for turn, search in searches.items():
        anchors = [
            _Anchor(span, _weight(span), places)
            for span in pieces
            if (places := search.find(span.text, _MOST_PLACES))
        ]
        score, fit = _best_fit(anchors)
        if fit and score > best and _is_proven(matched := list(_matched(fit, anchors, _NEAR)), total):
            fit = _refined(fit, matched)
            fit = _refined(fit, list(_matched(fit, anchors, _EXACT)))
            grid = Grid(fit.x, fit.y - BASELINE * fit.row_height, fit.pitch, fit.row_height)
            best, found = score, FoundGrid(grid, turn, len(list(_matched(fit, anchors, _EXACT))))
    return found


def _pieces(spans: Iterable[Landmark]) -> Iterator[Landmark]:
    """Some railways make one field of a whole row, so what follows a gap is an anchor of its own."""
    for row, column, text in spans:
        for piece in re.finditer(r"\S(?: ?\S)+", text):
            yield Landmark(row, column + piece.start(), piece[0])


def _weight(span: Landmark) -> int:
    return min(len(span.text), _HEAVIEST)


def _best_fit(anchors: list[_Anchor]) -> tuple[float, _Fit | None]:
    best, found, most = 0.0, None, sum(anchor.weight for anchor in anchors)
    for fit in islice(_trials(anchors), _MOST_TRIALS):
        score = sum(anchor.weight * (1 - error / _NEAR) for anchor, _, error in _matched(fit, anchors, _NEAR))
        if score > best:
            best, found = score, fit
            if best > 0.8 * most:
                break
    return best, found


def _trials(anchors: list[_Anchor]) -> Iterator[_Fit]:
    """Two texts in different rows and columns fix a grid. The rarest and longest are tried first."""
    leaders = sorted(anchors, key=lambda anchor: (len(anchor.places), -anchor.weight))[:_LEADERS]
    pairs = sorted(combinations(enumerate(leaders), 2), key=lambda pair: pair[1][0])
    for (_, one), (_, other) in pairs:
        rows, columns = other.span.row - one.span.row, other.span.column - one.span.column
        for (first, last), (second, _) in product(one.places, other.places) if rows else ():
            row_height = (second.y - first.y) / rows
            is_wide = abs(columns) >= 8
            pitch = (
                (second.x - first.x) / columns if is_wide else (last.x - first.x) / (len(one.span.text) - 1)
            )
            if (
                _PITCHES[0] <= pitch <= _PITCHES[1]
                and _CELL_SHAPES[0] <= row_height / pitch <= _CELL_SHAPES[1]
            ):
                yield _Fit(
                    first.x - one.span.column * pitch, first.y - one.span.row * row_height, pitch, row_height
                )


_Match = tuple[_Anchor, Letter, float]


def _matched(fit: _Fit, anchors: list[_Anchor], within: float) -> Iterator[_Match]:
    for anchor in anchors:
        x, y = fit.x + anchor.span.column * fit.pitch, fit.y + anchor.span.row * fit.row_height
        for first, _ in anchor.places:
            if (down := abs(first.y - y) / fit.row_height) < within and (
                across := abs(first.x - x) / fit.pitch
            ) < within:
                yield anchor, first, max(down, across)
                break


def _is_proven(matched: Sequence[_Match], total: int) -> bool:
    """A page without a grid repeats the same words, and any two of them would fit one."""
    rows = {anchor.span.row for anchor, _, _ in matched}
    weight = sum(anchor.weight for anchor, _, _ in matched)
    return len(rows) >= 3 and (len(matched) >= 8 or (len(matched) >= 4 and 3 * weight >= total))


def _refined(fit: _Fit, matched: Sequence[_Match]) -> _Fit:
    """By least squares, where the texts are spread widely enough for it."""
    columns, rows = ([getattr(anchor.span, name) for anchor, _, _ in matched] for name in ("column", "row"))
    if len(matched) < 4:
        return fit
    if max(columns) - min(columns) >= 20:
        pitch, x = linear_regression(columns, [first.x for _, first, _ in matched])
        fit = fit._replace(x=x, pitch=pitch)
    if max(rows) - min(rows) >= 4:
        row_height, y = linear_regression(rows, [first.y for _, first, _ in matched])
        fit = fit._replace(y=y, row_height=row_height)
    return fit
