"""Replaces several files as one step."""

import os
import shutil
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from pathlib import Path

from designer.support.drafts import draft_folder
from designer.support.errors import InputError
from designer.support.storage import reason_of


def replace_together(files: Mapping[Path, bytes]) -> None:
    """Replace all of these files, or none. Every new and old content is on disk before the first is renamed."""
    folders: dict[Path, Path] = {}
    staged: list[tuple[Path, Path, Path]] = []
    begun: list[tuple[Path, Path]] = []
    with ExitStack() as stack:
        try:
            for number, (path, data) in enumerate(files.items()):
                target = Path(os.path.realpath(path))
                if not target.stat().st_mode & 0o222:
                    raise PermissionError("it is read-only")
                if target.parent not in folders:
                    folders[target.parent] = stack.enter_context(draft_folder(target.parent))
                new, old = (folders[target.parent] / f"{number}.{kind}" for kind in ("new", "old"))
                shutil.copy2(target, old)
                with new.open("wb") as stream:
                    stream.write(data)
                    stream.flush()
                    os.fsync(stream.fileno())
                shutil.copymode(target, new)
                staged.append((target, new, old))
            for path, new, old in staged:
                begun.append((path, old))
                new.replace(path)
        except BaseException as cause:
            for target, old in begun:
                with suppress(OSError):  # as the one that has just failed does again
                    old.replace(target)
            if isinstance(cause, OSError):
                raise InputError(f"Can't write {path}: {reason_of(cause)}. No file was changed.") from cause
            raise
