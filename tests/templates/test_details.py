"""Wording, facts and U_FLEX that are easy to get wrong, each against its clause."""

import pytest

from designer.barcode.fcb.mapping import derive, facts_in, source_of
from designer.models.design.samples import without_marks
from designer.models.edits.arrange import add_coupons
from designer.models.edits.edits import set_facts
from designer.models.face.compose import compose
from designer.models.library.templates import load_template
from designer.models.rules import check_face
from tests.faces import NOW, cells, design_of, face_of, findings_of


def flex(template, **facts):
    return derive(source_of(face_of(design_of(template, **facts))))


def document(template, **facts):
    (node,) = flex(template, **facts)["transportDocument"][0]["ticket"].values()
    return node


def lines(design, at):
    found = cells(design, at)
    return found.rstrip() if isinstance(found, str) else [line.rstrip() for line in found]


def test_field_2_counts_a_berth_and_field_5_names_a_sleeping_berth():
    design = design_of("ticket-reservation-berth", adults=1, seats="41")
    assert (lines(design, "B53:B71"), lines(design, "I33:I47")) == ("01 BERTH", "SLEEPING BERTH")


def test_what_is_marked_t_is_repeated_in_the_second_language():
    assert lines(design_of("boarding-pass", language="pl"), "O2:O51").startswith("NOT A TICKET")
    assert lines(design_of("charter", language="de", charter_kind="charter_train"), "M2:O51") == [
        "SONDERZUG/CHARTER TRAIN",
        "2 BC10",
        "KONFERENZWAGEN/CONFERENCE COACH",
    ]
    assert lines(design_of("charter", language="de", special_coaches="Bar"), "O2:O51") == "BAR"


@pytest.mark.parametrize(("template", "at"), [("vehicle-v1", "M27:N51"), ("vehicle-v2", "J35:K71")])
@pytest.mark.parametrize(
    ("roof", "words"),
    [("roof_attachment", "MOTOR CAR WITH ROOF ATTACHMENT"), ("fabric_roof", "MOTOR CAR WITH FABRIC ROOF")],
)
def test_a_roof_has_the_leaflets_words(template, at, roof, words):
    design = design_of(template, vehicle_roof=roof, surfboards=2)
    assert " ".join(lines(design, at)) == f"{words} SURFBOARDS: 2"
    assert not findings_of(design)


def test_a_pass_names_the_country_of_the_passport():
    assert lines(design_of("interrail", residence="PL"), "B53:B71") == "POLAND"
    assert lines(design_of("interrail", passport_country="FR"), "B53:B71") == "FRANCE"
    (holder,) = flex("interrail", passport_country="FR")["travelerDetail"]["traveler"]
    assert (holder["countryOfPassport"], holder["countryOfResidence"]) == (250, 276)


@pytest.mark.parametrize(
    ("rule", "template", "bad", "good"),
    [
        ("clause-count", "upgrade", {"legs.2.from_name": "Wien Hbf"}, {}),
        ("clause-count", "change-of-itinerary", {"legs.2.from_name": "Wien Hbf"}, {}),
        ("unpriced", "boarding-pass", {"price": "5"}, {}),
        ("unpriced", "eurail-control-voucher", {"price": "5"}, {"currency": "EUR"}),
    ],
)
def test_a_fact_that_the_document_cant_have_is_one_warning(rule, template, bad, good):
    assert [(each.rule, each.severity) for each in findings_of(design_of(template, **bad))] == [
        (rule, "warning")
    ]
    assert not findings_of(design_of(template, **good))


def test_an_unpriced_coupon_that_is_added_takes_no_price():
    design = add_coupons(load_template("ticket-reservation"), load_template("boarding-pass"))
    ticket, boarding = compose(design, NOW)
    assert ("price" in ticket.facts, "price" in boarding.facts) == (True, False)


def test_seats_are_not_counted_on_a_document_without_them():
    assert not findings_of(design_of("ticket", seats="11 12"))


