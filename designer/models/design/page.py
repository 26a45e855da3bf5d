"""A page design: frames in millimetres from the paper's top left corner, around the grid or in its place."""

from collections import Counter
from graphlib import CycleError, TopologicalSorter
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from designer.models.design.brand import ColourChoice
from designer.models.design.layout import CleanText, When
from designer.models.design.settings import FieldText, LongText
from designer.models.design.texts.placeholders import placeholders_in
from designer.support.errors import InputError, suggest
from designer.support.limits import FRAMES, PAPER_SIDE, TABLE_COLUMNS, TABLE_ROWS, TICKET_PAGES
from designer.support.stored_model import Caseless, Stored

SIZES = {"a4": (210.0, 297.0), "letter": (215.9, 279.4), "coupon": (203.2, 82.55)}
PAGE_NUMBERS = frozenset(("page_number", "page_count"))
_LANGUAGES = 50
REVERSE = 2  # the page of a coupon's reverse

Align = Literal["left", "centre", "right"]
Place = Annotated[float, Field(ge=-PAPER_SIDE, le=PAPER_SIDE)]
Length = Annotated[float, Field(ge=0, le=PAPER_SIDE)]
Points = Annotated[float, Field(ge=3, le=200)]
Share = Annotated[float, Field(ge=0, lt=1)]
Names = Annotated[
    tuple[CleanText, ...],
    BeforeValidator(lambda given: tuple(filter(None, [given])) if isinstance(given, str) else given),
]


class Column(Stored):
    """A table's column. In its texts `*` is the item. It is left out when all of its cells are empty."""

    head: FieldText = ""
    text: FieldText = ""
    below: FieldText = ""  # in a second row for each item
    width: Annotated[float, Field(gt=0, le=PAPER_SIDE)] = (
        30  # in proportion to the others; a timeline's in mm
    )
    align: Align = "left"
    size: Points | None = None  # the frame's unless given
    timeline: bool = False  # a dot on each of the item's rows, and a line between them
    when: When = ""  # for each item


class Row(Stored):
    """A row after those of the list, such as a total. With too few cells, the first spans the rest."""

    cells: Annotated[tuple[FieldText, ...], Field(min_length=1, max_length=TABLE_COLUMNS)]
    when: When = ""


class Frame(Stored):
    """One thing on a page. Each kind uses the attributes under its heading, and keeps the others unused."""

    name: Annotated[CleanText, Field(min_length=1)]
    kind: Literal["text", "table", "picture", "pictogram", "box", "line", "qr", "symbol", "grid"] = "text"
    x: Place = 0
    y: Place = 0
    width: Length = 50  # a line runs through the middle along the longer side
    height: Length = 10  # the least, for a frame that grows or flows
    page: Annotated[int, Field(ge=1, le=TICKET_PAGES)] = 1
    repeat: Literal["", "every", "further"] = ""  # on every page, or on every page but the first
    when: When = ""
    follows: Names = ()  # it starts `gap` below the last of these frames to end, and `y` is not used
    gap: Place = 4
    anchor: Literal["top", "middle", "bottom"] = "top"  # what it keeps its distance from on another size
    group: CleanText = ""  # the editor selects and moves the frames of a group together
    locked: bool = False
    # A box, or the box behind any other kind. A line has its stroke and weight.
    fill: ColourChoice = ""
    stroke: ColourChoice = ""
    weight: Annotated[float, Field(gt=0, le=20)] = 0.2
    radius: Length = 0
    padding: Length = 0
    dashed: bool = False  # of a line
    # Text, and tables, whose text stands above them. A QR code's text is its link, and the symbol's stands under it.
    text: LongText = ""
    versions: Annotated[
        dict[Caseless, LongText], Field(max_length=_LANGUAGES)
    ] = {}  # by language, in the place of `text`
    plain: bool = False  # without markup; a paragraph's first line in capitals is bold
    font: Literal["text", "grid"] = "text"  # the brand's font for pages, or the one on the grid
    size: Points = 9
    heading_size: Points | None = None  # of all its headings, in the place of the page's sizes
    leading: Annotated[float, Field(ge=0.8, le=4)] = 1.3
    paragraph_gap: Length = 0
    bold: bool = False
    colour: ColourChoice = ""  # black unless given; also of a pictogram
    heading_colour: ColourChoice = ""  # also of links, bullets and a timeline
    align: Align = "left"
    vertical: Literal["top", "middle", "bottom"] = "top"
    overflow: Literal["error", "shrink", "grow", "flow"] = "grow"
    text_columns: Annotated[int, Field(ge=1, le=6)] = 1
    column_gap: Length = 6
    further_columns: Annotated[int, Field(ge=0, le=6)] = 0  # on further pages, from margin to margin
    # Tables
    over: Caseless = ""  # a list such as legs; without one, the columns make a single row
    columns: Annotated[tuple[Column, ...], Field(max_length=TABLE_COLUMNS)] = Field((), alias="column")
    rows: Annotated[tuple[Row, ...], Field(max_length=TABLE_ROWS)] = Field((), alias="row")
    rules: ColourChoice = "#d0d0d0"  # between the items
    row_padding: Length = 1.4
    # Pictures, pictograms and QR codes
    picture: str = ""  # the name of one of the design's pictures, or of a pictogram
    fit: Literal["contain", "cover", "stretch"] = "contain"
    crop: tuple[Share, Share, Share, Share] = (0, 0, 0, 0)  # shares cut off at the left, top, right, bottom
    description: FieldText = ""  # for a screen reader; without one, a picture counts as decoration

    @property
    def texts(self) -> tuple[str, ...]:
        """Every text that may hold placeholders."""
        cells = (text for column in self.columns for text in (column.head, column.text, column.below))
        rows = (text for row in self.rows for text in row.cells)
        return (self.text, *self.versions.values(), self.description, *cells, *rows)

    @property
    def is_numbered(self) -> bool:
        """Whether it shows the page's number or the count of pages."""
        return any(part.name in PAGE_NUMBERS for text in self.texts for part in placeholders_in(text))

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.crop[0] + self.crop[2] >= 1 or self.crop[1] + self.crop[3] >= 1:
            raise InputError(f'the crop of "{self.name}" leaves nothing of the picture. Cut off less.')
        if (self.repeat or self.is_numbered) and (self.follows or self.overflow == "flow"):
            raise InputError(
                f'"{self.name}" repeats or shows a page number, so it can neither follow nor flow.'
                " Give it a fixed place."
            )
        if self.repeat and self.kind in ("symbol", "grid"):
            raise InputError(f"a ticket has one {self.kind}, so it can't repeat. Remove the repeat.")
        return self


