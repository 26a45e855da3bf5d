"""Editing a field on the canvas. What is typed into a field that shows a fact sets that fact."""

from dataclasses import replace

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent, QTextCursor
from PySide6.QtWidgets import QPlainTextEdit

from designer.models.design.layout import Field
from designer.models.edits import arrange
from designer.models.edits.edits import set_elements
from designer.models.face.used_facts import facts_of
from designer.support.errors import InputError
from designer.ui.canvas.scene import Scene
from designer.ui.canvas.sheet import Place
from designer.ui.common.widgets import for_editor, label, set_role
from designer.ui.panels.forms.suggestions import Suggestions

_MERGE = "typing"
_Wrap = QPlainTextEdit.LineWrapMode


class PlaceEditor(QPlainTextEdit):
    """Every key changes the design at once. Tab goes through the field's facts, and then to its own text."""

    def __init__(self, canvas: Scene) -> None:
        super().__init__(canvas.viewport())
        self._canvas, self._document = canvas, canvas.document
        self._place: Place | None = None
        self._targets: list[str] = []  # facts by name; "" is the field's own text
        self._problem = ""
        self._applying = self._growing = False
        self.suggestions = Suggestions(self)
        self._hint = label(role="hint")
        self._hint.setParent(canvas.viewport())
        self.setObjectName("place")
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.document().setDocumentMargin(0)
        self.hide()
        self._hint.hide()
        self.textChanged.connect(self._apply)
        self._document.changed.connect(self._changed_elsewhere)
        self._document.selection_changed.connect(self._changed_elsewhere)
        canvas.zoomed.connect(self._arrange)

    def begin(self, place: Place, *, growing: bool = False) -> None:
        """Start editing the field at `place`. With `growing`, the field widens to fit what is typed."""
        field, catalogue = place.element, self._document.design.catalogue
        assert isinstance(field, Field)
        item = (
            field.places.index(place.at) + field.repeat.first
            if field.repeat and place.at in field.places
            else 1
        )
        shown = facts_of(field.model_copy(update={"when": "", "repeat": None}), catalogue, item)
        facts = (catalogue.find(path) or catalogue[f"{path}.1"] for path in shown)
        self._targets = [
            fact.name for fact in facts if not fact.derived or self._document.fact_text(fact.name)
        ]
        self._targets += [] if field.locked else [""]
        if not self._targets:
            self._canvas.may_change()
            return
        self._place, self._growing = place, growing
        wraps = place.at.height > 1 and not growing
        self.setLineWrapMode(_Wrap.WidgetWidth if wraps else _Wrap.NoWrap)
        self.show()
        self._hint.show()
        self.setFocus()
        self._load()

    def finish(self, *, keep: bool = True) -> None:
        if self._place:
            self._settle(keep)
            self._close()

    def event(self, event: QEvent) -> bool:
        tab = isinstance(event, QKeyEvent) and event.key() in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
        if not (
            self._place and tab and isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress
        ):
            return super().event(event)
        if not self.suggestions.wants(event) and not self._problem:
            step = 1 if event.key() == Qt.Key.Key_Tab else -1
            self._targets = self._targets[step:] + self._targets[:step]
            self._load()
        return True

    def keyPressEvent(self, event: QKeyEvent) -> None:
        entered = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if entered and not self.suggestions.view.currentIndex().isValid():
            self.suggestions.view.hide()
        if self.suggestions.wants(event):
            return
        if event.key() == Qt.Key.Key_Escape:
            self.finish(keep=False)
        elif not entered:
            super().keyPressEvent(event)
            if event.text() and self._place:
                self._suggest()
        elif event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.insertPlainText("\n")
        elif not self._problem:
            self.finish()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() not in (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason):
            self.finish()

    @property
    def _field(self) -> Field:
        field = self._document.layout.element(self._place.element.name) if self._place else None
        assert isinstance(field, Field), "typing ends when the design changes under it"
        return field

    def _load(self) -> None:
        self._document.end_gesture()
        target, self._problem, self._applying = self._targets[0], "", True
        self.setPlainText(self._document.fact_text(target) if target else self._field.text)
        self._applying = False
        self.moveCursor(QTextCursor.MoveOperation.End)
        self.selectAll()
        self._arrange()

    def _apply(self) -> None:
        if self._applying or not self._place:
            return
        document, text, self._applying = self._document, self.toPlainText(), True
        try:
            if target := self._targets[0]:
                document.set_facts({target: text}, _MERGE)
            else:
                field = self._field.changed(text=text)
                if self._growing and "{" not in text:
                    at, lines = self._place.at, text.split("\n")
                    at = replace(at, height=len(lines), width=max(at.width, *map(len, lines)))
                    field = field.changed(at=str(arrange.clamped_to_grid(at, document.design.settings.grid)))
                document.edit(
                    "Type", set_elements(document.design, document.coupon, {field.name: field}), _MERGE
                )
            self._problem = ""
        except InputError as cause:
            self._problem = for_editor(cause)
        finally:
            self._applying = False
        self._arrange()

    def _suggest(self) -> None:
        from designer.ui.panels.facts.controls import station_suggestions
        from designer.ui.panels.forms.texts import placeholder_suggestions

        if target := self._targets[0]:
            path = self._document.design.catalogue[target].path
            try:
                offered = station_suggestions(self._document.design, path, self.toPlainText(), self._take)
            except InputError as cause:  # an imported list that has been damaged
                self._document.message.emit(str(cause))
                return
        else:
            offered = placeholder_suggestions(self, self._document)
        self.suggestions.offer(
            offered, self.rect().adjusted(0, 0, 0, self._hint.height() + 6), first=not target
        )

    def _take(self, facts: dict[str, str]) -> None:
        """Set the facts of a chosen suggestion, and end the editing."""
        self._document.set_facts(facts, _MERGE)
        self.finish()

    def _settle(self, keep: bool) -> None:
        """End the gesture. Its changes are undone unless `keep` is set and the last text was accepted."""
        if self._problem and keep:
            self._document.message.emit(f"Not changed. {self._problem}")
        if self._problem or not keep:
            self._applying = True
            self._document.abandon_gesture(_MERGE)
            self._applying = False
        self._document.end_gesture()

    def _changed_elsewhere(self) -> None:
        if self._place and not self._applying:
            self._close()

    def _close(self) -> None:
        self._place = None
        self.suggestions.view.hide()
        if self.window().focusWidget() is self:
            self._canvas.setFocus()
        self.hide()
        self._hint.hide()

    def _arrange(self) -> None:
        if not self._place:
            return
        canvas, field, lines = self._canvas, self._field, self.toPlainText().split("\n")
        self.setFont(canvas.cell_font(bold=field.bold))
        metrics, room = self.fontMetrics(), canvas.viewport().rect().adjusted(2, 2, -2, -2)
        at = self._place.at if field.repeat or field.more else field.range
        rect = canvas.pixels(canvas.sheet.grid.box(at)).toAlignedRect().adjusted(-2, -2, 2, 2)
        needed = max(map(metrics.horizontalAdvance, lines)) + 14 if self.lineWrapMode() == _Wrap.NoWrap else 0
        rect.setWidth(min(max(rect.width(), needed), room.width()))
        rect.setHeight(max(rect.height(), max(self.document().lineCount(), 1) * metrics.lineSpacing() + 6))
        rect.moveLeft(max(room.left(), min(rect.left(), room.right() - rect.width())))
        self.setGeometry(rect)
        self.horizontalScrollBar().setValue(0)
        self.ensureCursorVisible()
        names = [
            self._document.design.catalogue[each].label if each else "Field text" for each in self._targets
        ]
        overflow = (
            for_editor(f.message)
            for f in self._document.face.findings
            if f.where == field.name and f.severity == "error"
        )
        problem = self._problem or next(overflow, "")
        hint = problem or names[0] + (f"  ·  Tab: {names[1]}" if names[1:] else "  ·  {fact} prints a fact")
        target, document = self._targets[0], self._document
        if not problem and document.shown.facts.get(target) != document.design.facts.get(target):
            hint = f"{names[0]}  ·  The data table's row replaces what you type"
        self.setAccessibleName(names[0])
        set_role(self._hint, "refusal" if problem else "hint")
        self._hint.setText(
            self._hint.fontMetrics().elidedText(hint, Qt.TextElideMode.ElideRight, room.width() - 20)
        )
        self._hint.adjustSize()
        left = max(room.left(), min(rect.left(), room.right() - self._hint.width()))
        self._hint.move(QPoint(left, rect.bottom() + 5))
