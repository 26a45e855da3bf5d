"""Inputs that know a design's placeholders and conditions, and complete them."""

import re
from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent, QSyntaxHighlighter, QTextCursor
from PySide6.QtWidgets import QApplication, QPlainTextEdit

from designer.models.design.texts.placeholders import FORMATS
from designer.models.design.texts.wording import inflect, words_of
from designer.models.face.used_facts import facts_used
from designer.ui.common.painting import mono_font
from designer.ui.common.theme import colour
from designer.ui.document import Document
from designer.ui.panels.forms import markup
from designer.ui.panels.forms.controls import Control, is_leaving
from designer.ui.panels.forms.suggestions import Suggestion, Suggestions

_OPEN = re.compile(r"(?<!\{)(?:\{\{)*\{(?P<word>@?)(?:(?P<name>[\w.*]+)(?::\w+)*:)?(?P<typed>[\w.*]*)$")
_NAMED = re.compile(r"\{(?P<word>@?)(?P<name>[\w.*]+)[^{}]*\}")
_PLACEHOLDER = re.compile(r"\{\{|\}\}|(\{\?|\?\}|\{[^{}]*\})")


class TextBox(QPlainTextEdit, Control):
    """Text with placeholders. A brace, or Ctrl+Space, lists the facts; `{@` the words; a colon the formats."""

    def __init__(self, document: Document, lines: int = 3) -> None:
        super().__init__()
        self._document, self._text = document, ""
        self.suggestions = Suggestions(self)
        self._tint: QSyntaxHighlighter = _Tint(self.document())
        self.setFont(mono_font(12))
        self.setTabChangesFocus(True)
        self.setUndoRedoEnabled(False)
        self.document().setDocumentMargin(2)
        self.setFixedHeight(lines * self.fontMetrics().lineSpacing() + 16)
        self.textChanged.connect(self._typed)

    def show_value(self, text: str) -> None:
        if text != self._text:
            self._text = text
            self.setPlainText(text)
            if self.hasFocus():
                self.moveCursor(QTextCursor.MoveOperation.End)

    def show_hint(self, text: str) -> None:
        self.setPlaceholderText(text)

    @property
    def is_choosing(self) -> bool:
        return self.suggestions.view.isVisible()

    def start_placeholder(self) -> None:
        if not self.hasFocus():
            self.setFocus()
            self.moveCursor(QTextCursor.MoveOperation.End)
        if not _OPEN.search(_before(self)):
            self.insertPlainText("{")
        self._offer()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.suggestions.wants(event):
            return
        if event.key() == Qt.Key.Key_Escape:
            self.row.cancel()
        elif event.key() == Qt.Key.Key_Space and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.start_placeholder()
        else:
            super().keyPressEvent(event)
            if event.text() or self.suggestions.view.isVisible():
                self._offer()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if is_leaving(event):
            self.row.finish()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self._text:
            self._tint.rehighlight()

    def _typed(self) -> None:
        text = raw_text(self)
        if text != self._text:
            self._text = text
            self.row.type(text)

    def _offer(self) -> None:
        under = self.cursorRect()
        under.moveLeft(0)
        self.suggestions.offer(
            placeholder_suggestions(self, self._document), under.adjusted(0, 0, 0, 6), first=True
        )


class MarkupBox(TextBox):
    """A frame's text. Ctrl+B and Ctrl+I set marks, and Enter goes on with a list."""

    def __init__(self, document: Document, lines: int = 6) -> None:
        super().__init__(document, lines)
        self._tint.setDocument(None)
        self._tint = markup.MarkupStyle(self.document())
        self.setFont(QApplication.font())
        self.marks = markup.mark_buttons(self, self._offer)

    def event(self, event: QEvent) -> bool:
        return markup.claims(event) or super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not self.suggestions.wants(event) and not markup.take_key(self, event):
            super().keyPressEvent(event)


