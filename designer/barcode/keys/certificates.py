"""X.509 certificates (RFC 5280), read by a plain walk because strict libraries refuse some railways'.

Malformed input raises ValueError. A certificate's own signature is not checked: a key is trusted
by whoever names its file.
"""

from datetime import date

from designer.barcode.keys.crypto import der, pkcs
from designer.barcode.keys.crypto.algorithms import SIGNATURES
from designer.barcode.keys.key import Key, usual_hash

_UTC_TIME, _GENERALIZED_TIME, _UTF8_STRING, _SET, _VERSION = 0x17, 0x18, 0x0C, 0x31, 0xA0
_COMMON_NAME, _ORGANISATION = b"\x55\x04\x03", b"\x55\x04\x0a"
_NO_END = date(9999, 12, 31)  # RFC 5280 4.1.2.5
_NO_START = date(2000, 1, 1)


def read_certificate(data: bytes) -> Key:
    body, _, _ = der.sequence(data)
    members = [member for member in der.elements(body.value) if member.tag != _VERSION]
    _, _, _, validity, subject, public, *_ = members
    numbers = pkcs.decode_public(der.encode(der.SEQUENCE, public.value))
    first, last = map(_read_day, der.elements(validity.value))
    names = dict(_read_name(part) for part in der.elements(subject.value))
    return Key(
        "",
        "",
        numbers,
        usual_hash(numbers),
        first_day=None if first == _NO_START else first,
        last_day=None if last == _NO_END else last,
        owner=names.get(_ORGANISATION, ""),
    )


def _read_day(time: der.TaggedValue) -> date:
    digits = time.value.decode("ascii")
    if time.tag == _UTC_TIME:
        digits = ("20" if digits < "50" else "19") + digits
    return date(int(digits[:4]), int(digits[4:6]), int(digits[6:8]))


def _read_name(part: der.TaggedValue) -> tuple[bytes, str]:
    oid, text = der.sequence(part.value)
    return oid.value, text.value.decode(errors="replace")


def self_signed(key: Key) -> bytes:
    """The same key always gives the same certificate."""
    algorithm = der.encode(der.SEQUENCE, der.identifier(SIGNATURES[key.kind, key.hash]))
    name = der.encode(
        der.SEQUENCE,
        *(
            der.encode(
                _SET,
                der.encode(der.SEQUENCE, der.encode(der.OID, oid), der.encode(_UTF8_STRING, text.encode())),
            )
            for oid, text in ((_ORGANISATION, key.owner[:64]), (_COMMON_NAME, key.file_stem))
            if text
        ),
    )
    validity = der.encode(
        der.SEQUENCE, _time(key.first_day or _NO_START, "000000"), _time(key.last_day or _NO_END, "235959")
    )
    version = der.encode(_VERSION, der.integer(2))
    serial = der.integer(int(key.fingerprint, 16))
    body = der.encode(der.SEQUENCE, version, serial, algorithm, name, validity, name, key.public_der)
    signature = der.encode(der.BIT_STRING, b"\0", key.signature(body))
    return der.encode(der.SEQUENCE, body, algorithm, signature)


def _time(day: date, clock: str) -> bytes:
    text = f"{day.year:04}{day:%m%d}{clock}Z".encode()
    return der.encode(_UTC_TIME, text[2:]) if 1950 <= day.year < 2050 else der.encode(_GENERALIZED_TIME, text)
