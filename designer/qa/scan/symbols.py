"""Finds Aztec, PDF417 and QR symbols among dots."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import zxingcpp

from designer.barcode import formats
from designer.barcode.keys import KeyRing

FORMATS = {
    "aztec": zxingcpp.BarcodeFormat.AztecCode,
    "pdf417": zxingcpp.BarcodeFormat.PDF417,
    "qr": zxingcpp.BarcodeFormat.QRCode,
}


class FoundSymbol(NamedTuple):
    """A symbol and its bounds in dots. The payload is empty if it was seen and could not be read."""

    kind: str
    payload: bytes
    left: int
    top: int
    right: int
    bottom: int

    @property
    def is_other(self) -> bool:
        """Whether it was read and is no ticket, as an advertisement is. The search then goes on."""
        return (
            bool(self.payload)
            and not self.payload.startswith(b"#UT")
            and not formats.read(self.payload, KeyRing())
        )

    def overlaps(self, other: "FoundSymbol") -> bool:
        across = self.left <= other.right and other.left <= self.right
        return across and self.top <= other.bottom and other.top <= self.bottom


def is_complete(found: list[FoundSymbol]) -> bool:
    """Whether all were read, and a ticket is among them."""
    return all(each.payload for each in found) and not all(each.is_other for each in found)


def find_symbols(dots: object, kind: str = "", **options: Any) -> list[FoundSymbol]:
    """The symbols in a picture or in a memoryview of rows, from the top down."""
    kinds = [kind] if kind else list(FORMATS)
    found = [each for name in kinds for each in _of_kind(dots, name, options)]
    read = [each for each in found if each.payload]
    unread = [each for each in found if not each.payload and not any(map(each.overlaps, read))]
    return sorted(read + unread, key=lambda each: (each.top // 50, each.left))


def _of_kind(dots: object, kind: str, options: dict[str, Any]) -> Iterator[FoundSymbol]:
    with suppress(ValueError, RuntimeError):  # some damage makes the library raise
        wanted = zxingcpp.BarcodeFormats(FORMATS[kind])
        for code in zxingcpp.read_barcodes(dots, wanted, return_errors=True, **options):
            place = code.position
            corners = place.top_left, place.top_right, place.bottom_right, place.bottom_left
            xs, ys = [corner.x for corner in corners], [corner.y for corner in corners]
            yield FoundSymbol(kind, code.bytes if code.valid else b"", min(xs), min(ys), max(xs), max(ys))
