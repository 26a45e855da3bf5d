"""The AEA language of ATB printers: tables, logos and print commands, written and parsed.

The standard is not public. This grammar comes from airlines' published streams.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from designer.models.design.grid import COLUMNS, ROWS, row_name
from designer.print.outputs.printer_profiles import Atb
from designer.print.outputs.stripe.elements import Position
from designer.print.page.display_list import MM_PER_INCH, Grid
from designer.support.errors import InputError

WIDTH, HEIGHT = 203.2, 82.55  # ATB2
GRID = Grid(10.16, 3.175, MM_PER_INCH / 10, MM_PER_INCH / 6)
PDF417_MODULE = 0.254  # mm that we take a printer's own PDF417 to have
STX, ETX = b"\x02", b"\x03"
FORMAT = "R"  # rail (918-2 B.4, element 01)
ERRORS = {
    "ERR2": "the command is unknown or malformed",
    "ERR3": "an element's data is wrong",
    "ERR4": "the elements are out of order",
    "ERR5": "printing failed, as after a jam or without stock",
    "ERR6": "the printer has no table",
    "ERR7": "the printer is busy",
    "ERR8": "the table is wrong",
    "ERR9": "the printer's memory is full",
    "ERRL": "a logo is wrong or missing",
}
ACCEPTED = {"PT": "PTOK", "LT": "LTOK", "CP": "PROK"}

_CELL = "[A-R](?:0[1-9]|[1-6][0-9]|7[0-2])"
_TEXT = re.compile(rf"([0-9A-F]{{2}})([0-9]{{2}})((?:{_CELL})*)((?:[1-4][1-3][0-9]{{2}})*)([A-Z]?)")
_BARCODE = re.compile(rf"([0-9A-F]{{2}})B([0-9A-Z])((?:{_CELL}){{1,2}})([0-9]{{2}})([0-9]{{2}})")
_MNEMONIC = re.compile("[A-Z]{4}[0-9A-F]{2}")  # names an element for the host, and prints nothing
_LONGEST = 100_000  # bytes of one message
_MOST_PLACES = 24  # of one element

Cell = tuple[int, int]


class Refusal(InputError):
    """What a printer answers with an error."""

    def __init__(self, code: str, reason: str) -> None:
        super().__init__(code, reason)
        self.code, self.reason = code, reason

    def __str__(self) -> str:
        return f"{self.code}: {self.reason}"


class PectabElement(NamedTuple):
    """A place for data. For a barcode, `length` is its height in mm and `font` its two closing digits."""

    length: int
    cells: tuple[Cell, ...] = ()
    positions: tuple[Position, ...] = ()
    font: str = ""
    barcode: str = ""  # its type

    def __str__(self) -> str:
        cells = "".join(f"{row_name(row)}{column + 1:02}" for row, column in self.cells)
        if self.barcode:
            return f"B{self.barcode}{cells}{self.length:02}{self.font}"
        positions = "".join(f"{track}{block}{first:02}" for track, block, first in self.positions)
        return f"{self.length:02}{cells}{positions}{self.font}"


class Pectab(NamedTuple):
    """A parametric table, or PECTAB."""

    elements: Mapping[int, PectabElement]
    format: str = FORMAT
    separator: str = "#"
    logo_marker: str = "@"


def is_cell(row: int, column: int) -> bool:
    return 0 <= row < ROWS and 0 <= column < COLUMNS


def table_command(elements: Mapping[int, PectabElement], atb: Atb) -> bytes:
    head = "PT", "", f"?{FORMAT}1Z", atb.logo_marker + atb.colour_marker, "TKT", "CKI", "BRD"
    return _command(head, elements.items(), atb)


def print_command(values: Mapping[int, str], atb: Atb) -> bytes:
    return _command(("CP", "1C01"), values.items(), atb)


def logo_command(number: int, pcx: bytes) -> bytes:
    return f"LT{number:02}{2 * len(pcx):04}{pcx.hex().upper()}".encode()


def _command(head: Iterable[str], entries: Iterable[tuple[int, object]], atb: Atb) -> bytes:
    listed = (f"{number:02X}{entry}" for number, entry in sorted(entries))
    return atb.separator.join([*head, *listed, ""]).encode(atb.code_page)


def framed(message: bytes, atb: Atb) -> bytes:
    return STX + message + ETX if atb.framing == "stx-etx" else message + b"\r\n"


class Splitter:
    """Cuts bytes, as they arrive, into messages: between STX and ETX, or else one a line."""

    _START = re.compile(rb"[^\r\n\x03]")
    _LINE_END = re.compile(rb"[\r\n\x02]")

    def __init__(self) -> None:
        self.rest = b""

    def feed(self, data: bytes) -> Iterator[bytes]:
        data, at = self.rest + data, 0
        while start := self._START.search(data, at):
            at = start.start()
            if is_framed := start[0] == STX:
                end = data.find(ETX, at)
            else:
                end = found.start() if (found := self._LINE_END.search(data, at)) else -1
            if (len(data) if end < 0 else end) - at > _LONGEST:
                raise Refusal("ERR9", f"a message is longer than {_LONGEST} bytes")
            if end < 0:
                break
            yield data[at + is_framed : end]
            at = end
        self.rest = data[at:] if start else b""


def parse_table(message: str) -> Pectab:
    separator = message[2:3]
    parts = message.removesuffix(separator).split(separator) if separator else []
    if len(parts) < 8 or parts[1] or len(parts[2]) != 4 or len(parts[3]) != 2:
        raise Refusal("ERR8", "the table's head is not like PT##?R1Z#@;#TKT#CKI#BRD#")
    elements: dict[int, PectabElement] = {}
    for part in parts[7:]:
        if found := _TEXT.fullmatch(part):
            places = re.findall("(.)(.)(..)", found[4])
            positions = tuple(Position(*map(int, place)) for place in places)
            element = PectabElement(int(found[2]), _cells(found[3]), positions, found[5])
        elif found := _BARCODE.fullmatch(part):
            element = PectabElement(int(found[4]), _cells(found[3]), (), found[5], found[2])
        elif _MNEMONIC.fullmatch(part):
            continue
        else:
            raise Refusal("ERR8", f'"{part[:40]}" is no element of a table')
        if int(found[1], 16) <= next(reversed(elements), -1):
            raise Refusal("ERR8", f"element {found[1]} is out of order: the numbers must rise")
        if len(element.cells + element.positions) > _MOST_PLACES or any(
            not at.first for at in element.positions
        ):
            raise Refusal("ERR8", f"element {found[1]} has too many places, or a position 00")
        elements[int(found[1], 16)] = element
    return Pectab(elements, parts[2][1], separator, parts[3][0])


def _cells(text: str) -> tuple[Cell, ...]:
    return tuple((ord(row) - ord("A"), int(column) - 1) for row, column in re.findall("(.)(..)", text))


def parse_logo(message: str) -> tuple[int, bytes]:
    found = re.fullmatch("LT([0-9]{2})([0-9]{4})((?:[0-9A-Fa-f]{2})+)", message)
    if not found or int(found[2]) != len(found[3]):
        raise Refusal("ERRL", "a logo is LT, two digits, the length in four, and that many hex digits")
    return int(found[1]), bytes.fromhex(found[3])


def parse_print(message: str, tables: Mapping[str, Pectab]) -> tuple[Pectab, dict[int, str]]:
    """The table that a print command names, and its data by element."""
    separator = message[2:3]
    parts = message.removesuffix(separator).split(separator)[2:] if separator else []
    if not parts or not parts[0].startswith("01") or len(parts[0]) < 3:
        raise Refusal("ERR2", "a print command starts like CP#1C01#01R#")
    if not (table := tables.get(parts[0][2])):
        raise Refusal("ERR6", f'no table of the format "{parts[0][2]}" has been loaded')
    values = {1: table.format}
    for part in parts[1:]:
        if part in ("CP", "C01"):  # some hosts repeat the command and the coupon after the format
            continue
        if not re.match("[0-9A-F]{2}", part) or (number := int(part[:2], 16)) not in table.elements:
            raise Refusal("ERR3", f'the table has no element "{part[:2]}"')
        if number <= next(reversed(values)):
            raise Refusal("ERR4", f"element {part[:2]} is out of order: the numbers must rise")
        if re.search("[\x00-\x1f\x7f]", part):
            raise Refusal("ERR3", f"element {part[:2]} holds a control character")
        values[number] = part[2:]
    return table, values
