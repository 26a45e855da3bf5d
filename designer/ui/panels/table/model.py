"""A table's rows for a view, with the cells marked that are wrong."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt

from designer.models.tables import Table
from designer.support.findings import Finding
from designer.ui.common.icons import severity_icon
from designer.ui.common.theme import colour
from designer.ui.common.widgets import for_editor, tip

Index = QModelIndex | QPersistentModelIndex
Marks = dict[int, tuple[str, str]]  # by column: severity and message
WHOLE_ROW = -1
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()


def unreadable_cells(table: Table, index: int) -> Marks:
    """Mark the cells that can't be read, and the numbers that another row has too."""
    doubtful: Marks = {column: ("warning", message) for column, message in table.warnings(index).items()}
    return doubtful | {column: ("error", for_editor(text)) for column, text in table.problems(index).items()}


def marks_of(table: Table, findings: Iterable[Finding]) -> Marks:
    """A row's findings by the columns that they name. The first for each counts."""
    marks: Marks = {}
    for finding in (each for each in findings if each.severity != "note"):
        named = (finding.column, *finding.column.split(", "))
        columns = [at for at, column in enumerate(table.columns) if column.header and column.header in named]
        for at in columns or ([WHOLE_ROW] if finding.severity == "error" else []):
            marks.setdefault(at, (finding.severity, for_editor(finding.message)))
    return marks


class Rows(QAbstractTableModel):
    """A table's model. It fetches cells on demand, so a table of any length opens at once."""

    def __init__(self, table: Table, unreadable: dict[int, Marks]) -> None:
        super().__init__()
        self.table, self._unreadable = table, unreadable
        self._checked: dict[int, Marks] = {}
        self._headers = {
            finding.column: for_editor(finding.message)
            for finding in table.findings
            if finding.column and not finding.row
        }

    @property
    def bad_rows(self) -> list[int]:
        return sorted({*self._unreadable, *(row for row, marks in self._checked.items() if marks)})

    def marks(self, row: int) -> Marks:
        return self._checked.get(row, {}) | self._unreadable.get(row, {})

    def set_checked(self, marks: dict[int, Marks], *, anew: bool = False) -> None:
        """Store the marks that issuing these rows gave. With `anew`, forget those of the other rows."""
        checked = marks if anew else self._checked | marks
        if checked != self._checked:
            self._checked = checked
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1))
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, self.rowCount() - 1)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.table)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.columns)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if role == _Role.DisplayRole:
            return self.table.cells(index.row())[index.column()].replace("\n", " ↵ ")
        if role not in (
            _Role.BackgroundRole,
            _Role.DecorationRole,
            _Role.ToolTipRole,
            _Role.AccessibleDescriptionRole,
        ):
            return None
        if not (mark := self.marks(index.row()).get(index.column())):
            return None
        if role == _Role.BackgroundRole:
            tint = colour(mark[0])
            tint.setAlpha(40)
            return tint
        return _marked(role, *mark)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            if role == _Role.DisplayRole:
                return str(self.table.number(section))
            mark = min(self.marks(section).values(), default=None)
            return _marked(role, *mark) if mark else None
        column = self.table.columns[section]
        if role == _Role.DisplayRole:
            return column.header
        if message := self._headers.get(column.header):
            return _marked(role, "error", message)
        if role == _Role.ToolTipRole:
            return tip("No ticket reads this column." if column.kind == "note" else f"Sets {column.path}")
        return None


def _marked(role: int, severity: str, message: str) -> Any:
    if role == _Role.DecorationRole:
        return severity_icon(severity)
    if role == _Role.ToolTipRole:
        return tip(message)
    return message if role == _Role.AccessibleDescriptionRole else None
