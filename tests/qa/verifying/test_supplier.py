import json
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pypdfium2
import pytest
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

import designer
from tests.qa.verifying.supplier import PRESSES, delivery, draw, sold, write

AGREED = "ticket-reservation"


def errors(ticket):
    return sorted((each["rule"], each["where"]) for each in ticket["findings"] if each["severity"] == "error")


@pytest.fixture(scope="module")
def delivered(tmp_path_factory):
    folder = tmp_path_factory.mktemp("supplier") / "tickets"
    return folder, delivery(folder)


@pytest.mark.parametrize("design", [(), ("--design", AGREED)], ids=["leaflet", "design"])
def test_among_fifty_each_planted_defect_is_found_and_no_good_ticket_is_flagged(delivered, command, design):
    folder, planted = delivered
    status, printed = command("verify", folder, *design, "--json")
    tickets = {Path(each["file"]).name: each for each in json.loads(printed)["tickets"]}
    found = {
        name: {rule for rule, _ in errors(each)}
        for name, each in tickets.items()
        if each["verdict"] != "conforms"
    }
    assert (status, len(tickets)) == (1, 50)
    assert found == {name: {rule} for name, rule in planted.items()}
    assert [where for _, where in errors(tickets["04.pdf"])] == ["class", "price", "to"]
    for number in (0, 10, 20, 40):
        press, ticket = PRESSES[number // 10], tickets[f"{number:02}.pdf"]
        measured = [ticket["grid"][name] for name in ("x", "y", "pitch", "row_height")]
        assert measured == pytest.approx([press.left, press.top, press.pitch, press.row_height], abs=0.06)
        assert (ticket["symbol"]["x"], ticket["symbol"]["y"]) == pytest.approx(press.symbol, abs=0.3)
        assert ticket["symbol"]["module"] == pytest.approx(press.module, rel=0.02)
    assert tickets["30.pdf"]["grid"]["turn"] == 270


def test_the_reports_group_the_faults_and_show_the_pages(delivered, command, tmp_path):
    files = [delivered[0] / f"{number:02}.pdf" for number in (3, 4, 7, 13)]
    status, printed = command("verify", *files, "--report", tmp_path / "r.pdf", "--junit", tmp_path / "r.xml")
    assert status == 1 and "A field is out of place: 2 tickets" in printed
    assert "4 tickets: 1 conforms, 3 differ, 0 unread." in printed
    pages = list(pypdfium2.PdfDocument(tmp_path / "r.pdf"))
    text = " ".join(page.get_textpage().get_text_range() for page in pages)
    assert "BUDAPEST" in text and "stands 1 column to the left" in text and "cell 0.35" in text
    assert sum(1 for page in pages for _ in page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])) == 3
    cases = ElementTree.parse(tmp_path / "r.xml").iter("testcase")
    assert [case.find("failure") is not None for case in cases] == [False, True, True, True]


@pytest.mark.parametrize("barcode", ["tlb+fcb", "tlb", "fcb", "dosipas"])
def test_each_fact_in_the_ink_is_held_against_the_barcode(barcode, tmp_path):
    good = sold(4, barcode=barcode)
    wrong = {
        "name": {"A53": "MEIER ELS"},
        "adults": {"B53": "02 ADULTS"},
        "departure_date": {"G2": "13.03"},
        "departure_time": {"G8": "08:41"},
        "from": {"G14": "BERN"},
        "to": {"G35": "BUDAPEST"},
        "class": {"G69": "2"},
        "train": {"I10": "113"},
        "coach": {"I29": "6"},
        "seats": {"I49": "16"},
        "price": {"N53": "PRICE EUR ****47.90"},
        "pnr": {"P17": "SUP0005"},
    }
    path = write(tmp_path / "t.pdf", good, *(good.printing(**cells) for cells in wrong.values()))
    for design in (None, AGREED):
        found = [
            [each for each in errors(ticket) if each[0] != "repeated-number"]
            for ticket in designer.verify(path, design=design)
        ]
        assert found == [[], *([("ink-barcode", name)] for name in wrong)]


