"""Unaligned PER (ITU-T X.691), writing."""

from typing import Any

from designer.barcode.asn1.schema import Type
from designer.barcode.asn1.values import check
from designer.support.errors import InputError


def encode(kind: Type, value: Any) -> bytes:
    """The value's bytes. It is checked first: one overflow would shift every later element."""
    if problems := check(kind, value):
        raise InputError(" ".join(map(str, problems)))
    return encode_checked(kind, value)


def encode_checked(kind: Type, value: Any) -> bytes:
    """The bytes of a value in which `check` has found nothing."""
    return bytes(kind.codec.encode(_for_asn1tools(kind, value)))


def _for_asn1tools(kind: Type, value: Any) -> Any:
    """It takes a CHOICE as a pair of name and value, and octets as bytes."""
    if isinstance(value, dict):
        members = {name: _for_asn1tools(kind.members[name].type, item) for name, item in value.items()}
        return members.popitem() if kind.kind == "CHOICE" else members
    if isinstance(value, list):
        return [_for_asn1tools(kind.item, item) for item in value]
    return bytes.fromhex(value) if kind.kind == "OCTET STRING" else value
