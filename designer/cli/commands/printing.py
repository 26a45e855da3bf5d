"""The commands that send tickets, stock and calibration coupons to a printer."""

import inspect
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from designer.cli.commands.stock import stock_order
from designer.cli.options import make_run, option, passes_on_run
from designer.cli.report import progress_bar, say, say_findings, say_problem, say_skipped
from designer.support.errors import InputError

if TYPE_CHECKING:
    from designer.jobs.printing import Job, Outcome

app = typer.Typer()
_job, _stock = partial(option, panel="The job"), partial(option, panel="Stock")
_TICKET = inspect.signature(make_run).parameters
Printer = Annotated[
    str, option("--printer", metavar="PROFILE", help="A printer profile's name, or its file.")
]
To = Annotated[
    str,
    option(
        "--to",
        metavar="ADDRESS",
        help="tcp://HOST:PORT, queue:NAME, serial:PORT or file:PATH; else the profile's.",
    ),
]


@app.command("print")
@passes_on_run
def print_(
    source: Annotated[str, typer.Argument(metavar="SOURCE", help="A .rct2 file or a template's id.")] = "",
    printer: Printer = "",
    to: To = "",
    job: Annotated[
        Path | None, _job("--job", metavar="FILE", help="The job file; else in the data folder.")
    ] = None,
    resume: Annotated[
        str, _job("--resume", metavar="JOB", help='Go on with a job: its file, its name or "last".')
    ] = "",
    start: Annotated[
        int | None, _job("--from", metavar="NUMBER", help="Print from this coupon, even again.")
    ] = None,
    until: Annotated[int | None, _job("--until", metavar="NUMBER", help="Stop after this coupon.")] = None,
    sheet: Annotated[
        str,
        _job("--sheet", metavar="SIZE", help="Several coupons a sheet: a4, letter, a3, sra3, or as 330x488."),
    ] = "",
    stack: Annotated[bool, _job("--cut-and-stack", help="Number down through the pile of sheets.")] = False,
    stock: Annotated[
        bool, _stock("--stock", help="Print --count coupons of stock: blank, or for SOURCE.")
    ] = False,
    first: Annotated[
        str, _stock("--first", metavar="NUMBER", help="The first stock number; else the next free.")
    ] = "",
    coupon: Annotated[int, _stock("--coupon", metavar="N", help="Which coupon of a set.")] = 1,
    plain: Annotated[bool, _stock("--no-background", help="Leave the test background out.")] = False,
    **ticket: Any,
) -> None:
    """Send tickets or stock to a printer, or go on with a job that stopped."""
    from designer.jobs import printing
    from designer.jobs.printing.work import Work

    for_stock = bool(first or plain or coupon != 1)
    if resume:
        _send(
            _resumed(
                resume, printer, to, bool(source or job or stock or for_stock or sheet or stack), ticket
            ),
            start,
            until,
        )
        return
    if not printer or not (source or stock):
        raise InputError(
            "Name what to print and where, as in: print ticket --printer atb --to tcp://HOST:PORT."
            ' "rct2-designer printers" lists the profiles.'
        )
    if for_stock and not stock:
        raise InputError(
            "--first, --coupon and --no-background are for stock. Add --stock, or leave them out."
        )
    work: Work
    if stock:
        count = ticket.pop("count")
        work = stock_order(source, 1 if count is None else count, first or "1", coupon, plain, **ticket)
    else:
        work = make_run(source, **ticket)
    with progress_bar("Checking") as progress:
        started = printing.start(
            work, printer, to, job, progress, next_free=not first, sheet=sheet, cut_and_stack=stack
        )
    _send(started, start, until)


def _resumed(name: str, printer: str, to: str, changed: bool, ticket: dict[str, Any]) -> "Job":
    from designer.barcode.keys import PassphraseError
    from designer.cli.passphrases import unlock
    from designer.issuing import IssuingContext
    from designer.jobs import printing

    live, unflagged = ticket.pop("live"), ticket.pop("unflagged")
    if changed or any(value and value != _TICKET[key].default for key, value in ticket.items()):
        raise InputError(
            "A job's coupons are frozen. With --resume, give only --printer, --to, --from and --until."
        )
    context = IssuingContext(marking="live" if live else "unflagged" if unflagged else "specimen")
    try:
        with progress_bar("Checking") as progress:
            return printing.resume(name, printer, to, context, progress)
    except PassphraseError as locked:
        unlock(context.keys, locked.key)
        return printing.resume(name, printer, to, context)


