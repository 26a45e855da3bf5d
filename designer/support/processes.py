"""For the processes that draw a stranger's PDF, SVG or font, so that no crash or endless work there is ours."""

import os
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from hashlib import sha256

from designer.support import limits
from designer.support.errors import InputError
from designer.support.storage import read_bytes, write_bytes

_REFUSED = 3  # the exit status of a child whose output is a message
_CACHE_EDITION = b"2"  # changes with what any child writes
_CACHED_FILES = 100


def python(*arguments: str) -> list[str]:
    return [sys.executable, "-P", *arguments]  # -P: import nothing from the current folder


def environment() -> dict[str, str]:
    """The environment for a child process, with this process's module path."""
    return os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}


def child_output(module: str, data: bytes, seconds: float, too_much: str) -> bytes:
    """What a module that calls `serve` makes of the data. `too_much` is the error if it hangs or dies."""
    command = python("-m", module)
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=seconds, env=environment())
    except subprocess.TimeoutExpired as cause:
        raise InputError(too_much) from cause
    if done.returncode:
        raise InputError(done.stdout.decode(errors="replace") if done.returncode == _REFUSED else too_much)
    return done.stdout


def cached_child_output(module: str, data: bytes, seconds: float, too_much: str) -> bytes:
    """As `child_output`, but the newest results are kept in the user's cache folder for later runs."""
    from platformdirs import user_cache_path

    folder = user_cache_path("rct2-designer", appauthor=False) / "converted"
    path = folder / sha256(_CACHE_EDITION + f"{sys.version}{module}".encode() + data).hexdigest()
    with suppress(InputError):
        kept = read_bytes(path, limits.TICKET_FILE_BYTES)
        if kept[:32] == sha256(kept[32:]).digest():
            return kept[32:]
    output = child_output(module, data, seconds, too_much)
    with suppress(InputError, OSError):  # a cache that can't be written only costs time
        folder.mkdir(parents=True, exist_ok=True)
        write_bytes(path, sha256(output).digest() + output)
        for old in sorted(folder.iterdir(), key=lambda file: file.stat().st_mtime)[:-_CACHED_FILES]:
            old.unlink()
    return output


def serve(work: Callable[[bytes], bytes]) -> None:
    """The child's side of `child_output`."""
    cap_memory()
    try:
        sys.stdout.buffer.write(work(sys.stdin.buffer.read()))
    except InputError as cause:
        sys.stdout.buffer.write(str(cause).encode())
        sys.exit(_REFUSED)


def cap_memory() -> None:
    """Limit this process's memory. Only Linux enforces it; elsewhere the time limit is the only guard."""
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError):  # a lower cap is in force already
            resource.setrlimit(resource.RLIMIT_DATA, (limits.DRAWING_BYTES, limits.DRAWING_BYTES))
