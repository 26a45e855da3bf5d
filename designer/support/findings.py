"""What a check has to say about a ticket."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, get_args

from designer.support.remedies import Remedy, with_remedy

Severity = Literal["error", "warning", "note"]
_GRAVEST_FIRST = get_args(Severity)


@dataclass(frozen=True, slots=True)
class Fix:
    """A plain way to mend a finding: give one fact, setting or field attribute a new value."""

    label: str
    target: Literal["fact", "setting", "barcode", "paper", "field"]
    name: str  # for a field: "from.at"
    value: str


@dataclass(frozen=True, slots=True)
class Finding:
    """One thing that is wrong or worth knowing. The message says how to mend it."""

    severity: Severity
    rule: str
    message: str
    clause: str = ""
    where: str = ""  # a field's name, a fact's path or "flex.PATH"
    cells: str = ""  # the place on the grid, as in "G14:G30"
    coupon: int = 0  # counts the design's coupons from 1; 0 is the design as a whole
    fix: Fix | None = None
    waived: str = ""  # the team's reason
    row: int = 0  # of a batch's table, as a spreadsheet counts
    column: str = ""  # its header
    facts: tuple[str, ...] = ()  # those that it is about, where `where` doesn't name them all
    other: str = ""  # the field or frame that it collides with
    attribute: str = ""  # of the field or frame, where the fault lies in one such as "text" or "when"

    def __str__(self) -> str:
        cell = (f"row {self.row}" if self.row else "", f"column {self.column}" if self.column else "")
        field = " ".join(filter(None, (self.cells, self.where if self.where != self.column else "")))
        place = ", ".join(filter(None, (*cell, field)))
        text = f"{place}: {self.message}" if place else self.message
        text += f" ({self.clause})" if self.clause else ""
        return text + (f" Waived: {self.waived}" if self.waived else "")

    def as_json(self) -> dict[str, object]:
        always = {name: getattr(self, name) for name in ("severity", "rule", "clause", "where", "message")}
        return always | {
            name: value
            for name in ("cells", "coupon", "waived", "row", "column", "facts")
            if (value := getattr(self, name))
        }


@dataclass(frozen=True, slots=True)
class _Maker:
    severity: Severity

    def __call__(
        self,
        rule: str,
        message: str,
        *,
        clause: str = "",
        where: str = "",
        cells: str = "",
        fix: Fix | None = None,
        remedy: Remedy | None = None,
        attribute: str = "",
    ) -> Finding:
        return Finding(
            self.severity,
            rule,
            with_remedy(message, remedy),
            clause,
            where,
            cells,
            fix=fix,
            attribute=attribute,
        )


error = _Maker("error")
warning = _Maker("warning")
note = _Maker("note")


def errors_in(findings: Iterable[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding.severity == "error"]


def gravest_first(findings: Iterable[Finding]) -> list[Finding]:
    """Each finding once. Those of one severity keep their order."""
    return sorted(dict.fromkeys(findings), key=lambda finding: _GRAVEST_FIRST.index(finding.severity))
