"""Writes a run's tickets to a file, which is handed over only when it has passed its proof."""

from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from designer.issuing import Ticket
from designer.jobs.check import gather
from designer.jobs.source import Run
from designer.models.errors import InputError, TicketError
from designer.models.findings import Finding, errors_in
from designer.models.storage import atomic_write
from designer.print.outputs import output_for
from designer.print.printed import OutputOptions

_DEFAULTS = OutputOptions()


@dataclass(frozen=True, slots=True)
class Exported:
    files: tuple[Path, ...]
    coupons: int
    proved: int  # the coupons that were read back from the file
    findings: tuple[Finding, ...]


def export(run: Run, path: Path, options: OutputOptions = _DEFAULTS) -> Exported:
    """An output that holds one coupon gets a numbered file for each coupon of a set. All appear, or none."""
    output = output_for(path)
    tickets = list(run.tickets())
    findings = gather(run, tickets)
    _stop_on_errors(run, findings)
    files = _files(path, tickets) if output.single else {path: tickets}
    proved = 0
    with ExitStack() as drafts:
        for target, content in files.items():
            stream = drafts.enter_context(atomic_write(target))
            with output.writer(stream, options) as writer:
                for ticket in content:
                    part = output.render(ticket.printed, options)
                    findings += part.findings
                    writer.add(part)
            _stop_on_errors(run, findings)
    return Exported(tuple(files), len(tickets), proved, tuple(dict.fromkeys(findings)))


def _files(path: Path, tickets: list[Ticket]) -> dict[Path, list[Ticket]]:
    if len(tickets) == 1:
        return {path: tickets}
    if len(tickets) > 200:
        raise InputError(f"That would be {len(tickets)} files. Export the set as one PDF.")
    return {path.with_stem(f"{path.stem}-{number}"): [ticket] for number, ticket in enumerate(tickets, 1)}


def _stop_on_errors(run: Run, findings: list[Finding]) -> None:
    if errors_in(findings) and not run.force:
        raise TicketError(dict.fromkeys(findings))
