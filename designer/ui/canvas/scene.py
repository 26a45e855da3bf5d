"""Paints the canvas from the document. Mouse and keys are handled in `view`."""

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFont, QPainter, QPaintEvent, QPixmap

from designer.models.design.grid import Range
from designer.models.design.layout import Shape
from designer.models.edits.arrange import bounding_range
from designer.print.page import fonts
from designer.print.page.display_list import Box
from designer.print.paper.geometry import geometry_of
from designer.support.findings import Finding
from designer.ui.canvas.guides import Guides
from designer.ui.canvas.sheet import Sheet
from designer.ui.canvas.viewport import Viewport
from designer.ui.common.painting import mono_font, paint_items, paint_shadow
from designer.ui.common.theme import colour, is_dark, paper_colour
from designer.ui.document import Document

_LIT = QColor(255, 200, 0, 80)


class Scene(Viewport):
    painted = Signal()
    pointed = Signal(str)  # the cell under the pointer or the caret

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.designing = self.shows_grid = True
        self.caret: Range | None = None  # the cells at which typing, pasting or a tool would act
        self.hovered: Box | None = None
        self.drawn: Range | None = None  # the frame that is being dragged
        self.dragging = False
        self._ground: tuple[object, QPixmap] = (None, QPixmap())
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self._follow()
        document.changed.connect(self._follow)
        document.signed.connect(self._follow)
        document.loaded.connect(self.fit)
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

    def set_designing(self, designing: bool) -> None:
        self.designing = designing
        self._follow()

    def show_grid(self, shown: bool) -> None:
        self.shows_grid = shown
        self.viewport().update()

    def set_caret(self, at: Range | None) -> None:
        self.caret = at
        self.pointed.emit(str(at or ""))
        self.viewport().update()

    def may_change(self) -> bool:
        selected = self.document.selected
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
        with QPainter(self.viewport()) as painter:
            painter.drawPixmap(0, 0, self._painted_ground())
            for page, box in self.sheet.pages:
                painter.save()
                painter.setClipRect(self.pixels(box))
                painter.setTransform(self.transform.translate(box.x, box.y))
                paint_items(
                    painter, (item for item in page.items if item.layer not in ("background", "mark"))
                )
                painter.restore()
            if self.designing:
                self._paint_marks(Guides(painter, self.sheet, self.transform, self.font()))
        self.painted.emit()

    def _follow(self) -> None:
        """Rebuild the sheet from the document. The last symbol stays until the new one is signed."""
        document = self.document
        symbol = ticket.symbol if (ticket := document.issued.ticket) else None
        self.sheet = Sheet(document.shown, document.face, symbol, designing=self.designing)
        self.set_sheet(self.sheet.extent, self.sheet.focus)
        self.viewport().update()

    def _painted_ground(self) -> QPixmap:
        """Desk, paper, grid and SPECIMEN mark as a cached picture, because they are slow to paint."""
        sheet, ratio, guided = self.sheet, self.devicePixelRatioF(), self.designing and self.shows_grid
        pages = [
            (box, [item for item in page.items if item.layer in ("background", "mark")])
            for page, box in sheet.pages
        ]
        key = (self.viewport().size(), ratio, self.transform, is_dark(), guided, sheet.grid, pages)
        if key == self._ground[0]:
            return self._ground[1]
        ground = QPixmap(self.viewport().size() * ratio)
        ground.setDevicePixelRatio(ratio)
        ground.fill(colour("canvas"))
        with QPainter(ground) as painter:
            guides = Guides(painter, sheet, self.transform, self.font())
            for box, items in pages:
                paint_shadow(painter, self.pixels(box))
                painter.fillRect(self.pixels(box), Qt.GlobalColor.white)
                if guided and box == sheet.paper:
                    guides.grid()
                painter.save()
                painter.setClipRect(self.pixels(box))
                painter.setTransform(self.transform.translate(box.x, box.y))
                paint_items(painter, items)
                painter.restore()
            if guided:
                guides.zones()
        self._ground = (key, ground)
        return ground

    def _paint_marks(self, guides: Guides) -> None:
        document, sheet, accent = self.document, self.sheet, paper_colour("accent")
        if self.shows_grid:
            guides.empty_fields()
        if not document.layout.elements and not self.caret and not self.drawn:
            guides.invitation(self.font())
        guides.unprinted(self.cell_font())
        for place in sheet.places:
            if isinstance(place.element, Shape) and place.element.kind == "symbol":
                guides.frame(place.at, paper_colour("muted", 120), dashed=True)
        for at in sheet.showing(document.highlight) if document.highlight else ():
            guides.fill(at, _LIT)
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
            guides.handles(selected[0].range)
        guides.rulers(marked)
        if marked and self.dragging:
            locked = " · locked" if not self.drawn and all(element.locked for element in selected) else ""
            guides.tag(marked, f"{marked}{locked}", QRectF(self.viewport().rect()))
