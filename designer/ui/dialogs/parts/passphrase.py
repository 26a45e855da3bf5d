"""A dialog that asks for a passphrase until the right one is given."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtWidgets import QWidget

from designer.barcode.keys import KeyStore, PassphraseError
from designer.ui.dialogs.parts.dialog import Dialog

_Result = TypeVar("_Result")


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


def unlock(parent: QWidget, keys: KeyStore, name: str, then: Callable[[], object]) -> None:
    """Ask for the key's passphrase, and then call `then`. The key stays unlocked in `keys`."""
    PassphraseDialog(parent, f"Key {name}", lambda typed: keys.unlock(name, typed), lambda _: then()).open()
