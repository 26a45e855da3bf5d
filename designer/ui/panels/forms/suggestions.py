"""A list of suggestions under a text box."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, Qt
from PySide6.QtGui import QKeyEvent, QPainter, QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QCompleter, QListView, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from designer.ui.common.theme import colour

_DETAIL = Qt.ItemDataRole.UserRole
_WIDTH = 300
_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Escape, Qt.Key.Key_Tab, Qt.Key.Key_Backtab)


class Suggestion(NamedTuple):
    text: str
    detail: str
    take: Callable[[], object]


class Suggestions(QCompleter):
    """A pop-up list that leaves the box's focus and text alone until a suggestion is taken."""

    def __init__(self, box: QWidget) -> None:
        super().__init__(box)
        self.offered: Sequence[Suggestion] = ()
        self._items = QStandardItemModel(self)
        self.view = QListView()
        self.view.setObjectName("suggestions")
        self.view.setAccessibleName("Suggestions")
        self.setModel(self._items)
        self.setWidget(box)
        self.setPopup(self.view)
        self.view.setItemDelegate(_WithDetail(self.view))
        self.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.setMaxVisibleItems(10)
        self.activated[QModelIndex].connect(self._take)  # type: ignore[index]

    def offer(self, offered: Sequence[Suggestion], under: QRect, *, first: bool = False) -> None:
        """Show the suggestions under a rectangle. With `first`, Enter takes the first one."""
        self.offered = offered
        self._items.clear()
        for each in offered:
            item = QStandardItem(each.text)
            item.setData(" ".join(each.detail.split()), _DETAIL)
            self._items.appendRow(item)
        if not offered:
            self.view.hide()
            return
        self.complete(QRect(under.x(), under.y(), max(under.width(), _WIDTH), under.height() + 2))
        self.view.setCurrentIndex(self.view.model().index(0, 0) if first else QModelIndex())

    def wants(self, event: QKeyEvent) -> bool:
        """Whether the box must leave this key to the list."""
        if self.view.isVisible() and event.key() in _KEYS:
            event.ignore()
            return True
        return False

    def _take(self, index: QModelIndex) -> None:
        if 0 <= index.row() < len(self.offered):
            self.offered[index.row()].take()


class _WithDetail(QStyledItemDelegate):
    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        super().paint(painter, option, index)
        room = option.rect.adjusted(option.fontMetrics.horizontalAdvance(index.data()) + 24, 0, -8, 0)
        detail = option.fontMetrics.elidedText(index.data(_DETAIL), Qt.TextElideMode.ElideRight, room.width())
        painter.setPen(colour("muted"))
        painter.drawText(room, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, detail)
