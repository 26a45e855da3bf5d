"""A line under a coupon that tells a reviewer which one it is."""

import textwrap
from dataclasses import replace

from designer.print.page.display_list import Box, Page, Rect, Text
from designer.print.page.fonts import ADVANCE
from designer.print.page.printed import Printed
from designer.support.text import printable

_SIZE = 3.0  # mm
_LINE = 4.2
_MARGIN = 3.0
_MOST_LINES = 3


def captioned(printed: Printed, caption: str) -> Printed:
    """Add a caption under each page. The page grows downwards, so nothing on it moves."""
    return replace(printed, pages=tuple(_captioned(page, caption) for page in printed.pages))


def _captioned(page: Page, caption: str) -> Page:
    pitch = _SIZE * ADVANCE
    columns = int((page.width - 2 * _MARGIN) / pitch)
    lines = textwrap.wrap(printable(caption), columns, max_lines=_MOST_LINES, placeholder=" …")
    strip = Box(0, page.height, page.width, len(lines) * _LINE + _MARGIN)
    texts = (
        Text(_MARGIN, page.height + 0.4 + number * _LINE, line, _SIZE, pitch, colour="#ffffff", layer="mark")
        for number, line in enumerate(lines, 1)
    )
    own = (*page.own, Rect(strip, stroke="", fill="#33404f", layer="mark"), *texts)
    return replace(page, height=strip.bottom, own=own)
