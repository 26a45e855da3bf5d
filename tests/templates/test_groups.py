"""UIC 918-2 2.10 and 2.11."""

import pytest

from tests.templates import leaflet as the
from tests.templates.leaflet import drawn, printed

GROUP = {"group_name": "UIC Tag", "adults": 96, "children": 2, "group_tariff": "@group_25", "via": "<1187>Cc"}
SEGMENTS = {
    f"tariffs.{number}.{name}": value
    for number in range(1, 9)
    for name, value in (
        ("count", number),
        ("name", f"Kind {number}"),
        ("comment", ""),
        ("price", f"{number}00.50"),
    )
}
# "HEAD OF GROUP" is a column wider than its place.
HEAD = the.ISSUER | the.NAME | {"A40:A51": "HEAD OF GRP.", "B40:B51": "GROUP NAME", "B53:B71": "UIC TAG"}
JOURNEY = the.LABELS | the.STATIONS | the.NO_TIMES | the.RETURN
TICKET = (
    HEAD
    | the.VALIDITY
    | JOURNEY
    | the.PRICE
    | {"A19:A39": "GROUP TICKET", "C40:C51": "TOTAL", "C53:C71": "098"}
)
TICKET |= {"I2:I71": "OUTWARD: VIA <1187> CC", "K2:K71": "RETURN: VIA <1187> CC"}
CITATION = {"D2:D51": "VALID ONLY IN CONJUNCTION WITH GROUP TICKET No. T1"}
COUNTERMARK = HEAD | CITATION | the.LABELS | the.NO_TIMES | the.NO_STATIONS | the.NO_RETURN
COUNTERMARK |= {"B40:B51": "GROUP NAME:"}
STARRED = {"N53:N58": "PRICE", "N60:N71": "*" * 12, "O53:O71": "*" * 19}
STOCKS = pytest.mark.parametrize(("stock", "field_7"), [("blank", {}), ("preprinted", STARRED)])


def test_charter_has_its_departures_in_field_3():
    facts = GROUP | {
        "charter_kind": "charter_coaches",
        "charter_stock": "2 BC10",
        "special_coaches": "@disco_coach",
    }
    assert printed("charter", facts) == drawn(
        TICKET
        | {"A19:A39": "CHARTER", "G2:G6": "01.04", "G4": "", "H2:H6": "30.04", "H4": ""}
        | {"M2:M51": "CHARTER COACH(ES)", "N2:N51": "2 BC10", "O2:O51": "DISCO COACH"}
    )


def test_group_ticket_v1_names_the_category_alone():
    assert printed("group-ticket-v1", GROUP) == drawn(TICKET | {"M6:M51": "GROUP 25 AND OVER"})


def test_group_ticket_v1_counts_the_passengers_of_an_individual_tariff():
    facts = GROUP | {"group_tariff": "", "tariffs.1.name": "Senior", "children": 0, "adults": 98}
    assert printed("group-ticket-v1", facts) == drawn(TICKET | {"M2:M4": "098", "M6:M51": "SENIOR"})


@STOCKS
def test_group_coupon_has_eight_segments_and_nothing_in_row_c_but_the_total(stock, field_7):
    segments = {}
    for number, row in enumerate("IJKLIJKL", 1):
        left = 2 if number <= 4 else 38
        segments[f"{row}{left}:{row}{left + 33}"] = f"00{number} KIND {number}{f'EUR {number}00.50':>24}"
    assert printed("group-coupon", GROUP | SEGMENTS, {"stock": stock}) == drawn(
        HEAD | CITATION | JOURNEY | segments | field_7
        | {"A19:A39": "COMPLEMENTARY COUPON", "C2:C4": "", "C6:C9": "", "C53:C71": "098"}
        | {"M6:M51": "GROUP 25 AND OVER"}
    )  # fmt: skip


def test_group_coupon_starts_its_second_title_in_column_20():
    assert printed("group-coupon", {"language": "pl"})["B"][14:39] == "     COMPLEMENTARY COUPON"


@STOCKS
@pytest.mark.parametrize("template", ["group-countermark-v1", "group-countermark-v2"])
def test_countermark_has_no_route_no_total_and_no_ag(template, stock, field_7):
    rows = COUNTERMARK | field_7 | {"A19:A39": "COUNTERMARK"}
    assert printed(template, GROUP, {"stock": stock, "agency": True}) == drawn(rows)


def test_a_cited_number_that_has_no_room_goes_on_past_the_tear_off():
    assert printed("group-countermark-v1", {"main_ticket_number": "QX7K2M"})["D"][48:] == "    QX7K2M"


def test_group_ticket_v2_has_four_segments():
    facts = GROUP | {path: value for path, value in SEGMENTS.items() if path[8] <= "4"}
    facts |= {"tariffs.3.name": "Child", "tariffs.3.comment": "6-11"}  # as long as specimen 20's longest
    assert printed("group-ticket-v2", facts) == drawn(
        TICKET
        | {"M2:M51": "GROUP 25 AND OVER"}
        | {"N2:N51": "001 KIND 1 EUR 100.50     002 KIND 2 EUR 200.50"}
        | {"O2:O51": "003 CHILD 6-11 EUR 300.50 004 KIND 4 EUR 400.50"}
    )


def test_group_member_check_is_a_countermark_with_the_member_added():
    rows = printed("group-member-check", GROUP | {"running_number": 7}, rows="ABCDEFGHI")
    added = {"A19:A39": "GROUP MEMBER CHECK", "I2:I51": "MEMBER 007 / 097", "I53:I71": "CHECKED"}
    assert rows == drawn(COUNTERMARK | added, "ABCDEFGHI")
