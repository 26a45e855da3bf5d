"""The print jobs so far: what is printed, spoilt and due, and going on with one from any number."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QWidget

from designer.jobs import printing
from designer.jobs.printing import Job, Outcome, ledger
from designer.jobs.printing.job_file import JobFile
from designer.support.errors import InputError
from designer.ui.common.tasks import Progress
from designer.ui.common.widgets import ask_open, file_kinds, label
from designer.ui.dialogs.parts.dialog import LARGE, Dialog
from designer.ui.dialogs.parts.lists import Rows
from designer.ui.dialogs.printing.destination import DestinationForm
from designer.ui.dialogs.printing.sending import send, to_address, told
from designer.ui.document import Document

_RECENT = 20
_HEADERS = ("Issued", "Job", "Printed or sent", "Spoilt", "In doubt", "Due")
_STATES = (("printed", "sent"), ("spoilt",), ("doubtful",), ("due",))
_WAYS = {"due": "What is due", "from": "From a number, even again"}


class JobsDialog(Dialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent, "Print jobs", LARGE, document.keys)
        self._document, form = document, self.form
        self._jobs: dict[Path, JobFile] = {}
        form.heading("Go on with the job")
        self._way = form.choice("Print", _WAYS)
        self._start, self._until = form.text("From number"), form.text("Up to number", example="The last")
        form.hint("The coupons are the very same as before. One that is printed again counts as spoilt.")
        form.heading("Where")
        self._destination = form.add(DestinationForm())
        self.rows, self._free = Rows("Jobs", _HEADERS), label(role="muted")
        self.add_strip(self._free, None, self.tool("Open a job file…", "folder-outline", self._open_file))
        self.main.addWidget(self.rows)
        self._print = self.add_button("Print", self._resume, primary=True)
        self.rows.itemSelectionChanged.connect(lambda: self.attempt(self._follow_job))
        self._list()
        self.rows.setFocus()

    def refresh(self) -> None:
        self.form.show_rows(self._way.value == "from", self._start)
        self.form.setEnabled(bool(self.rows.chosen))
        self._print.setEnabled(bool(self.rows.chosen))

    def report(self, job: Job, outcome: Outcome) -> None:
        self._list(job.path)
        if outcome.failed:
            self._way.choose("from")
            self._start.setText(str(outcome.failed[0]))
        self.refresh_now()
        self.say(*told(job, outcome))

    def _list(self, chosen: Path | None = None) -> None:
        self._jobs = {chosen.resolve(): printing.read_job(chosen)} if chosen else {}
        for path in printing.job_files()[:_RECENT]:
            with suppress(InputError):  # opening it as a file tells why
                self._jobs.setdefault(path, printing.read_job(path))
        items = self.rows.fill(map(_cells, self._jobs.values()))
        free = f"The next free stock number is {printing.next_stock_number()}."
        self._free.setText(free if items else "Nothing has been printed yet.")
        if items:
            self.rows.setCurrentItem(items[0])

    def _chosen(self) -> tuple[Path, JobFile]:
        return list(self._jobs.items())[self.rows.chosen[0]]

    def _follow_job(self) -> None:
        if self.rows.chosen:
            _, file = self._chosen()
            due = file.summary()["due"]
            self._way.choose("due" if due else "from")
            self._start.setText(str(due[0][0]) if due else "")
            self._start.setPlaceholderText(f"{file.first} to {file.numbers[-1]}")
            self._until.clear()
            if record := ledger.recall(file):
                self._destination.choose(record.printer, record.address)
        self.refresh_now()

    def _open_file(self) -> None:
        if path := ask_open(self, "Open a job file", file_kinds("Print jobs", [".toml"])):
            self._list(path)

    def _resume(self) -> None:
        path, file = self._chosen()
        start = _number(self._start.text()) if self._way.value == "from" else None
        until = _number(self._until.text()) if self._until.text().strip() else None
        name, address = self._destination.name, self._destination.address()
        context = replace(self._document.context(), marking=file.marking)

        def check(progress: Progress) -> Job:
            return printing.resume(path, name, str(address), context, progress)

        def checked(job: Job) -> None:
            send(self, job, lambda outcome: self.report(job, outcome), start, until)

        def go() -> None:
            language = self._destination.profile().language
            to_address(self, address, language, lambda: self.work("Checking", check, checked))

        if file.marking == "specimen":
            go()
        else:  # a file alone never makes a ticket live
            kind = (
                "live tickets under your key" if file.marking == "live" else "tickets without specimen flags"
            )
            self.ask(
                f"This job prints {kind}. Go on?", "Only do so if you know where it is from.", "Print", go
            )


def _number(text: str) -> int:
    if not (text := text.strip()).isdecimal() or len(text) > 20:
        raise InputError("Enter the coupon's number in digits.")
    return int(text)


def _cells(file: JobFile) -> list[str]:
    summary = file.summary()
    numbers = (sorted(stretch for state in states for stretch in summary[state]) for states in _STATES)
    listed = (
        ", ".join(str(first) if first == last else f"{first}–{last}" for first, last in each)
        for each in numbers
    )
    return [f"{file.issued_at:%Y-%m-%d %H:%M}", file.title, *listed]


def show_jobs(document: Document, window: QWidget) -> None:
    JobsDialog(document, window).open()