class _Tint(QSyntaxHighlighter):
    def highlightBlock(self, text: str) -> None:
        for found in _PLACEHOLDER.finditer(text):
            if found[1]:
                self.setFormat(found.start(), len(found[1]), colour("accent_text"))


def placeholder_suggestions(box: QPlainTextEdit, document: Document) -> list[Suggestion]:
    """Suggestions that complete the placeholder at the box's cursor."""
    if not (found := _OPEN.search(_before(box))):
        return []
    names = FORMATS if found["name"] else spoken_words(document) if found["word"] else fact_labels(document)
    return [
        Suggestion(name, names[name], partial(_complete, box, len(found["typed"]), name))
        for name in matching(names, found["typed"])
    ]


def raw_text(box: QPlainTextEdit) -> str:
    """toPlainText() would turn a no-break space into a blank."""
    return box.document().toRawText().replace("\u2029", "\n").replace("\u2028", "\n")


def readable(text: str, document: Document) -> str:
    """A text on one line, with each word in the ticket's language and each fact's label in its place."""
    words, catalogue = spoken_words(document), document.design.catalogue

    def name(found: re.Match[str]) -> str:
        if found["word"]:
            return words.get(found["name"], found["name"])
        fact = catalogue.find(found["name"].replace("*", "1"))
        return fact.label if fact else found["name"]

    return " ".join(re.sub(r"\{\?|\?\}|[*#]", "", _NAMED.sub(name, text)).split())


def spoken_words(document: Document) -> dict[str, str]:
    """Each word's name, and the word in the ticket's language."""
    language, kept = document.face.facts.text("language"), document.design.wording
    words = words_of("en", kept) | words_of(language, kept)
    return {name: inflect(forms, None) for name, forms in words.items()}


def _before(box: QPlainTextEdit) -> str:
    cursor = box.textCursor()
    cursor.clearSelection()
    cursor.movePosition(QTextCursor.MoveOperation.StartOfBlock, QTextCursor.MoveMode.KeepAnchor)
    return cursor.selectedText()


def _complete(box: QPlainTextEdit, typed: int, name: str) -> None:
    cursor = box.textCursor()
    rest = re.match(r"([\w.*]*)(?:\([\w.*]*\))?(?::\w+)*\}", cursor.block().text()[len(_before(box)) :])
    start = cursor.position() - typed
    cursor.setPosition(start)
    cursor.setPosition(start + typed + (len(rest[1]) if rest else 0), QTextCursor.MoveMode.KeepAnchor)
    cursor.insertText(name if rest else f"{name}}}")
    box.setTextCursor(cursor)


def fact_labels(document: Document) -> dict[str, str]:
    """Names and labels: the design's own facts, those in use, and then all others."""
    catalogue = document.design.catalogue
    own = (catalogue[name] for name in document.design.own_facts)
    names = {fact.name: fact.label for fact in (*own, *facts_used(document.design, document.coupon))}
    for fact in catalogue.facts.values():
        names.setdefault(fact.short or fact.path.replace("*", "1"), fact.label)
    lists = {each.repeat.over for each in document.selected if each.repeat}
    lists |= {frame.over for frame in document.selected_frames if frame.kind == "table" and frame.over}
    items = {fact.path: fact.label for fact in catalogue.facts.values() if fact.list in lists}
    if not document.frame_selection:
        return items | names
    from designer.print.frames.values import PAGE_LISTS, PAGE_VALUES

    items |= {f"{name}.*.{key}": "" for name in lists & PAGE_LISTS.keys() for key in PAGE_LISTS[name]}
    return items | names | {name: about for name, about in PAGE_VALUES.items() if name not in names}


def matching(names: dict[str, str], typed: str) -> Iterable[str]:
    typed = typed.lower()
    found = [name for name, caption in names.items() if typed in name.lower() or typed in caption.lower()]
    return sorted(found, key=lambda name: (name != typed, not name.startswith(typed)))
