"""A comparison as a picture: both faces with the cells that differ marked, and the list below."""

from collections.abc import Iterator
from itertools import groupby

from designer.barcode.ut.tlay import rows_of
from designer.models.design.grid import COLUMNS, ROWS, TLAY_ROWS, Range
from designer.models.design.layout import Field
from designer.print.page.display_list import Item, Rect, Text
from designer.print.page.printed import SHEETS, Printed
from designer.print.paper.face_items import figure_items, on_grid, text_items
from designer.print.paper.geometry import Geometry
from designer.print.sheets.report import MUTED, Cell, Report, legible, tinted
from designer.qa.compare.differences import Difference, Side

_BEFORE, _AFTER = ("#fdd9d7", "#b42318"), ("#cdf0d6", "#067647")  # fill and ink
_ROW_HEIGHT = 4.5
_MOST_COUPONS = 6
_MOST_LISTED = 150  # in a picture, which is one page


def comparison_pages(a: Side, b: Side, differences: list[Difference], *, paged: bool) -> Printed:
    report = Report(SHEETS["a4"][0], SHEETS["a4"][1] if paged else None, f"{a.name} and {b.name}")
    count = len(differences)
    report.text(f"{count or 'No'} difference{'s' if count != 1 else ''}", 5.5, bold=True)
    designs, several = bool(a.design and b.design), max(len(a.readings), len(b.readings)) > 1
    touched = sorted({each.coupon for each in differences if each.section in ("face", "fields")}) or [1]
    for coupon in touched if paged else touched[:_MOST_COUPONS]:
        rows = [_rows(side, coupon, designs) for side in (a, b)]
        height = min(max(ROWS if designs else TLAY_ROWS, *map(len, rows)), ROWS + 1)
        report.need(2 * (height * _ROW_HEIGHT + 14))
        for side, sign, (fill, ink), own in zip((a, b), "-+", (_BEFORE, _AFTER), rows, strict=True):
            if not any(rows):  # neither barcode has a layout
                report.text(f"{sign} {side.name}", 3.4, ink, bold=True, above=1)
                continue
            report.text(
                f"{sign} {side.name}{f', coupon {coupon}' if several else ''}", 3.4, ink, bold=True, above=3
            )
            geometry = report.grid(height, _ROW_HEIGHT)
            items = list(_face(side, coupon, geometry) if designs else _layout(own[:height], geometry))
            report.add(item for item in items if item.layer == "background")
            report.add(
                tinted(geometry.grid.box(cells), fill) for cells in _changed_cells(rows[0], rows[1], height)
            )
            report.add(item for item in items if item.layer != "background")
            report.add(
                Rect(geometry.grid.box(at), ink, weight=0.35)
                for at in _changed_places(side, coupon, differences)
            )
    listed = [each for each in differences if each.section != "face"]
    shown = listed if paged else listed[:_MOST_LISTED]
    for section, group in groupby(shown, lambda each: each.section):
        report.need(28)
        report.y += 4
        report.table(
            ((section.capitalize(), 5), ("Before", 4), ("After", 4)),
            (_cells(each, several) for each in group),
        )
    if len(shown) < len(listed) or (len(touched) > _MOST_COUPONS and not paged):
        report.text(
            "There are more differences than one picture holds. A PDF has them all.", colour=MUTED, above=3
        )
    return report.printed()


def _cells(each: Difference, several: bool) -> list[Cell]:
    sides = zip((each.before, each.after), (_BEFORE, _AFTER), strict=True)
    name = f"coupon {each.coupon}: {each.name}" if several and each.coupon else each.name
    return [
        Cell(name),
        *(Cell("none", MUTED) if text is None else Cell(text, ink) for text, (_, ink) in sides),
    ]


def _rows(side: Side, coupon: int, designs: bool) -> list[str]:
    if designs:
        return side.faces[coupon - 1].rows() if coupon <= len(side.faces) else []
    reading = side.readings[coupon - 1] if coupon <= len(side.readings) else None
    return rows_of(reading.layout) if reading and reading.layout else []


def _face(side: Side, coupon: int, geometry: Geometry) -> Iterator[Item]:
    for face in side.faces[coupon - 1 : coupon]:
        pictures = tuple(face.pictures.items())
        for figure in face.figures:
            yield from figure_items(figure, geometry, pictures).items
        for item in (item for text in face.printed for item in text_items(text, geometry, pictures).items):
            yield item._replace(text=legible(item.text)) if isinstance(item, Text) else item


def _layout(rows: list[str], geometry: Geometry) -> Iterator[Item]:
    return (on_grid(geometry, row, 0, legible(text)[:COLUMNS]) for row, text in enumerate(rows) if text)


def _changed_cells(before: list[str], after: list[str], height: int) -> Iterator[Range]:
    """The cells of each word that differs. Whole words are marked, since they read better than letters."""
    for row in range(height):
        old, new = ((rows[row] if row < len(rows) else "").ljust(COLUMNS) for rows in (before, after))
        for inked, group in groupby(range(COLUMNS), lambda column: (old[column] + new[column]) != "  "):  # noqa: B023
            first, *others = group
            if inked and old[first : first + len(others) + 1] != new[first : first + len(others) + 1]:
                yield Range(row, first, 1, len(others) + 1)


def _changed_places(side: Side, coupon: int, differences: list[Difference]) -> Iterator[Range]:
    for face in side.faces[coupon - 1 : coupon]:
        names = {each.name for each in differences if each.section == "fields" and each.coupon == face.coupon}
        shown = face.element_names
        for element in face.layout.elements:
            changed = any(name == element.name or name.startswith(f"{element.name}.") for name in names)
            if changed and (element.name in shown or not element.when):
                yield from element.places if isinstance(element, Field) else [element.range]
