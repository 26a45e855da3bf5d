"""Only files and the virtual printer on loopback are printed to."""

from time import sleep

import pypdfium2
import pytest

from designer.jobs import printing
from designer.jobs.exporting.export import export
from designer.jobs.printing.virtual_printer import Failure
from designer.jobs.runs.run import Run
from designer.jobs.testing.inspect import inspect
from designer.print.outputs.printer_profiles import load_profile
from designer.ui.dialogs.printing.virtual import VirtualPrinterDialog


@pytest.fixture(autouse=True)
def no_queues(monkeypatch):
    monkeypatch.setattr(printing, "queues", lambda: ["desk"])


def stock_for(visit, listener, count):
    dialog = visit("print")
    dialog.choose("Printer", load_profile("atb").title)
    dialog.fill("Address", listener.address)
    dialog.choose("Print", "Numbered test stock")
    dialog.fill("Coupons", count)
    return dialog


def test_nothing_is_sent_without_an_address(user, visit):
    dialog = visit("print")
    user.until(lambda: dialog["Send to"].findText("System queue desk") > 0)
    dialog.press("Print")
    assert dialog.status == "Enter the printer's address."
    assert not printing.job_files()


def test_the_next_free_stock_number_lies_above_every_job(visit, listen):
    for first in (210, 100):
        dialog = stock_for(visit, listen(), 5)
        dialog.fill("First number", first)
        dialog.press("Print")
        assert "next free stock number is 215" in dialog.status
        dialog.dialog.close()


def test_stock_goes_on_after_a_jam(visit, listen):
    printer = listen(Failure("jam", 3))
    dialog = stock_for(visit, printer, 5)
    dialog.fill("First number", 210)
    dialog.press("Print")
    jobs = dialog.next("Print jobs")
    assert "Coupon 212 is spoilt" in jobs.status
    assert jobs.rows("Jobs")[0][2:] == ["210–211", "212", "", "213–214"]
    assert jobs["From number"].text() == "212"
    jobs.press("Print")
    assert jobs.rows("Jobs")[0][2:] == ["210–214", "212", "", ""]
    assert printer.printed == 5 and "next free stock number is 215" in jobs.status
    jobs.fill("From number", 999)
    jobs.press("Print")
    assert "210 to 214" in jobs.status and printer.printed == 5


def test_used_stock_numbers_are_asked_about(visit, listen):
    printer = listen()
    dialog = stock_for(visit, printer, 2)
    dialog.press("Print")
    assert dialog["First number"].text() == "3"
    dialog.fill("First number", 2)
    dialog.press("Print")
    assert "next free one is 3" in dialog.answer("Cancel")
    assert printer.printed == 2


def test_a_cancelled_job_says_how_far_it_came(user, visit, listen):
    printer = listen(report=lambda *_: sleep(0.02))
    dialog = stock_for(visit, printer, 40)
    dialog.press("Print", wait=False)
    user.until(lambda: printer.printed)
    dialog.press("Cancel")
    jobs = dialog.next("Print jobs")
    assert "Cancelled" in jobs.status
    assert jobs.rows("Jobs")[0][5] == f"{printer.printed + 1}–40"


def test_tickets_go_to_a_file_which_grows_only_when_agreed(visit, tmp_path):
    dialog, path = visit("print"), tmp_path / "out.zpl"
    dialog.choose("Printer", load_profile("zpl").title)
    dialog.choose("Send to", "A file")
    dialog.fill("File", path)
    dialog.press("Print")
    assert inspect(path).accepted
    dialog.press("Print")
    assert "Add to out.zpl" in dialog.answer("Add")
    assert path.read_bytes().count(b"^XA") == 2


def test_a_printer_is_set_up_and_calibrated(visit):
    dialog = visit("calibrate")
    dialog.choose("Send to", "A serial port")
    dialog.fill("Port", "COM3")
    dialog.press("Set up this printer")
    profile = dialog.next("Set up")
    assert profile["Address"].text() == "serial:COM3"
    profile.fill("Name", "desk")
    profile.fill("Address", "no address")
    profile.press("Save")
    assert "is no printer's address" in profile.status
    profile.fill("Address", "file:/nowhere/out.atb")
    profile.press("Save")
    dialog.settle()
    assert dialog["Send to"].currentText() == "file:/nowhere/out.atb"
    dialog["Measured X"].stepBy(15)
    dialog.press("Store the offsets")
    dialog.press("Store the offsets")
    assert (load_profile("desk").offset_x, load_profile("desk").offset_y) == (-1.5, 0)


def test_stock_is_exported_with_running_numbers(visit, tmp_path):
    dialog = visit("stock")
    dialog.choose("Stock", "Pre-printed")
    dialog.fill("Coupons", 3)
    dialog.fill("First number", "x")
    assert not dialog["Preview"].pages
    dialog.fill("First number", 498)
    dialog.save_as("Export…", tmp_path / "stock.pdf")
    pages = pypdfium2.PdfDocument(tmp_path / "stock.pdf")
    assert len(pages) == 3 and "500" in pages[2].get_textpage().get_text_range()


def test_the_margin_is_that_of_the_printer(visit):
    dialog = visit("margin")
    assert "at 300 dpi" in dict(dialog.rows("Margin"))["Module"]
    dialog.choose("Printer", load_profile("zpl").title)
    assert "at 203 dpi" in dict(dialog.rows("Margin"))["Module"]


def test_the_virtual_printer_draws_what_the_editor_prints(user, visit):
    user.window.commands["virtual_printer"].trigger()
    virtual = user.window.findChild(VirtualPrinterDialog)
    user.press("Start", virtual)
    listener = virtual.listener
    dialog = visit("print")
    dialog.fill("Address", listener.address)
    dialog.press("Print")
    assert dialog.status.startswith("Printed 1 coupon on tcp://127.0.0.1")
    user.until(lambda: virtual.page.pages)
    virtual.reject()
    assert virtual.listener is None


def test_the_virtual_printer_draws_a_file(user, tmp_path):
    export(Run(user.document.design), tmp_path / "t.atb")
    user.window.commands["virtual_printer"].trigger()
    virtual = user.window.findChild(VirtualPrinterDialog)
    user.will_name(tmp_path / "t.atb")
    user.press("Draw a file…", virtual)
    user.until(lambda: virtual.page.pages and virtual.settled)
    assert virtual.status.text() == "Printed 1 coupon."


def test_stock_is_printed_on_sheets_to_cut_and_stack(visit, tmp_path):
    dialog = visit("print")
    dialog.choose("Printer", load_profile("pdf").title)
    dialog.choose("Send to", "A file")
    dialog.fill("File", tmp_path / "pile.pdf")
    dialog.choose("Print", "Numbered test stock")
    dialog.fill("First number", 1)
    dialog.choose("Sheet", "Several on A4")
    dialog.tick("Cut and stack")
    assert dialog["Preview"].pages[0].height == pytest.approx(297, abs=0.5)
    dialog.press("Print")
    with pypdfium2.PdfDocument(tmp_path / "pile.pdf") as pile:
        words = pile[0].get_textpage().get_text_bounded().split()
    assert [int(word) for word in words if word.isdecimal()] == [1, 5, 9]
