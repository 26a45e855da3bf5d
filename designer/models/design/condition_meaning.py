"""What a condition's names stand for: to say it in words, and to find one that can never hold."""

from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

from designer.models.design.conditions import SETTINGS, Condition, parse_when
from designer.models.design.design import ANY_DAY
from designer.models.design.settings import Settings
from designer.models.facts.catalogue import Catalogue, Fact
from designer.models.facts.moments import is_relative
from designer.models.facts.values import value_text
from designer.support.errors import InputError
from designer.support.findings import Finding, warning

_YES_NO = ("yes", "no")
_ALWAYS_SET = ("language", "issued_at")
_ANY_OTHER = "\0"  # stands for the values that no condition names


class Subject(NamedTuple):
    """A setting or fact that a condition tests. Of any other name, nothing is known."""

    key: str  # the same for a fact's short and long name
    label: str
    choices: tuple[str, ...] = ()
    is_flag: bool = False
    is_always_set: bool = False
    fact: Fact | None = None


def subject_of(name: str, catalogue: Catalogue) -> Subject:
    if name in SETTINGS:
        choices = Settings.choices(name)
        title = Settings.model_fields[name].title or name
        return Subject(name, title, tuple(choices or _YES_NO), not choices, is_always_set=True)
    if not (fact := catalogue.find(name.replace("*", "1"))):
        return Subject(name, name.replace("_", " ").replace(".", " ").capitalize())
    label = f"{fact.label} {fact.item}" if fact.item > 1 else fact.label
    is_flag = fact.type == "flag"
    choices = _YES_NO if is_flag else fact.choices
    return Subject(name if "*" in name else fact.path, label, choices, is_flag, name in _ALWAYS_SET, fact)


def in_words(when: str, catalogue: Catalogue, *, quoted: bool = False) -> str:
    """`quoted` sets the labels off, for use within a sentence."""

    def worded(condition: Condition) -> str:
        subject = subject_of(condition.name, catalogue)
        label = f'"{subject.label}"' if quoted else subject.label
        if subject.is_flag and not condition.values:
            return f"{label} is {'no' if condition.negated else 'yes'}"
        values = " or ".join(value.replace("_", " ") or "empty" for value in condition.values)
        return f"{label} is {'not ' if condition.negated else ''}{values or 'set'}"

    return ", and ".join(dict.fromkeys(map(worded, parse_when(when))))


@lru_cache(maxsize=1024)
def fault_in(when: str, catalogue: Catalogue) -> str:
    """Why the condition can never hold, or names a value that can't occur. Empty if it is sound."""
    tests: dict[Subject, list[Condition]] = defaultdict(list)
    subjects: dict[str, Subject] = {}
    for condition in parse_when(when):
        subject = subject_of(condition.name, catalogue)
        tests[subjects.setdefault(subject.key, subject)].append(condition)
        for value in condition.values:
            if advice := _advice_on(value, subject):
                return f'{condition.name} is never "{value}". {advice}'
    for subject, conditions in tests.items():
        named = (value for condition in conditions for value in condition.values)
        values = [*map(str.lower, subject.choices)] or [*named, _ANY_OTHER]
        values += [] if subject.is_always_set else [""]
        if not any(all(_holds(each, value, subject) for each in conditions) for value in values):
            return f"No value of {conditions[0].name} meets this condition. Change or remove a part of it."
    return ""


def condition_findings(when: str, catalogue: Catalogue, where: str, cells: str = "") -> list[Finding]:
    """A warning, since designs of format 1 with such a condition could be issued."""
    fault = fault_in(when, catalogue) if when else ""
    return [warning("condition", fault, where=where, cells=cells, attribute="when")] if fault else []


def _advice_on(value: str, subject: Subject) -> str:
    """Empty for a value that can occur. Values are compared as text, so 1 and 01 differ."""
    if not value:
        return "It always has a value." if subject.is_always_set else ""
    if subject.choices:
        return "" if value in map(str.lower, subject.choices) else f"Use {' or '.join(subject.choices)}."
    if not (fact := subject.fact) or fact.type not in ("count", "money", "date", "moment"):
        return ""
    if is_relative(value):
        return "Write the day like 2027-03-10."
    try:
        spelling = value_text(fact.parse(value.upper(), ANY_DAY))
    except InputError as cause:
        return cause.without_place.partition(". ")[2] or cause.without_place
    return "" if spelling.lower() == value else f"Write {spelling}."


def _holds(condition: Condition, value: str, subject: Subject) -> bool:
    is_number = subject.fact and subject.fact.type in ("count", "money")
    is_set = bool(value.strip("0.") if is_number else value) and not (subject.is_flag and value == "no")
    return (value in condition.values if condition.values else is_set) != condition.negated
