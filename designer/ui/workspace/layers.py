"""Every frame, the uppermost first, and every field and shape. Also those that a condition hides."""

from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import QItemSelectionModel, QSignalBlocker, Qt
from PySide6.QtGui import QBrush, QFont, QShowEvent
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from designer.models.design.condition_meaning import in_words
from designer.models.design.layout import Shape
from designer.models.edits import arrange, arrange_frames
from designer.models.facts.catalogue import Catalogue
from designer.print.page.display_list import Lettering
from designer.ui.canvas.tools import TOOLS
from designer.ui.common.icons import icon
from designer.ui.common.layouts import down, holding
from designer.ui.common.theme import colour, is_dark
from designer.ui.common.widgets import tip
from designer.ui.document import Document
from designer.ui.panels.base import search_box

_NAME, _RANGE, _LOCK = range(3)
_IS_FRAME = Qt.ItemDataRole.UserRole
_FRAME_TOOLS = {"text": "field", "picture": "logo"}


class _Layer(NamedTuple):
    name: str
    place: str
    tool: str  # whose icon it has
    is_printed: bool
    locked: bool
    when: str
    text: str = ""  # as it is written and as it prints; only while searching
    is_frame: bool = False


class Layers(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.search, self.tree = search_box("Find a layer"), _Tree(document)
        self.search.setToolTip("By its name, its place, its text or its condition")
        self.search.textChanged.connect(self.tree.narrow)
        self.search.returnPressed.connect(self.tree.choose_first)
        document.loaded.connect(self.search.clear)
        self.setFocusProxy(self.search)
        self.setLayout(down(holding(down(self.search, margins=(8, 8, 8, 6))), self.tree))


class _Tree(QTreeWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setAccessibleName("Layers")
        self._wanted: list[str] = []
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

    def narrow(self, text: str) -> None:
        self._wanted = text.casefold().split()
        self._fill()

    def choose_first(self) -> None:
        items = map(self.topLevelItem, range(self.topLevelItemCount()))
        if item := next(
            (each for each in items if each and each.flags() & Qt.ItemFlag.ItemIsSelectable), None
        ):
            self.setCurrentItem(item)
            self.setFocus()

    def _is_wanted(self, layer: _Layer) -> bool:
        texts = (
            f"{layer.name} {layer.name.replace('_', ' ')} {layer.place} {layer.when} {layer.text}".casefold()
        )
        return all(word in texts for word in self._wanted)

    def _fill(self) -> None:
        if not self.isVisible():
            return
        blocker = QSignalBlocker(self)
        frames, elements = (
            tuple(filter(self._is_wanted, each)) for each in (self._frames(), self._elements())
        )
        if (listed := (frames, elements, is_dark())) != self._listed:
            self._listed, scrolled = listed, self.verticalScrollBar().value()
            self.clear()
            for title, layers in (("Frames", frames), ("On the grid", elements)):
                if frames and elements:
                    self.addTopLevelItem(self._heading(title))
                self.addTopLevelItems([_item(layer, self._document.design.catalogue) for layer in layers])
            if self._wanted and not (frames or elements):
                self.addTopLevelItem(self._heading("Nothing matches"))
            self.doItemsLayout()
            self.verticalScrollBar().setValue(scrolled)
        blocker.unblock()
        self._mark()

    def _frames(self) -> Iterator[_Layer]:
        document = self._document
        ticket, is_coupon = document.issued.ticket, document.page.size == "coupon"
        pages = list(enumerate(ticket.printed.pages if ticket else (), 1))
        starts = {area.name: number for number, page in reversed(pages) for area in page.frames}
        written: dict[str, list[str]] = {}
        for item in (item for _, page in pages for item in page.items) if self._wanted else ():
            if isinstance(item, Lettering):
                written.setdefault(item.frame, []).append(item.text)
        for frame in reversed(document.page.frames):
            number = starts.get(frame.name, frame.page)
            place = ("Front", "Reverse")[number > 1] if is_coupon else f"Page {number}"
            yield _Layer(
                frame.name,
                "Repeats" if frame.repeat else place,
                _FRAME_TOOLS.get(frame.kind, frame.kind),
                frame.name in starts or not ticket,
                frame.locked,
                frame.when,
                " ".join((*frame.texts, *written.get(frame.name, ()))) if self._wanted else "",
                is_frame=True,
            )

    def _elements(self) -> Iterator[_Layer]:
        face = self._document.face
        printed = face.element_names
        for each in sorted(face.layout.elements, key=lambda each: each.range):
            tool = each.kind if isinstance(each, Shape) else "field"
            lines = (line for text in face.texts if text.field.name == each.name for line in text.lines)
            text = " ".join((getattr(each, "text", ""), *lines)) if self._wanted else ""
            yield _Layer(each.name, each.at, tool, each.name in printed, each.locked, each.when, text)

    def _heading(self, title: str) -> QTreeWidgetItem:
        item, font = QTreeWidgetItem([title]), self.font()
        font.setWeight(QFont.Weight.DemiBold)
        item.setFont(_NAME, font)
        item.setFlags(Qt.ItemFlag.ItemIsEnabled)
        return item

    def _mark(self) -> None:
        blocker, document = QSignalBlocker(self), self._document
        for item in self.findItems("", Qt.MatchFlag.MatchContains) if self.isVisible() else ():
            selection = document.frame_selection if item.data(_NAME, _IS_FRAME) else document.selection
            if (wanted := item.text(_NAME) in selection) != item.isSelected():
                item.setSelected(wanted)
                if wanted:
                    self.setCurrentItem(item, _NAME, QItemSelectionModel.SelectionFlag.NoUpdate)
        blocker.unblock()

    def _choose(self) -> None:
        """Frames and elements aren't selected together. The kind of the last one wins."""
        chosen = self.selectedItems()
        is_frame = bool(chosen and chosen[-1].data(_NAME, _IS_FRAME))
        select = self._document.select_frames if is_frame else self._document.select
        select(item.text(_NAME) for item in chosen if item.data(_NAME, _IS_FRAME) == is_frame)

    def _clicked(self, item: QTreeWidgetItem, column: int) -> None:
        document, name, is_frame = self._document, item.text(_NAME), item.data(_NAME, _IS_FRAME)
        if column != _LOCK:
            return
        if is_frame and (frame := document.page.frame(name)):
            page = arrange_frames.lock(document.page, [name], not frame.locked)
            document.edit_page("Unlock" if frame.locked else "Lock", page)
        elif element := document.layout.element(name):
            design = arrange.lock(document.design, document.coupon, [name], not element.locked)
            document.edit("Unlock" if element.locked else "Lock", design)


def _item(layer: _Layer, catalogue: Catalogue) -> QTreeWidgetItem:
    item = QTreeWidgetItem([layer.name, layer.place])
    item.setData(_NAME, _IS_FRAME, layer.is_frame)
    item.setIcon(_NAME, icon(TOOLS[layer.tool].icon, "muted" if layer.is_printed else "faint"))
    item.setIcon(_LOCK, icon("lock", "text") if layer.locked else icon("lock-open-outline", "border"))
    item.setToolTip(_LOCK, "Unlock" if layer.locked else "Lock")
    item.setForeground(_RANGE, QBrush(colour("muted")))
    if not layer.is_printed:
        item.setForeground(_NAME, QBrush(colour("muted")))
        item.setToolTip(
            _NAME, tip(f"Prints when {in_words(layer.when, catalogue)}" if layer.when else "Has no text now")
        )
    return item
