"""From facts to FCB and back, with the numbers that the specification gives."""

import random
import time
from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from designer.barcode.asn1.decoder import decode
from designer.barcode.asn1.encoder import encode
from designer.barcode.fcb.mapping import facts_in
from designer.barcode.fcb.versions import VERSIONS
from designer.models.design.design import Design
from tests.barcode.asn1.values import random_value
from tests.barcode.orders import document, read, said, write


def sent(template="ticket-reservation", facts=None, **barcode):
    """The value that a reader decodes."""
    return read(write(template, facts, kind="fcb", **barcode).payload).flex


@pytest.mark.parametrize("zone", ["UTC", "Pacific/Auckland", "America/Los_Angeles"])
@pytest.mark.parametrize(
    ("issued_at", "departure", "issuing", "leaving"),
    [
        ("2018-01-01T00:05+01:00", "2018-01-01T00:15+01:00", (2017, 365, 1385), (1, 15, -4)),
        ("2017-12-31T20:05-04:00", "2017-12-31T22:05-04:00", (2018, 1, 5), (-1, 1325, 16)),
        ("2018-01-01T00:05+01:00", "2018-01-01T00:15", (2017, 365, 1385), (1, 15, None)),
    ],
)
@pytest.mark.skipif(not hasattr(time, "tzset"), reason="the process's zone can't be set on Windows")
def test_the_specifications_examples_hold_in_any_zone(zone, issued_at, departure, issuing, leaving):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TZ", zone)
        time.tzset()
        flex = sent(facts={"issued_at": issued_at, "departure": departure, "arrival": "2018-01-01T09:00"})
    time.tzset()
    assert tuple(flex["issuingDetail"][f"issuing{part}"] for part in ("Year", "Day", "Time")) == issuing
    assert tuple(document(flex).get(f"departure{part}") for part in ("Date", "Time", "UTCOffset")) == leaving


@pytest.mark.parametrize(
    ("version", "birth"),
    [
        ("1.3", {"dayOfBirth": 74}),
        ("2", {"monthOfBirth": 3, "dayOfBirthInMonth": 15}),
        ("3", {"monthOfBirth": 3, "dayOfBirthInMonth": 15}),
    ],
)
def test_birth_date_and_price_by_version(version, birth):
    flex = sent(facts={"birth_date": "1990-03-15", "price": "49.00"}, fcb_version=version)
    assert (birth | {"yearOfBirth": 1990}).items() <= flex["travelerDetail"]["traveler"][0].items()
    assert document(flex)["price"] == 4900


def test_identifiers_keep_their_zeros():
    flex = sent(facts={"train": "00123", "ticket_number": "000222", "coach": "007", "booking_number": "0042"})
    node = document(flex)
    assert (node["trainIA5"], node["places"]["coach"], node["referenceIA5"]) == ("00123", "007", "0042")
    assert (flex["issuingDetail"]["issuerPNR"], "trainNum" in node) == ("000222", False)


EXPECTED = {
    "ticket-reservation": (
        "reservation",
        {"trainNum": 163, "stationCodeTable": "stationUIC", "fromStationNum": 8503000, "departureTime": 520}
        | {"arrivalTime": 990, "classCode": "second", "carrierNum": [1185, 1181], "productOwnerNum": 9990},
    ),
    "ticket-reservation-berth": ("reservation", {"service": "berth", "arrivalDate": 1}),
    "reservation": ("reservation", {"priceType": "reservationFee"}),
    "supplement-1": ("reservation", {"priceType": "supplement"}),
    "boarding-pass": ("reservation", {"priceType": "noPrice"}),
    "ticket": ("openTicket", {"validFromDay": 7, "validUntilDay": 3, "returnIncluded": False}),
    "ticket-return": ("openTicket", {"returnIncluded": True}),
    "euro-domino": ("pass", {"countries": [83], "numberOfDaysOfTravel": 5}),
    "railcard": ("customerCard", {"validFromYear": 2027, "validFromDay": 62, "validUntilYear": 1}),
    "group-countermark-v1": ("counterMark", {"numberOfCountermark": 1, "totalOfCountermarks": 11}),
    "vehicle-v2": (
        "carCarriageReservation",
        {"carCategory": 3, "loadingListEntry": 27, "beginLoadingTime": 1125},
    ),
    "travel-voucher-v1": ("voucher", {"value": 3500, "validUntilYear": 2028}),
}


@pytest.mark.parametrize("template", EXPECTED)
def test_each_document_is_filled(template):
    choice, elements = EXPECTED[template]
    node = sent(template)["transportDocument"][0]["ticket"][choice]
    assert {name: node.get(name) for name in elements} == elements


