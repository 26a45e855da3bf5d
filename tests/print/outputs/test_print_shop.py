"""Sheets, cut and stack, and PDF/X-4, as qpdf, Poppler and Ghostscript's separations see them."""

import json
import random
import re
from dataclasses import replace
from datetime import datetime
from io import BytesIO
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import pytest
from PIL import Image, ImageChops, ImageCms

from designer.print.outputs.contract import OutputOptions, PrintShop
from designer.print.outputs.pdf import writer
from designer.print.outputs.pdf.imposition import sheet_for
from designer.print.outputs.registry import render_file
from designer.print.page.display_list import Box, Page, Picture, Rect, Text
from designer.print.page.pictures import picture_items
from designer.print.page.press_profile import parse_press_profile, read_press_profile
from designer.print.page.printed import Printed
from designer.support.errors import InputError
from tests.print.making import LARGE, design_of, output_of, printed, reservation, scan

PRESS = "/usr/share/color/icc/ghostscript/default_cmyk.icc"
COLOURS = {
    "accent": {"rgb": "#0b2a5b", "spot": "Luna Blue", "cmyk": [100, 80, 0, 40]},
    "warm": {"rgb": "#e8630a", "cmyk": [0, 70, 100, 0]},
}
LOGO = b"""<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 20 10"><rect width="10" height="10" fill="#0b2a5b"/>
<circle cx="15" cy="5" r="5" fill="#20a040" opacity="0.8"/></svg>"""


@pytest.fixture
def press(tool):
    return read_press_profile(Path(tool(PRESS)))


@pytest.fixture
def pdf(tmp_path):
    def write(coupons, *arguments, **shop):
        options = OutputOptions(shop=PrintShop(*arguments, **shop))
        (path := tmp_path / "shop.pdf").write_bytes(render_file(".pdf", coupons, options))
        return path

    return write


def numbered(number, sides=1):
    pages = (Page(203.2, 82.55, (Text(80, 40, f"{number}{'FRXY'[side]}", 5, 3),)) for side in range(sides))
    return Printed(tuple(pages))


def words_on_sheets(tool, path):
    """For each side of a sheet, its words by the middle of each, in mm."""
    found = []
    for page in output_of(tool("pdftotext"), "-bbox", path, "-").decode().split("<page ")[1:]:
        words = re.findall(r'xMin="(.+?)" yMin="(.+?)" xMax="(.+?)" yMax="(.+?)">(.+?)<', page)
        found.append(
            {
                word: tuple((float(a) + float(b)) / 2 * 25.4 / 72 for a, b in ((left, right), (top, bottom)))
                for left, top, right, bottom, word in words
            }
        )
    return found


