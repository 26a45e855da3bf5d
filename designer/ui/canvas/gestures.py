"""What a drag does, from the press to the release. Each is one step of the history."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QPointF, QRectF, Qt

from designer.models.design.grid import Range
from designer.models.edits import arrange
from designer.models.edits.edits import set_options
from designer.print.page.display_list import Box
from designer.ui.canvas.scene import Scene
from designer.ui.canvas.snapping import SnapLine

Edges = tuple[bool, bool, bool, bool]  # top, left, bottom, right
_GRIP = 4  # pixels to either side of an edge
MERGE = "drag"


def edges_at(rect: QRectF, point: QPointF) -> Edges | None:
    """The edges of `rect` that a drag from `point` resizes. A small rectangle has narrower grips."""
    if not rect.adjusted(-_GRIP, -_GRIP, _GRIP, _GRIP).contains(point):
        return None
    across, down = min(_GRIP, rect.width() / 5), min(_GRIP, rect.height() / 6)
    x, y = point.x(), point.y()
    edges = (
        y < rect.top() + down,
        x < rect.left() + across,
        y > rect.bottom() - down,
        x > rect.right() - across,
    )
    return edges if any(edges) else None


def cursor_for(edges: Edges) -> Qt.CursorShape:
    top, left, bottom, right = edges
    if (top or bottom) and (left or right):
        return Qt.CursorShape.SizeFDiagCursor if top == left else Qt.CursorShape.SizeBDiagCursor
    return Qt.CursorShape.SizeVerCursor if top or bottom else Qt.CursorShape.SizeHorCursor


class Gesture:
    # What the canvas shows while it lasts.
    frame: Range | None = None
    outline: Box | None = None
    snap_lines: Sequence[SnapLine] = ()

    def __init__(self, canvas: Scene, start: QPointF) -> None:
        self.canvas, self.document = canvas, canvas.document
        self.start, self.cell = canvas.millimetres(start), canvas.cell_at(start)
        self.document.end_gesture()
        self.before = self.document.design

    def drag(self, point: QPointF) -> None:
        raise NotImplementedError

    def release(self, dragged: bool) -> None:
        self.document.end_gesture()

    def cancel(self) -> None:
        self.document.abandon_gesture(MERGE)

    def steps(self, point: QPointF) -> tuple[int, int]:
        way, grid = self.canvas.millimetres(point) - self.start, self.canvas.sheet.grid
        return round(way.y() / grid.row_height), round(way.x() / grid.pitch)

    def span(self, point: QPointF) -> Range:
        grid = self.before.settings.grid
        return arrange.bounding_range(
            arrange.clamped_to_grid(cell, grid) for cell in (self.cell, self.canvas.cell_at(point))
        )


class Pan(Gesture):
    def drag(self, point: QPointF) -> None:
        self.canvas.pan(point - self.canvas.transform.map(self.start))


class Move(Gesture):
    """Moves the selection. With `copying`, it moves a duplicate and leaves the original."""

    def __init__(self, canvas: Scene, start: QPointF, clicked: Callable[[], object], copying: bool) -> None:
        super().__init__(canvas, start)
        self._clicked, self._copying, self._last = clicked, copying, (0, 0)
        self._names = self.document.selection

    def drag(self, point: QPointF) -> None:
        if (steps := self.steps(point)) == self._last:
            return
        self._last, design, coupon, names = steps, self.before, self.document.coupon, list(self._names)
        if self._copying:
            clip = arrange.copy(design, coupon, names)
            corner = arrange.bounding_range(element.range for element in clip.coupons[0].layout.elements)
            design, names = arrange.paste(design, coupon, clip, corner)
        elif not self.canvas.may_change():
            return
        label = "Duplicate" if self._copying else "Move"
        self.document.edit(label, arrange.move(design, coupon, names, *steps), MERGE, select=names)

    def release(self, dragged: bool) -> None:
        super().release(dragged)
        if not dragged:
            self._clicked()


class Resize(Gesture):
    def __init__(self, canvas: Scene, start: QPointF, edges: Edges) -> None:
        super().__init__(canvas, start)
        self._edges = edges

    def drag(self, point: QPointF) -> None:
        (rows, columns), (top, left, bottom, right) = self.steps(point), self._edges
        shifts = (rows * top, columns * left, rows * bottom, columns * right)
        document = self.document
        document.edit(
            "Resize", arrange.resize(self.before, document.coupon, document.selection, shifts), MERGE
        )


class MoveSymbol(Gesture):
    """Moves a symbol that is off the grid, in steps of half a millimetre."""

    def __init__(self, canvas: Scene, start: QPointF) -> None:
        super().__init__(canvas, start)
        assert canvas.sheet.barcode, "it has just been pressed"
        self._box = canvas.sheet.barcode.box

    def drag(self, point: QPointF) -> None:
        way, box, paper = self.canvas.millimetres(point) - self.start, self._box, self.canvas.sheet.paper
        left = max(1, min(box.x + way.x(), paper.width - box.width - 1))
        top = max(1, min(box.y + way.y(), paper.height - box.height - 1))
        place = {"paper.symbol_left": round(left * 2) / 2, "paper.symbol_top": round(top * 2) / 2}
        self.document.edit("Move the symbol", set_options(self.before, place), MERGE)


class Marquee(Gesture):
    def __init__(self, canvas: Scene, start: QPointF) -> None:
        super().__init__(canvas, start)
        self._kept = self.document.selection

    def drag(self, point: QPointF) -> None:
        self.frame = self.span(point)
        self.document.select([*self._kept, *self.canvas.sheet.caught_by(self.frame)])

    def release(self, dragged: bool) -> None:
        if not dragged and self.before.settings.grid.contains(self.cell):
            self.canvas.set_caret(self.cell)


class Draw(Gesture):
    def __init__(self, canvas: Scene, start: QPointF, place: Callable[[Range], None]) -> None:
        super().__init__(canvas, start)
        self._place = place

    def drag(self, point: QPointF) -> None:
        self.frame = self.span(point)

    def release(self, dragged: bool) -> None:
        self._place(self.frame or arrange.clamped_to_grid(self.cell, self.before.settings.grid))
