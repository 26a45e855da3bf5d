import json
import subprocess
from datetime import date, timedelta

import pytest
from cryptography.hazmat.primitives.asymmetric.utils import decode_dss_signature
from hypothesis import given
from hypothesis import strategies as st

from designer.barcode import ssb
from designer.barcode.keys import KeyRing, encode_raw
from designer.barcode.keys.files import load_ring
from designer.barcode.ssb.tables import table_for
from designer.jobs.keys import Details, new_key
from designer.models.design.design import Design
from designer.support.errors import InputError
from tests.barcode.damage import damaged
from tests.barcode.small import (
    ISSUED,
    JOURNEY,
    RESERVATION,
    TICKET,
    bits,
    edges,
    errors,
    flipped,
    issue_days,
    openssl_verifies,
    order,
    ring,
    sample,
    sixbit,
    store,
)

REFERENCE = ["ref-ssb3-irt", "ref-ssb3-nrt", "ref-ssb3-grt", "ref-ssb3-rpt", "ref-ssb3-bilateral"]
SEALED = [*REFERENCE, "ssb3-sz-nrt"]
JAVA_NAMES = {
    "version": "version", "keyId": "key", "issuer": "provider", "numberOfAdults": "adults",
    "numberOfChildren": "children", "specimen": "specimen", "ticketNumber": "ticket_number",
    "year": "year_of_issue", "day": "day_of_issue", "ticketSubType": "sub_type", "passSubType": "sub_type",
    "departureDate": "departure_day", "departureTime": "departure_time", "train": "train", "coach": "coach",
    "place": "seat", "overbooking": "overbooked", "infoCode": "message", "text": "open_text",
    "firstDayOfValidity": "first_day", "lastDayOfValidity": "last_day", "isReturnJourney": "return",
    "maximumValidityDuration": "last_day", "numberOfTravels": "travel_days", "hasSecondPage": "second_page",
    "groupName": "leader", "counterMarkNumber": "countermark", "openData": "data",
}  # fmt: skip


def again(written, day=ISSUED):
    assert errors(written) == {}
    return ssb.read(written.payload, ring("TT003"), day)


@pytest.mark.parametrize("name", [*SEALED, "ssb3-db-keycard"])
def test_a_sample_reads_as_the_reference_library_reads_it(corpus, name):
    payload, expected = sample(corpus, name)
    details = ssb.read(payload, KeyRing(), date(2025, 6, 1)).details
    header, data = expected["uicJava"]["ssb"].values()
    assert f"_{details['type']}_" in header.pop("ticketType")
    if "classCode" in data:
        assert details["class"] == {"NoClass": "", "First": "1", "Second": "2"}[data.pop("classCode")]
    for end in ("departure", "arrival") if (stations := data.pop("stations", None)) else ():
        assert details[f"{end}_station"] in (stations[f"{end}StationCode"], stations[f"{end}StationNumber"])
    wanted = {JAVA_NAMES.get(name, name): value for name, value in (header | data).items()}
    assert {name: details[name] for name in wanted} == wanted


def test_issued_tickets_give_their_facts_and_days(corpus):
    sz = ssb.read(sample(corpus, "ssb3-sz-nrt")[0], KeyRing(), date(2022, 7, 1))
    assert (sz.provider, sz.key_id, sz.signature, sz.specimen) == ("1179", "1", "unknown-key", False)
    assert (str(sz.valid_from), str(sz.valid_until), sz.facts["to_code"]) == ("2022-07-01",) * 2 + (
        "8103171",
    )
    db = ssb.read(sample(corpus, "ssb3-db-keycard")[0], KeyRing(), date(2025, 2, 13))
    assert (str(db.valid_from), str(db.valid_until)) == ("2025-02-13", "2025-02-14")
    assert (db.facts["from_code"], db.facts["to_code"], db.findings[0].rule) == (
        "8000261",
        "8400212",
        "ssb-stations",
    )


@pytest.mark.parametrize("name", SEALED)
def test_a_samples_seal_verifies_until_a_byte_changes(corpus, name):
    payload, expected = sample(corpus, name)
    keys = load_ring([corpus / expected["signature"]["key"]])
    assert ssb.read(payload, keys).signature == "valid"
    assert {ssb.read(flipped(payload, at), keys).signature for at in (9, 57, 80, 113)} == {"invalid"}


