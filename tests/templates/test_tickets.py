"""UIC 918-2 2.2 to 2.8. Rows A to O are compared whole, so whatever a clause doesn't name must be blank."""

import pytest

from tests.templates import leaflet as the
from tests.templates.leaflet import drawn, printed

PARTY = {"adults": 2, "children": 1, "child_age": 15, "tariffs.1.count": 2, "tariffs.1.name": "Senior"}
PARTY |= {"tariffs.2.count": 1, "tariffs.2.name": "Junior", "tariffs.2.comment": "No refund"}
FIELD_2 = the.NAME | {"B53:B71": "02 ADULTS", "C53:C71": "01 CHILD 15 Y"}
TARIFFS = {"M2:M3": "02", "M5:M36": "SENIOR", "N2:N3": "01", "N5:N36": "JUNIOR NO REFUND"}

SEATS = the.TRAIN | {
    "coach": "5",
    "seats": "11 12 13",
    "smoking": "non_smoking",
    "compartment": "compartment",
}
SEATS |= {
    "positions.1.count": 2,
    "positions.1.kind": "window",
    "positions.2.count": 1,
    "positions.2.kind": "corridor",
}
JOURNEY = (
    the.ISSUER | the.LABELS | the.STATIONS | the.TIMES | the.NO_RETURN_TIMES | the.NO_RETURN | the.TRAIN_ROW
)
FIELD_5 = {"I18:I25": "COACH", "I27:I29": ">5", "I33:I47": "SEAT", "I49:I71": "11 12 13"}
FIELD_5 |= {"K2:K31": "NON SMOKING COMPARTMENT", "K33:K71": "02 WINDOW", "L33:L71": "01 CORRIDOR"}

COMBINED = PARTY | SEATS | {"service_name": "Thalys", "service_note": "Check-in"}
COMBINED |= {f"carriers.{number}": f"118{number}" for number in range(1, 5)}
COMBINED_ROWS = JOURNEY | FIELD_2 | FIELD_5 | TARIFFS | the.PRICE
COMBINED_ROWS |= {"A19:A51": "TICKET + RESERVATION", "C19:C51": "THALYS", "D2:D51": "CHECK-IN"}
COMBINED_ROWS |= {"M38:M51": "CARRIER:", "N38:N51": "1181 1182 1183", "O38:O51": "1184"}

OPEN = PARTY | {"via": "<1187>Cc*Dd<1185>Ee"}
OPEN_ROWS = the.ISSUER | FIELD_2 | the.LABELS | the.STATIONS | the.NO_TIMES | TARIFFS | the.PRICE
OUTWARD = {"I2:I71": "OUTWARD: VIA <1187> CC*DD <1185> EE"}
SINGLE = OPEN_ROWS | OUTWARD | the.NO_RETURN | {"K2:K71": "RETURN: VIA **"}
TICKET = the.VALIDITY | {"A19:A51": "TICKET"}


def test_ticket_reservation():
    assert printed("ticket-reservation", COMBINED) == drawn(COMBINED_ROWS)


def test_ticket_reservation_berth_counts_berths_in_field_2():
    berths = {"positions.1.kind": "lower", "positions.2.kind": "upper"}
    assert printed("ticket-reservation-berth", COMBINED | berths) == drawn(
        COMBINED_ROWS
        | {"B53:B71": "03 BERTHS", "C53:C71": "", "I33:I47": "SLEEPING BERTH"}
        | {"K33:K71": "02 LOWER", "L33:L71": "01 UPPER"}
    )


def test_more_than_six_carriers_take_the_place_of_their_label():
    rows = printed("ticket-reservation", {f"carriers.{number}": f"118{number}" for number in range(1, 8)})
    assert [rows[row][37:51].strip() for row in "MNO"] == ["1181 1182 1183", "1184 1185 1186", "1187"]


