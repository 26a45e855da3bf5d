"""The worst-case dialog: what breaks with the longest values, in any language and under any condition."""

from PySide6.QtWidgets import QWidget

from designer.jobs.review.worst_case import try_worst_case, write_contact_sheet
from designer.jobs.runs.run import Run
from designer.jobs.runs.workers import Progress
from designer.print.page.display_list import Page
from designer.qa.worst_case.contact_sheet import contact_sheet
from designer.qa.worst_case.trial import WorstCase
from designer.support.text import counted
from designer.ui.common.widgets import ask_save, file_kinds
from designer.ui.dialogs.parts.dialog import LARGE, Dialog
from designer.ui.dialogs.parts.lists import FindingsList
from designer.ui.dialogs.parts.pages import PagesView
from designer.ui.document import Document

_LIST_HEIGHT = 460


class WorstCaseDialog(Dialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent, "Worst case", LARGE, document.keys)
        self._document = document
        self.result_shown: WorstCase | None = None
        self.form.heading("Worst case")
        self.form.hint(
            "Each field is tried with the longest values that can reach it, in every language and under each "
            "condition. Double-click a problem to go to its field."
        )
        self.pages, self.problems = PagesView(), self.form.add(FindingsList(_LIST_HEIGHT))
        self.main.addWidget(self.pages, 1)
        self.problems.itemActivated.connect(self._go_to_problem)
        self.save = self.add_button("Save the contact sheet…", self._save, primary=True)
        self.save.setEnabled(False)

    def refresh(self) -> None:
        run = Run(self._document.design, self._document.context())

        def work(progress: Progress) -> tuple[WorstCase, tuple[Page, ...]]:
            return (result := try_worst_case(run, progress)), contact_sheet(result).pages

        if self.result_shown is None:
            self.work("Trying the variants", work, self._show)

    def reject(self) -> None:
        """A trial that is cancelled leaves nothing to look at."""
        super().reject()
        if self.result_shown is None and self.busy:
            self.done(self.DialogCode.Rejected)

    def _show(self, made: tuple[WorstCase, tuple[Page, ...]]) -> None:
        self.result_shown, pages = made
        findings = self.result_shown.findings
        self.pages.show_pages(pages)
        self.problems.show_findings(findings)
        self.save.setEnabled(True)
        found = counted(len(findings), "problem") if findings else "No problem"
        self.say(f"{found} in {self.result_shown.tried:,} variants.", "error" if findings else "good")

    def _go_to_problem(self) -> None:
        for finding in self.problems.findings[self.problems.currentRow() :][:1]:
            self.reject()
            self._document.reveal(finding)

    def _save(self) -> None:
        result, name = self.result_shown, f"{self._document.stem}-worst-case.pdf"
        if result and (path := ask_save(self, "Save the contact sheet", name, file_kinds("PDF", [".pdf"]))):
            self.work(
                "Saving", lambda _: write_contact_sheet(result, path), lambda _: self.say(f"Wrote {path}.")
            )


def show_worst_case(document: Document, window: QWidget) -> None:
    WorstCaseDialog(document, window).open()
