"""The options of every command that takes a SOURCE, declared once."""

import inspect
from collections.abc import Callable, Iterable
from functools import partial, wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

from designer.support.errors import InputError

if TYPE_CHECKING:
    from designer.jobs.runs.run import Run
    from designer.models.design.design import Design

Command = Callable[..., None]
Function = TypeVar("Function", bound=Callable[..., object])
_MOST_JOBS = 61  # as many as Windows can wait for


def option(*names: str, metavar: str | None = None, help: str, panel: str | None = None) -> Any:
    return typer.Option(*names, metavar=metavar, help=help, rich_help_panel=panel, show_default=False)


def takes(name: str, build: Callable[..., object]) -> Callable[[Command], Command]:
    """Gives a command all the parameters of `build`, and hands it the result as its parameter `name`."""
    added = _offered(build)

    def decorate(command: Command) -> Command:
        @wraps(command)
        def built(**given: Any) -> None:
            result = build(**{key: given.pop(key) for key in added})
            command(**given, **{name: result})

        own = inspect.signature(command).parameters.values()
        merged = [new for old in own for new in (added.values() if old.name == name else [old])]
        return _declared(built, merged)

    return decorate


def passes_on_run(function: Function) -> Function:
    """Declares the options of a SOURCE in the place of `**ticket`, but for those that the function has itself."""
    *own, _ = inspect.signature(function).parameters.values()
    names = {parameter.name for parameter in own}
    others = [each for name, each in _offered(make_run).items() if name not in names]
    return _declared(function, [*own, *others])


def _offered(build: Callable[..., object]) -> dict[str, inspect.Parameter]:
    """The parameters of `build` that become options: all but `signs`, which the command sets."""
    return {name: each for name, each in inspect.signature(build).parameters.items() if name != "signs"}


def _declared(function: Function, parameters: list[inspect.Parameter]) -> Function:
    """Give the function a signature with these parameters, from which Typer reads its options."""
    keywords = [parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY) for parameter in parameters]
    function.__signature__ = inspect.Signature(keywords)  # type: ignore[attr-defined]
    function.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return function


def pairs(flag: str, given: list[str] | None) -> dict[str, str]:
    for entry in given or ():
        if "=" not in entry:
            raise InputError(f'{flag} takes NAME=VALUE, and "{entry}" has no "=".')
    return {name: value for name, _, value in (entry.partition("=") for entry in given or ())}


def _refuse_options(facts: Iterable[str], design: "Design") -> None:
    """Refuse a setting or an option that is given with --set, and name the right flag."""
    for name in (name for name in facts if "." not in name and not design.catalogue.find(name)):
        if name in type(design.settings).model_fields:
            raise InputError(f'"{name}" is a setting, and no fact. Use --setting.')
        if name in ("barcode", "header", "fcb_version", "symbol", "paper", "key", "fault"):
            raise InputError(f'"{name}" is no fact. Use --{name.replace("_", "-")}.')


_design = partial(option, panel="The ticket")
_batch = partial(option, panel="A batch")


