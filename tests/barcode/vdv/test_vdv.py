import subprocess
from datetime import date, datetime
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from designer.barcode import vdv
from designer.barcode.keys import KeyRing
from designer.barcode.keys.files import load_ring, parse_keys
from designer.barcode.keys.vdv_certificates import write_authority
from designer.models.design.design import Design
from designer.models.edits.edits import set_facts
from designer.models.library.templates import load_template
from tests.barcode.damage import damaged
from tests.barcode.small import edges, errors, flipped, issue_days, order, order_for, ring, sample, store

# The template's facts, laid out by hand from the table of fields.
MESSAGE = bytes.fromhex(
    "02fb02e7 88f3  03e9 88f3  4a6341e0 4a642800  8544"
    "10 001388 88f3  10 000fa0 88f3  000000000000  00000000 00  04 0007c6 02bc 018704 2786"
    + b"Erika#Mustermann".ljust(25).hex()
    + "02 19900315 01 00 00 03"
    "2786  10 0001 2786  4a6341e0  d7 000001 88f3  8a00  00000001 01 00000001 000001  564456 1300"
)


def entitlement(**facts):
    changes = {name.replace("vdv_", "vdv."): value for name, value in facts.items()}
    return order_for(set_facts(load_template("rmv-efs"), changes).design)


def again(**facts):
    written = vdv.write(entitlement(**facts))
    assert errors(written) == {}
    return vdv.read(written.payload, ring("TT005"))


def test_the_template_gives_124_bytes_in_an_envelope_of_365():
    written = vdv.write(entitlement())
    reading = vdv.read(written.payload, ring("TT005"))
    assert (len(written.payload), len(MESSAGE), written.findings, reading.findings) == (365, 124, (), [])
    assert reading.details["message"] == MESSAGE.hex()
    assert (reading.signature, reading.specimen, reading.provider, reading.key_id) == (
        "valid",
        True,
        "35059",
        "TT005",
    )


def test_bouncy_castle_recovers_the_message(tool):
    written = vdv.write(entitlement())
    java = [tool("java"), "-XX:TieredStopAtLevel=1", "-cp", tool("/usr/share/java/bcprov.jar")]
    arguments = [
        Path(__file__).with_name("Recover.java"),
        f"{written.key.numbers.n:x}",
        written.payload.hex(),
    ]
    done = subprocess.run([*java, *arguments], capture_output=True, text=True)
    assert done.stdout == MESSAGE.hex(), done.stderr


def test_no_byte_of_the_envelope_can_change():
    payload = vdv.write(entitlement()).payload
    readings = [vdv.read(flipped(payload, at), ring("TT005")) for at in range(3, 365)]
    assert {reading.signature for reading in readings[:-8]} == {"invalid"}
    assert "valid" not in {reading.signature for reading in readings}


def test_a_reader_needs_the_exported_authority():
    written = vdv.write(entitlement())
    assert vdv.read(written.payload, KeyRing()).signature == "unknown-key"
    for exported in (write_authority(written.key), written.key.public_pem.encode()):
        assert vdv.read(written.payload, KeyRing(parse_keys(exported, "ca").keys)).signature == "valid"


def test_another_issuers_ticket_is_recovered_and_read(corpus):
    payload, expected = sample(corpus, "vdv-vrr-deutschlandticket")
    keys = load_ring([corpus / "samples/keys"])
    reading = vdv.read(payload, keys, date(2023, 3, 15))
    assert (reading.signature, reading.key_id, reading.findings) == ("valid", expected["car"], [])
    assert reading.details["message"] == expected["recoveredMessageHex"]
    names = "ticket_number", "first_name", "last_name", "birth_date", "valid_from", "valid_until"
    assert [reading.facts[name] for name in names] == [
        *("2099643", "Max", "Mustermann", "1984-12-31", "2023-03-01T00:00", "2023-03-31T23:59:58")
    ]
    assert {vdv.read(flipped(payload, at), keys).signature for at in (50, 140, 200)} == {"invalid"}
    assert vdv.read(payload, keys, date(2023, 10, 12)).findings[0].rule == "key-expired"


@pytest.mark.parametrize("name", ["vdv-body-padded-111", "vdv-body-named"])
def test_a_bare_message_is_read(corpus, name):
    payload, expected = sample(corpus, name)
    reading = vdv.read(payload, KeyRing())
    found = {
        "issuerId": int(reading.provider),
        "ticketNumber": int(reading.facts["ticket_number"]),
        "begin": reading.valid_from.start.isoformat(),
        "end": reading.valid_until.end.isoformat(),
        "traveller": f"{reading.facts.get('first_name')} {reading.facts.get('last_name')}",
    }
    assert found.items() >= expected.items() and (reading.signature, reading.findings) == ("unsigned", [])


@pytest.mark.parametrize(
    ("kind", "days", "sold", "first", "start", "end"),
    [
        ("single", "", "2016-07-01T14:00+02:00", "", "2016-07-01T14:00", "None"),
        ("day", "", "2027-12-31T14:00", "", "2027-12-31T14:00", "2028-01-01T05:00"),
        ("day", "3", "2028-02-01T14:00", "2028-02-27", "2028-02-27T00:00:02", "2028-03-01T05:00"),
        ("week", "", "2019-02-01T14:00", "", "2019-02-01T00:00:02", "2019-02-08T05:00"),
        ("week", "", "2019-02-02T04:00", "2019-02-01", "2019-02-02T00:00:02", "2019-02-08T05:00"),
        ("month", "", "2018-07-20T14:00", "2018-08-01", "2018-08-01T00:00:02", "2018-09-02T05:00"),
        ("month", "", "2018-08-30T14:00", "", "2018-08-30T00:00:02", "2018-10-01T05:00"),
        ("month", "", "2018-08-31T14:00", "", "2018-08-31T00:00:02", "2018-10-01T05:00"),
        ("month", "", "2028-01-31T14:00", "", "2028-01-31T00:00:02", "2028-03-01T05:00"),
    ],
)
def test_each_kind_of_ticket_has_its_validity(kind, days, sold, first, start, end):
    reading = again(vdv_kind=kind, vdv_days=days, issued_at=sold, valid_from=first)
    assert (str(reading.valid_from), str(reading.valid_until)) == (start, end)


