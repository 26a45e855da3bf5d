"""Shortens the facts of a field until its text fits."""

from collections.abc import Callable, Mapping

from designer.models.facts.routes import Route
from designer.models.facts.shortening import abbreviated, abbreviated_route, cells_of, cut
from designer.models.facts.stations import station_named
from designer.models.facts.values import Name, Value, value_text

Values = Mapping[str, Value | None]
_LONGEST = 120  # characters; anything longer is prose, which abbreviations would make unreadable
_SHORTEST = 3
_SHORTEST_STOP = 8


def shortened(values: Values, names: frozenset[str], excess: Callable[[Values], int]) -> Values | None:
    """The values with the longest of `names` shortened until no character is in `excess`, or None if that fails."""
    widths = {name: width for name in sorted(names) if (width := _width(values[name])) <= _LONGEST}
    short = dict(values)
    while (over := excess(short)) > 0:
        floors = {name: _SHORTEST_STOP if isinstance(values[name], Route) else _SHORTEST for name in widths}
        open_to = [name for name, width in widths.items() if width > floors[name]]
        if not open_to:
            return None
        name = max(open_to, key=widths.__getitem__)
        widths[name] = max(widths[name] - (over if len(open_to) == 1 else 1), floors[name])
        short[name] = _form(name, values[name], widths[name])
    return short


def _width(value: Value | None) -> int:
    if isinstance(value, Route):
        return max((cells_of(stop.name) for stop in value.stops), default=0)
    return cells_of(value.last or value.first if isinstance(value, Name) else value_text(value))


def _form(name: str, value: Value | None, width: int) -> Value:
    if isinstance(value, Route):
        return abbreviated_route(value, width)
    if isinstance(value, Name):  # the first name has given way already (918-2 2.2.1)
        return Name("", cut(value.last or value.first, width))
    text, last = value_text(value), name.rpartition(".")[2]
    if last in ("name", "first_name", "last_name") and not name.startswith("tariffs."):
        return cut(text, width)
    station = station_named(text) if last in ("from_name", "to_name") else None
    return station.short if station and cells_of(station.short) <= width else abbreviated(text, width)
