"""The letters that a PDF's page really shows. Only the child process calls this.

A PDF can hold text that nobody sees: unpainted, white on white, clipped, switched off or covered. So the page is drawn
with and without its text, and a letter counts only where the two pictures differ.
"""

import unicodedata
from cmath import phase, rect
from collections.abc import Callable, Iterator
from ctypes import addressof, byref, c_double, c_uint
from dataclasses import dataclass, field
from functools import lru_cache
from math import ceil, degrees, radians
from typing import Any

from PIL import Image, ImageChops
from pypdfium2 import raw

from designer.print.page.display_list import MM_PER_INCH
from designer.qa.scan.ink import Letter
from designer.support import limits

_MM = MM_PER_INCH / 72
_SMALLEST = 0.9  # mm to the em: 2.5 pt
_FAINTEST = 64  # of 255; fainter text is a watermark
_CONTRAST, _DOT_CONTRAST = 32, 10  # grey levels, for a letter and for a point or comma
_HYPHENS = (2, 0xAD, 0xFFFE)  # as PDFium gives one that ends a line
_MOST_LAYERS = 8
_BUCKET = 8.0  # mm
_Edges = tuple[float, float, float, float]  # left, top, right and bottom in mm


class TooMuchText(Exception):
    """The page has more letters than the limit."""


@dataclass(slots=True)
class _Run:
    """One of PDFium's text objects."""

    handle: Any
    turn: float = 0
    size: float = 0  # 0 for text that can't be ink
    letters: list[tuple[Letter, _Edges]] = field(default_factory=list)


def visible_letters(
    page: Any, draw: Callable[[], Image.Image]
) -> tuple[dict[float, list[Letter]], Image.Image, Image.Image]:
    """The letters by their turn, the page as `draw` shows it, and the page without text."""
    handles = list(_text_objects(page.raw, raw.FPDFPage_CountObjects, raw.FPDFPage_GetObject))
    listed = _runs(page)
    runs = [run for run in listed.values() if run.letters]
    # PDFium lists a text that is drawn twice in one place only once.
    repeats = [handle for handle in handles if addressof(handle.contents) not in listed]
    whole = draw()
    if not handles:
        return {}, whole, whole
    _show(handles, False)
    bare, scale = draw(), whole.width / (page.get_width() * _MM)
    layers, letters = _layers(runs), dict[float, list[Letter]]()
    _show(repeats, True)
    for layer in layers:
        if len(layers) == 1:
            inked = whole
        else:
            _show([run.handle for run in layer], True)
            inked = draw()
            _show([run.handle for run in layer], False)
        difference = ImageChops.difference(inked, bare).tobytes()
        for run in layer:
            shown = [letter for letter, edges in run.letters if _is_seen(difference, bare.size, edges, scale)]
            if shown:
                letters.setdefault(run.turn, []).extend(shown)
    _show(handles, True)
    return letters, whole, bare


def _show(handles: list[Any], shown: bool) -> None:
    for handle in handles:
        raw.FPDFPageObj_SetIsActive(handle, shown)


def _text_objects(owner: Any, count: Any, get: Any, depth: int = 0) -> Iterator[Any]:
    """Also takes away each ActualText, which PDFium would give in place of the letters that are drawn."""
    for index in range(count(owner)):
        handle = get(owner, index)
        kind = raw.FPDFPageObj_GetType(handle)
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            for mark in range(raw.FPDFPageObj_CountMarks(handle)):
                raw.FPDFPageObjMark_RemoveParam(handle, raw.FPDFPageObj_GetMark(handle, mark), b"ActualText")
            yield handle
        elif kind == raw.FPDF_PAGEOBJ_FORM and depth < limits.NESTING:
            yield from _text_objects(
                handle, raw.FPDFFormObj_CountObjects, raw.FPDFFormObj_GetObject, depth + 1
            )


def _placer(page: Any) -> Callable[[float, float], complex]:
    """From PDF's coordinates to mm on the page as a viewer shows it."""
    left, bottom, right, top = page.get_bbox()
    quarters = page.get_rotation() // 90
    corner = ((left, top), (left, bottom), (right, bottom), (right, top))[quarters]
    factor = _MM * 1j**quarters
    return lambda x, y: complex(x - corner[0], corner[1] - y) * factor


def _runs(page: Any) -> dict[int, _Run]:
    text_page, place = page.get_textpage(), _placer(page)
    text, runs = text_page.raw, dict[int, _Run]()
    measure, after_blank, unknown, known = _measurer(page, text), False, 0, 0
    try:
        if (count := raw.FPDFText_CountChars(text)) > limits.PAGE_LETTERS:
            raise TooMuchText
        for index in range(count):
            letter, is_control = _letter_of(raw.FPDFText_GetUnicode(text, index))
            if letter.isspace():
                after_blank = after_blank or not raw.FPDFText_IsGenerated(text, index)
                continue
            if not (handle := raw.FPDFText_GetTextObject(text, index)):
                continue
            if not (run := runs.get(key := addressof(handle.contents))):
                run = runs[key] = _run_at(text, index, handle, place)
            if not run.size:
                continue
            if is_control or (not run.letters and raw.FPDFText_HasUnicodeMapError(text, index) == 1):
                unknown += 1
                continue
            known += 1
            x, y, advance, edges = measure(index, run)
            run.letters.append((Letter(letter, x, y, advance, run.size, after_blank), edges))
            after_blank = False
    finally:
        text_page.close()
    # Fonts that don't say which letters their shapes are leave nothing to read.
    return runs if unknown < known else {}


