"""Test keys that provoke readers: another key of the same kind, and one with short signatures."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from typing import Literal

from designer.barcode.keys.crypto import pkcs
from designer.barcode.keys.crypto.algorithms import Dsa, Ecdsa, Rsa
from designer.barcode.keys.crypto.signatures import Signature
from designer.barcode.keys.key import Key
from designer.barcode.keys.making import byte_stream, make_key, secret_below
from designer.support.errors import InputError


def derive_key(key: Key, key_id: str, purpose: str = "") -> Key:
    """A different key of the same kind. The same key, id and purpose always give the same one.

    With the key's own id it is a wrong key; with another id, one that no reader knows yet.
    """
    random = _stream(key, f"key {key_id} {purpose}".encode())
    if isinstance(key.numbers, Rsa):
        return make_key("vdv", key.provider, key_id, random)
    numbers = key.numbers.with_secret(secret_below(key.numbers.order, random))
    return Key(key.provider, key_id, numbers, key.hash)


def with_numbers(keys: Sequence[Key]) -> list[Key]:
    """Each test key also under its number, as an SSB and a DOSIPAS name it, unless another key has that name."""
    taken = {key.label for key in keys}
    numbered = (replace(key, id=str(key.number)) for key in keys if key.is_test)
    return [*keys, *(key for key in numbered if key.label not in taken)]


def short_signing(key: Key, part: Literal["r", "s"]) -> Key:
    """The same key, but that part of each signature begins with a zero byte, as 1 in 256 does."""
    if not key.is_test or key.kind not in ("dsa", "ecdsa"):
        raise InputError(f"Short signatures need a DSA or ECDSA test key, and {key.label} is none.")
    return _ShortSigning(**{field.name: getattr(key, field.name) for field in fields(Key)}, part=part)


@dataclass(frozen=True)
class _ShortSigning(Key):
    part: str = "r"

    def public(self) -> Key:
        plain = Key(**{field.name: getattr(self, field.name) for field in fields(Key)})
        return plain.public()

    def sign(self, data: bytes) -> Signature:
        numbers = self.numbers
        assert isinstance(numbers, Dsa | Ecdsa)
        assert numbers.secret is not None
        digest = hashlib.new(self.hash, data).digest()
        message = int.from_bytes(digest) >> max(0, 8 * len(digest) - numbers.bits)
        first = secret_below(numbers.order, _stream(self, f"nonce {self.part} ".encode() + digest))
        candidates = (
            (r, pow(nonce, -1, numbers.order) * (message + numbers.secret * r) % numbers.order)
            for nonce, r in enumerate(numbers.commitments(first), first)
        )
        return next(pair for pair in candidates if pair["rs".index(self.part)] >> 8 * (self.size - 1) == 0)


def _stream(key: Key, label: bytes) -> Callable[[int], bytes]:
    """Bytes that only the holder of the private key can foresee."""
    return byte_stream(hashlib.sha512(pkcs.encode_private(key.numbers)).digest() + label)
