"""Makes test stock, and judges a design's symbol for a printer."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from designer.issuing import issue
from designer.jobs.runs.run import Run
from designer.models.face.compose import compose
from designer.print.outputs.contract import OutputOptions
from designer.print.outputs.printer_profiles import Profile
from designer.print.outputs.registry import output_for
from designer.print.page.printed import Printed
from designer.print.sheets.stock import Stock, stock_numbers
from designer.support.errors import InputError, TicketError
from designer.support.findings import Finding, errors_in, note
from designer.support.remedies import Remedy
from designer.support.storage import atomic_write

if TYPE_CHECKING:
    from designer.qa.scan.margin import Margin

_DEFAULTS = OutputOptions()
_ON_THE_GRID = ("ssb", "ssb2", "elb")


@dataclass(frozen=True, slots=True)
class StockOrder:
    """Stock on the paper of `run`'s design: blank, or pre-printed for one of its coupons."""

    run: Run
    count: int = 1
    first: str = "1"
    blank: bool = False
    background: bool = True
    coupon: int = 1

    def numbers(self) -> Iterator[str]:
        return stock_numbers(self.first, self.count)

    def stock(self) -> Stock:
        design = self.run.design
        paper = design.paper.changed(background=self.background)
        if self.blank:
            return Stock(paper, field8=design.settings.field8)
        # Some documents word their fields differently on pre-printed stock.
        design = design.model_copy(update={"settings": design.settings.changed(stock="preprinted")})
        faces = {face.coupon: face for face in reversed(compose(design, self.run.context.now))}
        if self.coupon not in faces:
            printed = ", ".join(map(str, sorted(faces))) or "none"
            raise InputError(f"The design prints no coupon {self.coupon}. It prints: {printed}.")
        symbol = None
        if paper.kind == "coupon" and design.barcode.kind in _ON_THE_GRID:
            tickets = issue(design, self.run.context)
            symbol = next(ticket.symbol for ticket in tickets if ticket.face.coupon == self.coupon)
        stock = Stock(paper, faces[self.coupon], symbol=symbol)
        if len(faces) > 1:
            message = f"The design has {len(faces)} of coupon, and this stock is for number {self.coupon}."
            stock.findings += (note("stock-coupon", message),)
        if errors_in(stock.findings) and not self.run.force:
            raise TicketError(stock.findings)
        return stock

    def coupons(self) -> Iterator[Printed]:
        return map(self.stock().coupon, self.numbers())


def write_stock(
    order: StockOrder,
    path: Path,
    options: OutputOptions = _DEFAULTS,
    progress: Callable[[int], None] | None = None,
) -> tuple[Finding, ...]:
    """All coupons go to one file, page by page. `progress` gets the number done, and may raise to cancel."""
    output, numbers, stock = output_for(path), order.numbers(), order.stock()
    findings = dict.fromkeys(stock.findings)
    with atomic_write(path) as stream, output.writer(stream, replace(options, title="Test stock")) as writer:
        for done, number in enumerate(numbers, 1):
            part = output.render(stock.coupon(number), options)
            findings.update(dict.fromkeys(part.findings))
            if errors_in(part.findings) and not order.run.force:
                raise TicketError(findings)
            writer.add(part)
            if progress:
                progress(done)
    return tuple(findings)


def scan_margin(
    run: Run, printer: Profile | None = None, dpi: int | None = None
) -> list[tuple[int, "Margin"]]:
    """For each of the design's coupons that has a symbol, its number and the margin of its longest payload."""
    from designer.qa.scan.margin import scan_margins

    dpi = OutputOptions(dpi if dpi is not None else printer.dpi if printer else _DEFAULTS.dpi).dpi
    offsets = (printer.offset_x, printer.offset_y) if printer else (0, 0)
    tickets = sorted(run.tickets(), key=lambda ticket: (ticket.face.coupon, len(ticket.payload)))
    longest = {ticket.face.coupon: ticket for ticket in tickets}
    margins = []
    for coupon, ticket in longest.items():
        known = [finding for finding in ticket.findings if finding.rule.startswith("symbol-")]
        known += printer.objections(ticket.printed) if printer else ()
        for margin in scan_margins([page.moved(*offsets) for page in ticket.printed.pages], dpi):
            margins.append((coupon, replace(margin, findings=(*known, *margin.findings))))
    if margins:
        return margins
    if errors := errors_in(finding for ticket in longest.values() for finding in ticket.findings):
        raise TicketError(errors)
    raise InputError("The design has no barcode, so there is no scan margin.", remedy=Remedy.CHOOSE_BARCODE)
