"""The command line: exit 0 is fine, 1 a ticket with errors or rejected, 2 an input or call that can't be used."""

import gc
import io
import os
import signal
import sys
from importlib import import_module
from pathlib import Path
from typing import Annotated

import typer

from designer import __version__
from designer.cli.report import say, say_findings, say_problem
from designer.models.errors import DesignerError, InputError, RowsError, TicketError

# Each module has a typer `app` with these commands. Only the one that is called is loaded: start-up is measured.
_COMMANDS = {
    "tickets": ("new", "export", "check"),
    "library": ("templates", "issuers", "facts", "settings"),
    "inspect": ("inspect", "import"),
    "deck": ("deck", "score", "faults"),
    "keys": ("keys",),
    "stations": ("stations",),
    "review": ("diff", "sheet"),
    "stock": ("stock", "margin"),
    "printing": ("print", "calibrate"),
    "printers": ("printers", "jobs", "virtual-printer"),
}


def _version(wanted: bool) -> None:
    if wanted:
        say(f"rct2-designer {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[bool, typer.Option("--version", callback=_version, help="Print the version.")] = False,
) -> None:
    """Design, sign, print and inspect UIC 918-2 (RCT2) railway tickets.

    Without a command, or with a FILE alone, it opens the editor.
    """


def _app(command: str) -> typer.Typer:
    app = typer.Typer(add_completion=False, context_settings={"help_option_names": ["-h", "--help"]})
    app.callback()(_root)
    for module in [name for name, commands in _COMMANDS.items() if command in commands] or _COMMANDS:
        app.add_typer(import_module(f"designer.cli.{module}").app, name="keys" if module == "keys" else None)
    return app


def _is_file(argument: str) -> bool:
    known = argument.startswith("-") or any(argument in commands for commands in _COMMANDS.values())
    return not known and (bool(Path(argument).suffix) or os.path.isfile(argument))  # noqa: PTH113 - never raises


def _edit(path: Path | None) -> int:
    if path and not path.is_file():
        raise InputError(f"There is no file {path}. Name a design, or a ticket's PDF, picture or payload.")
    from designer.ui.launch import launch

    return launch(path)


def _sentence(text: str) -> str:
    return text if text.endswith((".", "?")) else f"{text}."


def run(arguments: list[str]) -> int:
    try:
        if not arguments or (len(arguments) == 1 and _is_file(arguments[0])):
            return _edit(Path(arguments[0]) if arguments else None)
        command = typer.main.get_command(_app(arguments[0]))
        return int(command.main(arguments, "rct2-designer", standalone_mode=False) or 0)
    except (TicketError, RowsError) as cause:
        say_findings(cause.findings)
        unreadable, in_rows = isinstance(cause, RowsError), any(each.row for each in cause.findings)
        ways_out = " or ".join(["--skip-bad-rows"] * in_rows + ["--force"] * (not unreadable))
        say(f"Nothing was written. Mend the errors{', or use ' * bool(ways_out)}{ways_out}.", err=True)
        return 2 if unreadable else 1
    except DesignerError as cause:
        say_problem("error", str(cause))
    except MemoryError:
        say_problem("error", "The memory has run out. Close other programs, or use a smaller input.")
    except (typer.Abort, KeyboardInterrupt):
        return 130
    except Exception as cause:
        if hasattr(cause, "format_message"):  # a wrong call, in the parser's words
            say_problem("error", f"{_sentence(cause.format_message())} --help shows the usage.")
        elif os.environ.get("RCT2_DESIGNER_DEBUG"):
            raise
        else:
            say_problem("error", f"{type(cause).__name__}: {cause}. Set RCT2_DESIGNER_DEBUG=1 to see where.")
    return 2


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    if sys.argv[1:2] in (
        ["export"],
        ["stock"],
        ["deck"],
    ):  # being ended then removes their drafts, as Ctrl+C does
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    if sys.argv[1:] and not _is_file(sys.argv[1]):
        gc.set_threshold(
            50_000
        )  # a command makes few cycles, and looking for them takes a tenth of its start
    sys.exit(run(sys.argv[1:]))
