"""The commands that read anyone's ticket."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from designer.cli.commands.tickets import check_new_design
from designer.cli.options import AsJson, option
from designer.cli.report import say, say_findings, say_json
from designer.support.text import counted

app = typer.Typer()
_gate = partial(option, panel="Like a gate")
_TICKET = "A PDF, a picture, raw bytes, hex or Base64; - for standard input."
KeyFiles = Annotated[
    list[Path] | None, option("--keys", metavar="PATH", help="Public keys: a file or a folder. Repeatable.")
]


@app.command()
def inspect(
    files: Annotated[list[str], typer.Argument(metavar="FILE...", help=_TICKET)],
    keys: KeyFiles = None,
    at: Annotated[
        str, _gate("--at", metavar="INSTANT", help="Judge validity at 2027-03-10T08:40, or now.")
    ] = "",
    station: Annotated[str, _gate("--station", metavar="NAME", help="The station's name or code.")] = "",
    train: Annotated[str, _gate("--train", metavar="NUMBER", help="The train's number.")] = "",
    travel_class: Annotated[str, _gate("--class", metavar="1|2", help="The coach's class.")] = "",
    country: Annotated[
        str, _gate("--country", metavar="CODE", help="As in AT. Without it, the station's.")
    ] = "",
    zone: Annotated[
        str, _gate("--zone", metavar="ZONE", help="The zone's number, letter or NUTS code.")
    ] = "",
    production: Annotated[bool, _gate("--production", help="Reject all test keys.")] = False,
    full: Annotated[bool, option("--full", help="Show every barcode, and every element of each.")] = False,
    as_json: AsJson = False,
) -> None:
    """Read a ticket's barcodes, check their seals, and accept or reject each."""
    from designer.cli.inspection_report import report
    from designer.jobs.testing import inspect as job
    from designer.qa.judge.gate import Gate, parse_instant

    gate = Gate(parse_instant(at) if at else None, station, train, travel_class, production, country, zone)
    done = job.inspect_files(files, keys or (), gate)
    if as_json:
        say_json(done.as_json())
        raise typer.Exit(0 if done.accepted else 1)
    count, in_brief = len(done.barcodes), len(done.barcodes) > 5 and not full
    for number, each in enumerate(done.barcodes, 1):
        place = [f"barcode {number} of {count}"] if count > 1 else []
        if each.page:
            place.append(f"page {each.page}")
        place += done.files[number - 1 : number]
        lines = report(each, ", ".join(place), full=full, brief=in_brief)
        typer.echo("\n".join(lines) + ("\n" if count > 1 and not in_brief else ""))
    say_findings(done.findings)
    if count > 1:
        rejected = sum(each.verdict == "reject" for each in done.barcodes)
        hint = " --full shows each in full." if in_brief else ""
        say(f"{counted(count, 'barcode')}: {count - rejected} accepted, {rejected} rejected.{hint}")
    if not done.accepted:
        raise typer.Exit(1)


@app.command("import")
def import_ticket(
    file: Annotated[str, typer.Argument(metavar="FILE", help=_TICKET)],
    output: Annotated[Path, option("-o", "--output", metavar="FILE.rct2", help="The design to write.")],
    number: Annotated[int, option("--number", metavar="N", help="Which barcode, if there are several.")] = 1,
    keys: KeyFiles = None,
    force: Annotated[bool, option("--force", help="Replace a design that exists.")] = False,
) -> None:
    """Turn a ticket into a design, as a specimen under a test key."""
    from designer.jobs.testing import inspect as job
    from designer.models.library.design_files import write_design

    check_new_design(output, force)
    design, findings = job.import_ticket(file, number, keys=keys or ())
    write_design(design, output)
    say_findings(findings)
    say(f"Wrote {output}.")
