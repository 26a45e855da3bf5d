"""The links for those who travel, and for their tariffs."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from typing import NamedTuple

from designer.barcode.asn1.schema import Value
from designer.barcode.fcb.days import day_of_year
from designer.barcode.fcb.links import (
    Ascii,
    Choice,
    Code,
    Computed,
    Link,
    Plain,
    SourceTicket,
    TargetFacts,
    read_table,
    written,
)
from designer.models.facts.countries import country_numbered, find_country
from designer.models.facts.moments import Moment

_MOST = 200  # passengers in one tariff; a larger group takes several
_COUNTED_AS = {
    **dict.fromkeys(("adult", "senior", "youth", "freeAddonPassenger"), "adults"),
    **dict.fromkeys(("child", "freeAddonChild"), "children"),
}
_USUAL_TYPES = {"adults": "adult", "children": "child"}
# The choices of the fact passenger_type that FCB names otherwise.
_TYPE_NAMES = {"free_adult": "freeAddonPassenger", "free_child": "freeAddonChild"}
_YOUTH_PASS = re.compile(r"- ?26$|\byouth\b", re.IGNORECASE)  # 918-2 2.12.1, 2.13.1, 2.15.1
_TARIFF_CODE = Code("tariffId", "tariffs.*.code")
_REDUCTION_CARD = (
    Plain("cardName", "tariffs.*.reduction_card"),
    Code("cardId", "tariffs.*.reduction_card_number"),
)


class _Surname(Plain):
    """A name that was given only as printed can't be split."""

    def write(self, source: SourceTicket, node: Value) -> None:
        super().write(source, node)
        if not node:
            Plain(self.element, "travellers.*.name").write(source, node)


class _Birth(Link):
    def write(self, source: SourceTicket, node: Value) -> None:
        if born := source.facts.moment(source.path("travellers.*.birth_date")):
            source.put(node, "yearOfBirth", born.day.year, "travellers.*.birth_date")
            node |= {"monthOfBirth": born.day.month, "dayOfBirthInMonth": born.day.day}

    def read(self, node: Value, target: TargetFacts) -> None:
        with suppress(KeyError, ValueError):
            if "dayOfBirth" in node:
                born = day_of_year(node["yearOfBirth"], node["dayOfBirth"])
            else:
                born = date(node["yearOfBirth"], node["monthOfBirth"], node["dayOfBirthInMonth"])
            target.put("travellers.*.birth_date", Moment(born))


@dataclass(frozen=True)
class Country(Link):
    element: str
    fact: str

    def write(self, source: SourceTicket, node: Value) -> None:
        if text := source.text(self.fact):
            if country := find_country(text):
                node[self.element] = country.number
            else:
                source.remark(
                    self.fact, f'"{text}" is no known country, so U_FLEX lacks it. Use its ISO code.'
                )

    def read(self, node: Value, target: TargetFacts) -> None:
        if self.element in node and (country := country_numbered(node[self.element])):
            target.put(self.fact, country.iso)


TRAVELLER = (
    Plain("firstName", "travellers.*.first_name"),
    _Surname("lastName", "travellers.*.last_name"),
    Ascii("passportId", "travellers.*.passport"),
    Choice("gender", "travellers.*.salutation", {"ms": "female", "mr": "male"}),
    _Birth(),
    Country("countryOfResidence", "travellers.*.residence"),
    Country("countryOfPassport", "travellers.*.passport_country"),
    Computed("ticketHolder", lambda source: source.item == 1),
)


class Travellers(Link):
    def write(self, source: SourceTicket, node: Value) -> None:
        count, passengers = len(source.facts.items("travellers")), source.facts.number("passengers")
        if source.face.layout.document == "pass" and passengers and count > passengers:
            message = f"The pass is for {passengers}, so U_FLEX lacks the further travellers."
            source.remark(f"travellers.{passengers + 1}.last_name", message)
            count = passengers
        if count:
            node["traveler"] = [written(TRAVELLER, source.at(item)) for item in range(1, count + 1)]

    def read(self, node: Value, target: TargetFacts) -> None:
        for item, traveller in enumerate(node.get("traveler", ()), 1):
            read_table(TRAVELLER, traveller, target.at(item))


class _Line(NamedTuple):
    """One of the ticket's tariffs. Without a type, its passengers are those whom the other lines leave."""

    item: int
    name: str
    passengers: int
    type: str = ""


