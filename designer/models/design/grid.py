"""The RCT2 grid: rows A to R and columns 1 to 72 (UIC 918-2 1.2.1)."""

import re
from functools import lru_cache
from string import ascii_uppercase
from typing import NamedTuple

from designer.support.errors import InputError

ROWS = 18
COLUMNS = 72
ROW_S = 18  # below the grid; version 2 of field 8 puts the stock number there (2.1.9)
TLAY_ROWS = 15  # U_TLAY holds rows A to O (ERA B.12 10.4.1)
TEAR_OFF = 51  # column 52, counted from 0

_CELL = r"([A-Z])\s*([0-9]{1,3})"
_RANGE = re.compile(rf"\s*{_CELL}\s*(?:[:-]\s*{_CELL}\s*)?")


class Range(NamedTuple):
    """A block of cells. Rows and columns count from 0, as in U_TLAY; the text form counts as the leaflet does."""

    row: int
    column: int
    height: int = 1
    width: int = 1

    @property
    def bottom(self) -> int:
        """The first row below the range."""
        return self.row + self.height

    @property
    def right(self) -> int:
        """The first column to the right of the range."""
        return self.column + self.width

    def __str__(self) -> str:
        first = cell_name(self.row, self.column)
        last = cell_name(self.bottom - 1, self.right - 1)
        return first if first == last else f"{first}:{last}"

    def moved(self, rows: int, columns: int) -> "Range":
        return Range(self.row + rows, self.column + columns, self.height, self.width)

    def overlaps(self, other: "Range") -> bool:
        return (
            self.row < other.bottom
            and other.row < self.bottom
            and self.column < other.right
            and other.column < self.right
        )

    def contains(self, other: "Range") -> bool:
        return (
            self.row <= other.row
            and other.bottom <= self.bottom
            and self.column <= other.column
            and other.right <= self.right
        )


def row_name(row: int) -> str:
    return ascii_uppercase[row] if 0 <= row < len(ascii_uppercase) else "?"


def cell_name(row: int, column: int) -> str:
    return f"{row_name(row)}{column + 1}"


@lru_cache(maxsize=4096)
def parse_range(text: str) -> Range:
    """Read "G14:G30" or "G14". A range may leave the grid, as real tickets do: that is a finding."""
    match = _RANGE.fullmatch(text.upper())
    if not match:
        raise InputError(
            f'"{text}" is no range of cells: write it like G14:G30, with rows A-R and columns 1-72.'
        )
    top, left = ascii_uppercase.index(match[1]), int(match[2]) - 1
    bottom, right = ascii_uppercase.index(match[3] or match[1]), int(match[4] or match[2]) - 1
    if left < 0 or bottom < top or right < left:
        raise InputError(
            f'"{text}" is no range of cells: name the top left cell first, and count columns from 1.'
        )
    return Range(top, left, bottom - top + 1, right - left + 1)


# The leaflet's eight fields (1.2.3, A.1.1), to which row D adds the remarks above column 53.
ZONES: dict[int, Range] = {
    1: parse_range("A2:D51"),
    2: parse_range("A53:C71"),
    3: parse_range("E2:H63"),
    4: parse_range("E67:H71"),
    5: parse_range("I2:L71"),
    6: parse_range("M2:O51"),
    7: parse_range("N53:O71"),
    8: parse_range("P2:R71"),
}
ISSUER, TITLE = parse_range("A2:B14"), parse_range("A15:B39")  # in field 1
