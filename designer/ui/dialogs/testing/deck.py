"""Testing a reader: a deck of right and wrong tickets."""

from collections import Counter

from PySide6.QtWidgets import QWidget

from designer.barcode.formats import FORMATS, kinds_for
from designer.jobs.runs.run import build_run
from designer.jobs.testing.deck import Deck, DeckOptions, write_deck
from designer.jobs.testing.deck_folder import ANSWERS, MANIFEST, TICKETS
from designer.models.library.run_changes import Changes
from designer.qa.decks.answers import validity_notice
from designer.qa.decks.faults.cases import CASES, CHECKS
from designer.qa.decks.good_ticket import USUAL_DAYS
from designer.qa.judge.gate import parse_instant
from designer.support.errors import InputError, RowsError, TicketError
from designer.ui.common.preferences import preferences
from designer.ui.common.widgets import ask_folder, last_folder
from designer.ui.dialogs.parts.dialog import LARGE, Dialog
from designer.ui.dialogs.parts.form import path_in
from designer.ui.dialogs.parts.lists import FindingsList, Rows
from designer.ui.dialogs.parts.tickets import table_title
from designer.ui.document import Document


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
        sources = {"one": "This design"} | ({"table": table_title(document.table)} if document.table else {})
        self._source = form.choice("Made from", sources, hint="Each row is a case, with its column fault.")
        form.show_rows(len(sources) > 1, self._source)
        self._at = form.text("Tested at", example="Now", hint="A day or a time, as in 2027-03-10 08:40.")
        self._days = form.number("Valid for", 0, 0, 700, "days")
        self._days.setSpecialValueText(f"{USUAL_DAYS} days, if it can be")
        self._seed = form.number("Seed", 1, 0, 999_999)
        self._production = form.check("For a reader in service", hint="It must refuse test keys.")
        self._force = form.check("Go on despite the design's errors")
        form.heading("The reader checks")
        self._checks = {name: form.check(title, True) for name, title in CHECKS.items()}
        form.heading("Where")
        folder = str(last_folder() / f"{document.stem}-deck")
        self._folder = form.path("Folder", lambda: ask_folder(self, "Write the deck into"), folder)
        self.rows, self.problems = Rows("Cases", ("Case", "Answer", "Why")), FindingsList()
        self.main.addWidget(self.rows, 1)
        self.main.addWidget(self.problems)
        self.add_button("Write the deck", self._write, primary=True)

    @property
    def _claimed(self) -> tuple[str, ...]:
        return tuple(name for name, box in self._checks.items() if box.isChecked())

    def refresh(self) -> None:
        kind, in_service = self._kind.value, self._production.isChecked()
        cases = (case for case in CASES.values() if kind in case.kinds and case.is_fair_to(self._claimed))
        self.rows.fill((case.id, case.expect, case.reason_for(kind)) for case in cases)
        self.rows.setColumnHidden(1, in_service)  # then they depend on the key
        self.problems.show_findings(())

    def fail(self, cause: Exception) -> None:
        if isinstance(cause, TicketError | RowsError):
            self.problems.show_findings(cause.findings)
            self.say("The design has errors, so its good tickets would be bad ones.", "error")
        else:
            super().fail(cause)

    def _write(self) -> None:
        if not (folder := path_in(self._folder)):
            raise InputError("Choose a folder for the deck.")
        document, changes = self._document, Changes(options={"barcode.kind": self._kind.value})
        table, force = document.table if self._source.value == "table" else None, self._force.isChecked()
        run = build_run(
            document.design, changes, context=document.context(), force=force, data=table, lend_brand=True
        )
        at = parse_instant(text) if (text := self._at.text().strip()) else None
        options = DeckOptions(
            at, self._seed.value(), self._days.value() or None, self._production.isChecked(), self._claimed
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
            [folder / name for name in (TICKETS, ANSWERS, MANIFEST)],
            lambda: self.work("Making", lambda progress: write_deck(run, folder, options, progress), report),
        )


def show_deck(document: Document, window: QWidget) -> None:
    DeckDialog(document, window).open()
