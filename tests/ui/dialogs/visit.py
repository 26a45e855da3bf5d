"""Works the dialog on top with clicks and keys, and finds its controls by their accessible names."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from designer.ui.dialogs.parts.dialog import Dialog
from tests.ui.user import LEFT, NONE


class Visit:
    def __init__(self, user, title="", dialog=None):
        def arrived():
            top = QApplication.activeModalWidget()
            return isinstance(top, Dialog) and title in top.windowTitle()

        user.until(lambda: dialog or arrived())
        self.user, self.dialog, self.closed = user, dialog or QApplication.activeModalWidget(), False
        self.dialog.finished.connect(lambda: setattr(self, "closed", True))
        self.settle()

    def settle(self):
        self.user.until(lambda: self.closed or self.dialog.settled)

    def next(self, title):
        return Visit(self.user, title)

    def __getitem__(self, name):
        shown = [each for each in self.dialog.findChildren(QWidget) if each.isVisible()]
        named = [each for each in shown if each.accessibleName() == name]
        assert named, f"no {name} among {sorted({each.accessibleName() for each in shown})}"
        return named[0]

    def press(self, name, *, wait=True):
        self.user.press(name, self.dialog)
        if wait:
            self.settle()

    def tick(self, name):
        QTest.mouseClick(self[name], LEFT, NONE, QPoint(6, self[name].height() // 2))
        self.settle()

    def choose(self, name, start):
        box = self[name]
        titles = [box.itemText(index) for index in range(box.count())]
        wanted = [index for index, title in enumerate(titles) if title.startswith(start)]
        assert wanted, f"no {start} among {titles}"
        steps = wanted[0] - box.currentIndex()
        for _ in range(abs(steps)):
            QTest.keyClick(box, Qt.Key.Key_Down if steps > 0 else Qt.Key.Key_Up)
        self.settle()

    def fill(self, name, text):
        control = self[name]
        control.selectAll()
        QTest.keyClick(control, Qt.Key.Key_Delete)
        QTest.keyClicks(control, str(text))
        self.settle()

    def key(self, key, name=""):
        QTest.keyClick(self[name] if name else self.dialog, getattr(Qt.Key, f"Key_{key}"))
        self.settle()

    def select(self, name, text):
        rows = self[name]
        item = rows.findItems(text, Qt.MatchFlag.MatchStartsWith | Qt.MatchFlag.MatchRecursive)[0]
        rows.scrollToItem(item)
        QTest.mouseClick(rows.viewport(), LEFT, NONE, rows.visualItemRect(item).center())
        self.settle()

    def rows(self, name):
        rows = self[name]
        items = rows.findItems("", Qt.MatchFlag.MatchContains | Qt.MatchFlag.MatchRecursive)
        return [[item.text(column) for column in range(rows.columnCount())] for item in items]

    def save_as(self, button, path):
        self.user.will_name(path)
        self.press(button)

    def answer(self, name):
        text = self.user.answer(name)
        self.settle()
        return text

    @property
    def status(self):
        return self.dialog.status.text()

    @property
    def problems(self):
        return "\n".join(map(str, self.dialog.problems.findings))
