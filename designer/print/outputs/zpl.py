"""ZPL for label printers. A coupon is one raster: fonts and barcodes differ between printers, and dots don't."""

import re
import zlib
from base64 import b64decode, b64encode
from binascii import crc_hqx
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from PIL import Image

from designer.print.outputs.concatenation import Writer
from designer.print.outputs.contract import OutputOptions, Part
from designer.print.outputs.printer_profiles import Profile, profile_for_language
from designer.print.outputs.raster import dot_findings, raster
from designer.print.page.printed import Printed
from designer.support import limits
from designer.support.errors import InputError

__all__ = ["Writer", "labels", "picture_of", "render"]

STATUS_REQUEST = b"~HS"

_FIELD_BYTES = 24_000  # one ^GF may hold 99,999, but some renderers stop at 25,000
_MOST_FIELDS = 10_000  # the largest label takes some 600
_SIZE = re.compile(rb"\^PW(\d{1,5})\s*\^LL(\d{1,5})")
_FIELD = re.compile(rb"\^FO(\d{1,5}),(\d{1,5})\^GFA,\d{1,8},(\d{1,8}),(\d{1,4}),([^^]*)\^FS")
# The reply to ~HS is three strings. The fields of the first two, counted from 1, that tell of a fault:
_FAULTS = {(1, 2): "out of labels", (1, 3): "paused", (2, 3): "head open", (2, 4): "out of ribbon"}
_FORMATS_WAITING, _LABELS_LEFT = (1, 5), (2, 9)
_STATUS = re.compile(
    rb"\x02([0-9,]{9,99})\x03\s{0,4}\x02([0-9A-Z,]{17,99})\x03\s{0,4}\x02[^\x02\x03]{0,99}\x03"
)


class Status(NamedTuple):
    faults: tuple[str, ...]
    waiting: int  # labels that are still to print


def parse_status(heard: bytes) -> Status | None:
    """None until a whole reply to ~HS is among the bytes."""
    if not (found := _STATUS.search(heard)):
        return None
    fields = {
        (string, place): int(field)
        for string in (1, 2)
        for place, field in enumerate(found[string].split(b","), 1)
        if field.isdigit()
    }
    if not fields.keys() >= {*_FAULTS, _FORMATS_WAITING, _LABELS_LEFT}:
        return None
    faults = tuple(words for place, words in _FAULTS.items() if fields[place])
    return Status(faults, fields[_FORMATS_WAITING] + fields[_LABELS_LEFT])


def render(printed: Printed, options: OutputOptions) -> Part[bytes]:
    """Without a profile the resolution is that of the options. A forced reverse is a label of its own."""
    profile = profile_for_language("zpl", options.printer)
    dpi = profile.dpi if options.printer else options.dpi
    labels = (_label(raster(page, dpi, mono=True), profile) for page in printed.pages)
    findings = (finding for page in printed.pages for finding in dot_findings(page, dpi))
    return Part(b"".join(labels), (*profile.objections(printed), *findings))


def _label(picture: Image.Image, profile: Profile) -> bytes:
    picture = picture.rotate(-int(profile.zpl.rotation), expand=True)
    stride, dots = (picture.width + 7) // 8, picture.tobytes("raw", "1;I")
    lines = [b"^XA", b"^PW%d^LL%d^LH0,0^LS0^PON^PMN^LRN" % picture.size]
    step = _FIELD_BYTES // stride * stride
    for start in range(0, len(dots), step):
        strip = dots[start : start + step]
        if profile.zpl.compression == "z64":
            packed = b64encode(zlib.compress(strip))
            data = b":Z64:%b:%04X" % (packed, crc_hqx(packed, 0))
        else:
            data = strip.hex().upper().encode()
        lines.append(b"^FO0,%d^GFA,%d,%d,%d,%b^FS" % (start // stride, len(strip), len(strip), stride, data))
    return b"\n".join([*lines, b"^XZ", b""])


def labels(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """The commands of each label in a file."""
    rest = bytearray()
    for chunk in chunks:
        seen = max(len(rest) - 2, 0)
        rest += chunk
        while (end := rest.find(b"^XZ", seen)) >= 0:
            yield bytes(rest[:end])
            del rest[: end + 3]
            seen = 0
    if b"^XA" in rest:
        raise InputError("The ZPL file ends within a label, without ^XZ. Copy or export it again.")


def picture_of(label: bytes) -> Image.Image:
    """The raster of a label such as `render` writes. No other command of ZPL is drawn."""
    size, fields = _SIZE.search(label), _FIELD.findall(label) if label.count(b"^FO") <= _MOST_FIELDS else []
    if not size or not fields:
        raise InputError("A label is no raster as this program writes it. Render it to a picture first.")
    width, height = int(size[1]), int(size[2])
    if max(width * height, 8 * sum(int(field[2]) for field in fields)) > limits.PICTURE_PIXELS:
        raise InputError(f"A label has more than {limits.PICTURE_PIXELS} dots. Use a smaller one.")
    picture = Image.new("1", (width or 1, height or 1), "white")
    for left, top, length, stride, text in fields:
        try:
            strip = 8 * int(stride), int(length) // int(stride)
            dots = Image.frombytes("1", strip, _unpacked(text, int(length)), "raw", "1;I")
        except (ValueError, ZeroDivisionError, zlib.error) as cause:
            raise InputError("A label's raster is damaged. Copy or export the file again.") from cause
        picture.paste(dots, (int(left), int(top)))
    return picture


def _unpacked(text: bytes, length: int) -> bytes:
    if not text.startswith(b":Z64:"):
        return bytes.fromhex(text.decode())
    packed, _, check = text[5:].partition(b":")
    if crc_hqx(packed, 0) != int(check, 16):
        raise ValueError("wrong CRC")
    return zlib.decompressobj().decompress(b64decode(packed), length or 1)
