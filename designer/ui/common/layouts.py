"""Rows and columns of widgets."""

from PySide6.QtWidgets import QBoxLayout, QHBoxLayout, QLayout, QVBoxLayout, QWidget

Part = QWidget | QLayout | None  # None is a gap that takes the spare room
Margins = tuple[int, ...]
USUAL = -1  # the spacing of the style


def across(*parts: Part, margins: Margins = (0, 0, 0, 0), spacing: int = 4, grow: Part = None) -> QBoxLayout:
    """Parts side by side. The part `grow` takes the spare room."""
    return _filled(QHBoxLayout(), parts, margins, spacing, grow)


def down(*parts: Part, margins: Margins = (0, 0, 0, 0), spacing: int = 0, grow: Part = None) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, margins, spacing, grow)


def holding(layout: QBoxLayout) -> QWidget:
    made = QWidget()
    made.setLayout(layout)
    return made


def _filled(
    box: QBoxLayout, parts: tuple[Part, ...], margins: Margins, spacing: int, grow: Part
) -> QBoxLayout:
    box.setContentsMargins(*margins)
    box.setSpacing(spacing)
    for part in parts:
        if part is None:
            box.addStretch(1)
        elif isinstance(part, QLayout):
            box.addLayout(part, int(part is grow))
        else:
            box.addWidget(part, int(part is grow))
    return box
