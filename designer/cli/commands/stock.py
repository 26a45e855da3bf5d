"""The commands for people who print: test stock, and a symbol's scan margin."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from designer.cli.commands.tickets import takes_output_options
from designer.cli.options import AsJson, make_run, option, passes_on_run, takes, takes_run
from designer.cli.report import say, say_findings, say_json, say_table
from designer.support.findings import errors_in
from designer.support.text import counted

if TYPE_CHECKING:
    from designer.jobs.runs.run import Run
    from designer.jobs.stock import StockOrder
    from designer.print.outputs.contract import OutputOptions

app = typer.Typer()
_stock = partial(option, panel="The stock")
_ANY_TEMPLATE = "ticket"  # blank stock takes nothing from it but a paper and the settings


@passes_on_run
def stock_order(
    source: Annotated[
        str, typer.Argument(metavar="SOURCE", help="The design to pre-print; blank stock without one.")
    ] = "",
    count: Annotated[int, _stock("--count", metavar="N", help="How many: 1 unless given.")] = 1,
    first: Annotated[
        str, _stock("--first", metavar="NUMBER", help="The first stock number: 1 unless given.")
    ] = "1",
    coupon: Annotated[
        int, _stock("--coupon", metavar="N", help="Which coupon of a set: 1 unless given.")
    ] = 1,
    plain: Annotated[bool, _stock("--no-background", help="Leave the test background out.")] = False,
    **ticket: Any,
) -> "StockOrder":
    from designer.jobs.stock import StockOrder

    return StockOrder(
        make_run(source or _ANY_TEMPLATE, signs=False, **ticket).single("stock"),
        count,
        first,
        not source,
        not plain,
        coupon,
    )


@app.command()
@takes("order", stock_order)
@takes_output_options
def stock(
    order: "StockOrder",
    output: Annotated[
        Path, option("-o", "--output", metavar="OUT", help="By suffix: .pdf .png .svg .txt .atb .zpl")
    ],
    options: "OutputOptions",
) -> None:
    """Make blank or pre-printed test stock with running numbers."""
    from designer.jobs.stock import write_stock

    say_findings(write_stock(order, output, options))
    first = next(order.numbers())
    last = f" to {int(first) + order.count - 1:0{len(first)}}" if order.count > 1 else ""
    say(f"Wrote {output}: {counted(order.count, 'coupon')}, {first}{last}.")


@app.command()
@takes_run
def margin(
    run: "Run",
    printer: Annotated[str, option("--printer", metavar="PROFILE", help="The printer to simulate.")] = "",
    dpi: Annotated[
        int | None, option("--dpi", metavar="N", help="The resolution: the printer's, or else 300.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Simulate how much ink spread, blur and damage the printed symbol survives."""
    from designer.jobs.stock import scan_margin
    from designer.print.outputs.printer_profiles import load_profile
    from designer.qa.scan.margin import DISCLAIMER

    margins = scan_margin(run.single("margin"), load_profile(printer) if printer else None, dpi)
    if as_json:
        say_json(
            {"margins": [{"coupon": coupon} | each.as_json() for coupon, each in margins], "note": DISCLAIMER}
        )
    else:
        for coupon, each in margins:
            say_table([("Coupon", coupon), *each.rows()] if len(margins) > 1 else each.rows())
            say_findings(each.findings, err=False)
            say()
        say(DISCLAIMER)
    if any(errors_in(each.findings) for _, each in margins):
        raise typer.Exit(1)
