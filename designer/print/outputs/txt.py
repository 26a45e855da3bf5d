"""The grid as plain text: 18 lines a coupon, or 19 with row S, and a form feed between coupons."""

from typing import BinaryIO

from designer.models.design.grid import ROWS
from designer.print.outputs.contract import OutputOptions, Part
from designer.print.page.display_list import Page, Text
from designer.print.page.printed import Printed


def render(printed: Printed, options: OutputOptions) -> Part[bytes]:
    rows = printed.face.rows() if printed.face else _rows(printed.pages[0])
    return Part("".join(f"{row.rstrip()}\n" for row in rows).encode())


def _rows(page: Page) -> list[str]:
    """The rows of text, from the face or, for stock, from the page."""
    rows = [""] * (page.grid.rows if page.grid else ROWS)
    for item in page.items:
        if isinstance(item, Text) and (cells := item.cells) and cells.row < len(rows):
            row = rows[cells.row].ljust(cells.column)
            rows[cells.row] = row[: cells.column] + item.text + row[cells.right :]
    return rows


class Writer:
    def __init__(self, stream: BinaryIO, options: OutputOptions) -> None:
        self._stream = stream
        self._between = b""

    def add(self, part: Part[bytes]) -> None:
        self._stream.write(self._between + part.content)
        self._between = b"\f"

    def close(self) -> None:
        self._stream.flush()
