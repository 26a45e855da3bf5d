"""A table over a list of facts, as one band for each item."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from designer.models.design.conditions import condition_is_met, for_each, parse_when
from designer.models.design.page import Column, Frame
from designer.print.frames.filling import NOTHING, Filled, fill, own_text
from designer.print.frames.lines import START, Band, Content, Position, longest_word, text_content
from designer.print.frames.looks import MM_PER_POINT, Look, Style
from designer.print.frames.values import PageValues
from designer.print.page.display_list import WHITE, Box, Item, Lettering, Line, Rect, Role
from designer.support.findings import Finding

_HEAD_COLOUR = "#595959"
_HEAD_SIZE = 7.5 * MM_PER_POINT
_GUTTER = 2.5  # mm between two columns
_BELOW_TITLE = 1.5
_RULE, _HEAD_RULE = 0.15, 0.3
_DOT = 0.7  # of the em

Cells = tuple[Filled, ...]


class FilledTable(NamedTuple):
    title: Filled
    columns: tuple[int, ...]  # those of the frame that are not left out
    heads: Cells
    items: tuple[tuple[Cells, ...], ...]  # each has one row or two
    rows: tuple[Cells, ...]

    @property
    def cells(self) -> Iterator[Filled]:
        yield from (self.title, *self.heads)
        for row in (*(row for item in self.items for row in item), *self.rows):
            yield from row


def fill_table(frame: Frame, values: PageValues, findings: list[Finding]) -> FilledTable | None:
    """None for a table that has nothing to show."""
    facts, settings, over = values.facts, values.face.settings, frame.over
    items = []
    for item in range(1, (values.length(frame.over) if frame.over else 1) + 1):
        shown = [
            not each.when
            or condition_is_met(for_each(each.when, over, values.face.catalogue), facts, settings, item)
            for each in frame.columns
        ]
        pairs = [
            (fill(each.text, values, item, over), fill(each.below, values, item, over))
            if is_met
            else (NOTHING, NOTHING)
            for each, is_met in zip(frame.columns, shown, strict=True)
        ]
        findings += [finding for pair in pairs for cell in pair for finding in cell.findings]
        if any(cell.blocks for pair in pairs for cell in pair):
            items.append(pairs)
    further = [row for row in frame.rows if not row.when or condition_is_met(row.when, facts, settings)]
    rows = tuple(tuple(fill(text, values) for text in row.cells) for row in further)
    # A row for one value of a fact, such as "Paid by card", says that fact.
    values.printed |= {
        each.name
        for row in further
        for each in parse_when(row.when)
        if len(each.values) == 1 and not each.negated
    }
    if not items and not rows:
        return None
    filled = [
        index
        for index in range(len(frame.columns))
        if any(cell.blocks for pairs in items for cell in pairs[index])
    ]
    spanned = len(frame.columns) - max(
        map(len, rows), default=1
    )  # the further rows need the columns after it
    used = tuple(
        index
        for index, column in enumerate(frame.columns)
        if column.timeline or index in filled or index > spanned or (index == 0 and not items)
    )
    title = fill(own_text(frame, values), values)
    has_head = len(filled) > 1 or not title.blocks  # a title says enough of a single column
    table = FilledTable(
        title,
        used,
        tuple(fill(frame.columns[i].head, values) if i in filled else NOTHING for i in used if has_head),
        tuple(tuple(_rows_of([pairs[index] for index in used])) for pairs in items),
        rows,
    )
    others = (table.title, *table.heads, *(cell for row in rows for cell in row))
    findings += [finding for cell in others for finding in cell.findings]
    return table


def _rows_of(pairs: list[tuple[Filled, Filled]]) -> Iterator[Cells]:
    return (row for row in zip(*pairs, strict=True) if any(cell.blocks for cell in row))


class _Lane(NamedTuple):
    """Where a column lies, and how its cells are set."""

    x: float
    width: float
    style: Style
    is_timeline: bool = False


@lru_cache(maxsize=1024)
def table_content(table: FilledTable, look: Look, style: Style, width: float, start: Position) -> Content:
    """The bands from `start` on. The title and the head stay with the first item."""
    lanes, padding = _lanes(table, look, style, width), look.frame.row_padding
    parts: list[Content] = []
    bands: list[Band] = []
    has_head = any(cell.blocks for cell in table.heads)
    if table.title.blocks:
        parts.append(title := text_content(table.title, style._replace(align="left"), width))
        items, height = title.items_at(0, 0), title.height + _BELOW_TITLE
        if look.rules and not has_head:
            items.append(Line(0, height, width, height, style.heading_colour, _HEAD_RULE, layer="data"))
        bands.append(Band(tuple(items), height, keeps_with_next=True))
    head, number = None, 0
    if has_head:
        head = _head(table.heads, lanes, look, width)
        parts.append(head)
        bands.append(head.bands[0])
        number = 1
    for rows in table.items:
        parts.append(item := _item(rows, lanes, look, width, number))
        bands.append(item.bands[0])
        number += len(rows)
    for count, cells in enumerate(table.rows, 1):
        own = _spanning(lanes, len(cells), style, width)
        items, height, _, cell_parts = _row(cells, own, padding if count == 1 else 0, number, "table cell")
        parts += cell_parts
        if count == 1 and table.items:  # a total stays with what it adds up
            bands[-1] = bands[-1]._replace(keeps_with_next=True)
        bands.append(Band(tuple(items), height + padding / 2, keeps_with_next=count < len(table.rows)))
        number += 1
    return Content(
        tuple(band._replace(position=(index, 0)) for index, band in enumerate(bands) if index >= start[0]),
        tuple(dict.fromkeys(finding for part in parts for finding in part.findings)),
        head.head if head else None,
        any(part.splits_word for part in parts),
    )


def _lanes(table: FilledTable, look: Look, style: Style, width: float) -> tuple[_Lane, ...]:
    """The columns keep their proportions, but one that would split a word takes room from the others."""
    lanes = _even_lanes(look, table.columns, style, width)
    needs = [0.0] * len(lanes)
    for cells in (row for item in table.items for row in item):
        needs = [
            max(need, longest_word(cell, lane.style))
            for need, cell, lane in zip(needs, cells, lanes, strict=True)
        ]
    for cells in table.rows:  # the first cell spans the columns that the others leave
        for index, cell in zip(reversed(range(len(lanes))), cells[:0:-1], strict=False):
            needs[index] = max(needs[index], longest_word(cell, lanes[index].style))
    for index, (cell, lane) in enumerate(zip(table.heads, lanes, strict=False)):
        needs[index] = max(needs[index], longest_word(cell, _head_style(lane.style, look)))
    lacking = sum(max(need - lane.width, 0) for need, lane in zip(needs, lanes, strict=True))
    spare = [
        0 if lane.is_timeline else max(lane.width - need, 0) for need, lane in zip(needs, lanes, strict=True)
    ]
    if not lacking or not any(spare):
        return lanes
    moved, widened, x = min(lacking, sum(spare)), [], 0.0
    for lane, need, own in zip(lanes, needs, spare, strict=True):
        change = moved * (max(need - lane.width, 0) / lacking - own / sum(spare))
        widened.append(lane._replace(x=x, width=max(lane.width + change, 1)))
        x += widened[-1].width + _GUTTER
    return tuple(widened)


@lru_cache(maxsize=256)
def _even_lanes(look: Look, used: tuple[int, ...], style: Style, width: float) -> tuple[_Lane, ...]:
    """The columns share the room of those that are left out. A timeline's width is in mm."""
    columns: list[Column] = [look.frame.columns[index] for index in used]
    fixed = sum(column.width for column in columns if column.timeline)
    shares = sum(column.width for column in columns if not column.timeline)
    scale, shrunk = (width + _GUTTER - fixed) / (shares or 1), style.size / look.style.size
    lanes, x = [], 0.0
    for column in columns:
        size = column.size * MM_PER_POINT * shrunk if column.size else style.size
        own, step = (
            style._replace(size=size, align=column.align),
            column.width * (1 if column.timeline else scale),
        )
        lanes.append(_Lane(x, max(step - _GUTTER, 1), own, column.timeline))
        x += max(step, 1)
    return tuple(lanes)


