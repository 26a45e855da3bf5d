"""The Page panel, and the form for each kind of frame."""

import pytest
from PIL import Image
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from designer.models.design.page_files import load_page
from designer.print.outputs.raster import raster
from designer.print.page.display_list import Picture
from tests.print.making import scan
from tests.ui.dialogs.visit import Visit
from tests.ui.paging import area, at, box, choose_card, place, start_with, words
from tests.ui.panels.forms import LEFT, pick, retype, said, show

RED = (200, 0, 0)


@pytest.fixture
def photo(tmp_path):
    Image.new("RGB", (210, 297), RED).save(path := tmp_path / "photo.png")
    return path


def selected(user, *names):
    user.document.select_frames(names)
    return show(user, "field").frames


def exported(user):
    user.settle()
    return raster(user.document.issued.ticket.printed.pages[0]).convert("RGB")


def test_a_page_design_is_chosen_changed_and_saved_as_the_teams(user):
    choose_card(user, "Journey")
    assert (user.document.design.paper.kind, user.document.page.id) == ("a4", "journey")
    pick(user, show(user, "page").form.row("Size"), "Letter")
    user.press("Save as a page design…")
    visit = Visit(user, "page design")
    visit.fill("Title", "Summer 2027")
    visit.press("Save")
    user.activate()
    assert load_page("summer-2027")[0].paper_size == (215.9, 279.4)
    choose_card(user, "Compact")
    assert not user.canvas.sheet.is_page
    choose_card(user, "Summer 2027")
    assert user.canvas.sheet.pages[0][0].width == 215.9 and not user.errors()


def test_a_letterhead_prints_and_a_scan_to_trace_never_does(user, photo):
    start_with(user)
    show(user, "page")
    user.will_name(photo)
    user.press("Choose a scan to trace")
    user.until(lambda: user.document.page.underlay)
    seen = user.canvas.viewport().grab().toImage().pixelColor(at(user, 5, 20).toPoint())
    assert seen.red() > seen.blue() + 30 and exported(user).getpixel((50, 50)) == (255, 255, 255)
    user.press("Remove the scan to trace")
    assert not user.document.design.pictures
    user.will_name(photo)
    user.press("Choose a letterhead")
    user.until(lambda: user.document.page.letterhead)
    assert exported(user).getpixel((50, 50)) == pytest.approx(RED, abs=3)


def test_a_text_has_a_version_and_follows_another_frame(user):
    start_with(user, box("band", 20, 20), {"name": "note", "x": 20, "y": 60, "text": "Welcome"})
    form = selected(user, "note").form
    pick(user, form.row("Language"), "Deutsch")
    retype(user, form.row("Text"), "Willkommen")
    pick(user, form.row("Follows"), "band")
    retype(user, form.row("Gap"), "2,5")
    assert (words(user, "note"), area(user, "note").y) == ("Welcome", 32.5)
    user.document.set_facts({"language": "de"})
    assert words(user, "note") == "Willkommen"
    retype(user, form.row("Size"), "x")
    user.keys("Return")
    assert said(form.row("Size")) and user.document.page.frame("note").size == 9


def test_one_change_reaches_all_selected_frames(user):
    start_with(user, box("a", 20, 20), box("b", 60, 40, 30))
    retype(user, selected(user, "a", "b").form.row("Width"), "25")
    assert [place(user, name) for name in "ab"] == [(20, 20, 25, 10), (60, 40, 25, 10)]


def test_a_table_takes_another_list_and_a_further_column(user):
    start_with(user)
    user.document.set_facts({"passport": "C01X00T47"})
    user.press("Table")
    user.click(at(user, 20, 30))
    assert "Zürich HB – Wien Hbf" in words(user, "table")
    panel = selected(user, "table")
    pick(user, panel.form.row("For each"), "Travellers")
    user.choose(panel.table.columns.menu, "Passport or ID")
    user.press("Move the column forward")
    user.press("Move the column forward")
    assert words(user, "table").startswith("Passport or ID Name Date of birth C01X00T47 Erika Mustermann")


def test_a_picture_is_placed_and_cropped(user, photo):
    start_with(user)
    user.will_name(photo)
    user.press("Picture")
    user.drag(at(user, 20, 20), at(user, 60, 60))
    user.activate()
    crop = selected(user, "picture").picture.crop
    edge = QPoint(round(crop.kept.center().x()), round(crop.kept.bottom()))
    QTest.mousePress(crop, LEFT, pos=edge)
    QTest.mouseMove(crop, crop.kept.center().toPoint())
    QTest.mouseRelease(crop, LEFT)
    (shown,) = [item for item in user.canvas.sheet.pages[0][0].items if isinstance(item, Picture)]
    assert shown.box.width / shown.box.height == pytest.approx(210 / 148.5, rel=0.05)
    user.keys("Ctrl+Z", "Ctrl+Z")
    assert not user.document.design.pictures


def test_a_qr_link_scans(user):
    start_with(user)
    user.press("QR link")
    user.click(at(user, 20, 20))
    user.type("https://example.org/t/{ticket_number}")
    user.keys("Return")
    assert b"https://example.org/t/QX7K2M" in scan(exported(user))


def test_the_form_shows_every_frame_of_a_shipped_page_and_changes_none(user):
    choose_card(user, "International")
    before = user.document.design
    for frame in user.document.page.frames:
        panel = selected(user, frame.name)
        assert panel.form.row("Name").control.text() == frame.name
        assert panel.form.widget().width() <= panel.form.viewport().width()
    assert user.document.design is before
