"""What the command line prints. Users' text reaches the terminal as text, never as control characters."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any

import typer

from designer.support.findings import Finding
from designer.support.text import counted, printable

_COLOURS = {"error": "red", "warning": "yellow", "note": "blue"}
_MOST_FINDINGS = 500


def say(text: str = "", *, err: bool = False) -> None:
    typer.echo(printable(text), err=err)


def say_json(content: object) -> None:
    # Escaped, it is the same JSON in every console encoding.
    sys.stdout.write(json.dumps(content, indent=2) + "\n")


def say_problem(severity: str, text: str, *, err: bool = True) -> None:
    typer.echo(f"{typer.style(severity, fg=_COLOURS[severity], bold=True)}: {printable(text)}", err=err)


def say_findings(findings: Iterable[Finding], *, err: bool = True) -> None:
    findings = list(findings)
    several = any(finding.coupon > 1 for finding in findings)
    for finding in findings[:_MOST_FINDINGS]:
        coupon = f"coupon {finding.coupon}, " if several and finding.coupon else ""
        say_problem(finding.severity, f"{coupon}{finding} [{finding.rule}]", err=err)
    if len(findings) > _MOST_FINDINGS:
        say(f'And {len(findings) - _MOST_FINDINGS:,} more. "check --json" lists them all.', err=err)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int], None]]:
    """A progress callback. It draws a bar only on a terminal, and only for more than one ticket."""
    bars: list[Any] = []
    with ExitStack() as stack:

        def progress(done: int, total: int) -> None:
            if total > 1 and sys.stderr.isatty():
                if not bars:
                    bar = typer.progressbar(length=total, label=label, show_pos=True, file=sys.stderr)
                    bars.append(stack.enter_context(bar))
                bars[0].update(done - bars[0].pos)

        yield progress


def say_table(rows: Iterable[Iterable[object]]) -> None:
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        say("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def say_skipped(rows: Sequence[int]) -> None:
    if rows:
        say(f"Skipped {counted(len(rows), 'row')}: {', '.join(map(str, rows))}.", err=True)
