"""Starts the editor, or says what the computer lacks for it. Qt itself would abort."""

import builtins
import ctypes
import gc
import os
import re
import signal
import sys
from pathlib import Path
from threading import Thread
from typing import TYPE_CHECKING

from designer import __version__
from designer.support.errors import InputError

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

_STARTED_MS = 1500
_COMMAND_LINE = 'The other commands need no display: see "rct2-designer --help".'


def launch(path: Path | None) -> int:
    application = start_application()

    from designer.ui.frame.uncaught_errors import UncaughtErrorHandler
    from designer.ui.frame.window import open_window

    sys.excepthook = UncaughtErrorHandler()
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # unsaved work is offered again at the next start
    open_window(path).files.offer_recovery()
    return application.exec()


def start_application(user: str = "The editor") -> "QApplication":
    """`user` names what needs the display, for an error."""
    # Imported here and not in the thread: PySide's import hook breaks an import of pydantic that is under way.
    from designer.print.page.fonts import font_bytes

    Thread(target=lambda: [font_bytes(bold) for bold in (False, True)]).start()  # beside the import of Qt
    try:
        from PySide6.QtCore import QLibraryInfo, QTimer
        from PySide6.QtWidgets import QApplication
    except ImportError as cause:
        raise InputError(_lacking(str(cause), user)) from cause
    if sys.platform == "linux":
        _check_display(Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath)), user)
    application = QApplication(["rct2-designer"])
    application.setApplicationName("rct2-designer")
    application.setApplicationVersion(__version__)
    application.setDesktopFileName("rct2-designer")
    # PySide looks into every module that is imported, for a feature that we don't use.
    builtins.__import__ = getattr(builtins, "__orig_import__", builtins.__import__)
    # The UI thread asks for the interpreter many times in one paint, and must not wait long for the signer.
    sys.setswitchinterval(0.0003)
    # What is loaded at the start stays for good. Searching it for garbage would stall a keystroke.
    gc.disable()
    QTimer.singleShot(_STARTED_MS, gc.freeze)
    QTimer.singleShot(_STARTED_MS, gc.enable)
    return application


def _check_display(plugins: Path, user: str) -> None:
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    if platform not in ("", "xcb"):
        return
    wayland = os.environ.get("WAYLAND_DISPLAY")
    if not platform and wayland and Path(os.environ.get("XDG_RUNTIME_DIR", ""), wayland).exists():
        return
    if not (display := os.environ.get("DISPLAY")):
        raise InputError(f"{user} needs a display, and DISPLAY is not set. {_COMMAND_LINE}")
    try:
        if (plugin := plugins / "platforms" / "libqxcb.so").exists():
            ctypes.CDLL(str(plugin))
        xcb = ctypes.CDLL("libxcb.so.1")
    except OSError as cause:
        raise InputError(_lacking(str(cause), user)) from cause
    xcb.xcb_connect.restype = ctypes.c_void_p
    # It stays open: an X server without other clients would reset if its only one left.
    if xcb.xcb_connection_has_error(ctypes.c_void_p(xcb.xcb_connect(None, None))):
        raise InputError(f'{user} can\'t open the display "{display}". Check DISPLAY. {_COMMAND_LINE}')


def _lacking(reason: str, user: str) -> str:
    if not (found := re.search(r"(lib[\w+.-]+?)\.so\.([0-9]+): cannot open", reason)):
        return f"{user} can't load Qt: {reason}. Install rct2-designer again. {_COMMAND_LINE}"
    name, version = found[1].lower(), found[2]
    separator = "-" if name[-1].isdigit() else ""
    package = f"{name}{separator}{version}".replace("libglib-2.0-0", "libglib2.0-0")
    return (
        f"{user} needs the system library {found[1]}.so.{version}. "
        f'On Debian or Ubuntu: "sudo apt install {package}". {_COMMAND_LINE}'
    )
