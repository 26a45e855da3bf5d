"""The markup of a frame's text. Every text is valid: a mark that closes nothing prints as it stands.

**bold**  *italic*  [words](https://example.org)   within one line
# Heading  ## Heading  ### Heading                  at the start of a line
- item  1. item                                     a list; two blanks in front make an inner list
\\*                                                  the mark itself

The markup is read before any value is put in. Each placeholder stands in it as one `SLOT`, which no text can hold.
"""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

SLOT = "\x01"
_BULLET = "•"
_DEEPEST = 2
_HEADING = re.compile(r"(#{1,3}) +")
_ITEM = re.compile(r"( *)(?:[-*•]|([0-9]{1,3}[.)])) +")
_TOKEN = re.compile(
    r"\\(?P<escaped>[\\*\[\]#.)•-])"
    r"|(?P<stars>\*+)"
    r"|\[(?P<words>[^\[\]]{1,500})\]\((?P<link>(?:https?://|mailto:|tel:)[^\s()]{1,2000})\)"
)


class Stretch(NamedTuple):
    """Text in one style."""

    text: str
    bold: bool = False
    italic: bool = False
    link: str = ""
    ends_link: bool = False


class Block(NamedTuple):
    """What one line of the markup says."""

    stretches: tuple[Stretch, ...]
    kind: Literal["paragraph", "heading", "item"] = "paragraph"
    level: int = 0  # of a heading from 1, and of a list's item from 0
    label: str = ""  # an item's bullet or number


@lru_cache(maxsize=2048)
def parse_line(line: str) -> Block:
    if found := _HEADING.match(line):
        return Block(_stretches(line[found.end() :]), "heading", len(found[1]))
    if found := _ITEM.match(line):
        level = min(len(found[1]) // 2, _DEEPEST)
        return Block(_stretches(line[found.end() :]), "item", level, found[2] or _BULLET)
    return Block(_stretches(line))


def _stretches(line: str) -> tuple[Stretch, ...]:
    tokens = list(_TOKEN.finditer(line))
    switches = _paired_stars(line, tokens)
    stretches, bold, italic, at = [], False, False, 0
    for token in tokens:
        stretches.append(Stretch(line[at : token.start()], bold, italic))
        at = token.end()
        if token.start() in switches:
            stars = len(token[0])
            bold, italic = bold != (stars >= 2), italic != (stars != 2)
        elif token["link"]:
            inner = _stretches(token["words"])
            stretches += [Stretch(s.text, s.bold or bold, s.italic or italic, token["link"]) for s in inner]
            stretches[-1] = stretches[-1]._replace(ends_link=True)
        else:
            stretches.append(Stretch(token["escaped"] or token[0], bold, italic))
    stretches.append(Stretch(line[at:], bold, italic))
    return _joined(stretches)


def _paired_stars(line: str, tokens: list[re.Match[str]]) -> set[int]:
    """Where the stars start that open or close a style. They open before a word, and close after one."""
    paired: set[int] = set()
    opened: dict[int, int] = {}
    for token in tokens:
        stars = len(token["stars"] or "")
        if not 1 <= stars <= 3:
            continue
        before, after = line[max(token.start() - 1, 0) : token.start()], line[token.end() : token.end() + 1]
        if stars in opened and before.strip():
            paired |= {opened.pop(stars), token.start()}
        elif stars == 3 and before.strip() and {1, 2} <= opened.keys():
            paired |= {opened.pop(1), opened.pop(2), token.start()}
        elif after.strip():
            opened[stars] = token.start()
    return paired


def _joined(stretches: list[Stretch]) -> tuple[Stretch, ...]:
    joined: list[Stretch] = []
    for stretch in stretches:
        if joined and joined[-1][1:] == stretch[1:] and not stretch.ends_link:
            joined[-1] = stretch._replace(text=joined[-1].text + stretch.text)
        elif stretch.text:
            joined.append(stretch)
    return tuple(joined)
