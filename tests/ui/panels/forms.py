"""Works the panels' controls with clicks and keys."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

LEFT = Qt.MouseButton.LeftButton


def show(user, name):
    panel = user.window.workspace.show_panel(name)
    user.settle()
    return panel


def retype(user, row, text):
    box = row.control
    QTest.mouseClick(box.viewport() if hasattr(box, "viewport") else box, LEFT)
    user.activate()  # without a window manager, a closed pop-up leaves no window active
    box.setFocus()
    user.keys("Ctrl+A", "Backspace")
    user.type(text)
    user.settle()


def pick(user, row, caption):
    """Open a drop-down list and click the entry that starts so."""
    box = row.control
    box.showPopup()
    index = box.findText(caption, Qt.MatchFlag.MatchStartsWith)
    assert index >= 0, [box.itemText(each) for each in range(box.count())]
    box.view().setCurrentIndex(box.model().index(index, 0))
    QTest.keyClick(box.view(), Qt.Key.Key_Return)
    user.activate()
    user.settle()


def popup_keys(user, *keys):
    """Keys go to an open pop-up first, as they do from a keyboard."""
    for key in keys:
        popup = QApplication.activePopupWidget()
        QTest.keyClick(popup.focusWidget() or popup, key)
    user.activate()
    user.settle()


def offered(row):
    suggestions = row.control.suggestions
    return [each.text for each in suggestions.offered] if suggestions.view.isVisible() else []


def said(row):
    return row.message.text() if not row.message.isHidden() else ""
