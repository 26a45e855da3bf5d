"""Inputs with one interface: each shows a value as text, and tells its row what the user entered."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Protocol

from PySide6.QtCore import Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QFrame, QLineEdit, QSizePolicy, QToolButton, QWidget

from designer.models.facts.values import value_text
from designer.ui.common.icons import icon
from designer.ui.common.layouts import across
from designer.ui.common.theme import colour
from designer.ui.common.widgets import tip, tool_button
from designer.ui.document import Document
from designer.ui.panels.forms.suggestions import Suggestion, Suggestions

Options = Mapping[str, str]  # a value, and its caption
MIXED = "Mixed"  # what a row shows when the selected things differ
ALIGNS = {
    "left": ("format-align-left", "Align left"),
    "centre": ("format-align-center", "Centre"),
    "right": ("format-align-right", "Align right"),
}


class ControlOwner(Protocol):
    """What a control may ask of the row that it stands in."""

    document: Document

    @property
    def read(self) -> Callable[[], str]: ...

    def type(self, text: str) -> None: ...

    def choose(self, text: str) -> None: ...

    def complete(self, change: Callable[[str], object]) -> None: ...

    def finish(self) -> None: ...

    def cancel(self) -> None: ...


class Control:
    """The interface that a row expects of its input, as a mixin for widgets."""

    row: ControlOwner

    @property
    def widget(self) -> QWidget:
        assert isinstance(self, QWidget), "every control is one"
        return self

    def show_value(self, text: str) -> None:
        raise NotImplementedError

    def show_hint(self, text: str) -> None:
        """Show the default that applies while the control is empty."""

    def check(self, text: str) -> None:
        """Raise `InputError` for a text that the design would take, but that makes no sense."""

    def meaning(self, text: str) -> str:
        """What a value says, where that isn't plain."""
        return ""

    @property
    def is_choosing(self) -> bool:
        """Whether a list is open that completes what is typed."""
        return False


class LineInput(QLineEdit, Control):
    def __init__(self) -> None:
        super().__init__()
        self.setMinimumWidth(40)
        self.textEdited.connect(self._typed)

    @cached_property
    def suggestions(self) -> Suggestions:
        return Suggestions(self)

    def suggest(self, text: str) -> Sequence[Suggestion]:
        return ()

    def drop_down(self) -> None:
        """Open the suggestions, as Alt+Down and the box's button do."""
        self._offer(self.suggest(self.text()))

    def add_drop_down(self, icon_name: str, name: str) -> None:
        action = self.addAction(icon(icon_name, "muted"), QLineEdit.ActionPosition.TrailingPosition)
        action.setText(name)
        action.setToolTip(f"{name} (Alt+Down)")
        action.triggered.connect(self.setFocus)
        action.triggered.connect(self.drop_down)
        for each in self.findChildren(QToolButton):
            each.setAccessibleName(name)

    def show_value(self, text: str) -> None:
        if text != self.text():
            self.setText(text)
        if not self.hasFocus():
            self.setCursorPosition(0)

    def show_hint(self, text: str) -> None:
        self.setPlaceholderText(text)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._is_offering and self.suggestions.wants(event):
            return
        if event.key() == Qt.Key.Key_Escape:
            self.row.cancel()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.row.finish()
        elif event.key() == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self.drop_down()
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if is_leaving(event):
            self.row.finish()

    @property
    def is_choosing(self) -> bool:
        return self._is_offering and self.suggestions.view.isVisible()

    @property
    def _is_offering(self) -> bool:
        return "suggestions" in vars(self)

    def _typed(self, text: str) -> None:
        self.row.type(text)
        self._offer(self.suggest(text) if text else ())

    def _offer(self, offered: Sequence[Suggestion]) -> None:
        if offered or self._is_offering:
            self.suggestions.offer(offered, self.rect())


