"""Installs a bundle in a system that has no Python, and uses it there."""

import json
import subprocess
import sys
import tarfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from wine import in_debian, in_wine, run, virtual_screen, wine_server

Command = Callable[..., list[str]]
_LOGO = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 30 10"><path d="M0 0h30v10z" fill="#c8102e"/></svg>'
)
_STATION = "Kraków Główny"
_PATIENCE = 120  # seconds


def linux(archive: Path, folder: Path) -> None:
    with tarfile.open(archive) as packed:
        packed.extractall(folder / "program")
    (program,) = folder.glob("program/*/rct2-designer")

    def command(*arguments: str) -> list[str]:
        return in_debian([program, *arguments], folder, HOME=str(folder))

    with virtual_screen():
        _use(command, folder)
        _open_editor(command("trial.rct2"))


def windows(installer: Path, folder: Path) -> None:
    prefix = folder / "prefix"

    def wine(*arguments: object) -> list[str]:
        return in_wine(arguments, folder, prefix)

    with virtual_screen(), wine_server(prefix):
        run(*wine(installer, "/S"))
        (program,) = prefix.glob("drive_c/users/*/AppData/Local/Programs/*/rct2-designer.exe")
        shortcuts = "drive_c/users/*/AppData/Roaming/Microsoft/Windows/Start Menu/Programs/RCT2*/*.lnk"
        _expect(len(list(prefix.glob(shortcuts))) == 2, "the Start menu has the editor and the command line")
        _use(lambda *arguments: wine(program, *arguments), folder)
        _expect(_STATION in _output(wine(program, "inspect", "tick*.pdf")), "a wildcard is expanded")
        for key in (
            ".rct2",
            "RCT2Designer.Design",
        ):  # Windows merges a user's classes into HKCR, and Wine doesn't
            _output(wine("reg", "copy", rf"HKCU\Software\Classes\{key}", rf"HKCR\{key}", "/s", "/f"))
        _open_editor(wine("start", "/wait", "trial.rct2"))
        subprocess.run(wine("taskkill", "/f", "/im", "rct2-editor.exe"), capture_output=True)  # if it is left
        run(*wine(program.with_name("uninstall.exe"), "/S"))
        _wait(
            lambda: not program.parent.exists() and not any(prefix.glob(shortcuts)),
            "the uninstaller removes it",
        )
        query = wine("reg", "query", r"HKCU\Software\Classes\.rct2")
        _wait(
            lambda: subprocess.run(query, capture_output=True).returncode != 0, "the association is removed"
        )


def _use(command: Command, folder: Path) -> None:
    (folder / "logo.svg").write_text(_LOGO)
    _output(
        command("new", "ticket", "--set", f"to_name={_STATION}", "--logo", "logo.svg", "-o", "trial.rct2")
    )
    _output(command("export", "trial.rct2", "-o", "ticket.pdf"))
    report = _output(command("inspect", "ticket.pdf"))
    _expect(_STATION in report, "it exports, inspects the PDF, and writes UTF-8 to a pipe")
    _output(command("export", "trial.rct2", "-o", "ticket.svg"))
    _expect("#c8102e" in (folder / "ticket.svg").read_text("utf-8"), "it draws an SVG logo")
    _output(command("export", "trial.rct2", "--page", "journey", "-o", "page.pdf"))
    verified = json.loads(_output(command("verify", "page.pdf", "--json")))
    _expect(verified["tickets"][0]["verdict"] == "conforms", "it lays out a page, and verifies it")
    batch = command("export", "trial.rct2", "--count", "600", "--jobs", "2", "-o", "batch.pdf")
    with subprocess.Popen(batch, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as export:
        _wait(lambda: _programs(folder) >= 3, "a batch starts two more processes")
    _expect(export.returncode == 0 and (folder / "batch.pdf").exists(), "the batch is written")


def _programs(folder: Path) -> int:
    """How many processes of the bundle work in the folder."""
    count = 0
    for process in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            is_ours = (process / "comm").read_text().startswith("rct2-designer")
            count += is_ours and (process / "cwd").samefile(folder)
    return count


def _open_editor(command: list[str]) -> None:
    search = ["xdotool", "search", "--onlyvisible", "--name", "^trial"]
    with subprocess.Popen(command) as editor:
        try:
            _wait(
                lambda: not subprocess.run(search, capture_output=True).returncode,
                "the editor opens a design",
            )
        finally:
            editor.terminate()


def _output(command: list[str]) -> str:
    done = subprocess.run(command, capture_output=True, timeout=_PATIENCE, stdin=subprocess.DEVNULL)
    if done.returncode:
        sys.exit(
            f"The trial has failed at: {command[-1]}\n{(done.stdout + done.stderr).decode(errors='replace')}"
        )
    return done.stdout.decode()


def _wait(is_done: Callable[[], bool], claim: str) -> None:
    deadline = time.monotonic() + _PATIENCE
    while not (done := is_done()) and time.monotonic() < deadline:
        time.sleep(0.05)
    _expect(done, claim)


def _expect(is_true: bool, claim: str) -> None:
    if not is_true:
        sys.exit(f"The trial has failed. It is not true that {claim}.")
    print(f"Tried: {claim}.", flush=True)