class PageDesign(Stored):
    """The frames stand in stacking order, the lowest first. That is also the order in which they are read."""

    id: Caseless = ""  # of the page design that this one started from
    title: CleanText = ""
    about: CleanText = ""
    size: Literal["a4", "letter", "own", "coupon"] = "a4"  # on a coupon, frames lie beside its own grid
    width: Annotated[float, Field(ge=20, le=PAPER_SIDE)] = 210  # of the size "own"
    height: Annotated[float, Field(ge=20, le=PAPER_SIDE)] = 297
    margins: tuple[Length, Length, Length, Length] = (13.5, 13.5, 13.5, 13.5)  # left, top, right, bottom
    heading_sizes: tuple[Points, Points] = (20, 11)
    accent: ColourChoice = ""  # for a brand that has no accent of its own
    letterhead: str = ""  # the name of a picture or PDF beneath the frames
    underlay: str = ""  # the name of a scan to trace in the editor, which never prints
    frames: Annotated[tuple[Frame, ...], Field(max_length=FRAMES)] = Field((), alias="frame")

    @property
    def paper_size(self) -> tuple[float, float]:
        return SIZES.get(self.size, (self.width, self.height))

    def frame(self, name: str) -> Frame | None:
        return next((frame for frame in self.frames if frame.name == name), None)

    @model_validator(mode="after")
    def _check(self) -> Self:
        names = Counter(frame.name for frame in self.frames)
        for name, uses in names.items():
            if uses > 1:
                raise InputError(f'two frames are named "{name}". Rename one.')
        width, height = self.paper_size
        if self.margins[0] + self.margins[2] > width - 10 or self.margins[1] + self.margins[3] > height - 10:
            raise InputError("the margins leave less than 10 mm of the page. Make them smaller.")
        repeating = {frame.name for frame in self.frames if frame.repeat or frame.is_numbered}
        for frame in self.frames:
            for name in frame.follows:
                if name not in names:
                    hint = suggest(name, names) or " Name a frame of this page."
                    raise InputError(f'"{frame.name}" follows "{name}", which is no frame.{hint}')
                if name in repeating:
                    raise InputError(
                        f'"{frame.name}" can\'t follow "{name}", which repeats or shows a page number.'
                        " Follow another frame."
                    )
            if self.size == "coupon" and (frame.page > REVERSE or frame.kind in ("grid", "symbol")):
                raise InputError(
                    f'"{frame.name}" has no place on a coupon, which has two sides, and whose paper places'
                    " the grid and the symbol. Remove it."
                )
        try:
            TopologicalSorter({frame.name: frame.follows for frame in self.frames}).prepare()
        except CycleError as cause:
            circle = " and ".join(f'"{name}"' for name in cause.args[1][1:])
            raise InputError(f"a frame can't follow itself, as {circle} would. Give one a place.") from cause
        return self


NO_COUPON_FRAMES = PageDesign(size="coupon", margins=(5, 5, 5, 5), frame=())
