"""What a job starts from: a design or a template, with what the user changes for this run."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from designer.issuing import Issuer, Ticket, issue
from designer.models.design import Design
from designer.models.files import SUFFIX, read_design
from designer.models.findings import Finding
from designer.models.templates import load_template


def open_source(source: str | Path) -> Design:
    """A `.rct2` file, or a template by its id."""
    name = str(source)
    is_path = (
        isinstance(source, Path) or name.lower().endswith(SUFFIX) or any(mark in name for mark in "/\\.")
    )
    return read_design(Path(source)) if is_path else load_template(name)


@dataclass(frozen=True, slots=True)
class Run:
    """A design and how to issue it."""

    design: Design
    issuer: Issuer = field(default_factory=Issuer)
    force: bool = False  # hand over tickets that have errors
    fault: str = ""  # one of a deck's faults
    findings: tuple[Finding, ...] = ()  # from the changes that led to `design`

    def tickets(self) -> Iterator[Ticket]:
        if self.fault:
            from designer.qa.faults import issue_with_fault

            return iter(issue_with_fault(self.design, self.issuer, self.fault))
        return iter(issue(self.design, self.issuer))
