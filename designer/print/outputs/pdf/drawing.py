"""The display list on a reportlab canvas, in mm with y downwards. Only this module knows reportlab."""

import zlib
from collections.abc import Iterable
from functools import cache, lru_cache
from hashlib import blake2b
from io import BytesIO
from math import cos, radians, sin
from threading import Lock
from typing import Any

from PIL import Image, ImageChops
from reportlab.pdfbase import pdfdoc, pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from designer.print.page import fonts
from designer.print.page.display_list import (
    BLACK,
    MM_PER_INCH,
    Box,
    Item,
    Line,
    Page,
    Path,
    Picture,
    Rect,
    SymbolItem,
    Text,
)
from designer.print.page.paths import rounded

_POINTS = 72 / MM_PER_INCH
_OVERHANG = 20  # mm that artwork may reach beyond the page, for the bleed
_ROUND = 1  # of line ends and joins
_INVERTED = bytes(range(255, -1, -1))
_SUBSETTING = Lock()  # a font has one reading position, which all threads share


class Chunk:
    """Consecutive pages, kept in memory until `finish` returns them as a PDF. For a `press`, colours are CMYK."""

    def __init__(self, *, press: bool) -> None:
        self._press = press
        # Without a first font of ours, reportlab lists a Helvetica that it doesn't embed.
        first_font = _font_name(fonts.font_bytes(False, False))
        self._canvas = Canvas(None, invariant=True, pageCompression=False, initialFontName=first_font)
        self._document = self._canvas._doc  # the canvas has no call for 1-bit images or for filters
        self._document.defaultStreamFilters = [pdfdoc.PDFZCompress]  # page compression would add ASCII85
        self._names: dict[object, str] = {}  # of artwork and pictures, which are stored once
        self._lines: dict[Text, str] = {}  # operators, since most lines recur from ticket to ticket
        self._symbols = 0

    def begin_page(
        self, width: float, height: float, trim: Box | None = None, bleed: float = 0, *, turned: bool = False
    ) -> None:
        """`trim` is centred on the page. A page that is `turned` is drawn upside down."""
        canvas = self._canvas
        canvas.setPageSize((width * _POINTS, height * _POINTS))
        canvas.setTrimBox(trim and _edges(trim))
        canvas.setBleedBox(trim and _edges(trim.grown(bleed)))
        if turned:
            canvas.transform(-_POINTS, 0, 0, _POINTS, width * _POINTS, 0)
        else:
            canvas.transform(_POINTS, 0, 0, -_POINTS, 0, height * _POINTS)

    def end_page(self) -> None:
        self._canvas.showPage()

    def finish(self, title: str, duplex_edge: str) -> bytes:
        self._document.info = _Information(title)
        self._canvas.setViewerPreference("PrintScaling", "None")
        if duplex_edge:
            self._canvas.setViewerPreference("Duplex", f"DuplexFlip{duplex_edge.title()}Edge")
        with _SUBSETTING:
            return bytes(self._canvas.getpdfdata())

    def draw_page(self, page: Page) -> None:
        canvas, key = self._canvas, (page.artwork, page.width, page.height)
        if not (name := self._names.get(key)):
            name = self._names[key] = f"A{len(self._names)}"
            canvas.beginForm(name, -_OVERHANG, -_OVERHANG, page.width + _OVERHANG, page.height + _OVERHANG)
            self.draw(page.artwork.items)
            canvas.endForm()
        canvas.doForm(name)
        self.draw(page.own)

    def place_page(self, page: Page, place: Box, bleed: float) -> None:
        """Draws a page as part of a sheet, cut off at its bleed."""
        canvas = self._canvas
        canvas.saveState()
        outline = canvas.beginPath()
        outline.rect(*place.grown(bleed))
        canvas.clipPath(outline, stroke=0)
        canvas.translate(place.x, place.y)
        self.draw_page(page)
        canvas.restoreState()

    def draw(self, items: Iterable[Item]) -> None:
        canvas = self._canvas
        for item in items:
            # A page starts in DeviceGray's black, which a press prints with K alone.
            if isinstance(item, Text) and item.colour == BLACK:
                self._text(item)
                continue
            canvas.saveState()
            if isinstance(item, Text):
                self._set_colour(item.colour)
                self._text(item)
            elif isinstance(item, SymbolItem | Picture):
                canvas.transform(item.box.width, 0, 0, -item.box.height, item.box.x, item.box.bottom)
                canvas.doForm(self._symbol(item) if isinstance(item, SymbolItem) else self._picture(item))
            else:
                self._shape(item)
            canvas.restoreState()

    def _set_colour(self, colour: str, *, stroke: bool = False) -> None:
        """Every colour of a text or shape passes through here."""
        canvas, levels = self._canvas, [level / 255 for level in bytes.fromhex(colour[1:])]
        brightest = max(levels)
        if self._press:
            levels = [*(1 - level / brightest if brightest else 0 for level in levels), 1 - brightest]
        elif min(levels) == brightest:
            (canvas.setStrokeGray if stroke else canvas.setFillGray)(brightest)
            return
        (canvas.setStrokeColor if stroke else canvas.setFillColor)(levels)

    def _text(self, item: Text) -> None:
        if not (operators := self._lines.get(item)):
            across, up = item.pitch / fonts.ADVANCE, item.size
            c, s = cos(radians(item.angle)), sin(radians(item.angle))
            line = self._canvas.beginText()
            line.setFont(_font_name(fonts.font_bytes(item.bold, item.italic)), 1)
            line.setTextTransform(across * c, -across * s, -up * s, -up * c, item.x, item.y)
            line.textLine(item.text)  # unlike textOut, it doesn't measure the text
            operators = line.getCode()
            if item.angle:  # or extraction scatters the letters over the lines that they cross
                operators = f"/Span<</ActualText{_string(item.text)}>>BDC {operators} EMC"
            self._lines[item] = operators
        self._canvas.addLiteral(operators)

    def _shape(self, item: Rect | Line | Path) -> None:
        canvas, fill = self._canvas, "" if isinstance(item, Line) else item.fill
        outline = canvas.beginPath()
        if isinstance(item, Line):
            outline.moveTo(item.x1, item.y1)
            outline.lineTo(item.x2, item.y2)
            if item.dash:
                canvas.setDash([item.dash])
        elif isinstance(item, Rect) and not item.radius:
            outline.rect(*item.box)
        else:
            verbs = {"M": outline.moveTo, "L": outline.lineTo, "C": outline.curveTo, "Z": outline.close}
            for verb, points in item.steps if isinstance(item, Path) else rounded(item.box, item.radius):
                verbs[verb](*sum(points, ()))
        if isinstance(item, Path):
            canvas.setLineCap(_ROUND)
            canvas.setLineJoin(_ROUND)
        if fill:
            self._set_colour(fill)
        if item.stroke:
            self._set_colour(item.stroke, stroke=True)
            canvas.setLineWidth(item.weight)
        canvas.drawPath(outline, stroke=bool(item.stroke), fill=bool(fill))

    def _symbol(self, item: SymbolItem) -> str:
        """One bit of DeviceGray: readers that take images from a PDF find no other form."""
        symbol, name = item.symbol, f"S{self._symbols}"
        self._symbols += 1
        # The modules of one row of an Aztec symbol tell nothing of the next, so compression gains nothing.
        dots = zlib.compress(symbol.bits.translate(_INVERTED), 0 if symbol.kind == "aztec" else 3)
        self._document.addForm(name, _image((symbol.width, symbol.height), "Gray", dots, bits=1))
        return name

    def _picture(self, item: Picture) -> str:
        if not (name := self._names.get(item.png)):
            name = self._names[item.png] = f"P{len(self._names)}"
            size, space, dots, alpha = _channels(item.png, self._press)
            image = _image(size, space, dots)
            if alpha:
                image.dictionary["SMask"] = _image(size, "Gray", alpha)
            self._document.addForm(name, image)
        return name


