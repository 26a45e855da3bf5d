"""The outside of a #UT barcode: compression, seal and frame (ERA B.12 10.6)."""

import re
import zlib
from dataclasses import dataclass

from designer.barcode.keys.crypto.signatures import encode_der, encode_raw
from designer.barcode.keys.key import Key
from designer.barcode.ut.numbers import digits, read_number
from designer.support import limits
from designer.support.errors import InputError
from designer.support.findings import Finding, error, warning
from designer.support.text import bytes_ignored, counted

CLAUSE = "B.12 10.6"
MAGICS = (b"#UT", b"OTI")
SEAL_START = 14
SEAL_BYTES = {1: 50, 2: 64}
_LENGTH_THEN_ZLIB = re.compile(rb"[0-9 ]{4}\x78")


@dataclass(frozen=True, slots=True)
class Frame:
    header: int
    provider: str
    key_id: str
    signature: bytes
    message: bytes  # compressed: these bytes, and no others, are signed

    @property
    def message_start(self) -> int:
        return SEAL_START + len(self.signature) + 4

    def __bytes__(self) -> bytes:
        start = f"#UT{self.header:02}{self.provider}{self.key_id}".encode()
        return start + self.signature + digits(len(self.message), 4, "The compressed message") + self.message


def compress(records: bytes) -> bytes:
    """B.12 names bare DEFLATE, but every reader expects the zlib wrapper, and some only this level's."""
    return zlib.compress(records, 6)


def seal(message: bytes, key: Key, header: int, provider: str) -> Frame:
    """Sign the compressed message. `bytes()` of the result is the payload."""
    if header == 1 and (key.kind != "dsa" or key.size > 20):
        raise InputError(
            f"Header 1 has room for a DSA-1024 seal only, and key {key.label} is {key.algorithm}. "
            "Use header 2, or a key such as TT002."
        )
    if key.kind == "rsa" or key.size > 32:
        raise InputError(
            f"Header 2 holds a DSA, ECDSA or Ed25519 seal of at most 256 bits, and key {key.label} is "
            f"{key.algorithm}. Use a key such as TT001."
        )
    if not re.fullmatch("[!-~]{1,5}", key.id):
        raise InputError(f'#UT has 5 characters for the key id, not "{key.id}". Use a key with a shorter id.')
    if not re.fullmatch("[0-9]{1,4}", provider):
        raise InputError(f'#UT names the security provider by a company code of 4 digits, not "{provider}".')
    r, s = key.sign(message)
    # B.12 pads r and s on the right; readers and issued tickets pad them on the left.
    signature = encode_der(r, s).ljust(SEAL_BYTES[1], b"\0") if header == 1 else encode_raw(r, s, 32)
    key_id = key.id.zfill(5) if key.id.isdigit() else key.id.ljust(5)
    return Frame(header, provider.zfill(4), key_id, signature, message)


def read_frame(payload: bytes, findings: list[Finding]) -> Frame:
    """As much of the frame as there is. The message is empty when its start can't be found."""
    provider, key_id = (part.decode("latin-1").strip(" \0") for part in (payload[5:9], payload[9:14]))
    if payload[:3] != MAGICS[0]:
        findings.append(
            warning("ut-magic", 'The barcode starts with "OTI" in place of "#UT".', clause=CLAUSE)
        )
    header = {b"01": 1, b"02": 2}.get(payload[3:5])
    if header is None:
        findings.append(_damage(3, f"the header version is {payload[3:5].decode('latin-1')!a}, not 01 or 02"))
        return Frame(0, provider, key_id, b"", b"")
    end = SEAL_START + _seal_bytes(payload, header, findings)
    signature, rest = payload[SEAL_START:end], payload[end + 4 :]
    if len(payload) < end + 4:
        findings.append(_damage(len(payload), f"the data ends inside the header of {end + 4} bytes"))
        return Frame(header, provider, key_id, signature, b"")
    length = read_number(payload[end : end + 4], "The message length", findings)
    if length is None:
        findings.append(_damage(end, f"the message length is {payload[end : end + 4].decode('latin-1')!a}"))
    elif length > len(rest):
        findings.append(
            _damage(len(payload), f"the message should have {counted(length, 'byte')}, but has {len(rest)}")
        )
    elif length == 0:
        findings.append(_damage(end, "the message length is 0"))
    elif length < len(rest):
        text = bytes_ignored(len(rest) - length, "the message, outside the seal")
        findings.append(warning("ut-trailing-bytes", text, clause=CLAUSE))
    return Frame(header, provider, key_id, signature, rest[:length])


def _seal_bytes(payload: bytes, header: int, findings: list[Finding]) -> int:
    own, other = SEAL_BYTES[header], SEAL_BYTES[1]
    if _LENGTH_THEN_ZLIB.match(payload, SEAL_START + own) or not _LENGTH_THEN_ZLIB.match(
        payload, SEAL_START + other
    ):
        return own
    findings.append(warning("ut-seal-size", "Header 2 has the 50-byte seal of header 1.", clause=CLAUSE))
    return other


def inflate(frame: Frame, findings: list[Finding]) -> tuple[bytes, bool]:
    """The records as far as they can be recovered, and whether that is all of them."""
    message = frame.message
    if not message:
        return b"", False
    data, used, cause = _inflate(message, zlib.MAX_WBITS)
    if cause and not data:
        bare, bare_used, bare_cause = _inflate(message, -zlib.MAX_WBITS)
        if bare and not bare_cause:
            text = "The message is bare DEFLATE. B.12 allows that, but common readers need the zlib wrapper."
            findings.append(warning("ut-bare-deflate", text, clause="B.12 10.1.2"))
            data, used, cause = bare, bare_used, ""
    if cause:
        findings.append(
            _damage(frame.message_start + used, f"{cause}; {counted(len(data), 'byte')} could be recovered")
        )
    elif used < len(message):
        text = (
            f"The message has {counted(len(message) - used, 'byte')} after the end of its compressed stream."
        )
        findings.append(warning("ut-trailing-bytes", text, clause=CLAUSE))
    return data, not cause


def _inflate(message: bytes, window: int, step: int = 4096) -> tuple[bytes, int, str]:
    """The output, the bytes used, and why it stopped early, if it did."""
    stream = zlib.decompressobj(window)
    data = bytearray()
    for start in range(0, len(message), step):
        try:
            data += stream.decompress(message[start : start + step], limits.INFLATED_BYTES + 1 - len(data))
        except zlib.error as cause:
            if step > 1:  # zlib discards the output of a call that fails, and doesn't say where
                return _inflate(message, window, 1)
            return bytes(data), start, f"the compression is broken ({str(cause).rpartition(': ')[2]})"
        if len(data) > limits.INFLATED_BYTES:
            return b"", start, f"the message inflates to more than {limits.INFLATED_BYTES} bytes"
        if stream.eof:
            return bytes(data), min(start + step, len(message)) - len(stream.unused_data), ""
    return bytes(data), len(message), "the compressed stream is cut off"


def _damage(offset: int, cause: str) -> Finding:
    return error("damaged", f"Damaged at byte {offset}: {cause}.", clause=CLAUSE)
