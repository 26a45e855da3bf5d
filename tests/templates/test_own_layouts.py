"""The templates for today's products, with facts that are not the template's."""

import pytest

from designer.issuing import IssuingContext
from designer.jobs.runs.run import Run
from designer.models.edits.edits import set_elements, set_facts
from designer.models.library.templates import load_template, templates
from tests.faces import NOW, cells, design_of, face_of, findings_of
from tests.outside import flex_in

OWN = [
    each
    for each in templates()
    if each.kind == "document" and load_template(each.id).coupons[0].layout.product.own_layout
]
BERN_TO_GENEVA = {
    "from_name": "Bern", "to_name": "Genève", "train": "IC 712", "departure": "2027-04-01 08:04",
    "arrival": "2027-04-01 09:55",
}  # fmt: skip
AND_BACK = {"legs.2.train": "IC 733", "legs.2.departure": "2027-04-02 17:42"}


def issued(template, facts):
    """The face's rows without their padding, the FCB document, and the warnings and errors."""
    row = Run(design_of(template, **facts), IssuingContext(now=NOW)).issue(0)
    [ticket] = row.tickets
    node = flex_in(ticket.payload)["transportDocument"][0]["ticket"][1] if ticket.payload else {}
    grave = [(each.rule, each.where) for each in row.findings if each.severity != "note"]
    return [" ".join(each.split()) for each in ticket.face.rows()], node, grave


def trains(regions):
    return [link.get("trainIA5") or link["trainNum"] for _, link in regions]


def test_ten_layouts_are_marked_as_ours_and_bind_nobody():
    assert len(OWN) == 10
    for template in OWN:
        assert template.clause.endswith(", own layout")
        without_title = set_elements(load_template(template.id), 0, {"title": None})
        assert not [each for each in findings_of(without_title) if each.severity != "note"]


def test_another_journey_has_none_of_the_samples_trains_and_no_return():
    rows, node, grave = issued("train-bound-ticket", BERN_TO_GENEVA)
    assert rows[8:12] == ["OUTWARD", "IC 712 08:04", "", ""]
    assert (trains(node["validRegion"]), node["returnIncluded"], node["validUntilDay"]) == (
        ["IC 712"],
        False,
        0,
    )
    assert not grave


def test_a_return_train_brings_the_way_back():
    rows, node, grave = issued("train-bound-ticket", BERN_TO_GENEVA | AND_BACK)
    assert rows[7].startswith("02.04 17:42 GENÈVE -> BERN")
    assert rows[10:12] == ["RETURN", "IC 733 17:42"]
    back = node["returnDescription"]
    assert (back["fromStationNum"], trains(back["validReturnRegion"])) == (8501008, ["IC 733"])
    assert (node["validUntilDay"], grave) == (1, [])


def test_without_its_train_the_samples_return_goes():
    _, node, grave = issued("train-bound-ticket", {"legs.2.train": ""})
    assert (trains(node["validRegion"]), node["returnIncluded"], grave) == ([583, 725, 65], False, [])


def test_the_samples_trains_move_with_the_first():
    rows, _, grave = issued("train-bound-ticket", {"departure": "2027-04-01 08:01"})
    assert (rows[9], rows[7][:11], grave) == ("ICE 583 08:01 ICE 725 12:40 RJ 65 14:29", "04.04 16:00", [])


@pytest.mark.parametrize(
    ("template", "facts", "finding"),
    [
        ("train-bound-ticket", {"connections.2.train": ""}, ("missing-fact", "connections.2.train")),
        (
            "train-bound-ticket",
            {"connections.1.departure": "today+7 06:00"},
            ("train-order", "connections.1.departure"),
        ),
        (
            "train-bound-ticket",
            BERN_TO_GENEVA | {"legs.2.from_name": "Lausanne", "legs.2.train": "", "legs.2.departure": ""},
            ("open-return", "legs.2.train"),
        ),
        ("flexi-pass", {"activated_days": "2027-06-01"}, ("outside-validity", "activated_days")),
        (
            "flexi-pass",
            {"travel_days": "1", "activated_days": "today+7 today+8"},
            ("too-many-days", "activated_days"),
        ),
        (
            "flexi-pass",
            {"periods.1.start": "today+9", "periods.1.end": "today+8"},
            ("validity-backwards", "periods.1.end"),
        ),
        ("local-ticket", {"zone_numbers": "A B"}, ("malformed", "zone_numbers")),
        ("monthly-pass", {"price": "1.255"}, ("three-decimals", "price")),
    ],
)
def test_facts_that_cant_be_meant_are_named(template, facts, finding):
    assert finding in issued(template, facts)[2]


