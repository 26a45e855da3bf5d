"""Builds the bundles that need no Python into dist/, and tries each in a clean place. It runs on Debian, as root.

python3 scripts/bundle.py [linux] [windows]
"""

import platform
import shutil
import sys
import tarfile
from pathlib import Path

from bundling import trial
from environment import QT_PACKAGES, ROOT, install_system
from wine import BUILD, PROJECT, in_python, prepare_debian, prepare_python, run, wine_server

_DIST = ROOT / "dist"
_SOURCES = Path("scripts/bundling")
_NAME = f"rct2-designer-{PROJECT['version']}"


def _freezing(system: str) -> tuple[object, ...]:
    """Python's arguments that make build/SYSTEM/rct2-designer."""
    places = "--distpath", f"build/{system}", "--workpath", f"build/{system}/work"
    return (
        "-m",
        "PyInstaller",
        "--noconfirm",
        "--clean",
        "--log-level",
        "WARN",
        *places,
        _SOURCES / "freeze.spec",
    )


def linux() -> Path:
    install_system([*QT_PACKAGES, "binutils", "python3-venv"])
    python = BUILD / "linux/venv/bin/python"
    run(sys.executable, "-m", "venv", "--clear", python.parents[1])
    run(python, "-m", "pip", "install", "-q", "--no-compile", "pyinstaller", *PROJECT["dependencies"])
    run(python, *_freezing("linux"), cwd=ROOT)
    libraries = BUILD / "linux/rct2-designer/_internal"
    # Not those of other wheels, which were patched after linking and would break.
    unstripped = ("libpython*", "python3*/**/*.so", "fontTools/**/*.so", "Crypto/**/*.so")
    run("strip", "--strip-debug", *(file for pattern in unstripped for file in libraries.glob(pattern)))
    archive = _DIST / f"{_NAME}-linux-{platform.machine()}.tar.gz"
    with tarfile.open(archive, "w:gz", compresslevel=6) as packed:
        packed.add(BUILD / "linux/rct2-designer", _NAME)
    return archive


def windows() -> Path:
    install_system(["nsis"])
    prepare_python()
    # conda keeps its packages' licences in its cache, which Wine doesn't see.
    run(sys.executable, ROOT / _SOURCES / "licences.py", BUILD / "windows-python")
    with wine_server():
        run(*in_python(*_freezing("windows")))
    installer, folder = _DIST / f"{_NAME}-windows-setup.exe", BUILD / "windows/rct2-designer"
    # The uninstaller removes what was installed, and nothing that a user has put beside it.
    removals = (
        f'RMDir /r "$INSTDIR\\{each.name}"' if each.is_dir() else f'Delete "$INSTDIR\\{each.name}"'
        for each in sorted(folder.iterdir())
    )
    (BUILD / "windows/remove.nsh").write_text("\n".join(removals), "utf-8")
    values = {"VERSION": PROJECT["version"], "BUILD": BUILD / "windows", "OUTPUT": installer}
    run(
        "makensis",
        "-V2",
        *(f"-D{name}={value}" for name, value in values.items()),
        ROOT / _SOURCES / "setup.nsi",
    )
    return installer


_SYSTEMS = {"linux": (linux, trial.linux), "windows": (windows, trial.windows)}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(_SYSTEMS):
        sys.exit(__doc__)
    prepare_debian()
    install_system(["xdotool"])
    _DIST.mkdir(exist_ok=True)
    for system in sys.argv[1:] or _SYSTEMS:
        build, try_out = _SYSTEMS[system]
        bundle = build()
        shutil.rmtree(BUILD / "trial" / system, ignore_errors=True)
        try_out(bundle, BUILD / "trial" / system)
        print(f"{bundle.relative_to(ROOT)}: {bundle.stat().st_size / 1e6:.0f} MB. It has passed its trial.")
