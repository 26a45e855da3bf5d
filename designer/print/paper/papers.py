"""A face and its symbol on a paper: a coupon, or the sheets of a page design."""

from designer.models.design.grid import ROWS
from designer.models.design.settings import Paper
from designer.models.face import face as faces
from designer.print.page.display_list import Artwork, Box, Item, Page, SymbolItem, Text
from designer.print.page.fonts import font_findings
from designer.print.page.inks import ink_findings
from designer.print.page.printed import Printed
from designer.print.paper import underlay
from designer.print.paper.colour_checks import finished
from designer.print.paper.face_items import caption, centred, glyph_findings, prose_items
from designer.print.paper.geometry import Geometry, geometry_of
from designer.print.paper.grid_items import grid_items
from designer.print.paper.symbol_placement import (
    USE_COMPACT,
    caption_line,
    clearing,
    covered,
    place,
    quiet_box,
)
from designer.print.symbols.symbol import Symbol
from designer.support.findings import Finding, error

_CAPTION_SIZE = 3.0


def lay_out(
    face: faces.Face,
    symbol: Symbol | None,
    paper: Paper,
    specimen: bool = True,
    *,
    with_stock: bool = False,
    only_shown: bool = False,
) -> Printed:
    """The findings are the paper's own; those of the face and the symbol are not repeated.

    For pre-printed stock the pages hold the data alone, unless `with_stock` asks for the finished look.
    `only_shown` gives the same pages sooner, without the findings about contrast.
    """
    geometry = geometry_of(paper, min(face.height, ROWS + 1))
    drawn = symbol if symbol and symbol.width else None
    findings: list[Finding] = []
    design, facts = None, frozenset[str]()
    pages = [] if paper.kind == "a4" else _coupon(face, drawn, paper, geometry, specimen, findings)
    if not pages or (face.page and face.page.size == "coupon"):
        from designer.print.paper.framed import Framed  # late: a plain coupon needs none of it

        framed = Framed(face, paper, geometry, specimen, findings)
        pages = framed.on_coupon(pages) if pages else framed.sheets(drawn)
        design, facts = framed.design, framed.values.printed_facts()
    if pages[-1].side == "reverse" and not paper.duplex:
        findings.append(one_sided(any(pages[-1].barcodes)))
    findings += (*font_findings(face.brand), *ink_findings(face.brand))
    pages = [finished(page, findings, only_shown=only_shown) for page in pages]
    if face.settings.stock == "preprinted" and not with_stock:
        pages = [page.keeping(_is_printed_at_issue) for page in pages]
    found = tuple(dict.fromkeys(findings) if design else findings)
    return Printed(tuple(pages), found, face, symbol, b"", not specimen, design, facts)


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


def _coupon(
    face: faces.Face,
    symbol: Symbol | None,
    paper: Paper,
    geometry: Geometry,
    specimen: bool,
    findings: list[Finding],
) -> list[Page]:
    placed = place(symbol, face, paper, geometry) if symbol else None
    front = placed.barcode if placed and not placed.on_reverse else None
    back = placed.barcode if placed and placed.on_reverse else None
    findings += placed.findings if placed else ()
    pages = [_front(face, front, placed.bay if placed else None, paper, geometry, specimen, findings)]
    if geometry.reverse_text and (back or face.reverse):
        pages.append(_reverse(face, back, geometry, geometry.reverse_text, specimen, findings))
    return pages


def _front(
    face: faces.Face,
    barcode: SymbolItem | None,
    bay: Box | None,
    paper: Paper,
    geometry: Geometry,
    specimen: bool,
    findings: list[Finding],
) -> Page:
    among_fields = barcode and quiet_box(barcode).overlaps(geometry.grid.bounds)
    room = barcode.room if barcode and among_fields else None
    own, artwork = grid_items(face, paper, geometry, specimen, findings, room, bay)
    if barcode:
        if among_fields or paper.symbol_left or paper.symbol_top:
            findings += covered(barcode, (*artwork.items, *own))
        if among_fields or paper.background:
            own.append(clearing(barcode))
        own.append(barcode)
        if not among_fields:
            own += _number_under(barcode, face, geometry, findings)
    return Page(geometry.width, geometry.height, tuple(own), artwork, geometry.grid)


def _number_under(
    barcode: SymbolItem, face: faces.Face, geometry: Geometry, findings: list[Finding]
) -> list[Text]:
    """The ticket's number, for when the symbol won't scan or the stub has been torn off."""
    number = face.facts.text("ticket_number")
    y = caption_line(barcode, _CAPTION_SIZE)
    if not number or y > geometry.height - 1:
        return []
    findings += glyph_findings(number, "ticket_number")
    return [centred(caption(0, y, number, _CAPTION_SIZE, barcode.room.width), barcode.box.centre[0])]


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
