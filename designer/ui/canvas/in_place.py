"""Editing a field on the canvas. What is typed into a field that shows a fact sets that fact."""

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent, QTextCursor
from PySide6.QtWidgets import QApplication, QPlainTextEdit

from designer.models.design.layout import Field
from designer.models.design.texts.wording import languages
from designer.models.edits import arrange, labels
from designer.models.edits.edits import set_elements
from designer.models.face.coupon_sets import fact_behind
from designer.models.face.used_facts import facts_of
from designer.support.errors import InputError
from designer.ui.canvas.scene import Scene
from designer.ui.canvas.sheet import Place
from designer.ui.common.widgets import for_editor, label, set_role

if TYPE_CHECKING:
    from designer.ui.panels.forms.suggestions import Suggestions

MERGE = "typing"
_Wrap = QPlainTextEdit.LineWrapMode


class _Target(NamedTuple):
    """What the keys change: a fact, a word in one language, or else the field's own text."""

    title: str = "Field text"
    fact: str = ""
    word: str = ""
    language: str = ""


class PlaceEditor(QPlainTextEdit):
    """Every key changes the design at once. Tab goes through the field's facts and labels, and then to its own text."""

    def __init__(self, canvas: Scene) -> None:
        super().__init__(canvas.viewport())
        self._canvas, self._document = canvas, canvas.document
        self._place: Place | None = None
        self._targets: list[_Target] = []
        self._problem = ""
        self._applying = self._growing = self._is_new = False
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

    @cached_property
    def suggestions(self) -> "Suggestions":
        """It is made when it is first wanted, since Qt's lists would delay the launch."""
        from designer.ui.panels.forms.suggestions import Suggestions

        return Suggestions(self)

    def begin(self, place: Place, *, is_new: bool = False, growing: bool = False) -> None:
        """Start editing the field at `place`. A new one is one step with its text; with `growing`, as wide as that."""
        document = self._document
        field, catalogue = place.element, document.design.catalogue
        assert isinstance(field, Field)
        item = (
            field.places.index(place.at) + field.repeat.first
            if field.repeat and place.at in field.places
            else 1
        )
        shown = facts_of(field.model_copy(update={"when": ""}), catalogue, item)
        facts = (catalogue.find(path) or catalogue[f"{path}.1"] for path in shown)
        behind = (fact_behind(document.design, document.coupon, document.copy, fact) for fact in facts)
        self._targets = [
            _Target(fact.label, fact.name)
            for fact in behind
            if (not fact.derived or document.fact_text(fact.name)) and fact.name != field.over
        ]
        self._targets += [] if field.locked else [*self._labels(field), _Target()]
        if not self._targets:
            self._canvas.may_change()
            return
        if not is_new:
            document.end_gesture()
        self._place, self._is_new, self._growing = place, is_new, growing
        wraps = place.at.height > 1 and not growing
        self.setLineWrapMode(_Wrap.WidgetWidth if wraps else _Wrap.NoWrap)
        self.show()
        self._hint.show()
        self.setFocus()
        self._load()

    def finish(self, *, keep: bool = True) -> None:
        """End the typing. A new field that has got no text is removed."""
        if self._place:
            self._settle(keep and not (self._is_new and not self._field.text.strip()))
            self._close()

    def event(self, event: QEvent) -> bool:
        tab = isinstance(event, QKeyEvent) and event.key() in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
        if not (
            self._place and tab and isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress
        ):
            return super().event(event)
        if not self.suggestions.wants(event) and not self._problem and self._targets[1:]:
            self._document.end_gesture()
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
        elif self._problem:
            self._arrange()
        else:
            self.finish()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() not in (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason):
            if QApplication.focusWidget() is not self._canvas and not self._problem:
                self._is_new = False  # its text may be about to be typed in a panel
            self.finish()

    def _labels(self, field: Field) -> list[_Target]:
        locale, targets = self._document.face.locale, []
        for each in labels.labels_in(field.text):
            language = locale.second if each.is_second else locale.language
            if each.word and language:
                targets.append(
                    _Target(f"Label in {languages().get(language, language)}", "", each.word, language)
                )
        return targets

    @property
    def _field(self) -> Field:
        field = self._document.layout.element(self._place.element.name) if self._place else None
        assert isinstance(field, Field), "typing ends when the design changes under it"
        return field

    def _load(self) -> None:
        target, self._problem, self._applying = self._targets[0], "", True
        if target.word:
            self.setPlainText(labels.word_text(self._document.design, target.language, target.word))
        else:
            self.setPlainText(self._document.fact_text(target.fact) if target.fact else self._field.text)
        self._applying = False
        self.moveCursor(QTextCursor.MoveOperation.End)
        self.selectAll()
        self._arrange()

    def _apply(self) -> None:
        if self._applying or not self._place:
            return
        document, text, self._applying = self._document, self.toPlainText(), True
        try:
            if (target := self._targets[0]).fact:
                document.set_facts({target.fact: text}, MERGE)
            elif target.word:
                document.edit(
                    "Reword", labels.reword(document.design, target.language, target.word, text), MERGE
                )
            else:
                field = self._field.changed(text=text)
                if self._growing:  # a fact gets the usual width, since its value may be longer another time
                    at, lines = self._place.at, text.split("\n")
                    if "{" not in text and text.strip():
                        at = at._replace(height=len(lines), width=max(map(len, lines)))
                    field = field.changed(at=str(arrange.clamped_to_grid(at, document.design.settings.grid)))
                document.edit(
                    "Type", set_elements(document.design, document.coupon, {field.name: field}), MERGE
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

        if self._targets[0].word:
            return
        if target := self._targets[0].fact:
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
        self._arrange()

    def _take(self, facts: dict[str, str]) -> None:
        """Set the facts of a chosen suggestion, and end the editing."""
        self._document.set_facts(facts, MERGE)
        self.finish()

    def _settle(self, keep: bool) -> None:
        """End the gesture. Its changes are undone unless `keep` is set and the last text was accepted."""
        if self._problem and keep:
            self._document.message.emit(f"Not changed. {self._problem}")
        if self._problem or not keep:
            self._applying = True
            self._document.abandon_gesture(MERGE)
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
        at = (
            self._place.at
            if field.repeat or field.more or (self._growing and field.range.height == 1)
            else field.range
        )
        rect = canvas.pixels(canvas.sheet.grid.box(at)).toAlignedRect().adjusted(-2, -2, 2, 2)
        needed = max(map(metrics.horizontalAdvance, lines)) + 14 if self.lineWrapMode() == _Wrap.NoWrap else 0
        rect.setWidth(min(max(rect.width(), needed), room.width()))
        rect.setHeight(max(rect.height(), max(self.document().lineCount(), 1) * metrics.lineSpacing() + 6))
        rect.moveLeft(max(room.left(), min(rect.left(), room.right() - rect.width())))
        self.setGeometry(rect)
        self.horizontalScrollBar().setValue(0)
        self.ensureCursorVisible()
        names = [each.title for each in self._targets]
        overflow = (
            for_editor(f.message)
            for f in self._document.face.findings
            if f.where == field.name and f.severity == "error"
        )
        problem = "" if self.suggestions.view.isVisible() else self._problem or next(overflow, "")
        hint = problem or names[0] + (f"  ·  Tab: {names[1]}" if names[1:] else "  ·  {fact} prints a fact")
        target, document = self._targets[0].fact, self._document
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
