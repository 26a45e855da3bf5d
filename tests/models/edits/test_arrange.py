import pytest

from designer.models.design.design import Design
from designer.models.design.layout import Field
from designer.models.edits import arrange
from designer.models.face.compose import compose
from designer.models.facts.moments import current_minute
from designer.models.library.design_files import design_bytes, parse_design
from designer.models.library.shipped_templates import blank_design
from designer.models.library.templates import load_template, templates
from designer.models.rules import check_face
from designer.support.errors import InputError


def design_with(*fields, **more):
    return Design.checked({"coupon": [{"layout": {"field": list(fields)}}]} | more)


def places(design):
    return {element.name: element.at for element in design.coupons[0].layout.elements}


THREE = design_with(
    {"name": "a", "at": "B2:B5"}, {"name": "b", "at": "E10:G21"}, {"name": "c", "at": "C30", "locked": True}
)


def test_a_group_stops_at_the_edge_as_one_and_leaves_the_locked():
    assert places(arrange.move(THREE, 0, "abc", 99, -99)) == {"a": "M1:M4", "b": "P9:R20", "c": "C30"}


def test_a_continuation_moves_with_its_field():
    design = arrange.move(design_with({"name": "a", "at": "B2:B5", "more": ["C2:C70"]}), 0, "a", 1, 9)
    (field,) = design.coupons[0].layout.fields
    assert (field.at, field.more) == ("C4:C7", ("D4:D72",))


def test_what_lies_off_the_grid_only_comes_back():
    design = design_with({"name": "a", "at": "T70:T80"})
    assert places(arrange.move(design, 0, "a", 1, 1)) == {"a": "T70:T80"}
    assert places(arrange.move(design, 0, "a", -1, -1)) == {"a": "S69:S79"}


@pytest.mark.parametrize(
    ("edges", "at"),
    [
        ((0, 0, 99, 99), "E10:R72"),
        ((0, 0, -99, -99), "E10"),
        ((99, 99, 0, 0), "G21"),
        ((-99, -99, 0, 0), "A1:G21"),
    ],
)
def test_resizing_keeps_a_cell_and_the_grid(edges, at):
    assert places(arrange.resize(THREE, 0, "b", edges))["b"] == at


@pytest.mark.parametrize(
    ("names", "edge", "at"),
    [
        ("ab", "right", "B18:B21"),
        ("ab", "centre", "B10:B13"),
        ("ab", "bottom", "G2:G5"),
        ("ab", "middle", "D2:D5"),
        ("ac", "right", "B27:B30"),
        ("a", "right", "B48:B51"),
        ("a", "top", "A2:A5"),
    ],
)
def test_aligning(names, edge, at):
    assert places(arrange.align(THREE, 0, names, edge))["a"] == at


def test_pasting_again_finds_free_rows_and_names():
    design, clip = THREE, arrange.copy(THREE, 0, "a")
    for _ in range(2):
        design, names = arrange.paste(design, 0, clip)
    assert names == ["a_3"]
    assert (places(design)["a_2"], places(design)["a_3"]) == ("C2:C5", "D2:D5")


def test_a_copy_brings_own_facts_and_pictures_and_replaces_none():
    source = design_with(
        {"name": "a", "at": "A2:A20", "text": "{lounge} {price}", "picture": "logo"},
        own_facts={"lounge": {}},
        facts={"lounge": "North", "price": "5", "train": "1"},
        pictures={"logo": b"theirs"},
    )
    clip = parse_design(design_bytes(arrange.copy(source, 0, "a")), "clip")
    design, _ = arrange.paste(design_with(facts={"price": "9"}, pictures={"logo": b"ours"}), 0, clip)
    assert design.facts == {"price": "9", "lounge": "North"}
    assert design.pictures == {"logo": b"ours", "logo_2": b"theirs"}
    assert design.coupons[0].layout.fields[0].picture == "logo_2"
    assert arrange.remove(design, 0, "a").pictures == {"logo": b"ours"}


@pytest.mark.parametrize("name", [each.id for each in templates() if each.kind == "document"])
def test_any_document_can_follow_a_ticket_and_leaves_it_alone(name):
    ticket = load_template("ticket")
    design = arrange.add_coupons(ticket, load_template(name))
    assert (design.facts, design.coupons[0]) == (ticket.facts, ticket.coupons[0])
    findings = compose(parse_design(design_bytes(design), name), current_minute())[1].findings
    assert not {"missing-fact", "unknown-fact", "wording"} & {finding.rule for finding in findings}


@pytest.mark.parametrize("name", ["ticket-reservation-berth", "ticket", "interrail", "railcard"])
def test_a_new_field_lands_where_it_breaks_no_rule(name):
    design = load_template(name)
    at = arrange.free_place(design.coupons[0].layout)
    design, _ = arrange.add(design, 0, Field(name="own", at=str(at), text="X" * at.width))
    face = compose(design, current_minute())[0]
    assert [each for each in (*face.findings, *check_face(design, face)) if each.severity != "note"] == []


def test_the_last_coupon_stays():
    with pytest.raises(InputError, match="at least one coupon"):
        arrange.remove_coupon(blank_design(), 0)
