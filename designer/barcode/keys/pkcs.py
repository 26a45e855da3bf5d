"""Keys as DER and PEM: SubjectPublicKeyInfo (RFC 5280), PKCS #8 (RFC 5208) and OpenSSL's older forms.

Malformed input raises ValueError.
"""

import base64
import re
from itertools import pairwise
from math import gcd

from designer.barcode.keys import der
from designer.barcode.keys.algorithms import Dsa, Ecdsa, Numbers, Rsa

_DSA = bytes.fromhex("2a8648ce380401")
_EC = bytes.fromhex("2a8648ce3d0201")
_RSA = bytes.fromhex("2a864886f70d010101")
_PEM_EDGE = re.compile(r"-----(BEGIN|END) ([A-Z0-9 ]{1,40})-----")


def _integers(*numbers: int) -> bytes:
    return der.encode(der.SEQUENCE, *map(der.integer, numbers))


def _algorithm(numbers: Numbers) -> bytes:
    match numbers:
        case Dsa():
            oid, parameters = _DSA, _integers(numbers.p, numbers.q, numbers.g)
        case Ecdsa():
            oid, parameters = _EC, der.encode(der.OID, bytes.fromhex(numbers.curve))
        case Rsa():
            oid, parameters = _RSA, der.encode(der.NULL)
    return der.encode(der.SEQUENCE, der.encode(der.OID, oid), parameters)


def encode_public(numbers: Numbers) -> bytes:
    match numbers:
        case Dsa():
            value = der.integer(numbers.y)
        case Ecdsa():
            value = numbers.point
        case Rsa():
            value = _integers(numbers.n, numbers.e)
    return der.encode(der.SEQUENCE, _algorithm(numbers), der.encode(der.BIT_STRING, b"\0", value))


def decode_public(data: bytes) -> Numbers:
    algorithm, bit_string = der.sequence(data)
    oid, parameters = _read_algorithm(algorithm)
    value = bit_string.value[1:]
    if oid == _DSA:
        p, q, g, y = der.integers(der.elements(parameters) + der.elements(value))
        return Dsa(p, q, g, y)
    if oid == _EC:
        return Ecdsa.from_point(parameters.hex(), value)
    n, e = der.integers(der.sequence(value))
    return Rsa(n, e)


def _read_algorithm(algorithm: der.Element) -> tuple[bytes, bytes]:
    oid, *parameters = der.elements(algorithm.value)
    if oid.value not in (_DSA, _EC, _RSA):
        raise ValueError("its algorithm is none of DSA, ECDSA and RSA")
    return oid.value, parameters[0].value if parameters else b""


def encode_private(numbers: Numbers) -> bytes:
    match numbers:
        case Dsa(secret=int(secret)):
            value = der.integer(secret)
        case Ecdsa(secret=int(secret)):
            octets = der.encode(der.OCTET_STRING, secret.to_bytes((numbers.bits + 7) // 8))
            value = der.encode(der.SEQUENCE, der.integer(1), octets)
        case Rsa(n, e, (p, q)):
            d = pow(e, -1, (p - 1) * (q - 1))
            value = _integers(0, n, e, d, p, q, d % (p - 1), d % (q - 1), pow(q, -1, p))
        case _:
            raise ValueError("it has no private half")
    wrapped = der.encode(der.OCTET_STRING, value)
    return der.encode(der.SEQUENCE, der.integer(0), _algorithm(numbers), wrapped)


def decode_private(data: bytes) -> Numbers:
    members = der.sequence(data)
    _, second, third, *_ = members
    if second.tag != der.SEQUENCE:
        return _traditional(members, "")
    oid, parameters = _read_algorithm(second)
    if oid == _DSA:
        p, q, g, secret = der.integers(der.elements(parameters) + der.elements(third.value))
        return Dsa.from_secret(p, q, g, secret)
    return _traditional(der.sequence(third.value), parameters.hex())


def _traditional(members: list[der.Element], curve: str) -> Numbers:
    _, second, *rest = members
    if second.tag == der.OCTET_STRING:  # RFC 5915
        named = [der.element(member.value).value.hex() for member in rest if member.tag == 0xA0]
        return Ecdsa.from_secret(named[0] if named else curve, int.from_bytes(second.value))
    if len(members) == 6:
        _, p, q, g, _, secret = der.integers(members)
        return Dsa.from_secret(p, q, g, secret)
    _, n, e, _, p, q, *_ = der.integers(members)
    if p * q != n or min(p, q) < 3 or gcd(e, (p - 1) * (q - 1)) * gcd(p, q) != 1:
        raise ValueError("its RSA numbers do not belong together")
    return Rsa(n, e, (p, q))


def to_pem(label: str, data: bytes) -> str:
    text = base64.b64encode(data).decode()
    lines = [text[start : start + 64] for start in range(0, len(text), 64)]
    return "\n".join([f"-----BEGIN {label}-----", *lines, f"-----END {label}-----", ""])


def pem_blocks(text: str) -> list[tuple[str, str]]:
    """The label and the body of each block."""
    edges = list(_PEM_EDGE.finditer(text))
    return [
        (begin[2], text[begin.end() : end.start()])
        for begin, end in pairwise(edges)
        if (begin[1], end[1]) == ("BEGIN", "END")
    ]


def from_pem(text: str) -> bytes:
    """The content of a text that is one PEM block."""
    [(_, body)] = pem_blocks(text)
    return base64.b64decode(body)
