"""Opening, saving, and never losing work."""

import os
import subprocess
import sys
import time

import pytest
from PySide6.QtCore import QMimeData, QTimer, QUrl
from PySide6.QtWidgets import QApplication

from designer.issuing import IssuingContext
from designer.jobs.exporting.export import export
from designer.jobs.recovery import copies, read_copy
from designer.jobs.runs.run import Run
from designer.models.edits.edits import set_facts
from designer.models.library.design_files import read_design, write_design
from designer.models.library.templates import load_template
from designer.ui.frame.uncaught_errors import UncaughtErrorHandler
from designer.ui.frame.window import Window, open_window
from tests.ui.user import User

_UNTIL_KILLED = """
import sys
from pathlib import Path
from PySide6.QtCore import QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from designer.ui.frame.window import open_window

application = QApplication([])
window = open_window(Path(sys.argv[1]))
QTest.qWaitForWindowActive(window)
window.document.select(["to"])
for letter in "Graz Hbf":
    QTest.keyClick(QApplication.focusWidget(), letter)
application.exec()
"""


def change(user, text="Bern"):
    user.click("G16")
    user.type(text)
    user.keys("Return")


@pytest.fixture
def saved(user, tmp_path):
    user.will_name(tmp_path / "night & day")
    user.keys("Ctrl+S")
    user.activate()
    return tmp_path / "night & day.rct2"


def test_save_names_the_window_and_joins_the_recent_files(user, saved):
    assert user.window.windowTitle().startswith("night & day.rct2")
    change(user)
    assert user.window.isWindowModified()
    user.keys("Ctrl+S")
    assert read_design(saved).facts["from_name"] == "Bern"
    assert not user.window.isWindowModified()
    user.keys("Ctrl+N")
    user.press("night  day.rct2")
    assert user.window.editing and "BERN" in user.row("G")


def test_closing_asks_and_cancel_keeps_the_work(user, saved):
    change(user)
    user.window.close()
    assert "night & day.rct2" in user.answer("Cancel")
    assert user.window.isVisible() and user.document.modified
    user.window.close()
    user.answer("Save")
    assert read_design(saved).facts["from_name"] == "Bern"
    assert not [
        each for each in QApplication.topLevelWidgets() if isinstance(each, Window) and each.isVisible()
    ]
    assert not copies()


def test_a_failed_save_keeps_the_window_open(user, saved):
    change(user)
    saved.unlink()
    saved.mkdir()
    user.window.close()
    user.answer("Save")
    assert "Can't write" in user.answer("Ok")
    assert user.window.isVisible() and user.document.modified


def test_a_broken_file_is_named_and_changes_nothing(user, tmp_path):
    (broken := tmp_path / "broken.rct2").write_text("format = 1\n[[coupon]\n")
    content = QMimeData()
    content.setUrls([QUrl.fromLocalFile(broken)])
    user.drop(content)
    assert "broken.rct2 is not valid TOML" in user.answer("Ok")
    assert "ZÜRICH HB" in user.row("G")


def test_a_change_on_disk_is_noticed_and_can_be_reloaded_and_undone(user, saved):
    change(user)
    write_design(set_facts(read_design(saved), {"from_name": "Basel SBB"}).design, saved)
    user.until(user.window.files.disk_banner.isVisible)
    user.keys("Ctrl+S")
    assert "Overwrite it?" in user.answer("Cancel")
    user.press("Reload")
    assert "BASEL SBB" in user.row("G") and not user.document.modified
    user.activate()
    user.keys("Ctrl+Z")
    assert "BERN" in user.row("G") and user.document.modified


def test_a_deleted_file_counts_as_unsaved(user, saved):
    saved.unlink()
    user.until(lambda: user.document.modified)
    user.press("Save it again")
    assert read_design(saved).facts == user.document.design.facts


def test_work_is_recovered_after_the_process_is_killed(qtbot, user, saved):
    process = subprocess.Popen([sys.executable, "-c", _UNTIL_KILLED, str(saved)])
    try:
        deadline = time.monotonic() + 90
        while not any(read_copy(copy).design.facts["to_name"] == "Graz Hbf" for copy in copies()):
            assert process.poll() is None and time.monotonic() < deadline
            time.sleep(0.1)
        user.window.files.offer_recovery()
        assert not user.window.files.recovery_banner.isVisible(), "its editor still runs"
    finally:
        process.kill()
        process.wait()
    again = User(qtbot, open_window())
    again.window.files.offer_recovery()
    again.arrive()
    again.press("Recover")
    assert "GRAZ HBF" in again.row("G")
    assert (again.document.path, again.document.modified) == (saved, True)
    assert copies() and read_design(saved).facts["to_name"] == "Wien Hbf"
    again.keys("Ctrl+S")
    assert not copies() and read_design(saved).facts["to_name"] == "Graz Hbf"


@pytest.mark.qt_no_exception_capture
def test_an_uncaught_error_becomes_a_dialog(user, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", UncaughtErrorHandler())
    change(user)
    QTimer.singleShot(0, lambda: 1 / 0)
    assert "Traceback" in user.box().detailedText()
    assert "ZeroDivisionError" in user.answer("Ok")
    assert "BERN" in user.row("G")


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
@pytest.mark.parametrize("display", [{}, {"DISPLAY": "no display's name"}])
def test_without_a_display_one_line_says_so(display):
    plain = {
        name: value
        for name, value in os.environ.items()
        if "DISPLAY" not in name and name != "QT_QPA_PLATFORM"
    }
    ran = subprocess.run(
        [sys.executable, "-m", "designer"], env=plain | display, capture_output=True, text=True
    )
    assert ran.returncode == 2
    assert "DISPLAY" in ran.stderr and len(ran.stderr.splitlines()) == 1


@pytest.mark.parametrize(
    ("library", "package"),
    [("libxcb-cursor.so.0", "libxcb-cursor0"), ("libEGL.so.1", "libegl1"), ("libdbus-1.so.3", "libdbus-1-3")],
)
def test_a_missing_system_library_is_named_with_its_package(monkeypatch, library, package):
    from designer.support.errors import InputError
    from designer.ui.launch import launch

    class Lacking:
        def __getattr__(self, name):
            raise ImportError(f"{library}: cannot open shared object file: No such file or directory")

    monkeypatch.setitem(sys.modules, "PySide6.QtWidgets", Lacking())
    with pytest.raises(InputError, match=f"{library}.*apt install {package}"):
        launch(None)


def test_a_ticket_whose_content_is_inside_its_seal_is_opened_with_the_stored_keys(newcomer, tmp_path):
    design = set_facts(load_template("rmv-efs"), {"price": "7.45"}).design
    export(Run(design, IssuingContext()), tmp_path / "vdv.png")
    newcomer.will_name(tmp_path / "vdv.png")
    newcomer.press("Open a ticket…")
    newcomer.until(lambda: newcomer.window.editing)
    assert newcomer.document.design.facts["price"] == "7.45"
