"""The fields' outlines and tints make way for a symbol on the grid, so that stock can be pre-printed around it."""

from collections.abc import Iterator

from designer.print.page.display_list import Box, Item, Line, Rect

_HAIR = 0.01  # mm


def clear_of_symbol(item: Item, bay: Box, reach: float) -> Iterator[Item]:
    """Cut a recess for the symbol into each box. If a strip narrower than `reach` would remain, that side opens."""
    if isinstance(item, Line):
        yield from _outside(item, bay)
    elif not isinstance(item, Rect) or not item.box.grown(-_HAIR).overlaps(bay):
        yield item
    elif item.fill:
        yield from (item._replace(box=part) for part in _rest(item.box, _recess(item.box, bay, reach)))
    else:
        yield from _recessed(item, _recess(item.box, bay, reach))


def _recess(box: Box, bay: Box, reach: float) -> Box:
    left = box.x if bay.x - box.x < reach else bay.x
    right = box.right if box.right - bay.right < reach else bay.right
    top, bottom = max(box.y, bay.y), min(box.bottom, bay.bottom)
    return Box(left, top, right - left, bottom - top)


def _rest(box: Box, hole: Box) -> Iterator[Box]:
    parts = (
        box._replace(width=hole.x - box.x),
        box._replace(x=hole.right, width=box.right - hole.right),
        hole._replace(y=box.y, height=hole.y - box.y),
        hole._replace(y=hole.bottom, height=box.bottom - hole.bottom),
    )
    return (part for part in parts if min(part.width, part.height) > _HAIR)


def _recessed(rect: Rect, hole: Box) -> Iterator[Line]:
    """The box's sides where the hole leaves them, and the hole's sides that lie within the box."""

    def sides(box: Box) -> list[Line]:
        ends = (
            (box.x, box.y, box.right, box.y),
            (box.x, box.bottom, box.right, box.bottom),
            (box.x, box.y, box.x, box.bottom),
            (box.right, box.y, box.right, box.bottom),
        )
        return [Line(*each, rect.stroke, rect.weight, layer=rect.layer) for each in ends]

    inside = rect.box.grown(-_HAIR)
    for side in sides(rect.box):
        yield from _outside(side, hole.grown(_HAIR))
    yield from (side for side in sides(hole) if inside.overlaps(_extent(side)))


def _outside(line: Line, hole: Box) -> Iterator[Line]:
    """The parts of a horizontal or vertical line that lie outside the hole."""
    at = _extent(line)
    if not at.overlaps(hole):
        yield line
    elif at.width:
        spans = ((at.x, hole.x), (hole.right, at.right))
        yield from (line._replace(x1=start, x2=end) for start, end in spans if end > start)
    else:
        spans = ((at.y, hole.y), (hole.bottom, at.bottom))
        yield from (line._replace(y1=start, y2=end) for start, end in spans if end > start)


def _extent(line: Line) -> Box:
    return Box(min(line.x1, line.x2), min(line.y1, line.y2), abs(line.x2 - line.x1), abs(line.y2 - line.y1))
