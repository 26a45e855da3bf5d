"""Tagged PDFs, as veraPDF, Poppler and qpdf see them, and the symbol on a screen."""

import json
import re
import subprocess
from dataclasses import replace
from io import BytesIO

import pytest
from PIL import Image

from designer.jobs.runs.run import Run
from designer.models.design.page_files import page_titles
from designer.models.edits.edits import set_facts
from designer.models.edits.page_edits import choose_page
from designer.models.library.issuer_profiles import apply_profile, load_profile
from designer.models.library.templates import load_template
from designer.print.outputs.contract import OutputOptions, PrintShop
from designer.print.outputs.pdf.writer import FEW_COUPONS
from designer.print.outputs.raster import symbol_picture
from designer.print.outputs.registry import render_file
from designer.print.page.display_list import Box, Lettering, Page, Picture, Role
from designer.print.page.fonts import font_of
from tests.print.making import LARGE, SSB, design_of, output_of, printed, reservation, scan

LINK = "https://rail.example/Züge?a=(1)"


def home_print(facts=None, options=None):
    return printed(reservation(facts, options), kind="a4")


def two_pages():
    """A heading that skips a level, a list, a link, a picture, and a table and a paragraph that run on."""

    def at(x, y, text, frame, *role, link="", **cell):
        return Lettering(x, y, text, font_of(), 3, frame=frame, link=link, role=Role(*role, **cell))

    Image.new("RGB", (4, 4), "navy").save(png := BytesIO(), "PNG")
    heads = [
        at(20 + 40 * n, 80, text, "legs", "table head", column=n) for n, text in enumerate(("From", "To"))
    ]
    first = (
        at(20, 20, "Your trip", "notes", "heading", 0, 2),
        at(20, 30, "•", "notes", "list item", 1),
        at(24, 30, "Bring a passport", "notes", "list item", 1),
        at(20, 35, "•", "notes", "list item", 2),
        at(24, 35, "See the timetable", "notes", "list item", 2, link=LINK),
        at(20, 45, "This sentence runs", "notes", "paragraph", 3),
        *heads,
        at(20, 85, "Győr", "legs", "table cell", row=1),
        at(60, 85, "Wien", "legs", "table cell", row=1, column=1),
        Picture(Box(100, 10, 20, 20), png.getvalue(), frame="advert", description="A night train"),
        Picture(Box(130, 10, 20, 20), png.getvalue(), frame="ornament"),
        at(20, 280, "Page 1", "foot", "artifact"),
    )
    second = (
        at(20, 20, "over the page.", "notes", "paragraph", 3),
        *heads,
        at(60, 85, "Linz", "legs", "table cell", row=2, column=1),
    )
    return replace(home_print(), pages=(Page(210, 297, first), Page(210, 297, second)))


def long_ticket(page, brand="", letterhead=b""):
    """Six legs, five travellers, 1,200 words of terms with a list and a link, a QR code and a pictogram."""
    stations = ("Győr", "Wien Hbf", "Linz Hbf", "Salzburg Hbf", "München Hbf", "Köln Hbf", "Liège-Guillemins")
    facts = {"language": "de", "adults": "5"}
    for n in range(1, 7):
        facts |= {f"legs.{n}.from_name": stations[n - 1], f"legs.{n}.to_name": stations[n]}
        facts |= {f"legs.{n}.departure": f"2027-04-05 1{n}:00", f"legs.{n}.arrival": f"2027-04-05 1{n}:50"}
    facts |= {
        f"travellers.{n}.last_name": name for n, name in enumerate(["Ősz", "Bąk", "Roy", "Li", "Öz"], 1)
    }
    terms = "\n\n".join(
        ["Die Fahrkarte gilt nur zusammen mit einem amtlichen Ausweis des Reisenden. " * 10] * 11
    )
    design = choose_page(set_facts(load_template("ticket"), facts).design, page)
    if brand:
        design = apply_profile(design, load_profile(brand))
    added = [
        {
            "name": "notes",
            "page": 2,
            "text": "## Hinweise\n\n- Pass\n- [Fahrplan](https://rail.example/Züge)",
            "x": 14,
            "y": 200,
        },
        {
            "name": "app",
            "kind": "qr",
            "text": "https://rail.example",
            "x": 100,
            "y": 2,
            "height": 12,
            "width": 12,
        },
        {"name": "bike", "kind": "pictogram", "picture": "bicycle", "description": "Fahrrad", "width": 8},
    ]
    frames = [frame.model_dump(by_alias=True) for frame in design.page.frames]
    own = design.page.changed(frame=frames + added, letterhead="head" if letterhead else "")
    pictures = design.pictures | ({"head": letterhead} if letterhead else {})
    return Run(design.changed(page=own, conditions=terms, pictures=pictures)).issue(0).tickets[0].printed


