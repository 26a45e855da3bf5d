"""Reads each ticket that we issue back, and judges it by the rules of `inspect`."""

from collections.abc import Sequence
from dataclasses import replace

from designer.barcode import formats
from designer.barcode.contract import Reading
from designer.barcode.other_readers import reader_notes
from designer.issuing import IssuingContext, Ticket
from designer.models.design.design import Design
from designer.models.rules import apply_waivers
from designer.qa.judge.agreement import against_face
from designer.qa.judge.held_facts import Holdings, holdings
from designer.qa.judge.inspection import judge
from designer.support.findings import Finding, error, errors_in
from designer.support.remedies import Remedy, amended


def review(
    design: Design,
    context: IssuingContext,
    tickets: Sequence[Ticket],
    readings: Sequence[Reading | None] = (),
    *,
    faulty: bool = False,
) -> Holdings:
    """What the tickets hold, with all their findings, each once. A ticket that is wrong on purpose is not judged."""
    if not tickets:
        return Holdings((), frozenset(), ())
    readings = readings or list(map(read_back, tickets))
    found = holdings(design, context, tickets, readings)
    findings = [finding for ticket in tickets for finding in ticket.findings]
    for ticket, reading in () if faulty else zip(tickets, readings, strict=True):
        findings += _rejections(design, ticket, reading)
    findings += [replace(each, coupon=0) for each in apply_waivers(design, tickets[0].face, found.findings)]
    return Holdings(found.held, found.samples, tuple(dict.fromkeys(findings)))


def notes_on(design: Design, tickets: Sequence[Ticket]) -> list[Finding]:
    """What other people's readers would make of the tickets. `check` and the editor say it; an export doesn't."""
    notes = (
        finding
        for ticket in tickets
        for finding in apply_waivers(
            design, ticket.face, reader_notes(ticket.face, design.barcode, ticket.written)
        )
    )
    return list(dict.fromkeys(notes))


def read_back(ticket: Ticket) -> Reading | None:
    """The payload as a device reads it that has the ticket's key."""
    return formats.read_back(ticket.written, ticket.face.facts.issued_at.date()) if ticket.payload else None


def _rejections(design: Design, ticket: Ticket, reading: Reading | None) -> tuple[Finding, ...]:
    """Why an inspector would reject the ticket. A ticket that has errors already is not blamed twice."""
    if not ticket.payload or errors_in(ticket.findings):
        return ()
    if reading is None:
        return apply_waivers(design, ticket.face, [_mismatch("it is no barcode that we can read")])
    # The overrides that an import brought along are not the user's.
    overridden = any(design.original.flex.get(path) != text for path, text in ticket.face.flex.items())
    found = [_reason(finding, overridden=overridden) for finding in errors_in(judge(reading).findings)]
    return apply_waivers(design, ticket.face, found or map(_mismatch, against_face(reading, ticket.face)))


def _reason(finding: Finding, *, overridden: bool) -> Finding:
    """Elements that were set by hand are what the user asked for, and an open-dated pass is activated later."""
    is_meant = overridden or finding.rule == "not-activated"
    message = amended(finding.message, before="An inspector would reject the ticket. ")
    return replace(finding, severity="warning" if is_meant else "error", message=message)


def _mismatch(problem: str) -> Finding:
    return error(
        "read-back",
        f"Read back, the barcode fails: {problem}. Please report this.",
        where="symbol",
        remedy=Remedy.FORCE,
    )
