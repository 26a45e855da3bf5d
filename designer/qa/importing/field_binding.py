"""Turns the fields of U_TLAY into a layout that gives the same record, and follows the facts where it can."""

import re
from collections.abc import Iterator

from designer.barcode.contract import LayoutField
from designer.barcode.ut.tlay import fields_of
from designer.models.design.design import ANY_DAY, Design, Original, Spelling
from designer.models.design.grid import TLAY_ROWS, Range, cell_name
from designer.models.design.layout import Field, Shape
from designer.models.design.texts.placeholders import literal
from designer.models.edits.edits import set_coupon
from designer.models.face.compose import compose
from designer.models.face.face import Face, Span, spans_of
from designer.models.face.mentions import mentions
from designer.models.facts.moments import current_minute
from designer.qa.importing.fact_matching import with_placeholders
from designer.support.findings import Finding, warning
from designer.support.text import clean, printable

_LAST_ROW = 25  # Z


def learnt_facts(design: Design, fields: list[LayoutField]) -> dict[str, str]:
    """The unset facts that a field of the template shows as plain text, where the ticket has that very field."""
    texts, facts = {field.at: field.text.strip() for field in fields}, dict[str, str]()
    given = {text.at: text.tlay.strip() for text in _face(design).tlay}  # such as a field's `otherwise`
    if design.coupons[0].layout.product.train_bound:
        facts |= _train_categories(design, "\n".join(texts.values()))
    for field in design.coupons[0].layout.fields:
        fact = (
            design.catalogue.find(field.text.strip("{}")) if re.fullmatch(r"\{[\w.]+\}", field.text) else None
        )
        text = texts.get(field.range, "")
        if (
            fact
            and fact.type in ("text", "code")
            and not fact.derived
            and text.strip("*x")
            and text.isprintable()
            and text != given.get(field.range)
            and not _repeats_a_fact(design, text)
        ):
            facts[fact.name] = text
    return {name: text for name, text in facts.items() if name not in design.facts}


def _train_categories(design: Design, printed: str) -> dict[str, str]:
    """FCB's link to a train has its number alone, and the face has the category before that."""
    found = {
        name: re.search(rf"(?m)^([A-Z]+) {re.escape(number)} [0-9]", printed)
        for name, number in design.facts.items()
        if name.rpartition(".")[2] == "train"
    }
    return {f"{name}_category": each[1] for name, each in found.items() if each}


def _repeats_a_fact(design: Design, text: str) -> bool:
    """A line such as "Holder: Muster" is better made of the facts in it, so that it follows them."""
    return any(
        mention.kind in ("value", "date")
        for name, given in design.facts.items()
        if name.endswith(("_name", "_number")) or design.catalogue[name].type in ("date", "moment")
        for mention in mentions(text, name, design.catalogue[name].parse(given, ANY_DAY))
    )


def with_fields(design: Design, fields: list[LayoutField]) -> tuple[Design, list[Finding]]:
    """The template's own field stays where it gives the ticket's. Every other is taken over letter for letter."""
    held = [_holdable(field) for field in fields]
    findings = [
        warning(
            "import-changed",
            f"The field at line {old.at.row}, column {old.at.column} was mended to fit a design.",
        )
        for old, new in zip(fields, held, strict=True)
        if old != new
    ]
    face = _face(design)
    bound = _with_spellings(_with_layout(design, face, list(_bound(design, face, held)), held), held)
    if fields_of(_face(bound)) != held:
        bound = _with_layout(
            design, face, [_verbatim(face, field, literal(field.text)) for field in held], held
        )
    return bound, findings


def _with_spellings(design: Design, fields: list[LayoutField]) -> Design:
    """Keeps the railway's own text of each field whose placeholders print the same facts in another way."""
    spellings = {
        text.field.name: Spelling(text=text.field.text, printed=field.text)
        for text, field in zip(_face(design).tlay, fields, strict=False)
        if text.field.verbatim and (text.tlay != field.text or ":cut" in text.field.text)
    }
    return design.model_copy(update={"original": Original(facts=design.facts, spellings=spellings)})


