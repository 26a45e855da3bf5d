"""An ELB becomes facts."""

import re
from datetime import date

from designer.barcode.bits import Digits, FieldTable, Values
from designer.barcode.contract import Reading
from designer.barcode.elb.tables import LEGS, ONE_SEGMENT, SECOND, TWO_SEGMENTS
from designer.barcode.fixed_width import cut_short, next_numbered, read_issue_day, read_table
from designer.barcode.keys import KeyRing
from designer.models.facts.moments import Moment
from designer.support.findings import error, warning
from designer.support.text import counted

_START = re.compile(rb"e[A-Z][ -~]{17}[01][ -~][0-9]{2}")


def read(payload: bytes, ring: KeyRing, day: date | None = None) -> Reading | None:
    if not _START.match(payload):
        return None
    reading = Reading("elb", payload)
    table = TWO_SEGMENTS if _has_second_segment(payload) else ONE_SEGMENT
    values = read_table(reading, table, payload)
    reading.version, reading.specimen = values["version"], values["operational"] == "0"
    if trailer := payload[table.size :].strip():
        reading.details["trailer"] = trailer.decode("latin-1")
        message = (
            f"The last segment is followed by {counted(len(trailer), 'character')}, "
            "perhaps the issuer's own seal, unchecked."
        )
        reading.findings.append(warning("trailing-bytes", message, clause="B.12 8.1"))
    numbers = _read_numbers(reading, table, values)
    if cut_short(reading, table.size):
        return reading
    reading.details["segments"] = 1 + (table is TWO_SEGMENTS)
    reading.facts |= {name: str(numbers[name]) for name in ("adults", "children") if name in numbers}
    if "year_of_issue" in numbers and "day_of_issue" in numbers:
        _read_days(reading, numbers, day)
    return reading


def _has_second_segment(payload: bytes) -> bool:
    """Whether a second segment follows. The length can't tell, as Eurostar's trailer is longer than a segment."""
    values = SECOND.unpack(payload[ONE_SEGMENT.size :])
    number = values.get("second_departure_day", "")
    return bool(number.isdigit() and 1 <= int(number) <= 366)


def _read_numbers(reading: Reading, table: FieldTable, values: Values) -> dict[str, int]:
    numbers = {}
    for field in table:
        text = values.get(field.name, "").strip() if isinstance(field, Digits) else ""
        if text.isdigit():
            numbers[field.name] = int(text)
        elif text and field.fact != "tcn":
            reading.facts.pop(field.fact, None)
            message = (
                f'The {field.name.replace("_", " ")} at byte {table.start(field)} is "{text}", not a number.'
            )
            reading.findings.append(error("damaged", message, clause="B.12 8.1"))
    return numbers


def _read_days(reading: Reading, numbers: dict[str, int], day: date | None) -> None:
    if not (issued := read_issue_day(reading, numbers["year_of_issue"], numbers["day_of_issue"], day)):
        return
    names = {"first_day": "valid_from", "last_day": "valid_until"}
    names |= {f"{name}departure_day": f"{leg}departure" for name, leg in LEGS.items()}
    days = {}
    for name, fact in names.items():
        if found := next_numbered(numbers.get(name, 0), issued):
            days[fact], reading.facts[fact] = Moment(found), str(found)
        elif numbers.get(name):
            message = f"Day number {numbers[name]} does not exist in the year from {issued}."
            reading.findings.append(error("impossible-date", message, clause="B.12 8.1", where=fact))
    reading.valid_from = days.get("valid_from") or days.get("departure")
    reading.valid_until = days.get("valid_until") or days.get("legs.2.departure") or days.get("departure")
