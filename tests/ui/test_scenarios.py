"""Whole jobs, from the start page to a file that another program reads."""

import random
import subprocess

import pytest
import zxingcpp
from PIL import Image, ImageQt
from PySide6.QtCore import QMimeData, QPoint, QUrl
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox

from designer.jobs.testing.inspect import inspect
from designer.models.design.grid import cell_name
from designer.models.library.design_files import read_design
from tests.ui.dialogs.visit import Visit
from tests.ui.paging import area, at, choose_card
from tests.ui.panels.forms import show
from tests.ui.user import ALT, LEFT, NONE, SHIFT

LOGO = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 30 10"><path d="M0 0h30v10H0z" fill="#d00020"/></svg>'


@pytest.fixture
def logo(tmp_path):
    (path := tmp_path / "logo.svg").write_text(LOGO)
    return path


@pytest.fixture
def picture(corpus, tmp_path):
    """The railway's payload, drawn by somebody else's encoder."""
    payload = (corpus / "samples" / "ut1-db-dticket-fcb3.bin").read_bytes()
    image = zxingcpp.create_barcode(payload, zxingcpp.BarcodeFormat.Aztec).to_image(scale=4)
    canvas = Image.new("L", (image.shape[1] + 80, image.shape[0] + 80), "white")
    canvas.paste(Image.frombuffer("L", image.shape[::-1], bytes(memoryview(image))), (40, 40))
    canvas.save(path := tmp_path / "dticket.png")
    return path


def files(path):
    content = QMimeData()
    content.setUrls([QUrl.fromLocalFile(path)])
    return content


def test_a_layout_is_built_from_the_blank_grid(newcomer, logo, tmp_path):
    user = newcomer
    user.press("Blank grid")
    user.press("Field or text")
    user.drag("A19", "A51")
    user.type("DAY PASS")
    user.keys("Return", "Ctrl+B")
    user.double_click("C19")
    user.type("No. {ticket_number}")
    user.press("Box")
    user.drag("E2", "H51")
    user.press("Line")
    user.drag("J2", "J51")
    user.choose(user.window.menuBar(), "Insert", "Pictogram", "Bicycle")
    user.click("F4")
    user.press("Picture")
    user.will_name(logo)
    user.drag("A2", "B14")
    user.activate()
    user.document.set_options({"paper.kind": "coupon", "barcode.kind": "tlb"})
    user.press("Symbol")
    user.drag("E53", "R72")
    user.will_name(tmp_path / "pass.rct2")
    user.keys("Ctrl+S")
    layout = read_design(tmp_path / "pass.rct2").coupons[0].layout
    assert [(each.at, each.text, each.bold) for each in layout.fields] == [
        ("A19:A51", "DAY PASS", True),
        ("C19:C35", "No. {ticket_number}", False),
    ]
    assert {each.kind: each.at for each in layout.shapes} == {
        "box": "E2:H51",
        "line": "J2:J51",
        "pictogram": "F4:G7",
        "logo": "A2:B14",
        "symbol": "E53:R72",
    }
    assert not user.errors()
    assert user.canvas.sheet.barcode.box.x > user.canvas.sheet.grid.bounds.centre[0]
    assert user.document.issued.inspection.rows[2].strip() == "No. QX7K2M"


@pytest.mark.parametrize("way", ["dialog", "drop", "paste a picture", "paste hex"])
def test_a_railways_ticket_is_opened_as_a_specimen(newcomer, picture, way):
    original = inspect(picture).barcodes[0]
    if way == "dialog":
        newcomer.will_name(picture)
        newcomer.press("Open a ticket…")
    elif way == "drop":
        newcomer.drop(files(picture))
    else:
        clipboard = QApplication.clipboard()
        if way == "paste hex":
            clipboard.setText(original.reading.payload.hex())
        else:
            clipboard.setImage(ImageQt.ImageQt(Image.open(picture)).copy())
        newcomer.keys("Ctrl+V")
    newcomer.until(lambda: newcomer.window.editing)
    newcomer.settle()
    again = newcomer.document.issued.inspection
    assert again.facts["last_name"] == original.facts["last_name"]
    assert again.reading.key.is_test and again.reading.signature == "valid"


