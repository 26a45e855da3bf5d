"""U_TLAY, the ticket's layout (ERA B.12 10.4.1)."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import chain

from designer.barcode.contract import LayoutField, Record
from designer.barcode.ut.numbers import digits, read_number, skip_characters
from designer.models.design.grid import COLUMNS, TLAY_ROWS, Range
from designer.models.face.face import Face, Span, draw_rows, spans_of
from designer.support.errors import InputError
from designer.support.findings import Finding, error, note, warning
from designer.support.text import counted, printable, wrap

CLAUSE = "B.12 10.4.1"
_PREFIX = re.compile(rb"([0-9 ][0-9])" * 4 + rb"([0-9])((?= {0,3}[0-9])[0-9 ]{4})")
_PREFIX_BYTES = 13
_KEPT_FIELDS = 2048  # most fields recur from ticket to ticket


def fields_of(face: Face) -> list[LayoutField]:
    fields = [
        LayoutField(text.at, text.field.style, text.tlay)
        for text in face.tlay
        if text.tlay or text.field.verbatim
    ]
    if face.settings.tlay_order == "long-last" and fields and len(fields[-1].text) < 2:
        longer = [index for index, field in enumerate(fields) if len(field.text) > 1]
        if longer:
            fields.append(fields.pop(longer[-1]))
    return fields


def tlay_record(fields: Sequence[LayoutField], standard: str = "RCT2") -> Record:
    if not re.fullmatch("[ -~]{1,4}", standard):
        raise InputError(f'U_TLAY names its layout standard in 4 characters, such as RCT2, not "{standard}".')
    head = b"%-4s%04d" % (standard.encode(), len(fields))
    return Record("U_TLAY", "01", head + b"".join(map(_field_bytes, fields)))


@lru_cache(maxsize=_KEPT_FIELDS)
def _field_bytes(field: LayoutField) -> bytes:
    at, text = field.at, field.text.encode()
    if max(at.row, at.column, at.height, at.width) > 99:
        raise InputError(f"U_TLAY has two digits for a field's place and size, which {at} exceeds. Move it.")
    place = b"%02d%02d%02d%02d%d" % (at.row, at.column, at.height, at.width, field.style)
    return place + digits(len(text), 4, f"The text at {at}") + text


def rows_of(fields: Iterable[LayoutField]) -> list[str]:
    """The text of each line, as a device shows it. A field of one line is never wrapped."""
    return list(_rows(tuple(fields)))


@lru_cache(maxsize=64)  # a batch reads a chunk of tickets, and then judges them
def _rows(fields: tuple[LayoutField, ...]) -> list[str]:
    return [row.rstrip() for row in draw_rows(chain.from_iterable(map(spans_in, fields)))]


@lru_cache(maxsize=_KEPT_FIELDS)
def spans_in(field: LayoutField) -> tuple[Span, ...]:
    text = printable(field.text.replace("\r\n", "\n"))
    wraps = field.at.height > 1 and field.at.width
    return spans_of(field.at, tuple(wrap(text, field.at.width) if wraps else text.split("\n")))


def read_tlay(record: Record, findings: list[Finding]) -> tuple[str, list[LayoutField]]:
    """The layout standard and the fields."""
    data = record.data
    standard = data[:4].decode("latin-1").strip(" \0")
    declared = read_number(data[4:8], "The number of fields", findings)
    if declared is None or len(data) < 8:
        findings.append(_damage(4, "the number of fields is missing"))
        return standard, []
    attempts = []
    for measure in (_in_bytes, skip_characters, _in_either):
        found: list[Finding] = []
        attempts.append((_fields(data, measure, found), found))
        if is_whole := not any(finding.severity == "error" for finding in found):
            break
    fields, found = attempts[-1] if is_whole else max(attempts, key=lambda attempt: len(attempt[0]))
    findings += dict.fromkeys(found)
    if is_whole and declared != len(fields):
        findings.append(
            _tolerated("tlay-count", f"It declares {counted(declared, 'field')}, and holds {len(fields)}.")
        )
    findings += _oddities(standard, fields)
    return standard, fields


def _in_bytes(data: bytes, start: int, length: int) -> int | None:
    return start + length if start + length <= len(data) else None


def _in_either(data: bytes, start: int, length: int) -> int | None:
    ends = (_in_bytes(data, start, length), skip_characters(data, start, length))
    return next((end for end in ends if end and (end == len(data) or _PREFIX.match(data, end))), ends[0])


def _fields(
    data: bytes, measure: Callable[[bytes, int, int], int | None], findings: list[Finding]
) -> list[LayoutField]:
    fields, start = [], 8
    while start < len(data):
        prefix = _PREFIX.match(data, start)
        if prefix and measure is _in_bytes and (size := prefix[6]).isdigit():
            stop = start + _PREFIX_BYTES + int(size)
            if field := _sound(data[start:stop]):
                fields.append(field)
                start = stop
                continue
        length = prefix and read_number(prefix[6], "A field's length", findings)
        if not prefix or length is None:
            if data[start:].strip(b"\0 \r\n"):
                shown = ascii(data[start : start + _PREFIX_BYTES].decode("latin-1"))
                findings.append(_damage(start, f"{shown} starts no field"))
            break
        row, column, height, width, style = map(int, prefix.groups()[:5])
        at, start = Range(row, column, height, width), prefix.end()
        end = measure(data, start, length)
        if end is None:
            findings.append(
                _damage(start - 4, f"a field claims {counted(length, 'byte')}, but has {len(data) - start}")
            )
        elif end - start != length:
            text = (
                f"The field on line {row} counts {counted(length, 'character')}, not its {end - start} bytes."
            )
            findings.append(_tolerated("length-in-characters", text))
        fields.append(LayoutField(at, style, _text(data[start:end], row, findings)))
        start = end or len(data)
    return fields


@lru_cache(maxsize=_KEPT_FIELDS)
def _sound(data: bytes) -> LayoutField | None:
    """The field in these bytes, if it is whole and in UTF-8."""
    prefix, text = data[:_PREFIX_BYTES], data[_PREFIX_BYTES:].decode(errors="replace")
    if len(data) != _PREFIX_BYTES + int(prefix[9:]) or "\ufffd" in text:
        return None
    at = Range(int(prefix[:2]), int(prefix[2:4]), int(prefix[4:6]), int(prefix[6:8]))
    return LayoutField(at, int(prefix[8:9]), text)


def _text(data: bytes, row: int, findings: list[Finding]) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError:
        findings.append(
            _tolerated("tlay-encoding", f"The field on line {row} is not UTF-8, and was read as Latin-1.")
        )
        return data.decode("latin-1")


def _oddities(standard: str, fields: list[LayoutField]) -> list[Finding]:
    odd_fields: dict[str, list[Range]] = {}
    for field in fields:
        for oddity in _oddities_of(field, standard):
            odd_fields.setdefault(oddity, []).append(field.at)
    findings = []
    for oddity, odd in odd_fields.items():
        more = f", and {len(odd) - 1} more like it" if len(odd) > 1 else ""
        text = f"The field at line {odd[0].row}, column {odd[0].column} {oddity}{more}."
        findings.append(_tolerated("tlay-field", text))
    if standard != "RCT2":
        text = f"The layout standard is {standard!a}; an international ticket needs RCT2."
        findings.append(note("tlay-standard", text, clause=CLAUSE, where="U_TLAY"))
    return findings


@lru_cache(maxsize=_KEPT_FIELDS)
def _oddities_of(field: LayoutField, standard: str) -> list[str]:
    at = field.at
    found = {
        f"starts below line {TLAY_ROWS - 1}": at.row >= TLAY_ROWS,
        f"reaches beyond column {COLUMNS}": at.right > COLUMNS and standard == "RCT2",
        "has no width or no height": not (at.width and at.height),
        "has more text than room": _overflows(field),
        "has a backslash and an n for a line break": "\\n" in field.text,
        "has a formatting digit above 7": field.style > 7,
    }
    return [oddity for oddity, applies in found.items() if applies]


def _overflows(field: LayoutField) -> bool:
    at, text = field.at, field.text
    if not (at.width and at.height) or (len(text) <= at.width and "\n" not in text):
        return False
    lines = wrap(text.rstrip(), at.width)
    return len(lines) > at.height or max(map(len, lines)) > at.width


def _tolerated(rule: str, message: str) -> Finding:
    return warning(rule, message, clause=CLAUSE, where="U_TLAY")


def _damage(offset: int, cause: str) -> Finding:
    return error("damaged", f"Damaged at byte {offset + 12}: {cause}.", clause=CLAUSE, where="U_TLAY")
