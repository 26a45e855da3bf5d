"""A face's texts and shapes as items of the display list."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from designer.models.design.brand import NO_BRAND, Brand
from designer.models.design.design import LOGO
from designer.models.design.grid import Range
from designer.models.design.layout import Element, Field, Shape
from designer.models.face import face as faces
from designer.print.page import fonts
from designer.print.page.display_list import BLACK, MM_PER_INCH, Box, Item, Layer, Line, Rect, Text
from designer.print.page.lettering import lettering_of
from designer.print.page.pictures import picture_items
from designer.print.paper.geometry import Geometry
from designer.print.paper.pictograms import pictogram
from designer.support.errors import InputError, suggest
from designer.support.findings import Finding, error
from designer.support.text import wrap

GREY = "#8c8c8c"
_TINT = "#f3f3f3"
_LIGHT_RULE, _RULE, _HEAVY_RULE = 0.12, 0.2, 0.45  # mm
_DASH = 1.0
_SLACK = 0.6  # of a column that the field has to spare
_DOTS = re.compile(r"\.{2,}")
_FILL_MARGIN = 0.3  # of a column, left and right of a field's cells
SMALL_PITCH = MM_PER_INCH / 17  # the "132-font" of B.12 10.4.1
_SMALL = 0.8
_SMALL_HEIGHT = 0.9
_BASELINE = 0.772  # of a row; accents and descenders then keep the same distance from its edges
_RULE_CLEARANCE = 0.2  # mm from the middle of a rule
_LOWEST = 0.7  # of a line's height
_PICTURE_MARGIN = 0.4
_LABEL_HEIGHT = 5.0
_PROSE_SIZE = 3.0
_PROSE_LEADING = 4.0

Pictures = tuple[tuple[str, bytes], ...]


class DrawnItems(NamedTuple):
    items: tuple[Item, ...] = ()
    findings: tuple[Finding, ...] = ()


def on_grid(
    geometry: Geometry,
    row: int,
    column: int,
    text: str,
    *,
    style: int = 0,
    layer: Layer = "data",
    field: str = "",
) -> Text:
    """`style` is the formatting digit of B.12 10.4.1."""
    grid, small = geometry.grid, bool(style & 4)
    return Text(
        grid.x + column * grid.pitch,
        grid.y + (row + _BASELINE) * grid.row_height,
        text,
        geometry.font * _SMALL_HEIGHT if small else geometry.font,
        min(SMALL_PITCH, grid.pitch * _SMALL) if small else grid.pitch,
        bool(style & 1),
        bool(style & 2),
        small,
        BLACK,
        layer,
        field,
        Range(row, column, 1, len(text)),
    )


def caption(x: float, y: float, text: str, size: float, width: float, *, bold: bool = False) -> Text:
    """A line off the grid. It is narrowed, and then made smaller, until it fits in `width`."""
    pitch = min(size * fonts.ADVANCE, width / max(len(text), 1))
    return Text(x, y, text, min(size, pitch / fonts.ADVANCE / 0.75), pitch, bold)


def centred(text: Text, middle: float) -> Text:
    return text._replace(x=middle - len(text.text) * text.pitch / 2)


def glyph_findings(text: str, where: str, cells: str = "", style: int = 0) -> tuple[Finding, ...]:
    lacking = fonts.missing(text.replace("\n", ""), bool(style & 1), bool(style & 2))
    if not lacking:
        return ()
    listed = fonts.listed(lacking)
    upright = style & 2 and not fonts.missing(lacking)
    way_out = "Turn italic off." if upright else "Write the text in Latin, Greek or Cyrillic letters."
    return (
        error(
            "missing-glyph", f"The ticket's font can't print {listed}. {way_out}", where=where, cells=cells
        ),
    )


@lru_cache(maxsize=4096)
def text_items(
    text: faces.TypesetText, geometry: Geometry, pictures: Pictures = (), brand: Brand = NO_BRAND
) -> DrawnItems:
    """A field's fill, if it has one, comes first."""
    field = text.field
    # Even blank stock bears its number (918-2 1.2.2).
    layer: Layer = "preprinted" if field.preprinted or text.facts == ("stock_number",) else "data"
    if text.picture or text.pictogram:
        drawn = _image(field, text.at, geometry, text.pictogram, text.picture, pictures, field.align, brand)
    else:
        drawn = _lines(text, geometry, layer, brand)
    if not field.colour and not field.fill:
        return drawn
    items = drawn.items
    if items and (fill := brand.colour(field.fill, "")):
        box, margin = geometry.grid.box(text.at), _FILL_MARGIN * geometry.grid.pitch
        items = (
            Rect(box._replace(x=box.x - margin, width=box.width + 2 * margin), "", fill, layer=layer),
            *items,
        )
    return DrawnItems(items, drawn.findings + _colour_findings(field, str(text.at), brand))


