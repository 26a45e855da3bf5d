"""Copies of unsaved work. Each is a design file whose last line, a comment, says where it came from."""

import json
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from designer.models.design.design import Design
from designer.models.library.design_files import SUFFIX, design_bytes, parse_design
from designer.support import limits
from designer.support.data_folders import home
from designer.support.storage import make_folder, read_bytes, write_bytes

_ORIGIN = b"\n# unsaved work from "


class Unsaved(NamedTuple):
    design: Design
    name: str
    path: Path | None


def copy_path(name: str) -> Path:
    return make_folder(home("recovery")) / f"{name}{SUFFIX}"


def copies() -> list[Path]:
    """The copies of unsaved work, the newest first."""
    return sorted(home("recovery").glob(f"*{SUFFIX}"), reverse=True)


def write_copy(copy: Path, work: Unsaved) -> None:
    origin = json.dumps([work.name, str(work.path or "")]).encode()
    write_bytes(copy, design_bytes(work.design) + _ORIGIN + origin, private=True)


def read_copy(copy: Path) -> Unsaved:
    data = read_bytes(copy, limits.STORED_FILE_BYTES)
    design, name, path = parse_design(data, str(copy)), "", ""
    with suppress(ValueError, TypeError):
        name, path = map(str, json.loads(data.rpartition(_ORIGIN)[2]))
    return Unsaved(design, name or design.title, Path(path) if path else None)


def remove_copy(copy: Path) -> None:
    with suppress(OSError):
        copy.unlink()
