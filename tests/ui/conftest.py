"""A real window with a data folder of its own. The test keys are shared: making one takes a while."""

import shutil

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication, QDialog

from designer.barcode.keys import KeyStore
from designer.models.library.templates import load_template
from designer.ui.common.theme import apply_theme
from designer.ui.document import Document
from designer.ui.frame.window import Window, open_window
from tests.ui.user import User


@pytest.fixture
def editor_home(qtbot, data_folder, tmp_path, monkeypatch):
    home = tmp_path / "editor-home"
    home.mkdir()
    KeyStore(data_folder / "keys").signing_key("TT001")
    shutil.copytree(data_folder / "keys", home / "keys")
    monkeypatch.setenv("RCT2_DESIGNER_HOME", str(home))
    apply_theme("light")
    yield home
    for widget in QApplication.topLevelWidgets():
        if isinstance(widget, QDialog):
            widget.reject()
    for widget in QApplication.topLevelWidgets():
        if isinstance(widget, Window):
            widget.leave()
    QApplication.clipboard().clear()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def document(qtbot, editor_home):
    """A signed ticket-reservation without a window."""
    made = Document(load_template("ticket-reservation"))
    qtbot.waitUntil(lambda: made.settled, timeout=20_000)
    return made


@pytest.fixture
def window(qtbot, editor_home):
    """A window of 1366 x 768 with a signed ticket-reservation. Its document is `window.document`."""
    made = Window()
    made.files.open_unsaved(load_template("ticket-reservation"))
    User(qtbot, made).arrive()
    return made


@pytest.fixture
def user(qtbot, window):
    return User(qtbot, window)


@pytest.fixture
def newcomer(qtbot, editor_home):
    """A user at the start page."""
    made = User(qtbot, open_window())
    made.arrive()
    return made