@lru_cache(maxsize=256)
def _head_style(style: Style, look: Look) -> Style:
    colour = style.colour if look.frame.colour else _HEAD_COLOUR
    return style._replace(size=min(style.size, _HEAD_SIZE), colour=colour, bold=False)


def _spanning(lanes: Sequence[_Lane], count: int, style: Style, width: float) -> list[_Lane]:
    """The lanes of a further row's cells: the last ones, and one across all before them."""
    if count > len(lanes):
        share = (width + _GUTTER) / count
        return [_Lane(index * share, share - _GUTTER, style) for index in range(count)]
    last = [
        lane._replace(style=style._replace(align=lane.style.align))
        for lane in lanes[len(lanes) - count + 1 :]
    ]
    return [_Lane(0, last[0].x - _GUTTER if last else width, style), *last]


@lru_cache(maxsize=256)
def _head(cells: Cells, lanes: tuple[_Lane, ...], look: Look, width: float) -> Content:
    small = [lane._replace(style=_head_style(lane.style, look)) for lane in lanes]
    items, height, _, parts = _row(cells, small, 0, 0, "table head")
    if look.rules:
        height += look.frame.row_padding / 2
        items.append(Line(0, height, width, height, look.style.heading_colour, _HEAD_RULE, layer="data"))
    # A screen reader has the head once.
    again = [item._replace(role=Role("artifact")) if isinstance(item, Lettering) else item for item in items]
    return _joined(Band(tuple(items), height, keeps_with_next=True), parts, Band(tuple(again), height))


