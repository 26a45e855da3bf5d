"""Where and for what a ticket is good, beside its stations and trains; and the limits that no gate here can judge."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache
from string import ascii_uppercase
from typing import Any

from designer.barcode.contract import Reading
from designer.barcode.ssb.tables import ALL_COUNTRIES, COUNTRIES, ZONE_COUNTRIES
from designer.barcode.ut.tlay import rows_of
from designer.barcode.vdv.tables import ZONE
from designer.models.design.texts.wording import inflect, language_files, words_of
from designer.models.facts.countries import Country, find_country
from designer.models.facts.stations import station_coded, station_named
from designer.qa.judge.gate import CHECK, NOT_JUDGED, STATION, Gate, elements_of, station_codes
from designer.qa.judge.gate_days import TICKETS, Document, judge_days
from designer.support.errors import InputError
from designer.support.findings import Finding, error, errors_in, note, warning

_LETTERS = {str(number): letter for number, letter in enumerate(ascii_uppercase, 1)}
_NUTS_COUNTRIES = {"EL": "GR", "UK": "GB"}  # where Eurostat's letters are not ISO's
# What gives no right to travel, and whether a station's gate or barrier still takes it (B.12 11.2.6).
_NOT_FOR_TRAVEL = {
    "voucher": ("a voucher", False),
    "delayConfirmation": ("a delay confirmation", False),
    "annotation": ("an annotation", False),  # which FCB has no document for
    "parkingGround": ("a parking ticket", True),
    "stationPassage": ("a station passage", True),
}
# Limits that need knowledge which a gate is not given, by the start of their element's name.
_UNJUDGED = {
    "carrier": "carriers",
    "includedCarrier": "carriers",
    "excludedCarrier": "excluded carriers",
    "includedServiceBrands": "service brands",
    "excludedServiceBrands": "excluded service brands",
    "includedTransportType": "means of transport",
    "excludedTransportType": "excluded means of transport",
    "serviceLevel": "service level",
    "lineId": "lines",
    "city": "city",
    "binaryZoneId": "zones in the issuer's own code",
    "areaCode": "areas",
    "areaName": "areas",
    "parkingGroundId": "car park",
    "numberPlate": "number plate",
    "numberOfPossibleTrips": "number of trips",
    "numberOfDaysOfTravel": "days of travel",
    "numberOfTravelDays": "days of travel",
    "numberOfDaysValid": "days of use",
    "numberOfValidityDays": "days of validity",
}
_Node = Mapping[str, Any]


def judge_limits(
    reading: Reading, documents: list[Document], gate: Gate, *, is_current: bool
) -> Iterator[Finding]:
    """Outside the validity, it is no second fault that the day is not an activated one."""
    yield from judge_purpose(reading, documents, gate)
    yield from _limits(reading, documents, gate if is_current else replace(gate, at=None))
    yield from unjudged_limits(reading, documents, gate)


def _limits(reading: Reading, documents: list[Document], gate: Gate) -> list[Finding]:
    """One document that is good here and now is enough. A reservation or a card only goes with a ticket."""
    tickets = [each for each in documents if each.kind in TICKETS] or documents or [Document("", {}, None)]
    current = [each for each in tickets if gate.at and not each.window.lateness(gate.at)]
    results = [
        [
            *judge_days(each, gate),
            *judge_country(reading, each.node, gate),
            *judge_zone(reading, each.node, gate),
        ]
        for each in current or tickets
    ]
    return min(results, key=lambda found: len(errors_in(found)))


def judge_purpose(reading: Reading, documents: list[Document], gate: Gate) -> Iterator[Finding]:
    """A check that names a place is a check for travel. One that names only a time may be a ticket office's."""
    kinds = [each.kind for each in documents] or (["voucher"] if _has_voucher_title(reading) else [])
    if not kinds and "annotation" in reading.facts:
        kinds = ["annotation"]
    on_board = bool(gate.train or gate.travel_class)
    if kinds and all(kind in _NOT_FOR_TRAVEL for kind in kinds):
        name, opens_gates = _NOT_FOR_TRAVEL[kinds[0]]
        report = error if on_board or (gate.has_place and not opens_gates) else note
        yield report("not-for-travel", f"This is {name}, and no ticket for travel.", clause=STATION)
    elif on_board and set(kinds) == {"customerCard"}:
        message = "This is a customer card. Whether it is good for travel without a ticket was not judged."
        yield warning(NOT_JUDGED, message, clause=CHECK)


