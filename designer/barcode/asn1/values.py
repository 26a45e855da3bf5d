"""Strict checking of a value against its type."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

from designer.barcode.asn1.schema import Type
from designer.support.errors import suggest

LONGEST = 16383  # X.691 11.9 fragments anything longer, and no symbol could hold it
DEEPEST = 40  # only via stations nest without end
_INTEGERS = (-(2**63), 2**63 - 1)  # FCB limits even its unconstrained integers
_HEX = re.compile(r"(?:[0-9a-f]{2})*")
_OID = re.compile(r"(?:[01]\.[1-3]?[0-9]|2\.[0-9]{1,9})(?:\.[0-9]{1,19})*")
_SURROGATE = re.compile("[\ud800-\udfff]")


@dataclass(frozen=True, slots=True)
class Problem:
    """Something about one element. Paths are dotted, and lists count from 1."""

    path: str
    message: str

    def __str__(self) -> str:
        return f"{self.path} {self.message}".strip()


def join(path: str, step: object) -> str:
    return f"{path}.{step}" if path else str(step)


def check(kind: Type, value: Any, path: str = "") -> list[Problem]:
    """Every reason why `value` can't be encoded as `kind`."""
    problems: list[Problem] = []
    _check(kind, value, path, problems, 0)
    return problems


def fits(kind: Type, value: Any) -> bool:
    """Whether a simple type can hold the value."""
    if kind.kind == "INTEGER":
        low, high = kind.bounds or _INTEGERS
        return type(value) is int and low <= value <= high
    if kind.kind == "BOOLEAN":
        return type(value) is bool
    if not isinstance(value, str):
        return False
    if kind.kind == "ENUMERATED":
        return value in kind.choices
    if kind.kind == "IA5String":
        low, high = kind.bounds or (0, LONGEST)
        return value.isascii() and low <= len(value) <= high
    if kind.kind == "UTF8String":
        return not _SURROGATE.search(value) and len(value.encode()) <= LONGEST
    if kind.kind == "OCTET STRING":
        return len(value) <= 2 * LONGEST and _HEX.fullmatch(value) is not None
    return len(value) < 100 and _OID.fullmatch(value) is not None


def refusal(kind: Type, value: Any) -> str:
    """Why the type can't hold the value, worded to follow the element's path."""
    if isinstance(value, str) and len(value) > 60:
        return f"takes {kind.describe()}, at most {LONGEST} bytes; not {value[:20]!r}..."
    shown = f'"{value}"' if isinstance(value, str) and value.isprintable() else ascii(value)
    hint = suggest(value, kind.choices) if kind.choices and isinstance(value, str) else ""
    return f"takes {kind.describe()}, not {shown}.{hint}"


def _check(kind: Type, value: Any, path: str, problems: list[Problem], depth: int) -> None:
    if kind.is_leaf:
        if not fits(kind, value):
            problems.append(Problem(path, refusal(kind, value)))
    elif depth > DEEPEST:
        problems.append(Problem(path, f"is nested more than {DEEPEST} deep."))
    elif kind.kind == "SEQUENCE OF" and isinstance(value, list) and len(value) <= LONGEST:
        for number, item in enumerate(value, 1):
            _check(kind.item, item, join(path, number), problems, depth + 1)
    elif kind.kind != "SEQUENCE OF" and isinstance(value, dict):
        problems += _presence(kind, value, path)
        for name, item in value.items():
            if (member := kind.members.get(name)) is None:
                hint = suggest(name, list(kind.members))
                problems.append(Problem(join(path, name), f"is not in the schema.{hint}"))
            elif not (member.type.is_leaf and fits(member.type, item)):
                _check(member.type, item, join(path, name), problems, depth + 1)
    else:
        problems.append(Problem(path, f"takes {kind.describe()}."))


def _presence(kind: Type, value: dict[str, Any], path: str) -> list[Problem]:
    if kind.kind == "CHOICE":
        if len(value) == 1:
            return []
        return [Problem(path, f"takes exactly one of {', '.join(kind.members)}.")]
    return [
        Problem(join(path, name), f"is mandatory: set it to {member.type.describe()}.")
        for name, member in kind.members.items()
        if member.required and name not in value
    ]
