"""A design and a table, or a count, give a design for each ticket."""

from array import array
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import timedelta
from functools import cached_property

from designer.models.design.design import ANY_DAY, Design
from designer.models.design.page_files import page_files
from designer.models.design.samples import FALLBACK, unchanged_samples
from designer.models.edits.edits import set_facts, set_options
from designer.models.edits.page_edits import choose_page
from designer.models.face.coupon_sets import COUNTED, printed_coupons
from designer.models.face.used_facts import facts_of
from designer.models.facts.moments import current_minute, is_relative, parse_moment
from designer.models.library.run_changes import Changes
from designer.models.library.templates import load_template
from designer.models.tables.cells import count_text, joined, split_day_and_time
from designer.models.tables.columns import Column
from designer.models.tables.counters import TICKET_NUMBER, ticket_number_after, with_counters_advanced
from designer.models.tables.table import Row, Table
from designer.support import limits
from designer.support.errors import UNREADABLE, InputError, RowsError, choose
from designer.support.findings import Finding, error, errors_in, warning

_NUMBERED = (TICKET_NUMBER, *COUNTED)  # an empty cell asks for the next number
_KEPT_VARIANTS = 256
_GLANCED_ROWS, _GLANCED_SETS = 200, 3  # what can be counted between two keystrokes


@dataclass(frozen=True, slots=True)
class BatchRow:
    """One row. Where a cell can't be read, `design` has the rest of the row."""

    design: Design
    row: int
    fault: str = ""
    findings: tuple[Finding, ...] = ()
    notes: Mapping[str, str] = field(default_factory=dict)  # the columns that no ticket reads
    empty: tuple[int, ...] = ()  # the columns of facts whose cell is empty
    completed: frozenset[str] = frozenset()  # the moments whose day or time is a sample's

    @property
    def usable(self) -> bool:
        return not any(finding.rule == UNREADABLE for finding in self.findings)


