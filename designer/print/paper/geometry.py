"""The three papers' measures, from resources/stock, with the design's own on top."""

from functools import cache, lru_cache
from typing import Any, NamedTuple

from designer.models.design.grid import ROWS
from designer.models.design.settings import Paper
from designer.print.page.display_list import MM_PER_INCH, Box, Grid
from designer.support.data_folders import shipped
from designer.support.storage import read_toml

ROW_HEIGHT = MM_PER_INCH / 6
_COUPON_MARGIN = 2.6  # mm between the grid and the coupon's edge on a sheet


class Geometry(NamedTuple):
    width: float
    height: float
    grid: Grid
    font: float  # mm to the em
    perforation: float  # 0 where there is none
    symbol: Box | None  # without one, the symbol needs a place on the grid
    reverse_text: Box | None
    reverse_symbol: Box | None
    edge: Box | None = None  # of the coupon, where the paper is a larger sheet

    @property
    def bounds(self) -> Box:
        return Box(0, 0, self.width, self.height)


@cache
def stock_data(name: str) -> dict[str, Any]:
    return read_toml(shipped("resources", "stock", f"{name}.toml"))


@lru_cache(maxsize=64)
def geometry_of(paper: Paper, rows: int = ROWS) -> Geometry:
    stock = stock_data("papers")[paper.kind]
    width, height = stock["size"]
    grid, reverse = stock["grid"], stock.get("reverse", {})
    top = paper.grid_top or grid.get("top") or (height - rows * ROW_HEIGHT) / 2
    cells = Grid(paper.grid_left or grid["left"], top, paper.pitch or grid["pitch"], ROW_HEIGHT, rows)
    return Geometry(
        width,
        height,
        cells,
        grid["font"],
        stock.get("perforation", 0),
        _area(stock, "symbol"),
        _area(reverse, "text"),
        _area(reverse, "symbol"),
        None if "perforation" in stock else cells.bounds.grown(_COUPON_MARGIN),
    )


def _area(table: dict[str, Any], name: str) -> Box | None:
    return Box(*table[name]) if name in table else None
