"""#UT as we write it, against B.12's tables, OpenSSL and KItinerary."""

import json
import subprocess
import zlib
from dataclasses import replace

import pytest

from designer.barcode import formats
from designer.barcode.keys import KeyStore
from designer.barcode.keys.variants import short_signing
from designer.barcode.ut.container import compress, seal
from tests.barcode.orders import der_halves, order_of, read, said, write
from tests.barcode.small import flipped, openssl_verifies
from tests.faces import design_of, face_of


def inflated(payload):
    return zlib.decompress(payload[68 if payload[4:5] == b"1" else 82 :])


@pytest.mark.parametrize(
    ("header", "start", "length_at"), [("1", b"#UT019990TT002", 64), ("2", b"#UT029990TT001", 78)]
)
def test_frame_follows_the_table(header, start, length_at):
    payload = write(header=header).payload
    assert payload.startswith(start)
    assert payload[length_at : length_at + 6] == b"%04d\x78\x9c" % (len(payload) - length_at - 4)


@pytest.mark.parametrize(
    ("kind", "ids"),
    [("tlb+fcb", "U_HEAD U_TLAY U_FLEX"), ("tlb", "U_HEAD U_TLAY"), ("fcb", "U_HEAD U_FLEX")],
)
def test_kind_chooses_the_records(kind, ids):
    assert [record.id for record in read(write(kind=kind).payload).records] == ids.split()


@pytest.mark.parametrize(
    ("issued_at", "time"),
    [
        ("2026-01-05T09:07Z", b"050120260907"),
        ("2026-12-31T23:59", b"311220262359"),
        ("2027-01-01T00:30+01:00", b"311220262330"),
    ],
)
def test_head_is_53_bytes_with_the_time_in_utc(issued_at, time):
    facts = {"issued_at": issued_at, "ticket_number": "000222", "language": "de"}
    assert (
        inflated(write(facts=facts).payload)[:53]
        == b"U_HEAD0100539990" + b"000222".ljust(20) + time + b"5DEEN"
    )


def test_flags_follow_the_facts():
    order = order_of(facts={"international": "no"}, specimen=False)
    agency = replace(order, face=face_of(design_of(settings={"agency": "yes"}, international="no")))
    assert [inflated(formats.write(each).payload)[48:49] for each in (order, agency)] == [b"0", b"2"]


def test_a_test_key_marks_a_specimen_whose_flags_are_cleared():
    reading = read(write(specimen=False).payload)
    assert (reading.flex["issuingDetail"]["specimen"], reading.specimen) == (False, True)


def test_layout_counts_bytes_and_leaves_out_the_labels():
    written = write(facts={"to_name": "København H"}, kind="tlb")
    assert "0012KØBENHAVN H".encode() in inflated(written.payload)
    assert {field.at.row for field in read(written.payload).layout} <= {*range(15)} - {4, 5}


def test_the_provider_may_differ_from_the_issuer():
    reading = read(write(facts={"issuer": "1185"}, provider="80").payload)
    issuing = reading.flex["issuingDetail"]
    assert (reading.provider, reading.details["head"]["issuer"], reading.signature) == (
        "0080",
        "0080",  # B.12 10.3.1, element 4
        "valid",
    )
    assert (issuing["securityProviderNum"], issuing["issuerNum"]) == (80, 1185)


def test_carriers_records_as_text_and_hex_in_the_order_given():
    design = design_of()
    records = [
        {"id": "9990XY", "text": "{ticket_number} ü"},
        {"id": "U_FLEX"},
        {"id": "9990ZZ", "version": "07", "hex": "00 ff"},
    ]
    design = design.model_copy(update={"barcode": design.barcode.changed(records=records)})
    data = inflated(formats.write(replace(order_of(), face=face_of(design), barcode=design.barcode)).payload)
    assert "9990XY010021QX7K2M üU_FLEX03".encode() in data
    assert data.endswith(b"9990ZZ070014\x00\xff")


def test_head_elements_replace_the_facts():
    elements = {"ticket_key": "AB\0\0", "language": "da"}
    data = inflated(write(head_elements=elements).payload)
    assert (data[16:21], data[48:51]) == (b"AB\0\0 ", b"5da")