@pytest.fixture
def pdf(tmp_path):
    def write(*coupons, name="ticket", **options):
        (path := tmp_path / f"{name}.pdf").write_bytes(render_file(".pdf", coupons, OutputOptions(**options)))
        return path

    return write


def read_aloud(tool, path):
    """Poppler's structure on one line, without the attributes."""
    lines = output_of(tool("pdfinfo"), "-struct-text", path).decode().splitlines()
    words = (re.sub(r"( \((block|inline)\))?:?$", "", line.strip()) for line in lines)
    return " ".join(word for word in words if not word.startswith(("/", "Object"))).replace('" "', "")


def objects(tool, path):
    content = json.loads(output_of(tool("qpdf"), "--json=2", "--json-key=qpdf", path))["qpdf"][1]
    return [each["value"] for each in content.values() if isinstance(each.get("value"), dict)]


def test_verapdf_passes_every_page_design_as_pdf_ua_and_fails_a_batch(pdf, tool):
    files = [
        pdf(home_print({"language": "de", "to_name": "Αθήνα & <Pireas>"}), name="german"),
        pdf(home_print(options={"labels": "pictograms"}), home_print({"language": "pl"}), name="two"),
        pdf(printed(load_template("eurail-pass"), SSB, kind="a4", background=True), name="pass"),
        pdf(printed(design_of({"at": "A2:A9", "text": "Plain"}), None, False, kind="a4"), name="bare"),
        pdf(two_pages(), name="flowing"),
    ]
    letterhead = files[-1].read_bytes()  # with fonts, links and tags of its own
    for page in page_titles():
        for brand, head in (("", b""), ("luna-rail", letterhead)):
            ticket = long_ticket(page, brand, head)
            assert len(ticket.pages) > 1
            assert any(getattr(item, "form", b"") for item in ticket.pages[0].items) == bool(head)
            files.append(pdf(ticket, name=f"{page}-{brand}"))
    assert len(files) >= 13
    batch = pdf(*[home_print()] * (FEW_COUPONS + 1), name="batch")
    command = [tool("verapdf"), "--flavour", "ua1", "--format", "text", "--verbose", *files, batch]
    report = subprocess.run(command, capture_output=True, text=True).stdout
    assert re.findall(r"^(PASS|FAIL) ", report, re.MULTILINE) == ["PASS"] * len(files) + ["FAIL"], report


def test_a_page_is_read_frame_by_frame_and_its_figures_are_described(pdf, tool):
    path = pdf(long_ticket("international", "luna-rail"))
    aloud = read_aloud(tool, path)
    parts = ('H1 "FAHR', "Sect P", 'TD "Liège', "Bąk", "amtlichen", 'Link "Fahrplan"')
    assert (places := [aloud.index(part, 15) for part in parts]) == sorted(places)
    assert aloud.count("amtlichen") == 110 and aloud.count("Seite") == 1
    described = {each["/Alt"][2:] for each in objects(tool, path) if "/Alt" in each}
    assert described == {
        "Luna Rail",
        "Barcode für die Fahrkartenkontrolle",
        "https://rail.example",
        "Fahrrad",
    }


def test_the_grid_is_read_field_by_field_with_the_journey_as_a_table(pdf, tool):
    facts = {"language": "en", "from_name": "Győr", "to_name": "Linz", "departure": "2027-04-05 06:07"}
    aloud = read_aloud(tool, pdf(home_print(facts)))
    assert aloud.startswith('Document Sect P "SPECIMEN"')
    assert 'P "MUSTERMANN ERIKA" P "01 ADULT"' in aloud
    assert 'Table TR TH "DATE" TH "TIME" TH "FROM" TH "TO"' in aloud
    assert 'TR TD "05.04" TD "06:07" TD "GYŐR" TD "LINZ"' in aloud
    assert '"*"' not in aloud


