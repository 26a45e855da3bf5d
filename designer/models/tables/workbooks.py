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
from io import BytesIO
from typing import IO, Any
from xml.etree.ElementTree import Element, ParseError, XMLPullParser

from designer.models import limits
from designer.models.errors import InputError, suggest
from designer.models.findings import note
from designer.models.remedies import Remedy
from designer.models.tables.cells import NO_RESULT, serial_text
from designer.models.tables.sources import Knows, Line, Source, find_header, too_wide

_Sheets = dict[str, Callable[[], Iterator[Line]]]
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
_MOST_HELD = 300_000  # elements in one row, or in the list of styles
_CHUNK = 1 << 14
_DAYS_TO_1904 = 1462


def read_workbook(data: bytes, name: str, knows: Knows, wanted: str) -> Source:
    """The sheet that is named, or else the visible one whose header names the most columns."""
    with _damage_told(name):
        archive = zipfile.ZipFile(BytesIO(data))
        if sum(entry.file_size for entry in archive.infolist()) > limits.UNPACKED_TABLE_BYTES:
            raise InputError(
                f"{name} unpacks to more than {limits.UNPACKED_TABLE_BYTES // limits.MB} MB. Split it."
            )
        sheets = (
            _ods_sheets(archive, name)
            if "content.xml" in archive.namelist()
            else _Xlsx(archive, name).sheets(wanted)
        )
    chosen = [title for title in sheets if title.casefold() == wanted.casefold() or not wanted]
    if not chosen:
        raise InputError(
            f'{name} has no worksheet "{wanted}", only {", ".join(sheets)}.{suggest(wanted, sheets)}'
        )
    if len(chosen) > limits.WORKSHEETS:
        raise _many_sheets(name)
    found = {title: find_header(_told(sheets[title](), name), knows) for title in chosen}
    best = max(found, key=lambda title: found[title][0])
    source = Source(name, *found[best][1:])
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


def _told(lines: Iterator[Line], name: str) -> Iterator[Line]:
    with _damage_told(name):
        yield from lines


@lru_cache(maxsize=256)
def _local(tag: str) -> str:
    return tag.rpartition("}")[2]


def _attributes(element: Element) -> dict[str, str]:
    return {_local(key): value for key, value in element.items()}


def _events(stream: IO[bytes]) -> Iterator[Any]:
    """Each start and end. The parser reads an unfinished tag anew with every chunk, so none may be long."""
    parser: XMLPullParser[Element] = XMLPullParser(("start", "end"))
    prolog, begun, waiting = b"", False, 0
    while chunk := stream.read(_CHUNK):
        if not begun and b"<!DOCTYPE" in (prolog := prolog + chunk).replace(b"\0", b""):
            raise ValueError("entities would multiply the text")
        parser.feed(chunk)
        waiting += len(chunk)
        for event in parser.read_events():
            begun, waiting = True, 0
            yield event
        if waiting > limits.ROW_CHARACTERS:
            raise ValueError("no spreadsheet writes this")
    parser.close()
    yield from parser.read_events()


def _elements(archive: zipfile.ZipFile, part: str, *tags: str, opening: str = "") -> Iterator[Element]:
    """Each element with one of the tags, which is forgotten afterwards. An `opening` one comes as it starts."""
    with archive.open(part) as stream:
        above: list[Element] = []
        inside = held = 0
        for event, element in _events(stream):
            wanted = _local(element.tag) in tags
            if event == "start":
                above.append(element)
                inside += wanted
                held = held + 1 if inside else 0
                if held > _MOST_HELD or len(above) > 2 * limits.NESTING:
                    raise ValueError("no spreadsheet writes this")
                if opening and _local(element.tag) == opening:
                    yield element
                continue
            above.pop()
            inside -= wanted
            if wanted:
                yield element
            if above and not inside:
                above[-1].clear()
                held = 0


def _number(text: str, digits: int = 0) -> str:
    """With the 15 digits that a spreadsheet shows. A longer whole number has lost some, and keeps its exponent."""
    number = f"{float(text):.15g}"
    return (f"{Decimal(number):f}" if "e-0" in number else number).zfill(digits)


