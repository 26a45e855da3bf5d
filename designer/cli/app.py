"""The command line: exit 0 is fine, 1 a ticket with errors or rejected, 2 an input or call that can't be used."""

import gc
import io
import os
import signal
import sys
from pathlib import Path

from designer.cli.commands import COMMANDS
from designer.support.errors import DesignerError, InputError, RowsError, TicketError

_EXPECTED = (DesignerError, OSError, MemoryError)


def main() -> None:
    arguments = sys.argv[1:]
    if sys.platform == "win32":
        from designer.cli import windows

        windows.use_utf8_in_pipes()
        arguments = windows.expand_wildcards(arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    if not _opens_editor(arguments):
        # A command makes few cycles, and looking for them takes a tenth of its start.
        gc.set_threshold(160_000, 2)
        _end_as_on_ctrl_c()
    status = run(arguments)
    gc.freeze()  # or Python searches all that is loaded for cycles as it ends
    sys.exit(status)


def _end_as_on_ctrl_c() -> None:
    """Being ended, or losing the terminal, then removes the drafts too. What nohup ignores stays ignored."""
    for name in ("SIGTERM", "SIGHUP", "SIGBREAK"):
        if (number := getattr(signal, name, None)) and signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, signal.default_int_handler)


def run(arguments: list[str]) -> int:
    """Open the editor or run a command, and return the exit status. Neither imports the other."""
    try:
        if _opens_editor(arguments):
            return _edit(Path(arguments[0]) if arguments else None)
        from designer.cli.parsing import call

        return call(arguments)
    except KeyboardInterrupt:
        return 130
    except Exception as cause:
        if os.environ.get("RCT2_DESIGNER_DEBUG") and not isinstance(cause, _EXPECTED):
            raise
        return _report(cause)


def _opens_editor(arguments: list[str]) -> bool:
    if len(arguments) != 1:
        return not arguments
    name = arguments[0]
    known = name.startswith("-") or any(name in commands for commands in COMMANDS.values())
    return not known and (bool(Path(name).suffix) or os.path.isfile(name))  # noqa: PTH113 - never raises


def _edit(path: Path | None) -> int:
    if path and not path.is_file():
        raise InputError(f"There is no file {path}. Name a design, or a ticket's PDF, picture or payload.")
    from designer.ui.launch import launch

    return launch(path)


def _report(cause: Exception) -> int:
    from designer.cli.report import say, say_findings, say_problem
    from designer.support.storage import reason_of

    if isinstance(cause, TicketError | RowsError):
        say_findings(cause.findings)
        unreadable, in_rows = isinstance(cause, RowsError), any(each.row for each in cause.findings)
        flags = ["--skip-bad-rows"] if in_rows else []
        if not unreadable:
            flags.append("--force")
        way_out = f", or use {' or '.join(flags)}" if flags else ""
        say(f"Nothing was written. Mend the errors{way_out}.", err=True)
        return 2 if unreadable else 1
    if isinstance(cause, DesignerError):
        say_problem("error", str(cause))
    elif isinstance(cause, OSError):  # such as a name that is too long to look up, or a full disk behind ">"
        say_problem("error", f"Can't use {cause.filename or 'a file or the output'}: {reason_of(cause)}.")
    elif isinstance(cause, MemoryError):
        say_problem("error", "The memory has run out. Close other programs, or use a smaller input.")
    else:
        say_problem("error", f"{type(cause).__name__}: {cause}. Set RCT2_DESIGNER_DEBUG=1 to see where.")
    return 2
