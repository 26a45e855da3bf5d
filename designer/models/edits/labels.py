"""The labels in a field's text: words of the wording, and what a team has typed. Each has a text per language."""

import re
from typing import NamedTuple

from designer.models.design.design import Design
from designer.models.design.layout import Field
from designer.models.design.texts.placeholders import placeholders_in
from designer.models.design.texts.wording import words_of
from designer.models.edits.arrange import free_name
from designer.models.edits.customise import set_word
from designer.models.edits.edits import set_elements
from designer.models.facts.stations import folded

FORMS = " | "  # between the forms of a word with a plural
_TYPED_OR_NOT = re.compile(r"\{\{|\}\}|\{\?|\?\}|\{[^{}]*\}|(?P<typed>(?:[^{}?]|\?(?!\}))+)")
_LABEL = re.compile(r"[^\W\d_](?:.*[^\W_])?", re.DOTALL)  # from the first letter to the last letter or digit
_LONGEST_KEY = 30


class Label(NamedTuple):
    """A word of the wording, or else the text that is typed at `start`."""

    word: str = ""
    typed: str = ""
    start: int = 0
    is_second: bool = False  # it is printed in the second language


def labels_in(text: str) -> list[Label]:
    """In the order of the text."""
    labels = []
    for part in _TYPED_OR_NOT.finditer(text):
        if typed := part["typed"]:
            found = _LABEL.search(typed)
            labels += [Label("", found[0], part.start() + found.start())] if found else []
        elif part[0] not in ("{?", "?}"):
            for each in placeholders_in(part[0]):
                words = [each.name] if each.word else ["price"] if "price" in each.formats else []
                words += ["adults", "children"] if "party" in each.formats else []
                labels += [
                    Label(word, is_second=bool({"second", "further"} & {*each.formats})) for word in words
                ]
    return list(dict.fromkeys(labels))


def joined(forms: str | tuple[str, ...]) -> str:
    return forms if isinstance(forms, str) else FORMS.join(forms)


def word_text(design: Design, language: str, word: str) -> str:
    """As it is printed in that language. Empty where the language lacks the word."""
    return joined(words_of(language, design.wording).get(word, ""))


def reword(design: Design, language: str, word: str, text: str) -> Design:
    """No text, or the installed one, lets the installed wording count again."""
    installed = words_of(language, {}).get(word, "")
    has_plural = isinstance(installed or words_of("en", {}).get(word), tuple)
    forms = tuple(each.strip() for each in text.split("|")) if has_plural else (text,)
    return set_word(design, language, word, forms if text and text != joined(installed) else ())


def translate(design: Design, coupon: int, field: Field, label: Label, texts: dict[str, str]) -> Design:
    """Make a typed label a word of the design's wording, with these texts by language."""
    taken = {word for words in design.wording.values() for word in words}
    stem = re.sub(r"[^a-z0-9]+", "_", folded(label.typed))[:_LONGEST_KEY].strip("_")
    word = free_name(f"own_{stem or 'label'}", taken)
    for language, text in texts.items():
        design = reword(design, language, word, text)
    text = f"{field.text[: label.start]}{{@{word}}}{field.text[label.start + len(label.typed) :]}"
    return set_elements(design, coupon, {field.name: field.changed(text=text)})
