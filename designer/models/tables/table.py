"""A table of tickets: its columns with their meaning, and any row at once."""

import csv
import math
import re
from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from pathlib import Path

from designer.models.design.design import ANY_DAY
from designer.models.facts.catalogue import Catalogue, Fact
from designer.models.facts.moments import NEXT_DAY, day_texts
from designer.models.library.templates import load_template
from designer.models.tables import cells as spelling
from designer.models.tables.cells import squashed
from designer.models.tables.columns import Column, advice, in_context, marks_header, named_column
from designer.models.tables.reading.opening import open_rows, open_table
from designer.models.tables.reading.raw_table import COMMENT, RawTable, TableOptions, too_wide
from designer.models.tables.totals import is_total_label, summing_rows
from designer.support import limits
from designer.support.errors import InputError, suggest
from designer.support.findings import Finding, error, warning

_DEFAULTS = TableOptions()
_UNIQUE = ("ticket_number", "serial_number", "stock_number", "tcn")
_MOST_REPEATS_TOLD = 10
_BETWEEN = b"\xff"  # never part of UTF-8


@dataclass(slots=True)
class Row:
    """What a row's cells say, by the index of their column. An empty cell has no entry."""

    values: dict[int, str] = field(default_factory=dict)
    times: dict[int, str] = field(default_factory=dict)  # of moments, whose days are among the values
    currencies: dict[int, str] = field(default_factory=dict)  # where an amount names its own
    problems: dict[int, str] = field(default_factory=dict)
    notes: dict[int, str] = field(default_factory=dict)


