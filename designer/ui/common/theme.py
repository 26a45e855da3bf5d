"""Light and dark. Whatever paints by hand asks for its colours at the time of painting."""

from functools import cache
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from designer.support.data_folders import shipped

THEMES = ("system", "light", "dark")
_COLOURS = {
    "panel": ("#ffffff", "#26282c"),
    "canvas": ("#eceef1", "#18191c"),
    "input": ("#f3f4f6", "#33363b"),
    "hover": ("#e8eaee", "#3d4047"),
    "border": ("#dcdfe4", "#3f4249"),
    "text": ("#1c2026", "#e9ebee"),
    "muted": ("#626a76", "#a3a9b3"),
    "faint": ("#b0b6bf", "#646a74"),
    "accent": ("#1768e5", "#2f74e6"),
    "accent_text": ("#1259c8", "#86b4ff"),
    "accent_soft": ("#e1ecfe", "#2a3c5c"),
    "on_accent": ("#ffffff", "#ffffff"),
    "error": ("#cf2b2b", "#ff7d75"),
    "warning": ("#a86400", "#f2b84b"),
    "note": ("#626a76", "#a3a9b3"),
    "good": ("#157f45", "#5fcf8f"),
}
_Role = QPalette.ColorRole
_PALETTE = {
    "panel": (_Role.Window, _Role.Base, _Role.Light, _Role.ToolTipBase),
    "input": (_Role.Button, _Role.AlternateBase, _Role.Midlight),
    "border": (_Role.Mid, _Role.Dark),
    "text": (_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText),
    "muted": (_Role.PlaceholderText,),
    "accent": (_Role.Highlight, _Role.Accent),
    "accent_text": (_Role.Link,),
    "on_accent": (_Role.HighlightedText,),
}


def is_dark() -> bool:
    return QGuiApplication.palette().window().color().lightness() < 128


def colour(role: str) -> QColor:
    return QColor(_COLOURS[role][is_dark()])


def paper_colour(role: str, alpha: int = 255) -> QColor:
    """The light theme's colour, for marks on the ticket, which is white in both themes."""
    made = QColor(_COLOURS[role][0])
    made.setAlpha(alpha)
    return made


def apply_theme(name: str) -> None:
    application, hints = QApplication.instance(), QGuiApplication.styleHints()
    assert isinstance(application, QApplication)
    dark = name == "dark" or (name != "light" and hints.colorScheme() == Qt.ColorScheme.Dark)
    if application.styleSheet() == _style_sheet(dark):
        return
    if not application.styleSheet():
        application.setStyle("Fusion")
    palette = QPalette(QColor(_COLOURS["panel"][dark]))
    for role, parts in _PALETTE.items():
        for part in parts:
            palette.setColor(part, QColor(_COLOURS[role][dark]))
    for part in _PALETTE["text"]:
        palette.setColor(QPalette.ColorGroup.Disabled, part, QColor(_COLOURS["faint"][dark]))
    application.setPalette(palette)
    application.setStyleSheet(_style_sheet(dark))


@cache
def _style_sheet(dark: bool) -> str:
    colours = {role: pair[dark] for role, pair in _COLOURS.items()}
    sheet = Template(shipped("resources", "editor.qss").read_text(encoding="utf-8"))
    return sheet.substitute(colours, icons=shipped("resources", "icons").as_posix())
