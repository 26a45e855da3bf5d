"""Letters as lines of text. Blanks are left out of every search, as PDFs draw them in many ways or not at all."""

import unicodedata
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from designer.print.page.display_list import Box
from designer.qa.scan.ink import Letter

WORD_GAP = 0.17  # of the em; a blank takes a quarter or more
_SAME_LINE = 0.7  # mm between baselines
_OVERPRINT = 0.25  # of a letter's width
_ALIKE = str.maketrans(dict.fromkeys("‐‑‒–—−", "-") | dict.fromkeys("‘’`´", "'") | dict.fromkeys("“”„", '"'))
_SPELT = {"→": "->", "ﬁ": "fi", "ﬂ": "fl", "ﬀ": "ff"}
_PUNCTUATION = str.maketrans(
    "/:,", "..."
)  # which the leaflet leaves to the issuer in dates, times and amounts


class Word(NamedTuple):
    text: str
    x: float
    y: float  # of its baseline
    right: float
    size: float

    @property
    def box(self) -> Box:
        return Box(self.x, self.y - 0.8 * self.size, self.right - self.x, 1.05 * self.size)


@lru_cache(maxsize=8192)
def squeezed(text: str) -> str:
    """The form in which texts are compared: capitals, one kind of dash and quote, and no blanks."""
    return "".join(_SPELT.get(letter, letter) for letter in "".join(text.split())).translate(_ALIKE).upper()


def lines_of(letters: Iterable[Letter]) -> list[list[Letter]]:
    lines: list[list[Letter]] = []
    for letter in sorted(letters, key=lambda letter: letter.y):
        if not lines or letter.y - lines[-1][0].y > _SAME_LINE:
            lines.append([])
        lines[-1].append(letter)
    return [in_order(line) for line in lines]


def in_order(line: Iterable[Letter]) -> list[Letter]:
    """From left to right, with accents joined to their letters. Some programs make bold by printing twice."""
    kept: list[Letter] = []
    for letter in sorted(line, key=lambda letter: letter.x):
        if kept and letter.text >= "\u0300" and unicodedata.combining(letter.text[0]):
            kept[-1] = kept[-1]._replace(text=unicodedata.normalize("NFC", kept[-1].text + letter.text))
        elif (
            not kept
            or letter.text != kept[-1].text
            or not 0 < letter.x - kept[-1].x < _OVERPRINT * letter.advance
        ):
            kept.append(letter)
    return kept


def is_apart(before: Letter, after: Letter) -> bool:
    return after.after_blank or after.x - before.x - before.advance > WORD_GAP * min(before.size, after.size)


def words_of(letters: Iterable[Letter]) -> list[list[Word]]:
    """Each line's words, from the top down."""
    return [list(_words(line)) for line in lines_of(letters)]


def _words(line: list[Letter]) -> Iterator[Word]:
    starts = [index for index, pair in enumerate(pairwise(line), 1) if is_apart(*pair)]
    for start, end in pairwise([0, *starts, len(line)]):
        first, last = line[start], line[end - 1]
        text = "".join(letter.text for letter in line[start:end])
        yield Word(text, first.x, first.y, last.x + last.advance, first.size)


class Search:
    """Finds a text among a page's letters, however its dates, times and amounts are punctuated."""

    def __init__(self, letters: Iterable[Letter]) -> None:
        self._letters: list[Letter] = []
        keys = []
        for line in lines_of(letters):
            own = [squeezed(letter.text) for letter in line]
            keys += [*own, "\n"]
            self._letters += [letter for letter, key in zip(line, own, strict=True) for _ in key] + line[-1:]
        self._keys = "".join(keys).translate(_PUNCTUATION)

    def find(self, text: str, most: int) -> list[tuple[Letter, Letter]]:
        """The first and last letter of each place where it stands; none if there are more than `most`."""
        key, found = squeezed(text).translate(_PUNCTUATION), list[tuple[Letter, Letter]]()
        start = self._keys.find(key) if key else -1
        while start >= 0 and len(found) <= most:
            found.append((self._letters[start], self._letters[start + len(key) - 1]))
            start = self._keys.find(key, start + 1)
        return found if len(found) <= most else []
