"""docs/guides/first-ticket.md"""

from screenshot import wait

from guides.tour import Tour
from tests.ui.panels.forms import retype

_FACTS = {"first_name": "Hans", "last_name": "Meier", "from_name": "Basel SBB", "to_name": "Berlin Hbf"}


def follow(tour: Tour) -> None:
    wait(15_000)  # for the cards
    tour.picture("start", tour.window)
    tour.start_from("Ticket + Reservation")
    rows = tour.panel("facts").rows
    for name, text in _FACTS.items():
        retype(tour, rows[name], text)
        tour.keys("Tab")
    tour.activate()
    tour.settle()
    tour.picture("facts", tour.window)
    tour.dialog("File > Export…").save_as("Export…", "ticket.pdf")
    assert "Wrote" in tour.said[-1]
