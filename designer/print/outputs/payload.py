"""The barcode's payload as a file: the very bytes that a scanner reads."""

from typing import BinaryIO

from designer.print.outputs.contract import OutputOptions, Part
from designer.print.page.printed import Printed
from designer.support.errors import InputError


def render(printed: Printed, options: OutputOptions) -> Part[bytes]:
    return Part(printed.symbol.payload if printed.symbol else b"")


class Writer:
    """Coupons without a barcode add nothing."""

    def __init__(self, stream: BinaryIO, options: OutputOptions) -> None:
        self._stream = stream
        self._payload = b""

    def add(self, part: Part[bytes]) -> None:
        if self._payload and part.content:
            raise InputError("A .bin file holds one payload, and there are several. Write a file for each.")
        self._payload += part.content

    def close(self) -> None:
        if not self._payload:
            raise InputError(
                "There is no barcode, so a .bin file would be empty. Choose a barcode or a .pdf."
            )
        self._stream.write(self._payload)
