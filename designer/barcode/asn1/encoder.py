"""Unaligned PER (ITU-T X.691), writing."""

from __future__ import annotations

from typing import Any

from designer.barcode.asn1.schema import Type
from designer.barcode.asn1.values import check
from designer.models.errors import InputError


def encode(kind: Type, value: Any) -> bytes:
    """The value's bytes. It is checked first: one overflow would shift every later element."""
    if problems := check(kind, value):
        raise InputError(" ".join(map(str, problems)))
    return encode_checked(kind, value)


def encode_checked(kind: Type, value: Any) -> bytes:
    """The bytes of a value in which `check` has found nothing."""
    writer = _Writer()
    writer.value(kind, value)
    writer.put(0, -writer.size % 8)
    return writer.bits.to_bytes(writer.size // 8)


class _Writer:
    def __init__(self) -> None:
        self.bits = 0
        self.size = 0

    def put(self, number: int, width: int) -> None:
        self.bits = self.bits << width | number
        self.size += width

    def ranged(self, number: int, low: int, high: int) -> None:
        self.put(number - low, (high - low).bit_length())

    def length(self, count: int) -> None:
        if count < 128:
            self.put(count, 8)
        else:
            self.put(0x8000 | count, 16)

    def octets(self, data: bytes) -> None:
        self.length(len(data))
        self.put(int.from_bytes(data), 8 * len(data))

    def value(self, kind: Type, value: Any) -> None:
        if kind.extensible:
            self.put(0, 1)
        match kind.kind:
            case "INTEGER" if kind.bounds:
                self.ranged(value, *kind.bounds)
            case "INTEGER":
                size = max(value, ~value).bit_length() // 8 + 1
                self.octets(value.to_bytes(size, signed=True))
            case "BOOLEAN":
                self.put(value, 1)
            case "UTF8String":
                self.octets(value.encode())
            case "IA5String":
                self.ascii(kind, value)
            case "SEQUENCE":
                self.sequence(kind, value)
            case "SEQUENCE OF":
                self.length(len(value))
                for item in value:
                    self.value(kind.item, item)
            case "ENUMERATED":
                self.ranged(kind.choices.index(value), 0, len(kind.choices) - 1)
            case "CHOICE":
                [(name, item)] = value.items()
                self.ranged(list(kind.members).index(name), 0, len(kind.members) - 1)
                self.value(kind.members[name].type, item)
            case "OCTET STRING":
                self.octets(bytes.fromhex(value))
            case "OBJECT IDENTIFIER":
                self.octets(identifier(value))

    def ascii(self, kind: Type, text: str) -> None:
        if kind.bounds:
            self.ranged(len(text), *kind.bounds)
        else:
            self.length(len(text))
        packed = 0
        for code in text.encode():
            packed = packed << 7 | code
        self.put(packed, 7 * len(text))

    def sequence(self, kind: Type, value: dict[str, Any]) -> None:
        present = []
        bitmap = width = 0
        for name, member in kind.members.items():
            given = name in value and value[name] != member.default
            if given:
                present.append(member)
            if not member.required:
                bitmap = bitmap << 1 | given
                width += 1
        self.put(bitmap, width)
        for member in present:
            self.value(member.type, value[member.name])


def identifier(dotted: str) -> bytes:
    """X.690 8.19: base 128, with the first two arcs in one."""
    first, second, *rest = map(int, dotted.split("."))
    data = bytearray()
    for arc in (40 * first + second, *rest):
        shifts = range((max(arc.bit_length(), 1) - 1) // 7 * 7, -1, -7)
        data += bytes(arc >> shift & 0x7F | (0x80 if shift else 0) for shift in shifts)
    return bytes(data)
