"""Rebuilds a stranger's font from its outlines and widths alone. It runs in a process of its own.

reportlab embeds only TrueType outlines, so those of a CFF font are converted. No program in the font is kept.
"""

import logging
import re
from hashlib import sha256
from io import BytesIO
from typing import Any

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.cu2quPen import Cu2QuPen
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

from designer.support import limits
from designer.support.errors import InputError
from designer.support.processes import serve

# Bits of fsType in the table OS/2, as the OpenType specification gives them.
_PERMISSIONS, _RESTRICTED, _NO_SUBSETS, _BITMAPS_ONLY = 0x000E, 0x0002, 0x0100, 0x0200
_CURVE_ERROR = 0.0005  # of the em
_MOST_STEPS = 5_000  # in one glyph
_LEEWAY = 8  # ems that a glyph may reach from its origin


def rebuilt(data: bytes) -> bytes:
    try:
        return _rebuilt(TTFont(BytesIO(data)), sha256(data).hexdigest()[:6])
    except InputError:
        raise
    except Exception as cause:  # fontTools raises many kinds
        raise InputError("The font is damaged. Get the file again, or use another font.") from cause


def _rebuilt(font: Any, digest: str) -> bytes:
    flags = font["OS/2"].fsType if "OS/2" in font else 0
    if flags & _PERMISSIONS == _RESTRICTED or flags & (_BITMAPS_ONLY | _NO_SUBSETS):
        what = "embedding a subset of it" if flags & _NO_SUBSETS else "embedding"
        raise InputError(
            f"The font's licence forbids {what}, which a PDF needs."
            " Ask its maker for a version that allows it, or use another font."
        )
    letters = {code: name for code, name in (font.getBestCmap() or {}).items() if 0x20 <= code < 0xFFFF}
    if not letters:
        raise InputError("The font has no Unicode letters. Use a font for text.")
    if len(letters) > limits.FONT_LETTERS:
        raise InputError(f"The font has over {limits.FONT_LETTERS:,} letters. Use a subset of it.")
    units, glyph_set = font["head"].unitsPerEm, font.getGlyphSet()
    if not 16 <= units <= 16384:
        raise ValueError("units to the em")
    old = dict.fromkeys((font.getGlyphOrder()[0], *letters.values()))
    new = {name: f"g{index}" if index else ".notdef" for index, name in enumerate(old)}
    builder = FontBuilder(units)
    builder.updateHead(created=font["head"].created, modified=font["head"].created)
    builder.setupGlyphOrder(list(new.values()))
    builder.setupCharacterMap({code: new[name] for code, name in letters.items() if new[name] != ".notdef"})
    glyphs = {new[name]: _glyph(glyph_set, name, units, is_cubic="glyf" not in font) for name in old}
    builder.setupGlyf(glyphs)
    if any(max(-g.xMin, -g.yMin, g.xMax, g.yMax) > _LEEWAY * units for g in glyphs.values()):
        raise ValueError("a glyph far outside its em")
    builder.setupHorizontalMetrics({new[n]: (round(glyph_set[n].width), glyphs[new[n]].xMin) for n in old})
    _describe(builder, font, digest, getattr(glyphs.get(new.get(letters.get(ord("H")), "")), "yMax", 0))
    builder.font.recalcBBoxes = builder.font.recalcTimestamp = False
    builder.font["maxp"].recalc(builder.font)
    builder.save(stream := BytesIO())
    return stream.getvalue()


def _glyph(glyph_set: Any, name: str, units: int, *, is_cubic: bool) -> Any:
    recording, pen = DecomposingRecordingPen(glyph_set), TTGlyphPen(None)
    glyph_set[name].draw(recording)
    if len(recording.value) > _MOST_STEPS:
        raise InputError("The font's letters are too intricate. Use a plainer font.")
    recording.replay(Cu2QuPen(pen, units * _CURVE_ERROR, reverse_direction=True) if is_cubic else pen)
    return pen.glyph()


def _describe(builder: Any, font: Any, digest: str, cap_height: int) -> None:
    """The name ends in a digest, because reportlab takes two fonts of one name for the same font."""
    names, ascent, descent = font["name"], font["hhea"].ascent, font["hhea"].descent
    name = re.sub(r"[^A-Za-z0-9-]", "", names.getDebugName(6) or names.getDebugName(4) or "")[:50] or "Font"
    builder.setupHorizontalHeader(ascent=ascent, descent=descent)
    own = {"familyName": name, "styleName": "Regular", "fullName": name, "psName": f"{name}-{digest}"}
    builder.setupNameTable(own | {"copyright": (names.getDebugName(0) or "")[:500]}, mac=False)
    cap_height = cap_height or round(0.7 * font["head"].unitsPerEm)
    builder.setupOS2(sTypoAscender=ascent, sTypoDescender=descent, sCapHeight=cap_height, fsType=0)
    builder.setupPost(keepGlyphNames=False)


if __name__ == "__main__":
    logging.disable()
    serve(rebuilt)
