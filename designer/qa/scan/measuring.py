"""Finds the symbols on a page, and measures each: size, place, module, correction and quiet zone."""

import re
from cmath import phase
from collections.abc import Callable, Iterator
from contextlib import suppress
from math import degrees, sqrt
from typing import Any

import zxingcpp
from PIL import Image

from designer.print.page.display_list import Box
from designer.qa.scan.ink import MeasuredSymbol, printed_dots
from designer.qa.scan.symbols import FORMATS

Draw = Callable[[Box, float], Image.Image]  # a part of the page in grey, at so many dots a mm
WIDEST_QUIET_ZONE = 5.0  # mm that are looked at
_CELL = 2.0  # mm
_SPECKLED = [ord("#" if 40 <= level <= 205 else " ") for level in range(256)]
_SMALLEST = 3  # cells
_BAND = 16.0  # mm
_MOST_AREAS = 100
_DOTS_A_MM = (10.0, 20.0)
_MOST_DOTS = 12_000_000
_QR_CORRECTION = {"L": 0.14, "M": 0.3, "Q": 0.5, "H": 0.6}  # twice what each level restores
_PDF417_WORD = 17  # modules


def symbols_on(page: Image.Image, bounds: Box, draw: Draw) -> list[MeasuredSymbol]:
    """`page` is a coarse grey picture. Only its half-dark areas are drawn finely and read."""
    found: list[MeasuredSymbol] = []
    for area in _half_dark_areas(page, bounds):
        inner = area.grown(-_CELL)
        if any(
            each.box and each.box.grown(2 * _CELL).overlaps(inner) and _holds(each.box, area)
            for each in found
        ):
            continue
        if _is_flat(page, bounds, area):
            continue
        part = _within(area.grown(WIDEST_QUIET_ZONE + _CELL), bounds)
        for each in _in_part(part, draw):
            if each.box and not any(other.box and other.box.overlaps(each.box) for other in found):
                found.append(each)
    return found


def _is_flat(page: Image.Image, bounds: Box, area: Box) -> bool:
    """Whether it is a low band of one colour, as behind a heading."""
    scale = page.width / bounds.width
    left, top, right, bottom = (round(edge * scale) for edge in (area.x, area.y, area.right, area.bottom))
    levels = page.crop((left, top, right, bottom)).histogram()
    return area.height <= _BAND and max(levels[40:206]) > 0.6 * sum(levels)


def _holds(symbol: Box, area: Box) -> bool:
    return area.width * area.height < 1.5 * symbol.width * symbol.height


def _within(box: Box, bounds: Box) -> Box:
    left, top = max(box.x, 0), max(box.y, 0)
    return Box(left, top, min(box.right, bounds.width) - left, min(box.bottom, bounds.height) - top)


def _half_dark_areas(page: Image.Image, bounds: Box) -> list[Box]:
    step = max(round(_CELL * page.width / bounds.width), 1)
    cells, size = page.reduce(step).point(_SPECKLED), step * bounds.width / page.width
    data, areas = cells.tobytes(), list[list[int]]()  # left, top, right and bottom, in cells
    open_areas: list[list[int]] = []
    for row in range(cells.height):
        areas += (area for area in open_areas if area[3] < row - 1)
        open_areas = [area for area in open_areas if area[3] >= row - 1]
        for run in re.finditer(rb"#(?: ?#){2,}", data[row * cells.width : (row + 1) * cells.width]):
            new = [run.start(), row, run.end(), row + 1]
            for area in [area for area in open_areas if area[0] < run.end() and run.start() < area[2]]:
                open_areas.remove(area)
                new = [min(new[0], area[0]), min(new[1], area[1]), max(new[2], area[2]), row + 1]
            open_areas.append(new)
    boxes = [
        Box(left * size, top * size, (right - left) * size, (bottom - top) * size)
        for left, top, right, bottom in areas + open_areas
        if bottom - top >= _SMALLEST
    ]
    return sorted(boxes, key=lambda box: -box.width * box.height)[:_MOST_AREAS]


def _in_part(part: Box, draw: Draw) -> list[MeasuredSymbol]:
    """Fine modules need more dots, to be read and to be measured."""
    found: list[MeasuredSymbol] = []
    most = sqrt(_MOST_DOTS / max(part.width * part.height, 1))
    for scale in dict.fromkeys(min(each, most) for each in _DOTS_A_MM):
        dots = draw(part, scale)
        finer = [_measured(kind, code, dots, part) for kind, code in _codes(dots)]
        found = finer if any(each.payload for each in finer) or not found else found
        if found and all(each.payload and each.module * scale >= 3.5 for each in found):
            break
        if not found and max(part.width, part.height) > 100:  # a band of colour; a fine symbol is smaller
            break
    return sorted(found, key=lambda each: not each.payload)


