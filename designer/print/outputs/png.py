"""PNG. The pages of one file lie one below the other."""

from io import BytesIO
from typing import BinaryIO

from PIL import Image

from designer.print.outputs.contract import OutputOptions, Part
from designer.print.outputs.raster import dot_findings, raster, to_dots
from designer.print.page.printed import Printed
from designer.support import limits
from designer.support.errors import InputError


def render(printed: Printed, options: OutputOptions) -> Part[bytes]:
    dots = sum(to_dots(page.width, options.dpi) * to_dots(page.height, options.dpi) for page in printed.pages)
    if len(printed.pages) > 2 and dots > limits.PICTURE_PIXELS:
        raise InputError(
            f"The ticket's {len(printed.pages)} pages don't fit in one picture at {options.dpi} dpi."
            " Write a PDF, or use a lower resolution."
        )
    pictures = [raster(page, options.dpi, mono=options.mono) for page in printed.pages]
    findings = (finding for page in printed.pages for finding in dot_findings(page, options.dpi))
    return Part(_stacked(pictures, options.dpi), tuple(findings))


def _stacked(pictures: list[Image.Image], dpi: int) -> bytes:
    size = max(picture.width for picture in pictures), sum(picture.height for picture in pictures)
    whole, top = Image.new(pictures[0].mode, size, "white"), 0
    for picture in pictures:
        whole.paste(picture, (0, top))
        top += picture.height
    stream = BytesIO()
    whole.save(stream, "PNG", dpi=(dpi, dpi), compress_level=4)
    return stream.getvalue()


class Writer:
    def __init__(self, stream: BinaryIO, options: OutputOptions) -> None:
        self._stream = stream
        self._dpi = options.dpi
        self._files: list[bytes] = []
        self._dots = 0

    def add(self, part: Part[bytes]) -> None:
        self._dots += int.from_bytes(part.content[16:20]) * int.from_bytes(part.content[20:24])  # from IHDR
        if self._files and self._dots > limits.PICTURE_PIXELS // 2:
            raise InputError(
                f"More than {len(self._files)} coupons don't fit in one picture at {self._dpi} dpi."
                " Write a PDF, or use a lower resolution."
            )
        self._files.append(part.content)

    def close(self) -> None:
        if not self._files:
            raise InputError("There is no page to write. Ask for at least one coupon.")
        if len(self._files) > 1:
            self._files = [_stacked([Image.open(BytesIO(file)) for file in self._files], self._dpi)]
        self._stream.write(self._files[0])
