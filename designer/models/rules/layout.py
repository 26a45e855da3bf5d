"""Rules on where things lie. Only what is printed can collide, so variants may share their cells."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache, partial

from designer.models.design.conditions import condition_is_met
from designer.models.design.grid import COLUMNS, ROWS, TEAR_OFF, Range, cell_name, parse_range
from designer.models.design.layout import Field, Layout, Obligation
from designer.models.design.obligations import blank_ranges
from designer.models.face.face import Face, TypesetText
from designer.models.face.typeset import cite
from designer.models.library.shipped_templates import shipped_template
from designer.support.findings import Finding, Fix, error, warning
from designer.support.identity_cache import by_identity

_Cells = tuple[int, ...]  # a bit for each column, by row
_Alone = tuple[tuple[tuple[int, int], ...], tuple[Finding, ...]]


def check_layout(face: Face) -> Iterator[Finding]:
    grid, blank = face.settings.grid, _blank_cells(face.layout)
    taken, alone = [0] * 32, _cached_alone(grid, blank)
    for number, text in enumerate(face.texts):
        if text.on_face:
            cells, findings = alone(text)
            yield from findings
            for row, columns in cells:
                if taken[row] & columns:
                    yield from _overlap(text, face.texts[:number], alone)
                taken[row] |= columns
    for figure in face.figures:
        if not grid.contains(figure.at):
            yield _off_grid(figure.shape.name, figure.at, grid, repeated=bool(figure.shape.repeat))
    for when, finding in _departures(face.layout):
        if condition_is_met(when, face.facts, face.settings):
            yield finding


@lru_cache(maxsize=8)
def _cached_alone(grid: Range, blank: _Cells) -> Callable[[TypesetText], _Alone]:
    """A cache for each grid, so that the grid is hashed once a face and not once a text."""
    return lru_cache(maxsize=1024)(partial(_alone, grid=grid, blank=blank))


def _alone(text: TypesetText, grid: Range, blank: _Cells) -> _Alone:
    """The cells that a text covers within its range, and what is wrong with them. Overflow has its own rule."""
    at, name, findings = text.at, text.field.name, []
    inside = (1 << at.right) - 1
    cells = tuple(
        (span.row, (((1 << len(span.text)) - 1) << span.column) & inside)
        for span in text.spans
        if span.row < min(at.bottom, 32)
    )
    if not grid.contains(at):
        findings.append(_off_grid(name, at, grid, repeated=at != text.field.range))
    for row, columns in cells:
        if row < len(blank) and (wrong := columns & blank[row]):
            column = TEAR_OFF if wrong >> TEAR_OFF & 1 else (wrong & -wrong).bit_length() - 1
            if column == TEAR_OFF:
                rule, clause, reason = "tear-off", "918-2 1.2.1", "lies on the tear-off"
            else:
                rule, clause, reason = "blank-column", cite(text.field.clause or "1.2.3"), "must stay blank"
            message = f"{cell_name(row, column)} {reason}. Move or narrow the field."
            findings.append(warning(rule, message, clause=clause, where=name, cells=str(at)))
            break
    return cells, tuple(findings)


def _off_grid(name: str, at: Range, grid: Range, *, repeated: bool) -> Finding:
    inside = at._replace(
        row=min(at.row, grid.height - at.height), column=min(at.column, COLUMNS - 1 - at.width)
    )
    fix = Fix(f"Move to {inside}", "field", f"{name}.at", str(inside))
    return error(
        "off-grid",
        f"It leaves the grid, which is {grid}. Move it or make it smaller.",
        clause="918-2 1.2.1",
        where=name,
        cells=str(at),
        fix=fix if grid.contains(inside) and not repeated else None,
    )


def _overlap(
    text: TypesetText, earlier: tuple[TypesetText, ...], alone: Callable[[TypesetText], _Alone]
) -> Iterator[Finding]:
    own = dict(alone(text)[0])
    for other in earlier:
        if other.on_face and other.at.overlaps(text.at):
            for row, columns in alone(other)[0]:
                if shared := own.get(row, 0) & columns:
                    cell = cell_name(row, (shared & -shared).bit_length() - 1)
                    message = f'It prints over "{other.field.name}" from {cell}. Move or shorten one of them.'
                    found = error(
                        "overlap", message, clause="918-2 1.2.3", where=text.field.name, cells=str(text.at)
                    )
                    yield replace(found, other=other.field.name)
                    return


@by_identity
def _blank_cells(layout: Layout) -> _Cells:
    rows = [0] * ROWS
    for at in blank_ranges(layout):
        for row in range(at.row, min(at.bottom, ROWS)):
            rows[row] |= (1 << at.right) - (1 << at.column)
    return tuple(rows)


@by_identity
def _departures(layout: Layout) -> tuple[tuple[str, Finding], ...]:
    """Each obligatory element of the clause that is gone or moved, with the condition under which it is wanted."""
    fields = {field.name: field for field in layout.fields}
    named = {obligation.name for obligation in layout.obligations}
    # An element may be renamed, or give way to a picture.
    taken = {
        field.at for field in layout.fields if field.name not in named and not field.when and _prints(field)
    }
    pictures = [shape.range for shape in layout.shapes if shape.kind in ("logo", "pictogram")]
    found = []
    for wanted in layout.obligations:
        field, place = fields.get(wanted.name), parse_range(wanted.at)
        if field and _prints(field):
            finding = None if place.contains(field.range) else _moved(wanted, field)
        else:
            replaced = wanted.at in taken or any(map(place.overlaps, pictures))
            finding = None if replaced else _missing(wanted, field, layout)
        if finding:
            found.append((wanted.when, replace(finding, clause=cite(wanted.clause), where=wanted.name)))
    return tuple(found)


def _prints(field: Field) -> bool:
    return field.into != "tlay" and bool(field.text.strip() or field.otherwise.strip())


def _missing(wanted: Obligation, field: Field | None, layout: Layout) -> Finding:
    template = shipped_template(layout.template)
    original = template.coupons[0].layout.element(wanted.name) if template else None
    attribute = "into" if field and field.into == "tlay" else "text"
    fix = Fix("Put it back", "field", f"{wanted.name}.{attribute}", getattr(original, attribute, ""))
    message = f"This obligatory element isn't printed. Put it back at {wanted.at}."
    return error("obligatory-missing", message, cells=wanted.at, fix=fix if original else None)


def _moved(wanted: Obligation, field: Field) -> Finding:
    fix = Fix(f"Move back to {wanted.at}", "field", f"{wanted.name}.at", wanted.at)
    message = (
        f"This obligatory element belongs in {wanted.at}, where inspectors and readers look. Move it back."
    )
    return error("obligatory-moved", message, cells=field.at, fix=fix)
