"""The longest values that can reach a coupon: from the station list, and the counts that the clause allows."""

import re
from collections.abc import Collection, Iterable
from itertools import product

from designer.models.design.design import Design
from designer.models.design.layout import Layout
from designer.models.design.page import Frame
from designer.models.face.page_facts import frame_facts
from designer.models.facts.catalogue import Fact
from designer.models.facts.countries import countries
from designer.models.facts.stations import stations_by_length

STATION = re.compile(r"(?:legs\.[0-9]+\.)?(?:from|to)_name")
_INDIVIDUAL = {"adults": 5, "children": 1}  # 918-2 1.1
_GROUP = {"adults": 88, "children": 11}  # together the most that the group documents' two digits count
_BY_NAME = {"child_age": "11", "youth_age": "25", "excluded_times": "06:00-08:59"}
_EXAMPLES = {
    "text": "Mmm",
    "code": "1",
    "count": "1",
    "money": "88.88",
    "date": "1988-08-28",
    "moment": "today+8 08:48",
    "days": "today+8",
    "flag": "yes",
    "route": "Mmm",
}
_FRAME_ITEMS = 6  # of each list
_LONG_TEXT, _LONG_AMOUNT = "Wolkenstein-Hammerbrook", "88888.88"
_SHORT = re.compile("countr|residence|category")  # texts that are codes in all but type
_COUNTRY = re.compile("countr|residence")


def example(fact: Fact) -> str:
    """Some value for a fact that the design leaves unset."""
    if fact.choices:
        return fact.choices[0]
    if fact.type == "text" and _COUNTRY.search(fact.path):
        return max(countries(), key=lambda country: max(map(len, country.names.values()))).iso
    if found := re.fullmatch(r"\[(0-9|A-Z)\]\{([0-9]+)\}", fact.pattern):
        return ("8" if found[1] == "0-9" else "M") * int(found[2])
    return _BY_NAME.get(fact.name, _EXAMPLES.get(fact.type, "Mmm"))


def station_names(design: Design, *, full: bool = False) -> list[str]:
    """The shortest first. Without `fit`, it is the list's short names that reach the grid."""
    return stations_by_length(full=full or design.settings.fit)


def longest_values(design: Design, layout: Layout, facts: Iterable[Fact]) -> dict[str, str]:
    """A value for each of these facts that has a longest one, or that is unset. The others keep the design's."""
    values, station = {}, station_names(design)[-1]
    for fact in facts:
        if STATION.fullmatch(fact.name):
            values[fact.name] = station
        elif fact.name in layout.allows:
            values[fact.name] = str(max(layout.allows[fact.name]))
        elif not design.facts.get(fact.name) and not fact.derived and not _follows(design, layout, fact):
            values[fact.name] = example(fact)
    if {"adults", "children", "passengers"} & {fact.name for fact in facts}:
        values |= _party(layout)
    return values


def frame_values(design: Design, frames: Iterable[Frame], given: Collection[str]) -> dict[str, str]:
    """For all that frames show. They have no cells to count, so open text and amounts get a long value too."""
    catalogue, values, station = design.catalogue, {}, station_names(design, full=True)[-1]
    for frame, item in product(frames, range(1, _FRAME_ITEMS + 1)):
        for fact in frame_facts(frame, catalogue, item, with_shown=True):
            now = design.facts.get(fact.name, "") if fact.name in given else ""
            if STATION.fullmatch(fact.name):
                values[fact.name] = station
            elif fact.type == "text" and not (fact.preset or fact.derived or _SHORT.search(fact.path)):
                values[fact.name] = max(now, _LONG_TEXT, key=len)
            elif fact.type == "money" and not fact.name.endswith("_rate"):
                values[fact.name] = max(now, _LONG_AMOUNT, key=len)
            elif not design.facts.get(fact.name) and not fact.derived:
                values[fact.name] = example(fact)
    return values


def _follows(design: Design, layout: Layout, fact: Fact) -> bool:
    return fact.type == "count" and any(design.catalogue[path].name == fact.name for path in layout.follows)


def _party(layout: Layout) -> dict[str, str]:
    if "passengers" in layout.allows:
        most = max(layout.allows["passengers"])
        counts = {"adults": max(most - 1, 1), "children": min(most - 1, 1), "passengers": most}
    else:
        counts = _GROUP if layout.document in ("group", "countermark") else _INDIVIDUAL
    return {name: str(count) for name, count in counts.items()}
