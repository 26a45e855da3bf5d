"""A sample is known as a sample, and goes with what it belongs to."""

import pickle

import pytest

from designer.models.design.samples import clear_samples, example_facts
from designer.models.edits.edits import remove_item, set_facts
from designer.models.library.design_files import design_bytes, parse_design
from designer.models.library.templates import load_template, save_template
from tests.faces import cells, design_of, findings_of


def test_a_sample_stays_marked_until_it_is_set_also_in_a_file():
    design = parse_design(design_bytes(design_of(last_name="Meier", coach="23")), "t")
    assert {"first_name", "train"} <= example_facts(design)
    assert example_facts(design).isdisjoint({"last_name", "coach", "language", "issuer"})


def test_a_value_changed_in_a_text_editor_is_no_sample():
    data = design_bytes(design_of()).replace(b'"Mustermann"', b'"Meier"', 1)
    assert "last_name" not in example_facts(parse_design(data, "t"))


def test_the_route_and_carriers_go_with_a_station():
    assert "via" not in design_of("ticket", to_name="Berlin Hbf").facts
    design, findings = set_facts(design_of(), {"from_name": "Köln Hbf", "to_name": "Berlin Hbf"})
    assert not findings
    assert ("carriers.1" in design.facts, design.facts["international"]) == (False, "no")
    assert [(each.severity, each.where) for each in findings_of(design)] == [("warning", "carriers")]


def test_the_same_station_keeps_them():
    design = design_of("ticket", from_name="Zürich HB", from_code="8503000")
    assert "Innsbruck" in design.facts["via"]
    assert "from_alpha" not in example_facts(design)


def test_a_route_of_the_users_stays_with_a_warning():
    design, (finding,) = set_facts(design_of("ticket", via="Linz"), {"to_name": "Berlin Hbf"})
    assert (design.facts["via"], finding.severity, finding.where) == ("Linz", "warning", "via")


@pytest.mark.parametrize(
    ("changes", "gone", "kept"),
    [
        ({"name": "Hans Meier"}, "first_name last_name birth_date", "train"),
        ({"first_name": "Hans", "last_name": "Meier"}, "birth_date", "adults"),
        ({"last_name": "Meier"}, "", "first_name birth_date"),
        ({"train": "9"}, "train_category service_name", "coach seats"),
    ],
)
def test_details_go_with_their_person_or_train(changes, gone, kept):
    facts = design_of(**changes).facts
    assert facts.keys().isdisjoint(gone.split())
    assert facts.keys() >= set(kept.split())


def test_a_detail_that_an_obligatory_field_prints_stays():
    assert not findings_of(design_of("interrail", first_name="Hans", last_name="Meier"))


def test_a_sample_follows_without_a_word_and_stays_a_sample():
    design, findings = set_facts(design_of(), {"departure": "2027-12-31T09:00"})
    assert (design.facts["arrival"], findings) == ("2027-12-31T16:30", ())
    assert "arrival" in example_facts(design)
    assert "carriers.1" in example_facts(remove_item(design, "carriers", 1))


def test_clearing_leaves_the_users_values_and_the_presets():
    design = clear_samples(design_of("ticket-reservation-berth", last_name="Meier", to_name="Bern"))
    assert cells(design, "A53:A71").strip() == "MEIER"
    assert (design.facts["place_kind"], example_facts(design)) == ("berth", set())
    assert {"from", "train", "carriers"} <= {
        each.where for each in findings_of(design) if each.severity == "error"
    }


def test_a_coupons_cleared_price_is_not_replaced_by_the_designs():
    design = clear_samples(design_of("ticket-with-reservations", price="100"))
    assert design.coupons[1].facts["price"] == ""


def test_a_teams_template_has_samples_but_for_its_issuer(own_home):
    save_template(design_of("ticket", via="Linz", office_name="Chur"), "ours")
    names = example_facts(load_template("ours"))
    assert ("via" in names, "office_name" in names) == (True, False)


def test_a_designs_mappings_are_read_only():
    for design in (load_template("ticket"), design_of(), pickle.loads(pickle.dumps(design_of()))):
        for mapping in (design.facts, design.flex, design.pictures, design.coupons[0].layout.follows):
            with pytest.raises(TypeError, match="never changes"):
                mapping["price"] = "1"


def test_format_1_has_as_samples_what_is_still_the_templates():
    design = design_of("ticket", last_name="Meier").model_copy(update={"samples": {}})
    opened = parse_design(design_bytes(design).replace(b"format = 2", b"format = 1"), "t")
    assert ("via" in example_facts(opened), "last_name" in example_facts(opened)) == (True, False)
