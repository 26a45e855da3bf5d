"""The ticket's font: Cascadia Mono (SIL Open Font License), in four styles."""

import re
from functools import cache
from io import BytesIO
from typing import Any
from unicodedata import bidirectional

FAMILY = "Cascadia Mono"
UNITS = 2048  # to the em, in outlines
# Shares of the em.
ADVANCE = 1200 / UNITS
CAP_HEIGHT = 1420 / UNITS

# By bold and italic: the style's name, and its name in pymupdf-fonts.
_STYLES = {
    (False, False): ("Regular", "cascadia"),
    (True, False): ("Bold", "cascadiab"),
    (False, True): ("Italic", "cascadiai"),
    (True, True): ("BoldItalic", "cascadiabi"),
}
# Every font style has ASCII, Latin-1 and most of Latin Extended-A, so usual text needs no font unpacked.
_UNUSUAL = re.compile("[^ -~\xa0-\xac\xae-\u0148\u014a-\u017e€]")


def font_name(bold: bool, italic: bool) -> str:
    return f"CascadiaMono-{_STYLES[bold, italic][0]}"


@cache
def font_bytes(bold: bool = False, italic: bool = False) -> bytes:
    """The TrueType file of one font style."""
    import pymupdf_fonts

    return bytes(pymupdf_fonts.myfont(_STYLES[bold, italic][1]))


def _opened(bold: bool, italic: bool) -> Any:
    from fontTools.ttLib import TTFont  # slow to import, and most runs never need it

    return TTFont(BytesIO(font_bytes(bold, italic)))


@cache
def glyph_names(bold: bool, italic: bool) -> dict[str, str]:
    """By character, within the basic plane: reportlab can't make the others extractable."""
    return {chr(code): name for code, name in _opened(bold, italic).getBestCmap().items() if code <= 0xFFFF}


@cache
def _glyph_set(bold: bool, italic: bool) -> Any:
    return _opened(bold, italic).getGlyphSet()


@cache
def outline(character: str, bold: bool, italic: bool) -> str:
    """SVG path data in font units with y upwards, to be filled by the non-zero rule."""
    from fontTools.pens.svgPathPen import SVGPathPen

    glyphs = _glyph_set(bold, italic)
    pen = SVGPathPen(glyphs, "{:g}".format)
    glyphs[glyph_names(bold, italic).get(character, ".notdef")].draw(pen)
    return str(pen.getCommands())


def missing(text: str, bold: bool = False, italic: bool = False) -> str:
    """The characters that can't be printed, each once. Lines run left to right and letters aren't joined."""
    return "".join(
        character
        for character in dict.fromkeys(_UNUSUAL.findall(text))
        if character not in glyph_names(bold, italic) or bidirectional(character) in ("R", "AL")
    )
