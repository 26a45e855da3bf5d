"""Days and times as tickets know them: wall time, never converted, and perhaps relative to the day of issue."""

import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, timezone
from functools import lru_cache

from designer.support.errors import InputError

_MOMENT = re.compile(
    r"(?:(?P<iso>\d{4}-\d\d?-\d\d?)|(?P<dotted>\d\d?\.\d\d?\.\d{4})|today(?:\s*(?P<days>[+-]\s*\d{1,5}))?)"
    r"(?:(?:t|\s+)(?P<hour>\d\d?)[:.](?P<minute>\d\d)(?::(?P<second>\d\d)(?:\.\d+)?)?"
    r"\s*(?P<offset>z|[+-]\d\d(?::?[0-5]\d)?)?(?P<next_day>\(\+1\))?)?",
    re.ASCII,
)
NEXT_DAY = " (+1)"  # after a time, as timetables write it
_YEARS = range(1800, 3000)
Clock = time


@dataclass(frozen=True, slots=True)
class Moment:
    """A day, with its wall time and UTC offset where they were given."""

    day: date
    time: Clock | None = None
    offset: timedelta | None = None

    @classmethod
    def of(cls, when: datetime) -> "Moment":
        return cls(when.date(), time(when.hour, when.minute, when.second), when.utcoffset())

    @property
    def start(self) -> datetime:
        """The wall time; for a day alone, its first minute."""
        return datetime.combine(self.day, self.time or time())

    @property
    def end(self) -> datetime:
        """The wall time; for a day alone, its last minute."""
        return datetime.combine(self.day, time(23, 59) if self.time is None else self.time)

    @property
    def instant(self) -> datetime:
        """With its offset, or in UTC when it has none."""
        return datetime.combine(self.day, self.time or time(), timezone(self.offset) if self.offset else UTC)

    def __str__(self) -> str:
        if self.time is None:
            return self.day.isoformat()
        when = self.start if self.offset is None else self.instant
        return when.isoformat(timespec="seconds" if self.time.second else "minutes")


@dataclass(frozen=True, slots=True)
class Days:
    """Single days, in order and each once."""

    days: tuple[date, ...]

    @property
    def runs(self) -> list[tuple[date, date]]:
        """The first and last of each stretch of days that follow one another."""
        runs: list[tuple[date, date]] = []
        for day in self.days:
            first = runs.pop()[0] if runs and (day - runs[-1][1]).days == 1 else day
            runs.append((first, day))
        return runs

    def __str__(self) -> str:
        return " ".join(map(date.isoformat, self.days))


def day_texts(text: str) -> list[str]:
    """The dates of a list that blanks, commas or semicolons part."""
    return re.findall(r"(?i)today\s*[+-]\s*[0-9]+(?![^\s,;])|[^\s,;]+", text)


def parse_days(text: str, today: date) -> Days:
    moments = [parse_moment(each, today) for each in day_texts(text)]
    if not moments or any(each.start != Moment(each.day).start for each in moments):
        raise InputError(f'"{text}" is no list of days. Write it like 2027-03-10 2027-03-12, without times.')
    return Days(tuple(sorted({each.day for each in moments})))


def is_relative(text: str) -> bool:
    return text.lstrip().lower().startswith("today")


@lru_cache(maxsize=1024)
def parse_moment(text: str, today: date) -> Moment:
    """Read 2027-03-10, 10.03.2027 or today+7, each with or without a time and an offset."""
    found = _MOMENT.fullmatch(text.strip().lower())
    if not found:
        raise InputError(f'"{text}" is no date. Write it like 2027-03-10, 2027-03-10T08:40 or today+7 08:40.')
    try:
        if found["iso"]:
            day = date(*map(int, found["iso"].split("-")))
        elif found["dotted"]:
            day = date(*map(int, reversed(found["dotted"].split("."))))
        else:
            day = today + timedelta(int("".join((found["days"] or "0").split())))
        if found["next_day"]:
            day += timedelta(1)
        hour, minute, second = int(found["hour"] or 0), int(found["minute"] or 0), int(found["second"] or 0)
        if (hour, minute, second) == (24, 0, 0):  # the midnight that ends the day
            day, hour = day + timedelta(1), 0
        clock = time(hour, minute, second) if found["hour"] else None
        if day.year not in _YEARS:
            raise ValueError(f"the year must be {_YEARS[0]} to {_YEARS[-1]}")
        return Moment(day, clock, _offset(found["offset"]))
    except (ValueError, OverflowError) as cause:
        raise InputError(f'"{text}" doesn\'t exist: {cause}. Write it like 2027-03-10T08:40.') from cause


def _offset(text: str | None) -> timedelta | None:
    if text is None or text == "z":
        return timedelta() if text else None
    digits = text[1:].replace(":", "")
    offset = timedelta(hours=int(digits[:2]), minutes=int(digits[2:] or 0))
    if offset > timedelta(hours=15):
        raise ValueError("no zone is more than 15 hours from UTC")
    return -offset if text[0] == "-" else offset


def current_minute() -> datetime:
    """The default time of issue, with the computer's offset."""
    return datetime.now().astimezone().replace(second=0, microsecond=0)
