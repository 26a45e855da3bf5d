"""The old Small Structured Barcode, version 2 (ERA B.12 16).

B.12 leaves four things open, which are settled here: the seal starts at the next whole byte, a blank
follows Z in the alphabet, a via station's letter counts from A = 1, and a station number takes all 30 bits.
"""

import re
from datetime import date
from functools import cache
from string import ascii_uppercase, digits

from designer.barcode.bits import Field, Table, Text, Values
from designer.barcode.contract import Order, Reading, Written
from designer.barcode.fixed import (
    Form,
    class_field,
    cut_short,
    is_text,
    next_numbered,
    numbered_day,
    read_seal,
    read_table,
)
from designer.barcode.keys import KeyRing, encode_raw
from designer.models.findings import error, note
from designer.models.moments import Moment
from designer.models.text import in_ascii

_VERSION, _DATA_BYTES, _SIZE = 2, 52, 114
_SHORTEST = 67  # Trenitalia's
_TICKET_CODES = ("IV", "IR", "BP", "IQ", "IM", "IO", "IP", "IK", "IT")
_COUPONS = [(page, pages) for pages in range(1, 10) for page in range(1, pages + 1)]  # element 200
_ENDS = {"from": "departure", "to": "arrival"}


def _text(name: str, size: int, fact: str = "") -> Text:
    return Text(name, size, fact, alphabet=digits + ascii_uppercase + " ", described="capitals and digits")


def _station(end: str, numeric: bool) -> Table:
    name = f"{_ENDS[end]}_station"
    code = Field(name, 30, f"{end}_code", most=9_999_999) if numeric else _text(name, 5, f"{end}_alpha")
    return Table(Field(f"{end}_numeric", 1), code)


@cache
def table_for(from_numeric: bool, to_numeric: bool) -> Table:
    return Table(
        Field("version", 4),
        Field("provider", 14, most=9999),
        Field("key", 4),
        Field("two_segments", 1),
        Field("coupon", 6),
        Field("adults", 7, "adults", most=99),
        Field("children", 7, "children", most=99),
        Field("first_day", 9),
        Field("last_day", 9),
        Field("individual", 1),
        Field("customer", 47, "ssb2.customer", most=10**14 - 1),
        _station("from", from_numeric),
        _station("to", to_numeric),
        Field("time_slot", 6, "ssb2.time_slot", most=48),
        Field("train", 25, "train", most=99_999),
        Field("booking_number", 40, "booking_number", most=10**12 - 1),
        class_field(),
        Field("coach", 10, "coach", most=999),
        Field("seat_tens", 7),
        _text("seat_end", 1),
        Field("overbooked", 1),
        _text("ticket_number", 7, "ticket_number"),
        Field("ticket_code", 4),
        Field("operational", 1),
        Text("via", 6, "ssb2.via", alphabet=" " + ascii_uppercase, described="capitals"),
        Field("carrier", 14, "carriers.1", most=9999),
        _text("contract", 8, "ssb2.contract"),
    )


def write(order: Order) -> Written:
    form = Form("ssb2", "An old SSB", "B.12 16.1", order)
    facts = form.facts
    form.check_document()
    key = form.sealing_key()
    letters = facts.text("ssb.stations") == "letters"
    numeric = [f"{end}_alpha" not in facts or (f"{end}_code" in facts and not letters) for end in _ENDS]
    if order.face.layout.document != "pass":
        form.need_stations(
            *(f"{end}_code" for end, is_numeric in zip(_ENDS, numeric, strict=True) if is_numeric)
        )
    form.values |= {
        "version": _VERSION,
        "from_numeric": int(numeric[0]),
        "to_numeric": int(numeric[1]),
        "two_segments": int(len(facts.items("legs")) > 1),
        "individual": int(facts.flag("ssb2.individual")),
        "overbooked": int(facts.flag("overbooked")),
        "operational": int(not order.specimen),
    }
    form.check_legs(1 + form.is_return)
    _fill_days(form)
    _fill_seat(form)
    _fill_ticket(form)
    _fill_via(form)
    data = form.pack(table_for(*numeric))
    return form.written(
        (data + encode_raw(*key.sign(data), key.size)).ljust(_SIZE, b"\0") if key else b"", key
    )


def _fill_days(form: Form) -> None:
    departure = form.facts.moment("departure")
    if departure and (form.order.face.layout.document == "reservation" or "valid_from" not in form.facts):
        first, last = "departure", form.first_of("arrival", "valid_until", "departure")
        if departure.time:
            form.values["time_slot"] = 2 * departure.time.hour + departure.time.minute // 30 + 1
    else:
        first, last = "valid_from", "valid_until"
    form.day_of_year("first_day", first, form.issued)
    form.day_of_year("last_day", last, form.day(first) or form.issued)


def _fill_seat(form: Form) -> None:
    seat = form.first_seat("seats")
    if re.fullmatch(r"[0-9]{0,2}[0-9A-Z]?", seat):
        form.values |= {"seat_tens": seat[:-1], "seat_end": seat[-1:] or "0"}
    else:
        form.refuse(
            "seats", f'holds a seat of two digits and one more character, and this is "{seat}". Change it'
        )


def _fill_ticket(form: Form) -> None:
    facts = form.facts
    if (coupon := form.coupon) in _COUPONS:
        form.values["coupon"] = _COUPONS.index(coupon) + 1
    form.put("ticket_number", facts.text(form.record_number), form.record_number)
    if (code := facts.text("ticket_code") or _TICKET_CODES[0]) in _TICKET_CODES:
        form.values["ticket_code"] = _TICKET_CODES.index(code) + 1
    else:
        form.refuse(
            "ticket_code", f'knows the ticket codes {", ".join(_TICKET_CODES)}, not "{code}". Change it'
        )


def _fill_via(form: Form) -> None:
    if "ssb2.via" not in form.facts and (route := form.facts.route("via")):
        initials = "".join(re.sub("[^A-Z]", "", in_ascii(stop.name).upper())[:1] for stop in route.stops)
        form.values["via"] = initials[:6]
        if len(initials) > 6:
            form.remark("via", f"holds the initials of 6 of the route's {len(initials)} stations")


def read(payload: bytes, ring: KeyRing, day: date | None = None) -> Reading | None:
    if not _is_old_ssb(payload):
        return None
    reading = Reading("ssb2", payload, str(_VERSION))
    flags = table_for(True, True).unpack(payload)
    values = read_table(reading, table_for(bool(flags["from_numeric"]), bool(flags["to_numeric"])), payload)
    reading.specimen = not values["operational"]
    read_seal(reading, ring, payload[:_DATA_BYTES], payload[_DATA_BYTES:])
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
    if 1 <= values["coupon"] <= len(_COUPONS):
        facts["page"], facts["pages"] = map(str, _COUPONS[values["coupon"] - 1])
    if 1 <= values["ticket_code"] <= len(_TICKET_CODES):
        facts["ticket_code"] = _TICKET_CODES[values["ticket_code"] - 1]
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
    if not _DATA_BYTES <= len(payload) <= _SIZE or payload[0] >> 4 != _VERSION:
        return False
    if payload.startswith(b"#UT") or is_text(payload):
        return False
    table = table_for(True, True)
    values = table.unpack(payload)
    fits = all(values[name] <= table[name].largest for name in ("provider", "adults", "children"))
    return len(payload) == _SIZE or (fits and max(values["first_day"], values["last_day"]) <= 366)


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
