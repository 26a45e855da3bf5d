"""A page as PDF operators. Nothing here depends on the file, so any process can do it.

Operators count in mm with y downwards, as the display list does; the writer sets the matrix. A character's
code is its Unicode value, which lets text be encoded before the fonts are subset.
"""

import re
import zlib
from collections.abc import Iterable
from functools import lru_cache
from hashlib import blake2b
from io import BytesIO
from math import cos, radians, sin
from typing import NamedTuple

from designer.print import fonts
from designer.print.page import BLACK, Artwork, Barcode, Item, Line, Page, Path, Picture, Rect, Step, Text
from designer.print.paths import rounded

_INVERTED = bytes(range(255, -1, -1))
_BEYOND_BASIC_PLANE = re.compile("[^\x00-\ud7ff\ue000-\uffff]")
_VERBS = {"M": "m", "L": "l", "C": "c", "Z": "h"}


class Image(NamedTuple):
    head: str
    data: bytes
    digest: bytes = b""  # set when other pages may show the same image
    mask: "Image | None" = None


class Drawing(NamedTuple):
    operators: bytes  # compressed
    images: tuple[Image, ...]  # named /I0, /I1 and so on
    characters: tuple[str, ...]  # those used, for each face by its number


class Drawn(NamedTuple):
    width: float
    height: float
    side: str
    own: Drawing  # calls the artwork as /A
    artwork: Drawing
    digest: bytes  # of the artwork


def face_of(number: int) -> tuple[bool, bool]:
    """Bold and italic."""
    return bool(number & 1), bool(number & 2)


def draw(page: Page, *, press: bool = False) -> Drawn:
    own = _drawing(page.own, press, "/A Do\n")
    return Drawn(page.width, page.height, page.side, own, *_artwork(page.artwork, press))


@lru_cache(maxsize=32)
def _artwork(artwork: Artwork, press: bool) -> tuple[Drawing, bytes]:
    drawing = _drawing(artwork.items, press)
    content = drawing.operators + b"".join(image.digest or image.data for image in drawing.images)
    return drawing, blake2b(content, digest_size=16).digest()


def _drawing(items: Iterable[Item], press: bool, start: str = "") -> Drawing:
    operators, characters = [start], ["", "", "", ""]
    images: list[Image] = []
    for item in items:
        if isinstance(item, Text):
            operators.append(_text(item, press))
            characters[item.bold + 2 * item.italic] += item.text
        elif isinstance(item, Barcode | Picture):
            x, y, width, height = item.box
            operators.append(
                f"q {width:.4f} 0 0 {-height:.4f} {x:.4f} {y + height:.4f} cm /I{len(images)} Do Q\n"
            )
            images.append(_symbol(item) if isinstance(item, Barcode) else _picture(item.png, press))
        else:
            operators.append(shape(item, press))
    used = tuple("".join(set(text)) for text in characters)
    return Drawing(_deflate("".join(operators).encode()), tuple(images), used)


def _deflate(data: bytes) -> bytes:
    # A small window and hash table take a fraction of the time to set up, and pages are short.
    packer = zlib.compressobj(3, zlib.DEFLATED, 12, 5)
    return packer.compress(data) + packer.flush()


@lru_cache(maxsize=2048)
def _text(item: Text, press: bool) -> str:
    across, up = item.pitch / fonts.ADVANCE, item.size
    c, s = cos(radians(item.angle)), sin(radians(item.angle))
    matrix = _numbers(across * c, -across * s, -up * s, -up * c, item.x, item.y)
    codes = _BEYOND_BASIC_PLANE.sub("\ufffe", item.text).encode("utf-16-be").hex()
    shown = f"BT /F{item.bold + 2 * item.italic} 1 Tf {matrix} Tm <{codes}> Tj ET"
    if item.angle:  # or extraction scatters the letters over the lines that they cross
        shown = f"/Span<</ActualText<feff{codes}>>>BDC {shown} EMC"
    # A stream starts in DeviceGray's black, which a press prints with K alone.
    return f"{shown}\n" if item.colour == BLACK else f"q {_colour(item.colour, press)} {shown} Q\n"


def shape(item: Rect | Line | Path, press: bool) -> str:
    if isinstance(item, Line):
        outline, fill = f"{_numbers(item.x1, item.y1)} m {_numbers(item.x2, item.y2)} l", ""
        style = f"[{_numbers(item.dash)}] 0 d" if item.dash else ""
    elif isinstance(item, Rect):
        outline = _steps(rounded(item.box, item.radius)) if item.radius else f"{_numbers(*item.box)} re"
        fill, style = item.fill, ""
    else:
        outline, fill, style = _steps(item.steps), item.fill, "1 J 1 j"
    if fill:
        style += f" {_colour(fill, press)}"
    if item.stroke:
        style += f" {_colour(item.stroke, press).upper()} {_numbers(item.weight)} w"
    paint = ("B*" if item.stroke else "f*") if fill else ("S" if item.stroke else "n")
    return f"q {style} {outline} {paint} Q\n"


def _steps(steps: Iterable[Step]) -> str:
    return " ".join(f"{_numbers(*sum(points, ()))} {_VERBS[verb]}" for verb, points in steps)


def _numbers(*values: float) -> str:
    return " ".join([f"{value:.4f}".rstrip("0").rstrip(".") for value in values])


@lru_cache(maxsize=64)
def _colour(colour: str, press: bool) -> str:
    levels = [level / 255 for level in bytes.fromhex(colour[1:])]
    brightest = max(levels)
    if press:
        inks = [1 - level / brightest if brightest else 0 for level in levels]
        return f"{_numbers(*inks, 1 - brightest)} k"
    return f"{_numbers(brightest)} g" if min(levels) == brightest else f"{_numbers(*levels)} rg"


def _head(width: int, height: int, space: str, bits: int) -> str:
    return f"/Subtype/Image/Width {width}/Height {height}/ColorSpace/{space}/BitsPerComponent {bits}"


def _symbol(item: Barcode) -> Image:
    """One bit of DeviceGray: readers that take images from a PDF find no other form."""
    symbol = item.symbol
    head = _head(symbol.width, symbol.height, "DeviceGray", 1) + "/Interpolate false"
    # The modules of one row of an Aztec symbol tell nothing of the next, so there is nothing to gain.
    data = symbol.bits.translate(_INVERTED)
    return Image(head, zlib.compress(data, 0) if symbol.kind == "aztec" else _deflate(data))


@lru_cache(maxsize=8)
def _picture(png: bytes, press: bool) -> Image:
    from PIL import Image as Pillow
    from PIL import ImageChops

    *channels, alpha = Pillow.open(BytesIO(png)).convert("RGBA").split()
    brightest = ImageChops.lighter(ImageChops.lighter(channels[0], channels[1]), channels[2])
    colours = [ImageChops.subtract(brightest, channel) for channel in channels]
    if not any(colour.getbbox() for colour in colours):
        space, picture = "DeviceGray", brightest
    elif press:  # all of the grey goes to K, so that black lettering in a logo stays on one plate
        space, picture = "DeviceCMYK", Pillow.merge("CMYK", [*colours, ImageChops.invert(brightest)])
    else:
        space, picture = "DeviceRGB", Pillow.merge("RGB", channels)
    opaque = alpha.getextrema() == (255, 255)
    mask = None if opaque else Image(_head(*alpha.size, "DeviceGray", 8), zlib.compress(alpha.tobytes()))
    digest = blake2b(png, digest_size=16).digest()
    return Image(_head(*picture.size, space, 8), zlib.compress(picture.tobytes()), digest, mask)
