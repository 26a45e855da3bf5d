"""The work of an export that belongs to one row, and so can be done in any process."""

from collections.abc import Container
from dataclasses import dataclass, field, replace
from io import BytesIO
from typing import TYPE_CHECKING, Any

from designer.issuing import Ticket
from designer.jobs.exporting.file_names import name_from
from designer.jobs.runs.run import IssuedRow, Run
from designer.print.outputs.contract import OutputOptions, Part
from designer.print.outputs.registry import Output
from designer.print.sheets.caption import captioned
from designer.support.errors import UNREADABLE, InputError
from designer.support.findings import Finding, error

if TYPE_CHECKING:
    from designer.qa.judge.proof import ExpectedSymbol

_COUNTS = ("passengers", "pages")  # listed although they are only derived


@dataclass(slots=True)
class Piece:
    """One coupon, ready for its file."""

    part: Part[Any] | None  # None where the worker has made the whole file
    pages: int
    claim: "ExpectedSymbol | None" = None
    listing: dict[str, Any] = field(default_factory=dict)  # for the manifest


@dataclass(slots=True)
class Bundle:
    """The coupons of one row that go into one file."""

    pieces: list[Piece]
    name: str = ""
    content: bytes = b""
    proved: int = 0


@dataclass(slots=True)
class Rendered:
    row: int
    findings: list[Finding]
    bundles: list[Bundle] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Renderer:
    run: Run
    output: Output
    options: OutputOptions
    sample: Container[int]  # the rows to prove
    apart: bool  # each row, or each coupon, gets a file of its own
    pattern: str = ""  # for its name
    listed: bool = False
    captions: bool = False

    def __call__(self, index: int, issued: IssuedRow) -> Rendered:
        if self.run.stops(issued.findings):
            return Rendered(issued.row, issued.findings)
        tickets = issued.tickets
        if self.output.needs_payload:  # only some coupons of a set may have a barcode
            tickets = [ticket for ticket in tickets if ticket.payload] or tickets
        if self.captions:
            tickets = [
                replace(each, printed=captioned(each.printed, self.run.caption(index))) for each in tickets
            ]
        found: list[Finding] = []
        try:
            groups = [[ticket] for ticket in tickets] if self.output.single else [tickets]
            bundles = [self._bundle(issued, group, index in self.sample, found) for group in groups]
        except InputError as cause:
            if not issued.row:
                raise
            bundles, found = [], [error(UNREADABLE, str(cause))]
        return Rendered(
            issued.row, issued.findings + [replace(each, row=issued.row) for each in found], bundles
        )

    def _bundle(
        self, issued: IssuedRow, tickets: list[Ticket], sampled: bool, found: list[Finding]
    ) -> Bundle:
        parts = [self.output.render(ticket.printed, self.options) for ticket in tickets]
        found += dict.fromkeys(finding for part in parts for finding in part.findings)
        bundle = Bundle(
            [
                Piece(
                    None if self.apart else part, self._pages(ticket), listing=self._listing(issued, ticket)
                )
                for ticket, part in zip(tickets, parts, strict=True)
            ]
        )
        stream = BytesIO()
        if self.apart:
            with self.output.writer(stream, self.options) as writer:
                for part in parts:
                    writer.add(part)
            bundle.content = stream.getvalue()
            bundle.name = self.pattern and name_from(self.pattern, self._values(issued, tickets[0]))
        if sampled and self.output.proof and not self.run.stops(found):
            found += self._prove(bundle, tickets, stream)
        return bundle

    def _prove(self, bundle: Bundle, tickets: list[Ticket], file: BytesIO) -> list[Finding]:
        """Prove a row's own file now. For a shared file, note the symbols to look for when it is finished."""
        from designer.qa.judge import proof

        findings: list[Finding] = []
        if self.apart:
            bundle.proved, findings = proof.prove(file, self.output, tickets, self.options)
        else:
            for piece, ticket in zip(bundle.pieces, tickets, strict=True):
                piece.claim = proof.expected_symbol(ticket)
        return findings

    def _pages(self, ticket: Ticket) -> int:
        """Unless the output is paged, a coupon and its reverse count as one page."""
        return len(ticket.printed.pages) if self.output.paged else 1

    def _choices(self, issued: IssuedRow, ticket: Ticket) -> dict[str, Any]:
        key = ticket.written.key
        return {
            "row": issued.row or 1,
            "coupon": ticket.face.facts.number("page") or 1,
            "template": ticket.face.layout.template,
            "barcode": issued.design.barcode.kind,
            "key": key.label if key else "",
            "fault": issued.fault,
        }

    def _values(self, issued: IssuedRow, ticket: Ticket) -> dict[str, str]:
        facts, choices = ticket.face.facts, self._choices(issued, ticket)
        digits = len(str(self.run.rows + 1))  # so that names sort as the rows do
        choices["row"] = str(choices["row"]).zfill(digits)
        return (
            {path: facts.text(path) for path in facts}
            | issued.notes
            | {name: str(each) for name, each in choices.items()}
        )

    def _listing(self, issued: IssuedRow, ticket: Ticket) -> dict[str, Any]:
        if not self.listed:
            return {}
        catalogue, held = (
            issued.design.catalogue,
            issued.held[[each.face for each in issued.tickets].index(ticket.face)],
        )
        facts = {
            fact.name: text
            for path, text in ticket.face.facts.as_text().items()
            if (fact := catalogue.find(path)) and (fact.name in held or fact.name in _COUNTS)
        }
        facts.pop("page", None)  # it is listed as the coupon, beside the file's page
        return self._choices(issued, ticket) | {
            "payload": ticket.payload.hex(),
            "facts": facts,
            "notes": issued.notes,
        }
