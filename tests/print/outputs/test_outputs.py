from io import BytesIO
from xml.etree import ElementTree

import pytest
from PIL import Image, ImageChops, ImageFilter

from designer.print.outputs.contract import OutputOptions, PrintShop
from designer.print.outputs.raster import raster, symbol_picture, whole_dots
from designer.print.outputs.registry import output_for, render_file
from designer.print.symbols.symbol import make_symbol
from designer.support.errors import InputError
from tests.print.making import LARGE, design_of, ink_box, noise, output_of, printed, reservation, rules, scan

TLB = make_symbol(noise(600), "aztec", "tlb")


@pytest.mark.parametrize(
    ("dpi", "dots", "size"), [(150, 3, 44.2), (203, 5, 54.4), (300, 7, 51.6), (600, 14, 51.6)]
)
def test_a_module_is_whole_dots_and_the_real_size_is_reported(dpi, dots, size):
    coupon = printed(symbol=TLB)
    part = output_for(".png").render(coupon, OutputOptions(dpi))
    picture = Image.open(BytesIO(part.content))
    assert picture.size == (8 * dpi, round(3.25 * dpi))
    assert picture.info["dpi"] == pytest.approx((dpi, dpi), abs=0.05)
    assert rules(part) == [("note", "symbol-dots")]
    assert f"{dots} dots" in part.findings[0].message
    assert f"{size} × {size} mm" in part.findings[0].message
    left, top, *_ = whole_dots(next(coupon.pages[0].barcodes), dpi)
    drawn = picture.crop((left, top, left + 87 * dots, top + 87 * dots))
    assert drawn.tobytes() == symbol_picture(TLB, dots).convert("RGB").tobytes()
    assert scan(picture) == [TLB.payload]


def test_one_dot_a_module_is_an_error():
    assert rules(output_for(".png").render(printed(), OutputOptions(72))) == [("error", "symbol-dots")]


def test_a_small_pdf417_grows_to_two_dots_at_203_dpi():
    symbol = make_symbol(noise(114), "pdf417", "ssb")
    page = printed(symbol=symbol).pages[0]
    assert whole_dots(next(page.barcodes), 203).box.width == pytest.approx(42.75, abs=0.1)
    assert scan(raster(page, 203, mono=True)) == [symbol.payload]


@pytest.mark.parametrize("kind", ["aztec", "pdf417", "qr"])
def test_black_and_white_keeps_the_symbol_and_screens_the_mark(kind):
    page = printed(symbol=make_symbol(bytes(range(256)), kind), background=True).pages[0]
    picture = raster(page, 203, mono=True)
    assert (picture.mode, scan(picture)) == ("1", [bytes(range(256))])
    mark = raster(page.keeping(lambda item: item.layer == "mark"), 203, mono=True)
    assert 0.01 < mark.crop(ink_box(mark)).histogram()[0] / (mark.width * mark.height) * 4 < 0.1


def test_the_pages_of_a_picture_lie_one_below_the_other():
    picture = Image.open(
        BytesIO(render_file(".png", [printed(kind="coupon"), printed(symbol=None)], OutputOptions(200)))
    )
    assert picture.size == (1600, 3 * 650)
    assert scan(picture.crop((0, 650, 1600, 1300))) == [LARGE.payload]


def test_an_svg_looks_like_the_pdf_without_the_font(tool):
    facts = {"from_name": "Łódź Kaliska", "to_name": "Αθήνα София"}
    coupon = printed(reservation(facts, {"labels": "pictograms"}), background=True)
    drawing = render_file(".svg", [coupon])
    assert b"font" not in drawing
    theirs = Image.open(BytesIO(output_of(tool("rsvg-convert"), "-d", 300, "-p", 300, given=drawing)))
    assert scan(theirs) == [LARGE.payload]
    grid = (0, 0, 1640, 970)
    pictures = (picture.convert("L").crop(grid) for picture in (theirs, raster(coupon.pages[0], 300)))
    difference = ImageChops.difference(*(picture.filter(ImageFilter.BoxBlur(3)) for picture in pictures))
    assert difference.getextrema()[1] < 80


def test_text_stays_text_in_an_svg():
    text = '"/><script>&'
    root = ElementTree.fromstring(
        render_file(
            ".svg", [printed(design_of({"at": "A1:A30", "text": text}))], OutputOptions(title="<\x01>")
        )
    )
    assert text in [element.get("aria-label") for element in root.iter()]
    assert not [element for element in root.iter() if "script" in element.tag]
    assert (root.get("width"), root.get("height")) == ("203.2mm", "82.55mm")


def test_text_has_18_or_19_lines_a_coupon_and_a_form_feed_between():
    coupons = [printed(), printed(reservation(options={"field8": "2"}))]
    first, second = render_file(".txt", coupons).decode().split("\f")
    assert (first.count("\n"), second.count("\n")) == (18, 19)
    assert first.splitlines()[6][13:22] == "ZÜRICH HB"


def test_bin_is_the_payload_alone():
    assert render_file(".bin", [printed(), printed(symbol=None)]) == LARGE.payload
    for coupons in ([printed(symbol=None)], [printed(), printed()]):
        with pytest.raises(InputError, match=r"\.bin"):
            render_file(".bin", coupons)


def test_the_suffix_chooses_the_output():
    assert output_for("out/Ticket.v2.PDF").suffix == ".pdf"
    with pytest.raises(InputError, match=r'Did you mean "\.pdf"'):
        output_for("ticket.pfd")
    with pytest.raises(InputError, match="print shop is a PDF"):
        render_file(".png", [printed()], OutputOptions(shop=PrintShop()))
    with pytest.raises(InputError, match="72 to 2400"):
        OutputOptions(dpi=0)
    with pytest.raises(InputError, match="lower resolution"):
        raster(printed(kind="a4").pages[0], 2400)
