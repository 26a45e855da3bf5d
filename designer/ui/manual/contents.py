"""The manual's pages and their sections, and a search through them."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from designer.support.data_folders import shipped

_CODE_OR_HEADING = re.compile(r"^```.*?^```|^#+ ([^\n]+)", re.MULTILINE | re.DOTALL)
_PAGE_LINK = re.compile(r"\]\(([^)#:]+\.md)\)")
_LINK_TARGET = re.compile(r"\]\([^)]*\)")


class Section(NamedTuple):
    page: Path
    anchor: str
    title: str
    text: str


def front_page() -> Path:
    return shipped("docs", "README.md")


def anchors(titles: Iterable[str]) -> list[str]:
    """The anchors of a page's headings, as GitHub names them, so that one link works there and here."""
    seen: Counter[str] = Counter()
    names = []
    for title in titles:
        name = re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-")
        names.append(f"{name}-{seen[name]}" if seen[name] else name)
        seen[name] += 1
    return names


@cache
def sections(page: Path) -> tuple[Section, ...]:
    """Each heading with the text up to the next. The first has the page's title."""
    text = page.read_text(encoding="utf-8")
    headings = [each for each in _CODE_OR_HEADING.finditer(text) if each[1]]
    titles = [each[1].replace("`", "") for each in headings]
    ends = [*(each.start() for each in headings[1:]), len(text)]
    return tuple(
        Section(page, anchor, title, text[heading.end() : end])
        for heading, anchor, title, end in zip(headings, anchors(titles), titles, ends, strict=True)
    )


def chapters() -> dict[str, list[Path]]:
    """The front page's headings, each with the pages that it is the first to link as a whole."""
    found: dict[str, list[Path]] = {}
    listed: list[Path] = []
    for section in sections(front_page())[1:]:
        linked = dict.fromkeys(front_page().parent / link for link in _PAGE_LINK.findall(section.text))
        if pages := [page for page in linked if page not in listed]:
            found[section.title] = pages
            listed += pages
    return found


def search(query: str) -> list[Section]:
    """The sections that have every word. Those with the words in their title, or in a row, come first."""
    words = query.casefold().split()
    phrase = " ".join(words)
    ranked = []
    for page in (front_page(), *(page for pages in chapters().values() for page in pages)):
        for section in sections(page):
            title = section.title.casefold()
            text = " ".join(f"{title} {_LINK_TARGET.sub('', section.text)}".casefold().split())
            if words and all(word in text for word in words):
                ranked.append(((phrase not in title, phrase not in text), section))
    return [section for _, section in sorted(ranked, key=lambda each: each[0])]