class Table:
    """Rows are packed into one block of bytes, so 100,000 of them take little more memory than their file."""

    def __init__(self, source: RawTable, catalogue: Catalogue, options: TableOptions = _DEFAULTS) -> None:
        self.name, self.options = source.name, options
        self._data, self._starts, self._ends, self._numbers = bytearray(), array("Q"), array("Q"), array("Q")
        self._width = 0
        findings = self._pack(source)
        headers = [*source.header, *[""] * (self._width - len(source.header))]
        self._width = len(headers)
        self.columns = self._columns(headers, catalogue, options)
        self._conventions = {index: self._convention(index, options) for index in range(self._width)}
        self._repeats: dict[int, dict[int, str]] = {}  # by index and column
        if not source.generated:
            findings += [*self._leave_out_sums(), *self._find_repeats()]
        self.findings = (*source.findings, *findings, *self._header_findings(catalogue))

    def __len__(self) -> int:
        return len(self._numbers)

    def number(self, index: int) -> int:
        """The row's number as a spreadsheet shows it."""
        return self._numbers[index]

    def cells(self, index: int) -> list[str]:
        packed = self._data[self._starts[index] : self._ends[index]].split(_BETWEEN)
        return [cell.decode("utf-8", "surrogatepass") for cell in packed] + [""] * (self._width - len(packed))

    def column(self, column: int) -> Iterator[str]:
        for start, end in zip(self._starts, self._ends, strict=True):
            packed = self._data[start:end].split(_BETWEEN, column + 1)
            yield packed[column].decode("utf-8", "surrogatepass") if column < len(packed) else ""

    def longest(self, column: int) -> int:
        """The index of the row whose cell in that column is the longest."""
        return max(enumerate(self.column(column)), key=lambda entry: len(entry[1]))[0]

    def columns_of(self, paths: Iterable[str]) -> list[int]:
        """The columns that set any of these facts."""
        wanted = set(paths)
        return [
            index
            for index, column in enumerate(self.columns)
            if column.path in wanted or (column.fact and column.fact.path in wanted)
        ]

    def problems(self, index: int) -> dict[int, str]:
        return self.row(index).problems

    def warnings(self, index: int) -> dict[int, str]:
        """By column, what is doubtful about a row beside the others. `findings` tells of it too."""
        return self._repeats.get(index, {})

    def row(self, index: int, only: Iterable[int] | None = None) -> Row:
        row, cells = Row(), self.cells(index)
        for at in range(self._width) if only is None else only:
            column, cell = self.columns[at], cells[at]
            if column.kind == "note" and column.path:
                row.notes[at] = cell
            if not cell or column.kind == "note" or (column.kind == "unknown" and column.header):
                continue
            try:
                if not column.header:
                    raise InputError(
                        f'"{cell[:40]}" has no header. Name the column, or quote a cell that holds the separator.'
                    )
                if text := spelling.plain(cell):
                    row.values[at] = self._fact_text(row, at, column.fact, text) if column.fact else text
            except InputError as cause:
                row.problems[at] = cause.without_place
        for at, time in row.times.items():
            if time.endswith(NEXT_DAY) and self._is_day_counted(row, self.columns[at].path):
                row.times[at] = time.removesuffix(NEXT_DAY)
        return row

    def _is_day_counted(self, row: Row, path: str) -> bool:
        """Whether an arrival has a later day than its departure's column, without its "(+1)"."""
        if not path.endswith("arrival"):
            return False
        departure = path.replace("arrival", "departure")
        if day := self._value(row, path):
            return day != self._value(row, departure)
        times = (row.times.get(at, "") for at in self.columns_of([departure]))
        return any(time.startswith("24:") or time.endswith(NEXT_DAY) for time in times)

    def _value(self, row: Row, path: str) -> str:
        return next(filter(None, (row.values.get(at) for at in self.columns_of([path]))), "")

    def _fact_text(self, row: Row, at: int, fact: Fact, text: str) -> str:
        match fact.type:
            case "date" | "moment":
                if self.columns[at].part == "time":
                    text = spelling.clock_text(text, self._conventions[at])
                day, time = spelling.moment_parts(text, self._conventions[at], past="birth" in fact.path)
                if time:
                    spelling.require_time(time)
                fact.parse(spelling.joined(day or str(ANY_DAY), time), ANY_DAY)
                row.times[at] = time
                return day
            case "days":
                days = (spelling.moment_parts(each, self._conventions[at]) for each in day_texts(text))
                text = " ".join(spelling.joined(day, time).replace(" ", "T") for day, time in days)
            case "money":
                text, currency = spelling.amount_parts(text, self._conventions[at])
                row.currencies[at] = currency or self.columns[at].currency
            case "code":
                text = spelling.code_text(text, fact.pattern)
            case "count":
                text = spelling.count_text(text)
            case "flag":
                text = spelling.flag_text(text)
            case "choice" if text not in fact.choices:
                text = spelling.choice_text(text, fact.choices)
        fact.parse(text, ANY_DAY)
        return text

    def _pack(self, source: RawTable) -> list[Finding]:
        others, short = [], []
        named = max((at + 1 for at, header in enumerate(source.header) if header), default=0)
        for number, given in source.rows:
            cells = [cell.strip() for cell in given]
            while cells and not cells[-1]:
                cells.pop()
            if cells == source.header[:named] or (len(cells) == 1 < named and cells[0].startswith(COMMENT)):
                others.append(number)
                continue
            if source.even and len(given) < named:
                short.append(number)
            self._width = max(self._width, len(cells))
            self._starts.append(len(self._data))
            self._data += _BETWEEN.join([cell.encode("utf-8", "surrogatepass") for cell in cells])
            self._ends.append(len(self._data))
            self._numbers.append(number)
        if len(source.header) > limits.COLUMNS:
            raise too_wide(self.name)
        if not self._numbers:
            raise InputError(
                f"{self.name} has no rows below a header. Start with a row that names the facts, "
                "as in last_name,price, and add a row for each ticket."
            )
        if named > 1 and len(self) > 1 and is_total_label(next(filter(None, self.cells(len(self) - 1)), "")):
            others.append(self._remove(len(self) - 1))
        said = {
            "A repeated header, a heading, a comment or a total is no ticket, and is left out: {}.": others,
            "There are fewer cells than headers in {}. The missing ones count as empty.": short,
        }
        return [warning("table-row", message.format(_listed(rows))) for message, rows in said.items() if rows]

    def _remove(self, index: int) -> int:
        """Returns the row's number."""
        del self._starts[index], self._ends[index]
        return self._numbers.pop(index)

    def _leave_out_sums(self) -> list[Finding]:
        indexes = summing_rows(self.columns, lambda: map(self.cells, range(len(self))), self._conventions)
        rows = sorted(map(self._remove, reversed(indexes)))
        message = (
            f"A row that only adds up those above it is no ticket, and is left out: {_listed(rows)}. "
            "If it is a ticket, fill in its other cells."
        )
        return [warning("table-row", message)] if rows else []

    def _find_repeats(self) -> list[Finding]:
        findings = []
        for at in self.columns_of(_UNIQUE):
            column, first, repeated = self.columns[at], dict[str, int](), dict[str, list[int]]()
            for index, cell in enumerate(self.column(at)):
                text = cell if cell.isalnum() else self.row(index, [at]).values.get(at)
                if text and first.setdefault(text, index) != index:
                    repeated.setdefault(text, [first[text]]).append(index)
            for text, indexes in repeated.items():
                rows = [self.number(index) for index in indexes]
                message = f'"{text}" stands in {_listed(rows)}. Give each ticket its own number.'
                for index in indexes:
                    self._repeats.setdefault(index, {})[at] = message
                findings.append(
                    replace(warning("table-duplicate", message), row=rows[1], column=column.header)
                )
        if (untold := len(findings) - _MOST_REPEATS_TOLD) > 1:
            findings[-untold:] = [
                warning("table-duplicate", f"{untold:,} more numbers stand in several rows.")
            ]
        return findings

    def _columns(self, headers: list[str], catalogue: Catalogue, options: TableOptions) -> tuple[Column, ...]:
        ignored = set(map(squashed, options.ignore))
        columns = [
            Column(header, "note", header)
            if squashed(header) in ignored
            else named_column(header, catalogue, options.names)
            for header in headers
        ]
        if not headers[0] and len(headers) > 1 and all(cell.isdigit() or not cell for cell in self.column(0)):
            columns[0] = Column("", "note")  # row numbers, as a data frame writes them
        chooser = next((at for at, column in enumerate(columns) if column.kind == "template"), None)
        if chooser is not None and any(column.kind == "unknown" and column.header for column in columns):
            for name in list(dict.fromkeys(filter(None, self.column(chooser))))[:200]:
                try:
                    own = load_template(name).catalogue  # a team's template may bring facts of its own
                except InputError:
                    continue
                columns = [
                    named_column(each.header, own, options.names) if each.kind == "unknown" else each
                    for each in columns
                ]
        return tuple(in_context(columns, catalogue, lambda at: spelling.are_clocks(self.column(at))))

    def _header_findings(self, catalogue: Catalogue) -> Iterator[Finding]:
        seen: dict[tuple[str, bool], Column] = {}
        headers = {squashed(column.header): column.header for column in self.columns}
        for header in (header for header in self.options.names if squashed(header) not in headers):
            yield error(
                "table-column", f'{self.name} has no column "{header}".{suggest(header, headers.values())}'
            )
        names = {squashed(header): name for header, name in self.options.names.items()}
        for column in self.columns:
            if column.kind == "unknown" and column.header:
                message = advice(names.get(squashed(column.header), column.header), catalogue)
                yield replace(error("table-column", message), column=column.header)
            elif column.kind not in ("note", "unknown"):
                first = seen.setdefault((column.path, column.part == "time"), column)
                if first is not column:
                    message = f'"{first.header}" sets {column.path} already. Keep one of the two columns.'
                    yield replace(error("table-column", message), column=column.header)

    def _convention(self, index: int, options: TableOptions) -> str:
        """The column's order of day and month, or its decimal mark or its way to write times."""
        fact = self.columns[index].fact
        if self.columns[index].part == "time" and spelling.are_clocks(self.column(index)):
            return spelling.clock_style(self.column(index))
        if fact and fact.type in ("date", "moment"):
            return options.dates or spelling.date_order(self.column(index))
        if fact and fact.type == "days":
            days = [day for cell in self.column(index) for day in day_texts(cell)]
            return options.dates or spelling.date_order(days)
        if fact and fact.type == "money":
            return options.decimal or spelling.decimal_mark(self.column(index))
        return ""


