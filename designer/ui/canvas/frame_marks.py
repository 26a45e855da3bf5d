"""The millimetre rulers, margins and marks that the design view draws around frames. They are never printed."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import ceil, floor

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen, QPixmap

from designer.models.design.page import Frame
from designer.models.edits.arrange_frames import bounds
from designer.print.page.display_list import Box
from designer.support.findings import Finding
from designer.ui.canvas.guides import CENTRE, GHOST, RULER, Guides, problem_colour
from designer.ui.canvas.snapping import SnapLine
from designer.ui.common.theme import colour, is_dark, paper_colour

_SNAP = QColor("#e5177b")
_LEAST_NUMBER_GAP, _LEAST_TICK_GAP = 30, 4  # pixels


class FrameMarks(Guides):
    def pixels(self, box: Box) -> QRectF:
        return QRectF(self._transform.mapRect(QRectF(*box)).toRect())

    def margins(self) -> None:
        places = self._sheet.frames
        for page in range(len(places.papers)) if places.design.size != "coupon" else ():
            self.frame(self.pixels(places.margins(page)), paper_colour("accent", 36))

    def caption(self, paper: Box, text: str) -> None:
        """Say above a paper what it is."""
        rect = self.pixels(paper)
        self._painter.setFont(self._small)
        self._painter.setPen(colour("muted"))
        self._painter.drawText(QPointF(rect.left(), rect.top() - 6), text)

    def frame_ghosts(self) -> None:
        for place in self._sheet.frames.ghosts:
            self.frame(rect := self.pixels(place.box), GHOST, dashed=True)
            self.name(QRectF(rect.left(), rect.top(), rect.width(), 14), place.frame.name, GHOST)

    def frame_problems(self, findings: Iterable[Finding]) -> None:
        places = self._sheet.frames
        for finding in findings:
            frame = places.design.frame(finding.where)
            for place in places.of(frame) if frame else ():
                ink = problem_colour(finding)
                self.frame(self.pixels(place.box), ink)
                ink.setAlpha(26)
                self.tint(place.box, ink)

    def tint(self, box: Box, ink: QColor) -> None:
        self._painter.fillRect(self.pixels(box), ink)

    def selection(self, frames: Sequence[Frame], page: int) -> Box:
        """Outline the frames, and return the box around them."""
        places, accent = self._sheet.frames, paper_colour("accent")
        own = [places.nearest(frame, page) for frame in frames]
        for first in own:
            ink = paper_colour("muted") if first.frame.locked else accent
            for place in places.of(first.frame):
                is_solid = place == first and place.is_printed
                width = 2 if is_solid and len(own) == 1 else 1
                self.frame(
                    self.pixels(place.box).adjusted(-1, -1, 1, 1), ink, dashed=not is_solid, width=width
                )
            self._link(first.frame, first.box)
        whole = Box(*bounds(place.box for place in own))
        if len(own) > 1:
            self.frame(self.pixels(whole).adjusted(-4, -4, 4, 4), accent, dashed=True)
        elif not frames[0].locked:
            self.handles(self.pixels(whole))
        return whole

    def outline(self, box: Box) -> None:
        self.tint(box, paper_colour("accent", 40))
        self.frame(self.pixels(box), paper_colour("accent"))

    def snap_lines(self, lines: Iterable[SnapLine]) -> None:
        self._painter.setPen(QPen(_SNAP, 1))
        for is_upright, at, start, end in lines:
            line = QLineF(at, start, at, end) if is_upright else QLineF(start, at, end, at)
            self._painter.drawLine(self._transform.map(line).toLine())

    def millimetre_rulers(self, marked: Box | None, page: int) -> None:
        """Draw the rulers along the paper, or along the view's edge when the paper is scrolled away."""
        painter, papers, view = self._painter, self._sheet.frames.papers, self._painter.window()
        first = self.pixels(papers[0])
        across = QRectF(0, max(first.top() - RULER - 3, 0), view.width(), RULER)
        down = QRectF(max(first.left() - RULER - 3, 0), 0, RULER, view.height())
        for strip in (down, across):
            painter.fillRect(strip, colour("canvas"))
        if marked:
            span = self.pixels(marked)
            self._pill(QRectF(span.left(), across.top() + 3, span.width(), RULER - 4), colour("accent_soft"))
            self._pill(QRectF(down.left() + 3, span.top(), RULER - 4, span.height()), colour("accent_soft"))
        self._ticks(across, self.pixels(papers[page]).left(), papers[page].width, is_upright=False)
        for paper in papers:
            self._ticks(down, self.pixels(paper).top(), paper.height, is_upright=True)
        painter.fillRect(QRectF(0, 0, down.right(), across.bottom() - 9), colour("canvas"))

    def _ticks(self, strip: QRectF, zero: float, length: float, *, is_upright: bool) -> None:
        """Draw a ruler that starts at the pixel `zero`."""
        look = self._small.toString(), self._painter.device().devicePixelRatioF(), is_dark()
        seen, scale = strip.height() if is_upright else strip.width(), self._transform.m11()
        if -length * scale < zero < seen + RULER:
            self._painter.drawPixmap(
                strip.topLeft(), _ruler(int(seen), zero, length, scale, is_upright, *look)
            )

    def _link(self, frame: Frame, box: Box) -> None:
        """Draw the gap that a frame keeps to the frames that it follows."""
        if frame.follows and frame.gap > 0:
            gap = self.pixels(Box(box.centre[0], box.y - frame.gap, 0, frame.gap))
            self._painter.setPen(QPen(_SNAP, 1))
            self._painter.drawLine(QLineF(gap.left(), gap.top(), gap.left(), gap.bottom()))
            self._painter.drawLine(QLineF(gap.left() - 3, gap.top(), gap.left() + 3, gap.top()))


@lru_cache(maxsize=8)
def _ruler(
    seen: int,
    zero: float,
    length: float,
    scale: float,
    is_upright: bool,
    font: str,
    ratio: float,
    _dark: bool,
) -> QPixmap:
    """The part of a ruler that is in view, on a clear ground. It is kept, since typing doesn't change it."""
    picture = QPixmap((QSize(RULER, seen) if is_upright else QSize(seen, RULER)) * ratio)
    picture.setDevicePixelRatio(ratio)
    picture.fill(Qt.GlobalColor.transparent)
    tick = next((mm for mm in (1, 5, 10) if mm * scale >= _LEAST_TICK_GAP), 50)
    numbered = next((mm for mm in (5, 10, 20, 50) if mm * scale >= _LEAST_NUMBER_GAP), 100)
    start, end = max(ceil(-zero / scale / tick), 0) * tick, min(floor((seen - zero) / scale), floor(length))
    (small := QFont()).fromString(font)
    with QPainter(picture) as painter:
        painter.setFont(small)
        for mm in range(start, end + 1, tick):
            at, foot = round(zero + mm * scale), RULER - 1
            head = foot - (5 if mm % 10 == 0 else 3 if mm % 5 == 0 else 1)
            painter.setPen(colour("faint"))
            painter.drawLine(QLineF(head, at, foot, at) if is_upright else QLineF(at, head, at, foot))
            if mm % numbered == 0:
                painter.setPen(colour("muted"))
                cell = QRectF(0, at - 7, RULER - 3, 14) if is_upright else QRectF(at - 14, 2, 28, 14)
                painter.drawText(cell, CENTRE | Qt.TextFlag.TextDontClip, str(mm))
    return picture
