import pytest
from PySide6.QtCore import QMimeData, QPointF
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from designer.models.design.grid import parse_range
from designer.models.library.design_files import design_bytes
from designer.models.library.shipped_templates import blank_design
from designer.models.library.templates import load_template
from designer.ui.frame.window import open_window
from tests.print.making import scan
from tests.ui.user import ALT, LEFT, SHIFT, User


def pixel(user, cell):
    """Near a cell's top left corner, where no letter reaches."""
    corner = user.canvas.pixels(user.canvas.sheet.grid.box(parse_range(cell))).topLeft() + QPointF(3, 2)
    return user.canvas.viewport().grab().toImage().pixelColor(corner.toPoint())


def is_reddish(colour):
    return colour.red() > colour.blue() + 10


def test_typing_into_a_field_sets_its_fact_in_face_and_barcode(user):
    user.click("G16")
    user.type("Łódź Kaliska")
    assert user.row("G")[13:25] == "ŁÓDŹ KALISKA"
    user.keys("Return")
    user.settle()
    assert user.document.layout.element("from").text == "{from_name}"
    assert "ŁÓDŹ KALISKA" in user.document.issued.inspection.rows[6]
    assert user.document.undo_stack.count() == 1


def test_tab_goes_through_a_fields_facts_and_then_to_its_text(user):
    user.double_click("A55")
    user.type("Ana")
    user.keys("Tab")
    user.type("Novak")
    user.keys("Tab")
    assert user.canvas.editor.toPlainText() == "{name}"
    user.keys("Return")
    assert user.row("A").endswith("NOVAK ANA")


@pytest.mark.parametrize("ending", ["escape", "click away"])
def test_a_half_typed_date_leaves_the_design_as_it_was(user, ending):
    user.click("G3")
    user.type("2031-03-10T2")
    user.keys("Return")
    assert user.canvas.editor.isVisible()
    user.keys("Escape") if ending == "escape" else user.click("J60")
    assert user.document.design == load_template("ticket-reservation")
    assert not user.document.modified
    assert ("Not changed" in user.window.statusBar().currentMessage()) == (ending != "escape")


def test_undo_takes_a_new_field_with_its_text(user):
    user.keys("Ctrl+T")
    user.drag("J40", "J50")
    user.type("BIKE")
    user.click("R60")
    assert user.row("J")[39:43] == "BIKE"
    user.keys("Ctrl+Z")
    assert user.document.layout.element("text") is None
    assert not user.document.modified and not user.window.isWindowModified()


def test_undo_while_typing_is_the_designs(user):
    user.click("G16")
    user.type("Bern")
    user.keys("Ctrl+Z")
    assert not user.canvas.editor.isVisible()
    assert not user.document.modified
    user.keys("Ctrl+Shift+Z")
    assert "BERN" in user.row("G")


def test_a_drag_is_one_step_and_stops_at_the_edge(user):
    user.drag("C22", "D25")
    assert parse_range(user.at("service_name")).row == 3
    user.drag("D25", QPointF(2, 2))
    assert user.at("service_name").startswith("A1:")
    user.keys("Ctrl+Z", "Ctrl+Z")
    assert not user.document.modified


def test_escape_gives_up_a_drag(user):
    user.drag("G16", "J20", release=False)
    assert user.at("from") == "J18:J34"
    user.keys("Escape")
    QTest.mouseRelease(user.window.windowHandle(), LEFT, pos=user.point("J20"))
    assert user.at("from") == "G14:G30"
    assert user.document.undo_stack.count() == 0


def test_resize_by_corner_and_by_keys(user):
    user.click("G16")
    grid = user.canvas.sheet.grid
    corners = [user.canvas.pixels(grid.box(parse_range(cell))).bottomRight() for cell in ("G30", "H27")]
    user.drag(*corners)
    assert user.at("from") == "G14:H27"
    user.keys("Shift+Up", "Shift+Left", "Right", "Down")
    assert user.at("from") == "H15:H27"


def test_select_several_and_align_them(user):
    user.click("G16")
    user.click("K35", SHIFT)
    user.press("Align left")
    assert user.at("positions").startswith("K14")
    user.keys("Ctrl+Z", "Escape")
    user.drag("G65", "G54")
    assert set(user.document.selection) == {"arrival_date", "arrival_time"}


def test_a_locked_field_stays_and_says_why(user):
    user.click("G16")
    user.keys("Ctrl+Shift+L", "Right", "Delete")
    user.drag("G16", "J20")
    assert user.at("from") == "G14:G30"
    assert "locked" in user.window.statusBar().currentMessage()
    user.keys("Ctrl+Shift+L", "Delete")
    assert user.document.layout.element("from") is None


