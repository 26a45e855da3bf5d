"""Reading #UT, and its records when they come without the container."""

from datetime import UTC, date, timedelta

from designer.barcode.contract import Reading
from designer.barcode.fcb.reader import read_flex
from designer.barcode.fcb.versions import EITHER, LIBRARY, STANDARD
from designer.barcode.keys import KeyRing, check_seal
from designer.barcode.keys.key import SPECIMEN_PROVIDER
from designer.barcode.readings import FoundFacts, take_seal
from designer.barcode.ut import head
from designer.barcode.ut.container import CLAUSE, MAGICS, Frame, inflate, read_frame
from designer.barcode.ut.db_record import add_db_facts
from designer.barcode.ut.positions import layout_facts
from designer.barcode.ut.records import starts_with_record, unpack
from designer.barcode.ut.tlay import read_tlay
from designer.models.facts.moments import Moment
from designer.support.findings import error, note, warning

_HALF_A_YEAR = timedelta(182)
_FORMS = {
    "der": "in DER",
    "raw": "as r and s",
    "right-padded": "as r and s padded on the right, which UIC's reference reader refuses",
    "packed": "as r and s with all the padding after them",
}


def read(payload: bytes, ring: KeyRing, day: date | None = None, dialect: str = STANDARD) -> Reading | None:
    if starts_with_record(payload):
        return _read_bare(payload, day)
    if not (payload.startswith(MAGICS[0]) or (payload.startswith(MAGICS[1]) and payload[3:9].isdigit())):
        return None
    reading = Reading("ut", payload, flex_dialect=dialect)
    frame = read_frame(payload, reading.findings)
    reading.version, reading.provider, reading.key_id = str(frame.header or ""), frame.provider, frame.key_id
    reading.specimen = frame.key_id.upper().startswith("TT")  # B.12 11.5.11
    _check_seal(reading, frame, ring)
    data, is_whole = inflate(frame, reading.findings)
    # Once the stream has broken off, that the last record is short is no news.
    reading.records = unpack(data, reading.findings if is_whole else [])
    if is_whole and not data:
        reading.findings.append(error("damaged", "The message holds no record.", clause=CLAUSE))
    _read_records(reading, day)
    if reading.flex_dialect == EITHER and dialect == STANDARD and not _starts_as_shown(reading):
        other = read(payload, ring, day, LIBRARY)
        return other if other and _starts_as_shown(other) else reading
    return reading


def _starts_as_shown(reading: Reading) -> bool:
    """The first day in U_TLAY can tell which dialect U_FLEX is in."""
    shown = reading.details.get("layout_facts", {}).get("valid_from", "")[:10]
    return bool(shown) and shown == reading.facts.get("valid_from", "")[:10]


def _read_bare(payload: bytes, day: date | None) -> Reading:
    reading = Reading("tlay", payload)
    reading.records = unpack(payload, reading.findings, bare=True)
    ids = {record.id for record in reading.records}
    reading.kind = "fcb" if "U_FLEX" in ids and "U_TLAY" not in ids else "tlay"
    _read_records(reading, day)
    reading.version = reading.flex_version if reading.kind == "fcb" else ""
    return reading


def _check_seal(reading: Reading, frame: Frame, ring: KeyRing) -> None:
    if frame.signature and not any(frame.signature):
        return
    seal = check_seal(ring, frame.provider, frame.key_id, frame.message, frame.signature)
    take_seal(reading, seal)
    if seal.status == "valid" and seal.form != ("der" if len(frame.signature) == 50 else "raw"):
        message = f"Header {frame.header} holds its seal {_FORMS[seal.form]}."
        reading.findings.append(warning("ut-seal-form", message, clause=CLAUSE))


def _read_records(reading: Reading, day: date | None) -> None:
    from_flex: FoundFacts | None = None
    heads: list[head.Head] = []
    for record in reading.records:
        if record.id == "U_HEAD":
            heads.append(head.read_head(record, reading.findings))
        elif record.id == "U_TLAY":
            standard, fields = read_tlay(record, reading.findings)
            if not reading.layout:
                reading.layout_standard, reading.layout = standard, fields
        elif record.id == "U_FLEX":
            from_flex = read_flex(reading, record.version, record.data, "U_FLEX") or from_flex
    ids = [record.id for record in reading.records]
    for name in ("U_HEAD", "U_TLAY", "U_FLEX"):
        if ids.count(name) > 1:
            message = f"There are {ids.count(name)} such records. The facts are those of the first."
            reading.findings.append(warning("repeated-record", message, where=name))
    if reading.kind == "ut" and "U_TLAY" in ids and not heads and "U_FLEX" not in ids:
        reading.findings.append(
            warning("head", "A TLB must have U_HEAD, and this has none.", clause=head.CLAUSE)
        )
    found = from_flex or FoundFacts()
    for record in reading.records:
        if record.id == "0080BL" and not from_flex:
            add_db_facts(record, found)
    # An import is a specimen of the made-up issuer under a test key, though its face keeps the railway's code.
    if heads and heads[0].issuer == SPECIMEN_PROVIDER and reading.key_id.startswith("TT"):
        found.put("issuer", SPECIMEN_PROVIDER)
    if heads:
        _add_head(reading, heads[0], found)
    if reading.layout:
        _add_layout(reading, found, day, has_flex=bool((reading.flex or {}).get("transportDocument")))
    if heads:  # U_HEAD names the security provider, who is the issuer unless a record names another
        found.put("issuer", heads[0].issuer)
    found.into(reading)


def _add_head(reading: Reading, first: head.Head, found: FoundFacts) -> None:
    reading.details["head"] = first.elements() | {"agency": first.has(head.AGENT)}
    reading.specimen |= first.has(head.SPECIMEN)
    issued = when if (when := first.issued) and 1990 <= when.year < 2300 else None
    found.add(
        {
            "ticket_number": first.ticket_key,
            "issued_at": issued and Moment.of(issued.replace(tzinfo=UTC)),
            "international": "yes" if first.has(head.INTERNATIONAL) else "no",
            "language": first.language.lower(),
            "second_language": first.second_language.lower(),
        }
    )


def _add_layout(reading: Reading, found: FoundFacts, day: date | None, has_flex: bool) -> None:
    issued = found.moments.get("issued_at")
    start = issued.day if issued else date((day or date.today()).year, 1, 2)
    if has_flex and (sent := found.moments.get("departure") or found.moments.get("loading_from")):
        start = sent.day - _HALF_A_YEAR  # row G has no year, so it can't disagree with U_FLEX's
    printed = layout_facts(reading.layout, reading.layout_standard, start)
    reading.details["layout_facts"] = printed.facts
    if len(printed.trains) > 1:
        reading.details["layout_trains"] = printed.trains
    if has_flex:
        # U_FLEX says it exactly. But a car carriage has no place for its times, which end its validity.
        if "valid_until" not in found.moments:
            found.add({name: printed.moments.get(name) for name in ("departure", "arrival")})
        return
    found.add(printed.moments)
    found.add(printed.facts)
    found.limits = printed.limits
    if not issued and (departure := printed.moments.get("departure")):
        message = f"Without U_HEAD the year of row G is uncertain. It was read as {departure.day.year}."
        reading.findings.append(note("tlay-year", message, where="U_TLAY"))
