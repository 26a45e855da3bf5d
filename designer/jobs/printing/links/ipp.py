"""As much of IPP (RFC 8010) as asks CUPS for a state. Unlike the text of `lpstat`, it is the same in every language."""

import socket
import struct
import sys
from http.client import HTTPConnection, HTTPException

CANCEL_JOB, GET_JOB_ATTRIBUTES, GET_PRINTER_ATTRIBUTES = 0x08, 0x09, 0x0B
INTEGER, NAME, KEYWORD, URI = 0x21, 0x42, 0x44, 0x45
_OPERATION, _END, _BOOLEAN, _ENUM, _CHARSET, _LANGUAGE = 0x01, 0x03, 0x22, 0x23, 0x47, 0x48
_FIRST_VALUE, _FIRST_TEXT = 0x10, 0x41  # tags
_FIRST_ERROR = 0x100
_LONGEST = 65_536  # bytes of a reply

Attribute = tuple[int, str, str | int]  # tag, name and value; an empty name adds a value to the one before
Reply = dict[str, list[str | int]]


def ask(server: str, operation: int, attributes: list[Attribute], timeout: float) -> Reply | None:
    """`server` is a socket's path or HOST:PORT. None if it can't be asked, or refuses."""
    try:
        connection = HTTPConnection("localhost" if server.startswith("/") else server, timeout=timeout)
    except (HTTPException, ValueError):
        return None
    try:
        if sys.platform != "win32" and server.startswith("/"):
            connection.sock = socket.socket(socket.AF_UNIX)
            connection.sock.settimeout(timeout)
            connection.sock.connect(server)
        connection.request("POST", "/", _request(operation, attributes), {"Content-Type": "application/ipp"})
        response = connection.getresponse()
        return parse_reply(response.read(_LONGEST)) if response.status == 200 else None
    except (OSError, HTTPException, UnicodeError):
        return None
    finally:
        connection.close()


def _request(operation: int, attributes: list[Attribute]) -> bytes:
    first = [(_CHARSET, "attributes-charset", "utf-8"), (_LANGUAGE, "attributes-natural-language", "en")]
    parts = [struct.pack(">2BHIB", 1, 1, operation, 1, _OPERATION)]
    for tag, name, value in (*first, *attributes):
        data = value.to_bytes(4) if isinstance(value, int) else value.encode()
        parts += bytes([tag]), len(name).to_bytes(2), name.encode(), len(data).to_bytes(2), data
    return b"".join([*parts, bytes([_END])])


def parse_reply(data: bytes) -> Reply | None:
    """The numbers and texts of a successful reply, by name. None for an error, or for a reply that is cut off."""
    found: Reply = {}
    at, name = 8, ""
    while at < len(data) and (tag := data[at]) != _END:
        at += 1
        if tag < _FIRST_VALUE:  # a group begins
            continue
        fields = []
        for _ in ("name", "value"):
            length = int.from_bytes(data[at : at + 2])
            fields.append(data[at + 2 : at + 2 + length])
            at += 2 + length
        name = fields[0].decode(errors="replace") or name
        if tag in (INTEGER, _BOOLEAN, _ENUM):
            found.setdefault(name, []).append(int.from_bytes(fields[1][:4]))
        elif tag >= _FIRST_TEXT:
            found.setdefault(name, []).append(fields[1].decode(errors="replace"))
    return found if at < len(data) and int.from_bytes(data[2:4]) < _FIRST_ERROR else None
