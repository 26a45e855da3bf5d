"""A ticket as a passenger's app shows it: the symbol large on white, under a few words."""

from typing import NamedTuple

from designer.models.face.face import Face
from designer.print.page import fonts
from designer.print.page.display_list import WHITE, Box, Item, Lettering, Page, Rect, SymbolItem
from designer.print.sheets.report import MUTED, shortened
from designer.print.symbols.symbol import Symbol

_WIDTH, _HEIGHT = 72.0, 148.0  # mm, a phone of six inches
_INK, _MARK = "#16181d", "#b3261e"
_ROOM = Box(5.5, 44, 61, 61)
_SYMBOL = 55.0
CORNER = 9.0


class PhoneText(NamedTuple):
    title: str = ""
    origin: str = ""
    destination: str = ""
    passenger: str = ""
    number: str = ""

    @classmethod
    def of(cls, face: Face) -> "PhoneText":
        text = face.facts.text
        passenger = f"{text('first_name')} {text('last_name')}".strip() or text("name")
        return cls(face.layout.title, text("from_name"), text("to_name"), passenger, text("ticket_number"))


def phone_page(symbol: Symbol, text: PhoneText, *, specimen: bool) -> Page:
    body = Box(0, 0, _WIDTH, _HEIGHT)
    width = _SYMBOL if symbol.width == symbol.height else _ROOM.width
    module = min(width / symbol.width, _SYMBOL / symbol.height)
    journey = (text.origin, text.destination and f"→ {text.destination}")
    items: list[Item] = [
        Rect(body, "", _INK, radius=CORNER),
        Rect(body.grown(-1.8), "", WHITE, radius=CORNER - 1.8),
        Rect(Box(28, 4.2, 16, 3.6), "", _INK, radius=1.8),
        _centred(19, text.title, 3.4, MUTED),
        *(_centred(28 + 7 * row, line, 5, bold=True) for row, line in enumerate(journey)),
        SymbolItem(_ROOM.centred(module * symbol.width, module * symbol.height), symbol, _ROOM),
        _centred(115, text.passenger, 4.2, bold=True),
        _centred(121, text.number, 3.4, MUTED),
        _centred(134, "SPECIMEN" if specimen else "", 6, _MARK, bold=True)._replace(layer="mark"),
        Rect(Box(25, 142, 22, 1), "", _INK, radius=0.5),
    ]
    return Page(
        _WIDTH, _HEIGHT, tuple(item for item in items if not isinstance(item, Lettering) or item.text)
    )


def _centred(y: float, text: str, size: float, colour: str = _INK, *, bold: bool = False) -> Lettering:
    font = fonts.font_of(bold=bold)
    text = shortened(text, font, size, _ROOM.width)
    return Lettering((_WIDTH - font.width(text, size)) / 2, y, text, font, size, colour)
