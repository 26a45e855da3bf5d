"""What a child process makes of an SVG or PDF file."""

import marshal
from io import BytesIO
from typing import NamedTuple

from PIL import Image, ImageChops

_NOTICEABLE = 24  # levels of 255
_AVERAGED = 4  # dots each way, so that an edge may differ by rounding
_TOLERATED = 0.00002  # the share of the places that may differ


class Rendering(NamedTuple):
    png: bytes
    vector: bytes = b""
    obstacle: str = ""  # why there is no vector form: "it has a filter"
    pages: int = 1
    has_text: bool = False  # of an SVG, and set in the ticket's font for want of its own

    def packed(self) -> bytes:
        return marshal.dumps(tuple(self))


class NotVector(Exception):
    """The file can be drawn as dots only. The text is the obstacle."""


def request(data: bytes, side: int) -> bytes:
    """`side` is the longer side of the PNG, in dots."""
    return side.to_bytes(2) + data


def requested(packed: bytes) -> tuple[bytes, int]:
    return packed[2:], int.from_bytes(packed[:2])


def look_alike(one: bytes, other: bytes) -> bool:
    """Whether two PNG files show the same. A vector form is used only if it looks like the original."""
    first, second = (Image.open(BytesIO(png)).convert("RGBA").convert("RGBa") for png in (one, other))
    if first.size != second.size:
        return False
    first, second = first.reduce(_AVERAGED), second.reduce(_AVERAGED)
    pairs = zip(first.split(), second.split(), strict=True)
    differing = max(sum(ImageChops.difference(*pair).histogram()[_NOTICEABLE:]) for pair in pairs)
    return differing <= _TOLERATED * first.width * first.height
