"""The worst case on paper: the failing variants, a few passing ones, and each field's room."""

from dataclasses import replace
from io import BytesIO

from designer.models.design.grid import parse_range
from designer.print.outputs.raster import raster
from designer.print.page.display_list import Box, Page, Picture, Rect
from designer.print.page.printed import Printed
from designer.print.sheets.report import MUTED, Cell, Report, line_of
from designer.qa.worst_case.rooms import Room
from designer.qa.worst_case.trial import Sample, WorstCase

ROOM_COLUMNS = ("Coupon", "Field", "Cells", "Fact", "Room", "First value that breaks it")
_SHARES = (7, 17, 9, 19, 6, 42)
_A4_ACROSS = (297.0, 210.0)
_RED, _GREEN = "#c62828", "#1b7f3b"
_GAP, _CAPTION = 6.0, 6.0  # mm
_DPI = 170  # on the sheet


def room_cells(room: Room) -> tuple[str, ...]:
    into = f', which runs into "{room.runs_into}"' if room.runs_into else ""
    return (
        str(room.coupon),
        room.field,
        room.cells,
        room.fact,
        str(room.characters),
        room.breaking_value + into,
    )


def contact_sheet(result: WorstCase) -> Printed:
    report = Report(*_A4_ACROSS, f"{result.title}: worst case")
    report.text(f"{result.title}: the worst case", 6, bold=True)
    report.text(result.summary, colour=MUTED, above=1)
    for finding in result.findings:
        report.text(f"{finding.severity.capitalize()}: {finding}", 2.6, _RED, above=1.2)
    if not result.findings:
        report.text("Nothing overflows or overlaps.", colour=_GREEN, bold=True, above=1)
    for title, samples in (("Variants that fail", result.failing), ("Some that pass", result.passing)):
        _thumbnails(report, title, samples)
    report.need(40)
    report.text("The room of each field, in characters", 4, bold=True, above=4)
    report.y += 2
    rows = ([Cell(text) for text in room_cells(room)] for room in result.rooms)
    report.table(list(zip(ROOM_COLUMNS, _SHARES, strict=True)), rows)
    return report.printed()


def _thumbnails(report: Report, title: str, samples: list[Sample]) -> None:
    across = 2 if all(each.page.width > each.page.height for each in samples) else 3
    width = (report.inner - _GAP * (across - 1)) / across
    for start in range(0, len(samples), across):
        row = samples[start : start + across]
        scale = min(min(width / each.page.width, 150 / each.page.height) for each in row)
        height = max(each.page.height for each in row) * scale + _CAPTION + 3
        report.need(height + (0 if start else 12))
        if not start:
            report.text(title, 4, bold=True, above=4)
        for place, sample in enumerate(row):
            x, page = report.left + place * (width + _GAP), _marked(sample)
            box = Box(x, report.y + _CAPTION, page.width * scale, page.height * scale)
            picture = BytesIO()
            raster(page, _DPI * scale).save(picture, "PNG", compress_level=1)
            label = sample.label[:1].upper() + sample.label[1 : int(width / 1.6)]
            caption = line_of(x, box.y - 1.5, label, colour=_RED if sample.findings else _GREEN, bold=True)
            report.add([caption, Picture(box, picture.getvalue()), Rect(box, MUTED, weight=0.15)])
        report.y += height


def _marked(sample: Sample) -> Page:
    """With an outline around the cells or the frame of each finding."""
    page, cells = sample.page, dict.fromkeys(each.cells for each in sample.findings if each.cells)
    marks = [Rect(page.grid.box(parse_range(at)).grown(0.4), _RED, weight=0.6) for at in cells if page.grid]
    names = {name for each in sample.findings if not each.cells for name in (each.where, each.other)}
    marks += [Rect(area.box.grown(0.4), _RED, weight=0.6) for area in page.frames if area.name in names]
    return replace(page, own=(*page.own, *marks))
