"""Every finding of a run, from the rules of the leaflet to the symbol on its paper."""

from collections.abc import Iterable

from designer.issuing import Ticket
from designer.jobs.source import Run
from designer.models.findings import Finding


def check(run: Run) -> list[Finding]:
    return gather(run, run.tickets())


def gather(run: Run, tickets: Iterable[Ticket]) -> list[Finding]:
    """The copies of a coupon say the same, so each finding stands once."""
    return list(
        dict.fromkeys([*(finding for ticket in tickets for finding in ticket.findings), *run.findings])
    )
