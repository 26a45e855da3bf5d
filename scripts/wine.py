"""Runs the Windows build under Wine, on Debian and as root. The first run sets it up in build/, and needs micromamba.

python3 scripts/wine.py test [PYTEST ARGUMENTS]
python3 scripts/wine.py start [ARGUMENTS]     # the editor, or a command
"""

import os
import shlex
import shutil
import subprocess
import sys
import tomllib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from environment import QT_PACKAGES, ROOT, install_system

BUILD = ROOT / "build"
DEBIAN = BUILD / "debian"  # Debian 12's Wine 8 can't start the editor, and Debian 13's Wine 10 can
PYTHON = BUILD / "windows-python"
PREFIX = BUILD / "wine-prefix"
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
_LINTERS = ("import-linter", "mypy", "ruff", "types-")
# pip reads markers for the system that it runs on, so what only Windows needs is named. Wine can't load a later Qt.
_WINDOWS = ["colorama", "pefile", "pywin32-ctypes", "tzdata", "pyinstaller", "PySide6-Essentials==6.9.*"]
_SHARED = Path(os.environ.get("RCT2_SHARED", ROOT.parent / "shared"))


def run(*command: object, **options: object) -> None:
    if subprocess.run([str(each) for each in command], **options).returncode:
        sys.exit(f"This step failed, for the reason above: {shlex.join(map(str, command))}")


def prepare_debian() -> None:
    """A system with Wine and a desktop's libraries, and without Python."""
    if sys.platform != "linux" or os.geteuid():
        sys.exit("This needs Debian and root, for it runs Wine in a chroot.")
    install_system(["debootstrap", "xvfb"])
    if not (DEBIAN / "usr/bin/wine").is_symlink():
        print(f"Installing Debian 13 and Wine into {DEBIAN} ...", file=sys.stderr)
        shutil.rmtree(DEBIAN, ignore_errors=True)
        BUILD.mkdir(exist_ok=True)
        run("debootstrap", "--variant=minbase", "trixie", DEBIAN, stdout=subprocess.DEVNULL)
        apt = "apt-get", "-qq", "install", "-y", "--no-install-recommends"
        install = in_debian([*apt, "wine", "wine64", *QT_PACKAGES], DEBIAN_FRONTEND="noninteractive")
        run(*install, stdout=subprocess.DEVNULL)


def prepare_python() -> None:
    extras = [each for each in PROJECT["optional-dependencies"]["dev"] if not each.startswith(_LINTERS)]
    wanted, stamp = [*PROJECT["dependencies"], *extras, *_WINDOWS], PYTHON / "installed"
    if stamp.exists() and stamp.read_text() == str(wanted):
        return
    if not shutil.which("micromamba"):
        sys.exit("Install micromamba, which fetches conda-forge's Python for Windows.")
    print(f"Installing Python for Windows into {PYTHON} ...", file=sys.stderr)
    shutil.rmtree(PYTHON, ignore_errors=True)
    run(
        "micromamba",
        "create",
        "-qy",
        "--platform",
        "win-64",
        "-p",
        PYTHON,
        "-c",
        "conda-forge",
        "python=3.11",
    )
    shutil.rmtree(PYTHON / "lib", ignore_errors=True)  # Wine would take it for Lib
    site = PYTHON / "Lib/site-packages"
    target = "--platform", "win_amd64", "--python-version", "3.11", "--only-binary=:all:", "--target", site
    run(sys.executable, "-m", "pip", "install", "-q", "--no-compile", *target, *wanted)
    (site / "checkout.pth").write_text(windows_path(ROOT), "utf-8")
    (PYTHON / "rct2-designer.bat").write_text(
        "@python -m designer %*"
    )  # the command, for the manual's examples
    stamp.write_text(str(wanted))


def windows_path(path: Path) -> str:
    return "Z:" + str(path).replace("/", "\\")


def in_debian(command: Iterable[object], folder: Path = ROOT, **variables: str) -> list[str]:
    """A command that runs in the chroot, which sees the checkout at its own path. Its mounts end with it."""
    places = (Path("/dev"), Path("/proc"), Path("/tmp/.X11-unix"), ROOT, _SHARED)
    steps = []
    for place in filter(Path.exists, places):
        (inside := DEBIAN / place.relative_to("/")).mkdir(parents=True, exist_ok=True)
        steps.append(["mount", "--rbind" if place.name == "dev" else "--bind", place, inside])
    kept = {name: os.environ[name] for name in ("DISPLAY", "RCT2_EVERY_CASE") if name in os.environ}
    settings = (
        {"PATH": "/usr/sbin:/usr/bin", "HOME": "/root", "LANG": "C.UTF-8", "XDG_RUNTIME_DIR": "/tmp"}
        | kept
        | variables
    )
    listed = (f"{name}={value}" for name, value in settings.items())
    steps.append(["exec", "chroot", DEBIAN, "env", "-i", "-C", folder, *listed, *command])
    return ["unshare", "-m", "sh", "-c", " && ".join(shlex.join(map(str, step)) for step in steps)]


def in_wine(
    command: Iterable[object], folder: Path = ROOT, prefix: Path = PREFIX, **variables: str
) -> list[str]:
    settings = {
        "WINEPREFIX": str(prefix),
        "WINEDEBUG": "-all",
        "WINEDLLOVERRIDES": "mscoree,mshtml,winedbg.exe=",
    }
    return in_debian(["wine", *command], folder, **settings, **variables)


def in_python(*arguments: object, **variables: str) -> list[str]:
    path = ";".join(map(windows_path, (PYTHON, PYTHON / "Library/bin")))
    return in_wine([PYTHON / "python.exe", *arguments], WINEPATH=path, **variables)


@contextmanager
def wine_server(prefix: Path = PREFIX) -> Iterator[None]:
    """Starts Wine's services apart from any command, whose pipes they would hold open, and ends them."""
    quiet = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    prefix.mkdir(parents=True, exist_ok=True)
    run(*in_debian(["wineserver", "-p"], WINEPREFIX=str(prefix)), **quiet)
    try:
        run(*in_wine(["wineboot"], prefix=prefix), **quiet)
        yield
    finally:
        subprocess.run(in_debian(["wineserver", "-k"], WINEPREFIX=str(prefix)), **quiet)


@contextmanager
def virtual_screen() -> Iterator[str]:
    """DISPLAY names a screen of its own within the block."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        os.environ["DISPLAY"] = f":{server.stdout.readline().strip()}"
        try:
            yield os.environ["DISPLAY"]
        finally:
            server.terminate()


def main(job: str = "", *arguments: str) -> int:
    if job not in ("test", "start"):
        sys.exit(__doc__)
    prepare_debian()
    prepare_python()
    if job == "start":
        with wine_server():
            return subprocess.run(in_python("-m", "designer", *arguments)).returncode
    with virtual_screen(), wine_server():
        variables = {"RCT2_SHARED": windows_path(_SHARED), "OPENSSL_CONF": "NUL"}  # conda's OpenSSL has none
        command = in_python("-m", "pytest", "-q", *arguments, **variables)
        return subprocess.run(command).returncode


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
