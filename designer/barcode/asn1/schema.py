"""The types of an ASN.1 module, read from its notation (ITU-T X.680) in resources/asn1."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal, cast

from designer.models.resources import shipped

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
_TOKEN = re.compile(r'SEQUENCE OF|OCTET STRING|OBJECT IDENTIFIER|\.\.\.?|::=|"\w*"|-?\w+|\S')


@cache
def load(module: str) -> Type:
    """The root type of a module, such as "fcb-3" or "dosipas-2"."""
    text = shipped("resources", "asn1", f"{module}.asn").read_text(encoding="ascii")
    return _Parser(text).module()


class _Parser:
    """Knows just the notation that the project's own modules use."""

    def __init__(self, text: str) -> None:
        body = re.sub(r"--.*", "", text).partition("BEGIN")[2]
        self.tokens: list[str] = _TOKEN.findall(body)[::-1]
        self.named: dict[str, Type] = {}

    def module(self) -> Type:
        root = self.reference(self.tokens[-1])
        while not self.accept("END"):
            target = self.reference(self.tokens.pop())
            self.expect("::=")
            self.definition(target)
        return root

    def reference(self, name: str) -> Type:
        if name not in self.named:
            self.named[name] = Type(name=name)
        return self.named[name]

    def type(self) -> Type:
        if self.tokens[-1] in _WORDS:
            return self.definition(Type())
        return self.reference(self.tokens.pop())

    def definition(self, target: Type) -> Type:
        target.kind = cast("Kind", self.tokens.pop())
        if target.kind == "SEQUENCE OF":
            target._item = self.type()
        elif self.accept("("):
            target.bounds = self.constraint()
        elif self.accept("{"):
            while not self.accept("}"):
                self.element(target)
                self.accept(",")
        return target

    def constraint(self) -> tuple[int, int]:
        if self.accept("SIZE"):
            self.expect("(")
            bounds = self.constraint()
        else:
            low = int(self.tokens.pop())
            bounds = low, int(self.tokens.pop()) if self.accept("..") else low
        self.expect(")")
        return bounds

    def element(self, owner: Type) -> None:
        name = self.tokens.pop()
        if name == "...":
            owner.extensible = True
        elif owner.kind == "ENUMERATED":
            self.expect("(", str(len(owner.choices)), ")")
            owner.choices += (name,)
        else:
            kind = self.type()
            default: int | str | None = None
            if self.accept("DEFAULT"):
                token = self.tokens.pop()
                default = int(token) if token.isdigit() else token.strip('"')
            required = default is None and not self.accept("OPTIONAL")
            owner.members[name] = Member(name, kind, required, default)

    def accept(self, token: str) -> bool:
        found = self.tokens[-1] == token
        if found:
            self.tokens.pop()
        return found

    def expect(self, *tokens: str) -> None:
        for token in tokens:
            if not self.accept(token):
                raise ValueError(f"ASN.1 module: expected {token}, found {self.tokens[-1]}")
