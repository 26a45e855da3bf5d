"""Installs what the product and its tests need: system packages on Debian, and a virtual environment."""

import hashlib
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"

QT_PACKAGES = """
    libdbus-1-3 libegl1 libfontconfig1 libfreetype6 libgl1 libglib2.0-0 libx11-6 libx11-xcb1 libxkbcommon0
    libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 libxcb-image0 libxcb-keysyms1 libxcb-randr0
    libxcb-render-util0 libxcb-shape0 libxcb-shm0 libxcb-sync1 libxcb-util1 libxcb-xfixes0 libxcb-xkb1
    libcups2 fonts-dejavu-core
""".split()  # noqa: SIM905
# Other people's readers, against which the tests hold our output, and their fonts.
READER_PACKAGES = """
    cups cups-filters default-jdk-headless ghostscript git libbcprov-java libkpimitinerary-bin librsvg2-bin
    netpbm openssl poppler-utils qpdf xvfb fonts-cantarell fonts-inter-variable
""".split()  # noqa: SIM905


def program(name: str) -> str:
    return str(VENV / ("Scripts" if os.name == "nt" else "bin") / name)


def prepare(packages: list[str], extras: str = "") -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 - any Python may start this script
        sys.exit(f"rct2-designer needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if not find_spec("ensurepip"):  # Debian keeps it in a package of its own
        install_system(["python3-venv"])
    with ThreadPoolExecutor() as beside:
        python = beside.submit(_install_python, extras)
        install_system(packages)
        python.result()


def install_verapdf() -> None:
    """Debian has no veraPDF, so it comes from conda-forge where micromamba is at hand. It runs on Debian's Java."""
    folder = VENV / "verapdf"
    if shutil.which("verapdf") or (folder / "bin/verapdf").exists() or not shutil.which("micromamba"):
        return
    print(f"Installing into {folder} ...", file=sys.stderr)
    command = ["micromamba", "create", "-qy", "-p", str(folder), "-c", "conda-forge", "--no-deps", "verapdf"]
    if subprocess.run(command, stdout=sys.stderr).returncode:
        print("Can't install veraPDF. Install it by hand, and put it on the PATH.", file=sys.stderr)


def _install_python(extras: str) -> None:
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = VENV / f"installed{extras}"
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing into {VENV} ...", file=sys.stderr)
    steps = (
        [sys.executable, "-m", "venv", str(VENV)],
        [program("python"), "-m", "pip", "install", "-q", "-e", f".{extras}"],
    )
    for step in steps:
        if subprocess.run(step, cwd=ROOT, stdout=sys.stderr).returncode:
            sys.exit(f"This step failed, for the reason above: {' '.join(step)}")
    stamp.write_text(wanted)


def install_system(packages: list[str]) -> None:
    if not shutil.which("apt-get") or not (missing := _missing(packages)):
        return
    print(f"Installing system packages: {' '.join(missing)}", file=sys.stderr)
    sudo = [] if os.geteuid() == 0 else ["sudo"] if sys.stdin.isatty() else ["sudo", "-n"]
    if not sudo or shutil.which("sudo"):
        apt = [*sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
        subprocess.run([*apt, "update"], stdout=subprocess.DEVNULL)
        subprocess.run(
            [*apt, "install", "-y", "--no-install-recommends", *missing], stdout=subprocess.DEVNULL
        )
    if missing := _missing(packages):
        print(f"Can't install these. As root, run: apt-get install {' '.join(missing)}", file=sys.stderr)


def _missing(packages: list[str]) -> list[str]:
    listing = subprocess.run(
        ["dpkg-query", "-W", "-f", "${db:Status-Abbrev}${Package}\n"], capture_output=True, text=True
    )
    # Later releases add "t64" to the names of some libraries.
    installed = {
        line[3:].removesuffix("t64") for line in listing.stdout.splitlines() if line.startswith("ii")
    }
    return [package for package in packages if package not in installed]
