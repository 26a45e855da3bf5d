"""What a VDV back office is told of a sale beside the entitlement: RMV's supplement to TXASTBER."""

from typing import BinaryIO

from designer.models.errors import InputError
from designer.print.printed import OutputOptions, Part, Printed


def render(printed: Printed, options: OutputOptions) -> Part[bytes]:
    if not printed.supplement:
        raise InputError(
            'Only a VDV entitlement has a supplement. Use the template "rmv-efs", or another output.'
        )
    return Part(printed.supplement)


class Writer:
    """Each ticket's 36 bytes follow the last one's."""

    def __init__(self, stream: BinaryIO, options: OutputOptions) -> None:
        self._stream = stream

    def add(self, part: Part[bytes]) -> None:
        self._stream.write(part.content)

    def close(self) -> None:
        self._stream.flush()