@pytest.mark.parametrize(
    ("facts", "area"),
    [
        ({}, "THE WHOLE NETWORK"),
        ({"area_code": "DE"}, "GERMANY"),
        ({"zone_numbers": "1 2"}, "ZONES 1 2"),
        ({"line_numbers": "7"}, "THE LINES BELOW"),
        ({"area_name": "Tirol", "zone_numbers": "1 2"}, "TIROL"),
    ],
)
def test_a_pass_claims_no_more_than_its_area(facts, area):
    assert cells(design_of("monthly-pass", **facts), "G14:G51").strip() == area


@pytest.mark.parametrize(("currency", "rules"), [("EUR", ["three-decimals"]), ("TND", [])])
def test_a_price_that_may_be_in_thousands_is_queried(currency, rules):
    said = set_facts(load_template("parking"), {"price": "1.250", "currency": currency}).findings
    assert [each.rule for each in said] == rules


def test_the_samples_area_goes_as_a_whole():
    rows, node, _ = issued("local-ticket", {"zone_numbers": "110"})
    assert ("ZONES 110" in rows[6], rows[8:10]) == (True, ["", ""])
    assert ([region["zoneId"] for _, region in node["validRegion"]], node.get("validRegionDesc")) == (
        [[110]],
        None,
    )


@pytest.mark.parametrize(
    ("facts", "days"),
    [
        ({"valid_from": "2027-06-01"}, "2027-06-01 2027-06-03 2027-06-06"),
        ({"valid_from": "2027-06-01", "valid_until": "2027-06-04"}, "2027-06-01 2027-06-03"),
        ({"travel_days": "1"}, "2027-03-10"),
        ({"valid_from": "", "valid_until": ""}, ""),
        ({"valid_from": "2027-06-01", "activated_days": "2027-06-09;2027-06-02"}, "2027-06-02 2027-06-09"),
    ],
)
def test_the_samples_activated_days_stay_within_the_pass(facts, days):
    assert face_of(design_of("flexi-pass", **facts)).facts.text("activated_days") == days


def test_fifteen_days_fit_and_neighbours_are_joined():
    days = " ".join(f"today+{7 + 2 * number}" for number in range(15))
    assert not issued("flexi-pass", {"travel_days": "15", "activated_days": days})[2]
    joined = issued("flexi-pass", {"activated_days": "today+7 today+8 today+9 today+12"})[0]
    assert joined[9] == "ACTIVATED 10.03-12.03, 15.03"


def test_the_face_has_what_an_inspector_must_know():
    facts = {"excluded_times": "06:00-08:59", "periods.1.start": "today+7", "periods.1.end": "today+12"}
    rows = issued("flexi-pass", facts | {"reduction_card": "Carta Verde", "vat_rate": "10"})[0]
    assert rows[8].endswith("NOT VALID 06:00-08:59")
    assert rows[11:13] == ["PERIODS 10.03-15.03", "01 STANDARD FARE (CARTA VERDE) INCL. VAT 10.00 %"]


@pytest.mark.parametrize(("kind", "word"), [("bicycle", "FAHRRAD"), ("dog", "HUND"), ("youth", "JUGEND")])
def test_a_tariff_names_its_kind_of_passenger(kind, word):
    design = design_of("local-ticket", passenger_type=kind, language="de")
    assert cells(design, "M5:M51").strip() == f"TAGESKARTE, {word}"


def test_a_parking_ticket_prints_its_hours():
    design = design_of("parking", valid_from="2027-03-10 07:30", valid_until="2027-03-11 19:00")
    assert (cells(design, "H2:H6"), cells(design, "H53:H57")) == ("07:30", "19:00")


def test_another_train_station_or_card_takes_the_samples_details_along():
    rows, node, _ = issued("delay-confirmation", {"train": "ICE 71", "station_name": "Basel SBB"})
    assert (rows[8], node["stationNum"]) == ("TRAIN ICE 71", 8500010)
    assert issued("station-passage", {"station_name": "Bern"})[1]["stationNum"] == [8507000]
    assert "entryTrack" not in issued("parking", {"station_name": "Bern"})[1]
    assert "customerStatus" not in issued("customer-card", {"product_name": "Karta Seniora"})[1]
