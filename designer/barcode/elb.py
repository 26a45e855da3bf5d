"""The Element List Barcode (ERA B.12 8): 85 characters, or 121 with a second segment, and no seal."""

import re
from datetime import date

from designer.barcode.bits import Characters, Digits, Table, Values
from designer.barcode.contract import Order, Reading, Written
from designer.barcode.fixed import Form, cut_short, next_numbered, read_issue_day, read_table
from designer.barcode.keys import KeyRing
from designer.models.findings import error, warning
from designer.models.moments import Moment

_START = re.compile(rb"e[A-Z][ -~]{17}[01][ -~][0-9]{2}")
_DEFAULTS = {"pectab": "R", "ticket_code": "IV", "version": "2"}
_LEGS = {"": "", "second_": "legs.2."}  # what the names of a segment's fields and of its facts begin with

HEADER = Table(
    Characters("format", 1),
    Characters("pectab", 1, "elb.pectab"),
    Characters("ticket_code", 2, "ticket_code"),
    Characters("ticket_number", 6, "ticket_number"),
    Digits("control_number", 9, "tcn"),
    Digits("operational", 1),
    Characters("version", 1, "elb.version"),
    Digits("coupon", 1, "page"),
    Digits("coupons", 1, "pages"),
    Characters("reserved", 10, "elb.reserved"),
    Characters("traveller_type", 2, "elb.traveller_type"),
    Digits("adults", 2, "adults"),
    Digits("children", 2, "children"),
    Digits("year_of_issue", 1),
    Digits("day_of_issue", 3),
    Digits("first_day", 3),
    Digits("last_day", 3),
)


def _segment(name: str, leg: str) -> Table:
    return Table(
        Characters(f"{name}departure_station", 5, f"{leg}from_alpha"),
        Characters(f"{name}arrival_station", 5, f"{leg}to_alpha"),
        Characters(f"{name}train", 6, f"{leg}train"),
        Characters(f"{name}security_code", 4, f"{leg}security_code"),
        Digits(f"{name}departure_day", 3),
        Characters(f"{name}coach", 3, f"{leg}coach"),
        Characters(f"{name}seat", 3, f"{leg}seats"),
        Characters(f"{name}class", 1, f"{leg}travel_class"),
        Characters(f"{name}tariff_code", 4, f"{leg}tariff_code"),
        Characters(f"{name}service_code", 2, f"{leg}service_code"),
    )


_FIRST, _SECOND = (_segment(name, leg) for name, leg in _LEGS.items())
ONE_SEGMENT = Table(HEADER, _FIRST)
TWO_SEGMENTS = Table(ONE_SEGMENT, _SECOND)


def write(order: Order) -> Written:
    form = Form("elb", "An ELB", "B.12 8.1", order)
    facts = form.facts
    form.check_document()
    form.check_legs(2)
    legs = list(_LEGS.items())[: max(len(facts.items("legs")), 1)]
    form.values |= {name: value for name, value in _DEFAULTS.items() if HEADER[name].fact not in facts}
    form.values |= {
        "format": "e",
        "operational": int(not order.specimen),
        "year_of_issue": form.issued.year % 10,
    }
    form.values["coupon"], form.values["coupons"] = form.coupon
    form.put("ticket_number", facts.text(form.record_number), form.record_number)
    form.day_of_year("day_of_issue", "issued_at", form.issued)
    form.day_of_year("first_day", form.first_of("valid_from", "departure"), form.issued)
    final = legs[-1][1]
    form.day_of_year(
        "last_day", form.first_of("valid_until", f"{final}arrival", f"{final}departure"), form.issued
    )
    for name, leg in legs:
        form.need(f"{leg}from_alpha", f"{leg}to_alpha", f"{leg}departure")
        form.day_of_year(f"{name}departure_day", f"{leg}departure", form.issued)
        for field, text in (("coach", facts.text(f"{leg}coach")), ("seat", form.first_seat(f"{leg}seats"))):
            form.values[name + field] = text.zfill(3) if text.isdigit() else text  # "3 digits" (B.12 8.1)
        form.values[f"{name}class"] = facts.text(form.first_of(f"{leg}travel_class", "travel_class"))
    return form.written(form.pack(TWO_SEGMENTS if len(legs) == 2 else ONE_SEGMENT))


def read(payload: bytes, ring: KeyRing, day: date | None = None) -> Reading | None:
    if not _START.match(payload):
        return None
    reading = Reading("elb", payload)
    table = TWO_SEGMENTS if _has_second_segment(payload) else ONE_SEGMENT
    values = read_table(reading, table, payload)
    reading.version, reading.specimen = values["version"], values["operational"] == "0"
    if trailer := payload[table.size :].strip():
        reading.details["trailer"] = trailer.decode("latin-1")
        message = f"{len(trailer)} characters follow the last segment. They may be the issuer's own seal, unchecked."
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
    values = _SECOND.unpack(payload[ONE_SEGMENT.size :])
    number = values.get("second_departure_day", "")
    return bool(number.isdigit() and 1 <= int(number) <= 366)


def _read_numbers(reading: Reading, table: Table, values: Values) -> dict[str, int]:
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
    names |= {f"{name}departure_day": f"{leg}departure" for name, leg in _LEGS.items()}
    days = {}
    for name, fact in names.items():
        if found := next_numbered(numbers.get(name, 0), issued):
            days[fact], reading.facts[fact] = Moment(found), str(found)
        elif numbers.get(name):
            message = f"Day number {numbers[name]} does not exist in the year from {issued}."
            reading.findings.append(error("impossible-date", message, clause="B.12 8.1", where=fact))
    reading.valid_from = days.get("valid_from") or days.get("departure")
    reading.valid_until = days.get("valid_until") or days.get("legs.2.departure") or days.get("departure")
