"""The words on a ticket, by language: shipped, in the user's `wording` folder, or kept in a design."""

from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, Field

from designer.support.data_folders import home, shipped
from designer.support.errors import InputError
from designer.support.stored_model import Caseless, Stored
from designer.support.text import clean

_Word = Annotated[str, AfterValidator(clean)]
# A word with two forms has one and many; with three, it has one, a few and many, as in Polish.
Words = dict[Caseless, _Word | Annotated[tuple[_Word, ...], Field(min_length=1, max_length=3)]]


class Language(Stored):
    name: str
    words: Words


def language_files() -> dict[str, list[Path]]:
    """Each language's code with its files, the user's last."""
    files: dict[str, list[Path]] = {}
    for folder in (shipped("resources", "wording"), home("wording")):
        for path in sorted(folder.glob("??.toml")):
            files.setdefault(path.stem.lower(), []).append(path)
    return files


def languages() -> dict[str, str]:
    """Each installed language's code and name."""
    return {code: _language(paths[-1]).name for code, paths in language_files().items()}


def require_language(code: str, kept: Mapping[str, Words]) -> None:
    if code not in (known := sorted({*language_files(), *kept})):
        raise InputError(
            f'There is no wording for the language "{code}": use one of {", ".join(known)}, '
            f"or add its file to {home('wording')}."
        )


def words_of(language: str, kept: Mapping[str, Words]) -> Words:
    words: Words = {}
    for path in language_files().get(language, ()):
        words |= _language(path).words
    return words | kept.get(language, {})


def shipped_words(language: str) -> Words:
    path = shipped("resources", "wording", f"{language}.toml")
    return _language(path).words if path in language_files().get(language, ()) else {}


def inflect(forms: str | tuple[str, ...], count: int | None) -> str:
    if isinstance(forms, str):
        return forms
    if count is None or count == 1:
        return forms[0]
    few = count % 10 in (2, 3, 4) and count % 100 not in (12, 13, 14)
    return forms[1] if len(forms) == 3 and few else forms[-1]


def _language(path: Path) -> Language:
    return _read(path, path.stat().st_mtime_ns)


@lru_cache(maxsize=64)
def _read(path: Path, _changed: int) -> Language:
    return Language.read(path)
