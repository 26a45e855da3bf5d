"""Holds a ticket against the time and place of a check, as a gate does (ERA B.12 11.2.4 to 11.2.6)."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, datetime, timedelta, timezone
from typing import Any, NamedTuple

from designer.models.facts.moments import Moment, current_minute, parse_moment
from designer.models.facts.routes import parse_route
from designer.models.facts.stations import name_words, station_coded
from designer.support.errors import InputError
from designer.support.findings import Finding, error, note, warning

CHECK, PLATFORM, STATION = "B.12 11.2.4", "B.12 11.2.5", "B.12 11.2.6"
NOT_JUDGED = "not-judged"
_STATION_FACT = re.compile(r"(?:legs\.[0-9]+\.)?(?:from|to)_(?:name|code|alpha)")
_STATION_ELEMENT = re.compile(r"(?:fromS|toS|s)tation(?:Num|IA5|NameUTF8)")
_MAIN_STATION = dict.fromkeys(("HB", "HAUPTBAHNHOF"), "HBF")


@dataclass(frozen=True, slots=True)
class Gate:
    """When and where a ticket is shown. What is left empty is not judged."""

    at: Moment | None = None
    station: str = ""  # a name, a UIC code or five letters
    train: str = ""
    travel_class: str = ""
    production: bool = False  # a reader in service, which takes no test key (B.12 11.5.11)
    country: str = ""  # an ISO code, a UIC code or a name; without it, the station's
    zone: str = ""  # a number, a letter or a NUTS code

    @property
    def has_place(self) -> bool:
        return bool(self.station or self.train or self.travel_class or self.country or self.zone)

    @property
    def day(self) -> date | None:
        return self.at.day if self.at else None


class Period(NamedTuple):
    """Both ends are included, and an absent one is open."""

    first: Moment | None
    last: Moment | None

    def __str__(self) -> str:
        first, last = (str(end or "").replace("T", " ") for end in self)
        if first == last:
            return f"on {first}"
        return " ".join(filter(None, (first and f"from {first}", last and f"until {last}")))

    def lateness(self, at: Moment) -> int:
        """Below 0 before the period, above 0 after it."""
        first, last = self
        if first and _on_clock_of(first, at)[1] < first.start:
            return -1
        grace = timedelta(
            seconds=0 if last and last.end.second else 59
        )  # the last minute is valid to its end
        return int(bool(last and _on_clock_of(last, at)[0] > last.end + grace))


def parse_instant(text: str) -> Moment:
    """A day, a wall time, an instant with its offset, or "now"."""
    now = current_minute()
    return Moment.of(now) if text.strip().lower() == "now" else parse_moment(text, now.date())


def _on_clock_of(end: Moment, at: Moment) -> tuple[datetime, datetime]:
    """The span that `at` means, in the ticket's wall time. A day without a time means all of it."""
    if end.offset is None or at.offset is None:
        return at.start, at.end
    there = at.instant.astimezone(timezone(end.offset)).replace(tzinfo=None)
    return there, there


def judge_validity(periods: list[Period], at: Moment) -> Iterator[Finding]:
    """A barcode with several documents is valid while any of them is."""
    if not periods:
        yield warning(
            "validity-unknown", "The barcode names no validity, so the time was not judged.", clause=CHECK
        )
        return
    places = {period.lateness(at): period for period in reversed(periods)}
    checked = f"and it is {str(at).replace('T', ' ')}"
    if 0 in places:
        return
    if -1 in places:
        yield error("not-yet-valid", f"Not yet valid: it is good {places[-1]}, {checked}.", clause=CHECK)
    else:
        yield error("expired", f"Expired: it was good {places[1]}, {checked}.", clause=CHECK)


def judge_place(facts: Mapping[str, str], flex: Mapping[str, Any], gate: Gate) -> Iterator[Finding]:
    elements = list(elements_of(flex.get("transportDocument", [])))
    if gate.station:
        letters = {text for name, text in facts.items() if name.endswith("_alpha")}
        yield from _station(_stations_of(facts, elements), letters, gate.station.strip())
    if gate.train:
        trains = [text for name, text in facts.items() if name.rpartition(".")[2] == "train"]
        trains += [str(value) for name, value in elements if name in ("trainNum", "trainIA5")]
        yield from _train(list(dict.fromkeys(trains)), gate.train)
    if gate.travel_class:
        classes = {text.upper() for name, text in facts.items() if name.rpartition(".")[2] == "travel_class"}
        yield from _class(classes, gate.travel_class.strip().upper())


