"""Imports a station list into the data folder."""

import re
from dataclasses import dataclass
from pathlib import Path

from designer.models.facts.stations import NAME_WIDTH, OWN_LIST, Station, list_bytes, short_name
from designer.models.tables import TableOptions
from designer.models.tables.cells import squashed
from designer.models.tables.reading.opening import open_table
from designer.support.data_folders import home
from designer.support.errors import InputError
from designer.support.findings import Finding, note, warning
from designer.support.storage import make_folder, write_bytes
from designer.support.text import clean, printable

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
class ImportedStations:
    count: int
    findings: tuple[Finding, ...]


def import_stations(path: Path | str, options: TableOptions = _DEFAULTS) -> ImportedStations:
    """The list takes the place of the one imported before. The shipped stations stay."""
    known = {header for headers in _HEADERS.values() for header in headers}
    source = open_table(path, lambda header: squashed(header) in known, options)
    stations, left_out, first = set(), 0, 0
    unread: list[tuple[int, str]] = []
    places: dict[str, list[int]] = {}
    width = -1
    for number, cells in source.rows:
        if width != len(source.header):  # JSON shows its columns as it goes
            width, headers = len(source.header), [squashed(header) for header in source.header]
            places = {
                part: [headers.index(name) for name in names if name in headers]
                for part, names in _HEADERS.items()
            }
        parts = {part: [cells[at] for at in found if at < len(cells)] for part, found in places.items()}
        if station := _station(parts):
            stations.add(station)
            if not station.code and (given := "".join(parts["code"]).strip()):
                unread.append((number, given))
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
    if unread:
        row, cell = unread[0]
        message = (
            f'Row {row} has "{printable(cell[:40])}", which is no UIC code of 7 digits. '
            f"Stations that keep only their letter code for this reason: {len(unread):,}."
        )
        source.findings.append(warning("station-list", message))
    write_bytes(make_folder(home()) / OWN_LIST, list_bytes(stations))
    return ImportedStations(len(stations), tuple(source.findings))


def _station(cells: dict[str, list[str]]) -> Station | None:
    def first(part: str, pattern: str) -> str:
        texts = (" ".join(cell.split()) for cell in cells[part])
        return next(
            (clean(text) for text in texts if re.fullmatch(pattern, text) and text == printable(text)), ""
        )

    name, short = first("name", f".{{1,{_LONGEST_NAME}}}"), first("short", f".{{1,{NAME_WIDTH}}}")
    code = next(filter(None, map(_code, cells["code"])), "")
    alpha = first("alpha", "[A-Za-z]{5}").upper()
    if not name or not (code or alpha):
        return None
    return Station(name, short_name(short or name), code, alpha, first("country", "[A-Za-z]{2}").upper())


def _code(cell: str) -> str:
    """UIC's seven digits, however a spreadsheet or a person wrote them: 8020295.0, 80 20295, 8,020,295."""
    text = re.sub(r"[.,]0{1,2}$", "", cell.strip())
    if re.fullmatch(r"[1-9][.,][0-9]{6,7}[eE]\+?0?6", text):  # with an exponent, but with every digit
        text = text[:8]
    found = re.fullmatch(r"(?:00)?([0-9]{7})[0-9]?", re.sub(r"""[\s.,'’"=\u200b-]""", "", text))
    return found[1] if found else ""  # an eighth digit is a check digit
