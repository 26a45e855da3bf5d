"""From a cell as a spreadsheet spells it to the text that its fact takes."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date, datetime, timedelta

from designer.models.design.design import ANY_DAY
from designer.models.facts.moments import NEXT_DAY, parse_moment
from designer.support.data_folders import shipped
from designer.support.errors import InputError
from designer.support.remedies import Remedy
from designer.support.storage import read_toml

NO_RESULT = "#NO-RESULT!"
_ERRORS = re.compile(r"#(N/A|NV|[A-ZÄÖÜ]{3,8}(/0)?[!?]|#{2,})|Err:5\d\d")
_UNSEEN = str.maketrans("\xa0\u202f", "  ", "\u200b\ufeff\xad")  # they come with text that is pasted
_EPOCH = datetime(1899, 12, 30)  # of Excel and LibreOffice
_WORDS = read_toml(shipped("resources", "cell_words.toml"))
_FLAGS: dict[str, str] = {word: flag for flag, words in _WORDS["flags"].items() for word in words}
_CHOICES: dict[str, str] = {word: choice for choice, words in _WORDS["choices"].items() for word in words}
_SIGNS: dict[str, str] = {sign: codes for codes, signs in _WORDS["signs"].items() for sign in signs}
_CURRENCIES = {code for codes in (*_SIGNS.values(), "BAM or MAD or MKD") for code in codes.split(" or ")}
_HOURS_AND_MINUTES = "hh.mm"

_CLOCK = re.compile(
    r"(?:^|(?<=\d)t|,?\s+)(?P<hour>\d\d?)(?:[:h]|\.(?=\d\d(?!\.)))(?P<minute>\d\d)(?P<second>:\d\d)?(?:[.,]\d+)?"
    r"\s*(?:(?P<half>[ap])\.?m\.?|uhr)?\s*(?P<offset>z|utc|[+-]\d\d(?::?\d\d)?)?$"
)
_EITHER_ORDER = re.compile(r"(\d\d?)[/-](\d\d?)[/-](\d{4}|\d\d)(?!\d)")
_DAYS = [
    re.compile(pattern)
    for pattern in (
        r"(?P<y>\d{4})[-/.] ?(?P<m>\d\d?)[-/.] ?(?P<d>\d\d?)\.?",
        r"(?P<d>\d\d?)\. ?(?P<m>\d\d?)\. ?(?P<y>\d{4}|\d\d)",
        r"(?P<y>(?:19|20)\d\d)(?P<m>\d\d)(?P<d>\d\d)",
        r"(?:[^\W\d]+\.?,? )?(?P<d>\d\d?)(?:\.|st|nd|rd|th|er)?[ /-]?(?P<m>[^\W\d]{3,})\.?,?[ /-]?(?P<y>\d{4}|\d\d)",
        r"(?:[^\W\d]+\.?,? )?(?P<m>[^\W\d]{3,})\.? (?P<d>\d\d?)(?:st|nd|rd|th)?,? (?P<y>\d{4})",
    )
]
_AMOUNT = re.compile(r"([^\d\s.,+(−-]{1,4}\.?)?\s*(\d[\d.,'’\s]*?)(?:[.,][-–]+)?\s*([^\d\s.,'’)-]{1,4}\.?)?")
_CLASS = re.compile(
    r"(?:KLASA)?(?:(1(?:\.|ST|E|RE|ÈRE|A|ª)?|FIRST)|(2(?:\.|ND|E|DE|NDE|ÈME|A|ª)?|SECOND))(?:CLASSE?|KLAS(?:SE|A)?|KL\.?)?"
)
_CLOCK_ALONE = re.compile(
    r"\d\d?(?:[:.,h]\d\d?(?::\d\d)?)?(?: ?(?:[ap]m|uhr|\(?\+1\)?))?|\d{3,4}", re.IGNORECASE
)
_DAY_AND_TIME = re.compile(r"(.*?)(?:(?:(?<=[\dy])T|\s+)(\d\d?[:.]\d\d.*))?", re.IGNORECASE | re.DOTALL)
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*")


def serial_text(days: float, *, with_time: bool = False) -> str:
    """A spreadsheet's count of days as a day, a time, or both."""
    when = _EPOCH + timedelta(seconds=round(days * 86400))
    text = when.isoformat(timespec="seconds" if when.second else "minutes")
    if with_time and 0 <= days < 1:
        return text[11:]
    if with_time and 1 <= days < 2:  # a duration such as 25:10, counted from the start of the day
        return "24:00" if text[11:] == "00:00" else text[11:] + NEXT_DAY
    return text if with_time or not text.endswith("T00:00") else text[:10]


