"""Keeps dependent facts in step when one changes, such as a station's name and codes, and reports each change."""

import re
from collections.abc import Iterable, Iterator, Mapping, Set
from datetime import timedelta

from designer.models.design.design import ANY_DAY
from designer.models.edits.station_changes import Followed, crossing, follow_station
from designer.models.facts.catalogue import Catalogue
from designer.models.facts.moments import Moment, day_texts, is_relative, parse_moment
from designer.models.facts.stations import station_coded, station_named
from designer.models.facts.values import IN_THOUSANDTHS
from designer.support.findings import Finding, note, warning

_ENDS = {"departure": "arrival", "valid_from": "valid_until"}
_TIMED_BY = {
    "departure": ("loading_from", "loading_until"),
    "arrival": ("unloading_from", "unloading_until"),
    "valid_from": ("departure", "arrival", "legs.2.departure", "legs.2.arrival"),
}
# Lists, and the rest of a journey with connections, whose times move with a fact.
_CARRIED_BY = {
    "departure": re.compile(r"connections\.[0-9]+\.departure"),
    "legs.2.departure": re.compile(r"return_connections\.[0-9]+\.departure"),
    "valid_from": re.compile(r"(periods|add_ons)\.[0-9]+\.(start|end)"),
}
_RETURN_TIMES = re.compile(r"legs\.2\.(departure|arrival)|return_connections\.[0-9]+\.departure")
_LARGE_GROUP = 25  # 918-2 2.11.1.1
_STATION = re.compile(r"(legs\.[0-9]+\.)?(from|to)_(?:name|code|alpha)")
_AGE_LIMIT = re.compile(r"- ?(12|26)$|26 ?\+$")  # 918-2 2.12.1, 2.13.1
_RULE = "stale-partner"
_Change = tuple[dict[str, str], Finding]


def dependent_changes(
    before: Mapping[str, str],
    changes: Mapping[str, str],
    catalogue: Catalogue,
    samples: Set[str],
    *,
    full_names: bool,
) -> Followed:
    """With `full_names`, a code brings its station's whole name, and otherwise the one that fits the grid."""
    facts: dict[str, str] = {}
    moved: dict[str, str] = {}
    findings: dict[str, Finding] = {}

    def take(found: Iterable[_Change]) -> None:
        for more, finding in found:
            if more and more.keys() <= samples:
                moved.update(more)
            else:
                facts.update(more)
                findings.setdefault(finding.where, finding)

    ends = dict.fromkeys((each[1] or "", each[2]) for path in changes if (each := _STATION.fullmatch(path)))
    for leg, end in ends:
        change = follow_station(catalogue, leg, end, before, changes, samples, full_names=full_names)
        facts |= change.facts
        moved |= change.samples
        findings |= {each.where: each for each in change.findings if each.where not in findings}
    if ends and "international" in samples and "international" not in changes:
        moved |= crossing({**before, **changes, **facts})
    for path, new in changes.items():
        if (old := before.get(path, "")) and old.casefold() != new.casefold():
            take(_follow(path, old, new, before, changes, catalogue))
    take(_listed_stations(before, changes, catalogue))
    take(_thousands(before, changes, catalogue))
    take(_carried(before, changes, samples))
    if "activated_days" in samples and "activated_days" not in changes:
        moved |= _sample_days(before, {**before, **changes, **facts, **moved})
    take([*_timed(before, {**changes, **facts, **moved}), *_group_category(before, changes)])
    return Followed(facts, moved, tuple(findings.values()))


def _follow(
    path: str, old: str, new: str, before: Mapping[str, str], changes: Mapping[str, str], catalogue: Catalogue
) -> Iterator[_Change]:
    stem, _, last = path.rpartition(".")

    def left(name: str) -> str:
        """The partner's path, if it has a value that these changes leave as it was."""
        fact = catalogue.find(f"{stem}.{name}" if stem else name)
        return fact.name if fact and before.get(fact.name) and fact.name not in changes else ""

    if last in _ENDS and new and (end := left(_ENDS[last])):
        yield from _moved(path, old, new, end, before[end])
    elif last == "first_name" and (salutation := left("salutation")):
        yield (
            {},
            note(
                _RULE, f'The salutation is still the one for "{old}". Check {salutation}.', where=salutation
            ),
        )
    elif path == "children" and new == "0" and left("child_age"):
        yield {"child_age": ""}, note(_RULE, "There is no child, so child_age is cleared.", where="child_age")
    elif path == "birth_date" and _AGE_LIMIT.search(before.get("product_name", "")) and left("product_name"):
        message = f'The tariff is still "{before["product_name"]}". Check that it suits the age.'
        yield {}, note(_RULE, message, where="product_name")
    elif path == "vehicle_kind" and left("vehicle_design"):
        message = f"The design type was that of a {old}, so it is cleared. Set vehicle_design."
        yield {"vehicle_design": ""}, note(_RULE, message, where="vehicle_design")
    elif last == "letter" and before.get("countries.1") and "countries.1" not in changes:
        message = "The barcode's countries are still those of the old zones. Check countries."
        yield {}, note(_RULE, message, where="countries.1")
    elif path in ("price", "currency") and left("euro_price"):
        message = f"{before['euro_price']} was the old price in euros, so it is cleared. Set euro_price."
        yield {"euro_price": ""}, note(_RULE, message, where="euro_price")


def _timed(before: Mapping[str, str], changes: Mapping[str, str]) -> Iterator[_Change]:
    """Move loading and unloading along with the train, and the train with the first day of validity."""
    for path, times in _TIMED_BY.items():
        old, new = before.get(path), changes.get(path)
        for name in times:
            if (
                old
                and new
                and name not in changes
                and is_relative(old) == is_relative(before.get(name) or old)
            ):
                yield from _shifted(path, old, new, name, before.get(name, ""))


