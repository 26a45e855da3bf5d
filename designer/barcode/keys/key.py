"""A key with the name and the days under which a security provider publishes it."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from designer.barcode.keys.crypto import pkcs
from designer.barcode.keys.crypto.algorithms import P256, Ecdsa, Ed25519, Numbers, Rsa
from designer.barcode.keys.crypto.signatures import Signature, encode_der, encode_raw
from designer.support.errors import InputError
from designer.support.findings import Finding, error, warning

SPECIMEN_PROVIDER = "9990"
_VALIDITY, _KEY_LIST = "B.12 11.5.10", "UIC's key list"


@dataclass(frozen=True)
class Key:
    provider: str
    """The security provider's company code; empty when the key's file does not tell."""
    id: str
    numbers: Numbers
    hash: str
    first_day: date | None = None
    last_day: date | None = None
    forged: bool = False
    owner: str = ""
    """The provider's name, for people."""
    sam: Rsa | None = field(default=None, repr=False, compare=False)
    """Of a VDV authority that we sign for: the key of the security module that it certifies."""
    last_day_of_sale: date | None = None
    product_owners: tuple[str, ...] = ()
    """The codes or names of those whose products it may seal; empty for anyone's."""
    is_hash_listed: bool = field(default=False, compare=False)
    """A key list names its hash. Otherwise that is only the usual one for its size."""
    is_local: bool = field(default=False, compare=False)
    """A test key that one data folder made for itself. Other folders have other keys of its name."""

    @property
    def kind(self) -> str:
        """One of "dsa", "ecdsa", "eddsa" and "rsa"."""
        return self.numbers.kind

    @property
    def size(self) -> int:
        """The bytes that r and s each need."""
        return (self.numbers.bits + 7) // 8

    @property
    def algorithm(self) -> str:
        return self.algorithm_with(self.hash)

    def algorithm_with(self, hash_name: str) -> str:
        name = self.numbers.name
        return name if self.kind == "eddsa" else f"{name} with {hash_title(hash_name)}"

    @property
    def is_test(self) -> bool:
        """ERA B.12 11.5.11: whatever such a key signs is a specimen."""
        return self.id.upper().startswith("TT")

    @property
    def number(self) -> int | None:
        """The id in formats that hold only a number: 3 for "00003" and for "TT003"."""
        digits = self.id[2:] if self.is_test else self.id
        return int(digits) if digits.isascii() and digits.isdigit() else None

    @property
    def label(self) -> str:
        """What names the key in commands and messages: "TT001", "1080/2"."""
        if not self.provider or (self.is_test and self.provider == SPECIMEN_PROVIDER):
            return self.id or "without a name"
        return f"{self.provider}/{self.id}"

    @property
    def fingerprint(self) -> str:
        """The start of the public key's SHA-256, by which two people see that they hold the same key."""
        return hashlib.sha256(self.public_der).hexdigest()[:16]

    @property
    def file_stem(self) -> str:
        """The file name from which provider and id are read back: "1080_2"."""
        return f"{self.provider}_{self.id}" if self.provider else self.id

    @property
    def can_sign(self) -> bool:
        return self.numbers.secret is not None

    @property
    def public_der(self) -> bytes:
        """The SubjectPublicKeyInfo."""
        return pkcs.encode_public(self.numbers)

    @property
    def public_pem(self) -> str:
        return pkcs.to_pem("PUBLIC KEY", self.public_der)

    def public(self) -> Key:
        return replace(self, numbers=replace(self.numbers, secret=None), sam=None)

    def sign(self, data: bytes) -> Signature:
        """Equal data gives equal r and s (RFC 6979)."""
        if isinstance(self.numbers, Rsa):
            raise InputError(f"Key {self.label} is an RSA key, which seals VDV barcodes only.")
        if not self.can_sign:
            raise InputError(f"Key {self.label} is a public key. Import its private half to sign.")
        return self.numbers.sign(data, self.hash)

    def signature(self, data: bytes) -> bytes:
        """As X.509 and DOSIPAS hold it: in DER, but Ed25519's as its 64 bytes."""
        r, s = self.sign(data)
        return encode_raw(r, s, self.size) if self.kind == "eddsa" else encode_der(r, s)

    def verify(self, data: bytes, r: int, s: int, hash_name: str | None = None) -> bool:
        if isinstance(self.numbers, Rsa):
            return False
        return self.numbers.verify(data, r, s, hash_name or self.hash)

    def objection(self, day: date | None) -> Finding | None:
        """Why a reader must refuse this key on that day. Without a day, only forgery counts."""
        if self.forged:
            message = f"Key {self.label} is marked as forged. Nothing that it seals can be trusted."
            return error("key-forged", message, clause=_VALIDITY)
        if day and self.first_day and day < self.first_day:
            message = f"Key {self.label} is not valid before {self.first_day}."
            return error("key-not-yet-valid", message, clause=_VALIDITY)
        if day and self.last_day and day > self.last_day:
            return error("key-expired", f"Key {self.label} expired on {self.last_day}.", clause=_VALIDITY)
        return None

    def objections_to_sale(self, sold: date | None, owners: Sequence[str]) -> Iterator[Finding]:
        """Why the key list doesn't let this key seal a product of those owners on that day."""
        last, allowed = self.last_day_of_sale, ", ".join(self.product_owners[:12])
        if last and sold and sold > last:
            message = f"The ticket was issued on {sold}, and key {self.label} may sell only until {last}."
            yield error("key-sale-ended", message, clause=_KEY_LIST)
        elif last and not sold:
            message = (
                f"Key {self.label} may sell only until {last}. Without a day of issue that was not judged."
            )
            yield warning("not-judged", message, clause=_KEY_LIST)
        if not allowed:
            return
        limit = f"Key {self.label} may seal only the products of {allowed}"
        if not owners:
            yield warning(
                "not-judged", f"{limit}. The ticket names no owner, so that was not judged.", clause=_KEY_LIST
            )
        elif others := [owner for owner in owners if plain(owner) not in map(plain, self.product_owners)]:
            yield error("key-product-owner", f"{limit}, and this is one of {others[0]}.", clause=_KEY_LIST)

    def signing_findings(self, first_day: date, last_day: date) -> list[Finding]:
        """What to say before this key seals a ticket that is checked between those days."""
        if self.forged:
            return list(filter(None, [self.objection(None)]))
        problems = []
        if self.first_day and first_day < self.first_day:
            problems.append(f"is valid from {first_day}, but key {self.label} only from {self.first_day}")
        if self.last_day and last_day > self.last_day:
            problems.append(f"is valid until {last_day}, but key {self.label} only until {self.last_day}")
        return [
            warning("key-validity", f"The ticket {problem}. Use a key that covers it.", clause=_VALIDITY)
            for problem in problems
        ]


def usual_hash(numbers: Numbers) -> str:
    """The hash that matches the key's size, for keys that come without one."""
    if isinstance(numbers, Rsa):
        return "sha1"
    if isinstance(numbers, Ed25519):
        return "sha512"
    return {160: "sha1", 224: "sha224", 384: "sha384", 521: "sha512"}.get(numbers.bits, "sha256")


def hash_title(hash_name: str) -> str:
    return f"SHA-{hash_name.removeprefix('sha')}"


def plain(name: str) -> str:
    """Codes and ids are compared without their padding: "0080" is "80", "00002" is "2"."""
    name = name.strip(" \0").upper()
    return name.lstrip("0") or name[:1]


def bare_key(data: bytes, curve: str | None = None) -> Key | None:
    """A public key that travels in a barcode: a SubjectPublicKeyInfo or a point on the curve."""
    try:
        if curve == Ed25519.oid and len(data) == 32:
            numbers: Numbers = Ed25519(data)
        elif data[:1] == b"\x30":
            numbers = pkcs.decode_public(data)
        else:
            numbers = Ecdsa.from_point(curve or P256, data)
    except ValueError:
        return None
    return Key("", "", numbers, usual_hash(numbers))
