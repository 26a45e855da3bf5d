"""One change for a family of designs, with real clicks."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from designer.jobs.review.diff import diff
from designer.models.edits.edits import set_elements
from designer.models.library.design_files import read_design, write_design
from designer.models.library.issuer_profiles import apply_profile, load_profile, save_profile
from designer.models.library.templates import load_template
from tests.ui.dialogs.visit import Visit
from tests.ui.panels.forms import retype, show
from tests.ui.panels.test_brand import enter
from tests.ui.user import LEFT, NONE

DOCUMENTS = (
    "reservation",
    "supplement-1",
    "ticket",
    "ticket-reservation",
    "ticket-reservation-berth",
    "ticket-return",
    "train-bound-ticket",
    "upgrade",
)


@pytest.fixture
def family(user, tmp_path):
    """Eight saved designs under one profile, and one of another railway. `ticket` has moved its own logo."""
    folder = tmp_path / "family"
    folder.mkdir()
    save_profile(load_profile("luna-rail"), "luna")
    for name in DOCUMENTS:
        design = apply_profile(load_template(name), load_profile("luna"))
        if name == "ticket":
            design = set_elements(design, 0, {"issuer_name": logo_of(design).changed(at="A2:B12")})
        write_design(design, folder / f"{name}.rct2")
    write_design(apply_profile(load_template("ticket"), load_profile("verda")), folder / "verda.rct2")
    user.window.files.open_path(folder / "ticket-reservation.rct2")
    user.settle()
    return folder


def logo_of(design, coupon=0):
    return design.coupons[coupon].layout.element("issuer_name")


def tick(dialog, name, text):
    rows = dialog[name]
    [item] = rows.findItems(text, Qt.MatchFlag.MatchExactly)
    place = rows.visualItemRect(item)
    QTest.mouseClick(rows.viewport(), LEFT, NONE, QPoint(place.left() + 12, place.center().y()))
    dialog.settle()


def move_logo(user):
    user.click("A8")
    user.drag("A8", "A10")
    assert user.at("issuer_name") == "A4:B16" and user.errors()  # the leaflet ends its place at column 14
    show(user, "problems")
    user.press("Waive…")
    user.type("House style")
    user.keys("Return")
    assert not user.errors()


def share(user):
    user.activate()
    user.press("Share changes")
    return Visit(user, "Share")


def test_eight_designs_take_a_new_logo_position_colour_and_label_in_one_step(user, family):
    before = {path.stem: read_design(path) for path in family.iterdir()}
    move_logo(user)
    enter(user, show(user, "brand").form.colours[0].boxes["rgb"], "#14408a")
    ticket = show(user, "ticket")
    user.press("Wording")
    retype(user, ticket.form.row("From"), "DEPARTS")
    sharing = share(user)
    assert len(sharing.rows("Changes")) == 4
    sharing.press("Save in the profile…")
    dialog = Visit(user, "Update")
    dialog.select("Designs", "upgrade")
    assert dialog["Before"].pages and dialog["Before"].pages != dialog["After"].pages
    assert ["ticket", "1 conflict"] in dialog.rows("Designs")
    assert read_design(family / "upgrade.rct2") == before["upgrade"]
    dialog.press("Update 8 designs")
    assert not user.document.modified and not user.window.files.disk_banner.isVisible()
    for name in DOCUMENTS:
        found = diff(before[name], family / f"{name}.rct2").differences
        moved = set() if name == "ticket" else {"issuer_name.at"}
        assert {
            each.name for each in found if each.section != "face" and "waiver" not in each.name
        } == moved | {
            "brand.colours.accent.rgb",
            "wording.en.from",
        }
        assert {each.name for each in found if each.section == "face"} <= {"A", "E"}
        assert logo_of(read_design(family / f"{name}.rct2")).at == ("A4:B16" if moved else "A2:B12")
    assert read_design(family / "verda.rct2") == before["verda"]


def test_a_conflict_can_be_overruled_and_a_file_saved_meanwhile_stops_all(user, family):
    save_profile(load_profile("luna").changed(fields=[{"name": "logo", "at": "A3:B14"}]), "luna")
    user.choose(user.window.menuBar(), "Ticket", "Update designs")
    dialog = Visit(user, "Update")
    tick(dialog, "Designs", "upgrade")
    tick(dialog, "Designs", "ticket")
    tick(dialog, "Designs", "ticket")
    tick(dialog, "Changes", "Logo (issuer_name), range")
    data = (path := family / "reservation.rct2").read_bytes()
    path.write_bytes(data + b"\n")
    dialog.press("Update 7 designs")
    assert (
        "has changed since" in dialog.status and logo_of(read_design(family / "ticket.rct2")).at == "A2:B12"
    )
    path.write_bytes(data)
    dialog.press("Update 7 designs")
    places = [
        logo_of(read_design(family / f"{name}.rct2")).at for name in ("ticket", "upgrade", "reservation")
    ]
    assert places == ["A3:B14", "A2:B14", "A3:B14"]


def test_a_change_goes_to_all_coupons_as_one_step_and_then_into_a_new_profile(user):
    user.window.files.open_unsaved(load_template("group-set-v1"))
    user.settle()
    move_logo(user)
    assert logo_of(user.document.design, 1).at == "A2:B14"
    share(user).press("Send to all coupons")
    assert {logo_of(user.document.design, coupon).at for coupon in range(3)} == {"A4:B16"}
    user.document.undo_stack.undo()
    assert logo_of(user.document.design, 1).at == "A2:B14"
    dialog = share(user)
    dialog.choose("Send to", "A new profile")
    dialog.fill("Save as", "night")
    dialog.press("Save in the profile…")
    Visit(user, "Update").press("Update 1 design")
    assert logo_of(user.document.design, 2).at == "A4:B16" and user.document.design.taken.profile == "night"
