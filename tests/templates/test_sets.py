"""Several coupons from one set of facts, and facts that follow others."""

import pytest

from designer.issuing import IssuingContext, issue
from designer.models.design.samples import without_marks
from designer.models.edits.edits import set_facts
from designer.models.face.compose import compose
from designer.models.facts.routes import parse_route
from designer.models.library.design_files import design_bytes, parse_design
from designer.models.library.templates import load_template, templates
from designer.models.rules import check_face
from designer.support.errors import InputError
from tests.faces import NOW, cells, design_of, face_of, findings_of

SETS = [each.id for each in templates() if each.kind == "set"]


def faces(template, **facts):
    return compose(design_of(template, **facts), NOW)


def kinds(coupons):
    return [face.layout.template for face in coupons]


def segments(count):
    names = (("count", 1), ("name", "Kind {}"), ("comment", ""), ("price", "10"))
    return {f"tariffs.{n}.{name}": str(value).format(n) for n in range(1, count + 1) for name, value in names}


@pytest.mark.parametrize("template", SETS)
def test_each_coupon_has_its_own_numbers_and_prints_the_main_one(template):
    main, *others = coupons = faces(template, ticket_number="MAIN")
    for name in ("ticket_number", "serial_number", "stock_number", "tcn"):
        assert len({face.facts.text(name) for face in coupons}) == len(coupons) > 1
    assert main.facts.text("ticket_number") == "MAIN"
    assert all("MAIN" in " ".join(face.rows()).split() for face in others)


@pytest.mark.parametrize("template", SETS)
def test_a_saved_set_gives_the_same_coupons(template):
    design = design_of(template, language="fr")
    again = parse_design(design_bytes(design), "set")
    assert [face.rows() for face in compose(again, NOW)] == [face.rows() for face in compose(design, NOW)]


def test_a_countermark_for_everyone_but_the_leader_has_its_number_in_the_barcode_alone():
    tickets = issue(design_of("group-set-v1", adults=6, children=0), IssuingContext(now=NOW))
    assert kinds(each.face for each in tickets) == [
        "group-ticket-v1",
        "group-coupon",
        *["group-countermark-v1"] * 5,
    ]
    marks = [each.written.flex["transportDocument"][0]["ticket"]["counterMark"] for each in tickets[2:]]
    assert [(mark["numberOfCountermark"], mark["totalOfCountermarks"]) for mark in marks] == [
        (number, 5) for number in range(1, 6)
    ]
    assert len({tuple(each.face.rows()[:15]) for each in tickets[2:]}) == 1


def test_an_individual_tariff_has_no_complementary_coupon():
    assert "group-coupon" not in kinds(faces("group-set-v1", group_tariff=""))


@pytest.mark.parametrize(
    ("template", "count", "starts"),
    [
        ("group-set-v1", 8, [1]),
        ("group-set-v1", 9, [1, 9]),
        ("group-set-v2", 4, []),
        ("group-set-v2", 5, [5]),
        ("group-set-v2", 13, [5, 13]),
    ],
)
def test_segments_overflow_onto_further_coupons(template, count, starts):
    design = design_of(template, adults=count + 2, children=0, **segments(count) | {"tariffs.1.count": 3})
    coupons = compose(design, NOW)
    found = [face.rows()[8].split()[2] for face in coupons if face.layout.template == "group-coupon"]
    assert found == [str(start) for start in starts]
    assert sum(row.count("KIND") for face in coupons for row in face.rows()) == count
    assert not [each for face in coupons for each in check_face(design, face) if each.severity != "note"]


def test_a_group_beyond_the_limit_is_refused():
    with pytest.raises(InputError, match="Split the group"):
        faces("group-set-v2", adults=999_999_999)


def test_the_eurail_pages():
    assert [face.rows()[17][63:] for face in faces("eurail-saver-set")] == ["PAGE 1/2", "PAGE 2/2"]
    assert [face.rows()[17][63:] for face in faces("eurail-saver-set", adults=1, children=0)] == ["PAGE 1/1"]


@pytest.mark.parametrize("template", ["travel-voucher-set-v1", "travel-voucher-set-v2"])
def test_only_the_vouchers_second_part_has_carriers(template):
    assert [face.rows()[12].strip() for face in faces(template)] == ["", "CARRIERS"]


