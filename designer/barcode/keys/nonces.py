"""PyCryptodome's deterministic DSA, with RFC 6979's nonce made by OpenSSL's HMAC.

The library's own HMAC takes almost half of a signature's time. Should it ever stop calling the method that
is replaced here, it signs as slowly as before, and with the same bytes.
"""

import hmac
from typing import Any

from Crypto.Math.Numbers import Integer
from Crypto.PublicKey.DSA import DsaKey
from Crypto.Signature.DSS import DeterministicDsaSigScheme


class Signer(DeterministicDsaSigScheme):
    """For one key and hash. The order must fill whole bytes, so that secrets are handled as bytes alone."""

    def __init__(self, key: DsaKey, hash_name: str) -> None:
        super().__init__(key, "binary", Integer(key.q), Integer(key.x))
        size = key.q.bit_length() // 8
        self._q, self._x, self._hash_name = key.q.to_bytes(size), key.x.to_bytes(size), hash_name

    def _compute_nonce(self, mhash: Any) -> Any:
        """RFC 6979 3.2, with its names."""
        h1, size, name = mhash.digest(), len(self._q), self._hash_name
        message = (int.from_bytes(h1[:size]) % int.from_bytes(self._q)).to_bytes(size)
        v, k = b"\x01" * len(h1), bytes(len(h1))
        for marker in (b"\x00", b"\x01"):
            k = hmac.digest(k, v + marker + self._x + message, name)
            v = hmac.digest(k, v, name)
        while True:
            t = b""
            while len(t) < size:
                v = hmac.digest(k, v, name)
                t += v
            if bytes(size) < t[:size] < self._q:
                return Integer.from_bytes(t[:size])
            k = hmac.digest(k, v + b"\x00", name)
            v = hmac.digest(k, v, name)
