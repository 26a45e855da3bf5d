"""The writer of every file that is its coupons' bytes, one after the other."""

from typing import BinaryIO

from designer.print.outputs.contract import OutputOptions, Part


class Writer:
    def __init__(self, stream: BinaryIO, options: OutputOptions) -> None:
        self._stream = stream

    def add(self, part: Part[bytes]) -> None:
        self._stream.write(part.content)

    def close(self) -> None:
        self._stream.flush()
