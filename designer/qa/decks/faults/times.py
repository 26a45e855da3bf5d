"""Cases of time and place: a ticket's days are moved, or it is shown at a gate."""

import re
from calendar import isleap
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from itertools import count

from designer.models.design.design import ANY_DAY
from designer.models.facts.moments import Moment, parse_moment
from designer.qa.decks.faults.draft import Draft, Make, UnsuitedError
from designer.qa.judge.gate import Gate

_DAY, _MINUTE = timedelta(1), timedelta(minutes=1)
_WINTER, _SUMMER = timedelta(hours=1), timedelta(hours=2)
_STARTS = re.compile(r"(connections\.[0-9]+\.)?departure|valid_from|loading_from|loading_until|.*\.start")
# Overrides of these would pin the ticket to its old days.
_TIME_ELEMENT = re.compile(
    r"\.(issuing|validFrom|validUntil|departure|arrival)(Year|Day|Date|Time|UTCOffset)$"
)
_FAR_AWAY = {
    "from_code": ("9431039", "7400001"),
    "from_alpha": ("PTORI", "SESTO"),
    "from_name": ("Lisboa", "Luleå"),
}


def valid(draft: Draft, first: Moment, last: Moment, issued: Moment | None = None) -> Draft:
    """The ticket for these days, issued on the morning before unless that is given. A journey keeps its times."""
    design, facts = draft.design, {}
    given = design.facts | design.coupons[0].facts
    product = design.coupons[0].layout.product
    document = product.document
    for name, text in given.items():
        if text and design.catalogue[name].type == "moment":
            day = first if _STARTS.fullmatch(name) or (name == "arrival" and product.train_bound) else last
            own = None if name.startswith("periods.") else parse_moment(text, ANY_DAY).time
            facts[name] = Moment(day.day, day.time or own, day.offset)
    start, end = facts.get("departure"), facts.get("arrival")
    if start and end and end.end < start.start:  # a night train on a ticket for one day
        facts |= {
            name: replace(each, day=each.day + _DAY)
            for name, each in facts.items()
            if not _STARTS.fullmatch(name)
        }
    if document != "reservation" or "valid_from" in facts:
        facts |= {"valid_from": first, "valid_until": last}
    if document == "vdv":  # whose days would otherwise run into the next morning
        facts |= {"valid_from": Moment.of(first.start), "valid_until": Moment.of(last.end)}
    facts["issued_at"] = issued or Moment(first.day - _DAY, time(9, 15), draft.at.offset)
    texts = {name: str(moment) for name, moment in facts.items()}
    texts["excluded_times"] = ""
    if given.get("activated_days") or product.activated_by_day:
        texts |= _all_activated(given, first, last)
    flex = {path: text for path, text in design.flex.items() if not _TIME_ELEMENT.search(path)}
    return replace(draft, design=design.model_copy(update={"flex": flex})).with_facts(
        texts | ({"vdv.kind": "other"} if document == "vdv" else {})
    )


def _all_activated(given: dict[str, str], first: Moment, last: Moment) -> dict[str, str]:
    """A good ticket is good on every day, so it may need more days of travel."""
    count = (last.day - first.day).days + 1
    facts = {"activated_days": " ".join(str(first.day + number * _DAY) for number in range(count))}
    if 0 < int(given.get("travel_days") or 0) < count:
        facts["travel_days"] = str(count)
    return facts


def expired(draft: Draft) -> Draft:
    _needs_end(draft.held.valid_until)
    return valid(draft, Moment(draft.at.day - 5 * _DAY), Moment(draft.at.day - 3 * _DAY))


def not_yet_valid(draft: Draft) -> Draft:
    _needs_end(draft.held.valid_from)
    first, issued = draft.last_day + 2 * _DAY, Moment(draft.at.day - _DAY, time(9, 15), draft.at.offset)
    return valid(draft, Moment(first), Moment(first + _DAY), issued)


def _needs_end(end: Moment | None) -> None:
    if end is None:
        raise UnsuitedError("the barcode holds no such end of its validity")


def _shown_at(draft: Draft, at: Moment) -> Draft:
    return replace(draft, gate=Gate(at))


