"""The FCB of today's products, as a plain asn1tools decodes it. The day of issue is 3 March 2027, day 62."""

import pytest

from designer.barcode.asn1.paths import get
from designer.barcode.asn1.schema import load
from designer.models.library.templates import load_template, templates
from tests.barcode.orders import order_of, read, said, write
from tests.outside import flex_in

VERSIONS = pytest.mark.parametrize("version", ["3", "2", "1.3"])
UIC = {"stationCodeTable": "stationUIC"}


def train(number, day, minutes):
    return ("trainLink", {"trainNum": number, "travelDate": day, "departureTime": minutes})


# For each template: its document, elements that it must hold, and the facts that must be read back.
EXPECTED = {
    "train-bound-ticket": (
        "openTicket",
        {
            "fromStationNum": 8001071, "toStationNum": 8101114, "returnIncluded": True,
            "validFromDay": 7, "validUntilDay": 3, "price": 7980,
            "validRegion": [train(583, 7, 421), train(725, 7, 700), train(65, 7, 809)],
            "returnDescription.fromStationNum": 8101114,
            "returnDescription.validReturnRegion": [train(262, 10, 900), train(582, 10, 1034)],
        },
        "train departure connections.2.train connections.2.departure legs.2.train return_connections.1.departure via",
    ),
    "local-ticket": (
        "openTicket",
        {
            "fromStationNum": None, "validRegionDesc": "CITY AND SUBURBS",
            "validRegion": [("zones", UIC | {"zoneId": [100, 101]}), ("lines", UIC | {"lineId": [2, 7, 14]})],
            "validFromDay": 1, "validFromTime": 540, "validUntilDay": 0, "validUntilTime": 1439,
        },
        "area_name zone_numbers line_numbers valid_from valid_until price",
    ),
    "monthly-pass": (
        "openTicket",
        {"fromStationNum": None, "validRegion": None, "validFromDay": 0, "validUntilDay": 29, "validUntilTime": 180},
        "valid_from valid_until birth_date price tariffs.1.name",
    ),
    "flexi-pass": (
        "pass",
        {
            "validFromDay": 7, "validUntilDay": 29, "numberOfDaysOfTravel": 5, "activatedDay": [0, 2, 5],
            "countries": [83], "numberOfValidityDays": None,
        },
        "valid_from valid_until activated_days travel_days countries.1 passport",
    ),
    "customer-card": (
        "customerCard",
        {
            "cardIdIA5": "9990411200004711", "customer.lastName": "Mustermann", "validFromYear": 2027,
            "validFromDay": 62, "validUntilYear": 1, "validUntilDay": 61, "cardTypeDescr": "Specimen Card 25",
            "customerStatus": 3, "includedServices": [1],
        },
        "card_number product_name valid_from valid_until card_status card_services",
    ),
    "parking": (
        "parkingGround",
        {
            "parkingGroundId": "P2", "location": "Park + Rail West", "fromParkingDate": 7, "untilParkingDate": 2,
            "stationNum": 8005637, "numberPlate": "FD-EM 123", "accessCode": "4711", "entryTrack": "Bahnhofplatz 4",
            "price": 2400,
        },
        "parking_id parking_location parking_entry station_code valid_from valid_until vehicle_plate access_code",
    ),
    "station-passage": (
        "stationPassage",
        {
            "stationNum": [8400621, 8400530], "stationNameUTF8": ["Utrecht Centraal", "Rotterdam Centraal"],
            "areaNameUTF8": ["CONCOURSE", "PLATFORMS"], "validFromDay": 1, "validFromTime": 360,
            "validUntilDay": 0, "validUntilTime": 1320,
        },
        "station_name station_code stations.2.name stations.2.code station_areas.2 valid_from valid_until",
    ),
    "fip": (
        "fipTicket",
        {
            "carrierNum": [1181], "validFromDay": 7, "validUntilDay": 89, "numberOfTravelDays": 4,
            "activatedDay": [0, 1], "includesSupplements": False, "classCode": "second",
        },
        "carriers.1 valid_from valid_until travel_days activated_days travel_class",
    ),
    "delay-confirmation": (
        "delayConfirmation",
        {
            "trainNum": 163, "departureYear": 2027, "departureDay": 62, "departureTime": 520, "stationNum": 8101187,
            "delay": 75, "trainCancelled": False, "confirmationType": "travelerDelayConfirmation",
            "affectedTickets.1.issuerPNR": "QX7K2M",
        },
        "train departure station_code delay_minutes delay_kind main_ticket_number",
    ),
}  # fmt: skip


