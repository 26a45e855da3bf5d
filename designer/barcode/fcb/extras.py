"""The links for what comes with a fare: VAT, luggage, add-ons and service brands."""

from decimal import ROUND_HALF_UP, Decimal

from designer.barcode.asn1.schema import Value
from designer.barcode.fcb.areas import Area
from designer.barcode.fcb.days import FIRST_DAY, LAST_DAY, VALIDITY, validity
from designer.barcode.fcb.links import (
    Ascii,
    Company,
    Group,
    Items,
    Link,
    Numbers,
    Plain,
    SourceTicket,
    TargetFacts,
    WhenGiven,
    read_table,
    written,
)
from designer.barcode.fcb.people import Country
from designer.models.facts.countries import find_country


class Vat(Link):
    """The VAT that the price includes. Without vat_country, it is due where the journey starts."""

    table = (Country("country", "vat_country"), Ascii("vatId", "vat_id"))

    def write(self, source: SourceTicket, node: Value) -> None:
        if source.item > 1 or (rate := source.facts.money("vat_rate")) is None:
            return
        detail = written(self.table, source)
        places = (source.text("from_code")[:2], source.text("station_code")[:2], source.text("area_code")[:2])
        countries = filter(None, map(find_country, (*places, source.text("countries.1"))))
        if "vat_country" not in source.facts and (country := next(countries, None)):
            detail["country"] = country.number
        if "country" not in detail:
            source.remark(
                "vat_rate", "FCB needs the country of the VAT, so U_FLEX lacks it. Set vat_country."
            )
        elif rate * 10 % 1:
            source.remark("vat_rate", "FCB holds the rate in tenths of a per cent, so U_FLEX lacks the VAT.")
        else:
            source.put(detail, "percentage", int(rate * 10), "vat_rate")
            if (price := source.facts.money("price")) is not None:
                amount = price.scaleb(source.decimals) * rate / (100 + rate)
                detail["amount"] = int(amount.to_integral_value(ROUND_HALF_UP))
            node["vatDetail"] = [detail]

    def read(self, node: Value, target: TargetFacts) -> None:
        details = node.get("vatDetail", ())
        if len(details) == 1 and "percentage" in details[0]:  # one rate can't stand for several
            target.put("vat_rate", f"{Decimal(details[0]['percentage']) / 10:.2f}")
            read_table(self.table, details[0], target)


class _AddOnValidity(Link):
    """An add-on is valid as long as its ticket, unless it has days of its own."""

    own = validity(
        ("add_ons.*.start", *FIRST_DAY.facts), ("add_ons.*.end", "add_ons.*.start", *LAST_DAY.facts)
    )

    def write(self, source: SourceTicket, node: Value) -> None:
        has_own = source.text("add_ons.*.start") or source.text("add_ons.*.end")
        node |= written(self.own if has_own else VALIDITY, source)

    def read(self, node: Value, target: TargetFacts) -> None:
        of_ticket = [target.found.moments.get(name) for name in ("valid_from", "valid_until")]
        if [link.found(node, target) for link in self.own] != of_ticket:
            read_table(self.own, node, target)


class _Authorisation(Link):
    def write(self, source: SourceTicket, node: Value) -> None:
        text = source.text("add_ons.*.authorisation")
        if text.isascii() and text.isdigit():
            source.put(node, "issuerAuthorizationId", int(text[:18]), "add_ons.*.authorisation")

    def read(self, node: Value, target: TargetFacts) -> None:
        number = node.get("issuerAuthorizationId", node.get("issuerAutorizationId"))  # as before FCB 3
        target.put("add_ons.*.authorisation", number if number is not None and 0 <= number < 10**18 else None)


class _Luggage(Link):
    table = Group(
        "luggage",
        (
            Plain("maxHandLuggagePieces", "hand_luggage"),
            Plain("maxNonHandLuggagePieces", "other_luggage"),
            Items(
                "registeredLuggage",
                "registered_bags",
                (
                    Ascii("registrationId", "registered_bags.*.number"),
                    Plain("maxWeight", "registered_bags.*.weight"),
                    Plain("maxSize", "registered_bags.*.size"),
                ),
            ),
        ),
    )

    def write(self, source: SourceTicket, node: Value) -> None:
        facts = source.facts
        if "hand_luggage" in facts or "other_luggage" in facts or facts.items("registered_bags"):
            self.table.write(source, node)

    def read(self, node: Value, target: TargetFacts) -> None:
        self.table.read(node, target)


LUGGAGE = _Luggage()
ADD_ONS = Items(
    "includedAddOns",
    "add_ons",
    (
        Company("productOwner", "add_ons.*.product_owner"),
        Plain("productIdNum", "add_ons.*.product_number"),
        Plain("externalIssuerId", "add_ons.*.issuer_number"),
        _Authorisation(),
        Area("add_ons.*."),
        _AddOnValidity(),
        Plain("infoText", "add_ons.*.name"),
    ),
)
BRANDS = WhenGiven(
    ("included_brands", "excluded_brands"),
    (
        Numbers("includedServiceBrands", "included_brands"),
        Numbers("excludedServiceBrands", "excluded_brands"),
    ),
)
