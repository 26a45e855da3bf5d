import pytest
from PySide6.QtCore import Qt

from tests.ui.panels.forms import offered, pick, popup_keys, retype, said, show


@pytest.fixture
def field(user):
    return show(user, "field")


def test_range_style_and_alignment_reach_the_barcode(user, field):
    user.click("C20")
    retype(user, field.form.row("Range"), "j40:j60")
    for name in ("Italic", "Small", "Align right"):
        user.press(name, field)
    user.settle()
    assert user.row("J") == "EUROCITY".rjust(60)
    assert [each.style for each in user.document.issued.reading.layout if "EUROCITY" in each.text] == [6]
    pick(user, field.form.row("Goes into"), "Face only")
    assert not any("EUROCITY" in each.text for each in user.document.issued.reading.layout)


def test_a_field_below_row_o_says_that_u_tlay_lacks_it(user, field):
    user.click("C20")
    assert not said(field.form.row("Goes into"))
    retype(user, field.form.row("Range"), "P53:P68")
    assert "ends with row O" in said(field.form.row("Goes into"))
    assert not any("EUROCITY" in each.text for each in user.document.issued.reading.layout)


def test_placeholders_formats_and_words_complete(user, field):
    user.click("C20")
    text = field.form.row("Text")
    retype(user, text, "{depa")
    assert offered(text)[0] == "departure"
    popup_keys(user, Qt.Key.Key_Return)
    user.keys("Left")
    user.type(":tim")
    popup_keys(user, Qt.Key.Key_Return)
    user.keys("End")
    user.type(" {@coac")
    popup_keys(user, Qt.Key.Key_Return)
    assert user.document.selected[0].text == "{departure:time} {@coach}"
    assert "08:40 COACH" in user.row("C")
    pick(user, field.form.row("Format"), "Yyyy")
    assert field.text.toPlainText() == "{departure:yyyy} {@coach}"


@pytest.mark.parametrize(
    ("caption", "text", "reason"),
    [
        ("Range", "C19:B2", "is no range"),
        ("Name", "from", "Rename one"),
        ("Text", "a }", "is no placeholder"),
    ],
)
def test_a_refused_value_changes_nothing(user, field, caption, text, reason):
    user.click("C20")
    row = field.form.row(caption)
    retype(user, row, text)
    user.keys("Tab")
    assert reason in said(row)
    assert not user.document.modified
    assert user.document.selection == ("service_name",)
    user.click("G16")
    assert reason not in said(row)


def test_a_condition_completes_and_hides_the_field(user, field):
    user.click("C20")
    retype(user, field.form.row("Prints when"), "place_kind=be")
    popup_keys(user, Qt.Key.Key_Down, Qt.Key.Key_Return)
    assert user.document.selected[0].when == "place_kind=berth"
    assert "EUROCITY" not in user.row("C")


def test_several_fields_change_together_and_a_locked_one_does_not(user, field):
    user.document.select(["from", "remark"])
    assert field.title.text() == "2 fields"
    assert field.form.row("Need").control.currentText() == "Mixed"
    user.press("Bold", field)
    assert [each.bold for each in user.document.selected] == [True, True]
    user.press("Locked", field)
    user.press("Italic", field)
    assert [(each.locked, each.italic) for each in user.document.selected] == [(True, False)] * 2


def test_a_shape_has_its_own_rows(user, field):
    box = next(each for each in user.document.layout.shapes if each.kind == "box")
    user.document.select([box.name])
    assert not field.text.isVisible()
    field.form.row("Dashed").setFocus()
    user.keys("Space")
    assert user.document.selected[0].dashed


def test_a_field_repeats_over_a_list(user, field):
    user.click("C20")
    retype(user, field.form.row("Text"), "{carriers.*}")
    retype(user, field.form.row("Range"), "J2:J5")
    pick(user, field.form.row("For each"), "Carriers")
    retype(user, field.form.row("Rows"), "1")
    retype(user, field.form.row("Columns"), "3")
    assert user.row("J") == " 1185 1181"
