"""Notices when another program changes the open file."""

from pathlib import Path

from PySide6.QtCore import QFileSystemWatcher, QObject, QTimer, Signal

from designer.support import limits
from designer.support.errors import InputError
from designer.support.storage import read_bytes

_SETTLE_MS = 150


class Watch(QObject):
    """Watches a file's content. A new time stamp alone, or our own save, is not reported."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._path: Path | None = None
        self._known = self._told = self._content()
        self._watcher = QFileSystemWatcher(self)
        self._timer = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._timer.timeout.connect(self._look)
        self._watcher.fileChanged.connect(self._wake)
        self._watcher.directoryChanged.connect(self._wake)

    @property
    def differs(self) -> bool:
        """Whether saving would overwrite what somebody else has written."""
        return self._content() not in (self._known, None)

    @property
    def known(self) -> bytes:
        return self._known or b""

    def follow(self, path: Path | None) -> None:
        """Watch `path`, and report later changes to its present content."""
        if watched := self._watcher.files() + self._watcher.directories():
            self._watcher.removePaths(watched)
        self._path = path and path.resolve()
        self._known = self._told = self._content()
        if self._path:  # the folder too, because a safe save replaces the file
            self._watcher.addPaths([str(self._path), str(self._path.parent)])

    def _content(self) -> bytes | None:
        try:
            return read_bytes(self._path, limits.STORED_FILE_BYTES) if self._path else None
        except InputError:
            return None

    def _wake(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _look(self) -> None:
        content = self._content()
        if content is not None and str(self._path) not in self._watcher.files():
            self._watcher.addPath(str(self._path))
        if content != self._told:
            self._told = content
            self.changed.emit()
