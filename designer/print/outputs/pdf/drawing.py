"""The display list on a reportlab canvas, in mm with y downwards."""

from collections.abc import Iterable
from math import cos, radians, sin
from threading import Lock
from typing import Any

from reportlab.lib.colors import CMYKColorSep
from reportlab.pdfbase import pdfdoc
from reportlab.pdfgen.canvas import Canvas

from designer.models.design.colours import Ink, levels_of
from designer.print.outputs.pdf.images import picture_form, symbol_image
from designer.print.page import fonts
from designer.print.page.display_list import (
    BLACK,
    MM_PER_INCH,
    WHOLE,
    Box,
    Item,
    Lettering,
    Line,
    Page,
    Path,
    Picture,
    Rect,
    SymbolItem,
    Text,
)
from designer.print.page.lettering import lettering_of
from designer.print.page.paths import rounded
from designer.print.page.press_profile import Press

PRODUCER = "rct2-designer"
POINTS = 72 / MM_PER_INCH
_OVERHANG = 20  # mm that artwork may reach beyond the page, for the bleed
_BLACK_INK = (0, 0, 0, 1)
_ROUND = 1  # of line ends and joins
_SUBSETTING = Lock()  # a font has one reading position, which all threads share


class Chunk:
    """Consecutive pages, kept in memory until `finish` returns them as a PDF. For a `press`, colours are CMYK."""

    def __init__(self, press: Press | None = None, *, fine_symbols: bool = False) -> None:
        self._press, self._fine_symbols = press, fine_symbols
        # Without a first font of ours, reportlab lists a Helvetica that it doesn't embed.
        first_font = fonts.fixed_font().reportlab_name
        self._canvas = Canvas(None, invariant=True, pageCompression=False, initialFontName=first_font)
        self._document = self._canvas._doc  # the canvas has no call for 1-bit images or for filters
        self._document.defaultStreamFilters = [pdfdoc.PDFZCompress]  # page compression would add ASCII85
        self._names: dict[object, str] = {}  # of artwork and pictures, which are stored once
        self._lines: dict[
            Text | Lettering, str
        ] = {}  # operators, since most lines recur from ticket to ticket
        self._symbols = 0
        self.catalogue = self._document.Catalog
        self.information = {"Producer": f"({PRODUCER})"}

    def begin_page(
        self, width: float, height: float, trim: Box | None = None, bleed: float = 0, *, turned: bool = False
    ) -> None:
        """`trim` is centred on the page. A page that is `turned` is drawn upside down."""
        canvas = self._canvas
        canvas.setPageSize((width * POINTS, height * POINTS))
        canvas.setTrimBox(trim and _edges(trim))
        canvas.setBleedBox(trim and _edges(trim.grown(bleed)))
        if turned:
            canvas.transform(-POINTS, 0, 0, POINTS, width * POINTS, 0)
        else:
            canvas.transform(POINTS, 0, 0, -POINTS, 0, height * POINTS)

    def end_page(self) -> None:
        self._canvas.showPage()

    def finish(self, title: str, duplex_edge: str) -> bytes:
        self._document.info = _Information(self.information | ({"Title": pdf_string(title)} if title else {}))
        self._canvas.setViewerPreference("PrintScaling", "None")
        if duplex_edge:
            self._canvas.setViewerPreference("Duplex", f"DuplexFlip{duplex_edge.title()}Edge")
        with _SUBSETTING:
            return bytes(self._canvas.getpdfdata())

    def draw_page(self, page: Page) -> None:
        self._draw_shared(page, "below", page.artwork.below)
        self.draw(page.own)
        if page.artwork.marks:
            self._draw_shared(page, "marks", page.artwork.marks)

    def _draw_shared(self, page: Page, part: str, items: Iterable[Item]) -> None:
        """Draws a part of the page's artwork as a form, which is stored once."""
        canvas, key = self._canvas, (page.artwork, part, page.width, page.height)
        if not (name := self._names.get(key)):
            name = self._names[key] = f"A{len(self._names)}"
            canvas.beginForm(name, -_OVERHANG, -_OVERHANG, page.width + _OVERHANG, page.height + _OVERHANG)
            self.draw(items)
            canvas.endForm()
            _complete_resources(self._document.idToObject[self._document.getXObjectName(name)])
        canvas.doForm(name)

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
            if isinstance(item, Text) and item.colour == BLACK and item.opacity == 1 and not self._press:
                self._text(item)  # a page starts in black
                continue
            canvas.saveState()
            if isinstance(item, Text | Lettering):
                if isinstance(item, Text) and item.opacity < 1:
                    self._clip(item.clip)
                    canvas.setFillAlpha(item.opacity)
                elif self._press and self._press.levels_of(item.colour) == _BLACK_INK:
                    self._overprint(item.colour)
                self._set_colour(item.colour)
                self._text(item)
            elif isinstance(item, SymbolItem):
                self._stretch_over(item.box)
                canvas.doForm(self._symbol(item))
            elif isinstance(item, Picture):
                self._clip(() if item.crop == WHOLE else (item.box,))
                self._stretch_over(item.uncropped)
                canvas.doForm(self._picture(item))
            else:
                self._shape(item)
            canvas.restoreState()

    def _overprint(self, colour: str) -> None:
        """Black text leaves the inks beneath it, so that no white edge shows when the plates are out of register."""
        if not (isinstance(colour, Ink) and colour.spot):
            self._canvas.setFillOverprint(True)
            self._canvas.setOverprintMask(True)

    def _stretch_over(self, box: Box) -> None:
        self._canvas.transform(box.width, 0, 0, -box.height, box.x, box.bottom)

    def _clip(self, boxes: tuple[Box, ...]) -> None:
        if boxes:
            areas = " ".join("{:.3f} {:.3f} {:.3f} {:.3f} re".format(*box) for box in boxes)
            self._canvas.addLiteral(f"{areas} W n")

    def _set_colour(self, colour: str, *, stroke: bool = False) -> None:
        """Every colour of a text or shape passes through here."""
        canvas, levels = self._canvas, levels_of(colour)
        if self._press:
            ink = colour if isinstance(colour, Ink) else None
            if ink and ink.spot:
                spot = CMYKColorSep(*ink.cmyk, spotName=ink.spot, density=ink.share)
                (canvas.setStrokeColor if stroke else canvas.setFillColor)(spot)
                return
            levels = list(self._press.levels_of(colour))
        elif min(levels) == max(levels):
            (canvas.setStrokeGray if stroke else canvas.setFillGray)(levels[0])
            return
        (canvas.setStrokeColor if stroke else canvas.setFillColor)(levels)

    def _text(self, item: Text | Lettering) -> None:
        if not (operators := self._lines.get(item)):
            if isinstance(item, Lettering) or item.font:
                operators = " ".join(map(self._lettering, lettering_of(item)))
            else:
                across, up = item.pitch / fonts.ADVANCE, item.size
                c, s = cos(radians(item.angle)), sin(radians(item.angle))
                matrix = (across * c, -across * s, -up * s, -up * c, item.x, item.y)
                operators = self._line(item.text, fonts.fixed_font(item.bold, item.italic), matrix)
                if item.angle:  # or extraction scatters the letters over the lines that they cross
                    words = "" if item.clip else item.text  # a clipped copy says nothing new
                    operators = f"/Span<</ActualText{pdf_string(words)}>>BDC {operators} EMC"
            self._lines[item] = operators
        self._canvas.addLiteral(operators)

    def _lettering(self, item: Lettering) -> str:
        matrix = (item.size * item.stretch, 0, item.size * item.font.slant, -item.size, item.x, item.y)
        return self._line(item.text, item.font, matrix)

    def _line(self, text: str, font: fonts.Font, matrix: tuple[float, ...]) -> str:
        line = self._canvas.beginText()
        line.setFont(font.reportlab_name, 1)
        line.setTextTransform(*matrix)
        line.textLine(text)  # unlike textOut, it doesn't measure the text
        return str(line.getCode())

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
        name = f"S{self._symbols}"
        self._symbols += 1
        self._document.addForm(name, symbol_image(item, fine=self._fine_symbols))
        return name

    def _picture(self, item: Picture) -> str:
        key = item.png, item.drawing, item.form, item.inks
        if not (name := self._names.get(key)):
            name = self._names[key] = f"P{len(self._names)}"
            self._document.addForm(name, picture_form(item, self._press))
        return name


class _Information(pdfdoc.PDFInfo):  # type: ignore[misc]
    """Leaves out the date, the author and the other entries that reportlab would make up."""

    def __init__(self, entries: dict[str, str]) -> None:
        self._entries = entries

    def format(self, document: Any) -> Any:
        return pdfdoc.PDFDictionary(self._entries).format(document)


def _complete_resources(form: Any) -> None:
    """reportlab leaves spot colours and transparency out of a form's resources."""
    form.Resources = resources = pdfdoc.PDFResourceDictionary()
    resources.basicFonts()
    resources.allProcs()
    resources.setColorSpace(form._colorsUsed)
    resources.XObject = form.XObjects or {}
    resources.ExtGState = getattr(form, "ExtGState", None) or {}


def pdf_string(text: str) -> str:
    """Hexadecimal, so that no character of a user's text can end the string."""
    return f"<feff{text.encode('utf-16-be', 'replace').hex()}>"


def _edges(box: Box) -> list[float]:
    return [edge * POINTS for edge in (box.x, box.y, box.right, box.bottom)]
