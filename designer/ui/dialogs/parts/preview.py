"""A dialog that previews the coupons its form describes, one at a time, with their findings."""

from collections.abc import Callable

from PySide6.QtWidgets import QStackedWidget, QWidget

from designer.jobs.exporting.preview import Preview, preview_row
from designer.jobs.runs.run import Run
from designer.print.outputs.contract import OutputOptions
from designer.print.outputs.registry import OUTPUTS
from designer.support.errors import DesignerError, RowsError, TicketError
from designer.support.findings import errors_in
from designer.support.text import counted
from designer.ui.common.painting import PageView
from designer.ui.common.widgets import for_editor, label, tool_button
from designer.ui.dialogs.parts.dialog import LARGE, Dialog
from designer.ui.dialogs.parts.lists import FindingsList, text_view
from designer.ui.document import Document


class PreviewDialog(Dialog):
    def __init__(self, document: Document, parent: QWidget, title: str) -> None:
        super().__init__(parent, title, LARGE, document.keys)
        self.document = document
        self.pages, self.listing, self.problems = PageView(), text_view("Preview as text"), FindingsList()
        self._views, self._note, self._place = QStackedWidget(), label(role="muted"), label()
        self._row, self._coupon, self._rows, self._coupons = 0, 0, 1, 1
        self._back = tool_button("chevron-left", "Previous", lambda: self._turn(-1))
        self._on = tool_button("chevron-right", "Next", lambda: self._turn(1))
        self._back.setShortcut("PgUp")
        self._on.setShortcut("PgDown")
        self.add_strip(self._note, None, self._back, self._place, self._on)
        for part in (self._back, self._place, self._on):
            part.hide()
        self._views.addWidget(self.pages)
        self._views.addWidget(self.listing)
        self.main.addWidget(self._views, 1)
        self.main.addWidget(self.problems)
        self.problems.itemActivated.connect(self._go_to_problem)

    def preview_run(self, run: Run, suffix: str, options: OutputOptions, *, captions: bool = False) -> None:
        self._rows = len(run.table) if run.table else run.count or 1
        self._row = row = min(self._row, self._rows - 1)
        coupon = self._coupon
        self.follow(
            lambda _: preview_row(run, row, coupon, suffix, options, captions=captions),
            lambda made: self.show_preview(made, suffix),
        )

    def preview(self, make: Callable[[], Preview], suffix: str) -> None:
        self._rows = 1
        self.follow(lambda _: make(), lambda made: self.show_preview(made, suffix))

    def finish(self, message: str) -> None:
        self.document.message.emit(message)
        self.accept()

    def fail(self, cause: Exception) -> None:
        if isinstance(cause, TicketError | RowsError):
            self.problems.show_findings(cause.findings)
            errors = len(errors_in(cause.findings))
            self.say(
                f"{counted(errors, 'error')} {'stands' if errors == 1 else 'stand'} in the way.", "error"
            )
        else:
            super().fail(cause)

    def fail_preview(self, cause: Exception) -> None:
        self.show_preview(Preview())
        if isinstance(cause, DesignerError) and not isinstance(cause, TicketError | RowsError):
            self.pages.set_pages((), for_editor(cause))
        else:
            self.fail(cause)

    def show_preview(self, preview: Preview, suffix: str = "") -> None:
        self._coupons = preview.coupons
        self._coupon %= preview.coupons
        self.pages.set_pages(preview.pages, "There is nothing to show.")
        self.listing.setPlainText(preview.text)
        self._views.setCurrentWidget(self.listing if preview.text else self.pages)
        self.problems.show_findings(preview.findings)
        sizes = [f"{round(page.width, 2):g} × {round(page.height, 2):g} mm" for page in preview.pages[:1]]
        has_reverse = any(page.side == "reverse" for page in preview.pages)
        sides = (
            ["front and reverse" if has_reverse else f"{len(preview.pages)} pages"]
            if preview.pages[1:]
            else []
        )
        virtual = suffix and OUTPUTS[suffix].preview == "virtual printer"
        drawn = ["as the virtual printer draws it"] if virtual else []
        self._note.setText(" · ".join(["Preview", *sizes, *sides, *drawn]))
        self._place.setText(preview.label)
        for part in (self._back, self._place, self._on):
            part.setVisible(bool(preview.label))

    def _turn(self, step: int) -> None:
        self._coupon += step
        if not 0 <= self._coupon < self._coupons:
            self._row, self._coupon = (self._row + step) % self._rows, min(step, 0)
        self.refresh_now()

    def _go_to_problem(self) -> None:
        """Close the dialog and show the chosen finding on the canvas, unless it belongs to a table's row."""
        found = self.problems.findings[self.problems.currentRow() :]
        if found and not found[0].row and (found[0].where or found[0].cells):
            self.reject()
            self.document.reveal(found[0])