def _has_voucher_title(reading: Reading) -> bool:
    heading = " ".join(rows_of(reading.layout)[:2]).upper()
    return any(title in heading for title in _voucher_titles())


@cache
def _voucher_titles() -> frozenset[str]:
    titles = (words_of(language, {}).get("travel_voucher") for language in language_files())
    return frozenset(inflect(title, None).upper() for title in titles if title)


def _regions(node: _Node) -> list[_Node]:
    return [*node.get("validRegion", ()), *node.get("returnDescription", {}).get("validReturnRegion", ())]


def _country_of(gate: Gate) -> Country | None:
    """The country that the gate names, or else that of its station, whose code starts with the country's."""
    if gate.country:
        if not (country := find_country(gate.country)):
            raise InputError(f'"{gate.country}" is no country that we know. Give its ISO code, like AT.')
        return country
    if not (wanted := gate.station.strip()):
        return None
    station = None if wanted.isdigit() else station_coded(wanted) or station_named(wanted)
    codes = station_codes(station.code if station else wanted)
    return next(filter(None, (find_country(code[:2]) for code in codes)), None)


def _covered(reading: Reading, node: _Node) -> list[str]:
    """The countries of a pass, as ISO codes where they have one. Empty if it names none, or all."""
    codes = node.get("countries") or [code for name in COUNTRIES if (code := reading.details.get(name))]
    if ALL_COUNTRIES in codes:
        return []
    named = [iso for code in codes for iso in ZONE_COUNTRIES.get(code, (str(code),))]
    areas = [each.get("zones", {}).get("nutsCode", "")[:2].upper() for each in _regions(node)]
    if not named and all(areas):
        named = [_NUTS_COUNTRIES.get(area, area) for area in areas]
    return list(dict.fromkeys(found.iso if (found := find_country(each)) else each for each in named))


def judge_country(reading: Reading, node: _Node, gate: Gate) -> Iterator[Finding]:
    country, covered = _country_of(gate), _covered(reading, node)
    if covered and country is None:
        report = warning if gate.station else note
        message = (
            f"The ticket is good in {', '.join(covered)} only. Without a known country that was not judged."
        )
        yield report(NOT_JUDGED, message, clause=CHECK)
    elif covered and country and country.iso not in covered:
        message = f"Wrong country: the ticket is good in {', '.join(covered)}, not in {country.iso}."
        yield error("wrong-country", message, clause=CHECK)
    elif gate.country and not covered:
        message = f"The barcode lists no countries, so {gate.country} was not judged."
        yield warning(NOT_JUDGED, message, clause=CHECK)


def _zones(regions: list[_Node]) -> list[str]:
    zones = [each["zones"] for each in regions if "zones" in each]
    numbers = [str(number) for zone in zones for number in zone.get("zoneId", ())]
    areas = [zone["nutsCode"].upper() for zone in zones if zone.get("nutsCode")]
    return list(dict.fromkeys(numbers + areas))


def _vdv_zones(reading: Reading) -> list[str]:
    """Those at the ends and the one that marks the way. Only the tariff knows which lie between."""
    facts, places = reading.facts, ("vdv.from", "vdv.via", "vdv.to")
    return [facts[each] for each in places if each in facts and facts.get(f"{each}_type") == str(ZONE)]


