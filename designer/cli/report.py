"""What the command line prints. Users' text reaches the terminal as text, never as control characters."""

import json
import sys
from collections.abc import Iterable

import typer

from designer.models.findings import Finding
from designer.models.text import printable

_COLOURS = {"error": "red", "warning": "yellow", "note": "blue"}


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
    for finding in findings:
        coupon = f"coupon {finding.coupon}, " if several and finding.coupon else ""
        say_problem(finding.severity, f"{coupon}{finding} [{finding.rule}]", err=err)


def say_table(rows: Iterable[Iterable[object]]) -> None:
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        say("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"
