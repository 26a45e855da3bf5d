"""A field's text. It holds placeholders and named formats only; nothing in it is evaluated.

{from_name}  {departure:time}  {tariffs.*.name}    a fact, perhaps with formats; * is the item of a repeat
{@title}  {@title:second}  {@adult(adults)}        a word of the wording, perhaps in the plural of a count
{? {child_age} {@years}?}                          a part that is left out when one of its facts is unset
{from_name:17}                                     filled up with blanks to 17 columns
{{  }}                                             a brace
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from designer.support.data_folders import shipped
from designer.support.errors import InputError, suggest
from designer.support.storage import read_toml
from designer.support.text import clean

FORMATS: dict[str, str] = read_toml(shipped("resources", "formats.toml"))["formats"]
# Placeholders that are no facts: the character that invalidates, and the number of a repeat's item.
BUILT_IN = ("void", "item")

_COLUMNS = re.compile("[1-9][0-9]{0,2}")
_TOKEN = re.compile(r"\{\{|\}\}|\{\?|\?\}(?!\}(?!\}))|\{[^{}]*\}|[{}]")
_PLACEHOLDER = re.compile(r"\{\s*(@?)([\w.*-]+)\s*(?:\(\s*([\w.*]+)\s*\))?((?:\s*:\s*\w+)*)\s*\}")


@dataclass(frozen=True, slots=True)
class Placeholder:
    name: str
    word: bool = False
    count: str = ""  # the fact that chooses singular or plural
    formats: tuple[str, ...] = ()
    columns: int = 0  # blanks fill it up to so many

    @property
    def is_fact(self) -> bool:
        return not self.word and self.name not in BUILT_IN


@dataclass(frozen=True, slots=True)
class OptionalPart:
    parts: tuple[str | Placeholder, ...]


TextPart = str | Placeholder | OptionalPart


def literal(text: str) -> str:
    """The field text that prints `text` as it stands."""
    return text.replace("{", "{{").replace("}", "}}")


@lru_cache(maxsize=4096)
def parse_text(text: str) -> tuple[TextPart, ...]:
    parts: list[TextPart] = []
    inner: list[str | Placeholder] | None = None
    position = 0
    while position < len(text):
        found = _TOKEN.search(text, position)
        token = (
            found[0]
            if found and found.start() == position
            else text[position : found.start() if found else None]
        )
        is_token = bool(found and found.start() == position)
        if token == "?}" and inner is None:
            token, is_token = "?", False
        position += len(token)
        if is_token and token == "{?" and inner is None:
            inner = []
        elif is_token and token == "?}" and inner is not None:
            parts.append(OptionalPart(tuple(inner)))
            inner = None
        else:
            part = token if not is_token else token[0] if token in ("{{", "}}") else _placeholder(token)
            (parts if inner is None else inner).append(part)
    if inner is not None:
        raise InputError('"{?" opens an optional part that nothing closes. End it with "?}".')
    return tuple(parts)


def checked_text(text: str) -> str:
    parse_text(text := clean(text))
    return text


def placeholders_in(text: str) -> Iterator[Placeholder]:
    for part in parse_text(text):
        for inner in part.parts if isinstance(part, OptionalPart) else (part,):
            if isinstance(inner, Placeholder):
                yield inner


def _placeholder(token: str) -> Placeholder:
    if not (found := _PLACEHOLDER.fullmatch(token.lower())):
        raise InputError(
            f'"{token}" is no placeholder. Write it like {{from_name}}, and double a brace to print it.',
            value=token,
        )
    formats = tuple(name.strip() for name in found[4].split(":")[1:])
    for name in formats:
        if name not in FORMATS and not _COLUMNS.fullmatch(name):
            hint = suggest(name, FORMATS) or f" Use one of {', '.join(FORMATS)}."
            raise InputError(f'"{name}" in {token} is no format.{hint}', value=name)
    columns = max((int(name) for name in formats if name not in FORMATS), default=0)
    named = tuple(name for name in formats if name in FORMATS)
    return Placeholder(found[2], bool(found[1]), found[3] or "", named, columns)