def judge_zone(reading: Reading, node: _Node, gate: Gate) -> Iterator[Finding]:
    """A zone is a number, a letter with A as 1, or a NUTS code, which covers the longer ones that start with it."""
    own, wanted = _regions(node), gate.zone.strip().upper()
    added = [region for each in node.get("includedAddOns", ()) for region in _regions(each)]
    zones = _zones(own + added) + _vdv_zones(reading)
    named = ", ".join(zones[:20])
    if not wanted:
        if _zones(own):
            message = f"The ticket is good in the zones {named}. Without a zone that was not judged."
            yield (warning if gate.station else note)(NOT_JUDGED, message, clause=CHECK)
        return
    number = (
        str(ord(wanted) - ord("@")) if len(wanted) == 1 and wanted.isalpha() else wanted.lstrip("0") or "0"
    )
    if len(wanted) == 1 and wanted.isalpha() and set(zones) <= _LETTERS.keys():
        named = ", ".join(_LETTERS[zone] for zone in zones)
    alike = [zone for zone in zones if zone.isdigit() == number.isdigit()]
    if any(zone == number if zone.isdigit() else wanted.startswith(zone) for zone in alike):
        return
    has_route = any("viaStations" in each or "trainLink" in each for each in own)
    # A pass for a whole country may give a zone number too, which is then no limit.
    is_national = number.isdigit() and any(len(zone) == 2 and zone.isalpha() for zone in zones)
    if alike and _zones(own) and not (has_route or is_national):
        yield error(
            "wrong-zone", f"Wrong zone: the ticket is good in {named}, not in {wanted}.", clause=CHECK
        )
    else:
        cause = f"its zones ({named}) don't settle that" if zones else "it lists no zones"
        yield warning(
            NOT_JUDGED, f"Whether the ticket is good in zone {wanted} was not judged: {cause}.", clause=CHECK
        )


def unjudged_limits(reading: Reading, documents: list[Document], gate: Gate) -> Iterator[Finding]:
    """Names what an inspector must still check by eye."""
    found: dict[str, list[str]] = {}
    for document in documents:
        node = {name: value for name, value in document.node.items() if name != "includedAddOns"}
        for name, value in elements_of(node):
            if words := next((words for start, words in _UNJUDGED.items() if name.startswith(start)), ""):
                found.setdefault(words, []).append(str(value))
        is_limited = {
            "area on the map": any("polygone" in each for each in _regions(node)),
            "times for boarding": "trainValidity" in node,
            "extension in the issuer's own code": document.kind == "extension",
            "section of the route": any(
                "restrictedToRouteSection" in each for each in node.get("tariffs", ())
            ),
            "add-ons": "includedAddOns" in document.node,
            "ban in the country of residence": ("restrictedToCountryOfResidence", True) in elements_of(node),
            "reduction card": any("reductionCard" in each for each in node.get("tariffs", ())),
            "trains": bool(document.train_links) and not gate.train,
        }
        found |= {words: [] for words, applies in is_limited.items() if applies}
        if "validRegionDesc" in node and not node.keys() & {"fromStationNum", "fromStationNameUTF8"}:
            found["area"] = [node["validRegionDesc"]]
    control = (reading.flex or {}).get("controlDetail", {})
    if ("linkMode", "onlyValidInCombination") in elements_of(control):
        found["need for its main ticket"] = []
    if control.get("onlineValidationRequired"):
        found["need for a check online"] = []
    if own := [each.id for each in reading.records if not each.id.startswith(("U_", "FCB"))]:
        found["conditions in the carriers' own records"] = own
    if not documents:
        by_fact = {
            "travel_days": "days of travel",
            "vdv.from": "zone of departure",
            "vdv.to": "zone of arrival",
        }
        found |= {
            words: [text] for fact, words in by_fact.items() if (text := reading.facts.get(fact, "0")) != "0"
        }
        if reading.layout or "product_block" in reading.details:
            found["conditions that it gives only as text or in the issuer's own code"] = []
    if found:
        limits = (
            f"{words} ({', '.join(list(dict.fromkeys(values))[:8])[:80]})" if values else words
            for words, values in found.items()
        )
        yield note(NOT_JUDGED, f"Not judged: the ticket's {'; '.join(limits)}.", clause=CHECK)
