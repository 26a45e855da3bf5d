"""Material Design icons by name, in the theme's colours.

The font is QtAwesome's. Importing that package would load a dozen fonts and double the start-up time.
"""

import json
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from PySide6.QtCore import QPoint, QRect, QSize, Qt
from PySide6.QtGui import QFont, QFontDatabase, QIcon, QIconEngine, QPainter, QPixmap

from designer.support.data_folders import shipped
from designer.ui.common.theme import colour


@cache
def _font() -> tuple[str, dict[str, str]]:
    package = find_spec("qtawesome")
    assert package and package.origin, "it is a dependency"
    folder = Path(package.origin).with_name("fonts")
    font = QFontDatabase.addApplicationFont(str(next(folder.glob("materialdesignicons6-*.ttf"))))
    names = json.loads(next(folder.glob("materialdesignicons6-*.json")).read_bytes())
    return QFontDatabase.applicationFontFamilies(font)[0], names


class _Glyph(QIconEngine):
    """An icon that looks its colour up when it is painted, so that it follows the theme."""

    def __init__(self, character: str, role: str) -> None:
        super().__init__()
        self._character, self._role = character, role

    def clone(self) -> QIconEngine:
        return _Glyph(self._character, self._role)

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        font = QFont(_font()[0])
        font.setPixelSize(max(1, min(rect.width(), rect.height())))
        font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
        role = "accent_text" if state == QIcon.State.On and self._role == "text" else self._role
        painter.save()
        painter.setFont(font)
        painter.setPen(colour("faint" if mode == QIcon.Mode.Disabled else role))
        painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, self._character)
        painter.restore()

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        picture = QPixmap(size)
        if picture.isNull():
            return picture
        picture.fill(Qt.GlobalColor.transparent)
        with QPainter(picture) as painter:
            self.paint(painter, QRect(QPoint(), size), mode, state)
        return picture


@cache
def icon(name: str, role: str = "text") -> QIcon:
    """The icon of that name, in the theme's colour for `role`."""
    return QIcon(_Glyph(chr(int(_font()[1][name], 16)), role))


def severity_icon(severity: str) -> QIcon:
    names = {"error": "close-circle", "warning": "alert", "note": "information-outline"}
    return icon(names[severity], severity)


def application_icon() -> QIcon:
    return QIcon(str(shipped("resources", "icons", "rct2-designer.svg")))
