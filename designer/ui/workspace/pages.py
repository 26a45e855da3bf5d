"""The ticket's pages as tabs under the canvas. A coupon has a front and a reverse."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QTabBar, QWidget

from designer.ui.canvas.scene import Scene
from designer.ui.common.layouts import across
from designer.ui.common.widgets import tool_button

_SIDES = ["Front", "Reverse"]
_MOST_NAMED = 3  # further pages have only their numbers


class PageTabs(QWidget):
    def __init__(self, canvas: Scene) -> None:
        super().__init__()
        self._canvas, self.tabs = canvas, QTabBar()
        self.titles: list[str] = []
        self.tabs.setObjectName("pages")
        self.tabs.setAccessibleName("Pages")
        self.tabs.setExpanding(False)
        self.tabs.setMaximumWidth(320)
        self._add = tool_button("file-plus-outline", "Add a page", canvas.add_page)
        self.setLayout(across(self.tabs, self._add, margins=(0, 0, 16, 0), spacing=0))
        self.tabs.currentChanged.connect(self._turn_to)
        canvas.pages_changed.connect(self._follow)
        canvas.zoomed.connect(self._mark)
        self._follow()

    def _follow(self) -> None:
        sheet, designing = self._canvas.sheet, self._canvas.designing
        count = len(sheet.frames.papers)
        if sheet.is_page:
            titles = [
                f"Page {number}" if count <= _MOST_NAMED else str(number) for number in range(1, count + 1)
            ]
            titles += ["Grid"] * (len(sheet.pages) - count)
        else:
            titles = _SIDES if designing else _SIDES[:count]
        self._add.setVisible(sheet.is_page and designing)
        if titles != self.titles:
            self.titles = titles
            with QSignalBlocker(self.tabs):
                while self.tabs.count():
                    self.tabs.removeTab(0)
                for title in titles:
                    self.tabs.addTab(title)
            self._mark()

    def _mark(self) -> None:
        with QSignalBlocker(self.tabs):
            self.tabs.setCurrentIndex(self._canvas.current_page)

    def _turn_to(self, index: int) -> None:
        if index < len(self._canvas.sheet.pages):
            self._canvas.show_page(index)
        else:
            self._canvas.add_page()
        with QSignalBlocker(self.tabs):
            self.tabs.setCurrentIndex(index)
