"""Whatever is not text travels as logos: 1-bit PCX files, each small enough for one command, placed by a cell."""

from collections.abc import Callable, Iterator
from io import BytesIO
from typing import NamedTuple

from PIL import Image, ImageChops

from designer.models.design.grid import COLUMNS, ROWS, Range
from designer.print.outputs.atb.language import GRID, Cell, Refusal
from designer.print.outputs.atb.pcx import write_pcx
from designer.print.outputs.printer_profiles import Profile
from designer.print.outputs.raster import Dots, raster, symbol_picture, to_dots, whole_dots
from designer.print.page.display_list import Box, Page

_LARGEST = 3_000_000  # dots; no run-length code of 4,999 bytes comes near it
_SHIFTS = (0, -1, 1, -2, 2)  # dots by which a large symbol may move sideways


class PcxLogo(NamedTuple):
    cell: Cell
    pcx: bytes


def corner(cell: Cell, profile: Profile) -> tuple[int, int]:
    """The dot at which a logo in this cell has its left top, or left bottom, corner."""
    row, column = cell
    return _x(column, profile), _y(row + (profile.atb.logo_corner == "bottom"), profile)


def _x(column: int, profile: Profile) -> int:
    return to_dots(GRID.x + column * GRID.pitch, profile.dpi)


def _y(row: int, profile: Profile) -> int:
    return to_dots(GRID.y + row * GRID.row_height, profile.dpi)


def reach(width: float, height: float, profile: Profile) -> Box:
    """Where logos can put ink: they grow to the right of their cell, and down or up from it."""
    if profile.atb.logo_corner == "top":
        return Box(GRID.x, GRID.y, width - GRID.x, height - GRID.y)
    return Box(GRID.x, 0, width - GRID.x, GRID.bounds.bottom)


def cut(picture: Image.Image, profile: Profile) -> tuple[PcxLogo, ...]:
    """The ink of a coupon's raster, in logos that meet at the edges of cells."""
    return tuple(_pieces(ImageChops.invert(picture.convert("L")), Range(0, 0, ROWS, COLUMNS), profile))


def cut_page(page: Page, profile: Profile) -> tuple[PcxLogo, ...]:
    """A symbol that takes several logos is cut apart from the rest, at the place where it takes the fewest bytes."""
    picture, symbols = raster(page, profile.dpi, mono=True), list[PcxLogo]()
    for barcode in page.barcodes:
        dots = whole_dots(barcode, profile.dpi)
        symbol = dots.picture()
        if symbol.width * symbol.height > 8 * profile.atb.max_logo_bytes:
            picture.paste("white", (dots.left, dots.top, dots.left + symbol.width, dots.top + symbol.height))
            alone = Image.new("1", picture.size, "white")
            alone.paste(symbol, (_cheapest_left(dots, profile), dots.top))
            symbols += cut(alone, profile)
    return (*cut(picture, profile), *symbols)


def _cheapest_left(dots: Dots, profile: Profile) -> int:
    """PCX doubles a byte that starts with two dots of paper, so how modules lie in bytes makes a sixth of the size."""
    rows = symbol_picture(dots.symbol).convert("L")
    ink = ImageChops.invert(rows.resize((rows.width * dots.module, rows.height), Image.Resampling.NEAREST))

    def size(left: int) -> int:
        margin = left - _x(_holding(range(COLUMNS), left, left + 1, _x, profile)[0], profile)
        return len(_pcx(ink.crop((-margin, 0, ink.width, ink.height)), profile))

    return min((dots.left + shift for shift in _SHIFTS if abs(shift) < dots.module), key=size)


def _pieces(ink: Image.Image, cells: Range, profile: Profile) -> Iterator[PcxLogo]:
    hangs = profile.atb.logo_corner == "top"
    left, right = _x(cells.column, profile), ink.width if cells.right == COLUMNS else _x(cells.right, profile)
    top = 0 if not hangs and not cells.row else _y(cells.row, profile)
    bottom = ink.height if hangs and cells.bottom == ROWS else _y(cells.bottom, profile)
    if not (used := ink.crop((left, top, right, bottom)).getbbox()):
        return
    left, top, right, bottom = left + used[0], top + used[1], left + used[2], top + used[3]
    columns = _holding(range(cells.column, cells.right), left, right, _x, profile)
    rows = _holding(range(cells.row, cells.bottom), top, bottom, _y, profile)
    cell = rows[0 if hangs else -1], columns[0]
    x, y = corner(cell, profile)
    pcx = _pcx(ink.crop((x, y, right, bottom) if hangs else (x, top, right, y)), profile)
    if len(pcx) <= profile.atb.max_logo_bytes or len(rows) == len(columns) == 1:
        yield PcxLogo(cell, pcx)
        return
    cells = Range(rows[0], columns[0], len(rows), len(columns))
    if len(rows) > 1:  # as many rows as fit, so that a symbol has few seams and headers
        share = min(len(rows) * profile.atb.max_logo_bytes // len(pcx) + 1, len(rows) - 1)
        while share > 1 and _is_too_large(ink.crop((x, top, right, _y(cells.row + share, profile))), profile):
            share -= 1
        first, rest = (
            (share, cells.width),
            Range(cells.row + share, cells.column, cells.height - share, cells.width),
        )
    else:
        share = cells.width // 2
        first, rest = (1, share), Range(cells.row, cells.column + share, 1, cells.width - share)
    yield from _pieces(ink, Range(cells.row, cells.column, *first), profile)
    yield from _pieces(ink, rest, profile)


def _holding(
    cells: range, start: int, end: int, edge: Callable[[int, Profile], int], profile: Profile
) -> range:
    """Those of the rows or columns that hold the dots from `start` to `end`. The outer ones hold what lies beyond."""
    first = max((cell for cell in cells if edge(cell, profile) <= start), default=cells[0])
    last = max((cell for cell in cells if edge(cell, profile) < end), default=cells[0])
    return range(first, last + 1)


def _is_too_large(ink: Image.Image, profile: Profile) -> bool:
    return len(_pcx(ink, profile)) > profile.atb.max_logo_bytes


def _pcx(ink: Image.Image, profile: Profile) -> bytes:
    inverts = profile.atb.invert_logos
    picture = (ink if inverts else ImageChops.invert(ink)).convert("1", dither=Image.Dither.NONE)
    return write_pcx(picture, profile.dpi, paper=int(not inverts))


def read_pcx(pcx: bytes, profile: Profile) -> tuple[Image.Image, int]:
    """The logo in mode "1" with black for ink, and the resolution that its header gives."""
    try:
        picture = Image.open(BytesIO(pcx), formats=["PCX"]) if _is_small(pcx) else None
        if picture is None or picture.mode != "1":
            raise ValueError
        picture.load()
    except (OSError, ValueError, SyntaxError) as cause:
        raise Refusal("ERRL", "the logo is no 1-bit PCX file") from cause
    dpi = int.from_bytes(pcx[12:14], "little")
    ink = ImageChops.invert(picture) if profile.atb.invert_logos else picture
    return ink, dpi if 150 <= dpi <= 1200 else 0


def _is_small(pcx: bytes) -> bool:
    return int.from_bytes(pcx[8:10], "little") * int.from_bytes(pcx[10:12], "little") <= _LARGEST