class _Xlsx:
    def __init__(self, archive: zipfile.ZipFile, name: str) -> None:
        self._archive, self._name = archive, name
        self._parts, kinds = {}, {}
        for link in _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship"):
            target = link.attrib["Target"]
            part = self._parts[link.attrib["Id"]] = target[1:] if target.startswith("/") else f"xl/{target}"
            kinds[link.attrib["Type"].rpartition("/")[2]] = part
        shared = kinds.get("sharedStrings")
        self._texts = [_rich_text(each) for each in _elements(archive, shared, "si")] if shared else []
        self._formats = self._read_formats(kinds["styles"]) if "styles" in kinds else {}
        self._shift = 0

    def sheets(self, wanted: str) -> _Sheets:
        sheets: _Sheets = {}
        for element in _elements(self._archive, "xl/workbook.xml", "sheet", "workbookPr"):
            given = _attributes(element)
            if given.get("date1904") in ("1", "true"):
                self._shift = _DAYS_TO_1904
            elif "id" in given and (wanted or given.get("state", "visible") == "visible"):
                sheets[given["name"]] = partial(self._lines, self._parts[given["id"]])
        return sheets

    def _read_formats(self, part: str) -> dict[str, str]:
        """Each style's number format, without its quoted text, colours and locale."""
        codes, formats = dict(_BUILT_IN), {}
        for element in _elements(self._archive, part, "numFmts", "cellXfs"):
            for index, entry in enumerate(element):
                number = int(entry.get("numFmtId", 0))
                if _local(element.tag) == "numFmts":
                    code = entry.attrib["formatCode"][:255].lower()
                    codes[number] = re.sub(r'"[^"]*"|[\\_*].|\[(?!h+\])[^\]]*\]|general', "", code).partition(
                        ";"
                    )[0]
                else:
                    formats[str(index)] = codes.get(number, "")
        return formats

    def _lines(self, part: str) -> Iterator[Line]:
        number = 0
        for row in _elements(self._archive, part, "row"):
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
        parts, kind = {_local(part.tag): part for part in cell}, cell.get("t", "n")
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
        shown = self._formats.get(cell.get("s", "0"), "")
        has_day, has_time = "d" in shown or "y" in shown, "h" in shown
        if (has_day or has_time) and 0 <= float(value) < 400_000:
            days = float(value)
            return serial_text(days + self._shift if has_day or days >= 1 else days, with_time=has_time)
        return _number(value, len(shown) if set(shown) == {"0"} else 0)


@lru_cache(maxsize=2048)
def _column(letters: str) -> int:
    return sum((int(letter, 36) - 9) * 26**power for power, letter in enumerate(letters[:4][::-1])) - 1


def _rich_text(element: Element) -> str:
    runs = (part for child in element if _local(child.tag) != "rPh" for part in child.iter())
    text = "".join(part.text or "" for part in runs if _local(part.tag) == "t")
    return re.sub(r"_x([0-9A-F]{4})_", lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


def _ods_sheets(archive: zipfile.ZipFile, name: str) -> _Sheets:
    tables = _elements(archive, "content.xml", opening="table")
    titles = [_attributes(table).get("name", "") for table in tables]
    if len(titles) > limits.WORKSHEETS:
        raise _many_sheets(name)
    return {title: partial(_ods_lines, archive, index, name) for index, title in enumerate(titles)}


def _ods_lines(archive: zipfile.ZipFile, sheet: int, name: str) -> Iterator[Line]:
    number, current = 0, -1
    for element in _elements(archive, "content.xml", "table-row", opening="table"):
        current += _local(element.tag) == "table"
        if current > sheet:
            return
        if current < sheet or _local(element.tag) == "table":
            continue
        cells: list[str] = []
        at = 0
        for cell in element:
            given = _attributes(cell)
            times = max(int(given.get("number-columns-repeated", 1)), 1)
            if text := _ods_text(cell, given):
                if at + times > limits.COLUMNS:
                    raise too_wide(name)
                cells += [""] * (at - len(cells)) + [text] * times
            at += times
        times = max(int(_attributes(element).get("number-rows-repeated", 1)), 1)
        if "".join(cells).strip():
            yield from ((number + step, cells) for step in range(1, times + 1))
        number += times


def _ods_text(cell: Element, given: dict[str, str]) -> str:
    shown = "\n".join(_paragraph(part) for part in cell if _local(part.tag) == "p")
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
        return _number(given["value"], len(shown) if shown.isdigit() else 0)
    return shown or (NO_RESULT if "formula" in given and "value-type" not in given and not len(cell) else "")


def _paragraph(element: Element) -> str:
    blanks = min(int(_attributes(element).get("c", 1)), 100)
    own = {"s": " " * blanks, "line-break": "\n", "tab": " "}.get(_local(element.tag), element.text or "")
    return own + "".join(_paragraph(child) + (child.tail or "") for child in element)
