"""Testing a reader: a deck of right and wrong tickets, and the score of its verdicts."""

from collections import Counter

from PySide6.QtWidgets import QWidget

from designer.barcode.formats import FORMATS, kinds_for
from designer.jobs.runs.run import build_run
from designer.jobs.testing.deck import Deck, DeckOptions, write_deck
from designer.jobs.testing.score import MANIFEST, Score, score
from designer.models.library.run_changes import Changes
from designer.qa.decks.answers import validity_notice
from designer.qa.decks.faults import CASES
from designer.qa.decks.good_ticket import USUAL_DAYS
from designer.qa.judge.gate import parse_instant
from designer.support.errors import InputError, TicketError
from designer.support.findings import error
from designer.support.text import counted
from designer.ui.common.icons import icon
from designer.ui.common.preferences import preferences
from designer.ui.common.widgets import ask_folder, ask_table, for_editor, last_folder
from designer.ui.dialogs.parts.dialog import LARGE, Dialog
from designer.ui.dialogs.parts.form import path_in
from designer.ui.dialogs.parts.lists import FindingsList, Rows
from designer.ui.document import Document

_MARKS = {
    "wrong": ("close-circle", "error"),
    "missing": ("alert", "warning"),
    "either": ("minus-circle-outline", "muted"),
    "right": ("check-circle", "good"),
}


class DeckDialog(Dialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent, "Make a test deck", LARGE, document.keys)
        self._document, form, design = document, self.form, document.design
        form.heading("The deck")
        form.hint(
            "Right and wrong tickets from this design, with the keys to load into a reader and the answers."
        )
        kinds = {kind: FORMATS[kind].title for kind in kinds_for(design.coupons[0].layout)}
        self._kind = form.choice("Barcode", kinds, design.barcode.kind)
        self._at = form.text("Tested at", example="Now", hint="A day or a time, as in 2027-03-10 08:40.")
        self._days = form.number("Valid for", 0, 0, 700, "days")
        self._days.setSpecialValueText(f"{USUAL_DAYS} days, if it can be")
        self._seed = form.number("Seed", 1, 0, 999_999)
        self._production = form.check("For a reader in service", hint="It must refuse test keys.")
        self._force = form.check("Go on despite the design's errors")
        form.heading("Where")
        folder = str(last_folder() / f"{document.stem}-deck")
        self._folder = form.path("Folder", lambda: ask_folder(self, "Write the deck into"), folder)
        self.rows, self.problems = Rows("Cases", ("Case", "Answer", "Why")), FindingsList()
        self.main.addWidget(self.rows, 1)
        self.main.addWidget(self.problems)
        self.add_button("Write the deck", self._write, primary=True)

    def refresh(self) -> None:
        kind, in_service = self._kind.value, self._production.isChecked()
        cases = (case for case in CASES.values() if kind in case.kinds)
        self.rows.fill((case.id, case.expect, case.reason_for(kind)) for case in cases)
        self.rows.setColumnHidden(1, in_service)  # then they depend on the key
        self.problems.show_findings(())

    def fail(self, cause: Exception) -> None:
        if isinstance(cause, TicketError):
            self.problems.show_findings(cause.findings)
            self.say("The design has errors, so its good tickets would be bad ones.", "error")
        else:
            super().fail(cause)

    def _write(self) -> None:
        if not (folder := path_in(self._folder)):
            raise InputError("Choose a folder for the deck.")
        document, changes = self._document, Changes(options={"barcode.kind": self._kind.value})
        run = build_run(document.design, changes, context=document.context(), force=self._force.isChecked())
        at = parse_instant(text) if (text := self._at.text().strip()) else None
        options = DeckOptions(
            at, self._seed.value(), self._days.value() or None, self._production.isChecked()
        )

        def report(deck: Deck) -> None:
            preferences().setValue("deck", str(folder))
            self.rows.setColumnHidden(1, False)
            self.rows.fill((card.id, card.expect, card.reason) for card in deck.cases)
            self.problems.show_findings(deck.findings)
            counts = Counter(card.expect for card in deck.cases)
            answers = f"{counts['accept']} to accept, {counts['reject']} to reject, {counts['either']} either"
            self.say(f"Wrote {folder}: {answers}. {validity_notice(deck)}", "good")

        self.replacing(
            [folder / name for name in ("deck.pdf", "answers.pdf", MANIFEST)],
            lambda: self.work("Making", lambda progress: write_deck(run, folder, options, progress), report),
        )


class ScoreDialog(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "Score a reader", LARGE)
        form = self.form
        form.heading("The test")
        deck = str(preferences().value("deck", ""))
        self._deck = form.path("Deck", lambda: ask_folder(self, "The deck's folder"), deck, "Its folder")
        self._results = form.path("Results", lambda: ask_table(self, "The reader's results"), "", "A table")
        form.hint("The table has the columns id and verdict, which is accept or reject.")
        if deck:
            self._results.setFocus()
        self.rows, self.problems = (
            Rows("Score", ("Case", "Score", "Answer", "The reader", "Why")),
            FindingsList(),
        )
        self.main.addWidget(self.rows, 1)
        self.main.addWidget(self.problems)

    def refresh(self) -> None:
        deck, results = path_in(self._deck), path_in(self._results)
        self.rows.clear()
        self.problems.show_findings(())
        if deck and results:
            self.follow(lambda _: score(deck, results), self._show)
        else:
            self.say("Choose a deck and the reader's results.")

    def fail(self, cause: Exception) -> None:
        first, *others = for_editor(cause).splitlines() or [""]
        super().fail(InputError(first) if isinstance(cause, InputError) else cause)
        self.problems.show_findings(error("score", line) for line in others)

    def _show(self, result: Score) -> None:
        marks = [mark for outcome in _MARKS for mark in result.having(outcome)]
        cells = ((mark.id, mark.outcome, mark.expect, mark.verdict, mark.reason) for mark in marks)
        for mark, item in zip(marks, self.rows.fill(cells), strict=True):
            item.setIcon(0, icon(*_MARKS[mark.outcome]))
        self.rows.fit()
        right, wrong, missing = (len(result.having(outcome)) for outcome in ("right", "wrong", "missing"))
        total = counted(right + wrong + missing, "case")
        self.say(
            f"{right} of {total} right, {wrong} wrong, {missing} missing.",
            "good" if result.passed else "error",
        )


def show_deck(document: Document, window: QWidget) -> None:
    DeckDialog(document, window).open()


def show_score(document: Document, window: QWidget) -> None:
    ScoreDialog(window).open()
