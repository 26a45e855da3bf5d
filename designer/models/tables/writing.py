"""CSV whose text stays text in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable
from typing import BinaryIO

# What a spreadsheet would run as a formula, or turn into a number that has lost zeros or digits.
_AT_RISK = re.compile(r"\s*[=+@-]|[\t\r]|(0\d+|\d{12,}|\d+[eE]\d+)$")


def write_csv(stream: BinaryIO, rows: Iterable[Iterable[object]]) -> None:
    """UTF-8 with a byte order mark, which Excel needs. A text at risk gets an apostrophe, which `read_table` drops."""
    text = io.TextIOWrapper(stream, "utf-8-sig", errors="backslashreplace", newline="")
    try:
        csv.writer(text).writerows(
            [f"'{cell}" if isinstance(cell, str) and _AT_RISK.match(cell) else cell for cell in row]
            for row in rows
        )
    finally:
        text.detach()
