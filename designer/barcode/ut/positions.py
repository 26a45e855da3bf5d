"""Facts from the places that UIC 918-2 gives them, for a ticket that has U_TLAY alone (ERA B.12 10.4.1.2)."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, time, timedelta
from functools import lru_cache

from designer.barcode.contract import LayoutField
from designer.barcode.readings import FoundFacts
from designer.barcode.ut.tlay import rows_of
from designer.models.design.grid import parse_range
from designer.models.facts.moments import Moment

RCT2 = ("RCT2", "RTC2")  # the typing error is in circulation
_CLOCK = r"([01]?[0-9]|2[0-4])[:.h]([0-5][0-9])"
_DAY = r"([0-9]{2})[./-]([0-9]{2})"
_DATE = re.compile(rf"(?<![0-9.]){_DAY}[./-]([0-9]{{4}}|[0-9]{{2}})(?![0-9])(?: {_CLOCK}(?![.0-9]))?")
_YEAR = re.compile(r"(?<![0-9])20[0-9]{2}(?![0-9])")
_WORD = r"[^\W\d]+\.?"
_SEAT_LIST = r"[0-9]{1,3}[A-Z]?(?:[ ,-]+[0-9]{1,3}[A-Z]?)*"
_TRAIN = re.compile(
    rf" *(?:{_WORD} +)?(?P<train>[A-Z]{{0,3}}[0-9]{{1,6}}[A-Z]?)"
    rf"(?: +(?P<train_category>[^\W\d]{{1,4}})(?= +{_WORD}|$))?"
    rf"(?: +{_WORD} +(?P<coach>[0-9]\w{{0,2}})\b(?:\D*? (?P<seats>{_SEAT_LIST})$)?|\s|$)"
)
_TRAIN_LABEL = re.compile(r"(?i) *(?:train|trein|tren|zug|poc|t[oåa]g|vlak|vonat)")
_AMOUNT = r"(?P<units>[0-9]+(?:[.,' ][0-9]{3})*)(?:[.,](?P<cents>[0-9]{1,2}|-+))?(?![.,' ]?[0-9])"
_CURRENCY = r"(?P<currency>(?<![^\W\dx])[^\W\d_x]{2,5}(?![^\W\d])\.?|[€£$₣₴₽₺])"
_PRICES = (
    re.compile(rf"(?<![0-9.,']){_AMOUNT}[ *]*{_CURRENCY}(?![ :*x]*[0-9])"),
    re.compile(rf"{_CURRENCY}[ :*x]*{_AMOUNT}"),
)
_THOUSANDTHS = ("BHD", "IQD", "JOD", "KWD", "LYD", "OMR", "TND")  # ISO 4217
_ISSUER = re.compile(r"(CIV)? *([0-9]{4})")
_CLASSES = {
    "1": re.compile(r"(?i)1(?:st|e|re|ère|a|ª|\.)?|first|erste|eerste|premi[eè]re|prima|primera|pierwsza|I"),
    "2": re.compile(r"(?i)2(?:nd|e|de|ème|a|ª|\.)?|second[ea]?|zweite|tweede|deuxi[eè]me|segunda|druga|II"),
}
_CLASS_LABEL = re.compile(r"(?i)\b(?:cl|kl)(?:ass?[ea]?)?\b\.?")
_CATEGORY = r"(?:ICE|ICN|IC|ECE|EC|RJX|RJ|NJ|EN|CNL|TGV|THA|EST|FR|AVE|EIP|EIC|TLK|IR|IRE|RE|RB|TER)"
# In rows I to L: a number that heads a line with a date or time, or one after its category.
_LISTED_TRAINS = (
    re.compile(rf"^ *(?P<train>[0-9]{{2,6}}) +[^\W\d].*? (?:{_DAY}[./-][0-9]{{2,4}}|{_CLOCK})(?![0-9])"),
    re.compile(rf"\b(?P<train_category>{_CATEGORY}) ?(?P<train>[0-9]{{1,6}})(?![\w.:,])"),
)
_PARTY = {
    "adults": re.compile(r"(?i)([0-9]{1,3}) +\S*?(?:adult|erwachs|volwass|doros|voks)"),
    "children": re.compile(r"(?i)([0-9]{1,3}) +\S*?(?:child|kind|enfant|ragazz|bambin|dziec|børn)"),
}


class _Grid:
    def __init__(self, fields: Sequence[LayoutField]) -> None:
        self._fields, self.rows = fields, [row[:200] for row in rows_of(fields)]
        # Some issuers count their columns from 1.
        self._shift = int(self.rows[2].startswith("  CIV") or bool(re.match(f"  {_DAY}", self.rows[6])))
        self.rows = [row[self._shift :] for row in self.rows]
        self._overrun_rows = {at.row for at, _, text in fields if at.height <= 1 and len(text) > at.width > 0}

    def __getitem__(self, cells: str) -> str:
        """The text in a range of one row; nothing if it is invalidated."""
        row, column, _, width = parse_range(cells)
        return _unless_void(self.rows[row][column : column + width])

    def whole(self, cells: str) -> str:
        """The same, but a field that was placed there gives all its text, even if that overruns its width."""
        at = parse_range(cells)
        if at.row not in self._overrun_rows:
            return self[cells]
        first, end = at.column + self._shift, at.right + self._shift
        near = [each for each in self._fields if each.at.column < end and first < each.at.right]
        own = [each for each in near if first - 1 <= each.at.column and each.at.right <= end + 2]
        row = rows_of(own or near)[at.row]
        return _unless_void(row[:200] if own else row[first:end])


def _unless_void(text: str) -> str:
    return text.strip() if text.strip("*x ") else ""


def layout_facts(fields: Sequence[LayoutField], standard: str, issued: date) -> FoundFacts:
    """Row G has no year: it is that of the validity in row D, or else the next after the day of issue."""
    grid, found = _Grid(fields), FoundFacts()
    is_rct2 = standard in RCT2
    _validity(grid, found, is_rct2)
    if not is_rct2:
        return found
    start = issued - timedelta(1)  # the time of issue is in UTC, or nobody knows
    if first := found.moments.get("valid_from"):
        start = first.day
    elif (year := _YEAR.search(grid["D1:D51"])) and int(year[0]) != start.year:
        start = date(int(year[0]), 1, 1)
    for leg, row in enumerate("GH", 1):
        start = _leg(grid, found, f"legs.{leg}.", row, start)
    _party(grid, found, fields)
    _train(grid, found)
    _as_validity(found)
    for row in "NOM":
        _price(grid.whole(f"{row}53:{row}80"), found)
    if issuer := _ISSUER.fullmatch(grid["C1:C10"]):
        found.add({"issuer": issuer[2], "international": issuer[1] and "yes"})
    carriers = f"{grid['N38:N51']} {grid['O38:O51']}".split()
    if all(re.fullmatch("[0-9]{4}", code) for code in carriers):
        found.add({f"carriers.{item}": code for item, code in enumerate(carriers, 1)})
    return found


def _price(text: str, found: FoundFacts) -> None:
    """The leaflet has the currency first (918-2 2.1.7). Some railways put it last."""
    for price in (match for pattern in _PRICES for match in pattern.finditer(text)):
        if "price" not in found.facts and (currency := _currency(price["currency"])):
            units, cents = int(re.sub("[^0-9]", "", price["units"])), (price["cents"] or "").strip("-")
            if not cents and currency in _THOUSANDTHS and re.search("[.,][0-9]{3}$", price["units"]):
                units, cents = units // 1000, f"{units % 1000:03}"
            # A sign such as kr stands for several currencies.
            found.add({"currency": None if " " in currency else currency, "price": f"{units}.{cents:0<2}"})


def _currency(word: str) -> str:
    if re.fullmatch("[A-Z]{3}", word) and word not in ("LEI", "DIN", "SFR"):
        return word
    from designer.models.tables.cells import known_currency  # late: it loads the readers of tables

    return known_currency(word)


def _validity(grid: _Grid, found: FoundFacts, is_rct2: bool) -> None:
    """Two dates in a row, wherever they are; in row D, one is enough."""
    rows = [grid["D1:D51"], *(row[:52] for row in grid.rows)] if is_rct2 else grid.rows
    dated = list(map(_dates_in, rows))
    pair = next((dates for dates in dated if len(dates) == 2 and dates[0].day <= dates[1].day), None)
    if pair:
        found.add({"valid_from": pair[0], "valid_until": pair[1]})
    elif is_rct2 and len(dated[0]) == 1:
        is_last = re.search(r"(?i)\b(?:until|to|bis|au|al|tot|do|t/m)\W+[0-9]", rows[0])
        found.put("valid_until" if is_last else "valid_from", dated[0][0])


@lru_cache(maxsize=256)  # most rows recur from ticket to ticket
def _dates_in(row: str) -> tuple[Moment, ...]:
    return tuple(filter(None, map(_moment, _DATE.finditer(row))))


def _moment(match: re.Match[str]) -> Moment | None:
    year = int(match[3]) + (2000 if len(match[3]) == 2 else 0)
    with suppress(ValueError):
        if 1990 <= year < 2300:
            return Moment(date(year, int(match[2]), int(match[1])), _time(f"{match[4]}:{match[5]}"))
    return None


def _time(text: str) -> time | None:
    """24:00 stands for "that day"."""
    match = re.fullmatch(_CLOCK, text)
    return time(int(match[1]), int(match[2])) if match and match[1] != "24" else None


def _leg(grid: _Grid, found: FoundFacts, leg: str, row: str, start: date) -> date:
    def cell(first: int, last: int) -> str:
        return grid[f"{row}{first}:{row}{last}"]

    for name, column in (("departure", 2), ("arrival", 53)):
        if day := _next_day(cell(column, column + 4), start):
            found.put(leg + name, Moment(day, _time(cell(column + 6, column + 10))))
            start = day
    origin, destination = grid.whole(f"{row}13:{row}30"), grid.whole(f"{row}35:{row}51")
    # A pass names itself across the row: a journey has two ends, with a gap or an arrow between them.
    if origin and destination and not re.search(r"\w", cell(31, 34)[1:-1] or cell(32, 33)):
        found.add({f"{leg}from_name": origin, f"{leg}to_name": destination})
    found.put(f"{leg}travel_class", _class(grid.whole(f"{row}66:{row}72")))
    return start


@lru_cache(maxsize=64)
def _class(text: str) -> str | None:
    text = _CLASS_LABEL.sub("", text).strip()
    if re.fullmatch(r"[12A-Z]\.?", text):
        return text[0]
    return next((name for name, words in _CLASSES.items() if words.fullmatch(text)), None)


def _as_validity(found: FoundFacts) -> None:
    """A season ticket names no journey, and has the first and last minute of its validity in row G."""
    if found.facts.keys() & {"from_name", "train"}:
        return
    for name, end in (("departure", "valid_from"), ("arrival", "valid_until")):
        moment, stated = found.moments.get(name), found.moments.get(end)
        # The last day of row D runs into the next morning.
        days = (0, 1) if name == "arrival" else (0,)
        if moment and moment.time is not None and (not stated or (moment.day - stated.day).days in days):
            found.limits[end] = stated if stated and stated.time else moment


def _next_day(text: str, start: date) -> date | None:
    if match := re.fullmatch(rf"{_DAY}\.?", text):
        for year in range(start.year, min(start.year + 9, date.max.year)):  # until the next 29 February
            with suppress(ValueError):
                if (day := date(year, int(match[2]), int(match[1]))) >= start:
                    return day
    return None


def _party(grid: _Grid, found: FoundFacts, fields: Sequence[LayoutField]) -> None:
    """Read the passengers. The name is not split, because the leaflet allows either order."""
    name = grid.whole("A53:A80")
    is_prose = any(
        each.at.row == 0 and each.at.column >= 52 and len(each.text.split("\n")[0]) > 28 for each in fields
    )
    if not is_prose and not re.search("[0-9]", name):
        found.put("name", name)
    for fact, pattern in _PARTY.items():
        if count := pattern.search(f"{grid['B53:B80']} {grid['C53:C80']}"):
            found.put(fact, int(count[1]))


def _train(grid: _Grid, found: FoundFacts) -> None:
    """Railways move the columns of row I about, but keep their order. Some list their trains further down."""
    listed: list[dict[str, str]] = []
    for row, line in zip("IJKL", grid.rows[8:12], strict=True):
        match = _TRAIN.match(line)
        is_labelled = match and ((row == "I" and match["coach"]) or _TRAIN_LABEL.match(line))
        if match and is_labelled and match.start("train") <= 11:
            lower = (grid[f"{each}33:{each}72"] for each in ("JK" if row == "I" else ""))
            further = [text for text in lower if re.fullmatch(_SEAT_LIST, text)]
            listed.append(match.groupdict() | {"seats": " ".join([match["seats"] or "", *further])})
        else:
            listed += [each.groupdict() for pattern in _LISTED_TRAINS for each in pattern.finditer(line)]
    if listed:
        found.add(listed[0])
        found.trains = [each["train"] for each in listed]