class Batch:
    """The designs of a table's rows or of a count. Rows can be read in any order and keep their numbers."""

    def __init__(
        self, design: Design, table: Table | None = None, count: int = 0, changes: Changes | None = None
    ) -> None:
        if table is not None and count:
            raise InputError(
                "A table gives a ticket for each row, so it takes no count. Leave one of them out."
            )
        if table is None and not 1 <= count <= limits.ROWS:
            raise InputError(f"The count can't be {count}: use 1 to {limits.ROWS:,}.")
        self.design, self.table = design, table
        self._count = count if table is None else len(table)
        self._columns = table.columns if table else ()
        self._changes = changes or Changes()
        self._variants: dict[tuple[tuple[int, str], ...], tuple[Design, dict[int, str]]] = {}
        self._filled: dict[int, bool] = {}
        self._coupons_before = array("Q", [0])
        self._choosers = [
            at for at, column in enumerate(self._columns) if column.kind in ("template", "option")
        ]
        self._has_templates = any(column.kind == "template" for column in self._columns)

    def __len__(self) -> int:
        return self._count

    def require_columns(self) -> None:
        if self.table and errors_in(self.table.findings):
            raise RowsError(self.table.findings)

    def entry(self, index: int) -> BatchRow:
        entry, given = self._uncounted(index)
        number = "" if TICKET_NUMBER in given else self._number(entry.design, index)
        return replace(
            entry, design=with_counters_advanced(entry.design, number, index, self._coupons(index), given)
        )

    def quick_row(self, index: int) -> tuple[BatchRow, bool]:
        """A row, and whether its counters are set. They are left unset if that would mean reading many rows."""
        reads = (
            len(self) if self._has_templates or (self.table and self.table.columns_of([TICKET_NUMBER])) else 0
        )
        if reads <= _GLANCED_ROWS and (_is_one_coupon(self.design) or index <= _GLANCED_SETS):
            return self.entry(index), True
        return self._uncounted(index)[0], False

    def prepare(self) -> None:
        """Compute what depends on all earlier rows, so that each worker process needn't."""
        self.entry(len(self) - 1)

    def first_of_each_variant(self) -> Iterator[int]:
        """The first row of each template and combination of options."""
        seen = set()
        for index in range(len(self)) if self.table and self._choosers else ():
            cells = self.table.cells(index) if self.table else []
            if (choice := tuple(cells[at] for at in self._choosers)) not in seen:
                seen.add(choice)
                yield index

    def locate(self, entry: BatchRow, finding: Finding) -> Finding:
        """A ticket's finding with its row, and with the column that fills the place it names."""
        if finding.column or not self.table:
            return replace(finding, row=entry.row)
        design, paths = entry.design, [finding.where]
        if finding.coupon and (element := design.coupons[finding.coupon - 1].layout.element(finding.where)):
            items = element.items
            here = [item for item in items if str(element.place(item)) == finding.cells]
            paths += [path for item in here or items for path in facts_of(element, design.catalogue, item)]
        if finding.fix and finding.fix.target in ("barcode", "paper"):
            paths.append(f"{finding.fix.target}.{finding.fix.name}")
        headers = (self._columns[at].header for at in self.table.columns_of(paths))
        return replace(finding, row=entry.row, column=", ".join(headers))

    def fallbacks(self, entry: BatchRow, samples: frozenset[str]) -> Iterator[Finding]:
        """A warning for each empty cell that a sample stands in for, in a column that other rows fill."""
        for at in entry.empty:
            column = self._columns[at]
            is_half = bool(column.part) and column.path in entry.completed
            if (is_half or column.path in samples) and column.path not in _NUMBERED and self._is_filled(at):
                value = (
                    entry.design.facts[column.path].replace("T", " ")
                    if is_half
                    else entry.design.facts.get(column.path, "")
                )
                message = f'The cell is empty, so the template\'s sample stands in: "{value}". Fill it in.'
                yield replace(warning(FALLBACK, message, where=column.path), column=column.header)

    def _is_filled(self, at: int) -> bool:
        if at not in self._filled:
            assert self.table
            self._filled[at] = any(self.table.cells(index)[at].strip() for index in range(len(self)))
        return self._filled[at]

    def _uncounted(self, index: int) -> tuple[BatchRow, dict[str, str]]:
        if not self.table:
            return BatchRow(self.design, index + 1), {}
        row, number = self.table.row(index), self.table.number(index)
        design, problems = self._variant(row)
        given = self._facts(row, design)
        cells = self.table.cells(index)
        empty = tuple(
            at for at, column in enumerate(self._columns) if column.kind == "fact" and not cells[at].strip()
        )
        halves_missing = {self._columns[at].path for at in empty if self._columns[at].part} & given.keys()
        completed = frozenset(halves_missing and halves_missing & unchanged_samples(design))
        try:
            design, findings = set_facts(design, given)
        except InputError as cause:
            findings = (error(UNREADABLE, str(cause)),)
        unread = (
            replace(error(UNREADABLE, message), column=self._columns[at].header or str(at + 1))
            for at, message in sorted((row.problems | problems).items())
        )
        fault = next((text for at, text in row.values.items() if self._columns[at].kind == "fault"), "")
        fault = "" if fault.lower() in ("none", "-") else fault
        notes = {self._columns[at].path: text for at, text in row.notes.items()}
        findings = tuple(replace(each, row=number) for each in (*unread, *findings))
        return BatchRow(design, number, fault, findings, notes, empty, completed), given

    def _variant(self, row: Row) -> tuple[Design, dict[int, str]]:
        """The design for a row's template and options. Rows with equal choices share it, and so its caches."""
        choice = tuple((at, row.values[at]) for at in self._choosers if at in row.values)
        if choice not in self._variants:
            design, problems = self.design, {}
            for at, text in sorted(choice, key=lambda each: self._columns[each[0]].kind != "template"):
                try:
                    design = self._chosen(design, self._columns[at], text)
                except InputError as cause:
                    problems[at] = str(cause)
            if len(self._variants) >= _KEPT_VARIANTS:
                self._variants.clear()
            self._variants[choice] = design, problems
        return self._variants[choice]

    def _chosen(self, design: Design, column: Column, text: str) -> Design:
        if column.kind == "template":  # by its id alone: a table never names a file to read
            return self._changes.apply(load_template(text)).design
        if column.path == "page":  # likewise
            return choose_page(design, choose("The page design", text, page_files()))
        if text[0].isdigit() and not column.path.startswith("barcode.head_elements."):
            text = count_text(text.replace(",", "."))
        return set_options(design, {column.path: text})

    def _facts(self, row: Row, design: Design) -> dict[str, str]:
        """A day and a time may come from two columns. A half that the row lacks stays the design's."""
        columns, given = self._columns, {}
        for at, text in row.values.items():
            column = columns[at]
            if column.fact and not design.catalogue.find(column.path):
                row.problems[at] = f'This row\'s template has no fact "{column.path}". Leave the cell empty.'
            elif text and column.kind in ("fact", "flex") and column.part != "time":
                given[column.path] = text
        timed = {columns[at].path for at, time in row.times.items() if time}
        for at, time in sorted(row.times.items(), key=lambda each: columns[each[0]].path.endswith("arrival")):
            path = columns[at].path
            own_day, own_time = split_day_and_time(design.facts.get(path, ""))
            if time and (
                day := split_day_and_time(given.get(path) or _arrival_day(path, time, given))[0] or own_day
            ):
                given[path] = joined(day, time)
            elif columns[at].part == "date" and path not in timed:
                given[path] = joined(given[path], own_time)
            elif time or columns[at].part == "time":
                problem = "It has a time, and there is no day for it." if time else "It has no time."
                row.problems[at] = f"{problem} Write {path} like 2027-03-10 08:40."
        for at, currency in row.currencies.items():
            own = (
                "EUR"
                if columns[at].path == "euro_price"
                else given.get("currency", design.facts.get("currency"))
            )
            if currency and own not in currency.split(" or "):
                row.problems[at] = (
                    f"The amount is in {currency}, and the ticket in {own}. Set the fact currency."
                )
        return given

    def _number(self, design: Design, index: int) -> str:
        if self._has_templates or (self.table and self.table.columns_of([TICKET_NUMBER])):
            return self._free_numbers[index]
        first = design.facts.get(TICKET_NUMBER, "")
        return first and ticket_number_after(first, index)

    @cached_property
    def _free_numbers(self) -> list[str]:
        """A counter's numbers, without those that the table gives or another template's counter uses."""
        assert self.table
        own = self.table.columns_of([TICKET_NUMBER])
        taken = {text for index in range(len(self)) for text in self.table.row(index, own).values.values()}
        numbers, steps = [], 0
        for index in range(len(self)):
            row, number = self.table.row(index, [*own, *self._choosers]), ""
            if row.values.keys().isdisjoint(own) and (
                first := self._variant(row)[0].facts.get(TICKET_NUMBER)
            ):
                while (number := ticket_number_after(first, steps)) in taken:
                    steps += 1
                taken.add(number)
                steps += 1
            numbers.append(number)
        return numbers

    def _coupons(self, index: int) -> int:
        """How many coupons the rows before this one print."""
        if not self._has_templates and _is_one_coupon(self.design):
            return index
        before = self._coupons_before
        while len(before) <= index:
            before.append(
                before[-1] + (self._printed(len(before) - 1) if self.table or len(before) == 1 else before[1])
            )
        return before[index]

    def _printed(self, index: int) -> int:
        if self.table and _is_one_coupon(self._variant(self.table.row(index, self._choosers))[0]):
            return 1
        try:
            return len(printed_coupons(self._uncounted(index)[0].design, current_minute()))
        except InputError:
            return 1  # issuing the row tells why


def _arrival_day(path: str, time: str, given: Mapping[str, str]) -> str:
    """An arrival's time alone is the next such time after the row's departure."""
    departure = given.get(path.replace("arrival", "departure"), "") if path.endswith("arrival") else ""
    if not departure:
        return ""
    start = parse_moment(departure, ANY_DAY)
    day = start.day + timedelta(parse_moment(f"{start.day}T{time}", ANY_DAY).start < start.start)
    return f"today{(day - ANY_DAY).days:+}" if is_relative(departure) else str(day)


def _is_one_coupon(design: Design) -> bool:
    first = design.coupons[0]
    return len(design.coupons) == 1 and not (first.copies or first.continues)
