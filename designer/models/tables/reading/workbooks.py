"""XLSX and ODS, row by row and as the sheet shows them.

The usual libraries hold a whole sheet in memory, drop the zeros of a cell formatted as 007, and
give an error or a formula without a result as an empty cell, which here would keep the design's value.
"""

import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache, partial
from itertools import islice
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError

from designer.models.tables.cells import NO_RESULT, currency_in, serial_text
from designer.models.tables.reading.archives import Archive, attributes, elements, local_name
from designer.models.tables.reading.merges import Merge, Merges
from designer.models.tables.reading.raw_table import (
    IsColumnName,
    NumberedRow,
    RawTable,
    find_header,
    too_wide,
)
from designer.support import limits
from designer.support.errors import InputError, suggest
from designer.support.findings import note
from designer.support.remedies import Remedy

_Sheets = dict[str, Callable[[Merges], Iterator[NumberedRow]]]
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    ParseError,
    LookupError,
    ValueError,
    ArithmeticError,
    EOFError,
    RuntimeError,
    OSError,
)
_DATE_FORMATS = {14, 15, 16, 17, *range(27, 32), 36, *range(50, 59)}
_BUILT_IN = dict.fromkeys(_DATE_FORMATS, "d") | dict.fromkeys((18, 19, 20, 21, 45, 46, 47), "h") | {22: "d h"}
_BUILT_IN |= dict.fromkeys((2, 4, 39, 40, 43), "0.00") | dict.fromkeys((5, 6, 7, 8, 42, 44), "$0")
_MERGED_RANGE = re.compile(rb"""ref\s*=\s*["']\$?([A-Z]+)\$?(\d+):\$?([A-Z]+)\$?(\d+)""")
_DAYS_TO_1904 = 1462


def read_workbook(data: bytes, name: str, is_column_name: IsColumnName, wanted: str) -> RawTable:
    """The sheet that is named, or else the visible one whose header names the most columns."""
    with _damage_told(name):
        archive = Archive(data)
        if archive.unpacked_size > limits.UNPACKED_TABLE_BYTES:
            raise InputError(
                f"{name} unpacks to more than {limits.UNPACKED_TABLE_BYTES // limits.MB} MB. Split it."
            )
        sheets = (
            _ods_sheets(archive, name) if "content.xml" in archive else _Xlsx(archive, name).sheets(wanted)
        )
    chosen = [title for title in sheets if title.casefold() == wanted.casefold() or not wanted]
    if not chosen:
        raise InputError(
            f'{name} has no worksheet "{wanted}", only {", ".join(sheets)}.{suggest(wanted, sheets)}'
        )
    if len(chosen) > limits.WORKSHEETS:
        raise _many_sheets(name)
    merges = {title: Merges() for title in chosen}
    found = {
        title: find_header(merged.filled_down(_told(sheets[title](merged), name)), is_column_name)
        for title, merged in merges.items()
    }
    best = max(found, key=lambda title: found[title][0])
    _, header, rows = found[best]
    source = RawTable(name, header, merges[best].filled_across(header, rows))
    if others := [f'"{title}"' for title in found if title != best and found[title][0] > 0]:
        message = f'{name}: the worksheet "{best}" is read, and not {", ".join(others)}.'
        source.findings.append(note("table-worksheet", message, remedy=Remedy.OTHER_WORKSHEET))
    return source


def _many_sheets(name: str) -> InputError:
    return InputError(
        f"{name} has more than {limits.WORKSHEETS} worksheets. Save the one you need by itself."
    )


