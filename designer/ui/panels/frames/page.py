"""The panel for the page: its design, its size and margins, and what lies beneath the frames."""

from functools import partial

from PySide6.QtWidgets import QLabel, QSizePolicy

from designer.jobs.pictures import read_picture
from designer.models.design.page_files import load_page, page_files, page_in_use
from designer.models.edits import frame_contents
from designer.models.edits.page_edits import resized
from designer.support.errors import InputError
from designer.ui.common.layouts import down, holding
from designer.ui.common.tasks import run_task
from designer.ui.common.widgets import ask_open, button, file_kinds, reporting, set_role, tool_button
from designer.ui.document import Document
from designer.ui.hosting import load
from designer.ui.panels.base import DocumentPanel
from designer.ui.panels.forms.controls import Choice, Control, Measure, number_text, typed_number
from designer.ui.panels.forms.rows import Form, Pair, Row, Section
from designer.ui.panels.frames.cards import Card, PageCards

_SIZES = {"a4": "A4", "letter": "Letter", "own": "Your own"}
_EDGES = ("Left", "Top", "Right", "Bottom")
_GROUNDS = {
    "letterhead": ("Letterhead", "A PDF or picture that is printed beneath the frames"),
    "underlay": ("Scan to trace", "A PDF or picture that shows faintly on the first page, and never prints"),
}
_GROUND_FILES = file_kinds("PDFs and pictures", (".pdf", ".png", ".jpg", ".jpeg", ".svg"))


class PagePanel(DocumentPanel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.cards = PageCards()
        self.cards.chosen.connect(self._choose)
        self._again = button("Undo all changes to it", self._start_again, "restore", "flat")
        saving = button("Save as a page design…", self._save, "content-save-outline", "flat")
        designs = holding(down(self.cards, self._again, saving, margins=(6, 0, 4, 0)))
        left, top, right, bottom = (self._listed(edge, "margins", index) for index, edge in enumerate(_EDGES))
        sizes = [
            self._listed(title, "heading_sizes", index, "pt")
            for index, title in enumerate(("Large", "Small"))
        ]
        self.form = Form(
            [
                Section("Page design", [designs]),
                self._paper(),
                Section("Beneath the frames", [self._ground(name) for name in _GROUNDS]),
                Section("Margins", [Pair(left, right), Pair(top, bottom)]),
                Section("Headings", [Pair(*sizes)], folded=True),
            ]
        )
        self.form.narrow_captions(88)
        self.setLayout(down(self.form))
        document.loaded.connect(self.form.reset)

    def refresh(self) -> None:
        document, ticket = self.document, self.document.issued.ticket
        with reporting(self):
            self.cards.show_design(
                document.design, document.coupon, document.page, ticket.symbol if ticket else None
            )
        self._again.setVisible(self._has_changes())
        self.form.refresh()

    def _has_changes(self) -> bool:
        """Whether the page differs from the page design that it started from."""
        page = self.document.page
        try:
            return page.id in page_files() and dict(page) != dict(load_page(page.id)[0])
        except InputError:
            return False

    def _choose(self, card: Card) -> None:
        document, old = self.document, self.document.design.page
        with reporting(self):
            is_lost = old and not card.paper and old.id != card.page and (self._has_changes() or not old.id)
            document.edit(
                f"Choose {card.title}",
                frame_contents.tidied(document.design, card.put_on(document.design)),
                frames=[],
            )
            if is_lost:
                document.message.emit(
                    f"{card.title} has replaced the frames that you changed. Undo brings them back."
                )
            self.refresh()

    def _start_again(self) -> None:
        document = self.document
        with reporting(self):
            document.set_options({"page": document.page.id})

    def _save(self) -> None:
        load("dialogs.template:show_page")(self.document, self.window())

    def _paper(self) -> Section:
        document = self.document

        def is_sheet() -> bool:
            return document.page.size != "coupon"

        def resize(name: str, text: str, merge: str) -> None:
            """From the page before the first key, since a half-typed size would squeeze the frames for good."""
            page = page_in_use(document.base(merge))
            document.edit_page("Set the paper's size", resized(page, **{name: typed_number(text)}), merge)

        def length(axis: int) -> str:
            return number_text(document.page.paper_size[axis])

        size = Row(
            document,
            "Size",
            Choice(_SIZES),
            lambda: document.page.size,
            partial(resize, "size"),
            when=is_sheet,
        )
        width, height = (
            Row(
                document,
                name.title(),
                Measure(step=1),
                partial(length, axis),
                partial(resize, name),
                when=is_sheet,
            )
            for axis, name in enumerate(("width", "height"))
        )
        return Section("Paper", [size, Pair(width, height)])

    def _listed(self, caption: str, name: str, index: int, unit: str = "mm") -> Row:
        """A row for one of the numbers in an attribute of the page."""
        document = self.document

        def write(text: str, merge: str) -> None:
            numbers = list(getattr(document.page, name))
            numbers[index] = typed_number(text) or 0
            document.edit_page(
                f"Set the {name.replace('_', ' ')}", document.page.changed(**{name: numbers}), merge
            )

        return Row(
            document, caption, Measure(unit), lambda: number_text(getattr(document.page, name)[index]), write
        )

    def _ground(self, name: str) -> Row:
        document, (title, about) = self.document, _GROUNDS[name]

        def take(data: bytes) -> None:
            with reporting(self):
                document.edit(
                    f"Set the {title.lower()}", frame_contents.with_ground(document.design, name, data)
                )

        def choose() -> None:
            if path := ask_open(self, f"Choose a {title.lower()}", _GROUND_FILES):
                run_task(self, f"Reading {path.name}", lambda _: read_picture(path), take)

        def read() -> str:
            data = document.design.pictures.get(getattr(document.page, name), b"")
            removing.setEnabled(bool(getattr(document.page, name)))
            kind = "PDF" if data.startswith(b"%PDF") else "Picture"
            return f"{kind}, {max(1, len(data) // 1000):,} kB" if data else ""

        row = Row(document, title, _FileName(), read, lambda *_: None, about=about)
        removing = tool_button("minus", f"Remove the {title.lower()}", partial(take, b""))
        row.line.addWidget(tool_button("folder-outline", f"Choose a {title.lower()}", choose))
        row.line.addWidget(removing)
        return row


class _FileName(QLabel, Control):
    def __init__(self) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def show_value(self, text: str) -> None:
        self.setText(text or "None")
        set_role(self, "" if text else "muted")
