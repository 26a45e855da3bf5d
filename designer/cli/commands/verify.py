"""The command that accepts a supplier's tickets."""

from pathlib import Path
from typing import Annotated

import typer

from designer.cli.commands.inspect import KeyFiles
from designer.cli.options import AsJson, option, pairs
from designer.cli.report import say, say_findings, say_json
from designer.support.text import counted

app = typer.Typer()
_LISTED = 20  # tickets of one kind of error; a warning is shown once
_TOLERANCE = "cell=0.35 (of a cell), place=1 (mm) or size=3 (%). Repeatable."


@app.command()
def verify(
    files: Annotated[
        list[str], typer.Argument(metavar="FILE...", help="PDFs, ATB streams, or folders of them.")
    ],
    design: Annotated[
        str, option("--design", metavar="SOURCE", help="The design or template that was agreed.")
    ] = "",
    keys: KeyFiles = None,
    tolerances: Annotated[
        list[str] | None, option("--tolerance", metavar="NAME=VALUE", help=_TOLERANCE)
    ] = None,
    report: Annotated[
        Path | None,
        option("--report", metavar="PDF", help="Write a report with each fault marked on its page."),
    ] = None,
    junit: Annotated[
        Path | None, option("--junit", metavar="XML", help="Write the verdicts for a CI server.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Hold printed tickets against their barcodes, the leaflet and a design."""
    from designer.jobs.runs.run import open_source
    from designer.jobs.testing import verify as job
    from designer.qa.verifying.report import by_kind, tally
    from designer.qa.verifying.tolerances import Tolerances

    allowed = Tolerances.of(pairs("--tolerance", tolerances))
    job.check_outputs(job.files_in(files)[0], report, junit)
    done = job.verify(files, open_source(design) if design else None, keys or (), allowed)
    if report:
        done.write_report(report)
    if junit:
        done.write_junit(junit)
    if as_json:
        say_json(done.as_json())
        raise typer.Exit(0 if done.conforms else 1)
    for kind in by_kind(done.tickets):
        is_error = kind.severity == "error"
        heading = f"{kind.title}: {counted(len(kind.tickets), 'ticket')} ({kind.severity} {kind.rule})"
        typer.secho(heading, bold=True, fg="red" if is_error else "yellow")
        for ticket, marks in kind.tickets[: (most := _LISTED if is_error or kind.rule == "unread" else 1)]:
            for finding in dict.fromkeys(mark.finding for mark in marks):
                say(f"  {ticket.place}: {finding}")
        if len(kind.tickets) > most:
            say(f"  And {len(kind.tickets) - most:,} more; --json lists them all.")
        say()
    say_findings(done.findings)
    say(tally(done.tickets))
    for path in filter(None, (report, junit)):
        say(f"Wrote {path}.")
    if not done.conforms:
        raise typer.Exit(1)
