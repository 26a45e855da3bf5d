"""The fields of B.12 7.2. Where its prose and its tables differ, tickets follow the tables."""

from functools import cache

from designer.barcode.bits import Field, Hex, Table, Text
from designer.barcode.fixed import class_field

VERSION, DATA_BYTES, SIZE = 3, 58, 114
RESERVATION, TICKET, GROUP, PASS = 1, 2, 3, 4
BILATERAL = range(21, 32)
ALL_COUNTRIES = 100
REGIONS = {"benelux": 101, "scandinavia": 102, "italy plus": 105, "greece plus": 106}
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

HEADER = Table(Field("version", 4), Field("provider", 14, most=9999), Field("key", 4), Field("type", 5))
_COMMON = Table(
    HEADER,
    Field("adults", 7, "adults", most=99),
    Field("children", 7, "children", most=99),
    Field("specimen", 1),
    class_field(),
    Text("ticket_number", 14, "ticket_number"),
    Field("year_of_issue", 4),
    Field("day_of_issue", 9),
)
_NUMERIC = Table(
    Field("alphabetic", 1),
    Field("station_list", 4),
    Field("departure_station", 28, "from_code"),
    Field("arrival_station", 28, "to_code"),
)
_ALPHABETIC = Table(
    Field("alphabetic", 1), Text("departure_station", 5, "from_alpha"), Text("arrival_station", 5, "to_alpha")
)
_VALIDITY = Table(Field("return", 1), Field("first_day", 9), Field("last_day", 9))


def _messages(characters: int) -> Table:
    return Table(Field("message", 14, "ssb.message", most=9999), Text("open_text", characters, "ssb.text"))


@cache
def table_for(ticket_type: int, alphabetic: bool, wide_countermark: bool = False) -> Table:
    """UIC's reference library gives the countermark 9 bits in place of 8, and leaves no padding."""
    stations = _ALPHABETIC if alphabetic else _NUMERIC
    if ticket_type == RESERVATION:
        return Table(
            _COMMON,
            Field("sub_type", 2),
            stations,
            Field("departure_day", 9, most=366),
            Field("departure_time", 11, most=1439),
            Text("train", 5, "train"),
            Field("coach", 10, "coach", most=999),
            Text("seat", 3, "seats"),
            Field("overbooked", 1),
            _messages(27),
        )
    if ticket_type == TICKET:
        return Table(_COMMON, _VALIDITY, stations, _messages(37))
    if ticket_type == GROUP:
        leader = Text("leader", 12, "short_name")
        countermark = Field("countermark", 8 + wide_countermark, "running_number", most=246)
        return Table(_COMMON, _VALIDITY, stations, leader, countermark, _messages(24))
    if ticket_type == PASS:
        return Table(
            _COMMON,
            Field("sub_type", 2),
            Field("first_day", 9, most=366),
            Field("last_day", 9, most=277),
            Field("travel_days", 7, "travel_days", most=92),
            *(Field(name, 7) for name in COUNTRIES),
            Field("second_page", 1),
            _messages(40),
        )
    return Table(HEADER, Hex("data", 8 * DATA_BYTES - HEADER.bits, "ssb.data"))
