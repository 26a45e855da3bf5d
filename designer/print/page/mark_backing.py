"""Keeps the SPECIMEN mark in sight on any ground.

The mark is a translucent black, which doesn't show on dark colours. There it gets a translucent white copy
beneath it. The copy is shifted a little, so that an edge shows even on the grey where the two cancel out.
A picture can be made to cancel any translucent mark, so over large, uneven ones it also gets an opaque outline.
"""

import re
from cmath import rect
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from math import radians

from designer.models.design.colours import luminance
from designer.print.page import fonts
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
    Step,
    Text,
)
from designer.print.page.grounds import bounds, colours_in, is_even

_PALE = 0.6  # the luminance from which the black mark shows by itself
_OPACITY = 0.3
_SHIFT = 0.03  # of the mark's size
_THIN = 0.6  # mm; thinner rules hide nothing
_LARGE = 9.0  # mm to the em, from which letters are areas of colour
_COVERED = 0.1  # the share of the mark's box from which pictures could cancel it
_OUTLINE, _OUTLINE_GREY = 0.12, "#999999"
_BLOCKS = re.compile("[\u2580-\u25a0]")


def with_mark_backed(page: Page) -> Page:
    if not (marks := page.artwork.marks):
        return page
    artwork, own = page.artwork, tuple([item for item in page.own if type(item) is Picture])
    dark_pictures, outlined = _over_pictures(artwork, own)
    if dark := (*dark_pictures, *_dark_in(artwork), *_dark_boxes(page.own)):
        page = replace(page, own=page.own + _backings(marks, dark))
    return replace(page, artwork=outlined) if outlined else page


@lru_cache(maxsize=64)
def _over_pictures(artwork: Artwork, own: tuple[Picture, ...]) -> tuple[tuple[Box, ...], Artwork | None]:
    """The pictures that need a backing, and the artwork with the mark's outline if that is needed."""
    pictures = (*(item for item in artwork.below if type(item) is Picture), *own)
    dark: list[Box] = []
    outlines: list[Path] = []
    for mark in (mark for mark in artwork.marks if isinstance(mark, Text)):
        reach, covered = bounds(mark).grown(_SHIFT * mark.size), 0.0
        for picture in (picture for picture in pictures if picture.box.overlaps(reach)):
            part = picture.box.shared(reach)
            is_plain = part.width * part.height > _COVERED * reach.width * reach.height and is_even(
                picture, reach
            )
            covered += 0 if is_plain else part.width * part.height
            if not is_plain or luminance(colours_in(part, (picture,))[0]) < _PALE:
                dark.append(picture.box)
        if covered > _COVERED * reach.width * reach.height:
            grey = Path(tuple(_edges(mark)), _OUTLINE_GREY, "", _OUTLINE, "mark")
            # Two colours, since a ground can take either one.
            outlines += (grey.moved(-_OUTLINE, -_OUTLINE)._replace(stroke=WHITE), grey)
    is_new = outlines and not any(isinstance(mark, Path) for mark in artwork.marks)
    return tuple(dark), Artwork((*artwork.items, *outlines)) if is_new else None


def _edges(mark: Text) -> Iterator[Step]:
    from fontTools.pens.recordingPen import RecordingPen  # slow to import, and few pages need it
    from fontTools.svgLib.path import parse_path

    turn, font = rect(1, -radians(mark.angle)), fonts.fixed_font(mark.bold)
    for number, letter in enumerate(mark.text):
        parse_path(font.outline(letter), pen := RecordingPen())
        start, last = complex(mark.x, mark.y) + number * mark.pitch * turn, 0j
        for _, given in pen.value:
            points = [start + complex(x, -y) * mark.size / fonts.UNITS * turn for x, y in given]
            if len(points) == 2:  # a quadratic curve
                points = [(last + 2 * points[0]) / 3, (points[1] + 2 * points[0]) / 3, points[1]]
            placed = tuple((point.real, point.imag) for point in points)
            yield Step("Z" if not points else "C" if points[1:] else "L" if last else "M", placed)
            last = points[-1] if points else 0j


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
        elif type(item) is Rect or type(item) is Line or type(item) is Path:
            is_filled = not isinstance(item, Line) and item.fill and luminance(item.fill) < _PALE
            if isinstance(item, Path) and item.name and bounds(item).height < _LARGE:
                continue  # a pictogram of a letter's size
            if item.stroke and item.weight > _THIN:
                yield bounds(item).grown(item.weight / 2)
            elif is_filled:
                yield bounds(item)
