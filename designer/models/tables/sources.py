"""From a table's file to its header and rows of text, whatever the columns mean."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path

from designer.models import limits
from designer.models.errors import InputError
from designer.models.findings import Finding
from designer.models.remedies import Remedy
from designer.models.storage import read_bytes, read_piped

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".ods", ".json", ".jsonl", ".ndjson")
STANDARD_INPUT = "-"
COMMENT = "# "  # starts a row that is no ticket
TITLE_ROWS = 30  # that may stand above the header
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"

Line = tuple[int, list[str]]  # a row's number as a spreadsheet shows it, and its cells
Knows = Callable[[str], bool]  # whether a text names a column


class EncodingError(InputError):
    """The table may be read if its encoding is named."""


@dataclass(frozen=True, slots=True)
class TableOptions:
    """The user's choices for a table that can be read in more than one way."""

    dates: str = ""  # "dmy" or "mdy", for 03/04/2027
    decimal: str = ""  # "." or ",", for 1.250
    encoding: str = ""
    worksheet: str = ""
    ignore: tuple[str, ...] = ()  # headers
    names: dict[str, str] = field(default_factory=dict, hash=False)  # by header, what it stands for

    def __post_init__(self) -> None:
        object.__setattr__(self, "dates", self.dates.strip().lower())
        if self.dates not in ("", "dmy", "mdy"):
            raise InputError(f'The order of dates can\'t be "{self.dates}".', remedy=Remedy.DATE_ORDER)
        if self.decimal not in ("", ".", ","):
            raise InputError(f'The decimal mark can\'t be "{self.decimal}".', remedy=Remedy.DECIMAL_MARK)


@dataclass(slots=True)
class Source:
    """A table's header and rows as text. Rows can be read once; header and findings are complete after that."""

    name: str
    header: list[str]
    rows: Iterator[Line]
    findings: list[Finding] = field(default_factory=list)
    even: bool = False  # every row should have as many cells as the header
    generated: bool = False  # its rows repeat each other on purpose, and none is a total


def open_table(path: Path | str, knows: Knows, options: TableOptions) -> Source:
    """The content tells the format, so standard input and a misnamed file are read too."""
    name = "standard input" if str(path) == STANDARD_INPUT else str(path)
    data = (
        read_piped(limits.TABLE_BYTES)
        if str(path) == STANDARD_INPUT
        else read_bytes(Path(path), limits.TABLE_BYTES)
    )
    return parse_table(data, name, knows, options)


def parse_table(data: bytes, name: str, knows: Knows, options: TableOptions) -> Source:
    if data.startswith(_OLD_EXCEL):
        raise InputError(f"{name} is an old .xls file, or has a password. Save it as plain XLSX or as CSV.")
    if data.startswith(b"PK\x03\x04"):
        from designer.models.tables.workbooks import read_workbook

        source = read_workbook(data, name, knows, options.worksheet)
    else:
        from designer.models.tables.text import read_text

        source = read_text(data, name, knows, options.encoding)
    source.rows = _within_limits(source.rows, name)
    return source


def find_header(lines: Iterator[Line], knows: Knows) -> tuple[int, list[str], Iterator[Line]]:
    """How many columns the header names, the header, and the rows below it. Empty rows are left out."""
    filled = (line for line in lines if "".join(line[1]).strip())
    top = list(islice(filled, TITLE_ROWS))
    scores = [len({cell for cell in cells[: limits.COLUMNS] if knows(cell)}) for _, cells in top]
    if not top:
        return -1, [], filled
    at = scores.index(max(scores))
    if not scores[at]:  # the widest row then gets the advice for its unknown columns
        at = max(range(len(top)), key=lambda index: sum(map(bool, top[index][1])))
    return scores[at], [cell.strip() for cell in top[at][1]], chain(top[at + 1 :], filled)


def too_wide(name: str) -> InputError:
    return InputError(f"{name} has more than {limits.COLUMNS} columns. Remove those that no ticket needs.")


def _within_limits(rows: Iterator[Line], name: str) -> Iterator[Line]:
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
