"""The first page of a PDF as a form, which another PDF can show (ISO 32000-1 8.10)."""

import marshal
import re
import zlib
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

_REFERENCE = re.compile(rb"\((?:\\.|[^\\)])*\)| (\d+) 0 R")  # a string is matched only to pass over it
_NOT_IN_PDF_X = re.compile(rb"/(DeviceRGB|TR|TR2(?!/Default)|HT|HTP|LZWDecode|Alternates|Type3)\b")
_RGB_OPERATOR = re.compile(rb"[\d.]\s+(rg|RG)\b|/DeviceRGB")


class PdfObject(NamedTuple):
    """A reference in it counts the form's objects from 0. The last of them is the form, one unit square."""

    head: bytes
    stream: bytes | None = None

    def renumbered(self, number: Callable[[int], int]) -> "PdfObject":
        def changed(match: re.Match[bytes]) -> bytes:
            return b" %d 0 R" % number(int(match[1])) if match[1] else match[0]

        return self._replace(head=_REFERENCE.sub(changed, self.head))

    def __bytes__(self) -> bytes:
        return self.head if self.stream is None else b"%b\nstream\n%b\nendstream" % (self.head, self.stream)


def packed(objects: list[PdfObject]) -> bytes:
    return marshal.dumps([tuple(each) for each in objects])


def unpacked(data: bytes) -> list[PdfObject]:
    return [PdfObject(*each) for each in marshal.loads(data)]


@lru_cache(maxsize=16)
def suits_pdf_x(data: bytes) -> bool:
    """Whether it is free of what PDF/X-4 with a CMYK intent forbids or restricts: above all, RGB without a profile."""
    return not any(
        _NOT_IN_PDF_X.search(head)
        or (
            stream
            and b"/BBox" in head
            and b"/Filter" in head
            and _RGB_OPERATOR.search(zlib.decompress(stream))
        )
        for head, stream in unpacked(data)
    )
