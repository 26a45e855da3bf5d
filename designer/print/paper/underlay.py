"""What is not the ticket's content: the SPECIMEN mark, the perforation, and a test background.

The background is plain waves of our own. CIT's security background is licensed, and is never imitated.
"""

from collections.abc import Iterator
from math import atan2, cos, degrees, sin

from designer.models.design.colours import Ink
from designer.print.page import fonts
from designer.print.page.display_list import Box, Item, Line, Path, Rect, Step, Text

_WORD = "SPECIMEN"
_MARK_OPACITY, _MARK_ON_GROUND = 0.1, 0.13  # of black, so that it can lie on top of the text
_CLEARANCE = 2.0  # mm between the mark and the symbol
# A press loses a tint of a few per cent, so each of these inks has well over 5.
_GROUND, _WAVES = Ink("#e9f6f0", (0.1, 0, 0.07, 0)), Ink("#bfe1d3", (0.28, 0, 0.2, 0))
_WAVE_LENGTH, _WAVE_HEIGHT, _WAVE_SPACING = 24.0, 2.2, 2.4
_BLEED = 10.0


def specimen_mark(area: Box, symbol: Box | None = None, *, on_ground: bool = False) -> Text:
    """The SPECIMEN mark, slanting across `area` or the largest part of it that the symbol leaves free."""
    if symbol and (taken := symbol.grown(_CLEARANCE)).overlaps(area):
        parts = (
            area._replace(width=taken.x - area.x),
            area._replace(x=taken.right, width=area.right - taken.right),
            area._replace(height=taken.y - area.y),
            area._replace(y=taken.bottom, height=area.bottom - taken.bottom),
        )
        area = max(parts, key=lambda part: min(part.width, 4 * part.height))
    turn = min(atan2(area.height, area.width) * 0.55, 0.3)
    length, tall = len(_WORD) * fonts.ADVANCE, fonts.CAP_HEIGHT  # in ems
    across, down = length * cos(turn) + tall * sin(turn), length * sin(turn) + tall * cos(turn)
    size = max(0.8 * min(area.width / across, area.height / down), 1)
    x = area.centre[0] - size * (length * cos(turn) - tall * sin(turn)) / 2
    y = area.centre[1] + size * down / 2
    pitch, opacity = size * fonts.ADVANCE, _MARK_ON_GROUND if on_ground else _MARK_OPACITY
    return Text(x, y, _WORD, size, pitch, bold=True, opacity=opacity, layer="mark", angle=degrees(turn))


def perforation(x: float, height: float) -> Line:
    return Line(x, 0, x, height, "#a0a0a0", 0.15, 0.9, "background")


def background(area: Box, *, bleeds: bool = True) -> Iterator[Item]:
    area = area.grown(_BLEED) if bleeds else area
    yield Rect(area, "", _GROUND, layer="background")
    halves = round(2 * area.width / _WAVE_LENGTH)
    half = area.width / halves
    steps = []
    for row in range(int((area.height - 2 * _WAVE_HEIGHT) / _WAVE_SPACING) + 1):
        y = area.y + _WAVE_HEIGHT + row * _WAVE_SPACING
        steps.append(Step("M", ((area.x, y),)))
        for index in range(halves):
            x, crest = area.x + index * half, y + _WAVE_HEIGHT * (-1) ** index
            steps.append(Step("C", ((x + 0.36 * half, crest), (x + 0.64 * half, crest), (x + half, y))))
    yield Path(tuple(steps), _WAVES, "", 0.15, "background")
