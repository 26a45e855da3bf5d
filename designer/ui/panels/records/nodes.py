"""The lines of a record's tree, made from what was read or from an ASN.1 schema."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

from designer.barcode.asn1.paths import as_text, get, parse, resolve
from designer.barcode.asn1.schema import Member, Type
from designer.barcode.asn1.values import join
from designer.support.errors import InputError

State = Literal["derived", "overridden", "removed", "unset", "missing"]
Overrides = Mapping[str, str]


@dataclass(frozen=True, slots=True)
class Node:
    path: str
    name: str
    value: str = ""
    about: str = ""
    state: State = "derived"
    children: Callable[[], list["Node"]] | None = None  # made when they are seen: a schema may be recursive
    choices: tuple[str, ...] = ()
    write: Callable[[str], object] | None = None
    reset: Callable[[], object] | None = None
    remove: Callable[[], object] | None = None

    @property
    def is_present(self) -> bool:
        return self.state in ("derived", "overridden")


def plain_nodes(content: Any, path: str = "") -> list[Node]:
    """Read-only nodes for nested dictionaries and lists."""
    nodes = []
    for name, value in content.items() if isinstance(content, dict) else enumerate(content, 1):
        here, caption = join(path, name), str(name).replace("_", " ")
        if isinstance(value, dict | list | tuple):
            nodes.append(Node(here, caption, children=partial(plain_nodes, value, here)))
        else:
            nodes.append(Node(here, caption, "" if value in (None, "") else as_text(value)))
    return nodes


@dataclass(frozen=True, slots=True)
class Elements:
    """A schema's elements. `value` still has those that an override removes, so that lists keep their numbers."""

    derived: Any
    value: Any
    overrides: Overrides
    change: Callable[[str, Callable[[Overrides], Overrides]], object]  # a step's label, and the edit

    def below(self, kind: Type, path: str = "") -> list[Node]:
        value = get(self.value, path) if path else self.value
        if kind.kind == "SEQUENCE OF":
            numbers = range(1, len(value or ()) + 2)  # setting the one after the last adds it
            return [self.node(Member(str(number), kind.item, False), path) for number in numbers]
        if kind.kind == "CHOICE":
            return [
                node for name in value or () for node in self.below(kind.members[name].type, join(path, name))
            ]
        return [self.node(member, path, within=value is not None) for member in kind.members.values()]

    def node(self, member: Member, parent: str, *, within: bool = True) -> Node:
        kind, path = member.type, join(parent, member.name)
        value, derived = get(self.value, path), get(self.derived, path)
        is_touched = any(_is_within(other, path) for other in self.overrides)
        state: State = "derived"
        if self.overrides.get(path) == "":
            state = "removed"
        elif value is None:
            state = "missing" if member.required and within else "unset"
        elif (
            path in self.overrides or (is_touched and derived is None) or _other_choice(kind, value, derived)
        ):
            state = "overridden"
        about = [*self._about(member, state, derived)]
        is_there = state in ("derived", "overridden")
        return Node(
            path,
            f"{member.name} (new)" if member.name.isdecimal() and value is None else member.name,
            _text(kind, value),
            " · ".join(about),
            state,
            None
            if kind.is_leaf or (kind.kind == "CHOICE" and not value)
            else partial(self.below, kind, path),
            _choices(kind),
            partial(self.write, kind, path) if kind.is_leaf or kind.kind == "CHOICE" else None,
            partial(self.reset, path) if is_touched else None,
            partial(self.remove, path) if is_there and not member.required else None,
        )

    def has(self, root: Type, path: str) -> bool:
        """Whether `value` has an element at the path."""
        try:
            steps = resolve(root, path)
        except InputError:
            return False
        return (
            get(self.value, ".".join(str(step + 1) if isinstance(step, int) else step for step, _ in steps))
            is not None
        )

    def write(self, kind: Type, path: str, text: str) -> None:
        """Override an element. An empty text removes the override, so that the facts decide again."""
        if not text or (kind.kind == "CHOICE" and text in (get(self.derived, path) or ())):
            self.reset(path)
            return
        if kind.kind == "CHOICE":
            new = {join(path, text): "{}"}
        else:
            parse(kind, text, "It")
            new = {path: text}

        def written(overrides: Overrides) -> Overrides:
            kept = _without(overrides, path).items()
            return {other: old for other, old in kept if old or not _is_within(path, other)} | new

        self.change(f"Set {path.rpartition('.')[2]}", written)

    def reset(self, path: str) -> None:
        closes_gap = path.rpartition(".")[2].isdecimal() and get(self.derived, path) is None
        self.change(
            "Reset an element", lambda old: _moved_up(_without(old, path), path if closes_gap else "")
        )

    def remove(self, path: str) -> None:
        if get(self.derived, path) is None:
            self.reset(path)
        else:
            self.change("Remove an element", lambda old: {**_without(old, path), path: ""})

    def _about(self, member: Member, state: State, derived: Any) -> Iterator[str]:
        kind = member.type
        if state == "overridden":
            yield f"set here, in place of {_text(kind, derived)}" if _text(kind, derived) else "set here"
        elif state in ("removed", "missing"):
            yield "left out" if state == "removed" else "required"
        if member.default is not None:
            yield f"default {member.default}"
        if kind.is_leaf:
            yield kind.describe()
        elif kind.name:
            yield kind.name


def _choices(kind: Type) -> tuple[str, ...]:
    if kind.kind == "BOOLEAN":
        return ("true", "false")
    return tuple(kind.members) if kind.kind == "CHOICE" else kind.choices


def _text(kind: Type, value: Any) -> str:
    if value is None:
        return ""
    return as_text(value) if kind.is_leaf else "".join(value) if kind.kind == "CHOICE" else ""


def _other_choice(kind: Type, value: Any, derived: Any) -> bool:
    return kind.kind == "CHOICE" and _text(kind, value) != _text(kind, derived)


def _is_within(path: str, outer: str) -> bool:
    return path == outer or path.startswith(f"{outer}.")


def _without(overrides: Overrides, path: str) -> dict[str, str]:
    return {other: text for other, text in overrides.items() if not _is_within(other, path)}


def _moved_up(overrides: Overrides, gone: str) -> Overrides:
    """The overrides, with the list entries after the removed path `gone` renumbered."""
    if not gone:
        return overrides
    stem, _, number = gone.rpartition(".")

    def renumbered(found: re.Match[str]) -> str:
        return f"{stem}.{int(found[1]) - (int(found[1]) > int(number))}"

    return {
        re.sub(rf"^{re.escape(stem)}\.([0-9]{{1,5}})\b", renumbered, path): text
        for path, text in overrides.items()
    }