@dataclass(frozen=True)
class Tariffs(Link):
    """FCB counts adults and children through their tariffs, so a tariff that both use is written twice."""

    single: bool = False  # a car carriage has exactly one

    def write(self, source: SourceTicket, node: Value) -> None:
        facts = source.facts
        left = {name: facts.number(name) or 0 for name in _USUAL_TYPES}
        lines = _lines(source, sum(left.values()))
        for line in lines:
            if counted := _COUNTED_AS.get(line.type):
                left[counted] = max(left[counted] - line.passengers, 0)
        counts = [line.passengers for line in lines if not line.type]
        adds_up = sum(counts) == sum(left.values()) > 0 and not self.single
        is_plain = len(counts) == 1 or (counts == list(left.values()) and counts[0] != counts[1])
        if adds_up and all(left.values()) and not is_plain:
            source.remark(
                "tariffs.1.count", "U_FLEX gives the first tariffs to the adults, the last to the children."
            )
        tariffs = []
        for line in lines:
            shares = _take(left, line.passengers) if adds_up and not line.type else []
            if not shares and (line.name or line.passengers):
                shares = [(line.type, line.passengers)]
            for kind, share in shares:
                whole, rest = divmod(share, _MOST) if _MOST < share <= _MOST * 100 else (0, share)
                parts = [_MOST] * whole + ([rest] if rest or not whole else [])
                tariffs += [_tariff(source.at(line.item), line, kind, part) for part in parts]
        if self.single:
            node["tariff"] = tariffs[0] if tariffs else {"restrictedToCountryOfResidence": False}
        elif tariffs:
            node["tariffs"] = tariffs

    def read(self, node: Value, target: TargetFacts) -> None:
        given = node.get("tariffs") or node.get("tariff") or []
        tariffs = given if isinstance(given, list) else [given]
        counts = {"adults": 0, "children": 0}
        for tariff in tariffs:
            if name := _COUNTED_AS.get(tariff.get("passengerType")):
                counts[name] += tariff.get("numberOfPassengers", 1)
        if any(tariff.get("restrictedToCountryOfResidence") for tariff in tariffs):
            target.put("residence_restricted", "yes")
        if any(counts.values()):
            target.found.add(counts)
        described = (each for each in tariffs if any(_description(each)))
        for item, ((name, kind, code, cards), same) in enumerate(groupby(described, _description), 1):
            target.put(f"tariffs.{item}.name", name)
            target.put(f"tariffs.{item}.count", sum(each.get("numberOfPassengers", 1) for each in same))
            if kind or code or cards:
                target.put(f"tariffs.{item}.passenger_type", kind)
                target.put(f"tariffs.{item}.code", code)
                read_table(_REDUCTION_CARD, cards[0] if cards else {}, target.at(item))


def _lines(source: SourceTicket, passengers: int) -> list[_Line]:
    given = [
        (item, line)
        for item, line in enumerate(source.facts.items("tariffs"), 1)
        if line.number("count") != 0  # FCB would take it for one passenger
    ]
    lines = []
    for item, line in given:
        kind = _TYPE_NAMES.get(line.text("passenger_type"), line.text("passenger_type"))
        usual = passengers if len(given) == 1 else 0
        count = line.number("count") or usual or int(bool(kind))
        lines.append(_Line(item, f"{line.text('name')} {line.text('comment')}".strip(), count, kind))
    return lines or [_Line(1, source.facts.text("group_tariff"), passengers)]


def _tariff(source: SourceTicket, line: _Line, kind: str, count: int) -> Value:
    facts = source.facts
    is_youth = ("youth_age" in facts and facts.number("adults") == 1) or _is_youth_pass(source)
    if kind and not line.type and facts.text("place_kind") == "bicycle":
        kind = "bicycle"
    elif kind == "adult" and not line.type and is_youth:
        kind = "youth"
    tariff: Value = {"restrictedToCountryOfResidence": facts.flag("residence_restricted")}
    source.put(tariff, "numberOfPassengers", count or None, "passengers")
    source.put(tariff, "passengerType", kind, "passengers")
    source.put(tariff, "tariffDesc", line.name, "tariffs.*.name")
    aged = {"child": "child_age", "youth": "youth_age"}.get(kind)
    if aged and (age := facts.number(aged)) is not None:
        source.put(tariff, "ageBelow", age + 1, aged)
    if source.text(_TARIFF_CODE.fact):
        _TARIFF_CODE.write(source, tariff)
    if any(source.text(link.fact) for link in _REDUCTION_CARD):
        tariff["reductionCard"] = [written(_REDUCTION_CARD, source)]
    return tariff


def _is_youth_pass(source: SourceTicket) -> bool:
    names = (source.text("product_name"), source.text("product_details"))
    return source.face.layout.document == "pass" and any(map(_YOUTH_PASS.search, names))


def _description(tariff: Value) -> tuple[str, str, str, list[Value]]:
    """A tariff's name, type, code and cards. Adults and children need no type, as their counts tell them."""
    kind: str = tariff.get("passengerType", "")
    choices = {element: choice for choice, element in _TYPE_NAMES.items()}
    own = "" if kind in _USUAL_TYPES.values() else choices.get(kind, kind)
    return tariff.get("tariffDesc", ""), own, _TARIFF_CODE.text(tariff), tariff.get("reductionCard", [])


def _take(left: dict[str, int], count: int) -> list[tuple[str, int]]:
    """The next `count` of the passengers who have no tariff yet, by their type."""
    shares = []
    for counted, waiting in left.items():
        if share := min(waiting, count):
            shares.append((_USUAL_TYPES[counted], share))
            left[counted] -= share
            count -= share
    return shares
