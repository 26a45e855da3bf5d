"""SVG. Text is drawn as outlines, so it needs no font; the pages of one file lie one below the other."""

import re
from base64 import b64encode
from functools import lru_cache
from hashlib import sha256
from html import escape
from itertools import accumulate
from typing import BinaryIO, NamedTuple
from zlib import crc32

from designer.print.outputs.contract import OutputOptions, Part
from designer.print.page import fonts
from designer.print.page.display_list import (
    Box,
    Item,
    Lettering,
    Line,
    Page,
    Path,
    Picture,
    Rect,
    SymbolItem,
    Text,
)
from designer.print.page.lettering import lettering_of
from designer.print.page.paths import svg_data
from designer.print.page.printed import Printed
from designer.print.page.vector import drawing
from designer.support import limits
from designer.support.errors import InputError
from designer.support.findings import note

_BLANKS = " \xa0"
_NOT_XML = re.compile("[^\t\n -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")

Glyph = tuple[fonts.Font, str]


class Definition(NamedTuple):
    name: str
    element: str


class Drawn(NamedTuple):
    width: float
    height: float
    elements: str
    glyphs: frozenset[Glyph]
    pictures: frozenset[Definition]


def render(printed: Printed, options: OutputOptions) -> Part[tuple[Drawn, ...]]:
    pictures = (item for page in printed.pages for item in page.items if isinstance(item, Picture))
    message = "An SVG file holds a PDF picture as dots. Export a PDF to keep it vector."
    notes = {note("picture-form", message, where=item.frame): None for item in pictures if item.form}
    return Part(tuple(map(_draw, printed.pages)), tuple(notes))


def _draw(page: Page) -> Drawn:
    texts = (item for item in page.items if isinstance(item, Text | Lettering))
    glyphs = ((_font(item), letter) for item in texts for letter in item.text if letter not in _BLANKS)
    pictures = (_picture(item.png, item.drawing) for item in page.items if isinstance(item, Picture))
    elements = "\n".join(map(_element, page.items))
    return Drawn(page.width, page.height, elements, frozenset(glyphs), frozenset(pictures))


def _font(item: Text | Lettering) -> fonts.Font:
    if isinstance(item, Lettering):
        return item.font
    return item.font or fonts.fixed_font(item.bold, item.italic)


def _name(glyph: Glyph) -> str:
    return f"{glyph[0].key}-{ord(glyph[1]):x}"


def _quoted(text: str) -> str:
    return escape(_NOT_XML.sub("\ufffd", text))


def _place(box: Box) -> str:
    return 'x="{:g}" y="{:g}" width="{:g}" height="{:g}"'.format(*box)


def _paint(item: Rect | Path) -> str:
    return f'fill="{item.fill or "none"}" stroke="{item.stroke or "none"}" stroke-width="{item.weight:g}"'


def _element(item: Item) -> str:
    if isinstance(item, Text) and not item.font:
        return _clipped(_text(item), item.clip)
    if isinstance(item, Text | Lettering):
        return "".join(map(_lettering, lettering_of(item)))
    if isinstance(item, SymbolItem):
        bars = "".join(
            f"M{column} {row}h{length}v1h-{length}z" for row, column, length in item.symbol.dark_stretches()
        )
        place = f"translate({item.box.x:g} {item.box.y:g}) scale({item.module:g})"
        return f'<path transform="{place}" shape-rendering="crispEdges" d="{bars}"/>'
    if isinstance(item, Rect):
        return f'<rect {_place(item.box)} rx="{item.radius:g}" {_paint(item)}/>'
    if isinstance(item, Line):
        dashes = f' stroke-dasharray="{item.dash:g}"' if item.dash else ""
        ends = f"M{item.x1:g} {item.y1:g}L{item.x2:g} {item.y2:g}"
        return f'<path d="{ends}" fill="none" stroke="{item.stroke}" stroke-width="{item.weight:g}"{dashes}/>'
    if isinstance(item, Path):
        style = 'fill-rule="evenodd" stroke-linecap="round" stroke-linejoin="round"'
        return f'<path d="{svg_data(item.steps)}" {_paint(item)} {style}/>'
    whole = item.uncropped
    place = f"matrix({whole.width:g} 0 0 {whole.height:g} {whole.x:g} {whole.y:g})"
    label = f' role="img" aria-label="{_quoted(item.description)}"' if item.description else ""
    picture = f'<use xlink:href="#{_picture(item.png, item.drawing).name}" transform="{place}"{label}/>'
    return _clipped(picture, (item.box,))


