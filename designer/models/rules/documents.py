"""Rules that only some documents have: passes, groups, return journeys and vehicles."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from designer.models.face.face import Face
from designer.models.facts.facts import Facts
from designer.support.findings import Finding, Fix, error, note, warning


def check_document(face: Face, clause: str, shown: set[str]) -> Iterator[Finding]:
    """`shown` holds the facts that the face prints."""
    facts = face.facts
    for name, allowed in face.layout.allows.items():
        if (value := facts.number(name) or len(facts.items(name))) and value not in allowed:
            choices = " or ".join(map(str, allowed))
            message = f"{name} is {value}, and this document has {choices}. Change it, or issue several."
            yield warning("clause-count", message, clause=clause, where=name)
    yield from _passengers(face, clause, shown)
    yield from _journeys(face, clause, shown)
    yield from _loading(facts, clause)
    if "activated_days" in facts:
        yield from _activated_days(facts, clause)
    if facts.items("periods") or facts.items("add_ons"):
        yield from _periods(facts, clause)
    if face.layout.product.train_bound:
        yield from _trains(facts, clause)
    if face.layout.document == "group":
        yield from _segments(facts, clause)


def _passengers(face: Face, clause: str, shown: set[str]) -> Iterator[Finding]:
    facts = face.facts
    passengers = facts.number("passengers") or 0
    counted = (facts.number("adults") or 0) + (facts.number("children") or 0)
    if counted and counted != passengers:
        message = (
            f"Adults and children are {counted}, and passengers is {passengers}. Set adults and children."
        )
        yield warning("passenger-count", message, clause=clause, where="adults")
    if face.layout.document != "pass":
        return
    if any(field.repeat and field.repeat.over == "travellers" for field in face.layout.fields):
        names = [each for each in facts.items("travellers") if "name" in each]
        if len(names) != passengers:
            message = f"Named: {len(names)}; passengers: {passengers}. Name each passenger in travellers."
            yield warning("passenger-count", message, clause=clause, where="last_name")
    elif passengers > 1 and "passengers" in shown and facts.number("pages") == 1:
        message = "A Saver Pass is valid only with its control voucher. Start from eurail-saver-set."
        yield warning("control-voucher", message, clause="918-2 2.15.2.1", where="adults")


def _journeys(face: Face, clause: str, shown: set[str]) -> Iterator[Finding]:
    facts = face.facts
    out, back = facts.route("via"), facts.route("legs.2.via")
    if out and back and "via" in shown and "legs.2.via" not in shown and face.settings.field5 == "2":
        same = {stop.name for stop in out.stops} == {stop.name for stop in back.stops}
        if not same or {*out.carriers} != {*back.carriers}:
            message = "Version 2 of field 5 prints one route, and the return takes another. Use version 1."
            fix = Fix("Use version 1", "setting", "field5", "1")
            yield warning("return-route", message, clause="918-2 2.3.1", where="legs.2.via", fix=fix)
    first, last = facts.moment("valid_from"), facts.moment("valid_until")
    for number, leg in enumerate(facts.items("legs"), 1):
        departure = leg.moment("departure")
        if (
            first
            and last
            and departure
            and first.day <= last.day
            and not first.day <= departure.day <= last.day
        ):
            message = f"The departure, {departure}, is outside the validity. Correct one of them."
            path = "departure" if number == 1 else f"legs.{number}.departure"
            yield warning("outside-validity", message, clause=clause, where=path)


def _activated_days(facts: Facts, clause: str) -> Iterator[Finding]:
    days = listed.days if (listed := facts.days("activated_days")) else ()
    first, last = facts.moment("valid_from"), facts.moment("valid_until")
    if outside := [day for day in days if (first and day < first.day) or (last and day > last.day)]:
        message = f"{outside[0]} is outside the validity. Correct one of them."
        yield warning("outside-validity", message, clause=clause, where="activated_days")
    if (most := facts.number("travel_days")) and len(days) > most:
        message = f"{len(days)} days are activated, and travel_days is {most}. Correct one of them."
        yield warning("too-many-days", message, clause=clause, where="activated_days")


def _periods(facts: Facts, clause: str) -> Iterator[Finding]:
    for name in ("periods", "add_ons"):
        for number, period in enumerate(facts.items(name), 1):
            start, end = period.moment("start"), period.moment("end")
            if start and end and end.end < start.start:
                message = f"It ends on {end}, before it starts on {start}. Correct one of them."
                yield error("validity-backwards", message, clause=clause, where=f"{name}.{number}.end")


def _trains(facts: Facts, clause: str) -> Iterator[Finding]:
    """Each train has its number and its departure, and they leave one after the other."""
    stems = []
    for first, name in (("", "connections"), ("legs.2.", "return_connections")):
        stems += [first, *(f"{name}.{item}." for item in range(1, len(facts.items(name)) + 1))]
    for stem in stems:
        if (f"{stem}train" in facts) != (f"{stem}departure" in facts):
            where = f"{stem}departure" if f"{stem}train" in facts else f"{stem}train"
            message = "A train that binds the ticket needs its number and its departure. Set both or neither."
            yield error("missing-fact", message, clause=clause, where=where)
    if "legs.2.from_name" in facts and not ("legs.2.train" in facts or "legs.2.departure" in facts):
        message = (
            "The return names no train, so any train will be accepted for it. Set one, or clear the return."
        )
        yield warning("open-return", message, clause=clause, where="legs.2.train")
    paths = [f"{stem}departure" for stem in stems]
    departures = [(path, moment) for path in paths if (moment := facts.moment(path))]
    for (earlier, start), (later, end) in pairwise(departures):
        if end.end < start.start:
            message = f"{later}, {end}, is before {earlier}, {start}. Correct one of them."
            yield warning("train-order", message, clause=clause, where=later)


def _loading(facts: Facts, clause: str) -> Iterator[Finding]:
    for earlier, later, where in (
        ("loading_from", "loading_until", "loading_until"),
        ("loading_until", "departure", "loading_until"),
        ("arrival", "unloading_from", "unloading_from"),
        ("unloading_from", "unloading_until", "unloading_until"),
    ):
        start, end = facts.moment(earlier), facts.moment(later)
        if start and end and end.end < start.start:
            message = f"{later}, {end}, is before {earlier}, {start}. Correct one of them."
            yield error("loading-order", message, clause=clause, where=where)


def _segments(facts: Facts, clause: str) -> Iterator[Finding]:
    """Compare the segments' sum with the price. It is only a note, as a group's price may include fees."""
    segments = [(each.number("count") or 0, each.money("price")) for each in facts.items("tariffs")]
    total = sum((count * price for count, price in segments if price is not None), Decimal())
    if total and (price := facts.money("price")) is not None and price != total:
        message = f"The segments add up to {total}, and the price is {price}. Check the price."
        fix = Fix(f"Set the price to {total}", "fact", "price", str(total))
        yield note("segment-total", message, clause=clause, where="price", fix=fix)
