"""A virtual ATB printer: it takes a stream's messages, answers each as a printer does, and draws the coupons.

No independent renderer exists. This one shows that a stream agrees with itself and with the public tables.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from io import BytesIO
from itertools import chain
from math import floor
from typing import NamedTuple

from PIL import Image, ImageChops

from designer.models.design.grid import ROWS, Range
from designer.models.face.face import Span, draw_rows
from designer.print.outputs.atb import language, logos
from designer.print.outputs.atb.language import (
    GRID,
    HEIGHT,
    WIDTH,
    Cell,
    Pectab,
    PectabElement,
    Refusal,
    Splitter,
)
from designer.print.outputs.printer_profiles import Profile, generic
from designer.print.outputs.raster import raster, symbol_picture, to_dots
from designer.print.outputs.stripe.elements import filled
from designer.print.page.display_list import MM_PER_INCH, Box, Item, Page, Picture, Rect, Text
from designer.print.symbols.symbol import make_symbol
from designer.support.errors import InputError

_SYMBOLS = {"6": "pdf417", "R": "pdf417", "5": "qr", "V": "aztec"}
_UPRIGHT = "R"
_FONT, _SMALL_FONT, _BASELINE = 4.0, 3.3, 0.82
_LOGO_DOTS = 40_000_000  # that one coupon may paint


class _Stamp(NamedTuple):
    picture: Image.Image
    left: int
    top: int


@dataclass(frozen=True, slots=True)
class VirtualCoupon:
    """What came out of the printer."""

    dpi: int
    items: tuple[Item, ...]
    stamps: tuple[_Stamp, ...]  # logos and barcodes
    stripe: tuple[str, ...]  # its 12 blocks, or none

    @property
    def rows(self) -> list[str]:
        """The text in the printer's own fonts, one character a cell."""
        texts = (item for item in self.items if isinstance(item, Text))
        words = (
            Span(text.cells.row, text.cells.column + word.start(), word[0])
            for text in texts
            if text.cells
            for word in re.finditer("[^ ]+", text.text)
        )
        return draw_rows(words, ROWS)

    def picture(self) -> Image.Image:
        """Dot for dot, in mode "1"."""
        picture = raster(Page(WIDTH, HEIGHT, self.items), self.dpi, mono=True)
        for stamp, left, top in self.stamps:
            picture.paste(0, (left, top), ImageChops.invert(stamp.convert("L")))
        return picture

    def png(self) -> bytes:
        stream = BytesIO()
        self.picture().save(stream, "PNG", dpi=(self.dpi, self.dpi))
        return stream.getvalue()

    @property
    def page(self) -> Page:
        return Page(WIDTH, HEIGHT, (Picture(Box(0, 0, WIDTH, HEIGHT), self.png(), "data"),), grid=GRID)


class Answer(NamedTuple):
    reply: str
    coupon: VirtualCoupon | None = None
    reason: str = ""  # for an error