@lru_cache(maxsize=1024)
def _item(
    rows: tuple[Cells, ...], lanes: tuple[_Lane, ...], look: Look, width: float, number: int
) -> Content:
    padding = look.frame.row_padding
    items: list[Item] = []
    parts: list[Content] = []
    baselines: list[float] = []
    y = padding
    for row, cells in enumerate(rows, number):
        own, y, baseline, cell_parts = _row(
            cells, lanes, y + (padding / 2 if baselines else 0), row, "table cell"
        )
        items += own
        parts += cell_parts
        baselines.append(baseline)
    y += padding
    for lane in lanes:
        if lane.is_timeline:
            items += _timeline(lane, baselines)
    if look.rules:
        items.append(Line(0, y, width, y, look.rules, _RULE, layer="data"))
    return _joined(Band(tuple(items), y), parts)


def _joined(band: Band, parts: list[Content], head: Band | None = None) -> Content:
    findings = tuple(finding for part in parts for finding in part.findings)
    return Content((band,), findings, head, any(part.splits_word for part in parts))


def _row(
    cells: Cells, lanes: Sequence[_Lane], top: float, number: int, kind: str
) -> tuple[list[Item], float, float, list[Content]]:
    """The items, the row's lower edge, the baseline that its cells share, and each cell's content."""
    base = Role("table head" if kind == "table head" else "table cell", row=number)
    set_cells = [
        (lane, text_content(cell, lane.style, lane.width, START, base._replace(column=column)))
        for column, (cell, lane) in enumerate(zip(cells, lanes, strict=True))
        if cell.blocks
    ]
    baseline = top + max((content.bands[0].baseline for _, content in set_cells), default=0)
    items: list[Item] = []
    bottom = top
    for lane, content in set_cells:
        y = baseline - content.bands[0].baseline
        items += _cell_items(content, lane.x, y)
        bottom = max(bottom, y + content.height)
    return items, bottom, baseline, [content for _, content in set_cells]


@lru_cache(maxsize=4096)
def _cell_items(content: Content, x: float, y: float) -> list[Item]:
    return content.items_at(x, y)


def _timeline(lane: _Lane, baselines: list[float]) -> Iterator[Item]:
    """A ring where the item starts, and a full dot where it ends."""
    size, colour = _DOT * lane.style.size, lane.style.heading_colour
    x, middles = lane.x + lane.width / 2, [y - size / 2 for y in baselines]
    if len(middles) > 1:
        yield Line(x, middles[0], x, middles[-1], colour, size / 5, layer="data")
    for index, y in enumerate(middles):
        dot = Box(x, y, 0, 0).grown(size / 2)
        yield Rect(dot, colour, colour if index else WHITE, size / 5, size / 2, "data")