def _face(design: Design) -> Face:
    return compose(design, current_minute())[0]


def _holdable(field: LayoutField) -> LayoutField:
    text = clean(printable(field.text.replace("\r\n", "\n"))[:4000])
    lines = text.split("\n")
    at = field.at
    row = min(at.row, _LAST_ROW)
    height = min(at.height or len(lines), _LAST_ROW + 1 - row)
    return LayoutField(
        Range(row, at.column, height, at.width or min(max(map(len, lines)), 99) or 1), field.style & 7, text
    )


def _bound(design: Design, face: Face, fields: list[LayoutField]) -> Iterator[Field]:
    own: dict[Field, list[LayoutField]] = {}
    for text in face.tlay:
        own.setdefault(text.field, []).append(LayoutField(text.at, text.field.style, text.tlay))
    texts, position = with_placeholders(fields, face, design.catalogue), 0
    while position < len(fields):
        same = next(
            (each for each, made in own.items() if fields[position : position + len(made)] == made), None
        )
        yield same or _verbatim(face, fields[position], texts[position])
        position += len(own.pop(same)) if same else 1


def _runs(field: LayoutField) -> tuple[Span, ...]:
    return spans_of(field.at, tuple(line.rstrip() for line in field.text.split("\n")))


def _cells(span: Span) -> Range:
    return Range(span.row, span.column, 1, len(span.text))


def _verbatim(face: Face, field: LayoutField, text: str) -> Field:
    """A field that prints the ticket's text as it is, named after the template's field in that place."""
    start = next(map(_cells, _runs(field)), field.at)
    near = [each for each in face.layout.fields if each.into != "face" and each.range.overlaps(start)]
    shown = [each for each in near if any(text.field is each for text in face.texts)]
    known = next(iter(shown or near), None)
    return Field(
        name=known.name if known else f"text_{cell_name(start.row, start.column).lower()}",
        at=str(field.at),
        text=text,
        clause=known.clause if known else "",
        bold=bool(field.style & 1),
        italic=bool(field.style & 2),
        small=bool(field.style & 4),
        verbatim=True,
    )


def _with_layout(design: Design, face: Face, fields: list[Field], read: list[LayoutField]) -> Design:
    """Adds what a barcode never holds (labels, outlines, field 8), and the fields that wait for a fact."""
    taken = [_cells(run) for field in read for run in _runs(field)]
    in_tlay = {text.field.name for text in face.tlay}
    names = {field.name for field in fields}
    for field in face.layout.fields:
        is_free = not any(at.overlaps(cells) for at in field.places for cells in taken)
        if (
            is_free
            and field.name not in names
            and (field.name not in in_tlay or field.range.row >= TLAY_ROWS)
        ):
            fields.append(field)
    shapes = tuple(
        shape for shape in face.layout.shapes if not any(_crosses(shape, cells) for cells in taken)
    )
    used = {shape.name for shape in shapes}
    layout = face.layout.changed(fields=tuple(_renamed(field, used) for field in fields), shapes=shapes)
    return set_coupon(design, 0, design.coupons[0].model_copy(update={"layout": layout}))


def _crosses(shape: Shape, cells: Range) -> bool:
    if shape.kind != "box":
        return shape.range.overlaps(cells)
    around = shape.range
    edges = (around._replace(column=column, width=1) for column in (around.column - 1, around.right))
    return any(edge.overlaps(cells) and cells.column < edge.column < cells.right - 1 for edge in edges)


def _renamed(field: Field, used: set[str]) -> Field:
    names = (f"{field.name}_{number}" if number > 1 else field.name for number in range(1, len(used) + 2))
    name = next(name for name in names if name not in used)
    used.add(name)
    return field.model_copy(update={"name": name})
