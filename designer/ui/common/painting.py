"""Paints a page's display list with Qt, for the canvas, thumbnails and previews alike."""

from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import accumulate
from threading import get_ident

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontDatabase,
    QGlyphRun,
    QIcon,
    QImage,
    QPainter,
    QPainterPath,
    QPaintEvent,
    QPen,
    QPixmap,
    QRawFont,
    QTransform,
)
from PySide6.QtWidgets import QWidget

from designer.print.page import fonts
from designer.print.page.display_list import (
    Box,
    Item,
    Lettering,
    Line,
    Page,
    Path,
    Picture,
    Rect,
    Step,
    SymbolItem,
    Text,
)
from designer.print.page.lettering import lettering_of
from designer.print.paper.pictograms import pictogram
from designer.ui.common.theme import colour

_EM = 64  # fonts are set at one size and scaled, so that hinting never moves a letter off its cell
_LARGEST_GLYPH = 60  # pixels to the em; Qt paints nothing of a larger glyph run
_CRISP = 6  # pixels a module
_HINTS = (
    QPainter.RenderHint.Antialiasing
    | QPainter.RenderHint.TextAntialiasing
    | QPainter.RenderHint.SmoothPixmapTransform
)


@cache
def _face(bold: bool, italic: bool) -> QFont:
    loaded = QFontDatabase.addApplicationFontFromData(fonts.font_bytes(bold, italic))
    font = QFont(QFontDatabase.applicationFontFamilies(loaded)[0])
    font.setBold(bold)
    font.setItalic(italic)
    font.setPixelSize(_EM)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    return font


def mono_font(pixels: int = 12, *, bold: bool = False, italic: bool = False) -> QFont:
    """The ticket's font, also for bytes and cell ranges."""
    font = QFont(_face(bold, italic))
    font.setPixelSize(max(pixels, 1))
    return font


def rect_of(box: Box) -> QRectF:
    return QRectF(*box)


def paint_items(painter: QPainter, items: Iterable[Item]) -> None:
    """Paint display list items. The painter's unit must be the millimetre."""
    painter.save()
    painter.setRenderHints(_HINTS)
    for item in items:
        match item:
            case Text(font=None):
                _text(painter, item)
            case Text() | Lettering():
                for piece in lettering_of(item):
                    _lettering(painter, piece)
            case Rect():
                _ink(painter, item.stroke, item.weight, item.fill, rounded=False)
                painter.drawRoundedRect(rect_of(item.box), item.radius, item.radius)
            case Line():
                pen = QPen(QColor(item.stroke), item.weight, c=Qt.PenCapStyle.FlatCap)
                if item.dash:
                    pen.setDashPattern([item.dash / item.weight] * 2)
                painter.setPen(pen)
                painter.drawLine(QLineF(item.x1, item.y1, item.x2, item.y2))
            case Path():
                _ink(painter, item.stroke, item.weight, item.fill, rounded=True)
                painter.drawPath(_path(item.steps))
            case Picture():
                image = _picture(item.png, *_pixels(painter, item.uncropped))
                part = QTransform.fromScale(image.width(), image.height()).mapRect(rect_of(item.crop))
                painter.drawImage(_on_whole_pixels(painter, item.box), image, part)
            case SymbolItem():
                _barcode(painter, item)
    painter.restore()


def paint_page(painter: QPainter, page: Page, target: QRectF) -> None:
    """Paint the page on white, as wide as `target`."""
    painter.save()
    painter.setClipRect(target, Qt.ClipOperation.IntersectClip)
    painter.fillRect(target, Qt.GlobalColor.white)
    painter.translate(target.topLeft())
    painter.scale(target.width() / page.width, target.width() / page.width)
    paint_items(painter, page.items)
    painter.restore()


def pictogram_icon(name: str) -> QIcon:
    picture, ink = QPixmap(64, 64), colour("text").name()
    picture.fill(Qt.GlobalColor.transparent)
    parts = pictogram(name, Box(2, 2, 60, 60))
    with QPainter(picture) as painter:
        paint_items(
            painter, (part._replace(stroke=part.stroke and ink, fill=part.fill and ink) for part in parts)
        )
    return QIcon(picture)


