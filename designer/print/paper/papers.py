"""A face and its symbol on one of the three papers."""

from functools import lru_cache
from typing import NamedTuple

from designer.models.design.brand import NO_BRAND, Brand
from designer.models.design.grid import ROWS
from designer.models.design.settings import Paper
from designer.models.face import face as faces
from designer.print.page.display_list import WHITE, Artwork, Box, Item, Page, Picture, Rect, SymbolItem, Text
from designer.print.page.fonts import font_findings
from designer.print.page.printed import Printed
from designer.print.paper import underlay
from designer.print.paper.colour_checks import finished
from designer.print.paper.face_items import (
    GREY,
    DrawnItems,
    Pictures,
    caption,
    centred,
    figure_items,
    glyph_findings,
    prose_items,
    text_items,
)
from designer.print.paper.geometry import Geometry, geometry_of
from designer.print.paper.heading import ISSUER, heading_items
from designer.print.paper.symbol_clearance import clear_of_symbol
from designer.print.paper.symbol_placement import USE_COMPACT, covered, place, quiet_box
from designer.print.symbols.symbol import Symbol
from designer.support.findings import Finding, error

_COUPON_MARGIN = 2.6  # mm between the grid and the line around it on a home print
_CAPTION_SIZE = 3.0
_FROM_BELOW = ("background", "mark", "preprinted", "data")


class _Fixed(NamedTuple):
    """All that a front's artwork depends on."""

    paper: Paper
    geometry: Geometry
    texts: tuple[faces.TypesetText, ...]
    figures: tuple[faces.Figure, ...]
    pictures: Pictures
    specimen: bool
    symbol: Box | None  # where it lies on the grid
    bay: Box | None  # its cells
    brand: Brand


def lay_out(
    face: faces.Face, symbol: Symbol | None, paper: Paper, specimen: bool = True, *, with_stock: bool = False
) -> Printed:
    """The findings are the paper's own; those of the face and the symbol are not repeated.

    For pre-printed stock the pages hold the data alone, unless `with_stock` asks for the finished look.
    """
    geometry = geometry_of(paper, min(face.height, ROWS + 1))
    placed = place(symbol, face, paper, geometry) if symbol and symbol.width else None
    front = placed.barcode if placed and not placed.on_reverse else None
    back = placed.barcode if placed and placed.on_reverse else None
    findings = list(placed.findings if placed else ())
    pages = [_front(face, front, placed.bay if placed else None, paper, geometry, specimen, findings)]
    if geometry.reverse_text and (back or face.reverse):
        pages.append(_reverse(face, back, geometry, geometry.reverse_text, specimen, findings))
        if not paper.duplex:
            findings.append(one_sided(back is not None))
    findings += font_findings(face.brand)
    pages = [finished(page, findings) for page in pages]
    if face.settings.stock == "preprinted" and not with_stock:
        pages = [page.keeping(_is_printed_at_issue) for page in pages]
    return Printed(tuple(pages), tuple(findings), face, symbol, is_live=not specimen)


def one_sided(for_symbol: bool) -> Finding:
    """The error for a reverse on a printer that prints one side."""
    if for_symbol:
        message = (
            "The symbol has no room on the front, and the printer prints one side. Choose the paper compact"
            " or a4, a small barcode (ssb, elb), or a printer that prints both sides."
        )
        return error("reverse-one-sided", message, where="symbol", fix=USE_COMPACT)
    message = (
        "The coupon has text on its reverse, and the printer prints one side. Remove that text, or choose"
        " the paper a4 or a printer that prints both sides."
    )
    return error("reverse-one-sided", message, where="reverse")


def _is_printed_at_issue(item: Item) -> bool:
    return item.layer in ("data", "mark")


def _front(
    face: faces.Face,
    barcode: SymbolItem | None,
    bay: Box | None,
    paper: Paper,
    geometry: Geometry,
    specimen: bool,
    findings: list[Finding],
) -> Page:
    own: list[Item] = []
    fixed = []
    is_branded = face.brand is not NO_BRAND  # hashing a brand for each field would slow a plain batch
    for text in face.printed:
        if text.facts and not text.picture:
            inked = text_items(text, geometry, (), face.brand) if is_branded else text_items(text, geometry)
            at = 0 if text.field.fill else len(own)  # a fill must not cover the field before it
            own[at:at] = inked.items
            findings += inked.findings
        else:
            fixed.append(text)
    among_fields = barcode and quiet_box(barcode).overlaps(geometry.grid.bounds)
    artwork, found = _artwork(
        _Fixed(
            paper,
            geometry,
            tuple(fixed),
            face.figures,
            tuple(face.pictures.items()),
            specimen,
            barcode.room if barcode and among_fields else None,
            bay,
            face.brand,
        )
    )
    findings += found
    if geometry.heading:
        own += _heading(face, geometry.heading, artwork, geometry, findings)
    if geometry.conditions and (prose := "\n\n".join(filter(None, (face.reverse, face.conditions)))):
        inked = prose_items(prose, geometry.conditions, "conditions")
        own += inked.items
        findings += inked.findings
    if barcode:
        if among_fields or paper.symbol_left or paper.symbol_top:
            findings += covered(barcode, (*artwork.items, *own))
        if among_fields or paper.background:
            own.append(_clearing(barcode))
        own.append(barcode)
        if not among_fields:
            own += _number_under(barcode, face, geometry, findings)
    return Page(geometry.width, geometry.height, tuple(own), artwork, geometry.grid)


