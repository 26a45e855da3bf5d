"""What a designer does to fields, shapes and coupons, as pure functions. Locked elements stay as they are."""

import re
from collections.abc import Collection, Iterable, Sequence
from typing import Literal, TypeVar

from designer.models.design.brand import Brand
from designer.models.design.design import LOGO, Coupon, Design
from designer.models.design.grid import ZONES, Range, parse_range
from designer.models.design.layout import Field, Layout, Shape
from designer.models.design.obligations import blank_ranges
from designer.models.design.page import Frame, PageDesign
from designer.models.edits.edits import set_elements
from designer.models.face.used_facts import facts_of
from designer.support import limits
from designer.support.errors import InputError

FieldOrShape = Field | Shape
Edge = Literal["left", "centre", "right", "top", "middle", "bottom"]
ACCENT = "accent"
COLOUR_ATTRIBUTES = ("colour", "fill", "stroke", "heading_colour", "rules")
COLOUR_FORMS = ("{}", "{}_tint", "{}_text", "on_{}")  # the names that each of a brand's colours gives
_Thing = TypeVar("_Thing", FieldOrShape, Frame)


def bounding_range(ranges: Iterable[Range]) -> Range:
    """The smallest range that contains all the ranges."""
    ranges = list(ranges)
    row, column = min(at.row for at in ranges), min(at.column for at in ranges)
    return Range(row, column, max(at.bottom for at in ranges) - row, max(at.right for at in ranges) - column)


def clamped_to_grid(at: Range, grid: Range) -> Range:
    """The range, moved and if need be shrunk so that it lies on the grid."""
    height, width = min(at.height, grid.height), min(at.width, grid.width)
    row, column = min(at.row, grid.height - height), min(at.column, grid.width - width)
    return Range(max(row, 0), max(column, 0), height, width)


def free_name(wanted: str, taken: Collection[str]) -> str:
    stem, number = re.sub(r"_[0-9]+$", "", wanted), 1
    while wanted in taken:
        number += 1
        wanted = f"{stem}_{number}"
    return wanted


def add(design: Design, coupon: int, element: FieldOrShape) -> tuple[Design, str]:
    """The design with a new element, and the name that it got."""
    name = free_name(element.name, _names(design.coupons[coupon].layout))
    return set_elements(design, coupon, {name: element.model_copy(update={"name": name})}), name


def free_place(layout: Layout) -> Range:
    """A one-row range for a new field, from row I down, that avoids other fields and blank cells."""
    taken = [at for field in layout.fields for at in field.places]
    taken += [shape.range for shape in layout.shapes if shape.kind not in ("box", "line")]
    barred = [Range(at.row, at.column - 1, at.height, at.width + 2) for at in taken] + blank_ranges(layout)
    lines = [
        Range(row, column, 1, width)
        for width in (16, 12, 8)
        for row in (*range(8, 18), *range(8))
        for column in range(1, 72 - width)
    ]
    return next((at for at in lines if not any(map(at.overlaps, barred))), lines[0])


def move(design: Design, coupon: int, names: Collection[str], rows: int, columns: int) -> Design:
    """Move the elements together, stopping at the grid's edge."""
    return _put(design, coupon, _moved(_loose(design, coupon, names), rows, columns, design.settings.grid))


def resize(design: Design, coupon: int, names: Collection[str], edges: tuple[int, int, int, int]) -> Design:
    """Shift the top, left, bottom and right edge by so many cells. One cell always remains."""
    grid, changed = design.settings.grid, []
    for element in _loose(design, coupon, names):
        at = element.range
        top = max(0, min(at.row + edges[0], at.bottom - 1))
        left = max(0, min(at.column + edges[1], at.right - 1))
        bottom = max(top + 1, min(at.bottom + edges[2], max(grid.bottom, at.bottom)))
        right = max(left + 1, min(at.right + edges[3], max(grid.right, at.right)))
        changed.append(element.model_copy(update={"at": str(Range(top, left, bottom - top, right - left))}))
    return _put(design, coupon, changed)


