"""The grid as items of a page: what varies from ticket to ticket, and the artwork that tickets share."""

from functools import lru_cache
from typing import NamedTuple

from designer.models.design.brand import NO_BRAND, Brand
from designer.models.design.settings import Paper
from designer.models.face import face as faces
from designer.print.page.display_list import Artwork, Box, Item, Rect
from designer.print.paper import underlay
from designer.print.paper.face_items import DrawnItems, Pictures, figure_items, text_items
from designer.print.paper.geometry import Geometry
from designer.print.paper.symbol_clearance import clear_of_symbol
from designer.support.findings import Finding, error

_FROM_BELOW = ("background", "mark", "preprinted", "data")


class _Fixed(NamedTuple):
    """All that a front's artwork depends on."""

    paper: Paper
    geometry: Geometry
    texts: tuple[faces.TypesetText, ...]
    figures: tuple[faces.Figure, ...]
    pictures: Pictures
    specimen: bool
    symbol: Box | None  # where it lies on the grid
    bay: Box | None  # its cells
    brand: Brand


def grid_items(
    face: faces.Face,
    paper: Paper,
    geometry: Geometry,
    specimen: bool,
    findings: list[Finding],
    symbol: Box | None = None,
    bay: Box | None = None,
) -> tuple[list[Item], Artwork]:
    """The SPECIMEN mark keeps clear of a `symbol` on the grid, and the outlines of its `bay`."""
    own: list[Item] = []
    fixed = []
    is_branded = face.brand is not NO_BRAND  # hashing a brand for each field would slow a plain batch
    for text in face.printed:
        if text.facts and not text.picture:
            inked = text_items(text, geometry, (), face.brand) if is_branded else text_items(text, geometry)
            at = 0 if text.field.fill else len(own)  # a fill must not cover the field before it
            own[at:at] = inked.items
            findings += inked.findings
        else:
            fixed.append(text)
    pictures = tuple(face.pictures.items())
    artwork, found = _artwork(
        _Fixed(paper, geometry, tuple(fixed), face.figures, pictures, specimen, symbol, bay, face.brand)
    )
    findings += found
    return own, artwork


@lru_cache(maxsize=64)
def _artwork(fixed: _Fixed) -> tuple[Artwork, tuple[Finding, ...]]:
    geometry, grid = fixed.geometry, fixed.geometry.grid
    figures = [figure for figure in fixed.figures if fixed.paper.outlines or not _is_outline(figure)]
    inked = [_figure(figure, fixed) for figure in figures]
    inked += [text_items(text, geometry, fixed.pictures, fixed.brand) for text in fixed.texts]
    if min(grid.x, grid.y, geometry.width - grid.bounds.right, geometry.height - grid.bounds.bottom) < 0:
        message = (
            "The grid leaves the paper. Move it back, or lower the paper's grid_left, grid_top or pitch."
        )
        inked.append(DrawnItems((), (error("off-paper", message, where="paper"),)))
    items = paper_background(fixed.paper, geometry) + [item for each in inked for item in each.items]
    if fixed.specimen:
        items.append(underlay.specimen_mark(grid.bounds, fixed.symbol, on_ground=fixed.paper.background))
    items.sort(key=_depth)
    return Artwork(tuple(items)), tuple(finding for each in inked for finding in each.findings)


def _depth(item: Item) -> int:
    """Fills lie under everything else, whichever layer prints them."""
    return 0 if isinstance(item, Rect) and item.fill else _FROM_BELOW.index(item.layer)


def _figure(figure: faces.Figure, fixed: _Fixed) -> DrawnItems:
    inked = figure_items(figure, fixed.geometry, fixed.pictures, fixed.brand)
    if not fixed.bay or not _is_outline(figure):
        return inked
    pitch = fixed.geometry.grid.pitch
    return DrawnItems(tuple(part for item in inked.items for part in clear_of_symbol(item, fixed.bay, pitch)))


def _is_outline(figure: faces.Figure) -> bool:
    return figure.shape.preprinted and figure.shape.kind in ("box", "line")


def paper_background(paper: Paper, geometry: Geometry) -> list[Item]:
    """The paper itself: its background and its perforation."""
    if geometry.edge:
        return list(underlay.background(geometry.edge, bleeds=False)) if paper.background else []
    items = list(underlay.background(geometry.bounds)) if paper.background else []
    if geometry.grid.bounds.right < geometry.perforation:
        items.append(underlay.perforation(geometry.perforation, geometry.height))
    return items
