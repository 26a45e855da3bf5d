"""JSON and JSON Lines: an object for each row. What is nested gets the path that `--set` takes."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from designer.models.design.design import flatten
from designer.models.tables.reading.raw_table import (
    IsColumnName,
    NumberedRow,
    RawTable,
    find_header,
    too_wide,
)
from designer.support import limits
from designer.support.errors import InputError

_SPACE = re.compile(r"\s*")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content: dict[str, Any] = {}
    for key, value in pairs:
        if content.setdefault(key, value) != value:
            raise InputError(f'an object has "{key}" twice. Keep one.')
    return content


# Numbers stay as they are written, so no price passes through a float.
_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_object)


def read_records(text: str, name: str, is_column_name: IsColumnName) -> RawTable:
    """Rows count the objects from 1. An array of arrays is read like a sheet, with its header."""
    records = _records(text, name, is_column_name)
    if re.match(r"\s*\[\s*\[", text):
        lines = ((number, _cells(record, name, number)) for number, record in enumerate(records, 1))
        return RawTable(name, *find_header(lines, is_column_name)[1:])
    return table_of_objects(records, name)


def table_of_objects(records: Iterable[Any], name: str) -> RawTable:
    header: list[str] = []
    return RawTable(name, header, _rows(iter(records), header, name))


def _records(text: str, name: str, is_column_name: IsColumnName) -> Iterator[Any]:
    at = _skip(text, 0)
    try:
        while at < len(text):
            if text[at] != "[":
                value, at = _DECODER.raw_decode(text, at)
                yield from _unwrapped(value, is_column_name)
            else:  # item by item, so that a long array is never in memory as a whole
                at = _skip(text, at + 1)
                while text[at : at + 1] != "]":
                    value, at = _DECODER.raw_decode(text, at)
                    yield value
                    at = _skip(text, at)
                    if text[at : at + 1] not in (",", "]"):
                        raise json.JSONDecodeError("Expecting , or ]", text, at)
                    at = _skip(text, at + (text[at] == ","))
                at += 1
            at = _skip(text, at)
    except json.JSONDecodeError as cause:
        raise InputError(f"{name} is not valid JSON: {cause}. Mend that line.") from cause
    except RecursionError as cause:
        raise InputError(f"{name} nests deeper than {limits.NESTING}.") from cause
    except InputError as cause:
        raise InputError(f"{name}, from line {text.count(chr(10), 0, at) + 1}: {cause}") from cause


def _skip(text: str, at: int) -> int:
    found = _SPACE.match(text, at)
    return found.end() if found else at


def _unwrapped(value: Any, is_column_name: IsColumnName) -> list[Any]:
    """The rows of {"tickets": [...]}, whatever the array is called. An object with a fact of its own is a row."""
    if not isinstance(value, dict):
        return [value]
    arrays = [
        rows for rows in value.values() if isinstance(rows, list) and rows and isinstance(rows[0], dict)
    ]
    if len(arrays) != 1:
        return [value]
    shallow = {key: item[:1] if item is arrays[0] else item for key, item in value.items()}
    return [value] if any(is_column_name(path) for path, _ in flatten(shallow)) else arrays[0]


def _cells(record: Any, name: str, number: int) -> list[str]:
    if not isinstance(record, list) or any(isinstance(cell, list | dict) for cell in record):
        raise InputError(f"{name}, row {number} is no array of plain values, as the first row is.")
    return [text for _, text in flatten(record)]


def _rows(records: Iterator[Any], header: list[str], name: str) -> Iterator[NumberedRow]:
    places: dict[str, int] = {}
    for number, record in enumerate(records, 1):
        if not isinstance(record, Mapping):
            raise InputError(
                f'{name}, row {number} is no object. Write each ticket like {{"last_name": "Muster"}}.'
            )
        try:
            given = [(path, text) for path, text in flatten(record) if text]
        except InputError as cause:
            raise InputError(f"{name}, row {number}: {cause}") from cause
        for path, _ in given:
            if places.setdefault(path, len(header)) == len(header):
                header.append(path)
        if len(header) > limits.COLUMNS:
            raise too_wide(name)
        cells = [""] * len(header)
        for path, text in given:
            cells[places[path]] = text
        if given:
            yield number, cells
