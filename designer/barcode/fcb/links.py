"""Links between facts and FCB elements. Each works both ways, so one table drives writing and reading."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from designer.barcode.asn1.schema import Value
from designer.barcode.readings import FoundFacts
from designer.models.face.face import Face
from designer.models.facts.catalogue import standard_catalogue
from designer.models.facts.facts import Facts
from designer.models.facts.values import has_three_decimals
from designer.support.findings import Finding, note
from designer.support.text import in_ascii

CLAUSE = "B.12 11"
_PLAIN_NUMBER = re.compile("0|[1-9][0-9]{0,17}")
_COMPANY = re.compile("(?!0+$)[0-9]{1,4}")


class Origin(NamedTuple):
    """Which fact an element came from, so that a finding can name it."""

    element: str
    value: object
    fact: str


@dataclass(slots=True)
class SourceTicket:
    """The ticket that is being written. In a fact's path, `*` stands for `item`."""

    face: Face
    issued: date  # in UTC: FCB counts its days from here
    item: int = 1
    findings: list[Finding] = field(default_factory=list)
    origins: list[Origin] = field(default_factory=list)
    facts: Facts = field(init=False)

    def __post_init__(self) -> None:
        self.facts = self.face.facts

    def at(self, item: int) -> "SourceTicket":
        return SourceTicket(self.face, self.issued, item, self.findings, self.origins)

    def path(self, fact: str) -> str:
        return fact.replace("*", str(self.item)) if "*" in fact else fact

    def text(self, fact: str) -> str:
        return self.facts.text(self.path(fact))

    def put(self, node: Value, element: str, value: object, fact: str) -> None:
        self.origins.append(Origin(element, value, self.path(fact)))
        if value is not None and value != "":
            node[element] = value

    def shows(self, fact: str) -> bool:
        """Whether the face has it. The coupons of a set share facts that only some of them are about."""
        known = standard_catalogue()[self.path(fact)]
        whole_name = known.path.replace("first_name", "name").replace("last_name", "name")
        paths = {known.name, known.path, known.list, whole_name, whole_name.removeprefix("travellers.1.")}
        paths |= {"price"} if fact == "currency" else set()
        return any(not paths.isdisjoint(text.facts) for text in self.face.texts if text.on_face)

    def words(self, *facts: str) -> str:
        """The words with which the face shows facts, in the ticket's language."""
        texts = dict.fromkeys(
            text for text in self.face.printed for path in text.facts if path.startswith(facts)
        )
        return " ".join(word for text in texts for line in text.lines for word in line.split())

    @property
    def decimals(self) -> int:
        """Of every amount in U_FLEX."""
        price = self.facts.money("price")
        return 3 if price and has_three_decimals(price) else 2

    def remark(self, fact: str, message: str) -> None:
        self.findings.append(note("fcb-omits", message, clause=CLAUSE, where=self.path(fact)))


@dataclass(slots=True)
class TargetFacts:
    """The facts that are being read."""

    found: FoundFacts
    issued: date | None
    decimals: int = 2
    item: int = 1

    def at(self, item: int) -> "TargetFacts":
        return TargetFacts(self.found, self.issued, self.decimals, item)

    def put(self, fact: str, value: object) -> None:
        if value is not None:
            self.found.put(fact.replace("*", str(self.item)) if "*" in fact else fact, value)


class Link:
    def write(self, source: SourceTicket, node: Value) -> None:
        """Put what the facts give into the node, in the form of FCB 3."""

    def read(self, node: Value, target: TargetFacts) -> None:
        """Take facts from a node of any version. It may be incomplete, after damage."""


Links = tuple[Link, ...]


def written(table: Links, source: SourceTicket) -> Value:
    node: Value = {}
    for link in table:
        link.write(source, node)
    return node


def read_table(table: Links, node: Value, target: TargetFacts) -> None:
    for link in table:
        link.read(node, target)


