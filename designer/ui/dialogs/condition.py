"""Builds a condition from lists: what is tested, how, and against which values."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QCompleter, QLineEdit, QListWidget, QListWidgetItem, QWidget

from designer.models.design.condition_meaning import Subject, in_words, subject_of
from designer.models.design.conditions import Condition, parse_when, when_text
from designer.models.design.design import Design
from designer.models.design.texts.wording import languages
from designer.support.errors import InputError
from designer.ui.common.layouts import across, down, holding
from designer.ui.common.widgets import label, tool_button
from designer.ui.dialogs.parts.dialog import Dialog
from designer.ui.dialogs.parts.form import Choice

_WIDTH = 640
_SET, _UNSET, _IS, _IS_NOT = "set", "unset", "is", "is not"
_OF_A_FLAG = {_SET: "is yes", _UNSET: "is no"}
_OF_A_VALUE = {_IS: "is", _IS_NOT: "is not"}
_OF_ANY = _OF_A_VALUE | {_SET: "is set", _UNSET: "is not set"}
_MOST_TICKS = 6  # in view at once
_TOP = Qt.AlignmentFlag.AlignTop


class _Part(QWidget):
    """One test. A fact with choices offers them to tick, and any other takes a typed value."""

    changed = Signal()

    def __init__(self, design: Design, names: Mapping[str, str], condition: Condition | None) -> None:
        super().__init__()
        self._design, self._name, self._pressed = design, "", Qt.CheckState.Unchecked
        self.what, self._test = Choice({"": ""} | dict(names)), Choice({})
        self._typed, self._ticks = QLineEdit(placeholderText="A value"), QListWidget()
        self.what.setEditable(True)
        self.what.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        if (box := self.what.lineEdit()) and (completer := self.what.completer()):
            box.setPlaceholderText("Choose or type a fact")
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
            completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
            if popup := completer.popup():
                popup.setObjectName("suggestions")
        self._typed.setProperty("ownUndo", True)
        named = {"Fact": self.what, "Test": self._test, "Value": self._typed, "Values": self._ticks}
        for name, control in named.items():
            control.setAccessibleName(name)
        self.line = across(spacing=6)
        value = holding(down(self._typed, self._ticks, None))
        for part, width in ((self.what, 230), (self._test, 110), (value, 210)):
            part.setFixedWidth(width)
            self.line.addWidget(part, 0, _TOP)
        self.setLayout(self.line)
        self.what.choose(condition.name if condition else "")
        self._offer(condition)
        self.what.currentIndexChanged.connect(lambda: self._offer(None))
        for signal in (self.what.editTextChanged, self._test.currentIndexChanged, self._typed.textChanged):
            signal.connect(self._adapt)
        self._ticks.itemChanged.connect(self._adapt)
        self._ticks.itemPressed.connect(self._remember_tick)
        self._ticks.itemClicked.connect(self._tick_by_its_text)

    def condition(self) -> Condition | None:
        """None while no fact is chosen."""
        typed, test = self.what.currentText().strip(), self._test.value
        if not typed:
            return None
        if not self._name or typed != self.what.itemText(self.what.currentIndex()):
            raise InputError(f'Choose a fact from the list in the place of "{typed}".')
        values = self._values() if test in _OF_A_VALUE else ()
        if test in _OF_A_VALUE and not values:
            raise InputError(f"{'Tick' if self._ticks.count() else 'Enter'} a value for {typed}.")
        return Condition(self._name, values, test in (_UNSET, _IS_NOT))

    def _values(self) -> tuple[str, ...]:
        items = map(self._ticks.item, range(self._ticks.count()))
        ticked = [item for item in items if item.checkState() == Qt.CheckState.Checked]
        typed = filter(None, map(str.strip, self._typed.text().split("|")))
        return (*(item.data(Qt.ItemDataRole.UserRole) for item in ticked), *typed)

    def _offer(self, condition: Condition | None) -> None:
        self._name = self.what.value
        subject = subject_of(self._name, self._design.catalogue)
        choices, values = self._choices(subject), condition.values if condition else ()
        self._test.offer(_OF_A_FLAG if subject.is_flag else _OF_A_VALUE if subject.is_always_set else _OF_ANY)
        self._test.choose(_test_of(condition, subject) if condition else _IS)
        self._typed.setText("" if choices else " | ".join(values))
        now = self._design.facts.get(self._name, "")
        self._typed.setPlaceholderText(f"e.g. {now}" if now else "A value")
        self._ticks.clear()
        for value, title in choices.items():
            item = QListWidgetItem(title, self._ticks)
            item.setData(Qt.ItemDataRole.UserRole, value)
            item.setCheckState(Qt.CheckState.Checked if value in values else Qt.CheckState.Unchecked)
        self._ticks.setFixedHeight(min(len(choices), _MOST_TICKS) * max(self._ticks.sizeHintForRow(0), 0) + 6)
        self._adapt()

    def _choices(self, subject: Subject) -> dict[str, str]:
        if self._name in ("language", "second_language"):
            return {code: code for code in self._design.wording} | languages()
        return (
            {}
            if subject.is_flag
            else {value.lower(): value.replace("_", " ").capitalize() for value in subject.choices}
        )

    def _adapt(self) -> None:
        has_values = bool(self._name) and self._test.value in _OF_A_VALUE
        self._test.setEnabled(bool(self._name))
        self._ticks.setVisible(has_values and bool(self._ticks.count()))
        self._typed.setVisible(has_values and not self._ticks.count())
        self.changed.emit()

    def _remember_tick(self, item: QListWidgetItem) -> None:
        self._pressed = item.checkState()

    def _tick_by_its_text(self, item: QListWidgetItem) -> None:
        """Qt ticks an item only by its small box."""
        if item.checkState() == self._pressed:
            is_ticked = self._pressed == Qt.CheckState.Checked
            item.setCheckState(Qt.CheckState.Unchecked if is_ticked else Qt.CheckState.Checked)


def _test_of(condition: Condition, subject: Subject) -> str:
    if subject.is_flag:
        return _SET if (condition.values != ("no",)) != condition.negated else _UNSET
    if any(condition.values):
        return _IS_NOT if condition.negated else _IS
    return _UNSET if condition.negated != bool(condition.values) else _SET


class ConditionDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        design: Design,
        names: Mapping[str, str],
        when: str,
        check: Callable[[str], object],
        take: Callable[[str], object],
    ) -> None:
        """`check` refuses a condition with an `InputError`, and `take` gets the one that is agreed."""
        super().__init__(parent.window(), "Condition")
        self._body.setFixedWidth(_WIDTH)
        self._design, self._check, self._take = design, check, take
        conditions = parse_when(when)
        self._names = _titles({each.name: "" for each in conditions} | dict(names), design)
        self.parts: list[_Part] = []
        self._column = down(spacing=8)
        self.form.add(label("It prints when all of these hold:"))
        self.form.add(holding(self._column))
        self.form.add(holding(across(self.tool("Add a test", "plus", self._add_empty), None)))
        self.add_button("OK", self._agree, primary=True)
        for condition in conditions or (None,):
            self._add(condition)

    def refresh(self) -> None:
        try:
            when = self._when()
        except InputError as cause:  # half a test is no mistake yet
            self.say(str(cause))
            return
        self._check(when)
        self.say(f"{in_words(when, self._design.catalogue) or 'Always'}.")

    def _when(self) -> str:
        return when_text(filter(None, (part.condition() for part in self.parts)))

    def _add(self, condition: Condition | None) -> _Part:
        self.parts.append(part := _Part(self._design, self._names, condition))
        part.line.addWidget(tool_button("minus", "Remove this test", partial(self._remove, part)), 0, _TOP)
        part.changed.connect(self.refresh_soon)
        self._column.addWidget(part)
        return part

    def _add_empty(self) -> None:
        self._add(None).what.setFocus()

    def _remove(self, part: _Part) -> None:
        self.parts.remove(part)
        part.hide()
        part.deleteLater()
        self.refresh_soon()

    def _agree(self) -> None:
        self._check(when := self._when())
        self.accept()
        self._take(when)


def _titles(names: Mapping[str, str], design: Design) -> dict[str, str]:
    """Each name's title in the list. Where labels are equal, the name tells them apart."""
    titles: dict[str, str] = {}
    for name in names:
        title = subject_of(name, design.catalogue).label + (", of each" if "*" in name else "")
        titles[name] = f"{title} ({name})" if title in titles.values() else title
    return titles
