"""VDV-KA's card-verifiable certificates, which carry the keys of authorities and security modules.

Malformed input raises ValueError.
"""

import re
from datetime import date
from typing import NamedTuple

from designer.barcode.keys.crypto import der
from designer.barcode.keys.crypto.algorithms import Rsa
from designer.barcode.keys.key import SPECIMEN_PROVIDER, Key
from designer.support.errors import InputError

CERTIFICATE, SIGNATURE, REMAINDER, _CONTENT = 0x7F21, 0x5F37, 0x5F38, 0x5F4E

_PROFILES = {1536: 3, 1024: 4, 1984: 7}  # by the bits of the certified key
_ISO_9796_2 = bytes.fromhex("2b240304020201")
_AUTHORITY_ROLE, SAM_ROLE = 0x30, 0x12
_NO_END = date(2099, 12, 31)
_NO_START = date(2000, 1, 1)
_TEST_SUFFIX = b"\x13\x01\x00"  # 0x13 marks a test authority, and 0x11 one in production


class Certificate(NamedTuple):
    authority: bytes  # 8 bytes: who certifies
    holder: bytes  # 12 bytes, ending with an authority's reference or a module's number
    role: int
    last_day: date | None
    key: Rsa

    def encode(self) -> bytes:
        last = self.last_day or _NO_END
        return b"".join(
            (
                bytes([_PROFILES[self.key.bits]]) + self.authority + self.holder,
                b"VDV_KA" + bytes([self.role]) + bytes.fromhex(f"{last.year:04}{last:%m%d}") + _ISO_9796_2,
                self.key.n.to_bytes(self.key.size) + self.key.e.to_bytes(4),
            )
        )

    @classmethod
    def decode(cls, body: bytes) -> "Certificate":
        # The object identifier has no length, so the profile tells where the modulus starts.
        sizes = [bits // 8 for bits, profile in _PROFILES.items() if body[:1] == bytes([profile])]
        if not sizes or len(body) < 36 + sizes[0]:
            raise InputError("its VDV certificate is cut short or has an unknown profile")
        key = Rsa(int.from_bytes(body[-4 - sizes[0] : -4]), int.from_bytes(body[-4:]))
        try:
            last_day = date.fromisoformat(body[28:32].hex())
        except ValueError:
            last_day = None
        return cls(body[1:9], body[9:21], body[27], None if last_day == _NO_END else last_day, key)


def reference_of(key_id: str) -> bytes:
    """The eight bytes by which a barcode names an authority. A test authority's begin with its id."""
    if re.fullmatch(r"TT[0-9A-Z]{3}", key_id):
        return key_id.encode() + _TEST_SUFFIX
    if re.fullmatch(r"[0-9A-F]{16}", key_id):
        return bytes.fromhex(key_id)
    raise InputError("the id of a VDV key is TT and three characters, or its reference as 16 hex digits")


def sam_holder(authority: Key, organisation: int, number: int) -> bytes:
    """A security module's name: its user, its last month, its first day, its owner and its number."""
    first, last = authority.first_day or _NO_START, authority.last_day or _NO_END
    user = organisation.to_bytes(2)
    return user + bytes.fromhex(f"{last:%y%m}{first:%y%m%d}") + user + number.to_bytes(3)


def id_of(reference: bytes) -> str:
    is_test = re.fullmatch(rb"TT[0-9A-Z]{3}[\x11\x13]\x01\x00", reference)  # release 1.0 wrote 0x11
    return reference[:5].decode() if is_test else reference.hex().upper()


def read_authority(data: bytes, known: list[Key]) -> Key:
    """A certificate that is signed hides its start, which only its issuer's key in `known` recovers."""
    parts = {part.tag: part.value for part in der.elements(der.element(data).value)}
    body = parts.get(_CONTENT)
    for issuer in (key.numbers for key in known if isinstance(key.numbers, Rsa) and body is None):
        assert isinstance(issuer, Rsa)
        recovered = issuer.recover(parts.get(SIGNATURE, b""), parts.get(REMAINDER, b""))
        body = recovered[0] if recovered and recovered[1] else None
    if body is None:
        raise InputError("it is a signed VDV certificate, and its issuer's certificate must come first")
    certificate = Certificate.decode(body)
    key_id = id_of(certificate.holder[4:])
    provider = SPECIMEN_PROVIDER if key_id.startswith("TT") else ""
    return Key(provider, key_id, certificate.key, "sha1", last_day=certificate.last_day)


def write_authority(key: Key) -> bytes:
    """The authority's key in the open. One that can sign adds its own signature, as a root does."""
    if not isinstance(key.numbers, Rsa) or key.numbers.bits not in _PROFILES:
        raise InputError("a VDV certificate holds an RSA key of 1024, 1536 or 1984 bits")
    reference = reference_of(key.id)
    body = Certificate(reference, bytes(4) + reference, _AUTHORITY_ROLE, key.last_day, key.numbers).encode()
    signature = der.encode(SIGNATURE, key.numbers.sign_in_the_open(body)) if key.can_sign else b""
    return der.encode(CERTIFICATE, der.encode(_CONTENT, body), signature)
