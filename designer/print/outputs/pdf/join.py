"""Joins the PDFs that reportlab makes into one file, which is written as they come (ISO 32000-1 7.5)."""

import re
from array import array
from collections.abc import Iterable, Sequence
from hashlib import sha256
from string import ascii_uppercase
from typing import BinaryIO

from designer.support.errors import InputError

_HEADER = b"%%PDF-%b\n%%\xe2\xe3\xcf\xd3\n"
_LARGEST_OFFSET = 10**10 - 1
_PLACES_IN_A_NODE = 256  # readers find a page sooner in a tree than in one long list
_SHARED_FROM = 4096  # bytes; a stream of this size, such as a logo, is written once for all chunks
_REFERENCE = re.compile(rb"\((?:\\.|[^\\)])*\)| (\d+) 0 R")  # a string is matched only to pass over it
_SUBSET_TAG = re.compile(rb"(/BaseFont /|/FontName /)([A-Z]{6})\+")


class Join:
    """Keeps eight bytes for each object and each page, and never seeks."""

    def __init__(self, stream: BinaryIO, version: bytes = b"1.4") -> None:
        self._stream, self._length, self._digest = stream, 0, sha256()
        self._offsets = array("Q", [0])  # by object number
        self._root = self._reserve()
        self._nodes: list[tuple[int, array[int]]] = []  # each one's number, and its pages by place
        self._shared: dict[bytes, int] = {}  # by digest
        self._objects: list[bytes] = []  # of the chunk that was added last
        self._trailer = b""
        self._numbers: dict[int, int] = {}  # from those in that chunk to those in the file
        self._write(_HEADER % version)

    def add(self, chunk: bytes, places: Sequence[int]) -> None:
        """`places` orders the chunk's pages among all of the file's. A place may stay empty or be filled later."""
        self._digest.update(chunk)
        table = int(chunk.rsplit(b"startxref", 1)[1].split()[0])
        entries, self._trailer = chunk[table:].split(b"trailer", 1)
        starts = [int(start) for start in re.findall(rb"(\d{10}) 00000 n", entries)]
        spans = zip(starts, [*starts[1:], table], strict=True)
        self._objects = [b"", *(chunk[chunk.index(b"\n", start) + 1 : end] for start, end in spans)]
        self._numbers = {}
        tree = _referred(self._objects[_referred(self._trailer, b"/Root")], b"/Pages")
        for page, place in zip(_REFERENCE.findall(self._objects[tree]), places, strict=True):
            index, position = divmod(place, _PLACES_IN_A_NODE)
            while len(self._nodes) <= index:
                self._nodes.append((self._reserve(), array("Q", [0] * _PLACES_IN_A_NODE)))
            self._numbers[tree], pages = self._nodes[index]
            pages[position] = self._copy(int(page))
        self._numbers[tree] = self._root

    def close(self) -> None:
        """The file takes the catalogue and the document information of its last chunk."""
        catalogue, information = (self._copy(_referred(self._trailer, key)) for key in (b"/Root", b"/Info"))
        total = 0
        for number, places in self._nodes:
            pages = [page for page in places if page]
            total += len(pages)
            self._put(number, _node(pages, len(pages), b"/Parent %d 0 R" % self._root))
        self._put(self._root, _node((number for number, _ in self._nodes), total))
        start, size, identity = self._length, len(self._offsets), self._digest.hexdigest()[:32]
        if start > _LARGEST_OFFSET:
            raise InputError("The PDF has grown beyond the format's 10 GB. Split the run into several files.")
        self._write(b"xref\n0 %d\n0000000000 65535 f \n" % size)
        self._stream.writelines(b"%010d 00000 n \n" % offset for offset in self._offsets[1:])
        trailer = f"/Size {size}/Root {catalogue} 0 R/Info {information} 0 R/ID[<{identity}><{identity}>]"
        self._write(f"trailer\n<<{trailer}>>\nstartxref\n{start}\n%%EOF\n".encode())

    def _copy(self, old: int) -> int:
        """Writes an object of the chunk with all that it refers to, and returns its number in the file."""
        if old in self._numbers:
            return self._numbers[old]
        head, keyword, data = self._objects[old].partition(b"\nstream\n")
        shared = len(data) >= _SHARED_FROM
        if not shared:  # numbered first, since what it refers to may refer back to it
            self._numbers[old] = self._reserve()
        if b"/Font" in head:
            head = _SUBSET_TAG.sub(self._retagged, head)
        body = _REFERENCE.sub(self._renumbered, head) + keyword + data
        if shared:
            digest = sha256(body).digest()
            if digest in self._shared:
                return self._numbers.setdefault(old, self._shared[digest])
            self._numbers[old] = self._shared[digest] = self._reserve()
        self._put(self._numbers[old], body)
        return self._numbers[old]

    def _renumbered(self, match: re.Match[bytes]) -> bytes:
        return b" %d 0 R" % self._copy(int(match[1])) if match[1] else match[0]

    def _retagged(self, match: re.Match[bytes]) -> bytes:
        """Different subsets of a font need different tags (9.6.4), and every chunk starts at AAAAAA."""
        digest = sha256(self._digest.digest() + match[2]).digest()
        return match[1] + "".join(ascii_uppercase[byte % 26] for byte in digest[:6]).encode() + b"+"

    def _reserve(self) -> int:
        self._offsets.append(0)
        return len(self._offsets) - 1

    def _put(self, number: int, body: bytes) -> None:
        self._offsets[number] = self._length
        self._write(b"%d 0 obj\n%b" % (number, body))

    def _write(self, data: bytes) -> None:
        self._stream.write(data)
        self._length += len(data)


def _referred(dictionary: bytes, key: bytes) -> int:
    return int(re.findall(key + rb" (\d+) 0 R", dictionary)[0])


def _node(kids: Iterable[int], pages: int, parent: bytes = b"") -> bytes:
    references = b" ".join(b"%d 0 R" % kid for kid in kids)
    return b"<</Type/Pages%b/Count %d/Kids[%b]>>\nendobj\n" % (parent, pages, references)
