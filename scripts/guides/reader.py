"""docs/guides/reader.md"""

from PySide6.QtWidgets import QApplication

from designer.ui.presenting.window import PresentWindow
from guides.tour import Tour

_MISTAKES = {"key-expired": "A", "key-not-yet-valid": "A", "greek": "N"}  # of a made-up reader


def follow(tour: Tour) -> None:
    tour.start_from("Ticket + Reservation")
    deck = tour.dialog("Test > Make a test deck")
    deck.fill("Folder", "deck")
    deck.press("Write the deck")
    tour.picture("deck", deck.dialog, deck["Barcode"], deck["Folder"])
    deck.press("Close")

    tour.dialog("Test > Present to a device").press("Present")
    tour.until(lambda: isinstance(QApplication.activeModalWidget(), PresentWindow))
    screen = QApplication.activeModalWidget()
    screen.showNormal()
    screen.resize(1120, 600)
    presentation = screen.presentation
    while not presentation.is_finished:
        if presentation.done == 11:
            tour.until(lambda: not presentation.paper_to_draw())
            tour.picture("screen", screen)
        question = presentation.slide.question
        tour.keys(_MISTAKES.get(question.id, "R" if question.expect == "reject" else "A"))
    screen.resize(1000, 800)
    tour.picture("report", screen)
    tour.press("Close", screen)