def test_only_the_design_fixes_the_wording_and_forbids_more_text(tmp_path):
    path = write(tmp_path / "t.pdf", sold(1, barcode="fcb").printing(I18="CAR", O10="ENJOY YOUR TRIP"))
    assert designer.verify(path)[0]["verdict"] == "conforms"
    assert errors(designer.verify(path, design=AGREED)[0]) == [
        ("extra-text", ""),
        ("field-text", "coach_label"),
    ]


def test_a_waiver_in_the_design_waives_nothing(tmp_path):
    design = designer.load(AGREED)
    layout = design.coupons[0].layout
    fields = tuple(each.changed(at="L53:L71") if each.name == "price" else each for each in layout.fields)
    design = design.changed(
        coupons=(design.coupons[0].changed(layout=layout.changed(fields=fields)),),
        waivers=({"rule": "obligatory-moved", "reason": "Agreed"},),
    )
    designer.export(design, path := tmp_path / "t.pdf")
    for agreed, rule in ((design, "obligatory-moved"), (None, "field-moved")):
        assert errors(designer.verify(path, design=agreed)[0]) == [(rule, "price")]


def test_on_the_designs_own_paper_the_grid_has_its_place_within_a_tolerance(tmp_path, command):
    ticket = sold(2).on(
        paper=(203.2, 82.55), left=4.4, top=3.17, pitch=1.85, symbol=(147.5, 16.2), module=50.1 / 109
    )
    write(shifted := tmp_path / "shifted.pdf", ticket.on(left=6.4))
    assert errors(designer.verify(write(tmp_path / "t.pdf", ticket), design=AGREED)[0]) == []
    assert errors(designer.verify(shifted, design=AGREED)[0]) == [("grid-shifted", "grid")]
    assert command("verify", shifted, "--design", AGREED, "--tolerance", "place=2.5")[0] == 0
    write(moved := tmp_path / "moved.pdf", ticket.moving("G14", "G15"))
    assert [designer.verify(moved, tolerances={"cell": cell})[0]["verdict"] for cell in (0.5, 1.2)] == [
        "differs",
        "conforms",
    ]


def test_text_that_nobody_sees_is_no_ink(tmp_path):
    def cover(canvas):
        canvas.setFillGray(1)
        canvas.rect(
            (14 + 34 * 2.54) * mm, (210 - 20 - 7 * 4.23) * mm, 17 * 2.54 * mm, 4.2 * mm, stroke=0, fill=1
        )
        canvas.setFillGray(0)
        canvas.setFont("Courier", 12)
        canvas.drawString((14 + 34 * 2.54) * mm, (210 - 20 - 6.77 * 4.23) * mm, "BUDAPEST")

    (ticket,) = designer.verify(write(tmp_path / "t.pdf", sold(4), more=cover))
    assert errors(ticket) == [("ink-barcode", "to")] and '"BUDAPEST"' in ticket["findings"][0]["message"]


@pytest.mark.parametrize(("fault", "rules"), [("", []), ("wrong-key", [("seal-invalid", "")])])
def test_a_scan_is_unread_and_its_barcode_is_still_judged(fault, rules, tmp_path, command):
    picture = (
        pypdfium2.PdfDocument(write(tmp_path / "t.pdf", sold(3, fault=fault)))[0].render(200 / 72).to_pil()
    )
    for scan in (tmp_path / "scan.pdf", tmp_path / "scan.png"):
        picture.save(scan, resolution=200)
        (ticket,) = designer.verify(scan, design=AGREED)
        assert (ticket["verdict"], errors(ticket), ticket["ticket_number"]) == ("unread", rules, "SUP0003")
    assert command("verify", scan, "--report", tmp_path / "r.pdf")[0] == 1


