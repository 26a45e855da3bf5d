"""A deck's answers on A4, for the person who holds the tickets under the reader."""

import textwrap
from collections import Counter
from collections.abc import Iterator

from designer.print.page.display_list import Box, Item, Line, Page, Rect, Text
from designer.print.page.printed import SHEETS
from designer.print.paper.face_items import caption
from designer.qa.decks.deck import Card, Deck
from designer.qa.decks.faults.cases import CHECKS
from designer.qa.decks.scoring import gate_words

_WIDTH, _HEIGHT = SHEETS["a4"]
_MARGIN, _SIZE, _LEADING, _GAP = 13.0, 2.7, 3.4, 1.5
_COLUMNS = {"Page": 13.0, "Case": 22.0, "Answer": 58.0, "Why": 72.0, "Seen": 190.0}
_REASON_LETTERS = 72
_COLOURS = {"accept": "#1a7035", "reject": "#b3261e", "either": "#5f6670"}


def validity_notice(deck: Deck) -> str:
    days = f"on {deck.until} alone" if deck.until == deck.at.day else f"from {deck.at.day} until {deck.until}"
    return f"The answers hold {days}."


def gate_text(card: Card) -> str:
    return f"Set the gate: {gate_words(card.gate_parts)}." if card.gate_parts else ""


def label(deck: Deck, number: int, card: Card) -> str:
    """What stands under the ticket."""
    parts = (
        f"{number}/{len(deck.cases)} {card.id} · {card.expect.upper()} ·",
        card.reason,
        gate_text(card),
        validity_notice(deck),
    )
    return " ".join(filter(None, parts))


def answer_pages(deck: Deck) -> Iterator[Page]:
    items, y = list(_heading(deck)), 46.0
    items += _header(y - _LEADING - _GAP)
    for number, card in enumerate(deck.cases, 1):
        lines = [
            line for text in (card.reason, gate_text(card)) for line in textwrap.wrap(text, _REASON_LETTERS)
        ]
        if y + len(lines) * _LEADING > _HEIGHT - _MARGIN:
            yield Page(_WIDTH, _HEIGHT, tuple(items))
            items, y = list(_header(_MARGIN + _LEADING)), _MARGIN + 2 * _LEADING + _GAP
        items += (
            _text("Page", y, f"{number:>3}"),
            caption(_COLUMNS["Case"], y, card.id, _SIZE, _COLUMNS["Answer"] - _COLUMNS["Case"] - 1),
            _text("Answer", y, card.expect, bold=True)._replace(colour=_COLOURS[card.expect]),
            *(_text("Why", y + row * _LEADING, line) for row, line in enumerate(lines)),
            Rect(Box(_COLUMNS["Seen"] + 2, y - 2.4, 2.8, 2.8), weight=0.15),
        )
        y += len(lines) * _LEADING + _GAP
        items.append(_rule(y - _LEADING, "#d0d4d9"))
    yield Page(_WIDTH, _HEIGHT, tuple(items))


def _heading(deck: Deck) -> Iterator[Item]:
    room, counts = _WIDTH - 2 * _MARGIN, Counter(card.expect for card in deck.cases)
    reader = "a reader in service" if deck.options.production else "a test reader"
    yield caption(_MARGIN, 19, f"Answers: {deck.title}, {deck.barcode}", 5.5, room, bold=True)
    yield caption(_MARGIN, 26, validity_notice(deck), 3.4, room, bold=True)
    limit = f" Only: {', '.join(deck.options.checks)}." if len(deck.options.checks) < len(CHECKS) else ""
    about = (
        f"For {reader} that knows the deck's keys, with its clock in those days unless the case gives a time.",
        f"{counts['accept']} to accept, {counts['reject']} to reject, {counts['either']} on which readers may differ. "
        f"Seed {deck.options.seed}.{limit}",
    )
    yield from (caption(_MARGIN, 31 + row * 3.8, line, _SIZE, room) for row, line in enumerate(about))


def _header(y: float) -> Iterator[Item]:
    yield from (_text(name, y, name, bold=True) for name in _COLUMNS)
    yield _rule(y + _GAP, "#000000")


def _text(column: str, y: float, text: str, *, bold: bool = False) -> Text:
    return caption(_COLUMNS[column], y, text, _SIZE, _WIDTH, bold=bold)


def _rule(y: float, colour: str) -> Line:
    return Line(_MARGIN, y, _WIDTH - _MARGIN, y, colour, 0.15)