def test_the_tariffs_of_a_return_follow_its_party():
    three = design_of("ticket-return", adults=3)
    assert lines(three, "M2:N51") == ["03 STANDARD FARE", "01 CHILD FARE"]
    alone = design_of("ticket-return", adults=1, children=0)
    assert lines(alone, "B53:C71") + lines(alone, "M2:N51") == [
        "01 ADULT",
        "",
        "01 STANDARD FARE",
        "",
    ]
    assert not findings_of(three) + findings_of(alone)


def test_the_trains_of_a_set_move_with_its_validity():
    design = design_of("ticket-with-reservations", valid_from="2027-06-01")
    faces = compose(design, NOW)
    assert [face.rows()[6][1:12] for face in faces[1:]] == ["01.06 08:38", "04.06 16:41"]
    assert not [finding for face in faces for finding in check_face(design, face)]


@pytest.mark.parametrize(
    ("template", "changes", "partner", "named"),
    [
        ("ticket-reservation", {"to_name": "Paris Nord"}, "carriers.1", True),
        ("ticket-reservation", {"from_name": "Bern"}, "carriers.1", False),
        ("euro-domino", {"birth_date": "2015-01-01"}, "product_name", True),
    ],
)
def test_a_partner_is_named_when_it_may_be_stale(template, changes, partner, named):
    assert (
        partner
        in [each.where for each in set_facts(without_marks(load_template(template)), changes).findings]
    ) == named


def test_flex_has_no_tariff_that_nobody_uses():
    tariffs = document("group-ticket-v2", children=0)["tariffs"]
    assert [(each["numberOfPassengers"], each["passengerType"]) for each in tariffs] == [(10, "adult")]


def test_flex_has_no_more_travellers_than_the_pass():
    design = design_of("eurail-saver-set", adults=1, children=0)
    assert len(derive(source_of(face_of(design)))["travelerDetail"]["traveler"]) == 1


@pytest.mark.parametrize(
    ("template", "words"),
    [("group-ticket-v1", "GROUP 6 TO 24"), ("charter", "CHARTER COACH(ES)"), ("vehicle-v1", "UP TO 135 CM")],
)
def test_flex_has_field_6(template, words):
    assert words in document(template)["infoText"]


@pytest.mark.parametrize(
    ("template", "kind"),
    [
        ("boarding-pass", "reservation"),
        ("eurail-control-voucher", "pass"),
        ("upgrade", None),
        ("group-coupon", None),
    ],
)
def test_flex_says_which_coupons_are_no_tickets_by_themselves(template, kind):
    (link,) = flex(template)["controlDetail"]["includedTickets"]
    assert (link["linkMode"], link.get("ticketType")) == ("onlyValidInCombination", kind)


def test_flex_has_the_restrictions_of_age_residence_and_railcard():
    assert document("ticket", youth_age=15)["tariffs"][0]["ageBelow"] == 16
    restricted = [
        document(name)["tariffs"][0]["restrictedToCountryOfResidence"] for name in ("interrail", "ticket")
    ]
    assert restricted == [True, False]
    control = flex("railcard")["controlDetail"]
    assert control["reductionCardCheckRequired"]
    assert control["identificationByCardReference"] == [
        {"cardName": "Railcard 25", "cardIdNum": 9990123456789012}
    ]


@pytest.mark.parametrize(
    ("template", "given", "read"),
    [
        ("interrail", {}, {"zones.2.letter": "B", "residence_restricted": "yes", "passport_country": "DE"}),
        ("railcard", {}, {"card_name": "Railcard 25"}),
        ("travel-voucher-v1", {"terms": "For tickets"}, {"terms": "For tickets"}),
        ("vehicle-v1", {"departure": "2027-05-01T00:55"}, {"loading_until": "2027-05-01T00:10"}),
    ],
)
def test_flex_reads_back(template, given, read):
    assert read.items() <= facts_in(flex(template, **given)).facts.items()


def test_the_reservations_of_a_set_follow_a_smaller_party():
    design = design_of("ticket-with-reservations", adults=1, children=0, seats="11", legs__2__seats="12")
    faces = compose(design, NOW)
    assert [face.rows()[10][32:] for face in faces[1:]] == ["01 WINDOW"] * 2
    assert not [finding for face in faces for finding in check_face(design, face)]
