"""Finds a fact's value in a stranger's text, however the railway writes it."""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple

from designer.models.design.settings import Settings
from designer.models.facts.catalogue import Fact
from designer.models.facts.moments import Moment
from designer.models.facts.routes import Route
from designer.models.facts.values import Value, amount_text
from designer.support.text import in_ascii

Kind = Literal["value", "short", "date", "day", "year", "time"]
PERSON = ("first_name", "last_name", "name")  # the last step of a fact's path
_CUT_OFF = (*PERSON, "from_name", "to_name")
_LONGEST = 120  # characters of a value that are looked for
_LETTER = r"[^\W\d_]"
_UMLAUTS = {"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"}
_MONTHS = (
    "jan|jän|gen|ene|sty|led",
    "feb|f[eé]v|lut|úno",
    "m[aä]r|mrz|maa|mrt|bře",
    "a[pvb]r|kwi|dub",
    "ma[yigj]|mei|kvě",
    "jun|juin|giu|cze",
    "jul|juil|lug|lip",
    "aug|ao[uû]|ago|sie|srp",
    "se[pt]|wrz|zář",
    "o[ckut]t|paź|říj",
    "nov|lis",
    "d[eé][cz]|dic|gru|pro",
)
# The words beside which a short value is known to be that fact.
_LABELS = {
    "travel_class": r"[kc]lass?[eay]?|kl|cl|tř[ií]da|trieda",
    "adults": r"pers\w*|adult\w*|erwachs\w*|volwass\w*|dospel\w*|voksn?e\w*",
    "children": r"child\w*|kind\w*|enfants?|bambin\w|børn",
    "train": r"train|trein|treno?|zug|t[oåa]g|vlak|vonat|poc\w*",
    "coach": r"coach|wagen|wagon|voiture|carrozza|rijtuig|vogn|vůz|kocsi",
    "seats": r"seats?|(?:sitz)?pl[aä]tze?|places?|post[oi]|pla[ad]t?s|místo",
}


class Mention(NamedTuple):
    start: int
    end: int
    text: str  # with placeholders, to stand in its place
    # A "day" has no year. What is "short" needs a label or a place to be known for the fact.
    kind: Kind


def mentions(text: str, fact: str, value: Value, *, packed: bool = False) -> Iterator[Mention]:
    """In a `packed` text, such as a carrier's record, nothing need part a value from its neighbours."""
    if isinstance(value, Moment):
        yield from _moments(text, fact, value, packed)
    elif isinstance(value, Decimal):
        units, _, cents = amount_text(value).partition(".")
        grouped = "[.,' ]?".join(units)
        fraction = rf"[.,]{cents}" + (r"|[.,]-+" if cents == "00" else "")
        for found in re.finditer(rf"(?<![0-9.,]){grouped}({fraction})?(?![0-9]|[.,][0-9])", text):
            if found[1] or cents == "00":
                yield Mention(*found.span(), f"{{{fact}}}", "value" if found[1] else "short")
    elif isinstance(value, int) and not isinstance(value, bool):
        for found in re.finditer(rf"(?<![\w.,:/-])(0?){value}(?!\w|[.,:/-][0-9])", text):
            yield Mention(*found.span(), f"{{{fact}:count}}" if found[1] else f"{{{fact}}}", "short")
    elif isinstance(value, str | Route):
        yield from _words(text, fact, value.text if isinstance(value, Route) else value, packed)


def is_labelled(fact: str, before: str, after: str) -> bool:
    """Whether the words on either side of a short value say that it is this fact."""
    if not (label := _LABELS.get(fact.rpartition(".")[2])):
        return False
    return bool(
        re.search(rf"(?i)\b(?:{label})(?:\W+nr|\W+no)?\W*$", before[-60:])
        or re.match(rf"(?i)(?:\.|st|nd|e|ère|ème)? {{0,3}}(?:{label})\b(?! *:| +[0-9])", after)
    )


def shortest(text: str, settings: Settings, fact: Fact) -> str:
    """A mention's text as a designer would write it with these settings."""
    day = f"{{{fact.name}:dd}}{settings.date_style[2]}{{{fact.name}:mm}}"
    forms = {day: "day", f"{day}{settings.date_style[2]}{{{fact.name}:yy}}": "short_date"}
    if settings.year_style == "YYYY":
        forms[f"{day}{settings.date_style[2]}{{{fact.name}:yyyy}}"] = "date"
    if text in forms:
        return f"{{{fact.name}:{forms[text]}}}"
    return text.replace(":asis", "") if fact.type == "code" else text


def _words(text: str, fact: str, value: str, packed: bool) -> Iterator[Mention]:
    may_be_cut = fact.rpartition(".")[2] in _CUT_OFF
    value = value.strip()[:_LONGEST]
    is_short = len(value) < (3 if may_be_cut else 5 if value.isdigit() else 4)
    if not re.search(r"\w", value):
        return
    for found in _pattern(value, may_be_cut, packed and not is_short).finditer(text):
        printed = found[0]
        as_typed = printed != printed.upper()
        placeholder = f"{{{fact}:asis}}" if as_typed else f"{{{fact}}}"
        yield Mention(*found.span(), placeholder, "short" if is_short else "value")


