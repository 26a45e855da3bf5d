"""Frames on the canvas, with clicks and keys."""

import pytest
from PySide6.QtCore import QMimeData
from PySide6.QtTest import QTest

from designer.models.library.examples import load_example
from tests.ui.paging import area, at, box, place, printed, start_with, words
from tests.ui.user import ALT, LEFT, SHIFT


def names(user):
    return [frame.name for frame in user.document.page.frames]


def arrange(user, *commands):
    for command in commands:
        user.choose(user.window.menuBar(), "Arrange", command)


def test_a_text_frame_is_drawn_and_typed_into(user):
    start_with(user)
    user.keys("Ctrl+T")
    user.drag(at(user, 14.2, 40), at(user, 80, 50))
    user.type("Dear {first_name}, ")
    user.keys("Ctrl+B")
    user.type("welcome")
    user.keys("Escape")
    assert place(user, "text") == pytest.approx((13.5, 40, 66.5, 10), abs=0.5)
    assert place(user, "text")[0] == 13.5  # the margin
    plain, bold = printed(user, "text")
    assert (plain.text, bold.text) == ("Dear Erika, ", "welcome") and plain.font != bold.font
    user.keys("Ctrl+Z", "Ctrl+Z")
    assert names(user) == ["symbol"] and not user.document.modified


def test_a_new_frame_that_is_left_empty_goes(user):
    start_with(user)
    user.keys("Ctrl+T", "Return")
    assert names(user) == ["symbol", "text"]
    user.keys("Backspace", "Escape")
    assert names(user) == ["symbol"]


def test_enter_goes_on_with_a_list_and_a_mark_typed_again_is_dropped(user):
    start_with(user, {"name": "terms", "x": 20, "y": 20, "text": "- one"})
    user.double_click(at(user, 30, 23))
    for line in ("two", "- three", "", "end"):
        user.keys("Return")
        user.type(line)
    assert user.document.page.frame("terms").text == "- one\n- two\n- three\nend"


def test_a_drag_snaps_to_a_neighbour_and_escape_gives_it_up(user):
    start_with(user, box("a", 33.3, 21.7), box("b", 120, 70))
    user.drag(at(user, 130, 75), at(user, 44, 55))
    assert place(user, "b") == pytest.approx((33.3, 50, 20, 10), abs=0.5) and place(user, "b")[0] == 33.3
    moved = place(user, "b")
    user.drag(at(user, 43, 55), at(user, 160, 27.5), release=False)
    assert place(user, "b")[1] == 21.7 and user.canvas.snap_lines
    user.keys("Escape")
    QTest.mouseRelease(user.window.windowHandle(), LEFT)
    assert place(user, "b") == moved and user.document.undo_stack.count() == 1


def test_a_frame_is_resized_nudged_and_duplicated(user):
    start_with(user, box("a", 30, 30))
    user.click(at(user, 40, 35))
    user.drag(at(user, 50, 40), at(user, 104, 60))
    assert place(user, "a") == pytest.approx((30, 30, 75, 30), abs=0.3)  # to the page's middle
    user.keys("Right", "Ctrl+Down", "Shift+Left")
    assert place(user, "a") == pytest.approx((30.5, 35, 74.5, 30), abs=0.3)
    user.drag(at(user, 60, 50), at(user, 60, 90), ALT)
    assert [round(frame.y) for frame in user.document.page.frames if frame.kind == "box"] == [35, 75]


def test_a_drag_past_the_limit_of_frames_says_so(user):
    start_with(user, box("a", 30, 30), *(box(f"b{n}", 100, 100) for n in range(198)))
    user.keys("Ctrl+V")  # with nothing to paste
    user.drag(at(user, 40, 35), at(user, 40, 60), ALT)
    assert "at most 200 frames" in user.window.statusBar().currentMessage() and not user.document.modified


