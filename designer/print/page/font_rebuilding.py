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
from fontTools.ttLib import TTCollection, TTFont

from designer.support import limits
from designer.support.errors import InputError
from designer.support.processes import serve

# Bits of fsType in the table OS/2, as the OpenType specification gives them.
_PERMISSIONS, _RESTRICTED, _NO_SUBSETS, _BITMAPS_ONLY = 0x000E, 0x0002, 0x0100, 0x0200
_REGULAR, _BOLD = 400, 700
_ITALIC = 0x0002  # in macStyle
_SLANT = -12  # degrees
_CURVE_ERROR = 0.0005  # of the em
_MOST_STEPS = 5_000  # in one glyph
_LEEWAY = 8  # ems that a glyph may reach from its origin


def rebuilt(data: bytes, bold: bool = False, italic: bool = False) -> bytes:
    """Of a collection or a variable font, the style that comes nearest."""
    weight = _BOLD if bold else _REGULAR
    try:
        members = TTCollection(BytesIO(data)).fonts if data.startswith(b"ttcf") else [TTFont(BytesIO(data))]
        font = min(members, key=lambda member: _distance(member, weight, italic))
        place = _place(font, weight, italic)
        digest = sha256(data + f"{members.index(font)}{place}".encode()).hexdigest()[:6]
        return _rebuilt(font, place, digest)
    except InputError:
        raise
    except Exception as cause:  # fontTools raises many kinds
        raise InputError("The font is damaged. Get the file again, or use another font.") from cause


def _weight(font: Any) -> int:
    return int(font["OS/2"].usWeightClass) if "OS/2" in font else _REGULAR


def _is_italic(font: Any) -> bool:
    return bool(font["head"].macStyle & _ITALIC or ("post" in font and font["post"].italicAngle))


def _distance(font: Any, weight: int, italic: bool) -> int:
    return abs(_weight(font) - weight) + 1000 * (_is_italic(font) != italic)


def _place(font: Any, weight: int, italic: bool) -> dict[str, float]:
    """Where the style lies on a variable font's axes. Its default is often its thinnest weight."""
    wanted = {"wght": weight, "wdth": 100, "ital": int(italic), "slnt": _SLANT if italic else 0}
    axes = font["fvar"].axes if "fvar" in font else ()
    return {
        axis.axisTag: min(max(wanted[axis.axisTag], axis.minValue), axis.maxValue)
        for axis in axes
        if axis.axisTag in wanted and (axis.axisTag != "wght" or axis.maxValue > 100)  # else an older scale
    }


def _rebuilt(font: Any, place: dict[str, float], digest: str) -> bytes:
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
    if not any(table in font for table in ("glyf", "CFF ", "CFF2")):
        raise InputError("The font's letters are pictures, not outlines. Use a font for text.")
    units, glyph_set = font["head"].unitsPerEm, font.getGlyphSet(location=place or None)
    if not 16 <= units <= 16384:
        raise ValueError("units to the em")
    old = dict.fromkeys((font.getGlyphOrder()[0], *letters.values()))
    new = {name: f"g{index}" if index else ".notdef" for index, name in enumerate(old)}
    builder = FontBuilder(units)
    builder.updateHead(created=font["head"].created, modified=font["head"].created)
    builder.setupGlyphOrder(list(new.values()))
    builder.setupCharacterMap({code: new[name] for code, name in letters.items() if new[name] != ".notdef"})
    sources = {new[name]: glyph_set[name] for name in old}  # drawing one gives it its width at that place
    glyphs = {
        name: _glyph(glyph_set, each, units, is_cubic="glyf" not in font) for name, each in sources.items()
    }
    builder.setupGlyf(glyphs)
    if any(max(-g.xMin, -g.yMin, g.xMax, g.yMax) > _LEEWAY * units for g in glyphs.values()):
        raise ValueError("a glyph far outside its em")
    builder.setupHorizontalMetrics({name: (round(sources[name].width), glyphs[name].xMin) for name in glyphs})
    _describe(builder, font, digest, getattr(glyphs.get(new.get(letters.get(ord("H")), "")), "yMax", 0))
    builder.font["OS/2"].usWeightClass = round(place.get("wght", _weight(font)))
    builder.font["post"].italicAngle = (
        _SLANT if _is_italic(font) or place.get("ital") or place.get("slnt") else 0
    )
    builder.font.recalcBBoxes = builder.font.recalcTimestamp = False
    builder.font["maxp"].recalc(builder.font)
    builder.save(stream := BytesIO())
    return stream.getvalue()


def _glyph(glyph_set: Any, source: Any, units: int, *, is_cubic: bool) -> Any:
    recording, pen = DecomposingRecordingPen(glyph_set), TTGlyphPen(None)
    source.draw(recording)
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
    serve(lambda request: rebuilt(request[2:], bool(request[0]), bool(request[1])))
