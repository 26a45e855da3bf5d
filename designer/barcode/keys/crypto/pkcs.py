"""Keys as DER and PEM. Malformed input raises ValueError.

Public keys (RFC 5280) are read by a tolerant walk, as certificates are. pycryptodome writes private keys
and reads DSA ones, which cryptography is about to drop. cryptography reads the others.
"""

import base64
import re
from contextlib import suppress
from itertools import pairwise

from designer.barcode.keys.crypto import der
from designer.barcode.keys.crypto.algorithms import CURVES, Dsa, Ecdsa, Ed25519, Numbers, Rsa
from designer.support.errors import InputError

_PEM_EDGE = re.compile(r"-----(BEGIN|END) ([A-Z0-9 ]{1,40})-----")
_OTHER_ALGORITHM = "its algorithm is none of DSA, ECDSA, Ed25519 and RSA"


def _integers(*numbers: int) -> bytes:
    return der.encode(der.SEQUENCE, *map(der.integer, numbers))


def encode_public(numbers: Numbers) -> bytes:
    match numbers:
        case Dsa():
            parameters, value = _integers(numbers.p, numbers.q, numbers.g), der.integer(numbers.y)
        case Ecdsa():
            parameters, value = der.identifier(numbers.curve), numbers.point
        case Ed25519():
            parameters, value = b"", numbers.point
        case Rsa():
            parameters, value = der.encode(der.NULL), _integers(numbers.n, numbers.e)
    algorithm = der.encode(der.SEQUENCE, der.identifier(numbers.oid), parameters)
    return der.encode(der.SEQUENCE, algorithm, der.encode(der.BIT_STRING, b"\0", value))


def decode_public(data: bytes) -> Numbers:
    algorithm, bit_string = der.sequence(data)
    oid, *others = der.elements(algorithm.value)
    parameters, value = others[0].value if others else b"", bit_string.value[1:]
    if _names(oid.value, Dsa.oid):
        p, q, g, y = der.integers(der.elements(parameters) + der.elements(value))
        return Dsa(p, q, g, y)
    if _names(oid.value, Ecdsa.oid):
        return Ecdsa.from_point(next((curve for curve in CURVES if _names(parameters, curve)), ""), value)
    if _names(oid.value, Ed25519.oid):
        return Ed25519(value)
    if _names(oid.value, Rsa.oid):
        n, e = der.integers(der.sequence(value))
        return Rsa(n, e)
    raise InputError(_OTHER_ALGORITHM)


def _names(content: bytes, oid: str) -> bool:
    return der.encode(der.OID, content) == der.identifier(oid)


def encode_private(numbers: Numbers) -> bytes:
    """PKCS #8 (RFC 5208), without a passphrase. Derived test keys are seeded with these bytes."""
    from Crypto.IO import PKCS8
    from Crypto.PublicKey import DSA, RSA
    from Crypto.Util.asn1 import DerObjectId, DerOctetString, DerSequence

    match numbers:
        case Dsa(p, q, g, y, int(secret)):
            return DSA.construct((y, g, p, q, secret), consistency_check=False).export_key("DER")
        case Rsa(n, e, (p, q)):
            parts = n, e, pow(e, -1, (p - 1) * (q - 1)), p, q
            return RSA.construct(parts, consistency_check=False).export_key("DER", pkcs=8)
        case Ecdsa(curve, _, int(secret)):
            private = DerSequence([1, DerOctetString(secret.to_bytes((numbers.bits + 7) // 8))])  # RFC 5915
            return PKCS8.wrap(private.encode(), Ecdsa.oid, key_params=DerObjectId(curve))
        case Ed25519(_, int(secret)):
            return PKCS8.wrap(DerOctetString(secret.to_bytes(32)).encode(), Ed25519.oid, key_params=None)
    raise InputError("it has no private half")


def decode_private(data: bytes) -> Numbers:
    """PKCS #8, or one of OpenSSL's older forms."""
    from Crypto.IO import PKCS8

    # DSA.import_key would test the primes again at every launch, which takes as long as 40 signatures.
    members = der.sequence(data)
    if [member.tag for member in members] == [der.INTEGER] * 6:
        _, p, q, g, _, secret = der.integers(members)
        return Dsa.from_secret(p, q, g, secret)
    oid = ""
    with suppress(ValueError):
        oid, private, parameters = PKCS8.unwrap(data)
    if oid != Dsa.oid:
        return _other_than_dsa(data)
    p, q, g, secret = der.integers(der.sequence(parameters or b"") + der.elements(private))
    return Dsa.from_secret(p, q, g, secret)


def _other_than_dsa(data: bytes) -> Numbers:
    from cryptography.exceptions import InternalError, UnsupportedAlgorithm
    from cryptography.hazmat.primitives.asymmetric import ec, ed25519, rsa
    from cryptography.hazmat.primitives.serialization import load_der_private_key

    try:
        # Rsa checks the numbers, after their size: the library's check of a huge key would take minutes.
        key = load_der_private_key(data, None, unsafe_skip_rsa_key_validation=True)
    except UnsupportedAlgorithm as cause:
        raise InputError("its algorithm or curve is not supported") from cause
    except (ValueError, TypeError, InternalError) as cause:
        raise InputError("it is damaged") from cause
    if isinstance(key, ec.EllipticCurvePrivateKey):
        curve = next((oid for oid, (_, name, _) in CURVES.items() if name == type(key.curve).__name__), "")
        return Ecdsa.from_secret(curve, key.private_numbers().private_value)
    if isinstance(key, ed25519.Ed25519PrivateKey):
        return Ed25519.with_secret(int.from_bytes(key.private_bytes_raw()))
    if isinstance(key, rsa.RSAPrivateKey):
        numbers = key.private_numbers()
        return Rsa(numbers.public_numbers.n, numbers.public_numbers.e, (numbers.p, numbers.q))
    raise InputError(_OTHER_ALGORITHM)


def to_pem(label: str, data: bytes) -> str:
    from Crypto.IO import PEM

    return PEM.encode(data, label) + "\n"


def pem_blocks(text: str) -> list[tuple[str, str]]:
    """The label and the body of each block. The libraries take one block only, in unbroken lines."""
    return [
        (begin[2], text[begin.end() : end.start()])
        for begin, end in pairwise(_PEM_EDGE.finditer(text))
        if (begin[1], end[1]) == ("BEGIN", "END")
    ]


def from_pem(text: str) -> bytes:
    """The content of a text that is one PEM block, even if a key list has run its lines together."""
    [(_, body)] = pem_blocks(text)
    return base64.b64decode(body)
