"""What the editor remembers between runs, in the user's data folder."""

from pathlib import Path

from PySide6.QtCore import QSettings

from designer.support.data_folders import home

_RECENT = 8


def preferences() -> QSettings:
    return QSettings(str(home("editor.ini")), QSettings.Format.IniFormat)


def recent_files() -> list[Path]:
    stored = preferences().value("recent", [])
    names = stored if isinstance(stored, list) else [stored] if stored else []
    return [path for name in names if (path := Path(str(name))).is_file()]


def remember_file(path: Path) -> None:
    paths = dict.fromkeys([path.resolve(), *recent_files()])
    preferences().setValue("recent", [str(each) for each in paths][:_RECENT])
