from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from designer.models.design.texts.placeholders import literal, parse_text
from designer.models.edits.edits import remove_item, set_facts, set_options
from designer.models.facts.routes import Alternatives, Carrier, Route, Stop, parse_route
from designer.models.facts.values import parse_value
from designer.support.errors import InputError
from tests.faces import design_of, face_of


def facts_of(**changes):
    return face_of(design_of(**changes)).facts


def test_short_and_long_names_are_one_fact():
    facts = facts_of(LEGS__1__TRAIN="00123", travellers__2__last_name="Muster")
    assert facts.text("train") == facts.text("legs.1.train") == "00123"
    assert [traveller.text("last_name") for traveller in facts.items("travellers")] == [
        "Mustermann",
        "Muster",
    ]


def test_money_is_decimal():
    assert facts_of(price="89,9").money("price") == Decimal("89.90")


def test_today_is_the_day_of_issue_at_its_own_offset():
    facts = facts_of(issued_at="2018-01-01T00:05+01:00", departure="today 00:15")
    assert str(facts.moment("departure")) == "2018-01-01T00:15"
    assert facts_of(issued_at="2027-03-03T09:15").issued_at.isoformat() == "2027-03-03T09:15:00+00:00"


@pytest.mark.parametrize(
    ("path", "text", "says"),
    [
        ("form_name", "x", 'Did you mean "from_name"'),
        ("legs.2.form_name", "x", 'Did you mean "legs.2.from_name"'),
        ("legs.0.train", "1", "count from 1"),
        ("departure", "2027-02-29T08:00", "doesn't exist"),
        ("departure", "2027-03-10T24:30", "doesn't exist"),
        ("departure", "03/04/2027", "is no date"),
        ("birth_date", "1990-03-15T10:00", "has a time"),
        ("price", "1.2345", "three decimals"),
        ("activated_days", "2027-03-10T08:40", "without times"),
        ("price", "NaN", "no amount"),
        ("adults", "-1", "no whole number"),
        ("place_kind", "seet", 'Did you mean "seat"'),
        ("last_name", "a\x1b[2J", "U+001B"),
        ("via", "(A/B", "brackets"),
    ],
)
def test_a_bad_fact_names_its_cause(path, text, says):
    with pytest.raises(InputError) as raised:
        set_facts(design_of(), {path: text})
    assert says in str(raised.value)


@pytest.mark.parametrize(
    ("path", "value", "says"),
    [("feld8", "2", '"field8"'), ("field8", "3", "one of 1, 2"), ("paper.kind", "a5", "compact, coupon, a4")],
)
def test_a_bad_setting_names_its_cause(path, value, says):
    with pytest.raises(InputError, match=says):
        set_options(design_of(), {path: value})


def test_a_new_station_never_keeps_the_old_code():
    design, findings = set_facts(design_of(), {"to_name": "Nowhere"})
    assert not {"to_code", "to_alpha"} & set(design.facts)
    assert "to_code" in {finding.where for finding in findings}


def test_a_new_code_with_the_old_name_is_reported():
    assert "to_name" in {finding.where for finding in set_facts(design_of(), {"to_code": "8199999"}).findings}


@pytest.mark.parametrize(
    ("departure", "arrival"),
    [
        ("2027-12-31T09:00", "2027-12-31T16:30"),
        ("2027-12-31T20:00", "2028-01-01T03:50"),
        ("today+1 08:40", "today+1 16:30"),
    ],
)
def test_the_arrival_follows_the_departure(departure, arrival):
    design, (finding,) = set_facts(design_of(arrival="today+7 16:30"), {"departure": departure})
    assert (design.facts["arrival"], finding.where) == (arrival, "arrival")


def test_removing_an_item_moves_the_rest_up():
    assert face_of(remove_item(design_of(), "carriers", 1)).facts.texts("carriers") == ("1181",)


def test_a_route_has_carriers_stations_and_alternatives():
    text = "<1185>OLTEN=8500218*Biel/Bienne<1181>(INNSBRUCK/Frankfurt (Main))"
    either = Alternatives((Route((Stop("INNSBRUCK"),)), Route((Stop("Frankfurt (Main)"),))))
    route = parse_route(text)
    assert route.steps == (
        Carrier("1185"),
        Stop("OLTEN", "8500218"),
        Stop("Biel/Bienne"),
        Carrier("1181"),
        either,
    )
    assert (str(route), route.text, route.coded) == (text, text.replace("=8500218", ""), False)


@given(
    st.sampled_from(["text", "code", "count", "money", "date", "moment", "flag", "route"]),
    st.text()
    | st.text("<>()/*=1A ")
    | st.from_regex(r"(today[+-]\d+|\d{4}-\d\d-\d\d)T\d\d:\d\d[+-]\d\d", fullmatch=True),
)
def test_any_text_is_a_value_or_our_own_error(kind, text):
    try:
        assert parse_value(kind, text, date(2027, 3, 3)) is not None
    except InputError as refusal:
        assert str(refusal)


@given(st.text("{}?@a:( "))
def test_any_text_can_be_made_literal(text):
    assert "".join(parse_text(literal(text))) == text
