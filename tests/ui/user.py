"""Works the editor with clicks and keys. They go through the window, as a user's do, and so meet its shortcuts."""

from PySide6 import __version_info__
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QColorDialog,
    QFileDialog,
    QLineEdit,
    QMenu,
    QMessageBox,
)

from designer.models.design.grid import parse_range

LEFT, NONE = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
SHIFT, ALT = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.AltModifier


def listener():
    """The widget that gets the keys. Qt aborts on a key for none, as just after a dialog has closed."""
    for _ in range(500):
        if widget := QApplication.activePopupWidget() or QApplication.focusWidget():
            return widget
        shown = [each for each in QApplication.topLevelWidgets() if each.isVisible()]
        if len(shown) == 1:  # offscreen, no window manager gives it the focus back after a pop-up
            shown[0].activateWindow()
        QTest.qWait(10)
    raise AssertionError("no widget has the focus")


def drop(widget, content, point):
    copy, place = Qt.DropAction.CopyAction, QPointF(point) if __version_info__ >= (6, 12) else point
    entering = QDragEnterEvent(place, copy, content, LEFT, NONE)
    QApplication.sendEvent(widget, entering)
    assert entering.isAccepted()
    QApplication.sendEvent(widget, QDropEvent(QPointF(point), copy, content, LEFT, NONE))


class User:
    def __init__(self, qtbot, window):
        self.qtbot, self.window = qtbot, window
        self.document, self.canvas = window.document, window.workspace.canvas

    def arrive(self):
        self.window.showNormal()
        self.window.resize(1366, 768)
        self.activate()
        self.settle()

    def activate(self):
        self.window.activateWindow()
        self.until(lambda: QApplication.activeWindow() is self.window)

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=30_000)

    def settle(self):
        self.until(lambda: self.document.settled)
        QApplication.processEvents()

    def keys(self, *shortcuts):
        for shortcut in shortcuts:
            keys = QKeySequence(shortcut)[0]
            QTest.keyClick(listener(), keys.key(), keys.keyboardModifiers())

    def type(self, text):
        for letter in text:
            if letter.isascii():
                QTest.sendKeyEvent(QTest.KeyAction.Click, listener(), Qt.Key.Key_unknown, letter, NONE)
            else:  # which QTest garbles before Qt 6.12
                QApplication.sendEvent(listener(), QKeyEvent(QEvent.Type.KeyPress, 0, NONE, letter))

    def point(self, cell):
        """The middle of a cell, or a point of the canvas, in the window."""
        if isinstance(cell, str):
            cell = self.canvas.pixels(self.canvas.sheet.grid.box(parse_range(cell))).center()
        return self.canvas.viewport().mapTo(self.window, cell).toPoint()

    def click(self, cell, held=NONE):
        QTest.mouseClick(self.window.windowHandle(), LEFT, held, self.point(cell))

    def double_click(self, cell):
        QTest.mouseDClick(self.window.windowHandle(), LEFT, NONE, self.point(cell))

    def drag(self, start, end, held=NONE, *, release=True):
        handle, start, end = self.window.windowHandle(), self.point(start), self.point(end)
        QTest.mousePress(handle, LEFT, held, start)
        for point in ((start + end) / 2, end):
            QTest.mouseMove(handle, point)
        if release:
            QTest.mouseRelease(handle, LEFT, held, end)

    def press(self, name, within=None):
        """Click the visible button that has this text or accessible name."""
        buttons = (within or self.window).findChildren(QAbstractButton)
        named = [
            b for b in buttons if b.isVisible() and name in (b.text().replace("&", ""), b.accessibleName())
        ]
        assert named, f"no button {name} among {[b.text() for b in buttons if b.isVisible()]}"
        QTest.mouseClick(named[0], LEFT)

    def choose(self, menu, *path):
        """Click through a menu, by the start of each entry's text."""
        for name in path:
            menu.aboutToShow.emit() if hasattr(menu, "aboutToShow") else None
            action = next(each for each in menu.actions() if each.text().replace("&", "").startswith(name))
            assert action.isEnabled()
            # Before Qt 6.12, action.menu() takes the menu from its owner.
            menus = (each for each in QApplication.topLevelWidgets() if isinstance(each, QMenu))
            menu = next((each for each in menus if each.menuAction() is action), None)
        action.trigger()

    def box(self):
        """The message box that is open."""
        self.until(lambda: isinstance(QApplication.activeModalWidget(), QMessageBox))
        return QApplication.activeModalWidget()

    def answer(self, name):
        box = self.box()
        text = box.text()
        if hasattr(QMessageBox.StandardButton, name):
            QTest.mouseClick(box.button(getattr(QMessageBox.StandardButton, name)), LEFT)
        else:
            self.press(name, box)
        return text

    def will_name(self, path):
        """Type this path into the next file dialog."""

        def fill():
            dialog = QApplication.activeModalWidget()
            if isinstance(dialog, QFileDialog):
                timer.stop()
                dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
                dialog.accept()

        timer = QTimer(self.window, interval=10)
        timer.timeout.connect(fill)
        timer.start()

    def pick_colour(self, rgb):
        """Type a colour into the dialog that is open."""
        self.until(lambda: isinstance(QApplication.activeModalWidget(), QColorDialog))
        dialog = QApplication.activeModalWidget()
        box = next(each for each in dialog.findChildren(QLineEdit) if each.text().startswith("#"))
        box.selectAll()
        QTest.keyClicks(box, rgb)
        self.press("OK", dialog)
        self.activate()

    def drop(self, content, cell=None):
        drop(self.window, content, self.point(cell) if cell else QPoint(600, 300))

    def at(self, name):
        return self.document.layout.element(name).at

    def row(self, letter):
        return self.document.face.rows()[parse_range(f"{letter}1").row]

    def errors(self):
        self.settle()
        return [str(finding) for finding in self.document.findings if finding.severity == "error"]
