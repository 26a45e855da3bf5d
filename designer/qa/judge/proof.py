"""Reads a finished file back as an inspector's device would, before it is handed over."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import cache
from typing import BinaryIO, NamedTuple

from designer.issuing import Ticket
from designer.print.outputs.contract import OutputOptions, PrintShop
from designer.print.outputs.pdf.imposition import sheet_for
from designer.print.outputs.registry import Output
from designer.print.page.display_list import MM_PER_INCH, Box
from designer.qa.scan.pdf import Pdf
from designer.qa.scan.symbols import find_symbols
from designer.support.findings import Finding

RULE = "proof"
_MARGIN = 2.5  # mm around the symbol, so that whatever crowds it is seen too
_DOTS_A_MODULE = (3, 5)
_SHEET_DPI = (300, 600)


class ExpectedSymbol(NamedTuple):
    """The symbol that a file should show for one coupon. It is small, and can be pickled."""

    payload: bytes
    kind: str
    page: int  # counted from 0, as in a PDF without print-shop sheets
    box: Box
    module: float  # mm
    above: float  # the height of the coupon's earlier pages, which a PNG stacks
    coupon: int
    paper: tuple[float, float]  # width and height


def expected_symbol(ticket: Ticket, first_page: int = 0) -> ExpectedSymbol | None:
    """None for a coupon without a symbol."""
    above = 0.0
    for index, page in enumerate(ticket.printed.pages, first_page):
        for barcode in page.barcodes:
            kind, coupon = barcode.symbol.kind, ticket.face.coupon
            # A raster rounds modules up to whole dots, which can enlarge a fine PDF417 by half.
            box = (barcode.room if kind == "pdf417" else barcode.box.grown(barcode.box.width / 10)).grown(
                _MARGIN
            )
            return ExpectedSymbol(
                ticket.payload, kind, index, box, barcode.module, above, coupon, (page.width, page.height)
            )
        above += page.height
    return None


def prove(
    file: BinaryIO, output: Output, tickets: list[Ticket], options: OutputOptions
) -> tuple[int, list[Finding]]:
    """How many coupons were read back, and what failed."""
    claims, findings, pages = [], [], 0
    for ticket in tickets if output.proof else ():
        if claim := expected_symbol(ticket, pages):
            claims.append(claim)
        pages += len(ticket.printed.pages)
    if claims:
        findings += (
            prove_png(file, claims[0], options)
            if output.proof == "picture"
            else prove_pages(file, output, claims, pages, options)
        )
    return len(claims), findings


def prove_pages(
    file: BinaryIO, output: Output, claims: list[ExpectedSymbol], pages: int, options: OutputOptions
) -> list[Finding]:
    """For a file that holds many coupons. The virtual printer draws those of an ATB stream."""
    if output.proof == "pages":
        return prove_pdf(file, claims, pages, options)
    from designer.qa.scan.streams import missing_payloads  # late: it loads the printers' languages

    missing = missing_payloads(
        file, output.suffix, {each.page: each.payload for each in claims}, options.printer
    )
    return [_unreadable(claim) for claim in claims if claim.page in missing]


def prove_pdf(
    file: BinaryIO, claims: Iterable[ExpectedSymbol], pages: int, options: OutputOptions
) -> list[Finding]:
    """Rasterises only what the claims name, so a sample of a huge file takes little time and memory.

    `pages` counts the pages of all the file's coupons.
    """
    file.flush()
    with closing(Pdf(file, "The new PDF")) as pdf:
        missed = (
            _missed_on_sheets(pdf, claims, pages, options.shop)
            if options.shop
            else _missed_on_pages(pdf, claims)
        )
        return [_unreadable(claim) for claim in missed]


def prove_png(file: BinaryIO, claim: ExpectedSymbol, options: OutputOptions) -> list[Finding]:
    from PIL import PngImagePlugin

    file.seek(0)
    box, scale = claim.box.moved(0, claim.above), options.dpi / MM_PER_INCH
    picture = PngImagePlugin.PngImageFile(file)  # our own file, whose size the writer has checked
    edges = (max(box.x, 0), max(box.y, 0), box.right, box.bottom)
    left, top, right, bottom = (round(edge * scale) for edge in edges)
    right, bottom = min(right, picture.width), min(bottom, picture.height)
    if left >= right or top >= bottom:  # forced off the paper
        return [_unreadable(claim)]
    part = picture.crop((left, top, right, bottom)).convert("L")
    enlarged = (part.resize((part.width * times, part.height * times), 0) for times in (1, 3))
    return [] if any(_shows(dots, claim) for dots in enlarged) else [_unreadable(claim)]


def _shows(dots: object, claim: ExpectedSymbol) -> bool:
    found = find_symbols(dots, claim.kind, try_rotate=False, try_invert=False, try_downscale=False)
    return any(each.payload == claim.payload for each in found)


def _missed_on_pages(pdf: Pdf, claims: Iterable[ExpectedSymbol]) -> Iterator[ExpectedSymbol]:
    for claim in claims:
        resolutions = (dots * MM_PER_INCH / claim.module for dots in _DOTS_A_MODULE)
        if claim.page >= pdf.pages or not any(
            _shows(pdf.dots(claim.page, dpi, claim.box), claim) for dpi in resolutions
        ):
            yield claim


def _missed_on_sheets(
    pdf: Pdf, claims: Iterable[ExpectedSymbol], pages: int, shop: PrintShop
) -> Iterator[ExpectedSymbol]:
    """The symbols that no sheet shows. The search starts where the coupon's number suggests, and goes outwards."""

    @cache
    def seen(index: int, dpi: int, place: Box) -> frozenset[int]:
        dots = pdf.dots(index, dpi, place.grown(_MARGIN))
        return frozenset(hash(each.payload) for each in find_symbols(dots, try_invert=False))

    for claim in claims:
        places = sheet_for(*claim.paper, shop).places  # they are centred, so a reverse has the same
        start = claim.page % pdf.pages if shop.cut_and_stack else claim.page * pdf.pages // pages
        near, far = (
            sorted(
                range(max(start - reach, 0), min(start + reach + 1, pdf.pages)), key=lambda n: abs(n - start)
            )
            for reach in (2, pdf.pages)
        )
        if not any(
            hash(claim.payload) in seen(index, dpi, place)
            for indices in (near, far)
            for dpi in _SHEET_DPI
            for index in indices
            for place in places
        ):
            yield claim
            return


def _unreadable(claim: ExpectedSymbol) -> Finding:
    message = (
        f"The symbol on page {claim.page + 1} doesn't scan from the finished file. "
        "Make it larger, raise the resolution, or move what covers it."
    )
    return Finding("error", RULE, message, where="symbol", coupon=claim.coupon)
