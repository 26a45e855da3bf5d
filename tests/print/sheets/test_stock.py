import re

import pytest
from PIL import ImageChops

from designer.cli.app import run
from designer.jobs.runs.run import Run
from designer.jobs.stock import StockOrder, write_stock
from designer.models.design.settings import Paper
from designer.print.outputs.raster import raster
from designer.print.page.display_list import Line
from designer.print.sheets.calibration import calibration
from tests.print.making import output_of, printed, reservation, texts


def test_blank_stock_has_running_numbers_and_nothing_of_a_ticket(tmp_path, tool, capsys):
    path = tmp_path / "stock.pdf"
    assert run(["stock", "--count", "12", "--first", "998", "-o", str(path)]) == 0
    assert "12 coupons, 00000000998 to 00000001009" in capsys.readouterr().out
    pages = output_of(tool("pdftotext"), path, "-").decode().split("\f")[:-1]
    assert [sorted(page.split()) for page in pages] == [
        [f"{n:011}", "STOCK", "TEST"] for n in range(998, 1010)
    ]


@pytest.mark.parametrize("source", [[], ["ticket-reservation"]])
@pytest.mark.parametrize(("version", "row", "column"), [("1", 16, 1), ("2", 18, 12)])
def test_the_stock_number_lies_where_field_8_has_it(tmp_path, source, version, row, column):
    path = tmp_path / "stock.txt"
    assert run(["stock", *source, "--first", "42", "--setting", f"field8={version}", "-o", str(path)]) == 0
    rows = path.read_text("utf-8").splitlines()
    assert rows[row] == " " * column + "00000000042"
    assert ("FROM" in rows[4], "ZÜRICH" in "".join(rows)) == (bool(source), False)


@pytest.mark.parametrize("kind", ["compact", "coupon"])
def test_preprinted_stock_and_the_data_alone_make_the_whole_ticket(kind):
    design = reservation({"stock_number": "00000000007"}, {"paper.kind": kind})
    [stock] = StockOrder(Run(design), first="7", background=False).coupons()
    data = printed(design.changed(settings={"stock": "preprinted"}), specimen=False)
    together = ImageChops.logical_and(*(raster(each.pages[0], 150, mono=True) for each in (stock, data)))
    whole = raster(printed(design, specimen=False).pages[0], 150, mono=True)
    left, *_ = ImageChops.logical_xor(together, whole).getbbox()
    assert left > whole.width - 25  # they differ only in the words TEST STOCK along the edge


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--first", "12a"], "no stock number"),
        (["--count", "0"], "count can't be 0"),
        (["--first", "99999999999", "--count", "2"], "outgrow"),
        (["ticket", "--coupon", "4"], "no coupon 4"),
        (["--paper", "a5"], "compact, coupon, a4"),
    ],
)
def test_a_bad_order_gets_one_line_and_leaves_the_old_file(tmp_path, capsys, arguments, cause):
    path = tmp_path / "stock.pdf"
    path.write_text("old")
    assert run(["stock", *arguments, "-o", str(path)]) == 2
    [line] = capsys.readouterr().err.splitlines()
    assert cause in line
    assert path.read_text("utf-8") == "old"


def test_cancelling_leaves_no_file(tmp_path):
    def cancel(done):
        if done == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_stock(StockOrder(Run(reservation()), count=9), tmp_path / "stock.pdf", progress=cancel)
    assert not list(tmp_path.iterdir())


def test_the_calibration_coupons_instructions_lead_to_the_offsets():
    offsets, drift = (0.5, 1.0), (-1.5, 0.7)  # what the profile says, and what the printer does
    page = calibration(Paper(kind="coupon"), offsets).pages[0]
    on_paper = page.moved(*offsets).moved(*drift)
    corner = next(item for item in on_paper.items if isinstance(item, Line) and item.weight == 0.5)
    instructions = "\n".join(text.text for text in texts(page, "instructions"))
    x, y = map(float, re.findall(r"offset_[xy] = ([\d.]+) - [XY]", instructions))
    assert (x - corner.x1, y - corner.y1) == pytest.approx((1.5, -0.7), abs=0.05)
