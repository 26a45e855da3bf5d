"""Building blocks for vector paths."""

import re
from collections.abc import Iterable

from designer.print.page.display_list import Box, Step

_KAPPA = 0.5523  # a quarter circle's control points lie this share of the radius from its ends


def rounded(box: Box, radius: float) -> tuple[Step, ...]:
    radius = min(radius, box.width / 2, box.height / 2)
    corners = ((box.right, box.y), (box.right, box.bottom), (box.x, box.bottom), (box.x, box.y))
    near = radius * (1 - _KAPPA)
    steps: list[Step] = []
    dx, dy = 1, 0  # the direction in which the outline reaches the corner
    for x, y in corners:
        steps.append(Step("L" if steps else "M", ((x - dx * radius, y - dy * radius),)))
        curve = (
            (x - dx * near, y - dy * near),
            (x - dy * near, y + dx * near),
            (x - dy * radius, y + dx * radius),
        )
        steps.append(Step("C", curve))
        dx, dy = -dy, dx
    return (*steps, Step("Z"))


def parse(text: str) -> tuple[Step, ...]:
    """SVG's absolute M, L, C and Z, with "O x y radius" for a circle and "R x y width height radius"."""
    steps: list[Step] = []
    for verb, listed in re.findall("([MLCZOR])([^A-Z]*)", text):
        values = [float(value) for value in listed.split()]
        if verb == "O":
            steps += rounded(Box(values[0], values[1], 0, 0).grown(values[2]), values[2])
        elif verb == "R":
            steps += rounded(Box(*values[:4]), values[4])
        else:
            points = tuple(zip(values[::2], values[1::2], strict=True))
            steps += [Step("L", (point,)) for point in points] if verb == "L" else [Step(verb, points)]
    return tuple(steps)


def svg_data(steps: Iterable[Step]) -> str:
    return "".join(
        verb + " ".join(f"{round(x, 3):g} {round(y, 3):g}" for x, y in points) for verb, points in steps
    )


def fitted(width: float, height: float, room: Box, align: str = "centre") -> Box:
    """The largest box of these proportions in `room`."""
    scale = min(room.width / width, room.height / height)
    box = room.centred(width * scale, height * scale)
    return box._replace(x={"left": room.x, "right": room.right - box.width}.get(align, box.x))
