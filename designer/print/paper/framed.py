"""A page design's frames as pages: on sheets of their own, or beside a coupon's grid."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from designer.models.design.grid import COLUMNS
from designer.models.design.page import REVERSE, Frame, PageDesign
from designer.models.design.page_files import classic_page
from designer.models.design.settings import Paper
from designer.models.face.face import Face
from designer.print.frames import figures
from designer.print.frames.filling import fill, own_text
from designer.print.frames.lines import text_content
from designer.print.frames.pagination import Piece, paginate
from designer.print.frames.values import PageValues
from designer.print.page.display_list import Artwork, Box, FrameArea, Grid, Item, Page, Rect, SymbolItem
from designer.print.page.grounds import bounds
from designer.print.page.pictures import picture_items
from designer.print.paper import underlay
from designer.print.paper.frame_checks import Drawn, collisions
from designer.print.paper.geometry import Geometry
from designer.print.paper.grid_items import grid_items
from designer.print.paper.pictograms import pictogram
from designer.print.paper.symbol_placement import caption_line, clearing, place, quiet_box
from designer.print.symbols.symbol import Symbol
from designer.support.errors import InputError
from designer.support.findings import Finding, error
from designer.support.identity_cache import by_identity

_NARROWEST_PITCH = 1.4  # mm, about that of B.12's small font
_MARK_INSET = 0.07  # of the paper's shorter side
_FLUSH = 0.1  # mm by which a symbol passes the margin when it is set on a printer's dots
_LEAST_MARK = 5.0  # mm to the em


class Framed:
    """Lays out one ticket's frames. What is amiss is added to `findings`."""

    def __init__(
        self, face: Face, paper: Paper, geometry: Geometry, specimen: bool, findings: list[Finding]
    ) -> None:
        self._face, self._paper, self._specimen, self._findings = face, paper, specimen, findings
        is_own = face.page and (face.page.size == "coupon") != (paper.kind == "a4")
        self.design = face.page if face.page and is_own else classic_page()
        width, height = self.design.paper_size
        self._geometry = geometry._replace(width=width, height=height)
        self.values = PageValues(face)

    def sheets(self, symbol: Symbol | None) -> list[Page]:
        design = _with_paper_measures(self.design, self._paper)
        pages = paginate(design, self.values, self._geometry.grid.bounds.height, self._findings)
        for kind in ("grid", "symbol"):
            for index, extra in [
                (n, p) for n, page in enumerate(pages) for p in page if p.look.frame.kind == kind
            ][1:]:
                message = f"A ticket has one {kind}. Remove this frame, or give each a condition."
                self._findings.append(error("frame", message, where=extra.look.frame.name))
                pages[index].remove(extra)
        if self._face.has_symbol and all(frame.kind != "symbol" for frame in design.frames):
            message = "The page has no frame for the symbol. Add one, or choose the barcode none."
            self._findings.append(error("frame", message, where="symbol"))
        return [self._sheet(pieces, symbol, is_first=not number) for number, pieces in enumerate(pages)]

    def on_coupon(self, sides: list[Page]) -> list[Page]:
        """The frames lie beneath the coupon's own print, and running text keeps clear of that."""
        taken = {number: _taken(side) for number, side in enumerate(sides)}
        pages = paginate(self.design, self.values, 0, self._findings, taken)
        if len(sides) < len(pages):
            area = self._geometry.reverse_text or self._geometry.bounds
            marks = Artwork((underlay.specimen_mark(area),) if self._specimen else ())
            sides = [*sides, Page(sides[0].width, sides[0].height, artwork=marks, side="reverse")]
        return [self._side(side, pieces) for side, pieces in zip(sides[:REVERSE], pages, strict=True)]

    def _side(self, side: Page, pieces: list[Piece]) -> Page:
        drawn = [self._drawn(piece) for piece in pieces]
        whole = self._geometry.bounds
        print_ = Drawn("", whole, (*side.artwork.below, *side.own))
        self._findings += collisions([*drawn, print_], next(side.barcodes, None))
        taken = _taken(side)
        beneath, over = _parted(drawn, len(drawn), taken)
        if side.side == "front":
            beneath = (*self._letterhead(), *beneath)
        return replace(
            side,
            own=(*over, *side.own),
            artwork=_laid_over(beneath, side.artwork, self._paper.background),
            frames=tuple(FrameArea(each.name, each.box) for each in drawn),
        )

    def _sheet(self, pieces: list[Piece], symbol: Symbol | None, *, is_first: bool) -> Page:
        of_kind = {piece.look.frame.kind: index for index, piece in enumerate(pieces)}
        drawn = [self._drawn(piece) for piece in pieces]
        barcode, grid, artwork = None, None, Artwork()
        if "symbol" in of_kind:
            index = of_kind["symbol"]
            barcode, caption = self._symbol(pieces[index], symbol)
            drawn[index] = drawn[index]._replace(items=(*drawn[index].items, *caption))
        beneath, own = _parted(drawn, 0, ())
        checked = drawn
        if (at := of_kind.get("grid")) is not None:
            grid, texts, artwork = self._grid(pieces[at], barcode)
            before, after = _parted(drawn[:at], at, (drawn[at].box,))
            beneath = (*before, *_grid_ground(drawn[at].items, self._paper.background))
            own = (*after, *texts, *(item for each in drawn[at + 1 :] for item in each.items))
            checked = [*drawn[:at], drawn[at]._replace(items=(*artwork.below, *texts)), *drawn[at + 1 :]]
        self._findings += collisions(checked, barcode)
        if self._specimen and not artwork.marks:
            artwork = _with_mark(artwork, self._geometry.bounds, barcode.room if barcode else None)
        artwork = _laid_over((*(self._letterhead() if is_first else ()), *beneath), artwork, False)
        if barcode:  # nothing may cover it
            is_crowded = grid and (self._paper.background or quiet_box(barcode).overlaps(grid.bounds))
            own += (clearing(barcode), barcode) if is_crowded else (barcode,)
        areas = tuple(FrameArea(each.name, each.box) for each in drawn)
        return Page(self._geometry.width, self._geometry.height, own, artwork, grid, frames=areas)

    def _drawn(self, piece: Piece) -> Drawn:
        look, box, items = piece
        frame, room = look.frame, box.grown(-look.frame.padding)
        if frame.kind in ("picture", "qr", "pictogram") and min(room.width, room.height) <= 0:
            message = "The frame has no room inside. Enlarge it, or lower its padding."
            self._findings.append(error("frame", message, where=frame.name))
        elif frame.kind == "picture":
            items = figures.picture(look, room, self.values, self._findings)
        elif frame.kind == "qr":
            items = figures.qr_code(look, room, self.values, self._findings)
        elif frame.kind == "pictogram":
            try:
                items = _pictogram(frame.picture, room, frame.align, look.style.colour)
                items = figures.described(items, look, self.values)
            except InputError as cause:
                self._findings.append(error("picture", str(cause), where=frame.name))
        return Drawn(frame.name, box, (*figures.ground(look, box), *items))

    def _grid(self, piece: Piece, barcode: SymbolItem | None) -> tuple[Grid, list[Item], Artwork]:
        room, geometry = piece.box.grown(-piece.look.frame.padding), self._geometry
        pitch = max(round(room.width / COLUMNS, 4), 0.01)
        grid = geometry.grid._replace(x=round(room.x, 4), y=round(room.y, 4), pitch=pitch)
        if pitch < _NARROWEST_PITCH and not self._paper.pitch:
            message = f"The grid is too narrow to be read. Make it {_NARROWEST_PITCH * COLUMNS:.0f} mm wide or more."
            self._findings.append(error("frame", message, where=piece.look.frame.name))
        geometry = geometry._replace(grid=grid, edge=piece.box)
        # The mark lies across the grid, unless that would make it small or take it off the paper.
        is_marked = self._specimen and pitch >= _NARROWEST_PITCH and _is_within(grid.bounds, geometry.bounds)
        symbol = barcode.room if barcode and quiet_box(barcode).overlaps(grid.bounds) else None
        return grid, *grid_items(self._face, self._paper, geometry, is_marked, self._findings, symbol)

    def _symbol(self, piece: Piece, symbol: Symbol | None) -> tuple[SymbolItem | None, list[Item]]:
        """The symbol, and the frame's text under it."""
        frame, style = piece.look.frame, piece.look.style._replace(align="centre")
        room, text = piece.box.grown(-frame.padding), fill(own_text(frame, self.values), self.values)
        if not symbol:
            return None, []
        room = room.centred(max(room.width, 1), max(room.height, 1))
        geometry = self._geometry._replace(symbol=room)
        barcode, _, found, _ = place(symbol, self._face, self._paper, geometry)
        barcode = _within_margins(barcode, self.design)
        content = text_content(text, style, room.width)
        self._findings += (
            *found,
            *(replace(each, where=frame.name) for each in text.findings),
            *content.findings,
        )
        if not content.bands:
            return barcode, []
        top = caption_line(barcode, style.size) - content.bands[0].baseline
        top = max(top, quiet_box(barcode).bottom)
        if top + content.height > geometry.height:
            message = "The text under the symbol leaves the paper. Move the symbol up, or remove its text."
            self._findings.append(error("off-paper", message, where=frame.name))
        return barcode, content.items_at(barcode.box.centre[0] - room.width / 2, top)

    def _letterhead(self) -> tuple[Item, ...]:
        name, files = self.design.letterhead, self._face.pictures
        if name and name not in files:
            self._findings.append(figures.missing_picture(name, list(files), "letterhead"))
        if name not in files:
            return ()
        placed = picture_items(
            files[name], self._geometry.bounds, "cover", where="letterhead", brand=self._face.brand
        )
        self._findings += placed.findings
        return placed.items


