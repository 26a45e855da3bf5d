"""The commands around printing: profiles, the jobs so far, and the virtual ATB printer."""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from designer.cli.options import AsJson, option
from designer.cli.report import say, say_json, say_problem, say_table
from designer.support.errors import InputError
from designer.support.text import counted

if TYPE_CHECKING:
    from designer.print.outputs.atb.virtual import Answer

app = typer.Typer()
_RECENT = 20


@app.command()
def printers(
    new: Annotated[str, option("--new", metavar="NAME", help="Make a profile of your own.")] = "",
    like: Annotated[
        str, option("--like", metavar="PROFILE", help="The profile that the new one copies.")
    ] = "",
    to: Annotated[str, option("--to", metavar="ADDRESS", help="The new profile's address.")] = "",
    as_json: AsJson = False,
) -> None:
    """List the printer profiles, or make one."""
    from designer.print.outputs.printer_profiles import load_profile, profile_files

    if new or like or to:
        from designer.jobs.printing import new_profile

        if not (new and like):
            raise InputError(
                "A new profile takes both, as in: printers --new desk --like atb --to tcp://HOST:PORT"
            )
        say(f"Wrote {new_profile(new, like, to)}.")
        return
    rows: list[dict[str, Any]] = []
    for name, path in profile_files().items():
        try:
            shown = {"title", "language", "dpi", "address", "offset_x", "offset_y"}
            rows.append({"name": name, "file": str(path)} | load_profile(name).model_dump(include=shown))
        except InputError as cause:
            say_problem("warning", str(cause))
    if as_json:
        say_json(rows)
        return
    line = ("{name}", "{language}", "{dpi}", "{offset_x:+g} {offset_y:+g}", "{address}", "{title}")
    head = ("Name", "Language", "dpi", "Offsets", "Address", "Title")
    say_table([head, *([cell.format_map(row) or "-" for cell in line] for row in rows)])


@app.command()
def jobs(
    job: Annotated[str, typer.Argument(metavar="JOB", help='A job\'s file, its name or "last".')] = "",
    as_json: AsJson = False,
) -> None:
    """List the latest print jobs, or show one: what is printed, spoilt and due."""
    from designer.jobs import printing

    found = []
    for path in [printing.find_job(job)] if job else printing.job_files()[:_RECENT]:
        try:
            found.append((path, printing.read_job(path)))
        except InputError as cause:
            if job:
                raise
            say_problem("warning", str(cause))
    free = printing.next_stock_number()
    if as_json:
        listed = [{"file": str(path), "title": file.title} | file.summary() for path, file in found]
        say_json({"jobs": listed, "next_stock_number": free})
        return
    for path, file in found:
        say(f"{path}: {file.title}, {counted(file.coupons, 'coupon')}, {file.issued_at:%Y-%m-%d %H:%M}")
        for state, stretches in file.summary().items():
            numbers = (str(first) if first == last else f"{first}-{last}" for first, last in stretches)
            if stretches:
                say(f"  {state:9}{', '.join(numbers)}")
    say(f"The next free stock number is {free}.")


@app.command("virtual-printer")
def virtual_printer(
    file: Annotated[
        Path | None, typer.Argument(metavar="FILE", help="A stream to draw; else it listens.")
    ] = None,
    port: Annotated[int, option("--port", metavar="N", help="On 127.0.0.1: a free one unless given.")] = 0,
    folder: Annotated[
        Path | None,
        option("-o", "--output", metavar="FOLDER", help="For each coupon's picture, text and stripe."),
    ] = None,
    printer: Annotated[
        str, option("--printer", metavar="PROFILE", help="The fonts, code page and limits to have.")
    ] = "",
    fail: Annotated[
        str, option("--fail", metavar="KIND:N", help="jam, drop or silence, once, at the Nth coupon.")
    ] = "",
    stop_after: Annotated[
        int, option("--stop-after", metavar="N", help="End when N coupons are printed.")
    ] = 0,
) -> None:
    """Draw an ATB stream as a printer would: from a file, or as it arrives on a loopback port."""
    from designer.jobs.printing.virtual_printer import Failure, Listener, print_file
    from designer.print.outputs.printer_profiles import load_profile

    profile = load_profile(printer) if printer else None
    if file and (port or fail or stop_after):
        raise InputError("--port, --fail and --stop-after are for listening. Leave them out, or the FILE.")
    if file:
        say(f"Printed {counted(print_file(file, folder, profile), 'coupon')}.")
        return
    listener = Listener(port, folder, profile, Failure.parse(fail) if fail else None, _report)
    say(f"Listening on {listener.address}. Ctrl+C ends it.")
    with suppress(KeyboardInterrupt):
        listener.serve(stop_after)
    say(f"Printed {counted(listener.printed, 'coupon')}.")


def _report(message: bytes, answer: "Answer") -> None:
    command = message[:2].decode("ascii", "replace")
    say(f"{command} {len(message):5} bytes  {answer.reply or '-'}  {answer.reason}".rstrip())
