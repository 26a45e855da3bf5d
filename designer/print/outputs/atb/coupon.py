"""One coupon as an ATB printer takes it: elements with their data, and logos."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import product
from math import dist
from typing import NamedTuple

from designer.models.design.grid import Range
from designer.print.outputs.atb import logos, text_elements
from designer.print.outputs.atb.fitting import fitted, is_narrow
from designer.print.outputs.atb.language import (
    FORMAT,
    GRID,
    HEIGHT,
    PDF417_MODULE,
    WIDTH,
    PectabElement,
    is_cell,
)
from designer.print.outputs.contract import Part
from designer.print.outputs.one_colour import in_one_colour
from designer.print.outputs.printer_profiles import Atb, Profile
from designer.print.outputs.raster import dot_findings, raster, to_dots
from designer.print.outputs.stripe.elements import ELEMENTS, LENGTHS, filled
from designer.print.outputs.stripe.writing import encode
from designer.print.page.display_list import (
    WHITE,
    Artwork,
    Box,
    Item,
    Lettering,
    Page,
    Rect,
    SymbolItem,
    Text,
)
from designer.print.page.grounds import bounds
from designer.print.page.mark_backing import is_backing
from designer.print.page.printed import Printed
from designer.print.paper.symbol_placement import covered, quiet_box
from designer.support.findings import Finding, error, note, warning

_PDF417 = "6"
_TOLERANCE = 0.15  # mm


class ElementData(NamedTuple):
    """An element and its data: text, or a logo's file."""

    element: PectabElement
    data: str | bytes
    number: int = 0  # of the element, where the leaflet gives one


def coupon_for(printed: Printed, profile: Profile) -> Part[tuple[ElementData, ...]]:
    atb, findings = profile.atb, profile.objections(printed)
    page = in_one_colour(fitted(printed.pages[0], profile))
    # The artwork's raster backs the mark by itself.
    own = tuple(item for item in page.own if not is_backing(item))
    page = replace(page, width=WIDTH, height=HEIGHT, own=own)
    shifted = bool(profile.offset_x or profile.offset_y)
    native: list[Item] = []
    stripe, texts, entries = _stripe(printed, profile, findings), list[ElementData](), list[ElementData]()
    if atb.text == "fonts" and shifted:
        message = (
            "The printer's fonts stay in their cells, so with offsets the text is sent as graphics."
            " To keep the fonts, set the offsets in the printer itself."
        )
        findings.append(note("atb-offsets", message, where="printer"))
    elif atb.text == "fonts":
        texts = _texts(page, printed, profile, native, findings)
    for barcode in page.barcodes if atb.native_pdf417 and not shifted else ():
        if moved := _on_a_cell(barcode, page, profile):
            page = replace(page, own=tuple(moved if item is barcode else item for item in page.own))
            entries.append(_native(moved, profile))
            native.append(moved)
    taken = set(map(id, native))
    drawn = page.keeping(lambda item: id(item) not in taken and (atb.artwork or _is_needed(item)))
    cleared = tuple(quiet_box(barcode) for barcode in page.barcodes)
    cleared += tuple(bounds(item) for item in drawn.own if _is_blank(item))
    pieces = _artwork(drawn.artwork, cleared, profile)
    if any(not _is_blank(item) for item in drawn.own):
        pieces += logos.cut_page(replace(drawn, artwork=Artwork()), profile)
    entries += (ElementData(PectabElement(3, (cell,)), pcx) for cell, pcx in pieces)
    entries = _within(atb.max_elements, stripe, texts, entries, atb)
    findings += (
        *dot_findings(drawn, profile.dpi),
        *dict.fromkeys(_unreached(drawn, profile, is_ticket=bool(printed.face))),
    )
    return Part(tuple(entries), (*findings, *_over_limits(entries, pieces, profile)))


def _stripe(printed: Printed, profile: Profile, findings: list[Finding]) -> list[ElementData]:
    """The stripe's elements. Element 01 also names the table, so it is sent even without a stripe."""
    if not profile.atb.stripe or not printed.face or printed.face.layout.document == "vdv":  # no RCT2 ticket
        return [ElementData(PectabElement(1), FORMAT, 1)]
    values, found = encode(printed, thermal=profile.atb.thermal)
    findings += found
    return [
        ElementData(PectabElement(element.length, (), element.positions), values.get(number, ""), number)
        for number, element in ELEMENTS.items()
        if values.get(number, "").strip()  # the stripe is blank where nothing is sent
    ]


def _within(
    most: int, stripe: list[ElementData], texts: list[ElementData], others: list[ElementData], atb: Atb
) -> list[ElementData]:
    """Where the table has too few elements, the texts of a row are joined, and then those of the stripe's blocks."""
    if len(stripe) + len(texts) + len(others) > most:
        joined = text_elements.joined(((each.element, str(each.data)) for each in texts), atb)
        texts = [ElementData(*each) for each in joined]
    if len(stripe) + len(texts) + len(others) > most and len(stripe) > len(LENGTHS):
        blocks = filled((at, str(each.data)) for each in stripe for at in each.element.positions)
        # Element 01 stands first in every block (918-2 B.4).
        stripe = stripe[:1] + [
            ElementData(PectabElement(len(block) - 1, (), (at._replace(first=2),)), block[1:])
            for at, block in zip(ELEMENTS[1].positions, blocks, strict=True)
        ]
    return [*stripe, *texts, *others]


