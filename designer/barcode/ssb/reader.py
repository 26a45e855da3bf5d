"""An SSB becomes facts."""

import re
from datetime import date, time, timedelta

from designer.barcode.bits import Values
from designer.barcode.contract import Reading
from designer.barcode.fixed_width import cut_short, is_text, read_issue_day, read_seal, read_table
from designer.barcode.keys import KeyRing
from designer.barcode.ssb import tables
from designer.models.facts.countries import find_country
from designer.models.facts.moments import Moment
from designer.support.findings import error, note, warning
from designer.support.text import bytes_ignored

_LONGEST = 144  # what the PDF417 of B.12 7.1.2 holds
_DOCUMENTS = {types: name for name, types in tables.DOCUMENTS.items()}
_STATIONS = {"departure_station": "from", "arrival_station": "to"}


def read(payload: bytes, ring: KeyRing, day: date | None = None) -> Reading | None:
    if not _is_ssb(payload):
        return None
    reading = Reading("ssb", payload, str(tables.VERSION))
    ticket_type = tables.HEADER.unpack(payload)["type"]
    alphabetic = tables.table_for(ticket_type, False).unpack(payload).get("alphabetic")
    is_wide = ticket_type == tables.GROUP and _has_wide_countermark(payload)
    values = read_table(reading, tables.table_for(ticket_type, bool(alphabetic), is_wide), payload)
    if is_wide:
        reading.facts["ssb.wide_countermark"] = "yes"
        message = "The countermark number seems to take 9 bits in place of 8, as UIC's library writes it."
        reading.findings.append(warning("ssb-countermark", message, clause="B.12 7.2.2.3"))
    reading.specimen = bool(values.get("specimen"))
    read_seal(reading, ring, payload[: tables.DATA_BYTES], payload[tables.DATA_BYTES : tables.SIZE])
    cut_short(reading, tables.SIZE)
    if extra := payload[tables.SIZE :]:
        message = bytes_ignored(len(extra), f"the {tables.SIZE} of an SSB")
        reading.findings.append(warning("trailing-bytes", message, clause="B.12 7.1.1"))
    if not tables.RESERVATION <= ticket_type <= tables.PASS:
        reading.facts["ssb.type"] = str(ticket_type)
        kind = "bilateral" if ticket_type in tables.BILATERAL else "not defined"
        message = f"Ticket type {ticket_type} is {kind}, so its data is given as raw bits."
        reading.findings.append(note("ssb-type", message, clause="B.12 7.2.1"))
    elif len(payload) >= tables.DATA_BYTES:
        _read_document(reading, values, day)
    return reading


def _is_ssb(payload: bytes) -> bool:
    """Whether the payload is an SSB. At an unusual length, its fields must be plausible too."""
    if not 19 <= len(payload) <= _LONGEST or payload[0] >> 4 != tables.VERSION or is_text(payload):
        return False
    values = tables.table_for(tables.TICKET, False).unpack(payload)
    is_dated = (
        1 <= values["type"] <= 4 and values["year_of_issue"] <= 9 and 1 <= values["day_of_issue"] <= 366
    )
    is_padded = len(payload) > tables.SIZE and not any(payload[tables.SIZE :])
    return len(payload) == tables.SIZE or is_padded or (is_dated and values["provider"] <= 9999)


def _has_wide_countermark(payload: bytes) -> bool:
    """Whether the countermark has 9 bits. No flag says so, so the fields after it are tried for plausibility."""
    narrow, wide = (tables.table_for(tables.GROUP, False, each).unpack(payload) for each in (False, True))
    if "open_text" not in wide or wide["countermark"] > 246:
        return False
    if not wide["open_text"]:
        return bool(narrow["message"] >> 13 and wide["message"] < 16)
    signs = [len(re.findall("[^0-9A-Z ]", values["open_text"])) for values in (narrow, wide)]
    return signs[0] > 0 == signs[1] and len(wide["open_text"]) > 2


def _read_document(reading: Reading, values: Values, day: date | None) -> None:
    facts = reading.facts
    facts |= {name: str(values[name]) for name in ("adults", "children")}
    usual = next(name for name, (number, _) in tables.DOCUMENTS.items() if number == values["type"])
    facts["ssb.document"] = _DOCUMENTS.get((values["type"], values.get("sub_type", 0)), usual)
    if values["type"] == tables.PASS:
        codes = [values[name] for name in tables.COUNTRIES if values[name]] or [0]
        for number, code in enumerate(codes if codes != [tables.ALL_COUNTRIES] else (), 1):
            facts[f"countries.{number}"] = country.iso if (country := find_country(str(code))) else str(code)
        facts |= {"pages": "2"} if values["second_page"] else {}
    else:
        _read_stations(reading, values)
    if values.get("overbooked"):
        facts["overbooked"] = "yes"
    if issued := read_issue_day(reading, values["year_of_issue"], values["day_of_issue"], day):
        _read_days(reading, values, issued)


def _read_stations(reading: Reading, values: Values) -> None:
    facts = reading.facts
    if not values["alphabetic"]:
        facts["ssb.stations"] = "reservation" if values["station_list"] == 2 else "uic"
    elif all(re.fullmatch(r"[0-9A-Z ]*", values[name]) for name in _STATIONS):
        facts["ssb.stations"] = "letters"
    else:
        table = tables.table_for(values["type"], True)
        for name, end in _STATIONS.items():
            facts.pop(f"{end}_alpha", None)
            reading.details[name] = number = table[name].encode(values[name])
            facts[f"{end}_code"] = str(number % 10**7)  # DB puts digits of its own in front.
        message = "The stations are flagged as letters but hold numbers, and were read as such."
        reading.findings.append(warning("ssb-stations", message, clause="B.12 7.2.2"))
    if values.get("return"):
        for there, back in (("from", "to"), ("to", "from")):
            for kind in ("code", "alpha"):
                if station := facts.get(f"{there}_{kind}"):
                    facts[f"legs.2.{back}_{kind}"] = station


def _read_days(reading: Reading, values: Values, issued: date) -> None:
    if values["type"] != tables.RESERVATION:
        reading.valid_from, reading.valid_until = (
            Moment(issued + timedelta(values[name])) for name in ("first_day", "last_day")
        )
        reading.facts |= {"valid_from": str(reading.valid_from), "valid_until": str(reading.valid_until)}
        if values["type"] == tables.PASS and not values["first_day"]:  # B.12 7.2.2.4
            reading.valid_from, reading.details["open_date"] = None, True
            del reading.facts["valid_from"]
        return
    day = issued + timedelta(values["departure_day"])
    reading.valid_from = reading.valid_until = Moment(day)  # It knows no arrival.
    hour, minute = divmod(values["departure_time"], 60)
    reading.facts["departure"] = str(Moment(day, time(hour, minute) if hour < 24 else None))
    if hour >= 24:
        message = f"The departure is at minute {values['departure_time']} of a day that has 1440."
        reading.findings.append(error("impossible-date", message, clause="B.12 7.2.2.1", where="departure"))
