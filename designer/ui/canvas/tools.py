"""The tools, and the things that they draw on the grid."""

from pathlib import Path
from typing import NamedTuple

from designer.models.design.design import LOGO
from designer.models.design.grid import TEAR_OFF, Range
from designer.models.design.layout import Field, Shape
from designer.models.edits import arrange
from designer.models.edits.edits import set_elements, set_options
from designer.print.page.display_list import Box
from designer.ui.canvas.sheet import Sheet
from designer.ui.document import Document


class Tool(NamedTuple):
    title: str
    icon: str
    shortcut: str
    size: tuple[int, int] = (1, 1)  # rows and columns, after a click without a drag
    frames_only: bool = False  # the others draw on the grid, and beside it a frame


TOOLS = {
    "select": Tool("Select", "cursor-default-outline", ""),
    "field": Tool("Field or text", "format-text", "Ctrl+T", (1, 17)),
    "box": Tool("Box", "square-outline", "Ctrl+R", (3, 20)),
    "line": Tool("Line", "minus", "Ctrl+L", (1, 20)),
    "pictogram": Tool("Pictogram", "train", "", (2, 4)),
    "logo": Tool("Picture", "image-outline", "Ctrl+K", (2, 13)),
    "symbol": Tool("Symbol", "qrcode", "", (7, 12)),
    "table": Tool("Table", "table", "", frames_only=True),
    "advert": Tool("Advert", "bullhorn-outline", "", frames_only=True),
    "qr": Tool("QR link", "link-variant", "", frames_only=True),
    "grid": Tool("RCT2 grid", "grid", "", frames_only=True),
}


def sized(tool: str, at: Range, sheet: Sheet) -> Range:
    """The range to draw. One cell grows to the tool's usual size, up to the next field or the tear-off."""
    grid = sheet.design.settings.grid
    if (at.height, at.width) != (1, 1):
        return at
    rows, columns = TOOLS[tool].size
    if tool == "field":
        wanted = at._replace(width=columns)
        stops = [p.at.column for p in sheet.places if isinstance(p.element, Field) and p.at.overlaps(wanted)]
        ends = [stop for stop in (*stops, TEAR_OFF, grid.right - 1, grid.right) if stop > at.column]
        columns = min(columns, min(ends) - at.column)
    return arrange.clamped_to_grid(at._replace(height=rows, width=columns), grid)


def add(document: Document, element: Field | Shape, merge: str = "") -> None:
    design, name = arrange.add(document.design, document.coupon, element)
    document.edit(f"Add {name}", design, merge, select=[name])


def add_shape(document: Document, kind: str, at: Range, pictogram: str) -> None:
    if kind == "line":
        at = at._replace(height=1) if at.width >= 2 * at.height else at._replace(width=1)
    named = {"name": pictogram, "pictogram": pictogram} if kind == "pictogram" else {"name": kind}
    add(document, Shape.checked({"kind": kind, "at": str(at)} | named))


def add_picture(document: Document, data: bytes, at: Range, onto: Field | Shape | None = None) -> None:
    """Give the picture to `onto` if that element can show one, or else add a shape for it."""
    from designer.print.page.logos import read_logo

    read_logo(data)
    design, coupon = document.design, document.coupon
    if onto and (onto.picture or (isinstance(onto, Shape) and onto.kind == "logo")):
        picture, name = onto.picture or LOGO, onto.name
    else:
        picture = arrange.free_name("picture", design.pictures)
        design, name = arrange.add(
            design, coupon, Shape(name=picture, kind="logo", at=str(at), picture=picture)
        )
    design = design.model_copy(update={"pictures": design.pictures | {picture: data}})
    document.edit("Place a picture", design, select=[name])


def logo_place(document: Document) -> Field | Shape | None:
    return next((element for element in document.layout.elements if element.picture == LOGO), None)


def picture_bytes(path: Path) -> bytes:
    from designer.jobs.pictures import read_picture

    return read_picture(path)


def place_symbol(document: Document, at: Range, sheet: Sheet) -> None:
    """Put a coupon's symbol at a range: as cells on the paper `coupon`, and else as millimetres."""
    design, coupon = document.design, document.coupon
    if design.paper.kind != "coupon":
        place_symbol_at(document, sheet.grid.box(at))
        return
    old = dict.fromkeys(shape.name for shape in document.layout.shapes if shape.kind == "symbol")
    design = set_options(
        design, {"paper.symbol_left": 0, "paper.symbol_top": 0, "paper.symbol_side": "front"}
    )
    area = Shape(name="symbol", kind="symbol", at=str(at))
    design, name = arrange.add(set_elements(design, coupon, old), coupon, area)
    document.edit("Place the symbol", design, select=[name])


def place_symbol_at(document: Document, box: Box) -> None:
    """Put a coupon's symbol at a place in millimetres. A box without a size leaves the symbol's as it is."""
    place = {"left": box.x, "top": box.y} | ({"size": size} if (size := min(box[2:])) else {})
    changes = {f"paper.symbol_{name}": round(value, 1) for name, value in place.items()}
    document.edit("Place the symbol", set_options(document.design, changes), select=[])
