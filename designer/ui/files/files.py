"""New, open and save. Each asks before unsaved work is lost."""

from collections.abc import Callable, Iterable
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QInputDialog, QMessageBox, QWidget

from designer.jobs.recovery import read_copy, remove_copy
from designer.models.design.design import Design
from designer.models.library.design_files import SUFFIX, read_design
from designer.support.errors import InputError
from designer.support.findings import Finding
from designer.support.text import printable
from designer.ui.common.preferences import remember_file
from designer.ui.common.tasks import Progress, run_task
from designer.ui.common.widgets import ask_open, ask_save, file_kinds, for_editor, message_box, reporting
from designer.ui.document import Document
from designer.ui.files.banner import Banner
from designer.ui.files.recovery import Recovery, orphan
from designer.ui.files.watch import Watch

if TYPE_CHECKING:
    from designer.qa.judge.inspection import Inspection

_DESIGNS = file_kinds("Designs", [SUFFIX])
_Button = QMessageBox.StandardButton


class Files(QObject):
    opened = Signal()

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self.disk_banner, self.recovery_banner = Banner(), Banner()
        self.recovery, self._watch = Recovery(document), Watch(self)
        self._watch.changed.connect(self._changed_on_disk)
        document.open_requested.connect(self.open_unsaved)

    def unless_unsaved(self, go_on: Callable[[], object]) -> None:
        """Call `go_on` once the design is saved, or the user has discarded its changes."""
        if not self._document.modified:
            go_on()
            return
        question = f'Save the changes to "{self._document.name}"?'
        box = message_box(self._window, question, "They are lost if you don't.", QMessageBox.Icon.Question)
        box.setStandardButtons(_Button.Save | _Button.Discard | _Button.Cancel)
        box.setDefaultButton(_Button.Save)
        answers = {_Button.Save.value: lambda: self.save(go_on), _Button.Discard.value: go_on}
        box.finished.connect(lambda answer: answers.get(answer, lambda: None)())
        box.open()

    def open_unsaved(self, design: Design, name: str = "", notices: Iterable[Finding] = ()) -> None:
        self.unless_unsaved(lambda: self._load(design, None, name, notices))

    def choose_design(self) -> None:
        if path := ask_open(self._window, "Open a design", _DESIGNS):
            self.open_path(path)

    def choose_ticket(self) -> None:
        from designer.qa.scan.payloads import SUFFIXES

        if path := ask_open(self._window, "Open a ticket", file_kinds("Tickets", SUFFIXES)):
            self.open_path(path)

    def open_path(self, path: Path) -> None:
        if path.suffix.lower() != SUFFIX:
            self.open_ticket(path)
            return

        def load() -> None:
            with reporting(self._window):
                self._load(read_design(path), path)

        self.unless_unsaved(load)

    def open_ticket(self, source: Path | bytes, failed: Callable[[Exception], object] | None = None) -> None:
        """Make a specimen design of anyone's PDF, picture or payload."""
        keys = self._document.keys

        def read(progress: Progress) -> tuple["Inspection", ...]:
            from designer.jobs.testing.inspect import inspect

            # Without its key, a VDV ticket shows nothing: its content is inside the seal.
            return inspect(source, keys.ring(), progress=progress).barcodes

        name = source.stem if isinstance(source, Path) else "Pasted ticket"
        run_task(self._window, "Reading the ticket", read, lambda found: self._choose(found, name), failed)

    def save(self, go_on: Callable[[], object] | None = None) -> None:
        if not (path := self._document.path):
            self.save_as(go_on)
        elif self._watch.differs:
            question = f'"{path.name}" has been changed by another program. Overwrite it?'
            box = message_box(self._window, question, "Save As keeps both.", QMessageBox.Icon.Warning)
            box.setStandardButtons(_Button.Cancel)
            box.setDefaultButton(_Button.Cancel)
            overwrite = box.addButton("Overwrite", QMessageBox.ButtonRole.DestructiveRole)
            overwrite.clicked.connect(lambda: self._write(path, go_on))
            box.open()
        else:
            self._write(path, go_on)

    def save_as(self, go_on: Callable[[], object] | None = None) -> None:
        if path := ask_save(
            self._window, "Save the design", self._document.path or self._document.stem + SUFFIX, _DESIGNS
        ):
            self._write(path, go_on)

    @property
    def as_loaded(self) -> bytes:
        """The open design's file as the editor last read or wrote it."""
        return self._watch.known

    def note_saved(self) -> None:
        """The open design has been written to its file along with others."""
        self._document.undo_stack.setClean()
        self._now_at(self._document.path)

    def offer_recovery(self) -> None:
        if not (found := orphan()):
            return
        copy, lock = found

        def forget() -> None:
            remove_copy(copy)
            lock.unlock()
            self.offer_recovery()

        try:
            work = read_copy(copy)
        except InputError as cause:
            text = f"Unsaved work was found, and can't be opened. {for_editor(cause)}"
            self.recovery_banner.ask(text, {"Keep the file": lock.unlock, "Discard": forget})
            return

        def recover() -> None:
            self._load(work.design, work.path, work.name, modified=True)
            self.recovery.adopt(copy, lock)
            self.recovery_banner.hide()
            self.offer_recovery()

        def ask() -> None:
            self.recovery_banner.show()  # it stays if the user turns back
            self.unless_unsaved(recover)

        time = datetime.fromtimestamp(copy.stat().st_mtime)
        text = (
            f'The editor stopped before "{work.name}" was saved. A copy was kept at {time:%H:%M on %Y-%m-%d}.'
        )
        self.recovery_banner.ask(text, {"Recover": ask, "Discard": forget})

    def _choose(self, barcodes: tuple["Inspection", ...], name: str) -> None:
        if len(barcodes) == 1:
            self._import(barcodes[0], name)
            return
        names = [
            printable(f"{number}. {each.title} {each.facts.get('ticket_number', '')}")
            for number, each in enumerate(barcodes, 1)
        ]
        dialog = QInputDialog(self._window)
        dialog.setWindowTitle("Open a ticket")
        dialog.setLabelText(f"The file has {len(barcodes)} barcodes. Which one?")
        dialog.setComboBoxItems(names)
        dialog.textValueSelected.connect(lambda chosen: self._import(barcodes[names.index(chosen)], name))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _import(self, barcode: "Inspection", name: str) -> None:
        from designer.qa.importing.barcode_import import design_from

        with reporting(self._window):
            design, findings = design_from(barcode.reading)
            self.open_unsaved(design, name, findings)

    def _load(
        self,
        design: Design,
        path: Path | None,
        name: str = "",
        notices: Iterable[Finding] = (),
        *,
        modified: bool = False,
    ) -> None:
        self._document.load(design, path, name, modified=modified, notices=notices)
        self._now_at(path)
        self.opened.emit()

    def _write(self, path: Path, go_on: Callable[[], object] | None) -> None:
        with reporting(self._window):
            self._document.save(path)
            self._now_at(path)
            self._document.message.emit(f"Saved {path}")
            if go_on:
                go_on()

    def _now_at(self, path: Path | None) -> None:
        self._watch.follow(path)
        self.disk_banner.hide()
        if path:
            remember_file(path)

    def _changed_on_disk(self) -> None:
        if not (path := self._document.path):
            return

        def keep() -> None:
            self._watch.follow(path)
            self._document.undo_stack.resetClean()

        def reload() -> None:
            """Reload the file as a step that can be undone."""
            with reporting(self._window):
                self._document.edit("Reload", read_design(path))
                self._document.undo_stack.setClean()
                self._watch.follow(path)

        if not path.exists():
            self._document.undo_stack.resetClean()
            text = f'"{path.name}" has been moved or deleted.'
            self.disk_banner.ask(text, {"Save it again": self.save, "Dismiss": keep})
        elif self._watch.differs:
            text = f'"{path.name}" has changed on disk.'
            self.disk_banner.ask(text, {"Reload": reload, "Keep my version": keep})
        else:
            self.disk_banner.hide()
