"""What lies where on the canvas: the pages, and the places of the current coupon's elements."""

import re
from dataclasses import replace
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from designer.models.design.conditions import condition_is_met
from designer.models.design.design import Design
from designer.models.design.grid import Range
from designer.models.design.layout import Field, Shape
from designer.models.design.page import Frame
from designer.models.design.page_files import page_in_use
from designer.models.design.settings import Paper
from designer.models.edits.arrange_frames import bounds
from designer.models.face.face import Face
from designer.models.face.page_facts import frame_facts
from designer.models.face.used_facts import facts_of
from designer.models.facts.catalogue import Catalogue
from designer.print.page.display_list import Box, Grid, Page, SymbolItem
from designer.print.paper.papers import lay_out
from designer.print.symbols.symbol import Symbol
from designer.support.identity_cache import by_identity
from designer.ui.canvas.frame_places import FramePlace, FramePlaces

_GAP = 12.0  # mm between two pages
_FIRST_SIGHT = 80.0  # mm of a tall page that zooming to fit shows at least
_GRID_ALONE = Paper(kind="coupon")


class Place(NamedTuple):
    element: Field | Shape
    at: Range
    ink: tuple[Range, ...] = ()  # the cells that its text covers
    facts: tuple[str, ...] = ()
    is_ghost: bool = False  # its condition hides it


