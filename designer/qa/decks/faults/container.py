"""Cases of #UT's frame and records. Unless the seal is the point, each is sealed anew, so that it has one fault."""

import zlib
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace

from designer.barcode.contract import LayoutField, Record, Written
from designer.barcode.keys import encode_der
from designer.barcode.keys.crypto.signatures import decode_raw
from designer.barcode.ut.container import Frame, compress, read_frame, seal
from designer.barcode.ut.records import PREFIX_BYTES, pack
from designer.barcode.ut.tlay import fields_of, tlay_record
from designer.issuing import seal as write
from designer.models.design.grid import parse_range
from designer.models.design.settings import CarrierRecord
from designer.models.face.compose import compose
from designer.models.face.face import Face
from designer.qa.decks.faults.draft import Draft, Make, UnsuitedError, tampered
from designer.support.findings import errors_in

_MOST_FILLER = 2048  # bytes, which no symbol holds
_ACCENTED = LayoutField(parse_range("O2:O12"), 0, "København H")
_OTHERWISE = {
    "to_name": ("Lisboa Oriente", "Stockholm C"),
    "travel_class": ("1", "2"),
    "price": ("1.00", "2.00"),
}


def framed(change: Callable[[Frame], Frame]) -> Make:
    return tampered(lambda payload: bytes(change(read_frame(payload, []))))


def _resealed(message_of: Callable[[Written, Face], bytes]) -> Make:
    def tamper(written: Written, face: Face) -> bytes:
        assert written.key
        frame = read_frame(written.payload, [])
        return bytes(seal(message_of(written, face), written.key, frame.header, frame.provider))

    return lambda draft: replace(draft, tamper=tamper)


def message(change: Callable[[bytes], bytes]) -> Make:
    """`change` gets the records' bytes, and gives the compressed message."""
    return _resealed(lambda written, face: change(pack(written.records)))


def record(name: str, change: Callable[[Record, Face], bytes]) -> Make:
    def message_of(written: Written, face: Face) -> bytes:
        if all(each.id != name for each in written.records):
            raise UnsuitedError(f"the barcode has no {name}")
        return compress(
            b"".join(change(each, face) if each.id == name else pack([each]) for each in written.records)
        )

    return _resealed(message_of)


def data(name: str, change: Callable[[bytes], bytes]) -> Make:
    return record(name, lambda old, face: pack([replace(old, data=change(old.data))]))


def message_too_long(payload: bytes) -> bytes:
    frame = read_frame(payload, [])
    start = frame.message_start
    return payload[: start - 4] + b"%04d" % min(len(frame.message) + 40, 9999) + payload[start:]


def record_too_long(records: bytes) -> bytes:
    return compress(records[:8] + b"9000" + records[PREFIX_BYTES:])


def padded_length(records: bytes) -> bytes:
    return compress(records[:8] + b"%4d" % int(records[8:PREFIX_BYTES]) + records[PREFIX_BYTES:])


def broken_stream(records: bytes) -> bytes:
    """The first block has type 3, which RFC 1951 doesn't define."""
    stream = compress(records)
    return stream[:2] + bytes([stream[2] | 0b110]) + stream[3:]


def bare_deflate(records: bytes) -> bytes:
    return zlib.compress(records, wbits=-zlib.MAX_WBITS)


def right_padded(frame: Frame) -> Frame:
    r, s = (number.to_bytes(28).ljust(32, b"\0") for number in decode_raw(frame.signature))
    return replace(frame, signature=r + s)


def in_der(frame: Frame) -> Frame:
    return replace(frame, signature=encode_der(*decode_raw(frame.signature)).ljust(64, b"\0"))


def with_field(field: LayoutField) -> Make:
    return record(
        "U_TLAY", lambda old, face: pack([tlay_record([*fields_of(face), field], old.data[:4].decode())])
    )


def _layout(face: Face, encoding: str, *, in_characters: bool) -> bytes:
    """U_TLAY with a field whose characters and bytes differ in number."""
    fields = [*fields_of(face), _ACCENTED]
    content = b"RCT2%04d" % len(fields)
    for field in fields:
        at, text = field.at, field.text.encode(encoding, "replace")
        length = len(field.text if in_characters else text)
        content += (
            b"%02d%02d%02d%02d%d%04d" % (at.row, at.column, at.height, at.width, field.style, length) + text
        )
    length = len(content.decode(encoding) if in_characters else content)
    return b"U_TLAY01%04d" % (PREFIX_BYTES + length) + content


lengths_in_characters = record("U_TLAY", lambda old, face: _layout(face, "utf-8", in_characters=True))
latin_1 = record("U_TLAY", lambda old, face: _layout(face, "latin-1", in_characters=False))
field_too_long = data("U_TLAY", lambda old: old[:17] + b"9000" + old[21:])
wrong_count = data("U_TLAY", lambda old: old[:4] + b"%04d" % (int(old[4:8]) + 7) + old[8:])
zero_padded_key = data("U_HEAD", lambda old: old[:4] + old[4:24].rstrip().ljust(20, b"\0") + old[24:])


def disagreeing(fact: str) -> Make:
    """U_FLEX is that of a ticket on which one fact is another."""

    def make(draft: Draft) -> Draft:
        shown = draft.held.details.get("layout_facts", {}).get(fact, "")
        if (
            shown.casefold() != draft.needs(fact).casefold()
            or len((draft.held.flex or {})["transportDocument"]) > 1
        ):
            raise UnsuitedError(f"U_TLAY and U_FLEX don't both hold one {fact}")
        if fact == "travel_class" and shown not in _OTHERWISE[fact]:
            raise UnsuitedError("the class is a letter")
        value = next(other for other in _OTHERWISE[fact] if other[:4].casefold() != shown[:4].casefold())
        other = draft.with_facts({fact: value} | ({"to_code": ""} if fact == "to_name" else {})).design

        def flex(old: Record, face: Face) -> bytes:
            theirs = next(
                each
                for each in compose(other, draft.context.now)
                if each.facts.text("page") == face.facts.text("page")
            )
            return pack(each for each in write(other, theirs, draft.context).records if each.id == old.id)

        return record("U_FLEX", flex)(draft)

    return make


def _with_record(draft: Draft, **content: str) -> Draft:
    added = CarrierRecord(id="9990XX", **content)
    return draft.with_barcode(records=(*draft.design.barcode.records, added))


def carriers_record(draft: Draft) -> Draft:
    return _with_record(draft, hex=bytes(range(0, 256, 16)).hex())


def largest(draft: Draft) -> Draft:
    """Filled with bytes that don't compress, until the symbol has no room left."""
    filler, symbol = draft.random.randbytes(_MOST_FILLER), draft.tickets()[0].symbol
    room = symbol.capacity if symbol else 0

    def filled(size: int) -> Draft:
        return _with_record(draft, hex=filler[:size].hex())

    def overflows(size: int) -> bool:
        ticket = filled(size).tickets()[0]
        is_cramped = any(each.where == "symbol" for each in errors_in(ticket.findings))
        return len(ticket.payload) > room or is_cramped

    if not (size := bisect_left(range(1, _MOST_FILLER), True, key=overflows)):
        raise UnsuitedError("the symbol is full already")
    return filled(size)
