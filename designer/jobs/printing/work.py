"""What can be printed: tickets, stock or a calibration coupon. Each can be stored in a job file."""

from collections.abc import Container, Iterator
from dataclasses import dataclass, replace
from typing import Any

from designer.issuing import IssuingContext
from designer.jobs.printing.job_file import JobFile, StoredTable
from designer.jobs.runs.run import IssuedRow, Run
from designer.jobs.stock import StockOrder
from designer.models.design.samples import without_marks
from designer.models.design.settings import Paper
from designer.models.facts.moments import current_minute
from designer.models.library.design_files import design_bytes, parse_design
from designer.models.library.run_changes import Changes
from designer.models.tables import Table, TableOptions
from designer.models.tables.reading.raw_table import RawTable
from designer.print.outputs.printer_profiles import Profile
from designer.print.page.printed import Printed
from designer.print.sheets.calibration import calibration
from designer.support.errors import InputError
from designer.support.remedies import Remedy

_RESUME = {
    "specimen": Remedy.RESUME_SPECIMEN,
    "unflagged": Remedy.RESUME_UNFLAGGED,
    "live": Remedy.RESUME_LIVE,
}


@dataclass(frozen=True, slots=True)
class Calibration:
    paper: str = "coupon"

    def paper_for(self, profile: Profile) -> Paper:
        """The paper to calibrate. An ATB printer gets `coupon` for `compact`, as its cells are fixed."""
        paper = Paper().changed(kind=self.paper)
        return paper.changed(kind="coupon") if (profile.language, paper.kind) == ("atb", "compact") else paper

    def coupon(self, profile: Profile, name: str) -> Printed:
        return calibration(self.paper_for(profile), (profile.offset_x, profile.offset_y), name)


Work = Run | StockOrder | Calibration


def run_of(work: Work) -> Run | None:
    return work if isinstance(work, Run) else work.run if isinstance(work, StockOrder) else None


def issued_rows(run: Run, left_out: Container[int]) -> Iterator[IssuedRow]:
    """The rows of a run that has been checked, without those that are skipped."""
    rows = map(run.issue, range(run.rows))
    return (issued for issued in rows if issued.row not in left_out and not run.skips(issued.findings))


def coupons_of(work: Work, profile: Profile, name: str, left_out: Container[int] = ()) -> Iterator[Printed]:
    if isinstance(work, Run):
        return (ticket.printed for issued in issued_rows(work, left_out) for ticket in issued.tickets)
    return work.coupons() if isinstance(work, StockOrder) else iter([work.coupon(profile, name)])


def job_entries(work: Work) -> dict[str, Any]:
    """The entries of a job file that `work_from_job` makes the same work from."""
    if isinstance(work, Calibration):
        return {
            "kind": "calibration",
            "title": "Calibration",
            "issued_at": current_minute(),
            "paper": work.paper,
        }
    run = work if isinstance(work, Run) else work.run
    title = run.design.title or run.design.coupons[0].layout.title
    content = {"issued_at": run.context.now, "force": run.force, "design": design_bytes(run.design).decode()}
    if isinstance(work, StockOrder):
        stock = {"blank": work.blank, "background": work.background, "coupon": work.coupon}
        return (
            content
            | stock
            | {"kind": "stock", "title": "Blank stock" if work.blank else f"Stock for {title}"}
        )
    own = {"marking": run.context.marking, "fault": run.fault, "count": run.count, "skip_bad": run.skip_bad}
    return (
        content
        | own
        | {"kind": "tickets", "title": title, "table": run.table and _frozen_table(run.table, run.changes)}
    )


def _frozen_table(table: Table, changes: Changes) -> StoredTable:
    return StoredTable(
        name=table.name,
        header=[column.header for column in table.columns],
        rows={table.number(index): table.cells(index) for index in range(len(table))},
        dates=table.options.dates,
        decimal=table.options.decimal,
        ignore=table.options.ignore,
        names=table.options.names,
        issuer_profile=changes.profile,
        pictures=dict(changes.pictures),
        options=dict(changes.options),
        facts=dict(changes.facts),
        no_samples=changes.no_samples,
    )


def work_from_job(job: JobFile, context: IssuingContext) -> Work:
    if job.kind == "calibration":
        return Calibration(job.paper)
    if job.marking != context.marking:
        raise InputError("The job was started with another marking.", remedy=_RESUME[job.marking])
    design = parse_design(job.design.encode(), "The job's design")
    run = Run(design, replace(context, now=job.issued_at), job.force, job.fault)
    if job.kind == "stock":
        return StockOrder(run, job.coupons, str(job.first), job.blank, job.background, job.coupon)
    if kept := job.table:
        options = TableOptions(dates=kept.dates, decimal=kept.decimal, ignore=kept.ignore, names=kept.names)
        table = Table(RawTable(kept.name, kept.header, iter(kept.rows.items())), design.catalogue, options)
        changes = Changes(
            kept.issuer_profile, kept.pictures, kept.options, kept.facts, kept.no_samples, kept.unmarked
        )
        run = replace(
            run, design=without_marks(design) if kept.unmarked else design, table=table, changes=changes
        )
    return replace(run, count=job.count, skip_bad=job.skip_bad)