def test_a_coded_route_becomes_structure_and_comes_back():
    via = "<1185>Olten=8500218<1181>(Innsbruck=8101187*Wörgl=8101150/München=8020347)"
    flex = sent("ticket", {"via": via})
    swiss, austrian = (region["viaStations"] for region in document(flex)["validRegion"])
    options = austrian["route"][0]["alternativeRoutes"]
    assert (swiss["carrierNum"], swiss["route"][0]["stationNum"], austrian["carrierNum"]) == (
        [1185],
        8500218,
        [1181],
    )
    assert [[stop["stationNum"] for stop in each["route"]] for each in options] == [
        [8101187, 8101150],
        [8020347],
    ]
    assert document(flex)["validRegionDesc"] == "<1185>Olten<1181>(Innsbruck*Wörgl/München)"
    assert facts_in(flex).facts["via"] == via
    assert "validRegion" not in document(sent("ticket", {"via": "Olten=8500218*Buchs"}))


def test_a_train_that_the_face_does_not_show_binds_nobody():
    assert "validRegion" not in document(sent("ticket", {"train": "163", "departure": "today+7 08:40"}))


def test_one_tariff_is_split_between_adults_and_children():
    tariffs = document(sent("ticket", {"adults": "2", "children": "3"}))["tariffs"]
    assert [(each["passengerType"], each["numberOfPassengers"]) for each in tariffs] == [
        ("adult", 2),
        ("child", 3),
    ]


def test_an_open_dated_pass_is_not_activated():
    assert not sent("eurail-pass", {"valid_from": "", "valid_until": ""})["issuingDetail"]["activated"]


@pytest.mark.parametrize(
    ("template", "facts", "version", "message"),
    [
        (
            "ticket",
            {"valid_from": "today", "valid_until": "today+400"},
            "2",
            "from -1 to 370, not 400. It counts days. FCB 3 holds it",
        ),
        ("ticket", {"valid_from": "today-5"}, "1.3", "valid_from: FCB 1.3 can't hold"),
        (
            "ticket",
            {"valid_from": "today", "valid_until": "today+501"},
            "3",
            "from -1 to 500, not 501. It counts days. Change it",
        ),
        ("ticket-return", {"from_code": "85030001"}, "3", 'from_code: FCB 3 can\'t hold "85030001"'),
        ("ticket", {"birth_date": "1900-01-01"}, "3", "birth_date: FCB 3 can't hold"),
        ("ticket", {"issued_at": "2015-12-31T10:00"}, "3", "issued_at: FCB 3 can't hold"),
        ("ticket", {"currency": "EU"}, "3", "currency takes ASCII text of 3 characters"),
        ("ticket-reservation", {"departure": ""}, "3", "departure: FCB needs it"),
        ("vehicle-v2", {"vehicle_plate": ""}, "3", "vehicle_plate: FCB needs it"),
    ],
)
def test_what_a_version_cannot_hold_names_the_fact_and_the_limit(template, facts, version, message):
    assert message in said(write(template, facts, kind="fcb", fcb_version=version), "error")


EDGES = st.sampled_from([date(2027, 12, 31), date(2028, 2, 29), date(2029, 1, 1), date(2100, 3, 1)])


@settings(max_examples=60)
@given(
    st.sampled_from(["ticket-reservation", "ticket", "interrail", "railcard", "travel-voucher-v1"]),
    st.sampled_from(["1.3", "2", "3"]),
    st.builds(lambda edge, days: edge + timedelta(days), EDGES, st.integers(-2, 1)),
    st.sampled_from(["00:00+14:00", "00:05+01:00", "12:00Z", "23:59-08:00"]),
    st.sampled_from([0, 1, 2, 59, 365, 369]),
    st.sampled_from([0, 1, 20]),
)
def test_days_come_back_across_new_year_and_29_february(template, version, day, clock, lead, length):
    first, last = day + timedelta(lead), day + timedelta(lead + length)
    facts = {"valid_from": str(first), "valid_until": str(last)}
    if template == "ticket-reservation":
        facts = {"departure": f"{first}T00:00", "arrival": f"{last}T23:59"}
    facts["birth_date"] = str(day.replace(year=1996))
    reading = read(
        write(template, facts | {"issued_at": f"{day}T{clock}"}, kind="fcb", fcb_version=version).payload
    )
    assert facts.items() <= reading.facts.items()
    assert (reading.valid_from.day, reading.valid_until.day) == (first, last)


@pytest.mark.parametrize("version", VERSIONS, ids=lambda version: version.name)
def test_any_value_whole_or_damaged_gives_facts_that_a_design_takes(version):
    chance = random.Random(7)
    for _ in range(80):
        data = bytearray(encode(version.schema, random_value(version.schema, chance)))
        data[chance.randrange(len(data))] ^= chance.choice([0, 1, 16, 255])
        found = facts_in(decode(version.schema, bytes(data)).value)
        assert Design.checked({"facts": found.facts}).facts == found.facts
        assert len(found.window) == 2


def test_a_group_of_more_than_200_takes_several_tariffs():
    flex = sent("charter", {"adults": "450", "passengers": "450"})
    assert [each["numberOfPassengers"] for each in document(flex)["tariffs"]] == [200, 200, 50]
    assert facts_in(flex).facts["adults"] == "450"
