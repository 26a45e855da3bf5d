"""Cases of keys and seals, for every format that has one."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from datetime import timedelta
from functools import lru_cache
from typing import Literal

from designer.barcode.contract import Written
from designer.barcode.dosipas.frame import frame, read_frame
from designer.barcode.dosipas.writer import LIMITS
from designer.barcode.keys import Key
from designer.barcode.keys.crypto.signatures import Signature, decode_der, encode_raw
from designer.barcode.keys.variants import derive_key, short_signing
from designer.barcode.ssb.tables import DATA_BYTES, SIZE
from designer.issuing import seal
from designer.models.face.compose import compose
from designer.models.face.face import Face
from designer.qa.decks.faults.draft import Draft, Make, UnsuitedError

# Below 16, so that an SSB can name them.
_EXPIRED, _EARLY, _FORGED, _UNKNOWN = "TT011", "TT012", "TT013", "TT014"
_YEAR = timedelta(365)
_VDV_REMAINDER = 135  # a byte of the message that lies outside the signature

_derived = lru_cache(maxsize=32)(derive_key)


def _renamed(key: Key, key_id: str) -> Key:
    """The test key under another name. It saves making an RSA key, which takes seconds."""
    return replace(key, id=key_id) if key.kind == "rsa" and key.is_test else _derived(key, key_id)


def wrong_key(draft: Draft) -> Draft:
    return replace(draft, rekey=lambda key: _derived(key, key.id, "wrong"), publish=False)


def unknown_key(draft: Draft) -> Draft:
    return replace(draft, rekey=lambda key: _renamed(key, _UNKNOWN), publish=False)


def key_expired(draft: Draft) -> Draft:
    last = draft.at.day - timedelta(3)
    return replace(
        draft, rekey=lambda key: replace(_renamed(key, _EXPIRED), first_day=last - _YEAR, last_day=last)
    )


def key_not_yet_valid(draft: Draft) -> Draft:
    first = draft.last_day + timedelta(2)
    return replace(
        draft, rekey=lambda key: replace(_renamed(key, _EARLY), first_day=first, last_day=first + _YEAR)
    )


def key_forged(draft: Draft) -> Draft:
    return replace(draft, rekey=lambda key: replace(_renamed(key, _FORGED), forged=True))


def short(part: Literal["r", "s"]) -> Make:
    """Seal with a short signature. It uses a test key, because a chosen nonce would endanger a real one."""
    return lambda draft: replace(draft.with_barcode(key=""), rekey=lambda key: short_signing(key, part))


def in_frame_u1(draft: Draft) -> Draft:
    dynamic = {path: text for path, text in draft.design.barcode.dynamic.items() if path not in LIMITS}
    barcode = draft.design.barcode.changed(dosipas_version="1", dynamic=dynamic)
    return replace(draft, design=draft.design.changed(barcode=barcode))


def unflagged(draft: Draft) -> Draft:
    return replace(draft.with_barcode(key=""), context=replace(draft.context, marking="unflagged"))


@dataclass(frozen=True, eq=False)
class _Stuck(Key):
    """Signs the first content that it is given, and gives that seal for every other."""

    first: list[Signature] | None = None

    def sign(self, data: bytes) -> Signature:
        assert self.first is not None
        if not self.first:
            self.first.append(Key.sign(self, data))
        return self.first[0]


def content_changed(draft: Draft) -> Draft:
    """The seal of a ticket in the other class, or with another number, on this one's content."""
    if draft.design.barcode.kind == "vdv":
        return replace(draft, tamper=lambda written, face: flipped(written.payload, _VDV_REMAINDER))
    draft = draft.with_barcode(level2=False, dynamic={})

    def tamper(written: Written, face: Face) -> bytes:
        assert written.key
        stuck = _Stuck(**{field.name: getattr(written.key, field.name) for field in fields(Key)}, first=[])
        other_class = "1" if face.facts.text("travel_class") != "1" else "2"
        other_number = "A" if face.facts.text("ticket_number") != "A" else "B"
        original = draft.with_facts({"travel_class": other_class, "ticket_number": other_number}).design
        context = replace(draft, rekey=lambda key: stuck).sealing
        if not seal(original, compose(original, context.now)[0], context).payload:
            raise UnsuitedError("the ticket can't be issued in another class")
        return seal(draft.design, face, context).payload

    return replace(draft, tamper=tamper)


def flipped(payload: bytes, offset: int) -> bytes:
    return payload[:offset] + bytes([payload[offset] ^ 1]) + payload[offset + 1 :]


def ssb_seal_raw(size: int) -> Callable[[bytes], bytes]:
    """A seal of 160 bits as r and s in so many bytes each, in place of DER."""

    def change(payload: bytes) -> bytes:
        signature = decode_der(payload[DATA_BYTES:])
        assert signature
        return (payload[:DATA_BYTES] + encode_raw(*signature, size)).ljust(SIZE, b"\0")

    return change


def ssb_without_seal(payload: bytes) -> bytes:
    return payload[:DATA_BYTES].ljust(SIZE, b"\0")


def level2(*, stripped: bool) -> Make:
    def tamper(written: Written, face: Face) -> bytes:
        decoded = read_frame(written.payload)
        assert decoded
        signature = bytes.fromhex(decoded.value.pop("level2Signature"))
        return frame(decoded.value | ({} if stripped else {"level2Signature": flipped(signature, 10).hex()}))

    return lambda draft: replace(draft.with_barcode(level2=True), tamper=tamper)
