"""Reads each ticket that we issue back, and judges it by the rules of `inspect`."""

from dataclasses import replace

from designer.barcode import formats
from designer.barcode.contract import Reading
from designer.barcode.keys import KeyRing
from designer.issuing import Ticket
from designer.models.design import Design
from designer.models.findings import Finding, error, errors_in
from designer.models.remedies import amended
from designer.models.rules import settle
from designer.qa.agreement import against_face
from designer.qa.inspection import judge

RULE = "read-back"


def read_back(ticket: Ticket) -> Reading | None:
    """The payload as a device reads it that has the ticket's key."""
    if not ticket.payload:
        return None
    key = ticket.written.key
    return formats.read(ticket.payload, KeyRing([key] if key else []), ticket.face.facts.issued_at.date())


def rejections(design: Design, ticket: Ticket, reading: Reading | None) -> tuple[Finding, ...]:
    """Why an inspector would reject the ticket. A ticket that has errors already is not blamed twice."""
    if not ticket.payload or errors_in(ticket.findings):
        return ()
    if reading is None:
        return settle(design, ticket.face, [_mismatch("it is no barcode that we can read")])
    found = [
        _reason(finding, overridden=bool(ticket.face.flex)) for finding in errors_in(judge(reading).findings)
    ]
    return settle(design, ticket.face, found or map(_mismatch, against_face(reading, ticket.face)))


def _reason(finding: Finding, *, overridden: bool) -> Finding:
    """Elements that were set by hand are what the user asked for, and an open-dated pass is activated later."""
    is_meant = overridden or finding.rule == "not-activated"
    message = amended(finding.message, before="An inspector would reject the ticket. ")
    return replace(finding, severity="warning" if is_meant else "error", message=message)


def _mismatch(problem: str) -> Finding:
    return error(RULE, f"Read back, the barcode fails: {problem}. Please report this.", where="symbol")