def _heading(
    face: faces.Face, area: Box, artwork: Artwork, geometry: Geometry, findings: list[Finding]
) -> list[Item]:
    pictures = (item for item in artwork.items if isinstance(item, Picture))
    logo = next((item for item in pictures if item.box.overlaps(geometry.grid.box(ISSUER))), None)
    items = [item for item in heading_items(face, area, logo) if not isinstance(item, Text) or item.text]
    # It may show more of a name than the face.
    if all(finding.rule != "missing-glyph" for finding in findings):
        findings += glyph_findings("".join(item.text for item in items if isinstance(item, Text)), "heading")
    return items


def _clearing(barcode: SymbolItem) -> Rect:
    return Rect(quiet_box(barcode), "", WHITE, layer="data")


def _number_under(
    barcode: SymbolItem, face: faces.Face, geometry: Geometry, findings: list[Finding]
) -> list[Text]:
    """The ticket's number, for when the symbol won't scan or the stub has been torn off."""
    number = face.facts.text("ticket_number")
    # A raster may enlarge the symbol to whole dots, at most to its room.
    y = min(barcode.room.bottom, barcode.box.bottom + 0.07 * barcode.box.height) + _CAPTION_SIZE + 0.6
    if not number or y > geometry.height - 1:
        return []
    findings += glyph_findings(number, "ticket_number")
    return [centred(caption(0, y, number, _CAPTION_SIZE, barcode.room.width), barcode.box.centre[0])]


@lru_cache(maxsize=64)
def _artwork(fixed: _Fixed) -> tuple[Artwork, tuple[Finding, ...]]:
    geometry, grid = fixed.geometry, fixed.geometry.grid
    figures = [figure for figure in fixed.figures if fixed.paper.outlines or not _is_outline(figure)]
    inked = [_figure(figure, fixed) for figure in figures]
    inked += [text_items(text, geometry, fixed.pictures, fixed.brand) for text in fixed.texts]
    if grid.bounds.right > geometry.width or grid.bounds.bottom > geometry.height:
        message = "The grid leaves the paper. Lower the paper's grid_left, grid_top or pitch."
        inked.append(DrawnItems((), (error("off-paper", message, where="paper"),)))
    items = paper_background(fixed.paper, geometry) + [item for each in inked for item in each.items]
    if fixed.specimen:
        items.append(underlay.specimen_mark(grid.bounds, fixed.symbol, on_ground=fixed.paper.background))
    items.sort(key=_depth)
    return Artwork(tuple(items)), tuple(finding for each in inked for finding in each.findings)


def _depth(item: Item) -> int:
    """Fills lie under everything else, whichever layer prints them."""
    return 0 if isinstance(item, Rect) and item.fill else _FROM_BELOW.index(item.layer)


def _figure(figure: faces.Figure, fixed: _Fixed) -> DrawnItems:
    inked = figure_items(figure, fixed.geometry, fixed.pictures, fixed.brand)
    if not fixed.bay or not _is_outline(figure):
        return inked
    pitch = fixed.geometry.grid.pitch
    return DrawnItems(tuple(part for item in inked.items for part in clear_of_symbol(item, fixed.bay, pitch)))


def _is_outline(figure: faces.Figure) -> bool:
    return figure.shape.preprinted and figure.shape.kind in ("box", "line")


def paper_background(paper: Paper, geometry: Geometry) -> list[Item]:
    """The paper itself: its background, and the perforation or the line around a home print's coupon."""
    items: list[Item] = []
    if geometry.perforation:
        items += underlay.background(geometry.bounds) if paper.background else ()
        if geometry.grid.bounds.right < geometry.perforation:
            items.append(underlay.perforation(geometry.perforation, geometry.height))
    else:
        edge = geometry.grid.bounds.grown(_COUPON_MARGIN)
        items += underlay.background(edge, bleeds=False) if paper.background else ()
        items.append(Rect(edge, GREY, weight=0.25, radius=0 if paper.background else 2.5))
    return items


def _reverse(
    face: faces.Face,
    barcode: SymbolItem | None,
    geometry: Geometry,
    area: Box,
    specimen: bool,
    findings: list[Finding],
) -> Page:
    if barcode and geometry.reverse_symbol:
        area = area._replace(width=geometry.reverse_symbol.x - area.x - 2)
    inked = prose_items(face.reverse, area, "reverse")
    own = list(inked.items)
    findings += inked.findings
    if barcode:
        findings += covered(barcode, own)
        own += [barcode, *_number_under(barcode, face, geometry, findings)]
    mark = (underlay.specimen_mark(area, barcode.room if barcode else None),) if specimen else ()
    return Page(geometry.width, geometry.height, tuple(own), Artwork(mark), side="reverse")
