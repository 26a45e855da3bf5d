"""Tables that are text: their encoding, and CSV with any usual separator."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from designer.models.tables.reading.json_tables import read_records
from designer.models.tables.reading.raw_table import (
    TITLE_ROWS,
    EncodingError,
    IsColumnName,
    NumberedRow,
    RawTable,
    find_header,
)
from designer.support import limits
from designer.support.errors import InputError
from designer.support.findings import Finding, warning
from designer.support.remedies import Remedy

_SEPARATORS = ",;\t|"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Read as Windows-1252, other code pages show signs inside words, or words of nothing but accented letters.
_NOT_WESTERN = re.compile(
    r"[^\W\d_][£¥³¹¼½¾¿¯±¶¡¦¨©¬®×÷ƒ„†‡ˆ‰˜™]+[^\W\d_¹³¼½¾]|(?<!\w)[£¥¯ˆ][a-zà-ÿ]{2}|[À-ÿ]{4}"
)


def read_text(data: bytes, name: str, is_column_name: IsColumnName, encoding: str) -> RawTable:
    encoding, findings = _encoding(data, name, encoding)

    def stream() -> io.TextIOWrapper:
        return io.TextIOWrapper(io.BytesIO(data), encoding, newline="")

    if fenced := re.fullmatch(rb"\s*```\w*\r?\n(.*)```\s*", data, re.DOTALL):  # copied with its Markdown
        data = fenced[1]
    start = stream().read(4096)
    if "\0" in start or start.startswith("%PDF"):
        raise InputError(f"{name} is no table. Give CSV, TSV, XLSX, ODS, JSON or JSON Lines.")
    if re.match(r"[\s\ufeff]*(\{|\[\s*[\[{\]])", start):
        source = read_records(stream().read().lstrip("\ufeff"), name, is_column_name)
        source.findings += findings
        return source

    def fit(separator: str) -> tuple[int, int]:
        top: list[NumberedRow] = []
        with suppress(InputError):
            top.extend(islice(_lines(stream(), separator, name), 20 * TITLE_ROWS))
        known, header, _ = find_header(iter(top), is_column_name)
        return known, len(header)

    stated = re.match(r'\ufeff?"?sep=([^\w\r\n"])"?[\r\n]', start, re.IGNORECASE)  # Excel's own hint
    separator = stated[1] if stated else max(_SEPARATORS, key=fit)
    _, header, rows = find_header(_lines(stream(), separator, name), is_column_name)
    return RawTable(name, header, rows, findings, even=True)


def _lines(stream: io.TextIOWrapper, separator: str, name: str) -> Iterator[NumberedRow]:
    def lines() -> Iterator[str]:
        while line := stream.readline(limits.ROW_CHARACTERS + 1):
            if len(line) > limits.ROW_CHARACTERS:
                raise InputError(
                    f"{name}, row {number + 1} has more than {limits.ROW_CHARACTERS:,} characters. Shorten it."
                )
            # A mark in mid-file comes from joining files, and Ctrl-Z ends a file of DOS.
            yield line.lstrip("\ufeff").removesuffix("\x1a")

    number = 0
    try:
        for number, cells in enumerate(
            csv.reader(lines(), delimiter=separator, skipinitialspace=True, strict=True), 1
        ):
            yield number, cells
    except csv.Error as cause:
        problem = "a cell goes on after its closing quotation mark, is never closed, or is too long"
        raise InputError(
            f'{name}, row {number + 1}: {problem}. Inside a quoted cell, write a quotation mark twice: "".'
        ) from cause


def _encoding(data: bytes, name: str, given: str) -> tuple[str, list[Finding]]:
    start = data[:200]
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), "")
    for encoding, zeros in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        marked = marked or (encoding if zeros.count(0) > len(zeros) / 2 else "")
    try:
        data.decode(encoding := marked or given or "utf-8")
    except LookupError as cause:
        raise InputError(f'There is no encoding "{given}". Name one like utf-8, cp1252 or cp1250.') from cause
    except ValueError as cause:
        line = data.count(b"\n", 0, getattr(cause, "start", 0)) + 1
        if marked or given:
            raise EncodingError(
                f"{name} is not {encoding} text in line {line}.", remedy=Remedy.ENCODING
            ) from cause
        return "cp1252", [_as_western(data, name, line)]
    return encoding, []


def _as_western(data: bytes, name: str, line: int) -> Finding:
    """Treat text that isn't UTF-8 as Excel's Western code page, and quote a word so that the user can check."""
    beyond_ascii = re.compile(r"[^\x00-\x7f]")
    readable = data.decode("utf-8", "ignore")
    if len(beyond_ascii.findall(readable)) > (len(data) - len(readable.encode())):
        raise InputError(f"{name} is UTF-8, but line {line} is not. Mend that line, or save the table again.")
    text = data.decode("cp1252", "replace")
    if odd := re.search("\ufffd", text) or _NOT_WESTERN.search(text):
        line = text.count("\n", 0, odd.start()) + 1
        raise EncodingError(
            f'{name} is neither UTF-8 nor Western text: line {line} has "{_word(odd)}".',
            remedy=Remedy.ENCODING,
        )
    first = beyond_ascii.search(text)
    example = f', as in "{_word(first)}"' if first else ""
    return warning(
        "table-encoding",
        f"{name} is not UTF-8, and is read as Windows-1252{example}. If that is wrong:",
        remedy=Remedy.ENCODING,
    )


def _word(found: re.Match[str]) -> str:
    before, after = (
        found.string[max(found.start() - 20, 0) : found.start()],
        found.string[found.start() : found.end() + 20],
    )
    return re.split(r'[\s,;|"]', before)[-1] + re.split(r'[\s,;|"]', after)[0]