def test_a_page_that_lacks_its_barcode_is_a_ticket_of_its_own(tmp_path):
    path = write(tmp_path / "t.pdf", sold(1), replace(sold(2), payload=b""), sold(3))
    for design in (AGREED, None):
        assert [errors(each) for each in designer.verify(path, design=design)] == [
            [],
            [("no-barcode", "")],
            [],
        ]


def test_tickets_on_one_sheet_are_each_held_against_their_own_barcode(tmp_path):
    canvas = Canvas(str(path := tmp_path / "t.pdf"))
    for index, ticket in enumerate((sold(1), sold(2).printing(G35="LYON"), sold(3))):
        draw(
            canvas,
            ticket.on(
                paper=(210, 297), left=5, top=10 + 90 * index, pitch=1.9, symbol=(150, 20 + 90 * index)
            ),
        )
    canvas.save()
    assert [errors(each) for each in designer.verify(path)] == [[], [("ink-barcode", "to")], []]


def test_diff_reads_the_ink_and_inspect_says_that_it_does_not(tmp_path, command):
    good = write(tmp_path / "good.pdf", sold(4))
    forged = write(tmp_path / "forged.pdf", sold(4).printing(G35="BUDAPEST").moving("N53", "N52"))
    differences = json.loads(command("diff", good, forged, "--json")[1])["differences"]
    assert {(each["section"], each["name"]): each["after"] for each in differences} == {
        ("ink", "to"): "BUDAPEST",
        ("ink", "price"): "PRICE EUR ****47.40 (1 column to the left)",
    }
    assert "+ to: BUDAPEST" in command("diff", AGREED, forged)[1]
    status, printed = command("inspect", forged, "--json")
    assert status == 0 and [each["rule"] for each in json.loads(printed)["findings"]] == ["ink-unread"]
    (tmp_path / "t.bin").write_bytes(sold(4).payload)
    assert json.loads(command("diff", tmp_path / "t.bin", forged, "--json")[1])["ink"] == "unread"


@pytest.mark.parametrize("barcode", ["tlb+fcb", "fcb", "ssb"])
def test_import_takes_from_the_ink_what_the_barcode_lacks(barcode, tmp_path):
    ticket = sold(4, PRESSES[1], barcode)
    design = designer.import_ticket(write(tmp_path / "t.pdf", ticket))
    wanted = {
        "office_name": "OLTEN",
        "serial_number": "00000000004",
        "office_code": "00218",
        "price": "47.40",
    }
    assert wanted.items() <= design.facts.items()
    assert "office_name" not in designer.import_ticket(ticket.payload).facts
    designer.export(design, again := tmp_path / "again.pdf")
    text = pypdfium2.PdfDocument(again)[0].get_textpage().get_text_range()
    assert all(each in text for each in ("OLTEN", "VANDENBERGHE ELS", "16:30", "47.40"))


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (("absent.pdf",), "no file or folder"),
        (("empty",), "has no PDF"),
        (("broken.pdf",), "damaged"),
        (("t.pdf", "--tolerance", "cel=1"), 'Did you mean "cell"'),
        (("t.pdf", "--tolerance", "cell=nan"), "above 0"),
        (("t.pdf", "--report", "t.pdf"), "would be lost"),
        (("t.pdf", "--junit", "r.txt"), ".xml"),
    ],
)
def test_a_call_that_cant_be_used_is_refused(arguments, said, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("empty").mkdir()
    Path("broken.pdf").write_bytes(b"%PDF-1.4 nothing")
    Path("t.pdf").write_bytes(b"%PDF-1.4")
    status, printed = command("verify", *arguments)
    assert status == 2 and said in printed


def test_a_broken_file_among_others_is_unread(tmp_path):
    (tmp_path / "a.pdf").write_bytes(b"%PDF-1.4 nothing")
    write(tmp_path / "b.pdf", sold(1))
    found = [(each["verdict"], errors(each)) for each in designer.verify(tmp_path, report=tmp_path / "r.pdf")]
    assert found == [("unread", [("no-ticket", "")]), ("conforms", [])]
