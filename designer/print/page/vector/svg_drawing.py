"""An SVG's elements as a `Drawing`: shapes, strokes, gradients, clips and opacity, as logos use them."""

import re
from collections.abc import Iterator
from math import hypot, sqrt
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from fontTools.misc.transform import Identity
from fontTools.pens.basePen import BasePen
from fontTools.pens.boundsPen import BoundsPen
from fontTools.pens.transformPen import TransformPen

from designer.print.page.vector import svg_values as values
from designer.print.page.vector.drawing import (
    CAPS,
    JOINS,
    Clip,
    Drawing,
    Gradient,
    PaintedPath,
    Stroke,
    numbers,
)
from designer.print.page.vector.rendering import NotVector
from designer.print.page.vector.svg_values import Style, kind
from designer.support import limits

_SHAPES = ("path", "rect", "circle", "ellipse", "line", "polyline", "polygon")
_INHERITED = ("fill", "stroke", "color", "visibility", "clip-rule", "marker")  # how their names start
_EFFECTS = {
    "filter": "it has a filter, such as a shadow",
    "mask": "it has a mask",
    "mix-blend-mode": "it blends colours",
} | dict.fromkeys(("marker", "marker-start", "marker-mid", "marker-end"), "it has arrowheads")
_TOO_MANY = "it has too many parts"


class _State(NamedTuple):
    matrix: Any
    style: Style
    opacity: float = 1  # a group's goes to each of its parts, which is the same unless they overlap
    clips: tuple[Clip, ...] = ()
    depth: int = 0


class _PathPen(BasePen):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.steps: list[str] = []

    def _moveTo(self, point: tuple[float, float]) -> None:
        self.steps.append(f"M {numbers(*point)}")

    def _lineTo(self, point: tuple[float, float]) -> None:
        self.steps.append(f"L {numbers(*point)}")

    def _curveToOne(self, *points: tuple[float, float]) -> None:
        self.steps.append(f"C {numbers(*(value for point in points for value in point))}")

    def _closePath(self) -> None:
        self.steps.append("Z")


def drawing_of(root: Element) -> Drawing:
    """What a drawing can't hold is `NotVector`. The result is to be checked against a renderer's."""
    box = values.listed(root.get("viewBox", ""))[2:]
    if not box and not all(root.get(side, "%")[-1:] != "%" for side in ("width", "height")):
        raise NotVector("it states no size")
    wholes = zip(("width", "height"), box or (0, 0), strict=True)
    width, height = (values.length(root.get(side, "100%"), whole) for side, whole in wholes)
    reader = _Reader(root, (box[0], box[1]) if box else (width, height))
    state = _State(values.view_transform(root, width, height), {})
    return Drawing(width, height, tuple(reader.paths(root, state)))


