import pypdfium2

from designer.models.edits.customise import set_word


def test_the_design_is_compared_with_its_saved_file(user, visit, tmp_path):
    user.document.save(tmp_path / "night.rct2")
    user.document.set_facts({"train": "467"})
    dialog = visit("diff")
    assert dialog["Before"].currentText() == "night.rct2, as saved"
    dialog.key("Right", "Views")
    assert ["train", "163", "467"] in dialog.rows("Differences")
    dialog.save_as("Save the picture…", tmp_path / "changes.pdf")
    assert "467" in pypdfium2.PdfDocument(tmp_path / "changes.pdf")[0].get_textpage().get_text_range()
    dialog.choose("Before", "A file")
    dialog.fill("File before", tmp_path / "absent.rct2")
    assert not dialog.rows("Differences")


def test_the_specification_is_shown_and_written(visit, tmp_path):
    dialog = visit("sheet")
    assert dialog["Pages"].view.pages
    dialog.choose("Format", "CSV")
    dialog.save_as("Export…", tmp_path / "fields")
    assert "G14:G30" in (tmp_path / "fields.csv").read_text("utf-8")


def test_the_worst_case_finds_a_label_in_one_language_and_leads_to_it(user, visit, tmp_path):
    user.document.edit("Reword", set_word(user.document.design, "it", "coach", ("CARROZZA NUMERO",)))
    dialog = visit("worst_case")
    assert [each.where for each in dialog["Problems"].findings] == ["coach_label"]
    dialog.save_as("Save the contact sheet…", tmp_path / "sheet.pdf")
    assert "language it" in pypdfium2.PdfDocument(tmp_path / "sheet.pdf")[0].get_textpage().get_text_range()
    dialog["Problems"].setCurrentRow(0)
    dialog.key("Return", "Problems")
    assert user.document.selection == ("coach_label",)
