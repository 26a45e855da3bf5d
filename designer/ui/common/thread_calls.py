"""Carries results from other threads to the UI thread.

A worker must not emit a widget's signal itself: the widget may be deleted at that very moment.
"""

from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, Signal
from shiboken6 import isValid


class _Dispatcher(QObject):
    posted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def _deliver(self, call: Callable[[], None]) -> None:
        call()


_DISPATCHER = _Dispatcher()


def post(receiver: QObject, act: Callable[..., object], *arguments: object) -> None:
    """From any thread: call `act` on the UI thread, unless the receiver is gone by then."""
    _DISPATCHER.posted.emit(lambda: isValid(receiver) and act(*arguments))
