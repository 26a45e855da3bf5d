"""Facts from 0080BL, the record in which DB's tickets held their journey before FCB."""

import re
from contextlib import suppress

from designer.barcode.contract import Record
from designer.barcode.readings import Found
from designer.models.design import ANY_DAY
from designer.models.errors import InputError
from designer.models.moments import parse_moment

_ORDER_BYTES = {"02": 46, "03": 26}  # by the record's version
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


def add_db_facts(record: Record, found: Found) -> None:
    """The record is a carrier's own and unpublished, so what isn't understood is no damage."""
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


def _entries(record: Record) -> dict[str, str]:
    """Two characters, a count of orders and the orders, a count of entries, and the entries."""
    data, entries = record.data, {}
    if record.version in _ORDER_BYTES and data[2:3].isdigit():
        if record.version == "02" and (days := _DAYS.match(data, 25)):  # after the first order's certificate
            parts = [part.decode() for part in days.groups()]
            entries = {"031": ".".join(parts[:3]), "032": ".".join(parts[3:])}
        start = 5 + int(data[2:3]) * _ORDER_BYTES[record.version]
        while entry := _ENTRY.match(data, start):
            start = entry.end() + int(entry[2])
            entries[entry[1].decode()] = data[entry.end() : start].decode(errors="replace")
    return entries
