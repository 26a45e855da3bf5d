"""The values of an SVG's attributes: lengths, transforms, colours, styles and outlines (SVG 1.1)."""

import re
from collections.abc import Iterator
from math import radians, tan
from typing import Any
from xml.etree.ElementTree import Element

from fontTools.misc.transform import Identity
from fontTools.svgLib.path import parse_path
from PIL import ImageColor

SVG = "{http://www.w3.org/2000/svg}"
Style = dict[str, str]

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_PIXELS = {"": 1, "px": 1, "pt": 96 / 72, "pc": 16, "mm": 96 / 25.4, "cm": 96 / 2.54, "in": 96, "em": 16}
_SELECTOR = re.compile(r"(\*|[a-zA-Z]*)((?:[.#][\w-]+)*)")


def kind(element: Element) -> str:
    return element.tag.removeprefix(SVG)


def listed(text: str) -> list[float]:
    return [float(number) for number in re.findall(_NUMBER, text)]


def length(text: str, whole: float = 1) -> float:
    """In user units. A percentage is of `whole`."""
    if not (match := re.fullmatch(rf"\s*({_NUMBER})\s*(%|[a-z]*)\s*", text)):
        raise ValueError(f"{text} is no length")
    return float(match[1]) * (whole / 100 if match[2] == "%" else _PIXELS[match[2]])


def share(text: str) -> float:
    return min(max(length(text), 0), 1)


def transform(text: str) -> Any:
    matrix = Identity
    for name, arguments in re.findall(r"(\w+)\s*\(([^)]*)\)", text):
        first, *rest = listed(arguments)
        match name:
            case "matrix":
                matrix = matrix.transform((first, *rest))
            case "translate":
                matrix = matrix.translate(first, *rest)
            case "scale":
                matrix = matrix.scale(first, *rest)
            case "rotate":
                x, y = rest or (0, 0)
                matrix = matrix.translate(x, y).rotate(radians(first)).translate(-x, -y)
            case "skewX":
                matrix = matrix.transform((1, 0, tan(radians(first)), 1, 0, 0))
            case "skewY":
                matrix = matrix.transform((1, tan(radians(first)), 0, 1, 0, 0))
    return matrix


def view_transform(element: Element, width: float, height: float) -> Any:
    """From an element's viewBox to a viewport of this size (7.8)."""
    if not (box := listed(element.get("viewBox", ""))):
        return Identity
    aspect = element.get("preserveAspectRatio", "")
    across, down = width / box[2], height / box[3]
    if "none" not in aspect:
        across = down = max(across, down) if "slice" in aspect else min(across, down)
    left, top = (0 if f"{axis}Min" in aspect else 1 if f"{axis}Max" in aspect else 0.5 for axis in "xY")
    x, y = left * (width - box[2] * across), top * (height - box[3] * down)
    return Identity.translate(x, y).scale(across, down).translate(-box[0], -box[1])


def colour(text: str, style: Style) -> tuple[str, float]:
    """As "#rrggbb" with its opacity, or "" for none."""
    text = (style.get("color", "black") if text == "currentColor" else text).lower()
    text = text.partition("icc-color")[0].strip()
    if text in ("none", "transparent"):
        return "", 0
    if match := re.fullmatch(r"rgba?\((.*)\)", text):
        parts = re.split(r"[\s,/]+", match[1].strip())
        levels = [min(max(round(length(part, 255)), 0), 255) for part in parts[:3]]
        opacity = share(parts[3]) if parts[3:] else 1
    else:
        *levels, alpha = (*ImageColor.getrgb(text), 255)[:4]
        opacity = alpha / 255
    red, green, blue = levels
    return f"#{red:02x}{green:02x}{blue:02x}", opacity


class StyleSheet:
    """The rules whose selectors name a tag, classes or an id, which is what drawing programs write."""

    def __init__(self, root: Element) -> None:
        text = "".join("".join(style.itertext()) for style in root.iter(f"{SVG}style"))
        rules = []
        for selectors, block in re.findall(r"([^{}]++)\{([^{}]*+)\}", re.sub(r"(?s)/\*.*?\*/", "", text)):
            for selector in selectors.split(","):
                if match := _SELECTOR.fullmatch(selector.strip()):
                    tag = match[1].strip("*")
                    weight = (match[2].count("#"), match[2].count("."), bool(tag))
                    needed = {*re.findall(r"[.#][\w-]+", match[2]), *([tag] if tag else [])}
                    rules.append((weight, needed, dict(_declarations(block))))
        self._rules = sorted(rules, key=lambda rule: rule[0])

    def own_style(self, element: Element) -> Style:
        """Its attributes, overruled by the sheet and then by its own style."""
        classes = (f".{name}" for name in element.get("class", "").split())
        marks = {kind(element), f"#{element.get('id', '')}", *classes}
        style = {name: value.strip() for name, value in element.items()}
        for _, needed, declarations in self._rules:
            style |= declarations if needed <= marks else {}
        style |= _declarations(element.get("style", ""))
        return {name: value for name, value in style.items() if value not in ("inherit", "")}


def _declarations(block: str) -> Iterator[tuple[str, str]]:
    for declaration in block.split(";"):
        name, _, value = declaration.partition(":")
        yield name.strip(), value.replace("!important", "").strip()


def draw_outline(element: Element, viewport: tuple[float, float], pen: Any) -> None:
    """Draws a path or a basic shape with a pen of fontTools."""

    def size(name: str, otherwise: str = "0") -> float:
        return length(element.get(name, otherwise), viewport["y" in name or name == "height"])

    data = element.get("d", "")
    match kind(element):
        case "line":
            data = f"M{size('x1')} {size('y1')}L{size('x2')} {size('y2')}"
        case "polyline" | "polygon" as name:
            points = " ".join(map(str, listed(element.get("points", ""))))
            data = points and f"M{points}{'Z' if name == 'polygon' else ''}"
        case "circle" | "ellipse":
            rx, ry = size("rx", element.get("r", "0")), size("ry", element.get("r", "0"))
            data = _rounded(size("cx") - rx, size("cy") - ry, 2 * rx, 2 * ry, rx, ry)
        case "rect":
            rx, ry = size("rx", element.get("ry", "0")), size("ry", element.get("rx", "0"))
            data = _rounded(size("x"), size("y"), size("width"), size("height"), rx, ry)
    parse_path(data, pen)


def _rounded(x: float, y: float, width: float, height: float, rx: float, ry: float) -> str:
    right, bottom, rx, ry = x + width, y + height, min(rx, width / 2), min(ry, height / 2)
    if width <= 0 or height <= 0:
        return ""
    if rx <= 0 or ry <= 0:
        return f"M{x} {y}H{right}V{bottom}H{x}Z"
    arc = f"A{rx} {ry} 0 0 1"
    return (
        f"M{x + rx} {y}H{right - rx}{arc} {right} {y + ry}V{bottom - ry}{arc} {right - rx} {bottom}"
        f"H{x + rx}{arc} {x} {bottom - ry}V{y + ry}{arc} {x + rx} {y}Z"
    )
