"""A scrolling view of a report's pages, fitted to its width."""

from collections.abc import Iterable

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QScrollArea

from designer.print.page.display_list import Page
from designer.ui.common.painting import PageView

_GAP = 16  # pixels, as a `PageView` leaves them


class PagesView(QScrollArea):
    def __init__(self, widest: int = 1200) -> None:
        super().__init__()
        self._widest = widest
        self.view = PageView()
        self.setAccessibleName("Pages")
        self.setWidget(self.view)
        self.setWidgetResizable(True)

    def show_pages(self, pages: Iterable[Page], otherwise: str = "") -> None:
        self.view.set_pages(pages, otherwise)
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        pages, width = self.view.pages, self.width() - self.verticalScrollBar().sizeHint().width() - 2 * _GAP
        scale = min(width, self._widest) / max((page.width for page in pages), default=1)
        self.view.setMinimumHeight(round(sum(page.height * scale + _GAP for page in pages)) + _GAP)
