"""A coupon that shows how far a printer is off, and what to put in its profile.

The instructions and the corner marks are text on the grid, so a printer that draws no lines can print them.
"""

from collections.abc import Iterator

from designer.models.design.grid import COLUMNS, ROWS, TEAR_OFF, row_name
from designer.models.design.settings import Paper
from designer.print.page.display_list import Artwork, Grid, Item, Line, Page, Rect
from designer.print.page.printed import Printed
from designer.print.paper.face_items import GREY, caption, centred, on_grid
from designer.print.paper.geometry import Geometry, geometry_of

_CELL_COLOUR = "#d9d9d9"
_X_COLUMN, _Y_ROW = 4, 3  # the cell whose top left corner is measured
_RULER_ROW, _RULER_COLUMN = 16.6, 70.4
_RULERS = 100, 50  # mm across and down


def corner(paper: Paper) -> tuple[float, float]:
    """Where the heavy corner should lie."""
    grid = geometry_of(paper).grid
    return grid.x + _X_COLUMN * grid.pitch, grid.y + _Y_ROW * grid.row_height


def calibration(paper: Paper, offsets: tuple[float, float] = (0, 0), printer: str = "") -> Printed:
    """`offsets` are those of the profile, which the caller applies as it does to any page."""
    geometry = geometry_of(paper)
    grid = geometry.grid
    x, y = corner(paper)
    lines = (
        f"CALIBRATION {printer}"[:58].rstrip(),
        "",
        "Measure from the paper's edges to the heavy corner, in mm.",
        "",
        f"X, from the left edge, should be {x:.1f}",
        f"Y, from the top edge, should be {y:.1f}",
        "",
        "If not, put these in the printer's profile, and print again:",
        f"offset_x = {x + offsets[0]:.1f} - X",
        f"offset_y = {y + offsets[1]:.1f} - Y",
        "A ruler that isn't true means scaling: print at 100 %.",
    )
    texts = [
        on_grid(
            geometry, row, _X_COLUMN + 1, line, style=int(row == _Y_ROW or "=" in line), field="instructions"
        )
        for row, line in enumerate(lines, _Y_ROW)
        if line
    ]
    heavy = (
        Line(x, y, x + 14, y, weight=0.5, layer="data"),
        Line(x, y, x, y + 14, weight=0.5, layer="data"),
    )
    artwork = Artwork((*_cells(grid), *_rulers(grid), *heavy))
    return Printed((Page(geometry.width, geometry.height, (*_labels(geometry), *texts), artwork, grid),))


def _cells(grid: Grid) -> Iterator[Item]:
    bounds = grid.bounds
    for column in range(1, COLUMNS):
        x = bounds.x + column * grid.pitch
        yield Line(x, bounds.y, x, bounds.bottom, _CELL_COLOUR, 0.1, layer="background")
    for row in range(1, ROWS):
        y = bounds.y + row * grid.row_height
        yield Line(bounds.x, y, bounds.right, y, _CELL_COLOUR, 0.1, layer="background")
    x = bounds.x + (TEAR_OFF + 0.5) * grid.pitch
    yield Line(x, bounds.y, x, bounds.bottom, GREY, 0.15, 1, "background")
    yield Rect(bounds, layer="data")


def _labels(geometry: Geometry) -> Iterator[Item]:
    """Column numbers along the first and last row, and row letters down the first and last column."""
    digits = "".join(str(column % 10) for column in range(1, COLUMNS + 1))
    for row in range(ROWS):
        if row in (0, ROWS - 1):
            yield on_grid(geometry, row, 0, row_name(row) + digits[1:-1] + row_name(row), field="columns")
        else:
            yield on_grid(geometry, row, 0, row_name(row), field="rows")
            yield on_grid(geometry, row, COLUMNS - 1, row_name(row), field="rows")
    for column in range(10, COLUMNS, 10):
        yield on_grid(geometry, 1, column - 2, str(column), style=1, field="columns")


def _rulers(grid: Grid) -> Iterator[Item]:
    left, base = grid.x + (_X_COLUMN + 1) * grid.pitch, grid.y + _RULER_ROW * grid.row_height
    side, top = grid.x + _RULER_COLUMN * grid.pitch, grid.y + _Y_ROW * grid.row_height
    across, down = _RULERS
    yield Line(left, base, left + across, base, layer="data")
    yield Line(side, top, side, top + down, layer="data")
    for mm in range(across + 1):
        tick = 3 if mm % 10 == 0 else 2.1 if mm % 5 == 0 else 1.3
        yield Line(left + mm, base, left + mm, base - tick, weight=0.15, layer="data")
        if mm <= down:
            yield Line(side, top + mm, side - tick, top + mm, weight=0.15, layer="data")
        if mm % 10 == 0:
            yield centred(caption(0, base - 3.7, str(mm), 2.6, 10), left + mm)
            if mm <= down:
                yield centred(caption(0, top + mm + 0.9, str(mm), 2.6, 10), side - 5)
