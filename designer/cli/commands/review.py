"""The commands for a reviewer and a supplier: what has changed, and what the layout is."""

from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from designer.cli.commands.inspect import KeyFiles
from designer.cli.options import AsJson, option, pairs, takes_unsigned_run
from designer.cli.report import say, say_json
from designer.support.text import counted, printable

if TYPE_CHECKING:
    from designer.jobs.runs.run import Run
    from designer.qa.compare.differences import Difference

app = typer.Typer()
_SIDE = "A design, a template's id, or a ticket's PDF, picture or payload."


@app.command()
def diff(
    a: Annotated[str, typer.Argument(metavar="A", help=_SIDE)],
    b: Annotated[str, typer.Argument(metavar="B", help="The same, to hold against it.")],
    output: Annotated[
        Path | None, option("-o", "--output", metavar="PICTURE", help="Draw it too: .png, .svg or .pdf")
    ] = None,
    facts: Annotated[
        list[str] | None,
        option("--set", metavar="FACT=VALUE", help="Set a fact in the designs, such as issued_at."),
    ] = None,
    keys: KeyFiles = None,
    as_json: AsJson = False,
    exit_code: Annotated[bool, option("--exit-code", help="Exit with 1 if they differ.")] = False,
) -> None:
    """Show the fields, facts and records that differ between two designs or two tickets."""
    from designer.jobs.review import diff as job
    from designer.models.library.run_changes import Changes

    compared = job.diff(a, b, keys or (), Changes(facts=pairs("--set", facts)))
    differences = compared.differences
    if output:
        compared.write_picture(output)
    if as_json:
        say_json(compared.as_json())
    else:
        several = any(each.coupon > 1 for each in differences)
        for (section, coupon), group in groupby(
            differences, lambda each: (each.section, each.coupon if several else 0)
        ):
            typer.secho(section.capitalize() + (f", coupon {coupon}" if coupon else ""), bold=True)
            for difference in group:
                _say_difference(difference)
            say()
        if compared.caveat:
            say(compared.caveat)
        say(f"{counted(len(differences), 'difference')}." if differences else "No differences.")
    if differences and exit_code:
        raise typer.Exit(1)


def _say_difference(difference: "Difference") -> None:
    """Print a difference as a "-" line above a "+" line."""
    between = " " if difference.section == "face" else ": "
    for sign, colour, text in (("-", "red", difference.before), ("+", "green", difference.after)):
        if text is not None:
            typer.secho(printable(f"{sign} {difference.name}{between}{text}").replace("\n", "\\n"), fg=colour)


@app.command()
@takes_unsigned_run
def sheet(
    run: "Run",
    output: Annotated[Path, option("-o", "--output", metavar="OUT", help="By suffix: .pdf or .csv")],
) -> None:
    """Write the layout's specification: every field's range, source, format, obligation and clause."""
    from designer.jobs.review.specification import write_sheet

    say(f"Wrote {output}: {counted(write_sheet(run.single('sheet').design, output), 'field')}.")
