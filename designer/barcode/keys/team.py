"""Test keys that a team derives from one phrase, so that they are the same on every computer.

What is derived here must never change: a team's golden files rest on it.
"""

import hashlib
import unicodedata
from dataclasses import dataclass, field

from designer.barcode.keys.key import SPECIMEN_PROVIDER, Key
from designer.barcode.keys.making import TEST_KEYS, byte_stream, make_key
from designer.support.errors import InputError

VARIABLE = "RCT2_DESIGNER_TEAM_PHRASE"
_SALT = b"rct2-designer team test keys 1"
_ROUNDS = 100_000
_LETTERS = range(8, 1001)


@dataclass(frozen=True)
class Team:
    phrase: str = field(repr=False)

    def __post_init__(self) -> None:
        """Blanks and the form of accents don't count, as they differ between a chat, a file and a keyboard."""
        phrase = unicodedata.normalize("NFC", " ".join(self.phrase.split()))
        if len(phrase) not in _LETTERS or not phrase.isprintable():
            raise InputError(
                f"A team's phrase has {_LETTERS[0]} to {_LETTERS[-1]:,} printable characters. Use a few words."
            )
        object.__setattr__(self, "phrase", phrase)

    @property
    def name(self) -> str:
        """Of the folder that keeps its keys once they are derived."""
        return hashlib.sha256(_SALT + self.phrase.encode()).hexdigest()[:16]

    def key(self, key_id: str) -> Key:
        seed = hashlib.pbkdf2_hmac("sha256", self.phrase.encode(), _SALT + key_id.encode(), _ROUNDS)
        return make_key(TEST_KEYS[key_id], SPECIMEN_PROVIDER, key_id, byte_stream(seed))
