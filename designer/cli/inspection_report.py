"""An inspection as a person reads it: the verdict, its reasons, the layout and the facts."""

import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator
from itertools import groupby

import typer

from designer.models.design.grid import COLUMNS, row_name
from designer.models.facts.catalogue import standard_catalogue
from designer.qa.judge.inspection import Inspection
from designer.qa.judge.summary import about, elements, summary
from designer.support.findings import Finding, errors_in
from designer.support.text import printable

_HEADINGS = {
    "error": ("Why it is rejected", "red"),
    "warning": ("Tolerated", "yellow"),
    "note": ("Notes", "blue"),
}
_WIDEST = 120  # columns of a layout that are drawn


def report(inspection: Inspection, place: str, *, full: bool, brief: bool) -> Iterator[str]:
    """The report's lines, with colours. Text from the ticket has its control characters escaped."""
    reading = inspection.reading
    colour = "green" if inspection.verdict == "accept" else "red"
    verdict = typer.style(f" {inspection.verdict.upper()} ", fg=colour, bold=True, reverse=True)
    parts = [*about(inspection), place, reading.facts.get("ticket_number", "") if brief else ""]
    yield f"{verdict} {_line(', '.join(filter(None, parts)))}"
    if brief:
        yield from _bullets(errors_in(inspection.findings))
        return
    yield ""
    yield from _pairs(summary(inspection, "--at"))
    for severity, findings in groupby(inspection.findings, lambda finding: finding.severity):
        yield from _section(*_HEADINGS[severity], lines=_bullets(findings))
    if inspection.rows:
        yield from _section(f"Layout ({_line(reading.layout_standard)})", lines=_drawn(inspection.rows))
    if inspection.facts:
        yield from _section("Facts", lines=_facts(inspection.facts))
    for title, pairs in elements(reading) if full else ():
        yield from _section(title, lines=_pairs((_line(name), value) for name, value in pairs))


def _line(text: object) -> str:
    return printable(str(text)).replace("\n", "\\n")


def _section(title: str, colour: str | None = None, *, lines: Iterable[str]) -> Iterator[str]:
    yield from ("", typer.style(title, fg=colour, bold=True), *lines)


def _pairs(pairs: Iterable[tuple[str, object]]) -> Iterator[str]:
    pairs = list(pairs)
    width = max((len(name) for name, _ in pairs), default=0)
    return (f"  {typer.style(name.ljust(width), dim=True)}  {_line(value)}" for name, value in pairs)


def _bullets(findings: Iterable[Finding]) -> Iterator[str]:
    width = min(max(shutil.get_terminal_size().columns, 60), 100) if sys.stdout.isatty() else sys.maxsize
    for finding in findings:
        text = _line(f"{finding} [{finding.rule}]")
        yield from textwrap.wrap(text, width, initial_indent="  - ", subsequent_indent="    ")


def _drawn(rows: list[str]) -> Iterator[str]:
    rows = [_line(row)[:_WIDEST] for row in rows]
    width = max(COLUMNS, *map(len, rows))
    plain = not (sys.stdout.encoding or "").lower().startswith("utf")
    across, down, *corners = list("-|++++" if plain else "─│┌┐└┘")
    side = typer.style(down, dim=True)
    yield typer.style("     " + "".join(f"{column:>10}" for column in range(10, width + 1, 10)), dim=True)
    yield typer.style(f"    {corners[0]}{across * width}{corners[1]}", dim=True)
    for number, row in enumerate(rows):
        yield f"  {typer.style(row_name(number), dim=True)} {side}{row.ljust(width)}{side}"
    yield typer.style(f"    {corners[2]}{across * width}{corners[3]}", dim=True)


def _facts(facts: dict[str, str]) -> Iterator[str]:
    """The facts' lines, under the names that --set takes, with a blank line between groups."""
    groups = [fact.group if (fact := standard_catalogue().find(name)) else "" for name in facts]
    for index, line in enumerate(_pairs(facts.items())):
        if index > 0 and groups[index] != groups[index - 1]:
            yield ""
        yield line
