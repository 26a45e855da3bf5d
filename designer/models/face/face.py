"""A layout filled with facts: final text in final cells."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from designer.models.design.brand import NO_BRAND, Brand
from designer.models.design.grid import TLAY_ROWS, Range
from designer.models.design.layout import Field, Layout, Shape
from designer.models.design.page import PageDesign
from designer.models.design.settings import Settings
from designer.models.face.phrasing import Locale
from designer.models.facts.catalogue import Catalogue
from designer.models.facts.facts import Facts
from designer.support.findings import Finding


class Span(NamedTuple):
    """Text on one row, from its first character that isn't blank."""

    row: int
    column: int
    text: str


@dataclass(frozen=True, slots=True, eq=False)
class TypesetText:
    """A field's text in one range. Text that doesn't fit is kept whole, and sticks out.

    Equal input gives the very same object, so that later stages can cache by identity.
    """

    field: Field
    at: Range
    lines: tuple[str, ...]  # wrapped, and aligned with leading blanks
    spans: tuple[Span, ...]
    tlay: str  # the text for U_TLAY, relative to `at`
    on_face: bool
    in_tlay: bool
    facts: tuple[str, ...] = ()  # the paths that it shows
    fits: bool = True
    pictogram: str = ""  # drawn in place of the text
    picture: str = ""  # likewise: a name in `Face.pictures`


@dataclass(frozen=True, slots=True, eq=False)
class Figure:
    """A shape in one range. Equal input gives the very same object, as for a text."""

    shape: Shape
    at: Range


@dataclass(frozen=True, slots=True, eq=False)
class Face:
    """One printed coupon."""

    coupon: int  # which of the design's coupons it comes from, counted from 1
    layout: Layout
    settings: Settings
    facts: Facts
    flex: Mapping[str, str]
    texts: tuple[TypesetText, ...]
    figures: tuple[Figure, ...]
    pictures: Mapping[str, bytes]
    reverse: str
    conditions: str
    records: tuple[str, ...]  # the text of each of the barcode's carrier records, filled in
    findings: tuple[Finding, ...]
    locale: Locale
    catalogue: Catalogue
    brand: Brand = NO_BRAND
    page: PageDesign | None = None  # the design's own, for its paper
    prose: tuple[str, str] = ("", "")  # the reverse and the conditions with their placeholders and markup
    has_symbol: bool = False
    printed: tuple[TypesetText, ...] = field(init=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "printed", tuple([text for text in self.texts if text.on_face]))

    @property
    def tlay(self) -> list[TypesetText]:
        """What U_TLAY holds: rows A to O (B.12 10.4.1)."""
        return [text for text in self.texts if text.in_tlay]

    @property
    def element_names(self) -> set[str]:
        """The fields and shapes that these facts and settings bring onto the coupon."""
        return {text.field.name for text in self.texts} | {figure.shape.name for figure in self.figures}

    @property
    def height(self) -> int:
        """18 rows, or 19 with the row S of field 8's version 2."""
        return max(
            [self.settings.grid.height] + [text.spans[-1].row + 1 for text in self.printed if text.spans]
        )

    def rows(self) -> list[str]:
        return draw_rows((span for text in self.printed for span in text.spans), self.height)


def spans_of(at: Range, lines: tuple[str, ...]) -> tuple[Span, ...]:
    spans = []
    for row, line in enumerate(lines, at.row):
        if text := line.lstrip(" "):
            spans.append(Span(row, at.column + len(line) - len(text), text))
    return tuple(spans)


def draw_rows(spans: Iterable[Span], height: int = TLAY_ROWS) -> list[str]:
    """The text of each row. A later run covers an earlier one."""
    rows = [""] * height
    for row, column, text in spans:
        if row >= len(rows):
            rows += [""] * (row + 1 - len(rows))
        if len(line := rows[row]) <= column:
            rows[row] = line.ljust(column) + text
        else:
            rows[row] = line[:column].ljust(column) + text + line[column + len(text) :]
    return rows
