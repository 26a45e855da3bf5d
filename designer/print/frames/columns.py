"""Shares a frame's bands out among the columns of one page."""

from functools import lru_cache
from typing import NamedTuple

from designer.print.frames.lines import START, Band, Content, stacked
from designer.print.page.display_list import Item

_SLACK = 1e-6
_BALANCING_STEPS = 12


class Share(NamedTuple):
    """What one page takes of a content."""

    columns: tuple[range, ...]  # of bands
    height: float

    @property
    def end(self) -> int:
        return self.columns[-1].stop if self.columns else 0


@lru_cache(maxsize=2048)
def share_of(content: Content, room: float, count: int, least: float = 0, *, insist: bool = False) -> Share:
    """As much as fits in so many columns, which end level when that is all, at `least` or lower.

    With `insist`, a column takes at least one band, and parts those that should stay together.
    """
    share = _filled(content, room, count, insist)
    if count > 1 and share.end == len(content.bands) and share.height > least:
        low = least
        for _ in range(_BALANCING_STEPS):
            tried = _filled(content, middle := (low + share.height) / 2, count, False)
            if tried.end == share.end:
                share = tried
            else:
                low = middle
    return share


def first_height(content: Content) -> float:
    """Of the first bands that stay together."""
    height = -content.bands[0].above if content.bands else 0
    for band in content.bands:
        height += band.above + band.height
        if not band.keeps_with_next:
            break
    return height


@lru_cache(maxsize=1024)
def share_items(content: Content, share: Share, x: float, y: float, step: float) -> tuple[Item, ...]:
    """`step` is from one column's left edge to the next one's."""
    items: list[Item] = []
    for number, column in enumerate(share.columns):
        bands = (*_head(content, column.start), *content.bands[column.start : column.stop])
        items += stacked(bands, x + number * step, y)
    return tuple(items)


def _head(content: Content, first: int) -> tuple[Band, ...]:
    return (content.head,) if content.head and content.bands[first].position != START else ()


def _filled(content: Content, room: float, count: int, insist: bool) -> Share:
    columns: list[range] = []
    first, tallest = 0, 0.0
    while first < len(content.bands) and len(columns) < count:
        end, height = _column(content, first, room, insist)
        if end == first:
            break
        columns.append(range(first, end))
        first, tallest = end, max(tallest, height)
    return Share(tuple(columns), tallest)


def _column(content: Content, first: int, room: float, insist: bool) -> tuple[int, float]:
    """Where a column that starts with this band ends, and its height."""
    bands = content.bands
    height = sum(band.height for band in _head(content, first)) - bands[first].above
    whole, fitting = (first, 0.0), (first + 1, height + bands[first].above + bands[first].height)
    for end in range(first + 1, len(bands) + 1):
        band = bands[end - 1]
        if (height := height + band.above + band.height) > room + _SLACK:
            break
        fitting = (end, height)
        if not band.keeps_with_next or end == len(bands):
            whole = fitting
    return fitting if insist and whole[0] == first else whole
