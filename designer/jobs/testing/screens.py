"""What `present` needs to know of a deck's cases beside the manifest. The file is for this program alone."""

from typing import Annotated

from pydantic import BaseModel, Field, TypeAdapter, ValidationError

from designer.jobs.testing.deck_folder import SCREENS, DeckFolder
from designer.print.page.display_list import Box
from designer.print.sheets.phone import PhoneText
from designer.qa.decks.deck import Deck
from designer.support import limits
from designer.support.errors import InputError
from designer.support.storage import read_bytes

PICTURE_DOTS, PICTURE_BORDER = 5, 6  # to a module, and modules around the symbol, in a case's picture
_Length = Annotated[float, Field(ge=0.01, le=2000)]
_Place = Annotated[float, Field(ge=-2000, le=2000)]
_Box = tuple[_Place, _Place, _Length, _Length]
_YEAR = 366 * 86_400


class Screen(BaseModel):
    page: int = Field(ge=0)  # in the deck's PDF, from 0
    size: tuple[_Length, _Length]  # of the ticket there, without its label
    box: _Box  # of its symbol
    room: _Box
    symbol: str
    text: PhoneText
    key: str = ""  # from which the phone's key of level 2 comes
    stamp_age: int | None = Field(None, ge=-_YEAR, le=_YEAR)  # seconds, in the cases of stamps


_SCREENS = TypeAdapter(dict[str, Screen])


def screens_bytes(deck: Deck) -> bytes:
    screens, before = {}, 0
    for card in deck.cases:
        pages = card.ticket.printed.pages
        at, barcode = next((at, each) for at, page in enumerate(pages) for each in page.barcodes)
        screens[card.id] = Screen(
            page=before + at,
            size=(pages[at].width, pages[at].height),
            box=_rounded(barcode.box),
            room=_rounded(barcode.room),
            symbol=barcode.symbol.kind,
            text=PhoneText.of(card.ticket.face),
            key=card.key_name if card.barcode == "dosipas" and not card.worn else "",
            stamp_age=None if card.stamp_age is None else int(card.stamp_age.total_seconds()),
        )
        before += len(pages)
    return _SCREENS.dump_json(screens, exclude_defaults=True) + b"\n"


def read_screens(deck: DeckFolder) -> dict[str, Screen]:
    """Empty for a deck of release 1.0, whose symbols are shown alone."""
    if not (path := deck.path / SCREENS).exists():
        return {}
    try:
        return _SCREENS.validate_json(read_bytes(path, limits.STORED_FILE_BYTES))
    except ValidationError as cause:
        raise InputError(f"{path} is damaged. Write the deck again.") from cause


def _rounded(box: Box) -> Box:
    return Box(*(round(length, 4) for length in box))
