"""Paints the canvas from the document. Mouse and keys are handled in `view`."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QFont, QPainter, QPaintEvent

from designer.models.design.grid import Range
from designer.models.design.layout import Shape
from designer.models.design.page import REVERSE
from designer.models.edits.arrange import bounding_range
from designer.print.page import fonts
from designer.print.page.display_list import Box
from designer.print.paper.geometry import geometry_of
from designer.support.findings import Finding
from designer.ui.canvas.frame_marks import FrameMarks
from designer.ui.canvas.frame_places import measures
from designer.ui.canvas.guides import Guides
from designer.ui.canvas.page_picture import PagePicture
from designer.ui.canvas.sheet import Sheet
from designer.ui.canvas.snapping import SnapLine
from designer.ui.canvas.viewport import MARGIN, Viewport
from designer.ui.common.painting import mono_font
from designer.ui.common.theme import paper_colour
from designer.ui.document import Document


class Scene(Viewport):
    painted = Signal()
    pointed = Signal(str)  # the cell under the pointer or the caret
    pages_changed = Signal()
    sheet: Sheet

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.designing = self.shows_grid = True
        self.shows_ghosts = False
        self.caret: Range | None = None  # the cells at which typing, pasting or a tool would act
        self.hovered: Box | None = None
        self.drawn: Range | None = None  # the cells that are being dragged over
        self.outline: Box | None = None  # likewise, beside the grid
        self.snap_lines: Sequence[SnapLine] = ()
        self._least_pages = 1
        self.dragging = False
        self._picture = PagePicture(self)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self._follow()
        document.changed.connect(self._follow)
        document.signed.connect(self._follow)
        document.loaded.connect(self._start_over)
        self.painted.connect(document.face_drawn)
        document.selection_changed.connect(self.viewport().update)
        document.highlight_changed.connect(self.viewport().update)

    @property
    def problems(self) -> list[Finding]:
        """The errors and warnings that have cells on this coupon, the gravest last."""
        return [
            finding
            for finding in reversed(self.document.findings)
            if finding.cells and finding.severity != "note" and finding.coupon == self.document.coupon + 1
        ]

    @property
    def frame_problems(self) -> list[Finding]:
        document = self.document
        own = (each for each in reversed(document.findings) if each.coupon in (0, document.coupon + 1))
        return [finding for finding in own if finding.severity != "note" and document.frame_of(finding)]

    @property
    def current_page(self) -> int:
        """The page, counted from 0, that fills most of the view. The grid on its own counts as one."""
        view = QRectF(self.viewport().rect())
        shares = [self.pixels(box).intersected(view).height() / box.height for _, box in self.sheet.pages]
        return max(range(len(shares)), key=lambda number: round(shares[number], 2))

    def show_page(self, number: int) -> None:
        self.pan(QPointF(0, MARGIN + 12 - self.pixels(self.sheet.pages[number][1]).top()))

    def add_page(self) -> None:
        """Show an empty page after the last. It prints once a frame lies on it."""
        self._least_pages = len(self.sheet.frames.papers) + 1
        self._follow()
        self.show_page(len(self.sheet.frames.papers) - 1)

    def zoom_to_page(self) -> None:
        self.zoom_to(self.sheet.pages[self.current_page][1])

    def set_designing(self, designing: bool) -> None:
        self.designing = designing
        self._follow()

    def show_grid(self, shown: bool) -> None:
        self.shows_grid = shown
        self.viewport().update()

    def show_ghosts(self, shown: bool) -> None:
        """Show the fields, shapes and frames that their condition hides, so that they can be selected."""
        self.shows_ghosts = shown
        self._follow()

    def set_caret(self, at: Range | None) -> None:
        self.caret = at
        self.pointed.emit(str(at or ""))
        self.viewport().update()

    def may_change(self) -> bool:
        selected = self.document.selected_frames or self.document.selected
        if locked := [element.name for element in selected if element.locked]:
            self.document.message.emit(f"{', '.join(locked[:5])}: locked. Unlock it in the Arrange menu.")
        return len(locked) < len(selected)

    def cell_at(self, point: QPointF) -> Range:
        place = self.millimetres(point)
        return self.sheet.cell_at(place.x(), place.y())

    def cell_font(self, *, bold: bool = False) -> QFont:
        """The ticket's font at the present zoom, with one letter a cell."""
        size = max(geometry_of(self.sheet.design.paper).font * self.scale, 11)
        font = mono_font(round(size), bold=bold)
        share = self.sheet.grid.pitch / geometry_of(self.sheet.design.paper).font / fonts.ADVANCE
        font.setStretch(round(100 * share * size / round(size)))
        return font

    def paintEvent(self, event: QPaintEvent) -> None:
        picture = self._picture.of(self.sheet, designing=self.designing, guided=self.shows_grid)
        with QPainter(self.viewport()) as painter:
            painter.drawPixmap(0, 0, picture)
            if self.designing:
                marks = FrameMarks(painter, self.sheet, self.transform, self.font())
                marked = self._paint_marks(marks)
                self._paint_frame_marks(marks, marked)
        self.painted.emit()

    def _start_over(self) -> None:
        self._least_pages = 1
        self._follow()
        self.fit()

    def _follow(self) -> None:
        """Rebuild the sheet from the document. The last symbol stays until the new one is signed."""
        document = self.document
        symbol = ticket.symbol if (ticket := document.issued.ticket) else None
        least = min(self._least_pages, REVERSE) if document.page.size == "coupon" else self._least_pages
        if self.dragging:  # a page that a drag empties stays under the pointer
            least = max(least, len(self.sheet.frames.papers))
        self.sheet = Sheet(
            document.shown,
            document.face,
            symbol,
            designing=self.designing,
            least_pages=least,
            ghosts=self.shows_ghosts,
        )
        self.set_sheet(self.sheet.extent, self.sheet.focus)
        self.pages_changed.emit()
        self.viewport().update()

    def _paint_frame_marks(self, marks: FrameMarks, cells: Range | None) -> None:
        """Paint what frames have, and the rulers: of cells while the grid is worked on, or else of millimetres."""
        places, frames = self.sheet.frames, self.document.selected_frames
        page = min(self.current_page, len(places.papers) - 1)
        marks.frame_ghosts()
        for place in self.sheet.frames_showing(self.document.highlight) if self.document.highlight else ():
            marks.tint(place.box, paper_colour("accent", 30))
        marks.frame_problems(self.frame_problems)
        selected = marks.selection(frames, page) if frames else None
        if self.outline:
            marks.outline(self.outline)
        marks.snap_lines(self.snap_lines)
        if (marked := self.outline or selected) or (self.sheet.is_page and not cells):
            marks.millimetre_rulers(marked, page)
        else:
            marks.rulers(cells)
        if marked and self.dragging:
            marks.tag(
                marks.pixels(marked), measures(places.on_page(marked, places.page_at(marked.centre[1])))
            )

    def _paint_marks(self, guides: Guides) -> Range | None:
        """Paint what the grid has, and return the cells that are marked."""
        document, sheet, accent = self.document, self.sheet, paper_colour("accent")
        if self.pixels(sheet.grid.bounds).intersects(QRectF(self.viewport().rect())):
            if of_empty_fields := self.shows_grid and not document.frame_selection:
                guides.empty_fields()
            guides.ghosts_and_names(of_empty_fields=of_empty_fields)
        if not document.layout.elements and not self.caret and not self.drawn:
            guides.invitation(self.font())
        guides.unprinted(self.cell_font())
        for place in sheet.places:
            if isinstance(place.element, Shape) and place.element.kind == "symbol":
                guides.frame(place.at, paper_colour("muted", 120), dashed=True)
        for at in sheet.showing(document.highlight) if document.highlight else ():
            guides.fill(at, paper_colour("accent", 60))
        guides.problems(self.problems)
        if self.hovered:
            guides.frame(self.pixels(self.hovered), paper_colour("accent", 170))
        selected = document.selected
        for element in selected:
            own, *others = sheet.ranges_of(element)
            around_it = guides.rect(own).adjusted(-1, -1, 1, 1)
            guides.frame(around_it, paper_colour("muted") if element.locked else accent, width=2)
            for at in others:
                guides.frame(at, accent, dashed=True)
        marked = self.drawn or (
            bounding_range(element.range for element in selected) if selected else self.caret
        )
        if marked and (self.drawn or not selected):
            guides.fill(marked, paper_colour("accent", 40))
            guides.frame(marked, accent)
        elif len(selected) == 1 and not selected[0].locked:
            guides.handles(guides.rect(selected[0].range))
        if marked and self.dragging:
            locked = " · locked" if not self.drawn and all(element.locked for element in selected) else ""
            guides.tag(guides.rect(marked), f"{marked}{locked}")
        return marked
