"""Private keys under a passphrase: PKCS #8 (RFC 5958), OpenSSL's older PEM form and PKCS #12.

Malformed input raises ValueError.
"""

import warnings
from math import prod
from typing import TYPE_CHECKING

from designer.barcode.keys import der
from designer.models.errors import InputError

if TYPE_CHECKING:
    from cryptography.hazmat.primitives.asymmetric.types import PrivateKeyTypes

VARIABLE = "RCT2_DESIGNER_PASSPHRASE"

_ROUNDS = 210_000  # OWASP's figure for PBKDF2 with SHA-512
_MOST_ROUNDS = 10_000_000
_DEEPEST = 20


class PassphraseError(InputError):
    """A private key is locked, and the passphrase is missing or wrong. The caller may ask and try again."""

    def __init__(self, name: str, tried: bool = False) -> None:
        self.name, self.tried = name, tried
        super().__init__(name, tried)

    @property
    def key(self) -> str:
        """As a store knows it."""
        return self.name.removeprefix("key ")

    def __str__(self) -> str:
        if self.tried:
            return f"The passphrase does not open {self.name}. Try again with the right one."
        return f"{self.name} is under a passphrase. Type it when asked, or set {VARIABLE}."


def lock(private: bytes, passphrase: str) -> bytes:
    from Crypto.IO import PKCS8

    _, algorithm, key = der.sequence(private)
    oid, parameters = der.elements(algorithm.value)
    return PKCS8.wrap(
        key.value,
        _dotted(oid),
        passphrase=_bytes(passphrase),
        protection="PBKDF2WithHMAC-SHA512AndAES256-CBC",
        prot_params={"iteration_count": _ROUNDS},
        key_params=der.encode(parameters.tag, parameters.value),  # type: ignore[arg-type]
    )


def _dotted(oid: der.Element) -> str:
    from Crypto.Util.asn1 import DerObjectId

    return str(DerObjectId().decode(der.encode(der.OID, oid.value)).value)


def unlock(data: bytes, passphrase: str | None, name: str) -> bytes:
    """The plain PKCS #8 of a locked key, which is DER or a PEM block."""
    from cryptography.hazmat.primitives import serialization

    if not passphrase:
        raise PassphraseError(name)
    _refuse_endless_rounds(data)
    is_pem = data.startswith(b"-----")
    load = serialization.load_pem_private_key if is_pem else serialization.load_der_private_key
    with warnings.catch_warnings(action="ignore"):  # about DSA, which B.12 demands
        try:
            return _plain(load(data, _bytes(passphrase)))
        except _refusals() as cause:
            raise PassphraseError(name, tried=True) from cause


def open_pkcs12(data: bytes, passphrase: str | None, name: str) -> tuple[bytes | None, list[bytes]]:
    """The plain PKCS #8 of the bundle's key, and its certificates with the key's own first."""
    from cryptography.hazmat.primitives.serialization import Encoding, pkcs12

    _refuse_endless_rounds(data)
    with warnings.catch_warnings(action="ignore"):
        try:
            key, own, others = pkcs12.load_key_and_certificates(data, _bytes(passphrase or "") or None)
        except _refusals() as cause:
            raise PassphraseError(name, tried=bool(passphrase)) from cause
        certificates = [each.public_bytes(Encoding.DER) for each in (own, *others) if each]
        return _plain(key) if key else None, certificates


def _plain(key: "PrivateKeyTypes") -> bytes:
    from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat

    return key.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption())


def _refusals() -> tuple[type[Exception], ...]:
    from cryptography.exceptions import InternalError, UnsupportedAlgorithm
    from cryptography.x509 import InvalidVersion

    return ValueError, TypeError, InternalError, UnsupportedAlgorithm, InvalidVersion


def _bytes(passphrase: str) -> bytes:
    return passphrase.encode(errors="surrogateescape")


def _refuse_endless_rounds(data: bytes, depth: int = 0) -> None:
    """Every key derivation gives its cost as a number after the salt, and a file may ask for years."""
    try:
        members = der.elements(data) if depth < _DEEPEST else []
    except ValueError:
        return
    for salt in (index for index, member in enumerate(members) if member.tag == der.OCTET_STRING):
        costs = [
            int.from_bytes(each.value) for each in members[salt + 1 : salt + 4] if each.tag == der.INTEGER
        ]
        # scrypt multiplies three numbers, and takes 128 bytes of memory for each step.
        if (4 * prod(costs) if len(costs) == 3 else max(costs, default=0)) > _MOST_ROUNDS:
            raise ValueError(f"its passphrase takes more than {_MOST_ROUNDS:,} rounds to check")
    for member in members:
        _refuse_endless_rounds(member.value, depth + 1)
