"""A stripe read back into facts. Where the copies of an element differ, that is reported and the first counts."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from designer.models.facts.catalogue import standard_catalogue
from designer.print.outputs.stripe.elements import (
    BLOCKS,
    CLAUSE,
    ELEMENTS,
    KINDS,
    LENGTHS,
    PAYMENTS,
    STATIONS,
    StripeElement,
    check_digit,
)
from designer.support import limits
from designer.support.errors import InputError
from designer.support.findings import Finding, error, warning
from designer.support.storage import decode_text

_IN_PART = {153: "seats", 219: "ticket_number"}  # elements that hold a part of their fact
_WITHOUT_ZEROS = ("train", "coach", "seats")


class StripeReading(NamedTuple):
    elements: dict[int, str]  # those that aren't blank
    facts: dict[str, str]
    findings: tuple[Finding, ...]

    @property
    def specimen(self) -> bool:
        return self.elements.get(198) == "0"


def split_file(data: bytes, name: str) -> Iterator[list[str]]:
    """The 12 lines of each coupon."""
    coupons = decode_text(data, name).replace("\r\n", "\n").split("\f", limits.PAGES)
    if len(coupons) > limits.PAGES:
        raise InputError(f"{name} has more than {limits.PAGES} coupons. Split it.")
    for number, coupon in enumerate(coupons, 1):
        lines = coupon.strip("\n").split("\n", len(BLOCKS))
        if len(lines) != len(BLOCKS):
            amount = "more" if len(lines) > len(BLOCKS) else len(lines)
            raise InputError(
                f"{name}: a stripe has 12 lines, T1B1 to T4B3, and coupon {number} has {amount}."
                " Part coupons with a form feed."
            )
        yield lines


def read_blocks(lines: Sequence[str], today: date) -> StripeReading:
    """`today` settles the decade, since the stripe holds one digit of the year."""
    findings = [
        error(
            "stripe-block",
            f"The block has {len(line)} characters, not {length}.",
            clause="918-2 B.2",
            where=name,
        )
        for name, length, line in zip(BLOCKS, LENGTHS, lines, strict=True)
        if len(line.rstrip(" ")) > length
    ]
    blocks = tuple(line.ljust(length) for length, line in zip(LENGTHS, lines, strict=True))
    values = {}
    for element in ELEMENTS.values():
        if element.number != 6:  # there only so that a printer may erase it
            values[element.number] = _value(element, blocks, findings)
    values = {number: value for number, value in values.items() if value}
    if values.get(1) != "R":
        message = 'The format code isn\'t "R", so this is no RCT2 stripe.'
        return StripeReading({}, {}, (error("stripe-format", message, clause=CLAUSE, where="T1B1,01"),))
    if (stock := values.get(240)) and (expected := check_digit(stock[:-1])) != stock[-1]:
        message = (
            f"The stock number's check digit is {stock[-1]}, and modulo 10 gives {expected}."
            " The leaflet names no method, so the issuer may use another."
        )
        findings.append(warning("stripe-check-digit", message, clause=CLAUSE, where="stock_number"))
    facts = _plain(values) | _dates(values, today, findings)
    return StripeReading(values, facts, tuple(findings))


def _value(element: StripeElement, blocks: tuple[str, ...], findings: list[Finding]) -> str:
    copies = element.copies(blocks)
    where = element.fact or str(element.positions[0])
    if other := next((index for index, copy in enumerate(copies) if copy != copies[0]), 0):
        message = (
            f'The copies of {element} differ: "{copies[0]}" at {element.positions[0]}'
            f' and "{copies[other]}" at {element.positions[other]}. The stripe is damaged or was altered.'
        )
        findings.append(error("stripe-copies", message, clause=CLAUSE, where=where))
    value = next(filter(element.takes, copies), "")
    if not value and copies[0].strip(" "):
        message = f'The {element} takes {KINDS[element.kind]}, and holds "{copies[0]}".'
        findings.append(error("stripe-value", message, clause=CLAUSE, where=where))
    return value


def _plain(values: dict[int, str]) -> dict[str, str]:
    facts, catalogue = {}, standard_catalogue()
    for number, value in values.items():
        fact, value = _IN_PART.get(number, ELEMENTS[number].fact), value.rstrip()
        if number in STATIONS:
            facts[f"{STATIONS[number]}_{'code' if value.isdigit() else 'alpha'}"] = value
        elif fact and catalogue[fact].type == "money":
            facts[fact] = str(Decimal(value).scaleb(-2))
        elif fact and (catalogue[fact].type == "count" or fact in _WITHOUT_ZEROS):
            facts[fact] = value.lstrip("0") or "0"
        elif fact:
            facts[fact] = value
    if 240 in values:
        facts["stock_number"] = "0" + values[240][3:-1]  # field 8 shows 11 digits
    if 200 in values:
        facts["page"], facts["pages"] = values[200][0], values[200][1]
    if values.get(154) == "1":
        facts["overbooked"] = "yes"
    if payment := next((name for name, code in PAYMENTS.items() if values.get(191) == code), ""):
        facts["payment"] = payment
    return facts


def _dates(values: dict[int, str], today: date, findings: list[Finding]) -> dict[str, str]:
    """A day of the year is the first such day from the day of issue; the last day, from the first."""
    digit = int(values[193][0]) if 193 in values else today.year
    start = date(max(today.year + 1 - (today.year + 1 - digit) % 10, 1), 1, 1)
    facts = {}
    for number, fact in ((193, "issued_at"), (147, "departure"), (142, "valid_from"), (143, "valid_until")):
        if number not in values:
            continue
        ordinal, years = int(values[number][-3:]), range(start.year, min(start.year + 2, date.max.year))
        days = ((year, date(year, 1, 1) + timedelta(max(ordinal - 1, 0))) for year in years)
        day = next((day for year, day in days if ordinal and day.year == year and day >= start), None)
        if day is None:
            message = f"The {ELEMENTS[number]} is day {ordinal}, which the year doesn't have."
            findings.append(error("stripe-value", message, clause=CLAUSE, where=fact))
            continue
        facts[fact] = day.isoformat()
        start = day if number in (193, 142) else start
    if (time := values.get(148)) and (time[:2] > "23" or time[2:] > "59"):
        message = f'The {ELEMENTS[148]} is "{time}", which is no time of day.'
        findings.append(error("stripe-value", message, clause=CLAUSE, where="departure"))
    elif time and "departure" in facts:
        facts["departure"] += f"T{time[:2]}:{time[2:]}"
    return facts
