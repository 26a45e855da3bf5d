"""Brings a picture from a file into a design."""

from pathlib import Path

from designer.models import limits
from designer.models.design import Design
from designer.models.errors import InputError
from designer.models.storage import read_bytes
from designer.print.logos import read_logo


def with_picture(design: Design, name: str, path: Path) -> Design:
    data = read_bytes(path, limits.LOGO_BYTES)
    try:
        read_logo(data)
    except InputError as cause:
        raise InputError(f"{path}: {cause}") from cause
    return design.model_copy(update={"pictures": design.pictures | {name: data}})
