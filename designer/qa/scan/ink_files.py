"""The ink of a PDF, an ATB stream or any other file that `inspect` reads."""

from collections.abc import Generator, Iterator
from io import BytesIO
from itertools import islice

from PIL import Image, ImageChops

from designer.print.outputs.atb.language import HEIGHT, WIDTH
from designer.print.outputs.atb.virtual import VirtualCoupon, print_stream
from designer.print.page.display_list import MM_PER_INCH, Box, Text
from designer.qa.scan.ink import InkPage, Letter, MeasuredSymbol, page_from_json, printed_dots
from designer.qa.scan.measuring import symbols_on
from designer.qa.scan.payloads import is_atb, is_pdf, picture_kind, scan
from designer.qa.scan.pdf_process import PdfProcess
from designer.qa.scan.photos import frames
from designer.support import limits
from designer.support.errors import InputError

_CHUNK = 1 << 18
_COARSE = 4.0  # dots a mm
_PICTURE_DOTS = 1400  # along the longer side, in a report
_COUPON = Box(0, 0, WIDTH, HEIGHT)


class InkReader(PdfProcess):
    """One reader serves any number of files, with one child process for all their PDFs."""

    def pages(self, data: bytes, name: str) -> Generator[tuple[int, InkPage], None, None]:
        """The count of pages, or 0 if it isn't known yet, with each page."""
        if is_atb(data, name):
            yield from ((0, _coupon_ink(number, each)) for number, each in enumerate(_coupons(data, name), 1))
        elif is_pdf(data):
            yield from ((count, page_from_json(page)) for count, page in self.answers("ink", data, name))
        else:
            symbols: dict[int, list[MeasuredSymbol]] = {}
            for each in scan(data, name):
                found = [] if each.reading else [MeasuredSymbol(each.symbol, each.payload)]
                symbols.setdefault(each.page or 1, []).extend(found)
            for number, found in (symbols or {1: []}).items():
                yield max(symbols, default=1), InkPage(number, 0, 0, symbols=tuple(found))

    def pictures(self, data: bytes, name: str, numbers: list[int]) -> Generator[Image.Image, None, None]:
        """Some pages as they look, in rising order. A file of bytes has none."""
        if is_atb(data, name):
            coupons = enumerate(islice(_coupons(data, name), max(numbers)), 1)
            yield from (_small(each.picture().convert("L")) for number, each in coupons if number in numbers)
        elif is_pdf(data):
            for _, png in self.answers("picture", data, name, numbers):
                yield Image.open(BytesIO(bytes.fromhex(png)), formats=["PNG"])
        elif kind := picture_kind(data):
            pages = enumerate(islice(frames(data, kind, name), max(numbers)), 1)
            yield from (_small(each) for number, (_, each) in pages if number in numbers)


def _small(picture: Image.Image) -> Image.Image:
    picture.thumbnail((_PICTURE_DOTS, _PICTURE_DOTS))
    return picture


def _coupons(data: bytes, name: str) -> Iterator[VirtualCoupon]:
    number, chunks = 0, (data[start : start + _CHUNK] for start in range(0, len(data), _CHUNK))
    for number, coupon in enumerate(print_stream(chunks), 1):
        if number > limits.PAGES:
            raise InputError(f"{name} has more than {limits.PAGES} coupons. Split it.")
        yield coupon
    if not number:
        raise InputError(f"{name} prints no coupon: it has no print command.")


def _coupon_ink(number: int, coupon: VirtualCoupon) -> InkPage:
    """The printer's fonts are the text. Its logos and barcodes are the artwork."""
    letters = [
        Letter(
            letter, text.x + index * text.pitch, text.y, text.pitch, text.size, text.text[index - 1] == " "
        )
        for text in coupon.items
        if isinstance(text, Text)
        for index, letter in enumerate(text.text)
        if letter != " " and text.x + (index + 0.5) * text.pitch < WIDTH
    ]
    scale = coupon.dpi / MM_PER_INCH
    paper = Image.new("L", (round(WIDTH * scale), round(HEIGHT * scale)), "white")
    for stamp, left, top in coupon.stamps:
        paper.paste(0, (left, top), ImageChops.invert(stamp.convert("L")))

    def draw(part: Box, wanted: float) -> Image.Image:
        left, top, right, bottom = (round(edge * scale) for edge in (part.x, part.y, part.right, part.bottom))
        dots, times = paper.crop((left, top, right, bottom)), max(round(wanted / scale), 1)
        return dots.resize((dots.width * times, dots.height * times), Image.Resampling.NEAREST)

    coarse = paper.reduce(max(round(scale / _COARSE), 1))
    symbols = tuple(symbols_on(coarse, _COUPON, draw))
    return InkPage(number, WIDTH, HEIGHT, {0: letters}, symbols, printed_dots(coarse), from_printer=True)
