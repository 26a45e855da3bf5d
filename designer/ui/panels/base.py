"""The panels' base class and the controls that they share."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLineEdit, QMenu, QToolButton, QWidget

from designer.ui.common.icons import icon
from designer.ui.common.widgets import tool_button
from designer.ui.document import Document

_LAG_MS = 150  # a drag goes on for longer, and so does making a key


class DocumentPanel(QWidget):
    """Calls `refresh` once the last change is signed, or after a while. Never while it is hidden."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self._lag = QTimer(self, singleShot=True, interval=_LAG_MS)
        self._lag.timeout.connect(self.refresh_if_shown)
        document.changed.connect(self._refresh_soon)
        document.signed.connect(self._signed)

    def refresh(self) -> None:
        raise NotImplementedError

    def refresh_if_shown(self) -> None:
        self._lag.stop()
        if self.isVisible():
            self.refresh()

    def ask_passphrase(self) -> None:
        from designer.barcode.formats import key_name
        from designer.ui.dialogs.parts.dialog import unlock

        unlock(self, self.document.keys, key_name(self.document.shown.barcode), self.document.refresh)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def _signed(self) -> None:
        if self.document.settled:
            self.refresh_if_shown()
        else:
            self._refresh_soon()

    def _refresh_soon(self) -> None:
        if self.isVisible() and not self._lag.isActive():
            self._lag.start()


def search_box(name: str) -> QLineEdit:
    made = QLineEdit(placeholderText=name, clearButtonEnabled=True)
    made.setAccessibleName(name)
    made.setProperty("ownUndo", True)
    made.addAction(icon("magnify", "muted"), QLineEdit.ActionPosition.LeadingPosition).setText(name)
    for each in made.findChildren(QToolButton):
        each.setAccessibleName(each.text() or "Clear")
    return made


def menu_button(icon_name: str, name: str, menu: QMenu) -> QToolButton:
    made = tool_button(icon_name, name, lambda: None)
    made.setMenu(menu)
    made.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    return made


def sentence(name: str) -> str:
    """A stored name, such as `open_coach`, as a caption."""
    text = name.replace("_", " ").replace("-", " ")
    return text[:1].upper() + text[1:]
