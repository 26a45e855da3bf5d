"""The pages of a PDF as grey dots. PDFium runs no script here and opens no other file."""

from collections.abc import Iterator
from contextlib import contextmanager
from math import sqrt
from typing import Any, BinaryIO

from designer.print.outputs.raster import PDFIUM
from designer.print.page.display_list import MM_PER_INCH, Box
from designer.support import limits
from designer.support.errors import InputError

_POINTS = 72 / MM_PER_INCH
_MOST_DOTS = 40_000_000  # A4 at 600 dpi
_PAGES_BETWEEN_OPENINGS = 200  # PDFium keeps all that it has parsed until the document is closed


class Pdf:
    def __init__(self, source: bytes | BinaryIO, name: str) -> None:
        self._source, self._name, self._loaded = source, name, 0
        self._document = self._open()
        self.pages: int = len(self._document)

    def dots(self, index: int, dpi: float, box: Box | None = None) -> memoryview:
        """A page, or the part of it in `box`, row by row. A page that is too large gets fewer dots."""
        with self._page(index) as page:
            width, height = page.get_size()
            left, top, right, bottom = 0.0, 0.0, width, height
            if box:
                left, top = max(box.x * _POINTS, 0), max(box.y * _POINTS, 0)
                right, bottom = min(box.right * _POINTS, width), min(box.bottom * _POINTS, height)
            if min(right - left, bottom - top) < 1:
                return memoryview(b"\xff").cast("B", (1, 1))
            scale = min(dpi / 72, sqrt(_MOST_DOTS / (right - left) / (bottom - top)))
            scale = min(scale, limits.PICTURE_SIDE / max(right - left, bottom - top))
            bitmap = page.render(scale, crop=(left, height - bottom, width - right, top), grayscale=True)
            return memoryview(bytes(bitmap.buffer)).cast("B", (bitmap.height, bitmap.stride))

    def has_photo(self, index: int) -> bool:
        """Whether a picture fills much of the page, as it does when a ticket went through a scanner."""
        from pypdfium2.raw import FPDF_PAGEOBJ_IMAGE

        with self._page(index) as page:
            width, height = page.get_size()
            bounds = (picture.get_bounds() for picture in page.get_objects([FPDF_PAGEOBJ_IMAGE]))
            return any((x2 - x1) * (y2 - y1) > width * height / 4 for x1, y1, x2, y2 in bounds)

    def close(self) -> None:
        with PDFIUM:
            self._document.close()

    def _open(self) -> Any:
        import pypdfium2

        try:
            with PDFIUM:
                return pypdfium2.PdfDocument(self._source)
        except pypdfium2.PdfiumError as cause:
            if cause.err_code == pypdfium2.raw.FPDF_ERR_PASSWORD:
                raise InputError(f"{self._name} has a password. Save a copy without one.") from cause
            raise InputError(f"{self._name} is a damaged PDF, and can't be opened. Get it again.") from cause

    @contextmanager
    def _page(self, index: int) -> Iterator[Any]:
        from pypdfium2 import PdfiumError

        with PDFIUM:
            self._loaded += 1
            if not self._loaded % _PAGES_BETWEEN_OPENINGS:
                self._document.close()
                self._document = self._open()
            try:
                page = self._document[index]
                try:
                    yield page
                finally:
                    page.close()
            except (PdfiumError, ValueError) as cause:
                raise InputError(
                    f"Page {index + 1} of {self._name} is damaged. Get the PDF again."
                ) from cause