class Count(LineInput):
    """A box for a whole number, which Up and Down change."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = {Qt.Key.Key_Up: 1, Qt.Key.Key_Down: -1}.get(Qt.Key(event.key()))
        text = self.text() or self.placeholderText()
        if not step:
            super().keyPressEvent(event)
            return
        self.setText(str(max((int(text[:9]) if text.isdecimal() else 0) + step, 0)))
        self.row.type(self.text())


class Measure(LineInput):
    """A box for a number with its unit beside it. Up and Down change it by `step`, and with Shift by ten."""

    def __init__(self, unit: str = "mm", step: float = 0.5) -> None:
        super().__init__()
        self._unit, self._step = unit, step

    def keyPressEvent(self, event: QKeyEvent) -> None:
        way = {Qt.Key.Key_Up: 1, Qt.Key.Key_Down: -1}.get(Qt.Key(event.key()))
        text = self.row.read() or self.placeholderText()
        if way and re.fullmatch(r"-?[0-9.]*", text):
            way *= 10 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            self.setText(f"{round(float(text or 0) + way * self._step, 2):g}")
            self.row.type(self.text())
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        """The unit gives way to a number that needs its room."""
        super().paintEvent(event)
        shown = self.text() or self.placeholderText()
        if self.fontMetrics().horizontalAdvance(shown + self._unit) + 10 > self.width():
            return
        with QPainter(self) as painter:
            font = self.font()
            font.setPixelSize(10)
            painter.setFont(font)
            painter.setPen(colour("muted"))
            place = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
            painter.drawText(self.rect().adjusted(0, 1, -4, 0), place, self._unit)


def number_text(value: object) -> str:
    """A value as a form shows it. A number has no idle decimals."""
    if isinstance(value, float):
        return f"{round(value, 2):g}"
    return "" if value is None else value_text(value)


def typed_number(text: str) -> str:
    """What was typed into a `Measure`, for a model to read. A decimal comma is taken too."""
    return text.strip().replace(",", ".")


class Choice(QComboBox, Control):
    """A drop-down list. It also shows a value that is none of its options."""

    def __init__(self, options: Options | Callable[[], Options]) -> None:
        super().__init__()
        self._options = options if callable(options) else lambda: options
        self._listed: Options = {}
        self._value = ""
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setMaxVisibleItems(16)
        self.activated.connect(self._chosen)

    def show_value(self, text: str) -> None:
        self._value, options = text, dict(self._options())
        options.setdefault(text, text)
        if options != self._listed:
            self._listed = options
            self.clear()
            for value, caption in options.items():
                self.addItem(caption, value)
        self.setCurrentIndex(list(options).index(text))

    def show_hint(self, text: str) -> None:
        if "" in self._listed:
            caption = (
                f"{self._listed.get(text, text)} (default)" if text and not self._value else self._listed[""]
            )
            self.setItemText(self.findData(""), caption)

    def showPopup(self) -> None:
        self.show_value(self._value)
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        super().showPopup()

    def focusInEvent(self, event: QFocusEvent) -> None:
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self.show_value(self._value)
        super().focusInEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # the form scrolls, and nothing changes on the way

    def _chosen(self, index: int) -> None:
        self.row.choose(self.itemData(index))


class Flag(QCheckBox, Control):
    """A check box, which shows the row's caption itself."""

    def __init__(self) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.clicked.connect(self._clicked)

    def show_value(self, text: str) -> None:
        self.setChecked(text.lower() in ("yes", "true", "on", "1"))

    def _clicked(self) -> None:
        self.row.choose("yes" if self.isChecked() else "no")


class Toggles(QFrame, Control):
    """A row of toggle buttons. Its value names those that are on; a click enters one button's name."""

    def __init__(self, options: Mapping[str, tuple[str, str]]) -> None:
        super().__init__()
        self.setProperty("role", "segments")
        self.buttons = {value: self._button(value, *look) for value, look in options.items()}
        self.setLayout(across(*self.buttons.values(), margins=(2, 2, 2, 2), spacing=0))

    def show_value(self, text: str) -> None:
        for value, each in self.buttons.items():
            each.setChecked(value in text.split())

    def _button(self, value: str, icon_name: str, name: str) -> QToolButton:
        made = tool_button(icon_name, name, lambda: self.row.choose(value))
        made.setCheckable(True)
        made.setToolTip(tip(name))
        made.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        return made


def is_leaving(event: QFocusEvent) -> bool:
    """Whether the focus has moved to another control, rather than to a pop-up or another window."""
    return event.reason() not in (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason)
