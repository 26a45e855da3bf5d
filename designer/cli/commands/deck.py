"""The commands that test a reader or a gate."""

from collections import Counter
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from designer.cli.options import AsJson, option, takes_run
from designer.cli.report import progress_bar, say, say_findings, say_json, say_problem, say_table
from designer.support.errors import choose
from designer.support.text import counted

if TYPE_CHECKING:
    from designer.jobs.runs.run import Run

app = typer.Typer()
_deck = partial(option, panel="The deck")


@app.command()
@takes_run
def deck(
    run: "Run",
    output: Annotated[Path, option("-o", "--output", metavar="FOLDER", help="The folder to write.")],
    at: Annotated[
        str, _deck("--at", metavar="INSTANT", help="When the reader is tested: now unless given.")
    ] = "",
    seed: Annotated[int, _deck("--seed", metavar="N", help="Chooses ticket numbers and wear.")] = 1,
    days: Annotated[
        int | None, _deck("--days", metavar="N", help="How long good tickets stay valid: 14 unless given.")
    ] = None,
    production: Annotated[
        bool, _deck("--production", help="For a reader in service, which must refuse test keys.")
    ] = False,
) -> None:
    """Write right and wrong tickets for a reader, with its keys and the answers."""
    from designer.jobs.testing.deck import DeckOptions, write_deck
    from designer.qa.decks.answers import validity_notice
    from designer.qa.judge.gate import parse_instant

    with progress_bar("Making") as progress:
        made = write_deck(
            run, output, DeckOptions(parse_instant(at) if at else None, seed, days, production), progress
        )
    say_findings(made.findings)
    counts = Counter(card.expect for card in made.cases)
    answers = f"{counts['accept']} to accept, {counts['reject']} to reject, {counts['either']} either"
    say(f"Wrote {output}: {counted(len(made.cases), 'case')}, {answers}. {validity_notice(made)}")


@app.command()
def score(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="The deck.")],
    results: Annotated[
        str, typer.Argument(metavar="RESULTS", help="A table of id and verdict; - for standard input.")
    ],
    as_json: AsJson = False,
) -> None:
    """Hold a reader's verdicts against a deck's answers."""
    from designer.jobs.testing import score as job

    result = job.score(folder, results)
    if as_json:
        say_json(result.as_json())
    else:
        for mark in result.having("wrong"):
            say_problem("error", f"{mark.id}: wrongly {mark.verdict}ed. {mark.reason}", err=False)
        if missing := result.having("missing"):
            say_problem("warning", f"No verdict for {', '.join(mark.id for mark in missing)}.", err=False)
        for verdict in ("accept", "reject"):
            if free := [mark.id for mark in result.having("either") if mark.verdict == verdict]:
                say_problem(
                    "note", f"Either answer will do, and it {verdict}ed {', '.join(free)}.", err=False
                )
        right, wrong = len(result.having("right")), len(result.having("wrong"))
        say(f"{right} of {right + wrong + len(missing)} right, {wrong} wrong, {len(missing)} missing.")
    if not result.passed:
        raise typer.Exit(1)


@app.command()
def faults(
    barcode: Annotated[str, option("--barcode", metavar="KIND", help="Only those for this barcode.")] = "",
    as_json: AsJson = False,
) -> None:
    """List the faults that --fault and a deck apply."""
    from designer.qa.decks.faults import FAULTS
    from designer.qa.decks.faults.cases import ALL

    kind = barcode and choose("--barcode", barcode, ALL)
    cases = [case for case in FAULTS.values() if not kind or kind in case.kinds]
    listed = [(case, case.reason_for(kind or case.kinds[0])) for case in cases]
    if as_json:
        say_json(
            [
                {"id": each.id, "expect": each.expect, "reason": why, "barcodes": each.kinds}
                for each, why in listed
            ]
        )
    else:
        say_table((case.id, case.expect, why) for case, why in listed)
