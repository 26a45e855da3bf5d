"""The templates as cards, each with the ticket that it really makes."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFont, QKeyEvent, QPainter, QPen, QPixmap, QResizeEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from designer.models.design.design import Design
from designer.models.edits.edits import set_options
from designer.models.face.compose import compose
from designer.models.face.typeset import cite
from designer.models.facts.moments import current_minute
from designer.models.library.examples import examples, load_example
from designer.models.library.shipped_templates import blank_design
from designer.models.library.templates import Template, load_template, templates
from designer.print.page.display_list import Line, Page
from designer.support.errors import DesignerError
from designer.ui.common.painting import paint_page, paint_shadow
from designer.ui.common.tasks import Progress, Task, run_task
from designer.ui.common.theme import colour
from designer.ui.common.thread_calls import post
from designer.ui.common.widgets import for_editor, tip

BLANK = Template("", "Blank grid", kind="blank", about="Start from nothing")
_Index = QModelIndex | QPersistentModelIndex
_LEAST_WIDTH, _PADDING, _CAPTION = 290, 12, 62
_SOURCES = {"blank": "18 rows of 72 cells", "example": "Example of a made-up railway"}
_OVERSAMPLING = 2  # letters of a pixel's height would vanish
_SHAPE = 82.55 / 203.2  # of a coupon


class Thumbnail(NamedTuple):
    page: Page
    coupons: int


def design_of(template: Template) -> Design:
    """A new design shortens long names, since the editor shows each shortening at once."""
    load = load_example if template.kind == "example" else load_template
    return set_options(blank_design() if template is BLANK else load(template.id), {"fit": True})


def thumbnail(template: Template) -> Thumbnail:
    from designer.issuing import IssuingContext, finish, seal

    if template is BLANK:
        lines = [Line(x, 4, x, 78.5, "#dde4ef", 0.3) for x in (10 + 5.08 * n for n in range(37))]
        lines += [Line(10, y, 192.9, y, "#dde4ef", 0.3) for y in (4 + 8.28 * n for n in range(10))]
        return Thumbnail(Page(203.2, 82.55, tuple(lines)), 1)
    design, context = design_of(template), IssuingContext()
    # A team's key may be locked, or on another computer.
    design = design.model_copy(update={"barcode": design.barcode.model_copy(update={"key": ""})})
    faces = compose(design, current_minute())
    return Thumbnail(
        finish(design, faces[0], seal(design, faces[0], context), context).printed.pages[0], len(faces)
    )


class Gallery(QListWidget):
    chosen = Signal(object)

    def __init__(self, *, with_examples: bool) -> None:
        super().__init__()
        self._with_examples = with_examples
        self.listed: list[Template] = []
        self.thumbnails: dict[Template, Thumbnail] = {}
        self._task: Task | None = None
        self.setObjectName("gallery")
        self.setAccessibleName("Templates")
        self.setViewMode(QListWidget.ViewMode.IconMode)
        self.setMovement(QListWidget.Movement.Static)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMouseTracking(True)
        self.setItemDelegate(_Card(self))
        self.itemClicked.connect(self.choose_current)

    def refresh(self) -> None:
        """List the templates again. A team's come first, and are redrawn in case their files changed."""
        listed = [*(examples() if self._with_examples else ()), BLANK, *templates()]
        self.listed = sorted(listed, key=lambda template: template.kind != "team")
        self.clear()
        for template in self.listed:
            item = QListWidgetItem(template.title, self)
            item.setToolTip(
                tip(for_editor(template.problem) or "\n".join(filter(None, (template.title, template.id))))
            )
        self.stop()
        wanted = [each for each in self.listed if each not in self.thumbnails or each.kind == "team"]
        self._task = run_task(self, "", lambda progress: self._draw(wanted, progress), lambda _: None)

    def stop(self) -> None:
        if self._task and self._task.running:
            self._task.cancel()

    def keep(self, wanted: Callable[[Template], bool], best: Callable[[Template], bool]) -> int:
        """Show only the `wanted` templates, and return how many show.

        The first `best` one is selected, and a plain template sooner than an example.
        """
        rows = [row for row, template in enumerate(self.listed) if wanted(template)]
        for row in range(self.count()):
            self.setRowHidden(row, row not in rows)
        ranks = {row: (not best(self.listed[row]), self.listed[row].kind == "example") for row in rows}
        self.setCurrentRow(min(rows, key=ranks.__getitem__, default=-1))
        return len(rows)

    def choose_current(self) -> None:
        if self.currentRow() >= 0:
            self.chosen.emit(self.listed[self.currentRow()])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self.choose_current()
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        room = self.viewport().width() - 12
        width = room // max(1, min(room // _LEAST_WIDTH, 4 + room // 2000))
        self.setGridSize(QSize(width, round((width - 2 * _PADDING) * _SHAPE) + 2 * _PADDING + _CAPTION))
        super().resizeEvent(event)

    def _draw(self, wanted: list[Template], progress: Progress) -> None:
        for done, template in enumerate(wanted):
            progress(done, len(wanted))
            try:
                post(self, self._take, template, thumbnail(template))
            except DesignerError:
                continue  # its card stays empty, and opening it says why

    def _take(self, template: Template, made: Thumbnail) -> None:
        self.thumbnails[template] = made
        self.viewport().update()


