"""What a VDV back office is told of a sale beside the entitlement: RMV's supplement to TXASTBER."""

from designer.models.errors import InputError
from designer.print.contract import OutputOptions, Part
from designer.print.joining import Writer
from designer.print.printed import Printed

__all__ = ["Writer", "render"]


def render(printed: Printed, options: OutputOptions) -> Part[bytes]:
    if not printed.supplement:
        raise InputError(
            'Only a VDV entitlement has a supplement. Use the template "rmv-efs", or another output.'
        )
    return Part(printed.supplement)
