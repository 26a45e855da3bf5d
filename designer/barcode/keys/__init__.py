"""Keys: making and keeping them, reading other people's, and checking seals against them."""

from designer.barcode.keys.crypto.signatures import encode_der, encode_raw
from designer.barcode.keys.key import Key, bare_key
from designer.barcode.keys.making import KINDS, TEST_KEYS
from designer.barcode.keys.passphrase import PassphraseError
from designer.barcode.keys.ring import KeyRing, Seal, check_seal
from designer.barcode.keys.store import KeyStore

__all__ = [
    "KINDS",
    "TEST_KEYS",
    "Key",
    "KeyRing",
    "KeyStore",
    "PassphraseError",
    "Seal",
    "bare_key",
    "check_seal",
    "encode_der",
    "encode_raw",
]