def plain(cell: str) -> str:
    """The cell without the marks that keep it text in a spreadsheet: ="007", or the apostrophe of '007."""
    if cell == NO_RESULT:
        raise InputError(
            "its formula has no stored result. Open the workbook in a spreadsheet and save it again."
        )
    if cell[0] in "#E" and _ERRORS.fullmatch(cell):
        raise InputError(f"it holds the spreadsheet's error {cell}. Mend the cell.")
    if not cell.isascii():
        cell = cell.translate(_UNSEEN).strip()
    if cell[:1] in ("=", "'") and (guarded := re.fullmatch(r"""="([^"]*)"|'([\d=+@-].*)""", cell, re.DOTALL)):
        return guarded[1] or guarded[2] or ""
    return cell


def code_text(cell: str, pattern: str = "") -> str:
    """A code that has a `pattern` is respelt if that makes it match: 80 is the company 0080, and "First" class 1."""
    if re.fullmatch(r"\d[.,]\d+[eE]\+?\d\d|\d[eE]\+\d\d", cell):
        raise InputError(
            f'"{cell}" has lost digits in a spreadsheet. Format the column as text and enter it again.'
        )
    text = count_text(cell) if cell.endswith(".0") else cell
    if not pattern or re.fullmatch(pattern, text):
        return text
    bare = text.replace(" ", "").upper()
    named = _CLASS.fullmatch(bare)
    spellings = [bare, str(named.lastindex)] if named else [bare]
    if bare.isdigit():
        spellings += [bare.zfill(4), bare.lstrip("0")]
    return next((each for each in spellings if re.fullmatch(pattern, each)), text)


def count_text(cell: str) -> str:
    whole = re.fullmatch(r"\+?(\d+)(?:[.,]00?)?", cell)
    return whole[1] if whole else cell


def flag_text(cell: str) -> str:
    return _FLAGS.get(cell.lower(), cell)


def choice_text(cell: str, choices: tuple[str, ...]) -> str:
    key = squashed(cell)
    return next(
        (choice for choice in choices if squashed(choice) == key or choice == _CHOICES.get(key)), cell
    )


def squashed(text: str) -> str:
    return re.sub(r"[\W_]+", "", text[:200].casefold())


def date_order(cells: Iterable[str]) -> str:
    """ "dmy" or "mdy" where a column shows which it has, "mixed" where it shows both, and else nothing."""
    orders = set()
    for found in filter(None, map(_EITHER_ORDER.match, cells)):
        first, second = int(found[1]) > 12, int(found[2]) > 12
        if first != second:
            orders.add("dmy" if first else "mdy")
    return "mixed" if len(orders) > 1 else "".join(orders)


def moment_parts(cell: str, order: str, *, past: bool = False) -> tuple[str, str]:
    """The day and the time, of which one may be empty. What can't be read comes back as the day."""
    text = " ".join(cell[:100].lower().split())
    if re.fullmatch(r"(\d{5}|0(?=[.,]))([.,]\d+)?", text):
        day, _, clock = serial_text(float(text.replace(",", ".")), with_time=text[0] == "0").partition("T")
        return (day, clock) if text[0] != "0" else ("", day)
    if later := re.fullmatch(r"(\d\d?):(\d\d(?::\d\d)?) ?\(?\+1\)?", text):
        return "", f"{later[1]:0>2}:{later[2]}{NEXT_DAY}"
    found = _CLOCK.search(text)
    if not found or (not found.start() and "." in text[:3]):  # 10.03 alone may as well be a day
        return _day(text, order, past) or cell, ""
    hour = int(found["hour"])
    if found["half"] and hour <= 12:
        hour = hour % 12 + (12 if found["half"] == "p" else 0)
    offset = (found["offset"] or "").replace("utc", "z").upper()
    day = text[: found.start()]
    return _day(day, order, past) or day, f"{hour:02}:{found['minute']}{found['second'] or ''}{offset}"


def are_clocks(cells: Iterable[str]) -> bool:
    """Whether a column holds times and no day."""
    return all(_CLOCK_ALONE.fullmatch(cell) for cell in cells if cell)


def clock_style(cells: Iterable[str]) -> str:
    """ "hh.mm" where a column of times shows that 8.4 is 8.40 without its zero, and no decimal number of hours."""
    fractions = set()
    for cell in cells:
        if re.fullmatch(r"\d{3,4}|\d+[.,](?:[6-9]\d*|\d{3,})", cell):
            return ""
        if found := re.fullmatch(r"(\d\d?)[.,](\d\d?)", cell):
            fractions.add("5" if found[1] == "0" and len(found[2]) == 1 else found[2])
    return "" if "5" in fractions and fractions <= {"5", "25"} else _HOURS_AND_MINUTES


