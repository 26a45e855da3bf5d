"""U_HEAD, the main record (ERA B.12 10.3.1)."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

from designer.barcode.contract import Record
from designer.support.findings import Finding, error, note, warning

CLAUSE = "B.12 10.3.1"
INTERNATIONAL, AGENT, SPECIMEN = 1, 2, 4
TIME_FORMAT = "%d%m%Y%H%M"
WIDTHS = {"issuer": 4, "ticket_key": 20, "time": 12, "flags": 1, "language": 2, "second_language": 2}
_SIZE = sum(WIDTHS.values())
_TIME = re.compile("([0-9]{2})([0-9]{2})([0-9]{4})([0-9]{2})([0-9]{2})")
_UNFIT = re.compile("[^\0 -~]")


@dataclass(frozen=True, slots=True)
class Head:
    """The elements as text, in the order of `WIDTHS`, without padding."""

    issuer: str
    ticket_key: str
    time: str
    flags: str
    language: str
    second_language: str

    @property
    def issued(self) -> datetime | None:
        """The record names no zone: we write UTC, and some railways their local time."""
        if match := _TIME.fullmatch(self.time):
            day, month, year, hour, minute = map(int, match.groups())
            with suppress(ValueError):
                return datetime(year, month, day, hour, minute)
        return None

    def elements(self) -> dict[str, str]:
        return {name: getattr(self, name) for name in WIDTHS}

    def has(self, flag: int) -> bool:
        return self.flags in tuple("01234567") and bool(int(self.flags) & flag)

    def unfit(self) -> list[str]:
        """The elements that are too long, or not the printable ASCII that 10.1.3 demands, padding aside."""
        return [
            name for name, text in self.elements().items() if len(text) > WIDTHS[name] or _UNFIT.search(text)
        ]

    def record(self) -> Record:
        text = "".join(getattr(self, name).ljust(width)[:width] for name, width in WIDTHS.items())
        return Record("U_HEAD", "01", text.encode("ascii", "replace"))


def read_head(record: Record, findings: list[Finding]) -> Head:
    def tolerate(text: str) -> None:
        findings.append(warning("head", text, clause=CLAUSE, where="U_HEAD"))

    text = record.data.decode("latin-1")
    widths = dict(WIDTHS)
    if record.version != "01":
        tolerate(f'The version is "{record.version}", and was read as 01.')
    if _SIZE - WIDTHS["second_language"] <= len(text) < _SIZE and _split(text, widths).issued:
        tolerate(f"The record has {len(text)} bytes of content, not {_SIZE}, so its second language is cut.")
    elif len(text) < _SIZE:
        message = f"The record ends after {len(text)} of its {_SIZE} bytes."
        findings.append(error("damaged", message, clause=CLAUSE, where="U_HEAD"))
    elif len(text) > _SIZE:
        tolerate(f"The record has {len(text)} bytes of content, not {_SIZE}.")
        if len(text) == _SIZE + 1 and not _split(text, widths).issued:
            widths["ticket_key"] += 1  # one railway's variant: the time starts a byte late
    flags_at = sum(list(widths.values())[:3])
    if "\0" <= text[flags_at : flags_at + 1] <= "\7":
        tolerate("The flags are a binary byte, not a digit.")
        text = f"{text[:flags_at]}{ord(text[flags_at])}{text[flags_at + 1 :]}"
    head = _split(text, widths)
    if len(text) >= _SIZE and not head.issued:
        tolerate(f"The time of issue {head.time!a} is no DDMMYYYYHHMM.")
    if "\0" in text:
        findings.append(
            note("head", "It is padded with zero bytes, not blanks.", clause=CLAUSE, where="U_HEAD")
        )
    return head


def _split(text: str, widths: dict[str, int]) -> Head:
    parts = []
    for width in widths.values():
        parts.append(text[:width].strip(" \0"))
        text = text[width:]
    return Head(*parts)
