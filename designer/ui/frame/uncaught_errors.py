"""An error that nothing caught becomes a dialog, and the design stays open."""

import traceback
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from designer.support.errors import DesignerError
from designer.ui.common.widgets import show_error


class UncaughtErrorHandler:
    """A `sys.excepthook` that shows one dialog at a time, since a painting fault recurs with each."""

    def __init__(self) -> None:
        self._busy = False
        self._box: QMessageBox | None = None

    def __call__(self, kind: type[BaseException], cause: BaseException, trace: TracebackType | None) -> None:
        if not isinstance(cause, DesignerError):
            traceback.print_exception(kind, cause, trace)
        if not self._busy:
            self._busy = True
            QTimer.singleShot(0, lambda: self._show(cause))

    def _show(self, cause: BaseException) -> None:
        self._box = show_error(QApplication.activeWindow(), cause)
        self._box.finished.connect(self._closed)

    def _closed(self) -> None:
        self._busy = False
