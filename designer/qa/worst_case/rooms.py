"""A field's real room: the longest value that it prints without running out of its cells or into another's."""

from bisect import bisect_left
from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from designer.models.design.conditions import parse_when
from designer.models.design.design import Coupon, Design
from designer.models.design.layout import Field
from designer.models.face.compose import compose
from designer.models.face.typeset import needed_facts
from designer.models.facts.catalogue import Fact
from designer.models.facts.shortening import cells_of
from designer.models.rules.layout import check_layout
from designer.qa.worst_case.longest import STATION, station_names
from designer.qa.worst_case.variants import CouponVariants
from designer.support.findings import Finding

_BREAKING = ("overflow", "overlap")
_WORD = "Mmmmmmm "  # so that a field of several rows can wrap


class Room(NamedTuple):
    coupon: int
    field: str
    cells: str
    fact: str
    characters: int  # in the language that leaves the fewest
    breaking_value: str  # the shortest that doesn't fit
    runs_into: str  # the field that it would print over, if that and not its own edge is the limit

    def as_json(self) -> dict[str, object]:
        return self._asdict()


def rooms(variants: CouponVariants, coupon: int, now: datetime) -> Iterator[Room]:
    """One for each fact of open length in each field. Shortening is off, since it is what the room calls for."""
    for field in variants.layout.fields:
        design = variants.meeting(parse_when(field.when))
        paths = needed_facts((field.text,), variants.fullest.catalogue, field.items[0]).paths
        if design:  # a fact shares its field only with those that the design sets
            made_up = dict.fromkeys(set(paths) & design.facts.keys() - variants.given, "")
            design = design.model_copy(update={"facts": design.facts | made_up})
        for fact in filter(None, map(variants.fullest.catalogue.find, paths)):
            if (
                design
                and _is_open(fact, field)
                and (room := _room(design, field, fact, variants.languages, now))
            ):
                yield room._replace(coupon=coupon)


def _is_open(fact: Fact, field: Field) -> bool:
    is_elastic = any(
        name in field.text for name in (":country", ":own", ":cut", ":fill", ":second", ":english")
    )
    return fact.type in ("text", "code", "route", "money") and not fact.pattern and not is_elastic


def _room(design: Design, field: Field, fact: Fact, languages: list[str], now: datetime) -> Room | None:
    layout = design.coupons[0].layout
    near = [
        other.model_copy(update={"overflow": "error"})
        for other in layout.fields
        if any(one.overlaps(two) for one in field.places for two in other.places)
    ]
    few = layout.model_copy(update={"fields": tuple(near), "shapes": (), "obligations": ()})
    alone = design.model_copy(update={"coupons": (Coupon(layout=few),), "conditions": ""})
    most = 15 if fact.type == "money" else sum(at.width * at.height for at in field.places) + 1
    is_worded = "{@" in field.text or fact.type == "money" or len(near) > 1

    def breach(length: int, language: str) -> Finding | None:
        facts = alone.facts | {fact.name: _value(fact, field, length), "language": language}
        face = compose(alone.model_copy(update={"facts": facts}), now)[0]
        return next((each for each in (*face.findings, *check_layout(face)) if _is_about(each, field)), None)

    first, cause = most + 1, None
    for language in languages if is_worded else languages[:1]:
        if found := breach(first - 1, language):
            first = bisect_left(range(first - 1), True, 1, key=lambda length: bool(breach(length, language)))
            cause = breach(first, language) or found
            if first == 1:
                break
    if cause is None:
        return None
    longer = (name for name in station_names(design, full=True) if cells_of(name) >= first)
    value = next(longer, "") if STATION.fullmatch(fact.name) else ""
    kind = "An amount" if fact.type == "money" else "Any text"
    other = next((name for name in (cause.where, cause.other) if name != field.name), "")
    return Room(
        0, field.name, field.at, fact.name, first - 1, value or f"{kind} of {first} characters", other
    )


def _is_about(finding: Finding, field: Field) -> bool:
    return finding.rule in _BREAKING and field.name in (finding.where, finding.other)


def _value(fact: Fact, field: Field, length: int) -> str:
    if fact.type == "money":
        return f"{'8' * min(max(length - 3, 1), 12)}.88"
    wraps = field.more or field.range.height > 1
    pattern = (_WORD.replace(" ", "*") if fact.type == "route" else _WORD) if wraps else "m"
    text = (pattern * length)[: length - 1] + "m"
    return text.upper() if fact.type == "code" else text.capitalize()
