"""A team's font file, checked and rebuilt as plain TrueType. Nothing else ever reads the file as it came.

Rebuilding takes about a second, so the result is kept in the user's cache folder.
"""

from contextlib import suppress
from functools import lru_cache
from hashlib import sha256

from designer.support import limits
from designer.support.errors import InputError
from designer.support.processes import child_output
from designer.support.storage import read_bytes, write_bytes

_KINDS = (b"\0\1\0\0", b"OTTO", b"true")
_REBUILDER = b"1"  # changes with what font_rebuilding writes


def plain_truetype(data: bytes) -> bytes:
    """A file that can't be used is an `InputError`."""
    if isinstance(outcome := _outcome(data), str):
        raise InputError(outcome)
    return outcome


@lru_cache(maxsize=16)
def _outcome(data: bytes) -> bytes | str:
    """Errors are cached too, because the editor asks again after every change."""
    from platformdirs import user_cache_path

    if data.startswith((b"wOF", b"ttcf")):
        return "The file is a web font or a collection of fonts. Use one font's .ttf or .otf file."
    if not data.startswith(_KINDS):
        return "The file is no TrueType or OpenType font. Use a .ttf or .otf file."
    path = user_cache_path("rct2-designer", appauthor=False) / "fonts" / sha256(_REBUILDER + data).hexdigest()
    with suppress(InputError):
        kept = read_bytes(path, 10 * limits.FONT_BYTES)
        if kept[:32] == sha256(kept[32:]).digest():
            return kept[32:]
    too_much = f"The font can't be read within {limits.FONT_SECONDS:g} seconds. Use one with fewer letters."
    try:
        plain = child_output("designer.print.page.font_rebuilding", data, limits.FONT_SECONDS, too_much)
    except InputError as cause:
        return str(cause)
    with suppress(InputError, OSError):  # a cache that can't be written only costs time
        path.parent.mkdir(parents=True, exist_ok=True)
        write_bytes(path, sha256(plain).digest() + plain)
    return plain
