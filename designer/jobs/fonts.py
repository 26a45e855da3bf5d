"""Reads a team's font file for a brand."""

from pathlib import Path

from designer.print.page.font_files import plain_truetype
from designer.support import limits
from designer.support.errors import InputError
from designer.support.storage import read_bytes


def read_font(path: Path) -> bytes:
    """The file as it is. One that is damaged or may not be embedded is an `InputError`."""
    data = read_bytes(path, limits.FONT_BYTES)
    try:
        plain_truetype(data)
    except InputError as cause:
        raise InputError(f"{path}: {cause}") from cause
    return data
