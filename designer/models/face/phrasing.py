"""Fills a text's placeholders in a design's language and with its settings."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import lru_cache

from designer.models.design.grid import COLUMNS
from designer.models.design.settings import Settings
from designer.models.design.texts.placeholders import OptionalPart, Placeholder, parse_text
from designer.models.design.texts.wording import Words, inflect, words_of
from designer.models.facts.countries import find_country
from designer.models.facts.moments import Days, Moment
from designer.models.facts.routes import Route
from designer.models.facts.values import Name, Value, amount_text, value_text
from designer.support import limits
from designer.support.errors import InputError
from designer.support.findings import Finding, error, note, warning
from designer.support.identity_cache import by_identity
from designer.support.text import capitals

_WIDEST_BLANK = 5  # dots to write a day on
_DATES = {
    "day": "%d.%m",
    "date": "%d.%m.%Y",
    "short_date": "%d.%m.%y",
    "issue_date": "%d.%m.%y",
    "ddmmyy": "%d%m%y",
    "dd": "%d",
    "mm": "%m",
    "yy": "%y",
    "yyyy": "%Y",
}
_ELASTIC = frozenset(("price", "amount", "euro", "fill", "cut", "party", "country", "own"))


@dataclass(frozen=True, slots=True, eq=False)
class Locale:
    """All that decides how facts are worded."""

    settings: Settings
    language: str
    second: str
    words: Mapping[str, Words]
    symbol_on_grid: bool = False  # then blanks stay narrow, and leave it its area
    own_languages: tuple[str, ...] = ()  # those in which the design has words of its own

    @property
    def decimal_mark(self) -> str:
        """The leaflet prints a point, and the railways that issue in German a comma."""
        if self.settings.decimal_mark != "auto":
            return self.settings.decimal_mark
        return "," if self.language == "de" else "."

    @property
    def further(self) -> str:
        return self.second or ("en" if self.language == "fr" else "fr")


class _Vocabulary(dict[str, Words]):
    """Reads a language when its first word is wanted."""

    def __init__(self, kept: Mapping[str, Words]) -> None:
        self._kept = kept

    def __missing__(self, language: str) -> Words:
        return self.setdefault(language, words_of(language, self._kept))


@by_identity
def locale_of(
    settings: Settings, kept: Mapping[str, Words], language: str, second: str, symbol_on_grid: bool = False
) -> Locale:
    return Locale(settings, language, second, _Vocabulary(kept), symbol_on_grid, tuple(kept))


@by_identity
def _keys_of(words: Words) -> dict[str | tuple[str, ...], str]:
    return {forms: key for key, forms in reversed(words.items())}


_day_text = lru_cache(maxsize=1024)(date.strftime)


@dataclass(slots=True)
class Phrase:
    """One text being filled. `values` holds its facts, under the names that its placeholders use."""

    locale: Locale
    values: Mapping[str, Value | None]
    codes: frozenset[str]  # the names whose letter case is kept
    width: int
    item: int = 1
    findings: list[Finding] = field(default_factory=list)
    limit: int = limits.TEXT_CHARACTERS

    def unset(self, text: str) -> bool:
        """Whether the text has placeholders for facts, and all of those facts are unset."""
        facts = [part for part in parse_text(text) if isinstance(part, Placeholder) and part.is_fact]
        return bool(facts) and not any(map(self._is_set, facts))

    def fill(self, text: str, where: str) -> str:
        parts: list[str | Placeholder] = []
        for part in parse_text(text):
            if not isinstance(part, OptionalPart):
                parts.append(part)
            elif all(self._has_text(inner) for inner in part.parts if isinstance(inner, Placeholder)):
                parts += part.parts
        texts = [part if isinstance(part, str) else self._rigid(part) for part in parts]
        length = sum(map(len, filter(None, texts)))
        for index, part in enumerate(parts):
            if texts[index] is None and isinstance(part, Placeholder) and length <= self.limit:
                before = "".join(filter(None, texts[:index])).rpartition("\n")[2]
                after = "".join(filter(None, texts[index:])).partition("\n")[0]
                texts[index] = filled = self._elastic(
                    part, self.width - len(before) - len(after), len(before)
                )
                length += len(filled)
        if length > self.limit:
            raise InputError(
                f'With its facts, "{where}" has more than {self.limit:,} characters. Shorten them.'
            )
        return "".join(
            (each or "").ljust(0 if isinstance(part, str) else part.columns)
            for part, each in zip(parts, texts, strict=True)
        )

    def _is_set(self, part: Placeholder) -> bool:
        if "second" in part.formats and not self.locale.second:
            return False
        value = self.values.get(part.name)
        return not part.is_fact or not (value is None or value is False)

    def _has_text(self, part: Placeholder) -> bool:
        """A brand, or text that was typed, has nothing to add in the second language."""
        return self._rigid(part) != "" if "second" in part.formats else self._is_set(part)

    def _rigid(self, part: Placeholder) -> str | None:
        """The text of a placeholder, or None if it depends on the room that the others leave."""
        if not self._is_set(part):
            return ""
        if part.word:
            return self._word(part.name, part)
        value = self._value(part)
        if isinstance(value, (Name, Route)) or not _ELASTIC.isdisjoint(part.formats):
            return None
        if "word" in part.formats:
            return self._word(value_text(value).lower(), part)
        if "second" in part.formats or "english" in part.formats:
            return self._translated(
                value_text(value), "en" if "english" in part.formats else self.locale.second
            )
        if isinstance(value, Moment):
            return self._moment(value, part.formats[0] if part.formats else "date")
        if isinstance(value, Days):
            return self._days(value, part.formats[0] if part.formats else "date")
        if isinstance(value, Decimal):
            currency = value_text(self.values.get("currency")) if "tied" in part.formats else ""
            return f"{currency} {self._amount(value)}".lstrip()
        if "count" in part.formats or "count3" in part.formats:
            return self._count(value, 3 if "count3" in part.formats else 2)
        if isinstance(value, int) and ("numbers" in part.formats or "blanks" in part.formats):
            days = range(1, min(value, COLUMNS) + 1)
            is_wide = "wide" in part.formats and not self.locale.symbol_on_grid
            room = (self.width + 1) // max(value, 1) if is_wide else 0
            step = min(max(room, 3), _WIDEST_BLANK + 1)
            if "blanks" in part.formats:
                return "/".join("." * (step - 1) for _ in days)
            return "".join(f"{day}.".ljust(step) for day in days).rstrip()
        return self._cased(value_text(value), part)

    def _elastic(self, part: Placeholder, room: int, indent: int) -> str:
        value = self._value(part)
        if isinstance(value, Name):
            return self._name(Name(self._cased(value.first, part), self._cased(value.last, part)), room)
        if isinstance(value, Route):
            return self._wrapped([self._cased(piece, part) for piece in value.pieces(gap=" ")], indent)
        if isinstance(value, Decimal):
            return self._price(value, part, room)
        if "country" in part.formats or "own" in part.formats:
            names = [self._country(each, part) for each in (value if isinstance(value, tuple) else (value,))]
            return self._wrapped([f"{name} - " for name in names[:-1]] + names[-1:], indent)
        if "party" in part.formats:
            return self._party(room)
        if "cut" in part.formats:
            return self._cut(self._cased(value_text(value), part), room)
        return (value_text(value) * room)[:room] if "fill" in part.formats else value_text(value)

    def _value(self, part: Placeholder) -> Value | None:
        if part.is_fact:
            return self.values.get(part.name)
        return self.item if part.name == "item" else self.locale.settings.void

    def _cased(self, text: str, part: Placeholder) -> str:
        kept = not self.locale.settings.capitals or "asis" in part.formats or part.name in self.codes
        return text if kept or not part.is_fact else capitals(text)

    def _word(self, key: str, part: Placeholder) -> str:
        locale = self.locale
        language = locale.further if {"second", "further"} & {*part.formats} else locale.language
        count = self.values.get(part.count)
        for source in (language, "en", *locale.own_languages):
            if (forms := locale.words[source].get(key)) is not None:
                if source != language:
                    other = "English" if source == "en" else f'the one in "{source}"'
                    message = (
                        f'Language "{language}" has no word for "{key}", so {other} is printed. Add the word.'
                    )
                    self.findings.append(warning("wording", message, clause="918-2 2.1.2", attribute="text"))
                if "second" in part.formats and forms == locale.words[locale.language].get(key):
                    return ""  # a brand, which is the same in both
                return inflect(forms, count if isinstance(count, int) else None)
        self.findings.append(
            error(
                "wording",
                f'There is no word "{key}". Add it to the wording, or type the text.',
                attribute="text",
            )
        )
        return key.upper()

    def _translated(self, text: str, language: str) -> str:
        """A worded fact in another language. Text that was typed has no translation."""
        words = self.locale.words
        key = _keys_of(words[self.locale.language]).get(text, "")
        other = inflect(words[language].get(key, ""), None)
        return "" if other == text else other

    def _count(self, value: Value | None, digits: int) -> str:
        return str(value).rjust(digits, self.locale.settings.count_style[0])

    def _party(self, room: int) -> str:
        """918-2 2.15.1.1 gives "0X ADULTS/0X CHILDREN" two columns too few, so the last word may be shortened."""
        parts = [
            f"{self._count(count, 2)} {self._word(name, Placeholder(name))}"
            for name in ("adults", "children")
            if (count := self.values.get(name))
        ]
        text = "/".join(parts)
        return text if len(text) <= room else f"{text[: room - 1]}."

    def _country(self, value: Value | None, part: Placeholder) -> str:
        name, language = value_text(value), self.locale.language
        if country := find_country(name):
            worded = inflect(self.locale.words[language].get(f"country_{country.iso.lower()}", ""), None)
            name = worded or country.names.get(language, country.names["en"])
            name = country.names["own"] if "own" in part.formats else name
        return self._cased(name, part)

    def _cut(self, text: str, room: int) -> str:
        if len(text) > room:
            message = (
                f'"{text}" is cut to the {room} characters that fit. Set a shorter name to choose your own.'
            )
            self.findings.append(note("name-cut", message))
        return text[:room]

    def _moment(self, moment: Moment, form: str) -> str:
        settings = self.locale.settings
        plain = form.startswith("issue_") and settings.issue_style == "plain"
        if form.endswith("time"):
            mark = "" if plain else settings.time_style[2]
            return "" if moment.time is None else f"{moment.time.hour:02}{mark}{moment.time.minute:02}"
        pattern = _DATES.get(form, _DATES["date"]).replace(".", "" if plain else settings.date_style[2])
        short = form != "yyyy" and settings.year_style == "YY"
        return _day_text(moment.day, pattern.replace("%Y", "%y") if short else pattern)

    def _days(self, days: Days, form: str) -> str:
        """Days that follow one another are printed as their first and last."""
        runs = (dict.fromkeys(self._moment(Moment(day), form) for day in run) for run in days.runs)
        return ", ".join("-".join(run) for run in runs)

    def _amount(self, value: Decimal) -> str:
        return amount_text(value).replace(".", self.locale.decimal_mark)

    def _price(self, value: Decimal, part: Placeholder, room: int) -> str:
        """918-2 2.1.7: flush right, either after two or more cancellation characters or tied to the currency."""
        settings, amount = self.locale.settings, self._amount(value)
        currency = "EUR" if "euro" in part.formats else value_text(self.values.get("currency"))
        filled = settings.price_style == "filled"
        label = f"{self._word('price', Placeholder('price'))} " if "price" in part.formats else ""
        if label and len(f"{label}{currency} {amount}") + 2 * filled > room:
            message = f'"{label.strip()}" is left out to make room for the amount, as the leaflet allows.'
            self.findings.append(note("price-label", message, clause="918-2 2.1.7"))
            label = ""
        if filled:
            start = f"{label}{currency} {settings.void * 2}"
            return start + amount.rjust(room - len(start), settings.void)
        return label + f"{currency} {amount}".rjust(room - len(label))

    def _name(self, name: Name, room: int) -> str:
        """918-2 2.2.1: the first name is cut so that the surname prints in full."""
        first = name.first[: max(room - len(name.last) - 1, 0)].rstrip() if name.last else name.first
        if first != name.first and len(name.last) <= room:
            done = f'cut to "{first}"' if first else "left out"
            message = f'The first name "{name.first}" is {done}, so that the surname prints in full.'
            self.findings.append(note("first-name-cut", message, clause="918-2 2.2.1"))
        last_first = self.locale.settings.name_order == "surname-first"
        return " ".join(filter(None, (name.last, first) if last_first else (first, name.last)))

    def _wrapped(self, pieces: list[str], used: int) -> str:
        """Lines end between stations or countries, never within a name."""
        text = ""
        for piece in pieces:
            if used and used + len(piece.rstrip()) > self.width:
                text, used = text.rstrip() + "\n", 0
            text, used = text + piece, used + len(piece)
        return text
