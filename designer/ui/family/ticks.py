"""A table whose rows can be ticked."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QTreeWidgetItem

from designer.ui.dialogs.parts.lists import Rows


class TickedRows(Rows):
    def show_ticked(self, rows: Iterable[Sequence[object]], ticks: Iterable[bool]) -> list[QTreeWidgetItem]:
        """The current row stays, and no signal is sent."""
        with QSignalBlocker(self):
            current, scrolled = max(self.currentIndex().row(), 0), self.verticalScrollBar().value()
            items = self.fill(rows)
            for item, is_ticked in zip(items, ticks, strict=True):
                item.setCheckState(0, Qt.CheckState.Checked if is_ticked else Qt.CheckState.Unchecked)
            if items:
                self.setCurrentItem(items[min(current, len(items) - 1)])
            self.fit()
            self.verticalScrollBar().setValue(scrolled)
        return items

    @property
    def ticks(self) -> list[bool]:
        items = filter(None, map(self.topLevelItem, range(self.topLevelItemCount())))
        return [item.checkState(0) == Qt.CheckState.Checked for item in items]
