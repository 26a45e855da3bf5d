"""Opens other people's pictures, and tries harder on those that don't scan at once."""

import warnings
from collections.abc import Iterator
from io import BytesIO
from math import sqrt

from PIL import Image, ImageFilter, ImageOps

from designer.qa.scan.page_limit import check_pages
from designer.qa.scan.symbols import FoundSymbol, find_symbols, is_complete
from designer.support import limits
from designer.support.errors import InputError

_MOST_DOTS = 12_000_000  # in a picture that is tried again


def frames(data: bytes, kind: str, name: str) -> Iterator[tuple[int, Image.Image]]:
    """The count of a file's pictures with each of them, upright and grey. Sizes are checked before decoding."""
    try:
        with warnings.catch_warnings(action="ignore"):
            file = Image.open(BytesIO(data), formats=[kind])
        count = getattr(file, "n_frames", 1) if kind == "TIFF" else 1
        check_pages(count, name)
        for index in range(count):
            file.seek(index)
            if file.width * file.height > limits.PICTURE_PIXELS or max(file.size) > limits.PICTURE_SIDE:
                raise Image.DecompressionBombError
            file.draft("L", file.size)
            with warnings.catch_warnings(action="ignore"):
                picture = ImageOps.exif_transpose(_grey(file))
            yield count, picture
    except Image.DecompressionBombError as cause:
        limit = limits.PICTURE_PIXELS // 1_000_000
        raise InputError(
            f"{name} has more than the limit of {limit} megapixels, or of {limits.PICTURE_SIDE:,} dots a side. "
            "Crop it to the barcode."
        ) from cause
    except InputError:
        raise
    except Exception as cause:  # Pillow's decoders raise many kinds
        raise InputError(f"{name} is a damaged {kind} picture. Get it again, or save it anew.") from cause


def _grey(picture: Image.Image) -> Image.Image:
    if picture.mode.startswith("I"):
        return picture.convert("I").point(lambda value: value / 256).convert("L")
    if not picture.has_transparency_data:
        return picture.convert("L")
    ink = picture.convert("RGBA")
    paper = Image.new("L", picture.size, "white")
    paper.paste(ink.convert("L"), mask=ink.getchannel("A"))
    return paper


def from_dots(dots: memoryview) -> Image.Image:
    height, width = dots.shape or (0, 0)
    return Image.frombytes("L", (width, height), dots.tobytes())


def search(picture: Image.Image) -> list[FoundSymbol]:
    """The symbols that could be read. If no ticket is among them, also one that was only seen."""
    first = find_symbols(picture)
    if is_complete(first):
        return first
    read = [each for each in first if each.payload]
    seen = [each for each in first if not each.payload]
    for attempt in _attempts(picture):
        found = find_symbols(attempt, try_invert=False)
        known = {each.payload for each in read}
        read += [each for each in found if each.payload and each.payload not in known]
        seen = seen or [each for each in found if not each.payload]
        if len(read) >= len(first) and is_complete(read):
            break
    return read if is_complete(read) else read + seen[:1]


def _attempts(picture: Image.Image) -> Iterator[Image.Image]:
    """Cleaned-up versions of a picture, the likeliest first: against blur, noise, small modules and slant."""
    picture = ImageOps.expand(ImageOps.autocontrast(picture, cutoff=0.2), 16, "white")
    same, half = _scaled(picture, 1), _scaled(picture, 0.5)
    yield same.filter(ImageFilter.UnsharpMask(3, 250, 0))
    yield half.filter(ImageFilter.UnsharpMask(3, 250, 0))
    yield same.filter(ImageFilter.GaussianBlur(1.5))
    yield same.filter(ImageFilter.GaussianBlur(1)).filter(ImageFilter.UnsharpMask(2.5, 700, 0))
    yield half.filter(ImageFilter.UnsharpMask(2, 600, 0))
    yield _scaled(picture, 0.25).filter(ImageFilter.UnsharpMask(2, 250, 0))
    if picture.width * picture.height * 2 < _MOST_DOTS:
        yield (double := _scaled(picture, 2))
        yield double.filter(ImageFilter.UnsharpMask(3, 250, 0))
    sharp = _scaled(picture, 1.5, _MOST_DOTS // 4).filter(ImageFilter.UnsharpMask(3, 120, 0))
    for angle in (sign * step for step in range(5, 46, 5) for sign in (1, -1)):
        yield sharp.rotate(angle, Image.Resampling.BILINEAR, expand=True, fillcolor="white")


def _scaled(picture: Image.Image, times: float, most: int = _MOST_DOTS) -> Image.Image:
    times = min(times, sqrt(most / picture.width / picture.height))
    size = max(round(picture.width * times), 1), max(round(picture.height * times), 1)
    return picture.resize(size, Image.Resampling.BICUBIC)
