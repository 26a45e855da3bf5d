"""Writing #UT in stages, so that a deliberate fault can come between any two:

`bytes(seal(compress(pack(records_of(order, provider).records)), key, header, provider))`
"""

import re
from dataclasses import replace
from datetime import UTC

from designer.barcode.contract import Order, Record, Written
from designer.barcode.formats import key_name, provider_of, unsuited
from designer.barcode.ut import head
from designer.barcode.ut.container import CLAUSE, compress, seal
from designer.barcode.ut.records import pack
from designer.barcode.ut.tlay import fields_of, tlay_record
from designer.models.design.settings import CarrierRecord
from designer.support.errors import InputError
from designer.support.findings import Finding, error, warning

_STANDARD = ("U_HEAD", "U_TLAY", "U_FLEX")
# What UIC's reference library writes, and what KItinerary inflates.
_USUAL_MESSAGE, _USUAL_RECORDS = 2048, 4096


def write(order: Order) -> Written:
    key = order.keys.signing_key(key_name(order.barcode))
    provider = provider_of(order, key)
    made = records_of(order, provider)
    findings, payload = [*unsuited(order.barcode.kind, order.face.layout), *made.findings], b""
    if made.records:
        try:
            records = pack(made.records)
            frame = seal(compress(records), key, int(order.barcode.header), provider)
            payload = bytes(frame)
        except InputError as cause:
            findings.append(error("barcode-limit", str(cause), clause=CLAUSE))
        else:
            if len(frame.message) > _USUAL_MESSAGE or len(records) > _USUAL_RECORDS:
                message = (
                    f"The records have {len(records)} bytes, {len(frame.message)} when compressed. Some "
                    f"readers stop at {_USUAL_RECORDS} and {_USUAL_MESSAGE}. Shorten them if those must read it."
                )
                findings.append(warning("ut-size", message))
    return replace(made, payload=payload, findings=tuple(findings), key=key)


def records_of(order: Order, provider: str) -> Written:
    """The records, U_FLEX's value and the findings, without a payload. No records if one can't be made."""
    barcode, face = order.barcode, order.face
    findings: list[Finding] = []
    records = [head_of(order, provider, findings).record()] if barcode.head else []
    flex, is_whole = None, True
    try:
        is_reference = barcode.use_case == "reference" and "fcb" in barcode.kind  # B.12 11.2.3
        if "tlb" in barcode.kind and not is_reference and (fields := fields_of(face)):
            records.append(tlay_record(fields, barcode.layout_standard))
        if "fcb" in barcode.kind:
            from designer.barcode.fcb.writer import content

            made = content(order, provider)
            flex, is_whole = made.value, bool(made.data)
            findings += made.findings
            records.append(Record("U_FLEX", made.version.labels[0], made.data))
        records = _with_carriers_records(records, order)
        if not records:
            raise InputError("The barcode would hold no record. Add a field, or U_HEAD.")
    except InputError as cause:
        findings.append(error("barcode-record", str(cause), clause="B.12 10.2"))
        is_whole = False
    return Written(b"", tuple(findings), records=tuple(records) if is_whole else (), flex=flex)


def head_of(order: Order, provider: str, findings: list[Finding]) -> head.Head:
    facts = order.face.facts
    flags = (
        head.INTERNATIONAL * facts.flag("international")
        + head.AGENT * order.face.settings.agency
        + head.SPECIMEN * order.specimen
    )
    made = head.Head(
        issuer=provider.zfill(4),  # the security provider, as in every issued ticket that we know
        ticket_key=facts.text("ticket_number"),
        time=facts.issued_at.astimezone(UTC).strftime(head.TIME_FORMAT),
        flags=str(flags),
        language=facts.text("language").upper(),
        second_language=facts.text("second_language").upper(),
    )
    if by_hand := order.barcode.head_elements:
        made = replace(made, **{str(name): text for name, text in by_hand.items()})
    for element in made.unfit():
        width, text = head.WIDTHS[element], getattr(made, element)
        message = f'U_HEAD holds {width} ASCII characters here, not "{text}". Change it.'
        fact = "ticket_number" if element == "ticket_key" else element
        findings.append(error("barcode-limit", message, clause=head.CLAUSE, where=fact))
    return made


def _with_carriers_records(standard: list[Record], order: Order) -> list[Record]:
    """Append the carriers' records. An entry with a standard id and no content moves that record to its place."""
    listed: list[Record] = []
    for entry, text in zip(order.barcode.records, order.face.records, strict=True):
        if entry.id in _STANDARD and not (entry.text or entry.hex):
            listed += [record for record in standard if record.id == entry.id]
            standard = [record for record in standard if record.id != entry.id]
        else:
            listed.append(_carriers_record(entry, text))
    return standard + listed


def _carriers_record(entry: CarrierRecord, text: str) -> Record:
    if not re.fullmatch("[0-9]{4}[ -~]{2}|[0-9A-Z][!-~]{5}", entry.id):
        raise InputError(f'A record\'s id is a company code and 2 characters, like 9990XY, not "{entry.id}".')
    if not re.fullmatch("[0-9]{2}", entry.version):
        raise InputError(f'The version of record {entry.id} is 2 digits, like 01, not "{entry.version}".')
    if entry.text and entry.hex:
        raise InputError(f"Record {entry.id} has both text and hex. Keep one.")
    try:
        return Record(entry.id, entry.version, bytes.fromhex(entry.hex) or text.encode())
    except ValueError as cause:
        raise InputError(f"The hex of record {entry.id} is not pairs of 0-9 and a-f. Mend it.") from cause
