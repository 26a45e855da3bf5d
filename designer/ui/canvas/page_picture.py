"""The desk with its pages as one picture. After an edit, only the strips in which items changed are painted again."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import inf

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QPainter, QPixmap

from designer.models.design.obligations import blank_ranges
from designer.print.page.display_list import Box, Item, Lettering, Line, Path, Text
from designer.print.page.pictures import picture_items
from designer.ui.canvas.frame_marks import FrameMarks
from designer.ui.canvas.sheet import Sheet
from designer.ui.canvas.viewport import Viewport
from designer.ui.common.painting import paint_items, paint_shadow
from designer.ui.common.theme import colour, is_dark

_UNDERLAY_OPACITY = 0.35
_EDGE = 2  # pixels around a strip, for smoothed edges
_LEAST_GAP = 10.0  # mm between two strips; nearer ones are painted as one
_GRID_ALONE = "The grid. This page design doesn't print it; it goes into the barcode as U_TLAY."
_EMPTY_PAGE = "This page prints once a frame lies on it."


class PagePicture:
    def __init__(self, view: Viewport) -> None:
        self._view = view
        self._key: object = None
        self._ground = self._picture = QPixmap()
        self._items: list[Sequence[Item]] = []

    def of(self, sheet: Sheet, *, designing: bool, guided: bool) -> QPixmap:
        view, page = self._view, sheet.frames.design
        underlay = sheet.design.pictures.get(page.underlay, b"") if designing else b""
        grounds = [
            (box, [item for item in each.artwork.items if item.layer == "background"])
            for each, box in sheet.pages
        ]
        items: list[Sequence[Item]] = [each.items for each, _ in sheet.pages]
        look = (
            view.viewport().size(),
            view.devicePixelRatioF(),
            view.transform,
            is_dark(),
            designing,
            guided,
        )
        key = (
            look,
            sheet.grid,
            sheet.printed_pages,
            page.margins,
            underlay,
            grounds,
            blank_ranges(sheet.face.layout),
        )
        if key == self._key:
            strips = [self._changed_strips(*each) for each in zip(self._items, items, grounds, strict=True)]
        else:
            self._key, self._ground = key, self._painted_ground(sheet, grounds, underlay, designing, guided)
            self._picture, strips = self._ground.copy(), [[view.viewport().rect()]] * len(items)
        self._items = items
        for (_, box), own, changed in zip(sheet.pages, items, strips, strict=True):
            self._paint_strips(
                own, box, [QRectF(each).intersected(view.pixels(box)).toAlignedRect() for each in changed]
            )
        return self._picture

    def _changed_strips(
        self, old: Sequence[Item], new: Sequence[Item], ground: tuple[Box, object]
    ) -> list[QRect]:
        """From the top down, and apart from one another."""
        view, paper = self._view, ground[0]
        whole = view.viewport().rect()
        if not view.pixels(paper).intersects(QRectF(whole)) or old == new:
            return []
        same = _shared_start(old, new)  # comparing is quicker than hashing
        tail = _shared_start(old[same:][::-1], new[same:][::-1])
        old, new = old[same : len(old) - tail], new[same : len(new) - tail]
        changed = set(old).symmetric_difference(new)
        if not changed or list(_without(old, changed)) != list(_without(new, changed)):
            return [whole]  # the stacking order has changed
        spans: list[tuple[float, float, float, float]] = []
        for top, bottom, left, right in sorted((*_heights(item), *_sides(item)) for item in changed):
            if spans and top < spans[-1][1] + _LEAST_GAP:
                top, end, start, stop = spans.pop()
                bottom, left, right = max(bottom, end), min(left, start), max(right, stop)
            spans.append((max(top, 0), bottom, max(left, 0), min(right, paper.width)))
        boxes = (
            Box(left, paper.y + top, max(right - left, 0), max(min(bottom, paper.height) - top, 0))
            for top, bottom, left, right in spans
        )
        return [
            view.pixels(box).toAlignedRect().adjusted(-_EDGE, -_EDGE, _EDGE, _EDGE) & whole for box in boxes
        ]

    def _paint_strips(self, items: Sequence[Item], paper: Box, strips: list[QRect]) -> None:
        if not (strips := [strip for strip in strips if not strip.isEmpty()]):
            return
        transform = self._view.transform.translate(paper.x, paper.y)
        inks = [(item, *_heights(item)) for item in items if item.layer != "background"]
        with QPainter(self._picture) as painter:
            for strip in strips:
                seen = transform.inverted()[0].mapRect(QRectF(strip.adjusted(-_EDGE, -_EDGE, _EDGE, _EDGE)))
                top, bottom, left, right = seen.top(), seen.bottom(), seen.left(), seen.right()
                painter.resetTransform()
                painter.setClipRect(strip)
                painter.drawPixmap(0, 0, self._ground)
                painter.setTransform(transform)
                level = ((item, *_sides(item)) for item, start, end in inks if start < bottom and top < end)
                paint_items(painter, [item for item, start, end in level if start < right and left < end])

    def _painted_ground(
        self,
        sheet: Sheet,
        grounds: list[tuple[Box, list[Item]]],
        underlay: bytes,
        designing: bool,
        guided: bool,
    ) -> QPixmap:
        """The desk, the papers with their backgrounds, and the guides that lie under all ink."""
        view, ratio = self._view, self._view.devicePixelRatioF()
        ground = QPixmap(view.viewport().size() * ratio)
        ground.setDevicePixelRatio(ratio)
        ground.fill(colour("canvas"))
        with QPainter(ground) as painter:
            marks = FrameMarks(painter, sheet, view.transform, view.font())
            for number, (box, items) in enumerate(grounds):
                paint_shadow(painter, view.pixels(box))
                painter.fillRect(view.pixels(box), Qt.GlobalColor.white)
                if number >= sheet.printed_pages:
                    marks.caption(box, _EMPTY_PAGE if number < len(sheet.frames.papers) else _GRID_ALONE)
                if designing and guided and box == sheet.paper:
                    marks.grid()
                painter.save()
                painter.setClipRect(view.pixels(box))
                painter.setTransform(view.transform.translate(box.x, box.y))
                paint_items(painter, items)
                if underlay and not number:
                    painter.setOpacity(_UNDERLAY_OPACITY)
                    paint_items(painter, picture_items(underlay, box).items)
                painter.restore()
            if designing and guided:
                marks.zones()
                marks.margins()
        return ground


def _shared_start(old: Sequence[Item], new: Sequence[Item]) -> int:
    pairs = enumerate(zip(old, new, strict=False))
    return next((n for n, (one, two) in pairs if one is not two and one != two), min(len(old), len(new)))


def _without(items: Sequence[Item], unwanted: set[Item]) -> Iterator[Item]:
    return (item for item in items if item not in unwanted)


def _heights(item: Item) -> tuple[float, float]:
    """The top and the bottom between which all of an item's ink lies."""
    if isinstance(item, Lettering) or (isinstance(item, Text) and not item.angle):
        return item.y - 1.3 * item.size, item.y + 0.6 * item.size
    if isinstance(item, Text):
        return -inf, inf
    if isinstance(item, Line):
        return min(item.y1, item.y2) - item.weight, max(item.y1, item.y2) + item.weight
    if isinstance(item, Path):
        return _path_heights(item)
    weight = getattr(item, "weight", 0)
    return item.box.y - weight, item.box.bottom + weight


def _sides(item: Item) -> tuple[float, float]:
    """The left and the right between which a line's ink lies. Other items may be anywhere."""
    if isinstance(item, Lettering):
        return item.x - item.size, item.x + item.width + item.size
    if isinstance(item, Text) and not item.angle:
        return item.x - item.size, item.x + len(item.text) * item.pitch + item.slack + item.size
    return -inf, inf


@lru_cache(maxsize=512)
def _path_heights(path: Path) -> tuple[float, float]:
    heights = [y for step in path.steps for _, y in step.points] or [0]
    return min(heights) - path.weight, max(heights) + path.weight
