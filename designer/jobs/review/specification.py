"""Writes a layout's specification, generated from the design."""

from pathlib import Path

from designer.models.design.design import Design
from designer.models.face.compose import compose
from designer.models.face.field_specification import ElementSpecification, specify
from designer.models.facts.moments import current_minute
from designer.models.facts.values import value_text
from designer.models.tables.writing import write_csv
from designer.print.outputs.contract import OutputOptions
from designer.print.outputs.registry import render_file
from designer.print.page.printed import Printed
from designer.print.sheets.specification import specification_pages
from designer.support.errors import InputError
from designer.support.storage import atomic_write, write_bytes

SUFFIXES = (".pdf", ".csv")


def sheet_pages(design: Design) -> Printed:
    faces = {face.coupon: face for face in reversed(compose(design, current_minute()))}
    return specification_pages(design, faces)


def write_sheet(design: Design, path: Path) -> int:
    """A PDF with the grid and the table, or the table as CSV. It returns the number of fields."""
    suffix = path.suffix.lower()
    if suffix not in SUFFIXES:
        raise InputError(
            f'Can\'t tell from "{path.name}" what sheet to write: end the name with .pdf or .csv.'
        )
    listed = [each for index in range(len(design.coupons)) for each in specify(design, index)]
    if suffix == ".csv":
        with atomic_write(path) as stream:
            write_csv(stream, [ElementSpecification._fields, *(map(value_text, each) for each in listed)])
    else:
        options = OutputOptions(title=f"{design.title}: layout specification")
        write_bytes(path, render_file(suffix, [sheet_pages(design)], options))
    return sum(each.kind == "field" for each in listed)
