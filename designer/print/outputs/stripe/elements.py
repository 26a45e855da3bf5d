"""The table of 918-2 B.4, which drives both writing and reading."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from designer.support.data_folders import shipped
from designer.support.storage import read_toml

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


_TABLE = read_toml(shipped("resources", "stripe.toml"))["elements"]
ELEMENTS = {int(number): _element(int(number), **row) for number, row in _TABLE.items()}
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