def test_a_dropped_picture_without_a_barcode_becomes_the_logo(user, logo):
    user.drop(files(logo), "G16")
    user.until(lambda: user.document.design.pictures)
    assert user.document.design.pictures == {"logo": LOGO.encode()}
    logo.write_text("no picture")
    user.drop(files(logo), "A5")
    assert "logo.svg" in user.answer("Ok")


def test_a_long_run_of_random_edits_is_undone_to_the_same_file(user, tmp_path):
    user.will_name(path := tmp_path / "ticket.rct2")
    user.keys("Ctrl+S")
    user.activate()
    before, chance, tabs = path.read_bytes(), random.Random(918), user.window.workspace.coupons

    def cell():
        return cell_name(chance.randrange(18), chance.randrange(72))

    def draw():
        user.keys(chance.choice(["Ctrl+T", "Ctrl+R", "Ctrl+L"]))
        user.drag(cell(), cell())

    keys = "Left Right Up Down Shift+Right Shift+Up Delete Tab Return Escape Ctrl+D Ctrl+C Ctrl+X Ctrl+B"
    steps = [
        lambda: user.click(cell(), chance.choice([NONE, NONE, SHIFT])),
        lambda: user.drag(cell(), cell(), chance.choice([NONE, NONE, NONE, ALT])),
        lambda: user.keys(*chance.choices(keys.split(), k=3)),
        lambda: user.keys(chance.choice(["Ctrl+Z", "Ctrl+Y", "Ctrl+Shift+L", "Ctrl+PgUp", "Ctrl+PgDown"])),
        lambda: user.type(chance.choice(["7", "Łódź", "{", "{price}"])),
        lambda: user.press(chance.choice(["Align left", "Align middle", "Align bottom"])),
        draw,
        lambda: user.choose(tabs.menu, "Duplicate" if tabs.count() < 3 else "Remove"),
    ]
    for number, step in enumerate(chance.choices(steps, [6, 6, 6, 2, 4, 1, 2, 0.4], k=320)):
        if number == 30:
            user.keys("Ctrl+\\")  # the panels would take most of the time
        step()
        QApplication.processEvents()
    user.keys("Ctrl+S")
    edited, stack = path.read_bytes(), user.document.undo_stack
    count = stack.index()
    assert count > 100 and edited != before
    user.keys(*["Ctrl+Z"] * count, "Ctrl+S")
    assert path.read_bytes() == before
    user.keys(*["Ctrl+Y"] * count, "Ctrl+S")
    assert path.read_bytes() == edited


def export(user, path):
    user.keys("Ctrl+E")
    visit = Visit(user, "Export")
    visit.save_as("Export…", path)
    assert visit.closed
    (barcode,) = inspect(path).barcodes
    return barcode


def click_card(gallery, template):
    card = gallery.item([each.id for each in gallery.listed].index(template))
    QTest.mouseClick(gallery.viewport(), LEFT, pos=gallery.visualItemRect(card).center())


def fill(user, fact, text):
    control = user.window.workspace.show_panel("facts").rows[fact].control
    QTest.mouseClick(control, LEFT)
    user.keys("Ctrl+A")
    user.type(text)


def test_a_template_is_branded_and_exported(newcomer, logo, tmp_path, tool):
    user, gallery = newcomer, newcomer.window.start.chooser.gallery
    click_card(gallery, "ticket-reservation")
    user.settle()
    fill(user, "issuer", "3213")
    user.will_name(logo)
    user.choose(user.window.menuBar(), "Insert", "Issuer's logo")
    user.activate()
    user.click("C22")
    user.type("Alpine Express")
    user.keys("Return", "Ctrl+B")
    barcode = export(user, pdf := tmp_path / "alpine.pdf")
    assert (barcode.verdict, barcode.facts["issuer"]) == ("accept", "3213")
    assert "ALPINE EXPRESS" in subprocess.check_output([tool("pdftotext"), pdf, "-"], text=True)
    subprocess.run([tool("pdftoppm"), "-r", "50", "-singlefile", pdf, tmp_path / "page"], check=True)
    assert Image.open(tmp_path / "page.ppm").getpixel((35, 14)) == pytest.approx((208, 0, 32), abs=4)


