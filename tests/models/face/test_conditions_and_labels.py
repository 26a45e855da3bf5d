"""Conditions that can't hold, short names in a repeat, and labels with a text for each language."""

import pytest

from designer.models.design.condition_meaning import fault_in, in_words
from designer.models.design.conditions import parse_when, when_text
from designer.models.edits import labels
from designer.models.edits.edits import set_facts
from designer.models.face.compose import compose
from designer.models.facts.catalogue import standard_catalogue
from designer.models.library.templates import load_template
from tests.faces import NOW
from tests.print.making import design_of, lettering, printed

CATALOGUE = standard_catalogue()
TWO = {"last_name": "Novak", "travellers.2.last_name": "Bąk", "travellers.2.passport": "X1"}


def rows(design, **facts):
    return [row.strip() for row in compose(set_facts(design, facts).design, NOW)[0].rows() if row]


def found(design):
    return [(each.rule, each.attribute) for each in compose(design, NOW)[0].findings]


@pytest.mark.parametrize("when", ["travel_class == 1", "travel_class='1'", 'travel_class !== "2"'])
def test_a_condition_may_be_spelt_as_programmers_do(when):
    design = design_of({"at": "B2:B9", "text": "FIRST", "when": when})
    assert (rows(design, travel_class="1"), rows(design, travel_class="2")) == (["FIRST"], [])


@pytest.mark.parametrize(
    ("when", "words"),
    [
        ("field8=3", "Use 1 or 2"),
        ("place_kind=bed", 'never "bed"'),
        ("field8=1 and via", "Use 1 or 2"),
        ("international=true", "Use yes or no"),
        ("capitals=1", "Use yes or no"),
        ("adults=02", "Write 2."),
        ("adults=>1", "Write it like 2"),
        ("price=10", "Write 10.00."),
        ("valid_from=today", "like 2027-03-10"),
        ("via, !via", "No value"),
        ("via, !legs.1.via", "No value"),
        ("field8=1, field8=2", "No value"),
        ("field8!=1|2", "No value"),
        ("!stock", "No value"),
        ("!language", "No value"),
        ("adults, adults=0", "No value"),
        ("!group_name, group_name=a", "No value"),
    ],
)
def test_a_condition_that_can_never_hold_is_a_finding(when, words):
    assert words in fault_in(when, CATALOGUE)
    assert found(design_of({"at": "B2:B9", "text": "A", "when": when})) == [("condition", "when")]


@pytest.mark.parametrize(
    "when",
    ["adults!=0, adults!=1", "!adults, adults=0", "price=10.00", "valid_from=2027-03-10", "!agency", "via="],
)
def test_a_sound_condition_is_none(when):
    assert not fault_in(when, CATALOGUE)
    assert parse_when(when_text(parse_when(when))) == parse_when(when)


def test_a_frames_and_a_coupons_condition_are_checked_too():
    page = {"frame": [{"name": "note", "text": "A", "when": "field8=3"}]}
    design = design_of(
        {"at": "B2:B9", "text": "A"}, page=page, paper={"kind": "a4"}, barcode={"kind": "none"}
    )
    assert [(each.rule, each.where) for each in printed(design, None).findings] == [("condition", "note")]
    for when in ("via, !via", "vai"):
        hidden = design.coupons[0].changed(when=when)
        [finding] = compose(design.changed(coupons=(*design.coupons, hidden)), NOW)[0].findings
        assert finding.rule == "condition" and "coupon 2" in finding.message


def test_a_condition_in_words():
    assert in_words("place_kind!=berth|couchette, !agency, group_name", CATALOGUE) == (
        f"{CATALOGUE['place_kind'].label} is not berth or couchette, and Issued by an agency (AG) is no,"
        f" and {CATALOGUE['group_name'].label} is set"
    )


def test_an_unknown_fact_names_the_attribute_that_holds_it():
    design = design_of(
        {"at": "B2:B9", "text": "{x}", "otherwise": "{y}", "when": "z", "repeat": {"over": "w"}}
    )
    assert sorted(attribute for _, attribute in found(design)) == ["otherwise", "repeat", "text", "when"]


def test_in_a_repeat_a_short_name_is_each_items_fact():
    each = {"repeat": {"over": "travellers", "rows": 2}}
    design = design_of(
        {"at": "B2:B20", "text": "{last_name} {from_name} {travellers.1.last_name}"} | each,
        {"at": "B30:B35", "text": "P", "when": "passport"} | each,
    )
    assert [row.split() for row in rows(design, from_name="Bern", **TWO)] == [
        ["NOVAK", "BERN", "NOVAK"],
        ["BĄK", "BERN", "NOVAK", "P"],
    ]


def test_in_a_table_too():
    columns = [{"text": "{last_name}"}, {"text": "P", "when": "passport"}]
    page = {"frame": [{"name": "t", "kind": "table", "over": "travellers", "column": columns}]}
    ticket = printed(design_of(page=page, paper={"kind": "a4"}, facts=TWO), None)
    assert [each.text for each in lettering(ticket.pages[0], "t")] == ["Novak", "Bąk", "P"]


def test_the_labels_of_a_text():
    text = "{{1}} GÜLTIG AB: {valid_from}{? {@years:second}?} / ok? {price:price}"
    assert [each.word or each.typed for each in labels.labels_in(text)] == [
        "GÜLTIG AB",
        "years",
        "ok",
        "price",
    ]


def test_a_typed_label_gets_a_text_for_each_language():
    design = design_of({"at": "B2:B30", "text": "GÄSTE: {adults}"}, facts={"language": "de", "adults": "2"})
    field = design.coupons[0].layout.fields[0]
    design = labels.translate(
        design, 0, field, labels.labels_in(field.text)[0], {"de": "GÄSTE", "fr": "HÔTES"}
    )
    assert (rows(design), rows(design, language="fr")) == (["GÄSTE: 2"], ["HÔTES: 2"])
    in_english = set_facts(design, {"language": "en"}).design
    assert (rows(in_english), found(in_english)) == (["GÄSTE: 2"], [("wording", "text")])


def test_rewording_keeps_only_what_differs_from_the_installed_word():
    design = labels.reword(load_template("ticket"), "en", "adult", "GUEST | GUESTS")
    assert design.wording["en"]["adult"] == ("GUEST", "GUESTS")
    assert "adult" not in labels.reword(design, "en", "adult", "ADULT | ADULTS").wording.get("en", {})
