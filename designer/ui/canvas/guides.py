"""The grid, rulers and marks that the design view draws. They are never printed."""

from collections.abc import Iterable

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QPainter, QPen, QTransform

from designer.models.design.grid import COLUMNS, TEAR_OFF, ZONES, Range, parse_range, row_name
from designer.models.design.layout import Field
from designer.models.design.obligations import blank_ranges
from designer.support.findings import Finding
from designer.ui.canvas.sheet import Sheet
from designer.ui.common.icons import icon
from designer.ui.common.theme import colour, paper_colour

RULER = 22
CENTRE = Qt.AlignmentFlag.AlignCenter
GHOST = QColor("#8a5cd0")
_AMBER = "#f0a000"
_HATCH = QColor("#c3cad6")


def problem_colour(finding: Finding) -> QColor:
    return paper_colour("error") if finding.severity == "error" else QColor(_AMBER)


class Guides:
    """Paints in pixels, so that lines are one pixel wide at every zoom."""

    def __init__(self, painter: QPainter, sheet: Sheet, transform: QTransform, font: QFont) -> None:
        self._painter, self._sheet, self._transform = painter, sheet, transform
        self._dot = 1 / painter.device().devicePixelRatioF()
        first = transform.mapRect(QRectF(*sheet.grid.box(Range(0, 0))))
        self._cell = [length / self._dot for length in (first.x(), first.y(), first.width(), first.height())]
        self._small = QFont(font)
        self._small.setPixelSize(10)
        self._all = Range(0, 0, sheet.grid.rows, COLUMNS)

    def rect(self, at: Range) -> QRectF:
        """The range's rectangle, rounded to whole device pixels."""
        (x, y, pitch, height), dot = self._cell, self._dot
        left, top = round(x + at.column * pitch) * dot, round(y + at.row * height) * dot
        return QRectF(
            left, top, round(x + at.right * pitch) * dot - left, round(y + at.bottom * height) * dot - top
        )

    def grid(self) -> None:
        whole, cell = (
            self.rect(self._all),
            self._transform.mapRect(QRectF(*self._sheet.grid.box(Range(0, 0)))),
        )
        lines = [
            QLineF(whole.left(), y, whole.right(), y)
            for y in (cell.top() + row * cell.height() for row in range(self._all.height + 1))
        ]
        columns = range(0, COLUMNS + 1, 1 if cell.width() >= 5 else COLUMNS)
        lines += [
            QLineF(x, whole.top(), x, whole.bottom())
            for x in (cell.left() + n * cell.width() for n in columns)
        ]
        self._painter.setPen(QPen(QColor("#edf1f7"), 0))
        self._painter.drawLines(lines)

    def zones(self) -> None:
        """Draw the leaflet's eight fields (918-2 1.2.3) and hatch the cells that it keeps blank."""
        painter = self._painter
        for at in blank_ranges(self._sheet.face.layout):
            painter.fillRect(self.rect(at), QBrush(_HATCH, Qt.BrushStyle.BDiagPattern))
        painter.setFont(self._small)
        for number, at in ZONES.items():
            self.frame(at, paper_colour("accent", 70), dashed=True)
            painter.setPen(paper_colour("accent", 150))
            corner = self.rect(at).bottomRight()
            painter.drawText(QRectF(corner.x() - 11, corner.y() - 13, 10, 13), CENTRE, str(number))

    def empty_fields(self) -> None:
        for place in self._sheet.places:
            if (
                isinstance(place.element, Field)
                and not place.ink
                and not (place.element.picture or place.is_ghost)
            ):
                self._painter.fillRect(self.rect(place.at).adjusted(1, 2, 0, -1), paper_colour("accent", 12))

    def ghosts_and_names(self, *, of_empty_fields: bool) -> None:
        if not (of_empty_fields or self._sheet.shows_ghosts):
            return
        for place in self._sheet.places:
            if place.is_ghost:
                self.frame(self.rect(place.at).adjusted(1, 1, -1, -1), GHOST, dashed=True)
        for place, at in self._sheet.captions:
            if place.is_ghost or of_empty_fields:
                self.name(
                    self.rect(at),
                    place.element.name,
                    GHOST if place.is_ghost else paper_colour("accent", 165),
                )

    def name(self, room: QRectF, name: str, ink: QColor) -> None:
        """Write the name of something that prints nothing, if there is room for some of it."""
        self._painter.setFont(self._small)
        metrics, room = self._painter.fontMetrics(), room.adjusted(3, 0, 0, 0)
        text = metrics.elidedText(name.replace("_", " "), Qt.TextElideMode.ElideRight, round(room.width()))
        if len(text) > 3 and room.height() >= 9:
            self._painter.setPen(ink)
            self._painter.drawText(room, Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip, text)

    def unprinted(self, font: QFont) -> None:
        """Draw the text that goes into U_TLAY and is not printed."""
        self._painter.setFont(font)
        self._painter.setPen(paper_colour("accent", 150))
        for text in self._sheet.face.texts:
            if not text.on_face and text.field in self._sheet.face.layout.fields:
                for row, column, line in text.spans:
                    self._painter.drawText(self.rect(Range(row, column)), Qt.TextFlag.TextDontClip, line)

    def problems(self, findings: Iterable[Finding]) -> None:
        sheet = self._sheet
        for finding in findings:
            element = sheet.face.layout.element(finding.where)
            # A finding arrives a moment after the edit, and must not trail behind a field that is dragged.
            follows = element and not element.repeat and not getattr(element, "more", ())
            at = element.range if element and follows else parse_range(finding.cells)
            ink = problem_colour(finding)
            self.frame(at, ink)
            ink.setAlpha(26)
            self.fill(at, ink)
        for text in sheet.face.printed:
            for row, column, line in () if text.fits else text.spans:
                start = column if row >= text.at.bottom else max(column, text.at.right)
                if (width := column + len(line) - start) > 0:
                    self.fill(Range(row, start, 1, width), paper_colour("error", 90))

    def invitation(self, font: QFont) -> None:
        """Draw the hint that an empty grid shows."""
        self._painter.setFont(font)
        self._painter.setPen(paper_colour("muted"))
        text = "Click a cell and type, or pick a tool and drag."
        self._painter.drawText(self.rect(Range(0, 0, 4, TEAR_OFF)), CENTRE | Qt.TextFlag.TextWordWrap, text)

    def fill(self, at: Range, ink: QColor) -> None:
        self._painter.fillRect(self.rect(at), ink)

    def frame(self, at: Range | QRectF, ink: QColor, *, dashed: bool = False, width: float = 1) -> None:
        self._painter.setPen(QPen(ink, width, Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine))
        self._painter.setBrush(Qt.BrushStyle.NoBrush)
        self._painter.drawRect(self.rect(at) if isinstance(at, Range) else at)

    def handles(self, around: QRectF) -> None:
        rect = around.adjusted(-1, -1, 1, 1)
        self._painter.setPen(paper_colour("accent"))
        self._painter.setBrush(Qt.GlobalColor.white)
        for corner in (rect.topLeft(), rect.topRight(), rect.bottomLeft(), rect.bottomRight()):
            self._painter.drawRect(QRectF(corner.x() - 3, corner.y() - 3, 6, 6))

    def tag(self, under: QRectF, text: str) -> None:
        """Draw a small label under a rectangle."""
        painter, view = self._painter, self._painter.window()
        painter.setFont(self._small)
        pill = QRectF(0, under.bottom() + 6, painter.fontMetrics().horizontalAdvance(text) + 12, 16)
        pill.moveTop(min(pill.top(), view.bottom() - pill.height() - 2))
        pill.moveLeft(max(2, min(under.center().x() - pill.width() / 2, view.right() - pill.width() - 2)))
        self._pill(pill, paper_colour("accent"))
        painter.setPen(Qt.GlobalColor.white)
        painter.drawText(pill, CENTRE, text)

    def rulers(self, marked: Range | None) -> None:
        """Draw the rulers along the paper, or along the view's edge when the paper is scrolled away."""
        painter, whole = self._painter, self.rect(self._all)
        paper = self._transform.mapRect(QRectF(*self._sheet.paper))
        across = QRectF(paper.left() - RULER, max(paper.top() - RULER - 3, 0), paper.width() + RULER, RULER)
        down = QRectF(max(paper.left() - RULER - 3, 0), whole.top() - 4, RULER, whole.height() + 8)
        for strip, afloat in ((across, paper.top() < RULER + 3), (down, paper.left() < RULER + 3)):
            if afloat:
                painter.fillRect(strip, colour("canvas"))
        painter.setFont(self._small)
        if marked:
            span = self.rect(marked)
            self._pill(QRectF(span.left(), across.top() + 3, span.width(), RULER - 4), colour("accent_soft"))
            self._pill(QRectF(down.left() + 3, span.top(), RULER - 4, span.height()), colour("accent_soft"))
        pitch, height = whole.width() / COLUMNS, whole.height() / self._all.height
        step = 1 if pitch >= 17 else 5 if pitch >= 4.5 else 10
        painter.setPen(colour("faint"))
        left, foot = whole.left() + pitch / 2, across.bottom()
        painter.drawLines(
            [QLineF(left + n * pitch, foot - 3, left + n * pitch, foot - 1) for n in range(COLUMNS)]
        )
        painter.setPen(colour("muted"))
        for number in {1, COLUMNS, *range(step, COLUMNS - 2 if pitch < 14 else COLUMNS, step)} - {
            TEAR_OFF + 1
        }:
            x = whole.left() + (number - 0.5) * pitch
            painter.drawText(QRectF(x - 12, across.top() + 2, 24, RULER - 6), CENTRE, str(number))
        scissors = QRectF(0, 0, 11, 11)
        scissors.moveCenter(QPointF(whole.left() + (TEAR_OFF + 0.5) * pitch, across.top() + 10))
        icon("content-cut", "warning").paint(painter, scissors.toRect())
        for row in range(0, self._all.height, 1 if height >= 9 else 2):
            cell = QRectF(down.left() + 2, whole.top() + row * height - 4, RULER - 2, height + 8)
            painter.drawText(cell, CENTRE, row_name(row))

    def _pill(self, rect: QRectF, ink: QColor) -> None:
        self._painter.save()
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(ink)
        self._painter.drawRoundedRect(rect, 3, 3)
        self._painter.restore()
