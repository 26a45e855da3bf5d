"""Breaks text into lines, once for every output. Each line becomes positioned items of the display list."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import accumulate, chain
from math import ceil
from typing import NamedTuple

from designer.models.design.texts.markup import Block
from designer.print.frames.filling import Filled
from designer.print.frames.looks import Style
from designer.print.page.display_list import Item, Lettering, Line, Role
from designer.print.page.fonts import Font, letter_findings
from designer.support.findings import Finding

# After a blank, or after a hyphen or stroke within a word.
_LAST_BREAK = re.compile(r".*(?:[^ ] +|[^\W\d_]{2}[-/](?=[^\W\d_]{2}))", re.DOTALL)
_LAST_BLANK = re.compile(r".*[^ ] +", re.DOTALL)  # plain text breaks as on the grid
_BETWEEN_WORDS = re.compile(r"[ \n]|(?<=[^\W\d_]{2}[-/])(?=[^\W\d_]{2})")
_ALIGNED = {"left": 0.0, "centre": 0.5, "right": 1.0}
_HEADING_LEADING = 1.2
_ABOVE_HEADING, _BELOW_HEADING, _BLANK_LINE = 0.8, 0.2, 0.6  # in lines of the frame's text
_INDENT = 1.2  # ems for each level of a list
_CAPITALS = 0.7  # of the em; the same for every font, so that a brand's font moves no baseline
_SLACK = 1e-6

Position = tuple[int, int]  # a block or a table's item, and a character in it
START: Position = (0, 0)


class Band(NamedTuple):
    """A line of text or an item of a table: the least that goes on to another column or page."""

    items: tuple[Item, ...]  # from its own top left corner
    height: float
    position: Position = START
    above: float = 0  # room that is dropped at the top of a column
    keeps_with_next: bool = False
    baseline: float = 0


@dataclass(frozen=True, slots=True, eq=False)
class Content:
    """A frame's bands at one width."""

    bands: tuple[Band, ...] = ()
    findings: tuple[Finding, ...] = ()
    head: Band | None = None  # of a table, for the top of each further column
    splits_word: bool = False
    height: float = field(init=False)

    def __post_init__(self) -> None:
        total = sum(band.above + band.height for band in self.bands)
        object.__setattr__(self, "height", total - (self.bands[0].above if self.bands else 0))

    def items_at(self, x: float, y: float) -> list[Item]:
        return stacked(self.bands, x, y)


def stacked(bands: Sequence[Band], x: float, y: float) -> list[Item]:
    items: list[Item] = []
    for index, band in enumerate(bands):
        y += band.above if index else 0
        items += [item.moved(x, y) for item in band.items]
        y += band.height
    return items


@lru_cache(maxsize=8192)
def text_content(
    filled: Filled, style: Style, width: float, start: Position = START, role: Role | None = None
) -> Content:
    """The lines from `start` on. With a `role`, all of them have it, as in a table's cell."""
    bands: list[Band] = []
    findings: list[Finding] = []
    line, above, splits_word, before = style.size * style.leading, 0.0, False, None
    for number, block in enumerate(filled.blocks[start[0] :], start[0]):
        if not block.stretches:
            above += line if style.plain else _BLANK_LINE * line
            continue
        if before and before.kind == "heading":
            above = _BELOW_HEADING * line
        elif block.kind == "heading":
            above = max(above, _ABOVE_HEADING * line)
        own = _paragraph(block, style, width, (number, start[1] if number == start[0] else 0), role)
        bands += [own.bands[0]._replace(above=max(above, style.paragraph_gap)), *own.bands[1:]]
        findings += own.findings
        above, splits_word, before = 0, splits_word or own.splits_word, block
    return Content(tuple(bands), tuple(dict.fromkeys(findings)), splits_word=splits_word)


@lru_cache(maxsize=8192)
def longest_word(filled: Filled, style: Style) -> float:
    """Its width, to the next half millimetre."""
    longest = 0.0
    for block in filled.blocks:
        is_heading = block.kind == "heading"
        size = style.heading_sizes[block.level - 1] if is_heading else style.size
        open_word = 0.0  # a word goes on where only its style changes
        for each in block.stretches:
            font = style.font(each.bold or is_heading or style.bold, each.italic)
            widths = [font.width(word, size) for word in _BETWEEN_WORDS.split(each.text)]
            widths[0] += open_word
            longest, open_word = max(longest, *widths), widths[-1]
    return ceil(2 * longest) / 2


