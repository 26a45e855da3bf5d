"""A PDF's pages as ink. Only the child process calls this."""

from collections.abc import Iterator
from contextlib import contextmanager
from math import sqrt
from typing import Any

from PIL import Image
from pypdfium2 import PdfBitmap, raw

from designer.print.page.display_list import MM_PER_INCH, Box
from designer.qa.scan.ink import InkPage, printed_dots
from designer.qa.scan.measuring import symbols_on
from designer.qa.scan.pdf import Pdf
from designer.qa.scan.pdf_letters import TooMuchText, visible_letters
from designer.support import limits
from designer.support.errors import InputError

_POINTS = 72 / MM_PER_INCH
_DOTS_A_MM = 4.0
_MOST_DOTS = 8_000_000


class InkPdf(Pdf):
    def ink(self, index: int) -> InkPage:
        try:
            return self._ink(index)
        except TooMuchText:
            raise InputError(
                f"Page {index + 1} of {self._name} has more than {limits.PAGE_LETTERS:,} letters. "
                "Put fewer tickets on a page."
            ) from None

    def _ink(self, index: int) -> InkPage:
        with self._printed_page(index) as page:
            bounds = _bounds(page)
            letters, whole, bare = visible_letters(page, lambda: _drawn(page, bounds, _DOTS_A_MM))

            def draw(part: Box, scale: float) -> Image.Image:
                return _drawn(page, part, scale)

            # A symbol may be set in a barcode font.
            symbols = symbols_on(bare, bounds, draw) or (
                symbols_on(whole, bounds, draw) if whole is not bare else []
            )
        return InkPage(index + 1, bounds.width, bounds.height, letters, tuple(symbols), printed_dots(bare))

    def picture(self, index: int, scale: float) -> Image.Image:
        with self._printed_page(index) as page:
            return _drawn(page, _bounds(page), scale, grey=False)

    @contextmanager
    def _printed_page(self, index: int) -> Iterator[Any]:
        """The notes and form fields that would be printed become part of the page, so that their text is read."""
        with self._page(index) as page:
            has_notes = raw.FPDFPage_GetAnnotCount(page.raw) > 0
            if not has_notes or raw.FPDFPage_Flatten(page.raw, raw.FLAT_PRINT) != raw.FLATTEN_SUCCESS:
                yield page
                return
        with self._page(index) as page:
            yield page


def _bounds(page: Any) -> Box:
    width, height = page.get_size()
    return Box(0, 0, width / _POINTS, height / _POINTS)


def _drawn(page: Any, part: Box, scale: float, *, grey: bool = True) -> Image.Image:
    """A part of the page, at `scale` dots a mm or as many as the limits allow."""
    area, side = max(part.width * part.height, 1), max(part.width, part.height, 1)
    scale = min(scale, sqrt(_MOST_DOTS / area), limits.PICTURE_SIDE / side)
    whole = _bounds(page)
    width, height, left, top, across, down = (
        round(length * scale)
        for length in (part.width, part.height, part.x, part.y, whole.width, whole.height)
    )
    width, height = max(width, 1), max(height, 1)
    bitmap = PdfBitmap.new_native(width, height, raw.FPDFBitmap_Gray if grey else raw.FPDFBitmap_BGR)
    try:
        bitmap.fill_rect((255, 255, 255, 255), 0, 0, width, height)
        flags = raw.FPDF_PRINTING | (raw.FPDF_GRAYSCALE if grey else 0)
        raw.FPDF_RenderPageBitmap(bitmap.raw, page.raw, -left, -top, across, down, 0, flags)
        picture: Image.Image = bitmap.to_pil().copy()
        return picture
    finally:
        bitmap.close()
