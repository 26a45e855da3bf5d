"""Unaligned PER (ITU-T X.691), reading. Never raises: damage is part of the result."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from designer.barcode.asn1.schema import Type, Value
from designer.barcode.asn1.values import DEEPEST, Problem, fits, join

_UNKNOWN = "comes from a later version of the schema, and was skipped."


@dataclass(slots=True)
class Decoded:
    """A value as far as it could be read. Elements left at their default are filled in."""

    data: bytes
    value: Value = field(default_factory=dict)
    tolerated: list[Problem] = field(default_factory=list)
    damage: Problem | None = None
    end: int = 0  # the bit at which reading stopped
    spans: dict[str, tuple[int, int]] = field(default_factory=dict)  # bits, of each SEQUENCE

    @property
    def trailing(self) -> bytes:
        return self.data[(self.end + 7) // 8 :]

    def cut(self, path: str) -> bytes:
        """The bits of one SEQUENCE as they were read, padded to bytes: what a seal covers."""
        start, end = self.spans[path]
        width = end - start
        return (_bits(self.data, start, end) << -width % 8).to_bytes((width + 7) // 8)


def decode(root: Type, data: bytes) -> Decoded:
    reader = _Reader(data)
    result = reader.result
    try:
        reader.sequence(root, "", result.value)
    except _DamageError as damage:
        result.damage = Problem(reader.path, str(damage))
    return result


def dotted(data: bytes) -> str:
    """An object identifier from the bytes of its content (X.690 8.19)."""
    arcs = [0]
    for byte in data:
        arcs[-1] = arcs[-1] << 7 | byte & 0x7F
        if byte < 0x80:
            arcs.append(0)
    first = min(arcs[0] // 40, 2)
    return ".".join(map(str, [first, arcs[0] - 40 * first, *arcs[1:-1]]))


def _bits(data: bytes, start: int, end: int) -> int:
    return int.from_bytes(data[start // 8 : (end + 7) // 8]) >> -end % 8 & (1 << end - start) - 1


class _DamageError(Exception):
    pass


class _Reader:
    def __init__(self, data: bytes) -> None:
        self.result = Decoded(data)
        self.path = ""

    def take(self, width: int) -> int:
        result = self.result
        if result.end + width > 8 * len(result.data):
            raise _DamageError("is cut off by the end of the data.")
        result.end += width
        return _bits(result.data, result.end - width, result.end)

    def ranged(self, low: int, high: int) -> int:
        return low + self.take((high - low).bit_length())

    def length(self) -> int:
        if not self.take(1):
            return self.take(7)
        if not self.take(1):
            return self.take(14)
        raise _DamageError("claims a length of more than 16383.")

    def octets(self) -> bytes:
        count = self.length()
        return self.take(8 * count).to_bytes(count)

    def tolerate(self, message: str) -> None:
        self.result.tolerated.append(Problem(self.path, message))

    def element(self, kind: Type, path: str, owner: Any, name: str = "") -> None:
        """Read into `owner`. A group joins it while still empty, so that damage loses nothing."""
        self.path = path
        if path.count(".") > DEEPEST:
            raise _DamageError(f"is nested more than {DEEPEST} deep.")
        if kind.kind != "SEQUENCE" and kind.extensible and self.take(1):
            self.skip_alternative(kind)
            return
        value: Any = self.leaf(kind) if kind.is_leaf else [] if kind.kind == "SEQUENCE OF" else {}
        if name:
            owner[name] = value
        else:
            owner.append(value)
        if kind.kind == "SEQUENCE":
            self.sequence(kind, path, value)
        elif kind.kind == "CHOICE":
            chosen = self.pick(tuple(kind.members))
            self.element(kind.members[chosen].type, join(path, chosen), value, chosen)
        elif kind.kind == "SEQUENCE OF":
            for number in range(1, self.length() + 1):
                self.element(kind.item, join(path, number), value)

    def sequence(self, kind: Type, path: str, value: Value) -> None:
        start = self.result.end
        extended = kind.extensible and self.take(1)
        present = [member.required or self.take(1) for member in kind.members.values()]
        for given, (name, member) in zip(present, kind.members.items(), strict=True):
            if given:
                self.element(member.type, join(path, name), value, name)
            elif member.default is not None:
                value[name] = member.default
        if extended:
            self.path = path
            count = self.length() if self.take(1) else self.take(6) + 1
            for _ in range(self.take(count).bit_count()):
                self.octets()
            self.tolerate(f"has an addition that {_UNKNOWN}")
        self.result.spans[path] = start, self.result.end

    def skip_alternative(self, kind: Type) -> None:
        if self.take(1):  # X.691 11.6: the alternative's number, small or not
            self.octets()
        else:
            self.take(6)
        if kind.kind == "CHOICE":
            self.octets()
        self.tolerate(f"has a value that {_UNKNOWN}")

    def pick(self, names: tuple[str, ...]) -> str:
        index = self.ranged(0, len(names) - 1)
        if index >= len(names):
            raise _DamageError(f"picks alternative {index + 1} of {len(names)}.")
        return names[index]

    def leaf(self, kind: Type) -> int | str:
        value: int | str
        match kind.kind:
            case "BOOLEAN":
                return bool(self.take(1))
            case "ENUMERATED":
                return self.pick(kind.choices)
            case "OCTET STRING":
                return self.octets().hex()
            case "UTF8String":
                return self.text()
            case "INTEGER":
                value = self.ranged(*kind.bounds) if kind.bounds else self.integer()
            case "IA5String":
                count = self.ranged(*kind.bounds) if kind.bounds else self.length()
                value = bytes(self.take(7) for _ in range(count)).decode()
            case _:
                value = self.identifier()
        if not fits(kind, value):
            self.tolerate(f"is {value!r}, but should be {kind.describe()}.")
        return value

    def integer(self) -> int:
        data = self.octets()
        if not 0 < len(data) <= 32:
            raise _DamageError(f"is a number of {len(data)} bytes.")
        return int.from_bytes(data, signed=True)

    def text(self) -> str:
        data = self.octets()
        try:
            return data.decode()
        except UnicodeDecodeError:
            self.tolerate("is not UTF-8, and was read as Latin-1.")
            return data.decode("latin-1")

    def identifier(self) -> str:
        data = self.octets()
        if not 0 < len(data) <= 64 or data[-1] & 0x80:
            raise _DamageError("is no object identifier.")
        return dotted(data)
