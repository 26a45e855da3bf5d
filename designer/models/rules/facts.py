"""Rules on what the facts say."""

import re
from collections.abc import Iterator
from datetime import timedelta
from functools import lru_cache

from designer.models.face.face import Face
from designer.models.face.typeset import cite
from designer.models.facts.catalogue import Catalogue, Fact
from designer.models.facts.facts import Facts
from designer.models.facts.moments import Moment
from designer.models.facts.values import IN_THOUSANDTHS, Value, has_three_decimals
from designer.models.rules.contradictions import check_contradictions
from designer.models.rules.documents import check_document
from designer.support.findings import Finding, Fix, error, warning
from designer.support.text import counted

_UIC_LANGUAGES = ("en", "fr", "de", "it")
_CODE_CLAUSES = {
    "Journey": "918-2 2.2.1",
    "Price": "918-2 2.1.7",
    "Issue": "918-2 2.2.1",
    "Where and when": "B.12 11",
}
_INDIVIDUAL = {"adults": 5, "children": 1}
_SMALLEST_GROUP = 6
_NO_PERSONS = ("dog", "bicycle")


def check_facts(face: Face, catalogue: Catalogue) -> Iterator[Finding]:
    facts = face.facts
    for path, value in facts.values.items():
        if type(value) is str and (finding := _malformed(catalogue, path, value)):
            yield finding
    clause = cite(face.layout.clause.split(",")[0]) or "918-2 1.2.3"
    yield from _times(facts, clause)
    yield from check_contradictions(facts)
    shown = {path for text in face.texts for path in text.facts}
    yield from _party(face, clause, shown)
    if face.layout.document == "reservation" or "seats" in shown:
        yield from _places(facts, clause)
    yield from _price(face, clause)
    yield from check_document(face, clause, shown)
    if not face.layout.language and face.layout.document != "vdv":
        yield from _languages(facts)


@lru_cache(maxsize=4096)
def _malformed(catalogue: Catalogue, path: str, value: Value) -> Finding | None:
    fact = catalogue.find(path)
    if not fact or not fact.pattern or fact.name != path or re.fullmatch(fact.pattern, str(value)):
        return None
    clause = _CODE_CLAUSES.get(fact.group, "918-2 1.2.3")
    message = f'"{value}" is malformed: use {fact.hint}.'
    return error("malformed", message, clause=clause, where=path, fix=_respelling(fact, str(value)))


def _respelling(fact: Fact, text: str) -> Fix | None:
    spellings = (text.upper(), text.lower(), text.replace(" ", ""), text.zfill(4))
    good = next((spelling for spelling in spellings if re.fullmatch(fact.pattern, spelling)), None)
    return Fix(f'Use "{good}"', "fact", fact.name, good) if good else None


def _before(end: Moment, start: Moment) -> bool:
    """Whether one moment precedes another. Wall times compare as written, unless both have an offset."""
    if end.offset is not None and start.offset is not None:
        return end.instant < start.instant
    return end.end < start.start


def _times(facts: Facts, clause: str) -> Iterator[Finding]:
    for number, leg in enumerate(facts.items("legs"), 1):
        departure, arrival = leg.moment("departure"), leg.moment("arrival")
        if departure and arrival and _before(arrival, departure):
            path = "arrival" if number == 1 else f"legs.{number}.arrival"
            later = Moment(arrival.day + timedelta(1), arrival.time, arrival.offset)
            fix = None if _before(later, departure) else Fix("Arrive a day later", "fact", path, str(later))
            message = f"The arrival, {arrival}, is before the departure, {departure}. Correct one of them."
            yield error("arrival-before-departure", message, clause=clause, where=path, fix=fix)
    first, last = facts.moment("valid_from"), facts.moment("valid_until")
    if first and last and _before(last, first):
        message = f"The validity ends on {last}, before it starts on {first}. Correct one of them."
        yield error("validity-backwards", message, clause=clause, where="valid_until")
    born, issued = facts.moment("birth_date"), facts.moment("issued_at")
    if born and issued and born.day > issued.day:
        message = f"{born} is after the day of issue. Correct it."
        yield warning("born-after-issue", message, clause=clause, where="birth_date")


