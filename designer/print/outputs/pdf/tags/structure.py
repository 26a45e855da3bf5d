"""A ticket's pages as a screen reader goes through them (ISO 32000-1 14.8). What is left out is decoration."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from typing import NamedTuple

from designer.models.design.grid import TEAR_OFF
from designer.print.outputs.pdf.tags.outline import Outline
from designer.print.page.display_list import Grid, Item, Lettering, Page, Path, SymbolItem, Text

# The fields of 918-2 1.2.3, by their rows and by whether column 52 parts them in two.
_HEAD_ROWS, _JOURNEY_ROWS = range(4, 6), range(6, 8)
_BANDS = ((range(4), True), (range(4, 8), False), (range(8, 12), False), (range(12, 15), True))
_LIST_LABEL = re.compile(r"\W|\d+[.)]")
_GRID, _SYMBOL = "\0grid", "\0symbol"  # no frame can have these names


class Piece(NamedTuple):
    """An item, with the index of its page and its place among that page's items."""

    page: int
    place: int
    item: Item


@dataclass(slots=True)
class Tag:
    """A structure element, of one of the standard's types."""

    kind: str
    kids: list["Tag | Piece"] = field(default_factory=list)
    description: str = ""  # of a figure
    link: str = ""
    language: str = ""

    def walk(self) -> Iterator["Tag"]:
        yield self
        for kid in self.kids:
            if isinstance(kid, Tag):
                yield from kid.walk()

    def pieces(self) -> Iterator[Piece]:
        for kid in self.kids:
            yield from kid.pieces() if isinstance(kid, Tag) else (kid,)


def ticket_structure(pages: Sequence[Page], outline: Outline, first_page: int) -> Tag:
    """The word SPECIMEN, and then the frames in their order, each with all of its pages."""
    frames: dict[str, list[Piece]] = defaultdict(list)
    marks = []
    kinds = {"grid": _GRID, "symbol": _SYMBOL}
    names = {frame.name: kinds.get(frame.kind, frame.name) for frame in outline.frames}
    for number, page in enumerate(pages, first_page):
        for place, item in enumerate(page.items):
            if item.layer != "mark":
                name = _frame_of(item, page.grid)
                frames[names.get(name, name)].append(Piece(number, place, item))
            elif isinstance(item, Text):
                marks.append(Piece(number, place, item))
    ticket = Tag("Sect", [Tag("P", [mark]) for mark in marks[:1]], language=outline.language)
    order = {name: index for index, name in enumerate(names.values())}
    repeated = {frame.name for frame in outline.frames if frame.repeats}
    for name in sorted(frames, key=lambda name: order.get(name, len(order))):
        pieces = frames[name]
        if name in repeated:
            pieces = [piece for piece in pieces if piece.page == pieces[0].page]
        if name == _GRID:
            grid = pages[pieces[0].page - first_page].grid
            assert grid
            ticket.kids.append(Tag("Sect", [*_grid(pieces, grid, outline)]))
        else:
            ticket.kids += [*_figures(pieces, outline), *_blocks(pieces), *_lines(pieces)]
    _number_headings(ticket)
    return ticket


def _frame_of(item: Item, grid: Grid | None) -> str:
    if isinstance(item, SymbolItem):
        return _SYMBOL
    if isinstance(item, Path) and item.frame:
        return item.frame
    if grid and _cell_of(item, grid):
        return _GRID
    return item.field if isinstance(item, Text) else getattr(item, "frame", "")


def _cell_of(item: Item, grid: Grid) -> tuple[int, int] | None:
    """The row and column of a text or pictogram on the grid."""
    if isinstance(item, Text) and item.cells:
        return item.cells.row, item.cells.column
    if isinstance(item, Path) and item.name:
        x, y = map(min, zip(*(point for step in item.steps for point in step.points), strict=True))
        bounds = grid.bounds
        if bounds.x <= x < bounds.right and bounds.y <= y < bounds.bottom:
            return grid.cell_at(x, y)
    return None


def _figures(pieces: list[Piece], outline: Outline) -> Iterator[Tag]:
    for piece in pieces:
        if isinstance(piece.item, SymbolItem):
            yield Tag("Figure", [piece], outline.word("symbol_description"))
        elif description := getattr(piece.item, "description", ""):
            yield Tag("Figure", [piece], description)


def _lines(pieces: list[Piece]) -> Iterator[Tag]:
    """Fixed-pitch text off the grid. Lines that follow closely in one style are a paragraph."""
    paragraph, last = Tag("P"), None
    for piece in pieces:
        if not isinstance(text := piece.item, Text):
            continue
        if not (last and text.field and text.bold == last.bold and 0 < text.y - last.y < 2 * text.size):
            yield (paragraph := Tag("P"))
        paragraph.kids.append(piece)
        last = text


def _blocks(pieces: list[Piece]) -> Iterator[Tag]:
    """One frame's headings, paragraphs and lists, and then its table."""
    blocks: dict[tuple[str, int, int], list[Piece]] = defaultdict(list)
    cells: dict[tuple[int, int], list[Piece]] = defaultdict(list)
    head_rows = set()
    for piece in pieces:
        if not isinstance(piece.item, Lettering) or (role := piece.item.role).kind == "artifact":
            continue
        if role.kind not in ("table head", "table cell"):
            blocks[role.kind, role.block, role.level].append(piece)
            continue
        cell = cells[role.row, role.column]
        if role.kind == "table head":
            head_rows.add(role.row)
            if cell and cell[0].page != piece.page:  # a repeated head is read once
                continue
        cell.append(piece)
    for is_list, run in groupby(blocks.items(), lambda block: block[0][0] == "list item"):
        if is_list:
            yield _list([(level, content) for (_, _, level), content in run])
        else:
            for (kind, _, level), content in run:
                yield Tag(f"H{level}" if kind == "heading" else "P", _with_links(content))
    if cells:
        yield _table({at: _with_links(content) for at, content in cells.items()}, head_rows)


