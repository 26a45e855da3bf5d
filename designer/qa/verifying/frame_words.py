"""The words of a page design's frames, as they are laid out and as they are printed."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby

from designer.models.design.page import Frame
from designer.print.page.display_list import Box, Lettering
from designer.print.page.fonts import Font
from designer.print.page.printed import Printed
from designer.qa.verifying.page_words import tokens

_QUOTED = 120  # characters


@dataclass(slots=True, eq=False)
class Token:
    key: str
    page: int  # counts the ticket's pages from 0
    x: float
    y: float
    word: str
    box: Box
    is_taken: bool = False


@dataclass(slots=True)
class LaidFrame:
    """A frame as it is laid out."""

    parts: list[tuple[int, Box]] = field(default_factory=list)
    tokens: list[Token] = field(default_factory=list)

    @property
    def keys(self) -> Counter[str]:
        return Counter(each.key for each in self.tokens)


def frames_of(printed: Printed) -> dict[str, LaidFrame]:
    frames: dict[str, LaidFrame] = {}
    for number, page in enumerate(printed.pages):
        for name, box in page.frames:
            frames.setdefault(name, LaidFrame()).parts.append((number, box))
        for item in page.items:
            if isinstance(item, Lettering) and item.frame in frames:
                frames[item.frame].tokens += _tokens_of(item, number)
    for each in frames.values():
        each.tokens.sort(key=lambda token: (token.page, round(token.y), token.x))
        for index, (number, box) in enumerate(each.parts):  # the symbol's caption may hang below its frame
            lowest = max((token.y for token in each.tokens if token.page == number), default=0)
            each.parts[index] = number, box._replace(height=max(box.height, lowest - box.y))
    return frames


def _tokens_of(item: Lettering, page: int) -> Iterator[Token]:
    x = item.x
    for word in item.text.replace("\xa0", " ").split(" "):
        width = _width(item.font, word) * item.size * item.stretch
        box = Box(x, item.y - 0.8 * item.size, width, item.size)
        yield from (Token(key, page, x, item.y, word, box) for key in tokens(word))
        x += width + _width(item.font, " ") * item.size * item.stretch


@lru_cache(maxsize=8192)
def _width(font: Font, word: str) -> float:
    return font.width(word, 1)


def is_reordered(frame: Frame, wanted: list[Token], shown: list[Token]) -> bool:
    """Whether the right words stand in the wrong order, as in a journey that is printed backwards."""
    if frame.overflow == "flow" or Counter(each.key for each in wanted) != Counter(
        each.key for each in shown
    ):
        return False
    ours, theirs = _lines(wanted), _lines(shown)
    return [*map(len, ours)] == [*map(len, theirs)] and ours != theirs


def _lines(own: list[Token]) -> list[list[str]]:
    top, lines = min((each.y for each in own), default=0), dict[tuple[int, int], list[str]]()
    for each in sorted(own, key=lambda token: token.x):
        lines.setdefault((each.page, round(each.y - top)), []).append(each.key)
    return [lines[key] for key in sorted(lines)]


def box_of(frame: Frame) -> Box:
    return Box(frame.x, frame.y, frame.width, frame.height)


def bounds_of(own: Sequence[Token]) -> Box:
    boxes = [each.box for each in own if each.page == own[0].page]
    left, top = min(box.x for box in boxes), min(box.y for box in boxes)
    return Box(left, top, max(box.right for box in boxes) - left, max(box.bottom for box in boxes) - top)


def quoted(own: Sequence[Token]) -> str:
    text = " ".join(word for (word, *_), _ in groupby(own, lambda each: (each.word, each.x, each.y)))
    return text if len(text) <= _QUOTED else f"{text[:_QUOTED]}…"
