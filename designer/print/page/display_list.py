"""The display list: what a page shows, in millimetres from its top left corner, with y downwards.

Every output, and the editor's canvas, paints `Page.items` in order and knows nothing else of a ticket.
Items are named tuples because a batch makes and hashes some fifty of them for each page.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from math import floor
from typing import Literal, NamedTuple

from designer.models.design import colours
from designer.models.design.grid import COLUMNS, ROWS, Range
from designer.print.page.fonts import Font
from designer.print.symbols.symbol import Symbol

MM_PER_INCH = 25.4
BLACK, WHITE = colours.BLACK, colours.WHITE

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

    def shared(self, other: "Box") -> "Box":
        """The part that lies in both, if they overlap."""
        x, y = max(self.x, other.x), max(self.y, other.y)
        return Box(x, y, min(self.right, other.right) - x, min(self.bottom, other.bottom) - y)

    def overlaps(self, other: "Box") -> bool:
        return (
            self.x < other.right and other.x < self.right and self.y < other.bottom and other.y < self.bottom
        )


WHOLE = Box(0, 0, 1, 1)  # of a picture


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
    scale x by `pitch / (size * fonts.ADVANCE)`. With a `font`, `lettering.lettering_of` says what to paint.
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
    font: Font | None = None  # a brand's, in place of the fixed-pitch font
    slack: float = 0  # mm by which letters in that font may pass their last cell
    opacity: float = 1
    clip: tuple[Box, ...] = ()  # if given, the text shows only within these

    def moved(self, dx: float, dy: float) -> "Text":
        return self._replace(x=self.x + dx, y=self.y + dy, clip=tuple(box.moved(dx, dy) for box in self.clip))


class Role(NamedTuple):
    """What a piece of text is to a screen reader. Pieces of one frame with equal roles are one element."""

    kind: Literal["heading", "paragraph", "list item", "table head", "table cell", "artifact"] = "paragraph"
    block: int = 0  # counts the frame's headings, paragraphs and list items
    level: int = 1  # of a heading
    row: int = 0  # in a table, counted from 0 with the head
    column: int = 0


class Lettering(NamedTuple):
    """Proportional text in one font and colour, starting on its baseline at (x, y), `size` mm to the em."""

    x: float
    y: float
    text: str
    font: Font
    size: float
    colour: str = BLACK
    layer: Layer = "data"
    frame: str = ""
    link: str = ""
    role: Role = Role()
    stretch: float = 1  # below 1 the letters are narrowed

    @property
    def width(self) -> float:
        return self.font.width(self.text, self.size) * self.stretch

    @property
    def box(self) -> Box:
        """From the top of the capitals to the foot of the descenders, roughly."""
        return Box(self.x, self.y - 0.75 * self.size, self.width, 0.95 * self.size)

    def moved(self, dx: float, dy: float) -> "Lettering":
        return Lettering(self.x + dx, self.y + dy, *self[2:])  # _replace takes thrice as long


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
    frame: str = ""
    description: str = ""  # as of a picture

    def moved(self, dx: float, dy: float) -> "Path":
        return self._replace(steps=transformed(self.steps, lambda x, y: (x + dx, y + dy)))


class Picture(NamedTuple):
    """A PNG file, perhaps with transparency, whose part `crop` fills the box.

    An output that can hold the vector form of an SVG or PDF uses that instead.
    """

    box: Box
    png: bytes
    layer: Layer = "preprinted"
    crop: Box = WHOLE  # in shares of the picture's width and height
    frame: str = ""
    description: str = ""  # for a screen reader; without one the picture is decoration
    drawing: bytes = b""  # of an SVG, for `vector.drawing.unpacked`
    form: bytes = b""  # of a PDF, for `vector.pdf_form.unpacked`
    inks: tuple[colours.Ink, ...] = ()  # the brand's, for the drawing's colours on a press

    @property
    def uncropped(self) -> Box:
        """Where the whole picture lies. Only what is within `box` shows."""
        width, height = self.box.width / self.crop.width, self.box.height / self.crop.height
        return Box(self.box.x - self.crop.x * width, self.box.y - self.crop.y * height, width, height)

    def moved(self, dx: float, dy: float) -> "Picture":
        return self._replace(box=self.box.moved(dx, dy))


class SymbolItem(NamedTuple):
    """A symbol that fills its box, black on white and never smoothed."""

    box: Box
    symbol: Symbol
    room: Box  # the free space, into which a raster may grow the symbol to reach whole dots
    layer: Layer = "data"
    margins: tuple[float, float] = (
        0,
        0,
    )  # mm at the room's left and right that a raster takes only if it must

    @property
    def module(self) -> float:
        return self.box.width / self.symbol.width

    def moved(self, dx: float, dy: float) -> "SymbolItem":
        return self._replace(box=self.box.moved(dx, dy), room=self.room.moved(dx, dy))


Item = Text | Lettering | Rect | Line | Path | Picture | SymbolItem


@dataclass(frozen=True, slots=True)
class Artwork:
    """Items that many pages share. Papers hand out the same object again, so writers can draw it once."""

    items: tuple[Item, ...] = ()
    below: tuple[Item, ...] = field(init=False, repr=False, compare=False)
    marks: tuple[Item, ...] = field(init=False, repr=False, compare=False)
    _hash: int = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "below", tuple(item for item in self.items if item.layer != "mark"))
        object.__setattr__(self, "marks", tuple(item for item in self.items if item.layer == "mark"))
        object.__setattr__(self, "_hash", hash(self.items))

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[type["Artwork"], tuple[tuple[Item, ...]]]:
        return Artwork, (self.items,)  # hashes of text differ from process to process


@lru_cache(maxsize=16)
def _moved(artwork: Artwork, dx: float, dy: float) -> Artwork:
    return Artwork(tuple(item.moved(dx, dy) for item in artwork.items))


class FrameArea(NamedTuple):
    """Where a frame, or its part on one page, came to lie."""

    name: str
    box: Box


@dataclass(frozen=True, slots=True)
class Page:
    """One side of a coupon or sheet: its artwork, over that its own items, and on top the artwork's marks."""

    width: float
    height: float
    own: tuple[Item, ...] = ()
    artwork: Artwork = field(default_factory=Artwork)
    grid: Grid | None = None
    side: Literal["front", "reverse"] = "front"  # the further pages of a page design are fronts too
    frames: tuple[FrameArea, ...] = ()  # in stacking order

    @property
    def items(self) -> tuple[Item, ...]:
        return self.artwork.below + self.own + self.artwork.marks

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
            frames=tuple(FrameArea(name, box.moved(dx, dy)) for name, box in self.frames),
        )