def sent(template, facts=None, **barcode):
    written = write(template, facts, **barcode)
    assert written.payload, said(written)
    return flex_in(written.payload)


def node_of(template, facts, **barcode):
    return sent(template, facts, **barcode)["transportDocument"][0]["ticket"][1]


@VERSIONS
@pytest.mark.parametrize("template", EXPECTED)
def test_a_template_gives_its_document_and_is_read_back(template, version):
    kind, elements, names = EXPECTED[template]
    payload = write(template, kind="fcb", fcb_version=version).payload
    [document] = flex_in(payload)["transportDocument"]
    assert document["ticket"][0] == kind
    assert {path: get(document["ticket"][1], path) for path in elements} == elements
    given, found = order_of(template).face.facts, read(payload).facts
    assert {name: found.get(name) for name in names.split()} == {
        name: given.text(name) for name in names.split()
    }


@VERSIONS
def test_an_endorsement_has_no_document_and_names_its_ticket(version):
    facts = {"annotation_kind": "endorsement", "annotation": "Upgraded", "remark": "Staff 4711"}
    payload = write("annotation", facts, fcb_version=version).payload
    flex = flex_in(payload)
    assert "transportDocument" not in flex
    assert flex["issuingDetail"]["issuedOnTrainNum"] == 163
    assert flex["controlDetail"]["infoText"] == "ENDORSEMENT: Upgraded\nREMARK: Staff 4711"
    [link] = flex["controlDetail"]["includedTickets"]
    assert (link["issuerPNR"], link["linkMode"]) == ("QX7K2M", "onlyValidInCombination")
    assert read(payload).facts.items() >= facts.items()


def test_each_kind_of_document_has_a_template():
    kinds = load("fcb-3").members["transportDocument"].type.item.members["ticket"].type.members
    documents = (load_template(each.id) for each in templates() if each.kind == "document")
    assert kinds.keys() - {design.coupons[0].layout.product.fcb for design in documents} == {"extension"}


DOG = {"tariffs.2.name": "Dog", "tariffs.2.count": "1", "tariffs.2.passenger_type": "dog"}
OPEN = {"valid_from": "", "valid_until": ""}
PERIOD = {"periods.1.start": "2027-03-13", "periods.1.end": "2027-03-14T18:00"}
VAT = {"price": "10.70", "vat_rate": "7", "vat_country": "DE", "vat_id": "DE123"}
BAG = {"registered_bags.1.number": "B1", "registered_bags.1.weight": "20"}
ADD_ON = {"add_ons.1.name": "City", "add_ons.1.start": "2027-03-11", "add_ons.1.zone_numbers": "4 5"}
CARD = {"reduction_card": "Halbtax", "reduction_card_number": "007"}


@VERSIONS
@pytest.mark.parametrize(
    ("template", "facts", "path", "expected"),
    [
        ("ticket", {"activated_days": "2027-03-11, 2027-03-13"}, "activatedDay", [1, 3]),
        (
            "flexi-pass",
            PERIOD,
            "validityPeriodDetails.validityPeriod",
            [{"validFromDay": 10, "validUntilDay": 1, "validUntilTime": 1080}],
        ),
        (
            "flexi-pass",
            {"excluded_times": "06:00-08:59"},
            "validityPeriodDetails.excludedTimeRange",
            [{"fromTime": 360, "untilTime": 539}],
        ),
        ("ticket", VAT, "vatDetail", [{"country": 276, "percentage": 70, "amount": 70, "vatId": "DE123"}]),
        (
            "ticket-reservation",
            {"price": "108.10", "vat_rate": "8.1"},
            "vatDetail",
            [{"country": 756, "percentage": 81, "amount": 810}],
        ),
        (
            "parking",
            {"price": "11.90", "vat_rate": "19"},
            "vatDetail",
            [{"country": 276, "percentage": 190, "amount": 190}],
        ),
        ("ticket", CARD, "tariffs.1.reductionCard", [{"cardName": "Halbtax", "cardIdIA5": "007"}]),
        ("ticket", {"passenger_type": "senior"}, "tariffs.1.passengerType", "senior"),
        ("ticket", {"passenger_type": "youth"}, "tariffs.1.passengerType", "youth"),
        ("ticket", DOG, "tariffs.2.passengerType", "dog"),
        (
            "ticket",
            {"hand_luggage": "2", "other_luggage": "0"},
            "luggage",
            {"maxHandLuggagePieces": 2, "maxNonHandLuggagePieces": 0},
        ),
        ("ticket-reservation", BAG, "luggage.registeredLuggage", [{"registrationId": "B1", "maxWeight": 20}]),
        ("ticket", ADD_ON, "includedAddOns.1.validFromDay", 8),
        ("ticket", {"included_brands": "51 52"}, "includedServiceBrands", [51, 52]),
        ("flexi-pass", {"excluded_brands": "9"}, "excludedServiceBrands", [9]),
        ("ticket-reservation", {"service_brand": "51"}, "serviceBrand", 51),
        ("ticket", {"price": "12.345", "currency": "TND"}, "price", 12345),
    ],
)
def test_a_plain_fact_reaches_its_element_and_comes_back(template, facts, path, expected, version):
    payload = write(template, facts, kind="fcb", fcb_version=version).payload
    assert get(flex_in(payload)["transportDocument"][0]["ticket"][1], path) == expected
    given, found = order_of(template, facts).face.facts, read(payload).facts
    assert {name: found.get(name) for name in facts} == {name: given.text(name) for name in facts}


