"""Findings and tables, as plain text that Ctrl+C copies."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QListWidget,
    QListWidgetItem,
    QPlainTextEdit,
    QTreeWidget,
    QTreeWidgetItem,
)

from designer.support.findings import Finding, gravest_first
from designer.support.text import printable
from designer.ui.common.icons import severity_icon
from designer.ui.common.painting import mono_font
from designer.ui.common.widgets import for_editor, tip

ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_MOST_FINDINGS = 500
_WIDEST_COLUMN = 360


class FindingsList(QListWidget):
    """A list of findings, the gravest first. It is hidden while it is empty."""

    def __init__(self, tallest: int = 132) -> None:
        super().__init__()
        self.findings: list[Finding] = []
        self._tallest = tallest
        self.setAccessibleName("Problems")
        self.setProperty("role", "findings")
        self.setWordWrap(True)
        self.setIconSize(QSize(16, 16))
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.hide()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        super().keyPressEvent(event)
        if event.key() in ENTER:  # it has gone to the problem, and must not press the dialog's button too
            event.accept()

    def show_findings(self, findings: Iterable[Finding]) -> None:
        found = gravest_first(findings)
        self.findings, several = found, any(each.coupon > 1 for each in found)
        self.clear()
        for each in found[:_MOST_FINDINGS]:
            coupon = f"Coupon {each.coupon}, " if several and each.coupon else ""
            text = printable(coupon + for_editor(each))
            item = QListWidgetItem(severity_icon(each.severity), text, self)
            item.setData(Qt.ItemDataRole.AccessibleTextRole, f"{each.severity}: {text}")
        if len(found) > _MOST_FINDINGS:
            self.addItem(f"And {len(found) - _MOST_FINDINGS:,} more.")
        self.setVisible(bool(found))
        if (parent := self.parentWidget()) and (layout := parent.layout()):
            layout.activate()  # its width decides how the lines wrap
        self.doItemsLayout()
        rows = (self.visualItemRect(self.item(row)).height() for row in range(min(self.count(), 12)))
        self.setFixedHeight(min(self._tallest, sum(rows) + 14))


class Rows(QTreeWidget):
    """A table. Its last column takes the room that is left."""

    def __init__(self, name: str, headers: Sequence[str]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setProperty("role", "rows")
        self.setHeaderLabels(list(headers))
        self.setRootIsDecorated(False)
        self.setAllColumnsShowFocus(True)
        self.setUniformRowHeights(True)
        self.setIconSize(QSize(16, 16))

    def fill(self, rows: Iterable[Sequence[object]]) -> list[QTreeWidgetItem]:
        self.clear()
        items = [item_of(row) for row in rows]
        self.addTopLevelItems(items)
        self.fit()
        return items

    def fill_groups(self, groups: Iterable[tuple[str, Iterable[Sequence[object]]]]) -> None:
        self.clear()
        self.setIndentation(12)
        for title, rows in groups:
            heading, font = item_of([title]), self.font()
            font.setBold(True)
            heading.setFont(0, font)
            heading.addChildren([item_of(row) for row in rows])
            self.addTopLevelItem(heading)
        self.expandAll()
        self.fit()

    def fit(self) -> None:
        for column in range(self.columnCount() - 1):
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, min(self.columnWidth(column) + 14, _WIDEST_COLUMN))

    @property
    def chosen(self) -> list[int]:
        return sorted(self.indexOfTopLevelItem(item) for item in self.selectedItems())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            rows = ("\t".join(map(item.text, range(self.columnCount()))) for item in self.selectedItems())
            QApplication.clipboard().setText("\n".join(rows))
        else:
            super().keyPressEvent(event)


def item_of(cells: Sequence[object]) -> QTreeWidgetItem:
    item = QTreeWidgetItem([printable(str(cell)).replace("\n", " ⏎ ") for cell in cells])
    for column, cell in enumerate(cells):
        item.setToolTip(column, tip(printable(str(cell))[:2000]))
    return item


def text_view(name: str) -> QPlainTextEdit:
    view = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
    view.setAccessibleName(name)
    view.setProperty("role", "listing")
    view.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
    view.setFont(mono_font(14))
    return view
