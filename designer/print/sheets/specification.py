"""The specification of a layout as pages: the numbered grid of each coupon, and its table."""

from collections.abc import Iterator, Mapping

from designer.models.design.design import Design
from designer.models.design.grid import COLUMNS, ROWS, Range
from designer.models.design.layout import Field
from designer.models.face.face import Face
from designer.models.face.field_specification import ElementSpecification, specify
from designer.models.face.typeset import cite
from designer.models.facts.values import value_text
from designer.print.page.display_list import Box, Item
from designer.print.page.printed import SHEETS, Printed
from designer.print.paper.face_items import on_grid
from designer.print.paper.geometry import Geometry
from designer.print.sheets.report import MUTED, Cell, Report, legible, line_of, tinted

# Fill and rule. They differ in lightness too, for a print in black and white.
_COLOURS = {
    "obligatory": ("#cfe0fa", "#1d4ed8"),
    "conditional": ("#fdf0d0", "#b45309"),
    "optional": ("#f6f7f8", MUTED),
}
_SOURCES = "A source is a fact, a fixed text in quotes, or after @ a word in the ticket's language."
_ROW_HEIGHT = 7.8
_COLUMNS = (
    ("No.", 5),
    ("Field", 25),
    ("Range", 14),
    ("Cells", 9),
    ("Source", 24),
    ("Format", 23),
    ("Style", 15),
    ("Obligation", 14),
    ("Prints when", 18),
    ("Goes into", 15),
    ("Clause", 17),
)


def specification_pages(design: Design, faces: Mapping[int, Face]) -> Printed:
    """`faces` has an example for each coupon that the design's facts print, by the coupon's number."""
    width, height = sorted(SHEETS["a4"], reverse=True)
    title = design.title or design.coupons[0].layout.title
    report = Report(width, height, f"{title} · layout specification")
    for index, coupon in enumerate(design.coupons):
        layout, listed, face = coupon.layout, specify(design, index), faces.get(index + 1)
        report.need(height)
        several = f" · coupon {index + 1}: {layout.title}" if len(design.coupons) > 1 else ""
        report.text(title + several, 5.5, bold=True)
        about = [cite(layout.clause), f"barcode {design.barcode.kind}", f"paper {design.paper.kind}"]
        about += [
            f"{name} {text}" for name in ("when", "copies", "continues") if (text := getattr(coupon, name))
        ]
        report.text(" · ".join(["Layout specification", *filter(None, about)]), colour=MUTED)
        report.y += 3
        geometry = report.grid(min(face.height, ROWS + 1) if face else ROWS, _ROW_HEIGHT)
        fields = {field.name: field for field in layout.fields}
        used = [(each.number, fields[each.name]) for each in listed if each.in_use and each.kind == "field"]
        report.add(_places(used, face, geometry))
        _legend(report)
        settings = (f"{name}={value_text(value)}" for name, value in design.settings)
        report.text(f"Settings: {'  '.join(settings)}", 2.6, MUTED, above=2)
        report.need(height)
        for heading, wanted in (("Fields and shapes", True), ("With other settings", False)):
            if rows := [_cells(each) for each in listed if each.in_use == wanted]:
                report.need(30)
                report.text(heading + several, 4, bold=True, above=0 if wanted else 6)
                report.text(_SOURCES, 2.6, MUTED)
                report.table(_COLUMNS, rows)
    return report.printed()


def _places(fields: list[tuple[int, Field]], face: Face | None, geometry: Geometry) -> Iterator[Item]:
    """The ranges to draw. Where several fields share one, only the field that the example prints is shown."""
    grid, texts = geometry.grid, face.texts if face else ()
    filled = {text.field.name for text in texts if text.spans}
    whole = Range(0, 0, grid.rows, COLUMNS)
    taken: list[Range] = []
    numbers: dict[tuple[float, float], Item] = {}
    for number, field in sorted(fields, key=lambda each: each[1].name not in filled):
        places = [at for at in field.places if whole.contains(at)]
        if (
            field.name not in filled
            and field.when
            and any(at.overlaps(other) for at in places for other in taken)
        ):
            continue
        taken += places
        fill, rule = _COLOURS[field.need]
        for box in map(grid.box, places):
            yield tinted(box.grown(-0.2), fill, rule)
            numbers[box.x, box.y] = line_of(box.x + 0.55, box.y + 2.1, str(number), 1.9, rule, bold=True)
    small = geometry._replace(font=5.2)
    for text in texts:
        for row, column, span in text.spans:
            if row < grid.rows:
                yield (
                    on_grid(small, row, column, legible(span), style=text.field.style & 3)
                    ._replace(colour="#1f2937")
                    .moved(0, 0.3)
                )
    yield from numbers.values()


def _legend(report: Report) -> None:
    x, y = report.left + 4, report.y + 1.5
    for need, (fill, rule) in _COLOURS.items():
        report.add([tinted(Box(x, y, 7, 3.6), fill, rule), line_of(x + 8.5, y + 2.75, need)])
        x += 33
    report.add(
        [
            line_of(
                x, y + 2.75, "The small numbers are those of the table. The text is an example.", colour=MUTED
            )
        ]
    )
    report.y += 7


def _cells(each: ElementSpecification) -> list[Cell]:
    source = f'"{each.text}"' if each.source == "fixed text" else each.source
    source = source if each.kind == "field" else f"{each.kind} {source}"
    return [
        Cell(str(each.number), MUTED),
        Cell(each.name, bold=True),
        *map(Cell, (each.range, each.size, source, each.format, each.style)),
        Cell(each.obligation, _COLOURS.get(each.obligation, ("", MUTED))[1]),
        *map(Cell, (each.condition.replace(",", ", "), each.into, each.clause)),
    ]
