"""The old Small Structured Barcode, version 2 (ERA B.12 16).

B.12 leaves four things open, which are settled here: the seal starts at the next whole byte, a blank
follows Z in the alphabet, a via station's letter counts from A = 1, and a station number takes all 30 bits.
"""

from functools import cache
from string import ascii_uppercase, digits

from designer.barcode.bits import Field, Table, Text
from designer.barcode.fixed import (
    class_field,
)

VERSION, DATA_BYTES, SIZE = 2, 52, 114
TICKET_CODES = ("IV", "IR", "BP", "IQ", "IM", "IO", "IP", "IK", "IT")
COUPONS = [(page, pages) for pages in range(1, 10) for page in range(1, pages + 1)]  # element 200
ENDS = {"from": "departure", "to": "arrival"}


def _text(name: str, size: int, fact: str = "") -> Text:
    return Text(name, size, fact, alphabet=digits + ascii_uppercase + " ", described="capitals and digits")


def _station(end: str, numeric: bool) -> Table:
    name = f"{ENDS[end]}_station"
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
