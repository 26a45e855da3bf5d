"""The fields of an ELB (ERA B.12 8), which drive both writing and reading."""

from designer.barcode.bits import Characters, Digits, FieldTable

LEGS = {"": "", "second_": "legs.2."}  # what the names of a segment's fields and of its facts begin with

HEADER = FieldTable(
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


def _segment(name: str, leg: str) -> FieldTable:
    return FieldTable(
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


_FIRST, SECOND = (_segment(name, leg) for name, leg in LEGS.items())
ONE_SEGMENT = FieldTable(HEADER, _FIRST)
TWO_SEGMENTS = FieldTable(ONE_SEGMENT, SECOND)