def _party(face: Face, clause: str, shown: set[str]) -> Iterator[Finding]:
    facts, document = face.facts, face.layout.document
    passengers = facts.number("passengers")
    where = "passengers" if "passengers" in shown else "adults"
    if passengers is None:
        return
    if passengers == 0:
        message = "The ticket is for nobody. Set adults or children."
        yield error("no-passenger", message, clause="918-2 1.1", where=where)
    elif document == "group" and passengers < _SMALLEST_GROUP:
        message = (
            f"A group has {_SMALLEST_GROUP} passengers or more, and this has {passengers}. Use a ticket."
        )
        yield warning("group-size", message, clause="918-2 1.1", where=where)
    elif document in ("reservation", "open-ticket") and "adults" in shown:
        for name, most in _INDIVIDUAL.items():
            if (count := facts.number(name) or 0) > most:
                # Special international services may differ, so this is no error.
                message = (
                    f"An individual ticket is for up to 5 adults and 1 child, and this has {count} {name}. "
                    "Issue further tickets or a group ticket."
                )
                yield warning("party-size", message, clause="918-2 1.1", where=name)
    elif document in ("pass", "customer-card") and passengers > 1 and not shown & {"adults", "passengers"}:
        message = f"This document is for one person, and {passengers} are counted. Issue one for each."
        yield error("party-size", message, clause=clause, where=where)
    tariffs = (each for each in facts.items("tariffs") if each.text("passenger_type") not in _NO_PERSONS)
    counts = [each for tariff in tariffs if (each := tariff.number("count")) is not None]
    whole = facts.number("page") == 1 and document in ("reservation", "open-ticket", "group")
    if whole and counts and sum(counts) != passengers and ("tariffs.1.count" in shown or document == "group"):
        message = (
            f"The tariffs count {counted(sum(counts), 'passenger')}, and the ticket has {passengers}. "
            "Correct the counts."
        )
        yield warning("tariff-count", message, clause=clause, where="tariffs.1.count")


def _places(facts: Facts, clause: str) -> Iterator[Finding]:
    passengers, places = facts.number("passengers"), facts.number("places")
    if "seats" not in facts or not places or facts.flag("overbooked"):
        return
    seats = facts.text("seats").replace(",", " ").split()
    if len(set(seats)) < len(seats):
        yield error("seats", "A place is named twice. Name each once.", clause=clause, where="seats")
    if passengers and places != passengers and facts.text("place_kind") != "bicycle":
        message = f"Places: {places}; passengers: {passengers}. Name a place for each passenger."
        yield warning("seats", message, clause=clause, where="seats")
    counts = [count for position in facts.items("positions") if (count := position.number("count"))]
    if counts and sum(counts) != places:
        message = (
            f"The positions count {counted(sum(counts), 'place')}, and the ticket has {places}. "
            "Correct the counts."
        )
        yield warning("seats", message, clause=clause, where="positions.1.count")


def _price(face: Face, clause: str) -> Iterator[Finding]:
    facts = face.facts
    if "price" in facts and face.layout.unpriced:
        message = "This document is unpriced, so the price would be in the barcode alone. Clear it."
        fix = Fix("Clear the price", "fact", "price", "")
        yield warning("unpriced", message, clause=clause, where="price", fix=fix)
        return
    if "price" in facts and "currency" not in facts:
        message = "The price has no currency. Set it."
        yield error("missing-fact", message, clause="918-2 2.1.7", where="currency")
    if (
        (price := facts.money("price"))
        and has_three_decimals(price)
        and facts.text("currency") not in IN_THOUSANDTHS
    ):
        message = f"{price} has three decimals. If the mark parts thousands, leave it out."
        fix = Fix(f"Set the price to {price * 1000:.0f}", "fact", "price", f"{price * 1000:.0f}")
        yield warning("three-decimals", message, clause="918-2 2.1.7", where="price", fix=fix)
    foreign = "price" in facts and facts.text("currency") != "EUR"
    if face.settings.euro_line and foreign and "euro_price" not in facts:
        message = "The euro line is on, and has no amount. Set euro_price."
        fix = Fix("Turn the euro line off", "setting", "euro_line", "no")
        yield warning("euro-line", message, clause="918-2 2.1.7", where="euro_price", fix=fix)


def _languages(facts: Facts) -> Iterator[Finding]:
    language = facts.text("language")
    if language not in _UIC_LANGUAGES and facts.text("second_language") not in _UIC_LANGUAGES:
        message = f'A title in "{language}" needs a second one in fr, en, de or it. Set second_language.'
        fix = Fix("Add the French title", "fact", "second_language", "fr")
        yield error("second-language", message, clause="918-2 2.1.2", where="second_language", fix=fix)
