"""Follows asn1tools while it decodes, to keep what it would lose.

On damage the library drops all that it has read, and it skips unknown additions in silence. So
the `decode` of each compiled element is wrapped, and notes its path and value in the `Reader`.
"""

from collections.abc import Callable
from functools import cache
from types import MethodType
from typing import Any

from asn1tools.codecs import DecodeError, OutOfDataError, uper

from designer.barcode.asn1.schema import Type, Value
from designer.barcode.asn1.values import DEEPEST, LONGEST, Problem, fits

_UNKNOWN = "comes from a later version of the schema, and was skipped."
_LONGEST_NUMBER, _LONGEST_IDENTIFIER = 32, 64  # bytes

_Decode = Callable[["Reader"], Any]


class _DamageError(Exception):
    pass


class Reader(uper.Decoder):  # type: ignore[misc]
    """The library's source of bits, with the state of one reading."""

    def __init__(self, data: bytes) -> None:
        super().__init__(data)
        self.tolerated: list[Problem] = []
        self.spans: dict[str, tuple[int, int]] = {}
        self.steps: list[str] = []  # the path of the element being read
        self.found: Value = {}  # its group so far, by step; None for an element that gave no value
        self.length = 0  # the last one read

    def read(self, root: Type) -> tuple[Value, Problem | None]:
        """The value, or what there is of it before the damage."""
        try:
            return self.group(root, _followed(root), ""), None
        except OutOfDataError:
            message = "is cut off by the end of the data."
        except NotImplementedError:
            message = "claims more than 127 additions."
        except _DamageError as damage:
            message = str(damage)
        return self.found[""], Problem(".".join(self.steps), message)

    def read_length_determinant(self) -> int:
        try:
            self.length = super().read_length_determinant()
        except OutOfDataError:
            raise
        except DecodeError:
            self.length = LONGEST + 1
        if self.length > LONGEST:
            raise _DamageError(f"claims a length of more than {LONGEST}.")
        return self.length

    def element(self, kind: Type, decode: _Decode, name: str, read: Callable[..., Any]) -> Any:
        step = name or str(len(self.found) + 1)
        self.steps.append(step)
        self.found[step] = None
        if len(self.steps) > DEEPEST + 1:
            raise _DamageError(f"is nested more than {DEEPEST} deep.")
        try:
            value = self.found[step] = read(self, kind, decode, step)
        except OutOfDataError:
            raise
        except DecodeError as cause:  # All that is left to the library to refuse is an index.
            raise _DamageError(
                f"picks none of its {len(kind.choices or kind.members)} alternatives."
            ) from cause
        if value is None:
            self.tolerate(f"has a value that {_UNKNOWN}")
        self.steps.pop()
        return value

    def group(self, kind: Type, decode: _Decode, step: str) -> Any:
        start, outer = self.number_of_read_bits(), self.found
        inner = self.found = {}
        try:
            decoded = decode(self)
        except Exception:
            outer[step] = _saved(kind, inner)
            raise
        finally:
            self.found = outer
        if kind.kind != "SEQUENCE":
            return _saved(kind, inner) if inner or kind.kind == "SEQUENCE OF" else None
        if kind.extensible and self.value[start] == "1":
            self.tolerate(f"has an addition that {_UNKNOWN}")
        self.spans[".".join(self.steps)] = start, self.number_of_read_bits()
        return {name: item for name, item in decoded.items() if item is not None}

    def leaf(self, kind: Type, decode: _Decode, step: str) -> Any:
        try:
            value = decode(self)
        except UnicodeDecodeError as cause:
            self.tolerate("is not UTF-8, and was read as Latin-1.")
            return cause.object.decode("latin-1")
        except (ValueError, IndexError):  # a number of no bytes, or an identifier without its end
            value = None
        match kind.kind:
            case "INTEGER" if not kind.bounds and not 0 < self.length <= _LONGEST_NUMBER:
                raise _DamageError(f"is a number of {self.length} bytes.")
            case "OCTET STRING":
                return value.hex()
            case "OBJECT IDENTIFIER":
                if value is None or self.length > _LONGEST_IDENTIFIER:
                    raise _DamageError("is no object identifier.")
                value = _with_first_arc_up_to_2(value)
            case "BOOLEAN" | "ENUMERATED" | "UTF8String":
                return value
        if not fits(kind, value):
            self.tolerate(f"is {value!r}, but should be {kind.describe()}.")
        return value

    def tolerate(self, message: str) -> None:
        self.tolerated.append(Problem(".".join(self.steps), message))


def _saved(kind: Type, found: Value) -> Any:
    """A group made of the elements found in it, with the defaults that come before the last of them."""
    if kind.kind == "SEQUENCE OF":
        return [item for item in found.values() if item is not None]
    if kind.kind == "SEQUENCE" and found:
        names = list(kind.members)
        reached = names[: names.index(next(reversed(found))) + 1]
        found = {name: found.get(name, kind.members[name].default) for name in reached}
    return {name: item for name, item in found.items() if item is not None}


def _with_first_arc_up_to_2(identifier: str) -> str:
    """X.690 8.19.4: the library reads 2.100 as 4.20."""
    first, second, *rest = identifier.split(".")
    excess = max(int(first) - 2, 0)
    return ".".join([str(int(first) - excess), str(int(second) + 40 * excess), *rest])


@cache
def _followed(named: Type) -> _Decode:
    """The `decode` of a named type, once every element inside it reports to the reader."""
    seen, waiting = {named}, [(named, named.codec.type)]
    while waiting:
        kind, compiled = waiting.pop()
        if isinstance(compiled, uper.Recursive):  # It hands over to the codec of the type that it names.
            waiting += [] if kind in seen else [(kind, kind.codec.type)]
            seen.add(kind)
        elif kind.kind == "SEQUENCE OF":
            waiting.append(_follow(kind.item, compiled.element_type))
        elif not kind.is_leaf:
            members = (
                compiled.root_index_to_member.values() if kind.kind == "CHOICE" else compiled.root_members
            )
            waiting += [_follow(kind.members[member.name].type, member) for member in members]
    decode: _Decode = named.codec.type.decode
    return decode


def _follow(kind: Type, compiled: Any) -> tuple[Type, Any]:
    # Taken from the class, because the library shares elements between types and none may be wrapped twice.
    decode, name = MethodType(type(compiled).decode, compiled), compiled.name
    read = Reader.leaf if kind.is_leaf else Reader.group
    compiled.decode = lambda reader: reader.element(kind, decode, name, read)
    return kind, compiled
