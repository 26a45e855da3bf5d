"""Text in cells: one character a cell after NFC, wrapped as ERA B.12 10.4.1 says."""

import re
import unicodedata

from designer.support import limits
from designer.support.errors import InputError

_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_NOT_ASCII = re.compile("[^\x00-\x7f]+")


def clean(text: str, limit: int = limits.TEXT_CHARACTERS) -> str:
    """NFC with LF line ends. Control characters would steer a printer or terminal, and are refused."""
    if len(text) > limit:
        raise InputError(f"it has {len(text)} characters, and the limit is {limit}.")
    text = text.replace("\r\n", "\n")
    if found := _CONTROL.search(text):
        raise InputError(f"it holds the control character U+{ord(found[0]):04X}. Remove it.")
    return unicodedata.normalize("NFC", text)


def printable(text: str) -> str:
    """Text from anywhere, made safe to show: each control character becomes its escape."""
    return text if text.isprintable() else _CONTROL.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def capitals(text: str) -> str:
    return unicodedata.normalize("NFC", text.upper())


def in_ascii(text: str) -> str:
    if text.isascii():
        return text
    from anyascii import anyascii  # late: its tables take time to load

    return _NOT_ASCII.sub(lambda found: anyascii(found[0]), text)  # it is slow even on plain letters


def first_line(text: str, width: int) -> tuple[str, str | None]:
    """The line that starts `text`, and the rest if there is one. A word is never broken, so it may stick out."""
    line, feed, after = text.partition("\n")
    if len(line.rstrip(" ")) > width:
        indent = len(line) - len(line.lstrip(" "))
        gap = line.rfind(" ", indent, width + 1)
        gap = gap if gap > 0 else line.rstrip(" ").find(" ", max(indent, width))
        if gap > 0:
            return line[:gap].rstrip(" "), line[gap:].lstrip(" ") + feed + after
    return line.rstrip(" "), after if feed else None


def wrap(text: str, width: int) -> list[str]:
    lines: list[str] = []
    rest: str | None = text
    while rest is not None:
        line, rest = first_line(rest, width)
        lines.append(line)
    return lines


def bytes_ignored(number: int, after: str) -> str:
    if number == 1:
        return f"1 byte follows {after}, and was ignored."
    return f"{number} bytes follow {after}, and were ignored."


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' if number != 1 else ''}"
