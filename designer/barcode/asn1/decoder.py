"""Unaligned PER (ITU-T X.691), reading. Never raises: damage is part of the result."""

from dataclasses import dataclass

from designer.barcode.asn1.schema import Type, Value
from designer.barcode.asn1.values import Problem


@dataclass(slots=True)
class Decoded:
    """A value as far as it could be read. Elements left at their default are filled in."""

    data: bytes
    value: Value
    tolerated: list[Problem]
    damage: Problem | None
    end: int  # the bit at which reading stopped
    spans: dict[str, tuple[int, int]]  # bits, of each SEQUENCE

    @property
    def trailing(self) -> bytes:
        return self.data[(self.end + 7) // 8 :]

    def cut(self, path: str) -> bytes:
        """The bits of one SEQUENCE as they were read, padded to bytes: what a seal covers."""
        start, end = self.spans[path]
        width = end - start
        bits = int.from_bytes(self.data[start // 8 : (end + 7) // 8]) >> -end % 8 & (1 << width) - 1
        return (bits << -width % 8).to_bytes((width + 7) // 8)


def decode(root: Type, data: bytes) -> Decoded:
    from designer.barcode.asn1.reader import Reader

    reader = Reader(data)
    value, damage = reader.read(root)
    return Decoded(data, value, reader.tolerated, damage, reader.number_of_read_bits(), reader.spans)
