"""1-bit PCX files, written as the public ATB logos are: version 5, with bit 1 and palette entry 1 for paper."""

import re
import struct
from functools import lru_cache

from PIL import Image

_PALETTE = bytes(3) + b"\xff" * 3
_COUNT = 0xC0  # a byte from here on is a count, so such a value needs a count even when it stands alone
_COUNTED = re.compile(rb"(.)\1{2,62}|([\xc0-\xff])\2?", re.DOTALL)


def write_pcx(picture: Image.Image, dpi: int, *, paper: int = 1) -> bytes:
    """`picture` is in mode "1". Pillow writes version 2 with a palette of black on black, and pads with black."""
    stride = -(-picture.width // 16) * 2  # the format asks for an even number of bytes
    padded = Image.new("1", (8 * stride, picture.height), 255 * paper)
    padded.paste(picture)
    dots = padded.tobytes()
    edges = 0, 0, picture.width - 1, picture.height - 1
    header = struct.pack("<4B6H48s2B2H58x", 0x0A, 5, 1, 1, *edges, dpi, dpi, _PALETTE, 0, 1, stride, 1)
    return header + b"".join(_row(dots[start : start + stride]) for start in range(0, len(dots), stride))


@lru_cache(maxsize=256)  # a symbol repeats each row for the height of a module
def _row(dots: bytes) -> bytes:
    return _COUNTED.sub(lambda run: bytes((_COUNT + len(run[0]), run[0][0])), dots)
