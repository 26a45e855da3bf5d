"""Facts as a ticket prints them: whether each agrees with the barcode's, and its value where the barcode has none."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import combinations

from designer.models.design.design import ANY_DAY
from designer.models.facts.catalogue import Catalogue
from designer.models.facts.countries import find_country
from designer.models.facts.moments import Days, Moment
from designer.models.facts.routes import Route
from designer.models.facts.stations import is_spelling_of, name_words, station_coded
from designer.models.facts.values import Name, Value, value_text
from designer.qa.ink.known_facts import KnownFacts
from designer.qa.ink.patterns import Capture
from designer.support.errors import InputError

_DATES = ("date", "short_date", "issue_date", "ddmmyy")
_PARTS = {"day": "%d%m", "dd": "%d", "mm": "%m", "yy": "%y", "yyyy": "%Y"}
# Their text is worked out from the value, and can't be turned back into it.
_REWORDED = frozenset(
    ("party", "numbers", "blanks", "own", "country", "fill", "second", "further", "english")
)
_STATION = re.compile(r"(?:legs\.[0-9]+\.)?(?:from|to|station)_name")
_DAY = r"([0-9]{1,2})[./]([0-9]{1,2})(?:[./][0-9]{2,4})?"
_NAME_WORDS = 12
_SALUTATIONS = frozenset(
    ("MR", "MRS", "MS", "DR", "HERR", "FRAU", "MME", "SIG", "DHR", "MEVR", "PAN", "PANI")
)
ZONES = [timedelta(minutes=minutes) for minutes in range(-12 * 60, 14 * 60 + 1, 30)]


def fact_name(capture: Capture) -> str:
    return capture.fact.list if "*" in capture.fact.path else capture.fact.name


def contradicted(capture: Capture, known: KnownFacts, whole: str) -> str:
    """The barcode's value, if the printed one is another. `whole` is all of the field's text."""
    name, held = fact_name(capture), known.values
    value = held.values.get(name)
    if value is None:
        code = (
            held.text(f"{name[:-4]}code") or held.text(f"{name[:-4]}alpha") if name.endswith("_name") else ""
        )
        station = station_coded(code) if code else None
        return f"{code}, {station.name}" if station and not is_spelling_of(capture.text, station.name) else ""
    if "party" in capture.formats:
        counts = [count for each in ("adults", "children") if (count := held.number(each))]
        agrees = not counts or counts == [*map(int, re.findall("[0-9]{1,9}", capture.text))]
    elif known.is_full and capture.fact.path.endswith("seats"):  # and no seat more
        own = _items(value_text(value))
        agrees = own == {each for each in _items(capture.text) if each in own or each.isdigit()}
    elif "country" in capture.formats:
        agrees = _names_countries(capture.text, value)
    else:
        agrees = not _REWORDED.isdisjoint(capture.formats) or _agrees(capture, value, whole)
    if name == "ticket_number":  # field 8 has the reservation's number on some railways' tickets
        agrees = agrees or any(
            _agrees(capture, held.text(each), whole) for each in ("booking_number", "tcn") if each in held
        )
    return "" if agrees else value.text if isinstance(value, Route) else value_text(value)


def _agrees(capture: Capture, value: Value, whole: str) -> bool:
    text = capture.text
    if isinstance(value, Moment):
        return _shows_moment(capture, value)
    if isinstance(value, Decimal):
        return Decimal(text.replace(",", ".")) == value
    if isinstance(value, bool):
        return True
    if isinstance(value, int):
        return not (digits := re.sub("[^0-9]", "", text)) or digits.lstrip("0") == str(value).lstrip("0")
    if capture.fact.choices and "word" in capture.formats:
        return capture.choice in ("", value)
    if isinstance(value, Name):
        return is_name(text, value)
    if isinstance(value, tuple) or capture.fact.path.endswith("seats"):
        return _items(value_text(value)) <= _items(text)  # a small barcode holds only the first
    if isinstance(value, Days):
        return _shows_days(text, value)
    if _STATION.fullmatch(capture.fact.name) and not is_spelling_of(text, value_text(value)):
        return False  # BERN has the letters of Berlin, and is no abbreviation of it
    stated = value.text if isinstance(value, Route) else value_text(value)
    printed, own = _plain(text), _plain(stated)
    if capture.fact.path.endswith("_number"):  # likewise, only so many characters
        return (min(len(printed), len(own)) >= 4 and (printed in own or own in printed)) or printed == own
    if (
        capture.fact.type == "code"
        or printed.isdigit()
        or capture.fact.path.endswith(("train", "coach", "class"))
    ):
        return printed.lstrip("0") == own.lstrip("0")
    # SPARPREIS has its letters from Super Sparpreis, and is another fare.
    starts = ["".join(name_words(each)[:1]) for each in (text, stated)]
    return (_abbreviate(printed, own) and _abbreviate(*starts)) or (text != whole and own in _plain(whole))


def _abbreviate(one: str, other: str) -> bool:
    return is_short_for(one, other) or is_short_for(other, one)


def _items(text: str) -> set[str]:
    """Of a list of seats or carriers, in which 21-24 stands for four."""
    ranges = re.findall(r"\b([0-9]{1,3}) ?- ?([0-9]{1,3})\b", text)
    between = {str(number) for first, last in ranges for number in range(int(first), int(last))}
    return between | {word.lstrip("0") for word in name_words(text)}


def _names_countries(text: str, value: Value) -> bool:
    """A name in a language that we don't have may be any. A pass's U_FLEX lacks those without a UIC code."""
    held = [find_country(value_text(each)) for each in (value if isinstance(value, tuple) else (value,))]
    printed = [find_country(name) for name in re.split(r" -+ |[,/]", text)]
    is_added = any(each and each.uic and each not in held for each in printed)
    return not all(held) or not (is_added or (all(printed) and any(each not in printed for each in held)))


def _shows_days(text: str, days: Days) -> bool:
    """Each day stands alone, or in a stretch from a first to a last day."""
    held, shown = [(day.day, day.month) for day in days.days], set[date]()
    for match in re.finditer(f"{_DAY}(?: ?[-–] ?{_DAY})?", text):
        ends = [(int(match[at]), int(match[at + 1])) for at in (1, 3) if match[at]]
        if any(end not in held for end in ends):
            return False
        first, last = (days.days[held.index(end)] for end in (ends[0], ends[-1]))
        shown.update(first + timedelta(step) for step in range((last - first).days + 1))
    return {(day.day, day.month) for day in shown} == set(held)


def _plain(text: str) -> str:
    return "".join(name_words(text))


def is_short_for(short: str, full: str) -> bool:
    """Whether one text is the other with letters left out, as abbreviations and cut names are."""
    letters = iter(full)
    return short[:1] in full[:1] and all(letter in letters for letter in short)


def is_name(text: str, name: Name) -> bool:
    """The surname stands in full, and the first name may be cut or left out (918-2 2.2.1)."""
    printed, last, first = _plain(text), _plain(name.last), _plain(name.first)
    if "*" in f"{name}{text}":  # some issuers mask names
        return True
    words = name_words(text)
    runs = ("".join(words[start:end]) for start, end in combinations(range(len(words[:_NAME_WORDS]) + 1), 2))
    if last and last not in runs:  # as whole words: GROSSMANN is not Groß
        return printed in (last + first, first + last) or (
            len(text) >= 15 and is_short_for(printed, last + first)
        )
    rest = "".join(each for each in words if each not in _SALUTATIONS or each in first + last).replace(
        last, "", 1
    )
    return not first or is_short_for(rest, first) or first in rest


def _shows_moment(capture: Capture, moment: Moment) -> bool:
    digits, form = re.sub("[^0-9]", "", capture.text), (*capture.formats, "date")[0]
    if capture.fact.name == "issued_at" and moment.time == time():  # a small barcode has only the day
        moment = Moment(moment.day)
    if form.endswith("time") and moment.time is None:
        return True
    pattern = "%H%M" if form.endswith("time") else _PARTS.get(form, "%d%m%Y" if len(digits) > 6 else "%d%m%y")
    # The barcode has the time of issue in UTC, and the face the issuer's own.
    shifts = ZONES if capture.fact.name == "issued_at" else [timedelta()]
    start = (
        moment.start if moment.time is not None or len(shifts) == 1 else moment.start + timedelta(hours=12)
    )
    if (
        capture.fact.name == "valid_until"
        and moment.time is not None
        and moment.time.hour < 12
        and pattern != "%H%M"
    ):
        shifts = [timedelta(), timedelta(-1)]  # a last day runs into the next morning
    return any((start + shift).strftime(pattern) == digits for shift in shifts)


def learnt_facts(
    captures: Iterable[Capture], known: Mapping[str, str], catalogue: Catalogue, issued: date
) -> dict[str, str]:
    """What the ticket prints and `known` lacks, including the time of a day that it has."""
    facts: dict[str, str] = {}
    times: dict[str, str] = {}
    for capture in sorted(captures, key=lambda each: "day" in each.formats):  # a full date goes first
        fact, text, form = capture.fact, capture.text, (*capture.formats, "date")[0]
        digits = re.sub("[^0-9]", "", text)
        if not _REWORDED.isdisjoint(capture.formats) or not text.strip("*xX. "):
            continue
        if "*" in fact.path:
            items = {
                fact.path.replace("*", str(item)): word for item, word in enumerate(text.split()[:99], 1)
            }
            facts = items | facts
        elif fact.type not in ("date", "moment"):
            value = digits if fact.type == "count" else capture.choice if "word" in capture.formats else text
            facts.setdefault(fact.name, value)
        elif form.endswith("time"):
            times[fact.name] = f"{digits[:2]}:{digits[2:]}"
        elif day := _day(digits, form, issued):
            facts.setdefault(fact.name, day.isoformat())
    for name, clock in times.items():
        day_text = known.get(name) or facts.get(name)
        if day_text and "T" not in day_text:
            facts[name] = f"{day_text}T{clock}"
    completed = {name for name in times if "T" in facts.get(name, "")}
    has_name = {
        name for name in facts if f"{name[:-4]}last_name" in known and name.rpartition(".")[2] == "name"
    }
    return {
        name: text
        for name, text in facts.items()
        if (name not in known or name in completed)
        and name not in has_name
        and _is_value(catalogue, name, text)
    }


def _day(digits: str, form: str, issued: date) -> date | None:
    """A day without a year is the next such day from the day of issue."""
    if form in _DATES:
        with suppress(ValueError):
            return datetime.strptime(digits, "%d%m%Y" if len(digits) > 6 else "%d%m%y").date()
    for year in range(issued.year, issued.year + 5) if form == "day" else ():
        with suppress(ValueError):
            if (day := date(year, int(digits[2:]), int(digits[:2]))) >= issued - timedelta(1):
                return day
    return None


def _is_value(catalogue: Catalogue, name: str, text: str) -> bool:
    try:
        catalogue[name].parse(text, ANY_DAY)
    except InputError:
        return False
    return bool(text)
