"""What a field can print, as a pattern: its fixed text, and the shape of each fact in it."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, time
from functools import lru_cache
from typing import NamedTuple

from designer.models.design.layout import Field
from designer.models.design.texts.placeholders import OptionalPart, Placeholder, parse_text, placeholders_in
from designer.models.design.texts.wording import language_files
from designer.models.face.phrasing import Locale, Phrase
from designer.models.facts.catalogue import Catalogue, Fact
from designer.models.facts.moments import Moment
from designer.qa.ink.lines import squeezed

_ANY_MOMENT = Moment(date(2011, 11, 11), time(11, 11))
_ANY_WORDS = r"[^\d]{0,60}?"
_OTHER_LANGUAGE = frozenset(("second", "further", "english"))
_FREE_FORMS = frozenset(("party", "numbers", "blanks", "country", "own", "fill")) | _OTHER_LANGUAGE
_PRICES = frozenset(("price", "amount", "euro", "tied"))
_MOST_CHOICES = 3_000_000  # ways to share a text among free placeholders that a match may try
_EDGE = r"(?: |(?<![^ ])|$)"


class Capture(NamedTuple):
    """The text that a placeholder has on a ticket."""

    fact: Fact
    formats: tuple[str, ...]
    text: str
    choice: str = ""  # the key of the word, for a choice


@dataclass(frozen=True, slots=True)
class Pattern:
    regex: re.Pattern[str]
    groups: tuple[
        tuple[Fact, tuple[str, ...], dict[str, str]], ...
    ]  # with the choice that each word stands for
    free: int  # placeholders that take any text
    leader: int  # the group that starts the text and leaves its blanks when it is unset, or 0

    def match(self, text: str) -> tuple[list[Capture], bool] | None:
        """The captures, and whether the text starts where the field does."""
        if len(text) ** self.free > _MOST_CHOICES:
            return [], True
        if not (found := self.regex.fullmatch(text)):
            return None
        captures = [
            Capture(fact, formats, own.strip(), words.get(squeezed(own), ""))
            for (fact, formats, words), own in zip(self.groups, found.groups(), strict=True)
            if own and own.strip()
        ]
        return captures, not self.leader or bool(found[self.leader])


@lru_cache(maxsize=4096)
def patterns_of(
    field: Field, item: int, locale: Locale, catalogue: Catalogue, exact: bool, any_language: bool
) -> tuple[Pattern, ...]:
    """For its text and its `otherwise`. Unless `exact`, another railway's words and punctuation pass too."""
    texts = filter(None, (field.otherwise, field.text) if is_voided(field) else (field.text, field.otherwise))
    # Any words at all would take the facts' own text for those that stand in for them.
    worded = field.otherwise if is_voided(field) and "{void" not in field.otherwise else None
    return tuple(
        _Builder(item, locale, catalogue, exact or text == worded, any_language).build(text) for text in texts
    )


def is_voided(field: Field) -> bool:
    """Whether it prints a fixed text without its facts. That is then the first of its patterns."""
    return bool(field.otherwise) and not any(each.is_fact for each in placeholders_in(field.otherwise))


def fact_of(name: str, item: int, catalogue: Catalogue) -> Fact | None:
    """For a whole list, its entry in the catalogue, which has the item 0."""
    path = name.replace("*", str(item))
    return catalogue.facts.get(f"{path}.*") or catalogue.find(path)


