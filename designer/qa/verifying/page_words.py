"""A page's words where it has no grid, and a barcode's main facts among them."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from designer.models.facts.facts import Facts
from designer.models.facts.stations import name_words
from designer.print.page.display_list import Box
from designer.qa.ink.lines import Word, words_of
from designer.qa.judge.agreement import CLAUSE
from designer.qa.scan.ink import InkPage, turned
from designer.qa.verifying.marks import Mark
from designer.support.findings import error, warning

_AMOUNT = re.compile(r"(?<![\d.,])\d{1,7}[.,]\d\d(?![\d.,]*\d)")
_DAY_OR_TIME = re.compile(r"[0-3][0-9]\.[0-5][0-9]")
_STEM = 4  # letters of a name that no abbreviation drops


class Upright(NamedTuple):
    """A page as one holds it to read it, with lengths from that corner."""

    page: InkPage
    turn: float
    paper: Box  # among the letters of that turn

    @classmethod
    def of(cls, page: InkPage, turn: float | None = None) -> "Upright":
        if turn is None:
            turn = max(page.letters, key=lambda each: len(page.letters[each]), default=0)
        return cls(page, turn, turned(page.bounds, -turn))

    def words(self) -> list[Word]:
        x, y = self.paper[:2]
        lines = words_of(self.page.letters.get(self.turn, ()))
        return [
            each._replace(x=each.x - x, y=each.y - y, right=each.right - x) for line in lines for each in line
        ]

    def from_page(self, box: Box) -> Box:
        return turned(box, -self.turn).moved(-self.paper.x, -self.paper.y)

    def on_page(self, box: Box) -> Box:
        return turned(box.moved(self.paper.x, self.paper.y), self.turn)


@lru_cache(maxsize=8192)
def tokens(text: str) -> tuple[str, ...]:
    """Runs of letters or digits, without case and accents, which a barcode may have lost."""
    return name_words(text)


def facts_on(pages: Sequence[InkPage], facts: Facts) -> tuple[list[str], list[Mark]]:
    """The facts that were sought, and a mark for each that stands nowhere on the pages."""
    views = [Upright.of(page) for page in pages]
    words = [(view, word) for view in views for word in view.words()]
    stems = {token[:_STEM] for _, word in words for token in tokens(word.text)}
    sought, marks = [], []
    for name in ("from_name", "to_name", "last_name"):
        if (own := tokens(facts.text(name))) and "*" not in facts.text(name):
            sought.append(name)
            if stems.isdisjoint(token[:_STEM] for token in (own[0], max(own, key=len))):
                message = f'The barcode holds "{facts.text(name)}", which is printed nowhere on the ticket.'
                report = warning if name == "last_name" else error
                marks.append(Mark(report("ink-barcode", message, clause=CLAUSE, where=name)))
    if (price := facts.money("price")) and (amounts := list(_amounts(words))) and _has_price(words, facts):
        sought.append("price")
        digits = "".join(letter for _, word in words for letter in word.text if letter.isdigit())
        is_grouped = price >= 1000 and f"{price:.2f}".replace(".", "") in digits
        if price not in (amount for amount, *_ in amounts) and not is_grouped:
            _, view, word = max(amounts, key=lambda each: each[2].size)
            message = f"The barcode holds the price {price}, which is none of the amounts on the ticket."
            finding = error("ink-barcode", message, clause=CLAUSE, where="price")
            marks.append(Mark(finding, view.page.number, view.on_page(word.box)))
    return sought, marks


def _has_price(words: list[tuple[Upright, Word]], facts: Facts) -> bool:
    """Without a currency on the ticket, 01.02 and 08.40 are a day and a time."""
    texts = [word.text for _, word in words]
    signs = ("€", "£", "EUR", facts.text("currency") or "EUR")
    return any(sign in text for text in texts for sign in signs) or any(
        not _DAY_OR_TIME.fullmatch(amount) for text in texts for amount in _AMOUNT.findall(text)
    )


def _amounts(words: list[tuple[Upright, Word]]) -> Iterator[tuple[Decimal, Upright, Word]]:
    for view, word in words:
        yield from ((Decimal(text.replace(",", ".")), view, word) for text in _AMOUNT.findall(word.text))
