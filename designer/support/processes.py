"""For the processes that draw a stranger's PDF or SVG, so that no crash or endless work there is ours."""

import os
import sys
from contextlib import suppress

from designer.support import limits


def python(*arguments: str) -> list[str]:
    return [sys.executable, "-P", *arguments]  # -P: import nothing from the current folder


def environment() -> dict[str, str]:
    """The environment for a child process, with this process's module path."""
    return os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}


def cap_memory() -> None:
    """Limit this process's memory. Only Linux enforces it; elsewhere the time limit is the only guard."""
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError):  # a lower cap is in force already
            resource.setrlimit(resource.RLIMIT_DATA, (limits.DRAWING_BYTES, limits.DRAWING_BYTES))