class _Reader:
    def __init__(self, root: Element, viewport: tuple[float, float]) -> None:
        self._root, self._viewport = root, viewport
        self._sheet = values.StyleSheet(root)
        self._by_id = {element.get("id"): element for element in root.iter()}
        self._steps = 0

    def paths(self, element: Element, outer: _State, user: Element | None = None) -> Iterator[PaintedPath]:
        """`user` is the <use> that names the element."""
        name, own = kind(element), self._sheet.own_style(element)
        is_group = name in ("svg", "g", "a", "switch") or (name == "symbol" and user is not None)
        if own.get("display") == "none" or not (is_group or name in (*_SHAPES, "image", "use")):
            return
        if name == "image":
            raise NotVector("it holds a picture of dots")
        state = self._state(own, outer)
        if name in _SHAPES:
            yield from self._painted(element, state)
        elif name == "use":
            if (target := self._linked(element)) is not None:
                state = state._replace(matrix=state.matrix.translate(*self._sizes(element, "x", "y")))
                yield from self.paths(target, state, element)
        else:
            if name in ("svg", "symbol") and element is not self._root:
                sized = user if user is not None and "width" in user.attrib else element
                view = values.view_transform(element, *self._sizes(sized, "width", "height", "100%"))
                matrix = state.matrix.translate(*self._sizes(element, "x", "y")).transform(view)
                state = state._replace(matrix=matrix)
            # Illustrator puts its own data first in a switch, for itself alone.
            children = [child for child in element if "requiredExtensions" not in child.attrib]
            for child in children[:1] if name == "switch" else children:
                yield from self.paths(child, state)

    def _state(self, own: Style, outer: _State) -> _State:
        self._count(1)
        if outer.depth > 2 * limits.NESTING:
            raise NotVector(_TOO_MANY)
        for effect, obstacle in _EFFECTS.items():
            if own.get(effect, "none") not in ("none", "normal"):
                raise NotVector(obstacle)
        matrix = outer.matrix.transform(values.transform(own.get("transform", "")))
        clips = outer.clips
        if (clip := self._referred(own.get("clip-path", ""))) is not None:
            clips += (self._clip(clip, matrix),)
        style = outer.style | {name: value for name, value in own.items() if name.startswith(_INHERITED)}
        opacity = outer.opacity * values.share(own.get("opacity", "1"))
        return _State(matrix, style, opacity, clips, outer.depth + 1)

    def _painted(self, element: Element, state: _State) -> Iterator[PaintedPath]:
        style, pen = state.style, _PathPen()
        values.draw_outline(element, self._viewport, pen)
        self._count(len(pen.steps) + sum(clip.path.count(" ") // 4 for clip in state.clips))
        if len(pen.steps) < 2 or style.get("visibility", "visible") != "visible":
            return
        fill, opacity = self._paint(style.get("fill", "black"), element, style)
        opacity *= state.opacity * values.share(style.get("fill-opacity", "1"))
        even_odd, stroke = style.get("fill-rule") == "evenodd", self._stroke(element, state)
        if (fill or stroke) and state.matrix.xx * state.matrix.yy != state.matrix.xy * state.matrix.yx:
            yield PaintedPath(
                "".join(pen.steps), (*state.matrix,), fill, opacity, even_odd, stroke, state.clips
            )

    def _stroke(self, element: Element, state: _State) -> Stroke | None:
        style, diagonal = state.style, hypot(*self._viewport) / sqrt(2)
        colour, opacity = self._paint(style.get("stroke", "none"), element, style)
        if not colour or (width := values.length(style.get("stroke-width", "1"), diagonal)) <= 0:
            return None
        if isinstance(colour, Gradient):
            raise NotVector("it has a line with a gradient")
        dashes = values.listed(style.get("stroke-dasharray", ""))
        return Stroke(
            colour,
            opacity * state.opacity * values.share(style.get("stroke-opacity", "1")),
            width,
            CAPS.index(style.get("stroke-linecap", "butt")),
            JOINS.index(style.get("stroke-linejoin", "miter")),
            max(float(style.get("stroke-miterlimit", "4")), 1),
            tuple(dashes) if any(dashes) and min(dashes) >= 0 else (),
            values.length(style.get("stroke-dashoffset", "0"), diagonal),
        )

    def _paint(self, text: str, element: Element, style: Style) -> tuple[str | Gradient, float]:
        if not text.startswith("url"):
            return values.colour(text, style)
        if (server := self._referred(text)) is None:
            return values.colour(text.partition(")")[2].strip() or "none", style)
        if kind(server) not in ("linearGradient", "radialGradient"):
            raise NotVector("it has a pattern")
        chain = [server]
        while len(chain) < limits.NESTING and (linked := self._linked(chain[-1])) is not None:
            chain.append(linked)
        stops, opacity = self._stops(next((each for each in chain if len(each)), server))
        if len({colour for _, colour in stops}) < 2:
            return stops[0][1] if stops else "", opacity
        given = {name: value for each in reversed(chain) for name, value in each.items()}
        return self._gradient(given, kind(server) == "linearGradient", stops, element), opacity

    def _stops(self, server: Element) -> tuple[list[tuple[float, str]], float]:
        stops: list[tuple[float, str]] = []
        opacities = set()
        for style in (self._sheet.own_style(stop) for stop in server if kind(stop) == "stop"):
            colour, opacity = values.colour(style.get("stop-color", "black"), style)
            opacities.add(opacity * values.share(style.get("stop-opacity", "1")))
            offset = max(values.share(style.get("offset", "0")), stops[-1][0] if stops else 0)
            stops.append((offset, colour or "#000000"))
        self._count(len(stops))
        if len(opacities) > 1:
            raise NotVector("it has a gradient that fades out")
        return stops, max(opacities, default=0)

    def _gradient(
        self, given: Style, is_linear: bool, stops: list[tuple[float, str]], on: Element
    ) -> Gradient:
        matrix, wholes = Identity, self._viewport
        if given.get("gradientUnits") != "userSpaceOnUse":
            values.draw_outline(on, self._viewport, pen := BoundsPen(None))
            left, top, right, bottom = pen.bounds
            matrix, wholes = Identity.translate(left, top).scale(right - left, bottom - top), (1, 1)
        usual = {"x1": "0", "y1": "0", "x2": "100%", "y2": "0"}
        if not is_linear:
            usual = {"fx": given.get("cx", "50%"), "fy": given.get("cy", "50%")}
            usual |= dict.fromkeys(("cx", "cy", "r"), "50%")
        place = (values.length(given.get(name, text), wholes["y" in name]) for name, text in usual.items())
        matrix = matrix.transform(values.transform(given.get("gradientTransform", "")))
        return Gradient(tuple(place), ((0, stops[0][1]), *stops, (1, stops[-1][1])), (*matrix,))

    def _clip(self, clip: Element, matrix: Any) -> Clip:
        pen, style = _PathPen(), self._sheet.own_style(clip)
        matrix = matrix.transform(values.transform(clip.get("transform", "")))
        for child in clip:
            style |= self._sheet.own_style(child)
            place, shape = matrix.transform(values.transform(child.get("transform", ""))), child
            if kind(child) == "use" and (target := self._linked(child)) is not None:
                place = place.translate(*self._sizes(child, "x", "y"))
                place, shape = place.transform(values.transform(target.get("transform", ""))), target
            values.draw_outline(shape, self._viewport, TransformPen(pen, place))
        self._count(len(pen.steps))
        return Clip("".join(pen.steps) or "M 0 0L 0 0Z", style.get("clip-rule") == "evenodd")

    def _sizes(self, element: Element, across: str, down: str, usual: str = "0") -> list[float]:
        pairs = zip((across, down), self._viewport, strict=True)
        return [values.length(element.get(name, usual), whole) for name, whole in pairs]

    def _referred(self, text: str) -> Element | None:
        match = re.match(r"url\(\s*['\"]?#([^'\")\s]+)", text)
        return self._by_id.get(match[1]) if match else None

    def _linked(self, element: Element) -> Element | None:
        links = (value for name, value in element.items() if name.endswith("href"))
        return self._by_id.get(next(links, "")[1:])

    def _count(self, steps: int) -> None:
        self._steps += steps
        if self._steps > limits.VECTOR_STEPS:
            raise NotVector(_TOO_MANY)