class _Builder:
    def __init__(
        self, item: int, locale: Locale, catalogue: Catalogue, exact: bool, any_language: bool
    ) -> None:
        self._item, self._locale, self._catalogue = item, locale, catalogue
        self._exact, self._any_language = exact, any_language
        self._groups: list[tuple[Fact, tuple[str, ...], dict[str, str]]] = []
        self._free = 0
        self._flat: list[Placeholder] = []

    def build(self, text: str) -> Pattern:
        parts = parse_text(text)
        inner = (
            each for part in parts for each in (part.parts if isinstance(part, OptionalPart) else (part,))
        )
        self._flat = [each for each in inner if isinstance(each, Placeholder)]
        pieces = [
            f"(?:{''.join(self._piece(each, True) for each in part.parts)})?"
            if isinstance(part, OptionalPart)
            else self._piece(part, False)
            for part in parts
        ]
        leads = bool(parts and isinstance(parts[0], Placeholder) and parts[0].is_fact and self._groups)
        return Pattern(
            re.compile("".join(pieces), re.IGNORECASE), tuple(self._groups), self._free, int(leads)
        )

    def _piece(self, part: str | Placeholder, is_needed: bool) -> str:
        if isinstance(part, str):
            return _EDGE if part.isspace() else self._literal(part)
        self._flat = self._flat[1:]
        padding = " ?" if part.columns else ""
        if part.word:
            optional = "?" if "second" in part.formats else ""
            return f"(?:{self._words([part.name], part)}){optional}{padding}"
        if part.name == "item":
            return f"[0*]*{self._item}{padding}"
        if part.name == "void":
            return f"{self._void()}{'+' if 'fill' in part.formats or not self._exact else ''}{padding}"
        fact = fact_of(part.name, self._item, self._catalogue)
        return f"(?:{self._fact(fact, part, is_needed)}){'' if is_needed else '?'}{padding}" if fact else ""

    def _literal(self, text: str) -> str:
        if not self._exact:
            return r"[^\w]{0,40}?" if not re.search(r"\w", text) else _ANY_WORDS
        return " ?".join(["", *map(_letter, "".join(text.split())), ""])

    def _void(self) -> str:
        return re.escape(self._locale.settings.void) if self._exact else "[*x]"

    def _forms(self, keys: Iterable[str], part: Placeholder) -> Iterator[tuple[str, str]]:
        locale = self._locale
        is_any = self._any_language or not _OTHER_LANGUAGE.isdisjoint(part.formats)
        languages = dict.fromkeys((locale.language, *(_languages(locale) if is_any else ())))
        for key in keys:
            for language in languages:
                forms = locale.words[language].get(key.lower()) or locale.words["en"].get(key.lower(), key)
                yield from ((form, key) for form in ([forms] if isinstance(forms, str) else forms))

    def _words(self, keys: Iterable[str], part: Placeholder) -> str:
        forms = sorted({form for form, _ in self._forms(keys, part)}, key=lambda form: (-len(form), form))
        known = "|".join(" ?".join(map(_letter, "".join(form.split()))) for form in forms)
        return known if self._exact else f"{known}|{_ANY_WORDS}"

    def _fact(self, fact: Fact, part: Placeholder, is_optional_part: bool) -> str:
        words: dict[str, str] = {}
        formats, before = set(part.formats), ""
        if self._is_free(fact, part):
            self._free += 1
            following = next((each for each in self._flat if each.is_fact), None)
            other = following and fact_of(following.name, self._item, self._catalogue)
            is_greedy = following and other and self._is_free(other, following) and self._flat[0] is following
            shape = ".+" if is_greedy and not (part.columns or fact.pattern or is_optional_part) else ".+?"
        elif fact.type == "money":
            before, shape = self._price(part), self._amount()
        elif fact.type == "count":
            shape = "[*0-9]+"
        elif "word" in formats:
            words = {squeezed(form): key for form, key in self._forms(fact.choices, part)}
            shape = self._words(fact.choices, part)
        else:
            shape = self._moment(part)
        self._groups.append((fact, part.formats, words))
        return f"{before}({shape})"

    def _is_free(self, fact: Fact, part: Placeholder) -> bool:
        is_worded = "word" in part.formats and bool(fact.choices)
        is_shaped = is_worded or fact.type in ("money", "count", "date", "moment")
        return not is_shaped or "*" in fact.path or not _FREE_FORMS.isdisjoint(part.formats)

    def _amount(self) -> str:
        if self._exact:
            return f"[0-9]+{re.escape(self._locale.decimal_mark)}[0-9]{{2,3}}"
        return "[0-9]+[.,][0-9]{2,3}"

    def _price(self, part: Placeholder) -> str:
        """What stands before the amount (918-2 2.1.7)."""
        if _PRICES.isdisjoint(part.formats):
            return ""
        label = f"(?:(?:{self._words(['price'], part)}) ?)?" if "price" in part.formats else ""
        is_filled = self._locale.settings.price_style == "filled" and "tied" not in part.formats
        filling = f"(?:{self._void()} ?)" + ("*" if not self._exact else "{2,}" if is_filled else "{0}")
        if "euro" in part.formats:
            return f"{label}EUR ?{filling}"
        self._groups.append((self._catalogue["currency"], (), {}))
        return f"{label}((?-i:[A-Z]{{3}}))? ?{filling}"

    def _moment(self, part: Placeholder) -> str:
        formats = ":".join(("x", *part.formats))
        sample = Phrase(self._locale, {"x": _ANY_MOMENT}, frozenset(), 0).fill(f"{{{formats}}}", "")
        if self._exact:
            return "".join("[0-9]" if each.isdigit() else re.escape(each) for each in sample)
        digits = len(re.sub("[^0-9]", "", sample))
        pairs = ["[0-9]{2}"] * min(digits // 2, 2) + ["(?:19|20)?[0-9]{2}"] * (digits > 4)
        return "[./:h-]?".join(pairs)


def _letter(letter: str) -> str:
    return "[-‐‑‒–—−]" if letter in "-–—" else "['‘’]" if letter in "'’" else re.escape(letter)


@lru_cache(maxsize=16)
def _languages(locale: Locale) -> tuple[str, ...]:
    return tuple(language_files())
