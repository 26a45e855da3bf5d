"""The manual's window: contents or search results beside a page."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QFrame, QLineEdit, QTreeWidget, QTreeWidgetItem, QWidget

from designer.ui.common.icons import application_icon
from designer.ui.common.layouts import across, down
from designer.ui.common.widgets import tip, tool_button
from designer.ui.manual.contents import Section, chapters, front_page, search, sections
from designer.ui.manual.page_view import PageView

_SIDE, _SIZE = 270, QSize(1220, 860)
_Key = QKeySequence.StandardKey
_OPEN: list["ManualWindow"] = []  # Qt doesn't keep a window without a parent alive


class ManualWindow(QWidget):
    """It has no parent, so that it can be read while a dialog blocks the editor."""

    def __init__(self) -> None:
        super().__init__()
        self.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self.setWindowIcon(application_icon())
        self.view, self.list = PageView(), QTreeWidget()
        self.query = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self._back = tool_button("arrow-left", "Back", self.view.backward)
        self._forward = tool_button("arrow-right", "Forward", self.view.forward)
        self._targets: dict[QTreeWidgetItem, Section] = {}
        self._lay_out()
        self.query.textChanged.connect(self._fill_list)
        self.query.returnPressed.connect(self._next_result)
        self.list.currentItemChanged.connect(self._open)
        self.view.turned.connect(self._follow_page)
        for keys, act in (
            (_Key.Back, self.view.backward),
            (_Key.Forward, self.view.forward),
            (_Key.Find, self._start_search),
            (_Key.Close, self.close),
            (_Key.Cancel, lambda: self.query.clear() if self.query.text() else self.close()),
        ):
            QShortcut(keys, self).activated.connect(act)
        self.list.ensurePolished()  # or its rows are measured without the style sheet
        self._fill_list()
        self.view.setFocus()

    def _lay_out(self) -> None:
        self.query.setAccessibleName("Search the manual")
        self.list.setAccessibleName("Contents")
        self.list.setHeaderHidden(True)
        self.list.setRootIsDecorated(False)
        self.list.setItemsExpandable(False)
        self.list.setUniformRowHeights(True)
        self.list.setIndentation(12)
        side = QFrame()
        side.setProperty("role", "side")
        side.setFixedWidth(_SIDE)
        top = across(self._back, self._forward, self.query, grow=self.query)
        side.setLayout(down(top, self.list, margins=(10, 12, 10, 0), spacing=10, grow=self.list))
        self.setLayout(across(side, self.view, spacing=0, grow=self.view))
        self.resize((self.screen().availableSize() * 0.9).boundedTo(_SIZE))

    def _fill_list(self) -> None:
        query, groups = self.query.text().strip(), dict[str, list[Section]]()
        if query:
            for section in search(query):
                groups.setdefault(_title(section.page), []).append(section)
        else:
            (first, starting), *others = chapters().items()
            pages = {first: [front_page(), *starting], **dict(others)}
            groups = {title: [sections(page)[0] for page in each] for title, each in pages.items()}
        self._targets.clear()
        self.list.clear()
        for title, members in (groups or {"Nothing has these words": []}).items():
            group = QTreeWidgetItem(self.list, [title])
            group.setFlags(Qt.ItemFlag.ItemIsEnabled)
            font = group.font(0)
            font.setWeight(font.Weight.DemiBold)
            group.setFont(0, font)
            for section in members:
                self._targets[item := QTreeWidgetItem(group, [section.title])] = section
                item.setToolTip(0, tip(section.title))
        self.list.expandAll()
        self.view.mark(query.split())
        self._follow_page()

    def _open(self, item: QTreeWidgetItem | None) -> None:
        if item and (section := self._targets.get(item)):
            self.view.turn_to(section.page, section.anchor)

    def _start_search(self) -> None:
        self.query.setFocus()
        self.query.selectAll()

    def _next_result(self) -> None:
        if self.query.text().strip() and (items := list(self._targets)):
            now = self.list.currentItem()
            self.list.setCurrentItem(items[(items.index(now) + 1) % len(items) if now in items else 0])

    def _follow_page(self) -> None:
        self.setWindowTitle(f"{_title(self.view.page)} – RCT2 Designer manual")
        self._back.setEnabled(bool(self.view.earlier))
        self._forward.setEnabled(bool(self.view.later))
        for item, section in self._targets.items():
            if section.page == self.view.page and not self.query.text().strip():
                self.list.blockSignals(True)
                self.list.setCurrentItem(item)
                self.list.blockSignals(False)


def _title(page: Path) -> str:
    return sections(page)[0].title


def show_manual() -> None:
    """Show the manual where it was left."""
    if not _OPEN:
        _OPEN.append(ManualWindow())
    window = _OPEN[0]
    window.setWindowState(window.windowState() & ~Qt.WindowState.WindowMinimized)
    window.show()
    window.raise_()
    window.activateWindow()
