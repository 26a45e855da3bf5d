"""A field's `when`: conditions parted by commas, all of which must hold.

`via` is set, `!via` is not, `field8=2`, `stock!=blank`, `place_kind=couchette|berth`.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache

from designer.models.design.settings import Settings
from designer.models.facts.catalogue import Catalogue
from designer.models.facts.facts import Facts
from designer.models.facts.values import value_text
from designer.support.errors import InputError

_CONDITION = re.compile(r"\s*(!?)\s*([a-z_][a-z0-9_.*]*)\s*(?:(!?=)=?(.*))?")
SETTINGS = frozenset(Settings.model_fields)


@dataclass(frozen=True, slots=True)
class Condition:
    name: str  # a setting, or else a fact
    values: tuple[str, ...]
    negated: bool


@lru_cache(maxsize=1024)
def parse_when(text: str) -> tuple[Condition, ...]:
    conditions = []
    for part in filter(str.strip, text.lower().split(",")):
        if not (found := _CONDITION.fullmatch(part.rstrip())):
            raise InputError(f'"{part}" is no condition. Write it like via, !via or field8=2.')
        values = tuple(_unquoted(value.strip()) for value in found[4].split("|")) if found[3] else ()
        conditions.append(Condition(found[2], values, bool(found[1]) != (found[3] == "!=")))
    return tuple(conditions)


def _unquoted(value: str) -> str:
    return value[1:-1] if len(value) > 1 and value[0] == value[-1] and value[0] in "\"'" else value


def when_text(conditions: Iterable[Condition]) -> str:
    """The text that `parse_when` reads as these conditions."""

    def spelt(each: Condition) -> str:
        if any("," in value for value in each.values):
            raise InputError("A condition's value can't hold a comma. Remove it.")
        sign = "!" if each.negated else ""
        return f"{each.name}{sign}={'|'.join(each.values)}" if each.values else sign + each.name

    return ", ".join(map(spelt, conditions))


@lru_cache(maxsize=1024)
def for_each(when: str, over: str, catalogue: Catalogue) -> str:
    """The condition within a repeat or table over a list."""
    return when_text(replace(each, name=catalogue.for_each(each.name, over)) for each in parse_when(when))


def condition_is_met(when: str, facts: Facts, settings: Settings, item: int = 1) -> bool:
    for condition in parse_when(when):
        name = condition.name
        if "*" in name:
            name = name.replace("*", str(item))
        value = getattr(settings, name) if name in SETTINGS else facts.values.get(name)
        met = value_text(value).lower() in condition.values if condition.values else bool(value)
        if met == condition.negated:
            return False
    return True
