"""Typing into a frame on the canvas."""

from PySide6.QtCore import QEvent, QPoint, QRect, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent, QTextCursor
from PySide6.QtWidgets import QFrame, QPlainTextEdit

from designer.models.design.page import Frame
from designer.models.design.texts.wording import languages
from designer.models.edits import arrange_frames, frame_texts
from designer.print.page.display_list import MM_PER_INCH
from designer.support.errors import InputError
from designer.ui.canvas.frame_places import FramePlace
from designer.ui.canvas.guides import RULER
from designer.ui.canvas.scene import Scene
from designer.ui.common.layouts import across
from designer.ui.common.widgets import for_editor, label, set_role
from designer.ui.panels.forms import markup
from designer.ui.panels.forms.controls import is_leaving
from designer.ui.panels.forms.suggestions import Suggestions
from designer.ui.panels.forms.texts import placeholder_suggestions, raw_text

_FONT_PIXELS = (13, 22)
_LEAST_WIDTH, _IN_VIEW = 300, 130  # pixels


class FrameEditor(QPlainTextEdit):
    """It shows the frame's text with its marks and placeholders. Every key changes the design at once.

    In a frame that prints the conditions of use it starts with those, and Tab goes to the frame's own text.
    """

    MERGE = "typing into a frame"

    def __init__(self, canvas: Scene) -> None:
        super().__init__(canvas.viewport())
        self._canvas, self._document = canvas, canvas.document
        self._place: FramePlace | None = None
        self._problem = self._text = ""
        self._applying = self._is_new = self._in_conditions = False
        self.suggestions = Suggestions(self)
        self._bar: QFrame | None = None
        self._hint = label(role="hint")
        self._hint.setParent(canvas.viewport())
        self.setObjectName("place")
        self.setAccessibleName("Frame text")
        self.setProperty("ownUndo", True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.document().setDocumentMargin(3)
        self._style = markup.MarkupStyle(self.document(), on_paper=True)
        self.hide()
        self._hint.hide()
        self.textChanged.connect(self._apply)
        self._document.changed.connect(self._changed_elsewhere)
        self._document.selection_changed.connect(self._changed_elsewhere)
        canvas.zoomed.connect(self._arrange)

    def begin(self, place: FramePlace, *, is_new: bool = False) -> None:
        """Start typing at the text's end. A new frame's first line is selected."""
        self._document.end_gesture()
        self._place, self._is_new = place, is_new
        self._load(conditions=frame_texts.prints_conditions(place.frame))
        if is_new:
            cursor = self.textCursor()
            cursor.setPosition(len(self._text) - len(self._text.lstrip("# ")))
            cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
            self.setTextCursor(cursor)
        self._canvas.bring_into_view(place.box._replace(height=_IN_VIEW / self._canvas.scale))
        if not self._bar:  # late, since its icons would delay the launch
            self._bar = QFrame(self._canvas.viewport())
            self._bar.setObjectName("marks")
            self._bar.setLayout(
                across(*markup.mark_buttons(self, self._offer), margins=(2, 2, 2, 2), spacing=0)
            )
        self._bar.setVisible(place.frame.kind != "qr" and not place.frame.plain)
        self.show()
        self._hint.show()
        self.setFocus()
        self._arrange()
        self.ensureCursorVisible()

    def finish(self) -> None:
        """End the typing. The last text that could be taken stays, and a new frame without any is removed."""
        if not self._place:
            return
        frame = self._frame
        self._close()
        if self._problem:
            self._document.message.emit(f"The last keys were not taken. {self._problem}")
        if self._is_new and not frame.text.strip():
            self._document.edit_page("Delete", arrange_frames.remove(self._document.page, [frame.name]))
        self._document.end_gesture()

    def event(self, event: QEvent) -> bool:
        return markup.claims(event) or super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.suggestions.wants(event):
            return
        ends = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and (
            event.modifiers() & Qt.KeyboardModifier.ControlModifier or self._frame.kind == "qr"
        )
        if event.key() == Qt.Key.Key_Tab and frame_texts.prints_conditions(self._frame):
            self._document.end_gesture()
            self._load(conditions=not self._in_conditions)
            self._arrange()
        elif ends or event.key() in (Qt.Key.Key_Escape, Qt.Key.Key_Tab):
            self.finish()
        elif not markup.take_key(self, event):
            super().keyPressEvent(event)
            if self._place and (event.text() or self.suggestions.view.isVisible()):
                self._offer()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if is_leaving(event):
            self.finish()

    @property
    def _language(self) -> str:
        return self._document.face.locale.language

    @property
    def _frame(self) -> Frame:
        frame = self._document.page.frame(self._place.frame.name) if self._place else None
        assert frame, "typing ends when the design changes under it"
        return frame

    def _load(self, *, conditions: bool) -> None:
        own = frame_texts.text_in(self._frame, self._language)
        self._in_conditions, self._problem = conditions, ""
        self._text = self._document.design.conditions if conditions else own
        self.setPlainText(self._text)
        self.moveCursor(QTextCursor.MoveOperation.End)

    def _apply(self) -> None:
        if not self._place or (text := raw_text(self)) == self._text:
            return
        document, self._text, self._applying = self._document, text, True
        try:
            if self._in_conditions:
                document.edit("Type", frame_texts.with_conditions(document.design, text), self.MERGE)
            else:
                page = frame_texts.set_text(document.page, self._frame.name, self._language, text)
                document.edit_page("Type", page, self.MERGE)
            self._problem = ""
        except InputError as cause:
            self._problem = for_editor(cause.without_place)
        finally:
            self._applying = False
        self._arrange()

    def _offer(self) -> None:
        under = self.cursorRect().adjusted(0, 0, 0, 6)
        self.suggestions.offer(placeholder_suggestions(self, self._document), under, first=True)
        self._arrange()

    def _changed_elsewhere(self) -> None:
        if self._place and not self._applying:
            self._close()

    def _close(self) -> None:
        self._place = None
        self.suggestions.view.hide()
        if self.window().focusWidget() is self:
            self._canvas.setFocus()
        for part in (self, self._hint, self._bar):
            if part:
                part.hide()

    def _arrange(self) -> None:
        """Lie over the frame, as far as it is in view, with the marks above and a hint below."""
        if not self._place or not self._bar:
            return
        canvas, frame, font = self._canvas, self._frame, self.font()
        pixels = round(frame.size * MM_PER_INCH / 72 * canvas.scale)
        font.setPixelSize(max(_FONT_PIXELS[0], min(pixels, _FONT_PIXELS[1])))
        self.setFont(font)
        self._bar.adjustSize()
        room = canvas.viewport().rect().adjusted(RULER + 4, RULER + self._bar.height() + 6, -4, -26)
        rect = canvas.pixels(self._place.box).toAlignedRect().adjusted(-4, -4, 4, 4)
        needed = (self.document().lineCount() + 1) * self.fontMetrics().lineSpacing() + 12
        rect.setWidth(min(max(rect.width(), _LEAST_WIDTH), room.width()))
        rect.setHeight(min(max(rect.height(), needed), room.height()))
        rect.moveLeft(max(room.left(), min(rect.left(), room.right() - rect.width())))
        rect.moveTop(max(room.top(), min(rect.top(), room.bottom() - rect.height())))
        self.setGeometry(rect)
        self._bar.move(rect.left(), rect.top() - self._bar.height() - 3)
        self._say(frame, rect, room)

    def _say(self, frame: Frame, under: QRect, room: QRect) -> None:
        problem = "" if self.suggestions.view.isVisible() else self._problem
        what = {"qr": "The link", "table": "The text above the table"}.get(frame.kind, "Text")
        if self._language in frame.versions:
            what += f" in {languages().get(self._language, self._language)}"
        if frame_texts.prints_conditions(frame):
            first, second = ("Conditions of use", "The frame's own text")[:: 1 if self._in_conditions else -1]
            what = f"{first}  ·  Tab: {second.lower()}"
        hint = problem or f"{what}  ·  {{ inserts a fact  ·  Esc ends"
        set_role(self._hint, "refusal" if problem else "hint")
        self._hint.setText(
            self._hint.fontMetrics().elidedText(hint, Qt.TextElideMode.ElideRight, room.width() - 20)
        )
        self._hint.adjustSize()
        self._hint.move(QPoint(min(under.left(), room.right() - self._hint.width()), under.bottom() + 5))
