"""A page as dots. In every raster a module is a whole number of them."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from math import floor
from threading import RLock
from typing import NamedTuple

from PIL import Image, ImageChops

from designer.print.outputs.one_colour import in_one_colour
from designer.print.outputs.registry import render_file
from designer.print.page.display_list import (
    BLACK,
    MM_PER_INCH,
    WHITE,
    Artwork,
    Box,
    Item,
    Line,
    Page,
    Picture,
    Rect,
    SymbolItem,
    Text,
)
from designer.print.page.mark_backing import is_backing, with_mark_backed
from designer.print.page.printed import Printed
from designer.print.symbols.symbol import Symbol
from designer.support import limits
from designer.support.errors import InputError
from designer.support.findings import Finding, error, note, warning

PDFIUM = RLock()  # the library is not safe for two threads, not even on different documents
_LEAST_DOTS = 2
_INK = 150  # a dot that is darker than this is printed; a little generous, so that thin strokes stay whole


class Dots(NamedTuple):
    """A symbol's place in a raster."""

    left: int
    top: int
    module: int
    symbol: Symbol
    dpi: float

    @property
    def box(self) -> Box:
        """Its real place and size, in mm."""
        edges = self.left, self.top, self.symbol.width * self.module, self.symbol.height * self.module
        return Box(*(edge * MM_PER_INCH / self.dpi for edge in edges))

    def picture(self) -> Image.Image:
        return symbol_picture(self.symbol, self.module)


def to_dots(length: float, dpi: float) -> int:
    return round(length * dpi / MM_PER_INCH)


def whole_dots(barcode: SymbolItem, dpi: float) -> Dots:
    """The nearest whole number of dots a module that keeps the symbol readable and within its room."""
    symbol, room, scale = barcode.symbol, barcode.room, dpi / MM_PER_INCH
    least = max(_LEAST_DOTS, -floor(1e-6 - min(symbol.least_module, barcode.module) * scale))
    left, right = barcode.margins
    if (room.width - left - right) * scale + 1e-6 >= least * symbol.width:
        room = room._replace(x=room.x + left, width=room.width - left - right)
    most = floor(min(room.width / symbol.width, room.height / symbol.height) * scale + 1e-6)
    module = max(1, min(most, max(least, round(barcode.module * scale))))
    width, height = symbol.width * module / scale, symbol.height * module / scale
    box = barcode.box.centred(width, height)
    x = max(room.x, min(box.x, room.right - width))
    y = max(room.y, min(box.y, room.bottom - height))
    return Dots(to_dots(x, dpi), to_dots(y, dpi), module, symbol, dpi)


def dot_findings(page: Page, dpi: float) -> tuple[Finding, ...]:
    """The real size of each symbol at this resolution, and whether that is enough."""
    findings = []
    for barcode in page.barcodes:
        dots = whole_dots(barcode, dpi)
        box, module = dots.box, dots.module * MM_PER_INCH / dpi
        text = (
            f"At {dpi:g} dpi a module is {dots.module} dot{'s' if dots.module > 1 else ''} ({module:.3f} mm)"
        )
        text += f", and the symbol {box.width:.1f} × {box.height:.1f} mm."
        advice = " Use a higher resolution, or give the symbol more room."
        if dots.module < _LEAST_DOTS:
            findings.append(
                error("symbol-dots", f"{text} Readers need {_LEAST_DOTS}.{advice}", where="symbol")
            )
        elif module < dots.symbol.least_module - 1e-6:
            text += f" A module should have {dots.symbol.least_module:.3f} mm.{advice}"
            findings.append(warning("symbol-dots", text, where="symbol"))
        else:
            findings.append(note("symbol-dots", text, where="symbol"))
    return tuple(findings)


def symbol_picture(symbol: Symbol, dots: int = 1) -> Image.Image:
    """The symbol alone, without a quiet zone, in mode "1"."""
    picture = Image.frombytes("1", (symbol.width, symbol.height), symbol.bits, "raw", "1;I")
    return picture.resize((symbol.width * dots, symbol.height * dots), Image.Resampling.NEAREST)


def raster(page: Page, dpi: float = 300, *, mono: bool = False) -> Image.Image:
    """In mode "RGB", or with `mono` in mode "1", as `one_colour` describes."""
    size = to_dots(page.width, dpi), to_dots(page.height, dpi)
    if size[0] * size[1] > limits.PICTURE_PIXELS:
        raise InputError(
            f"At {dpi:g} dpi the picture would have {size[0]} × {size[1]} dots. Use a lower resolution."
        )
    items = (_without_form(item) for item in page.own if not isinstance(item, SymbolItem))
    drawn = replace(page, own=tuple(items), artwork=Artwork(tuple(map(_without_form, page.artwork.items))))
    picture = _black_and_white(drawn, size, dpi) if mono else _paint(drawn, size, dpi).convert("RGB")
    for barcode in page.barcodes:
        dots = whole_dots(barcode, dpi)
        quiet = dots.box.grown(barcode.symbol.quiet_zone * barcode.module / 2)
        left, top, right, bottom = (to_dots(edge, dpi) for edge in (*quiet[:2], quiet.right, quiet.bottom))
        picture.paste("white", (left, top, right, bottom))
        picture.paste(dots.picture(), (dots.left, dots.top))
    return picture


