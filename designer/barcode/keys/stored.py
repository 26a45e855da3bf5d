"""The file in which the store keeps one key: TOML with the key's name and days, and its halves as PEM."""

from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any

from designer.barcode.keys import passphrase as locks
from designer.barcode.keys.crypto import pkcs
from designer.barcode.keys.crypto.algorithms import HASHES, Rsa
from designer.barcode.keys.key import Key
from designer.support import storage
from designer.support.errors import InputError

_LOCKED = "ENCRYPTED PRIVATE KEY"
_ATTRIBUTES = {
    "provider": str,
    "id": str,
    "hash": str,
    "first_day": date,
    "last_day": date,
    "forged": bool,
    "owner": str,
    "last_day_of_sale": date,
    "product_owners": list,
    "is_hash_listed": bool,
}
_HALVES = ("private", "sam")


@dataclass(frozen=True)
class StoredKey:
    key: Key  # the public half
    secrets: dict[str, str] = field(default_factory=dict, repr=False)  # PEM, by the name in the file

    @classmethod
    def of(cls, key: Key, passphrase: str | None = None) -> "StoredKey":
        secrets = {}
        for name, numbers in zip(_HALVES, (key.numbers, key.sam), strict=True):
            if numbers and numbers.secret:
                plain = pkcs.encode_private(numbers)
                secrets[name] = (
                    pkcs.to_pem(_LOCKED, locks.lock(plain, passphrase))
                    if passphrase
                    else pkcs.to_pem("PRIVATE KEY", plain)
                )
        return cls(key.public(), secrets)

    @property
    def can_sign(self) -> bool:
        return "private" in self.secrets

    @property
    def is_locked(self) -> bool:
        return _LOCKED in self.secrets.get("private", "")

    def open(self, passphrase: str | None) -> Key:
        label = self.key.label
        if not self.can_sign:
            raise InputError(
                f"Key {label} is a public key. Import its private half to sign with it.", where="barcode.key"
            )
        try:
            halves = {name: pkcs.from_pem(pem) for name, pem in self.secrets.items()}
            if self.is_locked:
                halves = {
                    name: locks.unlock(data, passphrase, f"key {label}") for name, data in halves.items()
                }
            numbers = pkcs.decode_private(halves["private"])
            sam = pkcs.decode_private(halves["sam"]) if "sam" in halves else None
            if numbers != self.key.numbers or not isinstance(sam, Rsa | None):
                raise ValueError("its halves do not belong together")
        except locks.PassphraseError as cause:
            cause.key = label
            raise
        except ValueError as cause:
            raise InputError(
                f"The private half of key {label} is damaged. Restore its file.", where="barcode.key"
            ) from cause
        return replace(self.key, numbers=numbers, sam=sam)

    def encode(self) -> bytes:
        attributes = {name: value for name in _ATTRIBUTES if (value := getattr(self.key, name))}
        return storage.toml_bytes(attributes | {"public": self.key.public_pem} | self.secrets)

    @classmethod
    def read(cls, path: Path) -> "StoredKey":
        content = storage.read_toml(path)
        try:
            return cls._decode(content)
        except (KeyError, ValueError) as cause:
            raise InputError(
                f"The key file {path} is damaged ({cause}). Restore it, or move it out of that folder."
            ) from cause

    @classmethod
    def _decode(cls, content: dict[str, Any]) -> "StoredKey":
        types = _ATTRIBUTES | dict.fromkeys(("public", *_HALVES), str)
        for name, value in content.items():
            if type(value) is not types.get(name) or (name == "hash" and value not in HASHES):
                raise ValueError(f'"{name}" has no place there, or the wrong kind of value')
        content["product_owners"] = tuple(map(str, content.get("product_owners", ())))
        numbers = pkcs.decode_public(pkcs.from_pem(content["public"]))
        key = Key("", content["id"], numbers, content["hash"])
        key = replace(key, **{name: content[name] for name in _ATTRIBUTES if name in content})
        return cls(key, {name: content[name] for name in _HALVES if name in content})
