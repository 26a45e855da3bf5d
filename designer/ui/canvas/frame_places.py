"""Where the frames lie on the canvas, and which of them a click or a drag catches."""

from collections.abc import Collection, Iterable, Sequence
from itertools import takewhile
from typing import NamedTuple

from designer.models.design.page import Frame, PageDesign
from designer.models.edits.arrange_frames import with_followers, within_margins
from designer.print.page.display_list import Box, Page


class FramePlace(NamedTuple):
    """A frame on one page. One that repeats or flows has several places."""

    frame: Frame
    page: int  # from 0
    box: Box  # on the canvas, where the pages lie one under the other
    is_printed: bool = True


class FramePlaces:
    def __init__(self, design: PageDesign, pages: Sequence[tuple[Page, Box]], ghosts: bool = False) -> None:
        self.design, self.papers = design, [paper for _, paper in pages]
        frames = {frame.name: frame for frame in design.frames}
        self.printed = [
            FramePlace(frames[area.name], number, area.box.moved(paper.x, paper.y))
            for number, (page, paper) in enumerate(pages)
            for area in page.frames
            if area.name in frames
        ]
        hidden = (self.of(frame)[0] for frame in design.frames if frame.when) if ghosts else ()
        self.ghosts = [place for place in hidden if not place.is_printed]

    def page_at(self, y: float) -> int:
        """The page that is nearest to a height on the canvas."""
        distances = [max(paper.y - y, y - paper.bottom) for paper in self.papers]
        return distances.index(min(distances))

    def margins(self, page: int) -> Box:
        return Box(*within_margins(self.design)).moved(*self.papers[page][:2])

    def of(self, frame: Frame) -> list[FramePlace]:
        """Every place of a frame. One that isn't printed now lies where it would start."""
        if places := [place for place in self.printed if place.frame.name == frame.name]:
            return places
        page = min(max(frame.page - 1, int(frame.repeat == "further")), len(self.papers) - 1)
        top = self.papers[page].y + frame.y
        if ends := [place for place in self.printed if place.frame.name in frame.follows]:
            last = max(ends, key=lambda place: place.box.bottom)
            page, top = last.page, last.box.bottom + frame.gap
        return [FramePlace(frame, page, Box(frame.x, top, frame.width, frame.height), is_printed=False)]

    def nearest(self, frame: Frame, page: int) -> FramePlace:
        """The place by which a frame is handled: its first, or for one that repeats the one on `page`."""
        places = self.of(frame)
        return min(places, key=lambda place: abs(place.page - page)) if frame.repeat else places[0]

    def areas(self, frames: Iterable[Frame]) -> dict[str, Box]:
        """The first place of each frame, measured on its page."""
        firsts = (self.of(frame)[0] for frame in frames)
        return {place.frame.name: self.on_page(place.box, place.page) for place in firsts}

    def on_page(self, box: Box, page: int) -> Box:
        return box.moved(-self.papers[page].x, -self.papers[page].y)

    def at(self, x: float, y: float, reach: float) -> FramePlace | None:
        """The place that a click selects: loose before locked, small before large, upper before lower.

        The grid and a box without a fill are caught by their outline.
        """
        point = Box(x, y, 0, 0)

        def is_caught(place: FramePlace) -> bool:
            frame, box = place.frame, place.box
            if frame.kind == "grid":
                return box.grown(3 * reach).overlaps(point) and not box.overlaps(point)
            if frame.kind == "box" and not frame.fill:
                return box.grown(reach).overlaps(point) and not box.grown(-reach).overlaps(point)
            return box.grown(reach if min(box.width, box.height) < 2 * reach else 0).overlaps(point)

        caught = [*filter(is_caught, reversed(self.printed))] or [*filter(is_caught, self.ghosts)]
        return min(caught, key=lambda p: (p.frame.locked, p.box.width * p.box.height), default=None)

    def lies_under_grid(self, frame: Frame) -> bool:
        below = takewhile(lambda each: each.kind != "grid", self.design.frames)
        return self.design.size != "coupon" and any(each.name == frame.name for each in below)

    def caught_by(self, outline: Box) -> list[str]:
        """The loose frames that a dragged outline touches. A box or the grid must lie wholly inside it."""

        def is_caught(place: FramePlace) -> bool:
            if place.frame.kind in ("box", "grid"):
                return contains(outline, place.box)
            return outline.overlaps(place.box)

        return [place.frame.name for place in self.printed if not place.frame.locked and is_caught(place)]

    def neighbours(self, page: int, moving: Collection[str]) -> list[Box]:
        """What frames snap to: the page, its margins, and the frames that don't move with them."""
        carried = with_followers(self.design, moving)
        others = (
            place.box for place in self.printed if place.page == page and place.frame.name not in carried
        )
        return [self.margins(page), self.papers[page], *others]

    def reading_order(self) -> list[str]:
        places = sorted(self.printed, key=lambda place: (round(place.box.y), place.box.x))
        return list(dict.fromkeys(place.frame.name for place in places))


def contains(outer: Box, inner: Box) -> bool:
    return (
        outer.x <= inner.x
        and outer.y <= inner.y
        and inner.right <= outer.right
        and inner.bottom <= outer.bottom
    )


def between(first: tuple[float, float], second: tuple[float, float]) -> Box:
    """The box that has these two corners."""
    (left, right), (top, bottom) = (sorted(pair) for pair in zip(first, second, strict=True))
    return Box(left, top, right - left, bottom - top)


def measures(box: Box) -> str:
    x, y, width, height = (f"{round(length, 1):g}" for length in box)
    return f"{x}, {y} · {width} × {height} mm"
