"""Every coupon of a job is made and checked for its printer before the first is sent."""

from collections.abc import Callable, Container, Iterator
from dataclasses import replace
from hashlib import sha256
from typing import NamedTuple

from designer.jobs.printing.encoder import Encoder
from designer.jobs.printing.work import Work, coupons_of, issued_rows, run_of
from designer.jobs.runs.check import FindingCollector, require_good
from designer.jobs.runs.run import Run
from designer.jobs.stock import StockOrder
from designer.print.outputs.printer_profiles import Profile
from designer.print.page.printed import Printed
from designer.support import limits
from designer.support.errors import InputError, TicketError
from designer.support.findings import Finding, errors_in, gravest_first

Progress = Callable[[int, int], None]  # done and in all; whatever it raises ends the job between two coupons


class Rehearsal(NamedTuple):
    encoder: Encoder
    findings: tuple[Finding, ...]
    coupons: int
    first_stock_number: int | None  # if the coupons' stock numbers run on
    digest: str
    left_out: tuple[int, ...]  # the rows that this printer can't take


def rehearse(
    work: Work, profile: Profile, progress: Progress | None, left_out: Container[int] = (), sheet: str = ""
) -> Rehearsal:
    encoder, digest, findings, refused = Encoder(profile, sheet), sha256(), dict[Finding, None](), list[int]()
    expected = work.rows if isinstance(work, Run) else work.count if isinstance(work, StockOrder) else 1
    _check_size(expected)
    if isinstance(work, Run):
        findings = dict.fromkeys(require_good(work, progress))
        coupons = _tickets(work, encoder, left_out, findings, refused)
    else:
        coupons = _stock(work, profile, encoder, findings)
    starts, count = set(), 0
    for count, printed in enumerate(coupons, 1):
        _check_size(count)
        digest.update("\n".join(printed.face.rows() if printed.face else ()).encode())
        number = printed.face.facts.text("stock_number") if printed.face else ""
        starts.add(int(number) - count + 1 if number.isdecimal() and len(number) < 19 else None)
        if progress:
            progress(count, max(count, expected))
    if not count:
        raise InputError("There is no coupon to print. Check the table's rows and the coupons' conditions.")
    first = int(work.first) if isinstance(work, StockOrder) else starts.pop() if len(starts) == 1 else None
    return Rehearsal(
        encoder, tuple(gravest_first(findings)), count, first, digest.hexdigest()[:32], tuple(refused)
    )


def _tickets(
    run: Run, encoder: Encoder, left_out: Container[int], findings: dict[Finding, None], refused: list[int]
) -> Iterator[Printed]:
    """The printer's findings count against a row as any others do."""
    tally = FindingCollector(run)
    for issued in issued_rows(run, left_out):
        found = [each for ticket in issued.tickets for each in encoder.check_coupon(ticket.printed)]
        if tally.add(issued.row, [replace(each, row=issued.row) for each in dict.fromkeys(found)]):
            yield from (ticket.printed for ticket in issued.tickets)
    if tally.stopped or tally.skipped:
        tally.require_good()
    findings |= dict.fromkeys(tally.findings())
    refused += tally.skipped


def _stock(
    work: Work, profile: Profile, encoder: Encoder, findings: dict[Finding, None]
) -> Iterator[Printed]:
    findings |= dict.fromkeys(work.stock().findings if isinstance(work, StockOrder) else ())
    for printed in coupons_of(work, profile, ""):
        findings |= dict.fromkeys(encoder.check_coupon(printed))
        yield printed
    run = run_of(work)
    if run.stops(list(findings)) if run else errors_in(findings):
        raise TicketError(findings)


def _check_size(coupons: int) -> None:
    if coupons > limits.PAGES:
        raise InputError(f"A print job has at most {limits.PAGES} coupons. Split it.")
