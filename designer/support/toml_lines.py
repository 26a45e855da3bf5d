"""Finds the line of a TOML file that a refusal is about. The parser keeps no places, so the text is searched."""

import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence

KeyPath = tuple[str | int, ...]  # the names of tables and keys, and each array's index from 0

_KEY = r"""((?:[\w. -]++|"[^"]*+"|'[^']*+')++)"""
_START = re.compile(rf"\s*+(?:(\[\[?){_KEY}\]|{_KEY}=)")


def line_of(place: Sequence[str | int], where: str, value: str, text: str) -> int | None:
    """The only line within the place that has the key `where` or the value, or else the place's first line."""
    wanted = tuple(step if isinstance(step, int) else _plain(step) for step in place)
    inside: list[tuple[int, KeyPath, str]] = []
    opening, depth = None, 0
    for number, here, line in _lines(text):
        if here[: len(wanted)] == wanted[: len(here)] and here:
            if len(here) > depth and depth < len(wanted):
                opening, depth, inside = number, len(here), []
            if len(here) >= min(depth, len(wanted)):
                inside.append((number, here, line))
    word = re.compile(rf"(?<!\w){re.escape(value[:200])}(?!\w)")
    by_text = {number for number, _, line in inside if value and value in line and word.search(line)}
    key = _steps(where)
    by_key = {number for number, here, _ in inside if here[-len(key) :] == key}
    # One line may set a whole list. Facts are checked with the whole design, so their place isn't given.
    paths = (
        (number, here[here.index("fact") + 1 if "fact" in here else len(wanted) :])
        for number, here, _ in inside
    )
    by_path = {number for number, path in paths if path and key[: len(path)] == path}
    clues = (by_text & by_key, by_path, by_key, by_text)
    alone = next((found for found in clues if len(found) == 1), None)
    return alone.pop() if alone else opening


def _lines(text: str) -> Iterator[tuple[int, KeyPath, str]]:
    """Each line with content, and its place. A value of several lines gives them all the same."""
    table: KeyPath = ()
    here: KeyPath = ()
    arrays: Counter[KeyPath] = Counter()
    for number, line in enumerate(io.StringIO(text), 1):
        if line.lstrip()[:1] in ("", "#"):
            continue
        if (found := _START.match(line)) and found[1]:
            table, steps = (), _steps(found[2])
            for count, step in enumerate(steps, 1):
                table += (step,)
                if found[1] == "[[" and count == len(steps):
                    arrays[table] += 1
                table += (arrays[table] - 1,) if arrays[table] else ()
            here = table
        elif found:
            here = table + _steps(found[3])
        yield number, here, line


def _steps(key: str) -> KeyPath:
    return tuple(map(_plain, key.split(".", 40)))


def _plain(name: str) -> str:
    """A name in a form that matches both the model's "fields" and the file's "Field"."""
    return name.strip(" \"'").lower().replace("-", "_").removesuffix("s")
