"""Elements that give no fact back, so that no round trip would show a wrong value."""

import pytest

from designer.barcode import formats
from designer.barcode.asn1.paths import get
from designer.barcode.contract import Order
from tests.barcode.orders import document, read, write
from tests.barcode.small import store
from tests.faces import design_of, face_of

CHECKS = (
    "identificationByIdCard", "identificationByPassportId", "passportValidationRequired",
    "onlineValidationRequired", "ageCheckRequired", "reductionCardCheckRequired",
)  # fmt: skip
NOBODY = {"first_name": "", "last_name": "", "birth_date": ""}


def sent(template, facts):
    return read(write(template, facts, kind="fcb").payload).flex


@pytest.mark.parametrize(
    ("facts", "demanded"),
    [
        ({}, set()),
        ({"last_name": "Byron"}, {"identificationByIdCard"}),
        ({"passport": "C01X00T47"}, {"identificationByPassportId", "passportValidationRequired"}),
        ({"children": "0"}, set()),
        ({"children": "1"}, {"ageCheckRequired"}),
        ({"card_name": "Railcard 50"}, {"reductionCardCheckRequired"}),
    ],
)
def test_the_inspector_is_told_to_check_what_the_ticket_depends_on(facts, demanded):
    control = sent("ticket", NOBODY | facts)["controlDetail"]
    assert {name: control[name] for name in CHECKS} == {name: name in demanded for name in CHECKS}


@pytest.mark.parametrize(
    ("template", "facts", "path", "expected"),
    [
        # Eurail's list, in FCB 3's description of PassData.
        ("eurail-pass", {"product_name": "EURAIL GLOBAL PASS"}, "passType", 1),
        ("interrail", {"product_name": "Inter Rail Global Pass"}, "passType", 2),
        ("interrail", {"product_name": "Interrail One Country Pass"}, "passType", 3),
        ("eurail-pass", {"product_name": "Eurail One Country Pass"}, "passType", 4),
        ("eurail-pass", {"product_name": "Alpine Pass"}, "passType", None),
        ("euro-domino", {"product_name": ""}, "passDescription", "EURO DOMINO"),
        ("ticket", {"language": "de"}, "productIdIA5", "FAHRSCHEIN"),
        ("ticket-reservation", {}, "priceType", "travelPrice"),
        ("ticket-reservation", {"price": ""}, "priceType", "noPrice"),
        ("reservation", {}, "priceType", "reservationFee"),
        ("supplement-1", {}, "priceType", "supplement"),
        ("vehicle-v1", {}, "priceType", "travelPrice"),
        ("ticket-reservation", {"supplement_included": "yes", "adults": "3"}, "numberOfSupplements", 3),
        ("ticket-reservation", {"adults": "3"}, "numberOfSupplements", 0),
        ("ticket-reservation", {"overbooked": "yes", "seats": "", "places": "2"}, "numberOfOverbooked", 2),
        ("ticket-reservation", {"seats": "7, 254"}, "places.placeNum", [7, 254]),
        ("ticket-reservation", {"seats": "7 255"}, "places.placeNum", None),
        ("ticket-reservation", {"from_code": "", "to_code": ""}, "stationCodeTable", "stationUICReservation"),
        ("ticket-reservation-berth", {}, "places.placeDescription", "01 LOWER 01 UPPER"),
        (
            "ticket-reservation-berth",
            {"compartment": "t3"},
            "compartmentDetails.compartmentTypeDescr",
            "NON SMOKING T3",
        ),
        (
            "ticket-reservation-berth",
            {"compartment": "t3", "seats": "1 3 5"},
            "berth",
            [{"berthType": "t3", "numberOfBerths": 3, "gender": "unspecified"}],
        ),
        ("ticket", {"adults": "0", "children": "1", "child_age": "9"}, "tariffs.1.ageBelow", 10),
        ("ticket", {"youth_age": "25"}, "tariffs.1.ageBelow", 26),
        ("ticket", {"youth_age": "25", "adults": "2"}, "tariffs.1.ageBelow", None),
        ("ticket", {"via": "Olten=8500218"}, "validRegion.1.viaStations.route.1.border", False),
        ("vehicle-v2", {"vehicle_roof": "fabric_roof"}, "textileRoof", True),
        ("vehicle-v2", {"vehicle_roof": "rack_loaded"}, "textileRoof", False),
        ("vehicle-v2", {}, "loadingDeck", "unspecified"),
        # These are read too, but by the table that writes them, which hides a swap.
        ("vehicle-v2", {"vehicle_roof": "rack_loaded"}, "roofRackType", "luggageRack"),
        ("vehicle-v2", {"vehicle_roof": "rack_empty"}, "roofRackType", "roofRailing"),
        ("vehicle-v2", {"vehicle_roof": "roof_attachment"}, "roofRackType", "otherRack"),
        ("railcard", {"salutation": "ms"}, "customer.gender", "female"),
        ("railcard", {"salutation": "mr"}, "customer.gender", "male"),
    ],
)
def test_an_element_of_the_document(template, facts, path, expected):
    assert get(document(sent(template, facts)), path) == expected


@pytest.mark.parametrize(
    ("template", "mode", "kind"),
    [
        ("ticket", "issuedTogether", "openTicket"),
        ("upgrade", "onlyValidInCombination", "openTicket"),
        ("boarding-pass", "onlyValidInCombination", "reservation"),
        ("eurail-control-voucher", "onlyValidInCombination", "pass"),
    ],
)
def test_the_link_to_the_main_ticket(template, mode, kind):
    [link] = sent(template, {"main_ticket_number": "MAIN01"})["controlDetail"]["includedTickets"]
    assert link == {"issuerPNR": "MAIN01", "linkMode": mode, "ticketType": kind}


def test_the_first_traveller_holds_the_ticket():
    travellers = sent("ticket", {"travellers.2.last_name": "Byron"})["travelerDetail"]["traveler"]
    assert [each["ticketHolder"] for each in travellers] == [True, False]


@pytest.mark.parametrize("on_cit_paper", [False, True])
def test_a_dated_pass_is_activated_and_its_paper_is_secure_if_it_is_the_cits(on_cit_paper):
    design = design_of("interrail", {"cit_paper": on_cit_paper})
    issuing = read(formats.write(Order(face_of(design), design.barcode, store())).payload).flex[
        "issuingDetail"
    ]
    assert (issuing["securePaperTicket"], issuing["activated"]) == (on_cit_paper, True)
