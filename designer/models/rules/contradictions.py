"""Facts that can't all be true."""

from collections.abc import Iterator
from datetime import date

from designer.models.facts.facts import Facts
from designer.models.facts.stations import folded, is_spelling_of, station_coded, stations_named
from designer.support.findings import Finding, Fix, warning

_RULE = "contradiction"


def check_contradictions(facts: Facts) -> Iterator[Finding]:
    for number, leg in enumerate(facts.items("legs"), 1):
        for where, message in _of_leg(leg):
            yield warning(_RULE, message, where=where if number == 1 else f"legs.{number}.{where}")
    for where, message in _of_party(facts):
        yield warning(_RULE, message, where=where)
    price, euros = facts.money("price"), facts.money("euro_price")
    if facts.text("currency") == "EUR" and None not in (price, euros) and price != euros:
        message = f"The price is EUR {price}, and euro_price is {euros}. Correct one of them."
        yield warning(_RULE, message, where="euro_price", fix=Fix("Clear it", "fact", "euro_price", ""))


def _of_leg(leg: Facts) -> Iterator[tuple[str, str]]:
    for end in ("from", "to"):
        name, code, alpha = (leg.text(f"{end}_{part}") for part in ("name", "code", "alpha"))
        by_code, by_alpha = station_coded(code), station_coded(alpha)
        for part, text, station in (("code", code, by_code), ("alpha", alpha, None if by_code else by_alpha)):
            if not (name and station) or name in (station.name, station.short):
                continue
            named = stations_named(name)
            is_other = station.code not in [each.code for each in named] and folded(name) != folded(
                station.name
            )
            if is_other if named else not is_spelling_of(name, station.name):
                yield (
                    f"{end}_{part}",
                    f'{text} is the code of {station.name}, not of "{name}". Correct one of them.',
                )
        if by_code and by_alpha and by_code.alpha not in ("", alpha) and by_alpha.code not in ("", code):
            yield (
                f"{end}_alpha",
                f"{alpha} is {by_alpha.name}, and {code} is {by_code.name}. Correct one of them.",
            )
    start, end = (leg.text(f"{each}_code") or leg.text(f"{each}_name") for each in ("from", "to"))
    if start and start == end and "via" not in leg:
        yield "to_name", "The journey starts and ends at one station, and has no route. Correct one of them."


def _of_party(facts: Facts) -> Iterator[tuple[str, str]]:
    named, passengers = sum("name" in each for each in facts.items("travellers")), facts.number("passengers")
    if passengers and named > passengers:
        message = (
            f"{named} travellers are named, and the ticket is for {passengers}. Set adults and children."
        )
        yield f"travellers.{named}.last_name", message
    if "child_age" in facts and facts.number("children") == 0:
        yield "child_age", "There is a child's age, and no child. Set children, or clear the age."
    born, stated = facts.moment("birth_date"), facts.number("youth_age")
    first = facts.moment("departure") or facts.moment("valid_from") or facts.moment("issued_at")
    if (
        born
        and first
        and stated is not None
        and passengers == 1
        and (age := _age(born.day, first.day)) != stated
    ):
        yield (
            "youth_age",
            f"The traveller is {age} on {first.day}, and youth_age is {stated}. Correct one of them.",
        )


def _age(born: date, day: date) -> int:
    return day.year - born.year - ((day.month, day.day) < (born.month, born.day))
