"""Text of the grid in a brand's font. It starts in its first cell and never leaves its field."""

import re
from functools import lru_cache
from string import ascii_uppercase, digits

from designer.print.page import fonts
from designer.print.page.display_list import Lettering, Text

_PIECE = re.compile(r"[^ ]+(?: [^ ]+)*")  # several blanks in a row bring the next word into its column
_TYPICAL = ascii_uppercase + digits + "    "
_NARROWEST = 0.8  # of a font's own width, before it is made smaller as well


@lru_cache(maxsize=4096)
def lettering_of(item: Text | Lettering) -> tuple[Lettering, ...]:
    if isinstance(item, Lettering):
        return (item,)
    font = item.font or fonts.fixed_font(item.bold, item.italic)
    size = item.size * min(fonts.CAP_HEIGHT / font.cap_height, 1.15) if font.cap_height > 0 else item.size
    # One width for all text of this style, so that only unusually wide words are narrowed further.
    usual = min(1, item.pitch * len(_TYPICAL) / (font.width(_TYPICAL, size) or 1))
    if usual < _NARROWEST:
        size, usual = size * usual / _NARROWEST, _NARROWEST
    return tuple(
        Lettering(
            item.x + piece.start() * item.pitch,
            item.y,
            piece[0],
            font,
            size,
            item.colour,
            item.layer,
            item.field,
            stretch=min(usual, (len(piece[0]) * item.pitch + item.slack) / (font.width(piece[0], size) or 1)),
        )
        for piece in _PIECE.finditer(item.text)
    )