@pytest.mark.parametrize(
    ("facts", "barcode", "message"),
    [
        ({}, {"header": "1", "key": "TT001"}, "Header 1 has room for a DSA-1024 seal only"),
        ({}, {"provider": "ABC"}, "a company code of 4 digits"),
        ({}, {"records": [{"id": "XY", "text": "x"}]}, "like 9990XY"),
        ({}, {"records": [{"id": "9990XY", "hex": "0g"}]}, "not pairs of 0-9 and a-f"),
        ({}, {"records": [{"id": "9990XY", "hex": "00" * 9988}]}, "holds at most 9999"),
        ({}, {"layout_standard": "RCT-2"}, "in 4 characters"),
        ({"ticket_number": "X" * 21}, {}, "ticket_number: U_HEAD holds 20 ASCII characters"),
    ],
)
def test_what_does_not_fit_names_the_limit(facts, barcode, message):
    assert message in said(write(facts=facts, **barcode), "error")


@pytest.mark.parametrize(("header", "name", "size"), [(1, "TT002", 50), (2, "TT001", 64), (2, "TT004", 64)])
def test_every_shape_of_signature_has_the_same_size_and_verifies(header, name, size):
    key = KeyStore().signing_key(name)
    sealed = [seal(compress(b"9990XY010013%d" % n), key, header, "9990") for n in range(10)]
    sealed += [seal(sealed[0].message, short_signing(key, part), header, "9990") for part in "rs"]
    assert {len(frame.signature) for frame in sealed} == {size}
    assert {(read(bytes(frame)).signature, said(read(bytes(frame)))) for frame in sealed} == {("valid", "")}


@pytest.mark.parametrize(("header", "key"), [("1", "TT002"), ("2", "TT001"), ("2", "TT003"), ("2", "TT004")])
def test_openssl_verifies_the_seal_and_refuses_a_changed_byte(tool, tmp_path, header, key):
    written = write(header=header, key=key)
    payload = written.payload
    halves, message = (
        (der_halves(payload[14:64]), payload[68:])
        if header == "1"
        else ((payload[14:46], payload[46:78]), payload[82:])
    )
    assert openssl_verifies(tool, tmp_path, written.key, message, *halves)
    assert not openssl_verifies(tool, tmp_path, written.key, flipped(message, 9), *halves)


@pytest.fixture
def kitinerary(tool, tmp_path):
    def extract(payload, *options):
        (tmp_path / "ticket.bin").write_bytes(payload)
        command = [
            tool("kitinerary-extractor"),
            "-c",
            "2027-03-01T12:00:00",
            *options,
            tmp_path / "ticket.bin",
        ]
        return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)

    return extract


@pytest.mark.parametrize(("kind", "header"), [("tlb", "1"), ("tlb", "2"), ("tlb+fcb", "2")])
def test_kitinerary_finds_the_journey(kitinerary, kind, header):
    [found] = kitinerary(write(kind=kind, header=header).payload)
    trip, seat = found["reservationFor"], found["reservedTicket"]["ticketedSeat"]
    assert (trip["departureStation"]["name"], trip["arrivalStation"]["name"]) == ("ZÜRICH HB", "WIEN HBF")
    assert "2027-03-10T08:40" in str(trip["departureTime"])
    assert "2027-03-10T16:30" in str(trip["arrivalTime"])
    assert (trip["trainNumber"], found["underName"]["name"]) == ("EC 163", "MUSTERMANN ERIKA")
    assert (seat["seatSection"], seat["seatNumber"], seat["seatingType"]) == ("23", "45", "2")


def test_kitinerary_reads_an_open_ticket_in_fcb_13(kitinerary):
    via = "<1185>Sargans=8509411<1181>(Innsbruck=8101187/Salzburg=8101114)"
    [ticket] = kitinerary(
        write("ticket", {"via": via}, kind="fcb", fcb_version="1.3").payload, "--no-validation"
    )
    assert (ticket["name"], ticket["underName"]["familyName"]) == ("STANDARD FARE", "Mustermann")
    assert (ticket["validFrom"][:10], ticket["validUntil"][:10]) == ("2027-03-10", "2027-03-13")
    [found] = kitinerary(write("ticket", {"via": via}, fcb_version="1.3").payload)
    trip = found["reservationFor"]  # only U_FLEX has the codes and the small letters
    assert (trip["departureStation"]["name"], trip["arrivalStation"]["identifier"]) == (
        "Zürich HB",
        "uic:8101003",
    )


@pytest.mark.parametrize("kind", ["tlb", "fcb"])
def test_u_head_names_the_provider_and_another_record_the_issuer(kind):
    reading = read(write(facts={"issuer": "1185"}, kind=kind, provider="3634").payload)
    assert (reading.records[0].data[:4], reading.facts["issuer"]) == (b"3634", "1185")
