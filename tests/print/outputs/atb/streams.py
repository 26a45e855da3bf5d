"""Tickets through a printer's language, and back."""

from functools import cache

from designer.issuing import IssuingContext, issue
from designer.print.outputs.atb.virtual import print_stream
from designer.print.outputs.contract import OutputOptions
from designer.print.outputs.printer_profiles import generic
from designer.print.outputs.registry import OUTPUTS, render_file
from tests.faces import NOW, design_of

COUPON = {"paper.kind": "coupon", "barcode.kind": "ssb"}


def tickets_of(template="ticket-reservation", settings=None, **facts):
    return issue(design_of(template, settings, **facts), IssuingContext(now=NOW))


@cache
def specimen(template):
    return tickets_of(template)


def atb_profile(atb=None, **changes):
    return generic("atb").changed(atb=atb or {}, **changes)


def stream_of(tickets, profile=None, suffix=".atb"):
    return render_file(suffix, (ticket.printed for ticket in tickets), OutputOptions(printer=profile))


def through_atb(tickets, profile=None):
    return list(print_stream([stream_of(tickets, profile)], profile))


def messages(stream):
    return [message.removeprefix(b"\x02") for message in stream.split(b"\x03")[:-1]]


def found(ticket, profile=None, suffix=".atb", severity="error"):
    part = OUTPUTS[suffix].render(ticket.printed, OutputOptions(printer=profile))
    return [(finding.rule, finding.where) for finding in part.findings if finding.severity == severity]