class _Information(pdfdoc.PDFInfo):  # type: ignore[misc]
    """Leaves out the date, the author and the other entries that reportlab would make up."""

    def __init__(self, title: str) -> None:
        self._entries = {"Producer": "(rct2-designer)"} | ({"Title": _string(title)} if title else {})

    def format(self, document: Any) -> Any:
        return pdfdoc.PDFDictionary(self._entries).format(document)


@cache
def _font_name(truetype: bytes) -> str:
    """Registers a font file with reportlab, which embeds a subset wherever the name is used."""
    name = blake2b(truetype, digest_size=8).hexdigest()
    font = TTFont(name, BytesIO(truetype), shapable=False)
    # PDFium cuts the fraction off a width, which would draw a long line out of its cells.
    font.face.charWidths = {code: round(width) for code, width in font.face.charWidths.items()}
    pdfmetrics.registerFont(font)
    return name


def _string(text: str) -> str:
    """Hexadecimal, so that no character of a user's text can end the string."""
    return f"<feff{text.encode('utf-16-be', 'replace').hex()}>"


def _edges(box: Box) -> list[float]:
    return [edge * _POINTS for edge in (box.x, box.y, box.right, box.bottom)]


def _image(size: tuple[int, int], space: str, deflated: bytes, bits: int = 8) -> Any:
    entries = {"Subtype": "/Image", "Width": size[0], "Height": size[1], "BitsPerComponent": bits}
    entries |= {"Type": "/XObject", "ColorSpace": f"/Device{space}", "Filter": "/FlateDecode"}
    return pdfdoc.PDFStream(pdfdoc.PDFDictionary(entries), deflated)


@lru_cache(maxsize=8)
def _channels(png: bytes, press: bool) -> tuple[tuple[int, int], str, bytes, bytes]:
    """A picture's size, colour space, deflated dots, and deflated alpha unless it is opaque."""
    *channels, alpha = Image.open(BytesIO(png)).convert("RGBA").split()
    brightest = ImageChops.lighter(ImageChops.lighter(channels[0], channels[1]), channels[2])
    colours = [ImageChops.subtract(brightest, channel) for channel in channels]
    if not any(colour.getbbox() for colour in colours):
        space, picture = "Gray", brightest
    elif press:  # all of the grey goes to K, so that black lettering in a logo stays on one plate
        space, picture = "CMYK", Image.merge("CMYK", [*colours, ImageChops.invert(brightest)])
    else:
        space, picture = "RGB", Image.merge("RGB", channels)
    mask = b"" if alpha.getextrema() == (255, 255) else zlib.compress(alpha.tobytes())
    return picture.size, space, zlib.compress(picture.tobytes()), mask
