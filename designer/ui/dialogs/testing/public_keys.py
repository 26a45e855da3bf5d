"""Public keys for one check, beside the stored ones."""

from pathlib import Path

from designer.barcode.keys.files import SUFFIXES
from designer.ui.common.widgets import ask_folder, ask_open, file_kinds
from designer.ui.dialogs.parts.form import Form, path_in


class PublicKeysForm(Form):
    def __init__(self) -> None:
        super().__init__()
        self._boxes = (
            self.path("Key file", lambda: ask_open(self, "Public keys", file_kinds("Keys", SUFFIXES))),
            self.path("Key folder", lambda: ask_folder(self, "Public keys")),
        )
        self.hint("These add to the keys in the key manager.")

    def paths(self) -> list[Path]:
        return [path for box in self._boxes if (path := path_in(box))]
