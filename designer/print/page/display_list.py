"""The display list: what a page shows, in millimetres from its top left corner, with y downwards.

Every output, and the editor's canvas, paints `Page.items` in order and knows nothing else of a ticket.
Items are named tuples because a batch makes and hashes some fifty of them for each page.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from math import floor
from typing import Literal, NamedTuple

from designer.models.design.grid import COLUMNS, ROWS, Range
from designer.print.symbols.symbol import Symbol

MM_PER_INCH = 25.4
BLACK = "#000000"
WHITE = "#ffffff"

# background: the tint and pattern of the stock. preprinted: outlines, labels and logos, which stock may
# already carry (918-2 1.2.2). data: what the terminal always prints. mark: the word SPECIMEN.
Layer = Literal["background", "preprinted", "data", "mark"]
Point = tuple[float, float]


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    @property
    def centre(self) -> Point:
        return self.x + self.width / 2, self.y + self.height / 2

    def moved(self, dx: float, dy: float) -> "Box":
        return Box(self.x + dx, self.y + dy, self.width, self.height)

    def grown(self, margin: float) -> "Box":
        return Box(self.x - margin, self.y - margin, self.width + 2 * margin, self.height + 2 * margin)

    def centred(self, width: float, height: float) -> "Box":
        return Box(self.x + (self.width - width) / 2, self.y + (self.height - height) / 2, width, height)

    def overlaps(self, other: "Box") -> bool:
        return (
            self.x < other.right and other.x < self.right and self.y < other.bottom and other.y < self.bottom
        )


class Grid(NamedTuple):
    """Where the cells lie: the top left corner of A1, and the size of one cell."""

    x: float
    y: float
    pitch: float
    row_height: float
    rows: int = ROWS  # 19 with row S

    @property
    def bounds(self) -> Box:
        return self.box(Range(0, 0, self.rows, COLUMNS))

    def box(self, cells: Range) -> Box:
        return Box(
            self.x + cells.column * self.pitch,
            self.y + cells.row * self.row_height,
            cells.width * self.pitch,
            cells.height * self.row_height,
        )

    def cell_at(self, x: float, y: float) -> tuple[int, int]:
        """Row and column, counted from 0. They lie outside the grid when the point does."""
        return floor((y - self.y) / self.row_height), floor((x - self.x) / self.pitch)


class Text(NamedTuple):
    """One line in the fixed-pitch font, starting on its baseline at (x, y).

    Glyphs are `size` mm to the em, and are narrowed or widened so that each advances by `pitch`:
    scale x by `pitch / (size * fonts.ADVANCE)`.
    """

    x: float
    y: float
    text: str
    size: float
    pitch: float
    bold: bool = False
    italic: bool = False
    small: bool = False  # B.12's small font; `size` and `pitch` already allow for it
    colour: str = BLACK
    layer: Layer = "data"
    field: str = ""
    cells: Range | None = None  # one cell a character; None for text that is not on the grid
    angle: float = 0  # degrees, anticlockwise about (x, y)

    def moved(self, dx: float, dy: float) -> "Text":
        return self._replace(x=self.x + dx, y=self.y + dy)


class Rect(NamedTuple):
    """A colour is "#rrggbb", or "" for none. Strokes are centred on the edge."""

    box: Box
    stroke: str = BLACK
    fill: str = ""
    weight: float = 0.2
    radius: float = 0
    layer: Layer = "preprinted"

    def moved(self, dx: float, dy: float) -> "Rect":
        return self._replace(box=self.box.moved(dx, dy))


class Line(NamedTuple):
    """A straight line with flat ends."""

    x1: float
    y1: float
    x2: float
    y2: float
    stroke: str = BLACK
    weight: float = 0.2
    dash: float = 0  # the length of each dash and each gap
    layer: Layer = "preprinted"

    def moved(self, dx: float, dy: float) -> "Line":
        return self._replace(x1=self.x1 + dx, y1=self.y1 + dy, x2=self.x2 + dx, y2=self.y2 + dy)


class Step(NamedTuple):
    """M moves to a point, L draws a line to one, C a cubic curve through three, and Z closes."""

    verb: Literal["M", "L", "C", "Z"]
    points: tuple[Point, ...] = ()


def transformed(steps: Iterable[Step], change: Callable[[float, float], Point]) -> tuple[Step, ...]:
    return tuple(Step(verb, tuple(change(*point) for point in points)) for verb, points in steps)


class Path(NamedTuple):
    """Filled by the even-odd rule, and stroked with round ends and joins."""

    steps: tuple[Step, ...]
    stroke: str = ""
    fill: str = BLACK
    weight: float = 0.2
    layer: Layer = "preprinted"
    name: str = ""  # of a pictogram

    def moved(self, dx: float, dy: float) -> "Path":
        return self._replace(steps=transformed(self.steps, lambda x, y: (x + dx, y + dy)))


class Picture(NamedTuple):
    """A PNG file, perhaps with transparency, that fills its box."""

    box: Box
    png: bytes
    layer: Layer = "preprinted"

    def moved(self, dx: float, dy: float) -> "Picture":
        return self._replace(box=self.box.moved(dx, dy))


class SymbolItem(NamedTuple):
    """A symbol that fills its box, black on white and never smoothed."""

    box: Box
    symbol: Symbol
    room: Box  # the free space, into which a raster may grow the symbol to reach whole dots
    layer: Layer = "data"

    @property
    def module(self) -> float:
        return self.box.width / self.symbol.width

    def moved(self, dx: float, dy: float) -> "SymbolItem":
        return self._replace(box=self.box.moved(dx, dy), room=self.room.moved(dx, dy))


Item = Text | Rect | Line | Path | Picture | SymbolItem


@dataclass(frozen=True, slots=True)
class Artwork:
    """Items that many pages share. Papers hand out the same object again, so writers can draw it once."""

    items: tuple[Item, ...] = ()
    _hash: int = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "_hash", hash(self.items))

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[type["Artwork"], tuple[tuple[Item, ...]]]:
        return Artwork, (self.items,)  # hashes of text differ from process to process


@lru_cache(maxsize=16)
def _moved(artwork: Artwork, dx: float, dy: float) -> Artwork:
    return Artwork(tuple(item.moved(dx, dy) for item in artwork.items))


@dataclass(frozen=True, slots=True)
class Page:
    """One side of a coupon or sheet: its artwork, and over that the items of this page alone."""

    width: float
    height: float
    own: tuple[Item, ...] = ()
    artwork: Artwork = field(default_factory=Artwork)
    grid: Grid | None = None
    side: Literal["front", "reverse"] = "front"

    @property
    def items(self) -> tuple[Item, ...]:
        return self.artwork.items + self.own

    @property
    def barcodes(self) -> Iterator[SymbolItem]:
        return (item for item in self.own if isinstance(item, SymbolItem))

    def keeping(self, wanted: Callable[[Item], bool]) -> "Page":
        artwork = Artwork(tuple(filter(wanted, self.artwork.items)))
        return replace(self, own=tuple(filter(wanted, self.own)), artwork=artwork)

    def moved(self, dx: float, dy: float) -> "Page":
        """The page with everything shifted, as a printer's offsets ask."""
        if not dx and not dy:
            return self
        return replace(
            self,
            own=tuple(item.moved(dx, dy) for item in self.own),
            artwork=_moved(self.artwork, dx, dy),
            grid=self.grid and self.grid._replace(x=self.grid.x + dx, y=self.grid.y + dy),
        )
