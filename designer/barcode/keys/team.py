"""Test keys that a team derives from one phrase, so that they are the same on every computer.

What is derived here must never change: a team's golden files rest on it.
"""

import hashlib
import os
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from designer.barcode.keys.crypto.algorithms import Rsa
from designer.barcode.keys.key import SPECIMEN_PROVIDER, Key
from designer.barcode.keys.making import TEST_KEYS, byte_stream, make_key
from designer.support import storage
from designer.support.errors import InputError

VARIABLE = "RCT2_DESIGNER_TEAM_PHRASE"
SEED_FILE = "team.seed"
_SALT = b"rct2-designer team test keys 1"
_ROUNDS = 100_000
_LETTERS = range(8, 1001)
_SEED_BYTES = 32
_EXPONENT = 65537


@dataclass(frozen=True)
class Team:
    seed: bytes = field(repr=False)  # stored in place of the phrase

    @property
    def name(self) -> str:
        """Colleagues compare it, and the folder of the derived keys bears it."""
        return hashlib.sha256(self.seed).hexdigest()[:12]

    def key(self, key_id: str) -> Key:
        random = byte_stream(self.seed + key_id.encode())
        return make_key(TEST_KEYS[key_id], SPECIMEN_PROVIDER, key_id, random, _rsa)


@lru_cache(4)
def team_of(phrase: str) -> Team:
    """Blanks and the form of accents don't count, as they differ between a chat, a file and a keyboard."""
    phrase = unicodedata.normalize("NFC", " ".join(phrase.split()))
    if len(phrase) not in _LETTERS or not phrase.isprintable():
        raise InputError(
            f"A team's phrase has {_LETTERS[0]} to {_LETTERS[-1]:,} printable characters. Use a few words."
        )
    return Team(hashlib.pbkdf2_hmac("sha256", phrase.encode(), _SALT, _ROUNDS))


def team_in(folder: Path) -> Team | None:
    """The environment's team, or else the one that this folder of keys has joined."""
    if phrase := os.environ.get(VARIABLE):
        try:
            return team_of(phrase)
        except InputError as cause:
            raise cause.placed(VARIABLE) from cause
    if not os.path.exists(path := folder / SEED_FILE):  # noqa: PTH110 (Path.exists raises in a closed folder)
        return None
    if len(seed := storage.read_bytes(path, 1024)) != _SEED_BYTES:
        raise InputError(f"{path} is damaged. Give the team's phrase again.")
    return Team(seed)


def _rsa(bits: int, random: Callable[[int], bytes]) -> Rsa:
    """A library may change how it draws primes, and with that every team's key."""
    from Crypto.Util.number import isPrime

    primes: list[int] = []
    while len(primes) < 2:
        candidate = int.from_bytes(random(bits // 16)) | 3 << bits // 2 - 2 | 1
        if candidate % _EXPONENT != 1 and isPrime(candidate, 1e-30):
            primes.append(candidate)
    p, q = sorted(primes)
    return Rsa(p * q, _EXPONENT, (p, q))