@by_identity
def _with_paper_measures(design: PageDesign, paper: Paper) -> PageDesign:
    """The paper's grid_left, grid_top and pitch win over the grid's frame."""

    def placed(frame: Frame) -> Frame:
        changes: dict[str, object] = {}
        if paper.grid_left:
            changes["x"] = paper.grid_left - frame.padding
        if paper.grid_top:
            changes |= {"y": paper.grid_top - frame.padding, "follows": ()}
        if paper.pitch:
            changes["width"] = paper.pitch * COLUMNS + 2 * frame.padding
        return frame.model_copy(update=changes)

    if not (paper.grid_left or paper.grid_top or paper.pitch):
        return design
    frames = tuple(placed(frame) if frame.kind == "grid" else frame for frame in design.frames)
    return design.model_copy(update={"frames": frames})


def _within_margins(barcode: SymbolItem, design: PageDesign) -> SymbolItem:
    """A raster enlarges the symbol to whole dots. One that keeps to the side margins then grows inwards."""
    left, right = design.margins[0] - _FLUSH, design.paper_size[0] - design.margins[2] + _FLUSH
    if barcode.box.x < left or barcode.box.right > right:
        return barcode
    return barcode._replace(margins=(max(left - barcode.room.x, 0), max(barcode.room.right - right, 0)))


