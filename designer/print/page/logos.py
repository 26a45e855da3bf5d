"""A PNG, JPEG, SVG or PDF file as a picture for the page. The file may be a stranger's."""

import marshal
import warnings
from functools import lru_cache
from io import BytesIO
from typing import NamedTuple

from PIL import Image, ImageOps

from designer.print.page.vector.rendering import Rendering, request
from designer.support import limits
from designer.support.errors import InputError
from designer.support.processes import cached_child_output

_LONGEST_SIDE = 1600  # dots: 1200 dpi across the 13 columns that the leaflet gives a logo
_LONGEST_LARGE_SIDE = 3508  # 300 dpi along A4
_MOST_PIXELS = 50_000_000
PATIENCE = 15.0  # seconds for an SVG or PDF


class Logo(NamedTuple):
    png: bytes
    width: int
    height: int
    has_text: bool = False  # of an SVG, and set in the ticket's font for want of its own
    drawing: bytes = b""  # as in `Picture`
    form: bytes = b""
    notes: tuple[str, ...] = ()  # what of an SVG or PDF is not kept


def read_logo(data: bytes, *, large: bool = False) -> Logo:
    """A file that can't be used is an `InputError`."""
    if isinstance(outcome := _outcome(data, _LONGEST_LARGE_SIDE if large else _LONGEST_SIDE), str):
        raise InputError(outcome)
    return outcome


@lru_cache(maxsize=limits.PICTURES)
def _outcome(data: bytes, side: int) -> Logo | str:
    """The logo or its error. Errors are cached too, because the editor asks again after every change."""
    try:
        return _read(data, side)
    except InputError as cause:
        return str(cause)


def _read(data: bytes, side: int) -> Logo:
    if len(data) > limits.LOGO_BYTES:
        raise InputError(
            f"The picture is larger than {limits.LOGO_BYTES // limits.MB} MB. Use a smaller one."
        )
    if not data.startswith((b"\x89PNG", b"\xff\xd8")):
        return _read_vector(data, side, "PDF" if b"%PDF-" in data[:1024] else "SVG")
    picture, stream = _decode(data, side), BytesIO()
    picture.save(stream, "PNG")
    return Logo(stream.getvalue(), *picture.size)


def _read_vector(data: bytes, side: int, kind: str) -> Logo:
    module = f"designer.print.page.vector.{kind.lower()}_file"
    too_much = f"The {kind} is too intricate to draw. Simplify it, or save it as PNG."
    made = Rendering(*marshal.loads(cached_child_output(module, request(data, side), PATIENCE, too_much)))
    notes = []
    if made.obstacle:
        notes.append(
            f"The {kind} can't stay vector, because {made.obstacle}. It is drawn as a picture of {side} dots"
            " on its longer side. Export it without that, to keep it sharp at any size."
        )
    if made.pages > 1:
        notes.append(f"The PDF has {made.pages} pages, and only the first is used.")
    drawing, form = (made.vector, b"") if kind == "SVG" else (b"", made.vector)
    return Logo(made.png, *Image.open(BytesIO(made.png)).size, made.has_text, drawing, form, tuple(notes))


def _decode(data: bytes, side: int) -> Image.Image:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # the size is checked here, and damaged EXIF data doesn't matter
            opened = Image.open(BytesIO(data), formats=("PNG", "JPEG"))
            if opened.width * opened.height > _MOST_PIXELS or max(opened.size) > limits.PICTURE_SIDE:
                raise Image.DecompressionBombError
            picture = ImageOps.exif_transpose(opened)
            if picture.mode.startswith("I"):  # 16 bits of grey would be clipped, not scaled
                picture = picture.point(lambda level: level / 257)
            picture = picture.convert("RGBA")
    except Image.DecompressionBombError as cause:
        raise InputError(
            f"The picture has over {_MOST_PIXELS // 10**6} million dots, or {limits.PICTURE_SIDE:,} on a side."
            " Scale it down."
        ) from cause
    except Exception as cause:  # the decoders raise many kinds
        raise InputError("The picture is damaged. Save it again as PNG or JPEG.") from cause
    picture.thumbnail((side, side))
    picture.info.clear()
    return picture
