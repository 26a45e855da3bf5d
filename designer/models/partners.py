"""A changed fact never leaves a stale partner behind in silence."""

from collections.abc import Iterator, Mapping
from datetime import timedelta

from designer.models.catalogue import Catalogue
from designer.models.design import ANY_DAY
from designer.models.findings import Finding, note, warning
from designer.models.moments import Moment, is_relative, parse_moment

_ENDS = {"departure": "arrival", "valid_from": "valid_until"}
_RULE = "stale-partner"
_Change = tuple[dict[str, str], Finding]


def partners(
    before: Mapping[str, str], changes: Mapping[str, str], catalogue: Catalogue
) -> tuple[dict[str, str], tuple[Finding, ...]]:
    """Further changes that keep the facts true to each other, and a finding for each."""
    followed: dict[str, str] = {}
    findings: dict[str, Finding] = {}
    for path, new in changes.items():
        if (old := before.get(path, "")) and old.casefold() != new.casefold():
            for more, finding in _follow(path, old, new, before, changes, catalogue):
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
    elif last in ("from_name", "to_name") and not _same_station(old, new):
        for code in filter(None, (left(last.replace("name", kind)) for kind in ("code", "alpha"))):
            message = f'{before[code]} was the code of "{old}", so it is cleared. Set {code} for "{new}".'
            yield {code: ""}, note(_RULE, message, where=code)
        if via := left("via"):
            yield {}, note(_RULE, f'The route is still the one for "{old}". Check {via}.', where=via)
    elif last in ("from_code", "to_code") and new and (name := left(last.replace("code", "name"))):
        message = f'{path} is now {new}, and the name is still "{before[name]}". Set {name} too.'
        yield {}, warning(_RULE, message, where=name)
    elif path in ("price", "currency") and left("euro_price"):
        message = f"{before['euro_price']} was the old price in euros, so it is cleared. Set euro_price."
        yield {"euro_price": ""}, note(_RULE, message, where="euro_price")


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
    text = str(moved)
    if is_relative(new):
        text = f"today{(moved.day - ANY_DAY).days:+} {text[11:]}".strip()
    if moved != stop:
        yield (
            {end: text},
            note(_RULE, f"{end} has moved with {path}, to {text}. Set it if that is wrong.", where=end),
        )
