"""From a table's file to its header and rows of text, whatever the columns mean."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice

from designer.support import limits
from designer.support.errors import InputError
from designer.support.findings import Finding
from designer.support.remedies import Remedy

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".ods", ".json", ".jsonl", ".ndjson")
STANDARD_INPUT = "-"
COMMENT = "# "  # starts a row that is no ticket
TITLE_ROWS = 30  # that may stand above the header

NumberedRow = tuple[int, list[str]]  # a row's number as a spreadsheet shows it, and its cells
IsColumnName = Callable[[str], bool]  # whether a text names a column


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
class RawTable:
    """A table's header and rows as text. Rows can be read once; header and findings are complete after that."""

    name: str
    header: list[str]
    rows: Iterator[NumberedRow]
    findings: list[Finding] = field(default_factory=list)
    even: bool = False  # every row should have as many cells as the header
    generated: bool = False  # its rows repeat each other on purpose, and none is a total


def find_header(
    lines: Iterator[NumberedRow], is_column_name: IsColumnName
) -> tuple[int, list[str], Iterator[NumberedRow]]:
    """How many columns the header names, the header, and the rows below it. Empty rows are left out."""
    filled = (line for line in lines if "".join(line[1]).strip())
    top = list(islice(filled, TITLE_ROWS))
    scores = [len({cell for cell in cells[: limits.COLUMNS] if is_column_name(cell)}) for _, cells in top]
    if not top:
        return -1, [], filled
    at = scores.index(max(scores))
    if not scores[at]:  # the widest row then gets the advice for its unknown columns
        at = max(range(len(top)), key=lambda index: sum(map(bool, top[index][1])))
    return scores[at], [cell.strip() for cell in top[at][1]], chain(top[at + 1 :], filled)


def too_wide(name: str) -> InputError:
    return InputError(f"{name} has more than {limits.COLUMNS} columns. Remove those that no ticket needs.")
