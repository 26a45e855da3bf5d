"""One coupon as an ATB printer takes it: elements with their data, and logos."""

from dataclasses import replace
from functools import lru_cache
from math import ceil, floor
from typing import NamedTuple

from designer.models.findings import Finding, error, note, warning
from designer.print.atb import lettering, logos
from designer.print.atb.fitting import bounds, fitted, is_narrow
from designer.print.atb.language import FORMAT, GRID, HEIGHT, WIDTH, Element, is_cell
from designer.print.page import WHITE, Artwork, Barcode, Box, Item, Page, Rect, Text
from designer.print.placing import quiet_box
from designer.print.printed import Part, Printed
from designer.print.profiles import Profile
from designer.print.raster import dot_findings, raster, to_dots
from designer.print.stripe.elements import ELEMENTS
from designer.print.stripe.writing import encode

PDF417 = "6"
_TOLERANCE = 0.15  # mm


class Entry(NamedTuple):
    """An element and its data: text, or a logo's file."""

    element: Element
    data: str | bytes
    number: int = 0  # of the element, where the leaflet gives one


def coupon_for(printed: Printed, profile: Profile) -> Part[tuple[Entry, ...]]:
    atb, findings = profile.atb, profile.objections(printed)
    page = fitted(printed.pages[0], profile)
    page = replace(page, width=WIDTH, height=HEIGHT)
    shifted = bool(profile.offset_x or profile.offset_y)
    native: list[Item] = []
    entries = _stripe(printed, profile, findings)
    if atb.text == "fonts" and shifted:
        message = (
            "The printer's fonts stay in their cells, so with offsets the text is sent as graphics."
            " To keep the fonts, set the offsets in the printer itself."
        )
        findings.append(note("atb-offsets", message, where="printer"))
    elif atb.text == "fonts":
        entries += _texts(page, printed, profile, native, findings)
    for barcode in page.barcodes if atb.native_pdf417 and not shifted else ():
        if entry := _native(barcode, profile):
            entries.append(entry)
            native.append(barcode)
    taken = set(map(id, native))
    drawn = page.keeping(lambda item: id(item) not in taken and (atb.artwork or _is_needed(item)))
    cleared = tuple(quiet_box(barcode) for barcode in page.barcodes)
    pieces = _artwork(drawn.artwork, cleared, profile)
    if any(not _is_blank(item) for item in drawn.own):
        pieces += logos.cut(raster(replace(drawn, artwork=Artwork()), profile.dpi, mono=True), profile)
    entries += (Entry(Element(3, (cell,)), pcx) for cell, pcx in pieces)
    findings += (*dot_findings(drawn, profile.dpi), *_unreached(drawn, profile))
    return Part(tuple(entries), (*findings, *_over_limits(entries, pieces, profile)))


def _stripe(printed: Printed, profile: Profile, findings: list[Finding]) -> list[Entry]:
    """Element 01 also names the table, so it is there without a stripe too."""
    if not profile.atb.stripe or not printed.face:
        return [Entry(Element(1), FORMAT, 1)]
    values, found = encode(printed, thermal=profile.atb.thermal)
    findings += found
    return [
        Entry(Element(element.length, (), element.positions), values.get(number, ""), number)
        for number, element in ELEMENTS.items()
    ]


def _texts(
    page: Page, printed: Printed, profile: Profile, native: list[Item], findings: list[Finding]
) -> list[Entry]:
    """Text that can't be an element stays on the page, and so becomes graphics if the export is forced."""
    texts = []
    for item in page.items:
        if isinstance(item, Text) and item.cells and is_cell(item.cells.row, item.cells.right - 1):
            if refused := lettering.refusal(item, profile.atb):
                findings.append(refused)
            else:
                texts.append(item)
    native += texts
    grid = printed.pages[0].grid
    narrow = bool(grid and is_narrow(grid))
    findings += lettering.lost_styles(texts, profile.atb, narrow=narrow)
    if narrow and not profile.atb.fonts.small:
        message = "This paper takes the printer's small font. Name its letter in the profile, or use the paper coupon."
        findings.append(error("atb-font", message, where="printer"))
    found = (
        lettering.as_rows(texts, profile.atb)
        if narrow
        else lettering.as_fields(texts, printed.face, profile.atb)
    )
    return [Entry(element, text) for element, text in found]


def _native(barcode: Barcode, profile: Profile) -> Entry | None:
    """The printer's own PDF417, if the payload is plain text (an ELB) and a cell puts it within its room."""
    symbol, room = barcode.symbol, barcode.room.grown(_TOLERANCE)
    text = symbol.payload.decode("latin-1")
    if symbol.kind != "pdf417" or not text.isascii() or lettering.unsendable(text, profile.atb):
        return None
    first = ceil((room.x - GRID.x) / GRID.pitch)
    last = floor((room.right - barcode.box.width - GRID.x) / GRID.pitch)
    column = max(first, min(last, round((barcode.box.x - GRID.x) / GRID.pitch)))
    rows = min(
        floor((room.bottom - GRID.y) / GRID.row_height), ceil((barcode.box.bottom - GRID.y) / GRID.row_height)
    )
    height = floor(min(barcode.box.height + 0.5, GRID.y + rows * GRID.row_height - room.y, 99))
    if column > last or not is_cell(rows - 1, column) or height < 0.7 * barcode.box.height:
        return None
    return Entry(Element(height, ((rows - 1, column),), (), profile.atb.barcode_suffix, PDF417), text)


def _is_needed(item: Item) -> bool:
    """A specimen keeps its mark whatever the profile says."""
    return isinstance(item, Text | Barcode)


def _is_blank(item: Item) -> bool:
    return isinstance(item, Rect) and item.fill == WHITE and not item.stroke


@lru_cache(maxsize=16)
def _artwork(artwork: Artwork, cleared: tuple[Box, ...], profile: Profile) -> tuple[logos.Logo, ...]:
    picture = raster(Page(WIDTH, HEIGHT, artwork=artwork), profile.dpi, mono=True)
    for box in cleared:
        left, top, right, bottom = (to_dots(edge, profile.dpi) for edge in (*box[:2], box.right, box.bottom))
        picture.paste("white", (left, top, right, bottom))
    return logos.cut(picture, profile)


def _unreached(page: Page, profile: Profile) -> list[Finding]:
    reach = logos.reach(page.width, page.height, profile).grown(_TOLERANCE)
    findings = []
    for item in page.items:
        box = bounds(item)
        inside = (
            reach.x <= box.x and reach.y <= box.y and box.right <= reach.right and box.bottom <= reach.bottom
        )
        if not inside and item.layer not in ("background", "mark") and not _is_blank(item):
            what = (
                "The symbol" if isinstance(item, Barcode) else "Text" if isinstance(item, Text) else "Artwork"
            )
            message = (
                f"{what} lies outside the cells that an ATB printer can address, and is cut off there."
                " Move it inwards, or lower the profile's offsets."
            )
            report = warning if what == "Artwork" else error
            findings.append(report("atb-reach", message, where=item.field if isinstance(item, Text) else ""))
    return list(dict.fromkeys(findings))


def _over_limits(entries: list[Entry], pieces: tuple[logos.Logo, ...], profile: Profile) -> list[Finding]:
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
