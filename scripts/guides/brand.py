"""docs/guides/brand.md"""

from pathlib import Path

from designer.models.library.design_files import read_design
from designer.support.data_folders import shipped
from guides.tour import Tour
from tests.ui.dialogs.visit import Visit
from tests.ui.family.test_family import tick
from tests.ui.paging import area, at, choose_card


def follow(tour: Tour) -> None:
    tour.start_from("Ticket + Reservation")
    brand = tour.panel("brand")
    tour.press("Add a colour")
    tour.type("0b2a5b")
    fonts = tour.named("Font")
    fonts.setCurrentText("FiraGO")
    fonts.activated.emit(fonts.currentIndex())
    tour.name_file(lambda: tour.press("Choose a logo…"), shipped("resources", "issuers", "luna-rail.svg"))
    tour.picture("colours", tour.window, brand.form.colours[0].boxes["rgb"], fonts)

    tour.press("Save as an issuer profile…")
    profile = Visit(tour)
    profile.fill("Name", "Luna Rail")
    profile.fill("Save as", "luna")
    tour.picture("profile", profile.dialog, profile["Name"], profile["Save as"])
    profile.press("Save profile")
    profile.press("Apply to this design")
    tour.activate()
    tour.name_file(lambda: tour.keys("Ctrl+S"), "seat.rct2")

    for search, name in (("return journey", "return"), ("berths", "berth")):
        tour.keys("Ctrl+N")
        tour.start_from(search)
        brand = tour.panel("brand")
        tour.choose(brand.profiles, "luna")
        tour.name_file(lambda: tour.keys("Ctrl+S"), f"{name}.rct2")

    choose_card(tour, "Journey")
    tour.press("Show the whole page")
    tour.double_click(at(tour, *area(tour, "conditions").centre))
    tour.keys("Return")
    tour.type("## Refunds")
    tour.keys("Return")
    tour.type("Free of charge until **the day before** you travel.")
    tour.keys("Escape")
    tour.menu("Insert > Advert")
    tour.drag(at(tour, 13.5, 245), at(tour, 196.5, 270))
    tour.type("Breakfast is on us")
    tour.keys("Escape")
    tour.window.resize(1200, 800)
    tour.press("Show the whole page")
    tour.picture("page", tour.window)
    worst = tour.dialog("Ticket > Try the worst case")
    assert not worst.problems
    worst.press("Close")

    sharing = tour.dialog("Ticket > Share changes")
    tick(sharing, "Changes", "Page design")
    sharing.press("Save in the profile…")
    update = Visit(tour, "Update")
    tour.picture("update", update.dialog)
    update.press("Update 3 designs")
    assert read_design(Path("seat.rct2")).page.frame("advert")
