"""The fields of B.12 7.2. Where its prose and its tables differ, tickets follow the tables."""

from functools import cache

from designer.barcode.bits import AlphabetText, BitField, FieldTable, Hex
from designer.barcode.fixed_width import class_field

VERSION, DATA_BYTES, SIZE = 3, 58, 114
RESERVATION, TICKET, GROUP, PASS = 1, 2, 3, 4
BILATERAL = range(21, 32)
ALL_COUNTRIES = 100
REGIONS = {"benelux": 101, "scandinavia": 102, "italy plus": 105, "greece plus": 106}
# The zone code list of B.12 7.2.2.4. The last two are ferries between Italy and Greece.
ZONE_COUNTRIES = {
    101: ("BE", "LU", "NL"),
    102: ("DK", "FI", "NO", "SE"),
    103: ("HR", "SI"),
    104: ("ME", "RS"),
    105: ("IT",),
    106: ("GR",),
    107: ("IT", "GR"),
    108: ("IT", "GR"),
}
COUNTRIES = tuple(f"country_{number}" for number in range(1, 6))

# The values of the fact ssb.document, with their ticket type and sub-type.
DOCUMENTS = {
    "reservation": (RESERVATION, 0),
    "ticket-reservation": (RESERVATION, 1),
    "boarding-pass": (RESERVATION, 2),
    "ticket": (TICKET, 0),
    "group": (GROUP, 0),
    "interrail": (PASS, 1),
    "eurail-europe": (PASS, 2),
    "eurail-overseas": (PASS, 3),
}
STATION_LISTS = {"uic": 1, "reservation": 2}

HEADER = FieldTable(
    BitField("version", 4), BitField("provider", 14, most=9999), BitField("key", 4), BitField("type", 5)
)
_COMMON = FieldTable(
    HEADER,
    BitField("adults", 7, "adults", most=99),
    BitField("children", 7, "children", most=99),
    BitField("specimen", 1),
    class_field(),
    AlphabetText("ticket_number", 14, "ticket_number"),
    BitField("year_of_issue", 4),
    BitField("day_of_issue", 9),
)
_NUMERIC = FieldTable(
    BitField("alphabetic", 1),
    BitField("station_list", 4),
    BitField("departure_station", 28, "from_code"),
    BitField("arrival_station", 28, "to_code"),
)
_ALPHABETIC = FieldTable(
    BitField("alphabetic", 1),
    AlphabetText("departure_station", 5, "from_alpha"),
    AlphabetText("arrival_station", 5, "to_alpha"),
)
_VALIDITY = FieldTable(BitField("return", 1), BitField("first_day", 9), BitField("last_day", 9))


def _messages(characters: int) -> FieldTable:
    return FieldTable(
        BitField("message", 14, "ssb.message", most=9999), AlphabetText("open_text", characters, "ssb.text")
    )


@cache
def table_for(ticket_type: int, alphabetic: bool, wide_countermark: bool = False) -> FieldTable:
    """UIC's reference library gives the countermark 9 bits in place of 8, and leaves no padding."""
    stations = _ALPHABETIC if alphabetic else _NUMERIC
    if ticket_type == RESERVATION:
        return FieldTable(
            _COMMON,
            BitField("sub_type", 2),
            stations,
            BitField("departure_day", 9, most=366),
            BitField("departure_time", 11, most=1439),
            AlphabetText("train", 5, "train"),
            BitField("coach", 10, "coach", most=999),
            AlphabetText("seat", 3, "seats"),
            BitField("overbooked", 1),
            _messages(27),
        )
    if ticket_type == TICKET:
        return FieldTable(_COMMON, _VALIDITY, stations, _messages(37))
    if ticket_type == GROUP:
        leader = AlphabetText("leader", 12, "short_name")
        countermark = BitField("countermark", 8 + wide_countermark, "running_number", most=246)
        return FieldTable(_COMMON, _VALIDITY, stations, leader, countermark, _messages(24))
    if ticket_type == PASS:
        return FieldTable(
            _COMMON,
            BitField("sub_type", 2),
            BitField("first_day", 9, most=366),
            BitField("last_day", 9, most=277),
            BitField("travel_days", 7, "travel_days", most=92),
            *(BitField(name, 7) for name in COUNTRIES),
            BitField("second_page", 1),
            _messages(40),
        )
    return FieldTable(HEADER, Hex("data", 8 * DATA_BYTES - HEADER.bits, "ssb.data"))
