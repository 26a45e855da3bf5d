"""Stations by name and by code: the main ones that ship, and the list that the user has imported."""

import os
import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property, lru_cache
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from designer.models.facts.shortening import abbreviated, cells_of
from designer.support import limits
from designer.support.data_folders import home, shipped
from designer.support.errors import InputError
from designer.support.remedies import Remedy
from designer.support.storage import decode_text, read_bytes, read_toml
from designer.support.text import in_ascii

NAME_WIDTH = 17  # 918-2 2.1.5
OWN_LIST = "stations.tsv"
_FIRST_LINE = "format = 1"  # the list's own format, which is not that of designs


class Station(NamedTuple):
    name: str
    short: str  # fits the 17 columns
    code: str  # UIC's seven digits
    alpha: str = ""
    country: str = ""

    def facts(self, end: str, *, full_name: bool) -> dict[str, str]:
        """For `end` "from" or "legs.2.to". An empty text unsets the code of the station before."""
        name = self.name if full_name else self.short
        return {f"{end}_name": name, f"{end}_code": self.code, f"{end}_alpha": self.alpha}


class _List:
    """Sorted lines that start with a folded name, so that a look-up needs no index and opening takes a few ms."""

    def __init__(self, lines: list[str]) -> None:
        self._lines = lines

    def starting(self, key: str) -> Iterator[Station]:
        for index in range(bisect_left(self._lines, key), len(self._lines)):
            if not self._lines[index].startswith(key):
                return
            yield _station(self._lines[index])

    def containing(self, words: list[str]) -> Iterator[Station]:
        """The stations in whose name each of the words starts a word."""
        keys, starts = self._keys, [f" {word}" for word in words]
        rarest, at, index = min(starts, key=keys.count), 0, 0
        while (found := keys.find(rarest, at)) >= 0:
            index += keys.count("\n", at, found)
            at = keys.index("\n", found)
            key = keys[keys.rfind("\n", 0, found) + 1 : at]
            if all(start in key for start in starts):
                yield _station(self._lines[index])

    def coded(self, code: str) -> Iterator[Station]:
        """The stations with a code that starts with this text."""
        text, at = self._text, 0
        while (found := text.find(f"\t{code}", at)) >= 0:
            at = text.index("\n", found)
            station = _station(text[text.rfind("\n", 0, found) + 1 : at])
            if station.code.startswith(code) or station.alpha == code:
                yield station

    @cached_property
    def _keys(self) -> str:
        return "".join([f" {line[: line.find(chr(9))]}\n" for line in self._lines])

    @cached_property
    def _text(self) -> str:
        return "\n".join([*self._lines, ""])


def folded(name: str) -> str:
    """Small letters and digits without accents, in words."""
    return " ".join(re.findall(r"[a-z0-9]+", in_ascii(name).lower()))


def short_name(name: str) -> str:
    return abbreviated(name, NAME_WIDTH)


@lru_cache(maxsize=1024)
def name_words(name: str) -> tuple[str, ...]:
    """In plain capitals, with umlauts and their spelt-out forms made equal."""
    return tuple(re.findall("[A-Z0-9]+", re.sub("(?<=[AOU])E", "", in_ascii(name.upper()).upper())))


def is_spelling_of(one: str, other: str) -> bool:
    """Two spellings of a station begin alike or share a long word, or one is the other's abbreviation."""
    first, second = name_words(one), name_words(other)
    if not first or not second:
        return True
    length = min(len(first[0]), len(second[0]), 4)
    if first[0][:length] == second[0][:length] or any(len(word) > 4 for word in {*first} & {*second}):
        return True
    short, full = sorted(("".join(first), "".join(second)), key=len)
    letters = iter(full)
    return max(map(cells_of, (one, other))) > NAME_WIDTH and all(letter in letters for letter in short)


