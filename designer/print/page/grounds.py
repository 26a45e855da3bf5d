"""Where an item lies, and which colours lie under it."""

from cmath import rect
from collections.abc import Iterable
from functools import lru_cache
from io import BytesIO
from itertools import product
from math import radians

from designer.models.design.colours import from_levels, levels_of
from designer.print.page.display_list import (
    WHITE,
    Box,
    Item,
    Lettering,
    Line,
    Picture,
    Rect,
    SymbolItem,
    Text,
)
from designer.print.page.fonts import CAP_HEIGHT

Ground = Rect | Picture
_SIDE = 256  # dots of the copy in which a picture's colours are looked up
_EVEN = 4  # levels of 255 by which an even colour may vary
_ACROSS, _DOWN = 16, 3  # places that are looked at in a box


def bounds(item: Item) -> Box:
    if isinstance(item, Rect | Picture | SymbolItem | Lettering):
        return item.box
    if isinstance(item, Text):
        turn = rect(1, -radians(item.angle))
        corners = product((0, len(item.text) * item.pitch), (0, -CAP_HEIGHT * item.size))
        turned = (complex(item.x, item.y) + complex(*corner) * turn for corner in corners)
        points = [(point.real, point.imag) for point in turned]
    elif isinstance(item, Line):
        points = [(item.x1, item.y1), (item.x2, item.y2)]
    else:
        points = [point for step in item.steps for point in step.points]
    xs, ys = zip(*points or [(0, 0)], strict=True)
    return Box(min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys))


def grounds_in(items: Iterable[Item]) -> list[Ground]:
    """The fills and pictures, from below."""
    return [item for item in items if type(item) is Picture or (type(item) is Rect and item.fill)]


@lru_cache(maxsize=4096)
def colours_in(box: Box, grounds: tuple[Ground, ...]) -> tuple[str, ...]:
    """What the grounds show on white paper, at places spread evenly over the box."""
    return tuple(
        _colour_at(
            box.x + box.width * (column + 0.5) / _ACROSS, box.y + box.height * (row + 0.5) / _DOWN, grounds
        )
        for column, row in product(range(_ACROSS), range(_DOWN))
    )


@lru_cache(maxsize=64)
def is_even(picture: Picture, box: Box) -> bool:
    """Whether the picture has one colour all over its part of the box."""
    from PIL import Image  # slow to import

    whole, part = picture.uncropped, picture.box.shared(box)
    across, down = _SIDE / whole.width, _SIDE / whole.height
    left, top = int((part.x - whole.x) * across), int((part.y - whole.y) * down)
    right, bottom = int((part.right - whole.x) * across) + 1, int((part.bottom - whole.y) * down) + 1
    dots = Image.frombytes("RGBA", (_SIDE, _SIDE), _dots(picture.png))
    bands = dots.crop((left, top, min(right, _SIDE), min(bottom, _SIDE))).split()
    levels = ([level for level, count in enumerate(band.histogram()) if count] or [0] for band in bands)
    return all(each[-1] - each[0] <= _EVEN for each in levels)


def _colour_at(x: float, y: float, grounds: tuple[Ground, ...]) -> str:
    colour = WHITE
    for ground in grounds:
        if not ground.box.overlaps(Box(x, y, 0, 0)):
            continue
        if isinstance(ground, Rect):
            colour = ground.fill
            continue
        whole = ground.uncropped
        column = min(int((x - whole.x) / whole.width * _SIDE), _SIDE - 1)
        row = min(int((y - whole.y) / whole.height * _SIDE), _SIDE - 1)
        at = 4 * (row * _SIDE + column)
        *own, alpha = (level / 255 for level in _dots(ground.png)[at : at + 4])
        pairs = zip(own, levels_of(colour), strict=True)
        colour = from_levels(alpha * over + (1 - alpha) * under for over, under in pairs)
    return colour


@lru_cache(maxsize=64)
def _dots(png: bytes) -> bytes:
    from PIL import Image  # slow to import

    return Image.open(BytesIO(png)).convert("RGBA").resize((_SIDE, _SIDE), Image.Resampling.BOX).tobytes()
