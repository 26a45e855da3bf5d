"""Runs the window of `present` without the editor."""

import signal

from designer.jobs.presenting.presentation import Presentation
from designer.qa.decks.scoring import Score
from designer.ui.launch import start_application


def present(presentation: Presentation, *, phone: bool) -> Score | None:
    """The score, or None if the tester left before the end."""
    application = start_application('"present"')

    from designer.ui.common.preferences import preferences
    from designer.ui.common.theme import THEMES, apply_theme
    from designer.ui.presenting.window import PresentWindow

    signal.signal(signal.SIGINT, signal.SIG_DFL)  # every verdict is saved already
    apply_theme(str(preferences().value("theme", THEMES[0])))
    window = PresentWindow(presentation, phone=phone)
    window.fill_screen()
    application.exec()
    return window.score
