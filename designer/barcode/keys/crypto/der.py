"""Just enough tag-length-value coding (ITU-T X.690) for certificates, signatures and VDV envelopes.

The libraries refuse several certificates of the UIC key list. Malformed input raises ValueError.
"""

from functools import cache
from typing import NamedTuple

from designer.support.errors import InputError

INTEGER, BIT_STRING, OCTET_STRING, NULL, OID, SEQUENCE = 0x02, 0x03, 0x04, 0x05, 0x06, 0x30


class TaggedValue(NamedTuple):
    tag: int
    value: bytes
    end: int


def encode(tag: int, *parts: bytes) -> bytes:
    value = b"".join(parts)
    length = unsigned(len(value))
    if len(value) > 0x7F:
        length = bytes([0x80 | len(length)]) + length
    return unsigned(tag) + length + value


def integer(number: int) -> bytes:
    return encode(INTEGER, number.to_bytes(number.bit_length() // 8 + 1))


@cache
def identifier(dotted: str) -> bytes:
    from Crypto.Util.asn1 import DerObjectId

    return DerObjectId(dotted).encode()


def unsigned(number: int) -> bytes:
    """The number in as few bytes as hold it."""
    return number.to_bytes(max(1, (number.bit_length() + 7) // 8))


def element(data: bytes, start: int = 0) -> TaggedValue:
    """The element that begins at `start`. Tags have one byte or two."""
    at = start + (2 if data[start : start + 1] and data[start] & 0x1F == 0x1F else 1)
    if at >= len(data):
        raise InputError(f"the data ends inside the element at byte {start}")
    tag, length = int.from_bytes(data[start:at]), data[at]
    at += 1
    if length > 0x7F:
        count = length & 0x7F
        length = int.from_bytes(data[at : at + count])
        at += count
    if at + length > len(data):
        raise InputError(f"the data ends inside the element at byte {start}")
    return TaggedValue(tag, data[at : at + length], at + length)


def elements(data: bytes) -> list[TaggedValue]:
    """All the elements that follow one another in `data`."""
    found: list[TaggedValue] = []
    while (start := found[-1].end if found else 0) < len(data):
        found.append(element(data, start))
    return found


def sequence(data: bytes) -> list[TaggedValue]:
    """The members of the SEQUENCE with which `data` begins."""
    outer = element(data)
    if outer.tag != SEQUENCE:
        raise InputError("it is not a DER sequence")
    return elements(outer.value)


def integers(members: list[TaggedValue]) -> list[int]:
    """Read as unsigned, because some issuers leave out the zero before a set top bit."""
    if any(member.tag != INTEGER for member in members):
        raise InputError("a number was expected")
    return [int.from_bytes(member.value) for member in members]


def damage_of(cause: ValueError) -> str:
    """Why a key can't be read. Python's own words, as for bad base64, would mean nothing to a user."""
    return str(cause) if isinstance(cause, InputError) else "it is damaged"
