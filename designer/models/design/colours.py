"""Colours are "#rrggbb". This module measures and mixes them."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, Self

BLACK = "#000000"
WHITE = "#ffffff"
LEGIBLE = 4.5  # the contrast that WCAG 2.2 asks of text (1.4.3)


class Ink(str):
    """A colour that also says what a press is to use: CMYK from 0 to 1, or a `share` of a spot colour."""

    cmyk: tuple[float, ...]
    spot: str
    share: float

    def __new__(cls, rgb: str, cmyk: tuple[float, ...] = (), spot: str = "", share: float = 1) -> Self:
        ink = super().__new__(cls, rgb)
        ink.cmyk, ink.spot, ink.share = cmyk or cmyk_of(rgb), spot, share
        return ink

    def __reduce__(self) -> tuple[Any, ...]:
        return Ink, (str(self), self.cmyk, self.spot, self.share)

    def __eq__(self, other: object) -> bool:
        """Caches must not take one ink for another that only looks the same."""
        return isinstance(other, Ink) and self.__reduce__() == other.__reduce__()

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = str.__hash__


def levels_of(colour: str) -> list[float]:
    """Red, green and blue, from 0 to 1."""
    return [level / 255 for level in bytes.fromhex(colour[1:])]


def from_levels(levels: Iterable[float]) -> str:
    return "#" + bytes(round(255 * level) for level in levels).hex()


def cmyk_of(colour: str) -> tuple[float, ...]:
    """All of the grey goes to K."""
    brightest = max(levels := levels_of(colour))
    return (*(1 - level / brightest if brightest else 0 for level in levels), 1 - brightest)


@lru_cache(maxsize=4096)
def luminance(colour: str) -> float:
    """WCAG's relative luminance, from 0 for black to 1 for white."""
    red, green, blue = (
        level / 12.92 if level <= 0.04045 else ((level + 0.055) / 1.055) ** 2.4 for level in levels_of(colour)
    )
    return float(0.2126 * red + 0.7152 * green + 0.0722 * blue)


def contrast(one: str, other: str) -> float:
    """WCAG's ratio, from 1 to 21."""
    darker, lighter = sorted((luminance(one), luminance(other)))
    return (lighter + 0.05) / (darker + 0.05)


def tint(colour: str, share: float) -> str:
    """A share of the colour on white paper."""
    rgb = from_levels(1 - share * (1 - level) for level in levels_of(colour))
    return Ink(rgb, colour.cmyk, colour.spot, share) if isinstance(colour, Ink) else rgb


def darkened(colour: str, ground: str) -> str:
    """The colour itself if text in it is legible on a pale `ground`, or else the nearest shade that is."""
    shades = (from_levels(level * step / 20 for level in levels_of(colour)) for step in range(19, 0, -1))
    return next((each for each in (colour, *shades) if contrast(each, ground) >= LEGIBLE), BLACK)
