"""Prints that are nearly right, sheets of several tickets, and tickets that name no layout."""

from dataclasses import replace

import pytest
from reportlab.pdfgen.canvas import Canvas

import designer
from tests.qa.verifying.supplier import Ticket, draw, sold, write
from tests.qa.verifying.test_supplier import errors


def typed(template, facts, folder, barcode="fcb"):
    """Our face as a line printer sets it: one string a row."""
    design = designer.edit(
        template, {"issued_at": "2027-02-01T09:15+01:00"} | facts, settings={"barcode": barcode}
    )
    designer.export(design, folder / "face.txt")
    rows = (folder / "face.txt").read_text(encoding="utf-8").splitlines()[:18]
    cells = {f"{chr(ord('A') + row)}1": text for row, text in enumerate(rows)}
    return Ticket(cells, b"" if barcode == "none" else designer.payloads(design)[0])


def retyped(ticket, old, new):
    assert sum(old in text for text in ticket.cells.values()) == 1
    return replace(
        ticket,
        cells={
            cell: text.replace(old.ljust(len(new)), new.ljust(len(old)))
            for cell, text in ticket.cells.items()
        },
    )


def faults(path, **options):
    return [
        [each for each in errors(ticket) if each[0] != "repeated-number"]
        for ticket in designer.verify(path, **options)
    ]


def test_a_text_that_only_shares_its_letters_with_the_barcodes_is_another(tmp_path):
    facts = {"last_name": "Groß", "first_name": "Jürgen", "to_name": "Berlin Hbf", "to_code": "8065969"}
    facts |= {
        "seats": "21 22 23",
        "adults": "3",
        "tariffs.1.name": "Sparpreis",
        "carriers.1": "1185",
        "carriers.2": "1181",
    }
    good = sold(4, barcode="fcb", **facts).printing(
        B53="03 ADULTS", K33="03 WINDOW", M2="03", M5="SPARPREIS", A53="GROSS JÜRGEN", G35="BERLIN HBF"
    )
    right = [{}, {"A53": "JUERGEN GROSS"}, {"A53": "HERR GROSS"}, {"G35": "BERLIN"}, {"I49": "21-23"}]
    wrong = [
        ("name", {"A53": "GROSSMANN JÜRGEN"}),
        ("to", {"G35": "BERN"}),
        ("tariff", {"M5": "SUPER SPARPREIS"}),
        ("seats", {"I49": "21 22 25"}),
        ("seats", {"I49": "21-24"}),
        ("carriers", {"N38": "1185 1155"}),
    ]
    prints = [good.printing(**cells) for cells in (*right, *(cells for _, cells in wrong), {"G69": ""})]
    assert faults(write(tmp_path / "t.pdf", *prints)) == [
        *[[]] * len(right),
        *([("ink-barcode", field)] for field, _ in wrong),
        [("field-missing", "class")],
    ]


@pytest.mark.parametrize("design", [None, "flexi-pass"])
def test_a_passs_days_and_countries_are_held_against_its_barcode(design, tmp_path):
    facts = {"countries.1": "FR", "countries.2": "ES", "valid_from": "2027-04-03"}
    good = typed("flexi-pass", facts | {"activated_days": "2027-04-03 2027-04-04 2027-04-09"}, tmp_path)
    days = [
        retyped(good, "03.04-04.04, 09.04", each)
        for each in ("03.04, 04.04, 09.04", "03.04-09.04", "03.04-04.04, 10.04", "03.04")
    ]
    countries = [
        retyped(good, "FRANCE - SPAIN", each)
        for each in ("FRANCE - ITALY", "FRANCE        ", "THE WHOLE NETWORK")
    ]
    assert faults(write(tmp_path / "t.pdf", good, *days, *countries), design=design) == [
        [],
        [],
        *[[("ink-barcode", "activated")]] * 3,
        *[[("ink-barcode", "countries")]] * 3,
    ]


def test_an_area_may_have_any_name_but_another_countrys(tmp_path):
    good = typed("monthly-pass", {"area_code": "AT"}, tmp_path)
    prints = [retyped(good, "AUSTRIA", name) for name in ("KLIMATICKET", "GERMANY")]
    assert faults(write(tmp_path / "t.pdf", good, *prints)) == [[], [], [("ink-barcode", "region")]]


@pytest.mark.parametrize("lost", range(3))
def test_a_ticket_that_lost_its_barcode_is_found_on_a_sheet_of_several(lost, tmp_path):
    canvas = Canvas(str(path := tmp_path / "t.pdf"))
    for index in range(3):
        ticket = sold(index, barcode="fcb").on(
            paper=(210, 297), left=5, top=10 + 90 * index, pitch=1.9, symbol=(150, 20 + 90 * index)
        )
        draw(canvas, replace(ticket, payload=b"") if index == lost else ticket)
    canvas.save()
    assert faults(path) == [[("no-barcode", "")] if index == lost else [] for index in range(3)]


@pytest.mark.parametrize(
    ("template", "language"), [("eurail-pass", "en"), ("interrail", "de"), ("parking", "fr")]
)
def test_any_document_is_read_without_a_barcode(template, language, tmp_path):
    (ticket,) = designer.verify(
        write(tmp_path / "t.pdf", typed(template, {"language": language}, tmp_path, "none"))
    )
    assert (ticket["verdict"], ticket["layout"]) == (
        "conforms",
        designer.load(template).coupons[0].layout.title,
    )


def test_a_reference_alone_may_stand_on_any_document(tmp_path):
    design = designer.edit("monthly-pass", settings={"barcode.use_case": "reference"})
    designer.export(design, path := tmp_path / "t.pdf")
    (ticket,) = designer.verify(path)
    assert (ticket["verdict"], ticket["layout"]) == ("conforms", "Monthly pass")


def test_a_faulty_ticket_does_not_pass_for_a_layout_in_which_nothing_is_obligatory(tmp_path):
    good = sold(4, barcode="tlb")
    bare = replace(good, cells={cell: text for cell, text in good.cells.items() if cell[0] < "Q"})
    (ticket,) = designer.verify(write(tmp_path / "t.pdf", bare))
    assert ticket["layout"] == "Ticket + Reservation" and ("obligatory-missing", "serial_number") in errors(
        ticket
    )


@pytest.mark.parametrize(
    ("sample", "layout"),
    [
        ("tlay-irt-oebb", "Ticket + Reservation"),
        ("tlay-nrt-sbb", "Ticket"),
        ("ut1-db-dticket-tt-rct2", "Monthly pass"),
        ("ut1-db-dticket-fcb3", "Monthly pass"),  # it prints days, and no price
    ],
)
def test_another_railways_face_gets_its_own_kind_of_layout(sample, layout, corpus, tmp_path):
    payload = (corpus / "samples" / f"{sample}.bin").read_bytes()
    rows = designer.inspect(payload)[0]["layout"]["rows"]
    cells = {f"{chr(ord('A') + row)}1": text for row, text in enumerate(rows)}
    (ticket,) = designer.verify(write(tmp_path / "t.pdf", Ticket(cells, payload)))
    rules = {each["rule"] for each in ticket["findings"]}
    assert ticket["layout"] == layout and "ink-barcode" not in rules
    assert ("own-face" in rules) == (layout == "Monthly pass")
