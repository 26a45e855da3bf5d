"""Facts from the places that UIC 918-2 gives them, for a ticket that has U_TLAY alone (ERA B.12 10.4.1.2)."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, time, timedelta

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
_CURRENCY = r"(?P<currency>\b[A-Z]{3}(?![A-Z])|€)"
_PRICES = (
    re.compile(rf"{_CURRENCY}[ :*x]*{_AMOUNT}(?! ?[A-Z]{{3}}\b)"),
    re.compile(rf"(?<![0-9.,']){_AMOUNT}[ *]*{_CURRENCY}"),
)
_PARTY = {
    "adults": re.compile(r"(?i)([0-9]{1,3}) +\S*?(?:adult|erwachs|volwass|doros|voks)"),
    "children": re.compile(r"(?i)([0-9]{1,3}) +\S*?(?:child|kind|enfant|ragazz|bambin|dziec|børn)"),
}


class _Grid:
    def __init__(self, fields: Sequence[LayoutField]) -> None:
        self.rows = [row[:200] for row in rows_of(fields)]
        if self.rows[2].startswith("  CIV") or re.match(f"  {_DAY}", self.rows[6]):
            self.rows = [row[1:] for row in self.rows]  # some issuers count their columns from 1

    def __getitem__(self, cells: str) -> str:
        """The text in a range of one row; nothing if it is invalidated."""
        at = parse_range(cells)
        text = self.rows[at.row][at.column : at.right].strip()
        return text if text.strip("*x ") else ""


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
    _price(grid["N53:N80"], found)
    if issuer := re.fullmatch(r"(CIV)? *([0-9]{4})", grid["C1:C10"]):
        found.add({"issuer": issuer[2], "international": issuer[1] and "yes"})
    carriers = f"{grid['N38:N51']} {grid['O38:O51']}".split()
    if all(re.fullmatch("[0-9]{4}", code) for code in carriers):
        found.add({f"carriers.{item}": code for item, code in enumerate(carriers, 1)})
    return found


def _price(text: str, found: FoundFacts) -> None:
    """The leaflet has the currency first (918-2 2.1.7). Some railways put it last."""
    if price := next(filter(None, (pattern.search(text) for pattern in _PRICES)), None):
        units, cents = int(re.sub("[^0-9]", "", price["units"])), (price["cents"] or "").strip("-")
        found.add({"currency": price["currency"].replace("€", "EUR"), "price": f"{units}.{cents:0<2}"})


def _validity(grid: _Grid, found: FoundFacts, is_rct2: bool) -> None:
    """Two dates in a row, wherever they are; in row D, one is enough."""
    rows = [grid["D1:D51"], *(row[:52] for row in grid.rows)] if is_rct2 else grid.rows
    dated = [[moment for match in _DATE.finditer(row) if (moment := _moment(match))] for row in rows]
    pair = next((dates for dates in dated if len(dates) == 2 and dates[0].day <= dates[1].day), None)
    if pair:
        found.add({"valid_from": pair[0], "valid_until": pair[1]})
    elif is_rct2 and len(dated[0]) == 1:
        is_last = re.search(r"(?i)\b(?:until|to|bis|au|al|tot|do|t/m)\W+[0-9]", rows[0])
        found.put("valid_until" if is_last else "valid_from", dated[0][0])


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
    origin, destination = cell(13, 30), cell(35, 51)
    # A pass names itself across the row: a journey has two ends, with a gap or an arrow between them.
    if origin and destination and not re.search(r"\w", cell(31, 34)[1:-1] or cell(32, 33)):
        found.add({f"{leg}from_name": origin, f"{leg}to_name": destination})
    if re.fullmatch("[12A-Z]", travel_class := cell(66, 72).removesuffix(".")):
        found.put(f"{leg}travel_class", travel_class)
    return start


def _next_day(text: str, start: date) -> date | None:
    if match := re.fullmatch(rf"{_DAY}\.?", text):
        for year in range(start.year, min(start.year + 9, date.max.year)):  # until the next 29 February
            with suppress(ValueError):
                if (day := date(year, int(match[2]), int(match[1]))) >= start:
                    return day
    return None


def _party(grid: _Grid, found: FoundFacts, fields: Sequence[LayoutField]) -> None:
    """Read the passengers. The name is not split, because the leaflet allows either order."""
    name = grid["A53:A80"]
    is_prose = any(
        each.at.row == 0 and each.at.column >= 52 and len(each.text.split("\n")[0]) > 28 for each in fields
    )
    if not is_prose and not re.search("[0-9]", name):
        found.put("name", name)
    for fact, pattern in _PARTY.items():
        if count := pattern.search(f"{grid['B53:B80']} {grid['C53:C80']}"):
            found.put(fact, int(count[1]))


def _train(grid: _Grid, found: FoundFacts) -> None:
    """Railways move the columns of row I about, but keep their order."""
    match = _TRAIN.match(grid.rows[8])
    if not match or match.start("train") > 11 or not (match["coach"] or _TRAIN_LABEL.match(grid.rows[8])):
        return
    further = [text for row in "JK" if re.fullmatch(_SEAT_LIST, text := grid[f"{row}33:{row}72"])]
    found.add(match.groupdict() | {"seats": " ".join([match["seats"] or "", *further])})