def _texts(
    page: Page, printed: Printed, profile: Profile, native: list[Item], findings: list[Finding]
) -> list[ElementData]:
    """Text that can't be an element stays on the page, and so becomes graphics if the export is forced."""
    texts = []
    for item in page.items:
        if isinstance(item, Text) and item.cells and is_cell(item.cells.row, item.cells.right - 1):
            if refused := text_elements.refusal(item, profile.atb):
                findings.append(refused)
            else:
                texts.append(item)
    native += texts
    if any(text.font for text in texts):
        message = (
            'The printer uses its own fonts. For those of the brand, set text = "graphics" in its profile.'
        )
        findings.append(note("atb-font", message, where="printer"))
    grid = printed.pages[0].grid
    narrow = bool(grid and is_narrow(grid))
    findings += text_elements.lost_styles(texts, profile.atb, narrow=narrow)
    findings += text_elements.wide_fonts(texts, profile.atb, narrow=narrow)
    if narrow and not profile.atb.fonts.small:
        message = "This paper takes the printer's small font. Name its letter in the profile, or use the paper coupon."
        findings.append(error("atb-font", message, where="printer"))
    found = (
        text_elements.as_rows(texts, profile.atb)
        if narrow
        else text_elements.as_fields(texts, printed.face, profile.atb)
    )
    return [ElementData(element, text) for element, text in found]


def _on_a_cell(barcode: SymbolItem, page: Page, profile: Profile) -> SymbolItem | None:
    """Place a plain-text PDF417, such as an ELB, on a free cell nearby, for the printer to draw itself."""
    symbol, box, text = barcode.symbol, barcode.box, barcode.symbol.payload.decode("latin-1")
    if symbol.kind != "pdf417" or not text.isascii() or text_elements.unsendable(text, profile.atb):
        return None
    row, column = GRID.cell_at(box.x, box.bottom)
    cells = (
        GRID.box(Range(*cell)) for cell in product((row - 1, row), (column, column + 1)) if is_cell(*cell)
    )
    height = min(round(box.height), 99)
    places = (Box(cell.x, cell.bottom - height, symbol.width * PDF417_MODULE, height) for cell in cells)
    for place in sorted(places, key=lambda place: dist(place.centre, box.centre)):
        moved = SymbolItem(place, replace(symbol, quiet_zone=2), place)  # the least that ISO/IEC 15438 allows
        if place.y > 0 and quiet_box(moved).right < page.width and not covered(moved, page.items):
            return moved
    return None


def _native(barcode: SymbolItem, profile: Profile) -> ElementData:
    cell = GRID.cell_at(barcode.box.x + _TOLERANCE, barcode.box.bottom - _TOLERANCE)
    element = PectabElement(round(barcode.box.height), (cell,), (), profile.atb.barcode_suffix, _PDF417)
    return ElementData(element, barcode.symbol.payload.decode())


def _is_needed(item: Item) -> bool:
    """Whether an item is printed. The specimen mark always is, whatever the profile says."""
    return isinstance(item, Text | Lettering | SymbolItem)


def _is_blank(item: Item) -> bool:
    return isinstance(item, Rect) and item.fill == WHITE and not item.stroke


@lru_cache(maxsize=16)
def _artwork(artwork: Artwork, cleared: tuple[Box, ...], profile: Profile) -> tuple[logos.PcxLogo, ...]:
    picture = raster(Page(WIDTH, HEIGHT, artwork=artwork), profile.dpi, mono=True)
    for box in cleared:
        left, top, right, bottom = (to_dots(edge, profile.dpi) for edge in (*box[:2], box.right, box.bottom))
        picture.paste("white", (left, top, right, bottom))
    return logos.cut(picture, profile)


def _unreached(page: Page, profile: Profile, *, is_ticket: bool) -> Iterator[Finding]:
    """Report ink that logos can't reach. It is an error for a ticket's text, its symbol or a stock number."""
    reach = logos.reach(page.width, page.height, profile).grown(_TOLERANCE)
    for item in page.items:
        box = bounds(item)
        overhang = max(reach.x - box.x, reach.y - box.y, box.right - reach.right, box.bottom - reach.bottom)
        if overhang <= 0 or item.layer in ("background", "mark") or _is_blank(item):
            continue
        advice = (
            "lies outside what an ATB printer can reach from its cells, and is cut off there."
            " Move it inwards, or set the offsets in the printer itself."
        )
        if isinstance(item, SymbolItem):
            yield error("atb-reach", f"The symbol {advice}", where="symbol")
        elif isinstance(item, Text) and item.cells and (is_ticket or item.field == "stock_number"):
            yield error("atb-reach", f"The text {advice}", where=item.field, cells=str(item.cells))
        else:
            yield warning("atb-reach", f"Some artwork {advice}", where="printer")


def _over_limits(
    entries: list[ElementData], pieces: tuple[logos.PcxLogo, ...], profile: Profile
) -> list[Finding]:
    atb = profile.atb
    needs = (
        (
            "elements",
            len(entries),
            atb.max_elements,
            "use the paper compact, or set stripe or artwork to false",
        ),
        ("logos", len(pieces), atb.max_logos, "turn the background off, or set artwork to false"),
        (
            "bytes in a logo",
            max((len(pcx) for _, pcx in pieces), default=0),
            atb.max_logo_bytes,
            "lower its dpi",
        ),
    )
    return [
        error(
            "atb-limit",
            f"The coupon needs {need} {what}, and the printer takes {most}. Raise the profile's limit, {way_out}.",
            where="printer",
        )
        for what, need, most, way_out in needs
        if need > most
    ]