def _lines(text: faces.TypesetText, geometry: Geometry, layer: Layer, brand: Brand) -> DrawnItems:
    field, shown = text.field, "".join(text.lines)
    style = field.style
    items = [on_grid(geometry, *span, style=style, layer=layer, field=field.name) for span in text.spans]
    if field.small and field.align != "left":
        items = [_aligned(item, text, geometry) for item in items]
    if field.vertical == "middle" and (spare := text.at.height - len(text.lines)) > 0:
        items = [item.moved(0, spare / 2 * geometry.grid.row_height) for item in items]
    font = fonts.grid_font(brand, field.bold, field.italic)
    if (colour := _colour(field, brand)) != BLACK or font:
        items = [item._replace(font=font, colour=colour) for item in items]
    if font:  # or a short word of wide letters would be narrowed
        items = [_with_slack(item, text.at) for item in items]
    boxes = tuple(_writing_boxes(items, geometry.grid.row_height)) if field.boxed else ()
    if font or not fonts.is_usual(shown):
        items = [_within_row(item, geometry.grid.row_height) for item in items]
    drawn: tuple[Item, ...] = (*items, *boxes)
    if font:
        return DrawnItems(drawn, fonts.letter_findings(font, shown, field.name, str(text.at)))
    return DrawnItems(
        drawn, () if shown.isascii() else glyph_findings(shown, field.name, str(text.at), style)
    )


def _colour(element: Element, brand: Brand) -> str:
    """What is pre-printed takes the brand's accent unless it has colours of its own, in any layout."""
    is_shape = isinstance(element, Shape)
    usual = GREY if isinstance(element, Shape) and element.light else BLACK
    if element.colour or not element.preprinted or (element.fill and not is_shape):
        return brand.colour(element.colour, usual)
    return brand.colour("accent" if is_shape else "accent_text", usual)


def _with_slack(item: Text, at: Range) -> Text:
    return item._replace(slack=_SLACK * item.pitch) if item.cells and item.cells.right < at.right else item


def _aligned(item: Text, text: faces.TypesetText, geometry: Geometry) -> Text:
    """Small letters leave part of their cells empty."""
    assert item.cells
    if text.field.align == "centre" and text.fits:
        return centred(item, geometry.grid.box(text.at).centre[0])
    return item._replace(x=geometry.grid.box(item.cells).right - len(item.text) * item.pitch)


def _within_row(line: Text, row_height: float) -> Text:
    """Moves a line whose accents or tails would touch a rule, and makes it lower if that isn't enough."""
    piece = next(iter(lettering_of(line)), None) if line.font else None
    font, size = (piece.font, piece.size) if piece else (fonts.fixed_font(line.bold, line.italic), line.size)
    above, below = (share * size for share in font.reach(line.text))
    scale = max(min((row_height - 2 * _RULE_CLEARANCE) / (above + below or 1), 1), _LOWEST)
    baseline = _BASELINE * row_height
    wanted = min(max(baseline, _RULE_CLEARANCE + above * scale), row_height - _RULE_CLEARANCE - below * scale)
    return line._replace(y=line.y + wanted - baseline, size=line.size * scale)


def _writing_boxes(lines: list[Text], row_height: float) -> Iterator[Rect]:
    for line in lines:
        for dots in _DOTS.finditer(line.text):
            left, top = line.x + dots.start() * line.pitch, line.y - _BASELINE * row_height
            box = Box(left, top, len(dots[0]) * line.pitch, row_height)
            yield Rect(box, line.colour, "", _LIGHT_RULE, layer=line.layer)


def _colour_findings(element: Element, cells: str, brand: Brand) -> tuple[Finding, ...]:
    refusals = filter(None, map(brand.refusal, (element.colour, element.fill)))
    return tuple(error("unknown-colour", message, where=element.name, cells=cells) for message in refusals)