@dataclass(frozen=True)
class Plain(Link):
    """Text or a count, as it is."""

    element: str
    fact: str

    def write(self, source: SourceTicket, node: Value) -> None:
        value = source.facts.values.get(source.path(self.fact))
        source.put(node, self.element, value if type(value) is int else source.text(self.fact), self.fact)

    def read(self, node: Value, target: TargetFacts) -> None:
        if self.element in node:
            target.put(self.fact, node[self.element])


@dataclass(frozen=True)
class Numbers(Link):
    """A list of numbers, which the fact parts by blanks. Anything else in it is a finding of the rules."""

    element: str
    fact: str

    def write(self, source: SourceTicket, node: Value) -> None:
        numbers = [int(each) for each in re.findall("[0-9]{1,18}", source.text(self.fact))]
        source.put(node, self.element, numbers or None, self.fact)

    def read(self, node: Value, target: TargetFacts) -> None:
        if self.element in node:
            target.put(self.fact, " ".join(str(number) for number in node[self.element] if number >= 0))


@dataclass(frozen=True)
class Ascii(Plain):
    """Text for an element that takes ASCII alone."""

    def write(self, source: SourceTicket, node: Value) -> None:
        text = source.text(self.fact)
        source.put(node, self.element, in_ascii(text), self.fact)
        if not text.isascii():
            source.remark(self.fact, f'FCB holds it in ASCII, as "{node.get(self.element, "")}".')


@dataclass(frozen=True)
class Joined(Link):
    """Free text from several facts. It is read as the first."""

    element: str
    facts: tuple[str, ...]
    printed: tuple[str, ...] = ()  # facts that mean something only in the face's words

    def write(self, source: SourceTicket, node: Value) -> None:
        lines = (*map(source.words, self.printed), *map(source.text, self.facts))
        source.put(node, self.element, "\n".join(filter(None, lines)), self.facts[0])

    def read(self, node: Value, target: TargetFacts) -> None:
        target.put(self.facts[0], node.get(self.element))


@dataclass(frozen=True)
class Mandatory(Link):
    """A link whose element is mandatory, although a sound ticket may lack the fact."""

    link: Plain
    otherwise: Callable[[SourceTicket], int | str]

    def write(self, source: SourceTicket, node: Value) -> None:
        self.link.write(source, node)
        if self.link.element not in node:
            node[self.link.element] = value = self.otherwise(source)
            source.remark(self.link.fact, f'It is unset and FCB demands it, so U_FLEX says "{value}".')

    def read(self, node: Value, target: TargetFacts) -> None:
        self.link.read(node, target)


@dataclass(frozen=True)
class Code(Link):
    """An identifier in `…Num`, or in `…IA5` where a number would lose letters or zeros."""

    stem: str
    fact: str
    otherwise: str = ""  # a fact to write when the first is unset

    def write(self, source: SourceTicket, node: Value) -> None:
        fact = self.fact if source.text(self.fact) or not self.otherwise else self.otherwise
        text = source.text(fact)
        if self.is_number(text):
            source.put(node, f"{self.stem}Num", int(text), fact)
        else:
            source.put(node, f"{self.stem}IA5", text, fact)

    def read(self, node: Value, target: TargetFacts) -> None:
        text = self.text(node)
        if not self.otherwise or text != target.found.facts.get(self.otherwise):
            target.put(self.fact, text)

    def is_number(self, text: str) -> bool:
        return _PLAIN_NUMBER.fullmatch(text) is not None

    def text(self, node: Value) -> str:
        return str(node.get(f"{self.stem}Num", node.get(f"{self.stem}IA5", "")))


@dataclass(frozen=True)
class Company(Code):
    """A RICS code, which always has four digits."""

    def is_number(self, text: str) -> bool:
        return _COMPANY.fullmatch(text) is not None

    def text(self, node: Value) -> str:
        return super().text(node).zfill(4 if f"{self.stem}Num" in node else 0)


