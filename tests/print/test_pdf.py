import json
import pickle
import re
import tracemalloc
from io import BytesIO

import pypdfium2
import pytest
from PIL import Image

from designer.models.errors import InputError
from designer.print.outputs import output_for, render_file
from designer.print.printed import OutputOptions, PrintShop
from designer.print.symbol import make_symbol
from tests.print.making import LARGE, design_of, ink_box, noise, output_of, printed, reservation, scan


@pytest.fixture
def pdf(tmp_path, tool):
    def write(coupons, **options):
        path = tmp_path / "ticket.pdf"
        path.write_bytes(render_file(".pdf", coupons, OutputOptions(**options)))
        assert b"No syntax or stream encoding errors" in output_of(tool("qpdf"), "--check", path)
        return path

    return write


def boxes(tool, path):
    info = output_of(tool("pdfinfo"), "-box", path).decode()
    return {
        name: [float(edge) for edge in edges.split()] for name, edges in re.findall(r"(\w+)Box:(.*)", info)
    }


def pages_of(path, dpi):
    document = pypdfium2.PdfDocument(path)
    return [page.render(scale=dpi / 72).to_pil().convert("L") for page in document]


def test_a_coupon_is_576_by_234_points_with_its_fonts_embedded_as_subsets(pdf, tool):
    path = pdf([printed()])
    assert boxes(tool, path)["Media"] == [0, 0, 576, 234]
    listed = output_of(tool("pdffonts"), path).decode().splitlines()[2:]
    assert [line.split()[0][7:] for line in listed] == ["CascadiaMono-Regular", "CascadiaMono-Bold"]
    assert all("yes yes yes" in line for line in listed)
    assert path.stat().st_size < 60_000


def test_text_beyond_latin_1_is_extractable_and_stays_text(pdf, tool):
    lines = ["Łódź Kaliska", "Αθήνα", "София", r") Tj (\ <00> %EOF"]
    fields = [
        {"at": f"{row}2:{row}40", "text": line, "italic": row == "C"}
        for row, line in zip("ACEG", lines, strict=True)
    ]
    path = pdf([printed(design_of(*fields))], title="a) /JS (ü")
    found = output_of(tool("pdftotext"), path, "-").decode().splitlines()
    assert {*lines, "SPECIMEN"} <= set(found)
    assert "a) /JS (ü" in output_of(tool("pdfinfo"), path).decode()


def test_poppler_finds_a_field_in_its_cells(pdf, tool):
    words = output_of(tool("pdftotext"), "-bbox", pdf([printed(kind="coupon")]), "-").decode()
    left, right = re.search(r'xMin="([\d.]+)"[^>]*xMax="([\d.]+)"[^>]*>WIEN<', words).groups()
    assert (float(left), float(right)) == pytest.approx((28.8 + 34 * 7.2, 28.8 + 38 * 7.2), abs=0.05)


def test_the_symbol_is_a_one_bit_grey_image_that_is_not_smoothed(pdf, tool):
    [image] = output_of(tool("pdfimages"), "-list", pdf([printed()])).decode().splitlines()[2:]
    assert image.split()[2:10] == ["image", "101", "101", "gray", "1", "1", "image", "no"]


@pytest.mark.parametrize("dpi", [150, 203, 300])
def test_the_symbol_scans_through_three_renderers(pdf, tool, dpi):
    path = pdf([printed()])
    poppler = output_of(tool("pdftoppm"), "-r", dpi, "-gray", path)
    ghostscript = output_of(tool("gs"), "-q", "-sDEVICE=pngmono", f"-r{dpi}", "-o", "-", path)
    assert scan(poppler) == scan(ghostscript) == scan(pages_of(path, dpi)[0]) == [LARGE.payload]


@pytest.mark.parametrize("kind", ["aztec", "pdf417", "qr"])
def test_every_byte_value_survives_the_pdf(pdf, kind):
    path = pdf([printed(symbol=make_symbol(bytes(range(256)), kind))])
    assert scan(pages_of(path, 300)[0]) == [bytes(range(256))]


def test_many_pages_share_one_form_and_keep_their_order(pdf, tool):
    design = design_of({"at": "A2:A20", "text": "No. {serial_number}"}, {"at": "C2:C9", "text": "FIXED"})
    coupons = (printed(design.changed(facts={"serial_number": str(number)}), None) for number in range(300))
    path = pdf(coupons)
    assert path.read_bytes().count(b"/Subtype/Form") == 1
    text = output_of(tool("pdftotext"), path, "-").decode()
    assert re.findall(r"No\. (\d+)", text) == [str(number) for number in range(300)]
    assert text.count("FIXED") == 300


