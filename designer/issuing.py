"""From a design to tickets, in pure stages: compose, records and seal, symbol, page."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from itertools import islice, repeat
from typing import Literal

from designer.barcode import formats
from designer.barcode.contract import Order, Written
from designer.barcode.keys import KeyStore
from designer.barcode.keys.key import SPECIMEN_PROVIDER
from designer.models.design.design import Design
from designer.models.design.grid import TLAY_ROWS, parse_range
from designer.models.face.compose import compose
from designer.models.face.face import Face
from designer.models.facts.moments import current_minute
from designer.models.rules import apply_waivers, check_face
from designer.print.page.printed import Printed
from designer.print.paper.papers import lay_out
from designer.print.symbols.symbol import Symbol, make_symbol
from designer.support.errors import InputError
from designer.support.findings import Finding, warning
from designer.support.remedies import Remedy

# "unflagged" clears the barcode's specimen flags and keeps the printed mark, so that QA can open a test gate.
Marking = Literal["specimen", "unflagged", "live"]


@dataclass(frozen=True, slots=True)
class IssuingContext:
    """All that issuing takes from outside the design. No file stores it, so none can make a ticket live."""

    keys: KeyStore = field(default_factory=KeyStore)
    now: datetime = field(default_factory=current_minute)
    marking: Marking = "specimen"


@dataclass(frozen=True, slots=True, eq=False)
class Ticket:
    """One coupon, signed and laid out on its paper."""

    face: Face
    written: Written
    symbol: Symbol | None
    printed: Printed
    findings: tuple[Finding, ...]

    @property
    def payload(self) -> bytes:
        return self.written.payload


def issue(design: Design, context: IssuingContext) -> list[Ticket]:
    """A ticket for each printed coupon. What is wrong with one is among its findings, and raises nothing."""
    return issue_all([design], context)[0]


def issue_all(designs: Sequence[Design], context: IssuingContext) -> list[list[Ticket]]:
    """Each stage is done for all before the next. Its code then stays in the processor's cache, which saves a fifth."""
    composed = [compose(design, context.now) for design in designs]
    owners = [design for design, own in zip(designs, composed, strict=True) for _ in own]
    faces = [face for own in composed for face in own]
    sealed = list(map(seal, owners, faces, repeat(context)))
    symbols = list(map(_symbol, owners, sealed))
    printed = list(map(_printed, owners, faces, sealed, symbols, repeat(context)))
    tickets = map(_checked, owners, faces, sealed, printed, symbols, repeat(context))
    return [list(islice(tickets, len(own))) for own in composed]


def order_for(design: Design, face: Face, context: IssuingContext) -> Order:
    order = Order(face, design.barcode, context.keys, specimen=context.marking == "specimen")
    if not design.original.facts:
        return order
    from designer.barcode.imported.carried_edits import follow_edits  # late: it loads all of FCB

    return follow_edits(design, order)


def seal(design: Design, face: Face, context: IssuingContext) -> Written:
    order = order_for(design, face, context)
    written = Written(b"") if design.barcode.kind == "none" else formats.write(order)
    if design.original.facts:
        from designer.barcode.imported.stale import stale_places  # late, as above

        written = replace(written, findings=(*written.findings, *stale_places(design, order, written)))
    if context.marking != "specimen":
        _check_marking(design, written, context)
    return written


def finish(design: Design, face: Face, written: Written, context: IssuingContext) -> Ticket:
    """Make the symbol and the pages for a sealed payload. A deliberate fault passes its own payload here."""
    symbol = _symbol(design, written)
    return _checked(design, face, written, _printed(design, face, written, symbol, context), symbol, context)


def _symbol(design: Design, written: Written) -> Symbol | None:
    if not written.payload:
        return None
    barcode = design.barcode
    kind = barcode.symbol or formats.default_symbol(barcode.kind)
    return make_symbol(written.payload, kind, barcode.kind, barcode.layers or None)


def _printed(
    design: Design, face: Face, written: Written, symbol: Symbol | None, context: IssuingContext
) -> Printed:
    printed = lay_out(face, symbol, design.paper, context.marking != "live")
    if design.barcode.kind == "vdv" and written.records:
        return replace(printed, supplement=written.records[0].data)
    return printed


def _checked(
    design: Design,
    face: Face,
    written: Written,
    printed: Printed,
    symbol: Symbol | None,
    context: IssuingContext,
) -> Ticket:
    findings = [
        *check_face(design, face),
        *written.findings,
        *(symbol.findings if symbol else ()),
        *printed.findings,
    ]
    if printed.pages and not any(page.grid for page in printed.pages):
        findings = [each for each in findings if not _is_missing_from_paper(each)]
    if context.marking == "live" and face.facts.text("issuer") == SPECIMEN_PROVIDER:
        message = (
            f"This ticket is live, and {SPECIMEN_PROVIDER} is the made-up issuer. Set your own code and name."
        )
        findings.append(warning("live-issuer", message, where="issuer"))
    if written.key:
        end = (
            face.facts.moment("valid_until") or face.facts.moment("arrival") or face.facts.moment("departure")
        )
        issued = face.facts.issued_at.date()
        findings += written.key.signing_findings(issued, end.day if end else issued)
    return Ticket(face, written, symbol, printed, apply_waivers(design, face, findings))


def _is_missing_from_paper(finding: Finding) -> bool:
    """The rows below U_TLAY's, with the stock's number and the office, exist only where the grid is printed."""
    return (
        finding.rule == "missing-fact" and bool(finding.cells) and parse_range(finding.cells).row >= TLAY_ROWS
    )


def _check_marking(design: Design, written: Written, context: IssuingContext) -> None:
    """Refuse a live ticket without the user's own key, and an unflagged one with any but a test key."""
    key = written.key or (context.keys.signing_key(design.barcode.key) if design.barcode.key else None)
    if context.marking == "live" and (key is None or key.is_test):
        raise InputError(
            "A live ticket needs your own key, and this one has a test key.", remedy=Remedy.OWN_KEY
        )
    if context.marking == "unflagged" and key is not None and not key.is_test:
        raise InputError(
            f"Without its specimen flags, a ticket under your key {key.label} would be live.",
            remedy=Remedy.TEST_KEY_OR_LIVE,
            where="barcode.key",
        )
