"""Keeps a copy of unsaved work, and finds the copies that a crash has left."""

import secrets
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from designer.jobs.recovery import Unsaved, copies, copy_path, remove_copy, write_copy
from designer.support.errors import InputError
from designer.ui.common.thread_calls import post
from designer.ui.document import Document

_PAUSE_MS, _LATEST_MS = 600, 5000  # writing waits for a pause, so as not to slow the keys
_WRITER = ThreadPoolExecutor(1, "recovery")  # one, so that writing and removing keep their order


def claim(copy: Path) -> QLockFile | None:
    """Lock a recovery copy. None means that a running window holds it."""
    lock = QLockFile(f"{copy}.lock")
    lock.setStaleLockTime(0)
    return lock if lock.tryLock(0) else None


def orphan() -> tuple[Path, QLockFile] | None:
    return next(((copy, lock) for copy in copies() if (lock := claim(copy))), None)


class Recovery(QObject):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._held: tuple[Path, QLockFile | None] | None = None
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._latest = QTimer(self, singleShot=True, interval=_LATEST_MS)
        for timer in (self._pause, self._latest):
            timer.timeout.connect(self._write)
        document.undo_stack.indexChanged.connect(self._follow)
        document.file_changed.connect(self._follow)

    def adopt(self, copy: Path, lock: QLockFile) -> None:
        """Take over a recovered copy as this window's own."""
        self.clear()
        self._held = copy, lock

    def clear(self) -> None:
        self._stop_timers()
        if self._held:
            (copy, lock), self._held = self._held, None
            _WRITER.submit(remove_copy, copy).result()
            if lock:
                lock.unlock()

    def _follow(self) -> None:
        if not self._document.modified:
            self.clear()
            return
        self._pause.start()
        if not self._latest.isActive():
            self._latest.start()

    def _stop_timers(self) -> None:
        self._pause.stop()
        self._latest.stop()

    def _write(self) -> None:
        self._stop_timers()
        document = self._document
        try:
            if not self._held:
                copy = copy_path(f"{datetime.now():%Y%m%d-%H%M%S}-{secrets.token_hex(4)}")
                self._held = copy, claim(copy)
        except InputError as cause:
            self._report(cause)
        else:
            _WRITER.submit(self._store, self._held[0], Unsaved(document.design, document.name, document.path))

    def _store(self, copy: Path, work: Unsaved) -> None:
        try:
            write_copy(copy, work)
        except InputError as cause:
            self._report(cause)

    def _report(self, cause: InputError) -> None:
        text = f"No copy is kept for recovery, so save often. {cause}"
        post(self, lambda: self._document.message.emit(text))
