"""The commands that test a reader or a gate."""

from collections import Counter
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from designer.cli.options import AsJson, make_run, option, passes_on_run, takes_run
from designer.cli.report import progress_bar, say, say_findings, say_json, say_problem, say_table
from designer.support.errors import InputError, choose
from designer.support.text import counted

if TYPE_CHECKING:
    from designer.jobs.runs.run import Run
    from designer.qa.decks.scoring import Score

app = typer.Typer()
_deck = partial(option, panel="The deck")
_program = partial(option, panel="A reader that is a program")
_reports = partial(option, panel="Reports")
_Pdf = Annotated[Path | None, _reports("--report", metavar="PDF", help="Write the report.")]
_JUnit = Annotated[Path | None, _reports("--junit", metavar="XML", help="Write the result for a CI server.")]
_Table = Annotated[Path | None, _reports("--save", metavar="CSV", help="Keep the verdicts in this table.")]
_Earlier = Annotated[
    Path | None, _reports("--earlier", metavar="TABLE", help="Show what changed since these verdicts.")
]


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
    checks: Annotated[
        str,
        _deck("--checks", metavar="LIST", help="Only what the reader checks, of seal,dates,gate,content."),
    ] = "",
) -> None:
    """Write right and wrong tickets for a reader, with its keys and the answers."""
    from designer.jobs.testing.deck import DeckOptions, write_deck
    from designer.qa.decks.answers import validity_notice
    from designer.qa.judge.gate import parse_instant

    options = DeckOptions(parse_instant(at) if at else None, seed, days, production)
    options = replace(options, checks=tuple(checks.replace(",", " ").split())) if checks else options
    with progress_bar("Making") as progress:
        made = write_deck(run, output, options, progress)
    say_findings(made.findings)
    counts = Counter(card.expect for card in made.cases)
    answers = f"{counts['accept']} to accept, {counts['reject']} to reject, {counts['either']} either"
    say(f"Wrote {output}: {counted(len(made.cases), 'case')}, {answers}. {validity_notice(made)}")


@app.command()
def score(
    folder: Annotated[Path, typer.Argument(metavar="DECK", help="The deck's folder.")],
    results: Annotated[
        str, typer.Argument(metavar="[RESULTS]", help="A table of id and verdict; - for standard input.")
    ] = "",
    reader: Annotated[
        str,
        _program(
            "--reader",
            metavar="COMMAND",
            help="Run it on each case. {} is the file, {gate} the time and place, {keys} the deck's keys.",
        ),
    ] = "",
    pictures: Annotated[bool, _program("--pictures", help="Give it pictures, not payloads.")] = False,
    seconds: Annotated[
        float | None, _program("--timeout", metavar="SECONDS", help="For one case: 10 unless given.")
    ] = None,
    accept: Annotated[
        str,
        _program(
            "--accept", metavar="RULE", help="Exit statuses, or a regular expression for the output: 0."
        ),
    ] = "",
    reject: Annotated[str, _program("--reject", metavar="RULE", help="Likewise: anything else.")] = "",
    no_read: Annotated[str, _program("--no-read", metavar="RULE", help="Likewise: never.")] = "",
    pdf: _Pdf = None,
    junit: _JUnit = None,
    table: _Table = None,
    earlier: _Earlier = None,
    as_json: AsJson = False,
) -> None:
    """Hold a reader's verdicts against a deck's answers."""
    from designer.jobs.testing import score as job
    from designer.jobs.testing.reader_program import USUAL_SECONDS, ReaderProgram

    if bool(results) == bool(reader):
        raise InputError("Give either a table of results, or a program with --reader.")
    if not reader and (pictures or seconds is not None or accept or reject or no_read):
        raise InputError("--pictures, --timeout, --accept, --reject and --no-read go with --reader.")
    seconds = USUAL_SECONDS if seconds is None else seconds
    program = ReaderProgram(reader, pictures, seconds, accept, reject, no_read) if reader else None
    reports = job.Reports(pdf, junit, table)
    with progress_bar("Reading") as progress:
        result = job.score(folder, program or results, earlier, reports, progress)
    say_findings(job.untold_gates(result, program) if program else ())
    if as_json:
        say_json(result.as_json())
    else:
        _say_score(result, reports.paths)
    raise typer.Exit(0 if result.passed else 1)


@app.command()
@passes_on_run
def present(
    source: Annotated[
        str,
        typer.Argument(metavar="DECK_OR_SOURCE", help="A deck's folder, a .rct2 file or a template's id."),
    ],
    phone: Annotated[bool, option("--phone", help="Show each ticket as a phone would.")] = False,
    at: Annotated[
        str, option("--at", metavar="INSTANT", help="What the device's clock shows, if not the real time.")
    ] = "",
    pdf: _Pdf = None,
    junit: _JUnit = None,
    table: _Table = None,
    earlier: _Earlier = None,
    **ticket: Any,
) -> None:
    """Show tickets to a device on the full screen, and record its verdicts."""
    from designer.barcode.keys import KeyStore
    from designer.jobs.presenting.presentation import Presentation, local_time, on_local_clock
    from designer.jobs.presenting.slides import deck_slides, run_slides
    from designer.jobs.testing.deck_folder import is_deck
    from designer.jobs.testing.score import Reports
    from designer.qa.judge.gate import parse_instant
    from designer.ui.presenting import launch

    clock = parse_instant(at) if at else None
    if is_deck(source):
        if any(ticket.values()):
            raise InputError('A deck\'s tickets are made already. Give the options of a ticket to "deck".')
        slides = deck_slides(Path(source), KeyStore())
    else:
        now, stem = on_local_clock(clock) if clock else local_time(), Path(Path(source).stem or "ticket")
        with progress_bar("Making") as progress:
            slides = run_slides(make_run(source, **ticket), stem, now, progress)
    say_findings(slides.findings)
    presentation = Presentation(slides, Reports(pdf, junit, table), earlier, clock)
    if result := launch.present(presentation, phone=phone):
        _say_score(result, [presentation.table, *presentation.reports.paths])
        raise typer.Exit(0 if result.passed else 1)
    if presentation.done:
        say(
            f"{presentation.done} of {presentation.total} are in {presentation.table}. The same command goes on."
        )


def _say_score(result: "Score", written: list[Path]) -> None:
    for mark in result.failures:
        if mark.outcome != "missing":
            said = " ".join(
                filter(None, (mark.question.reason, mark.result.note and f"Note: {mark.result.note}"))
            )
            say_problem("error", f"{mark.id}: {mark.happened}. {said}", err=False)
    if missing := result.having("missing"):
        say_problem("warning", f"No verdict for {', '.join(mark.id for mark in missing)}.", err=False)
    for verdict in ("accept", "reject"):
        if free := [mark.id for mark in result.having("either") if mark.result.verdict == verdict]:
            say_problem("note", f"Either answer will do, and it {verdict}ed {', '.join(free)}.", err=False)
    if unread := [mark.id for mark in result.having("no-read") if not mark.fails]:
        say_problem("note", f"It needn't read, and didn't: {', '.join(unread)}.", err=False)
    if result.earlier is not None:
        say(f"Since the earlier run: {result.summary_of_changes}")
        for change in result.changes:
            say(f"  {change.kind:6}  {change}")
    say(result.summary)
    if written:
        say(f"Wrote {', '.join(map(str, written))}.")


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
