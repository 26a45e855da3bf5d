"""Turns the fields of U_TLAY into a layout that gives the same record, and follows the facts where it can."""

import re
from collections.abc import Iterator
from dataclasses import replace

from designer.barcode.contract import LayoutField
from designer.barcode.ut.tlay import fields_of
from designer.models.compose import compose
from designer.models.design import Design
from designer.models.edits import set_coupon
from designer.models.face import Face, Run, runs_of
from designer.models.findings import Finding, warning
from designer.models.grid import TLAY_ROWS, Range, cell_name, parse_range
from designer.models.layout import Field, Shape
from designer.models.moments import current_minute
from designer.models.phrasing import Phrase, voice_of
from designer.models.placeholders import literal
from designer.models.text import clean, printable
from designer.models.typeset import needs_of

_LAST_ROW = 25  # Z
_ANYWHERE = "A1:Z200"
# Where a text that equals a fact is taken to show it (918-2 2.2.1). Short ones count in their own place alone.
_PLACES = {
    "name": "A52:A80",
    "from_name": "G1:G32",
    "to_name": "G32:G53",
    "legs.2.from_name": "H1:H32",
    "legs.2.to_name": "H32:H53",
    "departure:day": "G1:G13",
    "departure:time": "G1:G13",
    "arrival:day": "G52:G64",
    "arrival:time": "G52:G64",
    "travel_class": "G65:G72",
    "train": "I2:I14",
    "coach": "I15:I32",
    "seats": "I33:K72",
    "adults:count": "B52:B56",
    "adults": "B52:B56",
    "children:count": "C52:C56",
    "price": "N52:N72",
    "currency": "N52:N72",
    "valid_from:date": _ANYWHERE,
    "valid_until:date": _ANYWHERE,
    "last_name": _ANYWHERE,
    "first_name": _ANYWHERE,
    "ticket_number": _ANYWHERE,
}


def learnt_facts(design: Design, fields: list[LayoutField]) -> dict[str, str]:
    """The unset facts that a field of the template shows as plain text, where the ticket has that very field."""
    texts, facts = {field.at: field.text.strip() for field in fields}, {}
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
        ):
            facts[fact.name] = text
    return {name: text for name, text in facts.items() if name not in design.facts}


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
    bound = _with_layout(design, face, list(_bound(design, face, held)), held)
    if fields_of(_face(bound)) != held:
        bound = _with_layout(
            design, face, [_verbatim(face, field, literal(field.text)) for field in held], held
        )
    return bound, findings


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
    shown, position = _shown(design, face), 0
    while position < len(fields):
        same = next(
            (each for each, made in own.items() if fields[position : position + len(made)] == made), None
        )
        yield same or _verbatim(face, fields[position], _with_placeholders(fields[position], shown))
        position += len(own.pop(same)) if same else 1


def _shown(design: Design, face: Face) -> list[tuple[str, str, Range]]:
    """How each fact prints, in capitals and as typed, with its placeholder and its place."""
    voice, shown = voice_of(design.settings, design.wording, "en", ""), []
    for name, cells in _PLACES.items():
        for placeholder in (f"{{{name}}}", f"{{{name}:asis}}"):
            needs = needs_of((placeholder,), design.catalogue)
            values = dict(zip(needs.names, map(face.facts.values.get, needs.paths), strict=True))
            text = Phrase(voice, values, needs.codes, 200).fill(placeholder, placeholder)
            if len(text) > 2 * (cells == _ANYWHERE):
                shown.append((text, placeholder, parse_range(cells)))
    return shown


def _with_placeholders(field: LayoutField, shown: list[tuple[str, str, Range]]) -> str:
    text, spans = field.text, dict[tuple[int, int], str]()
    for printed, placeholder, place in shown:
        for found in re.finditer(rf"(?<![\w.:]){re.escape(printed)}(?![\w]|[.:][0-9])", text):
            start, end = found.span()
            row, column = text.count("\n", 0, start), start - text.rfind("\n", 0, start) - 1
            is_free = all(end <= left or right <= start for left, right in spans)
            if is_free and place.contains(Range(field.at.row + row, field.at.column + column)):
                spans[start, end] = placeholder
                break
    result, position = "", 0
    for (start, end), placeholder in sorted(spans.items()):
        result, position = result + literal(text[position:start]) + placeholder, end
    return result + literal(text[position:])


def _runs(field: LayoutField) -> tuple[Run, ...]:
    return runs_of(field.at, tuple(line.rstrip() for line in field.text.split("\n")))


def _cells(run: Run) -> Range:
    return Range(run.row, run.column, 1, len(run.text))


def _verbatim(face: Face, field: LayoutField, text: str) -> Field:
    """It takes the name of the template's field in whose place it lies."""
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
    edges = (replace(around, column=column, width=1) for column in (around.column - 1, around.right))
    return any(edge.overlaps(cells) and cells.column < edge.column < cells.right - 1 for edge in edges)


def _renamed(field: Field, used: set[str]) -> Field:
    names = (f"{field.name}_{number}" if number > 1 else field.name for number in range(1, len(used) + 2))
    name = next(name for name in names if name not in used)
    used.add(name)
    return field.model_copy(update={"name": name})
