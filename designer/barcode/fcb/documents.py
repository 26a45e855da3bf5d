"""What each FCB document takes from the facts: one table for each, whatever the template."""

from designer.barcode.asn1.schema import Value
from designer.barcode.fcb.days import Arrival, LastDay, When, Years
from designer.barcode.fcb.journey import TRAIN, Countries, Places, Region, Return, Stations, TravelClass
from designer.barcode.fcb.links import (
    Ascii,
    Carriers,
    Choice,
    Code,
    Company,
    Demanded,
    Group,
    Joined,
    Money,
    Plain,
    Source,
    Table,
    Worked,
    in_ascii,
)
from designer.barcode.fcb.people import TRAVELLER, Tariffs
from designer.models.layout import Document

# Eurail's list, by words in the pass's name.
_PASS_TYPES = {"eurailglobal": 1, "interrailglobal": 2, "interrailonecountry": 3, "eurailonecountry": 4}
_RACKS = {"roof_attachment": "otherRack", "rack_empty": "roofRailing", "rack_loaded": "luggageRack"}


def _title(source: Source) -> str:
    lines = (line for text in source.face.printed if text.field.name == "title" for line in text.lines)
    return " ".join(" ".join(lines).split()) or source.face.layout.title


def _price_type(source: Source) -> str:
    template = source.face.layout.template
    if source.item > 1 or "price" not in source.facts:
        return "noPrice"
    return (
        "reservationFee"
        if template == "reservation"
        else "supplement"
        if "supplement" in template
        else "travelPrice"
    )


def _pass_type(source: Source) -> int | None:
    name = source.text("product_name").lower().replace(" ", "")
    return next((number for words, number in _PASS_TYPES.items() if words in name), None)


def _zones(source: Source) -> list[Value] | None:
    """Zone A is 1."""
    letters = (zone.text("letter").upper() for zone in source.facts.items("zones"))
    numbers = [ord(letter) - ord("@") for letter in letters if len(letter) == 1 and "A" <= letter <= "Z"]
    return [{"zones": {"zoneId": numbers}}] if numbers else None


def _loading_ends(source: Source) -> int | None:
    end = source.facts.moment("loading_until")
    return end.time.hour * 60 + end.time.minute if end and end.time is not None else None


_PRODUCT = (
    Code("reference", "booking_number", otherwise="ticket_number"),
    Company("productOwner", "product_owner", otherwise="issuer"),
    Worked("productIdIA5", lambda source: in_ascii(_title(source))),
)
_BRAND = (
    Plain("serviceBrandAbrUTF8", "legs.*.train_category"),
    Plain("serviceBrandNameUTF8", "service_name"),
)
_NOTE = Joined("infoText", ("service_note", "product_details", "charter_stock", "special_coaches", "terms"))
_PRICED = (Money(), Worked("priceType", _price_type))

_DEPARTURE = When(
    ("departureDate", "departureTime", "departureUTCOffset"),
    ("legs.*.departure", "valid_from"),
    needs_time=True,
)
_ARRIVAL = Arrival(("arrivalDate", "arrivalTime", "arrivalUTCOffset"), ("legs.*.arrival",), _DEPARTURE)
_FIRST_DAY = When(
    ("validFromDay", "validFromTime", "validFromUTCOffset"), ("valid_from", "departure", "issued_at")
)
_LAST_DAY = LastDay(
    ("validUntilDay", "validUntilTime", "validUntilUTCOffset"),
    ("valid_until", "legs.2.arrival", "legs.2.departure", "arrival"),
    _FIRST_DAY,
)
_VALIDITY = (_FIRST_DAY, _LAST_DAY)
_OPEN_JOURNEY = (Stations(), Region(), Return(), *_VALIDITY, Carriers())
_PARKED = When(("fromParkingDate", "", ""), ("valid_from",))

