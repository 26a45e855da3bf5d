"""The canvas's handling of mouse and keys."""

from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QHelpEvent,
    QInputMethodEvent,
    QKeyEvent,
    QMouseEvent,
)
from PySide6.QtWidgets import QToolTip

from designer.models.design.grid import Range, parse_range
from designer.models.design.layout import Field, Shape
from designer.models.design.obligations import blank_ranges
from designer.models.edits import arrange
from designer.print.page.display_list import Box
from designer.support.errors import InputError
from designer.support.findings import Finding
from designer.ui.canvas import gestures, tools
from designer.ui.canvas.frames.gestures import DrawFrame, ResizeFrame
from designer.ui.canvas.frames.input import FrameInput
from designer.ui.canvas.in_place import MERGE, PlaceEditor
from designer.ui.canvas.scene import Scene
from designer.ui.canvas.sheet import Place
from designer.ui.common.widgets import ask_picture, for_editor, reporting, tip
from designer.ui.document import Document

_Key, _Modifier, _Cursor = Qt.Key, Qt.KeyboardModifier, Qt.CursorShape
_ARROWS: dict[int, tuple[int, int]] = {
    _Key.Key_Up: (-1, 0),
    _Key.Key_Down: (1, 0),
    _Key.Key_Left: (0, -1),
    _Key.Key_Right: (0, 1),
}
_ADDING = _Modifier.ShiftModifier | _Modifier.ControlModifier
_REACH = 3  # pixels within which a rule is caught, and a press is no drag yet


