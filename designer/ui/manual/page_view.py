"""One page of the manual in a column of readable width, with the way back."""

from pathlib import Path

from PySide6.QtCore import QEvent, QPoint, Qt, QTimer, QUrl, Signal
from PySide6.QtGui import QDesktopServices, QResizeEvent, QTextBlock, QTextCursor, QTextDocument
from PySide6.QtWidgets import QFrame, QTextBrowser, QTextEdit

from designer.ui.common.theme import colour
from designer.ui.manual import styling
from designer.ui.manual.contents import front_page

_WIDEST, _MARGIN = 880, 28
_TEXT_SCALE = 1.12  # of the system's size, which is meant for labels
_PAUSE_MS = 80
_Place = tuple[Path, int]  # a page, and its character at the top of the view


class PageView(QTextBrowser):
    turned = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.page = front_page()
        self.earlier: list[_Place] = []
        self.later: list[_Place] = []
        self._words: list[str] = []
        self._filled_width = 0
        self._document: QTextDocument | None = None
        self._refill = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._refill.timeout.connect(lambda: self._show(self._place()))
        self.setAccessibleName("Page")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)  # or the text would jump aside
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)  # everything wraps
        self.setOpenLinks(False)
        self.anchorClicked.connect(self._follow)

    def turn_to(self, page: Path, anchor: str = "") -> None:
        self.earlier.append(self._place())
        self.later.clear()
        self._show((page, 0))
        if anchor and (heading := styling.headings(self.document()).get(anchor)):
            self._scroll_to(heading)

    def backward(self) -> None:
        self._retrace(self.earlier, self.later)

    def forward(self) -> None:
        self._retrace(self.later, self.earlier)

    def mark(self, words: list[str]) -> None:
        """Highlight these words, here and on the pages that follow."""
        self._words, marks = words, []
        for word in words:
            found = QTextCursor(self.document())
            while len(word) > 1 and not (found := self.document().find(word, found)).isNull():
                mark, ground = QTextEdit.ExtraSelection(), colour("warning")
                ground.setAlpha(70)
                mark.cursor = found
                mark.format.setBackground(ground)
                marks.append(mark)
        self.setExtraSelections(marks)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if not self._filled_width:
            self._show((self.page, 0))
        elif self.width() != self._filled_width:
            self._refill.start()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self._filled_width:
            self._refill.start()

    def _follow(self, link: QUrl) -> None:
        if link.isRelative():
            page = (self.page.parent / link.path()).resolve() if link.path() else self.page
            self.turn_to(page, link.fragment())
        else:
            QDesktopServices.openUrl(link)

    def _retrace(self, source: list[_Place], target: list[_Place]) -> None:
        if source:
            target.append(self._place())
            self._show(source.pop())

    def _place(self) -> _Place:
        is_at_top = self.verticalScrollBar().value() == 0
        return self.page, 0 if is_at_top else self.cursorForPosition(QPoint(0, _MARGIN)).position()

    def _show(self, place: _Place) -> None:
        self._refill.stop()
        self.page, position = place
        self._filled_width = self.width()
        room = self.width() - self.verticalScrollBar().sizeHint().width()
        side = max(_MARGIN, (room - _WIDEST) // 2)
        font = self.font()
        font.setPointSizeF(self.fontInfo().pointSizeF() * _TEXT_SCALE)
        document = styling.styled(self.page, font, room - 2 * side, self.devicePixelRatioF())
        frame = document.rootFrame().frameFormat()
        frame.setMargin(_MARGIN)
        frame.setLeftMargin(side)
        frame.setRightMargin(side)
        document.rootFrame().setFrameFormat(frame)
        self.setExtraSelections([])
        self.setDocument(document)
        self._document = document  # which lets the last one go
        self.mark(self._words)
        self._scroll_to(document.findBlock(position))
        self.turned.emit()

    def _scroll_to(self, block: QTextBlock) -> None:
        layout = self.document().documentLayout()
        self.verticalScrollBar().setMaximum(round(layout.documentSize().height()) - self.viewport().height())
        self.setTextCursor(QTextCursor(block))
        self.verticalScrollBar().setValue(round(layout.blockBoundingRect(block).top()) - _MARGIN)
