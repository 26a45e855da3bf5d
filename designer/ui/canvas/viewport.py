"""Zooming and scrolling over a sheet that is measured in millimetres."""

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QNativeGestureEvent, QResizeEvent, QTransform, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from designer.print.page.display_list import MM_PER_INCH, Box

MARGIN = 30  # pixels around the paper, in which the rulers lie
_ZOOMS = (0.1, 12.0)
_SCROLL_BAR = 10


class Viewport(QAbstractScrollArea):
    zoomed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.scale = 4.0  # pixels a millimetre
        self.fitting, self._reserved = True, 0
        self._extent = self._focus = Box(0, 0, 200, 80)
        for bar in (self.horizontalScrollBar(), self.verticalScrollBar()):
            bar.setSingleStep(24)

    @property
    def zoom(self) -> float:
        """The zoom factor. 1 is the size on paper, if the screen reports its own size correctly."""
        return self.scale / self._real_scale()

    @property
    def transform(self) -> QTransform:
        """The transform from millimetres to pixels."""
        spare_x = self.viewport().width() - self._extent.width * self.scale
        spare_y = self.viewport().height() - self._extent.height * self.scale
        x = max(spare_x // 2, MARGIN) - self.horizontalScrollBar().value()
        y = max((spare_y - self._reserved) // 2, MARGIN) - self.verticalScrollBar().value()
        return QTransform(self.scale, 0, 0, self.scale, x, y)

    def pixels(self, box: Box) -> QRectF:
        return self.transform.mapRect(QRectF(*box))

    def millimetres(self, point: QPointF) -> QPointF:
        mapped: QPointF = self.transform.inverted()[0].map(point)
        return mapped

    def set_sheet(self, extent: Box, focus: Box) -> None:
        """Set the area that scrolls, and the part of it that zooming to fit shows."""
        if (extent, focus) != (self._extent, self._focus):
            keep_place, self._extent, self._focus = focus == self._focus, extent, focus
            self._arrange(keep_place=keep_place)

    def reserve(self, pixels: int) -> None:
        """Place the paper as if so much at the bottom were taken, so that it stays still when a dock takes it."""
        self._reserved = pixels
        self.viewport().update()

    def fit(self) -> None:
        self.fitting = True
        self._arrange()

    def set_zoom(self, zoom: float, about: QPointF | None = None) -> None:
        about = about or QRectF(self.viewport().rect()).center()
        held = self.millimetres(about)
        self.fitting = False
        self.scale = max(_ZOOMS[0], min(zoom, _ZOOMS[1])) * self._real_scale()
        self._arrange()
        self.pan(about - self.transform.map(held))

    def zoom_to(self, box: Box) -> None:
        """Show all of a box, as large as it fits."""
        scale = min((self.width() - 2 * MARGIN) / box.width, (self.height() - 2 * MARGIN) / box.height)
        self.set_zoom(scale / self._real_scale())
        self.pan(QRectF(self.viewport().rect()).center() - self.pixels(box).center())

    def pan(self, by: QPointF) -> None:
        for bar, pixels in ((self.horizontalScrollBar(), by.x()), (self.verticalScrollBar(), by.y())):
            bar.setValue(bar.value() - round(pixels))

    def bring_into_view(self, box: Box) -> None:
        wanted, seen = self.pixels(box), QRectF(self.viewport().rect()).adjusted(MARGIN, MARGIN, -8, -8)
        x = max(seen.left() - wanted.left(), min(seen.right() - wanted.right(), 0))
        y = max(seen.top() - wanted.top(), min(seen.bottom() - wanted.bottom(), 0))
        self.pan(QPointF(x, y))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange(keep_place=True)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        self.viewport().update()
        self.zoomed.emit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.set_zoom(self.zoom * 1.0015 ** event.angleDelta().y(), event.position())
        else:
            super().wheelEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if (
            isinstance(event, QNativeGestureEvent)
            and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture
        ):
            self.set_zoom(self.zoom * (1 + event.value()), event.position())
            return True
        return super().viewportEvent(event)

    def _real_scale(self) -> float:
        dpi = self.screen().physicalDotsPerInch()
        return (dpi if 50 < dpi < 400 else 96) / MM_PER_INCH

    def _arrange(self, *, keep_place: bool = False) -> None:
        focus, size = self._focus, self.viewport().size()
        if self.fitting:
            # From the outer size, so that a scroll bar's coming and going can't change the scale.
            width = self.width() - 2 * MARGIN - (0 if focus == self._extent else _SCROLL_BAR)
            self.scale = max(min(width / focus.width, (self.height() - 2 * MARGIN) / focus.height), 0.5)
        for bar, length, seen, middle in (
            (self.horizontalScrollBar(), self._extent.width, size.width(), focus.centre[0]),
            (self.verticalScrollBar(), self._extent.height, size.height(), focus.centre[1]),
        ):
            bar.setRange(0, max(int(length * self.scale + 2 * MARGIN - seen - 0.01), 0))
            bar.setPageStep(seen)
            if self.fitting and not keep_place:
                bar.setValue(round(middle * self.scale + MARGIN - seen / 2))
        self.viewport().update()
        self.zoomed.emit()