def test_frames_are_aligned_distributed_grouped_and_restacked(user):
    start_with(user, box("a", 20, 20), box("b", 50, 35, 30), box("c", 150, 50))
    user.drag(at(user, 10, 10), at(user, 180, 70))
    arrange(user, "Align bottom", "Distribute across")
    assert [place(user, name)[:2] for name in "abc"] == [(20, 50), (80, 50), (150, 50)]
    user.keys("Escape")
    user.click(at(user, 30, 55))
    user.click(at(user, 90, 55), SHIFT)
    arrange(user, "Group", "Bring to the front")
    assert names(user) == ["c", "symbol", "a", "b"]
    user.keys("Escape")
    user.click(at(user, 90, 55))
    arrange(user, "Align left")
    assert [place(user, name)[0] for name in "abc"] == [13.5, 73.5, 150]
    arrange(user, "Ungroup", "Lock")
    user.keys("Delete", "Right")
    assert place(user, "a")[0] == 13.5
    user.keys(*["Ctrl+Z"] * 7)
    assert not user.document.modified


def test_a_follower_keeps_its_gap_and_takes_the_place_of_a_deleted_leader(user):
    start_with(user, box("a", 20, 20), box("b", 20, 0, follows="a", gap=5))
    user.click(at(user, 30, 25))
    user.keys("Ctrl+Down")
    assert area(user, "b").y == 40
    user.keys("Delete")
    assert area(user, "b").y == 25


def test_a_page_is_added_and_takes_a_pasted_frame(user):
    start_with(user, {"name": "note", "x": 20, "y": 20, "text": "Hello"})
    tabs = user.window.workspace.pages
    assert tabs.titles == ["Page 1", "Grid"]
    user.click(at(user, 25, 22))
    user.keys("Ctrl+C")
    user.press("Add a page")
    assert (tabs.titles, tabs.tabs.currentIndex()) == (["Page 1", "Page 2", "Grid"], 1)
    user.keys("Ctrl+V")
    assert user.document.selected_frames[0].page == 2 and user.canvas.sheet.printed_pages == 2
    QTest.mouseClick(tabs.tabs, LEFT, pos=tabs.tabs.tabRect(2).center())
    user.click("G16")
    assert user.document.selection == ("from",)


def test_a_coupon_takes_frames_on_its_reverse_and_keeps_u_tlay(user):
    rows, tabs = user.document.issued.inspection.rows, user.window.workspace.pages.tabs
    QTest.mouseClick(tabs, LEFT, pos=tabs.tabRect(1).center())
    content = QMimeData()
    content.setText("No refund after departure.")
    user.drop(content, at(user, 30, 20, page=1))
    assert not user.errors() and words(user, "text") == "No refund after departure."
    assert [page.side for page in user.document.issued.ticket.printed.pages] == ["front", "reverse"]
    assert user.document.issued.inspection.rows == rows


def test_a_problem_leads_to_its_frame(user):
    start_with(user, {"name": "note", "x": 20, "y": 200, "text": "word " * 99, "overflow": "error"})
    (finding,) = [each for each in user.document.findings if each.rule == "overflow"]
    user.document.reveal(finding)
    assert user.document.frame_selection == ("note",)
    assert user.canvas.viewport().rect().contains(at(user, 25, 205).toPoint())


def test_a_fact_lights_up_its_frames(user):
    user.document.load(load_example("verda-journey"))
    lit = {each.frame.name for each in user.canvas.sheet.frames_showing("legs.2.train")}
    assert lit == {"itinerary"}


def test_repainting_a_strip_gives_the_picture_that_repainting_all_does(user):
    user.document.load(load_example("luna-international"))
    user.settle()
    for name in ("Villa San Giovanni", "Å"):
        user.canvas.viewport().grab()
        user.document.set_facts({"to_name": name, "booking_number": name[0]})
        user.settle()
    patched = user.canvas.viewport().grab().toImage()
    for shown in (False, True):
        user.canvas.show_grid(shown)
        whole = user.canvas.viewport().grab().toImage()
    assert patched == whole
