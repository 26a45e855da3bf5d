import csv
from datetime import date

import pypdfium2
import pytest
from PIL import Image
from PySide6.QtTest import QTest

from designer.jobs.testing.inspect import inspect
from designer.models.tables import read_table
from tests.ui.dialogs.visit import Visit
from tests.ui.panels.forms import show


def page_texts(path):
    return [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(path)]


@pytest.fixture
def table(user, tmp_path):
    path = tmp_path / "rows.csv"
    path.write_text("last_name,price\nAAL,10\nBAR,plenty\nCOD,30\n")
    user.document.table = read_table(path, user.document.design.catalogue)


def test_enter_exports_a_pdf_on_the_chosen_paper(user, tmp_path):
    user.keys("Ctrl+E")
    export = Visit(user)
    export.choose("Paper", "RCT2 coupon")
    assert export["Preview"].pages[0].width == pytest.approx(203.2)
    user.will_name(tmp_path / "one")
    export.key("Return", "Paper")
    assert export.closed
    assert pypdfium2.PdfDocument(tmp_path / "one.pdf")[0].get_width() == pytest.approx(576)
    assert inspect(tmp_path / "one.pdf").barcodes[0].reading.specimen
    assert not user.document.modified


def test_every_format_has_a_preview(visit):
    export = visit("export")
    for title in ("PDF for", "PNG", "SVG", "ATB", "ZPL"):
        export.choose("Format", title)
        page = export["Preview"].pages[0]
        assert page.items and page.width > page.height, title
    for title, text in (("The grid", "SPECIMEN"), ("The barcode", "23 55 54"), ("The magnetic", "\n")):
        export.choose("Format", title)
        assert text in export["Preview as text"].toPlainText()
    export.choose("Format", "PDF for")
    export.choose("Sheet", "Several on A4")
    assert export["Preview"].pages[0].height == pytest.approx(297, abs=0.5)


def test_a_picture_takes_its_options_and_a_fault(visit, tmp_path):
    export = visit("export")
    export.choose("Format", "PNG")
    export.fill("Resolution", 203)
    export.tick("Black and white dots")
    export["Fault"].setFocus()
    QTest.keyClicks(export["Fault"], "expired")
    export.choose("Issue as", "Specimen, barcode not")
    export.save_as("Export…", tmp_path / "t.png")
    picture = Image.open(tmp_path / "t.png")
    assert (picture.mode, round(picture.info["dpi"][0])) == ("1", 203)
    found = inspect(tmp_path / "t.png")
    assert not found.barcodes[0].reading.flex["issuingDetail"]["specimen"]
    assert found.barcodes[0].reading.valid_from.day < date.today()


def test_errors_are_listed_and_nothing_is_written_unless_forced(user, visit, tmp_path):
    user.document.set_facts({"to_name": "BUDAPEST-KELETI PALYAUDVAR"})
    export = visit("export")
    export.save_as("Export…", tmp_path / "t.pdf")
    assert "in the way" in export.status and "BUDAPEST" in export.problems
    assert not (tmp_path / "t.pdf").exists()
    export.tick("Go on despite errors")
    export.save_as("Export…", tmp_path / "t.pdf")
    assert (tmp_path / "t.pdf").exists()


def test_a_table_gives_a_file_each_and_asks_before_replacing(table, visit, tmp_path):
    out = tmp_path / "out"
    out.mkdir()
    (out / "t-COD.pdf").write_text("mine")
    export = visit("export")
    export.press("Next")
    assert "plenty" in export.problems
    export.tick("Leave out tickets with errors")
    export.tick("A file for each ticket")
    export.fill("Names", "t-{last_name}")
    export.choose("Manifest", "CSV")
    export.save_as("Export…", out)
    assert "t-COD.pdf" in export.answer("Cancel")
    assert (out / "t-COD.pdf").read_text("utf-8") == "mine"
    export.save_as("Export…", out)
    export.answer("Replace")
    assert "Left out 1 row: 3" in export.status
    assert "COD" in page_texts(out / "t-COD.pdf")[0]
    with (out / "manifest.csv").open(encoding="utf-8-sig") as listed:
        assert [row["file"] for row in csv.DictReader(listed)] == ["t-AAL.pdf", "t-COD.pdf"]


def test_every_variant_is_captioned_for_review(visit, tmp_path):
    export = visit("export")
    export.choose("Tickets", "Every variant")
    export.save_as("Export…", tmp_path / "review.pdf")
    texts = page_texts(tmp_path / "review.pdf")
    assert len(texts) == 6 and "language=pl" in texts[-1]


def test_escape_cancels_a_batch_and_leaves_no_file(user, visit, tmp_path):
    out = tmp_path / "out"
    out.mkdir()
    export = visit("export")
    export.choose("Tickets", "Numbered")
    export.fill("Copies", 490)
    user.will_name(out / "many.pdf")
    export.press("Export…", wait=False)
    user.until(lambda: "of 490" in export.status)
    export.key("Escape")
    assert (export.status, export.closed) == ("Cancelled.", False)
    assert not list(out.iterdir())


def test_enter_on_a_problem_goes_to_its_field_and_on_close_closes(user, visit):
    user.document.set_facts({"to_name": "BUDAPEST-KELETI PALYAUDVAR"})
    export = visit("export")
    export["Problems"].setCurrentRow(0)
    export["Problems"].setFocus()
    export.key("Return", "Problems")
    assert export.closed and user.document.selection == ("to",)
    export = visit("export")
    user.until(lambda: export["Tickets"].hasFocus())
    user.keys("Shift+Tab", "Shift+Tab", "Return")
    assert export.closed


def test_the_shortcut_works_from_a_text_box(user):
    show(user, "facts").rows["last_name"].control.setFocus()
    user.keys("Ctrl+E")
    assert Visit(user).dialog.windowTitle() == "Export"


def test_a_print_shop_gets_pdf_x_on_a_sheet_of_any_size(visit, tool, tmp_path):
    export = visit("export")
    export.choose("Format", "PDF for")
    export.choose("Sheet", "Several on another size")
    export.fill("Width", 500)
    export.fill("ICC profile", __file__)
    export.press("Export…")
    assert "is no ICC profile" in export.status
    export.fill("ICC profile", tool("/usr/share/color/icc/ghostscript/default_cmyk.icc"))
    assert export["Preview"].pages[0].width == pytest.approx(500, abs=0.5)
    export.save_as("Export…", tmp_path / "shop.pdf")
    assert b"<pdfxid:GTS_PDFXVersion>PDF/X-4<" in (tmp_path / "shop.pdf").read_bytes()