def _list(items: list[tuple[int, list[Piece]]]) -> Tag:
    """Items of a deeper level make a list within the item before them."""
    starts = [0]
    for index, (level, _) in enumerate(items[1:], 1):
        if level <= items[starts[-1]][0]:
            starts.append(index)
    spans = pairwise([*starts, len(items)])
    return Tag("L", [_list_item(items[start][1], items[start + 1 : end]) for start, end in spans])


def _list_item(pieces: list[Piece], deeper: list[tuple[int, list[Piece]]]) -> Tag:
    first, item = pieces[0].item, Tag("LI")
    if pieces[1:] and isinstance(first, Lettering) and _LIST_LABEL.fullmatch(first.text.strip()):
        item.kids.append(Tag("Lbl", [pieces[0]]))
        pieces = pieces[1:]
    item.kids.append(Tag("LBody", _with_links(pieces) + ([_list(deeper)] if deeper else [])))
    return item


def _with_links(pieces: list[Piece]) -> list[Tag | Piece]:
    kids: list[Tag | Piece] = []
    for link, run in groupby(pieces, lambda piece: getattr(piece.item, "link", "")):
        words: list[Tag | Piece] = [*run]
        kids += [Tag("Link", words, link=link)] if link else words
    return kids


def _table(cells: dict[tuple[int, int], list[Tag | Piece]], head_rows: set[int]) -> Tag:
    """Empty cells are there too, since every row needs the same count of them (ISO 14289-1 7.5)."""
    rows, columns = (sorted(set(numbers)) for numbers in zip(*cells, strict=True))
    table = Tag("Table")
    for row in rows:
        kind = "TH" if row in head_rows else "TD"
        table.kids.append(Tag("TR", [Tag(kind, cells.get((row, column), [])) for column in columns]))
    return table


def _grid(pieces: list[Piece], grid: Grid, outline: Outline) -> Iterator[Tag]:
    """Field by field and row by row. The journey is a table under its labels."""
    cells: dict[tuple[int, int], Tag | Piece] = {}
    for (row, column), content in _grid_content(pieces, grid, outline):
        while (row, column) in cells:
            column += 1
        cells[row, column] = content
    labels = {at[1]: content for at, content in cells.items() if at[0] in _HEAD_ROWS}
    is_table = labels and all(map(_is_label, labels.values()))
    fields: dict[tuple[int, bool], list[tuple[int, int]]] = defaultdict(list)
    for at in sorted(cells):
        fields[_field_at(*at)].append(at)
    for (band, _), places in sorted(fields.items()):
        if band == _HEAD_ROWS.start and is_table:
            table: dict[tuple[int, int], list[Tag | Piece]] = defaultdict(list)
            for row, column in places:
                head = max((start for start in labels if start <= column), default=0)
                table[row if row in _JOURNEY_ROWS else 0, head].append(cells[row, column])
            yield _table(table, {0})
        else:
            for _, line in groupby(places, lambda at: at[0]):
                yield Tag("P", [cells[at] for at in line])


def _is_label(content: Tag | Piece) -> bool:
    return isinstance(content, Tag) or (isinstance(content.item, Text) and content.item.small)


def _grid_content(
    pieces: list[Piece], grid: Grid, outline: Outline
) -> Iterator[tuple[tuple[int, int], Tag | Piece]]:
    """Each text and pictogram with its cell. Cancellation characters, arrows and dotted lines say nothing."""
    for name, run in groupby(pieces, lambda piece: getattr(piece.item, "name", "")):
        placed = [(cell, piece) for piece in run if (cell := _cell_of(piece.item, grid))]
        if name:
            yield from _pictograms(placed, outline.word(name))
        else:
            for cell, piece in placed:
                if isinstance(piece.item, Text) and any(map(str.isalnum, piece.item.text)):
                    yield cell, piece


def _pictograms(
    placed: list[tuple[tuple[int, int], Piece]], description: str
) -> Iterator[tuple[tuple[int, int], Tag]]:
    """Paths of one name that lie close together are parts of one pictogram."""
    found: list[list[tuple[tuple[int, int], Piece]]] = []
    for cell, piece in placed:
        if not found or max(abs(a - b) for a, b in zip(cell, found[-1][0][0], strict=True)) > 2:
            found.append([])
        found[-1].append((cell, piece))
    for parts in found:
        at = min(cell[0] for cell, _ in parts), min(cell[1] for cell, _ in parts)
        yield at, Tag("Figure", [piece for _, piece in parts], description)


def _field_at(row: int, column: int) -> tuple[int, bool]:
    """The first row of the field that holds a cell, and whether it is the right one of two."""
    for rows, parted in _BANDS:
        if row in rows:
            return rows.start, parted and column >= TEAR_OFF
    return _BANDS[-1][0].stop, False


def _number_headings(ticket: Tag) -> None:
    """The first heading is of level 1, and none skips a level (ISO 14289-1 7.4.2)."""
    level = 0
    for tag in ticket.walk():
        if tag.kind[1:].isdigit():
            level = min(int(tag.kind[1:]), level + 1)
            tag.kind = f"H{level}"