def align(design: Design, coupon: int, names: Collection[str], edge: Edge) -> Design:
    """Several elements line up with each other, and a single one within its field of the leaflet."""
    chosen, grid = _chosen(design, coupon, names), design.settings.grid
    if not chosen:
        return design
    frame = bounding_range(element.range for element in chosen)
    if len(chosen) == 1:
        frame = next((zone for zone in ZONES.values() if zone.contains(frame)), grid)
    changed: list[FieldOrShape] = []
    for element in _loose(design, coupon, names):
        at = element.range
        row = {"top": frame.row, "middle": frame.row + (frame.height - at.height) // 2}
        column = {"left": frame.column, "centre": frame.column + (frame.width - at.width) // 2}
        row["bottom"], column["right"] = frame.bottom - at.height, frame.right - at.width
        changed += _moved(
            [element], row.get(edge, at.row) - at.row, column.get(edge, at.column) - at.column, grid
        )
    return _put(design, coupon, changed)


def lock(design: Design, coupon: int, names: Collection[str], locked: bool) -> Design:
    return _put(
        design,
        coupon,
        [each.model_copy(update={"locked": locked}) for each in _chosen(design, coupon, names)],
    )


def remove(design: Design, coupon: int, names: Collection[str]) -> Design:
    gone = _loose(design, coupon, names)
    return _tidied(set_elements(design, coupon, dict.fromkeys(element.name for element in gone)), gone)


def copy(design: Design, coupon: int, names: Collection[str]) -> Design:
    """A design of these elements alone, with the facts, words and pictures that they need."""
    chosen, given = _chosen(design, coupon, names), design.facts | design.coupons[coupon].facts
    used = {
        path
        for element in chosen
        for item in element.items
        for path in facts_of(element, design.catalogue, item)
    }
    clip = Design(
        facts={path: text for path, text in given.items() if used & {path, path.partition(".")[0]}},
        own_facts={name: fact for name, fact in design.own_facts.items() if name in used},
        wording=design.wording,
        brand=colours_alone(design.brand, chosen),
        pictures={name: data for name, data in design.pictures.items() if name in map(_picture_of, chosen)},
    )
    return _put(clip, 0, chosen)


def paste(design: Design, coupon: int, clip: Design, corner: Range | None = None) -> tuple[Design, list[str]]:
    """Add copied elements, and return the design with their new names. The design's own facts and words win.

    They go to `corner`, or else to where they were or the next rows that their like doesn't take yet.
    """
    layout, grid = design.coupons[coupon].layout, design.settings.grid
    design, elements = adopted(design, clip, clip.coupons[0].layout.elements)
    if not elements:
        return design, []
    frame = bounding_range(element.range for element in elements)
    if corner:
        elements = _moved(elements, corner.row - frame.row, corner.column - frame.column, grid)
    else:
        taken = {(element.at, type(element)) for element in layout.elements}
        steps = [*range(0, grid.height, frame.height), *range(-1, -grid.height, -1)]
        tries = (_moved(elements, rows, 0, grid) for rows in steps)
        elements = next((new for new in tries if all((e.at, type(e)) not in taken for e in new)), elements)
    names, added = _names(layout), []
    for element in elements:
        names.add(name := free_name(element.name, names))
        added.append(element.model_copy(update={"name": name, "locked": False}))
    design = design.model_copy(update={"facts": design.facts | _lacking(design, clip.facts)})
    return _put(design, coupon, added), [element.name for element in added]


def add_coupons(design: Design, source: Design) -> Design:
    """Append another design's coupons. They share this design's facts, and keep those that it lacks."""
    coupons = list(design.coupons)
    for coupon in source.coupons:
        design, elements = adopted(design, source, coupon.layout.elements)
        unpriced = {"price": ""} if coupon.layout.unpriced and "price" in design.facts else {}
        own = {
            "facts": _lacking(design, source.facts) | unpriced | coupon.facts,
            "samples": _lacking(design, source.samples) | coupon.samples,
            "flex": source.flex | coupon.flex,
        }
        alone = design.model_copy(update={"coupons": (coupon.model_copy(update=own),)})
        [added] = _put(alone, 0, elements).coupons
        is_new_to_profile = source.taken != design.taken
        layout = design.taken.on_layout(added.layout) if is_new_to_profile else added.layout
        coupons.append(added.model_copy(update={"layout": layout}))
    return _with_coupons(design, coupons)


def duplicate_coupon(design: Design, index: int) -> Design:
    return _with_coupons(design, [*design.coupons[: index + 1], *design.coupons[index:]])


def remove_coupon(design: Design, index: int) -> Design:
    rest = _with_coupons(design, [*design.coupons[:index], *design.coupons[index + 1 :]])
    return _tidied(rest, design.coupons[index].layout.elements)


def move_coupon(design: Design, index: int, to: int) -> Design:
    coupons = list(design.coupons)
    coupons.insert(max(to, 0), coupons.pop(index))
    return _with_coupons(design, coupons)


def pictures_on(page: PageDesign) -> set[str]:
    return {page.letterhead, page.underlay, *map(_picture_of, page.frames)}


def without_unused(design: Design, pictures: set[str]) -> Design:
    """Drop those of the pictures that nothing shows."""
    unused = pictures & design.pictures.keys()
    for page in filter(None, (design.page, design.coupon_page)) if unused else ():
        unused -= pictures_on(page)
    if unused:
        unused -= {_picture_of(element) for coupon in design.coupons for element in coupon.layout.elements}
    if not unused:
        return design
    kept = {name: data for name, data in design.pictures.items() if name not in unused}
    return design.model_copy(update={"pictures": kept})


def colours_alone(brand: Brand, things: Iterable[FieldOrShape | Frame]) -> Brand:
    """A brand of the colours that these use. The accent is left out, since each design has its own."""
    used = {getattr(thing, attribute, "") for thing in things for attribute in COLOUR_ATTRIBUTES}
    names = (name for name in brand.colours if any(form.format(name) in used for form in COLOUR_FORMS))
    return Brand(colours={name: brand.colours[name] for name in names if name != ACCENT})


def adopted(design: Design, source: Design, things: Sequence[_Thing]) -> tuple[Design, list[_Thing]]:
    """The design with the source's own facts, words, colours and pictures, and the things, renamed to match."""
    pictures, renamed = dict(design.pictures), {}
    for name, data in source.pictures.items():
        if name in map(_picture_of, things):
            same = (known for known, kept in pictures.items() if kept == data)
            renamed[name] = next(same, None) or free_name(name, pictures)
            pictures[renamed[name]] = data
    wording = {
        code: source.wording.get(code, {}) | design.wording.get(code, {})
        for code in {*source.wording, *design.wording}
    }
    own, brought = design.brand.colours, colours_alone(source.brand, things).colours
    brand = design.brand.changed(colours=own | brought | own) if brought else design.brand
    update = {"own_facts": source.own_facts | design.own_facts, "pictures": pictures, "wording": wording}
    return design.model_copy(update=update | {"brand": brand}), [
        each.model_copy(update={"picture": renamed[name]}) if (name := _picture_of(each)) in renamed else each
        for each in things
    ]


def _with_coupons(design: Design, coupons: Sequence[Coupon]) -> Design:
    if not 1 <= len(coupons) <= limits.COUPONS:
        raise InputError(f"A design has at least one coupon, and at most {limits.COUPONS}.")
    return design.model_copy(update={"coupons": tuple(coupons)})


def _names(layout: Layout) -> set[str]:
    return {element.name for element in layout.elements}


def _chosen(design: Design, coupon: int, names: Collection[str]) -> list[FieldOrShape]:
    return [element for element in design.coupons[coupon].layout.elements if element.name in names]


def _loose(design: Design, coupon: int, names: Collection[str]) -> list[FieldOrShape]:
    return [element for element in _chosen(design, coupon, names) if not element.locked]


def _put(design: Design, coupon: int, elements: Sequence[FieldOrShape]) -> Design:
    return set_elements(design, coupon, {element.name: element for element in elements})


def _moved(elements: Sequence[FieldOrShape], rows: int, columns: int, grid: Range) -> list[FieldOrShape]:
    if not elements:
        return []
    frame = bounding_range(
        parse_range(at) for each in elements for at in (each.at, *getattr(each, "more", ()))
    )
    # What an import has put off the grid may come back, but not go further.
    room = grid._replace(height=max(grid.height, frame.bottom), width=max(grid.width, frame.right))
    goal = clamped_to_grid(frame.moved(rows, columns), room)

    def shifted(at: str) -> str:
        return str(parse_range(at).moved(goal.row - frame.row, goal.column - frame.column))

    return [
        each.model_copy(
            update={"at": shifted(each.at)}
            | ({"more": tuple(map(shifted, each.more))} if isinstance(each, Field) else {})
        )
        for each in elements
    ]


def _picture_of(thing: FieldOrShape | Frame) -> str:
    if isinstance(thing, Frame):
        return thing.picture if thing.kind == "picture" else ""
    return thing.picture or (LOGO if isinstance(thing, Shape) and thing.kind == "logo" else "")


def _tidied(design: Design, gone: Iterable[FieldOrShape]) -> Design:
    return without_unused(design, set(map(_picture_of, gone)))


def _lacking(design: Design, facts: dict[str, str]) -> dict[str, str]:
    return {path: text for path, text in facts.items() if path not in design.facts}
