"""The dialog that holds a supplier's printed tickets against their barcodes, the leaflet and a design."""

from dataclasses import asdict
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget

from designer.jobs.runs.run import open_source
from designer.jobs.testing.verify import SUFFIXES, Verified, verify
from designer.models.library.design_files import SUFFIX
from designer.print.page.display_list import Page
from designer.qa.verifying.report import by_kind, tally
from designer.qa.verifying.tolerances import MEANINGS, Tolerances
from designer.support.errors import InputError
from designer.ui.common.tasks import Progress
from designer.ui.common.widgets import ask_folder, ask_open, ask_save, file_kinds, for_editor
from designer.ui.dialogs.parts.dialog import LARGE, Dialog
from designer.ui.dialogs.parts.form import path_in
from designer.ui.dialogs.parts.lists import Rows
from designer.ui.dialogs.parts.pages import PagesView
from designer.ui.dialogs.testing.public_keys import PublicKeysForm
from designer.ui.document import Document
from designer.ui.hosting import HostWindow

_REPORT = 760  # pixels across
_WAITING = "Choose the tickets, and press Verify."


class VerifyDialog(Dialog):
    def __init__(self, document: Document, window: HostWindow) -> None:
        super().__init__(window, "Verify printed tickets", LARGE)
        form, self._document = self.form, document
        self.verified: Verified | None = None
        form.heading("Printed tickets")
        self._file = form.path(
            "File",
            lambda: ask_open(self, "Tickets", file_kinds("Tickets", SUFFIXES)),
            "",
            "A PDF or ATB stream",
        )
        self._folder = form.path("Folder", lambda: ask_folder(self, "Tickets"), "", "With its subfolders")
        choices = {"design": "This design"} if window.editing else {}
        self._against = form.choice(
            "Against", choices | {"leaflet": "The leaflet alone", "file": "A design file"}
        )
        self._design = form.path(
            "Design", lambda: ask_open(self, "The agreed design", file_kinds("Designs", [SUFFIX]))
        )
        form.heading("Tolerances")
        self._tolerances = {}
        for name, usual in asdict(Tolerances()).items():
            unit, meaning, most = MEANINGS[name]
            self._tolerances[name] = box = form.measure(name.capitalize(), usual, 0.05, most, unit)
            box.setToolTip(meaning)
        form.heading("To check the seals")
        self._public = form.add(PublicKeysForm())
        self.pages, self.rows = PagesView(_REPORT), Rows("Faults", ("Ticket", "Finding"))
        self.rows.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        tabs = QTabWidget()
        tabs.addTab(self.pages, "Report")
        tabs.addTab(self.rows, "List")
        tabs.tabBar().setAccessibleName("Views")
        self.main.addWidget(tabs)
        self._saving = (
            self.add_button("Save the report…", self._save_report),
            self.add_button("Save JUnit…", self._save_junit),
        )
        self.add_button("Verify", self._verify, primary=True)

    def refresh(self) -> None:
        """A result belongs to the form as it was."""
        self.form.show_rows(self._against.value == "file", self._design)
        self.verified = None
        self.rows.clear()
        self.pages.show_pages((), _WAITING)
        for each in self._saving:
            each.setEnabled(False)

    def _verify(self) -> None:
        if not (sources := [path for box in (self._file, self._folder) if (path := path_in(box))]):
            raise InputError("Choose a file or a folder of tickets.")
        design = self._document.design if self._against.value == "design" else None
        if self._against.value == "file":
            if not (path := path_in(self._design)):
                raise InputError("Choose the design that was agreed.")
            design = open_source(path)
        keys = self._public.paths()
        tolerances = Tolerances.of({name: box.value() for name, box in self._tolerances.items()})

        def work(progress: Progress) -> tuple[Verified, tuple[Page, ...]]:
            done = verify(sources, design, keys, tolerances, progress)
            return done, done.report().pages

        self.work("Verifying", work, lambda made: self._show(*made))

    def _show(self, done: Verified, pages: tuple[Page, ...]) -> None:
        self.verified = done
        self.pages.show_pages(pages)
        self.rows.fill_groups(
            (
                kind.title,
                [
                    (f"{Path(ticket.file).name}, page {ticket.page}", for_editor(finding))
                    for ticket, marks in kind.tickets
                    for finding in dict.fromkeys(mark.finding for mark in marks)
                ],
            )
            for kind in by_kind(done.tickets)
        )
        for each in self._saving:
            each.setEnabled(True)
        self.say(
            " ".join([tally(done.tickets), *map(for_editor, done.findings)]),
            "good" if done.conforms else "error",
        )

    def _save_report(self) -> None:
        done = self.verified
        if done and (
            path := ask_save(self, "Save the report", "verification.pdf", file_kinds("PDF", [".pdf"]))
        ):
            self.work(
                "Saving", lambda _: done.write_report(path), lambda _: self.say(f"Wrote {path}.", "good")
            )

    def _save_junit(self) -> None:
        done = self.verified
        if done and (path := ask_save(self, "Save JUnit", "verification.xml", file_kinds("JUnit", [".xml"]))):
            done.write_junit(path)
            self.say(f"Wrote {path}.", "good")


def show_verify(document: Document, window: HostWindow) -> None:
    VerifyDialog(document, window).open()