class VirtualPrinter:
    """The profile gives its fonts and code page. Without one, it takes any table, and its logos' resolution."""

    def __init__(self, profile: Profile | None = None) -> None:
        self._adapts = profile is None
        self._profile = profile or generic("atb").changed(atb={"max_elements": 255})
        self._tables: dict[str, Pectab] = {}
        self._logos: dict[int, Image.Image] = {}

    def answer(self, message: bytes) -> Answer:
        text = message.decode(self._profile.atb.code_page, "replace")
        try:
            if text.startswith("PT"):
                table = language.parse_table(text)
                if len(table.elements) > self._profile.atb.max_elements:
                    raise Refusal(
                        "ERR9", f"the table has more than {self._profile.atb.max_elements} elements"
                    )
                self._tables[table.format] = table
                return Answer(f"PTOK{text[5:7]}")
            if text.startswith("LT"):
                return Answer(f"LTOK{self._load(*language.parse_logo(text)):02}")
            if text.startswith("CP"):
                return Answer("PROK", self._print(*language.parse_print(text, self._tables)))
            if text.startswith("TT"):  # a template of the printer's own, which nothing here draws
                return Answer("TTOK")
            raise Refusal("ERR2", f'"{text[:2]}" is no command: there are PT, LT and CP')
        except Refusal as refusal:
            return Answer(refusal.code, reason=refusal.reason)

    def _load(self, number: int, pcx: bytes) -> int:
        atb = self._profile.atb
        if len(pcx) > atb.max_logo_bytes or len(self._logos.keys() | {number}) > atb.max_logos:
            raise Refusal("ERR9", f"the printer holds {atb.max_logos} logos of {atb.max_logo_bytes} bytes")
        self._logos[number], dpi = logos.read_pcx(pcx, self._profile)
        if self._adapts and dpi and dpi != self._profile.dpi:
            self._profile = self._profile.changed(dpi=dpi)
        return number

    def _print(self, table: Pectab, values: dict[int, str]) -> VirtualCoupon:
        items: list[Item] = []
        stamps: list[_Stamp] = []
        stripe = []
        for number, data in values.items():
            if not data or not (element := table.elements.get(number)):
                continue
            if element.barcode:
                self._barcode(element, data, items, stamps)
            elif logo := re.fullmatch(f"{re.escape(table.logo_marker)}{{1,2}}([0-9]{{2}})", data):
                stamps += (self._logo(int(logo[1]), cell) for cell in element.cells)
            elif len(data.rstrip(" ")) > element.length:
                raise Refusal(
                    "ERR3", f"element {number:02X} holds {element.length} characters, not {len(data)}"
                )
            else:
                items += (self._text(element.font, cell, data) for cell in element.cells)
                stripe += [(at, data) for at in element.positions]
            if sum(stamp.picture.width * stamp.picture.height for stamp in stamps) > _LOGO_DOTS:
                raise Refusal("ERR9", "the logos and barcodes would cover the coupon many times over")
        return VirtualCoupon(self._profile.dpi, tuple(items), tuple(stamps), filled(stripe) if stripe else ())

    def _text(self, font: str, cell: Cell, data: str) -> Text:
        fonts = self._profile.atb.fonts
        small, bold, italic = (
            bool(font) and font != fonts.normal and font in letters
            for letters in ((fonts.small, fonts.small_bold), (fonts.bold, fonts.small_bold), (fonts.italic,))
        )
        cells = Range(*cell, 1, len(data))
        box = GRID.box(cells)
        size, pitch = (
            (_SMALL_FONT, MM_PER_INCH / self._profile.atb.small_cpi) if small else (_FONT, GRID.pitch)
        )
        return Text(
            box.x, box.y + _BASELINE * box.height, data, size, pitch, bold, italic, small, cells=cells
        )

    def _logo(self, number: int, cell: Cell) -> _Stamp:
        if (picture := self._logos.get(number)) is None:
            raise Refusal("ERRL", f"logo {number:02} has not been loaded")
        left, y = logos.corner(cell, self._profile)
        return _Stamp(picture, left, y if self._profile.atb.logo_corner == "top" else y - picture.height)

    def _barcode(self, element: PectabElement, data: str, items: list[Item], stamps: list[_Stamp]) -> None:
        """Its cell is the lower left corner. A type that we don't know is a frame around its data."""
        dpi, cell = self._profile.dpi, GRID.box(Range(*element.cells[0]))
        if not (kind := _SYMBOLS.get(element.barcode)):
            frame = Box(cell.x, max(cell.bottom - element.length, 0.5), 1.5 * len(data) + 2, element.length)
            items += [Rect(frame), Text(frame.x + 1, frame.centre[1] + 1, data, _SMALL_FONT, 1.5)]
            return
        symbol = make_symbol(data.encode(self._profile.atb.code_page, "replace"), kind, "elb")
        if not symbol.width or not element.length:
            raise Refusal("ERR3", "the data doesn't fit its barcode")
        height = to_dots(element.length, dpi)
        if kind == "pdf417":
            size = symbol.width * max(floor(language.PDF417_MODULE * dpi / MM_PER_INCH + 0.05), 2), height
            picture = symbol_picture(symbol).resize(size, Image.Resampling.NEAREST)
        else:
            picture = symbol_picture(symbol, max(height // symbol.height, 2))
        picture = picture.rotate(90, expand=True) if element.barcode == _UPRIGHT else picture
        stamps.append(
            _Stamp(picture, to_dots(cell.x, dpi), max(to_dots(cell.bottom, dpi) - picture.height, 0))
        )


def print_stream(chunks: Iterable[bytes], profile: Profile | None = None) -> Iterator[VirtualCoupon]:
    """The coupons of a whole stream. The first message that a printer would refuse is an error."""
    printer, splitter = VirtualPrinter(profile), Splitter()
    messages = (message for chunk in chain(chunks, [b"\n"]) for message in splitter.feed(chunk))
    for number, message in enumerate(messages, 1):
        reply, coupon, reason = printer.answer(message)
        if reason:
            raise InputError(f"A printer would answer message {number} of the stream with {reply}: {reason}.")
        if coupon:
            yield coupon
    if splitter.rest:
        raise InputError("The ATB stream ends within a message, without ETX. Copy or export it again.")