@pytest.mark.parametrize(
    ("template", "facts", "path", "expected"),
    [
        ("ticket", {"youth_age": "20"}, "tariffs.1.passengerType", "youth"),
        ("reservation", {"place_kind": "bicycle"}, "tariffs.1.passengerType", "bicycle"),
        ("interrail", {"product_name": "Inter Rail -26"}, "tariffs.1.passengerType", "youth"),
        ("interrail", {}, "tariffs.1.passengerType", "adult"),
        ("reservation", {"place_kind": "bicycle"}, "places", None),
        ("eurail-pass", OPEN | {"validity_days": "15"}, "numberOfValidityDays", 15),
        ("flexi-pass", OPEN, "numberOfValidityDays", 30),
        ("eurail-pass", {"valid_from": "2027-04-01T00:00+02:00"}, "validFromUTCOffset", None),
        ("flexi-pass", {"valid_from": "2027-04-01T00:00+02:00"}, "validFromUTCOffset", -8),  # for one country
        (
            "flexi-pass",
            {"excluded_times": "22:00-02:00"},
            "validityPeriodDetails.excludedTimeRange.2",
            {"fromTime": 0, "untilTime": 120},
        ),
        ("monthly-pass", {"valid_from": "2027-12-31"}, "validUntilDay", 1),
        ("monthly-pass", {"valid_from": "2028-02-01"}, "validUntilDay", 29),
    ],
)
def test_an_element_that_follows_from_other_facts(template, facts, path, expected):
    assert get(node_of(template, facts), path) == expected


@pytest.mark.parametrize("country", ["XK", "926", "Kosovo"])
def test_kosovo_has_the_number_that_fcb_gives_it(country):
    payload = write("interrail", {"residence": country}).payload
    [traveller] = flex_in(payload)["travelerDetail"]["traveler"]
    assert (traveller["countryOfResidence"], read(payload).facts["residence"]) == (926, "XK")


def test_three_decimals_are_declared_and_reach_the_vat():
    flex = sent("ticket", VAT | {"price": "10.701", "currency": "TND"})
    assert flex["issuingDetail"]["currencyFract"] == 3
    assert flex["transportDocument"][0]["ticket"][1]["vatDetail"][0]["amount"] == 700


def test_a_flexi_pass_is_not_activated_until_it_has_a_day():
    assert [
        sent("flexi-pass", facts)["issuingDetail"]["activated"] for facts in ({}, {"activated_days": ""})
    ] == [True, False]


@pytest.mark.parametrize(
    ("template", "facts", "words"),
    [
        ("delay-confirmation", {"delay_minutes": "0"}, "1 to 999, not 0. Change it."),
        ("flexi-pass", {"activated_days": "2027-03-09"}, "activated_days: FCB 3 can't hold"),
        ("ticket", {"vat_rate": "7.25"}, "tenths of a per cent"),
        ("monthly-pass", {"vat_rate": "8.1", "currency": "CHF"}, "Set vat_country."),
        ("parking", {"station_name": "Nowhere"}, "Set station_code."),
    ],
)
def test_what_fcb_cant_hold_is_named(template, facts, words):
    assert words in said(write(template, facts))