def new_year(draft: Draft) -> Draft:
    """Issued in one year for the next."""
    day = date(draft.at.day.year + 1, 1, 1)
    moved = valid(draft, Moment(day), Moment(day + _DAY), Moment(day - 2 * _DAY, time(9, 15), _WINTER))
    return _shown_at(moved, Moment(day, time(0, 30), _WINTER))


def new_year_in_utc(draft: Draft) -> Draft:
    """FCB counts from the day of issue in UTC, which is still in the old year."""
    day = date(draft.at.day.year + 1, 1, 1)
    moved = valid(draft, Moment(day), Moment(day), Moment(day, time(0, 5), _WINTER))
    return _shown_at(moved, Moment(day, time(12), _WINTER))


def leap_day(draft: Draft) -> Draft:
    days = (date(year, 2, 29) for year in count(draft.at.day.year) if isleap(year))
    day = next(day for day in days if day >= draft.at.day)
    return _shown_at(valid(draft, Moment(day), Moment(day)), Moment(day, time(12), _WINTER))


def clock_change(month: int) -> Make:
    """Across the last Sunday's change of March or October, as in Central Europe."""
    before, after = (_WINTER, _SUMMER) if month == 3 else (_SUMMER, _WINTER)

    def make(draft: Draft) -> Draft:
        ends = (date(year, month, 31) for year in count(draft.at.day.year))
        day = next(sunday for end in ends if (sunday := end - end.isoweekday() % 7 * _DAY) >= draft.at.day)
        moved = valid(draft, Moment(day, time(1, 30), before), Moment(day, time(3, 45), after))
        return _shown_at(moved, Moment(day, time(3, 30), after))

    return make


def edge(*, last: bool, inside: bool) -> Make:
    def make(draft: Draft) -> Draft:
        end = draft.held.valid_until if last else draft.held.valid_from
        _needs_end(end)
        if last and end and end.day != draft.last_day:
            raise UnsuitedError("the journey runs into the next day")
        minute = datetime.combine(draft.last_day, time(23, 59)) if last else Moment(draft.at.day).start
        minute += timedelta() if inside else _MINUTE if last else -_MINUTE
        return _shown_at(draft, Moment(minute.date(), minute.time(), draft.at.offset))

    return make


def right_gate(draft: Draft) -> Draft:
    facts, at = draft.held.facts, None
    # A bound ticket is good on that day's train alone.
    if draft.design.coupons[0].layout.product.train_bound and "departure" in facts:
        at = replace(parse_moment(facts["departure"], ANY_DAY), offset=draft.at.offset)
    return replace(
        draft, gate=Gate(at, draft.needs(*_FAR_AWAY), facts.get("train", ""), facts.get("travel_class", ""))
    )


def wrong_station(draft: Draft) -> Draft:
    draft.needs(*_FAR_AWAY)
    others = next(others for name, others in _FAR_AWAY.items() if name in draft.held.facts)
    held = " ".join(draft.held.facts.values()).casefold()
    return replace(draft, gate=Gate(station=min(others, key=lambda other: other.casefold() in held)))


def wrong_train(draft: Draft) -> Draft:
    draft.needs("train")
    if "delay_minutes" in draft.held.facts:
        raise UnsuitedError("a delay confirmation is good on no train")
    other = next(
        str(number) for number in count(9001) if str(number) not in " ".join(draft.held.facts.values())
    )
    return replace(draft, gate=Gate(train=other))


def wrong_class(draft: Draft) -> Draft:
    classes = [name for name in draft.design.facts if name.endswith("travel_class")]
    second = draft.with_facts(dict.fromkeys([*classes, "travel_class"], "2"))
    if second.needs("travel_class") != "2":
        raise UnsuitedError("U_FLEX has its class set by hand")
    return replace(second, gate=Gate(travel_class="1"))


def not_activated(draft: Draft) -> Draft:
    design = draft.design.model_copy(
        update={"flex": draft.design.flex | {"issuingDetail.activated": "false"}}
    )
    return replace(draft, design=design, gate=Gate(draft.at)).with_facts({"activated_days": ""})
