"""What the grid says and a page's other frames don't, so that a page without the grid loses nothing."""

import re
from collections.abc import Collection

from designer.models.design.grid import ISSUER, TITLE, TLAY_ROWS
from designer.models.face.face import Face, TypesetText
from designer.models.face.typeset import SHORTENED
from designer.print.frames.filling import SEPARATOR, fill
from designer.print.frames.values import PageValues

_WORD = re.compile(r"[^\W\d_]{2,}")
_ITEM = re.compile(r"\.([0-9]+)")
_SHORTENING = (SHORTENED, "name-cut", "first-name-cut")
_FILLED_COUNT = re.compile(r":count3?(?=[:}])")
_NEAR = 3  # columns between two fields that are read as one


def remainder(values: PageValues, *, has_grid: bool) -> list[tuple[str, str]]:
    """Each statement with the label that the grid gives it, in the grid's order. Field 8 is left out.

    On a page with the grid, only what that has shortened remains.
    """
    face = values.face
    shortened = {finding.where for finding in face.findings if finding.rule in _SHORTENING}
    if has_grid and not shortened:
        return []
    printed = values.printed_facts()
    texts = [text for text in face.printed if text.spans and text.at.row < TLAY_ROWS and not _is_head(text)]
    labels = [text for text in texts if _is_label(text)]
    entries: list[tuple[str, str]] = []
    before: TypesetText | None = None
    for text in sorted(texts, key=lambda text: text.at):
        if text in labels or (has_grid and text.field.name not in shortened):
            continue
        if not _says_more(text, face, printed) or (before and before.field is text.field and text.field.more):
            continue
        label, words = _label_of(text, labels), _words(text, values)
        if before and not label and _goes_on(before, text):
            between = SEPARATOR if before.facts and text.facts else " "
            entries[-1] = (entries[-1][0], f"{entries[-1][1]}{between}{words}")
        else:
            entries.append((label, words))
        before = text
    return list(dict.fromkeys(entries))


def _is_head(text: TypesetText) -> bool:
    """The issuer and the title, which a page has as values of its own."""
    return (
        text.at.row < TITLE.bottom and ISSUER.column <= text.at.column < TITLE.right and not text.field.small
    )


def _is_label(text: TypesetText) -> bool:
    field = text.field
    return field.name.endswith("_label") or (not text.facts and (field.small or field.preprinted))


def _says_more(text: TypesetText, face: Face, printed: Collection[str]) -> bool:
    """A fact that no frame shows, or a statement without facts."""
    if not text.facts:
        return len(_WORD.findall(" ".join(text.lines))) > 1
    return any(face.facts.values.get(path) and path not in printed for path in text.facts)


def _label_of(text: TypesetText, labels: list[TypesetText]) -> str:
    """The label just left of the field, or else the one just above it."""
    at = text.at
    beside = [each for each in labels if each.at.row == at.row and 0 <= at.column - each.at.right <= _NEAR]
    above = [
        each
        for each in labels
        if each.at.bottom == at.row and each.at.column < at.right and at.column < each.at.right
    ]
    return next((" ".join(" ".join(each.lines).split()).rstrip(":") for each in (*beside, *above)), "")


def _goes_on(before: TypesetText, text: TypesetText) -> bool:
    is_beside = before.at.row == text.at.row and 0 <= text.at.column - before.at.right <= _NEAR
    return is_beside or (before.field is text.field and not text.field.repeat)


def _words(text: TypesetText, values: PageValues) -> str:
    """The field's text filled in again, so that nothing in it is shortened or turned into capitals."""
    field = text.field
    numbers = (found[1] for path in text.facts if field.repeat and (found := _ITEM.search(path)))
    filled = fill(_FILLED_COUNT.sub("", field.text), values, int(next(numbers, 1)), plain=True)
    return " ".join((filled.text if filled.facts else " ".join(text.lines)).split())