@pytest.mark.parametrize("name", SEALED)
def test_the_facts_of_a_sample_give_its_bytes_again(corpus, name):
    payload, _ = sample(corpus, name)
    facts = ssb.read(payload, KeyRing(), date(2025, 6, 1)).facts
    written = ssb.write(order(facts, specimen=name in REFERENCE))
    assert (errors(written), len(written.payload)) == ({}, 114)
    ours, theirs = bytearray(written.payload[:58]), bytearray(payload[:58])
    ours[2] = ours[2] & 0xC3 | theirs[2] & 0x3C  # the key's number
    assert ours == theirs


def test_a_reservation_lies_at_the_standards_offsets():
    facts = RESERVATION | {
        "train": "00123",
        "ticket_number": "000222",
        "overbooked": "yes",
        "ssb.text": "Zürich",
    }
    payload = ssb.write(order(facts)).payload
    numbers = {
        (0, 4): 3, (4, 14): 9990, (18, 4): 3, (22, 5): 1, (27, 7): 2, (34, 7): 1, (41, 1): 1, (42, 6): 2,
        (132, 4): 7, (136, 9): 62, (145, 2): 1, (147, 1): 0, (148, 4): 1, (152, 28): 8503000,
        (180, 28): 8101003, (208, 9): 7, (217, 11): 520, (258, 10): 23, (286, 1): 1,
    }  # fmt: skip
    assert {place: bits(payload, *place) for place in numbers} == numbers
    texts = [sixbit(payload, *place).rstrip() for place in ((48, 14), (228, 5), (268, 3), (301, 27))]
    assert texts == ["000222", "00123", "45", "ZURICH"]
    assert bits(ssb.write(order(facts, specimen=False)).payload, 41, 1) == 0


@pytest.mark.parametrize(
    ("document", "template", "ticket_type", "sub_type"),
    [
        ("reservation", "reservation", 1, 0),
        ("reservation", "ticket-reservation-berth", 1, 1),
        ("reservation", "boarding-pass", 1, 2),
        ("open-ticket", "ticket", 2, None),
        ("countermark", "group-countermark-v1", 3, None),
        ("pass", "interrail", 4, 1),
        ("pass", "eurail-pass", 4, 3),
    ],
)
def test_the_document_chooses_the_type(document, template, ticket_type, sub_type):
    details = again(ssb.write(order(RESERVATION | TICKET, document, template))).details
    assert (details["type"], details.get("sub_type")) == (ticket_type, sub_type)


@pytest.mark.parametrize("key", ["TT003", "TT002"])
def test_openssl_verifies_the_seal(tool, tmp_path, key):
    written = ssb.write(order(RESERVATION, key=key))
    data, r, s = written.payload[:58], written.payload[58:86], written.payload[86:]
    if key == "TT002":  # B.12 7.2.3.2: DER, then zeros
        seal = written.payload[58:]
        assert (seal[0], any(seal[2 + seal[1] :])) == (0x30, False)
        r, s = (number.to_bytes(20) for number in decode_dss_signature(seal[: 2 + seal[1]]))
    assert openssl_verifies(tool, tmp_path, written.key, data, r, s)
    assert not openssl_verifies(tool, tmp_path, written.key, flipped(data, 30), r, s)


DUMP = """function main(t) {
    const r = JsonLd.newTrainReservation();
    r.reservationNumber = JSON.stringify([%s].map(name => t[name]));
    return r;
}"""


@pytest.mark.parametrize(
    ("facts", "document", "expected"),
    [
        (
            RESERVATION,
            "reservation",
            {"issuerCode": 9990, "ticketTypeCode": 1, "numberOfAdultPassengers": 2, "classOfTravel": 2,
             "tcn": "QX7K2M", "issuingDay": 62, "type1DepartureStationNum": 8503000,
             "type1ArrivalStationNum": 8101003, "type1DepartureDate": 7, "type1DepartureTime": 520,
             "type1TrainNumber": "163", "type1CoachNumber": 23, "type1SeatNumber": "45"},
        ),
        (
            TICKET | {"ssb.stations": "letters"},
            "open-ticket",
            {"ticketTypeCode": 2, "type2FirstDayOfValidity": 7, "type2LastDayOfValidity": 10,
             "type2DepartureStationAlpha": "CHAJD", "type2ArrivalStationAlpha": "ATVIE"},
        ),
    ],
)  # fmt: skip
def test_kitinerary_finds_the_journey(tool, tmp_path, facts, document, expected):
    (tmp_path / "ticket.bin").write_bytes(ssb.write(order(facts, document)).payload)
    (tmp_path / "dump.js").write_text(DUMP % ", ".join(map(json.dumps, expected)))
    extractor = {"script": "dump.js", "function": "main", "mimeType": "internal/era-ssb"}
    extractor["filter"] = [
        {"mimeType": "internal/era-ssb", "field": "issuerCode", "match": "9990", "scope": "Current"}
    ]
    (tmp_path / "dump.json").write_text(json.dumps(extractor))
    options = ["--no-validation", "--additional-search-path", tmp_path, tmp_path / "ticket.bin"]
    [found] = json.loads(subprocess.run([tool("kitinerary-extractor"), *options], capture_output=True).stdout)
    values = [
        value.strip() if isinstance(value, str) else value for value in json.loads(found["reservationNumber"])
    ]
    assert values == list(expected.values())


