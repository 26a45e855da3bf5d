"""The sequence of records inside a #UT message (ERA B.12 10.2)."""

import re
from collections.abc import Iterable

from designer.barcode.contract import Record
from designer.barcode.ut.numbers import digits, read_number, skip_characters
from designer.support.findings import Finding, error, warning
from designer.support.text import counted

CLAUSE = "B.12 10.2"
PREFIX_BYTES = 12
_PREFIX = re.compile(rb"(?:[0-9]{4}[ -~]{2}|[0-9A-Z][!-~]{5})[0-9A-Z ]{2}(?= {0,3}[0-9])[0-9 ]{4}")
_STANDARD_PREFIX = re.compile(rb"U_(?:HEAD|TLAY|FLEX)[0-9]{6}")
_MOST = 1000
# By how many bytes issuers miscount: a field is wider, or the prefix is left out.
_SLIPS = (1, -1, 2, -2, PREFIX_BYTES)


def pack(records: Iterable[Record]) -> bytes:
    return b"".join(
        f"{record.id}{record.version}".encode()
        + digits(PREFIX_BYTES + len(record.data), 4, f"Record {record.id}")
        + record.data
        for record in records
    )


def starts_with_record(data: bytes) -> bool:
    return data[:6] in (b"U_HEAD", b"U_TLAY", b"U_FLEX") and _PREFIX.match(data) is not None


def unpack(data: bytes, findings: list[Finding], *, bare: bool = False) -> list[Record]:
    """Every record that can be found. `bare` records come without a container, often from an editor."""
    records: list[Record] = []
    start = 0
    while start < len(data):
        if records and _is_padding(data[start:]):
            text = f"The last record is followed by {counted(len(data) - start, 'byte')} of padding."
            findings.append(warning("record-padding", text, clause=CLAUSE))
            break
        length = None
        if _PREFIX.match(data, start):
            name, version = data[start : start + 6].decode(), data[start + 6 : start + 8].decode()
            length = read_number(data[start + 8 : start + 12], f"The length of {name}", findings)
        if length is None or len(records) == _MOST:
            shown = ascii(data[start : start + PREFIX_BYTES].decode("latin-1"))
            cause = f"{shown} starts no record" if length is None else f"there are over {_MOST} records"
            findings.append(_damage(start, cause))
            break
        end = _end(data, start, length, name, findings)
        if end is None:
            following = _STANDARD_PREFIX.search(data, start + PREFIX_BYTES)
            end = following.start() if following else len(data)
            cause = f"{name} claims {counted(length, 'byte')}, but has {end - start}"
            findings.append(
                warning("record-length", f"{cause}.", clause=CLAUSE) if bare else _damage(start + 8, cause)
            )
        records.append(Record(name, version, data[start + PREFIX_BYTES : end]))
        start = end
    return records


def _end(data: bytes, start: int, length: int, name: str, findings: list[Finding]) -> int | None:
    """Where a record ends. Its stated length counts if the next record, or the end of the data, lies there."""
    if length < PREFIX_BYTES:
        return None
    end, by_characters = start + length, skip_characters(data, start, length)
    # One byte before a record can look like a record too, so a standard id is the better witness.
    is_surer = by_characters not in (None, end) and _STANDARD_PREFIX.match(data, by_characters or 0)
    if _is_boundary(data, end) and not is_surer:
        return end
    if by_characters and _is_boundary(data, by_characters):
        text = f"The length of {name} counts {length} characters, not its {by_characters - start} bytes."
        findings.append(warning("length-in-characters", text, clause="B.12 10.1.3"))
        return by_characters
    if end < len(data) and _is_padding(data[end:]):
        return end
    for real in (end + slip for slip in _SLIPS if length + slip >= PREFIX_BYTES):
        if _STANDARD_PREFIX.match(data, real) or (end < real <= len(data) and _is_boundary(data, real)):
            text = f"{name} claims {counted(length, 'byte')}, but has {real - start}."
            findings.append(warning("record-length", text, clause=CLAUSE))
            return real
    return None


def _is_boundary(data: bytes, at: int) -> bool:
    """Whether a record starts here. Digits can look like a carrier's record, so its length must fit too."""
    if at == len(data) or _STANDARD_PREFIX.match(data, at):
        return True
    length = read_number(data[at + 8 : at + 12], "", []) if _PREFIX.match(data, at) else None
    if length is None or not PREFIX_BYTES <= length <= len(data) - at:
        return False
    # An id without a company code is more likely chance, so what follows it must fit as well.
    is_usual = data[at : at + 4].isdigit() or data[at : at + 1].isalpha()
    return is_usual or _is_padding(data[at + length :]) or bool(_PREFIX.match(data, at + length))


def _is_padding(data: bytes) -> bool:
    return not data.strip(b"\0 \r\n")


def _damage(offset: int, cause: str) -> Finding:
    return error("damaged", f"Damaged at byte {offset} of the records: {cause}.", clause=CLAUSE)
