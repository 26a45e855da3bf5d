"""A static entitlement becomes facts: those that all issuers share, and RMV's own."""

import re
from datetime import date, datetime
from decimal import Decimal

from designer.barcode.bits import FieldTable, Values
from designer.barcode.contract import Reading
from designer.barcode.fixed_width import read_table
from designer.barcode.keys import KeyRing
from designer.barcode.keys.crypto import der
from designer.barcode.keys.crypto.algorithms import Rsa
from designer.barcode.keys.vdv_certificates import id_of
from designer.barcode.vdv import tables
from designer.barcode.vdv.envelope import START, Envelope, Opened
from designer.models.facts.moments import Moment
from designer.support.findings import error, note, warning
from designer.support.text import bytes_ignored

_SHORTEST_MESSAGE = 111


def read(payload: bytes, ring: KeyRing, day: date | None = None) -> Reading | None:
    """An envelope, or the bare message that another program has taken out of one."""
    is_bare = (
        len(payload) >= _SHORTEST_MESSAGE and payload[-5:-2] == b"VDV" and payload[18] == tables.PRODUCT_TAG
    )
    is_sealed = payload.startswith(START)
    if not (is_sealed or is_bare):
        return None
    reading = Reading("vdv", payload, signature="invalid" if is_sealed else "unsigned")
    try:
        if message := _unseal(reading, Envelope.decode(payload), ring, day) if is_sealed else payload:
            _read_message(reading, message)
    except ValueError as cause:
        reading.findings.append(error("damaged", f"The VDV entitlement is damaged: {cause}. Scan it again."))
    return reading


def _unseal(reading: Reading, envelope: Envelope, ring: KeyRing, day: date | None) -> bytes:
    reading.key_id = id_of(envelope.authority)
    reading.specimen = reading.key_id.startswith("TT")
    reading.details["authority"] = envelope.authority.hex()
    if extra := len(reading.payload) - envelope.size:
        reading.findings.append(warning("trailing-bytes", bytes_ignored(extra, "the envelope")))
    for key in ring.candidates("", reading.key_id):
        if isinstance(key.numbers, Rsa) and (opened := envelope.open(key.numbers)):
            reading.key, reading.signature = key, "valid" if opened.is_intact else "invalid"
            reading.specimen |= key.is_test
            _read_certificate(reading, opened, day)
            return opened.message
    reading.key = next((key for key in ring if key.id == reading.key_id), None)
    if not reading.key:
        reading.signature = "unknown-key"
    message = (
        f"The content lies inside the seal, and only the key of authority {reading.key_id} brings it out."
    )
    reading.findings.append(note("vdv-sealed", message))
    return b""


def _read_certificate(reading: Reading, opened: Opened, day: date | None) -> None:
    last = opened.certificate.last_day
    reading.details |= {
        "certificate_holder": opened.certificate.holder.hex(),
        "certificate_last_day": str(last or ""),
    }
    if day and last and day > last:
        reading.findings.append(error("key-expired", f"The security module's certificate expired on {last}."))


def _read_message(reading: Reading, message: bytes) -> None:
    reading.details["message"] = message.hex()
    head = _read_part(reading, tables.HEAD, message)
    reading.provider = str(head["organisation"])
    reading.specimen |= head["organisation"] == tables.RMV_TEST
    reading.valid_from = _read_time(reading, head["start"], "valid_from")
    reading.valid_until = _read_time(reading, head["end"], "valid_until")
    reading.facts["vdv.kind"] = "other" if head["end"] else "single"
    version = _read_part(reading, tables.TRAILER, message[-tables.TRAILER.size :])["version"]
    reading.version = f"{version[0]}.{version[1:]}"
    product = der.element(message, tables.HEAD.size)
    is_rmv = head["product_owner"] in (tables.RMV, tables.RMV_TEST) or not _is_tagged(product.value)
    if is_rmv and len(product.value) == tables.RMV_PRODUCT.size:
        _read_rmv_product(reading, _read_part(reading, tables.RMV_PRODUCT, product.value))
    else:
        _read_tagged_product(reading, product.value)
    _read_time(reading, _read_part(reading, tables.SALE, message[product.end :])["time_of_sale"], "issued_at")
    transaction = der.element(message, product.end + tables.SALE.size)
    _read_part(reading, tables.MODULE, message[transaction.end :])


def _read_part(reading: Reading, table: FieldTable, data: bytes) -> Values:
    if len(data) < table.size:
        raise ValueError(f"its message ends before the field {table.fields[len(table.unpack(data))].name}")
    values = read_table(reading, table, data)
    # A zero must not be taken for a field that nobody has set, which gets its usual value.
    reading.facts |= {each.fact: "0" for each in table if each.fact and values[each.name] == 0}
    return values


def _read_time(reading: Reading, value: int | str, fact: str) -> Moment | None:
    reading.facts.pop(fact, None)
    if isinstance(value, int):
        reading.findings.append(error("impossible-date", f"The time {value:08X} does not exist.", where=fact))
    if not value or isinstance(value, int):
        return None
    moment = Moment.of(datetime.fromisoformat(value))
    reading.facts[fact] = str(moment)
    return moment


def _read_rmv_product(reading: Reading, values: Values) -> None:
    for fact, name in (("price", "price_in_cents"), ("vdv.vat", "vat_in_hundredths")):
        reading.facts[fact] = str(Decimal(values[name]).scaleb(-2))
    reading.facts["currency"] = "EUR"
    if reading.facts["vdv.kind"] == "single" and values["to_type"] == tables.STOP:
        reading.facts["vdv.kind"] = "short"
    _read_passenger(reading, values["gender"], values["name"])


def _is_tagged(block: bytes) -> bool:
    try:
        return all(part.tag >= 0xC0 for part in der.elements(block))
    except ValueError:
        return False


def _read_tagged_product(reading: Reading, block: bytes) -> None:
    reading.details["product_block"] = block.hex()
    for part in der.elements(block) if _is_tagged(block) else ():
        if part.tag == tables.PASSENGER_TAG and len(part.value) >= tables.PASSENGER.size:
            gender = read_table(reading, tables.PASSENGER, part.value)["gender"]
            name = part.value[tables.PASSENGER.size :]
            _read_passenger(
                reading, gender, tables.PrintableString("name", len(name)).decode(int.from_bytes(name))
            )


def _read_passenger(reading: Reading, gender: int, name: str) -> None:
    """A name is given#family, or given@family where digits stand for the letters left out."""
    *given, family = re.split("[#@]", name, maxsplit=1)
    found = {
        "first_name": "".join(given),
        "last_name": family,
        "short_name": name if "@" in name else "",
        "vdv.gender": tables.GENDERS[gender] if gender < len(tables.GENDERS) else "",
    }
    reading.facts |= {fact: text for fact, text in found.items() if text}
