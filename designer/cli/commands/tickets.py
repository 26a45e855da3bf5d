"""The commands that make, check and export tickets."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from designer.cli.options import AsJson, option, takes, takes_run, takes_unsigned_run
from designer.cli.report import progress_bar, say, say_findings, say_json, say_skipped, say_table
from designer.support.errors import UNREADABLE, InputError, choose
from designer.support.findings import errors_in, gravest_first
from designer.support.text import counted

if TYPE_CHECKING:
    from designer.jobs.runs.run import Run
    from designer.print.outputs.contract import OutputOptions
    from designer.qa.worst_case.trial import WorstCase

app = typer.Typer()
_file = partial(option, panel="The file")


def output_options(
    dpi: Annotated[
        int,
        _file("--dpi", metavar="N", help="Of a PNG, or ZPL without --printer: 300 unless given."),
    ] = 300,
    mono: Annotated[bool, _file("--mono", help="A PNG of black and white dots.")] = False,
    shop: Annotated[bool, _file("--print-shop", help="A PDF with bleed and crop marks.")] = False,
    sheet: Annotated[
        str,
        _file(
            "--sheet", metavar="SIZE", help="Several coupons a sheet: a4, letter, a3, sra3, or as 330x488."
        ),
    ] = "",
    stack: Annotated[
        bool, _file("--cut-and-stack", help="Number down through the pile of sheets, not across each.")
    ] = False,
    icc: Annotated[
        Path | None, _file("--icc", metavar="FILE", help="PDF/X-4 for the press with this CMYK profile.")
    ] = None,
    flip: Annotated[
        str, _file("--flip", metavar="long|short", help="The edge on which duplex turns the sheet.")
    ] = "",
    bleed: Annotated[
        float | None, _file("--bleed", metavar="MM", help="A print-shop PDF's bleed: 3 unless given.")
    ] = None,
    printer: Annotated[
        str, _file("--printer", metavar="PROFILE", help="The printer that the file is for.")
    ] = "",
) -> "OutputOptions":
    from designer.print.outputs.contract import OutputOptions, PrintShop
    from designer.print.outputs.printer_profiles import load_profile
    from designer.print.page.press_profile import read_press_profile

    press = None
    if shop or sheet or flip or stack or icc or bleed is not None:
        bleed, profile = (
            PrintShop().bleed if bleed is None else bleed,
            read_press_profile(icc) if icc else None,
        )
        press = PrintShop(sheet, bleed, flip=flip or "auto", cut_and_stack=stack, profile=profile)
    return OutputOptions(dpi, mono, press, printer=load_profile(printer) if printer else None)


takes_output_options = takes("options", output_options)


def check_new_design(output: Path, force: bool) -> None:
    from designer.models.library.design_files import SUFFIX

    if output.suffix.lower() != SUFFIX:
        raise InputError(f'A design\'s name ends in {SUFFIX}. For a ticket, use "rct2-designer export".')
    if output.exists() and not force:
        raise InputError(f"{output} exists already. Choose another name, or replace it with --force.")


@app.command()
@takes_unsigned_run
def new(
    run: "Run",
    output: Annotated[Path, option("-o", "--output", metavar="FILE.rct2", help="The design to write.")],
) -> None:
    """Start a design from a template, or save a changed copy of one."""
    from designer.models.library.design_files import write_design

    run = run.single("new")
    check_new_design(output, run.force)
    write_design(run.design, output)
    say_findings(run.findings)
    say(f"Wrote {output}.")


@app.command()
@takes_run
@takes_output_options
def export(
    run: "Run",
    output: Annotated[
        Path,
        option("-o", "--output", metavar="OUT", help="By suffix: .pdf .png .svg .txt .bin .atb .zpl .stripe"),
    ],
    options: "OutputOptions",
    manifest: Annotated[
        Path | None,
        _file(
            "--manifest",
            metavar="FILE",
            help="List each coupon's row, page, payload and facts: .csv or .json.",
        ),
    ] = None,
    proof: Annotated[
        str,
        _file("--proof", metavar="sample|all", help="How much of a batch to scan from the finished file."),
    ] = "sample",
    captions: Annotated[
        bool, _file("--captions", help="Say under each coupon which row it is, for a review.")
    ] = False,
) -> None:
    """Sign tickets and write them to a file. OUT may name facts, for a file each: out/{ticket_number}.pdf"""
    from designer.jobs.exporting import export as job

    prove_all = choose("--proof", proof, ("sample", "all")) == "all"
    with progress_bar("Issuing") as progress:
        done = job.export(run, output, options, manifest, prove_all, progress, captions=captions)
    say_findings(done.findings)
    say_skipped(done.skipped)
    files = f"{done.files[0]} to {done.files[-1]}" if len(done.files) > 1 else done.files[0]
    proved = f", {done.proved} proved" if done.proved else ""
    say(f"Wrote {files}: {counted(done.coupons, 'coupon')}{proved}.")


@app.command()
@takes_run
def check(
    run: "Run",
    as_json: AsJson = False,
    worst_case: Annotated[
        bool, option("--worst-case", help="Try the longest values, every language and every condition.")
    ] = False,
    sheet: Annotated[
        Path | None, option("-o", "--output", metavar="SHEET.pdf", help="The contact sheet of --worst-case.")
    ] = None,
) -> None:
    """Hold a design against the leaflet and the barcode's rules."""
    from designer.jobs.runs import check as job

    if sheet and not worst_case:
        raise InputError("Only the worst case has a contact sheet. Add --worst-case, or leave out -o.")
    with progress_bar("Checking") as progress:
        findings, more = job.check(run, progress), {}
        if worst_case:
            from designer.jobs.review.worst_case import try_worst_case, write_contact_sheet

            worst = try_worst_case(run, progress)
            findings, more = gravest_first([*findings, *worst.findings]), worst.as_json()
            if sheet:
                write_contact_sheet(worst, sheet)
    if as_json:
        say_json({"findings": [finding.as_json() for finding in findings], **more})
    else:
        if worst_case:
            _say_rooms(worst)
        say_findings(findings, err=False)
        totals = (
            counted(sum(each.severity == name for each in findings), name) for name in ("error", "warning")
        )
        say(", ".join(totals) + ".")
    if errors_in(findings):
        raise typer.Exit(
            2 if any(finding.rule in (UNREADABLE, "table-column") for finding in findings) else 1
        )


def _say_rooms(worst: "WorstCase") -> None:
    from designer.qa.worst_case.contact_sheet import ROOM_COLUMNS, room_cells

    say_table([ROOM_COLUMNS, *map(room_cells, worst.rooms)])
    say(f"\n{worst.summary}")
