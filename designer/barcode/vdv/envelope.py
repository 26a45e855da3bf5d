"""The envelope: the message sealed by a security module (SAM), and that module's key sealed by an authority.

Both seals are ISO 9796-2 with message recovery, so nothing can be read without the authority's key.
"""

from dataclasses import dataclass
from functools import lru_cache

from designer.barcode.keys import Key
from designer.barcode.keys import vdv_certificates as certificates
from designer.barcode.keys.crypto import der
from designer.barcode.keys.crypto.algorithms import Rsa
from designer.barcode.keys.vdv_certificates import Certificate

_SIGNATURE, _REMAINDER, _AUTHORITY = 0x9E, 0x9A, 0x42
START = bytes([_SIGNATURE, 0x81, 0x80])


@dataclass(frozen=True)
class Opened:
    certificate: Certificate
    message: bytes  # empty when its seal is too damaged to give one
    is_intact: bool


@dataclass(frozen=True)
class Envelope:
    signature: bytes
    remainder: bytes
    certificate_signature: bytes
    certificate_remainder: bytes
    authority: bytes
    size: int

    @classmethod
    def decode(cls, payload: bytes) -> "Envelope":
        """Raises ValueError with the offset of the damage."""
        signature = _expect(payload, 0, _SIGNATURE)
        remainder = _expect(payload, signature.end, _REMAINDER)
        certificate = _expect(payload, remainder.end, certificates.CERTIFICATE)
        inside = payload[: certificate.end]
        sealed = _expect(inside, certificate.end - len(certificate.value), certificates.SIGNATURE)
        rest = _expect(inside, sealed.end, certificates.REMAINDER).value if sealed.end < len(inside) else b""
        authority = _expect(payload, certificate.end, _AUTHORITY)
        return cls(signature.value, remainder.value, sealed.value, rest, authority.value, authority.end)

    def open(self, authority: Rsa) -> Opened | None:
        """None when the certificate is not this authority's work."""
        body = authority.recover(self.certificate_signature, self.certificate_remainder)
        try:
            certificate = Certificate.decode(body[0] if body else b"")
        except ValueError:
            return None
        message, is_intact = certificate.key.recover(self.signature, self.remainder) or (b"", False)
        is_certified = bool(body and body[1]) and certificate.authority == self.authority
        return Opened(certificate, message, is_intact and is_certified)


def _expect(data: bytes, start: int, tag: int) -> der.TaggedValue:
    found = der.element(data, start)
    if found.tag != tag:
        raise ValueError(f"byte {start} has the tag {found.tag:02X} in place of {tag:02X}")
    return found


def seal(message: bytes, key: Key, organisation: int, sam_number: int) -> bytes:
    assert isinstance(key.numbers, Rsa) and key.sam
    signature, remainder = key.sam.seal(message)
    reference = certificates.reference_of(key.id)
    holder = certificates.sam_holder(key, organisation, sam_number)
    certificate = Certificate(reference, holder, certificates.SAM_ROLE, key.last_day, key.sam)
    parts = (
        der.encode(_SIGNATURE, signature),
        der.encode(_REMAINDER, remainder),
        _sealed_certificate(certificate, key.numbers),
        der.encode(_AUTHORITY, reference),
    )
    return b"".join(parts)


@lru_cache(maxsize=16)
def _sealed_certificate(certificate: Certificate, authority: Rsa) -> bytes:
    signature, remainder = authority.seal(certificate.encode())
    parts = der.encode(certificates.SIGNATURE, signature), der.encode(certificates.REMAINDER, remainder)
    return der.encode(certificates.CERTIFICATE, *parts)
