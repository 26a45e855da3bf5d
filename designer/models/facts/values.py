"""The types of facts, and how each is read from text."""

import re
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Literal

from designer.models.facts.moments import Days, Moment, parse_days, parse_moment
from designer.models.facts.routes import Route, parse_route
from designer.support.errors import InputError, choose
from designer.support.text import clean

# A code is an identifier: it keeps its zeros and its letter case. A moment is a day with or without a time.
FactType = Literal["text", "code", "count", "money", "date", "moment", "days", "choice", "flag", "route"]


@dataclass(frozen=True, slots=True)
class Name:
    first: str
    last: str

    def __str__(self) -> str:
        return f"{self.last} {self.first}".strip()


Value = str | int | bool | Decimal | Moment | Days | Route | Name | tuple[str, ...]

IN_THOUSANDTHS = ("BHD", "IQD", "JOD", "KWD", "LYD", "OMR", "TND")  # currencies, by ISO 4217
_FLAGS = {
    "yes": True,
    "true": True,
    "1": True,
    "on": True,
    "no": False,
    "false": False,
    "0": False,
    "off": False,
}


@lru_cache(maxsize=4096)
def parse_value(kind: FactType, text: str, today: date, choices: tuple[str, ...] = ()) -> Value:
    text = clean(text).strip()
    match kind:
        case "count":
            if not re.fullmatch(r"[0-9]{1,9}", text):
                raise InputError(f'"{text}" is no whole number. Write it like 2.')
            return int(text)
        case "money":
            if not re.fullmatch(r"[0-9]{1,12}([.,][0-9]{1,3})?", text):
                raise InputError(f'"{text}" is no amount. Write it like 89.90, with at most three decimals.')
            amount = Decimal(text.replace(",", "."))
            return amount if has_three_decimals(amount) else amount.quantize(Decimal("0.01"))
        case "days":
            return parse_days(text, today)
        case "date" | "moment":
            moment = parse_moment(text, today)
            if kind == "date" and moment.start.time() != Moment(moment.day).start.time():
                raise InputError(f'"{text}" has a time, and this is a day. Write it like {moment.day}.')
            return Moment(moment.day) if kind == "date" else moment
        case "choice":
            return choose("it", text, choices)
        case "flag":
            if text.lower() not in _FLAGS:
                raise InputError(f'it can\'t be "{text}": use yes or no.')
            return _FLAGS[text.lower()]
        case "route":
            return parse_route(text)
        case "code" if "\n" in text:
            raise InputError("it holds a line break. Remove it.")
    return text


def has_three_decimals(amount: Decimal) -> bool:
    return amount * 100 % 1 != 0


def amount_text(amount: Decimal) -> str:
    return f"{amount:.3f}" if has_three_decimals(amount) else f"{amount:.2f}"


def value_text(value: object) -> str:
    """The text that reads back as `value`. It also takes what TOML and Python callers give."""
    if type(value) is str:
        return value
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, Decimal):
        return re.sub(r"(\.\d\d)0+$", r"\1", f"{value:f}")
    if isinstance(value, (tuple, list)):
        return " ".join(map(str, value))
    return "" if value is None else str(value)
