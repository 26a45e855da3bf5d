"""What each FCB document takes from the facts: one table for each. A product names its document."""

from datetime import timedelta

from designer.barcode.asn1.schema import Value
from designer.barcode.fcb.areas import Area, AreaName, PassageStations, PassZones, Station
from designer.barcode.fcb.days import (
    FIRST_DAY,
    PERIODS,
    VALIDITY,
    ActivatedDays,
    Arrival,
    DayAndTime,
    ExcludedTimes,
    LastDay,
    PlannedDeparture,
    Years,
    clock_at,
)
from designer.barcode.fcb.extras import ADD_ONS, BRANDS, LUGGAGE, Vat
from designer.barcode.fcb.journey import TRAIN, Countries, Places, Region, Return, Stations, TravelClass
from designer.barcode.fcb.links import (
    Ascii,
    Carriers,
    Choice,
    Code,
    Company,
    Computed,
    Flag,
    Group,
    Joined,
    Link,
    Links,
    Mandatory,
    Money,
    Numbers,
    Plain,
    SourceTicket,
    TargetFacts,
    WhenGiven,
    read_table,
    written,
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


class _PassValidity(Link):
    """A pass for several countries is valid by the local time, wherever its holder is (FCB 3, on dates)."""

    table = (
        *VALIDITY,
        Group("validityPeriodDetails", (PERIODS, WhenGiven(("excluded_times",), (ExcludedTimes(),)))),
    )

    def write(self, source: SourceTicket, node: Value) -> None:
        node |= written(self.table, source)
        if len(source.facts.texts("countries")) != 1:
            for period in (node, *node.get("validityPeriodDetails", {}).get("validityPeriod", ())):
                offsets = [period.pop(f"valid{end}UTCOffset", None) for end in ("From", "Until")]
                if offsets != [None, None]:
                    source.remark("valid_from", "The pass may span time zones, so U_FLEX has no UTC offset.")
        if "valid_from" not in source.facts:
            Plain("numberOfValidityDays", "validity_days").write(source, node)
            if "validity_days" not in source.facts:
                source.remark(
                    "validity_days", "It is unset, so U_FLEX doesn't say how long the open pass runs."
                )

    def read(self, node: Value, target: TargetFacts) -> None:
        read_table((*self.table, Plain("numberOfValidityDays", "validity_days")), node, target)


class _AffectedTicket(Link):
    def write(self, source: SourceTicket, node: Value) -> None:
        if link := written((Plain("issuerPNR", "main_ticket_number"),), source):
            node["affectedTickets"] = [link]

    def read(self, node: Value, target: TargetFacts) -> None:
        for link in node.get("affectedTickets", ())[:1]:
            target.put("main_ticket_number", link.get("issuerPNR") or Code("reference", "").text(link))


class _Loading(DayAndTime):
    """A vehicle's loading period. FCB gives its end as a time without a day."""

    def write(self, source: SourceTicket, node: Value) -> None:
        super().write(source, node)
        if (end := source.facts.moment("loading_until")) and end.time is not None:
            source.put(node, "endLoadingTime", end.time.hour * 60 + end.time.minute, "loading_until")

    def read(self, node: Value, target: TargetFacts) -> None:
        super().read(node, target)
        if (start := self.found(node, target)) and "endLoadingTime" in node:
            end = clock_at(node["endLoadingTime"])
            day = start.day + timedelta(start.time is not None and end < start.time)
            target.put("loading_until", Moment(day, end, start.offset))


_PRODUCT_ID = WhenGiven(
    ("product_code", "product_number"),
    (
        Computed("productIdIA5", lambda source: source.text("product_code"), "product_code"),
        Plain("productIdNum", "product_number"),
    ),
)
_PRODUCT = (
    Code("reference", "booking_number", otherwise="ticket_number"),
    Company("productOwner", "product_owner", otherwise="issuer"),
    Computed("productIdIA5", lambda source: in_ascii(_title(source))),
    _PRODUCT_ID,
)
_BRAND = (
    Plain("serviceBrandAbrUTF8", "legs.*.train_category"),
    Plain("serviceBrandNameUTF8", "service_name"),
    WhenGiven(("service_brand",), (Plain("serviceBrand", "service_brand"),)),
)
_NOTE = Joined(
    "infoText",
    ("service_note", "product_details", "group_tariff", "charter_stock", "special_coaches", "terms"),
    printed=("charter_kind",),
)
_PRICED = (Money(), Vat(), Computed("priceType", _price_type))

_DEPARTURE = DayAndTime(
    ("departureDate", "departureTime", "departureUTCOffset"),
    ("legs.*.departure", "valid_from"),
    needs_time=True,
)
_ARRIVAL = Arrival(("arrivalDate", "arrivalTime", "arrivalUTCOffset"), ("legs.*.arrival",), _DEPARTURE)
_OPEN_JOURNEY = (Stations(), Region(), Return(), *VALIDITY, Carriers(), BRANDS)
_PARKED = DayAndTime(("fromParkingDate", "", ""), ("valid_from", "issued_at"))
_FIP_STARTS = DayAndTime(("validFromDay", "", ""), FIRST_DAY.facts)
_STATUSES = ("basic", "premium", "silver", "gold", "platinum", "senator")
_CONFIRMATIONS = {
    "train_delayed": "trainDelayConfirmation",
    "traveller_delayed": "travelerDelayConfirmation",
    "ticket_train_bound": "trainLinkedTicketDelay",
}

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
        LUGGAGE,
        _NOTE,
    ),
    "openTicket": (
        *_PRODUCT,
        *_OPEN_JOURNEY,
        WhenGiven(("area_name", "area_code", "zone_numbers", "line_numbers"), (AreaName(), Area())),
        ActivatedDays(),
        TravelClass(has_level=True),
        Tariffs(),
        Money(),
        Vat(),
        LUGGAGE,
        ADD_ONS,
        _NOTE,
    ),
    "pass": (
        *_PRODUCT[:2],
        _PRODUCT_ID,
        Computed("passDescription", _title),
        Plain("passDescription", "product_name"),
        Computed("passType", _pass_type),
        Countries(),
        PassZones(),
        TravelClass(),
        _PassValidity(),
        Plain("numberOfDaysOfTravel", "travel_days"),
        ActivatedDays(),
        BRANDS,
        Carriers("includedCarrier"),
        Tariffs(),
        Money(),
        Vat(),
        _NOTE,
    ),
    "customerCard": (
        Group("customer", TRAVELLER),
        Code("cardId", "card_number", otherwise="ticket_number"),
        Years(relative=True),
        TravelClass(),
        Computed("cardTypeDescr", _title),
        Plain("cardTypeDescr", "product_name"),
        Plain("cardType", "product_number"),
        Choice("customerStatus", "card_status", {name: code for code, name in enumerate(_STATUSES, 1)}),
        Computed("customerStatusDescr", lambda source: source.text("card_status")),
        Numbers("includedServices", "card_services"),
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
    "parkingGround": (
        *_PRODUCT,
        Ascii("parkingGroundId", "parking_id"),
        Plain("location", "parking_location"),
        Station(),
        _PARKED,
        DayAndTime(("untilParkingDate", "", ""), ("valid_until",), _PARKED),
        Ascii("accessCode", "access_code"),
        Plain("entryTrack", "parking_entry"),
        Ascii("numberPlate", "vehicle_plate"),
        Joined("specialInformation", ("service_note", "terms")),
        Money(),
        Vat(),
    ),
    "fipTicket": (
        *_PRODUCT,
        _FIP_STARTS,
        LastDay(("validUntilDay", "", ""), ("valid_until",), _FIP_STARTS),
        ActivatedDays(),
        Carriers(),
        TravelClass(),
        Plain("numberOfTravelDays", "travel_days"),
        Flag("includesSupplements", "supplement_included"),
    ),
    "stationPassage": (
        *_PRODUCT,
        Plain("productName", "product_name"),
        PassageStations(),
        *VALIDITY,
        Plain("numberOfDaysValid", "travel_days"),
    ),
    "delayConfirmation": (
        _PRODUCT[0],
        TRAIN,
        PlannedDeparture(),
        Station(),
        Plain("delay", "delay_minutes"),
        Flag("trainCancelled", "train_cancelled"),
        Choice("confirmationType", "delay_kind", _CONFIRMATIONS),
        _AffectedTicket(),
        _NOTE,
    ),
}
