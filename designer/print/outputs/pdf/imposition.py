"""Where coupons lie on a print shop's sheet, and where it is to be cut."""

from collections.abc import Iterator
from functools import lru_cache
from math import ceil
from typing import NamedTuple

from designer.print.outputs.contract import PrintShop
from designer.print.page.display_list import Box, Line
from designer.support.errors import InputError

_MARK = 5.0  # mm
_MARK_WEIGHT = 0.09  # a quarter of a point
_MARK_GAP = 1.0  # the least space between a mark and the cut, or the sheet's edge
_SHEET_MARGIN = 3.0
_GUTTER = 4.0  # room for marks between coupons, where the bleed gives less


class Sheet(NamedTuple):
    width: float
    height: float
    places: tuple[Box, ...]  # each coupon's trim, row by row
    bleed: float
    shop: PrintShop

    @property
    def flip(self) -> str:
        return self._left_edge if self.shop.flip == "auto" else self.shop.flip

    @property
    def tumbles(self) -> bool:
        """Turned about its top edge, a sheet needs its reverse upside down to lie behind the front."""
        return self.flip != self._left_edge

    @property
    def _left_edge(self) -> str:
        return "long" if self.height > self.width else "short"

    @property
    def trim(self) -> Box:
        first, last = self.places[0], self.places[-1]
        return first._replace(width=last.right - first.x, height=last.bottom - first.y)

    @property
    def reverse_places(self) -> tuple[Box, ...]:
        """Behind each of `places`, when the sheet is turned about its left edge."""
        return tuple(place._replace(x=self.width - place.right) for place in self.places)

    def marks(self) -> Iterator[Line]:
        """Marks stay outside the bleed, except beside a coupon that leaves no other room for them."""
        if not self.shop.crop_marks:
            return
        trim = self.trim
        beside, above = (self._reach(margin) for margin in (trim.x, trim.y))
        for y in sorted({edge for place in self.places for edge in (place.y, place.bottom)}):
            yield Line(trim.x - beside[0], y, trim.x - beside[1], y, weight=_MARK_WEIGHT)
            yield Line(trim.right + beside[0], y, trim.right + beside[1], y, weight=_MARK_WEIGHT)
        for x in sorted({edge for place in self.places for edge in (place.x, place.right)}):
            yield Line(x, trim.y - above[0], x, trim.y - above[1], weight=_MARK_WEIGHT)
            yield Line(x, trim.bottom + above[0], x, trim.bottom + above[1], weight=_MARK_WEIGHT)

    def _reach(self, margin: float) -> tuple[float, float]:
        start = max(_MARK_GAP, min(self.bleed, margin - _MARK / 2))
        return start, min(start + _MARK, margin)


@lru_cache(maxsize=8)
def sheet_for(width: float, height: float, shop: PrintShop) -> Sheet:
    """Coupons are centred both ways, so a reverse lines up whichever way the sheet is turned."""
    if not shop.sheet:
        margin = shop.bleed + (_MARK + 2 * _MARK_GAP if shop.crop_marks else 0)
        return Sheet(
            width + 2 * margin, height + 2 * margin, (Box(margin, margin, width, height),), shop.bleed, shop
        )
    sheets = (_filled(size, width, height, shop) for size in shop.sheet_sizes)
    sheet = max(sheets, key=lambda sheet: len(sheet.places))
    if not sheet.places:
        raise InputError(
            f"A page of {width:g} × {height:g} mm doesn't fit on the sheet {shop.sheet} with room to cut."
            " Choose a larger sheet, the paper compact or coupon, or no sheet."
        )
    return sheet


def _filled(size: tuple[float, float], width: float, height: float, shop: PrintShop) -> Sheet:
    gutter = max(2 * shop.bleed, _GUTTER)

    def starts(room: float, length: float) -> list[float]:
        count = int((room - 2 * _SHEET_MARGIN + gutter) // (length + gutter))
        margin = (room - count * (length + gutter) + gutter) / 2
        return [margin + index * (length + gutter) for index in range(count)]

    lefts, tops = starts(size[0], width), starts(size[1], height)
    places = tuple(Box(left, top, width, height) for top in tops for left in lefts)
    return Sheet(*size, places, min([shop.bleed, *lefts[:1], *tops[:1]]), shop)


def stacked(count: int, on_a_sheet: int) -> list[range]:
    """Which of `count` coupons each sheet bears, so that the cut piles are in order when laid on one another."""
    sheets = ceil(count / on_a_sheet)
    return [range(first, count, sheets) for first in range(sheets)]
