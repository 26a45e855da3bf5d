"""The table of 918-2 B.4, which drives both writing and reading."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

CLAUSE = "918-2 B.4"
BLOCKS = tuple(f"T{track}B{block}" for track in "1234" for block in "123")
LENGTHS = (60, 60, 40) * 4  # B.2
PATTERNS = {"N": "[0-9]+", "A": "[A-Z]+ *", "X": "[A-Z0-9][A-Z0-9 ]*"}
KINDS = {"N": "digits", "A": "capital letters", "X": "capital letters or digits"}


class Position(NamedTuple):
    """A place on the stripe, counted from 1 as in the leaflet."""

    track: int
    block: int
    first: int

    @property
    def line(self) -> int:
        return 3 * (self.track - 1) + self.block - 1

    def __str__(self) -> str:
        return f"{BLOCKS[self.line]},{self.first:02}"


class StripeElement(NamedTuple):
    number: int
    title: str
    length: int
    kind: str  # N, A or X (B.3)
    positions: tuple[Position, ...]
    fact: str = ""  # that it holds as it stands

    def __str__(self) -> str:
        return f"element {self.number} ({self.title})"

    def takes(self, value: str) -> bool:
        return len(value) == self.length and bool(re.fullmatch(PATTERNS[self.kind], value))

    def copies(self, blocks: tuple[str, ...]) -> list[str]:
        return [blocks[at.line][at.first - 1 :][: self.length] for at in self.positions]


def _element(number: int, title: str, length: int, kind: str, places: str, fact: str = "") -> StripeElement:
    positions = (Position(int(place[1]), int(place[3]), int(place[5:])) for place in places.split())
    return StripeElement(number, title, length, kind, tuple(positions), fact)


ELEMENTS = {
    row[0]: _element(*row)
    for row in (
        (1, "format code", 1, "A", " ".join(f"{block},01" for block in BLOCKS)),
        (6, "end of block", 1, "N", " ".join(map("{},{}".format, BLOCKS, LENGTHS))),
        (240, "stock number", 14, "N", "T1B1,02 T4B2,11"),
        (241, "type of paper", 1, "N", "T2B1,42 T4B2,25"),
        (242, "segments", 1, "N", "T4B1,18"),
        (200, "coupon of a set", 2, "N", "T1B1,44 T2B2,17"),
        (199, "exchanges", 1, "N", "T1B2,57 T2B1,19", "stripe.exchanges"),
        (208, "last-minute sale", 1, "N", "T1B2,56 T3B1,19", "stripe.late_sale"),
        (209, "check-in", 1, "N", "T1B3,08 T4B2,44", "stripe.check_in"),
        (213, "check-in, segment 2", 1, "N", "T3B1,18 T4B3,26", "stripe.check_in_2"),
        (137, "adults", 2, "N", "T1B2,40 T3B3,02", "adults"),
        # Its length is given as 1, but both positions and the range "00" to "99" have two characters.
        (138, "children", 2, "N", "T1B2,42 T4B1,51", "children"),
        (139, "dogs", 1, "N", "T1B2,44 T3B1,59", "stripe.dogs"),
        (142, "first day of validity", 3, "N", "T4B1,02"),
        (143, "last day of validity", 3, "N", "T4B1,05"),
        (243, "corporate customer", 14, "N", "T1B1,16", "stripe.corporate_customer"),
        (171, "customer", 14, "N", "T1B3,09", "stripe.customer"),
        (145, "departure station", 7, "X", "T4B1,08"),
        (146, "arrival station", 7, "X", "T4B1,53"),
        (147, "departure date", 3, "N", "T1B1,31 T2B2,32"),
        (148, "departure time", 4, "N", "T3B3,04"),
        (149, "train", 5, "N", "T1B1,34 T2B2,35", "train"),
        (206, "reservation reference", 12, "N", "T1B3,27 T3B2,32", "booking_number"),
        (215, "class", 1, "X", "T1B1,46", "travel_class"),
        (151, "coach", 3, "X", "T1B1,39", "coach"),
        (153, "seat", 3, "X", "T1B2,02 T4B1,35"),
        (154, "overbooking", 1, "N", "T1B1,43"),
        (155, "departure station, segment 2", 7, "X", "T3B3,08"),
        (156, "arrival station, segment 2", 7, "X", "T3B3,32"),
        (216, "class, segment 2", 1, "X", "T1B1,54", "legs.2.travel_class"),
        # The table gives each of these two positions twice.
        (165, "class of service", 2, "A", "T2B1,21 T4B2,52", "service_code"),
        (167, "passenger type", 6, "X", "T2B1,27", "stripe.passenger_type"),
        (168, "fare basis 1", 8, "X", "T2B1,33", "stripe.fare_basis_1"),
        (176, "fare basis 2", 8, "X", "T4B1,27", "stripe.fare_basis_2"),
        (169, "tariff 1", 7, "N", "T3B1,45", "stripe.tariff_1"),
        (217, "tariff 2", 7, "N", "T3B1,52", "stripe.tariff_2"),
        (181, "unit price 1", 6, "N", "T1B3,02 T4B2,26", "tariffs.1.price"),
        (182, "unit price 2", 6, "N", "T3B2,18 T4B3,27", "tariffs.2.price"),
        (173, "class of service, segment 2", 2, "A", "T3B2,44 T4B1,19", "legs.2.service_code"),
        (175, "passenger type, segment 2", 6, "X", "T4B1,21", "stripe.second_passenger_type"),
        (172, "tariff 1, segment 2", 7, "N", "T3B1,05", "stripe.second_tariff_1"),
        (218, "tariff 2, segment 2", 7, "N", "T4B1,38", "stripe.second_tariff_2"),
        (185, "unit price 1, segment 2", 6, "N", "T2B3,23 T4B2,38", "stripe.second_price_1"),
        # The table says T3B3,46-51, but that block ends at 40. T3B2,46-51 is free, and follows element 173.
        (186, "unit price 2, segment 2", 6, "N", "T3B2,46 T4B3,33", "stripe.second_price_2"),
        (189, "currency", 3, "A", "T3B1,02 T4B3,02", "currency"),
        (190, "price", 10, "N", "T1B2,46 T4B3,05", "price"),
        (191, "payment", 2, "A", "T2B3,02"),
        (193, "date of issue", 4, "N", "T3B2,09 T4B3,16"),
        (177, "issuer", 4, "N", "T3B1,36", "issuer"),
        (219, "issuer's PNR", 7, "X", "T3B1,29"),
        (194, "allocator's PNR", 6, "A", "T3B1,20 T4B3,20", "stripe.allocator_pnr"),
        (196, "ticket type", 2, "X", "T2B1,08 T4B2,09", "stripe.ticket_type"),
        (197, "TCN", 9, "N", "T2B1,10", "tcn"),
        (198, "specimen code", 1, "N", "T1B3,39 T2B1,20"),
        (239, "cancellation", 1, "A", "T2B1,41 T4B3,39", "stripe.cancellation"),
    )
}
# The station elements, with the path of their facts less "_code" or "_alpha".
STATIONS = {145: "from", 146: "to", 155: "legs.2.from", 156: "legs.2.to"}
PAYMENTS = {"cash": "CA", "card": "CB"}


def check_digit(digits: str) -> str:
    """The leaflet names no method. This is modulo 10 with the weights 2 and 1, as in UIC vehicle numbers."""
    products = (int(digit) * (2 - place % 2) for place, digit in enumerate(reversed(digits)))
    return str(-sum(product // 10 + product % 10 for product in products) % 10)


def blocks_of(values: Mapping[int, str]) -> tuple[str, ...]:
    return filled((at, value) for number, value in values.items() for at in ELEMENTS[number].positions)


def filled(entries: Iterable[tuple[Position, str]]) -> tuple[str, ...]:
    """The 12 blocks, blank but for each text at its position."""
    blocks = [" " * length for length in LENGTHS]
    for at, text in entries:
        block = blocks[at.line]
        blocks[at.line] = (block[: at.first - 1] + text + block[at.first - 1 + len(text) :])[: len(block)]
    return tuple(blocks)
