"""The Brand panel, and the brand's colours on fields and shapes."""

import pymupdf_fonts
from PySide6.QtWidgets import QComboBox

from designer.print.page.display_list import Rect, Text
from tests.ui.panels.forms import pick, show


def drawn(user, kind):
    return [item for item in user.canvas.sheet.pages[0][0].items if isinstance(item, kind)]


def enter(user, box, text):
    box.setFocus()
    user.keys("Ctrl+A", "Backspace")
    user.type(text)
    user.keys("Return")


def test_the_first_colour_restyles_the_template_in_one_step(user):
    panel = show(user, "brand")
    user.press("Add a colour")
    user.type("7a1020")
    assert "#7a1020" in {box.stroke for box in drawn(user, Rect)}
    boxes = panel.form.colours[0].boxes
    enter(user, boxes["cmyk"], "20, 100, 80, 40")
    enter(user, boxes["spot"], "Night Red")
    colour = user.document.design.brand.colours["accent"]
    assert (colour.cmyk, colour.spot) == ((20, 100, 80, 40), "Night Red")
    user.keys("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    user.settle()
    assert (boxes["rgb"].text(), boxes["cmyk"].text()) == ("#1768e5", "")


def test_a_refused_value_says_why_and_changes_nothing(user):
    panel = show(user, "brand")
    user.press("Add a colour")
    user.press("Add a colour")
    lines, before = panel.form.colours[1], user.document.design
    for key, text, reason in (
        ("rgb", "navy", "#rrggbb"),
        ("cmyk", "1 2 3", "four"),
        ("name", "Accent", "already"),
    ):
        enter(user, lines.boxes[key], text)
        assert reason in lines.message.text() and lines.boxes[key].property("role") == "error"
        assert user.document.design == before


def test_a_field_follows_its_colour_through_renaming_and_keeps_it_when_that_goes(user):
    brand = show(user, "brand")
    user.press("Apply an issuer profile")
    brand.profiles.hide()
    user.choose(brand.profiles, "luna-rail")
    user.activate()
    user.click("G16")
    form = show(user, "field").form
    pick(user, form.row("Fill"), "Gold")
    enter(user, brand.form.colours[1].boxes["name"], "Moon light")
    assert user.document.selected[0].fill == "moon_light"
    user.press("Remove colour 2")
    assert user.document.selected[0].fill == "#f2b632" and not user.errors()
    box = form.row("Colour").control
    box.activated.emit(box.findText("Another colour…"))
    user.pick_colour("#102030")
    assert "#102030" in {text.colour for text in drawn(user, Text) if "ZÜRICH" in text.text}


def test_a_font_file_is_checked_before_it_is_taken(user, tmp_path):
    panel = show(user, "brand")
    fonts = panel.findChild(QComboBox)
    (tmp_path / "torn.ttf").write_bytes(b"no font")
    (tmp_path / "own.ttf").write_bytes(pymupdf_fonts.myfont("spacemo"))
    user.will_name(tmp_path / "torn.ttf")
    fonts.setCurrentIndex(fonts.count() - 1)
    fonts.activated.emit(fonts.count() - 1)
    assert "torn.ttf: The file is no TrueType" in user.answer("Ok")
    assert fonts.currentIndex() == 0 and not user.document.modified
    user.will_name(tmp_path / "own.ttf")
    fonts.setCurrentIndex(fonts.count() - 1)
    fonts.activated.emit(fonts.count() - 1)
    user.until(lambda: user.document.design.brand.fonts.text)
    assert {text.font.name for text in drawn(user, Text) if "ZÜRICH" in text.text} == {"SpaceMono-Regular"}
    user.press("Remove the regular font")
    assert not user.document.design.brand.fonts.text
