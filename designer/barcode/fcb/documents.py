"""What each FCB document takes from the facts: one table for each. A product names its document."""

from datetime import time, timedelta

from designer.barcode.asn1.schema import Value
from designer.barcode.fcb.days import Arrival, DayAndTime, LastDay, Years
from designer.barcode.fcb.journey import TRAIN, Countries, Places, Region, Return, Stations, TravelClass
from designer.barcode.fcb.links import (
    Ascii,
    Carriers,
    Choice,
    Code,
    Company,
    Computed,
    Group,
    Joined,
    Link,
    Links,
    Mandatory,
    Money,
    Plain,
    SourceTicket,
    TargetFacts,
)
from designer.barcode.fcb.people import TRAVELLER, Tariffs
from designer.models.facts.moments import Moment
from designer.support.text import in_ascii

# Eurail's list, by words in the pass's name.
_PASS_TYPES = {"eurailglobal": 1, "interrailglobal": 2, "interrailonecountry": 3, "eurailonecountry": 4}
_RACKS = {"roof_attachment": "otherRack", "rack_empty": "roofRailing", "rack_loaded": "luggageRack"}


def _title(source: SourceTicket) -> str:
    lines = (line for text in source.face.printed if text.field.name == "title" for line in text.lines)
    return " ".join(" ".join(lines).split()) or source.face.layout.title


def _price_type(source: SourceTicket) -> str:
    is_priced = source.item == 1 and "price" in source.facts
    return source.face.layout.product.price_type if is_priced else "noPrice"


def _pass_type(source: SourceTicket) -> int | None:
    name = source.text("product_name").lower().replace(" ", "")
    return next((number for words, number in _PASS_TYPES.items() if words in name), None)


class _Zones(Link):
    """A pass's zones as numbers, with A as 1. Only an INTER RAIL's zones are known to be letters."""

    def write(self, source: SourceTicket, node: Value) -> None:
        letters = (zone.text("letter").upper() for zone in source.facts.items("zones"))
        numbers = [ord(letter) - ord("@") for letter in letters if len(letter) == 1 and "A" <= letter <= "Z"]
        if numbers:
            node["validRegion"] = [{"zones": {"zoneId": numbers}}]

    def read(self, node: Value, target: TargetFacts) -> None:
        regions = (
            node.get("validRegion", ()) if "inter rail" in node.get("passDescription", "").lower() else ()
        )
        numbers = [number for region in regions for number in region.get("zones", {}).get("zoneId", ())]
        for item, number in enumerate(numbers, 1):
            target.put(f"zones.{item}.letter", chr(ord("@") + number) if 1 <= number <= 26 else None)


class _Loading(DayAndTime):
    """A vehicle's loading period. FCB gives its end as a time without a day."""

    def write(self, source: SourceTicket, node: Value) -> None:
        super().write(source, node)
        if (end := source.facts.moment("loading_until")) and end.time is not None:
            source.put(node, "endLoadingTime", end.time.hour * 60 + end.time.minute, "loading_until")

    def read(self, node: Value, target: TargetFacts) -> None:
        super().read(node, target)
        if (start := self.found(node, target)) and "endLoadingTime" in node:
            end = time(*divmod(min(node["endLoadingTime"], 1439), 60))
            day = start.day + timedelta(start.time is not None and end < start.time)
            target.put("loading_until", Moment(day, end, start.offset))


_PRODUCT = (
    Code("reference", "booking_number", otherwise="ticket_number"),
    Company("productOwner", "product_owner", otherwise="issuer"),
    Computed("productIdIA5", lambda source: in_ascii(_title(source))),
)
_BRAND = (
    Plain("serviceBrandAbrUTF8", "legs.*.train_category"),
    Plain("serviceBrandNameUTF8", "service_name"),
)
_NOTE = Joined(
    "infoText",
    ("service_note", "product_details", "group_tariff", "charter_stock", "special_coaches", "terms"),
    printed=("charter_kind",),
)
_PRICED = (Money(), Computed("priceType", _price_type))

_DEPARTURE = DayAndTime(
    ("departureDate", "departureTime", "departureUTCOffset"),
    ("legs.*.departure", "valid_from"),
    needs_time=True,
)
_ARRIVAL = Arrival(("arrivalDate", "arrivalTime", "arrivalUTCOffset"), ("legs.*.arrival",), _DEPARTURE)
_FIRST_DAY = DayAndTime(
    ("validFromDay", "validFromTime", "validFromUTCOffset"), ("valid_from", "departure", "issued_at")
)
_LAST_DAY = LastDay(
    ("validUntilDay", "validUntilTime", "validUntilUTCOffset"),
    ("valid_until", "legs.2.arrival", "legs.2.departure", "arrival"),
    _FIRST_DAY,
)
_VALIDITY = (_FIRST_DAY, _LAST_DAY)
_OPEN_JOURNEY = (Stations(), Region(), Return(), *_VALIDITY, Carriers())
_PARKED = DayAndTime(("fromParkingDate", "", ""), ("valid_from",))

TABLES: dict[str, Links] = {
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
        Computed(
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
        Computed("passDescription", _title),
        Plain("passDescription", "product_name"),
        Computed("passType", _pass_type),
        Countries(),
        _Zones(),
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
        Computed("cardTypeDescr", _title),
        Plain("cardTypeDescr", "product_name"),
    ),
    "counterMark": (
        *_PRODUCT,
        Code("ticketReference", "main_ticket_number"),
        Mandatory(Plain("numberOfCountermark", "running_number"), lambda source: 1),
        Plain("totalOfCountermarks", "members"),
        Mandatory(Plain("groupName", "group_name"), lambda source: source.text("name")),
        *_OPEN_JOURNEY,
        TravelClass(),
        _NOTE,
    ),
    "carCarriageReservation": (
        *_PRODUCT,
        TRAIN,
        *_BRAND,
        Stations(),
        _Loading(("beginLoadingDate", "beginLoadingTime", "loadingUTCOffset"), ("loading_from", "departure")),
        Plain("coach", "coach"),
        Plain("place", "vehicle_space"),
        Ascii("numberPlate", "vehicle_plate"),
        Ascii("trailerPlate", "trailer_plate"),
        Mandatory(Plain("carCategory", "vehicle_category"), lambda source: 0),
        Plain("boatCategory", "boat_category"),
        Computed("textileRoof", lambda source: source.text("vehicle_roof") == "fabric_roof"),
        Choice("roofRackType", "vehicle_roof", _RACKS),
        Plain("attachedSurfboards", "surfboards"),
        Plain("loadingListEntry", "loading_list"),
        Computed("loadingDeck", lambda source: "unspecified"),
        Carriers(),
        Tariffs(single=True),
        *_PRICED,
        Joined(
            "infoText",
            (
                "vehicle_note",
                "vehicle_model",
                "vehicle_design",
                "loading_point",
                "unloading_point",
                "service_note",
            ),
        ),
    ),
    "voucher": (
        *_PRODUCT,
        Years(relative=False),
        Money("value"),
        Joined("infoText", ("terms", "service_note")),
    ),
    # No product is one of these. They are added by overrides, and read.
    "parkingGround": (
        *_PRODUCT,
        _PARKED,
        DayAndTime(("untilParkingDate", "", ""), ("valid_until",), _PARKED),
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
