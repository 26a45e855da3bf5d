"""Rows that edit the selected frames."""

from collections.abc import Callable
from functools import partial
from typing import Any

from designer.models.design.page import Frame
from designer.models.edits import arrange_frames
from designer.ui.document import Document
from designer.ui.panels.forms.colours import ColourChoice
from designer.ui.panels.forms.controls import MIXED, Control, Measure, number_text, typed_number
from designer.ui.panels.forms.rows import Row

Test = Callable[[Frame], object]


def of_kind(*kinds: str) -> Test:
    return lambda frame: frame.kind in kinds


def any_frame(_frame: Frame) -> bool:
    return True


class FrameRows:
    """With several frames selected, a row shows if its test holds for all of them, and changes them all."""

    def __init__(self, document: Document, refresh: Callable[[], object]) -> None:
        self.document, self.refresh = document, refresh

    @property
    def frame(self) -> Frame:
        return self.document.selected_frames[0]

    def shows(self, test: Test = any_frame, *, single: bool = False) -> Callable[[], bool]:
        def holds() -> bool:
            frames = self.document.selected_frames
            return bool(frames) and all(map(test, frames)) and not (single and frames[1:])

        return holds

    def row(
        self,
        caption: str,
        control: Control,
        name: str,
        test: Test = any_frame,
        *,
        single: bool = False,
        **more: Any,
    ) -> Row:
        """A row for one attribute. An empty `Measure` sets none if the row has a hint, and else 0."""

        def write(text: str, merge: str) -> None:
            if isinstance(control, Measure):
                self.write(name, typed_number(text) or (None if "hint" in more else 0), merge)
            else:
                self.write(name, text, merge)

        when = self.shows(test, single=single)
        return Row(self.document, caption, control, partial(self.read, name), write, when=when, **more)

    def colour(self, caption: str, name: str, test: Test, usual: str = "None", usual_rgb: str = "") -> Row:
        return self.row(caption, ColourChoice(self.document, usual, usual_rgb), name, test)

    def read(self, name: str) -> str:
        values = {number_text(getattr(frame, name)) for frame in self.document.selected_frames}
        return MIXED if len(values) > 1 else next(iter(values), "")

    def write(self, name: str, value: object, merge: str = "") -> None:
        if value != MIXED or self.read(name) != MIXED:
            self.change(f"Set {name.replace('_', ' ')}", merge, **{name: value})

    def change(self, title: str, merge: str = "", **attributes: object) -> None:
        document = self.document
        document.edit_page(
            title, arrange_frames.change(document.page, document.frame_selection, **attributes), merge
        )
