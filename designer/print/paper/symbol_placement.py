"""Where the symbol goes on a paper, and how large."""

from collections.abc import Sequence
from functools import lru_cache
from math import ceil
from typing import NamedTuple

from designer.models.design.grid import COLUMNS, TEAR_OFF, Range, parse_range
from designer.models.design.settings import Paper
from designer.models.face.face import Face
from designer.print.page.display_list import (
    MM_PER_INCH,
    WHITE,
    Box,
    Grid,
    Item,
    Path,
    Picture,
    Rect,
    SymbolItem,
    Text,
)
from designer.print.paper.face_items import SMALL_PITCH
from designer.print.paper.geometry import Geometry
from designer.print.symbols.symbol import Symbol
from designer.support.findings import Finding, Fix, error, warning

_LARGE = 45.0  # mm of width or height from which a symbol has no place between the fields
_DOT = MM_PER_INCH / 300
_COARSE_MODULE = 2 * MM_PER_INCH / 203
USE_COMPACT = Fix("Use the compact paper", "paper", "kind", "compact")


class SymbolPlacement(NamedTuple):
    barcode: SymbolItem
    on_reverse: bool
    findings: tuple[Finding, ...]
    bay: Box | None  # the symbol's cells on the grid, around which the outlines run


def place(symbol: Symbol, face: Face, paper: Paper, geometry: Geometry) -> SymbolPlacement:
    wanted = paper.symbol_size / symbol.width or symbol.module
    area = None if paper.symbol_side == "reverse" and geometry.reverse_symbol else geometry.symbol
    bay = None
    if not area and paper.symbol_side != "reverse":
        area = bay = _area_on_grid(symbol, wanted, face, paper, geometry.grid)
    on_reverse = area is None
    area = area or geometry.reverse_symbol or geometry.bounds
    if paper.symbol_left or paper.symbol_top:
        box = area.centred(symbol.width * wanted, symbol.height * wanted)
        box = box._replace(x=paper.symbol_left or box.x, y=paper.symbol_top or box.y)
        area, bay = box.grown(symbol.quiet_zone * wanted), None
    module = min(wanted, _largest_module(symbol, area))
    box = area.centred(symbol.width * module, symbol.height * module)
    # On the dots of a 300 or 600 dpi printer, so that modules of whole dots print evenly.
    box = box._replace(x=round(box.x / _DOT) * _DOT, y=round(box.y / _DOT) * _DOT)
    barcode = SymbolItem(box, symbol, area.grown(-symbol.quiet_zone * module / 2))
    return SymbolPlacement(barcode, on_reverse, _size_findings(barcode, wanted, paper, geometry), bay)


def _largest_module(symbol: Symbol, area: Box) -> float:
    quiet = 2 * symbol.quiet_zone
    return min(area.width / (symbol.width + quiet), area.height / (symbol.height + quiet))


def _area_on_grid(symbol: Symbol, module: float, face: Face, paper: Paper, grid: Grid) -> Box | None:
    """The area that was drawn for it, or else one of the layout's that is free, or else any free cells.

    None sends the symbol to the reverse.
    """
    insist = paper.symbol_side == "front"
    large = max(symbol.width, symbol.height) * module > _LARGE and symbol.height * module > _LARGE / 2
    for figure in face.figures:
        if figure.shape.kind == "symbol":
            area = grid.box(figure.at)
            enough = module if large else min(module, symbol.least_module)
            return area if insist or _largest_module(symbol, area) >= enough - 1e-6 else None
    if large and not insist:
        return None
    taken = [0] * grid.rows
    for cells in _taken(face, grid):
        for row in range(cells.row, min(cells.bottom, grid.rows)):
            taken[row] |= ((1 << cells.width) - 1) << cells.column
    quiet = 2 * symbol.quiet_zone
    sizes = [  # with room for a label printer's two dots, if possible
        (
            ceil((symbol.height + quiet) * size / grid.row_height),
            ceil((symbol.width + quiet) * size / grid.pitch),
        )
        for size in (max(module, _COARSE_MODULE), module)
    ]
    areas = [
        at
        for rows, columns in sizes
        for at in map(parse_range, face.layout.symbol_areas)
        if at.height >= rows and at.width >= columns and at.bottom <= grid.rows
    ]
    # Pre-printed outlines leave room in one place only.
    fixed = face.settings.stock == "preprinted" and bool(face.layout.symbol_areas)
    for at in areas[:1] if fixed else areas:
        if (fixed and insist) or _is_free(taken, at):
            return grid.box(at)
    if fixed and not insist:
        return None
    for rows, columns in sizes:
        if free := _free_cells(tuple(taken), rows, columns):
            return grid.box(free)
    rows, columns = min(rows, grid.rows), min(columns, COLUMNS)
    return grid.box(Range(grid.rows - rows, COLUMNS - columns, rows, columns)) if insist else None