def _codes(dots: Image.Image) -> Iterator[tuple[str, Any]]:
    for kind, format in FORMATS.items():
        with suppress(ValueError, RuntimeError):  # some damage makes the library raise
            wanted = zxingcpp.BarcodeFormats(format)
            codes = zxingcpp.read_barcodes(
                dots,
                wanted,
                try_rotate=kind == "pdf417",
                try_downscale=False,
                try_invert=False,
                return_errors=True,
            )
            yield from ((kind, code) for code in codes)
            if any(code.valid and 2.5 * _area_of(code) > dots.width * dots.height for code in codes):
                return


def _corners(code: Any) -> list[complex]:
    place = code.position
    return [
        complex(at.x, at.y) for at in (place.top_left, place.top_right, place.bottom_right, place.bottom_left)
    ]


def _area_of(code: Any) -> float:
    first, second, third, _ = _corners(code)
    return abs(second - first) * abs(third - second)


def _measured(kind: str, code: Any, dots: Image.Image, part: Box) -> MeasuredSymbol:
    scale, corners = dots.width / part.width, _corners(code)
    xs, ys = [corner.real / scale for corner in corners], [corner.imag / scale for corner in corners]
    box = Box(part.x + min(xs), part.y + min(ys), max(xs) - min(xs), max(ys) - min(ys))
    if not code.valid:
        return MeasuredSymbol(kind, b"", box)
    upright, edges = _upright(dots, corners)
    ink = printed_dots(upright)
    left, top, right, bottom = edges = _tightened(ink, edges)
    level = str(code.ec_level)
    return MeasuredSymbol(
        kind,
        bytes(code.bytes),
        box,
        (right - left) / scale,
        (bottom - top) / scale,
        _pdf417_modules(ink, edges) if kind == "pdf417" else _square_modules(code),
        int(level[:-1]) / 100 if re.fullmatch("[0-9]+%", level) else _QR_CORRECTION.get(level, 0),
        min(_clear_dots(ink, edges, round(WIDEST_QUIET_ZONE * scale)) / scale, WIDEST_QUIET_ZONE),
    )


def _upright(dots: Image.Image, corners: list[complex]) -> tuple[Image.Image, tuple[int, int, int, int]]:
    """The picture turned so that the symbol's rows run from left to right, and the symbol's edges in it."""
    along = corners[1] - corners[0] + corners[2] - corners[3]
    angle = degrees(phase(along))
    if abs(angle - (quarter := 90 * round(angle / 90))) < 1:
        angle = quarter
    picture = dots.rotate(angle, expand=True, fillcolor="white") if angle else dots
    direction = along / abs(along) if angle != quarter else 1j ** (quarter // 90)
    before, after = (complex(*each.size) / 2 for each in (dots, picture))
    moved = [(corner - before) / direction + after for corner in corners]
    xs, ys = [round(corner.real) for corner in moved], [round(corner.imag) for corner in moved]
    return picture, (min(xs), min(ys), max(xs), max(ys))


def _tightened(ink: Image.Image, edges: tuple[int, int, int, int]) -> tuple[int, int, int, int]:
    """The reader's corners are a dot or two out."""
    left, top, right, bottom = edges
    found = ink.crop((left - 2, top - 2, right + 2, bottom + 2)).getbbox()
    return (
        (left - 2 + found[0], top - 2 + found[1], left - 2 + found[2], top - 2 + found[3]) if found else edges
    )


def _square_modules(code: Any) -> int:
    shape = memoryview(code.to_image(add_quiet_zones=False)).shape
    return shape[1] if shape else 0


def _pdf417_modules(ink: Image.Image, edges: tuple[int, int, int, int]) -> int:
    """A row starts with a word of 17 modules in four bars, and is one module longer than its words."""
    left, top, right, bottom = edges
    middle = (top + bottom) // 2
    row = ink.crop((left, middle, right, middle + 1)).convert("L").tobytes()
    if word := re.match(rb"\0{0,2}((?:\xff+\0+){4})", row):
        return _PDF417_WORD * round((right - left) / len(word[1])) + 1
    return 0


def _clear_dots(ink: Image.Image, edges: tuple[int, int, int, int], most: int) -> int:
    """The distance to the nearest other ink. What lies beyond the paper counts as clear."""
    left, top, right, bottom = edges
    around = ink.crop((left - most, top - most, right + most, bottom + most))
    around.paste(0, (most - 1, most - 1, around.width - most + 1, around.height - most + 1))
    clear, inked = 0, most + 1
    while inked - clear > 1:
        margin = most - (middle := (clear + inked) // 2)
        if around.crop((margin, margin, around.width - margin, around.height - margin)).getbbox():
            inked = middle
        else:
            clear = middle
    return clear
