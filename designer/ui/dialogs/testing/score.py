"""The score of a reader: from a table of its verdicts, or by running it on each case."""

from PySide6.QtWidgets import QLineEdit, QWidget

from designer.jobs.testing.reader_program import USUAL_SECONDS, ReaderProgram
from designer.jobs.testing.score import Reports, score, untold_gates
from designer.qa.decks.scoring import DID, OUTCOMES, Mark, Score
from designer.support.errors import InputError
from designer.support.findings import error
from designer.ui.common.icons import icon
from designer.ui.common.preferences import preferences
from designer.ui.common.widgets import ask_folder, ask_save, ask_table, file_kinds, for_editor
from designer.ui.dialogs.parts.dialog import LARGE, Dialog
from designer.ui.dialogs.parts.form import Form, path_in
from designer.ui.dialogs.parts.lists import FindingsList, Rows
from designer.ui.document import Document

_HEADERS = ("Case", "Score", "Answer", "The reader", "Change", "Why")
_RULE = "Exit statuses, as in 1,2, or a regular expression to find in the output."


class ProgramForm(Form):
    def __init__(self) -> None:
        super().__init__()
        self.command = self.text("Command", str(preferences().value("reader", "")), "reader {} {gate}")
        self.hint(
            "{} stands for the case's file, {gate} for its time and place, and {keys} for the deck's keys."
        )
        self._given = self.choice("It reads", {"payload": "Payloads", "picture": "Pictures"})
        self._seconds = self.number("Time-out", round(USUAL_SECONDS), 1, 3600, "s")
        self._accept = self.text("Accept if", example="Exit status 0", hint=_RULE)
        self._reject = self.text("Reject if", example="Anything else", hint=_RULE)
        self._no_read = self.text("No read if", example="Never", hint=_RULE)

    def program(self) -> ReaderProgram:
        rules = (box.text() for box in (self._accept, self._reject, self._no_read))
        return ReaderProgram(
            self.command.text(), self._given.value == "picture", self._seconds.value(), *rules
        )


class ScoreDialog(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "Score a reader", LARGE)
        self._score: Score | None = None
        form, deck = self.form, str(preferences().value("deck", ""))
        form.heading("The test")
        self._deck = form.path("Deck", lambda: ask_folder(self, "The deck's folder"), deck, "Its folder")
        self._source = form.choice("Verdicts", {"table": "From a table", "program": "From a program"})
        self._results = form.path("Results", lambda: ask_table(self, "The reader's results"), "", "A table")
        self._table_hint = form.hint(
            "The table has the columns id and verdict, which is accept, reject, no read, crash, time-out or skip."
        )
        self._program = form.add(ProgramForm())
        form.heading("Compare with")
        self._earlier = earlier_box(self, form, "None")
        if deck:
            self._results.setFocus()
        self.rows, self.problems = Rows("Score", _HEADERS), FindingsList()
        self.main.addWidget(self.rows, 1)
        self.main.addWidget(self.problems)
        self._saving = [
            self.add_button("Save the verdicts…", lambda: self._save("table", "Table", ".csv")),
            self.add_button("Save as JUnit…", lambda: self._save("junit", "JUnit", ".xml")),
            self.add_button("Save the report…", lambda: self._save("pdf", "PDF", ".pdf")),
        ]
        self._run = self.add_button("Run the reader", self._run_program, primary=True)

    def refresh(self) -> None:
        deck, results, earlier = map(path_in, (self._deck, self._results, self._earlier))
        runs = self._source.value == "program"
        self.form.show_rows(not runs, self._results, self._table_hint)
        self.form.show_rows(runs, self._program)
        self._run.setVisible(runs)
        self._run.setEnabled(runs)
        self._show(None)
        if runs:
            self.say("Choose a deck, and enter the reader's command.")
        elif deck and results:
            self.follow(lambda _: score(deck, results, earlier), self._show)
        else:
            self.say("Choose a deck and the reader's results.")

    def fail(self, cause: Exception) -> None:
        first, *others = for_editor(cause).splitlines() or [""]
        super().fail(InputError(first) if isinstance(cause, InputError) else cause)
        self.problems.show_findings(error("score", line) for line in others)

    def _run_program(self) -> None:
        if not (deck := path_in(self._deck)):
            raise InputError("Choose the deck's folder.")
        program, earlier = self._program.program(), path_in(self._earlier)
        preferences().setValue("reader", program.command)

        def ran(result: Score) -> None:
            self._show(result)
            self.problems.show_findings(untold_gates(result, program))

        self.work("Reading", lambda progress: score(deck, program, earlier, progress=progress), ran)

    def _show(self, result: Score | None) -> None:
        self._score = result
        self.rows.clear()
        self.problems.show_findings(())
        self.rows.setColumnHidden(_HEADERS.index("Change"), not result or result.earlier is None)
        for each in self._saving:
            each.setEnabled(bool(result))
        if not result:
            return
        changes = {
            change.now.id: f"{change.kind}, was {DID[change.before.result.verdict]}"
            for change in result.changes
        }
        marks = sorted(result.marks, key=lambda mark: (not mark.fails, OUTCOMES.index(mark.outcome)))
        for mark, item in zip(marks, self.rows.fill(_cells(mark, changes) for mark in marks), strict=True):
            item.setIcon(0, icon(*_sign(mark)))
        self.rows.fit()
        since = "" if result.earlier is None else f"\nSince the earlier run: {result.summary_of_changes}"
        self.say(result.summary + since, "good" if result.passed else "error")

    def _save(self, part: str, kind: str, suffix: str) -> None:
        result = self._score
        if result and (
            path := ask_save(self, "Save the score", f"reader-test{suffix}", file_kinds(kind, [suffix]))
        ):
            (reports := Reports(**{part: path})).check()
            self.work("Saving", lambda _: reports.write(result), lambda _: self.say(f"Wrote {path}.", "good"))


def earlier_box(parent: QWidget, form: Form, example: str) -> QLineEdit:
    return form.path("Earlier run", lambda: ask_table(parent, "The verdicts of an earlier run"), "", example)


def _cells(mark: Mark, changes: dict[str, str]) -> tuple[str, ...]:
    question, result = mark.question, mark.result
    why = f"{question.reason} {result.note}".strip()
    return mark.id, mark.outcome, question.expect, result.verdict, changes.get(mark.id, ""), why


def _sign(mark: Mark) -> tuple[str, str]:
    if mark.outcome == "missing":
        return "alert", "warning"
    if mark.fails:
        return "close-circle", "error"
    return ("check-circle", "good") if mark.outcome == "right" else ("minus-circle-outline", "muted")


def show_score(document: Document, window: QWidget) -> None:
    ScoreDialog(window).open()
