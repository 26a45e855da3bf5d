"""Keeps the SPECIMEN mark in sight on any ground.

The mark is a translucent black, which doesn't show on dark colours. There it gets a translucent white copy
beneath it. The copy is shifted a little, so that an edge shows even on the grey where the two cancel out.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache

from designer.models.design.colours import luminance
from designer.print.page.display_list import (
    WHITE,
    Artwork,
    Box,
    Item,
    Lettering,
    Line,
    Page,
    Path,
    Picture,
    Rect,
    Text,
)
from designer.print.page.grounds import bounds

_PALE = 0.6  # the luminance from which the black mark shows by itself
_OPACITY = 0.3
_SHIFT = 0.03  # of the mark's size
_THIN = 0.6  # mm; thinner rules hide nothing
_LARGE = 9.0  # mm to the em, from which letters are areas of colour
_BLOCKS = re.compile("[\u2580-\u25a0]")


def with_mark_backed(page: Page) -> Page:
    if not (marks := page.artwork.marks):
        return page
    if not (dark := (*_dark_in(page.artwork), *_dark_boxes(page.own))):
        return page
    return replace(page, own=page.own + _backings(marks, dark))


def is_backing(item: Item) -> bool:
    return isinstance(item, Text) and item.layer == "mark" and bool(item.clip)


@lru_cache(maxsize=64)
def _backings(marks: tuple[Item, ...], dark: tuple[Box, ...]) -> tuple[Text, ...]:
    backings = []
    for mark in (mark for mark in marks if isinstance(mark, Text)):
        reach, shift = bounds(mark).grown(_SHIFT * mark.size), -_SHIFT * mark.size
        if clip := tuple(dict.fromkeys(box for box in dark if box.overlaps(reach))):
            backings.append(mark.moved(shift, shift)._replace(colour=WHITE, opacity=_OPACITY, clip=clip))
    return tuple(backings)


@lru_cache(maxsize=64)
def _dark_in(artwork: Artwork) -> tuple[Box, ...]:
    return tuple(_dark_boxes(artwork.below))


def _dark_boxes(items: Iterable[Item]) -> Iterator[Box]:
    for item in items:
        if type(item) is Text or type(item) is Lettering:
            if item.size > _LARGE or (not item.text.isascii() and _BLOCKS.search(item.text)):
                yield bounds(item).grown(item.size / 4)
        elif type(item) is Picture:
            yield item.box
        elif type(item) is Rect or type(item) is Line or type(item) is Path:
            is_filled = not isinstance(item, Line) and item.fill and luminance(item.fill) < _PALE
            if isinstance(item, Path) and item.name and bounds(item).height < _LARGE:
                continue  # a pictogram of a letter's size
            if item.stroke and item.weight > _THIN:
                yield bounds(item).grown(item.weight / 2)
            elif is_filled:
                yield bounds(item)
