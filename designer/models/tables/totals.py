"""Finds the rows of a table that only add up those above them."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal

from designer.models.tables.cells import amount_parts
from designer.models.tables.columns import Column
from designer.support.errors import InputError

_WORDS = (
    r"(?:grand |sub-?|sous-)?tota+l[ei]?(?: général| generale)?|(?:zwischen|gesamt|end)?sum(?:me|a)?|somm[ae]|som"
    r"|(?:ins)?gesamt(?:ergebnis|betrag)?|(?:teil)?ergebnis|eindtotaal|razem|łącznie|ogółem|σ|∑"
)
_LABEL = re.compile(rf"(?:{_WORDS})(?: ?\(.*\))? ?[:=]?", re.IGNORECASE)
_HALF_CENT = Decimal("0.005")


def is_total_label(cell: str) -> bool:
    return bool(_LABEL.fullmatch(cell))


def summing_rows(
    columns: Sequence[Column], rows: Callable[[], Iterable[list[str]]], marks: Mapping[int, str]
) -> list[int]:
    """The indexes of rows that hold nothing but a sum: of all rows above, or of those since the last such row."""
    amounts, counts = (
        [at for at, column in enumerate(columns) if column.fact and column.fact.type == kind]
        for kind in ("money", "count")
    )
    summed = [*amounts, *counts]
    others = [
        at
        for at, each in enumerate(columns)
        if at not in summed and each.kind != "note" and each.path != "currency"
    ]
    if not summed or not others:
        return []
    bare = {
        index
        for index, cells in enumerate(rows())
        if all(map(is_total_label, filter(None, map(cells.__getitem__, others))))
    }
    found: list[int] = []
    whole, part = dict.fromkeys(summed, Decimal()), dict.fromkeys(summed, Decimal())
    tickets = since = 0
    for index, cells in enumerate(rows() if bare else ()):
        values = {at: _number(cells[at], marks[at]) for at in summed if cells[at]}
        if index in bare:
            telling = [at for at in amounts if values.get(at)] or [at for at in counts if values.get(at)]
            least = 1 if any(map(is_total_label, cells)) else 2
            if any(
                size >= least and abs(values[at] - sums[at]) < _HALF_CENT
                for sums, size in ((whole, tickets), (part, since))
                for at in telling
            ):
                found.append(index)
                part, since = dict.fromkeys(summed, Decimal()), 0
                continue
        for at, value in values.items():
            whole[at] += value
            part[at] += value
        # Where no row says more than its numbers, a sum is a coincidence.
        tickets, since = tickets + (index not in bare), since + (index not in bare)
    return found


def _number(cell: str, mark: str) -> Decimal:
    """0 for a cell that can't be read, which its row reports."""
    try:
        text = amount_parts(cell, mark)[0].replace(",", ".")
    except InputError:
        return Decimal()
    return Decimal(text) if re.fullmatch(r"[0-9]{1,15}(\.[0-9]{1,20})?", text) else Decimal()
