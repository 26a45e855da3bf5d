"""What to present to a device, and where its verdicts go."""

from PySide6.QtCore import Qt

from designer.jobs.presenting.presentation import Presentation, local_time, on_local_clock
from designer.jobs.presenting.slides import deck_slides, run_slides
from designer.jobs.runs.run import build_run
from designer.jobs.runs.workers import Progress
from designer.jobs.testing.score import Reports
from designer.qa.judge.gate import parse_instant
from designer.support.errors import InputError
from designer.ui.common.preferences import preferences
from designer.ui.common.widgets import ask_folder, ask_save, file_kinds, last_folder
from designer.ui.dialogs.parts.dialog import Dialog
from designer.ui.dialogs.parts.form import path_in
from designer.ui.dialogs.parts.tickets import table_title
from designer.ui.dialogs.testing.score import earlier_box
from designer.ui.document import Document
from designer.ui.hosting import HostWindow
from designer.ui.presenting.window import PresentWindow


class PresentDialog(Dialog):
    def __init__(self, document: Document, window: HostWindow) -> None:
        super().__init__(window, "Present to a device", keys=document.keys)
        self._document, self._window, form = document, window, self.form
        form.hint(
            "Tickets fill the screen one at a time, without the answers, and a key records what the device says. "
            "You can leave, and go on later."
        )
        deck, sources = str(preferences().value("deck", "")), {"deck": "A test deck"}
        if window.editing:
            sources |= {"one": "This ticket"} | (
                {"table": table_title(document.table)} if document.table else {}
            )
        self._source = form.choice("Tickets", sources, "deck" if deck else "one")
        self._deck = form.path("Deck", lambda: ask_folder(self, "The deck's folder"), deck, "Its folder")
        self._look = form.choice("Shown", {"paper": "As on paper, at true size", "phone": "As on a phone"})
        self._at = form.text("Its clock", example="The real time", hint="What the device's clock shows now.")
        kinds = file_kinds("Table", [".csv"])
        self._table = form.path(
            "Verdicts", lambda: ask_save(self, "The verdicts", "presented.csv", kinds, adds=True)
        )
        self._earlier = earlier_box(self, form, "The last one that was presented")
        self.add_button("Present", self._prepare, primary=True)

    def refresh(self) -> None:
        is_deck = self._source.value == "deck"
        self.form.show_rows(is_deck, self._deck)
        usual = "presented.csv in the deck's folder" if is_deck else f"{self._document.stem}-presented.csv"
        self._table.setPlaceholderText(usual)

    def _prepare(self) -> None:
        document, source, folder = self._document, self._source.value, path_in(self._deck)
        if source == "deck" and not folder:
            raise InputError("Choose the deck's folder. Test > Make a test deck writes one.")
        at = parse_instant(text) if (text := self._at.text().strip()) else None
        reports, earlier, keys = Reports(table=path_in(self._table)), path_in(self._earlier), document.keys
        table, stem = document.table if source == "table" else None, last_folder() / document.stem
        run = build_run(
            document.design if table else document.shown,
            context=document.context(),
            data=table,
            lend_brand=True,
        )

        def prepare(progress: Progress) -> Presentation:
            if source == "deck" and folder:
                return Presentation(deck_slides(folder, keys), reports, earlier, at)
            slides = run_slides(run, stem, on_local_clock(at) if at else local_time(), progress)
            return Presentation(slides, reports, earlier, at)

        self.work("Preparing", prepare, self._present)

    def _present(self, presentation: Presentation) -> None:
        if self._source.value == "deck":
            preferences().setValue("deck", self._deck.text())
        screen = PresentWindow(presentation, phone=self._look.value == "phone", parent=self._window)
        screen.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        screen.setWindowModality(Qt.WindowModality.ApplicationModal)
        self.accept()
        screen.fill_screen()


def show_present(document: Document, window: HostWindow) -> None:
    PresentDialog(document, window).open()