@contextmanager
def _damage_told(name: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except _DAMAGE as cause:
        raise InputError(
            f"{name} is damaged, or is no XLSX or ODS workbook. Save it again, or as CSV."
        ) from cause


def _told(lines: Iterator[NumberedRow], name: str) -> Iterator[NumberedRow]:
    with _damage_told(name):
        yield from lines


class _Format(NamedTuple):
    """What a cell's number format adds to its value."""

    digits: int = 0  # of a number with leading zeros
    two_decimals: bool = False
    currency: str = ""
    has_day: bool = False
    has_time: bool = False


_GENERAL = _Format()


def _format(code: str) -> _Format:
    code = code[:255].partition(";")[0]
    places = re.sub(r'"[^"]*"|[\\_*].|\[(?!h+\])[^\]]*\]|general', "", code.lower())
    stated = re.search(r"\[\$([^\]-]+)", code)
    currency = stated[1].strip() if stated else currency_in(re.sub(r'\[[^\]]*\]|[_*].|["\\]', "", code))
    if currency:  # its letters are no days or hours
        places = places.replace(currency.lower(), "")
    digits = len(places) if set(places) == {"0"} else 0
    return _Format(digits, ".00" in places, currency, "d" in places or "y" in places, "h" in places)


def _number(text: str, shown: _Format) -> str:
    """With the 15 digits that a spreadsheet shows. A longer whole number has lost some, and keeps its exponent."""
    number = f"{float(text):.15g}"
    number = (f"{Decimal(number):f}" if "e-0" in number else number).zfill(shown.digits)
    if shown.two_decimals and number[-2:-1] == ".":  # 8.40 may be a time
        number += "0"
    return f"{number} {shown.currency}" if shown.currency else number


class _Xlsx:
    def __init__(self, archive: Archive, name: str) -> None:
        self._archive, self._name = archive, name
        books = (part for _, kind, part in archive.links("") if kind == "officeDocument")
        self._book = next(books, "xl/workbook.xml")
        links = list(archive.links(self._book))
        self._parts = {link: part for link, _, part in links}
        kinds = {kind: part for _, kind, part in links if part in archive}
        shared = kinds.get("sharedStrings")
        self._texts = [_rich_text(each) for each in elements(archive, shared, "si")] if shared else []
        self._formats = self._read_formats(kinds["styles"]) if "styles" in kinds else {}
        self._shift = 0

    def sheets(self, wanted: str) -> _Sheets:
        sheets: _Sheets = {}
        for element in elements(self._archive, self._book, "sheet", "workbookPr"):
            given = attributes(element)
            if given.get("date1904") in ("1", "true"):
                self._shift = _DAYS_TO_1904
            elif "id" in given and (wanted or given.get("state", "visible") == "visible"):
                sheets[given["name"]] = partial(self._lines, self._parts[given["id"]])
        return sheets

    def _read_formats(self, part: str) -> dict[str, _Format]:
        """Each style's number format."""
        codes, formats = {number: _format(code) for number, code in _BUILT_IN.items()}, {}
        for element in elements(self._archive, part, "numFmts", "cellXfs"):
            for index, entry in enumerate(element):
                number = int(entry.get("numFmtId", 0))
                if local_name(element.tag) == "numFmts":
                    codes[number] = _format(entry.attrib["formatCode"])
                else:
                    formats[str(index)] = codes.get(number, _GENERAL)
        return formats

    def _lines(self, part: str, merges: Merges) -> Iterator[NumberedRow]:
        # The list of merged cells stands after the rows.
        for tag in islice(self._archive.tags(part, b"mergeCell"), limits.ROWS):
            if found := _MERGED_RANGE.search(tag):
                left, top, right, bottom = (each.decode() for each in found.groups())
                merges.add(Merge(int(top), _column(left), int(bottom), _column(right)))
        number = 0
        for row in elements(self._archive, part, "row"):
            number, at = int(row.get("r", number + 1)), -1
            cells: list[str] = []
            for cell in row:
                at = _column(place.rstrip("0123456789")) if (place := cell.get("r")) else at + 1
                if len(cell) and (text := self._text(cell)):
                    if at >= limits.COLUMNS:
                        raise too_wide(self._name)
                    cells += [""] * (at + 1 - len(cells))
                    cells[at] = text
            yield number, cells

    def _text(self, cell: Element) -> str:
        parts, kind = {local_name(part.tag): part for part in cell}, cell.get("t", "n")
        if "is" in parts:
            return _rich_text(parts["is"])
        if not (value := parts["v"].text if "v" in parts else None):
            return NO_RESULT if "f" in parts and kind != "str" else ""
        if kind == "s":
            return self._texts[int(value)]
        if kind == "b":
            return "yes" if value == "1" else "no"
        if kind != "n":
            return value
        shown = self._formats.get(cell.get("s", "0"), _GENERAL)
        if (shown.has_day or shown.has_time) and 0 <= (days := float(value)) < 400_000:
            return serial_text(
                days + self._shift if shown.has_day or days >= 2 else days, with_time=shown.has_time
            )
        return _number(value, shown)


@lru_cache(maxsize=2048)
def _column(letters: str) -> int:
    return sum((int(letter, 36) - 9) * 26**power for power, letter in enumerate(letters[:4][::-1])) - 1


def _rich_text(element: Element) -> str:
    runs = (part for child in element if local_name(child.tag) != "rPh" for part in child.iter())
    text = "".join(part.text or "" for part in runs if local_name(part.tag) == "t")
    return re.sub(r"_x([0-9A-F]{4})_", lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


def _ods_sheets(archive: Archive, name: str) -> _Sheets:
    tables = elements(archive, "content.xml", opening="table")
    titles = [attributes(table).get("name", "") for table in tables]
    if len(titles) > limits.WORKSHEETS:
        raise _many_sheets(name)
    return {title: partial(_ods_lines, archive, index, name) for index, title in enumerate(titles)}


def _ods_lines(archive: Archive, sheet: int, name: str, merges: Merges) -> Iterator[NumberedRow]:
    number, current = 0, -1
    for element in elements(archive, "content.xml", "table-row", opening="table"):
        current += local_name(element.tag) == "table"
        if current > sheet:
            return
        if current < sheet or local_name(element.tag) == "table":
            continue
        cells: list[str] = []
        at = 0
        for cell in element:
            given = attributes(cell)
            times = max(int(given.get("number-columns-repeated", 1)), 1)
            rows, columns = (int(given.get(f"number-{each}-spanned", 1)) for each in ("rows", "columns"))
            if rows > 1 or columns > 1:
                merges.add(Merge(number + 1, at, number + rows, at + columns - 1))
            if local_name(cell.tag) != "covered-table-cell" and (text := _ods_text(cell, given)):
                if at + times > limits.COLUMNS:
                    raise too_wide(name)
                cells += [""] * (at - len(cells)) + [text] * times
            at += times
        times = max(int(attributes(element).get("number-rows-repeated", 1)), 1)
        if "".join(cells).strip():
            yield from ((number + step, cells) for step in range(1, times + 1))
        number += times


def _ods_text(cell: Element, given: dict[str, str]) -> str:
    shown = "\n".join(_paragraph(part) for part in cell if local_name(part.tag) == "p")
    if "date-value" in given:
        when = datetime.fromisoformat(given["date-value"])
        days = (when.replace(tzinfo=None) - datetime(1899, 12, 30)) / timedelta(1)
        return serial_text(days, with_time=":" in shown)
    if clock := re.fullmatch(r"PT(\d+)H(\d+)M([\d.]+)S", given.get("time-value", "")):
        return serial_text(
            (int(clock[1]) * 3600 + int(clock[2]) * 60 + float(clock[3])) / 86400, with_time=True
        )
    if "boolean-value" in given:
        return "yes" if given["boolean-value"] == "true" else "no"
    if "value" in given and given.get("value-type") != "error":
        currency = given.get("currency") or currency_in(shown)
        two_decimals = bool(re.search(r"[.,]\d\d(?!\d)", shown))
        return _number(given["value"], _Format(len(shown) if shown.isdigit() else 0, two_decimals, currency))
    return shown or (NO_RESULT if "formula" in given and "value-type" not in given and not len(cell) else "")


def _paragraph(element: Element) -> str:
    blanks = min(int(attributes(element).get("c", 1)), 100)
    own = {"s": " " * blanks, "line-break": "\n", "tab": " "}.get(local_name(element.tag), element.text or "")
    return own + "".join(_paragraph(child) + (child.tail or "") for child in element)