@lru_cache(maxsize=4096)
def _paragraph(block: Block, style: Style, width: float, start: Position, role: Role | None) -> Content:
    is_heading = block.kind == "heading"
    size = style.heading_sizes[block.level - 1] if is_heading else style.size
    height = size * (min(style.leading, _HEADING_LEADING) if is_heading else style.leading)
    baseline = (height + _CAPITALS * size) / 2
    role = role or _role(block, start[0])
    stretches = block.stretches
    used = [style.font(each.bold or is_heading or style.bold, each.italic) for each in stretches]
    text = "".join(each.text for each in stretches)
    letters = (map(font.widths.__getitem__, each.text) for font, each in zip(used, stretches, strict=True))
    reach = [0.0, *accumulate(chain.from_iterable(letters))]  # in ems, before each character
    edges = [0, *accumulate(len(each.text) for each in stretches)]
    label, indent = _label(block, style, baseline, role)
    room = max(width - indent, size)
    lines = list(_broken(text, reach, room / size, start[1], _LAST_BLANK if style.plain else _LAST_BREAK))
    bands = []
    for number, (first, end, _) in enumerate(lines):
        left = indent + _ALIGNED[style.align] * (room - size * (reach[end] - reach[first]))
        items: list[Item] = list(label) if not first else []
        for index in range(bisect_right(edges, first) - 1, len(stretches)):
            if (begin := max(first, edges[index])) >= end:
                break
            stop, link = min(end, edges[index + 1]), stretches[index].link
            x, colour = left + size * (reach[begin] - reach[first]), style.colour
            if is_heading or link:
                colour = style.heading_colour
            font, words = used[index], text[begin:stop]
            items.append(Lettering(x, baseline, words, font, size, colour, "data", style.frame, link, role))
            if link:
                y, right = baseline + 0.14 * size, x + size * (reach[stop] - reach[begin])
                items.append(Line(x, y, right, y, colour, 0.05 * size, layer="data"))
        # Neither the first nor the last line of a paragraph stands alone.
        keeps = is_heading or (number in (0, len(lines) - 2) and number < len(lines) - 1)
        bands.append(Band(tuple(items), height, (start[0], first), 0, keeps, baseline))
    findings = _lacking(used, [each.text for each in stretches], style.frame)
    return Content(tuple(bands), findings, splits_word=any(line[2] for line in lines))


def _role(block: Block, number: int) -> Role:
    if block.kind == "heading":
        return Role("heading", number, block.level)
    return Role("list item", number, block.level + 1) if block.kind == "item" else Role("paragraph", number)


def _label(block: Block, style: Style, baseline: float, role: Role) -> tuple[tuple[Item, ...], float]:
    """A list item's bullet or number, and how far its text is indented."""
    if block.kind != "item":
        return (), 0
    font, size, x = style.font(), style.size, block.level * _INDENT * style.size
    label = "-" if font.missing(block.label) else block.label
    widest = font.width("00." if label[0].isdigit() else label, size)
    item = Lettering(x, baseline, label, font, size, style.heading_colour, "data", style.frame, "", role)
    return (item,), x + max(_INDENT * size, max(widest, item.width) + 0.4 * size)


def _broken(
    text: str, reach: list[float], room: float, first: int, last_break: re.Pattern[str]
) -> Iterator[tuple[int, int, bool]]:
    """Each line's first character, its end, and whether it ends within a word that is longer than the line."""
    while True:
        fitting = bisect_right(reach, reach[first] + room + _SLACK) - 1
        is_split = False
        if (feed := text.find("\n", first, fitting + 1)) >= 0:
            end, following = feed, feed + 1
        elif fitting >= len(text):
            end = following = len(text)
        else:
            if text[fitting] == " ":
                end = fitting
            elif (found := last_break.match(text, first, fitting + 2)) and found.end() > fitting:
                found = last_break.match(text, first, fitting)
                end = found.end() if found else 0
            else:
                end = found.end() if found else 0
            if is_split := end <= first:
                end = max(fitting, first + 1)
            following = end
            while text[following : following + 1] == " ":
                following += 1
        yield first, first + len(text[first:end].rstrip(" ")), is_split
        if (first := following) >= len(text):
            return


def _lacking(used: list[Font], texts: list[str], frame: str) -> tuple[Finding, ...]:
    return tuple(
        finding
        for font, text in zip(used, texts, strict=True)
        for finding in letter_findings(font, text, frame)
    )
