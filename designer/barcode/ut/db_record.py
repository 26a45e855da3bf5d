"""Facts from and into 0080BL, the record in which DB's tickets held their journey before FCB."""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress

from designer.barcode.contract import Record
from designer.barcode.readings import FoundFacts
from designer.models.design.design import ANY_DAY
from designer.models.facts.facts import Facts
from designer.models.facts.moments import parse_moment
from designer.support.errors import InputError

RECORD_ID = "0080BL"
_ORDER_BYTES = {"02": 46, "03": 26}  # by the record's version
_DAYS_AT = {"02": 22, "03": 0}  # in an order: version 02 has a certificate first
_ENTRY = re.compile(rb"S([0-9]{3})([0-9]{4})")
_DAYS = re.compile(rb"([0-9]{2})([0-9]{2})([0-9]{4})" * 2)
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
    for number, fact in (("031", "valid_from"), ("032", "valid_until")):
        with suppress(InputError):
            found.put(fact, parse_moment(entries.get(number, ""), ANY_DAY))


def with_db_facts(record: Record, facts: Facts, edited: Collection[str]) -> bytes:
    """The record's content with the edited facts. It gains no entry, and the others keep their bytes."""
    if not is_understood(record):
        return record.data
    texts, data = _edited_entries(_entries(record), facts, edited), record.data
    for entry, end in reversed(list(_spans(record))):
        if (text := texts.get(entry[1].decode())) is not None:
            content = text.encode()[:_LONGEST]
            data = b"%sS%s%04d%s%s" % (data[: entry.start()], entry[1], len(content), content, data[end:])
    size, first = _ORDER_BYTES[record.version], 3 + _DAYS_AT[record.version]
    for start in range(first, first + int(data[2:3]) * size, size):
        for at, fact in ((start, "valid_from"), (start + 8, "valid_until")):
            # A further order, such as the way back, follows only where it had the same day as the first.
            is_same = record.data[at : at + 8] == record.data[at - start + first :][:8]
            if fact in edited and is_same and _DAYS.match(data, start) and (moment := facts.moment(fact)):
                data = data[:at] + f"{moment.day:%d%m%Y}".encode() + data[at + 8 :]
    return data


def stale_entry(record: Record, fact: str) -> str:
    """Words for the part of the record that depends on the fact and can't follow it, if there is one."""
    entries = _entries(record)
    if (number := _WORKED_OUT.get(fact, "")) in entries:
        return f"DB's number of the old station, {entries[number]}, in entry S{number}"
    size, first = _ORDER_BYTES[record.version], 3 + _DAYS_AT[record.version]
    days = {record.data[first + order * size :][:16] for order in range(int(record.data[2:3]))}
    if fact in ("valid_from", "valid_until") and len(days) > 1:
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
    data, entries = record.data, {}
    if record.version == "02" and data[2:3].isdigit() and (days := _DAYS.match(data, 3 + _DAYS_AT["02"])):
        parts = [part.decode() for part in days.groups()]
        entries = {"031": ".".join(parts[:3]), "032": ".".join(parts[3:])}
    for entry, end in _spans(record):
        entries[entry[1].decode()] = data[entry.end() : end].decode(errors="replace")
    return entries
