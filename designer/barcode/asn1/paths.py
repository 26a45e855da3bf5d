"""Elements by path, as text: `transportDocument.1.ticket.openTicket.price` = `8990`.

Lists count from 1. Empty text removes an element; `{}` is an empty group, `[]` an empty list
and `""` an empty string. A list of numbers may be given whole: `1185 1181`.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from itertools import zip_longest
from typing import Any

from designer.barcode.asn1.schema import Type, Value
from designer.barcode.asn1.values import DEEPEST, LONGEST, fits, join, refusal
from designer.support.errors import InputError, suggest

Step = str | int  # a member's name, or a list index from 0

# Elements that FCB renamed between versions. Either name works in any version.
_RENAMED = {"tariffs": "tariff", "issuerAuthorizationId": "issuerAutorizationId"}
_RENAMED |= {old: new for new, old in _RENAMED.items()}
_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_QUOTES = re.compile('"{2,}')


def own_name(kind: Type, name: str) -> str | None:
    """The name under which this type knows the element, if it does."""
    if name in kind.members:
        return name
    return _RENAMED[name] if _RENAMED.get(name) in kind.members else None


def resolve(root: Type, path: str, prefix: str = "") -> list[tuple[Step, Type]]:
    """The steps of a path, each with the type it leads to. `prefix` is for messages."""
    words = path.split(".")
    if len(words) > DEEPEST:
        raise InputError(f"{join(prefix, path)[:60]}... is nested more than {DEEPEST} deep.")
    steps: list[tuple[Step, Type]] = []
    kind, here = root, prefix
    for word in words:
        if kind.is_leaf:
            raise InputError(f'{here} takes {kind.describe()}, and has no element "{word}".')
        if kind.kind == "SEQUENCE OF":
            if not re.fullmatch("[0-9]{1,5}", word) or not 1 <= int(word) <= LONGEST:
                raise InputError(f'{here} is a list that counts from 1: {here}.1, not "{word}".')
            kind = kind.item
            steps.append((int(word) - 1, kind))
        elif name := own_name(kind, word):
            kind = kind.members[name].type
            steps.append((name, kind))
        else:
            hint = suggest(word, list(kind.members)) or f" It has {', '.join(kind.members)}."
            raise InputError(f'{here or root.name} has no element "{word}".{hint}')
        here = join(here, word)
    return steps


def parse(kind: Type, text: str, path: str = "") -> Any:
    """The value that the text stands for; None to remove the element."""
    if not text:
        return None
    word = text.strip()
    value: Any = word
    match kind.kind:
        case "SEQUENCE OF" if word == "[]":
            return []
        case "SEQUENCE OF" if kind.item.kind == "INTEGER":
            return [parse(kind.item, item, path) for item in word.replace(",", " ").split()]
        case "SEQUENCE OF":
            raise InputError(f"{path} is a list: set its entries, from {path}.1.")
        case "SEQUENCE" if word == "{}":
            return {}
        case "SEQUENCE" | "CHOICE":
            first = next(iter(kind.members))
            raise InputError(f"{path} is a group: set its elements, such as {path}.{first}.")
        case "INTEGER" if re.fullmatch("[-+]?[0-9]{1,30}", word):
            value = int(word)
        case "BOOLEAN":
            value = _TRUTH.get(word.lower(), word)
        case "OCTET STRING":
            value = "" if word == '""' else "".join(word.lower().split())
        case "IA5String" | "UTF8String":
            value = text[2:] if _QUOTES.fullmatch(text) else text
    if not fits(kind, value):
        raise InputError(f"{path} {refusal(kind, value)}")
    return value


def as_text(value: Any) -> str:
    """A simple value, or an empty group or list, as `parse` takes it."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, str) and (not value or _QUOTES.fullmatch(value)):
        return f'""{value}'
    return str(value)


def get(value: Any, path: str) -> Any:
    """The element at the path, or None."""
    for word in path.split("."):
        if isinstance(value, list) and word.isdecimal() and 0 < int(word) <= len(value):
            value = value[int(word) - 1]
        elif isinstance(value, dict):
            value = value.get(word)
        else:
            return None
    return value


def apply(root: Type, value: Value, texts: Mapping[str, str], prefix: str = "") -> None:
    """Set elements in place. The order of `texts` makes no difference."""
    edits = []
    for path, text in texts.items():
        steps = resolve(root, path, prefix)
        edits.append((steps, parse(steps[-1][1], text, join(prefix, path))))
    # Lists grow from the front and shrink from the back, so that every number keeps its meaning.
    edits.sort(key=lambda edit: [step for step, _ in edit[0]])
    for steps, item in edits:
        if item is not None:
            _set(value, steps, item, prefix)
    for steps, item in reversed(edits):
        if item is None:
            _remove(value, steps)


def _set(owner: Any, steps: list[tuple[Step, Type]], item: Any, here: str) -> None:
    in_choice = False
    for depth, (step, kind) in enumerate(steps, 1):
        last = depth == len(steps)
        new = item if last else [] if kind.kind == "SEQUENCE OF" else {}
        if isinstance(step, int) and step > len(owner):
            raise InputError(f"Set {here}.{len(owner) + 1} before {here}.{step + 1}: no gaps.")
        if step == len(owner):
            owner.append(new)
        elif last or (isinstance(step, str) and step not in owner):
            if in_choice:
                owner.clear()
            owner[step] = new
        owner, in_choice = owner[step], kind.kind == "CHOICE"
        here = join(here, step + 1 if isinstance(step, int) else step)


def _remove(owner: Any, steps: list[tuple[Step, Type]]) -> None:
    for depth, (step, _) in enumerate(steps, 1):
        if step not in (range(len(owner)) if isinstance(step, int) else owner):
            return
        owner = owner.pop(step) if depth == len(steps) else owner[step]


def leaves(kind: Type, value: Any, path: str = "") -> Iterator[tuple[str, Type, Any]]:
    """Path, type and value of each simple element and empty group, but for those at a default."""
    inner: list[tuple[str, Type, Any]] = []
    if isinstance(value, list):
        for number, item in enumerate(value, 1):
            inner += leaves(kind.item, item, join(path, number))
    elif isinstance(value, dict):
        for name, member in kind.members.items():
            if value.get(name, member.default) != member.default:
                inner += leaves(member.type, value[name], join(path, name))
    yield from inner or [(path, kind, {} if isinstance(value, dict) else value)]


def flatten(root: Type, value: Value) -> dict[str, str]:
    """The texts from which `apply` builds the same value."""
    return {path: as_text(item) for path, _, item in leaves(root, value) if path}


def differences(kind: Type, have: Any, want: Any, path: str = "") -> dict[str, str]:
    """The texts with which `apply` turns one value into another."""
    if want is None:
        return {} if have is None else {path: ""}
    if have is None or kind.is_leaf or (kind.kind == "CHOICE" and have.keys() != want.keys()):
        return {} if have == want else {at: as_text(item) for at, _, item in leaves(kind, want, path)}
    texts: dict[str, str] = {}
    if kind.kind == "SEQUENCE OF":
        for number, pair in enumerate(zip_longest(have, want), 1):
            texts |= differences(kind.item, pair[0], pair[1], join(path, number))
    for name, member in kind.members.items():
        old, new = have.get(name, member.default), want.get(name, member.default)
        texts |= differences(member.type, old, new, join(path, name))
    return texts
