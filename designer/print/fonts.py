"""The ticket's font: Cascadia Mono (SIL Open Font License), in four faces."""

import re
from functools import cache
from unicodedata import bidirectional

from designer.print.truetype import TrueType

FAMILY = "Cascadia Mono"
# Shares of the em.
ADVANCE = 1200 / 2048
CAP_HEIGHT = 1420 / 2048
ASCENT = 1900 / 2048
DESCENT = 480 / 2048

# Every face has ASCII, Latin-1 and most of Latin Extended-A, so usual text needs no font unpacked.
_UNUSUAL = re.compile("[^ -~\xa0-\xac\xae-\u0148\u014a-\u017e€]")


def face_name(bold: bool, italic: bool) -> str:
    return "CascadiaMono-" + ("Bold" * bold + "Italic" * italic or "Regular")


@cache
def font_bytes(bold: bool = False, italic: bool = False) -> bytes:
    """The TrueType file of one face."""
    import pymupdf_fonts

    return bytes(pymupdf_fonts.myfont("cascadia" + "b" * bold + "i" * italic))


@cache
def font(bold: bool = False, italic: bool = False) -> TrueType:
    return TrueType(font_bytes(bold, italic))


def missing(text: str, bold: bool = False, italic: bool = False) -> str:
    """The characters that can't be printed, each once. Lines run left to right and letters aren't joined."""
    return "".join(
        character
        for character in dict.fromkeys(_UNUSUAL.findall(text))
        if character not in font(bold, italic).glyphs or bidirectional(character) in ("R", "AL")
    )
