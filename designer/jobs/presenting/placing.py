"""Where a page lies on a screen. Its symbol has whole pixels, or a camera would see modules of unequal width."""

from math import floor
from typing import NamedTuple

from designer.print.outputs.raster import Dots, whole_dots
from designer.print.page.display_list import MM_PER_INCH, Page

_LEAST_PIXELS = 2  # to a module
_MARGIN = 12  # pixels


class Placement(NamedTuple):
    """In the screen's own pixels."""

    left: int
    top: int
    scale: float  # pixels to a millimetre of the page
    zoom: float  # 1 at true size
    symbol: Dots  # from the page's corner

    @property
    def symbol_width(self) -> float:
        """On the glass, in millimetres."""
        return self.symbol.module * self.symbol.symbol.width * self.zoom / self.scale


def place(page: Page, dpi: float, width: int, height: int) -> Placement:
    """At true size, unless the symbol would be too fine or too large. A large page is cut around its symbol."""
    barcode, true = next(page.barcodes), dpi / MM_PER_INCH
    symbol, scale = barcode.symbol, true
    module = whole_dots(barcode, dpi).module
    most = max(1, floor(min((width - 2 * _MARGIN) / symbol.width, (height - 2 * _MARGIN) / symbol.height)))
    if (wanted := min(max(module, _LEAST_PIXELS), most)) != module:
        scale = wanted / barcode.module * 1.0001
    dots = whole_dots(barcode, scale * MM_PER_INCH)
    left = _offset(page.width * scale, width, dots.left, dots.module * symbol.width)
    top = _offset(page.height * scale, height, dots.top, dots.module * symbol.height)
    return Placement(left, top, scale, scale / true, dots)


def _offset(length: float, room: int, start: int, size: int) -> int:
    if length <= room:
        return round((room - length) / 2)
    return round(min(_MARGIN, max(room - _MARGIN - length, room / 2 - start - size / 2)))