def _taken(face: Face, grid: Grid) -> list[Range]:
    cells = [figure.at for figure in face.figures if figure.shape.kind in ("logo", "pictogram")]
    cells += [figure.at for figure in face.figures if figure.shape.name == "signature"]  # signed by hand
    for text in face.printed:
        if text.picture or text.pictogram:
            cells.append(text.at)
        else:
            share = SMALL_PITCH / grid.pitch if text.field.small and text.field.align == "left" else 1
            cells += [
                Range(span.row, span.column, 1, ceil(len(span.text) * min(share, 1))) for span in text.spans
            ]
    return cells


def _is_free(taken: Sequence[int], at: Range) -> bool:
    """Whether no cell of the range is taken. Each row's taken cells are the bits of a number."""
    block = ((1 << at.width) - 1) << at.column
    return not any(cells & block for cells in taken[at.row : at.bottom])


@lru_cache(maxsize=256)
def _free_cells(taken: tuple[int, ...], rows: int, columns: int) -> Range | None:
    """The free block furthest right and down that keeps off the perforation."""
    for column in range(COLUMNS - 1 - columns, 0, -1):
        for row in range(len(taken) - rows, -1, -1) if not column <= TEAR_OFF < column + columns else ():
            if _is_free(taken, at := Range(row, column, rows, columns)):
                return at
    return None


def _size_findings(
    barcode: SymbolItem, wanted: float, paper: Paper, geometry: Geometry
) -> tuple[Finding, ...]:
    symbol, box, module = barcode.symbol, barcode.box, barcode.module
    findings = []
    if module < symbol.least_module - 1e-6:
        chosen = paper.symbol_size and module >= wanted - 1e-6
        way_out = "Raise symbol_size" if chosen else "Give the symbol more room, choose another paper"
        message = (
            f"A module is {module:.3f} mm, and needs {symbol.least_module:.3f} mm, which makes the symbol "
            f"{symbol.width * symbol.least_module:.1f} mm wide. {way_out}, or shorten the payload."
        )
        fix = Fix("Use the standard's size", "paper", "symbol_size", "0") if chosen else None
        findings.append(error("symbol-module", message, clause=symbol.clause, where="symbol", fix=fix))
    elif module < wanted * 0.98 and (symbol.kind == "aztec" or paper.symbol_size):
        message = (
            f"There is room for a symbol of {box.width:.1f} mm, not for {symbol.width * wanted:.1f} mm."
            " Enlarge the symbol's area, or choose another paper."
        )
        findings.append(warning("symbol-size", message, clause=symbol.clause, where="symbol"))
    if box.x < 0 or box.y < 0 or box.right > geometry.width or box.bottom > geometry.height:
        findings.append(error("off-paper", "The symbol leaves the paper. Move it back.", where="symbol"))
    return tuple(findings)


def quiet_box(barcode: SymbolItem) -> Box:
    return barcode.box.grown(barcode.symbol.quiet_zone * barcode.module)


def clearing(barcode: SymbolItem) -> Rect:
    return Rect(quiet_box(barcode), "", WHITE, layer="data")


def caption_line(barcode: SymbolItem, size: float) -> float:
    """The baseline of text under the symbol, which a raster may enlarge to whole dots, at most to its room."""
    return min(barcode.room.bottom, barcode.box.bottom + 0.07 * barcode.box.height) + size + 0.6


def covered(barcode: SymbolItem, items: Sequence[Item]) -> list[Finding]:
    """One finding for each field or picture that the symbol or its quiet zone would hide."""
    area = quiet_box(barcode).grown(-0.05)
    hidden: dict[str, str] = {}
    for item in items:
        if isinstance(item, Text) and item.layer != "mark":
            tall = item.size * 0.7
            if item.y > area.y and area.overlaps(
                Box(item.x, item.y - tall, len(item.text) * item.pitch, tall)
            ):
                hidden.setdefault(item.field, str(item.cells or ""))
        elif isinstance(item, Picture) and area.overlaps(item.box):
            hidden.setdefault("logo", "")
        elif isinstance(item, Path) and item.name:
            points = (point for step in item.steps for point in step.points)
            if any(area.overlaps(Box(*point, 0, 0)) for point in points):
                hidden.setdefault(item.name, "")
    message = (
        "The symbol would cover this. Move the field or the symbol's area, put the symbol on the reverse,"
        " or choose the paper compact or a4."
    )
    return [
        error("symbol-covers", message, where=where, cells=cells, fix=USE_COMPACT)
        for where, cells in hidden.items()
    ]
