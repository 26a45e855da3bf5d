"""The lines of one named colour: its look on a screen, and what a press is to use."""

import re
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize, QTimer, Signal
from PySide6.QtWidgets import QFrame, QLineEdit, QSizePolicy

from designer.models.design.brand import Brand
from designer.models.edits import brand_edits
from designer.support.errors import InputError
from designer.ui.common.layouts import across, down
from designer.ui.common.swatches import ask_colour, swatch
from designer.ui.common.widgets import for_editor, label, set_role, tip, tool_button

_PATIENCE_MS = 900  # half-typed text is no mistake yet
_BUTTON = 28
# Each box's name, its example and its explanation.
_BOXES = {
    "name": ("name", "Name", "The templates and page designs use the colour named accent."),
    "rgb": ("RGB", "#rrggbb", "For screens and office printers"),
    "cmyk": ("CMYK", "C M Y K", "Four numbers in per cent, such as 100 80 0 40. The PDF then uses them."),
    "spot": ("spot colour", "Spot colour", "The name of a plate of its own at the print shop"),
}


class ColourLines(QFrame):
    """Edits the colour at `index` of the brand. A name is taken when its box is left, and the rest at each key."""

    edited = Signal(object, str)  # the changed brand, and the key under which the steps of typing merge

    def __init__(self, index: int, brand: Callable[[], Brand]) -> None:
        super().__init__()
        self._index, self._brand, self._refusal = index, brand, ("", "")
        self._shown: dict[str, str] = {}
        self.boxes = {key: self._box(key) for key in _BOXES}
        self._swatch = tool_button("palette", f"Pick colour {index + 1}", self._pick)
        self._swatch.setIconSize(QSize(20, 20))
        self._remove = tool_button("minus", f"Remove colour {index + 1}", self._take_away)
        for each in (self._swatch, self._remove):
            each.setFixedWidth(_BUTTON)
        self.message = label(role="error", wrap=True)
        self.message.setObjectName("message")
        self._patience = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._patience.timeout.connect(self._say)
        name, rgb, cmyk, spot = self.boxes.values()
        press = across(cmyk, spot, margins=(_BUTTON + 4, 0, _BUTTON + 4, 0))
        first = across(self._swatch, name, rgb, self._remove)
        self.setLayout(down(first, press, self.message, margins=(0, 0, 0, 8), spacing=2))
        self.message.hide()
        self.stops = (self._swatch, *self.boxes.values(), self._remove)

    def refresh(self) -> None:
        """Show each value that something other than its own box has changed."""
        values = _texts(self._brand(), self._index)
        self._swatch.setIcon(swatch(values["rgb"]))
        for key, value in values.items():
            if value != self._shown.get(key):
                self.boxes[key].setText(value)
                self.boxes[key].setCursorPosition(0)
                self._refusal = ("", "")
                self._say()
        self._shown = values

    @property
    def _name(self) -> str:
        return list(self._brand().colours)[self._index]

    def _box(self, key: str) -> QLineEdit:
        name, example, about = _BOXES[key]
        box = QLineEdit(placeholderText=example)
        box.setAccessibleName(f"Colour {self._index + 1}: {name}")
        box.setToolTip(tip(about))
        box.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        if key != "name":
            box.textEdited.connect(partial(self._typed, key))
        box.editingFinished.connect(partial(self._left, key))
        return box

    def _typed(self, key: str, text: str) -> None:
        try:
            brand = self._changed(key, text.strip())
        except InputError as cause:
            self._refusal = key, for_editor(cause.without_place)
            self._patience.start()
            return
        self._refusal = ("", "")
        self._say()
        self._shown[key] = _texts(brand, self._index)[key]
        self.edited.emit(brand, f"colour {self._index} {key}")

    def _changed(self, key: str, text: str) -> Brand:
        if key == "name":
            return brand_edits.rename_colour(self._brand(), self._name, text)
        value: object = text
        if key == "rgb":
            value = f"#{text}" if re.fullmatch(r"[0-9a-fA-F]+", text) else text
        elif key == "cmyk":
            value = [part for part in re.split(r"[\s,;/%]+", text) if part]
        return brand_edits.set_colour(self._brand(), self._name, **{key: value})

    def _left(self, key: str) -> None:
        box = self.boxes[key]
        if self._index >= len(self._brand().colours):  # it loses the focus by being removed
            return
        if key == "name" and box.text() != self._name:
            self._typed(key, box.text())
        if self._refusal[0] != key:
            box.setText(self._shown[key])
        self._say()

    def _say(self) -> None:
        self._patience.stop()
        at_fault, text = self._refusal
        self.message.setText(text)
        self.message.setVisible(bool(text))
        for key, box in self.boxes.items():
            set_role(box, "error" if key == at_fault else "")

    def _pick(self) -> None:
        def take(rgb: str) -> None:
            self.edited.emit(brand_edits.set_colour(self._brand(), self._name, rgb=rgb), "")

        ask_colour(self, self._shown["rgb"], take)

    def _take_away(self) -> None:
        self.edited.emit(brand_edits.remove_colour(self._brand(), self._name), "")


def _texts(brand: Brand, index: int) -> dict[str, str]:
    name, colour = list(brand.colours.items())[index]
    cmyk = " ".join(f"{level:g}" for level in colour.cmyk)
    return {"name": name, "rgb": colour.rgb, "cmyk": cmyk, "spot": colour.spot}
