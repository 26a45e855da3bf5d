"""Named fields and shapes on the grid."""

from collections import Counter
from collections.abc import Sequence
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, PlainSerializer, PlainValidator, model_validator
from pydantic import Field as Attribute

from designer.models.design.brand import ColourChoice
from designer.models.design.conditions import parse_when
from designer.models.design.grid import TLAY_ROWS, Range, parse_range
from designer.models.design.products import Product, format_1_product, product_named
from designer.models.design.settings import FieldText
from designer.support import limits
from designer.support.errors import InputError
from designer.support.identity_cache import by_identity
from designer.support.stored_model import Caseless, Stored
from designer.support.text import clean


def _when(text: str) -> str:
    parse_when(text := clean(text))
    return text


Cells = Annotated[str, AfterValidator(lambda text: str(parse_range(text)))]
When = Annotated[str, AfterValidator(_when)]
CleanText = Annotated[str, AfterValidator(clean)]


class Repeat(Stored):
    """Places for the items of a list, or for the numbers up to a count. `at` is the first place."""

    over: Caseless
    rows: Annotated[int, Attribute(ge=1, le=19)] = 1
    columns: Annotated[int, Attribute(ge=1, le=72)] = 1
    row_step: Annotated[int, Attribute(ge=1, le=18)] = 1
    column_step: Annotated[int, Attribute(ge=0, le=72)] = 0
    first: Annotated[int, Attribute(ge=1, le=limits.LIST_ITEMS)] = 1  # the item in the first place
    order: Literal["down", "across"] = "down"
    continued: bool = False  # another coupon of the set shows the items that have no place here

    @property
    def last(self) -> int:
        return self.first + self.rows * self.columns - 1

    def place(self, at: Range, item: int) -> Range:
        if self.order == "down":
            column, row = divmod(item - self.first, self.rows)
        else:
            row, column = divmod(item - self.first, self.columns)
        return at.moved(row * self.row_step, column * (self.column_step or at.width + 1))


class Element(Stored):
    """What fields and shapes have in common."""

    name: Annotated[CleanText, Attribute(min_length=1)]
    at: Cells
    when: When = ""
    repeat: Repeat | None = None
    preprinted: bool = False  # pre-printed stock already bears it (918-2 1.2.2)
    locked: bool = False
    colour: ColourChoice = ""  # of its text, rule or pictogram
    fill: ColourChoice = ""  # behind a field, or within a box
    clause: CleanText = ""

    @property
    def range(self) -> Range:
        return parse_range(self.at)

    @property
    def over(self) -> str:
        return self.repeat.over if self.repeat else ""

    @property
    def items(self) -> Sequence[int]:
        """The numbers of the items that it has a place for. Without a repeat it shows the first."""
        return range(self.repeat.first, self.repeat.last + 1) if self.repeat else (1,)

    def place(self, item: int) -> Range:
        return self.repeat.place(self.range, item) if self.repeat else self.range

    @property
    def place_count(self) -> int:
        return self.repeat.rows * self.repeat.columns if self.repeat else 1


class Field(Element):
    text: FieldText = ""
    otherwise: FieldText = ""  # printed when the text's facts are all unset
    more: tuple[Cells, ...] = ()  # where the text goes on when `at` is full
    bold: bool = False
    italic: bool = False
    small: bool = False
    align: Literal["left", "centre", "right"] = "left"
    # These two change only how it looks on paper. The text keeps its cells in U_TLAY and on a text printer.
    vertical: Literal["top", "middle"] = "top"
    boxed: bool = False  # each run of dots gets a box to write in
    # Text that is too long: "setting" shortens it if the setting `fit` is on, and is an error otherwise.
    overflow: Literal["setting", "shorten", "cut", "error"] = "setting"
    need: Literal["obligatory", "conditional", "optional"] = "optional"
    into: Literal["both", "face", "tlay"] = "both"
    gives_way: bool = False  # it is left out where another field's text reaches its range
    pictogram: str = ""  # takes the text's place on paper when labels are pictograms (918-2 2.1.3)
    picture: str = ""  # likewise, when the design has a picture of that name
    verbatim: bool = False  # U_TLAY gets the text with its own blanks and line breaks, as an import needs

    @property
    def places(self) -> list[Range]:
        """Every range that the field can fill."""
        return [*map(self.place, self.items), *map(parse_range, self.more)]

    @property
    def place_count(self) -> int:
        return super().place_count * (1 + len(self.more))

    @property
    def is_below_tlay(self) -> bool:
        """U_TLAY ends with row O (B.12 10.4.1), unless an import found it longer."""
        return self.range.row >= TLAY_ROWS and not self.verbatim

    @property
    def style(self) -> int:
        """The formatting digit of B.12 10.4.1."""
        return self.bold + 2 * self.italic + 4 * self.small