@lru_cache(maxsize=1024)
def _pattern(value: str, may_be_cut: bool, packed: bool) -> re.Pattern[str]:
    """In any letter case, with or without accents. A name may also lose its second half."""
    steps = [_spellings(piece) for piece in re.findall(r"(?i)[aou]e|\w|\W+", value)]
    kept = max(4, (len(steps) + 1) // 2) if may_be_cut else len(steps)
    body = "".join(steps[:kept]) + "".join(f"(?:{step}" for step in steps[kept:]) + ")?" * len(steps[kept:])
    if packed:
        return re.compile(body, re.IGNORECASE)
    # A cut name leaves the blank after it alone, and a number is no part of a date or an amount.
    return re.compile(rf"(?<!\w)(?<![0-9][.,:]){body}(?<! )(?!\w|(?<=[0-9])[.,:][0-9])", re.IGNORECASE)


def _spellings(piece: str) -> str:
    if not re.match(r"\w", piece):
        return rf"(?:{re.escape(piece)}|[^\w\n]{{1,2}})"
    small = piece.lower()
    forms = {piece, in_ascii(piece) or piece, _UMLAUTS.get(small, piece)}
    forms |= {umlaut for umlaut, spelt in _UMLAUTS.items() if spelt == small}
    return f"(?:{'|'.join(map(re.escape, sorted(forms, key=lambda form: (-len(form), form))))})"


def _moments(text: str, fact: str, moment: Moment, packed: bool) -> Iterator[Mention]:
    taken: list[tuple[int, int]] = []
    for pattern, formats, kind in _forms(moment.day, packed):
        for found in pattern.finditer(text):
            if all(found.end() <= start or end <= found.start() for start, end in taken):
                taken.append(found.span())
                year = "yy" if len(found.groupdict().get("year", "")) == 2 else "yyyy"
                parts = [f"{{{fact}:{year if each == 'year' else each}}}" for each in formats]
                yield Mention(*found.span(), found.groupdict().get("mark", "").join(parts), kind)
    if (clock := moment.time) is not None:
        pattern_text = rf"(?<![0-9.:])0?{clock.hour}[:.h]{clock.minute:02}(?![0-9]|\.[0-9])"
        for found in re.finditer(pattern_text, text):
            yield Mention(*found.span(), f"{{{fact}:time}}", "time")


@lru_cache(maxsize=256)
def _forms(day: date, packed: bool) -> list[tuple[re.Pattern[str], tuple[str, ...], Kind]]:
    """Each way to write the day, the fullest first, with the formats that print another day in that way."""
    dd, mm, year = f"0?{day.day}", f"0?{day.month}", f"(?P<year>(?:{day.year // 100})?{day.year % 100:02})"
    mark, again = r"(?P<mark>\. |[./-])", "(?P=mark)"
    month, ordinal = rf"(?:{_MONTHS[day.month - 1]}){_LETTER}*\.?", r"(?:\.|st|nd|rd|th|er)?"
    forms: list[tuple[str, tuple[str, ...], Kind]] = [
        (f"{dd}{mark}{mm}{again}{year}", ("dd", "mm", "year"), "date"),
        (f"{day.year}{mark}{mm}{again}{dd}", ("yyyy", "mm", "dd"), "date"),
        (f"{mm}(?P<mark>/){dd}/{year}", ("mm", "dd", "year"), "date"),
        (f"{dd}{ordinal}[ -]?{month}[ -]?{day.year}", ("date",), "date"),
        (f"{dd}{ordinal}[ -]?{month}[ -]?{day.year % 100}(?![:.][0-9])", ("short_date",), "date"),
        (f"{month} {dd}{ordinal},? {day.year}", ("date",), "date"),
        (f"{day:%d%m}{year}", ("dd", "mm", "year"), "date"),
        (f"{day:%Y%m%d}", ("yyyy", "mm", "dd"), "date"),
    ]
    if packed:
        return [(re.compile(pattern, re.IGNORECASE), formats, kind) for pattern, formats, kind in forms]
    forms += [
        (rf"{day:%d}{mark}{day:%m}(?![./-][0-9])", ("dd", "mm"), "day"),
        (rf"{day.day}(?P<mark>\.){day.month}(?=\.(?![0-9]))", ("dd", "mm"), "day"),
        (f"{dd}{ordinal} ?{month}(?! ?[0-9]{{4}})", ("day",), "day"),
        (rf"{day.year}(?![./-][0-9])", ("yyyy",), "year"),
    ]
    # A dash may part two dates, so only a dot or a stroke makes the digits before it part of this one.
    return [
        (re.compile(rf"(?<![0-9])(?<![0-9][./]){pattern}(?![0-9])", re.IGNORECASE), formats, kind)
        for pattern, formats, kind in forms
    ]
