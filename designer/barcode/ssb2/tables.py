"""The fields of an old SSB (ERA B.12 16), which drive both writing and reading."""

from functools import cache
from string import ascii_uppercase, digits

from designer.barcode.bits import AlphabetText, BitField, FieldTable
from designer.barcode.fixed_width import (
    class_field,
)

VERSION, DATA_BYTES, SIZE = 2, 52, 114
TICKET_CODES = ("IV", "IR", "BP", "IQ", "IM", "IO", "IP", "IK", "IT")
COUPONS = [(page, pages) for pages in range(1, 10) for page in range(1, pages + 1)]  # element 200
ENDS = {"from": "departure", "to": "arrival"}


def _text(name: str, size: int, fact: str = "") -> AlphabetText:
    return AlphabetText(
        name, size, fact, alphabet=digits + ascii_uppercase + " ", described="capitals and digits"
    )


def _station(end: str, numeric: bool) -> FieldTable:
    name = f"{ENDS[end]}_station"
    code = BitField(name, 30, f"{end}_code", most=9_999_999) if numeric else _text(name, 5, f"{end}_alpha")
    return FieldTable(BitField(f"{end}_numeric", 1), code)


@cache
def table_for(from_numeric: bool, to_numeric: bool) -> FieldTable:
    return FieldTable(
        BitField("version", 4),
        BitField("provider", 14, most=9999),
        BitField("key", 4),
        BitField("two_segments", 1),
        BitField("coupon", 6),
        BitField("adults", 7, "adults", most=99),
        BitField("children", 7, "children", most=99),
        BitField("first_day", 9),
        BitField("last_day", 9),
        BitField("individual", 1),
        BitField("customer", 47, "ssb2.customer", most=10**14 - 1),
        _station("from", from_numeric),
        _station("to", to_numeric),
        BitField("time_slot", 6, "ssb2.time_slot", most=48),
        BitField("train", 25, "train", most=99_999),
        BitField("booking_number", 40, "booking_number", most=10**12 - 1),
        class_field(),
        BitField("coach", 10, "coach", most=999),
        BitField("seat_tens", 7),
        _text("seat_end", 1),
        BitField("overbooked", 1),
        _text("ticket_number", 7, "ticket_number"),
        BitField("ticket_code", 4),
        BitField("operational", 1),
        AlphabetText("via", 6, "ssb2.via", alphabet=" " + ascii_uppercase, described="capitals"),
        BitField("carrier", 14, "carriers.1", most=9999),
        _text("contract", 8, "ssb2.contract"),
    )