def test_the_face_shows_the_last_day_without_the_hours_after_midnight():
    rows = entitlement(vdv_kind="month", valid_from="2027-03-31").face.rows()
    assert "MONATSKARTE" in rows[0] and "31.03.2027" in rows[4] and "30.04.2027" in rows[5]


def test_an_end_against_the_rule_and_a_number_out_of_range_are_warnings():
    findings = vdv.write(entitlement(valid_until="today+5", ticket_number="7")).findings
    assert [(each.severity, each.where) for each in findings] == [
        ("warning", "ticket_number"),
        ("warning", "valid_until"),
    ]


def test_the_supplement_is_36_bytes():
    facts = {
        "vdv_subsidy": "2.56",
        "vdv_origin": "5001",
        "vdv_line": "7",
        "vdv_direction": "2",
        "vdv_trip": "9",
    }
    [record] = vdv.write(entitlement(vdv_kind="week", **facts)).records
    expected = (
        b"TEST1".hex() + "000100  10 001389 88f3  000000000000  0007 88f3 02  000009 88f3  02fb02e7 88f3"
    )
    assert (record.id, record.data, len(record.data)) == ("TXASTBER", bytes.fromhex(expected), 36)


@pytest.mark.parametrize(
    ("fact", "value", "limit"),
    [
        ("ticket_number", "QX7K2M", "0 to 4294967295"),
        ("price", "167772.16", "0 to 16777215"),
        ("currency", "CHF", "EUR"),
        ("short_name", "M" * 26, "up to 25 characters"),
        ("vdv.days", "4", "1, 2 or 3"),
        ("vdv.from", "16777216", "0 to 16777215"),
        ("vdv.organisation", "65536", "0 to 65535"),
        ("valid_until", "2118-01-01", "1990 to 2117"),
    ],
)
def test_a_fact_beyond_the_format_is_an_error_that_names_the_limit(fact, value, limit):
    assert limit in errors(vdv.write(entitlement(**{fact: value})))[fact]


def test_a_name_keeps_its_umlauts_and_reports_other_letters():
    assert again(last_name="Müßig").facts["last_name"] == "Müßig"
    assert '"Erika#Lódz"' in vdv.write(entitlement(last_name="Łódź")).findings[0].message


def test_another_document_or_key_is_refused():
    assert "Use the barcode tlb+fcb" in errors(vdv.write(order({})))[""]
    assert "TT005" in errors(vdv.write(order({"ticket_number": "50000000"}, "vdv", key="TT001")))[""]


@given(
    issue_days, st.times(), st.sampled_from(["single", "day", "week", "month"]), edges(2**24 - 1), edges(255)
)
def test_the_facts_that_are_read_give_the_same_message(day, clock, kind, large, small):
    sold = datetime.combine(day, clock).isoformat()
    first = again(issued_at=sold, vdv_kind=kind, vdv_via=large, price=large / 100, vdv_terminal_type=small)
    assert (first.facts["vdv.via"], float(first.facts["price"])) == (str(large), large / 100)
    assert vdv.read(vdv.write(order(first.facts, "vdv")).payload, ring("TT005")).details == first.details


@given(st.data())
def test_any_bytes_give_facts_that_a_design_takes(data):
    message = data.draw(damaged(MESSAGE[:-5])).ljust(106, b"\0") + MESSAGE[-5:]
    for payload in (message, data.draw(damaged(vdv.write(entitlement()).payload))):
        if reading := vdv.read(payload, ring("TT005")):
            assert reading.kind == "vdv"
            Design.checked({"facts": reading.facts})


@pytest.mark.parametrize(
    ("kind", "valid_from", "start", "warns"),
    [
        ("single", "", "2027-03-03T08:15", False),
        ("single", "2027-03-03T11:00", "2027-03-03T11:00", True),
        ("short", "2027-03-05", "2027-03-05T00:00:02", True),
        ("day", "2027-03-05", "2027-03-05T00:00:02", False),
        ("day", "2027-03-05T09:00", "2027-03-05T00:00:02", True),
    ],
)
def test_a_start_that_rmv_would_not_write_is_a_warning(kind, valid_from, start, warns):
    written = vdv.write(entitlement(vdv_kind=kind, valid_from=valid_from))
    assert [(each.rule, each.where) for each in written.findings] == [("vdv-validity", "valid_from")] * warns
    assert str(vdv.read(written.payload, ring("TT005")).valid_from) == start


def test_a_short_trip_runs_between_stops_and_has_no_end():
    reading = again(vdv_kind="short")
    message = bytes.fromhex(reading.details["message"])
    assert (message[14:18], message[20], message[26]) == (bytes(4), 200, 200)
    assert reading.facts["vdv.kind"] == "short"


def test_the_authority_is_marked_as_a_test_one_and_signs_itself():
    key = store().signing_key("TT005")
    certificate = write_authority(key)
    assert b"TT005\x13" in certificate and b"TT005\x13" in vdv.write(entitlement()).payload
    signature = int.from_bytes(certificate[-key.numbers.size :])
    opened = pow(signature, key.numbers.e, key.numbers.n).to_bytes(key.numbers.size)
    assert opened.startswith(b"\0\1\xff\xff")  # PKCS #1 v1.5
