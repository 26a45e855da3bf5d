"""A face's texts and shapes as items of the display list."""

from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from designer.models.design.grid import Range
from designer.models.design.layout import Element, Field, Shape
from designer.models.face import face as faces
from designer.print.page import fonts
from designer.print.page.display_list import BLACK, MM_PER_INCH, Box, Item, Layer, Line, Picture, Rect, Text
from designer.print.page.paths import fitted
from designer.print.paper.geometry import Geometry
from designer.print.paper.pictograms import pictogram
from designer.support.errors import InputError, suggest
from designer.support.findings import Finding, error, warning
from designer.support.text import wrap

GREY = "#8c8c8c"
_TINT = "#f3f3f3"
_LIGHT_RULE, _RULE, _HEAVY_RULE = 0.12, 0.2, 0.45  # mm
_DASH = 1.0
SMALL_PITCH = MM_PER_INCH / 17  # the "132-font" of B.12 10.4.1
_SMALL = 0.8
_SMALL_HEIGHT = 0.9
_BASELINE = 0.772  # of a row; accents and descenders then keep the same distance from its edges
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
    listed = ", ".join(f'"{letter}" (U+{ord(letter):04X})' for letter in lacking[:5])
    if len(lacking) > 5:
        listed += "..."
    upright = style & 2 and not fonts.missing(lacking)
    way_out = "Turn italic off." if upright else "Write the text in Latin, Greek or Cyrillic letters."
    return (
        error(
            "missing-glyph", f"The ticket's font can't print {listed}. {way_out}", where=where, cells=cells
        ),
    )


@lru_cache(maxsize=4096)
def text_items(text: faces.TypesetText, geometry: Geometry, pictures: Pictures = ()) -> DrawnItems:
    field = text.field
    # Even blank stock bears its number (918-2 1.2.2).
    layer: Layer = "preprinted" if field.preprinted or text.facts == ("stock_number",) else "data"
    if text.picture or text.pictogram:
        return _image(field, text.at, geometry, text.pictogram, text.picture, pictures, field.align)
    style = field.style
    items = tuple(
        [on_grid(geometry, *span, style=style, layer=layer, field=field.name) for span in text.spans]
    )
    if field.small and field.align != "left":  # narrow letters leave part of their cells empty
        share = 1 if field.align == "right" else 0.5
        items = tuple(
            item.moved(share * len(item.text) * (geometry.grid.pitch - item.pitch), 0) for item in items
        )
    shown = "".join(text.lines)
    return DrawnItems(
        items, () if shown.isascii() else glyph_findings(shown, field.name, str(text.at), style)
    )


def figure_items(figure: faces.Figure, geometry: Geometry, pictures: Pictures) -> DrawnItems:
    shape, box = figure.shape, geometry.grid.box(figure.at)
    if shape.kind == "symbol":
        return DrawnItems()
    if shape.kind == "logo":
        return _image(shape, figure.at, geometry, "", shape.picture or "logo", pictures, "centre")
    if shape.kind == "pictogram":
        return _image(shape, figure.at, geometry, shape.pictogram, "", pictures, "centre")
    return DrawnItems(_rules(shape, box, geometry.grid.pitch, figure.at))


def _rules(shape: Shape, box: Box, pitch: float, at: Range) -> tuple[Item, ...]:
    weight = _HEAVY_RULE if shape.heavy else _LIGHT_RULE if shape.light else _RULE
    colour, layer = GREY if shape.light else BLACK, _layer(shape)
    # Rules run through the blank columns that the leaflet leaves between fields, clear of the text.
    margin = 0 if shape.snug else pitch / 2
    left, right = box.x - margin, box.right + margin
    if shape.kind == "line" and at.width >= at.height:
        points = [(box.x, box.centre[1]), (box.right, box.centre[1])]
    elif shape.kind == "line":
        points = [(box.centre[0], box.y), (box.centre[0], box.bottom)]
    elif shape.dashed and not shape.shaded:
        points = [(left, box.y), (right, box.y), (right, box.bottom), (left, box.bottom), (left, box.y)]
    else:
        box = box._replace(x=left, width=right - left)
        if shape.shaded:
            return (Rect(box, "", _TINT, layer="background"),)
        return (Rect(box, colour, "", weight, layer=layer),)
    return tuple(
        Line(*start, *end, colour, weight, _DASH * shape.dashed, layer) for start, end in pairwise(points)
    )


def _layer(element: Element) -> Layer:
    return "preprinted" if element.preprinted else "data"


def _image(
    element: Element, at: Range, geometry: Geometry, symbol: str, picture: str, pictures: Pictures, align: str
) -> DrawnItems:
    """A picture by its name, or else a pictogram."""
    box = geometry.grid.box(at)
    room = Box(box.x, box.y + _PICTURE_MARGIN, box.width, box.height - 2 * _PICTURE_MARGIN)
    files = dict(pictures)
    try:
        if not picture:
            if isinstance(element, Field):  # a label stays near the size of the text around it
                room = room.centred(room.width, min(room.height, _LABEL_HEIGHT))
            return DrawnItems(pictogram(symbol, room, align, _layer(element)))
        if picture not in files:
            raise InputError(f'The design has no picture "{picture}". Add one.{suggest(picture, files)}')
        from designer.print.page.logos import read_logo

        logo = read_logo(files[picture])
    except InputError as cause:
        return DrawnItems((), (error("picture", str(cause), where=element.name, cells=str(at)),))
    advice = "The SVG's text is set in the ticket's font. Convert it to outlines to keep its own."
    return DrawnItems(
        (Picture(fitted(logo.width, logo.height, room, align), logo.png, _layer(element)),),
        (warning("picture-text", advice, where=element.name, cells=str(at)),) if logo.has_text else (),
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
        message = f"The text takes {len(lines)} lines; {room} of {width} characters fit. Shorten it."
        findings += (error("overflow", message, where=where),)
    return DrawnItems(items, findings)
