"""A merged cell counts for every row and column that it covers."""

from collections.abc import Iterator
from typing import NamedTuple

from designer.models.tables.reading.raw_table import COMMENT, NumberedRow
from designer.support import limits


class Merge(NamedTuple):
    """Rows count from 1 and columns from 0. Both ends belong to it."""

    top: int
    left: int
    bottom: int
    right: int


class Merges:
    """A sheet's merged cells. Each must be added before its first row is read."""

    def __init__(self) -> None:
        self._starting: dict[int, list[Merge]] = {}
        self._wide: dict[int, list[Merge]] = {}

    def add(self, merge: Merge) -> None:
        if 0 <= merge.left < limits.COLUMNS:
            within = merge._replace(right=min(merge.right, limits.COLUMNS - 1))
            self._starting.setdefault(merge.top, []).append(within)

    def filled_down(self, lines: Iterator[NumberedRow]) -> Iterator[NumberedRow]:
        """A row with no cell of its own stays empty: it only makes the row above it higher."""
        texts: dict[int, tuple[Merge, str]] = {}  # by first column
        for number, cells in lines:
            for merge in self._starting.pop(number, ()):
                texts[merge.left] = merge, "".join(cells[merge.left : merge.left + 1])
            if texts:
                texts = {left: entry for left, entry in texts.items() if entry[0].bottom >= number}
            if texts and "".join(cells).strip():
                cells = cells + [""] * (max(texts) + 1 - len(cells))
                for merge, text in texts.values():
                    covered = len(cells[merge.left + 1 : merge.right + 1])
                    cells[merge.left : merge.left + 1 + covered] = [text, *[""] * covered]
                if wide := [merge for merge, _ in texts.values() if merge.right > merge.left]:
                    self._wide[number] = wide
            yield number, cells

    def filled_across(self, header: list[str], rows: Iterator[NumberedRow]) -> Iterator[NumberedRow]:
        """Only into columns with a header. A row that is one such cell and no more is a heading."""
        for number, cells in rows:
            for merge in self._wide.pop(number, ()):
                text = cells[merge.left]
                covered = [
                    at for at in range(merge.left + 1, min(merge.right + 1, len(header))) if header[at]
                ]
                if not text or not covered:
                    continue
                if sum(map(bool, cells)) == 1:
                    cells = [COMMENT + text]
                    break
                cells = cells + [""] * (covered[-1] + 1 - len(cells))
                for at in covered:
                    cells[at] = text
            yield number, cells
