"""Imports a station list into the data folder."""

import re
from dataclasses import dataclass
from pathlib import Path

from designer.models.errors import InputError
from designer.models.findings import Finding, note
from designer.models.resources import home
from designer.models.stations import NAME_WIDTH, OWN_LIST, Station, list_bytes, short_name
from designer.models.storage import make_folder, write_bytes
from designer.models.tables import TableOptions
from designer.models.tables.columns import squashed
from designer.models.tables.sources import open_table
from designer.models.text import clean, printable

# The headers that lists use for each part. Where a list has several, the first that is filled counts.
_HEADERS = {
    "name": ("name", "stationname", "station", "stopname"),
    "short": ("short", "shortname", "name17"),
    "code": ("uic", "uiccode", "uicnumber", "code", "stationcode", "uic8sncf"),
    "alpha": ("alpha", "alphacode", "lettercode", "sncfcode", "sncfid", "benerailcode", "benerailid"),
    "country": ("country", "countrycode"),
}
_LONGEST_NAME = 200
_DEFAULTS = TableOptions()


@dataclass(frozen=True, slots=True)
class Imported:
    count: int
    findings: tuple[Finding, ...]


def import_stations(path: Path | str, options: TableOptions = _DEFAULTS) -> Imported:
    """The list takes the place of the one imported before. The shipped stations stay."""
    known = {header for headers in _HEADERS.values() for header in headers}
    source = open_table(path, lambda header: squashed(header) in known, options)
    stations, left_out, first = set(), 0, 0
    places: dict[str, list[int]] = {}
    width = -1
    for number, cells in source.rows:
        if width != len(source.header):  # JSON shows its columns as it goes
            width, headers = len(source.header), [squashed(header) for header in source.header]
            places = {
                part: [headers.index(name) for name in names if name in headers]
                for part, names in _HEADERS.items()
            }
        if station := _station(
            {part: [cells[at] for at in found if at < len(cells)] for part, found in places.items()}
        ):
            stations.add(station)
        else:
            left_out, first = left_out + 1, first or number
    if not stations:
        raise InputError(
            f'{source.name} has no station with a name and a code. It needs the columns "name" and "uic" '
            '(7 digits), and may have "short", "alpha" and "country".'
        )
    if left_out:
        message = (
            f"{left_out:,} rows lack a name or a usable code and are left out; the first is row {first}."
        )
        source.findings.append(note("station-list", message))
    write_bytes(make_folder(home()) / OWN_LIST, list_bytes(stations))
    return Imported(len(stations), tuple(source.findings))


def _station(cells: dict[str, list[str]]) -> Station | None:
    def first(part: str, pattern: str) -> str:
        texts = (" ".join(cell.split()) for cell in cells[part])
        return next(
            (clean(text) for text in texts if re.fullmatch(pattern, text) and text == printable(text)), ""
        )

    name, short = first("name", f".{{1,{_LONGEST_NAME}}}"), first("short", f".{{1,{NAME_WIDTH}}}")
    code = first("code", "[0-9]{7,8}")[:7]  # an eighth digit is a check digit
    alpha = first("alpha", "[A-Z]{5}")
    if not name or not (code or alpha):
        return None
    return Station(name, short_name(short or name), code, alpha, first("country", "[A-Za-z]{2}").upper())