def clock_text(cell: str, style: str) -> str:
    """Read 2200 and 6.30 as times of day, for a column whose header says "time"."""
    if bare := re.fullmatch(r"([01]?\d|2[0-4])[.,]?([0-5]\d)", cell):
        return f"{bare[1]}:{bare[2]}"
    short = re.fullmatch(r"([01]?\d|2[0-4])(?:[.,](\d))?", cell)
    if short and style == _HOURS_AND_MINUTES:
        return f"{short[1]}:{short[2] or 0}0"
    if short and short[1] != "0":
        raise InputError(f'"{cell}" can be read as more than one time. Write it like 08:40.')
    return cell


def require_time(time: str) -> None:
    try:
        parse_moment(joined(str(ANY_DAY), time), ANY_DAY)
    except InputError as cause:
        raise InputError(f'there is no time "{time}". Write it like 08:40, from 00:00 to 24:00.') from cause


def split_day_and_time(moment: str) -> tuple[str, str]:
    """The day and the time of a fact's text, each as it is written."""
    found = _DAY_AND_TIME.fullmatch(moment.strip())
    return (found[1], found[2] or "") if found else (moment, "")


def joined(day: str, time: str) -> str:
    return f"{day}{'T' if day[0].isdigit() else ' '}{time}" if time else day


def _day(text: str, order: str, past: bool) -> str:
    if either := _EITHER_ORDER.fullmatch(text):
        day, month, year = either.groups()
        if (
            int(day) != int(month)
            and order not in ("dmy", "mdy")
            and (order or max(int(day), int(month)) <= 12)
        ):
            cause = "the column has both orders" if order else "nothing in the column settles it"
            raise InputError(
                f'"{text}" may start with the day or with the month, and {cause}. '
                "A date like 2027-03-10 leaves no doubt.",
                remedy=Remedy.DATE_ORDER,
            )
        day, month = (month, day) if order == "mdy" else (day, month)
    elif found := next(filter(None, (pattern.fullmatch(text) for pattern in _DAYS)), None):
        day, month, year = found["d"], found["m"], found["y"]
        if not month.isdigit():
            named = (
                str(number) for number, starts in enumerate(_WORDS["months"], 1) if re.match(starts, month)
            )
            if not (month := next(named, "")):
                return ""
    else:
        return ""
    if len(year) == 2:
        year = f"{19 if past and 2000 + int(year) > date.today().year else 20}{year}"
    return f"{year}-{month:0>2}-{day:0>2}"


def decimal_mark(cells: Iterable[str]) -> str:
    """The mark that a column's amounts show to be the decimal one, if they agree."""
    marks = {found[1] for cell in cells if (found := re.search(r"\d([.,])\d\d?(?![\d.,])", cell))}
    return marks.pop() if len(marks) == 1 else ""


def currency_in(text: str) -> str:
    """The sign or code of a currency, as a number format, a formatted cell or a header has it."""
    for word in re.findall(r"[^\W\d_]+\$?|[^\w\s]", text):
        if word.upper() in _SIGNS or word in _CURRENCIES or unicodedata.category(word[0]) == "Sc":
            return str(word)
    return ""


def known_currency(word: str) -> str:
    """As `currency_named`, but empty for a word that is no sign or code that we know."""
    word = word.rstrip(".").upper()
    return currency_named(word) if word in _SIGNS or word in _CURRENCIES else ""


def currency_named(sign: str) -> str:
    """The code for a sign, or codes as in "DKK or NOK"."""
    return _SIGNS.get(sign.upper(), sign.upper())


def amount_parts(cell: str, mark: str) -> tuple[str, str]:
    """The amount, and the currency if the cell names one."""
    if re.fullmatch(r"\d+[.,]\d{9,20}|\d([.,]\d{1,20})?[eE][+-]?0\d", cell):  # a float, as programs write it
        return f"{float(cell.replace(',', '.')):.13g}", ""
    found = _AMOUNT.fullmatch(cell) if len(cell) < 40 else None
    sign = (found[1] or found[3] or "").upper().rstrip(".") if found else ""
    if not found or (found[1] and found[3]) or not (sign in _SIGNS or re.fullmatch("([A-Z]{3})?", sign)):
        return cell, ""
    if re.fullmatch(r"\d+[.,]\d{9,20}", found[2]):
        return amount_parts(found[2], mark)[0], currency_named(sign)
    number = re.sub(r"['’\s](?=\d{3}(?!\d))", "", found[2])
    if grouped := _GROUPED.fullmatch(number):
        if number.count(grouped[1]) == 1 and not mark:
            raise InputError(
                f'in "{cell}" the mark may part thousands or decimals, and nothing in the column settles it.',
                remedy=Remedy.DECIMAL_MARK,
            )
        number = number if grouped[1] == mark else number.replace(grouped[1], "")
    elif (parts := re.fullmatch(r"(.+)([.,])(\d+)", number)) and (grouped := _GROUPED.fullmatch(parts[1])):
        number = number if grouped[1] == parts[2] else number.replace(grouped[1], "")
    return re.sub(r"([.,]\d\d)0+$", r"\1", number), currency_named(sign)
