"""The public keys that a reader knows, and the check of a seal against them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from designer.barcode.keys.crypto.algorithms import HASHES
from designer.barcode.keys.crypto.signatures import signature_forms
from designer.barcode.keys.key import Key, plain
from designer.support.findings import Finding


class KeyRing:
    """The public keys that a reader knows. `spares` have no name: they can prove a seal good, but never bad."""

    def __init__(
        self, keys: Iterable[Key] = (), spares: Iterable[Key] = (), findings: Iterable[Finding] = ()
    ) -> None:
        # One key often comes twice, as PEM and in a key list: what says most against it wins.
        self._keys = sorted((key.public() for key in keys), key=_known_against, reverse=True)
        self._spares = [key.public() for key in spares]
        self.findings = tuple(findings)
        """What could not be loaded."""

    def __iter__(self) -> Iterator[Key]:
        return iter(self._keys + self._spares)

    def find(self, provider: str, key_id: str) -> Key | None:
        return next(iter(self.named(provider, key_id)), None)

    def named(self, provider: str, key_id: str) -> list[Key]:
        """The keys that a barcode with this provider and id claims to be sealed with."""
        return [
            key for key in self._keys if plain(key.provider) in ("", plain(provider)) and _has_id(key, key_id)
        ]

    def candidates(self, provider: str, key_id: str) -> list[Key]:
        """The named keys, then the test keys of that id, which sign for any provider, and spares."""
        named = self.named(provider, key_id)
        tests = [k for k in self._keys if k.is_test and _has_id(k, key_id) and k not in named]
        return named + tests + self._spares


def _known_against(key: Key) -> tuple[bool, ...]:
    limits = key.last_day_of_sale or key.product_owners, key.first_day or key.last_day
    return tuple(map(bool, (key.forged, *limits, key.is_hash_listed, key.id, not key.is_local)))


def _has_id(key: Key, key_id: str) -> bool:
    return plain(key.id) in ("", plain(key_id)) or plain(key_id) == str(key.number)


@dataclass(frozen=True)
class Seal:
    """What the check of a signature found."""

    status: Literal["valid", "invalid", "unknown-key"]
    key: Key | None = None
    hash: str = ""
    form: str = ""
    """How a valid signature was laid out: "der", "raw", "right-padded" or "packed"."""


def check_seal(
    ring: KeyRing, provider: str, key_id: str, data: bytes, signature: bytes, hash_name: str = ""
) -> Seal:
    """Check the signature field of a barcode, in whichever form it is, over the bytes as read.

    Key lists often name the wrong hash, so the others are tried after it. A barcode that names
    its own hash passes `hash_name`.
    """
    forms = signature_forms(signature)
    for key in ring.candidates(provider, key_id):
        for name in [hash_name] if hash_name else dict.fromkeys((key.hash, *HASHES)):
            for (r, s), form in forms.items():
                if key.verify(data, r, s, name):
                    return Seal("valid", key, name, form)
    named = ring.find(provider, key_id)
    return Seal("invalid", named) if named else Seal("unknown-key")