def test_the_seal_is_checked_on_the_bytes_as_they_were_scanned():
    data = flipped(ssb.write(order(TICKET, "open-ticket")).payload[:58], 57)  # a padding bit
    payload = data + encode_raw(*store().signing_key("TT003").sign(data), 28)
    assert ssb.read(payload, ring("TT003")).signature == "valid"


def test_a_ticket_under_a_test_key_is_a_specimen_without_its_flag():
    assert again(ssb.write(order(RESERVATION | {"issuer": "1085"}, specimen=False))).specimen


@pytest.mark.parametrize(
    ("document", "fact", "value", "limit"),
    [
        ("reservation", "train", "123456", "up to 5 characters"),
        ("reservation", "coach", "1000", "0 to 999"),
        ("reservation", "seats", "1234", "up to 3 characters"),
        ("reservation", "ticket_number", "A" * 15, "up to 14 characters"),
        ("reservation", "ticket_number", "qx7", "capitals"),
        ("reservation", "departure", "today+367 08:00", "366 days"),
        ("reservation", "departure", "today-1 08:00", "day of issue"),
        ("reservation", "departure", "", "needs departure"),
        ("reservation", "issuer", "12345", "0 to 9999"),
        ("open-ticket", "valid_until", "today+512", "511 days"),
        ("open-ticket", "adults", "100", "0 to 99"),
        ("open-ticket", "ssb.text", "X" * 38, "up to 37 characters"),
        ("open-ticket", "ssb.type", "20", "21 to 31"),
        ("group", "short_name", "Schmidt-Müller", "up to 12 characters"),
        ("countermark", "running_number", "247", "0 to 246"),
        ("pass", "valid_until", "today+278", "277 days"),
        ("pass", "travel_days", "93", "0 to 92"),
        ("pass", "countries.1", "Atlantis", "UIC country codes"),
    ],
)
def test_a_fact_beyond_the_format_is_an_error_that_names_the_limit(document, fact, value, limit):
    found = errors(ssb.write(order(RESERVATION | TICKET | {fact: value}, document)))
    assert list(found) == [fact] and limit in found[fact]


def test_what_the_standard_leaves_out_is_reported():
    written = ssb.write(order(RESERVATION | {"seats": "45 46", "coach": "B", "adults": "120"}))
    assert [(each.severity, each.where) for each in written.findings] == [
        ("warning", fact) for fact in ("seats", "coach", "adults")
    ]
    assert [again(written).details[name] for name in ("seat", "coach", "adults")] == ["45", 0, 99]


def test_a_key_or_a_document_that_does_not_suit_is_refused_with_one_that_does():
    assert "TT003" in errors(ssb.write(order(RESERVATION, key="TT001")))[""]
    assert "tlb+fcb, tlb, fcb or dosipas" in errors(ssb.write(order(RESERVATION, "car-carriage")))[""]


@pytest.mark.parametrize("wide", ["", "yes"])
@pytest.mark.parametrize("text", ["", "TEST", "VIA OLTEN"])
def test_a_countermark_is_read_in_the_standards_8_bits_and_the_reference_librarys_9(wide, text):
    facts = {"running_number": "3", "ssb.message": "2", "ssb.text": text, "ssb.wide_countermark": wide}
    written = ssb.write(order(TICKET | facts | {"last_name": "Müller"}, "countermark"))
    assert (sixbit(written.payload, 225, 12), bits(written.payload, 297, 9 if wide else 8)) == (
        "MULLER      ",
        3,
    )
    assert {name: again(written).facts.get(name, "") for name in facts} == facts


