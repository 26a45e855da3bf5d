"""Private keys under a passphrase: PKCS #8 (RFC 5958), OpenSSL's older PEM form and PKCS #12.

pycryptodome decrypts a key without knowing its algorithm, so DSA keys don't depend on cryptography.
Malformed input raises ValueError.
"""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from math import prod
from typing import Any

from designer.barcode.keys.crypto import der, pkcs
from designer.support.errors import InputError

VARIABLE = "RCT2_DESIGNER_PASSPHRASE"

_PROTECTION = "PBKDF2WithHMAC-SHA512AndAES256-CBC"
_ROUNDS = 210_000  # OWASP's figure for PBKDF2 with SHA-512
_MOST_ROUNDS = 10_000_000
_DEEPEST = 20
_KEY_BAG, _UNKNOWN_BAG = "1.2.840.113549.1.12.10.1.2", "1.2.840.113549.1.12.10.1.99"  # RFC 7292 4.2


class PassphraseError(InputError):
    """A private key is locked, and the passphrase is missing or wrong. The caller may ask and try again."""

    key = ""  # the label of a stored key; empty for a key file

    def __init__(self, name: str, tried: bool = False) -> None:
        self.name, self.tried = name, tried
        super().__init__(name, tried)

    def __str__(self) -> str:
        if self.tried:
            return f"The passphrase does not open {self.name}. Try again with the right one."
        return f"{self.name} is under a passphrase. Type it when asked, or set {VARIABLE}."


def lock(private: bytes, passphrase: str) -> bytes:
    return _rewrapped(private, None, _bytes(passphrase))


def unlock(data: bytes, passphrase: str | None, name: str) -> bytes:
    """The plain DER of a locked key, which is DER or a PEM block."""
    from Crypto import IncorrectPassphraseError
    from Crypto.IO import PEM

    if not passphrase:
        raise PassphraseError(name)
    _refuse_endless_rounds(data)
    try:
        if data.startswith(b"-----"):
            return PEM.decode(data.decode(), _bytes(passphrase))[0]
        return _rewrapped(data, _bytes(passphrase), None)
    except IncorrectPassphraseError as cause:
        raise PassphraseError(name, tried=True) from cause
    except ValueError:  # such as PKCS #12's older ciphers, which only cryptography has
        from cryptography.hazmat.primitives.serialization import load_der_private_key

        with _cryptography_errors(name, tried=True):
            return _plain(load_der_private_key(data, _bytes(passphrase)))


def _rewrapped(data: bytes, old: bytes | None, new: bytes | None) -> bytes:
    """PKCS #8 under another passphrase, or under none."""
    from Crypto.IO import PKCS8

    oid, private, parameters = PKCS8.unwrap(data, old)
    encoded: Any = parameters or der.encode(der.NULL)
    return PKCS8.wrap(private, oid, new, _PROTECTION, {"iteration_count": _ROUNDS}, encoded)


def open_pkcs12(data: bytes, passphrase: str | None, name: str) -> tuple[bytes | None, list[bytes]]:
    """The plain PKCS #8 of the bundle's key, and its certificates with the key's own first."""
    _refuse_endless_rounds(data)
    try:
        return _load_pkcs12(data, passphrase or "", name)
    except ValueError:
        with suppress(ValueError):
            return _load_pkcs12_with_dsa(data, passphrase or "", name)
        raise


def _load_pkcs12(data: bytes, passphrase: str, name: str) -> tuple[bytes | None, list[bytes]]:
    from cryptography.hazmat.primitives.serialization import Encoding, pkcs12

    with _cryptography_errors(name, tried=bool(passphrase)):
        key, own, others = pkcs12.load_key_and_certificates(data, _bytes(passphrase) or None)
        certificates = [each.public_bytes(Encoding.DER) for each in (own, *others) if each]
        return _plain(key) if key else None, certificates


def _load_pkcs12_with_dsa(data: bytes, passphrase: str, name: str) -> tuple[bytes, list[bytes]]:
    """For a cryptography without DSA. It gets the bundle with the key's bag renamed, and so without the MAC."""
    version, content, *_ = der.sequence(data)
    before, _, after = content.value.partition(der.identifier(_KEY_BAG))
    private = _rewrapped(der.element(after).value, _bytes(passphrase), None)
    keyless = der.encode(der.SEQUENCE, before, der.identifier(_UNKNOWN_BAG), after)
    bundle = der.encode(der.SEQUENCE, der.encode(der.INTEGER, version.value), keyless)
    numbers, (_, certificates) = pkcs.decode_private(private), _load_pkcs12(bundle, passphrase, name)
    own = [each for each in certificates if pkcs.encode_public(numbers) in each]
    if numbers.kind != "dsa" or (certificates and not own):
        raise InputError("it is damaged")
    return private, own


def _plain(key: Any) -> bytes:
    from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat

    return bytes(key.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption()))


@contextmanager
def _cryptography_errors(name: str, tried: bool) -> Iterator[None]:
    from cryptography.exceptions import InternalError, UnsupportedAlgorithm
    from cryptography.x509 import InvalidVersion

    try:
        with warnings.catch_warnings(action="ignore"):  # about DSA, which B.12 demands
            yield
    except UnsupportedAlgorithm as cause:
        raise InputError("its algorithm or cipher is not supported; lock it anew with AES") from cause
    except (ValueError, TypeError, InternalError, InvalidVersion) as cause:
        raise PassphraseError(name, tried) from cause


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
            raise InputError(f"its passphrase takes more than {_MOST_ROUNDS:,} rounds to check")
    for member in members:
        _refuse_endless_rounds(member.value, depth + 1)