def paint_shadow(painter: QPainter, paper: QRectF) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for spread, alpha in ((0.5, 20), (1.5, 10), (2.5, 7), (3.5, 5), (4.5, 4), (5.5, 3), (6.5, 2), (7.5, 1)):
        painter.setPen(QPen(QColor(10, 18, 32, alpha), 1.3))
        ring = paper.adjusted(-spread, -spread * 0.7, spread, spread * 1.2)
        painter.drawRoundedRect(ring, spread, spread)
    painter.restore()


class PageView(QWidget):
    """Pages one under the other, as large as fits."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.pages: tuple[Page, ...] = ()
        self._otherwise = ""
        self.setAccessibleName("Preview")
        self.setMinimumSize(240, 140)

    def sizeHint(self) -> QSize:
        return QSize(560, 320)

    def set_pages(self, pages: Iterable[Page], otherwise: str = "") -> None:
        """Show the pages, or the text `otherwise` when there are none."""
        self.pages, self._otherwise = tuple(pages), otherwise
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colour("canvas"))
            if not self.pages:
                painter.setPen(colour("muted"))
                painter.drawText(
                    self.rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self._otherwise
                )
                return
            for page, target in zip(self.pages, self._places(), strict=True):
                paint_shadow(painter, target)
                paint_page(painter, page, target)

    def _places(self) -> list[QRectF]:
        """The pages lie in as many columns as shows them largest."""
        gap, count = 16, len(self.pages)
        width, height = max(page.width for page in self.pages), max(page.height for page in self.pages)

        def scale_for(columns: int) -> float:
            rows = -(-count // columns)
            wide, tall = self.width() - gap * (columns + 1), self.height() - gap * (rows + 1)
            return max(0.1, min(wide / columns / width, tall / rows / height))

        columns = max(range(1, count + 1), key=scale_for)
        scale = scale_for(columns)
        across, down = width * scale + gap, height * scale + gap
        left = (self.width() + gap - columns * across) / 2
        top = (self.height() + gap - -(-count // columns) * down) / 2
        return [
            QRectF(
                left + n % columns * across,
                top + n // columns * down,
                page.width * scale,
                page.height * scale,
            )
            for n, page in enumerate(self.pages)
        ]


def _text(painter: QPainter, text: Text) -> None:
    painter.save()
    if text.clip:
        area = QPainterPath()
        area.setFillRule(Qt.FillRule.WindingFill)
        for box in text.clip:
            area.addRect(rect_of(box))
        painter.setClipPath(area, Qt.ClipOperation.IntersectClip)
    painter.setOpacity(painter.opacity() * text.opacity)
    painter.translate(text.x, text.y)
    painter.rotate(-text.angle)
    painter.scale(text.pitch / (_EM * fonts.ADVANCE), text.size / _EM)
    painter.setFont(_face(text.bold, text.italic))
    painter.setPen(QColor(text.colour))
    painter.drawText(QPointF(), text.text)
    painter.restore()


def _lettering(painter: QPainter, item: Lettering) -> None:
    before, unit = painter.transform(), item.size / _EM
    place = QTransform(unit * item.stretch, 0, -unit * item.font.slant, unit, item.x, item.y)
    painter.setTransform(place, True)
    glyphs = _glyphs(item.font, item.text, get_ident())
    if _EM * abs(painter.deviceTransform().determinant()) ** 0.5 < _LARGEST_GLYPH:
        painter.setPen(QColor(item.colour))
        painter.drawGlyphRun(QPointF(), glyphs)
    else:
        for index, place_of_glyph in zip(glyphs.glyphIndexes(), glyphs.positions(), strict=True):
            outline = glyphs.rawFont().pathForGlyph(index).translated(place_of_glyph)
            outline.setFillRule(Qt.FillRule.WindingFill)
            painter.fillPath(outline, QColor(item.colour))
    painter.setTransform(before)


@lru_cache(maxsize=32)
def _raw_font(font: fonts.Font, thread: int) -> QRawFont:
    """Qt ties a raw font to the thread that made it."""
    raw = QRawFont()
    raw.loadFromData(font.data, _EM, QFont.HintingPreference.PreferNoHinting)
    return raw


@lru_cache(maxsize=4096)
def _glyphs(font: fonts.Font, text: str, thread: int) -> QGlyphRun:
    """Each letter at the place that the font's widths give it, as in the PDF."""
    raw, run = _raw_font(font, thread), QGlyphRun()
    indexes = raw.glyphIndexesForString(text.replace("\xa0", " "))
    starts = accumulate((font.widths[letter] * _EM for letter in text), initial=0.0)
    run.setRawFont(raw)
    run.setGlyphIndexes(indexes)
    run.setPositions([QPointF(x, 0) for x, _ in zip(starts, indexes, strict=False)])
    return run