class Shape(Element):
    """A box runs around its cells, and a line through their middle along the longer side."""

    kind: Literal["box", "line", "pictogram", "logo", "symbol"] = "box"
    pictogram: str = ""
    picture: str = ""
    dashed: bool = False
    heavy: bool = False
    light: bool = False  # a thin grey rule
    shaded: bool = False  # a box that is a pale tint, without a rule
    snug: bool = False  # a box that keeps to its cells, so that there is room for a character between two


class Obligation(Stored):
    """The place that the clause gives an obligatory element."""

    name: str
    at: Cells
    when: When = ""
    clause: CleanText = ""


class Layout(Stored):
    title: CleanText = "Blank grid"
    template: str = ""  # the shipped template that the layout started from
    # The default is a name and never equals the value, so every saved file states its product.
    product: Annotated[Product, PlainValidator(product_named), PlainSerializer(str)] = Attribute(
        default="ticket", validate_default=True
    )
    clause: CleanText = ""
    language: str = ""  # set where the document has one language, whatever the issuer's
    blank: tuple[Cells, ...] = ()  # cells that the clause leaves blank, where no element has its place
    obligations: Annotated[tuple[Obligation, ...], Attribute(max_length=limits.FIELDS)] = ()
    # A count or a list, and the sizes that the clause has for it.
    allows: dict[Caseless, tuple[int, ...]] = {}
    # Places for a small symbol on the paper `coupon`, best first. It takes one that holds it and is free.
    symbol_areas: Annotated[tuple[Cells, ...], Attribute(max_length=limits.FIELDS)] = ()
    follows: dict[Caseless, Caseless] = {}  # a fact, and the fact whose value it takes while it is unset
    fields: Annotated[tuple[Field, ...], Attribute(max_length=limits.FIELDS)] = Attribute(
        default=(), alias="field"
    )
    shapes: Annotated[tuple[Shape, ...], Attribute(max_length=limits.FIELDS)] = Attribute(
        default=(), alias="shape"
    )

    @property
    def document(self) -> str:
        return self.product.document

    @property
    def elements(self) -> tuple[Field | Shape, ...]:
        return (*self.fields, *self.shapes)

    @property
    @by_identity
    def unpriced(self) -> bool:
        """Whether field 7 never shows a price, only cancellation characters."""
        return any(field.name == "price" and field.text.startswith("{void") for field in self.fields)

    def element(self, name: str) -> Field | Shape | None:
        return next((element for element in self.elements if element.name == name), None)

    @model_validator(mode="before")
    @classmethod
    def _migrate(cls, content: Any) -> Any:
        """A layout of format 1 has no product, and gets the one that its document and template meant."""
        if not isinstance(content, dict):
            return content
        given = {str(key).lower(): value for key, value in content.items()}
        if "product" not in given:
            product = format_1_product(
                str(given.get("document", "open-ticket")), str(given.get("template", ""))
            )
            return {key: content[key] for key in content if str(key).lower() != "document"} | {
                "product": product
            }
        if "document" in given:
            raise InputError('"product" takes the place of "document". Remove "document".')
        return content

    @model_validator(mode="after")
    def _check(self) -> Self:
        for name, uses in Counter(element.name for element in self.elements).items():
            if uses > 1:
                raise InputError(f'two fields or shapes are named "{name}". Rename one.')
        if sum(element.place_count for element in self.elements) > 2 * limits.FIELDS:
            raise InputError(f"it has more than {2 * limits.FIELDS} places, with every repeat counted.")
        return self