def cell(point):
    """The row and column on SRA3."""
    return int((point[1] - 27) // 88.55), int(point[0] // 225)


def plates(tool, path, dpi=254):
    """Ghostscript's separations of the first page, with 255 for full ink."""
    folder = path.parent
    output_of(tool("gs"), "-q", "-sDEVICE=tiffsep", f"-r{dpi}", "-dLastPage=1", "-o", folder / "p.tif", path)
    return {
        file.stem[2:-1]: ImageChops.invert(Image.open(file).convert("L")) for file in folder.glob("p(*).tif")
    }


def inks_at(separated, x, y, margin=10):
    """In per cent, at a place on the coupon."""
    dot = round(10 * (x + margin)), round(10 * (y + margin))
    return {name: level for name, plate in separated.items() if (level := round(plate.getpixel(dot) / 2.55))}


@pytest.mark.parametrize(
    ("sheet", "page", "size", "count"),
    [
        ("a4", (203.2, 82.55), (210, 297), 3),
        ("A3", (203.2, 82.55), (420, 297), 6),
        ("sra3", (203.2, 82.55), (450, 320), 6),
        ("sra3", (210, 297), (450, 320), 2),
        ("320x450", (203.2, 82.55), (320, 450), 5),
        ("707 × 1000,5 mm", (203.2, 82.55), (707, 1000.5), 33),
    ],
)
def test_a_sheet_takes_as_many_as_fit_with_their_bleeds_apart(sheet, page, size, count):
    made = sheet_for(*page, PrintShop(sheet))
    assert ((made.width, made.height), len(made.places)) == (size, count)
    bled = [place.grown(2.99) for place in made.places]
    assert not any(one.overlaps(other) for one in bled for other in bled if one != other)
    assert made.trim.centre == pytest.approx((size[0] / 2, size[1] / 2))
    cuts = {(line.x1 == line.x2, line.x1 if line.x1 == line.x2 else line.y1) for line in made.marks()}
    assert all({(True, p.x), (True, p.right), (False, p.y), (False, p.bottom)} <= cuts for p in made.places)


@pytest.mark.parametrize("sheet", ["a5", "320", "32x45", "320x9999", "-320x450", "nanxinf", "320x450x2"])
def test_what_is_no_sheet_is_refused(sheet):
    with pytest.raises(InputError, match=r"The sheet can't be .*mm"):
        PrintShop(sheet)


@pytest.mark.parametrize("count", [1, 6, 14, 25])
def test_piles_that_are_cut_and_stacked_are_in_order(pdf, tool, count, monkeypatch):
    monkeypatch.setattr(writer, "PAGES_IN_A_CHUNK", 2)
    sheets = words_on_sheets(tool, pdf(map(numbered, range(count)), "sra3", cut_and_stack=True))
    pile = sorted((cell(at), depth, word) for depth, words in enumerate(sheets) for word, at in words.items())
    assert [word for *_, word in pile] == [f"{number}F" for number in range(count)]
    assert len(sheets) == -(-count // 6)


def test_cut_and_stack_needs_a_sheet():
    with pytest.raises(InputError, match="Choose a sheet"):
        PrintShop(cut_and_stack=True)


def test_a_pile_of_one_sheet_is_that_sheet(pdf):
    coupons = [printed(reservation({"train": str(number)}), background=True) for number in range(3)]
    assert pdf(coupons, "a4", cut_and_stack=True).read_bytes() == pdf(coupons, "a4").read_bytes()


@pytest.mark.parametrize("stack", [False, True])
@pytest.mark.parametrize("flip", ["short", "long"])
def test_each_reverse_lies_behind_its_front_in_two_columns(pdf, tool, flip, stack):
    sides = words_on_sheets(
        tool, pdf([numbered(n, 2) for n in range(9)], "sra3", flip=flip, cut_and_stack=stack)
    )
    assert sum(map(len, sides)) == 18
    for front, reverse in zip(sides[::2], sides[1::2], strict=True):
        for word, at in front.items():
            x, y = reverse[word.replace("F", "R")]
            assert cell((450 - x, y) if flip == "short" else (x, 320 - y)) == cell(at)


def test_no_page_of_a_long_ticket_is_lost(pdf, tool):
    sides = words_on_sheets(tool, pdf([numbered(1, 3), numbered(2, 4)]))
    assert ["".join(side) for side in sides] == ["1F", "1R", "1X", "", "2F", "2R", "2X", "2Y"]


def swatches():
    fields = [
        {"at": "B2:B5", "text": "████", "fill": "warm"},
        {"at": "D2:D5", "text": "████", "fill": "accent", "colour": "white"},
        {"at": "F2:F5", "text": "████", "fill": "accent"},
    ]
    fills = ("accent", "accent_tint", "warm", "#20a040", "#808080")
    shapes = [
        {"name": f"s{n}", "at": f"{row}20:{row}30", "shaded": True, "fill": fill}
        for n, (row, fill) in enumerate(zip("BDFHJ", fills, strict=True))
    ]
    shapes.append({"name": "logo", "kind": "logo", "at": "L2:P30"})
    design = design_of(*fields, shapes=shapes, brand={"colours": COLOURS})
    return printed(design.changed(pictures={"logo": LOGO}), None, False, kind="coupon")


def test_the_brands_inks_reach_their_plates_and_black_text_overprints(pdf, tool, press):
    coupon = swatches()
    separated = plates(tool, pdf([coupon], profile=press))
    assert set(separated) == {"Cyan", "Magenta", "Yellow", "Black", "Luna Blue"}

    def at(row, column):
        grid = coupon.pages[0].grid
        return inks_at(
            separated, grid.x + (column - 0.5) * grid.pitch, grid.y + (row + 0.5) * grid.row_height
        )

    assert at(1, 25) == {"Luna Blue": 100} and at(3, 25) == {"Luna Blue": 10}
    assert at(5, 25) == {"Magenta": 70, "Yellow": 100} and at(9, 25) == {"Black": 50}
    assert at(1, 3) == {"Magenta": 70, "Yellow": 100, "Black": 100}
    assert at(5, 3) == {"Luna Blue": 100, "Black": 100} and at(3, 3) == {}
    assert at(13, 12) == {"Luna Blue": 100}  # of the logo
    green = at(7, 25)  # by the profile, where the plain formula has no magenta and 37 % of black
    assert green["Cyan"] > 70 and green["Magenta"] > 0 and green.get("Black", 0) < 10


def test_the_test_background_is_strong_enough_for_a_press_and_stays_out_of_the_symbol(pdf, tool):
    coupon = printed(background=True)
    path = pdf([coupon])
    separated = plates(tool, path)
    strip = [inks_at(separated, -1.5, y / 10) for y in range(100, 200)]
    assert min(level for inks in strip for level in inks.values()) >= 7
    assert {inks["Cyan"] for inks in strip} >= {10, 28}
    box = next(coupon.pages[0].barcodes).box.moved(10, 10).grown(-0.2)
    edges = [round(10 * edge) for edge in (box.x, box.y, box.right, box.bottom)]
    assert not separated["Cyan"].crop(edges).getbbox()
    assert scan(output_of(tool("pdftoppm"), "-r", 200, "-gray", path)) == [LARGE.payload]


def pdf_x_faults(tool, path):
    """Our own list of what ISO 15930-7 asks of a file with a CMYK output intent."""
    output_of(tool("qpdf"), "--check", path)
    head, table = json.loads(output_of(tool("qpdf"), "--json=2", "--json-key=qpdf", path))["qpdf"]
    objects = {
        key.removeprefix("obj:"): each.get("value", each.get("stream", {}).get("dict"))
        for key, each in table.items()
    }

    def data(reference):
        return output_of(
            tool("qpdf"), f"--show-object={reference.split()[0]}", "--filtered-stream-data", path
        )

    trailer = objects["trailer"]
    catalogue, information = objects[trailer["/Root"]], objects[trailer["/Info"]]
    [intent] = catalogue["/OutputIntents"]
    xmp = {
        re.sub(r"\{.*\}", "", each.tag): "".join(each.itertext()).strip()
        for each in ElementTree.fromstring(data(catalogue["/Metadata"])).iter()
    }
    pages = [each for each in objects.values() if isinstance(each, dict) and each.get("/Type") == "/Page"]
    whole = output_of(tool("qpdf"), "--qdf", "--object-streams=disable", path, "-")
    fonts = output_of(tool("pdffonts"), path).decode().splitlines()[2:]

    def nested(*boxes):
        return all(
            outer[0] <= inner[0] and outer[1] <= inner[1] and inner[2] <= outer[2] and inner[3] <= outer[3]
            for outer, inner in pairwise(boxes)
        )

    def moment(text):
        return datetime.strptime(text.replace("'", ""), "u:D:%Y%m%d%H%M%S%z")

    requirements = {
        "version": head["pdfversion"] == "1.6",
        "identifier, no encryption": "/ID" in trailer and "/Encrypt" not in trailer,
        "intent": intent["/S"] == "/GTS_PDFX" and intent["/OutputConditionIdentifier"] and intent["/Info"],
        "profile": objects[intent["/DestOutputProfile"]]["/N"] == 4
        and data(intent["/DestOutputProfile"]) == Path(PRESS).read_bytes(),
        "identification": xmp["GTS_PDFXVersion"] == "PDF/X-4",
        "unfiltered metadata": "/Filter" not in objects[catalogue["/Metadata"]],
        "identity": all(xmp[name] for name in ("DocumentID", "VersionID", "RenditionClass", "MetadataDate")),
        "title": xmp["title"] and information["/Title"] == f"u:{xmp['title']}",
        "trapping": xmp["Trapped"] == "False" and information["/Trapped"] == "/False",
        "dates": moment(information["/CreationDate"]) == datetime.fromisoformat(xmp["CreateDate"])
        and moment(information["/ModDate"]) == datetime.fromisoformat(xmp["ModifyDate"]),
        "boxes": all(
            nested(page["/MediaBox"], page["/BleedBox"], page["/TrimBox"]) and "/ArtBox" not in page
            for page in pages
        ),
        "fonts": all(line.split()[-5] == "yes" for line in fonts),
        "no device RGB": not re.search(rb"/DeviceRGB|[\d.] (rg|RG)\s", whole),
        "nothing forbidden": not re.search(
            rb"/(Annots|AA|OpenAction|JavaScript|AcroForm|OPI|TR|HTP|PS|LZWDecode|Ref|Alternates)[ /\n]",
            whole,
        ),
    }
    return [name for name, met in requirements.items() if not met]


def test_pdf_x_meets_our_list_of_the_standards_requirements(pdf, tool, press, monkeypatch):
    monkeypatch.setattr(writer, "PAGES_IN_A_CHUNK", 2)
    Image.new("RGBA", (8, 8), (200, 30, 30, 128)).save(png := BytesIO(), "PNG")
    photo = Page(
        203.2, 82.55, (Picture(Box(5, 5, 20, 20), png.getvalue()), Rect(Box(30, 5, 9, 9), "#ff0000"))
    )
    coupons = [
        swatches(),
        printed(background=True),
        printed(kind="coupon"),
        replace(swatches(), pages=(photo,)),
    ]
    for sheet in ("", "sra3"):
        path = pdf(coupons, sheet, profile=press)
        assert not pdf_x_faults(tool, path)
        assert path.read_bytes().count(b"/DestOutputProfile") == 1


@pytest.mark.parametrize("is_cmyk", [True, False])
def test_a_letterhead_in_rgb_is_converted_and_one_in_cmyk_stays_vector(pdf, tool, press, is_cmyk):
    band = Printed((Page(203.2, 82.55, (Rect(Box(0, 0, 200, 9), "", "#20a040"),)),))
    head = render_file(".pdf", [band], OutputOptions(shop=PrintShop() if is_cmyk else None))
    coupon = Printed((Page(203.2, 82.55, picture_items(head, Box(0, 0, 60, 30), where="head").items),))
    found = writer.render(coupon, OutputOptions(shop=PrintShop(profile=press))).findings
    path = pdf([coupon], profile=press)
    assert not pdf_x_faults(tool, path)
    assert [(each.rule, each.where) for each in found] == ([] if is_cmyk else [("picture-form", "head")])
    assert (b"/Subtype /Image" in path.read_bytes()) != is_cmyk


def test_a_logo_on_a_page_takes_the_brands_spot_colour(pdf, tool):
    page = {"frame": [{"name": "logo", "kind": "picture", "picture": "logo", "x": 20, "y": 20, "width": 20}]}
    design = design_of({"at": "B2:B5", "text": "A"}, brand={"colours": COLOURS})
    ticket = printed(
        design.changed(pictures={"logo": LOGO}, page=page, paper={"kind": "a4"}), None, False, kind="a4"
    )
    assert inks_at(plates(tool, pdf([ticket])), 25, 25) == {"Luna Blue": 100}


def test_without_a_profile_no_conformance_is_claimed(pdf):
    assert b"PDFX" not in pdf([printed()]).read_bytes()


def test_what_is_no_press_profile_is_refused(press):
    screen = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    wrong = {
        "no ICC profile": b"%PDF-1.4",
        "not the profile of a CMYK press": screen,
        "damaged": press.data[:5000],
        "version 5": press.data[:8] + b"\5" + press.data[9:],
    }
    for words, data in wrong.items():
        with pytest.raises(InputError, match=f"^p.icc is .*{words}.* Ask the print shop"):
            parse_press_profile(data, "p.icc", "p")


def test_a_damaged_profile_is_used_or_refused(press):
    chance, refused = random.Random(1), 0
    for _ in range(25):
        data = bytearray(press.data)
        for _ in range(12):
            data[chance.randrange(40, 600)] = chance.randrange(256)
        try:
            profile = parse_press_profile(bytes(data), "p.icc", "p")
        except InputError:
            refused += 1
        else:
            assert profile.name.isprintable() and len(profile.cmyk_of("#20a040")) == 4
    assert refused
