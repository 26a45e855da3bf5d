"""The links for those who travel, and for their tariffs."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from itertools import groupby

from designer.barcode.asn1.schema import Value
from designer.barcode.fcb.days import day_of_year
from designer.barcode.fcb.links import (
    Ascii,
    Choice,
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
    "adult": "adults",
    "senior": "adults",
    "youth": "adults",
    "freeAddonPassenger": "adults",
    "child": "children",
    "freeAddonChild": "children",
}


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
class _Country(Link):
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
    _Country("countryOfResidence", "travellers.*.residence"),
    _Country("countryOfPassport", "travellers.*.passport_country"),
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


@dataclass(frozen=True)
class Tariffs(Link):
    """FCB counts adults and children through their tariffs, so a tariff that both use is written twice."""

    single: bool = False  # a car carriage has exactly one

    def write(self, source: SourceTicket, node: Value) -> None:
        facts = source.facts
        left = {"adult": facts.number("adults") or 0, "child": facts.number("children") or 0}
        total = sum(left.values())
        lines = [
            (f"{line.text('name')} {line.text('comment')}".strip(), line.number("count"))
            for line in facts.items("tariffs")
            if line.number("count") != 0  # FCB would take it for one passenger
        ] or [(facts.text("group_tariff"), total)]
        counts = [count or 0 for _, count in lines] if len(lines) > 1 else [lines[0][1] or total]
        adds_up = sum(counts) == total > 0 and not self.single
        is_plain = len(lines) == 1 or (counts == list(left.values()) and counts[0] != counts[1])
        if adds_up and all(left.values()) and not is_plain:
            source.remark(
                "tariffs.1.count", "U_FLEX gives the first tariffs to the adults, the last to the children."
            )
        tariffs = []
        for (name, _), count in zip(lines, counts, strict=True):
            shares = list(_take(left, count) if adds_up else ()) or ([("", count)] if name or count else [])
            for kind, share in shares:
                whole, rest = divmod(share, _MOST) if _MOST < share <= _MOST * 100 else (0, share)
                parts = [_MOST] * whole + ([rest] if rest or not whole else [])
                tariffs += [self._tariff(source, name, kind, part) for part in parts]
        if self.single:
            node["tariff"] = tariffs[0] if tariffs else {"restrictedToCountryOfResidence": False}
        elif tariffs:
            node["tariffs"] = tariffs

    def _tariff(self, source: SourceTicket, name: str, kind: str, count: int) -> Value:
        tariff: Value = {"restrictedToCountryOfResidence": source.facts.flag("residence_restricted")}
        source.put(tariff, "numberOfPassengers", count or None, "passengers")
        source.put(tariff, "passengerType", kind, "passengers")
        source.put(tariff, "tariffDesc", name, "tariffs.1.name")
        aged = {"child": "child_age", "adult": "youth_age" if source.facts.number("adults") == 1 else ""}.get(
            kind
        )
        if aged and (age := source.facts.number(aged)) is not None:
            source.put(tariff, "ageBelow", age + 1, aged)
        return tariff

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
        named = groupby((each for each in tariffs if each.get("tariffDesc")), lambda each: each["tariffDesc"])
        for item, (name, same) in enumerate(named, 1):
            target.put(f"tariffs.{item}.name", name)
            target.put(f"tariffs.{item}.count", sum(each.get("numberOfPassengers", 1) for each in same))


def _take(left: dict[str, int], count: int) -> list[tuple[str, int]]:
    """The next `count` of the passengers who have no tariff yet, by their type."""
    shares = []
    for kind, waiting in left.items():
        if share := min(waiting, count):
            shares.append((kind, share))
            left[kind] -= share
            count -= share
    return shares
