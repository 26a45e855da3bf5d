"""Draws one ticket of a deck's PDF without its label. A deck may be a stranger's, so a process of its own does it."""

import json
from io import BytesIO

from designer.support import limits
from designer.support.errors import InputError
from designer.support.processes import child_output, serve

_POINTS = 72 / 25.4
_DPI = 250
_LONGEST_SIDE = 3000  # dots


def ticket_picture(pdf: bytes, name: str, page: int, size: tuple[float, float]) -> bytes:
    """A PNG of the page's top left corner, of that size in millimetres."""
    request = json.dumps([name, page, *size]).encode() + b"\n" + pdf
    return child_output(
        __name__, request, limits.PAGE_SECONDS, f"{name} can't be drawn. Write the deck again."
    )


def _drawn(request: bytes) -> bytes:
    import pypdfium2

    line, _, pdf = request.partition(b"\n")
    name, index, *size = json.loads(line)
    width, height = (length * _POINTS for length in size)
    try:
        page = pypdfium2.PdfDocument(pdf)[index]
        crop = (0, max(0, page.get_height() - height), max(0, page.get_width() - width), 0)
        picture = page.render(min(_DPI / 72, _LONGEST_SIDE / max(width, height)), crop=crop).to_pil()
    except (pypdfium2.PdfiumError, ValueError) as cause:
        raise InputError(f"{name} is damaged. Write the deck again.") from cause
    picture.save(stream := BytesIO(), "PNG", compress_level=1)
    return stream.getvalue()


if __name__ == "__main__":
    serve(_drawn)