class _Card(QStyledItemDelegate):
    def __init__(self, gallery: Gallery) -> None:
        super().__init__(gallery)
        self._gallery = gallery
        self._painted: dict[Template, tuple[Page, QPixmap]] = {}

    def sizeHint(self, option: QStyleOptionViewItem, index: _Index) -> QSize:
        return self._gallery.gridSize()

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        template, cell = self._gallery.listed[index.row()], QRectF(option.rect)
        made, state = self._gallery.thumbnails.get(template), QStyle.StateFlag
        paper = cell.adjusted(_PADDING, _PADDING, -_PADDING, -_PADDING - _CAPTION)
        painter.save()
        for behind in range(min(made.coupons - 1, 2) if made else 0, 0, -1):
            under = paper.adjusted(5 * behind, -3 * behind, -5 * behind, -3 * behind)
            paint_shadow(painter, under)
            painter.fillRect(under, Qt.GlobalColor.white)
        paint_shadow(painter, paper)
        painter.fillRect(paper, Qt.GlobalColor.white if made else colour("panel"))
        if made:
            painter.drawPixmap(paper.topLeft(), self._picture(template, made.page, paper.size().toSize()))
        current = option.state & state.State_Selected and self._gallery.property("marked")
        if current or option.state & (state.State_MouseOver | state.State_HasFocus):
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(colour("accent"), 2))
            painter.drawRoundedRect(paper.adjusted(-2, -2, 2, 2), 3, 3)
        count = f"{made.coupons} coupons" if made and made.coupons > 1 else ""
        source = _SOURCES.get(template.kind) or cite(template.clause)
        bold = QFont(option.font)
        bold.setWeight(QFont.Weight.DemiBold)
        lines = (
            (template.title, bold, "text"),
            (
                for_editor(template.problem) or template.about or "Team template",
                option.font,
                "error" if template.problem else "text",
            ),
            (" · ".join(filter(None, (source, count))), option.font, "muted"),
        )
        for number, (text, font, role) in enumerate(lines):
            painter.setFont(font)
            painter.setPen(colour(role))
            line = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, int(paper.width()))
            painter.drawText(QRectF(paper.left(), paper.bottom() + 9 + 18 * number, paper.width(), 20), line)
        painter.restore()

    def _picture(self, template: Template, page: Page, size: QSize) -> QPixmap:
        """The page's thumbnail. A tall page is shown whole, beside its enlarged top."""
        ratio, kept = self._gallery.devicePixelRatioF(), self._painted.get(template)
        if kept and kept[0] is page and kept[1].size() == size * ratio:
            return kept[1]
        large = QPixmap(size * ratio * _OVERSAMPLING)
        large.fill(Qt.GlobalColor.white)
        width, height = large.width(), large.height()
        whole = height * page.width / page.height if page.height > page.width else 0
        with QPainter(large) as painter:
            rest = width - whole
            paint_page(painter, page, QRectF(0, 0, rest, rest * page.height / page.width))
            if whole:
                paint_page(painter, page, QRectF(rest, 0, whole, height))
                painter.fillRect(
                    QRectF(rest - _OVERSAMPLING, 0, 2 * _OVERSAMPLING, height), QColor("#d5dae2")
                )
        picture = large.scaled(size * ratio, mode=Qt.TransformationMode.SmoothTransformation)
        picture.setDevicePixelRatio(ratio)
        self._painted[template] = page, picture
        return picture
