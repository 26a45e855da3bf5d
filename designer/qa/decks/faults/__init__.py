"""Tickets that are wrong, odd or extreme on purpose."""

from dataclasses import replace
from datetime import timedelta

from designer.issuing import IssuingContext, Ticket
from designer.models.design.design import Design
from designer.models.face.compose import compose
from designer.models.facts.moments import Moment
from designer.qa.decks.faults.cases import CASES, Case
from designer.qa.decks.faults.draft import Draft, UnsuitedError
from designer.support.errors import InputError, unknown
from designer.support.findings import Finding
from designer.support.remedies import Remedy

__all__ = ["CASES", "FAULTS", "Case", "case_named", "issue_with_fault"]

FAULTS = {name: case for name, case in CASES.items() if case.expect != "accept"}
_STAYS_WRONG = timedelta(30)


def case_named(name: str) -> Case:
    if not (case := CASES.get(name.strip().lower().replace("_", "-").replace(" ", "-"))):
        raise unknown("fault", name, CASES, Remedy.LIST_FAULTS, where="fault")
    return case


def issue_with_fault(design: Design, context: IssuingContext, name: str) -> list[Ticket]:
    """Each coupon with the fault. One of time counts from the time of issue."""
    case, kind = case_named(name), design.barcode.kind
    if kind not in case.kinds:
        raise InputError(
            f'The fault "{name}" is not for the barcode {kind}. Use {" or ".join(case.kinds)}.', where="fault"
        )
    if not case.is_for(design):
        message = f'The fault "{name}" is for the product {" or ".join(case.products)}. Choose another.'
        raise InputError(message, where="fault")
    issued = compose(design, context.now)[0].facts.issued_at
    draft = Draft(design, context, Moment.of(issued), issued.date() + _STAYS_WRONG, case.id)
    try:
        tickets = (draft if case.gate_only else case.make(draft)).tickets()
    except UnsuitedError as cause:
        raise InputError(
            f'The fault "{name}" doesn\'t apply: {cause}. Choose another.', where="fault"
        ) from cause
    message = f"On purpose: {case.reason_for(kind)}"
    if case.gate_only:
        message = f'The ticket itself is sound: "{case.id}" lies in where or when it is shown. A deck gives the gate.'
    return [_noted(ticket, case, message) for ticket in tickets]


def _noted(ticket: Ticket, case: Case, message: str) -> Ticket:
    """Replace the fault's own findings with a note, so that they don't stop the export."""
    others = (finding for finding in ticket.findings if finding.rule != case.id)
    return replace(ticket, findings=(*others, Finding("note", "fault", message, coupon=ticket.face.coupon)))
