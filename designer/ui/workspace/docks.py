"""The tabs at each side of the canvas. A panel is made when it is first seen."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QBoxLayout, QTabWidget, QWidget

from designer.ui.common.layouts import down, holding
from designer.ui.document import Document
from designer.ui.hosting import Panel, load

_LEAST_HEIGHT, _ANY_HEIGHT = 120, 16_777_215


class Dock(QTabWidget):
    def __init__(self, document: Document, panels: list[Panel], name: str) -> None:
        super().__init__()
        self._document, self.panels = document, {panel.id: panel for panel in panels}
        self._awake = False
        self._made: dict[str, QWidget] = {}
        self._slots: dict[str, QBoxLayout] = {}
        self.setAccessibleName(name)
        self.tabBar().setAccessibleName(name)
        self.setMinimumSize(
            248, _LEAST_HEIGHT
        )  # fixed, so that the canvas doesn't jump when a panel's content changes
        self.tabBar().setExpanding(False)
        for panel in panels:
            self._slots[panel.id] = down()
            self.addTab(holding(self._slots[panel.id]), panel.title)
        self.currentChanged.connect(self._fill)

    @property
    def current(self) -> str:
        return list(self.panels)[self.currentIndex()]

    def fold(self, folded: bool) -> None:
        """Shrink to the tabs, or be free to grow again."""
        tabs = self.tabBar().sizeHint().height()
        self.setMinimumHeight(tabs if folded else _LEAST_HEIGHT)
        self.setMaximumHeight(tabs if folded else _ANY_HEIGHT)

    def panel(self, name: str) -> QWidget:
        if name not in self._made:
            self._made[name] = made = load(self.panels[name].target)(self._document)
            made.setAccessibleName(made.accessibleName() or self.panels[name].title)
            self._slots[name].addWidget(made)
        return self._made[name]

    def bring_up(self, name: str) -> QWidget:
        self.setCurrentIndex(list(self.panels).index(name))
        return self.panel(name)

    def shows(self, name: str) -> bool:
        return name in self._made and not self.isHidden() and self.current == name

    def retitle(self, name: str, count: int) -> None:
        if name in self.panels:
            title = self.panels[name].title
            self.setTabText(list(self.panels).index(name), f"{title} ({count})" if count else title)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._fill()

    def wake(self) -> None:
        """Start making panels. This is put off until the ticket has been drawn."""
        self._awake = True
        self._fill()

    def _fill(self) -> None:
        if self._awake and self.isVisible():
            self.panel(self.current)
