"""What a job starts from: a design or a template, with what the user changes for this run."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from designer.barcode.contract import Reading
from designer.barcode.keys import PassphraseError
from designer.issuing import IssuingContext, Ticket, issue, issue_all
from designer.models.design.design import Design
from designer.models.design.samples import samples_note
from designer.models.library.design_files import SUFFIX, read_design
from designer.models.library.run_changes import Changes
from designer.models.library.templates import load_template
from designer.qa.judge.acceptance import read_back, review
from designer.qa.judge.held_facts import merged_unused
from designer.support import limits
from designer.support.errors import UNREADABLE, InputError, RowsError
from designer.support.findings import Finding, error, errors_in
from designer.support.remedies import Remedy

if TYPE_CHECKING:
    from designer.models.tables import Table, TableOptions
    from designer.models.tables.batch import Batch, BatchRow

_TICKETS = (".pdf", ".png", ".jpg", ".jpeg", ".bin")
_NEVER_FORCED = (UNREADABLE, "proof")  # even a ticket that is wrong on purpose must scan


def open_source(source: str | Path) -> Design:
    """A `.rct2` file, or a template by its id."""
    name = str(source)
    is_path = (
        isinstance(source, Path) or name.lower().endswith(SUFFIX) or any(mark in name for mark in "/\\.")
    )
    if name.lower().endswith(_TICKETS):
        raise InputError(f"{name} is a ticket.", remedy=Remedy.IMPORT_TICKET)
    return read_design(Path(source)) if is_path else load_template(name)


@dataclass(frozen=True, slots=True)
class IssuedRow:
    """The coupons of one row, or of a design that is issued once."""

    row: int  # 0 outside a batch
    design: Design
    tickets: list[Ticket]  # none if the row can't be read
    findings: list[Finding]
    fault: str = ""
    notes: dict[str, str] = field(default_factory=dict)
    held: tuple[frozenset[str], ...] = ()  # the facts that each ticket holds


@dataclass(frozen=True)
class Run:
    """A design and how to issue it: once, for each row of a table, or so many times."""

    design: Design
    context: IssuingContext = field(default_factory=IssuingContext)
    force: bool = False  # hand over tickets that have errors
    fault: str = ""  # one of a deck's faults
    findings: tuple[Finding, ...] = ()  # from the changes that led to `design`
    table: "Table | None" = None
    count: int = 0
    skip_bad: bool = False  # leave out the rows that have errors
    jobs: int = 1  # processes; 0 is one for each core
    # In `design` already; for a row that chooses a template.
    changes: Changes = field(default_factory=Changes)

    @cached_property
    def batch(self) -> "Batch | None":
        if self.table is None and not self.count:
            return None
        from designer.models.tables.batch import Batch

        batch = Batch(self.design, self.table, self.count, self.changes)
        batch.require_columns()
        return batch

    @property
    def rows(self) -> int:
        return len(self.batch) if self.batch else 1

    def tickets(self) -> Iterator[Ticket]:
        """Every coupon, made as it is asked for. `check.require_good` tells beforehand whether all are good."""
        for issued in map(self.issue, range(self.rows)):
            if not issued.tickets and not self.skip_bad:
                raise RowsError(issued.findings)
            if not self.skips(issued.findings):
                yield from issued.tickets

    def issue(self, index: int) -> IssuedRow:
        return self.issue_rows([index])[0]

    def issue_rows(self, indices: Iterable[int]) -> list[IssuedRow]:
        """Several rows at a time are quicker than one by one."""
        if (batch := self.batch) is None:
            tickets = self._issue(self.design, self.fault)
            reviewed = review(self.design, self.context, tickets, faulty=bool(self.fault))
            findings = [*reviewed.findings, *samples_note(reviewed.samples)]
            return [IssuedRow(0, self.design, tickets, findings, self.fault, held=reviewed.held)]
        entries = [batch.entry(index) for index in indices]
        plain = [entry for entry in entries if entry.usable and not (entry.fault or self.fault)]
        made = {}
        with suppress(InputError):  # one by one, it then shows which row is refused
            issued = issue_all([entry.design for entry in plain], self.context)
            made = {entry.row: tickets for entry, tickets in zip(plain, issued, strict=True)}
        read = {row: list(map(read_back, tickets)) for row, tickets in made.items()}
        return [self._row(batch, each, made.get(each.row, []), read.get(each.row, [])) for each in entries]

    def _row(
        self, batch: "Batch", entry: "BatchRow", tickets: list[Ticket], readings: list[Reading | None]
    ) -> IssuedRow:
        fault, findings = entry.fault or self.fault, []
        try:
            tickets = tickets or (self._issue(entry.design, fault) if entry.usable else [])
        except PassphraseError:
            raise
        except InputError as cause:
            findings = [error(UNREADABLE, str(cause), where=cause.where)]
        reviewed = review(entry.design, self.context, tickets, readings, faulty=bool(fault))
        findings += [
            *entry.findings,
            *merged_unused(reviewed.findings),
            *batch.fallbacks(entry, reviewed.samples),
        ]
        located = [batch.locate(entry, finding) for finding in findings]
        located += samples_note(reviewed.samples)
        return IssuedRow(entry.row, entry.design, tickets, located, fault, dict(entry.notes), reviewed.held)

    def caption(self, index: int) -> str:
        """The caption that names a coupon's row, for a reviewer."""
        table = self.table
        if table is None:
            return f"{index + 1} of {self.rows}"
        cells = zip(table.columns, table.cells(index), strict=True)
        said = (
            cell if column.kind == "note" else f"{column.header}={cell}" for column, cell in cells if cell
        )
        return " · ".join([f"Row {table.number(index)}", *said])

    def stops(self, findings: list[Finding]) -> bool:
        """Whether these findings keep a ticket from being handed over."""
        return any(not self.force or finding.rule in _NEVER_FORCED for finding in errors_in(findings))

    def skips(self, findings: list[Finding]) -> bool:
        return self.skip_bad and self.batch is not None and self.stops(findings)

    def single(self, command: str) -> "Run":
        """The run's one ticket, for a command that takes no batch. A table of one row is accepted."""
        if self.batch is None:
            return self
        if self.rows > 1:
            raise InputError(
                f'"{command}" takes one ticket, and these are {self.rows}.', remedy=Remedy.ONE_TICKET
            )
        entry = self.batch.entry(0)
        if not entry.usable:
            raise RowsError(entry.findings)
        findings = (*self.findings, *entry.findings)
        return replace(
            self, design=entry.design, fault=entry.fault or self.fault, findings=findings, table=None, count=0
        )

    def _issue(self, design: Design, fault: str) -> list[Ticket]:
        if fault:
            from designer.qa.decks.faults import issue_with_fault

            return list(issue_with_fault(design, self.context, fault))
        return issue(design, self.context)


