"""From a PDF, a picture, a printer's stream or a scanner's output to the payloads in it."""

import re
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from importlib import import_module
from itertools import islice
from pathlib import Path, PurePath

from designer.barcode import formats
from designer.barcode.contract import Reading
from designer.barcode.keys import KeyRing
from designer.qa.scan.pdf_process import Pages, pdf_pages
from designer.support import limits
from designer.support.errors import InputError
from designer.support.storage import read_bytes, read_piped

Progress = Callable[[int, int], None]  # pages done, pages in all; it may raise to cancel

STANDARD_INPUT = "-"
# By suffix, a module whose `scanned(data, name)` gives each coupon's number with its payload or its reading.
STREAMS = dict.fromkeys((".atb", ".zpl", ".stripe"), "designer.qa.scan.streams")
_PICTURES = {
    "PNG": rb"\x89PNG\r\n",
    "JPEG": rb"\xff\xd8\xff",
    "GIF": rb"GIF8[79]a",
    "TIFF": rb"II\*\0|MM\0\*",
    "WEBP": rb"RIFF....WEBP",
    "BMP": rb"BM....\0\0\0\0",
    "AVIF": rb"....ftypavif",
    "PPM": rb"P[1-6]\s+[#0-9]",
}
_UNREAD = {
    rb"....ftyp": "is a HEIC photo or a video. Save it as JPEG or PNG.",
    rb"(\xef\xbb\xbf)?\s*<(\?xml|svg)": "is an SVG drawing or other XML. Use a PDF or PNG of the ticket.",
    rb"(\xef\xbb\xbf)?(\s*#[^\n]*\n)*\s*format\s*=\s*[0-9]": 'is a design. Use "check", or export it first.',
    rb"PK\x03\x04": "is a ZIP archive. Unpack it, and name the PDF or picture in it.",
}
PICTURE_SUFFIXES = (".png", ".jpg", ".jpeg", ".gif", ".tif", ".tiff", ".webp", ".bmp", ".avif")
SUFFIXES = (".pdf", *PICTURE_SUFFIXES, ".bin", ".txt", ".hex", ".b64", *STREAMS)
_SHORTEST = 85  # bytes, of an ELB
_DUMP_LINE = re.compile(
    rb"^[0-9a-f]{6,8}(?:: |  )((?:[0-9a-f]{2} {0,2}){1,16}?)(?:  +[^ ].*|\|.*| *)$", re.M | re.I
)


@dataclass(frozen=True, slots=True)
class FoundPayload:
    """A payload, and where it was."""

    payload: bytes
    page: int = 0  # counted from 1; 0 where the input has no pages
    symbol: str = ""  # aztec, pdf417 or qr; empty for bytes and text
    reading: Reading | None = None  # of what is no barcode, such as a magnetic stripe


def load(source: Path | str) -> tuple[bytes, str]:
    """The content of a file or of standard input, and its name for messages."""
    if str(source) != STANDARD_INPUT:
        return read_bytes(Path(source), limits.TICKET_FILE_BYTES), str(source)
    return read_piped(limits.TICKET_FILE_BYTES), "Standard input"


def scan(data: bytes, name: str = "The input", progress: Progress | None = None) -> list[FoundPayload]:
    """Every payload, in the order of pages. The content tells the kind of file; only a stream needs its suffix.

    A symbol that was seen and could not be read has an empty payload.
    """
    if not data.strip():
        raise InputError(f"{name} is empty.")
    if module := STREAMS.get(PurePath(name).suffix.lower()):
        return [
            FoundPayload(each.payload, page, reading=each)
            if isinstance(each, Reading)
            else FoundPayload(each, page)
            for page, each in import_module(module).scanned(data, name)
        ]
    if is_pdf(data):
        pages = pdf_pages(data, name)
    elif kind := picture_kind(data):
        pages = _picture_pages(data, kind, name)
    else:
        return [FoundPayload(payload) for payload in _logged(data, name) or [_bytes_of(data, name)]]
    found = []
    with closing(pages):
        for page, (count, symbols) in enumerate(pages, 1):
            found += [FoundPayload(payload, page if count > 1 else 0, kind) for kind, payload in symbols]
            if progress:
                progress(page, count)
    return found


def is_pdf(data: bytes) -> bool:
    return bool(re.search(rb"%PDF-[0-9]", data[:1024])) and not data.startswith(b"#UT")


def is_atb(data: bytes, name: str) -> bool:
    return PurePath(name).suffix.lower() == ".atb" or data.startswith(b"\x02PT")


def picture_kind(data: bytes) -> str:
    return next((kind for kind, magic in _PICTURES.items() if re.match(magic, data, re.S)), "")


def _picture_pages(data: bytes, kind: str, name: str) -> Pages:
    from designer.qa.scan.photos import frames, search

    for count, picture in frames(data, kind, name):
        yield count, [(each.kind, each.payload) for each in search(picture)]


def _logged(data: bytes, name: str) -> list[bytes]:
    """The payloads of a scanner's log, one a line. A single payload wrapped over lines is not a log."""
    text = _as_text(data)
    if not text.isascii() or b"\n" not in text.strip():
        return []

    def lines() -> Iterator[bytes]:
        found = (match[0] for match in re.finditer(rb"[^\r\n]+", text))
        return (_bytes_of(line, f"A line of {name}") for line in found if line.strip())

    try:
        readings = [len(line) >= _SHORTEST and formats.read(line, KeyRing()) for line in islice(lines(), 6)]
    except InputError:
        return []
    whole = [each for each in readings if each and all(found.rule != "damaged" for found in each.findings)]
    if not readings[0] or 2 * len(whole) < len(readings):
        return []
    payloads = list(islice(lines(), limits.PAGES + 1))
    if len(payloads) > limits.PAGES:
        raise InputError(f"{name} has more than {limits.PAGES:,} lines. Split it.")
    return payloads


def _as_text(data: bytes) -> bytes:
    if data[:2] in (b"\xff\xfe", b"\xfe\xff") and (decoded := data.decode("utf-16", "replace")).isascii():
        return decoded.encode()  # as PowerShell saves text
    return data.removeprefix(b"\xef\xbb\xbf")


def _bytes_of(data: bytes, name: str) -> bytes:
    """Raw bytes, or those that hex digits stand for. The readers of the formats undo Base64 themselves."""
    for magic, problem in _UNREAD.items():
        if re.match(magic, data[:2000], re.S):
            raise InputError(f"{name} {problem}")
    if len(data) > 8 * limits.PAYLOAD_BYTES:
        raise _too_long(name)
    text = _as_text(data)
    digits = b"".join(_DUMP_LINE.findall(text.replace(b"\r", b""))) or text
    digits = re.sub(rb"0[xX]|\\x|[\s,:;-]", b"", digits)
    if re.fullmatch(rb"[0-9A-Fa-f]{16,}", digits):
        if len(digits) % 2:
            raise InputError(f"{name} has {len(digits)} hex digits, and a byte takes two. Copy it again.")
        data = bytes.fromhex(digits.decode())
    elif text.isascii():
        data = text
    if len(data) > limits.PAYLOAD_BYTES:
        raise _too_long(name)
    return data


def _too_long(name: str) -> InputError:
    return InputError(f"{name} is no PDF or picture, and a payload has at most {limits.PAYLOAD_BYTES} bytes.")
