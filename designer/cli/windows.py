"""What a POSIX shell gives a program, and Windows doesn't: UTF-8 in pipes, and expanded wildcards."""

import glob
import io
import os
import sys


def use_utf8_in_pipes() -> None:
    """A console takes Unicode already. A pipe or file would get the ANSI code page, which lacks most letters."""
    if os.environ.get("PYTHONIOENCODING"):
        return
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8")


def expand_wildcards(arguments: list[str]) -> list[str]:
    """No file's name has * or ? on Windows, so an argument that matches files is a pattern. Others stay."""
    return [name for argument in arguments for name in _matches(argument) or [argument]]


def _matches(argument: str) -> list[str]:
    if argument.startswith("-") or not {"*", "?"} & set(argument):
        return []
    return sorted(glob.glob(argument.replace("[", "[[]")), key=str.casefold)  # noqa: PTH207 - keeps it relative