def _without_form(item: Item) -> Item:
    """A stranger's PDF is never drawn in this process, so its dots stand in."""
    return item._replace(form=b"") if isinstance(item, Picture) and item.form else item


def _is_screened(item: Item) -> bool:
    return isinstance(item, Picture) or (item.layer in ("background", "mark") and not isinstance(item, Line))


def _black_and_white(page: Page, size: tuple[int, int], dpi: float) -> Image.Image:
    page = in_one_colour(page)

    def screened(items: Iterable[Item]) -> Image.Image:
        grey = _paint(Page(page.width, page.height, tuple(items)), size, dpi, grey=True)
        return ImageChops.subtract(_screen(size), grey).point([255] + [0] * 255, "1")

    solid = tuple(_on_dots(item, dpi) for item in page.items if not _is_screened(item))
    ink = _paint(Page(page.width, page.height, solid), size, dpi, grey=True)
    picture = ink.point([0] * _INK + [255] * (256 - _INK), "1")
    backed = with_mark_backed(Page(page.width, page.height, solid, Artwork(page.artwork.marks)))
    if backings := [
        item._replace(colour=BLACK) for item in backed.own if isinstance(item, Text) and is_backing(item)
    ]:
        picture = ImageChops.logical_or(
            picture, ImageChops.invert(screened(backings))
        )  # white dots in solid black
    if any(map(_is_screened, page.items)):
        picture = ImageChops.logical_and(picture, screened(_screened_items(page)))
    return picture


def _screened_items(page: Page) -> Iterator[Item]:
    """Pictures and the mark, with the white patches that cover parts of them."""
    for item in page.items:
        if _is_screened(item):
            yield item
        elif isinstance(item, Rect) and item.fill == WHITE:
            yield item._replace(stroke="")


def _on_dots(item: Item, dpi: float) -> Item:
    """Rules are moved onto whole dots and made black, or equal rules would print unequally thick."""
    if not isinstance(item, Line | Rect) or item.stroke in ("", WHITE):
        return item
    dot = MM_PER_INCH / dpi
    thickness = max(1, round(item.weight / dot))

    def snap(place: float) -> float:
        return (round(place / dot - thickness / 2) + thickness / 2) * dot

    item = item._replace(weight=thickness * dot, stroke=BLACK)
    if isinstance(item, Line):
        item = item._replace(dash=item.dash or dot) if item.layer == "background" else item
        return item._replace(x1=snap(item.x1), y1=snap(item.y1), x2=snap(item.x2), y2=snap(item.y2))
    x, y = snap(item.box.x), snap(item.box.y)
    return item._replace(box=Box(x, y, snap(item.box.right) - x, snap(item.box.bottom) - y))


@cache
def _screen_tile() -> Image.Image:
    """An 8 x 8 ordered dither. Its thresholds lie between black and white, so both stay pure."""
    ranks = (
        sum((2 * ((x ^ y) >> bit & 1) + (y >> bit & 1)) << 2 * (2 - bit) for bit in range(3))
        for y in range(64)
        for x in range(64)
    )
    return Image.frombytes("L", (64, 64), bytes(4 * rank + 1 for rank in ranks))


def _screen(size: tuple[int, int]) -> Image.Image:
    screen, tile = Image.new("L", size), _screen_tile()
    for top in range(0, size[1], tile.height):
        for left in range(0, size[0], tile.width):
            screen.paste(tile, (left, top))
    return screen


def _paint(page: Page, size: tuple[int, int], dpi: float, *, grey: bool = False) -> Image.Image:
    """Through our own PDF, so that a raster can't differ from it."""
    import pypdfium2

    # The library stretches a page to whole dots, so the page is given whole dots first.
    width, height = (side * MM_PER_INCH / dpi for side in size)
    pdf = render_file(".pdf", [Printed((replace(page, width=width, height=height),))])
    with PDFIUM:
        document = pypdfium2.PdfDocument(pdf)
        try:
            scale = dpi / 72 * (1 - 0.2 / max(size))  # sizes are rounded up
            bitmap = document[0].render(scale=scale, grayscale=grey, rev_byteorder=True)
            picture: Image.Image = bitmap.to_pil().copy()
            bitmap.close()
        finally:
            document.close()
    return picture
