"""What the canvas's mouse and keys do to frames."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QPointF, QRectF, Qt

from designer.models.design.page import Frame
from designer.models.edits import arrange_frames, frame_contents, new_frames
from designer.print.page.display_list import Box
from designer.support.errors import InputError
from designer.ui.canvas import gestures, tools
from designer.ui.canvas.frame_places import FramePlace, measures
from designer.ui.canvas.frames.gestures import FrameMarquee, MoveFrames
from designer.ui.canvas.scene import Scene
from designer.ui.canvas.snapping import STEP
from designer.ui.common.widgets import ask_picture, reporting

if TYPE_CHECKING:
    from designer.ui.canvas.frames.in_place import FrameEditor

_REACH = 3  # pixels within which a rule is caught
_LARGE_STEP = 5.0  # mm
_TYPED = ("text", "table", "qr")
_LISTS = ("legs", "tariffs", "travellers")  # a new table takes the first that has items
_LONG_TEXT = 200  # characters
_FIRST_SIGHT = 30.0  # mm of a selected frame that are brought into view


class FrameInput:
    def __init__(self, canvas: Scene) -> None:
        self._canvas, self._document = canvas, canvas.document
        self._editor: FrameEditor | None = None
        self.pictogram = "train"

    @property
    def editor(self) -> "FrameEditor":
        """It is made when it is first wanted, since its forms would delay the launch."""
        if self._editor is None:
            from designer.ui.canvas.frames.in_place import FrameEditor

            self._editor = FrameEditor(self._canvas)
        return self._editor

    def end_typing(self) -> None:
        if self._editor:
            self._editor.finish()

    @property
    def are_worked_on(self) -> bool:
        """Whether a command that fits both means the frames, and not the grid's fields."""
        document, canvas = self._document, self._canvas
        return bool(document.frame_selection) or (
            canvas.sheet.is_page and not (document.selection or canvas.caret)
        )

    def under(self, point: QPointF) -> FramePlace | None:
        """The frame that a press takes. On the grid that is one above it, or the grid's own once it is selected."""
        sheet, at = self._canvas.sheet, self._canvas.millimetres(point)
        spot, selection = Box(at.x(), at.y(), 0, 0), self._document.frame_selection
        place = sheet.frames.at(at.x(), at.y(), _REACH / self._canvas.scale)
        if sheet.grid.bounds.overlaps(spot) and place and sheet.frames.lies_under_grid(place.frame):
            place = None
        chosen = (each for frame in self._document.selected_frames for each in sheet.frames.of(frame))
        held = next((each for each in chosen if each.box.overlaps(spot)), None) if selection else None
        return place or held

    def is_under(self, point: QPointF) -> bool:
        return self.under(point) is not None

    def edges_at(self, point: QPointF) -> gestures.Edges | None:
        frames, places = self._document.selected_frames, self._canvas.sheet.frames
        if len(frames) != 1 or frames[0].locked:
            return None
        box = places.nearest(frames[0], places.page_at(self._canvas.millimetres(point).y())).box
        edges = gestures.edges_at(self._canvas.pixels(box), point)
        if edges and frames[0].kind == "line":  # only its ends, or it could not be moved
            top, left, bottom, right = edges
            edges = (False, left, False, right) if box.width >= box.height else (top, False, bottom, False)
        return edges if edges and any(edges) else None

    def hover(self, point: QPointF) -> tuple[Box | None, str]:
        """The box to outline, and the words for the status bar."""
        places, at, place = self._canvas.sheet.frames, self._canvas.millimetres(point), self.under(point)
        spot = Box(at.x(), at.y(), 0, 0)
        page = places.page_at(spot.y)
        x, y, _, _ = places.on_page(spot, page)
        said = f"{x:.1f}, {y:.1f} mm" if places.papers[page].overlaps(spot) else ""
        return (place.box, f"{said} · {place.frame.name}") if place else (None, said)

    def problems_under(self, point: QPointF) -> list[str]:
        place = self.under(point)
        return [
            each.message for each in self._canvas.frame_problems if place and each.where == place.frame.name
        ]

    def select_under(self, point: QPointF) -> None:
        """Select the frame under the pointer with its group, unless it is selected."""
        if (place := self.under(point)) and place.frame.name not in self._document.frame_selection:
            self._document.select_frames(arrange_frames.with_groups(self._document.page, [place.frame.name]))

    def press(self, point: QPointF, *, adding: bool, copying: bool) -> gestures.Gesture | None:
        document, place = self._document, self.under(point)
        assert place, "the canvas has asked"
        names, selection = (
            arrange_frames.with_groups(document.page, [place.frame.name]),
            document.frame_selection,
        )
        if adding:
            rest = [name for name in selection if name not in names]
            document.select_frames(rest if names[0] in selection else [*rest, *names])
            return None
        if place.frame.locked and names[0] not in selection:  # a locked background lets a drag select
            document.select([])
            return FrameMarquee(self._canvas, point, lambda: document.select_frames(names))
        self.select_under(point)
        clicked = selection if selection == (names[0],) else names
        return MoveFrames(self._canvas, point, lambda: self._document.select_frames(clicked), copying)

    def marquee(self, point: QPointF, *, adding: bool) -> gestures.Gesture:
        if not adding:
            self._document.select([])
        return FrameMarquee(self._canvas, point, lambda: self._canvas.set_caret(None))

    def double_click(self, point: QPointF) -> None:
        """Edit a frame, also within a group."""
        if place := self.under(point):
            self._document.select_frames([place.frame.name])
            if place.frame.kind == "grid":
                self._document.select([])
            self.type_in(place)

    def type_in(self, place: FramePlace | None = None) -> None:
        if len(frames := self._document.selected_frames) != 1 or not self._canvas.may_change():
            return
        frame, canvas = frames[0], self._canvas
        if frame.kind == "picture":
            self._choose_picture(frame)
        elif frame.kind in _TYPED:
            self.editor.begin(place or canvas.sheet.frames.nearest(frame, canvas.current_page))

    def start_typing(self, text: str) -> None:
        """Type at the end of the one selected frame's text."""
        if [frame.kind in _TYPED for frame in self._document.selected_frames] == [True]:
            self.type_in()
            if self.editor.isVisible():
                self.editor.insertPlainText(text)

    def arrow(self, down: int, across: int, modifiers: Qt.KeyboardModifier) -> None:
        """Move the selection by a step, or with Shift resize it. Ctrl takes large steps."""
        if not self._canvas.may_change():
            return
        document, step = (
            self._document,
            _LARGE_STEP if modifiers & Qt.KeyboardModifier.ControlModifier else STEP,
        )
        page, areas = document.page, self._canvas.sheet.frames.areas(document.selected_frames)
        with reporting(self._canvas):
            if modifiers & Qt.KeyboardModifier.ShiftModifier:
                for name, old in areas.items():
                    width, height = max(old.width + across * step, STEP), max(old.height + down * step, STEP)
                    page = arrange_frames.resize(page, name, old, old._replace(width=width, height=height))
                document.edit_page("Resize", page, "stretch")
            else:
                shifts = dict.fromkeys(areas, (across * step, down * step))
                document.edit_page("Move", arrange_frames.move(page, shifts), "nudge")

    def draws_at(self, tool: str, point: QPointF) -> bool:
        """Whether a tool draws a frame from this point: on the paper, and beside the grid."""
        sheet, at = self._canvas.sheet, self._canvas.millimetres(point)
        spot = Box(at.x(), at.y(), 0, 0)
        if tools.TOOLS[tool].frames_only or (tool == "symbol" and sheet.is_page):
            return True
        is_on_paper = any(paper.overlaps(spot) for paper in sheet.frames.papers)
        return is_on_paper and not sheet.grid.bounds.overlaps(spot)

    def draws_without_pointer(self, tool: str) -> bool:
        return tools.TOOLS[tool].frames_only or self._canvas.sheet.is_page

    def middle_of_view(self) -> tuple[int, Box]:
        """The page in view, and a place on it for a frame that no pointer places."""
        canvas, places = self._canvas, self._canvas.sheet.frames
        middle = canvas.millimetres(QRectF(canvas.viewport().rect()).center()).y()
        page = places.page_at(middle)
        margins = places.margins(page)
        top = max(margins.y, min(round(middle), margins.bottom - _FIRST_SIGHT))
        return page, places.on_page(Box(margins.x, top, 0, 0), page)

    def place_on_canvas(self, tool: str, box: Box) -> None:
        places = self._canvas.sheet.frames
        self.place(tool, page := places.page_at(box.y), places.on_page(box, page))

    def place(self, tool: str, page: int, box: Box) -> None:
        """Add what a tool draws to a page, counted from 0. A box without a size gives the usual one."""
        document, kind = self._document, {"field": "text", "logo": "picture"}.get(tool, tool)
        with reporting(self._canvas):
            if kind == "symbol" and not self._canvas.sheet.is_page:
                tools.place_symbol_at(document, box)
                return
            if kind == "grid" and not self._canvas.sheet.is_page:
                raise InputError(
                    "A coupon has its grid already. Choose a page design in the Page panel first."
                )
            over = next((name for name in _LISTS if document.face.facts.items(name)), "")
            frame = new_frames.new_frame(document.design, kind, page + 1, box, over)
            if kind == "picture":
                self._choose_picture(frame, is_new=True)
                return
            frame = frame.changed(picture=self.pictogram) if kind == "pictogram" else frame
            changed, name = new_frames.put(document.page, frame)
            document.edit_page(f"Add {name}", changed, select=[name])
            if kind in ("text", "advert", "qr"):
                self.editor.begin(self._canvas.sheet.frames.of(document.selected_frames[0])[0], is_new=True)

    def place_picture(self, data: bytes, point: QPointF | None) -> None:
        """Give a picture to the picture frame that is under the pointer or selected, or else to a new one."""
        aimed = (
            [place.frame for place in [self.under(point)] if place]
            if point
            else self._document.selected_frames
        )
        if [frame.kind == "picture" and not frame.locked for frame in aimed] == [True]:
            self._set_picture(aimed[0], data, is_new=False)
        else:
            self._set_picture(self._frame_at("picture", point), data, is_new=True)

    def place_text(self, text: str, point: QPointF | None) -> None:
        """Add a frame with a text that was pasted or dropped. A long one runs to the margin, and flows."""
        document = self._document
        with reporting(self._canvas):
            frame = self._frame_at("text", point).changed(text=text)
            if len(text) > _LONG_TEXT:
                left, _, width, _ = arrange_frames.within_margins(document.page)
                frame = frame.changed(width=max(left + width - frame.x, frame.width), overflow="flow")
            page, name = arrange_frames.add(document.page, frame)
            document.edit_page(f"Add {name}", page, select=[name])

    def _frame_at(self, tool: str, point: QPointF | None) -> Frame:
        page, box = self.middle_of_view()
        if point:
            places, at = self._canvas.sheet.frames, self._canvas.millimetres(point)
            box = places.on_page(Box(round(at.x()), round(at.y()), 0, 0), page := places.page_at(at.y()))
        return new_frames.new_frame(self._document.design, tool, page + 1, box)

    def selected(self, *, reveal: bool) -> None:
        """Say what is selected, and with `reveal` scroll to it."""
        canvas, frames = self._canvas, self._document.selected_frames
        if not frames:
            return
        canvas.caret, places = None, canvas.sheet.frames
        place = places.nearest(frames[-1], canvas.current_page)
        said = f"{place.frame.name} · {measures(places.on_page(place.box, place.page))}"
        canvas.setAccessibleDescription(said := said if len(frames) == 1 else f"{len(frames)} selected")
        canvas.pointed.emit(said)
        view = QRectF(canvas.viewport().rect())
        is_seen = any(
            canvas.pixels(each.box.grown(0.1)).intersects(view) for f in frames for each in places.of(f)
        )
        if reveal and not is_seen:
            canvas.bring_into_view(place.box._replace(height=min(place.box.height, 2 * _FIRST_SIGHT)))

    def _choose_picture(self, frame: Frame, *, is_new: bool = False) -> None:
        if path := ask_picture(self._canvas):
            with reporting(self._canvas):
                self._set_picture(frame, tools.picture_bytes(path), is_new=is_new)

    def _set_picture(self, frame: Frame, data: bytes, *, is_new: bool) -> None:
        document = self._document
        page, name = arrange_frames.add(document.page, frame) if is_new else (document.page, frame.name)
        design = frame_contents.with_frame_picture(document.design, page, name, data)
        document.edit("Place a picture", design, frames=[name])
