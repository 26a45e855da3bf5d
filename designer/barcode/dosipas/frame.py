"""The DOSIPAS frame and its two seals: the issuer's on level 1, the passenger's device's on level 2."""

import hashlib
from dataclasses import dataclass
from functools import lru_cache

from designer.barcode.asn1.decoder import Decoded, decode
from designer.barcode.asn1.encoder import encode
from designer.barcode.asn1.schema import Type, Value, load
from designer.barcode.keys import Key, KeyRing, Seal, bare_key, check_seal
from designer.barcode.keys.crypto.algorithms import P256, SIGNATURES, Ecdsa
from designer.support.errors import InputError

MODULES = {"U2": "dosipas-2", "U1": "dosipas-1"}
DYNAMIC, DYNAMIC_MODULE = "FDC1", "dynamic-content-1"
LEVEL_2 = "level2SignedData"
LEVEL_1 = f"{LEVEL_2}.level1Data"

_HASH_OF = {oid: hash_name for (_, hash_name), oid in SIGNATURES.items()}


@dataclass(frozen=True, slots=True)
class Block:
    """One piece of content, such as "FCB3" on level 1 or "FDC1" on level 2."""

    format: str
    data: bytes

    def value(self) -> Value:
        return {"dataFormat": self.format, "data": self.data.hex()}


def level1(blocks: list[Block], provider: str, key: Key, device: Key | None = None) -> Value:
    """What the issuer signs. It includes the device's key, so that key can't be exchanged."""
    if (key.kind, key.hash) not in SIGNATURES:
        raise InputError(
            f"DOSIPAS is sealed with DSA, ECDSA or Ed25519, and key {key.label} is RSA. Use TT004."
        )
    if key.number is None or key.number > 99999:
        raise InputError(f'DOSIPAS names its key by a number up to 99999, not "{key.id}". Use another key.')
    is_code = provider.isascii() and provider.isdigit() and len(provider) < 6 and 0 < int(provider) <= 32000
    value: Value = {"securityProviderNum": int(provider)} if is_code else {"securityProviderIA5": provider}
    value |= {"keyId": key.number, "dataSequence": [block.value() for block in blocks]}
    value |= _algorithms(1, key)
    if device and isinstance(device.numbers, Ecdsa):
        value |= _algorithms(2, device) | {"level2PublicKey": device.numbers.compressed.hex()}
    return value


def seal(
    data: Value, key: Key, device: Key | None = None, dynamic: Block | None = None, name: str = "U2"
) -> Value:
    """The whole frame. Each level signs the encoding that its data would have on its own."""
    signed = {"level1Data": data, "level1Signature": _sign(key, level1_type(name), data)}
    if dynamic:
        signed["level2Data"] = dynamic.value()
    header: Value = {"format": name, LEVEL_2: signed}
    if device:
        header["level2Signature"] = level2_signature(signed, device, name)
    return header


def level2_signature(signed: Value, device: Key, name: str) -> str:
    return _sign(device, _level2(name), signed)


def frame(header: Value) -> bytes:
    return encode(load(MODULES[header["format"]]), header)


@lru_cache(maxsize=8)
def device_key(key: Key) -> Key:
    """A key that stands in for that of a passenger's phone. It is derived from the private half of `key`."""
    seed = hashlib.sha256(key.signature(b"DOSIPAS level 2 key")).digest()
    return Key("", "", Ecdsa.from_secret(P256, int.from_bytes(seed[:31]) + 1), "sha256")


def read_frame(payload: bytes) -> Decoded | None:
    """The frame as far as it can be read; None if it doesn't begin with the name of a format."""
    for name, module in MODULES.items():
        # There is no magic on a byte boundary: one presence bit, a length of 2, two 7-bit characters.
        if int.from_bytes(payload[:3]) >> 1 & 0x3FFFFF == 2 << 14 | ord(name[0]) << 7 | ord(name[1]):
            return decode(load(module), payload)
    return None


def check_level1(read: Decoded, provider: str, key_id: str, ring: KeyRing) -> Seal:
    signed = read.value[LEVEL_2]
    hash_name = _HASH_OF.get(signed["level1Data"].get("level1SigningAlg", ""), "")
    signature = bytes.fromhex(signed["level1Signature"])
    return check_seal(ring, provider, key_id, read.cut(LEVEL_1), signature, hash_name)


def level2_is_valid(read: Decoded) -> bool:
    """Whether the key inside level 1 made the level 2 signature."""
    data = read.value[LEVEL_2]["level1Data"]
    public = bytes.fromhex(data.get("level2PublicKey", ""))
    # Some name the algorithm in place of the curve.
    key = bare_key(public, data.get("level2KeyAlg")) or bare_key(public)
    hash_name = _HASH_OF.get(data.get("level2SigningAlg", ""), "")
    signature = bytes.fromhex(read.value["level2Signature"])
    ring = KeyRing(spares=[key] if key else [])
    return check_seal(ring, "", "", read.cut(LEVEL_2), signature, hash_name).status == "valid"


def level1_type(name: str = "U2") -> Type:
    return _level2(name).members["level1Data"].type


def _level2(name: str) -> Type:
    return load(MODULES[name]).members[LEVEL_2].type


def _sign(key: Key, kind: Type, value: Value) -> str:
    return key.signature(encode(kind, value)).hex()


def _algorithms(level: int, key: Key) -> Value:
    """The key algorithm of an ECDSA key is its curve."""
    own = key.numbers.curve if isinstance(key.numbers, Ecdsa) else key.numbers.oid
    return {f"level{level}KeyAlg": own, f"level{level}SigningAlg": SIGNATURES[key.kind, key.hash]}
