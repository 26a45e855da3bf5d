"""Conditions from lists, labels where they stand, searches, and what the canvas shows to be possible."""

import pytest
from PySide6.QtCore import QRectF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from designer.models.design.design import Design
from designer.models.design.grid import parse_range
from designer.models.edits.edits import set_facts
from designer.models.edits.page_edits import choose_page
from designer.models.library.templates import load_template
from designer.ui.dialogs.worst_case import WorstCaseDialog
from tests.print.making import design_of
from tests.ui.dialogs.visit import Visit
from tests.ui.panels.forms import pick, retype, said, show
from tests.ui.user import LEFT, NONE


def opened(user, design):
    user.document.load(design)
    user.settle()
    user.canvas.setFocus()


@pytest.fixture
def blank(user):
    opened(user, Design())
    return user


def selected_row(user, cell, title):
    user.click(cell)
    form = show(user, "field").form
    form.bring_up(form.row(title))
    return form.row(title)


def builder(user, row):
    user.press("Choose the condition", row)
    return Visit(user, "Condition")


def choose_fact(dialog, title, part=0):
    box = dialog.dialog.parts[part].what
    box.showPopup()
    box.view().setCurrentIndex(box.model().index(box.findText(title), 0))
    QTest.keyClick(box.view(), Qt.Key.Key_Return)
    dialog.settle()


def tick(dialog, title):
    ticks = dialog["Values"]
    [item] = ticks.findItems(title, Qt.MatchFlag.MatchExactly)
    QTest.mouseClick(ticks.viewport(), LEFT, NONE, ticks.visualItemRect(item).center())
    dialog.settle()


def colours(user, cells):
    QApplication.processEvents()
    rect = QRectF(user.canvas.pixels(user.canvas.sheet.grid.box(parse_range(cells)))).adjusted(2, 2, -2, -2)
    picture = user.canvas.viewport().grab(rect.toRect()).toImage()
    return {picture.pixelColor(x, y).name() for x in range(picture.width()) for y in range(picture.height())}


def test_a_condition_is_built_from_lists_and_said_in_words(user):
    row = selected_row(user, "C20", "Prints when")
    dialog = builder(user, row)
    choose_fact(dialog, kind := user.document.design.catalogue["place_kind"].label)
    dialog.press("OK")
    assert dialog.status == f"Tick a value for {kind}."
    tick(dialog, "Berth")
    tick(dialog, "Couchette")
    dialog.press("Add a test")
    choose_fact(dialog, "Class", 1)
    dialog.fill("Value", "1")
    dialog.press("OK")
    when = "place_kind=couchette|berth, travel_class=1"
    assert (user.document.selected[0].when, row.control.text()) == (when, when)
    assert said(row) == f"{kind} is couchette or berth, and Class is 1"
    dialog = builder(user, row)
    dialog.press("Remove this test")
    dialog.choose("Test", "is not set")
    dialog.press("OK")
    assert user.document.selected[0].when == "!travel_class"


def test_the_lists_refuse_what_can_never_hold_and_keep_what_they_were_given(user):
    opened(
        user, design_of({"at": "B2:B9", "text": "A", "when": "!agency, field8!=2, !legs.3.via, adults!=3"})
    )
    dialog = builder(user, row := selected_row(user, "B2", "Prints when"))
    dialog.press("OK")
    assert not user.document.modified
    dialog = builder(user, row)
    tick(dialog, "1")
    dialog.press("OK")
    assert "No value of field8" in dialog.status and not dialog.closed


def test_a_frame_takes_a_condition_from_the_lists_and_stays_in_reach_as_a_ghost(user):
    opened(user, choose_page(load_template("ticket"), "journey"))
    user.document.select_frames(["numbers"])
    middle = user.canvas.pixels(user.canvas.sheet.frames.of(user.document.selected_frames[0])[0].box).center()
    dialog = builder(user, show(user, "field").frames.form.row("Prints when"))
    choose_fact(dialog, "Returns")
    dialog.choose("Test", "is set")
    dialog.press("OK")
    assert user.document.page.frame("numbers").when == "returns"
    user.activate()
    user.document.select([])
    user.press("What a condition hides")
    user.click(middle)
    assert user.document.frame_selection == ("numbers",)