def test_parts_cross_a_process_boundary_and_equal_input_gives_equal_bytes():
    output, stream = output_for(".pdf"), BytesIO()
    with output.writer(stream) as writer:
        writer.add(pickle.loads(pickle.dumps(output.render(printed()))))
    assert stream.getvalue() == render_file(".pdf", [printed()])


def test_the_writer_keeps_only_a_few_bytes_a_page(tmp_path):
    output = output_for(".pdf")
    part = output.render(printed())
    with (tmp_path / "many.pdf").open("wb") as stream, output.writer(stream) as writer:
        tracemalloc.start()
        for _ in range(3000):
            writer.add(part)
        kept = tracemalloc.get_traced_memory()[0]
        tracemalloc.stop()
    assert kept < 3000 * 50


def test_a_print_shop_file_has_trim_and_bleed_boxes_and_black_as_k_alone(pdf, tool):
    path = pdf([printed()], shop=PrintShop())
    found = boxes(tool, path)
    left, bottom, right, top = found["Trim"]
    assert (right - left, top - bottom) == pytest.approx((576, 234), abs=0.02)
    assert found["Bleed"] == pytest.approx([left - 8.5, bottom - 8.5, right + 8.5, top + 8.5], abs=0.02)
    inks = output_of(tool("gs"), "-q", "-sDEVICE=inkcov", "-o", "-", path).split()
    assert [float(ink) for ink in inks[:3]] == [0, 0, 0]
    assert float(inks[3]) > 0.05
    assert scan(pages_of(path, 200)[0]) == [LARGE.payload]


def test_crop_marks_point_at_the_trim_and_the_background_fills_the_bleed(pdf):
    [sheet] = pages_of(pdf([printed(background=True)], shop=PrintShop()), 254)
    left, _, right, _ = ink_box(sheet.crop((0, 0, sheet.width, 65)), 230)
    assert (left, right) == pytest.approx((100, 2132), abs=2)
    assert sheet.getpixel((75, 400)) < 254 <= sheet.getpixel((65, 400))


@pytest.mark.parametrize(("sheet", "size"), [("a4", [595.28, 841.89]), ("letter", [612, 792])])
def test_three_coupons_go_on_a_sheet(pdf, tool, sheet, size):
    symbols = [make_symbol(noise(300, seed)) for seed in range(4)]
    path = pdf([printed(symbol=symbol) for symbol in symbols], shop=PrintShop(sheet))
    assert boxes(tool, path)["Media"][2:] == size
    first, second = pages_of(path, 150)
    third = first.height // 3
    found = [scan(first.crop((0, third * index, first.width, third * (index + 1)))) for index in range(3)]
    assert [*found, scan(second)] == [[symbol.payload] for symbol in symbols]


@pytest.mark.parametrize(("flip", "mirror"), [("long", "FLIP_LEFT_RIGHT"), ("short", "FLIP_TOP_BOTTOM")])
def test_a_reverse_lies_behind_its_front(pdf, flip, mirror):
    coupons = [printed(kind="coupon")]
    front, reverse = pages_of(pdf(coupons, shop=PrintShop("a4", crop_marks=False, flip=flip)), 254)
    seen_through = reverse.transpose(Image.Transpose[mirror])
    box = next(coupons[0].pages[1].barcodes).box
    top = (297 - 3 * 82.55 - 2 * 6) / 2
    assert ink_box(front)[1] / 10 == pytest.approx(top + 3.5, abs=0.7)
    assert [edge / 10 for edge in ink_box(seen_through)[:2]] == pytest.approx(
        [3.4 + 203.2 - box.right, top + box.y], abs=0.25
    )


def test_duplex_stays_in_step_when_only_a_later_coupon_has_a_reverse(pdf, tool):
    path = pdf([printed(), printed(kind="coupon"), printed()], shop=PrintShop(crop_marks=False))
    assert [bool(ink_box(page)) for page in pages_of(path, 30)] == [True, False, True, True, True, False]
    objects = json.dumps(json.loads(output_of(tool("qpdf"), "--json", path)))
    assert "/DuplexFlipShortEdge" in objects


def test_what_cannot_be_imposed_is_refused():
    with pytest.raises(InputError, match="compact or coupon"):
        render_file(".pdf", [printed(reservation(), kind="a4")], OutputOptions(shop=PrintShop("a4")))
    for wrong in ({"sheet": "a5"}, {"bleed": -1}, {"flip": "up"}):
        with pytest.raises(InputError):
            PrintShop(**wrong)
