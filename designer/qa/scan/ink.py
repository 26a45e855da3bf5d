"""What a page shows, whatever made it. Lengths are mm from the page's top left corner, with y downwards."""

import zlib
from cmath import rect
from dataclasses import dataclass, field
from math import ceil, floor, radians
from typing import Any, NamedTuple

from PIL import Image

from designer.print.page.display_list import Box

DARK = 150  # the grey level below which a dot counts as printed


class Letter(NamedTuple):
    """A visible character, on the page turned so that it stands upright. (x, y) starts its baseline."""

    text: str
    x: float
    y: float
    advance: float
    size: float  # mm to the em
    after_blank: bool = False  # a blank was drawn before it


class MeasuredSymbol(NamedTuple):
    """A symbol as it is printed. What could not be measured is 0 or None."""

    kind: str
    payload: bytes  # empty if it was seen and could not be read
    box: Box | None = None
    width: float = 0  # along its own rows
    height: float = 0
    modules: int = 0  # in a row
    correction: float = 0  # the share of all words that are check words, rounded down to a per cent
    quiet_zone: float = 0  # the least, in mm

    @property
    def module(self) -> float:
        return self.width / self.modules if self.modules else 0


@dataclass(frozen=True, slots=True, eq=False)
class InkPage:
    number: int  # counted from 1
    width: float
    height: float
    letters: dict[float, list[Letter]] = field(
        default_factory=dict
    )  # by the text's turn, clockwise in degrees
    symbols: tuple[MeasuredSymbol, ...] = ()
    artwork: Image.Image | None = None  # the whole page without its text, in mode "1"; set dots are printed
    from_printer: bool = False  # an ATB printer, which has its own places for the cells

    @property
    def bounds(self) -> Box:
        return Box(0, 0, self.width, self.height)

    @property
    def letter_count(self) -> int:
        return sum(map(len, self.letters.values()))

    def artwork_share(self, box: Box) -> float:
        """How much of an area is printed with anything but text."""
        if not self.artwork:
            return 0
        scale = self.artwork.width / self.width
        left, top = max(floor(box.x * scale), 0), max(floor(box.y * scale), 0)
        right = min(ceil(box.right * scale), self.artwork.width)
        bottom = min(ceil(box.bottom * scale), self.artwork.height)
        if left >= right or top >= bottom:
            return 0
        counts = self.artwork.crop((left, top, right, bottom)).histogram()
        return 1 - counts[0] / sum(counts)


def turned(box: Box, turn: float) -> Box:
    """The bounds of a box that is turned about the page's corner, as from a text's letters to the page."""
    if not turn:
        return box
    direction = rect(1, radians(turn))
    corners = [complex(x, y) * direction for x in (box.x, box.right) for y in (box.y, box.bottom)]
    xs, ys = [corner.real for corner in corners], [corner.imag for corner in corners]
    return Box(min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys))


def printed_dots(grey: Image.Image) -> Image.Image:
    return grey.point([255 * (level < DARK) for level in range(256)], "1")


def page_json(page: InkPage) -> list[Any]:
    """The page as the child process sends it. Lengths of letters are in hundredths of a mm."""
    assert page.artwork
    letters = [
        (turn, [(text, round(x * 100), round(y * 100), round(advance * 100), round(size * 100), blank)
                for text, x, y, advance, size, blank in own])
        for turn, own in page.letters.items()
    ]  # fmt: skip
    symbols = [(*each[2:], each.kind, each.payload.hex()) for each in page.symbols]
    artwork = page.artwork.size, zlib.compress(page.artwork.tobytes(), 1).hex()
    return [page.number, page.width, page.height, letters, symbols, artwork]


def page_from_json(content: list[Any]) -> InkPage:
    number, width, height, letters, symbols, (size, dots) = content
    return InkPage(
        number,
        width,
        height,
        {
            turn: [
                Letter(text, x / 100, y / 100, advance / 100, em / 100, blank)
                for text, x, y, advance, em, blank in own
            ]
            for turn, own in letters
        },
        tuple(
            MeasuredSymbol(kind, bytes.fromhex(payload), box and Box(*box), *measures)
            for box, *measures, kind, payload in symbols
        ),
        Image.frombytes("1", tuple(size), zlib.decompress(bytes.fromhex(dots))),
    )