def test_headings_lists_links_and_tables_run_over_pages(pdf, tool):
    assert read_aloud(tool, pdf(two_pages())) == (
        'Document Sect H1 "Your trip"'
        ' L LI Lbl "• " LBody "Bring a passport" LI Lbl "• " LBody Link "See the timetable"'
        ' P "This sentence runs over the page."'
        ' Table TR TH "From" TH "To" TR TD "Győr" TD "Wien" TR TD TD "Linz" Figure ""'
    )


def test_a_link_can_be_clicked_on_its_text(pdf, tool):
    [link] = [each for each in objects(tool, pdf(two_pages())) if each.get("/Subtype") == "/Link"]
    assert link["/A"]["/URI"] == "u:https://rail.example/Z%C3%BCge?a=(1)"
    left, bottom, right, top = (edge * 25.4 / 72 for edge in link["/Rect"])
    assert left == pytest.approx(24, abs=0.01) and 40 < right < 55 and bottom < 297 - 35 < top


def test_the_language_the_title_and_the_symbols_text_follow_the_ticket(pdf, tool):
    facts = {"language": "de", "from_name": "Köln", "to_name": "Győr", "ticket_number": "AB12"}
    entries = objects(tool, pdf(home_print(facts)))
    assert {each["/Lang"] for each in entries if "/Lang" in each} == {"u:de"}
    assert [each["/Title"] for each in entries if "/Title" in each] == [
        "u:FAHRSCHEIN + RESERVIERUNG, Köln – Győr, AB12"
    ]
    assert [each["/Alt"] for each in entries if "/Alt" in each] == ["u:Barcode für die Fahrkartenkontrolle"]


def test_a_pass_in_english_says_so_whatever_the_issuers_language(pdf, tool):
    design = set_facts(load_template("eurail-pass"), {"language": "fr"}).design
    assert {each["/Lang"] for each in objects(tool, pdf(printed(design, kind="a4"))) if "/Lang" in each} == {
        "u:en"
    }


def test_tags_change_nothing_that_is_seen(pdf, tool):
    ticket = home_print()
    tagged, plain = pdf(ticket), pdf(replace(ticket, face=None), name="plain")
    assert b"/StructTreeRoot" in tagged.read_bytes() and b"/StructTreeRoot" not in plain.read_bytes()
    assert output_of(tool("pdftoppm"), "-r", 72, tagged) == output_of(tool("pdftoppm"), "-r", 72, plain)


def test_coupons_and_a_print_shops_file_claim_no_tags(pdf):
    for path in (pdf(printed()), pdf(home_print(), name="shop", shop=PrintShop())):
        assert b"/StructTreeRoot" not in path.read_bytes()


@pytest.mark.parametrize("dpi", [96, 110, 144])
@pytest.mark.parametrize("kind", ["compact", "a4"])
def test_poppler_shows_the_symbol_crisp_on_a_screen(pdf, tool, kind, dpi):
    ticket = printed(kind=kind)
    box = next(ticket.pages[0].barcodes).box.grown(-1)

    def grey_share(picture):
        return sum(picture.histogram()[64:192]) / (picture.width * picture.height)

    def shown(path):
        page = Image.open(BytesIO(output_of(tool("pdftoppm"), "-r", dpi, "-l", 1, "-gray", path)))
        return page.crop([round(edge * dpi / 25.4) for edge in (box.x, box.y, box.right, box.bottom)])

    # At best only those pixels are grey that the edge of a module runs through.
    exact = symbol_picture(LARGE, 16).convert("L").resize([round(50 * dpi / 25.4)] * 2, Image.Resampling.BOX)
    fine, blurred = shown(pdf(ticket)), shown(pdf(*[ticket] * (FEW_COUPONS + 1), name="batch"))
    assert grey_share(fine) < grey_share(exact) + 0.05 < grey_share(blurred)


def test_a_tagged_tickets_symbol_scans(pdf, tool):
    assert scan(output_of(tool("pdftoppm"), "-r", 150, "-gray", pdf(home_print()))) == [LARGE.payload]
