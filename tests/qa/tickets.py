"""Short ways to an issued ticket and its verdict."""

from designer.barcode.keys import KeyStore
from designer.issuing import IssuingContext, issue
from designer.qa.judge.gate import Gate, parse_instant
from designer.qa.judge.inspection import inspect_payload
from tests.faces import NOW, design_of


def issued(design):
    return issue(design, IssuingContext(now=NOW))[0]


def ticket_of(template="ticket-reservation", barcode="tlb+fcb", **facts):
    return issued(design_of(template, {"barcode.kind": barcode}, **facts))


def inspection_of(payload, at="", ring=None, **gate):
    return inspect_payload(
        payload, ring or KeyStore().ring(), Gate(parse_instant(at) if at else None, **gate)
    )


def reasons(payload, at="", ring=None, **gate):
    """The rules by which it is rejected."""
    findings = inspection_of(payload, at, ring, **gate).findings
    return sorted({finding.rule for finding in findings if finding.severity == "error"})
