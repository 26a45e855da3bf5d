"""A changed fact never leaves a stale partner behind in silence."""

import re
from collections.abc import Iterator, Mapping
from datetime import timedelta

from designer.models.catalogue import Catalogue
from designer.models.design import ANY_DAY
from designer.models.findings import Finding, note, warning
from designer.models.moments import Moment, is_relative, parse_moment

_ENDS = {"departure": "arrival", "valid_from": "valid_until"}
_TIMED_BY = {
    "departure": ("loading_from", "loading_until"),
    "arrival": ("unloading_from", "unloading_until"),
    "valid_from": ("departure", "arrival", "legs.2.departure", "legs.2.arrival"),
}
_LARGE_GROUP = 25  # 918-2 2.11.1.1
_STATION = re.compile(r"(legs\.[0-9]+\.)?(from|to)_(?:name|code|alpha)")
_AGE_LIMIT = re.compile(r"- ?(12|26)$|26 ?\+$")  # 918-2 2.12.1, 2.13.1
_RULE = "stale-partner"
FOUND = "station-list"
_Change = tuple[dict[str, str], Finding]


def partners(
    before: Mapping[str, str], changes: Mapping[str, str], catalogue: Catalogue
) -> tuple[dict[str, str], tuple[Finding, ...]]:
    """Further changes that keep the facts true to each other, and a finding for each."""
    followed: dict[str, str] = {}
    findings: dict[str, Finding] = {}
    found: list[_Change] = []
    for path, new in changes.items():
        if (old := before.get(path, "")).casefold() != new.casefold():
            if end := _STATION.fullmatch(path):
                found += _stations(end[1] or "", end[2], before, changes, catalogue)
            elif old:
                found += _follow(path, old, new, before, changes, catalogue)
    for more, finding in found:
        followed |= more
        findings.setdefault(finding.where, finding)
    for more, finding in (*_timed(before, {**changes, **followed}), *_group_category(before, changes)):
        followed |= more
        findings.setdefault(finding.where, finding)
    return followed, tuple(findings.values())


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


def _stations(
    leg: str, end: str, before: Mapping[str, str], changes: Mapping[str, str], catalogue: Catalogue
) -> Iterator[_Change]:
    """A station that the list knows brings its name and codes. Of any other, the old codes are cleared."""
    name, code, alpha = paths = [catalogue[f"{leg}{end}_{part}"].name for part in ("name", "code", "alpha")]
    old = {path: before.get(path, "") for path in paths}
    renamed = name in changes and changes[name].casefold() != old[name].casefold()
    if renamed and (_same_station(old[name], changes[name]) or (old[code] and not old[name])):
        return
    lead = next((path for path in (code, alpha) if changes.get(path)), name if renamed else "")
    if not lead or (changes[lead] == old[lead] and not renamed):
        return
    station, replaced = None, False
    if not changes.keys() >= set(paths):
        from designer.models.stations import station_coded, station_named

        station = station_named(changes[name]) if lead == name else station_coded(changes[lead])
        if station and station.code == old[code] and lead != alpha:
            return
        # A code that was missing or half typed is only now given to the name, which then stays as it is spelt.
        named = station_named(old[name]) if lead != name else None
        replaced = (
            renamed or len(old[lead]) == len(changes[lead]) or bool(named and station and named != station)
        )
        known = dict(
            zip(paths, (station.short, station.code, station.alpha) if station else ("",) * 3, strict=True)
        )
        for path in (path for path in paths if path not in changes and known[path] != old[path]):
            if known[path] and (replaced or not old[path]):
                message = f'{path} is now "{known[path]}", which the station list has for "{changes[lead]}".'
                yield {path: known[path]}, note(FOUND, message, where=path)
            elif path == name and replaced:
                message = (
                    f'{lead} is now {changes[lead]}, and the name is still "{old[name]}". Set {name} too.'
                )
                yield {}, warning(_RULE, message, where=name)
            elif replaced and (station or renamed or lead == code):
                message = f'{old[path]} was the code of "{old[name]}", so it is cleared. '
                message += f'Set {path} for "{changes.get(name, changes[lead])}".'
                yield {path: ""}, note(_RULE, message, where=path)
    abroad = old[code] and changes.get(code, station.code if station else "")[:2] != old[code][:2]
    if abroad and (renamed or replaced) and before.get("carriers.1") and "carriers.1" not in changes:
        yield (
            {},
            note(_RULE, f'The carriers are still those for "{old[name]}". Check them.', where="carriers.1"),
        )
    # A round trip's way back starts and ends at the first leg's stations, unless it has its own.
    for via in (catalogue[f"{leg}via"].name, "legs.2.via"):
        if old[name] and before.get(via) and via not in changes and (renamed or (station and replaced)):
            yield {}, note(_RULE, f'The route is still the one for "{old[name]}". Check {via}.', where=via)


def _timed(before: Mapping[str, str], changes: Mapping[str, str]) -> Iterator[_Change]:
    """Loading and unloading keep their distance from the train, and a train from the first day of validity."""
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


def _same_station(old: str, new: str) -> bool:
    """A name that is only shortened, as the 17 columns may demand (918-2 2.1.5), keeps its codes."""
    return len(old) > 17 and len(new) > 8 and old.casefold().startswith(new.casefold().rstrip("."))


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
