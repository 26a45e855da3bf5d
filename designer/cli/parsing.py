"""Hands a call to its command."""

from importlib import import_module
from typing import Annotated, Any

import typer

from designer import __version__
from designer.cli.commands import COMMANDS, GROUPS
from designer.cli.report import say
from designer.support.errors import InputError

_HELP = ["-h", "--help"]


def call(arguments: list[str]) -> int:
    command = typer.main.get_command(_app(arguments[0]))
    if any(argument in _HELP for argument in arguments):
        _bare_switches(command)
    if arguments[0] in _HELP:
        _group_by_user(command)
    try:
        return int(command.main(arguments, "rct2-designer", standalone_mode=False) or 0)
    except typer.Abort as cause:
        raise KeyboardInterrupt from cause
    except Exception as cause:
        if not hasattr(cause, "format_message"):  # the parser's errors have no public base
            raise
        said = cause.format_message()
        if not said.endswith((".", "?")):
            said += "."
        raise InputError(f"{said} --help shows the usage.") from cause


def _bare_switches(command: Any) -> None:
    """Remove the "<bool>" that newer releases of the parser show after a switch in the help."""
    for option in command.get_params(typer.Context(command, help_option_names=_HELP)):
        if getattr(option, "is_flag", False):
            option.metavar = ""
    for inner in getattr(command, "commands", {}).values():
        _bare_switches(inner)


def _group_by_user(root: Any) -> None:
    for title, names in GROUPS.items():
        for name in names.split():
            root.commands[name] = command = root.commands.pop(name)  # last, as they are listed in this order
            command.rich_help_panel = title


def _version(wanted: bool) -> None:
    if wanted:
        say(f"rct2-designer {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[bool, typer.Option("--version", callback=_version, help="Print the version.")] = False,
) -> None:
    """Design, sign, print and inspect UIC 918-2 (RCT2) railway tickets.

    Without a command, or with a FILE alone, it opens the editor. There, F1 shows the manual.
    """


def _app(command: str) -> typer.Typer:
    app = typer.Typer(add_completion=False, context_settings={"help_option_names": _HELP})
    app.callback()(_root)
    for module in [name for name, commands in COMMANDS.items() if command in commands] or COMMANDS:
        app.add_typer(
            import_module(f"designer.cli.commands.{module}").app, name="keys" if module == "keys" else None
        )
    return app
