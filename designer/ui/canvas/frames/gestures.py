"""What a drag does to frames. Each is one step of the history. Ctrl, held while dragging, turns snapping off."""

from collections.abc import Callable, Collection

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QGuiApplication

from designer.models.edits import arrange_frames
from designer.print.page.display_list import Box
from designer.ui.canvas.frame_places import between
from designer.ui.canvas.gestures import MERGE, Edges, Gesture, Marquee
from designer.ui.canvas.scene import Scene
from designer.ui.canvas.snapping import Snapper

_SNAP_REACH = 6  # pixels
_LEAST_SIDE = 1.0  # mm


class FrameGesture(Gesture):
    def __init__(self, canvas: Scene, start: QPointF) -> None:
        super().__init__(canvas, start)
        self.places, self.page = canvas.sheet.frames, self.document.page
        self.number = self.places.page_at(self.start.y())

    def snapper(self, number: int, moving: Collection[str] = ()) -> Snapper:
        if QGuiApplication.keyboardModifiers() & Qt.KeyboardModifier.ControlModifier:
            return Snapper((), self.places.papers[number], 0)
        neighbours = self.places.neighbours(number, moving)
        return Snapper(neighbours, self.places.papers[number], _SNAP_REACH / self.canvas.scale)


class MoveFrames(FrameGesture):
    """Moves the selected frames, also to another page. With `copying`, it moves duplicates."""

    def __init__(self, canvas: Scene, start: QPointF, clicked: Callable[[], object], copying: bool) -> None:
        super().__init__(canvas, start)
        self._clicked, self._copying, self._frames = clicked, copying, self.document.selected_frames
        places = [self.places.nearest(frame, self.number) for frame in self._frames]
        here = [place.box for place in places if place.page == self.number] or [places[0].box]
        self._box = Box(*arrange_frames.bounds(here))
        self._changes_page = not any(frame.follows or frame.repeat for frame in self._frames)

    def drag(self, point: QPointF) -> None:
        page, names = self.page, [frame.name for frame in self._frames]
        if self._copying and any(frame.kind not in arrange_frames.ONCE_A_TICKET for frame in self._frames):
            copies = arrange_frames.copy(page, self.places.areas(self._frames))
            page, names = arrange_frames.paste(page, copies, aside=False)
        elif not self.canvas.may_change():
            return
        now, home = self.canvas.millimetres(point), self.places.page_at(self._box.centre[1])
        number = self.places.page_at(now.y()) if self._changes_page else home
        snapper, way = self.snapper(number, names), now - self.start
        box = snapper.moved(_touching(self._box.moved(way.x(), way.y()), self.places.papers[number]))
        self.snap_lines = snapper.lines(box)
        old, new = self.places.on_page(self._box, home), self.places.on_page(box, number)
        moved = arrange_frames.move(page, dict.fromkeys(names, (new.x - old.x, new.y - old.y)), number - home)
        self.document.edit_page("Move" if page is self.page else "Duplicate", moved, MERGE, select=names)

    def release(self, dragged: bool) -> None:
        super().release(dragged)
        if not dragged:
            self._clicked()


class ResizeFrame(FrameGesture):
    def __init__(self, canvas: Scene, start: QPointF, edges: Edges) -> None:
        super().__init__(canvas, start)
        self._edges, self._place = edges, self.places.nearest(self.document.selected_frames[0], self.number)

    def drag(self, point: QPointF) -> None:
        (frame, number, old, _), way = self._place, self.canvas.millimetres(point) - self.start
        snapper, (left, top, right, bottom) = (
            self.snapper(number, [frame.name]),
            (old.x, old.y, old.right, old.bottom),
        )
        at_top, at_left, at_bottom, at_right = self._edges
        x, y = snapper.point((left if at_left else right) + way.x(), (top if at_top else bottom) + way.y())
        left = min(x, right - _LEAST_SIDE) if at_left else left
        top = min(y, bottom - _LEAST_SIDE) if at_top else top
        right = max(x, left + _LEAST_SIDE) if at_right else right
        bottom = max(y, top + _LEAST_SIDE) if at_bottom else bottom
        new = between((left, top), (right, bottom))
        self.snap_lines = snapper.lines(new)
        self.document.edit_page("Resize", arrange_frames.resize(self.page, frame.name, old, new), MERGE)


class DrawFrame(FrameGesture):
    """`place` gets the page and the box on it. After a click the box has no size."""

    def __init__(self, canvas: Scene, start: QPointF, place: Callable[[int, Box], None]) -> None:
        super().__init__(canvas, start)
        self._place = place
        self._corner = self._snapped(self.start)

    def drag(self, point: QPointF) -> None:
        self.outline = between(self._corner, self._snapped(self.canvas.millimetres(point)))
        self.snap_lines = self.snapper(self.number).lines(self.outline)

    def release(self, dragged: bool) -> None:
        self._place(self.number, self.places.on_page(self.outline or Box(*self._corner, 0, 0), self.number))

    def _snapped(self, point: QPointF) -> tuple[float, float]:
        paper = self.places.papers[self.number]
        x, y = max(paper.x, min(point.x(), paper.right)), max(paper.y, min(point.y(), paper.bottom))
        return self.snapper(self.number).point(x, y)


class FrameMarquee(Marquee):
    """Starts beside the grid. It selects the frames that it touches, or else the grid's fields."""

    def __init__(self, canvas: Scene, start: QPointF, clicked: Callable[[], object]) -> None:
        super().__init__(canvas, start)
        self._clicked, self._kept_frames = clicked, self.document.frame_selection

    def drag(self, point: QPointF) -> None:
        now, sheet = self.canvas.millimetres(point), self.canvas.sheet
        outline = between((self.start.x(), self.start.y()), (now.x(), now.y()))
        names = [*self._kept_frames, *sheet.frames.caught_by(outline)]
        if names or not outline.overlaps(sheet.grid.bounds):
            self.frame, self.outline = None, outline
            self.document.select_frames(arrange_frames.with_groups(self.document.page, names))
        else:
            self.outline = None
            super().drag(point)

    def release(self, dragged: bool) -> None:
        if not dragged:
            self._clicked()


def _touching(box: Box, paper: Box) -> Box:
    """The box, moved so that at least its middle is on the paper."""
    x, y = box.centre
    return box.moved(max(paper.x, min(x, paper.right)) - x, max(paper.y, min(y, paper.bottom)) - y)