@lru_cache(maxsize=4096)
def _letter_of(code: int) -> tuple[str, bool]:
    letter = "-" if code in _HYPHENS else chr(min(code, 0x10FFFF))
    return letter, unicodedata.category(letter)[0] == "C"


def _measurer(page: Any, text: Any) -> Callable[[int, _Run], tuple[float, float, float, _Edges]]:
    """Gives a letter's start and width among the letters of its turn, and its edges on the page."""
    x, y, left, right, bottom, top = numbers = [c_double() for _ in range(6)]
    loose, place, is_upright = raw.FS_RECTF(), _placer(page), not page.get_rotation()
    origin, tight, wide = [*map(byref, numbers[:2])], [*map(byref, numbers[2:])], byref(loose)
    page_left, _, _, page_top = page.get_bbox()

    def measure(index: int, run: _Run) -> tuple[float, float, float, _Edges]:
        raw.FPDFText_GetCharOrigin(text, index, *origin)
        raw.FPDFText_GetCharBox(text, index, *tight)
        raw.FPDFText_GetLooseCharBox(text, index, wide)
        if is_upright and not run.turn:  # nearly all text, in half the time
            edges = (
                (left.value - page_left) * _MM, (page_top - top.value) * _MM,
                (right.value - page_left) * _MM, (page_top - bottom.value) * _MM,
            )  # fmt: skip
            return (
                (x.value - page_left) * _MM,
                (page_top - y.value) * _MM,
                (loose.right - loose.left) * _MM,
                edges,
            )
        one, other = place(left.value, top.value), place(right.value, bottom.value)
        (x1, x2), (y1, y2) = sorted((one.real, other.real)), sorted((one.imag, other.imag))
        start = place(x.value, y.value) / (direction := rect(1, radians(run.turn)))
        diagonal = place(loose.right, loose.bottom) - place(loose.left, loose.top)
        return start.real, start.imag, _advance(diagonal, direction, run.size), (x1, y1, x2, y2)

    return measure


def _advance(diagonal: complex, direction: complex, size: float) -> float:
    """A letter's width, from the upright bounds that PDFium gives of its turned box."""
    across, down, cosine, sine = map(abs, (diagonal.real, diagonal.imag, direction.real, direction.imag))
    spread = cosine**2 - sine**2
    return (across * cosine - down * sine) / spread if abs(spread) > 0.2 else 0.6 * size


def _run_at(text: Any, index: int, handle: Any, place: Callable[[float, float], complex]) -> _Run:
    matrix, (red, green, blue, alpha) = raw.FS_MATRIX(), (c_uint(255) for _ in range(4))
    raw.FPDFText_GetMatrix(text, index, matrix)
    raw.FPDFPageObj_GetFillColor(handle, byref(red), byref(green), byref(blue), byref(alpha))
    origin, points = place(0, 0), raw.FPDFText_GetFontSize(text, index)
    along, up = (place(matrix.a, matrix.b) - origin) * points, (place(matrix.c, matrix.d) - origin) * points
    size = -(up / along).imag * abs(along) if along else 0  # below 0 for mirrored text
    is_stroked = raw.FPDFTextObj_GetTextRenderMode(handle) in (1, 2, 5, 6)
    if not _SMALLEST <= size < limits.PICTURE_SIDE or (alpha.value < _FAINTEST and not is_stroked):
        return _Run(handle)
    return _Run(handle, round(degrees(phase(along)), 1) % 360, size)


def _layers(runs: list[_Run]) -> list[list[_Run]]:
    """Runs that lie on one another are drawn apart, or the visible one would vouch for the hidden one."""
    layers: list[list[_Run]] = []
    buckets: dict[tuple[int, int], list[tuple[_Edges, int]]] = {}
    for run in runs:
        lefts, tops, rights, bottoms = zip(*(edges for _, edges in run.letters), strict=True)
        left, top, right, bottom = own = min(lefts), min(tops), max(rights), max(bottoms)
        keys = [(across, down) for across in _buckets(left, right) for down in _buckets(top, bottom)]
        slack = 0.05 * run.size
        taken = {
            layer
            for key in keys
            for other, layer in buckets.get(key, ())[-50:]
            if other[0] < right - slack and left + slack < other[2] and other[1] < bottom and top < other[3]
        }
        layer = next((each for each in range(_MOST_LAYERS) if each not in taken), _MOST_LAYERS - 1)
        layers += [[]] if layer == len(layers) else []
        layers[layer].append(run)
        for key in keys:
            buckets.setdefault(key, []).append((own, layer))
    return layers


def _buckets(start: float, end: float) -> range:
    first, last = (int(min(max(edge, 0), 1000) // _BUCKET) if edge == edge else 0 for edge in (start, end))
    return range(first, last + 1)


def _is_seen(difference: bytes, size: tuple[int, int], edges: _Edges, scale: float) -> bool:
    left, top, right, bottom = edges[0] * scale, edges[1] * scale, edges[2] * scale, edges[3] * scale
    width, height = size
    if not (0 <= (left + right) / 2 < width and 0 <= (top + bottom) / 2 < height):
        return False
    is_dot = min(right - left, bottom - top) < 2.5
    inset, contrast = (0, _DOT_CONTRAST) if is_dot else (0.7, _CONTRAST)  # clear of what its neighbours smear
    start, end = max(int(left + inset), 0), min(ceil(right - inset), width)
    for row in range(max(int(top), 0) * width, min(ceil(bottom), height) * width, width):
        if max(difference[row + start : row + end], default=0) >= contrast:
            return True
    return False
