from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from designer.barcode.elb.reader import read
from designer.barcode.elb.writer import write
from designer.barcode.keys import KeyRing
from designer.models.design.design import Design
from tests.barcode.damage import damaged
from tests.barcode.small import ISSUED, RESERVATION, edges, errors, issue_days, order, sample

TWO_LEGS = RESERVATION | {
    "tcn": "4711",
    "legs.2.from_alpha": "ATVIE",
    "legs.2.to_alpha": "HUBUD",
    "legs.2.departure": "2027-03-11T09:40",
    "legs.2.arrival": "2027-03-12T00:10",
    "legs.2.train": "00123",
    "legs.2.tariff_code": "AB12",
}


@pytest.mark.parametrize("name", ["elb-eurostar-one-segment", "elb-eurostar-with-trailer"])
def test_a_sample_gives_its_facts_and_they_give_its_characters(corpus, name):
    payload, expected = sample(corpus, name)
    reading = read(payload, KeyRing(), date.fromisoformat(expected.pop("contextDate")))
    assert (reading.details["segments"], reading.signature) == (expected.pop("segments"), "unsigned")
    names = (
        "ticket_number",
        "adults",
        "children",
        "to_alpha",
        "issued_at",
        "valid_from",
        "valid_until",
        "departure",
    )
    assert [reading.facts[name] for name in names] == list(map(str, expected.values()))
    assert [finding.rule for finding in reading.findings] == ["trailing-bytes"] * (len(payload) > 85)
    assert write(order(reading.facts, specimen=False)).payload == payload[:85]


def test_two_segments_are_the_standards_121_characters():
    written = write(order(TWO_LEGS))
    header = "eRIVQX7K2M000004711" + "0211" + " " * 12 + "0201" + "7062069071"
    segments = "CHAJDATVIE163       0690230452      " + "ATVIEHUBUD00123     070      2AB12  "
    assert (written.payload.decode(), len(written.payload), written.findings) == (header + segments, 121, ())
    reading = read(written.payload, KeyRing(), ISSUED)
    assert (reading.specimen, reading.facts["legs.2.train"], str(reading.valid_until)) == (
        True,
        "00123",
        "2027-03-12",
    )


@pytest.mark.parametrize(
    ("fact", "value", "limit"),
    [
        ("ticket_number", "QX7K2M1", "up to 6 characters"),
        ("train", "1234567", "up to 6 characters"),
        ("coach", "Ü", "ASCII"),
        ("tcn", "1" * 10, "0 to 999999999"),
        ("to_alpha", "", "needs to_alpha"),
        ("departure", "2028-03-02T08:00", "from 2027-03-03 to 2028-03-01"),
        ("departure", "2027-03-02T08:00", "from 2027-03-03 to 2028-03-01"),
    ],
)
def test_a_fact_beyond_the_format_is_an_error_that_names_the_limit(fact, value, limit):
    found = errors(write(order(RESERVATION | {fact: value})))
    assert list(found) == [fact] and limit in found[fact]


def test_another_document_is_told_which_barcodes_would_do():
    assert "dosipas, ssb or ssb2" in errors(write(order(RESERVATION, "open-ticket", "ticket")))[""]


@given(issue_days, edges(366))
def test_a_day_comes_back_or_is_refused(issued, days):
    departure = issued + timedelta(days)
    written = write(order(RESERVATION | {"issued_at": str(issued), "departure": str(departure)}))
    facts = read(written.payload, KeyRing(), departure).facts
    assert facts["issued_at"] == str(issued)
    assert (facts.get("departure") == str(departure)) == (not errors(written))
    assert days > 364 or not errors(written)


def test_damage_is_reported_with_its_offset():
    payload = write(order(RESERVATION)).payload
    assert "at byte 43" in read(payload[:43] + b"x" + payload[44:], KeyRing()).findings[0].message
    assert "ends at byte 60" in read(payload[:60], KeyRing()).findings[0].message


@given(st.data())
def test_any_characters_give_facts_that_a_design_takes(data):
    if reading := read(data.draw(damaged(write(order(TWO_LEGS)).payload)), KeyRing()):
        assert reading.kind == "elb"
        Design.checked({"facts": reading.facts})
