"""The forms that long names take on the grid. Barcodes and pages keep the full text."""

import re
from collections.abc import Mapping

from designer.models.facts.routes import Alternatives, Route, Stop
from designer.support.data_folders import shipped
from designer.support.storage import read_toml

_ABBREVIATIONS = read_toml(shipped("resources", "abbreviations.toml"))["abbreviations"]
_WORD = re.compile(r"([^\W\d_]{2,})\.?")
_INITIAL = re.compile(r"\b\w\.")
_LAST_INITIAL = re.compile(r"[ \-–—/]*(\(\w\.\)|\b\w\.)$")
_MOST_WORDS = 6  # more initials than this say less than the name's start
_TRAIN = re.compile(r"([^\W\d_]+(?: [^\W\d_]+)?)( ?)([0-9]+)")
_TRAIN_WIDTH = 5  # 918-2 2.2.1


def cells_of(text: str) -> int:
    """In capitals, ß takes two cells."""
    return len(text.upper())


def cut(text: str, width: int) -> str:
    text = text[:width]
    while cells_of(text) > width:
        text = text[:-1]
    return text.rstrip(" -")


def abbreviated(name: str, width: int) -> str:
    """Usual abbreviations first (918-2 2.1.5). Then the longest words end in a full stop, so that the cut shows."""
    for pattern, shorter in _ABBREVIATIONS:
        name = re.sub(pattern, shorter, name) if cells_of(name) > width else name
    while cells_of(name) > width:
        words = list(_WORD.finditer(name))
        if not 0 < len(words) <= _MOST_WORDS:
            return cut(name, width - 1).rstrip(".") + "."
        first, *others = words
        # The first word tells most, so it gives way last: after the others, and after all initials but one.
        if (
            not others
            and (tail := _LAST_INITIAL.search(name, first.end()))
            and len(_INITIAL.findall(name)) > 1
        ):
            name = name[: tail.start()]
            continue
        word = max(others, key=lambda each: (len(each[1]), each.start()), default=first)
        name = f"{name[: word.start()]}{word[1][:-1]}.{name[word.end() :].lstrip(' -–—')}"
    return name


def abbreviated_route(route: Route, width: int) -> Route:
    """The route with no station's name longer than `width`."""
    steps = list(route.steps)
    for index, step in enumerate(steps):
        if isinstance(step, Stop):
            steps[index] = Stop(abbreviated(step.name, width), step.code)
        elif isinstance(step, Alternatives):
            steps[index] = Alternatives(tuple(abbreviated_route(each, width) for each in step.routes))
    return Route(tuple(steps))


def split_train(facts: Mapping[str, str], path: str) -> dict[str, str]:
    """ "ICE 1032" as a category and a number, unless the train has another category. Else nothing."""
    found, category = _TRAIN.fullmatch(facts[path]), f"{path}_category"
    if not found or not (found[2] or len(found[0]) > _TRAIN_WIDTH):
        return {}
    if (facts.get(category) or found[1]).casefold() != found[1].casefold():
        return {}
    return {path: found[3], category: found[1]}