def search_stations(text: str, limit: int = 12) -> list[Station]:
    """By the start of the name, of any of its words, or of a code. The main stations come first."""
    key, code = folded(text), text.strip()

    def matches(each: _List) -> Iterator[Station]:
        if re.fullmatch(r"[0-9]{2,7}|[A-Z]{5}", code):
            yield from each.coded(code)
        for spelling in dict.fromkeys((key, re.sub(r"(?<=[aou])e", "", key))):  # Zuerich
            yield from each.starting(spelling)
            yield from each.containing(spelling.split())

    found: dict[str, Station] = {}
    for station in (station for each in _lists() for station in matches(each)) if key else ():
        found.setdefault(station.code or station.alpha, station)
        if len(found) >= limit:
            break
    return list(found.values())


def station_named(name: str) -> Station | None:
    """The one station of that name, long or short. Of namesakes, one with a letter code is the station itself."""
    namesakes = stations_named(name)
    chosen = [station for station in namesakes if station.alpha] or namesakes
    return chosen[0] if len(chosen) == 1 else None


def stations_named(name: str) -> tuple[Station, ...]:
    """Every station that the name may mean, those with a letter code first. The shipped ones hide the user's."""
    return _named(_lists(), name)


@lru_cache(maxsize=4096)
def _named(lists: tuple[_List, ...], name: str) -> tuple[Station, ...]:
    key, spelt = folded(name), name.strip().casefold()

    def rank(station: Station) -> tuple[bool, bool, bool]:
        """An entry without a UIC code is a town. A full name counts before another station's abbreviation."""
        return bool(station.code), folded(station.name) == key, station.name.casefold() == spelt

    for each in lists if key else ():
        if found := sorted(each.starting(f"{key}\t"), key=lambda station: (not station.alpha, station)):
            best = max(map(rank, found))
            by_code: dict[str, Station] = {}
            for station in found:
                if rank(station) == best:
                    by_code.setdefault(station.code or station.alpha, station)
            return tuple(by_code.values())
    return ()


def station_coded(code: str) -> Station | None:
    """By UIC's seven digits, or by the five letters."""
    return _coded(_lists(), code) if re.fullmatch(r"[0-9]{7}|[A-Z]{5}", code) else None


@lru_cache(maxsize=4096)
def _coded(lists: tuple[_List, ...], code: str) -> Station | None:
    return next((station for each in lists for station in islice(each.coded(code), 1)), None)


def stations_by_length(*, full: bool) -> list[str]:
    """The names in all lists, full or short, from the shortest to the longest."""
    return _by_length(_lists(), full)


@lru_cache(maxsize=2)
def _by_length(lists: tuple[_List, ...], full: bool) -> list[str]:
    names = {station.name if full else station.short for each in lists for station in each.starting("")}
    return sorted(sorted(names), key=cells_of)


def list_bytes(stations: Iterable[Station]) -> bytes:
    """The stored form of the user's list."""
    return "\n".join([_FIRST_LINE, *_lines(stations), ""]).encode()


def _lines(stations: Iterable[Station]) -> list[str]:
    return sorted({"\t".join((folded(name), *each)) for each in stations for name in {each.name, each.short}})


def _station(line: str) -> Station:
    return Station(*[*line.split("\t"), "", "", ""][1:6])


def _lists() -> tuple[_List, ...]:
    path = _own_path(os.environ.get("RCT2_DESIGNER_HOME"))
    if os.access(path, os.F_OK):  # quicker than an exception, and each ticket asks several times
        with suppress(OSError):
            status = path.stat()
            return _shipped(), _own(path, status.st_mtime_ns, status.st_size)
    return (_shipped(),)


@lru_cache(maxsize=1)
def _own_path(_chosen_home: str | None) -> Path:
    """The path of the user's list. It is cached, since finding the data folder is slower than a look-up."""
    return home(OWN_LIST)


@lru_cache(maxsize=1)
def _shipped() -> _List:
    stations = read_toml(shipped("resources", "stations.toml"))["stations"]
    return _List(
        _lines(
            Station(name, short or name, code, alpha, country)
            for code, alpha, country, name, short in stations
        )
    )


@lru_cache(maxsize=1)
def _own(path: Path, *_version: int) -> _List:
    first, *lines = decode_text(read_bytes(path, 2 * limits.TABLE_BYTES), str(path)).splitlines() or [""]
    if first != _FIRST_LINE:
        raise InputError(f"{path} is no station list that this version reads.", remedy=Remedy.IMPORT_STATIONS)
    return _List(lines)
