"""Fonts: Cascadia Mono on the grid, FiraGO on pages, or a brand's. Those that ship are free to embed.

Letters stand side by side at their own widths, without kerning or ligatures, so every painter agrees.
"""

import re
import struct
from functools import cache, cached_property, lru_cache
from hashlib import blake2b
from io import BytesIO
from threading import RLock
from typing import Any
from unicodedata import bidirectional

from designer.models.design.brand import FONT_STYLES, NO_BRAND, Brand
from designer.print.page.font_files import plain_truetype
from designer.support.errors import InputError
from designer.support.findings import Finding, error, note

FAMILY = "Cascadia Mono"
PAGE_FAMILY = "FiraGO"
UNITS = 2048  # to the em, in outlines
# Shares of the em in the fixed-pitch font.
ADVANCE = 1200 / UNITS
CAP_HEIGHT = 1420 / UNITS

# Names in pymupdf-fonts: regular, bold, italic and bold italic.
_SHIPPED = {
    FAMILY: ("cascadia", "cascadiab", "cascadiai", "cascadiabi"),
    "FiraGO": ("figo", "figbo", "figit", "figbi"),
    "Noto Sans": ("notos", "notosbo", "notosit", "notosbi"),
    "Ubuntu": ("ubuntu", "ubuntubo", "ubuntuit", "ubuntubi"),
    "Space Mono": ("spacemo", "spacembo", "spacemit", "spacembi"),
}
_SLANT = 0.2  # of an upright font that stands in for an italic one
# The fixed-pitch font has ASCII, Latin-1 and most of Latin Extended-A, so usual text needs no font unpacked.
_UNUSUAL = re.compile("[^ -~\xa0-\xac\xae-\u0148\u014a-\u017e€]")
_READING = RLock()  # a font file has one reading position, which all threads share


class _Widths(dict[str, float]):
    lacking = 0.0

    def __missing__(self, letter: str) -> float:
        return self.lacking


class Font:
    """One style of a font. It can be hashed and pickled. Get one from `font_of` or `fixed_font`."""

    def __init__(self, source: str | bytes, slant: float) -> None:
        self._source = source  # a name in pymupdf-fonts, or a file from `plain_truetype`
        self.slant = slant  # x moves right by this share of the height
        self.key = source if isinstance(source, str) else "f" + blake2b(source, digest_size=8).hexdigest()

    def __hash__(self) -> int:
        return hash(self.key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Font) and (self.key, self.slant) == (other.key, other.slant)

    def __reduce__(self) -> tuple[Any, ...]:
        return _font, (self._source, self.slant)

    def __repr__(self) -> str:
        return f"Font({self.key})"

    @cached_property
    def data(self) -> bytes:
        """Its TrueType file."""
        import pymupdf_fonts

        return bytes(pymupdf_fonts.myfont(self._source)) if isinstance(self._source, str) else self._source

    @cached_property
    def reportlab_name(self) -> str:
        """Registers the font with reportlab, which embeds a subset wherever the name is used."""
        _registered(self.key, self.data)
        return self.key

    @property
    def name(self) -> str:
        return str(self._face.fullName.decode())

    @property
    def is_italic(self) -> bool:
        return bool(self._face.italicAngle)

    @property
    def cap_height(self) -> float:
        """As a share of the em."""
        return float(self._face.capHeight / 1000)

    @cached_property
    def widths(self) -> dict[str, float]:
        """Each letter's advance as a share of the em. It also answers for a letter that the font lacks."""
        # Only within the basic plane: reportlab can't make the others extractable.
        known = self._face.charWidths.items()
        widths = _Widths({chr(code): width / 1000 for code, width in known if 0x20 <= code < 0xFFFF})
        widths.lacking = self._face.defaultWidth / 1000
        widths["\xa0"] = widths[" "]
        return widths

    def width(self, text: str, size: float = 1) -> float:
        """In the unit of `size`, which is the em."""
        return size * sum(map(self.widths.__getitem__, text))

    def missing(self, text: str) -> str:
        """The letters that can't be printed, each once. Lines run left to right and letters aren't joined."""
        return "".join(
            letter
            for letter in dict.fromkeys(text)
            if letter not in self.widths or (letter > "\u058f" and bidirectional(letter) in ("R", "AL"))
        )

    def reach(self, text: str) -> tuple[float, float]:
        """How far the letters reach above and below the baseline, as shares of the em."""
        face = self._face
        table, starts, above, below = face.get_table_pos("glyf")[0], face.glyphPos, 0, 0
        for glyph in {face.charToGlyph.get(ord(letter), 0) for letter in text}:
            start, end = (*starts[glyph : glyph + 2], 0, 0)[:2]
            if start < end and (at := table + start) + 10 <= len(self.data):
                lowest, _, highest = struct.unpack_from(">3h", self.data, at + 4)  # of the glyph's header
                above, below = max(above, highest), max(below, -lowest)
        return above / face.unitsPerEm, below / face.unitsPerEm

    def outline(self, letter: str) -> str:
        """SVG path data, `UNITS` to the em with y upwards, to be filled by the non-zero rule."""
        from fontTools.pens.svgPathPen import SVGPathPen
        from fontTools.pens.transformPen import TransformPen

        with _READING:
            glyphs, names, scale = self._outlines
            pen = SVGPathPen(glyphs, lambda number: f"{round(number, 1):g}")
            name = names.get(ord(letter), ".notdef") if letter in self.widths else ".notdef"
            glyphs[name].draw(TransformPen(pen, (scale, 0, 0, scale, 0, 0)))
        return str(pen.getCommands())

    @cached_property
    def _face(self) -> Any:
        return _registered(self.key, self.data).face

    @cached_property
    def _outlines(self) -> tuple[Any, dict[int, str], float]:
        from fontTools.ttLib import TTFont  # slow to import, and most runs never need it

        font = TTFont(BytesIO(self.data))
        return font.getGlyphSet(), font.getBestCmap(), UNITS / font["head"].unitsPerEm