def _send(job: "Job", start: int | None = None, until: int | None = None) -> None:
    say_findings(job.findings)
    say_skipped(job.skipped)
    is_calibration = job.file.kind == "calibration"
    if not is_calibration:
        say(f"Job {job.path}: coupons {job.file.first} to {job.file.numbers[-1]}.")
    with progress_bar("Printing") as progress:
        outcome = job.send(start, progress, until)
    if outcome.sent:
        say(outcome.progress_text(job.address))
    elif not (outcome.problem or outcome.cancelled or outcome.in_doubt):
        say("No coupon is due. --from NUMBER prints again from there.")
    if outcome.unconfirmed:
        say_problem("warning", outcome.unconfirmed)
    if outcome.problem:
        say_problem("error", outcome.problem)
    for line in () if is_calibration else _advice(job, outcome):
        say(line)
    if outcome.problem or outcome.cancelled:
        raise typer.Exit(2 if outcome.problem else 130)


def _advice(job: "Job", outcome: "Outcome") -> list[str]:
    from designer.jobs.printing.job_file import stretches

    path = f'"{job.path}"' if " " in str(job.path) else job.path
    flag = {"live": " --live", "unflagged": " --no-specimen-flag"}.get(job.file.marking, "")
    resume, failed, lines = f"rct2-designer print --resume {path}{flag}", outcome.failed, []
    if failed:
        lines.append(outcome.doubt_text())
        lines.append(f"To go on with {failed[0]} again: {resume} --from {failed[0]}")
    elif outcome.problem and outcome.sent and not outcome.confirmed:
        lines.append(
            f"This printer confirms nothing. To go on after the last good coupon: {resume} --from NUMBER"
        )
    if outcome.in_doubt:
        first, last = next(stretches(outcome.in_doubt))
        lines += outcome.earlier_doubt_text(), f"To print again: {resume} --from {first} --until {last}"
    if outcome.next_number is not None:
        lines.append(f"To go on with {outcome.next_number}: {resume}")
    elif job.file.kind == "stock":
        from designer.jobs.printing import next_stock_number

        lines.append(f"The next free stock number is {next_stock_number()}.")
    elif outcome.next_free is not None and job.file.coupons > 1:
        lines.append(f"To number the next run on from here: --set stock_number={outcome.next_free:011}")
    return lines


@app.command()
def calibrate(
    printer: Printer,
    to: To = "",
    output: Annotated[
        Path | None, option("-o", "--output", metavar="OUT", help="Write the coupon to a file instead.")
    ] = None,
    paper: Annotated[
        str, option("--paper", metavar="KIND", help="coupon unless given; compact or a4.")
    ] = "coupon",
    x: Annotated[
        float | None, option("--x", metavar="MM", help="The X that you measured on the coupon.")
    ] = None,
    y: Annotated[
        float | None, option("--y", metavar="MM", help="The Y. Together they set the offsets.")
    ] = None,
) -> None:
    """Print a calibration coupon, or set a profile's offsets from what you measured on it."""
    from designer.jobs import printing

    work = printing.Calibration(paper)
    if (x is None) != (y is None) or (output and to):
        raise InputError("Give both --x and --y or neither, and only one of --to and -o.")
    if x is not None and y is not None:
        profile, path = printing.calibrate(printer, work, x, y)
        say(f"Wrote offset_x = {profile.offset_x:g} and offset_y = {profile.offset_y:g} to {path}.")
        if not (to or output):
            say("Print the coupon again to check them.")
            return
    if output:
        say_findings(printing.write_calibration(printer, work, output))
        say(f"Wrote {output}.")
    else:
        _send(printing.start(work, printer, to))
    say(
        f'Measure X and Y on it, then: rct2-designer calibrate --printer "{printer}" --paper {paper} --x X --y Y'
    )