def test_duplicate_by_key_and_by_drag(user):
    user.click("G16")
    user.keys("Ctrl+D")
    assert user.document.selection == ("from_2",)
    user.drag("G40", "J45", ALT)
    assert (user.at("to"), user.at("to_2")) == ("G35:G51", "J40:J56")


def test_copy_into_another_windows_design_brings_the_facts(qtbot, user):
    user.click("G16")
    user.keys("Ctrl+C")
    assert QApplication.clipboard().text() == "ZÜRICH HB"
    other = User(qtbot, open_window())
    other.window.files.open_unsaved(blank_design())
    other.arrive()
    other.click("C5")
    other.keys("Ctrl+V")
    assert other.row("C") == "    ZÜRICH HB"


def test_pasted_text_stays_text_and_a_broken_clipboard_is_refused(user):
    QApplication.clipboard().setText("{price} <b>")
    user.click("J50")
    user.keys("Escape", "Ctrl+V")
    assert "{price} <b>" in "".join(user.document.face.rows())
    broken = QMimeData()
    broken.setData("application/x-rct2-design", b"format = [")
    user.window.take(broken)
    assert "The clipboard" in user.answer("Ok")


def test_overflow_overlap_and_a_chosen_fact_show_on_the_spot(user):
    assert not is_reddish(pixel(user, "G31"))
    user.document.set_facts({"from_name": "Budapest-Keleti pu"})
    assert is_reddish(pixel(user, "G31"))
    user.keys("Ctrl+Z")
    user.drag("C22", "A22")
    user.settle()
    assert is_reddish(pixel(user, "A48"))
    assert not is_reddish(pixel(user, "A70"))
    user.document.set_highlight("last_name")
    assert pixel(user, "A70").blue() > pixel(user, "A70").red() + 30


def test_all_by_keyboard(user):
    user.window.files.open_unsaved(blank_design())
    user.keys("Down", "Down", "Right")
    user.type("A line that grows as it is typed")
    user.keys("Return", "Escape", "Down", "Ctrl+R", "Shift+Right", "Shift+Right", "Shift+Down", "Return")
    assert (user.at("text"), user.at("box")) == ("B3:B34", "C3:D5")
    user.keys("Tab")
    assert user.document.selection == ("text",)
    user.keys("Escape", "Tab")
    assert not user.canvas.hasFocus()


def test_the_symbol_is_dragged_on_its_paper(user):
    before = user.canvas.sheet.barcode.box
    middle = user.canvas.pixels(before).center()
    user.drag(middle, middle - QPointF(0, 5 * user.canvas.scale))
    assert user.canvas.sheet.barcode.box.y == pytest.approx(before.y - 5, abs=0.6)
    assert not user.errors()


def test_zoom_keeps_clicks_on_their_cells(user):
    fitted = user.canvas.scale
    user.keys("Ctrl+9")
    assert user.canvas.scale * 25.4 == pytest.approx(user.canvas.screen().physicalDotsPerInch())
    user.canvas.set_zoom(4, user.canvas.pixels(user.canvas.sheet.grid.box(parse_range("G40"))).center())
    user.click("G40")
    assert user.document.selection == ("to",)
    user.keys("Ctrl+0")
    assert user.canvas.scale == fitted


def test_as_printed_shows_a_symbol_that_scans_and_takes_no_edits(user):
    from PIL import ImageQt

    before = design_bytes(user.document.design)
    user.keys("Ctrl+2")
    user.drag("G16", "J20")
    user.type("x")
    assert design_bytes(user.document.design) == before
    assert pixel(user, "D52") == QColor("white")
    user.canvas.set_zoom(1.6)
    user.canvas.bring_into_view(user.canvas.sheet.barcode.box)
    assert scan(ImageQt.fromqpixmap(user.canvas.viewport().grab())) == [user.document.issued.ticket.payload]


def test_the_inspectors_view_shows_only_what_the_barcode_holds(user):
    field = user.document.layout.element("to")
    user.document.set_elements("Keep it out", {"to": field.changed(into="face")})
    user.press("Inspector's view")
    user.settle()
    decoded = user.window.workspace.decoded
    texts = [item.text for item in decoded.page.pages[0].items]
    assert "ZÜRICH HB" in texts and "WIEN HBF" not in texts
    assert "Accepted" in decoded.verdict.text()
    user.document.set_options({"barcode.kind": "none"})
    user.settle()
    assert not decoded.page.pages and not decoded.facts.topLevelItemCount()


def test_stations_and_placeholders_complete_in_place(user):
    user.click("G40")
    user.type("munch")
    user.keys("Down", "Return")
    assert "MÜNCHEN" in user.row("G") and user.document.fact_text("to_code").startswith("80")
    assert user.document.undo_stack.count() == 1 and not user.canvas.editor.isVisible()
    user.double_click("R60")
    user.type("{ticket_n")
    user.keys("Return", "Return")
    assert user.row("R").endswith("QX7K2M")
