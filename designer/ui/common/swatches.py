"""Small pictures of colours, and the dialog in which one is picked."""

from collections.abc import Callable
from functools import lru_cache

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPen, QPixmap
from PySide6.QtWidgets import QColorDialog, QWidget

_SIDE = 48  # pixels, enough for a sharp screen


@lru_cache(maxsize=256)
def swatch(rgb: str) -> QIcon:
    """Without a colour it is struck through."""
    picture = QPixmap(_SIDE, _SIDE)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(128, 134, 144, 150), 2.5))
        painter.setBrush(QColor(rgb) if rgb else Qt.BrushStyle.NoBrush)
        painter.drawRoundedRect(QRectF(2, 2, _SIDE - 4, _SIDE - 4), 10, 10)
        if not rgb:
            painter.drawLine(7, _SIDE - 7, _SIDE - 7, 7)
    made = QIcon(picture)
    made.addPixmap(picture, QIcon.Mode.Selected)  # or a list would tint it
    return made


def ask_colour(parent: QWidget, start: str, take: Callable[[str], object]) -> None:
    dialog = QColorDialog(QColor(start), parent.window())
    dialog.setWindowTitle("Choose a colour")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.colorSelected.connect(lambda chosen: take(chosen.name()))
    dialog.open()