TABLES: dict[str, Table] = {
    "reservation": (
        *_PRODUCT,
        TRAIN,
        *_BRAND,
        Stations(),
        _DEPARTURE,
        _ARRIVAL,
        Carriers(),
        TravelClass(has_level=True),
        Places(),
        Choice("service", "place_kind", {kind: kind for kind in ("seat", "couchette", "berth")}),
        Tariffs(),
        Worked(
            "numberOfSupplements",
            lambda source: (
                source.facts.number("passengers") if source.facts.flag("supplement_included") else None
            ),
            "passengers",
        ),
        *_PRICED,
        _NOTE,
    ),
    "openTicket": (*_PRODUCT, *_OPEN_JOURNEY, TravelClass(has_level=True), Tariffs(), Money(), _NOTE),
    "pass": (
        *_PRODUCT[:2],
        Worked("passDescription", _title),
        Plain("passDescription", "product_name"),
        Worked("passType", _pass_type),
        Countries(),
        Worked("validRegion", _zones),
        TravelClass(),
        *_VALIDITY,
        Plain("numberOfDaysOfTravel", "travel_days"),
        Carriers("includedCarrier"),
        Tariffs(),
        Money(),
        _NOTE,
    ),
    "customerCard": (
        Group("customer", TRAVELLER),
        Code("cardId", "card_number", otherwise="ticket_number"),
        Years(relative=True),
        TravelClass(),
        Worked("cardTypeDescr", _title),
        Plain("cardTypeDescr", "product_name"),
    ),
    "counterMark": (
        *_PRODUCT,
        Code("ticketReference", "main_ticket_number"),
        Demanded(Plain("numberOfCountermark", "running_number"), lambda source: 1),
        Plain("totalOfCountermarks", "members"),
        Demanded(Plain("groupName", "group_name"), lambda source: source.text("name")),
        *_OPEN_JOURNEY,
        TravelClass(),
        _NOTE,
    ),
    "carCarriageReservation": (
        *_PRODUCT,
        TRAIN,
        *_BRAND,
        Stations(),
        When(("beginLoadingDate", "beginLoadingTime", "loadingUTCOffset"), ("loading_from", "departure")),
        Plain("coach", "coach"),
        Worked("endLoadingTime", _loading_ends),
        Plain("place", "vehicle_space"),
        Ascii("numberPlate", "vehicle_plate"),
        Ascii("trailerPlate", "trailer_plate"),
        Demanded(Plain("carCategory", "vehicle_category"), lambda source: 0),
        Plain("boatCategory", "boat_category"),
        Worked("textileRoof", lambda source: source.text("vehicle_roof") == "fabric_roof"),
        Choice("roofRackType", "vehicle_roof", _RACKS),
        Plain("attachedSurfboards", "surfboards"),
        Plain("loadingListEntry", "loading_list"),
        Worked("loadingDeck", lambda source: "unspecified"),
        Carriers(),
        Tariffs(single=True),
        *_PRICED,
        Joined(
            "infoText", ("vehicle_note", "vehicle_model", "loading_point", "unloading_point", "service_note")
        ),
    ),
    "voucher": (*_PRODUCT, Years(relative=False), Money("value"), _NOTE),
    # No layout is one of these. They are added by overrides, and read.
    "parkingGround": (
        *_PRODUCT,
        _PARKED,
        When(("untilParkingDate", "", ""), ("valid_until",), _PARKED),
        Money(),
    ),
    "fipTicket": (
        *_PRODUCT,
        *_VALIDITY,
        Carriers(),
        TravelClass(),
        Plain("numberOfTravelDays", "travel_days"),
    ),
    "stationPassage": (*_PRODUCT, *_VALIDITY),
    "delayConfirmation": (_PRODUCT[0], TRAIN, _NOTE),
}

CHOICES: dict[Document, str] = {
    "reservation": "reservation",
    "open-ticket": "openTicket",
    "group": "openTicket",
    "pass": "pass",
    "customer-card": "customerCard",
    "countermark": "counterMark",
    "car-carriage": "carCarriageReservation",
    "voucher": "voucher",
    "vdv": "openTicket",
}
