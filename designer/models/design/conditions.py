"""A field's `when`: conditions parted by commas, all of which must hold.

`via` is set, `!via` is not, `field8=2`, `stock!=blank`, `place_kind=couchette|berth`.
"""

import re
from dataclasses import dataclass
from functools import lru_cache

from designer.models.design.settings import Settings
from designer.models.facts.facts import Facts
from designer.models.facts.values import value_text
from designer.support.errors import InputError

_CONDITION = re.compile(r"\s*(!?)\s*([a-z_][a-z0-9_.*]*)\s*(?:(!?=)(.*))?")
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
        values = tuple(value.strip() for value in found[4].split("|")) if found[3] else ()
        conditions.append(Condition(found[2], values, bool(found[1]) != (found[3] == "!=")))
    return tuple(conditions)


def condition_is_met(when: str, facts: Facts, settings: Settings, item: int = 1) -> bool:
    for condition in parse_when(when):
        name = condition.name
        value = (
            getattr(settings, name) if name in SETTINGS else facts.values.get(name.replace("*", str(item)))
        )
        met = value_text(value).lower() in condition.values if condition.values else bool(value)
        if met == condition.negated:
            return False
    return True