def _stations_of(facts: Mapping[str, str], elements: list[tuple[str, Any]]) -> list[str]:
    """Every name and code of a station at which the journey starts or ends, or which its route names."""
    found = [text for name, text in facts.items() if _STATION_FACT.fullmatch(name)]
    found += [str(value) for name, value in elements if _STATION_ELEMENT.fullmatch(name)]
    for text in (text for name, text in facts.items() if name.rpartition(".")[2] == "via"):
        try:
            found += [part for stop in parse_route(text).stops for part in (stop.name, stop.code) if part]
        except InputError:
            found += re.findall(r"[^*/()<>]+", text)
    return list(dict.fromkeys(found))


def elements_of(value: Any, name: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(value, Mapping):
        for key, inner in value.items():
            yield from elements_of(inner, key)
    elif isinstance(value, list):
        for inner in value:
            yield from elements_of(inner, name)
    else:
        yield name, value


def _station(stations: list[str], letters: set[str], wanted: str) -> Iterator[Finding]:
    """Judge the gate's station. Codes are compared with codes and names with names, helped by the directory."""
    known = next(filter(None, map(station_coded, station_codes(wanted) or [wanted])), None)
    spellings = [wanted, *((known.name, known.short) if known else ())]
    alike = [
        (held, spelling)
        for held in stations
        for spelling in spellings
        if held.isdigit() == spelling.isdigit()
        and (held not in letters or re.fullmatch("[A-Z]{5}", spelling))
    ]
    if not stations:
        message = f"The barcode names no station, so {wanted} was not held against one."
        yield note("any-station", message, clause=STATION)
    elif not alike:
        message = (
            f"{wanted} was not judged: the barcode gives its stations in another form, as in {stations[0]}."
        )
        yield warning("station-unknown", message, clause=STATION)
    elif not any(_same_station(held, spelling) for held, spelling in alike):
        named = list(dict.fromkeys(held for held, _ in alike))[:12]
        message = f"Wrong station: {wanted} is not among the ticket's, which are {', '.join(named)}."
        yield error("wrong-station", message, clause=STATION)


def station_codes(text: str) -> list[str]:
    """The UIC codes that a number may stand for. An eighth digit is a check digit, or an issuer's own prefix."""
    digits = text.lstrip("0")
    if not digits.isdigit():
        return []
    return [digits[:7], digits[1:]] if len(digits) == 8 else [digits.zfill(7)[-7:]]


def _same_station(held: str, wanted: str) -> bool:
    """Whether two names mean one station. A ticket may shorten the name, or give only the town."""
    if wanted.isdigit():
        return not set(station_codes(held)).isdisjoint(station_codes(wanted))
    ticket, gate = (
        [_MAIN_STATION.get(word, word) for word in name_words(name) if word != "CITY"]
        for name in (held, wanted)
    )
    pairs = list(zip(ticket, gate, strict=False))
    cut = len(held) >= 15  # as 17 columns demand (918-2 2.1.5)
    return bool(pairs) and all(
        ours == theirs or ((index or cut) and (theirs.startswith(ours) or ours.startswith(theirs)))
        for index, (ours, theirs) in enumerate(pairs)
    )


def train_number(train: str) -> str:
    """Of "EC 0163", 163."""
    return re.sub(r"^[^0-9]*0*(?=[0-9])", "", "".join(train.upper().split()))


def _train(trains: list[str], wanted: str) -> Iterator[Finding]:
    if not trains:
        yield note(
            "any-train", f"The barcode names no train, so {wanted} was not held against one.", clause=PLATFORM
        )
    elif train_number(wanted) not in map(train_number, trains):
        message = f"Wrong train: the ticket is for {' and '.join(trains[:6])}, not for {wanted}."
        yield error("wrong-train", message, clause=PLATFORM)


def _class(classes: set[str], wanted: str) -> Iterator[Finding]:
    if not classes:
        yield note("any-class", "The ticket names no class.", clause=CHECK)
    elif wanted not in classes and not (wanted == "2" and "1" in classes):
        message = f"Wrong class: the ticket is for class {' and '.join(sorted(classes))}, not for {wanted}."
        yield error("wrong-class", message, clause=CHECK)