@pytest.mark.parametrize(
    ("template", "facts", "row", "column", "text"),
    [
        ("ticket-reservation", {"overbooked": "yes"}, "I", 49, "SEATING IF AVAILABLE"),
        ("ticket-reservation", {"boarding_pass_issued": "yes"}, "O", 2, "BOARDING PASS ISSUED"),
        ("ticket-reservation", {"remark": "Frequent traveller"}, "D", 53, "FREQUENT TRAVELLER"),
        ("ticket-reservation", {"travel_class": ""}, "G", 68, "**"),
        ("ticket", {"youth_age": 15, "language": "fr"}, "B", 53, "01 ADULTE 15 ANS"),
        ("reservation", {"travel_class": ""}, "G", 69, "*"),
        ("reservation", {"place_kind": "bicycle"}, "I", 33, "BICYCLE"),
        ("reservation", {"group_name": "Choir", "seats": "1-12"}, "B", 53, "012 SEATS"),
        ("boarding-pass", {"language": "fr"}, "A", 19, "CARTE D'ACCES"),
        ("boarding-pass", {"language": "de"}, "A", 19, "EINSTEIGEKARTE"),
        ("boarding-pass", {"language": "it"}, "A", 19, "CARTA D'ACCESSO"),
    ],
)
def test_conditional_elements(template, facts, row, column, text):
    assert printed(template, facts)[row][column - 1 :].startswith(text)


def test_ticket():
    assert printed("ticket", OPEN) == drawn(SINGLE | TICKET)


def test_ticket_return_goes_back_the_same_way_and_names_its_class_once():
    back = {"K2:K71": "RETURN: VIA <1185> EE*DD <1187> CC"}
    assert printed("ticket-return", OPEN) == drawn(OPEN_ROWS | TICKET | OUTWARD | the.RETURN | back)


def test_ticket_round_trip():
    facts = OPEN | {"legs.2.from_name": "Ff", "legs.2.via": "<1080>Gg"}
    back = {"H14:H30": "FF", "K2:K71": "RETURN: VIA <1080> GG"}
    assert printed("ticket-round-trip", facts) == drawn(OPEN_ROWS | TICKET | OUTWARD | the.RETURN | back)


def test_reservation():
    assert printed("reservation", PARTY | SEATS | {"supplement_included": "yes"}) == drawn(
        JOURNEY | the.NAME | FIELD_5 | TARIFFS | the.PRICE
        | {"A19:A51": "RESERVATION", "B53:B71": "03 SEATS", "O2:O51": "SUPPLEMENT INCLUDED"}
    )  # fmt: skip


def test_supplement_1():
    rows = JOURNEY | FIELD_2 | TARIFFS | the.PRICE | {"A19:A51": "SUPPLEMENT"}
    assert printed("supplement-1", PARTY | the.TRAIN) == drawn(rows)


def test_supplement_2():
    assert printed("supplement-2", PARTY | {"terms": "Agreed", "service_note": "Also agreed"}) == drawn(
        the.ISSUER | FIELD_2 | the.VALIDITY | the.LABELS | the.NO_TIMES | the.NO_STATIONS | the.NO_RETURN | the.PRICE
        | {"A19:A51": "SUPPLEMENT", "I2:I71": "AGREED", "M2:M51": "ALSO AGREED"}
    )  # fmt: skip


def test_supplement_3():
    rows = OPEN_ROWS | the.VALIDITY | the.NO_RETURN | {"A19:A51": "SUPPLEMENT", "I2:I71": "VIA CC*DD"}
    assert printed("supplement-3", PARTY | {"via": "Cc*Dd"}) == drawn(rows)


@pytest.mark.parametrize("title", ["UPGRADE", "CHANGE OF ITINERARY"])
def test_upgrade_and_change_of_itinerary(title):
    rows = SINGLE | {"A19:A51": title, "D2:D51": "CONCERNS TICKET NO. T1"}
    assert printed(title.lower().replace(" ", "-"), OPEN) == drawn(rows)


@pytest.mark.parametrize(
    ("stock", "field_7"), [("blank", {}), ("preprinted", {"N53:N71": "*" * 19, "O53:O71": "*" * 19})]
)
def test_boarding_pass(stock, field_7):
    text = {
        "M2:M51": "THIS CARD IS NOT A TICKET. IT SHOULD BE USED IN",
        "N2:N51": "CONJUNCTION WITH THE ORIGINAL TICKET",
    }
    rows = JOURNEY | FIELD_5 | text | field_7 | {"A19:A51": "BOARDING PASS"}
    assert printed("boarding-pass", SEATS, {"stock": stock}) == drawn(rows)
