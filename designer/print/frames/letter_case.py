"""The shipped wording is in the grid's capitals. On a page it is written as a sentence is."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any

from designer.models.design.texts.wording import shipped_words
from designer.support.data_folders import shipped
from designer.support.storage import read_toml
from designer.support.text import capitals

_HEAD = 20  # characters that tell a text in capitals; the leaflet ends one in "No."
_WORD = re.compile(r"[^\W_]+(?:\+[^\W_]+)?")
_LATER_SENTENCE = re.compile(r"(?<=\w\w\. )\w(?=\w*[ ,])")  # a single word follows an abbreviation instead
_SENTENCE_START = re.compile(r"(?:\A|[\n·/]|[.!?:] )[\W_]*\Z")


def in_small_letters(text: str, languages: Iterable[str]) -> str | None:
    """None unless the text is shipped wording of one of the languages: a team's own prints as it is typed."""
    if not text[:_HEAD].isupper():
        return None
    return next(filter(None, (_in_small_letters(text, language) for language in languages if language)), None)


def starts_sentence(before: str) -> bool:
    return bool(_SENTENCE_START.search(before))


def with_capital(text: str) -> str:
    return text[:1].upper() + text[1:]


@lru_cache(maxsize=4096)
def _in_small_letters(text: str, language: str) -> str | None:
    if text not in _phrases(language):
        return None
    spellings, is_capitalised = _spellings(language)
    small = _WORD.sub(
        lambda word: spellings.get(word[0]) or (word[0].capitalize() if is_capitalised else word[0].lower()),
        text,
    )
    return _LATER_SENTENCE.sub(lambda letter: letter[0].upper(), small)


@cache
def _phrases(language: str) -> frozenset[str]:
    words = (forms for key, forms in shipped_words(language).items() if not key.startswith("page_"))
    phrases = (form for forms in words for form in ((forms,) if isinstance(forms, str) else forms))
    return frozenset((*phrases, *_table().get(language, {}).get("earlier", ())))


@cache
def _spellings(language: str) -> tuple[dict[str, str], bool]:
    own = _table().get(language, {})
    words = (*_table()["everywhere"], *own.get("words", ()))
    return {capitals(word): word for word in words}, own.get("capitalised", False)


@cache
def _table() -> dict[str, Any]:
    return read_toml(shipped("resources", "spellings.toml"))
