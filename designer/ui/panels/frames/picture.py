"""The section for a picture or a pictogram: its file, its fit and its crop."""

from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPainterPath, QPaintEvent, QPen, QTransform
from PySide6.QtWidgets import QWidget

from designer.jobs.pictures import read_picture
from designer.models.design.colours import BLACK
from designer.models.design.design import LOGO
from designer.models.edits import frame_contents
from designer.print.page.display_list import Box, Picture
from designer.print.page.pictures import picture_items
from designer.print.paper import pictograms
from designer.support.errors import InputError
from designer.ui.common.painting import paint_items
from designer.ui.common.theme import colour
from designer.ui.common.widgets import ask_picture, reporting, tool_button
from designer.ui.panels.base import sentence
from designer.ui.panels.forms.controls import ALIGNS, Choice, Control, Measure, Toggles, typed_number
from designer.ui.panels.forms.rows import Pair, Row, Section
from designer.ui.panels.frames.rows import FrameRows, of_kind

_FITS = {"contain": "Show all of it", "cover": "Fill the frame", "stretch": "Stretch"}
_EDGES = ("Left", "Top", "Right", "Bottom")
_IS_PICTURE, _IS_PICTOGRAM = of_kind("picture"), of_kind("pictogram")
_PIXELS_A_MM = 4
_GRIP = 8  # pixels
_LEAST_SHARE = 0.05


class PictureForm:
    def __init__(self, rows: FrameRows) -> None:
        self._rows, self._document = rows, rows.document
        document, is_one = rows.document, rows.shows(_IS_PICTURE, single=True)
        shown = rows.row("Shows", Choice(self._pictures), "picture", _IS_PICTURE, single=True)
        shown.line.addWidget(tool_button("folder-outline", "Choose the picture's file", self._choose))
        self.crop = CropView(rows)
        crop = Row(
            document,
            "Crop",
            self.crop,
            lambda: " ".join(map(str, rows.frame.crop)),
            lambda text, merge: rows.change("Crop", merge, crop=text.split()),
            hint=lambda: rows.frame.picture,
            when=is_one,
            about="Drag an edge to crop, or the middle to choose the part that shows.",
            wide=True,
        )
        left, top, right, bottom = (
            Row(
                document, edge, Measure("%", 1), partial(self._cut, n), partial(self._set_cut, n), when=is_one
            )
            for n, edge in enumerate(_EDGES)
        )
        parts = [
            shown,
            rows.row("Fit", Choice(_FITS), "fit", _IS_PICTURE),
            rows.row(
                "Align", Toggles(ALIGNS), "align", lambda each: _IS_PICTURE(each) and each.fit != "stretch"
            ),
            crop,
            Pair(left, right),
            Pair(top, bottom),
            rows.row(
                "Pictogram",
                Choice({name: sentence(name) for name in pictograms.names()}),
                "picture",
                _IS_PICTOGRAM,
            ),
            rows.colour("Colour", "colour", _IS_PICTOGRAM, "Standard", BLACK),
        ]
        self.section = Section("Picture", parts)

    def _pictures(self) -> dict[str, str]:
        return {LOGO: "The logo"} | {name: name for name in self._document.design.pictures if name != LOGO}

    def _choose(self) -> None:
        document = self._document
        if path := ask_picture(self.section):
            with reporting(self.section):
                name, data = self._rows.frame.name, read_picture(path)
                document.edit(
                    "Replace the picture",
                    frame_contents.with_frame_picture(document.design, document.page, name, data),
                )

    def _cut(self, edge: int) -> str:
        return f"{round(100 * self._rows.frame.crop[edge], 1):g}"

    def _set_cut(self, edge: int, text: str, merge: str) -> None:
        crop = list(self._rows.frame.crop)
        try:
            crop[edge] = float(typed_number(text) or 0) / 100
        except ValueError as cause:
            raise InputError("It should be a number.") from cause
        if not 0 <= crop[edge] < 1:
            raise InputError("It should be from 0 to 99.")
        self._rows.change("Crop", merge, crop=crop)


class CropView(QWidget, Control):
    """The whole picture, with the part that is cut off dimmed. Its value is the four shares."""

    def __init__(self, rows: FrameRows) -> None:
        super().__init__()
        self._rows, self._data = rows, b""
        self._crop = self._start = [0.0] * 4
        self._pressed, self._held = QPointF(), [False] * 4
        self.setFixedHeight(130)
        self.setMouseTracking(True)

    def show_value(self, text: str) -> None:
        self._crop = [float(share) for share in text.split()]
        self.update()

    def show_hint(self, text: str) -> None:
        """The hint names the picture."""
        self._data = self._rows.document.design.pictures.get(text, b"")
        self.update()

    @property
    def whole(self) -> QRectF:
        picture = self._picture()
        return (
            QTransform.fromScale(_PIXELS_A_MM, _PIXELS_A_MM).mapRect(QRectF(*picture.box))
            if picture
            else QRectF()
        )

    @property
    def kept(self) -> QRectF:
        whole, (left, top, right, bottom) = self.whole, self._crop
        width, height = whole.width(), whole.height()
        return whole.adjusted(left * width, top * height, -right * width, -bottom * height)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not (picture := self._picture()):
            return
        with QPainter(self) as painter:
            painter.fillRect(self.whole, Qt.GlobalColor.white)
            painter.scale(_PIXELS_A_MM, _PIXELS_A_MM)
            paint_items(painter, [picture])
            painter.resetTransform()
            cut, kept = QPainterPath(), self.kept
            cut.addRect(self.whole)
            cut.addRect(kept)
            painter.fillPath(cut, QColor(20, 24, 32, 150))
            painter.setPen(QPen(colour("accent"), 1))
            painter.drawRect(kept)
            painter.setBrush(Qt.GlobalColor.white)
            for corner in (kept.topLeft(), kept.topRight(), kept.bottomLeft(), kept.bottomRight()):
                painter.drawRect(QRectF(corner.x() - 3, corner.y() - 3, 6, 6))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed, self._start, self._held = (
            event.position(),
            self._crop,
            self._edges_at(event.position()),
        )

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        whole = self.whole
        if not event.buttons() or whole.isEmpty():
            is_near = any(self._edges_at(event.position()))
            self.setCursor(Qt.CursorShape.CrossCursor if is_near else Qt.CursorShape.OpenHandCursor)
            return
        way, crop = event.position() - self._pressed, list(self._start)
        for near, far, shift in ((0, 2, way.x() / whole.width()), (1, 3, way.y() / whole.height())):
            if not any(self._held):
                shift = max(-crop[near], min(shift, crop[far]))
                crop[near], crop[far] = crop[near] + shift, crop[far] - shift
            elif self._held[near]:
                crop[near] = max(0, min(crop[near] + shift, 1 - crop[far] - _LEAST_SHARE))
            elif self._held[far]:
                crop[far] = max(0, min(crop[far] - shift, 1 - crop[near] - _LEAST_SHARE))
        self.show_value(text := " ".join(f"{share:.3f}" for share in crop))
        self.row.type(text)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.row.finish()

    def _picture(self) -> Picture | None:
        room = Box(0, 0, self.width() / _PIXELS_A_MM, self.height() / _PIXELS_A_MM).grown(-1)
        return next(iter(picture_items(self._data, room).items), None) if self._data else None

    def _edges_at(self, point: QPointF) -> list[bool]:
        kept = self.kept
        ways = (
            point.x() - kept.left(),
            point.y() - kept.top(),
            kept.right() - point.x(),
            kept.bottom() - point.y(),
        )
        return [way < _GRIP for way in ways]
