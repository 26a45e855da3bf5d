"""Runs the window of `present` without the editor."""

import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from designer.jobs.presenting.presentation import Presentation
from designer.qa.decks.scoring import Score
from designer.ui.launch import start_application

_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
_GLANCE_MS = 200


def present(presentation: Presentation, *, phone: bool) -> Score | None:
    """The score, or None if the tester left before the end."""
    with _interrupt_put_off() as is_interrupted:
        return _run_window(presentation, phone, is_interrupted)


def _run_window(presentation: Presentation, phone: bool, is_interrupted: Callable[[], bool]) -> Score | None:
    application = start_application('"present"')

    from PySide6.QtCore import QTimer

    from designer.ui.common.preferences import preferences
    from designer.ui.common.theme import THEMES, apply_theme
    from designer.ui.frame.uncaught_errors import UncaughtErrorHandler
    from designer.ui.presenting.window import PresentWindow

    sys.excepthook = UncaughtErrorHandler()
    apply_theme(str(preferences().value("theme", THEMES[0])))
    window = PresentWindow(presentation, phone=phone)
    window.finished.connect(lambda: application.exit())
    watch = QTimer(window, interval=_GLANCE_MS)  # Python sees a signal only while its own code runs
    watch.timeout.connect(lambda: window.reject() if is_interrupted() else None)
    watch.start()
    window.fill_screen()
    application.exec()
    return window.score


@contextmanager
def _interrupt_put_off() -> Iterator[Callable[[], bool]]:
    """Qt swallows a KeyboardInterrupt in its loop, and fails on one as it loads. So it is raised afterwards."""
    received: list[int] = []
    numbers = [getattr(signal, name) for name in _SIGNALS if hasattr(signal, name)]
    numbers = [number for number in numbers if signal.getsignal(number) is signal.default_int_handler]
    for number in numbers:
        signal.signal(number, lambda caught, frame: received.append(caught))
    try:
        yield lambda: bool(received)
    finally:
        for number in numbers:
            signal.signal(number, signal.default_int_handler)
    if received:
        raise KeyboardInterrupt
