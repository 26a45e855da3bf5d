"""Hidden `.part` files and folders, in which output grows until it is whole. Those of a killed run are cleared."""

import os
import re
import secrets
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

_DRAFT = re.compile(r"\..{1,40}\.[0-9a-f]{8}\.part", re.DOTALL)
_HELD = ".held"  # in a folder of drafts: the file that its writer keeps open
_JUST_WRITTEN = 5  # seconds


def open_draft(target: Path, mode: int = 0o666) -> tuple[Path, int]:
    """A new draft beside `target`, and its descriptor. It counts as in use until that is closed."""
    _clear_stale(target.parent)
    while True:
        draft = target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.part")
        if (descriptor := _create_held(draft, mode)) is not None:
            return draft, descriptor


@contextmanager
def draft_folder(parent: Path) -> Iterator[Path]:
    """A hidden folder that is removed at the end of the block."""
    _clear_stale(parent)
    folder = parent / f".files.{secrets.token_hex(4)}.part"
    folder.mkdir(0o700 if os.name == "posix" else 0o777)  # on Windows a file would keep the narrow rights
    try:
        if (descriptor := _create_held(folder / _HELD, 0o600)) is None:
            raise OSError("another program has removed the drafts")
        with os.fdopen(descriptor, "wb"):
            yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _create_held(path: Path, mode: int) -> int | None:
    """None if another program has cleared the file before it was held."""
    descriptor = os.open(path, os.O_RDWR | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0), mode)
    if sys.platform != "win32":  # which refuses to remove an open file
        import fcntl

        with suppress(OSError):  # a file system without locks, where nothing is cleared either
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        if not path.exists():
            os.close(descriptor)
            return None
    return descriptor


@cache  # once for a folder, which may hold a file for each of 100,000 tickets
def _clear_stale(folder: Path) -> None:
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            if entry.name.endswith(".part") and _DRAFT.fullmatch(entry.name) and not entry.is_symlink():
                with suppress(OSError):
                    _clear(Path(entry.path))


def _clear(draft: Path) -> None:
    """Raises OSError for a draft that is in use."""
    held, is_new = (
        draft / _HELD if draft.is_dir() else draft,
        time.time() - draft.stat().st_mtime < _JUST_WRITTEN,
    )
    if held.is_file():
        if sys.platform == "win32":
            if is_new and held == draft:  # it is closed just before it is renamed
                return
            held.unlink()
        else:
            import fcntl

            with held.open("rb") as stream:
                fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
                if held == draft:
                    draft.unlink()
    elif is_new:
        return
    if held != draft:
        shutil.rmtree(draft)