def test_a_typed_condition_works_or_is_refused_in_its_own_box(user):
    row = selected_row(user, "C20", "Prints when")
    retype(user, row, "travel_class == 2")
    assert "EUROCITY" in user.row("C") and said(row) == "Class is 2"
    for wrong, words in (
        ("field8=3", "Use 1 or 2"),
        ("via, !via", "No value"),
        ("viaa", 'Did you mean "via"'),
    ):
        retype(user, row, wrong)
        user.keys("Return", "Return")  # the first may only close the list
        assert words in said(row) and row.control.property("role") == "error"
        assert user.document.selected[0].when != wrong


def test_an_unknown_fact_turns_its_own_box_red(user):
    opened(user, design_of({"at": "B2:B9", "text": "A{viaa}", "when": "!nothing"}))
    user.click("B2")
    form = show(user, "field").form
    assert {row.title for row in form.rows if row.control.widget.property("role") == "error"} == {
        "Text",
        "Prints when",
    }


def test_a_brace_is_no_error_while_its_list_is_open(blank, qtbot):
    blank.double_click("B2")
    blank.type("A {")
    editor = blank.canvas.editor
    assert editor.suggestions.view.isVisible() and editor._hint.property("role") == "hint"
    blank.keys("Esc")
    blank.activate()
    blank.keys("Return")
    assert editor._hint.property("role") == "refusal"
    blank.keys("Backspace", "Return")
    retype(blank, row := show(blank, "field").form.row("Text"), "{")
    qtbot.wait(1100)
    assert not said(row)


@pytest.mark.parametrize("typed", ["{trav", ""])
def test_a_field_that_gets_no_text_is_gone(blank, typed):
    blank.keys("Ctrl+T")
    blank.drag("C5", "C20")
    blank.type(typed)
    if typed:
        blank.keys("Esc")
        blank.activate()
        blank.keys("Esc")
    else:
        blank.click("M40")
    assert not blank.document.layout.fields and not blank.document.undo_stack.count()


def test_a_typed_label_is_as_wide_as_its_text(blank):
    for cell, text in (("E2", "FROM"), ("E16", "TO")):
        blank.double_click(cell)
        blank.type(text)
        blank.keys("Return")
    assert [(each.at, each.text) for each in blank.document.layout.fields] == [
        ("E2:E5", "FROM"),
        ("E16:E17", "TO"),
    ]
    blank.keys("Ctrl+Z")
    assert len(blank.document.layout.fields) == 1


def test_an_example_is_not_taken_for_a_value(blank):
    opened(blank, design_of({"at": "B2:B30", "text": "VALID {valid_from}"}))
    box = show(blank, "facts").rows["valid_from"].control
    assert box.placeholderText().startswith("e.g. ") and box.property("example")
    assert not show(blank, "facts").rows["issued_at"].control.property("example")
    assert said(selected_row(blank, "B4", "Text")).startswith("It prints nothing until you set")


def test_a_label_is_reworded_where_it_stands_in_the_tickets_language(user):
    user.document.set_facts({"language": "de"})
    user.double_click("E15")
    assert user.canvas.editor.toPlainText() == "VON"
    user.type("AB")
    user.keys("Return")
    assert " AB " in user.row("E") + user.row("F") and user.document.selected[0].text == "{@from}"
    form = show(user, "field").form
    assert (form.row("Deutsch").control.text(), form.row("English").control.text()) == ("AB", "FROM")


def test_a_teams_own_label_gets_a_text_for_each_language(user):
    opened(user, design_of({"at": "B2:B40", "text": "GATE {adults} CLOSES"}, facts={"adults": "4"}))
    retype(user, selected_row(user, "B2", "Deutsch"), "TOR")
    form = show(user, "field").form
    pick(user, form.row("Label"), "CLOSES")
    retype(user, form.row("Deutsch"), "SCHLIESST")
    assert user.row("B").strip() == "GATE 4 CLOSES"
    user.document.set_facts({"language": "de"})
    assert user.row("B").strip() == "TOR 4 SCHLIESST"


