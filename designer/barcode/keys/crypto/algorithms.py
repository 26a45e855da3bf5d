"""DSA, ECDSA, Ed25519 and RSA keys as plain numbers, which pickle and compare, and their arithmetic.

The libraries are imported on first use: a ticket needs only one of them.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from importlib import import_module
from itertools import count
from math import gcd
from typing import TYPE_CHECKING, Any, ClassVar

from designer.barcode.keys.crypto.signatures import Signature, decode_der, decode_raw, encode_der, encode_raw
from designer.support.errors import InputError

if TYPE_CHECKING:
    from cryptography.hazmat.primitives.asymmetric import ec
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

HASHES = ("sha256", "sha1", "sha224", "sha384", "sha512")

# Object identifier -> name, class in `cryptography`, bits.
CURVES = {
    "1.2.840.10045.3.1.7": ("P-256", "SECP256R1", 256),
    "1.3.132.0.33": ("P-224", "SECP224R1", 224),
    "1.3.132.0.34": ("P-384", "SECP384R1", 384),
    "1.3.132.0.35": ("P-521", "SECP521R1", 521),
    "1.3.132.0.10": ("secp256k1", "SECP256K1", 256),
    "1.3.36.3.3.2.8.1.1.7": ("brainpoolP256r1", "BrainpoolP256R1", 256),
}
P256 = next(iter(CURVES))
# Kind of key and hash -> object identifier.
SIGNATURES = {
    ("dsa", "sha1"): "1.2.840.10040.4.3",
    ("dsa", "sha224"): "2.16.840.1.101.3.4.3.1",
    ("dsa", "sha256"): "2.16.840.1.101.3.4.3.2",
    ("dsa", "sha384"): "2.16.840.1.101.3.4.3.3",
    ("dsa", "sha512"): "2.16.840.1.101.3.4.3.4",
    ("ecdsa", "sha1"): "1.2.840.10045.4.1",
    ("ecdsa", "sha224"): "1.2.840.10045.4.3.1",
    ("ecdsa", "sha256"): "1.2.840.10045.4.3.2",
    ("ecdsa", "sha384"): "1.2.840.10045.4.3.3",
    ("ecdsa", "sha512"): "1.2.840.10045.4.3.4",
    ("eddsa", "sha512"): "1.3.101.112",
}
_LARGEST_MODULUS = 4096
_SHA1_INFO = bytes.fromhex("3021300906052b0e03021a05000414")  # RFC 8017 9.2
_KEPT_SIGNATURES = 512
_signed: dict[tuple[int, str, bytes], Signature] = {}  # by public key, hash and data


@dataclass(frozen=True)
class Dsa:
    kind: ClassVar[str] = "dsa"
    oid: ClassVar[str] = "1.2.840.10040.4.1"
    p: int = field(repr=False)
    q: int = field(repr=False)
    g: int = field(repr=False)
    y: int = field(repr=False)
    secret: int | None = field(default=None, repr=False, compare=False)

    def __post_init__(self) -> None:
        # No primality test: it takes a second, and a key is trusted by whoever names it.
        if not (
            512 <= self.p.bit_length() <= _LARGEST_MODULUS
            and 160 <= self.q.bit_length() <= 512
            and self.p & self.q & 1
            and self.p % self.q == 1
            and 1 < self.g < self.p
            and 1 < self.y < self.p
        ):
            raise InputError("its DSA numbers do not belong together")

    @classmethod
    def from_secret(cls, p: int, q: int, g: int, secret: int) -> Dsa:
        cls(p, q, g, g)  # Refuses huge numbers before they are raised to a power.
        if not 0 < secret < q:
            raise InputError("its private number is out of range")
        return cls(p, q, g, pow(g, secret, p), secret)

    @property
    def name(self) -> str:
        return f"DSA-{self.p.bit_length()}/{self.bits}"

    @property
    def bits(self) -> int:
        return self.q.bit_length()

    @property
    def order(self) -> int:
        return self.q

    def with_secret(self, secret: int) -> Dsa:
        return Dsa.from_secret(self.p, self.q, self.g, secret)

    def commitments(self, nonce: int) -> Iterator[int]:
        """The r that the nonce gives, and then that of each next number."""
        power = pow(self.g, nonce, self.p)
        while True:
            yield power % self.q
            power = power * self.g % self.p

    def sign(self, data: bytes, hash_name: str) -> Signature:
        if len(_signed) >= _KEPT_SIGNATURES:
            _signed.clear()
        signature = decode_raw(_dss(self, self.secret).sign(_dss_hash(hash_name).new(data)))
        _signed[self.y, hash_name, bytes(data)] = signature
        return signature

    def verify(self, data: bytes, r: int, s: int, hash_name: str) -> bool:
        if not (0 < r < self.q and 0 < s < self.q):
            return False
        # Every new ticket is read back. The signature that this key gave for these very bytes needs no arithmetic.
        if _signed.pop((self.y, hash_name, bytes(data)), None) == (r, s):
            return True
        signature = encode_raw(r, s, (self.bits + 7) // 8)
        try:
            _dss(self, None).verify(_dss_hash(hash_name).new(data), signature)
        except ValueError:
            return False
        return True


@lru_cache(maxsize=32)
def _dss(key: Dsa, secret: int | None) -> Any:
    from Crypto.PublicKey import DSA
    from Crypto.Signature import DSS

    numbers = (key.y, key.g, key.p, key.q)
    built = DSA.construct((*numbers, secret) if secret else numbers, consistency_check=False)
    return DSS.new(built, "deterministic-rfc6979")


def _dss_hash(name: str) -> Any:
    return import_module(f"Crypto.Hash.{name.upper()}")


@dataclass(frozen=True)
class Ecdsa:
    kind: ClassVar[str] = "ecdsa"
    oid: ClassVar[str] = "1.2.840.10045.2.1"
    curve: str
    point: bytes = field(repr=False)
    """Uncompressed (SEC 1 2.3.3)."""
    secret: int | None = field(default=None, repr=False, compare=False)

    @classmethod
    def from_point(cls, curve: str, point: bytes) -> Ecdsa:
        if curve in CURVES and len(point) == 1 + 2 * ((CURVES[curve][2] + 7) // 8):
            return cls(curve, point)
        return cls._of(curve, _ec_public(curve, point), None)

    @classmethod
    def from_secret(cls, curve: str, secret: int) -> Ecdsa:
        return cls._of(curve, _ec_private(curve, secret).public_key(), secret)

    @classmethod
    def _of(cls, curve: str, public: ec.EllipticCurvePublicKey, secret: int | None) -> Ecdsa:
        numbers = public.public_numbers()
        size = (public.key_size + 7) // 8
        return cls(curve, b"\x04" + encode_raw(numbers.x, numbers.y, size), secret)

    @property
    def name(self) -> str:
        return f"ECDSA {CURVES[self.curve][0]}"

    @property
    def bits(self) -> int:
        return CURVES[self.curve][2]

    @property
    def order(self) -> int:
        return _curve(self.curve).group_order

    @property
    def compressed(self) -> bytes:
        return bytes([2 + self.point[-1] % 2]) + self.point[1 : len(self.point) // 2 + 1]

    def with_secret(self, secret: int) -> Ecdsa:
        return Ecdsa.from_secret(self.curve, secret)

    def commitments(self, nonce: int) -> Iterator[int]:
        for secret in count(nonce):
            yield int.from_bytes(self.with_secret(secret).compressed[1:]) % self.order

    def sign(self, data: bytes, hash_name: str) -> Signature:
        scheme = _ecdsa(hash_name, deterministic=True)
        signature = decode_der(_ec_private(self.curve, self.secret).sign(data, scheme))
        assert signature is not None
        return signature

    def verify(self, data: bytes, r: int, s: int, hash_name: str) -> bool:
        from cryptography.exceptions import InvalidSignature

        try:
            public = _ec_public(self.curve, self.point)
            public.verify(encode_der(r, s), data, _ecdsa(hash_name, deterministic=False))
        except (InvalidSignature, ValueError):
            return False
        return True


def _curve(oid: str) -> ec.EllipticCurve:
    from cryptography.hazmat.primitives.asymmetric import ec

    if oid not in CURVES:
        names = ", ".join(name for name, _, _ in CURVES.values())
        raise InputError(f"its curve is none of {names}")
    curve: ec.EllipticCurve = getattr(ec, CURVES[oid][1])()
    return curve


@lru_cache(maxsize=32)
def _ec_public(curve: str, point: bytes) -> ec.EllipticCurvePublicKey:
    from cryptography.hazmat.primitives.asymmetric import ec

    return ec.EllipticCurvePublicKey.from_encoded_point(_curve(curve), point)


@lru_cache(maxsize=32)
def _ec_private(curve: str, secret: int) -> ec.EllipticCurvePrivateKey:
    from cryptography.hazmat.primitives.asymmetric import ec

    if not 0 < secret < _curve(curve).group_order:
        raise InputError("its private number is out of range")
    return ec.derive_private_key(secret, _curve(curve))


def _ecdsa(hash_name: str, *, deterministic: bool) -> ec.ECDSA:
    from cryptography.hazmat.primitives import hashes
    from cryptography.hazmat.primitives.asymmetric import ec

    return ec.ECDSA(getattr(hashes, hash_name.upper())(), deterministic_signing=deterministic)


@dataclass(frozen=True)
class Ed25519:
    """RFC 8032. The two halves of its 64-byte signature stand for r and s, and its secret is the 32-byte seed."""

    kind: ClassVar[str] = "eddsa"
    oid: ClassVar[str] = SIGNATURES["eddsa", "sha512"]  # of the key and of the signature (RFC 8410)
    name: ClassVar[str] = "Ed25519"
    bits: ClassVar[int] = 256
    order: ClassVar[int] = 2**256  # any seed will do
    point: bytes = field(repr=False)
    secret: int | None = field(default=None, repr=False, compare=False)

    def __post_init__(self) -> None:
        if len(self.point) != 32:
            raise InputError(f"an Ed25519 key has 32 bytes, and it has {len(self.point)}")

    @classmethod
    def with_secret(cls, secret: int) -> Ed25519:
        return cls(_ed25519_private(secret).public_key().public_bytes_raw(), secret)

    def sign(self, data: bytes, hash_name: str) -> Signature:
        return decode_raw(_ed25519_private(self.secret).sign(data))

    def verify(self, data: bytes, r: int, s: int, hash_name: str) -> bool:
        from cryptography.exceptions import InvalidSignature
        from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey

        try:
            Ed25519PublicKey.from_public_bytes(self.point).verify(encode_raw(r, s, 32), data)
        except (InvalidSignature, ValueError, OverflowError):
            return False
        return hash_name == "sha512"


@lru_cache(maxsize=8)
def _ed25519_private(secret: int) -> Ed25519PrivateKey:
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

    return Ed25519PrivateKey.from_private_bytes(secret.to_bytes(32))


@dataclass(frozen=True)
class Rsa:
    """Signs with message recovery: ISO 9796-2, scheme 1 with SHA-1, as VDV-KA uses it."""

    kind: ClassVar[str] = "rsa"
    oid: ClassVar[str] = "1.2.840.113549.1.1.1"
    n: int = field(repr=False)
    e: int
    secret: tuple[int, int] | None = field(default=None, repr=False, compare=False)
    """The two primes."""

    def __post_init__(self) -> None:
        if not (512 <= self.bits <= _LARGEST_MODULUS and self.n & 1 and 2 < self.e < 2**32):
            raise InputError("its RSA numbers are out of range")
        if self.secret:
            p, q = self.secret
            if p * q != self.n or min(p, q) < 3 or gcd(self.e, (p - 1) * (q - 1)) * gcd(p, q) != 1:
                raise InputError("its RSA numbers do not belong together")

    @property
    def name(self) -> str:
        return f"RSA-{self.bits}"

    @property
    def bits(self) -> int:
        return self.n.bit_length()

    @property
    def size(self) -> int:
        return (self.bits + 7) // 8

    def seal(self, message: bytes) -> tuple[bytes, bytes]:
        """The signature, which swallows the start of the message, and the rest of the message."""
        room = self.size - 22
        digest = hashlib.sha1(message).digest()
        return self._raised(b"\x6a" + message[:room] + digest + b"\xbc"), message[room:]

    def sign_in_the_open(self, message: bytes) -> bytes:
        """PKCS #1 v1.5 with SHA-1, which hides nothing. VDV's root signs its own certificate so."""
        digest = _SHA1_INFO + hashlib.sha1(message).digest()
        return self._raised(b"\0\1" + (b"\0" + digest).rjust(self.size - 2, b"\xff"))

    def _raised(self, data: bytes) -> bytes:
        from Crypto.Math.Numbers import Integer

        assert self.secret is not None
        block, (p, q) = int.from_bytes(data), self.secret
        low, high = (
            int(pow(Integer(block % prime), Integer(pow(self.e, -1, prime - 1)), Integer(prime)))
            for prime in (q, p)
        )
        signature = low + q * ((high - low) * pow(q, -1, p) % p)
        return signature.to_bytes(self.size)

    def recover(self, signature: bytes, rest: bytes) -> tuple[bytes, bool] | None:
        """The message and whether its hash holds; None when this key did not make the signature."""
        number = int.from_bytes(signature)
        if len(signature) != self.size or number >= self.n:
            return None
        block = pow(number, self.e, self.n).to_bytes(self.size)
        if block[0] != 0x6A or block[-1] != 0xBC:
            return None
        message = block[1:-21] + rest
        return message, hashlib.sha1(message).digest() == block[-21:-1]


Numbers = Dsa | Ecdsa | Ed25519 | Rsa
