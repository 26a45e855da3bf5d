"""Long work off the UI thread, with progress and cancel."""

from collections.abc import Callable
from threading import Event, Thread
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QProgressDialog, QWidget

from designer.ui.common.thread_calls import post
from designer.ui.common.widgets import label, show_error

_Result = TypeVar("_Result")
Progress = Callable[[int, int], None]  # done and total; raises once the user has cancelled
_QUIET_MS = 300  # shorter work shows no dialog


class Cancelled(BaseException):
    """Raised in cancelled work. As a BaseException, it passes the work's own error handlers."""


class Task(QObject):
    ended = Signal()  # last of all, and also when it was cancelled

    def __init__(
        self,
        parent: QWidget,
        title: str,
        work: Callable[[Progress], Any],
        done: Callable[[Any], object],
        failed: Callable[[Exception], object] | None,
    ) -> None:
        super().__init__(parent)
        self._owner, self._title, self._done, self._failed = parent, title, done, failed
        self._stop = stop = Event()
        self._dialog: QProgressDialog | None = None
        self.running = True
        self.destroyed.connect(lambda: stop.set())
        if title:
            QTimer.singleShot(_QUIET_MS, self, self._show)
        Thread(target=self._run, args=(work,), name="task").start()

    def cancel(self) -> None:
        self._stop.set()

    def _run(self, work: Callable[[Progress], Any]) -> None:
        result, failure = None, None
        try:
            result = work(self._progress)
        except (Exception, Cancelled) as cause:
            failure = cause
        post(self, self._end, result, failure)

    def _progress(self, done: int, total: int) -> None:
        if self._stop.is_set():
            raise Cancelled
        post(self, self._advance, done, total)

    def _show(self) -> None:
        if self.running and not self._stop.is_set():
            self._dialog = dialog = QProgressDialog("", "Cancel", 0, 0, self._owner)
            dialog.setLabel(label(self._title))
            dialog.setWindowTitle(self._title)
            dialog.setWindowModality(Qt.WindowModality.WindowModal)
            dialog.setAutoReset(False)
            dialog.setMinimumWidth(360)
            dialog.canceled.connect(self.cancel)
            dialog.show()

    def _advance(self, done: int, total: int) -> None:
        if self._dialog and not self._stop.is_set():
            self._dialog.setMaximum(total)
            self._dialog.setValue(done)

    def _end(self, result: object, failure: BaseException | None) -> None:
        self.running = False
        if dialog := self._dialog:
            self._dialog = None
            dialog.hide()
            dialog.deleteLater()
        if isinstance(failure, Cancelled) or self._stop.is_set():
            pass
        elif isinstance(failure, Exception):
            self._failed(failure) if self._failed else show_error(self._owner, failure)
        else:
            self._done(result)
        self.ended.emit()
        self.deleteLater()


def run_task(
    parent: QWidget,
    title: str,
    work: Callable[[Progress], _Result],
    done: Callable[[_Result], object],
    failed: Callable[[Exception], object] | None = None,
) -> Task:
    """`work` must touch no widget. `done` or `failed` follows on the UI thread, unless the task was cancelled.

    Without a title there is no progress dialog. Without `failed`, an error gets a dialog.
    """
    return Task(parent, title, work, done, failed)
