"""A vector picture reduced to painted paths, which PDF and SVG can both hold."""

import json
from functools import lru_cache
from typing import Any, NamedTuple

Matrix = tuple[float, ...]  # a b c d e f, as in PDF and SVG
CAPS, JOINS = ("butt", "round", "square"), ("miter", "round", "bevel")  # in the order of PDF's numbers


class Gradient(NamedTuple):
    coordinates: tuple[float, ...]  # x1 y1 x2 y2 along a line, or fx fy cx cy r from a focus to a circle
    stops: tuple[tuple[float, str], ...]  # from 0 to 1
    matrix: Matrix


class Stroke(NamedTuple):
    colour: str
    opacity: float
    width: float
    cap: int
    join: int
    miter_limit: float
    dashes: tuple[float, ...]
    dash_offset: float


class Clip(NamedTuple):
    path: str  # in the drawing's own units
    even_odd: bool


class PaintedPath(NamedTuple):
    path: str  # SVG's absolute M, L, C and Z, with a blank before each number
    matrix: Matrix
    fill: str | Gradient
    opacity: float
    even_odd: bool
    stroke: Stroke | None
    clips: tuple[Clip, ...]


class Drawing(NamedTuple):
    """Its y runs downwards."""

    width: float
    height: float
    paths: tuple[PaintedPath, ...]

    def packed(self) -> bytes:
        return json.dumps(self).encode()


@lru_cache(maxsize=16)
def unpacked(data: bytes) -> Drawing:
    width, height, paths = json.loads(data)
    return Drawing(width, height, tuple(_path(PaintedPath(*path)) for path in paths))


def _path(read: Any) -> PaintedPath:
    path: PaintedPath = read._replace(
        fill=read.fill if isinstance(read.fill, str) else Gradient(*read.fill),
        stroke=read.stroke and Stroke(*read.stroke),
        clips=tuple(Clip(*clip) for clip in read.clips),
    )
    return path


def numbers(*values: float) -> str:
    """Without exponents, which PDF doesn't have. A value that no reader could hold is a `ValueError`."""
    if not all(abs(value) < 1e9 for value in values):
        raise ValueError("a number is out of range")
    return " ".join(f"{value:.{4 if abs(value) >= 10 else 8}f}".rstrip("0").rstrip(".") for value in values)


def svg_elements(drawing: Drawing, prefix: str = "d") -> str:
    """The ids of its clips and gradients start with `prefix`."""
    names: dict[tuple[str, str], str] = {}

    def defined(tag: str, rest: str) -> str:
        return f"url(#{names.setdefault((tag, rest), f'{prefix}-{len(names)}')})"

    elements = []
    for each in drawing.paths:
        fill = defined(*_gradient(each.fill)) if isinstance(each.fill, Gradient) else each.fill or "none"
        paint = f'fill="{fill}" fill-rule="{_rule(each.even_odd)}" fill-opacity="{each.opacity:g}"'
        paint += _stroke(each.stroke) if each.stroke else ""
        element = f'<path transform="matrix({numbers(*each.matrix)})" {paint} d="{each.path}"/>'
        for clip in each.clips:
            area = defined("clipPath", f'><path clip-rule="{_rule(clip.even_odd)}" d="{clip.path}"/>')
            element = f'<g clip-path="{area}">{element}</g>'
        elements.append(element)
    definitions = (f'<{tag} id="{name}" {rest}</{tag}>' for (tag, rest), name in names.items())
    return "".join((*definitions, *elements))


def _rule(even_odd: bool) -> str:
    return "evenodd" if even_odd else "nonzero"


def _stroke(stroke: Stroke) -> str:
    return (
        f' stroke="{stroke.colour}" stroke-opacity="{stroke.opacity:g}" stroke-width="{numbers(stroke.width)}"'
        f' stroke-linecap="{CAPS[stroke.cap]}" stroke-linejoin="{JOINS[stroke.join]}"'
        f' stroke-miterlimit="{numbers(stroke.miter_limit)}" stroke-dashoffset="{numbers(stroke.dash_offset)}"'
        f' stroke-dasharray="{numbers(*stroke.dashes) or "none"}"'
    )


def _gradient(gradient: Gradient) -> tuple[str, str]:
    is_linear = len(gradient.coordinates) == 4
    names = ("x1", "y1", "x2", "y2") if is_linear else ("fx", "fy", "cx", "cy", "r")
    place = " ".join(f'{n}="{numbers(value)}"' for n, value in zip(names, gradient.coordinates, strict=True))
    stops = "".join(f'<stop offset="{numbers(at)}" stop-color="{colour}"/>' for at, colour in gradient.stops)
    space = f'gradientUnits="userSpaceOnUse" gradientTransform="matrix({numbers(*gradient.matrix)})"'
    return "linearGradient" if is_linear else "radialGradient", f"{place} {space}>{stops}"
