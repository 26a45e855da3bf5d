"""Every field and shape of the coupon, also those that a condition hides."""

from PySide6.QtCore import QItemSelectionModel, QSignalBlocker, Qt
from PySide6.QtGui import QBrush, QShowEvent
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from designer.models.design.layout import Shape
from designer.models.edits import arrange
from designer.ui.canvas.tools import TOOLS
from designer.ui.common.icons import icon
from designer.ui.common.theme import colour, is_dark
from designer.ui.common.widgets import tip
from designer.ui.document import Document

_NAME, _RANGE, _LOCK = range(3)


class Layers(QTreeWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._listed: object = None
        self.setColumnCount(3)
        self.setHeaderHidden(True)
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(_NAME, QHeaderView.ResizeMode.Stretch)
        self.setColumnWidth(_RANGE, self.fontMetrics().horizontalAdvance("M00:M00") + 14)
        self.setColumnWidth(_LOCK, 28)
        self.itemSelectionChanged.connect(self._choose)
        self.itemClicked.connect(self._clicked)
        document.signed.connect(self._fill)
        document.selection_changed.connect(self._mark)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._fill()

    def _fill(self) -> None:
        if not self.isVisible():
            return
        face, blocker = self._document.face, QSignalBlocker(self)
        printed = face.element_names
        if (listed := (face.layout, printed, is_dark())) != self._listed:
            self._listed, scrolled = listed, self.verticalScrollBar().value()
            self.clear()
            for element in sorted(face.layout.elements, key=lambda each: each.range):
                item, shown = QTreeWidgetItem([element.name, element.at]), element.name in printed
                kind = element.kind if isinstance(element, Shape) else "field"
                item.setIcon(_NAME, icon(TOOLS[kind].icon, "muted" if shown else "faint"))
                item.setIcon(
                    _LOCK, icon("lock", "text") if element.locked else icon("lock-open-outline", "border")
                )
                item.setToolTip(_LOCK, "Unlock" if element.locked else "Lock")
                item.setForeground(_RANGE, QBrush(colour("muted")))
                if not shown:
                    item.setForeground(_NAME, QBrush(colour("muted")))
                    item.setToolTip(
                        _NAME, tip(f"Prints when: {element.when}" if element.when else "Has no text now")
                    )
                self.addTopLevelItem(item)
            self.doItemsLayout()
            self.verticalScrollBar().setValue(scrolled)
        blocker.unblock()
        self._mark()

    def _mark(self) -> None:
        blocker = QSignalBlocker(self)
        for item in self.findItems("", Qt.MatchFlag.MatchContains) if self.isVisible() else ():
            if (wanted := item.text(_NAME) in self._document.selection) != item.isSelected():
                item.setSelected(wanted)
                if wanted:
                    self.setCurrentItem(item, _NAME, QItemSelectionModel.SelectionFlag.NoUpdate)
        blocker.unblock()

    def _choose(self) -> None:
        self._document.select(item.text(_NAME) for item in self.selectedItems())

    def _clicked(self, item: QTreeWidgetItem, column: int) -> None:
        document = self._document
        if column == _LOCK and (element := document.layout.element(item.text(_NAME))):
            design = arrange.lock(document.design, document.coupon, [element.name], not element.locked)
            document.edit("Unlock" if element.locked else "Lock", design)
