"""The scan margin dialog: how much ink spread, blur and damage the printed symbol survives."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from designer.jobs.exporting.preview import Preview, preview_row
from designer.jobs.stock import scan_margin
from designer.models.design.settings import PAPERS
from designer.print.outputs.contract import OutputOptions
from designer.print.outputs.printer_profiles import load_profile
from designer.qa.scan.margin import DISCLAIMER, Margin
from designer.support.errors import InputError
from designer.ui.dialogs.parts.lists import Rows
from designer.ui.dialogs.parts.outputs import printer_titles
from designer.ui.dialogs.parts.preview import PreviewDialog
from designer.ui.dialogs.parts.tickets import run_on
from designer.ui.document import Document


class MarginDialog(PreviewDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(document, parent, "Scan margin")
        form = self.form
        form.heading("Printed on")
        self._printer = form.choice("Printer", {"": "Any"} | printer_titles())
        self._dpi = form.number("Resolution", 300, 72, 1200, "dpi")
        self._paper = form.choice("Paper", PAPERS, document.design.paper.kind)
        form.hint(f"The symbol is spoilt step by step until it is no longer read. {DISCLAIMER}")
        self.rows = Rows("Margin", ("", ""))
        self.rows.setHeaderHidden(True)
        self.main.insertWidget(2, self.rows, 1)

    def refresh(self) -> None:
        self.form.show_rows(not self._printer.value, self._dpi)
        self.rows.clear()
        if self.document.design.barcode.kind == "none":
            raise InputError("The design has no barcode, so there is no scan margin.")
        printer = load_profile(self._printer.value) if self._printer.value else None
        run, dpi = run_on(self.document, self._paper.value), printer.dpi if printer else self._dpi.value()
        options = OutputOptions(dpi, mono=True, printer=printer)

        def show(made: tuple[list[tuple[int, Margin]], Preview]) -> None:
            margins, preview = made
            several = len(margins) > 1
            self.rows.fill_groups(
                (f"Coupon {coupon}" if several else "In simulation", margin.rows())
                for coupon, margin in margins
            )
            findings = (
                replace(each, coupon=coupon) for coupon, margin in margins for each in margin.findings
            )
            self.show_preview(Preview(preview.pages, findings=tuple(findings)))
            self.say()

        self.say("Simulating…")
        self.follow(lambda _: (scan_margin(run, printer, dpi), preview_row(run, 0, 0, ".png", options)), show)

    def fail_preview(self, cause: Exception) -> None:
        self.say()
        super().fail_preview(cause)


def show_margin(document: Document, window: QWidget) -> None:
    MarginDialog(document, window).open()