def test_a_pass_names_its_countries_by_their_uic_codes():
    written = ssb.write(order(TICKET | {"countries": ["CH", "Österreich", "Benelux"]}, "pass"))
    assert [bits(written.payload, 172 + 7 * place, 7) for place in range(5)] == [101, 85, 81, 0, 0]
    assert again(written).facts["countries.3"] == "AT"
    two_zones = ssb.write(order(TICKET | {"countries": ["Benelux", "107"]}, "pass"))
    assert "holds one zone" in errors(two_zones)["countries.2"]
    assert bits(ssb.write(order(TICKET, "pass")).payload, 172, 7) == 100


def test_bilateral_data_is_437_raw_bits():
    facts = JOURNEY | {"ssb.type": "31", "ssb.data": "ff" * 54 + "f8"}
    written = ssb.write(order(facts))
    assert (bits(written.payload, 22, 5), bits(written.payload, 27, 437)) == (31, 2**437 - 1)
    assert "437 bits" in errors(ssb.write(order(facts | {"ssb.data": "ff" * 54 + "fc"})))["ssb.data"]


def test_bilateral_data_under_the_users_key_is_never_passed_off_as_a_specimen(own_home):
    new_key(store(), "dsa-1024", Details("1185/5"))
    facts = JOURNEY | {"ssb.type": "21"}
    with pytest.raises(InputError, match="--live"):
        ssb.write(order(facts, key="5"))
    reading = ssb.read(ssb.write(order(facts, key="5", specimen=False)).payload, store().ring())
    assert (reading.provider, reading.key_id, reading.signature, reading.specimen) == (
        "1185",
        "5",
        "valid",
        False,
    )


def test_every_table_fills_the_58_bytes_that_are_sealed():
    padding = [464 - table_for(kind, letters).bits for letters in (False, True) for kind in (1, 2, 3, 4, 21)]
    assert padding == [1, 3, 1, 2, 0] * 2


@given(issue_days, edges(366), edges(1439), edges(99), edges(999), st.text("09AZ-", min_size=1, max_size=5))
def test_a_reservation_comes_back(issued, days, minute, adults, coach, train):
    facts = {
        "departure": f"{issued + timedelta(days)}T{minute // 60:02}:{minute % 60:02}",
        "adults": str(adults),
        "coach": str(coach or ""),
        "train": train,
    }
    reading = again(ssb.write(order(RESERVATION | facts | {"issued_at": f"{issued}T00:05+01:00"})), issued)
    assert {name: reading.facts.get(name, "") for name in facts} == facts
    assert reading.valid_from.day == reading.valid_until.day == issued + timedelta(days)


@given(issue_days, st.sampled_from([("open-ticket", 511), ("group", 511), ("pass", 277)]), st.data())
def test_validity_comes_back_on_its_last_day(issued, kind, data):
    document, most = kind
    first, last = sorted(issued + timedelta(data.draw(edges(most))) for _ in range(2))
    facts = {"issued_at": str(issued), "valid_from": str(first), "valid_until": str(last)}
    if document == "pass" and first == issued:  # B.12 7.2.2.4: day 000 is an open date
        assert "open date" in errors(ssb.write(order(JOURNEY | facts, document)))["valid_from"]
        return
    assert again(ssb.write(order(JOURNEY | facts, document)), last).facts.items() >= facts.items()


def test_a_payload_cut_short_gives_the_offset_and_what_came_before():
    reading = ssb.read(ssb.write(order(RESERVATION)).payload[:40], ring("TT003"))
    assert "ends at byte 40" in reading.findings[0].message and reading.facts["train"] == "163"


def test_text_that_begins_like_an_ssb_is_none():
    assert ssb.read(b"3" * 114, KeyRing()) is None


@given(st.binary(min_size=113, max_size=113), st.data())
def test_any_bytes_give_facts_that_a_design_takes(rest, data):
    typed = b"\x30" + rest[:2] + bytes([data.draw(st.integers(0x20, 0x9F))]) + rest[3:]
    for payload in (typed, data.draw(damaged(ssb.write(order(RESERVATION)).payload))):
        if reading := ssb.read(payload, KeyRing(), ISSUED):
            assert reading.signature != "valid"
            Design.checked({"facts": reading.facts})
