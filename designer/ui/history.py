"""The one undo command: it holds the state before and after, and merges within a gesture."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtGui import QUndoCommand

from designer.models.design.design import Design
from designer.support.findings import Finding


class State(NamedTuple):
    """The editor's state that an undo step restores."""

    design: Design
    coupon: int = 0
    selection: tuple[str, ...] = ()
    notices: tuple[Finding, ...] = ()  # what earlier edits changed as well, or may have left stale
    frames: tuple[str, ...] = ()  # the selected frames; while there are some, `selection` is empty
    copy: int = 0  # of a coupon that is printed several times


class Change(QUndoCommand):
    def __init__(
        self, label: str, before: State, after: State, gesture: int, show: Callable[[State], None]
    ) -> None:
        super().__init__(label)
        self.before, self.after, self._gesture, self._show = before, after, gesture, show

    def id(self) -> int:
        return self._gesture

    def mergeWith(self, other: QUndoCommand) -> bool:
        assert isinstance(other, Change), "only changes have a gesture"
        self.after = other.after
        self.setObsolete(self.after.design == self.before.design)
        return True

    def redo(self) -> None:
        self._show(self.after)

    def undo(self) -> None:
        self._show(self.before)
