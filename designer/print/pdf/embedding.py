"""One face of the font as an embedded, subset CID font whose text can be extracted (ISO 32000-1 9.7)."""

from collections.abc import Iterable
from hashlib import blake2b
from string import ascii_uppercase

from designer.print import fonts
from designer.print.pdf.objects import Objects

_FIXED_PITCH, _SYMBOLIC, _ITALIC = 1, 4, 64
_ITALIC_ANGLE = -10
_CMAP_BLOCK = 100  # the most entries that one block may have
_TO_UNICODE = """/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <0000> <ffff> endcodespacerange
{}endcmap CMapName currentdict /CMap defineresource pop end end"""


def embed(objects: Objects, bold: bool, italic: bool, characters: Iterable[str]) -> int:
    font = fonts.font(bold, italic)
    glyphs = {ord(letter): font.glyphs[letter] for letter in sorted(characters) if letter in font.glyphs}
    program = font.subset(glyphs.values())
    tag = "".join(ascii_uppercase[byte % 26] for byte in blake2b(program, digest_size=6).digest())
    name = f"{tag}+{fonts.face_name(bold, italic)}"
    descriptor = objects.dictionary(
        f"/Type/FontDescriptor/FontName/{name}/Flags {_FIXED_PITCH | _SYMBOLIC | _ITALIC * italic}"
        f"/FontBBox[{' '.join(str(edge * 1000 // font.units) for edge in font.bounds)}]"
        f"/ItalicAngle {_ITALIC_ANGLE * italic}/Ascent {fonts.ASCENT * 1000:.0f}"
        f"/Descent {-fonts.DESCENT * 1000:.0f}/CapHeight {fonts.CAP_HEIGHT * 1000:.0f}"
        f"/StemV {140 if bold else 100}/FontFile2 {objects.stream(f'/Length1 {len(program)}', program)} 0 R"
    )
    numbers = b"".join(glyphs.get(code, 0).to_bytes(2) for code in range(max(glyphs, default=0) + 1))
    descendant = objects.dictionary(
        f"/Type/Font/Subtype/CIDFontType2/BaseFont/{name}/FontDescriptor {descriptor} 0 R"
        "/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>"
        f"/DW {fonts.ADVANCE * 1000:.0f}/CIDToGIDMap {objects.stream('', numbers)} 0 R"
    )
    return objects.dictionary(
        f"/Type/Font/Subtype/Type0/BaseFont/{name}/Encoding/Identity-H/DescendantFonts[{descendant} 0 R]"
        f"/ToUnicode {objects.stream('', _to_unicode(list(glyphs)))} 0 R"
    )


def _to_unicode(codes: list[int]) -> bytes:
    blocks = ""
    for start in range(0, len(codes), _CMAP_BLOCK):
        pairs = [f"<{code:04x}> <{code:04x}>\n" for code in codes[start : start + _CMAP_BLOCK]]
        blocks += f"{len(pairs)} beginbfchar\n{''.join(pairs)}endbfchar\n"
    return _TO_UNICODE.format(blocks).encode()
