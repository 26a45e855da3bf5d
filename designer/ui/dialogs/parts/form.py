"""A column of labelled controls. Each takes its label as its accessible name."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QFormLayout,
    QLabel,
    QLineEdit,
    QSpinBox,
    QWidget,
)

from designer.ui.common.layouts import across
from designer.ui.common.widgets import label, tip, tool_button

_Control = TypeVar("_Control", bound=QWidget)
_LABELS = 84  # pixels, so that the forms of one column line up
_PADDING = 12


class Choice(QComboBox):
    """A drop-down list whose items each show a title and hold a value."""

    def __init__(self, choices: Mapping[str, str]) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMaxVisibleItems(16)
        self.offer(choices)

    @property
    def value(self) -> str:
        return str(self.currentData() or "")

    def choose(self, value: str) -> None:
        self.setCurrentIndex(max(0, self.findData(value)))

    def offer(self, choices: Mapping[str, str]) -> None:
        """Replace the choices. The current value stays chosen if it is among them."""
        before = self.value
        self.blockSignals(True)
        self.clear()
        for value, title in choices.items():
            self.addItem(title, value)
        self.choose(before)
        self.blockSignals(False)
        self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 24, 640))


class Form(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._rows = QFormLayout(self)
        self._rows.setContentsMargins(0, 0, 0, 0)
        self._rows.setVerticalSpacing(7)
        self._rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._holders: dict[QWidget, QWidget] = {}

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Keep wheel events from the controls, so that scrolling the form changes no value."""
        if is_wheel := event.type() == QEvent.Type.Wheel:
            event.ignore()
        return is_wheel

    def heading(self, text: str) -> QLabel:
        made = label(text, "heading")
        made.setContentsMargins(0, 10 if self._rows.rowCount() else 0, 0, 0)
        return self.add(made)

    def hint(self, text: str) -> QLabel:
        return self.add(label(text, "muted", wrap=True))

    def add(self, part: _Control) -> _Control:
        """Add a control that spans the form's width."""
        self._rows.addRow(part)
        if isinstance(part, Form):
            part.changed.connect(self.changed)
        return part

    def row(self, name: str, control: _Control, *beside: QWidget, hint: str = "") -> _Control:
        control.setAccessibleName(name)
        control.setToolTip(tip(hint))
        control.setFixedHeight(height := self.fontMetrics().height() + _PADDING)
        control.installEventFilter(self)
        caption, holder = label(name), QWidget() if beside else control
        caption.setBuddy(control)
        caption.setMinimumSize(_LABELS, height)
        if beside:
            holder.setLayout(across(control, *beside, spacing=2, grow=control))
            self._holders[control] = holder
        self._rows.addRow(caption, holder)
        return control

    def choice(
        self, name: str, choices: Mapping[str, str], value: str = "", *beside: QWidget, hint: str = ""
    ) -> Choice:
        made = self.row(name, Choice(choices), *beside, hint=hint)
        made.choose(value)
        made.currentIndexChanged.connect(self.changed)
        return made

    def check(self, name: str, checked: bool = False, hint: str = "") -> QCheckBox:
        made = self.add(QCheckBox(name))
        made.setAccessibleName(name)
        made.setToolTip(tip(hint))
        made.setChecked(checked)
        made.toggled.connect(self.changed)
        return made

    def text(
        self, name: str, value: str = "", example: str = "", *beside: QWidget, hint: str = ""
    ) -> QLineEdit:
        made = self.row(name, QLineEdit(value, placeholderText=example), *beside, hint=hint)
        made.setProperty("ownUndo", True)
        made.textChanged.connect(self.changed)
        return made

    def secret(self, name: str, example: str = "") -> QLineEdit:
        made = self.text(name, "", example)
        made.setEchoMode(QLineEdit.EchoMode.Password)
        return made

    def path(self, name: str, ask: Callable[[], object], value: str = "", example: str = "") -> QLineEdit:
        """Add a text box for a path, with a button that fills it from `ask`."""

        def browse() -> None:
            if chosen := ask():
                made.setText(str(chosen))

        made = self.text(name, value, example, tool_button("folder-outline", f"Browse for: {name}", browse))
        return made

    def number(self, name: str, value: int, least: int, most: int, unit: str = "") -> QSpinBox:
        made = self.row(name, QSpinBox(minimum=least, maximum=most, value=value, suffix=unit and f" {unit}"))
        made.valueChanged.connect(self.changed)
        return made

    def measure(self, name: str, value: float, least: float, most: float, unit: str = "mm") -> QDoubleSpinBox:
        made = self.row(name, QDoubleSpinBox(minimum=least, maximum=most, singleStep=0.1, suffix=f" {unit}"))
        made.setValue(value)
        made.valueChanged.connect(self.changed)
        return made

    def show_rows(self, shown: bool, *controls: QWidget) -> None:
        for control in controls:
            self._rows.setRowVisible(self._holders.get(control, control), shown)


def path_in(box: QLineEdit) -> Path | None:
    return Path(os.path.expanduser(text)) if (text := box.text().strip()) else None  # noqa: PTH111 (which raises for an unknown user)
