"""An old SSB becomes facts."""

from datetime import date

from designer.barcode.bits import Values
from designer.barcode.contract import Reading
from designer.barcode.fixed_width import (
    cut_short,
    is_text,
    next_numbered,
    numbered_day,
    read_seal,
    read_table,
)
from designer.barcode.keys import KeyRing
from designer.barcode.ssb2.tables import COUPONS, DATA_BYTES, SIZE, TICKET_CODES, VERSION, table_for
from designer.models.facts.moments import Moment
from designer.support.findings import error, note

_SHORTEST = 67  # Trenitalia's


def read(payload: bytes, ring: KeyRing, day: date | None = None) -> Reading | None:
    if not _is_old_ssb(payload):
        return None
    reading = Reading("ssb2", payload, str(VERSION))
    flags = table_for(True, True).unpack(payload)
    values = read_table(reading, table_for(bool(flags["from_numeric"]), bool(flags["to_numeric"])), payload)
    reading.specimen = not values["operational"]
    read_seal(reading, ring, payload[:DATA_BYTES], payload[DATA_BYTES:])
    cut_short(reading, _SHORTEST)
    facts = reading.facts
    facts |= {name: str(values[name]) for name in ("adults", "children")}
    facts |= {
        fact: "yes"
        for name, fact in (("overbooked", "overbooked"), ("individual", "ssb2.individual"))
        if values[name]
    }
    if values["carrier"]:
        facts["carriers.1"] = f"{values['carrier']:04}"
    if seat := f"{values['seat_tens']}{values['seat_end']}".lstrip("0"):
        facts["seats"] = seat
    if 1 <= values["coupon"] <= len(COUPONS):
        facts["page"], facts["pages"] = map(str, COUPONS[values["coupon"] - 1])
    if 1 <= values["ticket_code"] <= len(TICKET_CODES):
        facts["ticket_code"] = TICKET_CODES[values["ticket_code"] - 1]
    if not values["from_numeric"]:
        facts["ssb.stations"] = "letters"
    if values["two_segments"]:  # the second is the way back
        ends = (
            (there, back, kind)
            for there, back in (("from", "to"), ("to", "from"))
            for kind in ("code", "alpha")
        )
        facts |= {f"legs.2.{b}_{kind}": facts[f"{a}_{kind}"] for a, b, kind in ends if f"{a}_{kind}" in facts}
    _read_days(reading, values, day or date.today())
    return reading


def _is_old_ssb(payload: bytes) -> bool:
    """Whether the payload is an old SSB. At an unusual length, its fields must be plausible too."""
    if not DATA_BYTES <= len(payload) <= SIZE or payload[0] >> 4 != VERSION:
        return False
    if payload.startswith(b"#UT") or is_text(payload):
        return False
    table = table_for(True, True)
    values = table.unpack(payload)
    fits = all(values[name] <= table[name].largest for name in ("provider", "adults", "children"))
    return len(payload) == SIZE or (fits and max(values["first_day"], values["last_day"]) <= 366)


def _read_days(reading: Reading, values: Values, day: date) -> None:
    """There is no year at all: take the one that puts the ticket nearest to `day`."""
    first, last = values["first_day"], values["last_day"]
    if not (first or last):
        return
    starts = filter(None, (numbered_day(day.year + shift, first or last) for shift in (0, 1, -1, 2, -2)))
    spans = [(start, end) for start in starts if (end := next_numbered(last or first, start))]
    if not spans:
        message = f"The days of validity, numbers {first} and {last} of a year, do not exist."
        reading.findings.append(error("impossible-date", message, clause="B.12 16.1"))
        return
    start, end = min(spans, key=lambda span: max((span[0] - day).days, (day - span[1]).days))
    names = ("departure", "arrival") if values["time_slot"] else ("valid_from", "valid_until")
    if first:
        reading.valid_from, reading.facts[names[0]] = Moment(start), str(start)
    if last:
        reading.facts[names[1]] = str(end)
    if last or values["time_slot"]:
        reading.valid_until = Moment(end)
    message = f"An old SSB holds no year. {start.year} was assumed, as the nearest to {day}."
    reading.findings.append(note("year-assumed", message, clause="B.12 16.1"))
