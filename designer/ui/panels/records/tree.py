"""A record as a tree, whose values are edited in place."""

from collections.abc import Callable

from PySide6.QtCore import QAbstractItemModel, QModelIndex, QPersistentModelIndex, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QPalette, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QLineEdit,
    QMenu,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from designer.support.errors import InputError
from designer.ui.common.icons import icon, severity_icon
from designer.ui.common.theme import colour
from designer.ui.common.widgets import for_editor, tip
from designer.ui.panels.records.nodes import Node

Index = QModelIndex | QPersistentModelIndex
NAME, VALUE, ABOUT = range(3)
_COLOURS = {"overridden": "accent_text", "removed": "muted", "unset": "muted", "missing": "error"}
_PATH = Qt.ItemDataRole.UserRole


class RecordTree(QTreeWidget):
    """A record's tree. Enter edits a value, Delete leaves it out, and Backspace removes its override."""

    updated = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.nodes: dict[str, Node] = {}
        self.items_by_path: dict[str, QTreeWidgetItem] = {}
        self.refused: dict[str, tuple[str, str]] = {}  # by path: what was typed, and why it wasn't taken
        self._top: list[Node] = []
        self._opened: dict[str, bool] = {}  # by the user
        self._everything, self._wanted = False, ""
        self.setObjectName("record")
        self.setAccessibleName("Elements of the record")
        self.setHeaderLabels(["Element", "Value", "About"])
        self.setHeaderHidden(True)
        self.setUniformRowHeights(True)
        self.setIndentation(14)
        self.setAllColumnsShowFocus(True)
        self.setItemDelegate(_Values(self))
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._show_menu)
        self.itemExpanded.connect(self._folded)
        self.itemCollapsed.connect(self._folded)
        self.itemActivated.connect(self.edit_current)

    @property
    def current(self) -> Node | None:
        return self.node_at(self.currentIndex())

    def node_at(self, index: Index) -> Node | None:
        return self.nodes.get(index.sibling(index.row(), NAME).data(_PATH))

    def show_nodes(self, nodes: list[Node], *, everything: bool = False, wanted: str = "") -> None:
        """Show the nodes. Unset ones show only with `everything`, or if their name contains `wanted`."""
        self._top, self._everything, self._wanted = nodes, everything, wanted.casefold()
        self._update()

    def start_over(self) -> None:
        self.refused.clear()
        self._opened.clear()
        self.clear()
        self.show_nodes([])

    def go_to(self, path: str) -> None:
        """Select the element at the path, or the nearest group around it."""
        steps = path.split(".")
        paths = [".".join(steps[:depth]) for depth in range(len(steps), 0, -1)]
        self._opened |= dict.fromkeys(paths, True)
        self._update()
        if item := next((self.items_by_path[each] for each in paths if each in self.items_by_path), None):
            self.setCurrentItem(item)
            self.scrollToItem(item, QAbstractItemView.ScrollHint.PositionAtCenter)

    def edit_current(self) -> None:
        if (node := self.current) and node.write:
            self.edit(self.currentIndex().siblingAtColumn(VALUE))

    def enter(self, node: Node, text: str) -> None:
        self.refused.pop(node.path, None)
        try:
            if node.write and (text != node.value or node.state == "removed"):
                node.write(text)
        except InputError as cause:
            self.refused[node.path] = text, for_editor(cause)
        QTimer.singleShot(0, self, self._update)

    def reset_current(self) -> None:
        self._act(lambda node: node.reset)

    def remove_current(self) -> None:
        self._act(lambda node: node.remove)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.state() == QAbstractItemView.State.EditingState:
            return
        if event.key() in (Qt.Key.Key_F2, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.edit_current()
        elif event.key() == Qt.Key.Key_Delete:
            self.remove_current()
        elif event.key() == Qt.Key.Key_Backspace:
            self.reset_current()
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        for column, share in ((NAME, 0.32), (VALUE, 0.28)):
            self.setColumnWidth(column, int(self.viewport().width() * share))

    def _act(self, action: Callable[[Node], Callable[[], object] | None]) -> None:
        if node := self.current:
            self.refused.pop(node.path, None)
            if act := action(node):
                act()
            self._update()

    def _show_menu(self, point: QPoint) -> None:
        if node := self.current:
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.addAction("Set\tEnter", self.edit_current).setEnabled(bool(node.write))
            menu.addAction("Reset\tBackspace", self.reset_current).setEnabled(bool(node.reset))
            menu.addAction("Leave out\tDelete", self.remove_current).setEnabled(bool(node.remove))
            menu.popup(self.viewport().mapToGlobal(point))

    def _folded(self, item: QTreeWidgetItem) -> None:
        self._opened[item.data(NAME, _PATH)] = item.isExpanded()
        self._update()

    def _update(self) -> None:
        self.nodes, self.items_by_path = {}, {}
        was_blocked = self.blockSignals(True)
        self._match(self.invisibleRootItem(), self._top, filtered=bool(self._wanted))
        self.blockSignals(was_blocked)
        self.viewport().update()
        self.updated.emit()

    def _match(
        self, parent: QTreeWidgetItem, nodes: list[Node], *, filtered: bool, chosen: bool = False
    ) -> None:
        """Update the parent's children to `nodes`. Reused items keep their selection and open editor."""
        if filtered:
            nodes = [node for node in nodes if self._has_wanted(node)]
        elif not (self._everything or chosen):
            nodes = [node for node in nodes if node.state != "unset" or node.path in self.refused]
        items = {
            item.data(NAME, _PATH): item for item in map(parent.child, range(parent.childCount())) if item
        }
        for gone in items.keys() - {node.path for node in nodes}:
            parent.removeChild(items.pop(gone))
        for row, node in enumerate(nodes):
            if node.path not in items:
                items[node.path] = _new_item(node)
                parent.insertChild(row, items[node.path])
            item = self.items_by_path[node.path] = items[node.path]
            self.nodes[node.path] = node
            self._fill(item, node)
            if node.children:
                searching = filtered and not self._is_wanted(node)
                is_open = searching or self._opened.get(node.path, node.is_present)
                children = node.children() if is_open else []
                is_empty = not any(child.is_present for child in children)
                self._match(item, children, filtered=searching, chosen=is_empty)
                item.setExpanded(is_open)

    def _fill(self, item: QTreeWidgetItem, node: Node) -> None:
        value, about = self.refused.get(node.path, (node.value, node.about))
        for column, text in enumerate((node.name, value.replace("\n", " ↵ "), about)):
            if item.text(column) != text:
                item.setText(column, text)
                item.setToolTip(column, tip(node.path if column == NAME else text))
        policy = QTreeWidgetItem.ChildIndicatorPolicy
        item.setChildIndicatorPolicy(policy.ShowIndicator if node.children else policy.DontShowIndicator)

    def _is_wanted(self, node: Node) -> bool:
        return self._wanted in f"{node.name} {node.value}".casefold()

    def _has_wanted(self, node: Node) -> bool:
        inner = node.children() if node.children and node.is_present else ()
        return self._is_wanted(node) or any(map(self._has_wanted, inner))


def _new_item(node: Node) -> QTreeWidgetItem:
    item = QTreeWidgetItem()
    item.setData(NAME, _PATH, node.path)
    item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
    return item


class _Values(QStyledItemDelegate):
    def __init__(self, tree: RecordTree) -> None:
        super().__init__(tree)
        self._tree = tree

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        if not (node := self._tree.node_at(index)):
            return
        role = "muted" if index.column() == ABOUT else _COLOURS.get(node.state, "text")
        for part in (QPalette.ColorRole.Text, QPalette.ColorRole.HighlightedText):
            option.palette.setColor(part, colour("error" if node.path in self._tree.refused else role))
        option.font.setBold(node.state == "overridden" and index.column() == VALUE)
        option.font.setStrikeOut(node.state == "removed" and index.column() != ABOUT)
        is_wrong = node.path in self._tree.refused or node.state == "missing"
        if index.column() == ABOUT and (is_wrong or node.state == "overridden"):
            option.features |= QStyleOptionViewItem.ViewItemFeature.HasDecoration
            option.icon = severity_icon("error") if is_wrong else icon("pencil", "accent_text")

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        node = self._tree.node_at(index)
        assert node, "only a node is edited"
        editor: QWidget
        if node.choices:
            editor = choice = QComboBox(parent)
            choice.addItems(node.choices)
            choice.setCurrentIndex(choice.findText(node.value))
            choice.activated.connect(lambda: self._done(choice))
            QTimer.singleShot(0, choice, choice.showPopup)
        else:
            editor = QLineEdit(self._tree.refused.get(node.path, (node.value,))[0], parent)
            editor.setProperty("ownUndo", True)
        editor.setAccessibleName(node.name)
        editor.setAccessibleDescription(node.about)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Do nothing: the editor is filled when it is made, and a refresh must not undo the typing."""

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if node := self._tree.node_at(index):
            self._tree.enter(node, str(editor.property("currentText" if node.choices else "text")))

    def _done(self, editor: QWidget) -> None:
        self.commitData.emit(editor)
        self.closeEditor.emit(editor)
