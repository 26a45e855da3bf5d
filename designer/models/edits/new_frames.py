"""The frames that the editor's tools start with."""

from designer.models.design.design import Design
from designer.models.design.page import Column, Frame, PageDesign
from designer.models.design.page_files import page_in_use
from designer.models.edits import arrange_frames
from designer.models.edits.arrange_frames import Area
from designer.models.facts.catalogue import Catalogue, Fact

_LEAST_WIDTH = 20.0  # mm to which a frame narrows to keep within the margin
_FIRST_COLUMNS = 3
_ADVERT = "## Your offer\nSay it in a sentence, and [link to it](https://example.org)."
# For each tool: the usual width and height in mm, and what the frame starts with.
_STARTS: dict[str, tuple[float, float, dict[str, object]]] = {
    "text": (60, 5, {"text": "Text"}),
    "advert": (
        80,
        20,
        {"text": _ADVERT, "fill": "accent_tint", "heading_colour": "accent_text", "padding": 4, "radius": 2},
    ),
    "table": (110, 10, {"kind": "table", "heading_colour": "accent_text"}),
    "picture": (40, 25, {"kind": "picture"}),
    "pictogram": (8, 8, {"kind": "pictogram"}),
    "box": (50, 20, {"kind": "box", "stroke": "black"}),
    "line": (50, 2, {"kind": "line", "stroke": "black"}),
    "qr": (22, 22, {"kind": "qr", "text": "https://example.org"}),
    "symbol": (50, 50, {"kind": "symbol"}),
    "grid": (182.88, 76.2, {"kind": "grid"}),
}
# The head, the text and the width of each column.
_COLUMNS: dict[str, tuple[tuple[str, str, float], ...]] = {
    "legs": (
        ("{@page_date}", "{legs.*.departure:date}", 22),
        ("{@page_time}", "{legs.*.departure:time}", 14),
        ("{@page_station}", "{legs.*.from_name} – {legs.*.to_name}", 56),
        ("{@page_train}", "{legs.*.train_category} {legs.*.train}", 18),
    ),
    "travellers": (
        ("{@page_name}", "{travellers.*.name}", 60),
        ("{@page_birth_date}", "{travellers.*.birth_date:date}", 30),
    ),
    "tariffs": (
        ("{@page_tariff}", "{?{tariffs.*.count} × ?}{tariffs.*.name}", 68),
        ("{@page_unit_price}", "{tariffs.*.price:tied}", 25),
    ),
    "days": (("{@page_day}", "{days.*.number}", 12), ("{@page_date}", "{days.*.date:date}", 40)),
    "remainder": (("", "{remainder.*.label}", 30), ("", "{remainder.*.value}{remainder.*.statement}", 70)),
    "": (("{@page_ticket_number}", "{ticket_number}", 40), ("{@page_issued}", "{issued_at:date}", 30)),
}


def new_frame(design: Design, tool: str, page: int, area: Area, over: str = "") -> Frame:
    """A frame on a page, counted from 1. An area without a size gives the usual one. A table is `over` a list."""
    x, y, width, height = area
    usual_width, usual_height, start = _STARTS[tool]
    in_use = page_in_use(design)
    if not width and not height:
        left, _, room, _ = arrange_frames.within_margins(in_use)
        narrows = tool in ("text", "advert", "table", "line")
        width = min(usual_width, max(left + room - x, _LEAST_WIDTH)) if narrows else usual_width
        height = usual_height
        x = max(min(x, in_use.paper_size[0] - width), 0)
        y = max(min(y, in_use.paper_size[1] - height), 0)
    elif tool == "line":  # it runs through the frame's middle
        x, width = (x, width) if width >= height else (x - usual_height / 2, usual_height)
        y, height = (y - usual_height / 2, usual_height) if area[2] >= area[3] else (y, height)
    place = {"x": x, "y": y, "width": max(width, 1), "height": max(height, 1)}
    content = {"name": tool, "page": page} | start | {name: round(mm, 2) for name, mm in place.items()}
    if tool == "table":
        content |= {"over": over, "columns": columns_for(design.catalogue, over)}
        content |= {"overflow": "grow" if in_use.size == "coupon" else "flow"}
    return Frame.checked(content)


def put(page: PageDesign, frame: Frame) -> tuple[PageDesign, str]:
    """Add a frame, and return its name. A symbol or grid that the page has already moves to the frame's place."""
    old = next((each for each in page.frames if each.kind == frame.kind), None)
    if not old or frame.kind not in arrange_frames.ONCE_A_TICKET:
        return arrange_frames.add(page, frame)
    place = {name: getattr(frame, name) for name in ("x", "y", "page")}
    size = {"width": frame.width, "height": frame.height} if frame.kind == "symbol" else {}
    return arrange_frames.change(page, [old.name], follows=(), **place, **size), old.name


def columns_for(catalogue: Catalogue, over: str) -> tuple[Column, ...]:
    """The columns that a table over this list starts with."""
    if over in _COLUMNS:
        return tuple(Column(head=head, text=text, width=width) for head, text, width in _COLUMNS[over])
    return tuple(
        map(column_of, [fact for fact in catalogue.facts.values() if fact.list == over][:_FIRST_COLUMNS])
    )


def column_of(fact: Fact) -> Column:
    return Column(head=fact.label, text=f"{{{fact.path}}}", align="right" if fact.type == "money" else "left")
