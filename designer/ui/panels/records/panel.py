"""The records of the current coupon's barcode, and its bytes."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QMenu, QPlainTextEdit, QScrollArea, QStackedWidget, QTabBar

from designer.barcode.formats import FORMATS
from designer.models.design.grid import parse_range
from designer.models.edits.edits import FLEX
from designer.support.findings import Finding
from designer.ui.common.layouts import across, down
from designer.ui.common.painting import mono_font
from designer.ui.common.widgets import label, menu_text, tool_button
from designer.ui.document import Document
from designer.ui.panels.base import DocumentPanel, menu_button, search_box
from designer.ui.panels.records import contents
from designer.ui.panels.records.carriers import CarrierForm, add_record
from designer.ui.panels.records.nodes import Node
from designer.ui.panels.records.tree import RecordTree

_TREES: dict[str, Callable[[Document], list[Node]]] = {
    "U_HEAD": contents.head_nodes,
    "U_TLAY": contents.layout_nodes,
    "U_FLEX": contents.flex_nodes,
    "Dynamic": contents.dynamic_nodes,
    "Seal": contents.field_nodes,
    "Fields": contents.field_nodes,
}
_BYTES, _DOCUMENTS = "Bytes", "transportDocument"
Page = str | int  # a name, or the index of a carrier's record


class RecordsPanel(DocumentPanel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._pages: list[Page] = []
        self._page: Page = "U_FLEX"
        self.tabs, self.search = QTabBar(), search_box("Find an element")
        self.tabs.setObjectName("records")
        self.tabs.setAccessibleName("Record")
        self.tabs.setExpanding(False)
        self.tabs.currentChanged.connect(self._turned)
        self.search.setMaximumWidth(170)
        self.search.textChanged.connect(self.refresh)
        self.everything = tool_button("format-list-checks", "Show every element of the schema", self.refresh)
        self.everything.setCheckable(True)
        menu = QMenu(self)
        menu.aboutToShow.connect(self._fill_menu)
        self.add = menu_button("plus", "Add a document or a record", menu)
        self.tree, self.carrier, self.dump = (
            RecordTree(),
            CarrierForm(document),
            QPlainTextEdit(readOnly=True),
        )
        self.reset = tool_button(
            "restore", "Reset to what the facts give (Backspace)", self.tree.reset_current
        )
        self.remove = tool_button("minus", "Leave the element out (Delete)", self.tree.remove_current)
        self.tree.currentItemChanged.connect(self._enable)
        self.tree.updated.connect(self._enable)
        self.tree.itemClicked.connect(self._select_field)
        self.dump.setObjectName("dump")
        self.dump.setAccessibleName("Bytes of the barcode")
        self.dump.setFont(mono_font(12))
        self.dump.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self._nothing = label(role="muted", wrap=True)
        self._nothing.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._carriers, self._stack, bar = QScrollArea(widgetResizable=True), QStackedWidget(), QFrame()
        self._carriers.setWidget(self.carrier)
        self._carriers.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        for part in (self.tree, self._carriers, self.dump, self._nothing):
            self._stack.addWidget(part)
        bar.setProperty("role", "strip")
        tools = (self.reset, self.remove, self.everything, self.search)
        bar.setLayout(across(self.tabs, self.add, None, *tools, margins=(6, 3, 8, 3), spacing=2))
        self.setLayout(down(bar, self._stack))
        document.loaded.connect(self.tree.start_over)
        document.reveal_requested.connect(self._reveal)

    def refresh(self) -> None:
        self._list_pages()
        page, shown = self.page, None
        if isinstance(page, int):
            self.carrier.show_record(page)
            self._stack.setCurrentWidget(self._carriers)
        elif page in _TREES and (nodes := _TREES[page](self.document)):
            everything = page == "Dynamic" or self.everything.isChecked()
            self.tree.show_nodes(nodes, everything=everything, wanted=self.search.text().strip())
            self._stack.setCurrentWidget(shown := self.tree)
        elif page == _BYTES and (text := contents.byte_dump(self.document)):
            self._show_dump(text)
        else:
            unwritten = (
                "The barcode isn't written. Problems says why." if self.document.settled else "Signing…"
            )
            self._nothing.setText(
                unwritten if self._pages else "This ticket has no barcode. Choose one under Ticket."
            )
            self._stack.setCurrentWidget(self._nothing)
        self.search.setVisible(shown is not None)
        self.everything.setVisible(page == "U_FLEX")
        for part in (self.reset, self.remove):
            part.setVisible(page in ("U_HEAD", "U_FLEX", "Dynamic"))
        self.add.setVisible("U_FLEX" in self._pages or FORMATS[self.document.design.barcode.kind].is_ut)

    @property
    def page(self) -> Page:
        """The chosen page, or the first one if the barcode no longer has that record."""
        return self._page if self._page in self._pages else next(iter(self._pages), "")

    def turn_to(self, page: Page) -> None:
        if page != self.page:
            self.tree.start_over()
        self._page = page
        self.search.clear()
        self.refresh()

    def _list_pages(self) -> None:
        barcode, own = self.document.shown.barcode, self.document.design.barcode.records
        in_ut, has_flex = FORMATS[barcode.kind].is_ut, FORMATS[barcode.kind].has_flex
        wanted: dict[Page, bool] = {
            "U_HEAD": in_ut and barcode.head,
            "U_TLAY": "tlb" in barcode.kind,
            "U_FLEX": has_flex,
            "Dynamic": barcode.kind == "dosipas",
        }
        # An entry that only gives a standard record its place has nothing to edit.
        wanted |= {
            index: in_ut and bool(each.id not in _TREES or each.text or each.hex)
            for index, each in enumerate(own)
        }
        wanted |= dict.fromkeys(("Seal" if in_ut or has_flex else "Fields", _BYTES), barcode.kind != "none")
        before, self._pages = self.page, [page for page, is_wanted in wanted.items() if is_wanted]
        if self.page != before:
            self.tree.start_over()
        self.tabs.blockSignals(True)
        while self.tabs.count() > len(self._pages):
            self.tabs.removeTab(0)
        for index, page in enumerate(self._pages):
            text = menu_text(own[page].id[:12] or "Record") if isinstance(page, int) else page
            if index == self.tabs.count():
                self.tabs.addTab(text)
            elif self.tabs.tabText(index) != text:
                self.tabs.setTabText(index, text)
        if self._pages:
            self.tabs.setCurrentIndex(self._pages.index(self.page))
        self.tabs.blockSignals(False)

    def _turned(self, index: int) -> None:
        self.turn_to(self._pages[index])

    def _show_dump(self, text: str) -> None:
        if text != self.dump.toPlainText():
            top = self.dump.verticalScrollBar().value()
            self.dump.setPlainText(text)
            self.dump.verticalScrollBar().setValue(top)
        self._stack.setCurrentWidget(self.dump)

    def _enable(self) -> None:
        node = self.tree.current
        self.reset.setEnabled(bool(node and (node.reset or node.path in self.tree.refused)))
        self.remove.setEnabled(bool(node and node.remove))

    def _select_field(self) -> None:
        if self.page == "U_TLAY" and (node := self.tree.current):
            at = parse_range(node.name)
            self.document.select(text.field.name for text in self.document.face.tlay if text.at.overlaps(at))

    def _fill_menu(self) -> None:
        menu = self.add.menu()
        menu.clear()
        if "U_FLEX" in self._pages:
            _, schema = contents.flex_elements(self.document)
            documents = menu.addMenu("Document in U_FLEX")
            for name in schema.members[_DOCUMENTS].type.item.members["ticket"].type.members:
                documents.addAction(name, partial(self._add_document, name))
        if FORMATS[self.document.design.barcode.kind].is_ut:
            menu.addAction("Carrier's record", self._add_record)

    def _add_document(self, name: str) -> None:
        elements, schema = contents.flex_elements(self.document)
        path = f"{_DOCUMENTS}.{len(elements.value.get(_DOCUMENTS, ())) + 1}.ticket"
        elements.write(schema.members[_DOCUMENTS].type.item.members["ticket"].type, path, name)
        self._show_element(path)

    def _add_record(self) -> None:
        add_record(self.document)
        self.turn_to(len(self.document.design.barcode.records) - 1)
        self.carrier.rows["text"].setFocus()

    def _show_element(self, path: str) -> None:
        self.turn_to("U_FLEX")
        self.tree.go_to(f"?{path}" if f"?{path}" in self.tree.nodes else path)
        self.tree.setFocus()

    def _reveal(self, finding: Finding) -> None:
        if self.isVisible() and finding.where.startswith(FLEX):
            self._show_element(finding.where.removeprefix(FLEX))