def read_table(path: Path | str, catalogue: Catalogue, options: TableOptions = _DEFAULTS) -> Table:
    """A file, or standard input for "-". What is wrong with its columns is among the table's findings."""

    def is_column_name(header: str) -> bool:
        return marks_header(header, catalogue, options.names)

    return Table(open_table(path, is_column_name, options), catalogue, options)


def table_of_rows(rows: Iterable[Mapping[str, object]], catalogue: Catalogue) -> Table:
    return Table(open_rows(rows), catalogue, TableOptions(decimal="."))


def table_of_variants(choices: Mapping[str, Sequence[str]], catalogue: Catalogue) -> Table:
    """A row for every combination of the choices."""
    if (count := math.prod(map(len, choices.values()))) > limits.PAGES:
        raise InputError(f"That would be {count:,} variants, and the limit is {limits.PAGES:,}. Vary less.")
    rows = enumerate(map(list, product(*choices.values())), 1)
    return Table(RawTable("The table of variants", list(choices), rows, generated=True), catalogue)


def split_choices(text: str) -> list[str]:
    """Values parted by commas. One that holds a comma stands in quotation marks, though a comma alone needn't."""
    text = re.sub(r"(^|,),(?=,|$)", r'\1","', " ".join(text.splitlines()))
    try:
        return next(csv.reader([text], skipinitialspace=True)) or [""]
    except csv.Error as cause:
        raise InputError(f"A value to vary is too long: {cause}.") from cause


def _listed(numbers: list[int]) -> str:
    more = f" and {len(numbers) - 5} more" if len(numbers) > 5 else ""
    return f"row{'s' if len(numbers) > 1 else ''} {', '.join(map(str, numbers[:5]))}{more}"
