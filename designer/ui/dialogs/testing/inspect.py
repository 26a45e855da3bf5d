"""Inspect: reads anyone's ticket, and says why a gate would accept or refuse it."""

import json
from pathlib import Path

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QGuiApplication, QKeySequence, QShortcut

from designer.jobs.testing.inspect import Inspected, Scanned, import_ticket, inspect, scan_file
from designer.qa.importing.barcode_import import Imported
from designer.qa.judge.gate import Gate, parse_instant
from designer.qa.scan.payloads import SUFFIXES
from designer.support.errors import InputError
from designer.ui.common.widgets import ask_open, file_kinds, for_editor, tool_button
from designer.ui.dialogs.parts.dialog import LARGE, Dialog
from designer.ui.dialogs.parts.form import Choice
from designer.ui.dialogs.testing.public_keys import PublicKeysForm
from designer.ui.dialogs.testing.verdict import VerdictView
from designer.ui.document import Document
from designer.ui.files.mime_data import is_welcome, ticket_in
from designer.ui.hosting import HostWindow

_INVITATION = "Drop a PDF, a photo or a payload here,\nor open or paste one."


class InspectDialog(Dialog):
    def __init__(self, document: Document, window: HostWindow) -> None:
        super().__init__(window, "Inspect a ticket", LARGE)
        self._document, self._window, form = document, window, self.form
        self._scanned: Scanned | None = None
        self._inspected: Inspected | None = None
        self._name = ""
        self._barcode = Choice({})
        self._barcode.setAccessibleName("Barcode")
        self._barcode.setFixedWidth(230)
        self._barcode.currentIndexChanged.connect(self._show_barcode)
        form.heading("Check it like a gate")
        now = tool_button("clock-outline", "Now", lambda: self._at.setText("now"))
        self._at = form.text(
            "Instant", "", "Any time", now, hint="As in 2027-03-10 08:40, a day alone, or now."
        )
        self._station, self._train = (
            form.text("Station", example="Name or code"),
            form.text("Train", example="Its number"),
        )
        self._class = form.choice("Class", {"": "Any", "1": "First", "2": "Second"})
        self._country = form.text("Country", example="As in AT, or the station's")
        self._zone = form.text("Zone", example="Number, letter or NUTS code")
        self._production = form.check("In service: refuse test keys")
        form.hint("What is left empty is not judged.")
        form.heading("Seal")
        self._public = form.add(PublicKeysForm())
        opening, own = (
            self.tool("Open…", "folder-outline", self._open),
            self.tool("This design", "ticket-outline", self._take_own),
        )
        self._copy = self.tool("Copy as JSON", "content-copy", self._copy_json)
        self.add_strip(
            opening, self.tool("Paste", "content-paste", self._paste), own, None, self._barcode, self._copy
        )
        own.setVisible(window.editing)
        self.view = VerdictView()
        self.main.addWidget(self.view, 1)
        self._import = self.add_button("Open as a design", self._open_as_design)
        QShortcut(QKeySequence.StandardKey.Paste, self, lambda: self.attempt(self._paste))
        QShortcut(QKeySequence.StandardKey.Open, self, lambda: self.attempt(self._open))
        self.setAcceptDrops(True)
        self._clear(_INVITATION)
        opening.setFocus()

    def refresh(self) -> None:
        if scanned := self._scanned:
            at = parse_instant(text) if (text := self._at.text().strip()) else None
            place = self._station.text().strip(), self._train.text().strip(), self._class.value
            area = self._country.text().strip(), self._zone.text().strip()
            gate, paths = Gate(at, *place, self._production.isChecked(), *area), self._public.paths()
            store = self._document.keys
            self.follow(lambda _: inspect(scanned, store.ring(paths), gate), self._show)

    def fail_preview(self, cause: Exception) -> None:
        """Replace the last verdict with the error, because it no longer matches the form."""
        self._clear(for_editor(cause))
        if not isinstance(cause, InputError):
            self.fail(cause)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(is_welcome(event.mimeData()))

    def dropEvent(self, event: QDropEvent) -> None:
        self.attempt(lambda: self._take(event.mimeData()))

    def _open(self) -> None:
        if path := ask_open(self, "Inspect a ticket", file_kinds("Tickets", SUFFIXES)):
            self._read(path, path.name)

    def _paste(self) -> None:
        self._take(QGuiApplication.clipboard().mimeData())

    def _take(self, content: QMimeData | None) -> None:
        if not (source := content and ticket_in(content)):
            raise InputError("The clipboard holds no file, picture or text.")
        self._read(source, source.name if isinstance(source, Path) else "Pasted ticket")

    def _take_own(self) -> None:
        ticket = self._document.issued.ticket
        if not ticket or not ticket.payload:
            raise InputError("This coupon has no barcode.")
        self._read(ticket.payload, self._document.name)

    def _read(self, source: Path | bytes, name: str) -> None:
        def read(scanned: Scanned) -> None:
            self._scanned, self._name = scanned, name
            self._barcode.offer({})
            self.refresh_now()

        self._scanned = None
        self.refresh_now()
        self._clear(_INVITATION)
        self.work("Reading", lambda progress: scan_file(source, progress), read)

    def _clear(self, text: str) -> None:
        self._inspected = None
        self.view.show_nothing(text)
        self._barcode.hide()
        self._copy.setEnabled(False)
        self._import.setEnabled(False)

    def _show(self, inspected: Inspected) -> None:
        self._inspected, barcodes = inspected, inspected.barcodes
        self._barcode.offer(
            {
                str(number): f"Barcode {number}{f', page {each.page}' if each.page else ''}: {each.verdict}ed"
                for number, each in enumerate(barcodes, 1)
            }
        )
        self._barcode.setVisible(len(barcodes) > 1)
        self._copy.setEnabled(True)
        self._import.setEnabled(True)
        rejected = sum(each.verdict == "reject" for each in barcodes)
        tally = f": {len(barcodes)} barcodes, {rejected} rejected" if len(barcodes) > 1 else ""
        self.say(self._name + tally)
        self._show_barcode()

    def _show_barcode(self) -> None:
        if inspected := self._inspected:
            self.view.show_inspection(inspected.barcodes[self._barcode.currentIndex()], inspected.findings)

    def _copy_json(self) -> None:
        if self._inspected:
            QGuiApplication.clipboard().setText(json.dumps(self._inspected.as_json(), indent=2))
            self.say("Copied.")

    def _open_as_design(self) -> None:
        def opened(imported: Imported) -> None:
            self.accept()
            self._window.files.open_unsaved(imported.design, Path(self._name).stem, imported.findings)

        if self._inspected and (scanned := self._scanned):
            number, store, paths = self._barcode.currentIndex() + 1, self._document.keys, self._public.paths()
            self.work("Importing", lambda _: import_ticket(scanned, number, keys=store.ring(paths)), opened)


def show_inspect(document: Document, window: HostWindow) -> None:
    InspectDialog(document, window).open()
