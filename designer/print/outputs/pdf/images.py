"""Symbols and pictures as objects that fill the unit square."""

import zlib
from functools import lru_cache
from io import BytesIO
from typing import Any

from PIL import Image, ImageChops
from reportlab.pdfbase import pdfdoc

from designer.print.outputs.pdf.vector import copied_form, drawn_form
from designer.print.page.display_list import MM_PER_INCH, Picture, SymbolItem
from designer.print.page.press_profile import Press
from designer.print.page.vector.pdf_form import suits_pdf_x

_FINE_DPI, _MOST_DOTS = 300, 8  # of a fine symbol, and to one of its modules
_INVERTED = bytes(range(255, -1, -1))


def symbol_image(item: SymbolItem, *, fine: bool) -> Any:
    """One bit of DeviceGray: readers that take images from a PDF find no other form."""
    if fine:
        return _fine_image(item)
    symbol = item.symbol
    # The modules of one row of an Aztec symbol tell nothing of the next, so compression gains nothing.
    dots = zlib.compress(symbol.bits.translate(_INVERTED), 0 if symbol.kind == "aztec" else 3)
    return _image((symbol.width, symbol.height), "Gray", dots, bits=1)


def loses_its_form(item: Picture, press: Press | None) -> bool:
    """Whether a PDF among the pictures must become dots, since PDF/X-4 can't hold it as it is."""
    return bool(item.form and press and press.profile and not suits_pdf_x(item.form))


def _image(size: tuple[int, int], space: str, deflated: bytes, bits: int = 8) -> Any:
    entries = {"Subtype": "/Image", "Width": size[0], "Height": size[1], "BitsPerComponent": bits}
    entries |= {"Type": "/XObject", "ColorSpace": f"/Device{space}", "Filter": "/FlateDecode"}
    return pdfdoc.PDFStream(pdfdoc.PDFDictionary(entries), deflated)


def _fine_image(item: SymbolItem) -> Any:
    """Several dots to a module, since Poppler blurs an image that it enlarges less than four times."""
    symbol, dots = item.symbol, min(max(round(item.module * _FINE_DPI / MM_PER_INCH), 1), _MOST_DOTS)
    picture = Image.frombytes("1", (symbol.width, symbol.height), symbol.bits, "raw", "1;I")
    picture = picture.resize((symbol.width * dots, symbol.height * dots), Image.Resampling.NEAREST)
    return _image(picture.size, "Gray", zlib.compress(picture.tobytes(), 3), bits=1)


def picture_form(item: Picture, press: Press | None) -> Any:
    if item.drawing:
        return drawn_form(item.drawing, item.inks, press)
    if item.form and not loses_its_form(item, press):
        return copied_form(item.form)
    size, space, dots, alpha = _channels(item.png, press)
    image = _image(size, space, dots)
    if alpha:
        image.dictionary["SMask"] = _image(size, "Gray", alpha)
    return image


@lru_cache(maxsize=8)
def _channels(png: bytes, press: Press | None) -> tuple[tuple[int, int], str, bytes, bytes]:
    """A picture's size, colour space, deflated dots, and deflated alpha unless it is opaque."""
    *channels, alpha = Image.open(BytesIO(png)).convert("RGBA").split()
    brightest = ImageChops.lighter(ImageChops.lighter(channels[0], channels[1]), channels[2])
    colours = [ImageChops.subtract(brightest, channel) for channel in channels]
    if not any(colour.getbbox() for colour in colours):
        space, picture = "Gray", brightest
    elif press and press.profile:
        space, picture = "CMYK", press.profile.converted(Image.merge("RGB", channels))
    elif press:  # all of the grey goes to K, so that black lettering in a logo stays on one plate
        space, picture = "CMYK", Image.merge("CMYK", [*colours, ImageChops.invert(brightest)])
    else:
        space, picture = "RGB", Image.merge("RGB", channels)
    mask = b"" if alpha.getextrema() == (255, 255) else zlib.compress(alpha.tobytes())
    return picture.size, space, zlib.compress(picture.tobytes()), mask
