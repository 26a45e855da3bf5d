"""New keys: the kinds on offer, and the test keys that every store has."""

import hashlib
import secrets
from collections.abc import Callable
from itertools import count

from designer.barcode.keys.crypto.algorithms import P256, Dsa, Ecdsa, Ed25519, Numbers, Rsa
from designer.barcode.keys.key import Key, usual_hash
from designer.support.data_folders import shipped
from designer.support.errors import choose
from designer.support.storage import read_toml

_DSA_SIZES = {"dsa-2048": (2048, 256), "dsa-1024": (1024, 160), "dsa-2048-224": (2048, 224)}
KINDS = (*_DSA_SIZES, "ecdsa-p256", "vdv", "ed25519")
TEST_KEYS = {f"TT{number:03}": kind for number, kind in enumerate(KINDS, 1)}

_VDV_AUTHORITY_BITS, _VDV_SAM_BITS = 1536, 1024


def _rsa(bits: int, random: Callable[[int], bytes]) -> Rsa:
    from Crypto.PublicKey import RSA

    made = RSA.generate(bits, randfunc=random)
    return Rsa(made.n, made.e, (made.p, made.q))


def make_key(
    kind: str,
    provider: str,
    key_id: str,
    random: Callable[[int], bytes] = secrets.token_bytes,
    rsa: Callable[[int, Callable[[int], bytes]], Rsa] = _rsa,
) -> Key:
    kind = choose("The kind of key", kind, KINDS)
    numbers: Numbers
    if kind == "vdv":
        numbers = rsa(_VDV_AUTHORITY_BITS, random)
        return Key(provider, key_id, numbers, "sha1", sam=rsa(_VDV_SAM_BITS, random))
    if kind in _DSA_SIZES:
        p_bits, q_bits = _DSA_SIZES[kind]
        domain = read_toml(shipped("resources", "dsa_domains.toml"))[f"{p_bits}-{q_bits}"]
        p, q, g = (int(domain[name], 16) for name in "pqg")
        numbers = Dsa.from_secret(p, q, g, secret_below(q, random))
    elif kind == "ed25519":
        numbers = Ed25519.with_secret(int.from_bytes(random(32)))
    else:
        numbers = Ecdsa.from_secret(P256, secret_below(Ecdsa(P256, b"").order, random))
    return Key(provider, key_id, numbers, usual_hash(numbers))


def byte_stream(seed: bytes) -> Callable[[int], bytes]:
    """In place of chance: the same seed gives the same bytes."""
    calls = count()
    return lambda size: hashlib.shake_256(next(calls).to_bytes(8) + seed).digest(size)


def secret_below(order: int, random: Callable[[int], bytes]) -> int:
    """FIPS 186-4 B.1.1: 64 extra bits make the bias of the remainder negligible."""
    return int.from_bytes(random(order.bit_length() // 8 + 9)) % (order - 1) + 1
