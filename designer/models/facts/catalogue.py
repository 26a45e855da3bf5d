"""Which facts exist: the shipped ones in `resources/facts.toml`, and a team's own."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cache

from designer.models.facts.moments import is_relative
from designer.models.facts.values import FactType, Value, parse_value
from designer.support import limits
from designer.support.data_folders import shipped
from designer.support.errors import InputError, suggest
from designer.support.identity_cache import by_identity
from designer.support.remedies import Remedy, with_remedy
from designer.support.storage import read_toml
from designer.support.stored_model import Stored

_ITEM = re.compile(r"([a-z_0-9]+)\.([0-9]{1,9})(\.[a-z_0-9]+)?")


class OwnFact(Stored):
    """A fact that a team adds to a design."""

    type: FactType = "text"
    label: str = ""
    options: tuple[str, ...] = ()  # of a choice


@dataclass(frozen=True, slots=True)
class Fact:
    """What is known of a fact. In the catalogue a list's item is `legs.*.train`; `find` fills in the number."""

    path: str
    type: FactType
    label: str
    group: str
    short: str = ""  # the name of the first item
    also: tuple[str, ...] = ()  # what else people call it
    choices: tuple[str, ...] = ()
    pattern: str = ""  # a value that doesn't match is a finding, so that QA can still force it
    hint: str = ""
    derived: bool = False  # has a value although nobody sets one
    preset: bool = False  # a template's value is part of what the document is, and no example
    worded: bool = False  # "@standard_fare" stands for that word in the ticket's language
    list: str = ""
    item: int = 0
    name: str = field(init=False)  # the one spelling under which designs store the fact

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", self.short or self.path)

    def path_in(self, item: int | str) -> str:
        """The path of the same fact in another item, or with "*" in the catalogue."""
        return self.path.replace(f".{self.item}", f".{item}", 1) if self.list else self.path

    def parse(self, text: str, today: date) -> Value:
        try:
            # Only a relative date depends on the day, so any other value is read once for all days.
            dated = self.type == "days" or (self.type in ("date", "moment") and is_relative(text))
            return parse_value(self.type, text, today if dated else date.min, self.choices)
        except InputError as cause:
            raise cause.placed(self.name, where=self.name, value=text) from cause


class Catalogue:
    def __init__(self, facts: Mapping[str, Fact]) -> None:
        self.facts = dict(facts)
        self.lists = tuple(dict.fromkeys(fact.list for fact in facts.values() if fact.list))
        self._short = {fact.short: path.replace("*", "1") for path, fact in facts.items() if fact.short}
        self._found: dict[str, Fact] = {}

    def find(self, path: str) -> Fact | None:
        """The fact at a path, short or long, in any letter case."""
        if (fact := self._found.get(path)) is None and (fact := self._look_up(path)) is not None:
            self._found[path] = fact
        return fact

    def __getitem__(self, path: str) -> Fact:
        if fact := self._found.get(path) or self.find(path):
            return fact
        raise InputError(self.refusal(path), where=path, value=path)

    def refusal(self, path: str, *, hinted: bool = True) -> str:
        """Why a path names no fact. The search for a near name takes milliseconds, so many refusals go without."""
        item = _ITEM.fullmatch(path.lower())
        if item and item[1] in self.lists and not 1 <= int(item[2]) <= limits.LIST_ITEMS:
            return f'There is no fact "{path}": lists count from 1 to {limits.LIST_ITEMS}.'
        hint = (self._called(path) or suggest(path, self.names(item[2] if item else "1"))) if hinted else ""
        return with_remedy(f'There is no fact "{path}".{hint}', None if hint else Remedy.LIST_FACTS)

    def names(self, item: str = "1") -> list[str]:
        return [*self._short, *(path.replace("*", item) for path in self.facts)]

    def for_each(self, name: str, over: str) -> str:
        """Within a repeat over its list, a short name stands for each item's fact, as the path with * does."""
        path = self._short.get(name, "")
        return path.replace(".1", ".*", 1) if over and path.startswith(f"{over}.") else name

    def moved_up(self, fact: Fact, items: int) -> str:
        """The name that a list's fact has when its item moves up by so many places."""
        return self[fact.path_in(fact.item - items)].name

    def _called(self, text: str) -> str:
        """Suggest the fact that has this text as its label or as another name."""
        words = text.replace("_", " ").casefold()
        for fact in self.facts.values():
            if words in map(str.casefold, (fact.label, *fact.also)):
                return f' Did you mean "{fact.name.replace("*", "1")}"?'
        return ""

    def _look_up(self, path: str) -> Fact | None:
        path = path.strip().lower()
        path = self._short.get(path, path)
        if not (item := _ITEM.fullmatch(path)):
            return None if "*" in path else self.facts.get(path)
        fact, number = self.facts.get(f"{item[1]}.*{item[3] or ''}"), int(item[2])
        if fact is None or not 1 <= number <= limits.LIST_ITEMS:
            return None
        short = fact.short if number == 1 else ""
        return replace(fact, path=fact.path.replace("*", str(number)), short=short, item=number)


@cache
def standard_catalogue() -> Catalogue:
    facts = {}
    for group, entries in read_toml(shipped("resources", "facts.toml")).items():
        for path, entry in entries.items():
            given = {"type": "choice" if "choices" in entry else "text"} | entry
            given |= {name: tuple(entry.get(name, ())) for name in ("choices", "also")}
            facts[path] = Fact(path, group=group, list=path.partition(".")[0] if "*" in path else "", **given)
    return Catalogue(facts)


@by_identity
def catalogue_with(own: Mapping[str, OwnFact]) -> Catalogue:
    """The shipped facts and a team's own. An own fact wins, so that a later release's new fact breaks no design."""
    standard = standard_catalogue()
    added = {
        name: Fact(
            name,
            fact.type,
            fact.label or name.replace("_", " ").capitalize(),
            "Own facts",
            choices=fact.options,
        )
        for name, fact in own.items()
    }
    return Catalogue(standard.facts | added) if added else standard