def _parted(
    drawn: Sequence[Drawn], count: int, taken: Sequence[Box]
) -> tuple[tuple[Item, ...], tuple[Item, ...]]:
    """The items that must lie beneath the artwork in these boxes, and the others. Only `count` frames may."""
    lying = (n for n, each in enumerate(drawn[:count], 1) if any(map(each.box.overlaps, taken)))
    last = max(lying, default=0)
    beneath, others = (
        tuple([item for each in part for item in each.items]) for part in (drawn[:last], drawn[last:])
    )
    return beneath, others


def _taken(side: Page) -> list[Box]:
    """Where a coupon has its own print."""
    boxes = [side.grid.bounds] if side.grid else []
    for item in side.own:
        if isinstance(item, SymbolItem):
            boxes.append(quiet_box(item))
        elif not side.grid or not (box := bounds(item)).overlaps(boxes[0]):
            boxes.append(box if side.grid else bounds(item))
    return boxes


def _grid_ground(items: tuple[Item, ...], is_square: bool) -> list[Item]:
    """The box around the grid is pre-printed, like the grid's outlines. The test background has corners."""
    boxes = (item for item in items if isinstance(item, Rect))
    return [box._replace(layer="preprinted", radius=0 if is_square else box.radius) for box in boxes]


@lru_cache(maxsize=64)
def _laid_over(beneath: tuple[Item, ...], artwork: Artwork, has_background: bool) -> Artwork:
    """The artwork over other items, which still lie on the paper's background."""
    if not beneath:
        return artwork
    lowest = [item for item in artwork.items if has_background and item.layer == "background"]
    return Artwork((*lowest, *beneath, *(item for item in artwork.items if item not in lowest)))


@lru_cache(maxsize=64)
def _with_mark(artwork: Artwork, paper: Box, symbol: Box | None) -> Artwork:
    """The mark lies in the symbol's half of the page, so that it is seen with it. No margin can squeeze it."""
    whole = area = paper.grown(-_MARK_INSET * min(paper.width, paper.height))
    if symbol and paper.height > paper.width:
        half = whole.height / 2
        area = whole._replace(y=whole.y + half * (symbol.centre[1] > paper.centre[1]), height=half)
    mark = underlay.specimen_mark(area, symbol)
    return Artwork((*artwork.items, mark if mark.size >= _LEAST_MARK else underlay.specimen_mark(whole)))


@lru_cache(maxsize=256)
def _pictogram(name: str, room: Box, align: str, ink: str) -> tuple[Item, ...]:
    parts = pictogram(name, room, align, "data")
    return tuple(part._replace(stroke=part.stroke and ink, fill=part.fill and ink) for part in parts)


def _is_within(box: Box, paper: Box) -> bool:
    return min(box.x, box.y, paper.right - box.right, paper.bottom - box.bottom) >= 0
