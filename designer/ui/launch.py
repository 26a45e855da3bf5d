"""Starts the editor, or says what the computer lacks for it. Qt itself would abort."""

import ctypes
import os
import re
import signal
import sys
from pathlib import Path

from designer import __version__
from designer.models.errors import InputError

_COMMAND_LINE = 'The other commands need no display: see "rct2-designer --help".'


def launch(path: Path | None) -> int:
    try:
        from PySide6.QtCore import QLibraryInfo
        from PySide6.QtWidgets import QApplication
    except ImportError as cause:
        raise InputError(_lacking(str(cause))) from cause
    if sys.platform == "linux":
        _check_display(Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath)))
    application = QApplication(["rct2-designer"])
    application.setApplicationName("rct2-designer")
    application.setApplicationVersion(__version__)
    application.setDesktopFileName("rct2-designer")
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # unsaved work is offered again at the next start

    from designer.ui.frame.guard import Guard
    from designer.ui.frame.window import open_window

    sys.excepthook = Guard()
    open_window(path).files.offer_recovery()
    return application.exec()


def _check_display(plugins: Path) -> None:
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    if platform not in ("", "xcb"):
        return
    wayland = os.environ.get("WAYLAND_DISPLAY")
    if not platform and wayland and Path(os.environ.get("XDG_RUNTIME_DIR", ""), wayland).exists():
        return
    if not (display := os.environ.get("DISPLAY")):
        raise InputError(f"The editor needs a display, and DISPLAY is not set. {_COMMAND_LINE}")
    try:
        if (plugin := plugins / "platforms" / "libqxcb.so").exists():
            ctypes.CDLL(str(plugin))
        xcb = ctypes.CDLL("libxcb.so.1")
    except OSError as cause:
        raise InputError(_lacking(str(cause))) from cause
    xcb.xcb_connect.restype = ctypes.c_void_p
    # It stays open: an X server without other clients would reset if its only one left.
    if xcb.xcb_connection_has_error(ctypes.c_void_p(xcb.xcb_connect(None, None))):
        raise InputError(f'The editor can\'t open the display "{display}". Check DISPLAY. {_COMMAND_LINE}')


def _lacking(reason: str) -> str:
    if not (found := re.search(r"(lib[\w+.-]+?)\.so\.([0-9]+): cannot open", reason)):
        return f"The editor can't load Qt: {reason}. Install rct2-designer again. {_COMMAND_LINE}"
    name, version = found[1].lower(), found[2]
    package = f"{name}{'-' * name[-1].isdigit()}{version}".replace("libglib-2.0-0", "libglib2.0-0")
    return (
        f"The editor needs the system library {found[1]}.so.{version}. "
        f'On Debian or Ubuntu: "sudo apt install {package}". {_COMMAND_LINE}'
    )