def test_enter_in_a_search_goes_to_the_match(user):
    user.keys("Alt+1")
    user.type("surname")
    user.keys("Return")
    assert QApplication.focusWidget() is show(user, "facts").rows["last_name"].control
    user.keys("Alt+4")
    user.type("eurocity")
    tree = show(user, "layers").tree
    assert tree.topLevelItemCount() == 1
    user.keys("Return")
    assert user.document.selected[0].range.contains(parse_range("C20"))
    ticket = show(user, "ticket")
    user.press("Wording")
    ticket.search.setFocus()
    user.type("carrier")
    words = {row.title: row for row in ticket.form.rows if row.isVisible() and "{@" in row.toolTip()}
    assert "Coach" not in words
    user.keys("Return")
    assert QApplication.focusWidget() is words["Carrier"].control


def test_problems_takes_no_room_while_it_is_empty_and_the_ticket_stays_still(user):
    dock, before = user.window.workspace.docks["bottom"], user.point("G14")
    user.until(lambda: dock.height() < 40)
    user.document.set_facts({"from_name": "A station whose name is much too long"})
    user.until(lambda: dock.height() > 150)
    assert (user.point("G14") - before).manhattanLength() <= 1
    user.keys("Ctrl+Z")
    user.until(lambda: dock.height() < 40)
    QTest.mouseClick(dock.tabBar(), LEFT, NONE, dock.tabBar().tabRect(1).center())
    user.until(lambda: dock.height() > 150)


def test_the_canvas_shows_blank_cells_empty_fields_and_ghosts(user):
    assert "#c3cad6" in colours(user, "J3:J10") and "#c3cad6" not in colours(user, "P56:P66")
    assert "remark" in [place.element.name for place, _ in user.canvas.sheet.captions]
    assert len(colours(user, "D53:D58")) > 3 * len(colours(user, "D62:D67"))
    user.click("C55")
    assert not user.document.selection
    user.press("What a condition hides")
    user.click("C55")
    assert user.document.selection == ("children",) and "#8a5cd0" not in colours(user, "P56:P66")


def test_a_lit_fact_looks_like_no_warning(user):
    show(user, "facts").rows["coach"].control.setFocus()
    [at] = user.canvas.sheet.showing("coach")
    palest = max(colours(user, str(at)))
    assert palest[5:] > palest[1:3]  # more blue than red


def test_every_copy_of_a_coupon_can_be_viewed(user):
    design = design_of({"at": "B2:B30", "text": "{last_name}"})
    names = {f"travellers.{n}.last_name": name for n, name in enumerate(("Novak", "Bąk", "Roy"), 1)}
    opened(
        user,
        set_facts(design.changed(coupons=[design.coupons[0].changed(continues="travellers")]), names).design,
    )
    user.press("Next copy")
    user.settle()
    assert (user.row("B").strip(), user.window.workspace.copies.place.text()) == ("BĄK", "Copy 2 of 3")
    assert user.document.issued.ticket.face.rows()[1].strip() == "BĄK"
    user.double_click("B3")
    user.type("Li")
    user.keys("Return")
    assert (user.document.design.facts["travellers.2.last_name"], user.row("B").strip()) == ("Li", "LI")
    user.keys("Alt+PgUp", "Alt+PgUp")
    assert user.row("B").strip() == "ROY"


def test_a_picture_that_is_not_the_logo_is_not_headed_so(user):
    shapes = [
        {"name": name, "kind": "logo", "at": at, "picture": name}
        for name, at in (("logo", "A2"), ("ad", "C2"))
    ]
    opened(user, design_of(shapes=shapes))
    for name, title in (("logo", "Logo"), ("ad", "Picture")):
        user.document.select([name])
        assert show(user, "field").title.text() == title


def test_the_worst_case_has_a_button_and_esc_ends_it_at_once(user):
    user.press("Try the worst case")
    dialog = user.window.findChild(WorstCaseDialog)
    assert dialog.busy
    QTest.keyClick(dialog, Qt.Key.Key_Escape)
    assert not dialog.isVisible()
