"""A new user at the editor, who takes pictures on the way. The clicks and keys are those of the editor's tests."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from PIL import ImageDraw
from PySide6.QtCore import QEvent, QPoint, QRect
from PySide6.QtWidgets import QApplication, QDialog, QWidget
from screenshot import grab, save, wait

from designer.ui.common.preferences import preferences
from designer.ui.frame.window import open_window
from tests.ui.dialogs.visit import Visit
from tests.ui.panels.forms import show
from tests.ui.user import User

IMAGES = Path(__file__).resolve().parents[2] / "docs" / "guides" / "images"
_RING = "#f2600c"
_PATIENCE = 60  # seconds


class Tour(User):
    def __init__(self, guide: str) -> None:
        self._guide = guide
        preferences().setValue("theme", "light")
        preferences().setValue("folder", ".")  # so that no picture shows a temporary folder
        super().__init__(None, open_window())
        self.said: list[str] = []
        self.document.message.connect(self.said.append)
        self.arrive()
        self.window.resize(1200, 720)

    def until(self, condition: Callable[[], object]) -> None:
        end = time.monotonic() + _PATIENCE
        while not condition():
            if time.monotonic() > end:
                raise TimeoutError(f"The guide {self._guide} waits for something that doesn't happen.")
            wait(20)

    def leave(self) -> None:
        for dialog in self.window.findChildren(QDialog):
            dialog.reject()
        self.window.leave()

    def start_from(self, search: str) -> None:
        """Search the start page's gallery, and take the first card."""
        self.type(search)
        wait(300)
        self.keys("Return")
        self.until(lambda: self.window.editing)
        self.settle()

    def menu(self, path: str) -> None:
        self.activate()
        self.choose(self.window.menuBar(), *path.split(" > "))

    def dialog(self, path: str) -> Visit:
        self.menu(path)
        return Visit(self)

    def panel(self, name: str) -> Any:
        self.activate()
        return show(self, name)

    def name_file(self, act: Callable[[], object], path: str | Path) -> None:
        """Do what opens a file dialog, and choose this file in it."""
        self.will_name(Path(path).resolve())
        act()
        wait(500)
        self.activate()
        self.settle()

    def named(self, name: str) -> Any:
        shown = (each for each in self.window.findChildren(QWidget) if each.isVisible())
        return next(each for each in shown if each.accessibleName() == name)

    def beside(self, kind: type[QWidget]) -> Visit:
        """The dialog of this kind, which stays open beside the editor."""
        return Visit(self, dialog=self.window.findChild(kind))

    def picture(self, name: str, of: QWidget, *ringed: QWidget) -> None:
        """Save a window, with a ring around the controls that the step names."""
        self.settle()
        wait(1500)
        self.window.statusBar().clearMessage()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        picture = grab(of)
        for control in ringed:
            box = QRect(control.mapTo(of, QPoint()), control.size()).adjusted(-3, -3, 3, 3)
            ImageDraw.Draw(picture).rounded_rectangle(box.getCoords(), 7, outline=_RING, width=2)
        save(picture, IMAGES / f"{self._guide}-{name}.png")
