"""A profile may name any colour and word, so a misspelt one would change nothing and say nothing."""

from collections.abc import Iterable, Iterator
from difflib import get_close_matches

from designer.models.design.design import Design
from designer.models.design.shared import Taken
from designer.models.design.texts.wording import words_of
from designer.support.findings import Finding, warning
from designer.support.identity_cache import by_identity

_ALIKE = 0.8  # stricter than for a hint: another design of the family may well use the name


def check_spelling(design: Design) -> list[Finding]:
    suspects = _suspects(design.taken) if design.taken else ()
    if not suspects:
        return []
    uses = design.model_dump_json(include={"coupons", "page", "coupon_page", "conditions", "facts"})
    return [finding for use, finding in suspects if use not in uses]


@by_identity
def _suspects(taken: Taken) -> tuple[tuple[str, Finding], ...]:
    """Each with the text by which a design would use it."""
    return (*_colours(taken), *_words(taken))


def _colours(taken: Taken) -> Iterator[tuple[str, Finding]]:
    for name in taken.colours if "accent" not in taken.colours else ():
        if _near(name, ["accent"]):
            message = f'Nothing has the profile\'s colour "{name}". Did you mean "accent"?'
            yield f'"{name}', warning("misspelt", message, where=f"colours.{name}")


def _words(taken: Taken) -> Iterator[tuple[str, Finding]]:
    known = words_of("en", {}) if taken.wording else {}
    for language, words in taken.wording.items():
        for key in words:
            if key not in known and not key.startswith(("own_", "country_")) and (near := _near(key, known)):
                message = f'Nothing prints the profile\'s word "{key}". Did you mean "{near}"?'
                yield f"@{key}", warning("misspelt", message, where=f"wording.{language}.{key}")


def _near(name: str, names: Iterable[str]) -> str:
    return next(iter(get_close_matches(name, list(names), 1, _ALIKE)), "")
