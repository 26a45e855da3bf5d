"""Brings a picture from a file into a design."""

from pathlib import Path

from designer.models.design.design import Design
from designer.print.page.logos import read_logo
from designer.support import limits
from designer.support.errors import InputError
from designer.support.storage import read_bytes


def read_picture(path: Path) -> bytes:
    """The file as it is. One that can't be drawn is an `InputError`."""
    data = read_bytes(path, limits.LOGO_BYTES)
    try:
        read_logo(data)
    except InputError as cause:
        raise InputError(f"{path}: {cause}") from cause
    return data


def with_picture(design: Design, name: str, path: Path) -> Design:
    return design.model_copy(update={"pictures": design.pictures | {name: read_picture(path)}})