def build_run(
    design: Design,
    changes: Changes | None = None,
    *,
    context: IssuingContext | None = None,
    force: bool = False,
    fault: str = "",
    data: "Table | str | None" = None,
    reading: "TableOptions | None" = None,
    vary: Mapping[str, Sequence[str]] | None = None,
    count: int | None = None,
    skip_bad: bool = False,
    jobs: int = 1,
    lend_brand: bool = False,
) -> Run:
    """The run that the command line, the API or the editor asks for, with the changes applied.

    A batch comes from one of `data` (a table, or its file and how to read it), `vary` and `count`. With `lend_brand`,
    a template that a row names is styled as the design is.
    """
    if sum(each is not None for each in (data, vary, count)) > 1:
        message = "Data, a count and variants each say which tickets to make."
        raise InputError(message, remedy=Remedy.ONE_BATCH)
    if count is not None and not 1 <= count <= limits.ROWS:
        raise InputError(f"The count can't be {count}: use 1 to {limits.ROWS:,}.", remedy=Remedy.OTHER_COUNT)
    design, findings = changes.apply(design) if changes else (design, ())
    changes = changes or Changes()
    if any(path.lower().startswith("flex.") for path in changes.facts):
        from designer.barcode.fcb.overrides import check_overrides  # loads the ASN.1 codec

        check_overrides(design.flex)
    if isinstance(data, str) or vary:
        from designer.models import tables  # slow to import, and most runs have no table

        if isinstance(data, str):
            data = tables.read_table(data, design.catalogue, reading or tables.TableOptions())
        elif vary:
            data = tables.table_of_variants(vary, design.catalogue)
    if lend_brand and data is not None:
        changes = changes.styled_as(design)
    return Run(
        design, context or IssuingContext(), force, fault, findings, data, count or 0, skip_bad, jobs, changes
    )