class Sheet:
    """The pages lie one under the other. The design view adds empty ones up to `least_pages`, to draw on.

    Where the page design leaves the grid out, it shows the grid last, since that still goes into U_TLAY.
    """

    def __init__(
        self,
        design: Design,
        face: Face,
        symbol: Symbol | None,
        *,
        designing: bool,
        least_pages: int = 1,
        ghosts: bool = False,
    ) -> None:
        self.design, self.face, self.shows_ghosts = design, face, ghosts
        pages = list(lay_out(face, symbol, design.paper, with_stock=designing, only_shown=True).pages)
        self.printed_pages = len(pages)
        pages += [Page(pages[0].width, pages[0].height)] * (least_pages - len(pages) if designing else 0)
        count, self.prints_grid = len(pages), any(page.grid for page in pages)
        if not self.prints_grid:
            alone = lay_out(replace(face, page=None), None, _GRID_ALONE, with_stock=True, only_shown=True)
            pages.append(alone.pages[0])
        self.pages: list[tuple[Page, Box]] = []
        top = 0.0
        for page in pages:
            self.pages.append((page, Box(0, top, page.width, page.height)))
            top += page.height + _GAP
        grid, self.paper = next((page.grid, box) for page, box in self.pages if page.grid)
        self.grid: Grid = grid._replace(y=grid.y + self.paper.y)
        self.frames = FramePlaces(page_in_use(design), self.pages[:count], ghosts)
        if not designing:
            del self.pages[count:]
        self.barcode: SymbolItem | None = next(pages[0].barcodes, None)
        first = self.pages[0][1]
        self.extent = self.focus = Box(*bounds(box for _, box in self.pages))
        if designing:
            self.focus = first._replace(
                height=min(first.height, _FIRST_SIGHT) if self.is_page else first.height
            )

    @property
    def is_page(self) -> bool:
        """Whether frames make the whole paper. On a coupon they lie beside its grid and symbol."""
        return self.frames.design.size != "coupon"

    @cached_property
    def places(self) -> list[Place]:
        """The places of all printed elements, and of the fields that are left out only for being empty."""
        face = self.face
        places = [
            Place(
                text.field,
                text.at,
                tuple(Range(r.row, r.column, 1, len(r.text)) for r in text.spans),
                text.facts,
            )
            for text in face.texts
            if text.on_face or text.field in face.layout.fields
        ]
        shown = {place.element.name for place in places}
        for field in face.layout.fields:
            if field.name not in shown and (
                not field.when or condition_is_met(field.when, face.facts, face.settings)
            ):
                places.append(Place(field, field.range))
        places += [Place(figure.shape, figure.at) for figure in face.figures]
        if self.shows_ghosts:
            shown = {place.element.name for place in places}
            hidden = (each for each in face.layout.elements if each.when and each.name not in shown)
            places += [Place(each, each.range, is_ghost=True) for each in hidden]
        return places

    @cached_property
    def captions(self) -> list[tuple[Place, Range]]:
        """Each empty field and ghost with the free cells in which its name can stand. Some have none."""
        taken = {
            (run.row, n) for place in self.places for run in place.ink for n in range(run.column, run.right)
        }
        captions = []
        for place in self.places:
            if place.is_ghost or (
                isinstance(place.element, Field) and not place.ink and not place.element.picture
            ):
                row, columns = place.at.row, range(place.at.column, place.at.right)
                cells = ((row, column) for column in columns)
                runs = (list(run) for is_taken, run in groupby(cells, taken.__contains__) if not is_taken)
                free = max(runs, key=len, default=[])
                free = free[: len(place.element.name) + 1]
                taken.update(free)
                captions += [(place, Range(*free[0], 1, len(free)))] if free else []
        return captions

    def ranges_of(self, element: Field | Shape) -> list[Range]:
        """Every range of an element. Its declared range comes first, even if a condition hides it."""
        others = (place.at for place in self.places if place.element.name == element.name)
        return list(dict.fromkeys([element.range, *others]))

    def showing(self, fact: str) -> list[Range]:
        catalogue = self.design.catalogue
        names = {fact, fact.partition(".")[0]}
        return [
            place.at
            for place in self.places
            if isinstance(place.element, Field)
            and not names.isdisjoint(
                place.facts
                if place.element.repeat and place.facts
                else _shown_facts(place.element, catalogue)
            )
        ]

    def frames_showing(self, fact: str) -> list[FramePlace]:
        catalogue = self.design.catalogue
        path = found.path if (found := catalogue.find(fact)) else fact
        return [
            place for place in self.frames.printed if _any_item(path) in _framed_facts(place.frame, catalogue)
        ]

    def cell_at(self, x: float, y: float) -> Range:
        return Range(*self.grid.cell_at(x, y))

    def place_at(self, x: float, y: float, reach: float) -> Place | None:
        """The place that a click selects: text before empty cells, small before large, a box by its outline."""
        cell = self.cell_at(x, y)

        def rank(place: Place) -> tuple[bool, bool, bool, bool, int]:
            empty = isinstance(place.element, Field) and not place.ink
            inked = any(run.contains(cell) for run in place.ink)
            return (
                not inked,
                _is_frame(place.element),
                empty,
                place.is_ghost,
                place.at.width * place.at.height,
            )

        def caught(place: Place) -> bool:
            if not _is_frame(place.element):
                return place.at.contains(cell)
            box, point = self.grid.box(place.at), Box(x, y, 0, 0)
            rule = box._replace(x=box.x - self.grid.pitch / 2, width=box.width + self.grid.pitch)
            return rule.grown(reach).overlaps(point) and not rule.grown(-reach).overlaps(point)

        return min(filter(caught, reversed(self.places)), key=rank, default=None)

    def caught_by(self, frame: Range) -> list[str]:
        """The names of the elements that a dragged frame selects. A box must lie wholly inside it."""
        return [
            place.element.name
            for place in self.places
            if (frame.contains(place.at) if _is_frame(place.element) else frame.overlaps(place.at))
        ]

    def reading_order(self) -> list[str]:
        return list(dict.fromkeys(place.element.name for place in sorted(self.places, key=lambda p: p.at)))


@by_identity
def _shown_facts(field: Field, catalogue: Catalogue) -> frozenset[str]:
    return frozenset(facts_of(field.model_copy(update={"when": ""}), catalogue))


@by_identity
def _framed_facts(frame: Frame, catalogue: Catalogue) -> frozenset[str]:
    """The paths of the facts in its texts."""
    return frozenset(_any_item(fact.path) for fact in frame_facts(frame.changed(when=""), catalogue))


def _any_item(path: str) -> str:
    return re.sub(r"\.[0-9]+\b", ".*", path)


def _is_frame(element: Field | Shape) -> bool:
    return isinstance(element, Shape) and element.kind == "box"
