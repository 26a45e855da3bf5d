"""SVG. Text is drawn as outlines, so it needs no font; the pages of one file lie one below the other."""

import re
from base64 import b64encode
from html import escape
from typing import BinaryIO, NamedTuple

from designer.print.outputs.contract import OutputOptions, Part
from designer.print.page import fonts
from designer.print.page.display_list import Box, Item, Line, Page, Path, Rect, SymbolItem, Text
from designer.print.page.paths import svg_data
from designer.print.page.printed import Printed
from designer.support import limits
from designer.support.errors import InputError

_NOT_XML = re.compile("[^\t\n -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")

Glyph = tuple[str, bool, bool]  # the character, bold and italic


class Drawn(NamedTuple):
    width: float
    height: float
    elements: str
    glyphs: frozenset[Glyph]


def render(printed: Printed, options: OutputOptions) -> Part[tuple[Drawn, ...]]:
    return Part(tuple(map(_draw, printed.pages)))


def _draw(page: Page) -> Drawn:
    glyphs = (glyph for item in page.items if isinstance(item, Text) for _, glyph in _glyphs(item))
    return Drawn(page.width, page.height, "\n".join(map(_element, page.items)), frozenset(glyphs))


def _glyphs(item: Text) -> list[tuple[int, Glyph]]:
    letters = ((index, letter) for index, letter in enumerate(item.text) if letter != " ")
    return [(index, (letter, item.bold, item.italic)) for index, letter in letters]


def _name(glyph: Glyph) -> str:
    character, bold, italic = glyph
    return f"g{bold:d}{italic:d}{ord(character):x}"


def _quoted(text: str) -> str:
    return escape(_NOT_XML.sub("\ufffd", text))


def _place(box: Box) -> str:
    return 'x="{:g}" y="{:g}" width="{:g}" height="{:g}"'.format(*box)


def _paint(item: Rect | Path) -> str:
    return f'fill="{item.fill or "none"}" stroke="{item.stroke or "none"}" stroke-width="{item.weight:g}"'


def _element(item: Item) -> str:
    if isinstance(item, Text):
        return _text(item)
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
    source = f"data:image/png;base64,{b64encode(item.png).decode()}"
    return f'<image {_place(item.box)} preserveAspectRatio="none" xlink:href="{source}"/>'


def _text(item: Text) -> str:
    units = fonts.UNITS
    advance = units * fonts.ADVANCE
    turn = f" rotate({-item.angle:g})" if item.angle else ""
    place = (
        f"translate({item.x:g} {item.y:g}){turn} scale({item.pitch / advance:.8f} {-item.size / units:.8f})"
    )
    uses = "".join(
        f'<use xlink:href="#{_name(glyph)}" x="{at * advance:.0f}"/>' for at, glyph in _glyphs(item)
    )
    return (
        f'<g transform="{place}" fill="{item.colour}" role="img" aria-label="{_quoted(item.text)}">{uses}</g>'
    )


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
        for glyph in sorted({glyph for page in self._pages for glyph in page.glyphs}):
            lines.append(f'<path id="{_name(glyph)}" d="{fonts.outline(*glyph)}"/>')
        lines += ["</defs>", f'<rect {_place(Box(0, 0, width, height))} fill="#ffffff"/>']
        top = 0.0
        for page in self._pages:  # a nested drawing cuts off the bleed
            lines += [f"<svg {_place(Box(0, top, page.width, page.height))}>", page.elements, "</svg>"]
            top += page.height
        self._stream.write("\n".join([*lines, "</svg>\n"]).encode())
