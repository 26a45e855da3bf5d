"""A team's font file, checked and rebuilt as plain TrueType. Nothing else ever reads the file as it came."""

from functools import lru_cache

from designer.support import limits
from designer.support.errors import InputError
from designer.support.processes import cached_child_output

_KINDS = (b"\0\1\0\0", b"OTTO", b"true", b"ttcf")


def plain_truetype(data: bytes, bold: bool = False, italic: bool = False) -> bytes:
    """The style chooses within a collection or a variable font. A file that can't be used is an `InputError`."""
    is_family = has_styles(data)
    if isinstance(outcome := _outcome(data, bold and is_family, italic and is_family), str):
        raise InputError(outcome)
    return outcome


def has_styles(data: bytes) -> bool:
    """Whether the file is a collection, or lists the table of a variable font's axes."""
    return data.startswith(b"ttcf") or b"fvar" in data[: 12 + 16 * int.from_bytes(data[4:6])]


@lru_cache(maxsize=32)
def _outcome(data: bytes, bold: bool, italic: bool) -> bytes | str:
    """Errors are cached too, because the editor asks again after every change."""
    if data.startswith(b"wOF"):
        return "The file is a web font. Use the font's .ttf or .otf file."
    if not data.startswith(_KINDS):
        return "The file is no TrueType or OpenType font. Use a .ttf, .otf or .ttc file."
    too_much = f"The font can't be read within {limits.FONT_SECONDS:g} seconds. Use one with fewer letters."
    request = bytes((bold, italic)) + data
    try:
        return cached_child_output(
            "designer.print.page.font_rebuilding", request, limits.FONT_SECONDS, too_much
        )
    except InputError as cause:
        return str(cause)