class Canvas(Scene):
    tool_changed = Signal()
    menu_requested = Signal(object)  # a place on the screen

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.tool = "select"
        self._gesture: gestures.Gesture | None = None
        self._pressed, self._space = QPointF(), False
        self.editor = PlaceEditor(self)
        self.frames = FrameInput(self)
        self.setAccessibleName("Ticket canvas")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled)
        self.viewport().setMouseTracking(True)
        document.loaded.connect(lambda: self.set_caret(None))
        document.selection_changed.connect(self._selected)
        document.reveal_requested.connect(self._reveal)

    def set_tool(self, tool: str) -> None:
        """Choose the tool. A drawing tool acts where the pointer drags, or on Enter at the caret."""
        self._end_typing()
        self.tool = tool
        if tool != "select":
            self.document.select([])
            self.setFocus()
        self.viewport().setCursor(_Cursor.ArrowCursor if tool == "select" else _Cursor.CrossCursor)
        self.tool_changed.emit()

    def end_input(self) -> None:
        """End typing and dragging, before a command acts on the design."""
        self._end_typing()
        self._drop_gesture()

    def select_all(self) -> None:
        if self.frames.are_worked_on:
            self.document.select_frames(self.sheet.frames.reading_order())
        else:
            self.document.select(self.sheet.reading_order())

    def place(self, at: Range, tool: str = "") -> None:
        """Put what a tool draws into a range."""
        tool, document = tool or self.tool, self.document
        clicked, at = at if (at.height, at.width) == (1, 1) else None, tools.sized(tool, at, self.sheet)
        self.set_tool("select")
        with reporting(self):
            if tools.TOOLS[tool].frames_only or (tool == "symbol" and self.sheet.is_page):
                box = self.sheet.grid.box(at)
                self.frames.place_on_canvas(tool, box._replace(width=0, height=0) if clicked else box)
            elif tool == "field":
                document.end_gesture()
                tools.add(document, Field(name="text", at=str(at)), MERGE)
                self.bring_into_view(self.sheet.grid.box(at))
                self.editor.begin(Place(document.selected[0], at), is_new=True, growing=clicked is not None)
            elif tool == "symbol":
                tools.place_symbol(document, at, self.sheet)
            elif tool == "logo":
                under = self._place_in(clicked) if clicked else None
                self.choose_picture(at, under.element if under else None)
            else:
                tools.add_shape(document, tool, at, self.frames.pictogram)

    def choose_picture(self, at: Range, onto: Field | Shape | None) -> None:
        if path := ask_picture(self):
            with reporting(self):
                tools.add_picture(self.document, tools.picture_bytes(path), at, onto)

    def type_in(self, place: Place | None = None) -> None:
        """Edit the one selected element or frame: its text, or its picture."""
        self.frames.type_in()
        if len(selected := self.document.selected) != 1:
            return
        element = selected[0]
        is_logo = isinstance(element, Shape) and element.kind == "logo"
        if is_logo or element.picture in self.document.design.pictures:
            self.choose_picture(element.range, element)
        elif isinstance(element, Field):
            place = place or Place(element, element.range)
            self.bring_into_view(self.sheet.grid.box(place.at))
            self.editor.begin(place)

    def place_under(self, point: QPointF) -> Place | None:
        place = self.millimetres(point)
        return self.sheet.place_at(place.x(), place.y(), _REACH / self.scale)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._end_typing()
        self.setFocus()
        point, button = event.position(), event.button()
        if self._gesture:
            return
        self._pressed = point
        left = button == Qt.MouseButton.LeftButton
        if button == Qt.MouseButton.MiddleButton or (left and (self._space or not self.designing)):
            self._gesture = gestures.Pan(self, point)
        elif left:
            self.document.set_highlight("")
            self._gesture = self._begin(point, event.modifiers())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        if not self._gesture:
            self._hover(point)
        elif self.dragging or (point - self._pressed).manhattanLength() > _REACH:
            self.dragging, self.hovered = True, None
            try:
                self._gesture.drag(point)
            except InputError as cause:  # such as a limit; the drag goes on from its last good place
                self.document.message.emit(cause.without_place)
            self.drawn, self.outline = self._gesture.frame, self._gesture.outline
            self.snap_lines = self._gesture.snap_lines
            self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        dragged = self.dragging
        if gesture := self._drop_gesture():
            gesture.release(dragged)
            self.frames.selected(reveal=False)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if not self.designing or event.button() != Qt.MouseButton.LeftButton or event.modifiers() & _ADDING:
            self.mousePressEvent(event)
        elif self.frames.is_under(event.position()):
            self.frames.double_click(event.position())
        elif place := self.place_under(event.position()):
            self.document.select([place.element.name])
            self.type_in(place)
        elif self.document.design.settings.grid.contains(cell := self.cell_at(event.position())):
            self.place(cell, "field")

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if not self.designing:
            return
        by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        if by_mouse and self.frames.is_under(QPointF(event.pos())):
            self.frames.select_under(QPointF(event.pos()))
        elif by_mouse:
            place = self.place_under(QPointF(event.pos()))
            if not place or place.element.name not in self.document.selection:
                self.document.select([place.element.name] if place else [])
        self.menu_requested.emit(event.globalPos())

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Leave:
            self.hovered = None
            self.viewport().update()
        elif isinstance(event, QHelpEvent) and self.designing:
            cell = self.cell_at(QPointF(event.pos()))
            messages = [each.message for each in self.problems if parse_range(each.cells).contains(cell)]
            messages += self.frames.problems_under(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tip("\n".join(map(for_editor, messages))), self)
            return True
        return super().viewportEvent(event)

    def focusNextPrevChild(self, forward: bool) -> bool:
        """Tab walks through the elements while one is selected. After Escape it leaves the canvas."""
        document = self.document
        order, selection, select = self.sheet.reading_order(), document.selection, document.select
        if document.frame_selection:
            order, selection = self.sheet.frames.reading_order(), document.frame_selection
            select = document.select_frames
        if not (self.hasFocus() and self.designing and selection and order):
            return super().focusNextPrevChild(forward)
        index = order.index(selection[-1]) if selection[-1] in order else 0
        select([order[(index + (1 if forward else -1)) % len(order)]])
        return True

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, text = event.key(), event.text()
        if key == _Key.Key_Escape:
            self._escape()
        elif not self.designing or self._gesture:
            super().keyPressEvent(event)
        elif key == _Key.Key_Space:
            self._space = True
            self.viewport().setCursor(_Cursor.OpenHandCursor)
        elif key in _ARROWS and self.document.frame_selection:
            self.frames.arrow(*_ARROWS[key], event.modifiers())
        elif key in _ARROWS:
            self._arrow(*_ARROWS[key], sizing=bool(event.modifiers() & _Modifier.ShiftModifier))
        elif key in (_Key.Key_Return, _Key.Key_Enter):
            self._enter()
        elif text and text.isprintable() and event.modifiers() != _Modifier.ControlModifier:
            self._start_typing(text)
        else:
            super().keyPressEvent(event)

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        """Start typing with a letter that dead keys or an input method have composed."""
        if event.commitString() and self.designing and not self._gesture:
            self._start_typing(event.commitString())

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == _Key.Key_Space and not event.isAutoRepeat():
            self._space = False
            self.viewport().unsetCursor()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._space = False
        super().focusOutEvent(event)

    def _begin(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> gestures.Gesture | None:
        document, adding = self.document, bool(modifiers & _ADDING)
        copying = bool(modifiers & _Modifier.AltModifier)
        if self.tool != "select":
            if self.frames.draws_at(self.tool, point):
                return DrawFrame(self, point, self._place_frame)
            return gestures.Draw(self, point, self.place)
        if not adding and (edges := self._edges_at(point)):
            return (ResizeFrame if document.frame_selection else gestures.Resize)(self, point, edges)
        if self.frames.is_under(point):
            return self.frames.press(point, adding=adding, copying=copying)
        place, cell = self.place_under(point), self.cell_at(point)
        name = place.element.name if place else ""
        if adding and name:
            rest = [each for each in document.selection if each != name]
            document.select(rest if name in document.selection else [*rest, name])
            return None
        if adding or not any(element.range.contains(cell) for element in document.selected):
            if self._symbol_at(point) and not (place and getattr(place.element, "kind", "") == "symbol"):
                document.select([])
                return gestures.MoveSymbol(self, point)
            if not name and not self.sheet.grid.bounds.overlaps(self.sheet.grid.box(cell).grown(-0.1)):
                return self.frames.marquee(point, adding=adding)
            if not name:
                document.select(document.selection if adding else [])
                return gestures.Marquee(self, point)
            if name not in document.selection:
                document.select([name])
        return gestures.Move(self, point, lambda: document.select([name] if name else []), copying)

    def _place_frame(self, page: int, box: Box) -> None:
        tool = self.tool
        self.set_tool("select")
        self.frames.place(tool, page, box)

    def _end_typing(self) -> None:
        self.editor.finish()
        self.frames.end_typing()

    def _drop_gesture(self) -> gestures.Gesture | None:
        gesture, self._gesture, self.drawn, self.dragging = self._gesture, None, None, False
        self.outline, self.snap_lines = None, ()
        self.viewport().update()
        return gesture

    def _edges_at(self, point: QPointF) -> gestures.Edges | None:
        selected = self.document.selected
        if len(selected) != 1 or selected[0].locked:
            return self.frames.edges_at(point)
        return gestures.edges_at(self.pixels(self.sheet.grid.box(selected[0].range)), point)

    def _symbol_at(self, point: QPointF) -> Box | None:
        """A coupon's symbol. On a page it is a frame."""
        barcode = None if self.sheet.is_page else self.sheet.barcode
        return barcode.box if barcode and self.pixels(barcode.box).contains(point) else None

    def _place_in(self, cell: Range) -> Place | None:
        return self.sheet.place_at(*self.sheet.grid.box(cell).centre, 0)

    def _hover(self, point: QPointF) -> None:
        if not self.designing or self._space:
            return
        cell, place, grid = self.cell_at(point), self.place_under(point), self.sheet.grid
        on_grid = self.document.design.settings.grid.contains(cell)
        hovered = self._symbol_at(point) or (grid.box(place.at) if place else None)
        said = f"{cell}{f' · {place.element.name}' if place else ''}" if on_grid else ""
        if on_grid and any(at.contains(cell) for at in blank_ranges(self.document.layout)):
            said += " · the leaflet keeps this cell blank"
        if self.frames.is_under(point) or not (on_grid or hovered):
            hovered, said = self.frames.hover(point)
        if self.tool != "select":
            hovered = None if self.frames.draws_at(self.tool, point) or not on_grid else grid.box(cell)
        else:
            edges = self._edges_at(point)
            self.viewport().setCursor(gestures.cursor_for(edges) if edges else _Cursor.ArrowCursor)
        self.pointed.emit(said)
        if hovered != self.hovered:
            self.hovered = hovered
            self.viewport().update()

    def _escape(self) -> None:
        if gesture := self._drop_gesture():
            gesture.cancel()
        elif self.tool != "select":
            self.set_tool("select")
        else:
            selected = self.document.selected
            self.document.select([])
            self.set_caret(selected[0].range._replace(height=1, width=1) if selected else None)

    def _arrow(self, rows: int, columns: int, *, sizing: bool) -> None:
        document, grid = self.document, self.document.design.settings.grid
        design, coupon, names = document.design, document.coupon, document.selection
        if not names:
            at = self.caret or Range(-rows, 1 - columns)
            grown = at._replace(height=max(at.height + rows, 1), width=max(at.width + columns, 1))
            at = arrange.clamped_to_grid(grown if sizing and self.caret else at.moved(rows, columns), grid)
            self.set_caret(at)
            self.bring_into_view(self.sheet.grid.box(at))
        elif self.may_change() and sizing:
            document.edit("Resize", arrange.resize(design, coupon, names, (0, 0, rows, columns)), "stretch")
        else:
            document.edit("Move", arrange.move(design, coupon, names, rows, columns), "nudge")

    def _enter(self) -> None:
        at = self.caret or Range(0, 1)
        if self.document.selection or self.document.frame_selection:
            self.type_in()
        elif self.tool != "select" and not self.caret and self.frames.draws_without_pointer(self.tool):
            self._place_frame(*self.frames.middle_of_view())
        elif self.tool != "select":
            self.place(at)
        elif caught := self.sheet.caught_by(at):
            place = self._place_in(at) if (at.height, at.width) == (1, 1) else None
            self.document.select([place.element.name] if place else caught)
        else:
            self.place(at, "field")

    def _start_typing(self, text: str) -> None:
        self.frames.start_typing(text)
        selected = self.document.selected
        if not selected and self.caret:
            place = self._place_in(self.caret)
            if place and self.tool == "select":
                self.document.select([place.element.name])
                selected = [place.element]
            else:
                self.place(self.caret, "field")
        if len(selected) == 1 and isinstance(selected[0], Field):
            self.editor.begin(Place(selected[0], selected[0].range))
        if self.editor.isVisible():
            self.editor.insertPlainText(text)

    def _selected(self) -> None:
        selected = self.document.selected
        self.setAccessibleDescription(
            ", ".join(f"{element.name} at {element.at}" for element in selected[:5])
        )
        self.frames.selected(reveal=not self._gesture)
        if selected:
            self.caret = None
            self.pointed.emit(
                f"{selected[0].at} · {selected[0].name}"
                if len(selected) == 1
                else f"{len(selected)} selected"
            )
            if not self._gesture:
                self.bring_into_view(self.sheet.grid.box(selected[-1].range))

    def _reveal(self, finding: Finding) -> None:
        self.frames.selected(reveal=True)
        if finding.cells and not self.document.selection:
            self.set_caret(parse_range(finding.cells))
            self.bring_into_view(self.sheet.grid.box(parse_range(finding.cells)))
