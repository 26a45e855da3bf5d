"""A table of tickets. Its current row is on the canvas, and the design itself stays as it is."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QFrame, QInputDialog, QMenu, QSizePolicy, QTableView

from designer.jobs.runs.run import build_run
from designer.models.design.design import Design
from designer.models.face.used_facts import facts_of
from designer.models.library.run_changes import Changes
from designer.models.tables import Column, EncodingError, Table, TableOptions, read_table
from designer.models.tables.batch import Batch, BatchRow
from designer.support.text import counted
from designer.ui.common.layouts import across, down, holding
from designer.ui.common.tasks import Progress, run_task
from designer.ui.common.widgets import (
    ask_table,
    button,
    for_editor,
    label,
    set_role,
    show_error,
    tip,
    tool_button,
)
from designer.ui.document import Document
from designer.ui.panels.base import DocumentPanel, menu_button
from designer.ui.panels.table.model import Marks, Rows, marks_of, unreadable_cells
from designer.ui.panels.table.questions import ENCODINGS, ColumnsDialog, ask_encoding

_READINGS = {
    "Dates": (
        "dates",
        {"": "As the column shows", "dmy": "Day first: 31/12/2027", "mdy": "Month first: 12/31/2027"},
    ),
    "Decimal mark": ("decimal", {"": "As the column shows", ".": "Point", ",": "Comma"}),
    "Encoding": ("encoding", {"": "As the file shows"} | ENCODINGS),
}
_COLUMN_WIDTH = 220


class TablePanel(DocumentPanel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.rows: Rows | None = None
        self._path = Path()
        self._batch: Batch | None = None
        self._entry: BatchRow | None = None
        self._checked_design: Design | None = None
        self.view = QTableView()
        self.view.setAccessibleName("Rows of the table")
        self.view.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.view.setTabKeyNavigation(False)
        self.view.setWordWrap(False)
        self.view.setCornerButtonEnabled(False)
        self.view.verticalHeader().setDefaultSectionSize(24)
        self.view.horizontalHeader().setDefaultAlignment(
            Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
        )
        self.view.horizontalHeader().setResizeContentsPrecision(40)
        self.view.horizontalHeader().setMaximumSectionSize(4 * _COLUMN_WIDTH)
        self.view.horizontalHeader().sectionDoubleClicked.connect(self._header_chosen)
        self.status = label(role="muted")
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.previewing = tool_button("eye-outline", "Show the row on the ticket", self._preview)
        self.previewing.setCheckable(True)
        longest = button("Longest", self.go_to_longest, role="quiet")
        longest.setToolTip("Go to the longest value of the selected field, or else of this column")
        menu = QMenu(self)
        menu.aboutToShow.connect(partial(self._fill_menu, menu))
        self.more = menu_button("dots-horizontal", "The table's file and how it is read", menu)
        tools = across(
            self.previewing,
            tool_button("chevron-up", "Previous row", partial(self._step, -1)),
            tool_button("chevron-down", "Next row", partial(self._step, 1)),
            self.status,
            longest,
            button("Next problem", self.go_to_problem, role="quiet"),
            button("Check all", self.check_all, role="quiet"),
            self.more,
            margins=(6, 3, 8, 3),
            spacing=2,
        )
        tools.setStretchFactor(self.status, 1)
        bar = QFrame()
        bar.setProperty("role", "strip")
        bar.setLayout(tools)
        self._open = holding(down(bar, self.view))
        about = label(
            "Each row is a ticket, and each column a fact: CSV, XLSX, ODS or JSON.", "muted", wrap=True
        )
        about.setAlignment(Qt.AlignmentFlag.AlignCenter)
        opener = holding(across(None, button("Open a table…", self.choose, "table-large"), None))
        self._closed = holding(down(None, about, opener, None, spacing=10))
        self.setLayout(down(self._closed, self._open))
        self._open.hide()
        document.loaded.connect(self._forget)

    def choose(self) -> None:
        if path := ask_table(self, "Open a table"):
            self.open(path, TableOptions())

    def open(self, path: Path, options: TableOptions) -> None:
        catalogue = self.document.design.catalogue

        def read(progress: Progress) -> tuple[Table, dict[int, Marks]]:
            table, unreadable = read_table(path, catalogue, options), {}
            for index in range(len(table)):
                if not index % 500:
                    progress(index, len(table))
                if marks := unreadable_cells(table, index):
                    unreadable[index] = marks
            return table, unreadable

        def failed(cause: Exception) -> None:
            if isinstance(cause, EncodingError):
                ask_encoding(self, cause, options, partial(self.open, path))
            else:
                show_error(self, cause)

        run_task(self, f"Reading {path.name}", read, lambda result: self._opened(path, Rows(*result)), failed)

    def close_table(self) -> None:
        self._forget()
        self.document.set_preview(None)

    def refresh(self) -> None:
        document = self.document
        if not (rows := self.rows):
            return
        if document.design is not self._checked_design:
            self._checked_design = document.design
            rows.set_checked({}, anew=True)
        if (
            document.preview_label
            and self._batch
            and self._entry
            and document.issued.design is document.shown
        ):
            found = (
                self._batch.locate(self._entry, each)
                for each in (*self._entry.findings, *document.issued.findings)
            )
            rows.set_checked({self._row: marks_of(rows.table, found)})
        marks = rows.marks(self._row)
        notices = [
            (each.severity, ": ".join(filter(None, (each.column, for_editor(each.message)))))
            for each in rows.table.findings
        ]
        summary = f"{self._path.name} · {counted(len(rows.table), 'row')}"
        if bad := len(rows.bad_rows):
            summary += f" · {bad:,} with problems"
        role, text = (
            marks.get(self.view.currentIndex().column()) or [*marks.values(), *notices, ("muted", summary)][0]
        )
        self.status.setText(
            self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, max(self.status.width(), 200))
        )
        self.status.setToolTip(tip("\n".join(dict.fromkeys((text, *(said for _, said in notices), summary)))))
        set_role(self.status, role)

    def go_to_longest(self) -> None:
        assert self.rows, "the button shows only then"
        document, table = self.document, self.rows.table
        paths = [path for each in document.selected for path in facts_of(each, document.design.catalogue)]
        columns = table.columns_of(paths) or [self.view.currentIndex().column()]
        lengths = [sum(map(len, cells)) for cells in zip(*map(table.column, columns), strict=True)]
        self._go_to(lengths.index(max(lengths)), columns[0])

    def go_to_problem(self) -> None:
        assert self.rows, "the button shows only then"
        if not (bad := self.rows.bad_rows):
            self.document.message.emit('No cell is marked. "Check all" issues every row.')
            return
        row = next((each for each in bad if each > self._row), bad[0])
        self._go_to(row, max(self.rows.marks(row)))

    def check_all(self) -> None:
        """Issue every row, and mark the cells that its findings come from."""
        rows = self.rows
        assert rows, "the button shows only then"
        design = self.document.design
        run = build_run(design, context=self.document.context(), data=rows.table, lend_brand=True)

        def check(progress: Progress) -> dict[int, Marks]:
            found = {}
            for index in range(len(rows.table)):
                progress(index, len(rows.table))
                found[index] = marks_of(rows.table, run.issue(index).findings)
            return found

        def done(found: dict[int, Marks]) -> None:
            if rows is self.rows and design is self.document.design:
                self._checked_design = design
                rows.set_checked(found, anew=True)
                self.document.message.emit(
                    f"{counted(len(found), 'row')} checked: {len(rows.bad_rows):,} with problems."
                )
                self.refresh()

        run_task(self, "Checking every row", check, done)

    @property
    def _row(self) -> int:
        return max(self.view.currentIndex().row(), 0)

    def _opened(self, path: Path, rows: Rows) -> None:
        row = self._row if path == self._path else 0
        self._path, self._batch, self.document.table = path, None, rows.table
        self.view.setModel(rows)
        self.rows = rows
        self.view.selectionModel().currentChanged.connect(self._moved)
        self._closed.hide()
        self._open.show()
        self.view.resizeColumnsToContents()
        for column in range(rows.columnCount()):
            self.view.setColumnWidth(column, min(self.view.columnWidth(column) + 20, _COLUMN_WIDTH))
        self._go_to(min(row, len(rows.table) - 1), 0)
        self.view.setFocus()
        if unknown := [each for each in rows.table.columns if each.kind == "unknown" and each.header]:
            self._ask_columns(unknown)

    def _ask_columns(self, columns: list[Column]) -> None:
        assert self.rows, "only a table has columns"
        catalogue, again = self.document.design.catalogue, partial(self.open, self._path)
        ColumnsDialog(self, columns, catalogue, self.rows.table.options, again).open()

    def _header_chosen(self, column: int) -> None:
        if self.rows and self.rows.table.columns[column].header:
            self._ask_columns([self.rows.table.columns[column]])

    def _forget(self) -> None:
        self.view.setModel(None)
        self.rows = self._batch = self._entry = self.document.table = None
        self._open.hide()
        self._closed.show()

    def _go_to(self, row: int, column: int) -> None:
        assert self.rows, "nothing moves without a table"
        self.view.setCurrentIndex(self.rows.index(row, max(column, 0)))
        self.view.scrollTo(self.view.currentIndex())
        if not self.previewing.isChecked():
            self._moved()

    def _step(self, by: int) -> None:
        if self.rows:
            self._go_to((self._row + by) % len(self.rows.table), self.view.currentIndex().column())

    def _moved(self) -> None:
        if self.rows:
            self.previewing.setChecked(True)
            self._preview()
            fact = self.rows.table.columns[self.view.currentIndex().column()].fact
            self.document.set_highlight(fact.name if fact else "")

    def _preview(self) -> None:
        if not (self.rows and self.previewing.isChecked()):
            self.document.set_preview(None)
            return
        table, row = self.rows.table, self._row
        is_counted = self._batch_of(self.document.design).quick_row(row)[1]
        said = f"Ticket {row + 1:,} of {len(table):,}" + ("" if is_counted else ", numbers not counted on")
        self.document.set_preview(partial(self._with_row, row), said)

    def _with_row(self, row: int, design: Design) -> Design:
        self._entry = self._batch_of(design).quick_row(row)[0]
        return self._entry.design

    def _batch_of(self, design: Design) -> Batch:
        if self._batch is None or self._batch.design is not design:
            table = (
                self.document.table
            )  # this runs at each key, so the brand is gathered only if it is needed
            has_templates = table and any(column.kind == "template" for column in table.columns)
            self._batch = Batch(design, table, changes=Changes().styled_as(design) if has_templates else None)
        return self._batch

    def _fill_menu(self, menu: QMenu) -> None:
        assert self.rows, "the button shows only then"
        table, options = self.rows.table, self.rows.table.options
        menu.clear()
        menu.addAction("Open another table…", self.choose)
        menu.addAction("Read again", partial(self.open, self._path, options))
        menu.addSeparator()
        for title, (name, choices) in _READINGS.items():
            inner = menu.addMenu(title)
            for value, caption in choices.items():
                change: dict[str, Any] = {name: value}
                action = inner.addAction(caption, partial(self.open, self._path, replace(options, **change)))
                action.setCheckable(True)
                action.setChecked(getattr(options, name) == value)
        menu.addAction("Worksheet…", self._ask_worksheet).setVisible(
            self._path.suffix.lower() in (".xlsx", ".ods")
        )
        named = (column for column in table.columns if column.header)
        doubtful_first = sorted(named, key=lambda column: (column.kind != "unknown", column.kind != "note"))
        menu.addAction("Columns…", partial(self._ask_columns, doubtful_first))
        menu.addSeparator()
        menu.addAction("Close the table", self.close_table)

    def _ask_worksheet(self) -> None:
        assert self.rows, "the menu shows only then"
        options, dialog = self.rows.table.options, QInputDialog(self)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setWindowTitle("Worksheet")
        dialog.setLabelText("Name of the worksheet")
        dialog.setTextValue(options.worksheet)
        dialog.textValueSelected.connect(lambda name: self.open(self._path, replace(options, worksheet=name)))
        dialog.open()
