"""Puts the editor into a Linux desktop's menu, and lets it open `.rct2` files (freedesktop.org specifications)."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from designer.support.data_folders import shipped
from designer.support.storage import make_folder, write_bytes

_FILES = {
    "rct2-designer.desktop": "applications",
    "rct2-designer.xml": "mime/packages",
    "rct2-designer.svg": "icons/hicolor/scalable/apps",
}
_INDEXES = {"update-mime-database": "mime", "update-desktop-database": "applications"}


def install_desktop_entry() -> list[Path]:
    """Install the menu entry for this user. It starts this installation, which need not be on the PATH."""
    share, written = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share"), []
    for name, folder in _FILES.items():
        content = shipped("resources", "icons", name).read_bytes()
        written.append(make_folder(share / folder) / name)
        write_bytes(written[-1], content.replace(b"Exec=rct2-designer", os.fsencode(f"Exec={_command()}")))
    for program, folder in _INDEXES.items():
        if found := shutil.which(program):
            subprocess.run([found, str(share / folder)], check=False, capture_output=True)
    return written


def _command() -> str:
    quoted = re.sub(r'["`$\\]', r"\\\g<0>", sys.executable).replace("\\", "\\\\").replace("%", "%%")
    return f'"{quoted}" -P -m designer'