@dataclass(frozen=True)
class Carriers(Link):
    """The listed carriers, or else those that the routes name."""

    stem: str = "carrier"

    def write(self, source: SourceTicket, node: Value) -> None:
        routes = (leg.route("via") for leg in source.facts.items("legs"))
        on_routes = dict.fromkeys(code for route in routes if route for code in route.carriers)
        codes = source.facts.texts("carriers") or tuple(on_routes)
        if codes and all(map(_COMPANY.fullmatch, codes)):
            node[f"{self.stem}Num"] = list(map(int, codes))
        elif codes:
            source.put(node, f"{self.stem}IA5", list(codes), "carriers.1")

    def read(self, node: Value, target: TargetFacts) -> None:
        codes = [f"{code:04}" for code in node.get(f"{self.stem}Num", ())] + node.get(f"{self.stem}IA5", [])
        for number, code in enumerate(codes, 1):
            target.put(f"carriers.{number}", code)


@dataclass(frozen=True)
class Money(Link):
    element: str = "price"
    fact: str = "price"

    def write(self, source: SourceTicket, node: Value) -> None:
        if source.item == 1 and (amount := source.facts.money(self.fact)) is not None:
            source.put(node, self.element, int(amount.scaleb(source.decimals)), self.fact)

    def read(self, node: Value, target: TargetFacts) -> None:
        if self.element in node:
            cents, rest = divmod(node[self.element] * 100, 10**target.decimals)
            exact = Decimal(node[self.element]).scaleb(-target.decimals)
            target.put(self.fact, exact if rest else Decimal(cents).scaleb(-2))


@dataclass(frozen=True)
class Choice(Link):
    element: str
    fact: str
    names: Mapping[str, str | int]  # the fact's choice, and FCB's

    def write(self, source: SourceTicket, node: Value) -> None:
        source.put(node, self.element, self.names.get(source.text(self.fact)), self.fact)

    def read(self, node: Value, target: TargetFacts) -> None:
        target.put(self.fact, {name: own for own, name in self.names.items()}.get(node.get(self.element, "")))


@dataclass(frozen=True)
class Flag(Link):
    """A mandatory flag. Only a raised one gives a fact."""

    element: str
    fact: str

    def write(self, source: SourceTicket, node: Value) -> None:
        source.put(node, self.element, source.facts.flag(self.fact), self.fact)

    def read(self, node: Value, target: TargetFacts) -> None:
        target.put(self.fact, "yes" if node.get(self.element) else None)


@dataclass(frozen=True)
class Computed(Link):
    """An element that is computed from the ticket. Reading it gives no fact."""

    element: str
    value: Callable[[SourceTicket], object]
    fact: str = ""

    def write(self, source: SourceTicket, node: Value) -> None:
        source.put(node, self.element, self.value(source), self.fact)


@dataclass(frozen=True)
class WhenGiven(Link):
    """Links that most tickets don't need. They write only if one of the facts is set, which keeps a batch fast."""

    facts: tuple[str, ...]
    table: Links

    def write(self, source: SourceTicket, node: Value) -> None:
        if not source.facts.values.keys().isdisjoint(self.facts):
            for link in self.table:
                link.write(source, node)

    def read(self, node: Value, target: TargetFacts) -> None:
        read_table(self.table, node, target)


@dataclass(frozen=True)
class Items(Link):
    """A SEQUENCE OF, with an entry for each item of a list of facts."""

    element: str
    over: str
    table: Links

    def write(self, source: SourceTicket, node: Value) -> None:
        items = [number for number, item in enumerate(source.facts.items(self.over), 1) if item.values]
        if items:
            node[self.element] = [written(self.table, source.at(item)) for item in items]

    def read(self, node: Value, target: TargetFacts) -> None:
        for item, entry in enumerate(node.get(self.element, ()), 1):
            read_table(self.table, entry, target.at(item))


@dataclass(frozen=True)
class Group(Link):
    """Links into an inner SEQUENCE, which is left out while it is empty."""

    element: str
    table: Links

    def write(self, source: SourceTicket, node: Value) -> None:
        if inner := written(self.table, source):
            node[self.element] = inner

    def read(self, node: Value, target: TargetFacts) -> None:
        read_table(self.table, node.get(self.element, {}), target)
