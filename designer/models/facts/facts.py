"""A ticket's facts with their types, ready for the face and the barcodes."""

from collections.abc import Iterator, Mapping
from datetime import datetime, time, timedelta
from decimal import Decimal
from typing import TypeVar

from designer.models.facts.catalogue import Catalogue, Fact
from designer.models.facts.moments import Days, Moment
from designer.models.facts.rmv_validity import last_day
from designer.models.facts.routes import Route
from designer.models.facts.values import Name, Value, value_text

_T = TypeVar("_T")
_END_OF_SERVICE = time(3)


class Facts:
    """Values by path. The first item of a list answers to its long and its short name; an unset fact is absent."""

    __slots__ = ("_items", "values")

    def __init__(self, values: Mapping[str, Value], items: Mapping[str, list["Facts"]] | None = None) -> None:
        self.values = values
        self._items = items or {}

    def __contains__(self, path: str) -> bool:
        return path in self.values

    def __iter__(self) -> Iterator[str]:
        return iter(self.values)

    def text(self, path: str) -> str:
        value = self.values.get(path, "")
        return value if type(value) is str else value_text(value)

    def flag(self, path: str) -> bool:
        return bool(self.values.get(path))

    def number(self, path: str) -> int | None:
        return self._typed(path, int)

    def money(self, path: str) -> Decimal | None:
        return self._typed(path, Decimal)

    def moment(self, path: str) -> Moment | None:
        return self._typed(path, Moment)

    def days(self, path: str) -> Days | None:
        return self._typed(path, Days)

    def route(self, path: str) -> Route | None:
        return self._typed(path, Route)

    def texts(self, path: str) -> tuple[str, ...]:
        """A list of plain values, such as `carriers`."""
        value = self.values.get(path)
        return value if isinstance(value, tuple) else ()

    def items(self, path: str) -> list["Facts"]:
        """A list's items, each with its own facts: `items("legs")[1].text("from_name")`."""
        return self._items.get(path, [])

    @property
    def issued_at(self) -> datetime:
        """The instant of issue, with its own offset."""
        moment = self.moment("issued_at")
        assert moment, "resolve() always sets it"
        return moment.instant

    def as_text(self) -> dict[str, str]:
        return {
            path: value_text(value)
            for path, value in self.values.items()
            if not isinstance(value, tuple | Name)
        }

    def _typed(self, path: str, kind: type[_T]) -> _T | None:
        value = self.values.get(path)
        return value if isinstance(value, kind) else None


def resolve(
    given: Mapping[str, str], catalogue: Catalogue, now: datetime, follows: Mapping[str, str] | None = None
) -> Facts:
    """Read facts from their text. A fact in `follows` that is unset takes the value of the one it follows.

    A route that follows another is its way back.
    """
    issued = Moment.of(now)
    if text := given.get("issued_at"):
        stated = catalogue["issued_at"].parse(text, now.date())
        issued = Moment.of(stated.instant) if isinstance(stated, Moment) else issued
    values: dict[str, Value] = {}
    items: dict[str, list[dict[str, Value]]] = {}

    def put(fact: Fact, value: Value) -> None:
        values[fact.path] = values[fact.name] = value
        if fact.list:
            entries = items.setdefault(fact.list, [])
            while len(entries) < fact.item:
                entries.append({})
            entries[fact.item - 1][fact.path.rpartition(".")[2]] = value

    for path, text in given.items():
        if text:
            fact = catalogue[path]
            put(fact, fact.parse(text, issued.day))
    values["issued_at"] = issued
    _derive(values)
    for path, leader in (follows or {}).items():
        fact, value = catalogue[path], values.get(catalogue[leader].path)
        if value is not None and fact.path not in values and _still_follows(fact, given, items):
            put(fact, value.back if isinstance(value, Route) else fact.parse(value_text(value), issued.day))
    if "zones" in items:
        values.setdefault("zone_count", len(items["zones"]))
    for name, entries in items.items():
        if f"{name}.*" in catalogue.facts:
            values[name] = tuple(value_text(value) for entry in entries for value in entry.values())
    for number, traveller in enumerate(items.get("travellers", ()), 1):
        first, last = str(traveller.get("first_name", "")), str(traveller.get("last_name", ""))
        if (first or last) and "name" not in traveller:
            put(catalogue[f"travellers.{number}.name"], Name(first, last))
    return Facts(values, {name: [Facts(entry) for entry in entries] for name, entries in items.items()})


def _still_follows(fact: Fact, given: Mapping[str, str], items: Mapping[str, list[dict[str, Value]]]) -> bool:
    """Whether a fact takes another's value. A leg with its own station doesn't, nor does a count add an item."""
    stem, _, last = fact.path.rpartition(".")
    if last == "count":
        return fact.item <= max(len(items.get(fact.list, ())), 1)
    ends = ("from", "to") if last == "via" else (last.partition("_")[0],)
    return not any(given.get(f"{stem}.{end}_{part}") for end in ends for part in ("name", "code"))


def _derive(values: dict[str, Value]) -> None:
    counts = [count for name in ("adults", "children") if isinstance(count := values.get(name), int)]
    if counts:
        values.setdefault("passengers", sum(counts))
    if isinstance(passengers := values.get("passengers"), int):
        values.setdefault("members", max(passengers - 1, 0))
    if seats := str(values.get("seats", "")).replace(",", " ").split():
        values.setdefault("places", sum(map(_seats_in, seats)))
    elif "passengers" in values:
        values.setdefault("places", values["passengers"])
    first, days = values.get("valid_from", values["issued_at"]), int(str(values.get("vdv.days", 1)))
    if isinstance(first, Moment) and (last := last_day(str(values.get("vdv.kind")), first.day, days)):
        values.setdefault("valid_until", Moment(last))
    if values.get("calendar_month") is True and isinstance(first, Moment):
        next_month = (first.day.replace(day=1) + timedelta(31)).replace(day=1)
        values.setdefault("valid_until", Moment(next_month, _END_OF_SERVICE))
    for name in ("language", "second_language"):
        values[name] = str(values.get(name, "")).lower()
    values["language"] = values["language"] or "en"
    if values["second_language"] in ("", values["language"]):
        del values["second_language"]


def _seats_in(entry: str) -> int:
    """The number of seats that a text names: one for "45", four for "41-44"."""
    first, _, last = entry.partition("-")
    ranged = all(part.isascii() and part.isdigit() and len(part) < 5 for part in (first, last))
    return max(int(last) - int(first) + 1, 1) if ranged else 1
