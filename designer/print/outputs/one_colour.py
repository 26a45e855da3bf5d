"""A page for a printer that has only black.

Text and rules are black. A fill is left out, so that text on it stays legible: a dark one leaves its outline,
or prints solid if it is a mere bar. A picture is screened, and text on it stands on a white patch.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from io import BytesIO

from PIL import Image, ImageOps, ImageStat

from designer.models.design.colours import luminance
from designer.print.page.display_list import (
    BLACK,
    WHITE,
    Artwork,
    Item,
    Lettering,
    Line,
    Page,
    Path,
    Picture,
    Rect,
    Text,
)
from designer.print.page.grounds import Ground, bounds, colours_in, grounds_in
from designer.print.page.mark_backing import is_backing, with_mark_backed

_DARK = 0.4  # luminance
_NEARLY_WHITE = 0.95
_BAR = 2.5  # mm; no text fits on a narrower fill
_OUTLINE = 0.25
_LIGHT_LOGO = 170  # the mean level of its dots
_PATCH_MARGIN = 0.25  # of the text's size


def in_one_colour(page: Page) -> Page:
    """It changes nothing more when it is applied again."""
    own = _changed((item for item in page.own if not is_backing(item)), grounds_in(page.artwork.below))
    return with_mark_backed(replace(page, own=tuple(own), artwork=_artwork(page.artwork)))


@lru_cache(maxsize=16)
def _artwork(artwork: Artwork) -> Artwork:
    return Artwork(tuple(_changed(artwork.items, [])))


def _changed(items: Iterable[Item], grounds: list[Ground]) -> Iterator[Item]:
    for item in items:
        if item.layer == "mark":
            yield item
        elif isinstance(item, Text | Lettering):
            yield from _patch(item, grounds)
            yield item if item.colour == BLACK else item._replace(colour=BLACK)
        elif isinstance(item, Rect):
            yield from _box(item, grounds)
        elif isinstance(item, Picture):
            yield _picture(item, grounds)
        elif isinstance(item, Path) and item.layer != "background":
            yield item._replace(stroke=item.stroke and BLACK, fill=item.fill and BLACK)
        elif isinstance(item, Line) and item.stroke == WHITE:
            yield item._replace(stroke=BLACK)
        else:
            yield item
        grounds += grounds_in((item,))


def _patch(item: Text | Lettering, grounds: list[Ground]) -> Iterator[Rect]:
    if pictures := [ground for ground in grounds if isinstance(ground, Picture)]:
        box = bounds(item).grown(_PATCH_MARGIN * item.size)
        patch = Rect(box, "", WHITE, layer=item.layer)
        under = tuple(picture for picture in pictures if picture.box.overlaps(box))
        if under and patch not in grounds and min(map(luminance, colours_in(box, under))) < _NEARLY_WHITE:
            yield patch


def _box(item: Rect, grounds: list[Ground]) -> Iterator[Rect]:
    if item.fill in ("", WHITE):
        yield item
        return
    is_dark = luminance(item.fill) < _DARK
    layer = "preprinted" if item.layer == "background" else item.layer
    if is_dark and min(item.box.width, item.box.height) <= _BAR:
        yield item._replace(fill=BLACK, layer=layer)
        return
    # It still hides the part of a picture that it covers.
    hides = any(isinstance(ground, Picture) and ground.box.overlaps(item.box) for ground in grounds)
    fill = WHITE if hides else ""
    if is_dark and not item.stroke:
        yield item._replace(stroke=BLACK, fill=fill, weight=_OUTLINE, layer=layer)
    elif item.stroke or fill:
        yield item._replace(fill=fill, layer=layer)


def _picture(item: Picture, grounds: list[Ground]) -> Picture:
    """A light logo on a dark fill is inverted, or it would vanish with the fill."""
    fills = tuple(ground for ground in grounds if isinstance(ground, Rect) and ground.box.overlaps(item.box))
    under = sorted(map(luminance, colours_in(item.box, fills)))
    png = _inverted_if_light(item.png) if under[len(under) // 2] < _DARK else item.png
    return item._replace(png=png, drawing=b"", form=b"")


@lru_cache(maxsize=16)
def _inverted_if_light(png: bytes) -> bytes:
    grey, alpha = Image.open(BytesIO(png)).convert("LA").split()
    if not alpha.getbbox() or not alpha.histogram()[0] or ImageStat.Stat(grey, alpha).mean[0] < _LIGHT_LOGO:
        return png
    Image.merge("LA", (ImageOps.invert(grey), alpha)).save(stream := BytesIO(), "PNG")
    return stream.getvalue()
