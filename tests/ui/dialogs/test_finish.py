"""What every dialog owes its user."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QLabel,
    QLineEdit,
)

from designer.ui.dialogs import COMMANDS
from designer.ui.dialogs.parts.dialog import Dialog

CONTROLS = (QAbstractButton, QAbstractItemView, QAbstractSpinBox, QComboBox, QLineEdit)


def controls_of(dialog):
    found = (each for kind in CONTROLS for each in dialog.findChildren(kind))
    return {each for each in found if each.isVisible() and not isinstance(each.parent(), CONTROLS)}


def test_every_dialog_fits_is_named_and_works_by_keyboard(user):
    for command in COMMANDS:
        user.window.commands[command.id].trigger()
        dialog = next(each for each in user.window.findChildren(Dialog) if each.isVisible())
        dialog.activateWindow()
        user.until(lambda dialog=dialog: QApplication.activeWindow() is dialog)
        assert dialog.width() <= 1366 and dialog.height() <= 700, command.id
        controls, reached = controls_of(dialog), set()
        for each in controls:
            assert each.accessibleName() or (isinstance(each, QAbstractButton) and each.text()), command.id
        usable = {each for each in controls if each.isEnabled()}
        for _ in range(len(controls) + 6):
            reached.add(QApplication.focusWidget())
            QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Tab)
        assert usable <= reached, command.id
        assert {each.textFormat() for each in dialog.findChildren(QLabel)} == {Qt.TextFormat.PlainText}
        user.keys("Esc")
        assert not dialog.isVisible(), command.id