@lru_cache(maxsize=16)
def _picture(png: bytes, packed: bytes) -> Definition:
    """It fills the unit square."""
    name = f"picture-{sha256(packed or png).hexdigest()[:12]}"
    if packed:
        shapes = drawing.unpacked(packed)
        scale = drawing.numbers(1 / shapes.width, 1 / shapes.height)
        return Definition(
            name, f'<g id="{name}" transform="scale({scale})">{drawing.svg_elements(shapes, name)}</g>'
        )
    source = f'xlink:href="data:image/png;base64,{b64encode(png).decode()}"'
    return Definition(name, f'<image id="{name}" width="1" height="1" preserveAspectRatio="none" {source}/>')


def _clipped(element: str, boxes: tuple[Box, ...]) -> str:
    if not boxes:
        return element
    areas = "".join(f"<rect {_place(box)}/>" for box in boxes)
    name = f"clip{crc32(areas.encode()):x}"
    return f'<clipPath id="{name}">{areas}</clipPath><g clip-path="url(#{name})">{element}</g>'


def _text(item: Text) -> str:
    advance = fonts.UNITS * fonts.ADVANCE
    turn = f" rotate({-item.angle:g})" if item.angle else ""
    scale = f"scale({item.pitch / advance:.8f} {-item.size / fonts.UNITS:.8f})"
    style = f'transform="translate({item.x:g} {item.y:g}){turn} {scale}"'
    style += f' fill-opacity="{item.opacity:g}"' if item.opacity < 1 else ""
    return _letters(item, style, [advance] * len(item.text))


def _lettering(item: Lettering) -> str:
    unit = item.size / fonts.UNITS
    matrix = f"{unit * item.stretch:.8f} 0 {unit * item.font.slant:.8f} {-unit:.8f} {item.x:g} {item.y:g}"
    advances = [item.font.widths[letter] * fonts.UNITS for letter in item.text]
    letters = _letters(item, f'transform="matrix({matrix})"', advances)
    is_web = item.link.startswith(("https://", "http://", "mailto:", "tel:"))
    return f'<a xlink:href="{_quoted(item.link)}">{letters}</a>' if is_web else letters


def _letters(item: Text | Lettering, style: str, advances: list[float]) -> str:
    uses = "".join(
        f'<use xlink:href="#{_name((_font(item), letter))}" x="{x:.0f}"/>'
        for letter, x in zip(item.text, accumulate(advances, initial=0.0), strict=False)
        if letter not in _BLANKS
    )
    return f'<g {style} fill="{item.colour}" role="img" aria-label="{_quoted(item.text)}">{uses}</g>'


class Writer:
    """The size of the whole comes first in the file, so the pages wait in memory."""

    def __init__(self, stream: BinaryIO, options: OutputOptions) -> None:
        self._stream = stream
        self._title = options.title
        self._pages: list[Drawn] = []
        self._length = 0

    def add(self, part: Part[tuple[Drawn, ...]]) -> None:
        self._length += sum(len(page.elements) for page in part.content)
        if self._pages and self._length > limits.STORED_FILE_BYTES:
            raise InputError(f"More than {len(self._pages)} pages don't fit in one SVG drawing. Write a PDF.")
        self._pages += part.content

    def close(self) -> None:
        if not self._pages:
            raise InputError("There is no page to write. Ask for at least one coupon.")
        width, height = max(page.width for page in self._pages), sum(page.height for page in self._pages)
        lines = [
            '<?xml version="1.0" encoding="UTF-8"?>',
            '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
            f' width="{width:g}mm" height="{height:g}mm" viewBox="0 0 {width:g} {height:g}">',
            f"<title>{_quoted(self._title or 'RCT2 ticket')}</title>",
            "<defs>",
        ]
        glyphs = {_name(glyph): glyph for page in self._pages for glyph in page.glyphs}
        for name, (font, letter) in sorted(glyphs.items()):
            lines.append(f'<path id="{name}" d="{font.outline(letter)}"/>')
        lines += sorted({picture.element for page in self._pages for picture in page.pictures})
        lines += ["</defs>", f'<rect {_place(Box(0, 0, width, height))} fill="#ffffff"/>']
        top = 0.0
        for page in self._pages:  # a nested drawing cuts off the bleed
            lines += [f"<svg {_place(Box(0, top, page.width, page.height))}>", page.elements, "</svg>"]
            top += page.height
        self._stream.write("\n".join([*lines, "</svg>\n"]).encode())
