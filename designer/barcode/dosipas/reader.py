"""Reading DOSIPAS U1 and U2."""

from datetime import UTC, date, datetime, time, timedelta

from designer.barcode.asn1.decoder import Decoded, decode
from designer.barcode.asn1.paths import get
from designer.barcode.asn1.schema import Value, load
from designer.barcode.contract import Reading, Record
from designer.barcode.dosipas.frame import (
    DYNAMIC,
    DYNAMIC_MODULE,
    LEVEL_1,
    LEVEL_2,
    check_level1,
    level2_is_valid,
    read_frame,
)
from designer.barcode.fcb.days import day_of_year
from designer.barcode.fcb.mapping import PROVIDER
from designer.barcode.fcb.reader import findings_of, read_flex
from designer.barcode.fcb.versions import STANDARD, labelled
from designer.barcode.keys import KeyRing
from designer.barcode.readings import take_seal
from designer.models.facts.moments import Moment
from designer.support.findings import error, warning

CLAUSE = "B.12 12"
_WIDEST_ZONE = timedelta(hours=14)


def read(payload: bytes, ring: KeyRing, day: date | None = None, dialect: str = STANDARD) -> Reading | None:
    decoded = read_frame(payload)
    if decoded is None:
        return _read_bare_dynamic(payload)
    data: Value = get(decoded.value, LEVEL_1) or {}
    reading = Reading("dosipas", payload, decoded.value.get("format", ""), PROVIDER.text(data))
    reading.key_id, reading.flex_dialect = str(data.get("keyId", "")), dialect
    reading.findings += findings_of(decoded, "DOSIPAS")
    reading.details["level1"] = {name: value for name, value in data.items() if name != "dataSequence"}
    for block in data.get("dataSequence", ()):
        _read_block(reading, block)
    if reading.flex is None and not decoded.damage:
        reading.findings.append(
            warning("dosipas-content", "Level 1 holds no FCB of a known version.", clause=CLAUSE)
        )
    if get(decoded.value, f"{LEVEL_2}.level1Signature"):
        take_seal(reading, check_level1(decoded, reading.provider, reading.key_id, ring))
    elif decoded.damage:
        reading.signature = "invalid" if ring.find(reading.provider, reading.key_id) else "unknown-key"
    if not decoded.damage:
        _read_level2(reading, decoded, data)
    _read_end(reading, data)
    return reading


def _read_bare_dynamic(payload: bytes) -> Reading | None:
    """Dynamic content without its frame. It has no magic, so it must be flawless and bear a time."""
    decoded = decode(load(DYNAMIC_MODULE), payload)
    if payload.isascii() or findings_of(decoded, DYNAMIC) or "dynamicContentTimeStamp" not in decoded.value:
        return None
    finding = warning("dosipas-content", "This is the dynamic content of a DOSIPAS, without a ticket.")
    return Reading("fdc1", payload, "1", details={"dynamic": decoded.value}, findings=[finding])


def _read_block(reading: Reading, block: Value) -> None:
    name, data = block.get("dataFormat", ""), bytes.fromhex(block.get("data", ""))
    version = labelled(name) if name.startswith("FCB") else None
    reading.records.append(Record(name, version.labels[0] if version else "", data))
    if version and data and (found := read_flex(reading, name, data, name)):
        found.into(reading)


def _read_level2(reading: Reading, decoded: Decoded, data: Value) -> None:
    status = "absent"
    if "level2Signature" in decoded.value:
        status = "valid" if level2_is_valid(decoded) else "invalid"
    elif "level2PublicKey" in data:
        status = "stripped"
    details: Value = {"signature": status}
    if block := get(decoded.value, f"{LEVEL_2}.level2Data"):
        details |= {"format": block["dataFormat"], "data": block["data"]}
        if block["dataFormat"] == DYNAMIC:
            dynamic = decode(load(DYNAMIC_MODULE), bytes.fromhex(block["data"]))
            details["dynamic"] = dynamic.value
            reading.findings += findings_of(dynamic, DYNAMIC)
    reading.details["level2"] = details
    if status == "invalid":
        message = "The level 2 signature doesn't verify with the key that level 1 carries."
        reading.findings.append(error("level2-seal", message, clause=CLAUSE))
    elif status == "stripped":
        message = (
            "Level 1 carries a level 2 key, but the level 2 signature is missing. It may have been stripped."
        )
        reading.findings.append(error("level2-seal", message, clause=CLAUSE))
    elif status == "absent" and block:
        reading.findings.append(warning("level2-seal", "No seal covers the level 2 data.", clause=CLAUSE))


def _read_end(reading: Reading, data: Value) -> None:
    """Read the frame's end of validity. It is in UTC, and may precede the ticket's own end."""
    if "endOfValidityYear" not in data or "endOfValidityDay" not in data:
        return
    midnight = datetime.combine(day_of_year(data["endOfValidityYear"], data["endOfValidityDay"]), time(), UTC)
    end = midnight + timedelta(minutes=data.get("endOfValidityTime", 1439))
    reading.details["end_of_validity"] = str(Moment.of(end))
    own = reading.valid_until
    if own is None or end < own.end.replace(tzinfo=UTC) - (
        _WIDEST_ZONE if own.offset is None else own.offset
    ):
        reading.valid_until = Moment.of(end)
