"""What the grid says and a page's other frames don't, so that a page without the grid loses nothing."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from designer.models.design.grid import ISSUER, TITLE, TLAY_ROWS, Range
from designer.models.design.texts.placeholders import Placeholder, parse_text, placeholders_in
from designer.models.face.face import Face, TypesetText
from designer.models.face.typeset import SHORTENED
from designer.print.frames.filling import SEPARATOR, fill_field
from designer.print.frames.values import PageValues
from designer.support.text import capitals

_WORD = re.compile(r"[^\W\d_]{2,}")
_ITEM = re.compile(r"\.([0-9]+)")
_SHORTENING = (SHORTENED, "name-cut", "first-name-cut")
_FILLED_COUNT = re.compile(r":count3?(?=[:}])")
_VOID = re.compile(r"\*|\{void")  # the asterisks that keep an unused field from being filled in
_NEAR = 3  # columns between two fields that are read as one
_STATEMENT = 3  # words, from which a wording says something by itself


@dataclass(slots=True)
class _Entry:
    label: str
    words: str
    last: TypesetText
    stands_under_label: bool = False


def remainder(values: PageValues, *, has_grid: bool) -> list[tuple[str | None, str | None, str | None]]:
    """In the grid's order, a label with its value, or else a statement. Field 8 is left out.

    On a page with the grid, only what that has shortened remains.
    """
    face = values.face
    shortened = {finding.where for finding in face.findings if finding.rule in _SHORTENING}
    if has_grid and not shortened:
        return []
    printed = values.printed_facts()
    texts = [text for text in face.printed if text.spans and text.at.row < TLAY_ROWS and not _is_head(text)]
    labels = [text for text in texts if _is_label(text)]
    fields = sorted((text for text in texts if text not in labels), key=lambda text: text.at)
    heads = [label for label in labels if not any(_is_beside(label.at, text.at) for text in fields)]
    entries: list[_Entry] = []
    for text in fields:
        is_rest = text.field.more and any(each.last.field is text.field for each in entries)
        if (has_grid and text.field.name not in shortened) or is_rest or not _says_more(text, face, printed):
            continue
        _add(entries, _entry(text, labels, heads, values))
    found = ((each.label, each.words, None) if each.label else (None, None, each.words) for each in entries)
    return list(dict.fromkeys(found))


def _is_head(text: TypesetText) -> bool:
    """The issuer and the title, which a page has as values of its own."""
    return (
        text.at.row < TITLE.bottom and ISSUER.column <= text.at.column < TITLE.right and not text.field.small
    )


def _is_label(text: TypesetText) -> bool:
    field = text.field
    return field.name.endswith("_label") or (not text.facts and (field.small or field.preprinted))


def _says_more(text: TypesetText, face: Face, printed: Collection[str]) -> bool:
    """A fact that no frame shows, or a statement, be it beside facts or in the place of unset ones."""
    given = [path for path in text.facts if face.facts.values.get(path)]
    if any(path not in printed for path in given):
        return True
    if not given:
        stands_in = bool(text.field.otherwise) and not _VOID.search(text.field.otherwise)
        return len(_WORD.findall(" ".join(text.lines))) > 1 and (stands_in or not text.facts)
    words = face.locale.words[face.locale.language]
    own = [part for part in parse_text(text.field.text) if isinstance(part, str)]
    own += [_first_form(words.get(part.name, "")) for part in placeholders_in(text.field.text) if part.word]
    return any(len(_WORD.findall(each)) >= _STATEMENT for each in own)


def _entry(
    text: TypesetText, labels: list[TypesetText], heads: list[TypesetText], values: PageValues
) -> _Entry:
    """Its label stands just left of the field, or just above it. One with a heading above it joins the value."""
    words = _words(text, values)
    named = (each for each in labels if each.field.name == f"{text.field.name}_label")
    in_row = (*(each for each in labels if _is_beside(each.at, text.at)), *named)
    if beside := next((each for each in in_row if each.at.row == text.at.row), None):
        return _Entry(_label_text(beside, values), words, text)
    if above := next((each for each in heads if _is_above(each.at, text.at)), None):
        if heading := next((each for each in heads if _is_above(each.at, above.at)), None):
            return _Entry(_label_text(heading, values), f"{_label_text(above, values)} {words}", text)
        return _Entry(_label_text(above, values), words, text, stands_under_label=True)
    return _Entry(_fact_label(text, values.face), words, text)


def _add(entries: list[_Entry], new: _Entry) -> None:
    """A field goes on from the one before it, from the last item of its list, or from the one above it."""
    text = new.last
    for entry in reversed(entries):
        before, is_latest = entry.last, entry is entries[-1]
        is_next = is_latest and (before.field is text.field or _is_beside(before.at, text.at))
        is_under = entry.stands_under_label and _is_above(before.at, text.at) and text.facts
        if (is_next or is_under) and new.label in ("", entry.label):
            entry.words += (SEPARATOR if bool(before.facts) == bool(text.facts) else " ") + new.words
            entry.last = text
            return
    entries.append(new)


def _fact_label(text: TypesetText, face: Face) -> str:
    """The grid lets some values stand alone. The word `page_` with the fact's name says what they are."""
    parts = parse_text(text.field.text)
    if len(parts) != 1 or not isinstance(parts[0], Placeholder):
        return ""
    key = "page_" + parts[0].name.replace(".", "_")
    return _first_form(face.locale.words[face.locale.language].get(key, ""))


def _first_form(word: str | tuple[str, ...]) -> str:
    return word if isinstance(word, str) else word[0]


def _label_text(label: TypesetText, values: PageValues) -> str:
    printed = set(values.printed)
    words = _words(label, values)
    values.printed = printed  # a label may count a fact, and doesn't show it
    return words.rstrip(": ")


def _is_beside(left: Range, right: Range) -> bool:
    return left.row == right.row and 0 <= right.column - left.right <= _NEAR


def _is_above(upper: Range, lower: Range) -> bool:
    return upper.bottom == lower.row and upper.column < lower.right and lower.column < upper.right


def _words(text: TypesetText, values: PageValues) -> str:
    """The field's text filled in again, so that nothing in it is shortened or turned into capitals."""
    field = text.field
    numbers = (found[1] for path in text.facts if field.repeat and (found := _ITEM.search(path)))
    item, on_grid = int(next(numbers, 1)), " ".join(" ".join(text.lines).split())
    for source in filter(None, (field.text, field.otherwise)):
        filled = fill_field(_FILLED_COUNT.sub("", source), values, item)
        words = " ".join(filled.text.split())
        if filled.facts or capitals(words) == capitals(on_grid):
            return words.rstrip("/")
    return on_grid.rstrip("/")
