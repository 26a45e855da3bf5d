"""What a printed ticket shows, as named texts, and what differs between two."""

from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import NamedTuple

from designer.models.design.grid import cell_name
from designer.qa.ink.cells import phrases_in, text_of
from designer.qa.ink.lines import squeezed, words_of
from designer.qa.verifying.page_words import Upright
from designer.qa.verifying.tickets import PrintedTicket

_MOST_WORDS = 5_000  # beside the grid, that are paired one by one


class Shown(NamedTuple):
    fields: dict[str, str]  # on the grid, by name; text in no field goes by its first cell
    words: list[str]  # beside the grid, as they are read


def shown_on(ticket: PrintedTicket) -> Shown | None:
    """None for a page without text."""
    if not any(each.has_text for each in ticket.pages):
        return None
    fields = {}
    for each in ticket.fields.fields if ticket.fields else ():
        name = each.slot.field.name + (f".{each.slot.item}" if each.slot.field.repeat else "")
        fields[name] = f"{each.text} ({each.shift})" if each.shift else each.text
    for phrase in phrases_in(ticket.fields.extra if ticket.fields else ()):
        fields[cell_name(phrase[0].row, max(phrase[0].column, 0))] = text_of(phrase)
    words = []
    for page in (each.page for each in ticket.pages):
        grid = ticket.ink.found if ticket.ink and page is ticket.page else None
        if not (grid and ticket.shares_page):
            letters = page.letters.get(grid.turn if grid else Upright.of(page).turn, ())
            lines = words_of(letter for letter in letters if not (grid and grid.holds(letter)))
            words += [word.text for line in lines for word in line]
    return Shown(fields, words)


def ink_differences(a: Shown, b: Shown) -> Iterator[tuple[str, str | None, str | None]]:
    for name in {**a.fields, **b.fields}:
        before, after = a.fields.get(name), b.fields.get(name)
        if squeezed(before or "") != squeezed(after or ""):
            yield name, before, after
    if max(len(a.words), len(b.words)) > _MOST_WORDS:
        runs = [] if a.words == b.words else [("replace", 0, len(a.words), 0, len(b.words))]
    else:
        runs = list(SequenceMatcher(None, a.words, b.words).get_opcodes())
    for change, start, end, other_start, other_end in runs:
        if change != "equal":
            yield (
                "page",
                " ".join(a.words[start:end]) or None,
                " ".join(b.words[other_start:other_end]) or None,
            )
