"""The parts of a workbook's ZIP file, and their XML as a stream."""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from functools import lru_cache
from io import BytesIO
from typing import IO, Any
from urllib.parse import unquote
from xml.etree.ElementTree import Element, XMLPullParser

from designer.support import limits

_MOST_HELD = 300_000  # elements in one row, or in the list of styles
_CHUNK = 1 << 14


class Archive:
    """A part's name has no letter case (ECMA-376 part 2), and some programs write it with backslashes."""

    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(BytesIO(data))
        self._entries = {_part_key(entry.filename): entry for entry in self._zip.infolist()}
        self.unpacked_size = sum(entry.file_size for entry in self._zip.infolist())

    def __contains__(self, part: str) -> bool:
        return _part_key(part) in self._entries

    def open(self, part: str) -> IO[bytes]:
        return self._zip.open(self._entries[_part_key(part)])

    def links(self, part: str) -> Iterator[tuple[str, str, str]]:
        """The id, kind and target of each link from a part, or with "" from the whole file."""
        folder, name = posixpath.split(part)
        listing = f"{folder}/_rels/{name}.rels"
        for link in elements(self, listing, "Relationship") if listing in self else ():
            target = posixpath.join(folder, link.attrib["Target"].replace("\\", "/"))
            yield link.attrib["Id"], link.attrib["Type"].rpartition("/")[2], target

    def tags(self, part: str, name: bytes) -> Iterator[bytes]:
        """The attributes of each such tag, found without parsing the part, which takes far longer."""
        tag, rest = re.compile(name + rb"(\s[^<>]*)>"), b""
        with self.open(part) as stream:
            while chunk := stream.read(_CHUNK):
                whole, mark, rest = (rest[-_CHUNK:] + chunk).rpartition(b">")
                yield from tag.findall(whole + mark)


def _part_key(part: str) -> str:
    return posixpath.normpath(unquote(part).replace("\\", "/")).lstrip("/").casefold()


@lru_cache(maxsize=256)
def local_name(tag: str) -> str:
    return tag.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    return {local_name(key): value for key, value in element.items()}


def _events(stream: IO[bytes]) -> Iterator[Any]:
    """Each start and end. The parser reads an unfinished tag anew with every chunk, so none may be long."""
    parser: XMLPullParser[Element] = XMLPullParser(("start", "end"))
    prolog, begun, waiting = b"", False, 0
    while chunk := stream.read(_CHUNK):
        if not begun and b"<!DOCTYPE" in (prolog := prolog + chunk).replace(b"\0", b""):
            raise ValueError("entities would multiply the text")
        parser.feed(chunk)
        waiting += len(chunk)
        for event in parser.read_events():
            begun, waiting = True, 0
            yield event
        if waiting > limits.ROW_CHARACTERS:
            raise ValueError("no spreadsheet writes this")
    parser.close()
    yield from parser.read_events()


def elements(archive: Archive, part: str, *tags: str, opening: str = "") -> Iterator[Element]:
    """Each element with one of the tags, which is forgotten afterwards. An `opening` one comes as it starts."""
    with archive.open(part) as stream:
        above: list[Element] = []
        inside = held = 0
        for event, element in _events(stream):
            wanted = local_name(element.tag) in tags
            if event == "start":
                above.append(element)
                inside += wanted
                held = held + 1 if inside else 0
                if held > _MOST_HELD or len(above) > 2 * limits.NESTING:
                    raise ValueError("no spreadsheet writes this")
                if opening and local_name(element.tag) == opening:
                    yield element
                continue
            above.pop()
            inside -= wanted
            if wanted:
                yield element
            if above and not inside:
                above[-1].clear()
                held = 0
