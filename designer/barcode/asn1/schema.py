"""The types of an ASN.1 module, in the form that paths, checks and the editor use."""

from __future__ import annotations

from dataclasses import dataclass, field
from threading import Lock
from typing import TYPE_CHECKING, Any, Literal

from designer.support.data_folders import shipped

if TYPE_CHECKING:
    from designer.barcode.asn1.modules import Changes

Kind = Literal[
    "SEQUENCE",
    "SEQUENCE OF",
    "CHOICE",
    "ENUMERATED",
    "INTEGER",
    "BOOLEAN",
    "IA5String",
    "UTF8String",
    "OCTET STRING",
    "OBJECT IDENTIFIER",
]
Value = dict[str, Any]


@dataclass(eq=False, slots=True)
class Type:
    """One type. Types refer to each other and may be recursive, as a via station is."""

    kind: Kind = "SEQUENCE"
    name: str = ""
    members: dict[str, Member] = field(default_factory=dict, repr=False)  # in wire order
    choices: tuple[str, ...] = ()  # of an ENUMERATED, in wire order
    bounds: tuple[int, int] | None = None  # an INTEGER's range, or a string's size
    extensible: bool = False
    codec: Any = field(default=None, repr=False)  # of a named type: what asn1tools compiled for it
    _item: Type | None = field(default=None, repr=False)

    @property
    def item(self) -> Type:
        """The type of the entries of a SEQUENCE OF."""
        assert self._item is not None
        return self._item

    @property
    def is_leaf(self) -> bool:
        return self.kind not in ("SEQUENCE", "SEQUENCE OF", "CHOICE")

    def describe(self) -> str:
        """What the type takes, in words: "a whole number from 0 to 1439"."""
        if self.kind == "ENUMERATED":
            return "one of " + ", ".join(self.choices)
        words = _WORDS[self.kind]
        if self.bounds is None:
            return words
        low, high = self.bounds
        if self.kind == "INTEGER":
            return f"{words} from {low} to {high}"
        return f"{words} of {low if low == high else f'{low} to {high}'} characters"


@dataclass(frozen=True, slots=True)
class Member:
    """An element of a SEQUENCE, or an alternative of a CHOICE."""

    name: str
    type: Type
    required: bool = True
    default: int | str | None = None


_WORDS = {
    "SEQUENCE": "a group of elements",
    "SEQUENCE OF": "a list",
    "CHOICE": "exactly one of its alternatives",
    "INTEGER": "a whole number",
    "BOOLEAN": "true or false",
    "IA5String": "ASCII text",
    "UTF8String": "text",
    "OCTET STRING": "bytes in hex",
    "OBJECT IDENTIFIER": "an object identifier such as 1.2.840.10045.3.1.7",
}
_loaded: dict[str, Type] = {}
_loading = Lock()  # Two threads of the editor may ask for one module at once.


def load(module: str, changes: Changes | None = None) -> Type:
    """The root type of a module in resources/asn1, such as "fcb-3". A module has one set of `changes`."""
    name = f"{module}, changed" if changes else module
    if name not in _loaded:
        with _loading:
            if name not in _loaded:
                text = shipped("resources", "asn1", f"{module}.asn").read_text(encoding="ascii")
                _loaded[name] = root_type(text, changes)
    return _loaded[name]


def root_type(text: str, changes: Changes | None = None) -> Type:
    """The first type that a module defines."""
    from designer.barcode.asn1.modules import compile_module

    definitions, codecs = compile_module(text, changes)
    named = {name: Type(name=name, codec=codecs[name]) for name in definitions}

    def refer(definition: dict[str, Any]) -> Type:
        return named.get(definition["type"]) or define(Type(), definition)

    def define(target: Type, definition: dict[str, Any]) -> Type:
        target.kind = definition["type"]
        members, values = definition.get("members", []), definition.get("values", [])
        target.extensible = None in members + values
        target.choices = tuple(value[0] for value in values if value)
        for member in filter(None, members):
            name, default = member["name"], member.get("default")
            required = default is None and not member.get("optional")
            target.members[name] = Member(name, refer(member), required, default)
        for bounds in definition.get("restricted-to") or definition.get("size", []):
            target.bounds = bounds if isinstance(bounds, tuple) else (bounds, bounds)
        if "element" in definition:
            target._item = refer(definition["element"])
        return target

    for name, definition in definitions.items():
        define(named[name], definition)
    return next(iter(named.values()))
