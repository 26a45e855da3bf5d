"""What scanners and text-only channels do to a binary payload, undone."""

import base64
import re
from collections.abc import Iterator
from contextlib import suppress

from designer.support.findings import Finding, note, warning
from designer.support.text import counted

CONVERTED = "text-conversion"
_BASE45 = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:"
_BASE45_PREFIX = b"UIC:B45:"
_SYMBOLOGY = re.compile(rb"\][zLQ][0-9A-C](\\[0-9]{6})?")  # ISO/IEC 15424, and an ECI
# Windows-1252 leaves five bytes undefined; Windows passes them through as Latin-1 does.
_WINDOWS = {ord(char): byte for byte in range(128, 160) if (char := bytes([byte]).decode("cp1252", "ignore"))}
_NOT_IN_WINDOWS = frozenset(range(128, 160)).difference(_WINDOWS.values())


def unwrapped(payload: bytes) -> Iterator[tuple[bytes, Finding]]:
    """Each payload that these bytes may stand for, with the finding that says so."""
    text = payload.strip(b"\r\n")
    if prefix := _SYMBOLOGY.match(payload):
        inner = payload[prefix.end() :]
        message = f'The scanner has put its symbology identifier "{prefix[0][:3].decode()}" first.'
        # After an ECI, a scanner doubles each backslash.
        yield inner.replace(b"\\\\", b"\\") if prefix[1] else inner, note("wrapped", message)
    if text.startswith(_BASE45_PREFIX):
        with suppress(ValueError, OverflowError):
            yield _base45(text[len(_BASE45_PREFIX) :]), note("wrapped", "The payload came as Base45 text.")
    if re.fullmatch(rb"[A-Za-z0-9+/_\s-]{16,}={0,2}", text):
        with suppress(ValueError):
            yield base64.b64decode(text + b"==", b"-_"), note("wrapped", "The payload came as Base64 text.")
    if re.fullmatch(rb"(?:[0-9A-Fa-f]{2}){16,}", text):
        yield bytes.fromhex(text.decode()), note("wrapped", "The payload came as hex digits.")
    if not payload.isascii():
        with suppress(UnicodeError):
            repaired = payload.decode("utf-8-sig").translate(_WINDOWS).encode("latin-1")
            message = (
                "The bytes were re-encoded as UTF-8 text, and have been repaired. "
                "Set the scanner's software to pass on raw bytes."
            )
            yield repaired, warning("re-encoded", message)
    if ending := re.search(rb"(?:\r\n?|\n)\Z", payload):
        yield payload[: ending.start()], note("wrapped", "A line break follows the payload.")


def conversion_loss(payload: bytes) -> str:
    """Words for the bytes that a conversion to text has replaced, if it looks so. They can't be repaired.

    In compressed or signed data one byte in 256 is a question mark, and every other value is as frequent.
    """
    marks, replacements = payload.count(b"?"), payload.count("\ufffd".encode())
    lacks_some = _NOT_IN_WINDOWS.isdisjoint(payload)  # as after a conversion to ASCII or Windows-1252
    if replacements >= 3:
        count, sign = replacements, "the replacement character U+FFFD"
    elif lacks_some and marks > max(len(payload) // (12 if payload.isascii() else 80), 3):
        count, sign = marks, '"?"'
    else:
        return ""
    return (
        f"A text conversion has replaced about {counted(count, 'byte')} with {sign}, and that can't be undone. "
        "Scan it again, with the scanner's software set to pass on raw bytes."
    )


def _base45(text: bytes) -> bytes:
    """RFC 9285: three characters, least significant first, make two bytes."""
    groups = (text[start : start + 3] for start in range(0, len(text), 3))
    return b"".join(
        sum(_BASE45.index(char) * 45**place for place, char in enumerate(group)).to_bytes(len(group) - 1)
        for group in groups
    )
