"""What an output will look like. Where its reader decides that, the file is made in memory and read back."""

from collections.abc import Iterable, Sequence
from io import BytesIO
from typing import NamedTuple

from PIL import Image

from designer.jobs.runs.run import Run
from designer.print.outputs import atb, zpl
from designer.print.outputs.contract import OutputOptions
from designer.print.outputs.pdf.imposition import sheet_for, stacked
from designer.print.outputs.printer_profiles import profile_for_language
from designer.print.outputs.raster import PDFIUM
from designer.print.outputs.registry import output_for, render_file
from designer.print.page.display_list import Box, Page, Picture
from designer.print.page.printed import Printed
from designer.print.sheets.caption import captioned
from designer.support.errors import InputError
from designer.support.findings import Finding, error

_SHEET_DPI, _SHEET_DOTS = 150, 3000  # the latter along a large sheet
_MM_A_POINT = 25.4 / 72
_BYTES_A_LINE = 16


class Preview(NamedTuple):
    """Pages, or for an output that has none its text."""

    pages: tuple[Page, ...] = ()
    text: str = ""
    findings: tuple[Finding, ...] = ()
    label: str = ""  # which coupon it is
    coupons: int = 1  # of its row


def preview_row(
    run: Run, index: int, coupon: int, suffix: str, options: OutputOptions, *, captions: bool = False
) -> Preview:
    """One coupon of a row, both counted from 0, and the findings of the whole row."""
    issued = run.issue(index)
    findings = (*(run.table.findings if run.table else ()), *issued.findings)
    label = f"Ticket {index + 1:,} of {run.rows:,}" if run.batch else ""
    if not issued.tickets:
        return Preview(findings=findings, label=label)
    coupons = [ticket.printed for ticket in issued.tickets]
    coupon %= len(coupons)
    if len(coupons) > 1:
        label = f"{label} · coupon" if label else "Coupon"
        label += f" {coupon + 1} of {len(coupons)}"
    following = coupons[coupon:]
    if options.shop and options.shop.cut_and_stack:  # as if every row had as many coupons as this one
        numbers = sheet_with(index * len(coupons) + coupon, run.rows * len(coupons), coupons[coupon], options)
        places = (divmod(number, len(coupons)) for number in numbers)
        following = [each.printed for row, at in places for each in run.issue(row).tickets[at : at + 1]]
    elif options.shop and options.shop.sheet:
        later = range(index + 1, min(run.rows, index + _on_a_sheet(following[0], options)))
        following += [ticket.printed for row in later for ticket in run.issue(row).tickets]
    if captions:
        following = [captioned(each, run.caption(index)) for each in following]
    shown = preview_coupons(following, suffix, options)
    return shown._replace(findings=(*findings, *shown.findings), label=label, coupons=len(coupons))


def preview_coupons(coupons: Sequence[Printed], suffix: str, options: OutputOptions) -> Preview:
    """The first coupon, or the sheet that it begins."""
    first = coupons[0]
    findings = output_for(suffix).render(first, options).findings
    try:
        return _shown(coupons, suffix, options)._replace(findings=findings)
    except InputError as cause:
        return Preview(findings=(*findings, error("output", str(cause))))


def _shown(coupons: Sequence[Printed], suffix: str, options: OutputOptions) -> Preview:
    first, printer, kind = coupons[0], options.printer, output_for(suffix).preview
    if options.shop:
        return Preview(_sheets(render_file(suffix, coupons[: _on_a_sheet(first, options)], options)))
    if kind == "pages":
        offsets = (printer.offset_x, printer.offset_y) if printer else (0, 0)
        return Preview(tuple(page.moved(*offsets) for page in first.pages))
    if kind == "virtual printer":
        return Preview((atb.preview(first, printer),))
    content = render_file(suffix, [first], options)
    if kind == "picture":
        height = sum(page.height for page in first.pages)
        return Preview((_picture_page(Image.open(BytesIO(content)), first.pages[0].width, height),))
    if kind == "labels":
        turn = int(profile_for_language("zpl", printer).zpl.rotation)
        labels = (zpl.picture_of(label).rotate(turn, expand=True) for label in zpl.labels([content]))
        return Preview(
            tuple(_picture_page(label, first.pages[0].width, first.pages[0].height) for label in labels)
        )
    return Preview(text=content.decode() if kind == "text" else "\n".join(hex_lines(content)))


def _picture_page(picture: Image.Image, width: float, height: float) -> Page:
    stream = BytesIO()
    picture.save(stream, "PNG", compress_level=1)
    return Page(width, height, (Picture(Box(0, 0, width, height), stream.getvalue()),))


def hex_lines(content: bytes) -> Iterable[str]:
    for start in range(0, len(content), _BYTES_A_LINE):
        line = content[start : start + _BYTES_A_LINE]
        letters = "".join(chr(byte) if 32 <= byte < 127 else "·" for byte in line)
        yield f"{start:04X}  {line.hex(' ').upper():{3 * _BYTES_A_LINE}} {letters}"


def sheet_with(number: int, count: int, printed: Printed, options: OutputOptions) -> range:
    """Of `count` coupons like `printed`, those on the sheet that the preview shows for one of them."""
    on_a_sheet = _on_a_sheet(printed, options)
    if options.shop and options.shop.cut_and_stack:
        sheets = stacked(count, on_a_sheet)
        return sheets[number % len(sheets)]
    return range(number, min(count, number + on_a_sheet))


def _on_a_sheet(printed: Printed, options: OutputOptions) -> int:
    page = printed.pages[0]
    return len(sheet_for(page.width, page.height, options.shop).places) if options.shop else 1


def _sheets(pdf: bytes) -> tuple[Page, ...]:
    import pypdfium2

    with PDFIUM:
        document = pypdfium2.PdfDocument(pdf)
        try:
            return tuple(
                _picture_page(
                    page.render(min(_SHEET_DPI / 72, _SHEET_DOTS / max(page.get_size()))).to_pil(),
                    *(side * _MM_A_POINT for side in page.get_size()),
                )
                for page in document
            )
        finally:
            document.close()
