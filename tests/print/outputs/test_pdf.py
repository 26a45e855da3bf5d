import json
import pickle
import re
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO

import pypdfium2
import pytest
from PIL import Image

from designer.print.outputs.contract import OutputOptions, PrintShop
from designer.print.outputs.pdf import writer as pdf_writer
from designer.print.outputs.registry import output_for, render_file
from designer.print.page.display_list import Box, Page, Picture, Text
from designer.print.page.printed import Printed
from designer.print.symbols.symbol import make_symbol
from designer.support.errors import InputError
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
    assert sorted(line.split()[0][7:] for line in listed) == ["CascadiaMono-Bold", "CascadiaMono-Regular"]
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


def test_pdfium_ends_a_line_of_72_characters_in_its_last_cell():
    def right_edge(text):
        return ink_box(pages_of(render_file(".pdf", [Printed((Page(200, 10, (text,)),))]), 1270)[0])[2]

    line, last = Text(5, 7, "H" * 72, 4, 2.54), Text(5 + 71 * 2.54, 7, "H", 4, 2.54)
    assert right_edge(line) == pytest.approx(right_edge(last), abs=2)  # 0.04 mm


def test_the_symbol_is_a_one_bit_grey_image_that_is_not_smoothed(pdf, tool):
    [image] = output_of(tool("pdfimages"), "-list", pdf([printed()])).decode().splitlines()[2:]
    assert image.split()[2:10] == ["image", "606", "606", "gray", "1", "1", "image", "no"]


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
    assert path.read_bytes().count(b"/Subtype /Form") == 2  # the artwork, and the mark on top
    text = output_of(tool("pdftotext"), path, "-").decode()
    assert re.findall(r"No\. (\d+)", text) == [str(number) for number in range(300)]
    assert text.count("FIXED") == 300


def test_parts_cross_a_process_boundary_and_equal_input_gives_equal_bytes():
    output, stream = output_for(".pdf"), BytesIO()
    with output.writer(stream) as writer:
        writer.add(pickle.loads(pickle.dumps(output.render(printed()))))
    assert stream.getvalue() == render_file(".pdf", [printed()])


def test_the_writer_keeps_only_a_few_bytes_for_each_page_of_a_finished_chunk(tmp_path, monkeypatch):
    monkeypatch.setattr(pdf_writer, "PAGES_IN_A_CHUNK", 200)
    output, kept = output_for(".pdf"), []
    part = output.render(printed())
    with (tmp_path / "many.pdf").open("wb") as stream, output.writer(stream) as writer:
        tracemalloc.start()
        for _ in range(6):
            for _ in range(200):
                writer.add(part)
            kept.append(tracemalloc.get_traced_memory()[0])
        tracemalloc.stop()
    assert kept[-1] - kept[1] < 800 * 100


def test_joined_chunks_keep_their_own_letters_and_share_a_picture(pdf, tool, monkeypatch):
    monkeypatch.setattr(pdf_writer, "PAGES_IN_A_CHUNK", 2)
    png = BytesIO()
    Image.frombytes("RGBA", (80, 80), noise(80 * 80 * 4)).save(png, "PNG")
    picture = Picture(Box(50, 5, 20, 20), png.getvalue())
    names = ["Łódź", "Αθήνα", "София", "Plzeň", "Győr"]
    coupons = [Printed((Page(80, 30, (Text(5, 15, name, 5, 3), picture)),)) for name in names]
    path = pdf(coupons, title="See 3 0 R (\\")
    assert output_of(tool("pdftotext"), path, "-").decode().split() == names
    information = output_of(tool("pdfinfo"), path).decode()
    assert "See 3 0 R (\\" in information
    assert "Date" not in information
    subsets = [line.split()[0] for line in output_of(tool("pdffonts"), path).decode().splitlines()[2:]]
    assert len(set(subsets)) == len(subsets) == 3
    assert path.read_bytes().count(b"/Subtype /Image") == 2  # the picture and its mask
    joined = pages_of(path, 100)
    assert joined == [pages_of(render_file(".pdf", [coupon]), 100)[0] for coupon in coupons]


def test_more_letters_than_one_subset_holds_are_extractable(pdf, tool):
    letters = "".join(map(chr, [*range(0xC0, 0x130), *range(0x3B1, 0x3CA), *range(0x410, 0x450)]))
    page = Page(420, 20, (Text(5, 10, letters, 3, 2),))
    assert output_of(tool("pdftotext"), pdf([Printed((page,))]), "-").decode().strip() == letters


def test_threads_that_write_at_once_get_the_same_bytes():
    coupons = [printed(reservation({"to_name": "Αθήνα"}))]
    with ThreadPoolExecutor(4) as pool:
        files = set(pool.map(lambda _: render_file(".pdf", coupons), range(24)))
    assert files == {render_file(".pdf", coupons)}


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


@pytest.mark.parametrize("chunk", [1, 2, 500])
def test_duplex_stays_in_step_when_only_a_later_coupon_has_a_reverse(pdf, tool, monkeypatch, chunk):
    monkeypatch.setattr(pdf_writer, "PAGES_IN_A_CHUNK", chunk)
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