@lru_cache(maxsize=64)
def _font(source: str | bytes, slant: float) -> Font:
    return Font(source, slant)


def _registered(name: str, truetype: bytes) -> Any:
    from reportlab.pdfbase import pdfmetrics
    from reportlab.pdfbase.ttfonts import TTFont

    with _READING:
        if name not in pdfmetrics.getRegisteredFontNames():
            font = TTFont(name, BytesIO(truetype), shapable=False)
            # PDFium cuts the fraction off a width, which would draw a long line out of its cells.
            font.face.charWidths = {code: round(width) for code, width in font.face.charWidths.items()}
            font.face.defaultWidth = round(font.face.defaultWidth)
            pdfmetrics.registerFont(font)
        return pdfmetrics.getFont(name)


@cache
def fixed_font(bold: bool = False, italic: bool = False) -> Font:
    return _font(_SHIPPED[FAMILY][bold + 2 * italic], 0)


@lru_cache(maxsize=64)
def font_of(brand: Brand = NO_BRAND, bold: bool = False, italic: bool = False) -> Font:
    """The brand's font, or the pages' usual one. `font_findings` reports a file that is passed over here.

    For a style without its own file the next one stands in, with that style if it is a collection or a
    variable font. An upright font is slanted for italic.
    """
    for is_bold, is_italic in ((bold, italic), (bold, False), (False, italic), (False, False)):
        if data := getattr(brand.fonts, FONT_STYLES[is_bold + 2 * is_italic]):
            try:
                font = _font(plain_truetype(data, bold, italic), 0)
            except InputError:
                continue
            return _font(font.data, _SLANT) if italic and not (is_italic or font.is_italic) else font
    return _font(_SHIPPED[brand.fonts.family or PAGE_FAMILY][bold + 2 * italic], 0)


def grid_font(brand: Brand, bold: bool, italic: bool) -> Font | None:
    """The brand's font for the grid, or None where the fixed-pitch font stays."""
    fonts = brand.fonts
    is_own = fonts.on_grid and (fonts.text or fonts.family not in ("", FAMILY))
    return font_of(brand, bold, italic) if is_own else None


@lru_cache(maxsize=16)
def font_findings(brand: Brand) -> tuple[Finding, ...]:
    """An error for each of the brand's files that can't be used, and a note if it has no bold."""
    findings = []
    for style in FONT_STYLES:
        try:
            if data := getattr(brand.fonts, style):
                plain_truetype(data, "bold" in style, "italic" in style)
        except InputError as cause:
            findings.append(error("font", str(cause), where=f"fonts.{style}"))
    if brand.fonts.text and not findings and font_of(brand, bold=True) == font_of(brand):
        message = "The brand has no bold font, so bold text looks like the rest. Add one as fonts.text_bold."
        findings.append(note("font-style", message, where="fonts.text_bold"))
    return tuple(findings)


def letter_findings(font: Font, text: str, where: str, cells: str = "") -> tuple[Finding, ...]:
    """An error if the font lacks letters of the text."""
    if not (lacking := font.missing(text.replace("\n", ""))):
        return ()
    message = f"The font {font.name} can't print {listed(lacking)}. Change the text, or use another font."
    return (error("missing-glyph", message, where=where, cells=cells),)


def listed(letters: str) -> str:
    named = ", ".join(f'"{letter}" (U+{ord(letter):04X})' for letter in letters[:5])
    return f"{named}..." if len(letters) > 5 else named


def font_bytes(bold: bool = False, italic: bool = False) -> bytes:
    """The TrueType file of one style of the fixed-pitch font."""
    return fixed_font(bold, italic).data


def is_usual(text: str) -> bool:
    return not _UNUSUAL.search(text)


def missing(text: str, bold: bool = False, italic: bool = False) -> str:
    """The letters that the fixed-pitch font can't print, each once."""
    unusual = "".join(_UNUSUAL.findall(text))
    return unusual and fixed_font(bold, italic).missing(unusual)
