from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from designer.barcode.keys import KeyRing
from designer.barcode.ssb2 import tables as ssb2
from designer.barcode.ssb2.reader import read
from designer.barcode.ssb2.writer import write
from designer.models.design.design import Design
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
)

FULL = RESERVATION | {
    "booking_number": "850012345678",
    "carriers.1": "1185",
    "via": "<1185>Olten*Zürich",
    "page": "7",
    "pages": "9",
    "seats": "45B",
    "ticket_code": "BP",
    "ssb2.customer": "9" * 14,
    "ssb2.individual": "yes",
    "ssb2.contract": "0000000Z",
}


def test_the_fields_lie_at_the_standards_offsets():
    written = write(order(FULL))
    numbers = {
        (0, 4): 2, (4, 14): 9990, (18, 4): 2, (22, 1): 0, (23, 6): 43, (29, 7): 2, (36, 7): 1, (43, 9): 69,
        (52, 9): 69, (61, 1): 1, (62, 47): 10**14 - 1, (109, 1): 1, (110, 30): 8503000, (140, 1): 1,
        (141, 30): 8101003, (171, 6): 18, (177, 25): 163, (202, 40): 850012345678, (242, 6): 2, (248, 10): 23,
        (258, 7): 45, (265, 6): 11, (271, 1): 0, (272, 6): 26, (314, 4): 3, (318, 1): 0, (319, 5): 15,
        (324, 5): 26, (349, 14): 1185, (363, 48): 35,
    }  # fmt: skip
    assert {place: bits(written.payload, *place) for place in numbers} == numbers
    assert (written.findings, len(written.payload), ssb2.table_for(True, False).bits) == ((), 114, 411)
    assert bits(write(order(FULL, specimen=False)).payload, 318, 1) == 1


@pytest.mark.parametrize(("key", "size"), [("TT002", 20), ("TT003", 28)])
def test_openssl_verifies_the_seal_and_no_byte_can_change(tool, tmp_path, key, size):
    written = write(order(FULL, key=key))
    data, r, s = written.payload[:52], written.payload[52:][:size], written.payload[52 + size :][:size]
    assert openssl_verifies(tool, tmp_path, written.key, data, r, s)
    assert read(written.payload, ring(key)).signature == "valid"
    assert {read(flipped(written.payload, at), ring(key)).signature for at in (9, 51, 60, 113)} == {"invalid"}


@pytest.mark.parametrize(
    ("facts", "document"), [(FULL, "reservation"), (TICKET | {"ssb.stations": "letters"}, "open-ticket")]
)
def test_the_facts_that_are_read_give_the_same_bytes(facts, document):
    payload = write(order(facts, document)).payload
    reading = read(payload, ring("TT002"), ISSUED)
    assert reading.specimen and str(reading.valid_from) == "2027-03-10"
    assert reading.facts["ticket_number"] == "QX7K2M"
    assert write(order(reading.facts, document)).payload == payload


@pytest.mark.parametrize(
    ("fact", "value", "limit"),
    [
        ("train", "EC163", "0 to 99999"),
        ("ticket_number", "QX7K2M12", "up to 7 characters"),
        ("booking_number", "1" * 13, "0 to 999999999999"),
        ("seats", "A12", "two digits"),
        ("ticket_code", "XX", "IV, IR"),
        ("departure", "2028-03-02T08:00", "to 2028-03-01"),
    ],
)
def test_a_fact_beyond_the_format_is_an_error_that_names_the_limit(fact, value, limit):
    found = errors(write(order(RESERVATION | {fact: value})))
    assert list(found) == [fact] and limit in found[fact]


@given(issue_days, edges(364), edges(364), st.data())
def test_validity_comes_back_on_any_of_its_days(issued, wait, length, data):
    first = issued + timedelta(wait)
    facts = {"valid_from": str(first), "valid_until": str(first + timedelta(length))}
    written = write(order(JOURNEY | facts | {"issued_at": str(issued)}, "open-ticket"))
    reading = read(written.payload, KeyRing(), first + timedelta(data.draw(edges(max(length, 1)))))
    assert errors(written) == {} and reading.facts.items() >= facts.items()


def test_a_container_is_not_taken_for_an_old_ssb():
    assert read(b"#UT01" + bytes(109), KeyRing()) is None


@given(st.binary(min_size=113, max_size=113), st.data())
def test_any_bytes_give_facts_that_a_design_takes(rest, data):
    for payload in (b"\x20" + rest, data.draw(damaged(write(order(FULL)).payload))):
        if reading := read(payload, KeyRing(), date(2028, 2, 29)):
            assert reading.signature != "valid"
            Design.checked({"facts": reading.facts})