def figure_items(
    figure: faces.Figure, geometry: Geometry, pictures: Pictures, brand: Brand = NO_BRAND
) -> DrawnItems:
    shape, at = figure.shape, figure.at
    if shape.kind == "symbol":
        return DrawnItems()
    if shape.kind == "logo":
        return _image(shape, at, geometry, "", shape.picture or LOGO, pictures, "centre", brand)
    if shape.kind == "pictogram":
        drawn = _image(shape, at, geometry, shape.pictogram, "", pictures, "centre", brand)
    else:
        drawn = DrawnItems(_rules(shape, geometry.grid.box(at), geometry.grid.pitch, at, brand))
    return DrawnItems(drawn.items, drawn.findings + _colour_findings(shape, str(at), brand))


def _rules(shape: Shape, box: Box, pitch: float, at: Range, brand: Brand) -> tuple[Item, ...]:
    weight = _HEAVY_RULE if shape.heavy else _LIGHT_RULE if shape.light else _RULE
    colour, layer = _colour(shape, brand), _layer(shape)
    # Rules run through the blank columns that the leaflet leaves between fields, clear of the text.
    margin = 0 if shape.snug else pitch / 2
    left, right = box.x - margin, box.right + margin
    fills: tuple[Item, ...] = ()
    if shape.kind == "line" and at.width >= at.height:
        points = [(box.x, box.centre[1]), (box.right, box.centre[1])]
    elif shape.kind == "line":
        points = [(box.centre[0], box.y), (box.centre[0], box.bottom)]
    else:
        box = box._replace(x=left, width=right - left)
        if fill := brand.colour(shape.fill, brand.colour("accent_tint", _TINT) if shape.shaded else ""):
            is_ground = shape.preprinted or (shape.shaded and not shape.fill)
            fills = (Rect(box, "", fill, layer="background" if is_ground else "data"),)
        if shape.shaded:
            return fills
        if not shape.dashed:
            return (*fills, Rect(box, colour, "", weight, layer=layer))
        points = [(left, box.y), (right, box.y), (right, box.bottom), (left, box.bottom), (left, box.y)]
    dash = _DASH if shape.dashed else 0
    return fills + tuple(Line(*start, *end, colour, weight, dash, layer) for start, end in pairwise(points))


def _layer(element: Element) -> Layer:
    return "preprinted" if element.preprinted else "data"


def _image(
    element: Element,
    at: Range,
    geometry: Geometry,
    symbol: str,
    picture: str,
    pictures: Pictures,
    align: str,
    brand: Brand,
) -> DrawnItems:
    """A picture by its name, or else a pictogram."""
    box = geometry.grid.box(at)
    room = Box(box.x, box.y + _PICTURE_MARGIN, box.width, box.height - 2 * _PICTURE_MARGIN)
    files = dict(pictures)
    try:
        if not picture:
            if isinstance(element, Field):  # a label stays near the size of the text around it
                room = room.centred(room.width, min(room.height, _LABEL_HEIGHT))
            ink, parts = _colour(element, brand), pictogram(symbol, room, align, _layer(element))
            return DrawnItems(
                tuple(part._replace(stroke=part.stroke and ink, fill=part.fill and ink) for part in parts)
            )
        if picture not in files:
            raise InputError(f'The design has no picture "{picture}". Add one.{suggest(picture, files)}')
    except InputError as cause:
        return DrawnItems((), (error("picture", str(cause), where=element.name, cells=str(at)),))
    where, layer = element.name, "preprinted" if picture == LOGO else _layer(element)
    return DrawnItems(
        *picture_items(
            files[picture], room, align=align, layer=layer, where=where, cells=str(at), brand=brand
        )
    )


@lru_cache(maxsize=64)
def prose_items(text: str, area: Box, where: str) -> DrawnItems:
    """Running text. A paragraph's first line is its heading when it is in capitals."""
    pitch = _PROSE_SIZE * fonts.ADVANCE
    width, room = int(area.width / pitch), int(area.height / _PROSE_LEADING)
    # A word longer than the line, such as a web address, goes on in the next.
    lines = [line[at : at + width] for line in wrap(text, width) for at in range(0, len(line) or 1, width)]
    items = tuple(
        Text(
            area.x,
            area.y + (number + _BASELINE) * _PROSE_LEADING,
            line,
            _PROSE_SIZE,
            pitch,
            bold=line.isupper() and not (number and lines[number - 1]),
            field=where,
        )
        for number, line in enumerate(lines)
        if line
    )
    findings = glyph_findings(text, where)
    if len(lines) > room:
        message = f"The text takes {len(lines)} lines, and there is room for {room}. Shorten it."
        findings += (error("overflow", message, where=where),)
    return DrawnItems(items, findings)
