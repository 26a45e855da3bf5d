"""The window of `present`: in the editor, and as a program of its own on a real X server."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest
import zxingcpp
from PIL import Image, ImageGrab
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

import designer
from designer.cli.app import run
from designer.ui.presenting.window import PresentWindow
from tests.ui.dialogs.visit import Visit

ON_A_PHONE = ("ticket", "--barcode", "dosipas", "--setting", "barcode.level2=yes")


def scanned(picture):
    return next((found.bytes for found in zxingcpp.read_barcodes(picture)), None)


def test_a_deck_is_presented_from_the_test_menu(user, tmp_path):
    rows = [{"fault": "none", "last_name": "Rossi"}, {"fault": "content-changed"}, {"fault": "expired"}]
    cases = {case["payload"]: case for case in designer.deck("ticket", tmp_path / "deck", data=rows)}
    user.window.commands["present"].trigger()
    dialog = Visit(user)
    dialog.choose("Tickets", "A test deck")
    dialog.fill("Deck", tmp_path / "deck")
    dialog.press("Present")
    user.until(lambda: isinstance(QApplication.activeModalWidget(), PresentWindow))
    screen = QApplication.activeModalWidget()
    user.until(screen.isActiveWindow)
    QTest.keyClick(screen, Qt.Key.Key_T)
    QTest.keyClicks(screen.note, "a rare sound")
    QTest.keyClick(screen.note, Qt.Key.Key_Return)
    assert screen.presentation.done == 0
    for _ in cases:
        assert screen.grab().save(str(tmp_path / "screen.png"))
        case = cases[scanned(Image.open(tmp_path / "screen.png"))]
        words = " ".join(each.text() for each in screen.findChildren(QLabel) if each.isVisible())
        assert case["id"] not in words and case["reason"] not in words
        QTest.keyClick(screen, Qt.Key.Key_P)
        QTest.keyClick(screen, case["expect"][0])
    assert screen.report.isVisible() and screen.outcome.text().startswith("3 of 3 right")
    assert "a rare sound" in (tmp_path / "deck" / "presented.csv").read_text("utf-8")
    assert (tmp_path / "deck" / "presented.pdf").exists()


def test_without_a_display_it_says_so(tmp_path):
    if sys.platform != "linux":
        pytest.skip("only Linux can lack a display")
    bare = {name: text for name, text in os.environ.items() if "DISPLAY" not in name} | {
        "QT_QPA_PLATFORM": ""
    }
    command = [sys.executable, "-m", "designer", "present", "ticket"]
    done = subprocess.run(command, env=bare, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 2 and '"present" needs a display' in done.stderr


def test_a_deck_takes_no_options_of_a_ticket(request, capsys):
    assert run(["present", str(request.config.rootpath / "tests/fixtures/format-1/deck"), "--fit"]) == 2
    assert "made already" in capsys.readouterr().err


@pytest.fixture(scope="module")
def display(tool):
    """An X server of the tests' own, which chooses a free number."""
    command = [tool("Xvfb"), "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "1600x900x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            yield f":{int(server.stdout.readline())}"
        finally:
            server.terminate()


@contextmanager
def presented(display, folder, *arguments):
    """The running command, once its symbol is on the screen."""
    command = [sys.executable, "-m", "designer", "present", *arguments]
    environment = os.environ | {"DISPLAY": display, "QT_QPA_PLATFORM": "xcb"}
    with subprocess.Popen(command, cwd=folder, env=environment, stderr=subprocess.PIPE, text=True) as process:
        try:
            screenshot(display)
            yield process
        finally:
            process.kill()


def screenshot(display):
    """The payload on the screen."""
    deadline = time.monotonic() + 60
    while not (payload := scanned(ImageGrab.grab(xdisplay=display))):
        assert time.monotonic() < deadline, "the screen shows no symbol"
        time.sleep(0.3)
    return payload


def test_screenshots_ten_seconds_apart_have_different_valid_seals(display, tmp_path):
    with presented(display, tmp_path, *ON_A_PHONE, "--phone"):
        first = screenshot(display)
        time.sleep(10)
        second = screenshot(display)
    (early,), (late,) = map(designer.inspect, (first, second))
    assert (early["signature"], late["signature"]) == ("valid", "valid") and early["flex"] == late["flex"]
    seals = [each["details"]["level2"] for each in (early, late)]
    assert [seal["signature"] for seal in seals] == ["valid", "valid"]
    assert first[-60:] != second[-60:]
    before, after = (seal["dynamic"]["dynamicContentTimeStamp"]["time"] for seal in seals)
    assert 6 <= (after - before) % 86_400 <= 60


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_it_ends_cleanly_on_a_signal(name, display, tmp_path):
    if signal.getsignal(getattr(signal, name)) == signal.SIG_IGN:
        pytest.skip(f"these tests run with {name} ignored, and so would the command")
    with presented(display, tmp_path, "ticket") as process:
        process.send_signal(getattr(signal, name))
        said = process.communicate(timeout=30)[1]
    assert process.returncode == 130 and "Traceback" not in said
    assert list(tmp_path.iterdir()) == []
