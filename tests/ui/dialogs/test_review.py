import pypdfium2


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
    assert "G14:G30" in (tmp_path / "fields.csv").read_text()
