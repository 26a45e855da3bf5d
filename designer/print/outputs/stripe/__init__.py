"""The magnetic stripe (UIC 918-2 appendix B) as a file: 12 lines, T1B1 to T4B3, and a form feed between coupons."""

from designer.print.outputs.contract import OutputOptions, Part
from designer.print.outputs.stripe.elements import blocks_of
from designer.print.outputs.stripe.writing import encode
from designer.print.outputs.txt import Writer
from designer.print.page.printed import Printed
from designer.support.errors import InputError

__all__ = ["Writer", "render"]


def render(printed: Printed, options: OutputOptions) -> Part[bytes]:
    if not printed.face:
        raise InputError("Only a ticket has a stripe to write. For stock, choose .pdf, .atb or .zpl.")
    values, findings = encode(printed, thermal=options.printer.atb.thermal if options.printer else True)
    return Part("".join(f"{block}\n" for block in blocks_of(values)).encode(), findings)
