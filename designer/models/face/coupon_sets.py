"""Turns a design's coupons into the coupons that are printed, each with its own facts and numbers."""

import re
from collections.abc import Iterator
from datetime import datetime

from designer.models.design.conditions import condition_is_met
from designer.models.design.design import Coupon, Design
from designer.models.design.texts.wording import inflect
from designer.models.face.phrasing import locale_of
from designer.models.face.work_limits import Workload
from designer.models.facts.catalogue import Fact
from designer.models.facts.facts import Facts, resolve
from designer.support.errors import InputError

COUNTED = ("serial_number", "stock_number", "tcn")


def printed_coupons(
    design: Design, now: datetime, first_of: int | None = None, copy: int = 0
) -> list[tuple[int, Facts]]:
    """For each printed coupon, the index of the design's coupon and its facts.

    With `first_of`, only one of those that the coupon at this index makes: `copy`, counted from 0, or its last.
    """

    def read(coupon: Coupon, given: dict[str, str]) -> Facts:
        fixed = {"language": coupon.layout.language, "second_language": ""} if coupon.layout.language else {}
        follows = {
            path: leader
            for path, leader in coupon.layout.product.followers(coupon.layout.follows, given).items()
            if not coupon.continues or design.catalogue[path].list != coupon.continues
        }
        return resolve(_worded(design, given | fixed), design.catalogue, now, follows)

    only, workload = design.coupons[0], Workload()
    if len(design.coupons) == 1 and not (only.when or only.copies or only.continues):
        workload.add_coupon(design, only, design.facts | only.facts)
        return [(0, read(only, {"page": "1", "pages": "1"} | design.facts | only.facts))]
    planned: list[tuple[int, dict[str, str]]] = []
    whole = resolve(design.facts | only.facts, design.catalogue, now, only.layout.follows)
    for index, coupon in enumerate(design.coupons):
        workload.add_coupon(design, coupon, given := design.facts | coupon.facts)
        for further, own in enumerate(_copies(design, coupon, whole, read(coupon, given))):
            if further:
                workload.add_coupon(design, coupon, own)
            if not coupon.when or condition_is_met(coupon.when, read(coupon, own), design.settings):
                planned.append((index, own))
    if not planned:
        raise InputError(
            "The design makes no coupon: its conditions or counts leave out every one. Change them."
        )
    main = planned[0][1].get("ticket_number", "")
    for page, (index, given) in enumerate(planned, 1):
        own = design.coupons[index].facts
        numbered = {design.catalogue[path].name for path in design.coupons[index].numbered}
        earlier = sum(other == index for other, _ in planned[: page - 1]) if own or numbered else 0
        given |= {
            name: own.get(name, str(value)) for name, value in (("page", page), ("pages", len(planned)))
        }
        if page > 1 and main:
            number, suffix = (own["ticket_number"], earlier + 1) if own.get("ticket_number") else (main, page)
            given["ticket_number"] = f"{number}-{suffix}" if suffix > 1 else number
            given["main_ticket_number"] = own.get("main_ticket_number", main)
        for name in COUNTED:
            given[name] = incremented(given.get(name, ""), earlier if name in own else page - 1)
        for name in numbered.difference(COUNTED):
            given[name] = incremented(given.get(name, ""), earlier)
    if first_of is not None:
        planned = [each for each in planned if each[0] == first_of][: copy + 1][-1:]
    return [(index, read(design.coupons[index], given)) for index, given in planned]


def _worded(design: Design, given: dict[str, str]) -> dict[str, str]:
    language = given.get("language", "").lower() or "en"
    words = locale_of(design.settings, design.wording, language, "").words
    for path, text in given.items():
        if text[:1] == "@" and design.catalogue[path].worded:
            key = text[1:].lower()
            given[path] = inflect(words[language].get(key) or words["en"].get(key, text), None)
    return given


def incremented(number: str, steps: int) -> str:
    """The identifier with its final digits increased, keeping leading zeros."""
    if not steps or not (found := re.search(r"([0-9]{1,30})([^0-9]*)$", number)):
        return number
    return f"{number[: found.start()]}{int(found[1]) + steps:0{len(found[1])}}{found[2]}"


def _copies(design: Design, coupon: Coupon, main: Facts, facts: Facts) -> Iterator[dict[str, str]]:
    given = design.facts | coupon.facts
    if coupon.copies:
        for number in range(1, (facts.number(design.catalogue[coupon.copies].path) or 0) + 1):
            yield given | {"running_number": str(number)}
    elif coupon.continues:
        room = _room(coupon)
        # The items are those of the main coupon, with all that follows there, such as a return leg.
        followed = {design.catalogue[path].name: main.text(path) for path in design.coupons[0].layout.follows}
        listed = {
            path: text for path, text in followed.items() if design.catalogue[path].list == coupon.continues
        }
        items = max(len(main.items(coupon.continues)), 1)
        for start in range(coupon.first - 1, items, room):
            yield _window(design, design.facts | listed, coupon.continues, start, room) | coupon.facts
    else:
        yield given


def _room(coupon: Coupon) -> int:
    """How many items of the list that it continues a coupon shows."""
    repeats = [field.repeat for field in coupon.layout.fields if field.repeat]
    return max((repeat.last for repeat in repeats if repeat.over == coupon.continues), default=1)


def fact_behind(design: Design, index: int, copy: int, fact: Fact) -> Fact:
    """The design's fact that a copy of a coupon shows as `fact`. A continued list is counted from 1 on each."""
    coupon = design.coupons[index]
    if not coupon.continues or fact.list != coupon.continues:
        return fact
    return design.catalogue.find(fact.path_in(fact.item + coupon.first - 1 + copy * _room(coupon))) or fact


def _window(design: Design, given: dict[str, str], name: str, start: int, room: int) -> dict[str, str]:
    """The facts with a list cut to one coupon's items, counted from 1 again."""
    window = {}
    for path, text in given.items():
        fact = design.catalogue[path]
        if fact.list != name:
            window[path] = text
        elif start < fact.item <= start + room:
            window[design.catalogue.moved_up(fact, start)] = text
    return window
