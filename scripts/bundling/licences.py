"""Copies the licence of everything that a bundle holds. A file of unknown origin stops the build.

Run with the folder of a conda environment, it stores the licences of that environment's packages in it.
"""

import json
import re
import shutil
import subprocess
import sys
from collections.abc import Iterable
from importlib.metadata import Distribution, distribution, distributions
from pathlib import Path

_LICENCE = re.compile(r"(^|/)(licen[cs]es?|copying|notice|ofl)", re.IGNORECASE)
_PYTHON = Path(sys.base_prefix)
_COMMON = Path("/usr/share/common-licenses")
_INDEX = """rct2-designer is under the MIT licence, in LICENSE.txt. It is bundled with the software below.
Each has its licence in the folder of its name.

Qt and PySide6 are used under the LGPL 3. They are unchanged, and lie in _internal as separate libraries, which you
may replace. Their sources, with the notices of the parts within them, are published by the Qt Company.
The icons are Material Design Icons, by Pictogrammers, under the Apache licence 2.0.
The Ubuntu font is under the Ubuntu Font Licence 1.0, and the other fonts are under the SIL Open Font Licence 1.1.

"""


def write(sources: Iterable[Path], checkout: Path, folder: Path) -> None:
    wheels = {Path(file.locate()).resolve(): each for each in distributions() for file in each.files or ()}
    conda = {
        (_PYTHON / file).resolve(): record["name"]
        for record in _conda_records(_PYTHON)
        for file in record["files"]
    }
    common = [_COMMON / name for name in ("Apache-2.0", "GPL-3", "LGPL-3")]
    # PyInstaller's launcher is the start of each program.
    texts = {"common": common} | _of_wheel(distribution("pyinstaller"))
    seen: set[Distribution] = set()
    for source in {source.resolve() for source in sources}:
        if wheel := wheels.get(source):
            texts |= {} if wheel in seen else _of_wheel(wheel)
            seen.add(wheel)
        elif name := conda.get(source):
            texts[name] = sorted((_PYTHON / "licences" / name).iterdir())
        elif source.is_relative_to(_PYTHON.resolve()) and Path("/usr") != _PYTHON:
            texts.setdefault("python", [Path(shutil.__file__).with_name("LICENSE.txt")])
        elif not source.is_relative_to(checkout):
            name = _debian_package(source)
            texts[name] = [Path("/usr/share/doc", name, "copyright")]
    for name, files in texts.items():
        (folder / name).mkdir(parents=True)
        for file in files:
            target = folder / name / file.name
            shutil.copyfile(
                file, target.with_stem(f"{file.parent.name}-{file.stem}") if target.exists() else target
            )
    shutil.copyfile(checkout / "LICENSE", folder / "LICENSE.txt")
    listed = sorted(set(texts) - {"common"}, key=str.lower)
    (folder / "README.txt").write_text(_INDEX + "\n".join(listed) + "\n", "utf-8")


def _of_wheel(wheel: Distribution) -> dict[str, list[Path]]:
    """Its metadata names the licence, which for some is all that they ship."""
    files = [file for file in wheel.files or () if _LICENCE.search(str(file)) or file.name == "METADATA"]
    return {f"{wheel.name}-{wheel.version}": [Path(file.locate()) for file in files if file.suffix != ".py"]}


def _debian_package(file: Path) -> str:
    for path in (str(file), str(file).removeprefix("/usr")):
        found = subprocess.run(["dpkg-query", "-S", path], capture_output=True, text=True)
        if not found.returncode:
            return found.stdout.partition(":")[0]
    sys.exit(f"No package has {file}, so its licence is unknown.")


def _conda_records(environment: Path) -> list[dict]:
    return [json.loads(path.read_bytes()) for path in environment.glob("conda-meta/*.json")]


def store_conda_licences(environment: Path) -> None:
    for record in _conda_records(environment):
        (folder := environment / "licences" / record["name"]).mkdir(parents=True, exist_ok=True)
        (folder / "licence-name.txt").write_text(record.get("license", ""), "utf-8")
        for file in filter(Path.is_file, Path(record["link"]["source"], "info/licenses").rglob("*")):
            shutil.copyfile(file, folder / file.name)


if __name__ == "__main__":
    store_conda_licences(Path(sys.argv[1]))
