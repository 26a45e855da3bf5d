"""Every finding of a run, from the rules of the leaflet to the symbol on its paper."""

from collections import Counter
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace

from designer.jobs.runs.run import IssuedRow, Run
from designer.jobs.runs.workers import Progress, each_row
from designer.models.design.samples import FALLBACK, SAMPLES, samples_note
from designer.models.face.typeset import SHORTENED
from designer.qa.judge.acceptance import notes_on
from designer.qa.judge.held_facts import UNUSED
from designer.support.errors import UNREADABLE, RowsError, TicketError
from designer.support.findings import Finding, gravest_first
from designer.support.remedies import amended

_EXAMPLES = 3  # rows that show a warning or note before the rest are only counted
# Each of these is listed, because the user must know the very rows, up to a number that can still be read.
_EVERY_ROW = (UNUSED, FALLBACK, "station-namesakes")
_EVERY_TEXT = (SHORTENED, "first-name-cut", "name-cut")
_MOST_LISTED = 1000
_Found = tuple[int, list[Finding]]  # a row and its findings
_Kind = tuple[str, str, str]


class FindingCollector:
    """Collects the findings of all rows. Every error is kept; other findings that rows share are listed once."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.skipped: list[int] = []
        self.stopped = False  # nothing can be handed over any more
        self._kept: list[Finding] = []
        self._counts: Counter[_Kind] = Counter()
        self._common: dict[Finding, None] = {}
        self._rows = 0
        self._samples: set[str] = set()
        self._texts: set[str] = set()

    def add(self, row: int, findings: list[Finding]) -> bool:
        """Collect a row's findings. Returns whether its tickets are to be written."""
        if not self.run.skips(findings):
            self._samples.update(name for each in findings if each.rule == SAMPLES for name in each.facts)
        findings = [each for each in findings if each.rule != SAMPLES]
        if self._common or not self._rows:
            # An error in a cell keeps its row, even if every row has it.
            own = (
                replace(each, row=0) for each in findings if not (each.column and each.severity == "error")
            )
            self._common = {each: None for each in own if each in self._common or not self._rows}
        self._rows += 1
        for finding in findings:
            is_listed = finding.rule in _EVERY_ROW or finding.rule in _EVERY_TEXT
            if finding.rule in _EVERY_TEXT and finding.message in self._texts:
                continue
            self._counts[_kind(finding)] += 1
            most = _MOST_LISTED if is_listed else _EXAMPLES
            if finding.severity == "error" or not row or self._counts[_kind(finding)] <= most:
                self._kept.append(finding)
                self._texts.update([finding.message] if finding.rule in _EVERY_TEXT else ())
        if self.run.skips(findings):
            self.skipped.append(row)
            return False
        self.stopped |= self.run.stops(findings)
        return not self.stopped

    def add_late(self, findings: list[Finding]) -> None:
        """Collect findings about the finished file, when rows can no longer be skipped."""
        self._kept += findings
        self.stopped |= self.run.stops(findings)

    def findings(self) -> list[Finding]:
        """The gravest come first, by row."""
        common = self._common if self._rows > 1 else {}
        counts = self._counts.copy()
        for finding in common:
            counts[_kind(finding)] -= self._rows
        own = [finding for finding in self._kept if not common or replace(finding, row=0) not in common]
        counts.subtract(map(_kind, own))
        last = {_kind(finding): index for index, finding in enumerate(own)}
        for kind, index in last.items():
            if counts[kind] > 0:
                message = amended(own[index].message, after=f" Likewise {counts[kind]:,} more times.")
                own[index] = replace(own[index], message=message)
        table = self.run.table.findings if self.run.table else ()
        samples = samples_note(frozenset(self._samples))
        return gravest_first([*table, *common, *own, *self.run.findings, *samples])

    def require_good(self) -> None:
        if self.stopped or len(self.skipped) == self._rows:
            findings = self.findings()
            raise (RowsError if any(each.rule == UNREADABLE for each in findings) else TicketError)(findings)


def check(run: Run, progress: Progress | None = None) -> list[Finding]:
    try:
        return _tallied(run, progress, _with_reader_notes).findings()
    except RowsError as cause:
        return list(cause.findings)


def require_good(run: Run, progress: Progress | None = None) -> list[Finding]:
    """Check a run, and return its findings. Raises if any of its tickets can't be handed over."""
    tally = _tallied(run, progress, _checked)
    tally.require_good()
    return tally.findings()


def _tallied(
    run: Run, progress: Progress | None, work: Callable[[int, IssuedRow], _Found]
) -> FindingCollector:
    tally = FindingCollector(run)
    with closing(each_row(run, work, progress)) as rows:
        for row, findings in rows:
            tally.add(row, findings)
    return tally


def _checked(index: int, issued: IssuedRow) -> _Found:
    return issued.row, issued.findings


def _with_reader_notes(index: int, issued: IssuedRow) -> _Found:
    notes = notes_on(issued.design, issued.tickets)
    return issued.row, [*issued.findings, *notes]


def _kind(finding: Finding) -> _Kind:
    return finding.severity, finding.rule, finding.where
