"""Help with a frame's markup in a text box: buttons and keys that set the marks, and a look that shows them."""

import re
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QFont, QKeyEvent, QKeySequence, QSyntaxHighlighter, QTextCursor, QTextDocument
from PySide6.QtWidgets import QPlainTextEdit, QToolButton

from designer.ui.common.theme import colour, paper_colour
from designer.ui.common.widgets import tool_button

_LINE_MARK = re.compile(r"#{1,3} +| *(?:[-*•]|[0-9]{1,3}[.)]) +")
_STYLED = re.compile(r"(?<![\\*.])(\*{1,3})(?=[^\s*]).*?(?<=[^\s*\\.])\.?\1(?!\*)")
_PLACEHOLDER = re.compile(r"\{\?|\?\}|\{[^{}]*\}|\]\([^\s()]*\)")
_KEEP = QTextCursor.MoveMode.KeepAnchor
_Keys = QKeySequence.StandardKey
_LINK = "https://example.org"


class MarkupStyle(QSyntaxHighlighter):
    """With `on_paper` it takes the light theme's colours."""

    def __init__(self, document: QTextDocument, *, on_paper: bool = False) -> None:
        super().__init__(document)
        self._colour = paper_colour if on_paper else colour

    def highlightBlock(self, text: str) -> None:
        if mark := _LINE_MARK.match(text):
            if text.startswith("#"):
                self._restyle(0, len(text), bold=True, italic=False)
            self.setFormat(0, mark.end(), self._colour("muted"))
        for found in _STYLED.finditer(text):
            stars = len(found[1])
            self._restyle(found.start(), len(found[0]), bold=stars > 1, italic=stars != 2)
            for start in (found.start(), found.end() - stars):
                self.setFormat(start, stars, self._colour("faint"))
        for found in _PLACEHOLDER.finditer(text):
            look = self.format(found.start())
            look.setForeground(self._colour("accent_text"))
            self.setFormat(found.start(), len(found[0]), look)

    def _restyle(self, start: int, length: int, *, bold: bool, italic: bool) -> None:
        look = self.format(start)
        look.setFontWeight(QFont.Weight.Bold if bold else look.fontWeight())
        look.setFontItalic(italic)
        self.setFormat(start, length, look)


def mark_buttons(box: QPlainTextEdit, offer_facts: Callable[[], object]) -> list[QToolButton]:
    """Buttons that leave the focus in the box."""

    def insert_fact() -> None:
        box.insertPlainText("{")
        offer_facts()

    def in_box(act: Callable[[], object]) -> None:
        box.setFocus()
        act()

    acts: tuple[tuple[str, str, Callable[[], object]], ...] = (
        ("format-bold", "Bold", partial(_enclose, box, "**")),
        ("format-italic", "Italic", partial(_enclose, box, "*")),
        ("format-header-1", "Large heading", partial(_mark_lines, box, "# ")),
        ("format-header-2", "Heading", partial(_mark_lines, box, "## ")),
        ("format-list-bulleted", "List", partial(_mark_lines, box, "- ")),
        ("link-variant", "Link", partial(_link, box)),
        ("code-braces", "Insert a fact", insert_fact),
    )
    buttons = [tool_button(icon_name, name, partial(in_box, act)) for icon_name, name, act in acts]
    for each in buttons:
        each.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return buttons


def claims(event: QEvent) -> bool:
    """Keep Ctrl+B and Ctrl+I from the window's shortcuts. Returns whether the event asked about one."""
    if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride and _is_mark_key(event):
        event.accept()
        return True
    return False


def _is_mark_key(event: QKeyEvent) -> bool:
    return event.matches(_Keys.Bold) or event.matches(_Keys.Italic)


def take_key(box: QPlainTextEdit, event: QKeyEvent) -> bool:
    """Act on Ctrl+B and Ctrl+I, and on Enter in a list. Returns whether the key was one of these."""
    if _is_mark_key(event):
        _enclose(box, "**" if event.matches(_Keys.Bold) else "*")
        return True
    cursor = box.textCursor()
    line = cursor.block().text()
    item = None if line.startswith("#") else _LINE_MARK.match(line)
    if item and event.text() == " " and cursor.atBlockEnd() and line[item.end() :] == item[0].strip():
        cursor.movePosition(QTextCursor.MoveOperation.Left, _KEEP, len(line) - item.end())
        cursor.removeSelectedText()  # Enter has made the item's mark already
        return True
    if (
        event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        or not item
        or cursor.positionInBlock() < item.end()
    ):
        return False
    if item[0] == line:  # an empty item ends the list
        cursor.movePosition(QTextCursor.MoveOperation.StartOfBlock, _KEEP)
        cursor.removeSelectedText()
    else:
        cursor.insertText("\n" + re.sub(r"[0-9]+", lambda number: str(int(number[0]) + 1), item[0]))
    box.ensureCursorVisible()
    return True


def _enclose(box: QPlainTextEdit, stars: str) -> None:
    """Put stars around each line of the selection, or around the word at the cursor, or take them away."""
    cursor = box.textCursor()
    if not cursor.hasSelection():
        cursor.select(QTextCursor.SelectionType.WordUnderCursor)
    if not cursor.hasSelection():
        cursor.insertText(stars * 2)
        cursor.setPosition(cursor.position() - len(stars))
        box.setTextCursor(cursor)
        return
    start, end, letter = cursor.selectionStart(), cursor.selectionEnd(), box.document().characterAt
    while start and letter(start - 1) == "*" == letter(end):
        start, end = start - 1, end + 1
    cursor.setPosition(start)
    cursor.setPosition(end, _KEEP)
    cursor.insertText("\n".join(_toggled(line, stars) for line in cursor.selectedText().split("\u2029")))
    cursor.setPosition(start, _KEEP)
    box.setTextCursor(cursor)


def _toggled(line: str, stars: str) -> str:
    head = mark[0] if (mark := _LINE_MARK.match(line)) else ""
    found = re.fullmatch(r"(\s*)(\*{0,3})(\S.*?)\2(\s*)", line[len(head) :])
    if not found:
        return line
    before, present, words, after = found.groups()
    count = len(present) - len(stars) if len(present) in (len(stars), 3) else len(present) + len(stars)
    return f"{head}{before}{'*' * count}{words}{'*' * count}{after}"


def _mark_lines(box: QPlainTextEdit, mark: str) -> None:
    """Start the selected lines with a mark in place of any other, or take it away."""
    cursor = box.textCursor()
    start, end = cursor.selectionStart(), cursor.selectionEnd()
    cursor.setPosition(box.document().findBlock(start).position())
    cursor.setPosition(end, _KEEP)
    cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, _KEEP)
    lines = cursor.selectedText().split("\u2029")
    mark = "" if all(line.startswith(mark) for line in lines) else mark
    bare = (line[found.end() :] if (found := _LINE_MARK.match(line)) else line for line in lines)
    cursor.insertText("\n".join(mark + line for line in bare))
    box.setTextCursor(cursor)


def _link(box: QPlainTextEdit) -> None:
    """Make the selection a link, and select its address to be typed over."""
    cursor = box.textCursor()
    cursor.insertText(f"[{cursor.selectedText() or 'link'}]({_LINK})")
    end = cursor.position() - 1
    cursor.setPosition(end - len(_LINK))
    cursor.setPosition(end, _KEEP)
    box.setTextCursor(cursor)
