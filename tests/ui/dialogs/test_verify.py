import pypdfium2

import designer


def test_a_folder_is_verified_against_the_open_design_and_the_report_is_saved(user, visit, tmp_path):
    (folder := tmp_path / "tickets").mkdir()
    designer.export(user.document.design, folder / "good.pdf")
    other = designer.edit(user.document.design, {"ticket_number": "B2"}, settings={"paper.grid_left": 7})
    designer.export(other, folder / "shifted.pdf")
    dialog = visit("verify")
    dialog.press("Verify")
    assert "Choose a file or a folder" in dialog.status
    dialog.fill("Folder", folder)
    dialog.press("Verify")
    assert dialog.status == "2 tickets: 1 conforms, 1 differs, 0 unread."
    dialog.key("Right", "Views")
    assert [row[0] for row in dialog.rows("Faults")] == ["The grid is shifted", "shifted.pdf, page 1"]
    dialog.save_as("Save the report…", tmp_path / "report.pdf")
    dialog.save_as("Save JUnit…", tmp_path / "report.xml")
    assert (
        "2.6 mm to the right"
        in pypdfium2.PdfDocument(tmp_path / "report.pdf")[0].get_textpage().get_text_range()
    )
    assert 'failures="1"' in (tmp_path / "report.xml").read_text("utf-8")
    dialog.choose("Against", "The leaflet")
    assert not dialog.rows("Faults")
    dialog.press("Verify")
    assert dialog.status == "2 tickets: 2 conform, 0 differ, 0 unread."
