"""What follows when a station's name or one of its codes is set."""

from collections.abc import Mapping, Set
from typing import NamedTuple

from designer.models.facts.catalogue import Catalogue
from designer.models.facts.stations import NAME_WIDTH, Station, station_coded, station_named, stations_named
from designer.support.findings import Finding, note, warning

_RULE = "stale-partner"


class Followed(NamedTuple):
    """Further changes that keep the facts true to each other. An empty text unsets a fact."""

    facts: dict[str, str]
    samples: dict[str, str]  # samples that have moved or were withdrawn, which needs no finding
    findings: tuple[Finding, ...]


def follow_station(
    catalogue: Catalogue,
    leg: str,
    end: str,
    before: Mapping[str, str],
    changes: Mapping[str, str],
    samples: Set[str],
    *,
    full_names: bool,
) -> Followed:
    """A station that the list knows brings its name and codes. Of any other, the old codes are cleared.

    `leg` is "" or "legs.2.", and `end` is "from" or "to".
    """
    name, code, alpha = paths = [catalogue[f"{leg}{end}_{part}"].name for part in ("name", "code", "alpha")]
    old = {path: before.get(path, "") for path in paths}
    new = {
        path: changes[path]
        for path in paths
        if changes.get(path, old[path]).casefold() != old[path].casefold()
    }
    if name in new and (_is_shortened(old[name], new[name]) or (old[code] and not old[name])):
        del new[name]
    lead = next((path for path in (code, alpha) if new.get(path)), name if name in new else "")
    station = (station_named(new[name]) if lead == name else station_coded(new[lead])) if lead else None
    if not lead or (station and station.code == old[code] and lead != alpha):
        # The user has named the sample's station, so all of it is now the user's.
        is_named = any(changes.get(path) for path in paths)
        return Followed(
            {path: old[path] for path in paths if is_named and path in samples - changes.keys()}, {}, ()
        )

    # A code that was missing or half typed is only now given to the name, which then stays as it is spelt.
    named = station_named(old[name]) if lead != name else None
    replaced = name in new or len(old[lead]) == len(new[lead]) or bool(named and station and named != station)
    listed = (station.name if full_names else station.short, station.code, station.alpha) if station else ()
    known = dict(zip(paths, listed, strict=False))
    facts, findings = {}, []
    for path in (path for path in paths if path not in changes):
        if known.get(path) and (replaced or not old[path]):
            facts[path] = known[path]
        elif path == name and replaced and old[name]:
            message = f'{lead} is now {new[lead]}, and the name is still "{old[name]}". Set {name} too.'
            findings.append(warning(_RULE, message, where=name))
        elif old[path] and replaced and (station or name in new or lead == code):
            facts[path] = ""
            if path not in samples and (path == code or not station):
                message = f'{old[path]} was the code of "{old[name]}", so it is cleared. '
                message += f'Set {path} for "{changes.get(name, new[lead])}".'
                findings.append(note(_RULE, message, where=path))
    if lead == name and code not in changes:
        findings += _code_findings(new[name], station, code)
    withdrawn: dict[str, str] = {}
    if old[name] and (name in new or (station and replaced)):
        is_abroad = bool(old[code]) and changes.get(code, facts.get(code, ""))[:2] != old[code][:2]
        # A round trip's way back starts and ends at the first leg's stations, unless it has its own.
        routes = [catalogue[f"{leg}via"].name, "legs.2.via"]
        carriers = [path for path in before if path.startswith("carriers.")]
        for path in (path for path in (*routes, *carriers) if before.get(path) and path not in changes):
            if path in samples:
                withdrawn[path] = ""
            elif path in routes:
                message = f'The route is still the one for "{old[name]}". Check {path}.'
                findings.append(warning(_RULE, message, where=path))
            elif path == "carriers.1" and is_abroad:
                message = f'The carriers are still those for "{old[name]}". Check them.'
                findings.append(warning(_RULE, message, where=path))
    return Followed(facts, withdrawn, tuple(findings))


def crossing(facts: Mapping[str, str]) -> dict[str, str]:
    """Whether the journey is international, if the codes tell. A UIC code starts with its country's."""
    countries = [text[:2] for name, text in facts.items() if name.endswith(("from_code", "to_code")) and text]
    if not (facts.get("from_code") and facts.get("to_code")):
        return {}
    return {"international": "yes" if len(set(countries)) > 1 else "no"}


def _code_findings(name: str, station: Station | None, code: str) -> list[Finding]:
    if len(namesakes := stations_named(name)) > 1:
        codes = " and ".join(
            f"{each.code or each.alpha} ({each.country or each.name})" for each in namesakes[:5]
        )
        taken = f"{station.code or station.alpha} is taken" if station else "the ticket has no code"
        message = f'The station list has "{name}" as {codes}, and {taken}. Set {code} to choose.'
        return [warning("station-namesakes", message, where=code)]
    if name and not station:
        message = (
            f"The station list lacks the name, so the ticket has no code for it. Set {code} to give one."
        )
        return [note("station-unknown", message, where=code)]
    return []


def _is_shortened(old: str, new: str) -> bool:
    """A name that is only shortened, as the 17 columns may demand (918-2 2.1.5), keeps its codes."""
    return len(old) > NAME_WIDTH and len(new) > 8 and old.casefold().startswith(new.casefold().rstrip("."))
