"""Facts from and into 0080BL, the record in which DB's tickets held their journey before FCB."""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from datetime import date

from designer.barcode.contract import Record
from designer.barcode.readings import FoundFacts
from designer.models.facts.facts import Facts
from designer.models.facts.moments import Moment

RECORD_ID = "0080BL"
_ORDER_BYTES = {"02": 46, "03": 26}  # by the record's version
_DAYS_AT = {"02": 22, "03": 0}  # in an order: version 02 has a certificate first
_ENTRY = re.compile(rb"S([0-9]{3})([0-9]{4})")
_ENDS = ("valid_from", "valid_until")
_FACTS = {
    "001": "tariffs.1.name",
    "012": "children",
    "015": "from_name",
    "016": "to_name",
    "017": "legs.2.from_name",
    "018": "legs.2.to_name",
}
# Entries that only DB can work out, with the fact that each depends on.
_WORKED_OUT = {"from_name": "035", "from_code": "035", "to_name": "036", "to_code": "036"}
_LONGEST = 9999  # bytes in an entry


def add_db_facts(record: Record, found: FoundFacts) -> None:
    """Add the facts of a 0080BL record. Its format is unpublished, so unknown content is not reported as damage."""
    entries = _entries(record)
    found.add({fact: entries.get(number) for number, fact in _FACTS.items()})
    first, _, last = entries.get("028", "").partition("#")
    found.add({"first_name": first, "last_name": last} if last else {"name": entries.get("023")})
    found.put("adults", entries.get("009", "").partition("-")[0])
    found.put("travel_class", {"S1": "1", "S2": "2"}.get(entries.get("014", "")))
    found.put("via", re.sub("(?i)^via:?", "", entries.get("021", "")))
    found.add({fact: Moment(day) for fact, day in _validity(record).items()})


def _orders(record: Record) -> list[tuple[int, date | None, date | None]]:
    """Where the days of each order are, with its first and last. A return has an order for each way."""
    if record.version not in _ORDER_BYTES or not record.data[2:3].isdigit():
        return []
    size, first = _ORDER_BYTES[record.version], 3 + _DAYS_AT[record.version]
    starts = range(first, first + int(record.data[2:3]) * size, size)
    return [(at, _day(record.data[at : at + 8]), _day(record.data[at + 8 : at + 16])) for at in starts]


def _day(digits: bytes) -> date | None:
    with suppress(ValueError):
        if digits.isdigit() and 1990 <= int(digits[4:]) < 2300:
            return date(int(digits[4:]), int(digits[2:4]), int(digits[:2]))
    return None


def _validity(record: Record) -> dict[str, date]:
    """From the earliest to the latest day that the orders and the entries S031 and S032 name."""
    entries, orders = _entries(record), _orders(record)
    firsts = [_day(entries.get("031", "").replace(".", "").encode()), *(first for _, first, _ in orders)]
    lasts = [_day(entries.get("032", "").replace(".", "").encode()), *(last for _, _, last in orders)]
    ends = min(filter(None, firsts), default=None), max(filter(None, lasts), default=None)
    return {fact: day for fact, day in zip(_ENDS, ends, strict=True) if day}


def with_db_facts(record: Record, facts: Facts, edited: Collection[str]) -> bytes:
    """The record's content with the edited facts. It gains no entry, and the others keep their bytes."""
    if not is_understood(record):
        return record.data
    texts, data = _edited_entries(_entries(record), facts, edited), record.data
    for entry, end in reversed(list(_spans(record))):
        if (text := texts.get(entry[1].decode())) is not None:
            content = text.encode()[:_LONGEST]
            data = b"%sS%s%04d%s%s" % (data[: entry.start()], entry[1], len(content), content, data[end:])
    validity = _validity(record)
    for start, *days in _orders(record):
        for at, fact, old in zip((start, start + 8), _ENDS, days, strict=True):
            if fact in edited and old and (moment := facts.moment(fact)):
                # An order follows where it had the ticket's own day, or would reach beyond the new one.
                is_beyond = old < moment.day if fact == "valid_from" else old > moment.day
                if old == validity[fact] or is_beyond:
                    data = data[:at] + f"{moment.day:%d%m%Y}".encode() + data[at + 8 :]
    return data


def stale_entry(record: Record, fact: str) -> str:
    """Words for the part of the record that depends on the fact and can't follow it, if there is one."""
    entries = _entries(record)
    if (number := _WORKED_OUT.get(fact, "")) in entries:
        return f"DB's number of the old station, {entries[number]}, in entry S{number}"
    if fact in _ENDS and len({(first, last) for _, first, last in _orders(record)}) > 1:
        return "the days of its further orders"
    return ""


def is_understood(record: Record) -> bool:
    return any(_spans(record))


def _edited_entries(old: dict[str, str], facts: Facts, edited: Collection[str]) -> dict[str, str]:
    texts = {number: facts.text(fact) for number, fact in _FACTS.items() if fact in edited}
    first, last = facts.text("first_name"), facts.text("last_name")
    if "first_name" in edited or "last_name" in edited:
        texts |= {"023": f"{last} {first}".strip(), "028": f"{first}#{last}"}
    elif "name" in edited:
        texts |= {"023": facts.text("name"), "028": f"#{facts.text('name')}"}
    if "adults" in edited:  # the railcards follow the count
        texts["009"] = "".join((facts.text("adults") or "0", *old.get("009", "").partition("-")[1:]))
    if "travel_class" in edited:
        texts["014"] = f"S{facts.text('travel_class')}"
    if "via" in edited:
        texts["021"] = f"VIA: {route.text}" if (route := facts.route("via")) else ""
    for number, fact in (("031", "valid_from"), ("032", "valid_until")):
        if fact in edited:
            texts[number] = f"{moment.day:%d.%m.%Y}" if (moment := facts.moment(fact)) else ""
    return texts


def _spans(record: Record) -> Iterator[tuple[re.Match[bytes], int]]:
    """Two characters, a count of orders and the orders, a count of entries, and the entries with their ends."""
    data = record.data
    if record.version in _ORDER_BYTES and data[2:3].isdigit():
        start = 5 + int(data[2:3]) * _ORDER_BYTES[record.version]
        while entry := _ENTRY.match(data, start):
            start = entry.end() + int(entry[2])
            yield entry, start


def _entries(record: Record) -> dict[str, str]:
    spans = _spans(record)
    return {
        entry[1].decode(): record.data[entry.end() : end].decode(errors="replace") for entry, end in spans
    }
