"""Facts become an old SSB."""

import re

from designer.barcode.contract import Order, Written
from designer.barcode.fixed_width import (
    FieldFiller,
)
from designer.barcode.keys import encode_raw
from designer.barcode.ssb2.tables import COUPONS, ENDS, SIZE, TICKET_CODES, VERSION, table_for
from designer.support.text import in_ascii


def write(order: Order) -> Written:
    form = FieldFiller("ssb2", "An old SSB", "B.12 16.1", order)
    facts = form.facts
    form.check_document()
    key = form.sealing_key()
    letters = facts.text("ssb.stations") == "letters"
    numeric = [f"{end}_alpha" not in facts or (f"{end}_code" in facts and not letters) for end in ENDS]
    if order.face.layout.document != "pass":
        form.need_stations(
            *(f"{end}_code" for end, is_numeric in zip(ENDS, numeric, strict=True) if is_numeric)
        )
    form.values |= {
        "version": VERSION,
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
        (data + encode_raw(*key.sign(data), key.size)).ljust(SIZE, b"\0") if key else b"", key
    )


def _fill_days(form: FieldFiller) -> None:
    departure = form.facts.moment("departure")
    if departure and (form.order.face.layout.document == "reservation" or "valid_from" not in form.facts):
        first, last = "departure", form.first_of("arrival", "valid_until", "departure")
        if departure.time:
            form.values["time_slot"] = 2 * departure.time.hour + departure.time.minute // 30 + 1
    else:
        first, last = "valid_from", "valid_until"
    form.day_of_year("first_day", first, form.issued)
    form.day_of_year("last_day", last, form.day(first) or form.issued)


def _fill_seat(form: FieldFiller) -> None:
    seat = form.first_seat("seats")
    if re.fullmatch(r"[0-9]{0,2}[0-9A-Z]?", seat):
        form.values |= {"seat_tens": seat[:-1], "seat_end": seat[-1:] or "0"}
    else:
        form.refuse(
            "seats", f'holds a seat of two digits and one more character, and this is "{seat}". Change it'
        )


def _fill_ticket(form: FieldFiller) -> None:
    facts = form.facts
    if (coupon := form.coupon) in COUPONS:
        form.values["coupon"] = COUPONS.index(coupon) + 1
    form.put("ticket_number", facts.text(form.record_number), form.record_number)
    if (code := facts.text("ticket_code") or TICKET_CODES[0]) in TICKET_CODES:
        form.values["ticket_code"] = TICKET_CODES.index(code) + 1
    else:
        form.refuse(
            "ticket_code", f'knows the ticket codes {", ".join(TICKET_CODES)}, not "{code}". Change it'
        )


def _fill_via(form: FieldFiller) -> None:
    if "ssb2.via" not in form.facts and (route := form.facts.route("via")):
        initials = "".join(re.sub("[^A-Z]", "", in_ascii(stop.name).upper())[:1] for stop in route.stops)
        form.values["via"] = initials[:6]
        if len(initials) > 6:
            form.remark("via", f"holds the initials of 6 of the route's {len(initials)} stations")
