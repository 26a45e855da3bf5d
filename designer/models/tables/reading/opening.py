"""Tells a table's format from its content, and hands it to that format's reader."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from designer.models.tables.reading.raw_table import (
    STANDARD_INPUT,
    IsColumnName,
    NumberedRow,
    RawTable,
    TableOptions,
    too_wide,
)
from designer.support import limits
from designer.support.errors import InputError
from designer.support.storage import read_bytes, read_piped

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def open_table(path: Path | str, is_column_name: IsColumnName, options: TableOptions) -> RawTable:
    """The content tells the format, so standard input and a misnamed file are read too."""
    name = "standard input" if str(path) == STANDARD_INPUT else str(path)
    data = (
        read_piped(limits.TABLE_BYTES)
        if str(path) == STANDARD_INPUT
        else read_bytes(Path(path), limits.TABLE_BYTES)
    )
    return parse_table(data, name, is_column_name, options)


def parse_table(data: bytes, name: str, is_column_name: IsColumnName, options: TableOptions) -> RawTable:
    if data.startswith(_OLD_EXCEL):
        raise InputError(f"{name} is an old .xls file, or has a password. Save it as plain XLSX or as CSV.")
    if data.startswith(b"PK\x03\x04"):
        from designer.models.tables.reading.workbooks import read_workbook

        source = read_workbook(data, name, is_column_name, options.worksheet)
    else:
        from designer.models.tables.reading.text_tables import read_text

        source = read_text(data, name, is_column_name, options.encoding)
    source.rows = _within_limits(source.rows, name)
    return source


def open_rows(rows: Iterable[Mapping[str, object]]) -> RawTable:
    """A program's rows are read as JSON objects are."""
    from designer.models.tables.reading.json_tables import table_of_objects

    source = table_of_objects(rows, "The data")
    source.rows = _within_limits(source.rows, source.name)
    return source


def _within_limits(rows: Iterator[NumberedRow], name: str) -> Iterator[NumberedRow]:
    size = 0
    for count, line in enumerate(rows):
        size += sum(map(len, line[1])) + len(line[1])  # a workbook stores a repeated text or row once
        if count >= limits.ROWS or size > limits.TABLE_BYTES:
            raise InputError(
                f"{name} has more than {limits.ROWS:,} rows or {limits.TABLE_BYTES // limits.MB} MB of text. Split it."
            )
        if len(line[1]) > limits.COLUMNS:
            raise too_wide(name)
        yield line
