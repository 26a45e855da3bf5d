"""The numbered objects of a PDF file, written as they come (ISO 32000-1 7.5)."""

import zlib
from array import array
from hashlib import blake2b
from typing import BinaryIO

from designer.models.errors import InputError

_HEADER = b"%PDF-1.4\n%\xe2\xe3\xcf\xd3\n"
_LARGEST_OFFSET = 10**10 - 1
_ENTRIES_AT_ONCE = 4096


class Objects:
    """Keeps eight bytes for each object, and never seeks."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self._offsets = array("Q", [0])
        self._length = 0
        self._digest = blake2b(digest_size=16)
        self._write(_HEADER)

    def reserve(self) -> int:
        """A number for an object that others refer to before it is written."""
        self._offsets.append(0)
        return len(self._offsets) - 1

    def dictionary(self, entries: str, number: int = 0) -> int:
        return self._object(f"<<{entries}>>".encode(), number)

    def deflated(self, entries: str, data: bytes) -> int:
        """A stream whose data is compressed already."""
        head = f"<<{entries}/Filter/FlateDecode/Length {len(data)}>>stream\n"
        return self._object(head.encode() + data + b"\nendstream", 0)

    def stream(self, entries: str, data: bytes) -> int:
        return self.deflated(entries, zlib.compress(data))

    def finish(self, catalogue: int, info: int) -> None:
        start, count, identity = self._length, len(self._offsets), self._digest.hexdigest()
        if start > _LARGEST_OFFSET:
            raise InputError("The PDF has grown beyond the format's 10 GB. Split the run into several files.")
        self._write(b"xref\n0 %d\n0000000000 65535 f \n" % count)
        for first in range(1, count, _ENTRIES_AT_ONCE):
            offsets = self._offsets[first : first + _ENTRIES_AT_ONCE]
            self._write(b"".join([b"%010d 00000 n \n" % offset for offset in offsets]))
        trailer = f"/Size {count}/Root {catalogue} 0 R/Info {info} 0 R/ID[<{identity}><{identity}>]"
        self._write(f"trailer\n<<{trailer}>>\nstartxref\n{start}\n%%EOF\n".encode())

    def _object(self, body: bytes, number: int) -> int:
        number = number or self.reserve()
        self._offsets[number] = self._length
        self._write(b"%d 0 obj\n%b\nendobj\n" % (number, body))
        return number

    def _write(self, data: bytes) -> None:
        self._stream.write(data)
        self._digest.update(data)
        self._length += len(data)


def text_string(text: str) -> str:
    """Hexadecimal, so that no character of a user's text can end the string."""
    return f"<feff{text.encode('utf-16-be', 'replace').hex()}>"