def make_run(
    source: Annotated[str, typer.Argument(metavar="SOURCE", help="A .rct2 file or a template's id.")],
    facts: Annotated[
        list[str] | None,
        _design("--set", metavar="FACT=VALUE", help="Set a fact, or with flex.PATH one element of U_FLEX."),
    ] = None,
    settings: Annotated[
        list[str] | None,
        _design(
            "--setting", metavar="NAME=VALUE", help="Set one of those that the command 'settings' lists."
        ),
    ] = None,
    fit: Annotated[bool, _design("--fit", help="Shorten on the grid what doesn't fit there.")] = False,
    no_samples: Annotated[
        bool, _design("--no-samples", help="Take no sample value from the template.")
    ] = False,
    issuer_profile: Annotated[
        str | None,
        _design("--issuer-profile", metavar="PROFILE", help="A stored profile's name, or its file."),
    ] = None,
    logo: Annotated[
        str | None, _design("--logo", metavar="FILE", help="The issuer's logo: PNG, JPEG or SVG.")
    ] = None,
    barcode: Annotated[
        str | None,
        _design("--barcode", metavar="KIND", help="tlb+fcb, tlb, fcb, dosipas, ssb, ssb2, elb, vdv or none."),
    ] = None,
    header: Annotated[str | None, _design("--header", metavar="2|1", help="The version of #UT.")] = None,
    fcb_version: Annotated[
        str | None, _design("--fcb-version", metavar="3|2|1.3", help="The version of FCB.")
    ] = None,
    symbol: Annotated[str | None, _design("--symbol", metavar="KIND", help="aztec, pdf417 or qr.")] = None,
    paper: Annotated[str | None, _design("--paper", metavar="KIND", help="compact, coupon or a4.")] = None,
    page: Annotated[
        str | None,
        _design(
            "--page", metavar="ID", help="classic, journey, international, pocket, a team's own or a file."
        ),
    ] = None,
    key: Annotated[
        str | None, _design("--key", metavar="ID", help="The signing key; else a test key.")
    ] = None,
    fault: Annotated[str, _design("--fault", metavar="NAME", help="Apply one of a deck's faults.")] = "",
    force: Annotated[bool, _design("--force", help="Go on although the ticket has errors.")] = False,
    unflagged: Annotated[
        bool, _design("--no-specimen-flag", help="Clear the barcode's specimen flags under a test key.")
    ] = False,
    live: Annotated[bool, _design("--live", help="Issue a real ticket. It takes your own key.")] = False,
    data: Annotated[
        str,
        _batch(
            "--data", metavar="TABLE", help="A ticket for each row: CSV, XLSX, ODS, JSON, or - for a pipe."
        ),
    ] = "",
    count: Annotated[int | None, _batch("--count", metavar="N", help="So many numbered tickets.")] = None,
    vary: Annotated[
        list[str] | None,
        _batch(
            "--vary",
            metavar="COLUMN=A,B",
            help="A ticket for every combination, as in --vary language=de,pl.",
        ),
    ] = None,
    skip_bad: Annotated[
        bool, _batch("--skip-bad-rows", help="Leave out rows with errors, and list them.")
    ] = False,
    jobs: Annotated[
        int, _batch("--jobs", metavar="N", help="Processes: one for each core unless given.")
    ] = 0,
    dates: Annotated[str, _batch("--dates", metavar="dmy|mdy", help="How the table means 03/04/2027.")] = "",
    decimal: Annotated[
        str, _batch("--decimal", metavar=".|,", help="The table's decimal mark, for 1.250.")
    ] = "",
    encoding: Annotated[str, _batch("--encoding", metavar="NAME", help="Of a table that isn't UTF-8.")] = "",
    worksheet: Annotated[
        str, _batch("--worksheet", metavar="NAME", help="The workbook's sheet to read.")
    ] = "",
    columns: Annotated[
        list[str] | None,
        _batch("--column", metavar="HEADER=FACT", help="What a column of another name sets."),
    ] = None,
    ignore: Annotated[
        list[str] | None, _batch("--ignore-column", metavar="HEADER", help="A column that is no fact.")
    ] = None,
    signs: bool = True,
) -> "Run":
    from designer.issuing import IssuingContext
    from designer.jobs.runs.run import build_run, open_source
    from designer.models.design.design import LOGO
    from designer.models.library import issuer_profiles
    from designer.models.library.run_changes import Changes

    design, pictures = open_source(source), {}
    if logo:
        from designer.jobs.pictures import with_picture

        pictures[LOGO] = with_picture(design, LOGO, Path(logo)).pictures[LOGO]
    named = {"kind": barcode, "header": header, "fcb_version": fcb_version, "symbol": symbol, "key": key}
    chosen = {f"barcode.{name}": value for name, value in named.items()} | {
        "paper.kind": paper,
        "page": page,
        "fit": "yes" if fit else None,
    }
    options = pairs("--setting", settings) | {
        name: value for name, value in chosen.items() if value is not None
    }
    profile = issuer_profiles.load_profile(issuer_profile) if issuer_profile else None
    changes = Changes(profile, pictures, options, pairs("--set", facts), no_samples)
    _refuse_options(changes.facts, design)
    if not 0 <= jobs <= _MOST_JOBS:
        raise InputError(f"--jobs can't be {jobs}: use 1 to {_MOST_JOBS}, or leave it out.")
    reading, choices = None, None
    if data or vary:
        from designer.models.tables import TableOptions, split_choices

        choices = {name: split_choices(values) for name, values in pairs("--vary", vary).items()}
        names = pairs("--column", columns)
        reading = TableOptions(dates, decimal, encoding, worksheet, tuple(ignore or ()), names)
    run = build_run(
        design,
        changes,
        context=IssuingContext(marking="live" if live else "unflagged" if unflagged else "specimen"),
        force=force,
        fault=fault,
        data=data or None,
        reading=reading,
        vary=choices or None,
        count=count,
        skip_bad=skip_bad,
        jobs=jobs,
    )
    if signs and run.design.barcode.key:
        from designer.cli.passphrases import unlock

        unlock(run.context.keys, run.design.barcode.key)
    elif key:
        run.context.keys.find(key)  # refuses a misspelt name
    return run


takes_run = takes("run", make_run)
takes_unsigned_run = takes("run", partial(make_run, signs=False))  # needs no private key
AsJson = Annotated[bool, option("--json", help="Print JSON.")]
