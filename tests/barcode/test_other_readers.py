"""Our defaults suit UIC's library, Zuegli and KItinerary, and `check` names a setting that doesn't."""

import json
import subprocess

import pytest

import designer
from designer.barcode import formats
from designer.barcode.asn1.encoder import encode
from designer.barcode.fcb.versions import LIBRARY, version
from designer.barcode.keys import KeyRing
from designer.barcode.other_readers import reader_notes
from designer.barcode.ut.tlay import fields_of, rows_of
from designer.models.library.templates import templates
from tests.barcode.orders import order_of, read, said, write
from tests.faces import design_of, face_of, with_field
from tests.qa.tickets import issued


def notes(design):
    return {each.where: each for each in designer.check(design) if each.rule == "other-reader"}


@pytest.mark.parametrize("template", [each.id for each in templates()])
def test_a_template_as_it_stands_breaks_no_reader(template):
    order = order_of(template)
    assert list(reader_notes(order.face, order.barcode, formats.write(order))) == []


def test_u_tlay_has_the_year_no_logo_and_a_long_last_field():
    face = face_of(design_of(departure="2028-01-02T08:40"))
    fields = fields_of(face)
    rows = rows_of(fields)
    assert (rows[3].strip(), face.rows()[3].strip()) == ("2028", "")
    assert rows[0][:15].strip() == "" and len(fields[-1].text) > 1
    assert rows_of(fields_of(face_of(design_of("vehicle-v1"))))[3].split() == ["2027", "4711"]


@pytest.mark.parametrize(
    ("template", "settings", "where", "reader"),
    [
        ("ticket-reservation", {"void": "x"}, "void", "Zuegli and KItinerary"),
        ("ticket", {"date_style": "DD/MM"}, "date_style", "KItinerary"),
        ("ticket", {"barcode.kind": "tlb"}, "barcode.kind", "Zuegli"),
        ("ticket", {"barcode.kind": "fcb"}, "barcode.kind", "KItinerary"),
        ("ticket", {"barcode.kind": "dosipas"}, "barcode.kind", "KItinerary"),
        ("ticket", {"barcode.layout_standard": "PLAI"}, "barcode.layout_standard", "KItinerary"),
        ("customer-card", {"barcode.fcb_version": "2"}, "barcode.fcb_dialect", "UIC's library"),
        (
            "customer-card",
            {"barcode.fcb_version": "2", "barcode.fcb_dialect": LIBRARY},
            "barcode.fcb_dialect",
            "Zuegli",
        ),
    ],
)
def test_check_says_which_reader_a_setting_breaks(template, settings, where, reader):
    [(place, note)] = notes(design_of(template, settings)).items()
    assert (place, note.severity) == (where, "note") and reader in note.message and note.fix


def test_a_last_field_of_one_character_gives_way_or_is_named():
    for order, last, places in (("long-last", False, []), ("layout", True, ["tlay_order"])):
        design = with_field(design_of("ticket", {"tlay_order": order}), "mark", at="O1:O1", text="X")
        assert (fields_of(face_of(design))[-1].text == "X", list(notes(design))) == (last, places)


def test_check_names_a_field_that_misleads_zuegli():
    assert "title" in notes(with_field(design_of(), "issuer_name", into="both"))["issuer_name"].message
    [note] = notes(design_of(service_note="Car 1234 only")).values()
    assert "takes 1234" in note.message


@pytest.mark.parametrize("name", ["CustomerCardTestTicketV2", "ParkingTestTicketV2", "ParkingTestTicketV1"])
def test_the_dialect_gives_the_bits_of_uics_library(name, shared):
    payload = (shared / f"inputs/uic-library/{name}.bin").read_bytes()
    reading = formats.read(payload, KeyRing())
    [record], chosen = reading.records, version(reading.flex_version, LIBRARY)
    if reading.flex_dialect == LIBRARY:
        assert encode(chosen.schema, reading.flex) == record.data
        again = issued(designer.import_ticket(payload)).payload
        assert read(again).flex["transportDocument"] == reading.flex["transportDocument"]
        assert read(again).flex_dialect == LIBRARY
    else:  # both read it, so the reader gives the other day too
        assert name.endswith("V1") and "fromParkingDate is" in said(reading, "note")


@pytest.mark.parametrize(("template", "fcb"), [("customer-card", "2"), ("parking", "1.3")])
def test_the_dialect_is_a_setting(template, fcb):
    standard, library = (
        issued(design_of(template, {"barcode.fcb_version": fcb, "barcode.fcb_dialect": dialect}))
        for dialect in ("standard", LIBRARY)
    )
    assert standard.written.records[-1].data != library.written.records[-1].data
    assert formats.read_back(library.written, None).facts == read(standard.payload).facts


@pytest.mark.parametrize("template", ["ticket-reservation", "reservation", "ticket-reservation-berth"])
def test_kitinerary_takes_the_year_from_row_d(template, tool, tmp_path):
    """Without it, the year would be that of the issue."""
    facts = {"departure": "2028-03-20T08:40", "arrival": "2028-03-20T16:30"}
    (tmp_path / "ticket.bin").write_bytes(write(template, facts, kind="tlb").payload)
    command = [tool("kitinerary-extractor"), "-c", "2027-03-03T12:00:00", tmp_path / "ticket.bin"]
    [found] = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert "2028-03-20T08:40" in str(found["reservationFor"]["departureTime"])
