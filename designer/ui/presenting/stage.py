"""The part of the screen that a device looks at."""

from PySide6.QtCore import QPoint, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from designer.jobs.presenting.placing import Placement, place
from designer.print.page.display_list import MM_PER_INCH, Page, SymbolItem
from designer.ui.common.painting import paint_items, paint_page, paint_shadow
from designer.ui.common.preferences import preferences
from designer.ui.common.theme import colour

RULER_MM = 50
_CORRECTIONS = (0.25, 4.0)
_LIKELY_DPI = (40, 700)  # a projector or a virtual screen may report anything


class Stage(QWidget):
    resized = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.page: Page | None = None
        self._is_phone = False
        self.setAccessibleName("Ticket")
        self.setMinimumSize(320, 240)

    def show_page(self, page: Page, *, phone: bool) -> None:
        self.page, self._is_phone = page, phone
        self.update()

    @property
    def dpi(self) -> float:
        """Of the screen's own pixels, as the tester has corrected it with a ruler."""
        reported = self.screen().physicalDotsPerInch()
        reported = reported if _LIKELY_DPI[0] <= reported <= _LIKELY_DPI[1] else 96
        return reported * self.devicePixelRatioF() * self._correction

    @property
    def _preference(self) -> str:
        return f"screen_correction/{self.screen().name().encode().hex() or 'unnamed'}"

    @property
    def _correction(self) -> float:
        try:
            stored = float(str(preferences().value(self._preference, 1)))
        except ValueError:
            return 1
        return stored if _CORRECTIONS[0] <= stored <= _CORRECTIONS[1] else 1

    def correct(self, factor: float) -> None:
        least, most = _CORRECTIONS
        preferences().setValue(self._preference, max(least, min(most, self._correction * factor)))
        self.update()

    @property
    def placement(self) -> Placement:
        assert self.page
        size = self.size() * self.devicePixelRatioF()
        return place(self.page, self.dpi, size.width(), size.height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.resized.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colour("canvas"))
            if not self.page:
                return
            painter.scale(1 / self.devicePixelRatioF(), 1 / self.devicePixelRatioF())
            placed = self.placement
            self._paint_ruler(painter)
            self._paint_paper(painter, self.page, placed)
            _paint_symbol(painter, self.page, placed)

    def _paint_paper(self, painter: QPainter, page: Page, placed: Placement) -> None:
        plain = page.keeping(lambda item: not isinstance(item, SymbolItem))
        target = QRectF(placed.left, placed.top, page.width * placed.scale, page.height * placed.scale)
        if self._is_phone:  # whose round corners show the stage
            painter.save()
            painter.translate(target.topLeft())
            painter.scale(placed.scale, placed.scale)
            paint_items(painter, plain.items)
            painter.restore()
        else:
            paint_shadow(painter, target)
            paint_page(painter, plain, target)

    def _paint_ruler(self, painter: QPainter) -> None:
        ratio, millimetre = self.devicePixelRatioF(), self.dpi / MM_PER_INCH
        left, bottom, line = round(20 * ratio), round((self.height() - 14) * ratio), max(1, round(ratio))
        painter.fillRect(left, bottom, round(RULER_MM * millimetre) + line, line, colour("muted"))
        for tick in range(0, RULER_MM + 1, 5):
            height = round((4 if tick % 10 else 8) * ratio)
            painter.fillRect(left + round(tick * millimetre), bottom - height, line, height, colour("muted"))
        painter.save()
        painter.scale(ratio, ratio)
        painter.setPen(colour("muted"))
        painter.drawText(20, self.height() - 28, f"{RULER_MM} mm? Correct it with + and −")
        painter.restore()


def _paint_symbol(painter: QPainter, page: Page, placed: Placement) -> None:
    dots, symbol = placed.symbol, placed.symbol.symbol
    image = QImage(symbol.bits, symbol.width, symbol.height, symbol.stride, QImage.Format.Format_Mono)
    image.setColorTable([0xFFFFFFFF, 0xFF000000])
    target = QRect(QPoint(placed.left + dots.left, placed.top + dots.top), image.size() * dots.module)
    # A deck's picture of its paper has the symbol as it was printed, which must not show beside this one.
    printed = QRectF(*(length * placed.scale for length in next(page.barcodes).box))
    margin = max(1, symbol.quiet_zone // 2) * dots.module
    covered = target.united(printed.translated(placed.left, placed.top).toAlignedRect())
    painter.fillRect(covered.adjusted(-margin, -margin, margin, margin), Qt.GlobalColor.white)
    painter.drawImage(target, image.scaled(target.size()))
