"""A page moved onto an ATB printer's own grid, whose origin and pitches are fixed."""

from dataclasses import replace
from functools import lru_cache

from designer.models.design.grid import ROW_S
from designer.print.outputs.atb.language import GRID
from designer.print.outputs.printer_profiles import Profile
from designer.print.page.display_list import (
    MM_PER_INCH,
    Artwork,
    Box,
    Grid,
    Item,
    Lettering,
    Line,
    Page,
    Path,
    Rect,
    SymbolItem,
    Text,
    transformed,
)
from designer.print.page.grounds import bounds

_FOOT = 0.6  # mm that stay free under row S


def is_narrow(grid: Grid) -> bool:
    """Whether the grid is so narrow that it is printed in the small font, each row as one element."""
    return grid.pitch < GRID.pitch * 0.95


def fitted(page: Page, profile: Profile) -> Page:
    """The page with its grid items moved to the printer's cells. The profile's offsets stay applied."""
    if not page.grid:
        return page
    pitch = MM_PER_INCH / profile.atb.small_cpi if is_narrow(page.grid) else GRID.pitch
    grid = Grid(GRID.x + profile.offset_x, GRID.y + profile.offset_y, pitch, GRID.row_height, page.grid.rows)
    foot = page.height - _FOOT + profile.offset_y
    own = tuple(_fitted(item, page.grid, grid, foot) for item in page.own)
    return replace(page, own=own, artwork=_artwork(page.artwork, page.grid, grid, foot), grid=grid)


@lru_cache(maxsize=16)
def _artwork(artwork: Artwork, old: Grid, new: Grid, foot: float) -> Artwork:
    # The stock has a real perforation.
    items = (item for item in artwork.items if not _is_perforation(item))
    return Artwork(tuple(_fitted(item, old, new, foot) for item in items))


def _is_perforation(item: Item) -> bool:
    return isinstance(item, Line) and item.layer == "background" and bool(item.dash)


def _fitted(item: Item, old: Grid, new: Grid, foot: float) -> Item:
    box, scale, down = bounds(item), new.pitch / old.pitch, new.y - old.y
    if not old.bounds.grown(old.pitch).overlaps(Box(*box.centre, 0, 0)) or box.height > old.bounds.height + 2:
        return item

    def across(x: float) -> float:
        return new.x + (x - old.x) * scale

    if isinstance(item, Text):
        on_row_s = item.cells and item.cells.row >= ROW_S
        y = min(item.y + down, foot) if on_row_s else item.y + down
        pitch = new.pitch if item.cells and is_narrow(old) else item.pitch * scale
        x = new.box(item.cells).x if item.cells and is_narrow(old) else across(item.x)
        return item._replace(
            x=x, y=y, pitch=pitch, size=item.size * (1 if item.small else min(scale * 1.1, 1))
        )
    if isinstance(item, Line):
        return item._replace(x1=across(item.x1), y1=item.y1 + down, x2=across(item.x2), y2=item.y2 + down)
    if isinstance(item, Rect):
        return item._replace(box=Box(across(box.x), box.y + down, box.width * scale, box.height))
    x, y = box.centre
    if isinstance(item, SymbolItem | Lettering):
        return item.moved(across(x) - x, down)
    shrink = min(scale, 1)  # pictures keep their shape
    if isinstance(item, Path):
        steps = transformed(
            item.steps, lambda a, b: (across(x) + (a - x) * shrink, y + down + (b - y) * shrink)
        )
        return item._replace(steps=steps)
    return item._replace(box=box.moved(across(x) - x, down).centred(box.width * shrink, box.height * shrink))