def test_an_overflow_is_mended_from_the_problems(user):
    fill(user, "to_name", "Somewhere-on-the-Lake")
    user.click("R60")
    problems = user.window.workspace.show_panel("problems")
    user.until(lambda: any(finding.rule == "overflow" for finding in problems.findings))
    overflow = next(finding for finding in problems.findings if finding.rule == "overflow")
    line = problems.line_of(overflow)
    QTest.mouseClick(user.window.windowHandle(), LEFT, pos=line.mapTo(user.window, QPoint(10, 10)))
    assert user.document.selection == ("to",)
    user.press(overflow.fix.label)
    assert not user.errors()
    assert user.row("G")[34:52] == "SOMEWHERE-ON-T.L. "


def test_a_railways_ticket_is_changed_and_reissued(newcomer, picture, tmp_path):
    user, original = newcomer, inspect(picture).barcodes[0]
    user.drop(files(picture))
    user.until(lambda: user.window.editing)
    user.settle()
    fill(user, "last_name", "Reissued")
    barcode = export(user, tmp_path / "again.pdf")
    assert barcode.facts == original.facts | {"last_name": "Reissued", "issuer": "9990"}
    assert barcode.reading.specimen and barcode.reading.key.is_test


def test_undo_in_a_panels_text_box_is_the_designs(user):
    user.keys("Ctrl+T")
    user.drag("J40", "J50")
    user.settle()
    QTest.mouseClick(user.window.workspace.show_panel("field").text.viewport(), LEFT)
    user.type("BIKE")
    assert "BIKE" in user.row("J")
    user.keys("Ctrl+Z")
    assert user.document.layout.element("text").text == ""
    user.keys("Ctrl+Z")
    assert not user.document.modified


def test_a_branded_page_is_made_from_the_gallery(newcomer, tmp_path, tool):
    user, gallery = newcomer, newcomer.window.start.chooser.gallery
    click_card(gallery, "ticket-reservation")
    choose_card(user, "Journey")
    fonts = show(user, "brand").findChild(QComboBox)
    user.press("Add a colour")
    user.type("9b1c31")
    QTest.keyClicks(fonts, "Ubuntu")
    user.press("Show the whole page")
    x, y = area(user, "symbol").centre
    user.drag(at(user, x, y), at(user, x, y + 12))
    user.press("Advert")
    user.drag(at(user, 13.5, 250), at(user, 100, 270))
    user.type("Ride again for half")
    user.press("Table")
    user.drag(at(user, 110, 250), at(user, 196.5, 262))
    user.double_click(at(user, *area(user, "conditions").centre))
    user.keys("Return")
    user.type("## Refunds")
    user.keys("Return")
    QApplication.clipboard().setText("A ticket is refunded until the day before travel. " * 60)
    user.keys("Ctrl+V", "Escape")
    assert not user.errors() and area(user, "symbol").centre[1] == pytest.approx(y + 12, abs=3)
    barcode = export(user, pdf := tmp_path / "page.pdf")
    assert barcode.verdict == "accept"
    text = " ".join(subprocess.check_output([tool("pdftotext"), "-raw", pdf, "-"], encoding="utf-8").split())
    assert all(part in text for part in ("Ride again for half", "Zürich HB – Wien Hbf", "Refunds", "2/2"))
    assert text.count("refunded") == 60
    assert "Ubuntu" in subprocess.check_output([tool("pdffonts"), pdf], text=True)
    subprocess.run([tool("pdftoppm"), "-r", "50", "-singlefile", pdf, tmp_path / "page"], check=True)
    colours = sorted(Image.open(tmp_path / "page.ppm").getcolors(10**6))
    assert pytest.approx((0x9B, 0x1C, 0x31), abs=2) in [colour for _, colour in colours[-4:]]
