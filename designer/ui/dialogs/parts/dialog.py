"""The frame of every dialog: a form, what it leads to, and a footer with the state of the work and the buttons."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QDialog,
    QFrame,
    QLayout,
    QMessageBox,
    QProgressBar,
    QPushButton,
    QScrollArea,
    QToolButton,
    QWidget,
)

from designer.barcode.keys import KeyStore, PassphraseError
from designer.support.errors import DesignerError, InputError
from designer.ui.common.layouts import USUAL, across, down, holding
from designer.ui.common.tasks import Progress, Task, run_task
from designer.ui.common.thread_calls import post
from designer.ui.common.widgets import button, for_editor, label, message_box, set_role, show_error
from designer.ui.dialogs.parts.focus import tab_stops
from designer.ui.dialogs.parts.form import Form
from designer.ui.dialogs.parts.lists import ENTER
from designer.ui.live_signing import locked_message
from designer.ui.manual.window import show_manual

_Result = TypeVar("_Result")
LARGE = (1120, 640)  # fits a screen of 1366 x 768
_SIDE, _SMALL, _WIDEST = 330, 460, 1300
_PAUSE_MS = 120
_MOST_LINES = 3


class Dialog(QDialog):
    """A dialog with a form and a footer. Given a size, it also has the area `main` beside the form."""

    stays_in_front = True

    def __init__(
        self, parent: QWidget, title: str, size: tuple[int, int] | None = None, keys: KeyStore | None = None
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.form, self.main, self._body = Form(), down(), QWidget()
        self._keys = keys
        self._task: Task | None = None
        self._following: Task | None = None
        self._actions: list[QPushButton] = []
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self.refresh_now)
        self.form.changed.connect(self.refresh_soon)
        self._lay_out(size)

    def _lay_out(self, size: tuple[int, int] | None) -> None:
        column = holding(down(self.form, None, margins=(16, 16, 16, 16)))
        if size:
            self.side = _side(column, _SIDE)
            self._columns = across(self.side, self.main, spacing=0, grow=self.main)
            self._body.setLayout(self._columns)
            self.resize(*size)
        else:
            self._body.setLayout(across(column))
            self._body.setFixedWidth(_SMALL)
        self.status, self._bar = label(wrap=True), QProgressBar(textVisible=False)
        self.status.setAccessibleName("Status")
        self.status.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._bar.setAccessibleName("Progress")
        self._bar.setFixedSize(200 if size else 80, 8)
        self._bar.hide()
        self._close = button("Close" if size else "Cancel", self.reject)
        self._close.setAutoDefault(False)
        self._bottom = footer = QFrame()
        footer.setProperty("role", "bar")
        parts = self._bar, self.status, self._close
        self._footer = across(*parts, margins=(16, 10, 16, 10), spacing=USUAL, grow=self.status)
        footer.setLayout(self._footer)
        self.setLayout(whole := down(self._body, footer, grow=self._body))
        if not size:
            whole.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)

    def add_button(self, text: str, act: Callable[[], object], *, primary: bool = False) -> QPushButton:
        """Add a button to the footer. Enter presses the primary one."""
        made = button(text, lambda: self.attempt(act), role="primary" if primary else "")
        self._footer.insertWidget(-1 if primary else self._footer.indexOf(self._close), made)
        made.setAutoDefault(False)
        made.setDefault(primary)
        self._actions.append(made)
        return made

    def add_column(self, part: QWidget, width: int) -> None:
        """Add a second column between the form and `main`. The dialog widens as far as a small screen lets it."""
        self._columns.insertWidget(1, _side(holding(down(part, None, margins=(16, 6, 12, 16))), width))
        self.resize(min(self.width() + width, _WIDEST), self.height())

    def add_strip(self, *parts: QWidget | None) -> None:
        """Add a bar across `main`. None stands for the gap between its left and right parts."""
        strip = QFrame()
        strip.setProperty("role", "strip")
        strip.setFixedHeight(40)
        strip.setLayout(across(*parts, margins=(12, 0, 12, 0), spacing=USUAL))
        self.main.addWidget(strip)

    def tool(self, text: str, icon_name: str, act: Callable[[], object]) -> QPushButton:
        made = button(text, lambda: self.attempt(act), icon_name, "flat")
        made.setAutoDefault(False)
        return made

    def open(self) -> None:
        self.refresh_now()
        stops = [each for part in (self._body, self._bottom) for each in tab_stops(part)]
        for before, after in pairwise(stops):
            self.setTabOrder(before, after)
        if not self.focusWidget():
            next(each for each in stops if each.isVisibleTo(self) and each.isEnabled()).setFocus()
        if self.stays_in_front:
            super().open()
        else:
            self.show()

    def refresh(self) -> None:
        """Called after the form has changed. A subclass updates its preview here."""

    def refresh_now(self) -> None:
        self._pause.stop()
        self._stop_following()
        try:
            self.refresh()
        except DesignerError as cause:
            self.fail_preview(cause)

    def refresh_soon(self) -> None:
        self.say()
        self._pause.start()

    @property
    def busy(self) -> bool:
        return self._task is not None

    @property
    def settled(self) -> bool:
        return not (self.busy or self._following or self._pause.isActive())

    def say(self, text: str = "", role: str = "muted") -> None:
        self.status.setText("\n".join(for_editor(text).splitlines()[:_MOST_LINES]))
        set_role(self.status, role)

    def attempt(self, act: Callable[[], object]) -> None:
        if self.busy:
            return
        if self._pause.isActive():
            self.refresh_now()
        try:
            act()
        except DesignerError as cause:
            self.fail(cause)

    def fail(self, cause: Exception) -> None:
        if isinstance(cause, DesignerError):
            self.say(for_editor(cause), "error")
        else:
            self.say()
            show_error(self, cause)

    def fail_preview(self, cause: Exception) -> None:
        self.fail(cause)

    def work(
        self, title: str, work: Callable[[Progress], _Result], done: Callable[[_Result], object]
    ) -> None:
        """Run `work` off the UI thread with the form disabled. Esc cancels; if it ends anyway, `done` runs."""
        focus, closing = self.focusWidget(), self._close.text()
        resting = [self._body, *(each for each in self._actions if each.isEnabled())]
        results: list[_Result] = []
        causes: list[Exception] = []

        def run(progress: Progress) -> None:
            def report(count: int, total: int) -> None:
                progress(count, total)
                post(self, self._advance, title, count, total)

            results.append(work(report))

        def ended() -> None:
            self._task = None
            self._bar.hide()
            self._close.setText(closing)
            for each in resting:
                each.setEnabled(True)
            (focus or self._close).setFocus()
            self.say("" if results or causes else "Cancelled.")
            if results:
                self.attempt(lambda: done(results[0]))
            elif causes:
                self._recover(causes[0], self.fail, lambda: self.work(title, work, done))

        self._advance(title, 0, 0)
        self._bar.show()
        self._close.setText("Cancel")
        self._close.setFocus()
        for each in resting:
            each.setEnabled(False)
        self._task = run_task(self, "", run, lambda _: None, causes.append)
        self._task.ended.connect(ended)

    def follow(self, work: Callable[[Progress], _Result], done: Callable[[_Result], object]) -> None:
        """Run `work` for a preview, without a progress bar. Only the latest call's result is used."""

        def ended(then: Callable[[Any], object]) -> Callable[[Any], None]:
            def take(result: object) -> None:
                self._following = None
                then(result)

            return take

        self._stop_following()
        failed = ended(lambda cause: self._recover(cause, self.fail_preview, self.refresh_now))
        self._following = run_task(self, "", work, ended(done), failed)

    def ask(self, question: str, more: str, verb: str, then: Callable[[], object]) -> None:
        box = message_box(self, question, more, QMessageBox.Icon.Question)
        agreed = box.addButton(verb, QMessageBox.ButtonRole.DestructiveRole)
        box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Cancel))
        box.finished.connect(lambda: self.attempt(then) if box.clickedButton() is agreed else None)
        box.open()

    def replacing(self, files: Sequence[Path], then: Callable[[], object]) -> None:
        """Call `then`, after asking the user if any of the files exists."""
        if not (names := [file.name for file in files if file.exists()]):
            then()
        elif len(names) == 1:
            self.ask(f"Replace {names[0]}?", f"It is in {files[0].parent} already.", "Replace", then)
        else:
            listed = ", ".join(names[:4]) + (", …" if len(names) > 4 else "")
            more = f"{files[0].parent} holds files with such names already: {listed}"
            self.ask(f"Replace up to {len(names):,} files?", more, "Replace", then)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter presses the button that has the focus, rather than the primary one."""
        focus = self.focusWidget()
        if event.key() in ENTER and isinstance(focus, QPushButton | QToolButton):
            focus.click()
        elif event.key() == Qt.Key.Key_F1:  # the menus' keys don't reach a dialog
            show_manual()
        else:
            super().keyPressEvent(event)

    def reject(self) -> None:
        """Cancel running work and stay open to report on it. Without running work, close."""
        if self._task:
            self._task.cancel()
        else:
            super().reject()

    def done(self, result: int) -> None:
        self._stop_following()
        self._pause.stop()
        super().done(result)

    def _stop_following(self) -> None:
        if self._following:
            self._following.cancel()
            self._following = None

    def _recover(
        self, cause: Exception, fail: Callable[[Exception], None], again: Callable[[], object]
    ) -> None:
        if isinstance(cause, PassphraseError) and self._keys:
            fail(InputError(locked_message(cause.key)))
            unlock(self, self._keys, cause.key, again)
        else:
            fail(cause)

    def _advance(self, title: str, count: int, total: int) -> None:
        self._bar.setMaximum(total if total > 1 else 0)
        self._bar.setValue(count)
        self.say(f"{title}: {count:,} of {total:,}" if total > 1 else f"{title}…")


class PassphraseDialog(Dialog):
    def __init__(
        self, parent: QWidget, name: str, use: Callable[[str], _Result], then: Callable[[_Result], object]
    ) -> None:
        super().__init__(parent, "Passphrase")
        self.form.hint(f"{name} is locked. Its passphrase is not stored.")
        self._typed = self.form.secret("Passphrase")

        def opened(result: _Result) -> None:
            self.accept()
            then(result)

        def try_it() -> None:
            typed = self._typed.text()
            self.work("Unlocking", lambda _: use(typed), opened)

        self.add_button("Unlock", try_it, primary=True)
        self._typed.setFocus()

    def fail(self, cause: Exception) -> None:
        if isinstance(cause, PassphraseError):
            self.say("That is not its passphrase.", "error")
            self._typed.selectAll()
            self._typed.setFocus()
        else:
            super().fail(cause)


def _side(content: QWidget, width: int) -> QFrame:
    side, scroll = QFrame(), QScrollArea(widgetResizable=True)
    scroll.setWidget(content)
    scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    side.setProperty("role", "side")
    side.setFixedWidth(width)
    side.setLayout(down(scroll, margins=(0, 0, 1, 0)))
    return side


def unlock(parent: QWidget, keys: KeyStore, name: str, then: Callable[[], object]) -> None:
    """Ask for the key's passphrase, and then call `then`. The key stays unlocked in `keys`."""
    PassphraseDialog(parent, f"Key {name}", lambda typed: keys.unlock(name, typed), lambda _: then()).open()
