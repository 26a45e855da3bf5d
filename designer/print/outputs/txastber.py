"""What a VDV back office is told of a sale beside the entitlement: RMV's supplement to TXASTBER."""

from designer.print.outputs.concatenation import Writer
from designer.print.outputs.contract import OutputOptions, Part
from designer.print.page.printed import Printed
from designer.support.errors import InputError

__all__ = ["Writer", "render"]


def render(printed: Printed, options: OutputOptions) -> Part[bytes]:
    if not printed.supplement:
        raise InputError(
            'Only a VDV entitlement has a supplement. Use the template "rmv-efs", or another output.'
        )
    return Part(printed.supplement)