def _ink(painter: QPainter, stroke: str, weight: float, fill: str, *, rounded: bool) -> None:
    pen = QPen(QColor(stroke), weight) if stroke else QPen(Qt.PenStyle.NoPen)
    pen.setCapStyle(Qt.PenCapStyle.RoundCap)
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin if rounded else Qt.PenJoinStyle.MiterJoin)
    painter.setPen(pen)
    painter.setBrush(QColor(fill) if fill else Qt.BrushStyle.NoBrush)


@lru_cache(maxsize=256)
def _path(steps: tuple[Step, ...]) -> QPainterPath:
    path = QPainterPath()
    for verb, listed in steps:
        points = [QPointF(*point) for point in listed]
        if verb == "M":
            path.moveTo(points[0])
        elif verb == "L":
            path.lineTo(points[0])
        elif verb == "C":
            path.cubicTo(points[0], points[1], points[2])
        else:
            path.closeSubpath()
    return path


def _on_whole_pixels(painter: QPainter, box: Box) -> QRectF:
    """A picture that starts between two pixels would blur."""
    device = painter.deviceTransform()
    start = device.map(QPointF(box.x, box.y)).toPoint()
    return device.inverted()[0].mapRect(QRectF(start.x(), start.y(), *_pixels(painter, box)))


def _pixels(painter: QPainter, box: Box) -> tuple[int, int]:
    size = painter.deviceTransform().mapRect(rect_of(box)).size().toSize()
    return max(size.width(), 1), max(size.height(), 1)


@lru_cache(maxsize=8)
def _decoded(png: bytes) -> QImage:
    return QImage.fromData(png).convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)


@lru_cache(maxsize=16)
def _picture(png: bytes, width: int, height: int) -> QImage:
    return _shrunk(_decoded(png), width, height)


@lru_cache(maxsize=8)
def _modules(bits: bytes, columns: int, rows: int, stride: int, width: int, height: int) -> QImage:
    """A symbol's modules as an image. Small modules are averaged, or they would differ in width."""
    image = QImage(bits, columns, rows, stride, QImage.Format.Format_Mono)
    image.setColorTable([0xFFFFFFFF, 0xFF000000])
    image, whole = image.convertToFormat(QImage.Format.Format_RGB32), width // columns
    return image if whole >= _CRISP else _shrunk(image.scaled(image.size() * (whole + 1)), width, height)


def _shrunk(image: QImage, width: int, height: int) -> QImage:
    """The image scaled down with averaging, because Qt's painter samples only four pixels."""
    smooth = Qt.TransformationMode.SmoothTransformation
    return image.scaled(QSize(width, height), mode=smooth) if width < image.width() else image


def _barcode(painter: QPainter, barcode: SymbolItem) -> None:
    symbol, size = barcode.symbol, _pixels(painter, barcode.box)
    image = _modules(symbol.bits, symbol.width, symbol.height, symbol.stride, *size)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, False)
    painter.drawImage(rect_of(barcode.box), image)
    painter.setRenderHints(_HINTS)
