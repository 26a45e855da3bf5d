"""The papers and page designs as cards, each with the open ticket on it."""

from typing import NamedTuple

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPen, QPixmap, QResizeEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from designer.models.design.design import Design
from designer.models.design.page import PageDesign
from designer.models.design.page_files import page_titles
from designer.models.design.settings import PAPERS
from designer.models.edits.edits import set_options
from designer.models.edits.page_edits import choose_page, with_page
from designer.models.face.compose import compose
from designer.models.facts.moments import current_minute
from designer.print.page.display_list import Page
from designer.print.paper.papers import lay_out
from designer.print.symbols.symbol import Symbol
from designer.support.errors import DesignerError
from designer.ui.common.painting import paint_page, paint_shadow
from designer.ui.common.tasks import Progress, Task, run_task
from designer.ui.common.theme import colour
from designer.ui.common.thread_calls import post
from designer.ui.common.widgets import tip

_Index = QModelIndex | QPersistentModelIndex
_CELL, _PADDING, _CAPTION = QSize(84, 132), 6, 20
_SYMBOL = {"name": "symbol", "kind": "symbol", "x": 141.5, "y": 8.5, "width": 60, "height": 60}
_EMPTY = PageDesign.checked({"title": "Empty page", "frames": [_SYMBOL]})


class Card(NamedTuple):
    """A coupon's paper, or else a page design by its id. With neither it is the empty page."""

    title: str
    paper: str = ""
    page: str = ""

    def put_on(self, design: Design) -> Design:
        """A page that the design still holds from before comes back with its changes."""
        if self.paper:
            return set_options(design, {"paper": self.paper})
        if design.page and design.page.id == self.page:
            return with_page(design, design.page)
        return choose_page(design, self.page) if self.page else with_page(design, _EMPTY)


class PageCards(QListWidget):
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.cards: list[Card] = []
        self.pages: dict[Card, Page] = {}
        self.in_use: Card | None = None
        self._drawn: object = None
        self._task: Task | None = None
        self.setObjectName("pages")
        self.setAccessibleName("Page designs")
        self.setViewMode(QListWidget.ViewMode.IconMode)
        self.setMovement(QListWidget.Movement.Static)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setGridSize(_CELL)
        self.setMouseTracking(True)
        self.setItemDelegate(_CardPainter(self))
        self.itemClicked.connect(self._choose_current)

    def show_design(self, design: Design, coupon: int, page: PageDesign, symbol: Symbol | None) -> None:
        """The cards are drawn again only for another brand, document or page design, not for each edit."""
        layout = design.coupons[coupon].layout
        drawn = (
            design.brand,
            design.pictures,
            layout.template,
            design.paper.kind,
            page.id,
            page.title,
            bool(symbol),
        )
        if drawn != self._drawn:
            self._drawn = drawn
            self._list()
            if self._task and self._task.running:
                self._task.cancel()
            cards = self.cards
            self._task = run_task(
                self, "", lambda step: self._draw(cards, design, coupon, symbol, step), lambda _: None
            )
        own = ("", page.id) if design.paper.kind == "a4" else (design.paper.kind, "")
        self.in_use = next((card for card in self.cards if card[1:] == own), None)
        self.viewport().update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self._choose_current()
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _list(self) -> None:
        cards = [Card(title, paper=kind) for kind, title in PAPERS.items() if kind != "a4"]
        cards += [*(Card(title, page=name) for name, title in page_titles().items()), Card(_EMPTY.title)]
        if cards != self.cards:
            self.cards = cards
            self.clear()
            for card in cards:
                QListWidgetItem(card.title, self).setToolTip(tip(f"{card.title}\n{card.page}".strip()))
            self._fit()

    def _fit(self) -> None:
        """It is as high as its cards, since the form scrolls."""
        room = self.viewport().width() - 2
        columns = max(room // _CELL.width(), 1)
        self.setGridSize(QSize(room // columns, _CELL.height()))
        self.setFixedHeight(-(-self.count() // columns) * _CELL.height() + 2)

    def _draw(
        self, cards: list[Card], design: Design, coupon: int, symbol: Symbol | None, step: Progress
    ) -> None:
        for done, card in enumerate(cards):
            step(done, len(cards))
            try:
                paged = card.put_on(design)
                for face in compose(paged, current_minute(), first_of=coupon)[:1]:
                    post(self, self._take, card, lay_out(face, symbol, paged.paper, with_stock=True).pages[0])
            except DesignerError:
                continue  # its card stays empty, and choosing it says why

    def _take(self, card: Card, page: Page) -> None:
        self.pages[card] = page
        self.viewport().update()

    def _choose_current(self) -> None:
        if self.currentRow() >= 0:
            self.chosen.emit(self.cards[self.currentRow()])


class _CardPainter(QStyledItemDelegate):
    def __init__(self, cards: PageCards) -> None:
        super().__init__(cards)
        self._cards = cards
        self._painted: dict[Card, tuple[Page, QPixmap]] = {}

    def sizeHint(self, option: QStyleOptionViewItem, index: _Index) -> QSize:
        return self._cards.gridSize()

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        card, cell = self._cards.cards[index.row()], QRectF(option.rect)
        page, is_used = self._cards.pages.get(card), card == self._cards.in_use
        room = cell.adjusted(_PADDING, _PADDING, -_PADDING, -_CAPTION - 2)
        size = QSize(*(round(10 * mm) for mm in ((page.width, page.height) if page else (210, 297))))
        paper = QRectF(room.topLeft(), size.scaled(room.size().toSize(), Qt.AspectRatioMode.KeepAspectRatio))
        paper.moveTo(
            round(room.center().x() - paper.width() / 2), round(room.center().y() - paper.height() / 2)
        )
        painter.save()
        paint_shadow(painter, paper)
        painter.fillRect(paper, Qt.GlobalColor.white)
        if page:
            painter.drawPixmap(paper.topLeft(), self._picture(card, page, paper.size().toSize()))
        state = QStyle.StateFlag
        if is_used or option.state & (state.State_MouseOver | state.State_HasFocus):
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(colour("accent" if is_used else "faint"), 2))
            painter.drawRoundedRect(paper.adjusted(-2, -2, 2, 2), 3, 3)
        painter.setPen(colour("accent_text" if is_used else "text"))
        title = painter.fontMetrics().elidedText(card.title, Qt.TextElideMode.ElideRight, int(cell.width()))
        painter.drawText(
            cell.adjusted(0, cell.height() - _CAPTION, 0, 0), Qt.AlignmentFlag.AlignCenter, title
        )
        painter.restore()

    def _picture(self, card: Card, page: Page, size: QSize) -> QPixmap:
        """Painted large and scaled down, since letters of a pixel's height would vanish."""
        ratio, kept = self._cards.devicePixelRatioF(), self._painted.get(card)
        if kept and kept[0] is page and kept[1].size() == size * ratio:
            return kept[1]
        large = QPixmap(size * 4)
        with QPainter(large) as painter:
            paint_page(painter, page, QRectF(large.rect()))
        picture = large.scaled(size * ratio, mode=Qt.TransformationMode.SmoothTransformation)
        picture.setDevicePixelRatio(ratio)
        self._painted[card] = page, picture
        return picture