def _listed_stations(
    before: Mapping[str, str], changes: Mapping[str, str], catalogue: Catalogue
) -> Iterator[_Change]:
    """The name and the code of a station that is no end of a journey come from the station list."""
    for path, text in changes.items():
        if (fact := catalogue[path]).list != "stations" or text == before.get(path, ""):
            continue
        is_name = fact.path.endswith("name")
        partner = catalogue[f"stations.{fact.item}.{'code' if is_name else 'name'}"].name
        station = (station_named(text) if is_name else station_coded(text)) if text else None
        new = (station.code if is_name else station.name) if station else ""
        if partner not in changes and new != before.get(partner, "") and (text or is_name):
            done = f'is now "{new}"' if new else "is cleared, as the station list has none"
            yield {partner: new}, note(_RULE, f"{partner} {done}.", where=partner)


def _thousands(
    before: Mapping[str, str], changes: Mapping[str, str], catalogue: Catalogue
) -> Iterator[_Change]:
    """Only the text shows that 1.250 may be meant as 1250. The rules warn of a third decimal other than 0."""
    for path, text in changes.items():
        is_doubtful = catalogue[path].type == "money" and re.fullmatch("[1-9][0-9]{0,2}[.,][0-9]{2}0", text)
        if is_doubtful and changes.get("currency", before.get("currency")) not in IN_THOUSANDTHS:
            message = f"{text} is taken as {text[:-1]}. If the mark parts thousands, leave it out."
            yield {}, warning("three-decimals", message, where=path)


def _carried(before: Mapping[str, str], changes: Mapping[str, str], samples: Set[str]) -> Iterator[_Change]:
    """Move connections with their first train, and periods with the validity."""
    for path, pattern in _CARRIED_BY.items():
        if not ((old := before.get(path)) and (new := changes.get(path))):
            continue
        names = [name for name in before if pattern.fullmatch(name)]
        if (
            path == "departure"
            and "return_connections.1.train" in samples
            and "legs.2.departure" not in changes
        ):
            names += [name for name in before if name in samples and _RETURN_TIMES.fullmatch(name)]
        for name in names:
            if name not in changes and is_relative(old) == is_relative(before[name]):
                yield from _shifted(path, old, new, name, before[name])


def _sample_days(before: Mapping[str, str], after: Mapping[str, str]) -> dict[str, str]:
    """The sample's activated days move with the validity, and only those stay for which the pass has room.

    Days that the user has activated are days of the calendar, and never move.
    """
    days, old, new = day_texts(before["activated_days"]), before.get("valid_from"), after.get("valid_from")
    if old and new and old != new:
        moves = (move for day in days for move in _shifted("valid_from", old, new, "day", day))
        days = [more["day"] for more, _ in moves]
    if (last := after.get("valid_until")) and is_relative(last) == is_relative(days[0]):
        days = [day for day in days if parse_moment(day, ANY_DAY).day <= parse_moment(last, ANY_DAY).day]
    text = " ".join(days[: int(after.get("travel_days") or len(days))])
    return {} if text == before["activated_days"] else {"activated_days": text}


def _shifted(path: str, old: str, new: str, name: str, text: str) -> Iterator[_Change]:
    if not text or old == new:
        return
    start, new_start, moment = (parse_moment(each, ANY_DAY) for each in (old, new, text))
    timed = start.time is not None and new_start.time is not None
    later = moment.start + (new_start.start - start.start if timed else new_start.day - start.day)
    clock = None if moment.time is None else later.time()
    yield _move(name, Moment(later.date(), clock, moment.offset), path, relative=is_relative(new))


def _group_category(before: Mapping[str, str], changes: Mapping[str, str]) -> Iterator[_Change]:
    facts = {**before, **changes}
    old = before.get("group_tariff", "")
    if old[:1] == "@" and "group_tariff" not in changes and changes.keys() & {"adults", "children"}:
        size = sum(int(facts.get(name) or 0) for name in ("adults", "children"))
        new = old.replace("6_to_24", "25") if size >= _LARGE_GROUP else old.replace("25", "6_to_24")
        if new != old:
            message = f'group_tariff is now "{new}", the category for {size} passengers.'
            yield {"group_tariff": new}, note(_RULE, message, where="group_tariff")


def _move(name: str, to: Moment, leader: str, *, relative: bool) -> _Change:
    text = f"today{(to.day - ANY_DAY).days:+} {str(to)[11:]}".strip() if relative else str(to)
    message = f"{name} has moved with {leader}, to {text}. Set it if that is wrong."
    return {name: text}, note(_RULE, message, where=name)


def _moved(path: str, old: str, new: str, end: str, old_end: str) -> Iterator[_Change]:
    """The end moves by as many days as the start, and by its hours too if it would otherwise come first."""
    if is_relative(old) != is_relative(old_end):
        yield {}, note(_RULE, f"{path} has changed, and {end} is still {old_end}. Check it.", where=end)
        return
    start, new_start, stop = (parse_moment(text, ANY_DAY) for text in (old, new, old_end))
    if stop.end < start.start:
        return
    moved = Moment(new_start.day + (stop.day - start.day), stop.time, stop.offset)
    if moved.time is not None and moved.end <= new_start.start:
        later = new_start.start + max(stop.start - start.start, timedelta())
        moved = Moment(later.date(), later.time(), stop.offset)
    if moved != stop:
        yield _move(end, moved, path, relative=is_relative(new))
