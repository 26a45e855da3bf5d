"""The commands that act on the selection, which is either elements of the grid or frames."""

from collections.abc import Callable

from designer.models.design.layout import Field
from designer.models.design.page import PageDesign
from designer.models.edits import arrange, arrange_frames
from designer.models.edits.arrange_frames import Area, Stacking
from designer.ui.canvas.view import Canvas


class SelectionCommands:
    def __init__(self, canvas: Canvas) -> None:
        self._canvas, self._document = canvas, canvas.document

    @property
    def is_locked(self) -> bool:
        selected = self._document.selected_frames or self._document.selected
        return bool(selected) and all(each.locked for each in selected)

    def delete(self) -> None:
        document = self._document
        if document.frame_selection:
            self._change_frames("Delete", arrange_frames.remove)
        elif self._canvas.may_change():
            document.edit("Delete", arrange.remove(document.design, document.coupon, document.selection))

    def duplicate(self) -> None:
        document = self._document
        if document.frame_selection:
            page, names = arrange_frames.paste(document.page, arrange_frames.copy(document.page, self._areas))
            document.edit_page("Duplicate", page, select=names)
        else:
            design, coupon = document.design, document.coupon
            design, names = arrange.paste(design, coupon, arrange.copy(design, coupon, document.selection))
            document.edit("Duplicate", design, select=names)

    def lock(self) -> None:
        document, locked = self._document, not self.is_locked
        label = "Lock" if locked else "Unlock"
        if document.frame_selection:
            document.edit_page(label, arrange_frames.lock(document.page, document.frame_selection, locked))
        else:
            document.edit(label, arrange.lock(document.design, document.coupon, document.selection, locked))

    def toggle(self, style: str) -> None:
        """Turn bold or italic on or off. A frame has italics only within its text."""
        document = self._document
        if document.frame_selection and style == "italic":
            document.message.emit("Double-click the frame, select the words, and press Ctrl+I.")
        elif document.frame_selection:
            bold = not all(frame.bold for frame in document.selected_frames)
            self._change_frames("Bold", lambda page, names: arrange_frames.change(page, names, bold=bold))
        elif self._canvas.may_change():
            fields = [each for each in document.selected if isinstance(each, Field) and not each.locked]
            wanted = {style: not all(getattr(field, style) for field in fields)}
            document.set_elements(style.title(), {field.name: field.changed(**wanted) for field in fields})

    def align(self, edge: arrange.Edge) -> None:
        document, label = self._document, f"Align {edge}"
        if document.frame_selection:
            self._change_frames(label, lambda page, _: arrange_frames.align(page, self._areas, edge))
        elif self._canvas.may_change():
            document.edit(label, arrange.align(document.design, document.coupon, document.selection, edge))

    def distribute(self, *, across: bool) -> None:
        self._change_frames(
            "Distribute", lambda page, _: arrange_frames.distribute(page, self._areas, across=across)
        )

    def restack(self, to: Stacking) -> None:
        self._change_frames("Change the order", lambda page, names: arrange_frames.restack(page, names, to))

    def group(self) -> None:
        self._change_frames("Group", arrange_frames.group)

    def ungroup(self) -> None:
        self._change_frames("Ungroup", arrange_frames.ungroup)

    @property
    def _areas(self) -> dict[str, Area]:
        return dict(self._canvas.sheet.frames.areas(self._document.selected_frames))

    def _change_frames(self, label: str, change: Callable[[PageDesign, tuple[str, ...]], PageDesign]) -> None:
        document = self._document
        if self._canvas.may_change():
            document.edit_page(label, change(document.page, document.frame_selection))
