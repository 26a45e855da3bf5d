"""A layout's fields as places on the grid, and what a ticket prints in them."""

from dataclasses import dataclass, field

from designer.models.design.design import Design
from designer.models.design.grid import Range, parse_range
from designer.models.design.layout import Field
from designer.models.face.face import Face, TypesetText
from designer.qa.ink.cells import Glyph, text_of
from designer.qa.ink.patterns import Capture
from designer.qa.ink.placing import Shift, Wanted
from designer.support.identity_cache import by_identity

_DEPARTURE = 6  # letters that a missing, moved or contradicted field weighs


@dataclass(frozen=True, slots=True, eq=False)
class Slot:
    """A field in one place: the field itself, or one item of its repeat."""

    field: Field
    item: int
    at: Range


@dataclass(slots=True)
class FieldInk:
    """What the ticket prints for one field."""

    slot: Slot
    glyphs: list[Glyph]
    shift: Shift | None = None
    captures: list[Capture] = field(default_factory=list)  # none if it is just as the facts give it
    expected: str = ""  # what the facts give, if the ink is something else
    is_held: bool = False  # it shows facts, and the barcode holds them all

    @property
    def text(self) -> str:
        return text_of(self.glyphs)


@dataclass(frozen=True, slots=True)
class FieldsRead:
    blank: Design  # of one coupon, as it was given
    design: Design  # with all the facts that the barcode and the ink give
    face: Face
    fields: list[FieldInk]
    missing: list[tuple[Slot, str]]  # with the text that is due, where it is known
    extra: list[Glyph]  # in no field
    learnt: dict[str, str]
    contradictions: int
    recognised: int  # letters that stand just as the facts give them

    @property
    def departures(self) -> int:
        return len(self.missing) + self.contradictions + sum(bool(each.shift) for each in self.fields)

    @property
    def misfit(self) -> int:
        """How ill the layout explains the ink, in letters."""
        unexplained = sum(len(each.glyphs) for each in self.fields if each.expected)
        return _DEPARTURE * self.departures + len(self.extra) + unexplained


@by_identity
def slots_of(fields: tuple[Field, ...]) -> list[Slot]:
    return [
        Slot(each, item, each.place(item)) for each in fields if each.into != "tlay" for item in each.items
    ]


def more_ranges(slot: Slot) -> list[Range]:
    first = slot.field.range
    return [
        parse_range(at).moved(slot.at.row - first.row, slot.at.column - first.column)
        for at in slot.field.more
    ]


def wanted_lines(text: TypesetText) -> list[Wanted]:
    own, lowered = text.field, lowered_by(text.field, text.at, len(text.lines))
    return [
        Wanted(span._replace(text=span.text.rstrip()), text.at, own.align, lowered, own.small)
        for span in text.spans
    ]


def lowered_by(own: Field, at: Range, lines: int) -> float:
    return max(at.height - lines, 0) / 2 if own.vertical == "middle" else 0


def whole_text(texts: list[TypesetText]) -> str:
    return " ".join(word for text in texts for span in text.spans for word in span.text.split())