def test_a_reservation_for_each_leg_that_has_a_train():
    _, out, back = faces("ticket-with-reservations", to_name="Bb", travel_class="1")
    names = ("from_name", "to_name", "train", "travel_class")
    assert [out.facts.text(name) for name in names] == ["Amsterdam C.", "Bb", "105", "1"]
    assert [back.facts.text(name) for name in names] == ["Bb", "Amsterdam C.", "122", "1"]
    assert kinds(faces("ticket-with-reservations", legs__2__train="")) == ["ticket-return", "reservation"]


@pytest.mark.parametrize(
    ("out", "back"),
    [
        ("A*B=1*C", "C*B=1*A"),
        ("<1185>A*B<1181>C*(D*E/F)", "<1181>(E*D/F)*C*B<1185>A"),
        ("<1185>A<1181>", "<1181>A<1185>"),
    ],
)
def test_the_way_back_changes_carrier_at_the_same_station(out, back):
    assert (str(parse_route(out).back), str(parse_route(back).back)) == (back, out)


def test_a_return_from_another_station_takes_neither_the_old_code_nor_the_old_route():
    facts = face_of(design_of("ticket-return", legs__2__from_name="Nowhere")).facts
    assert not {"legs.2.from_code", "legs.2.from_alpha", "legs.2.via"} & {*facts}
    assert facts.text("legs.2.to_code") == facts.text("from_code")


def test_loading_moves_with_the_train():
    design = design_of("vehicle-v1", departure="2027-05-01T00:45", arrival="2027-05-01T12:00")
    assert (cells(design, "L2:L19"), cells(design, "L35:L52")) == ("30.04 23:15  00:00", "01.05 12:20  13:00")


def test_the_group_category_moves_with_the_count():
    assert cells(design_of("group-ticket-v1", adults=23), "M6:M22") == "GROUP 25 AND OVER"


@pytest.mark.parametrize(
    ("template", "changes", "partner"),
    [
        ("eurail-pass", {"first_name": "John"}, "salutation"),
        ("vehicle-v1", {"vehicle_kind": "motorcycle"}, "vehicle_design"),
        ("interrail", {"zones.1.letter": "C"}, "countries.1"),
        ("ticket-round-trip", {"to_name": "Bb"}, "legs.2.via"),
    ],
)
def test_a_partner_that_cant_follow_is_named(template, changes, partner):
    assert partner in [
        finding.where for finding in set_facts(without_marks(load_template(template)), changes).findings
    ]


@pytest.mark.parametrize(
    ("rule", "template", "settings", "bad", "good"),
    [
        ("clause-count", "euro-domino", {}, {"travel_days": 4}, {"travel_days": 10}),
        ("clause-count", "boarding-pass", {}, {"adults": 2}, {"adults": 0, "children": 1}),
        ("clause-count", "eurail-control-voucher", {}, {"adults": 5}, {"adults": 4}),
        ("passenger-count", "group-ticket-v1", {}, {"passengers": 30}, {"adults": 28}),
        ("passenger-count", "eurail-control-voucher", {}, {"adults": 3}, {"adults": 3, "children": 0}),
        ("control-voucher", "eurail-pass", {}, {"adults": 2}, {"adults": 2, "pages": 2}),
        ("return-route", "ticket-return", {"field5": "2"}, {"legs.2.via": "Venlo"}, {"via": "Venlo"}),
        ("outside-validity", "charter", {}, {"departure": "today+44"}, {"departure": "today+46"}),
        (
            "loading-order",
            "vehicle-v1",
            {},
            {"loading_until": "today+30 20:00"},
            {"loading_until": "today+30 19:45"},
        ),
        ("segment-total", "group-ticket-v2", {}, {"adults": 11}, {"adults": 11, "price": "1152"}),
    ],
)
def test_a_documents_own_rules(rule, template, settings, bad, good):
    (finding,) = findings_of(design_of(template, settings, **bad), rule)
    assert finding.clause.startswith("918-2 2.")
    assert not findings_of(design_of(template, settings, **good), rule)
