"""Puts frames in their places: fixed ones first, then those that follow or flow, on as many pages as they need."""

from collections.abc import Iterator, Mapping, Sequence
from graphlib import TopologicalSorter
from math import inf
from typing import NamedTuple

from designer.models.design.page import REVERSE, Frame, PageDesign
from designer.print.frames.columns import Share, first_height, share_items, share_of
from designer.print.frames.contents import Shown, fill_frame, shown_frames
from designer.print.frames.lines import START, Content
from designer.print.frames.looks import Look, look_of, theme_of
from designer.print.frames.values import PageValues
from designer.print.page.display_list import Box, Item
from designer.support import limits
from designer.support.findings import Finding, error
from designer.support.identity_cache import by_identity

_CLEARANCE = 3.0  # mm that running text keeps above a frame in its way
_TOUCHING = 0.05
_LOWERED = {"top": 0.0, "middle": 0.5, "bottom": 1.0}


class Piece(NamedTuple):
    """A frame, or its part on one page."""

    look: Look
    box: Box
    items: tuple[Item, ...] = ()  # of its text or table


class _Spot(NamedTuple):
    page: int  # counted from 0
    y: float


class _Span(NamedTuple):
    """Free room, from a spot down to the next frame in the way or to the margin."""

    page: int
    top: float
    bottom: float
    is_last_chance: bool = False  # a whole new page, than which no later one has more room


def paginate(
    page: PageDesign,
    values: PageValues,
    grid_height: float,
    findings: list[Finding],
    taken: Mapping[int, Sequence[Box]] | None = None,
) -> list[list[Piece]]:
    """Each page's pieces in stacking order. Running text keeps clear of what the paper has `taken`."""
    return _Pagination(page, values, grid_height, findings, taken or {}).pages()


@by_identity
def _placing_order(page: PageDesign) -> tuple[Frame, ...]:
    frames = {frame.name: frame for frame in page.frames if not frame.repeat}
    rank = {
        name: (bool(each.follows) or each.overflow == "flow", n)
        for n, (name, each) in enumerate(frames.items())
    }
    sorter, order = TopologicalSorter({name: each.follows for name, each in frames.items()}), []
    ready: list[str] = []
    sorter.prepare()
    while sorter.is_active():
        ready = sorted((*ready, *sorter.get_ready()), key=rank.__getitem__)
        order.append(frames[name := ready.pop(0)])
        sorter.done(name)
    return tuple(order)


class _Pagination:
    def __init__(
        self,
        page: PageDesign,
        values: PageValues,
        grid_height: float,
        findings: list[Finding],
        taken: Mapping[int, Sequence[Box]],
    ) -> None:
        self._page, self._values, self._grid_height, self._findings = page, values, grid_height, findings
        self._taken, self._shown = taken, shown_frames(page, values, findings)
        self._width, self._height = page.paper_size
        self._top, self._bottom = page.margins[1], self._height - page.margins[3]
        self._most_pages = REVERSE if page.size == "coupon" else limits.TICKET_PAGES
        self._pieces: dict[int, list[Piece]] = {0: []}
        self._solid: dict[int, list[tuple[Box, str]]] = {}
        self._ends: dict[str, _Spot] = {}
        self._grown: list[tuple[int, Piece]] = []

    def pages(self) -> list[list[Piece]]:
        for frame in _placing_order(self._page):
            shown, start = self._shown.get(frame.name), self._start(frame)
            if shown is None or shown.look.is_numbered:  # those that follow it take its place
                self._ends[frame.name] = start._replace(y=start.y - frame.gap)
            elif shown.filled and frame.overflow == "flow":
                self._flow(shown, start)
            else:
                self._place_whole(shown, start)
        self._check_growth()
        looks = (shown.look for shown in self._shown.values())
        numbered = (look.frame.page - 1 for look in looks if look.is_numbered and not look.frame.repeat)
        count = max(*self._pieces, *self._taken, *numbered, 0) + 1
        self._place_repeated(count)
        rank = {frame.name: index for index, frame in enumerate(self._page.frames)}
        return [
            sorted(self._pieces.get(index, ()), key=lambda piece: rank[piece.look.frame.name])
            for index in range(count)
        ]

    def _start(self, frame: Frame) -> _Spot:
        if not frame.follows:
            return _Spot(frame.page - 1, frame.y)
        page, y = max(self._ends[name] for name in frame.follows)
        return _Spot(page, y + frame.gap) if page >= frame.page - 1 else _Spot(frame.page - 1, self._top)

    def _place_whole(self, shown: Shown, start: _Spot) -> None:
        frame = shown.look.frame
        piece, page = self._whole(shown, start.y), start.page
        if frame.follows:
            needed = piece.box.height + self._room_for_follower(shown, shown.content(_column_width(frame)))
            spans = self._spans(frame, start, frame.x, frame.width)
            found = next(
                (s for s in spans if s.bottom - s.top >= needed - _TOUCHING or s.is_last_chance), None
            )
            if found and (found.page, found.top) != start:
                piece, page = self._whole(shown, found.top), found.page
        elif piece.box.height > frame.height and shown.filled:
            self._grown.append((page, piece))
        self._add(page, piece)

    def _whole(self, shown: Shown, y: float) -> Piece:
        frame = shown.look.frame
        box = Box(frame.x, y, frame.width, frame.height)
        if frame.kind == "grid":
            box = box._replace(height=self._grid_height + 2 * frame.padding)
        if not shown.filled:
            return Piece(shown.look, box)
        width, room = _column_width(frame), frame.height - 2 * frame.padding
        content = shown.shrunk(width, room) if frame.overflow == "shrink" else shown.content(width)
        share = share_of(content, inf, frame.text_columns)
        if share.height > room + _TOUCHING and frame.overflow in ("shrink", "error"):
            needed = share.height + 2 * frame.padding
            self._overflow(
                frame,
                f"The text takes {needed:.1f} mm, and the frame is {frame.height:g} mm high."
                " Shorten the text, enlarge the frame, or let it grow or flow.",
            )
        else:
            box = box._replace(height=max(frame.height, share.height + 2 * frame.padding))
        return self._piece(shown.look, content, share, box, width)

    def _piece(self, look: Look, content: Content, share: Share, box: Box, width: float) -> Piece:
        frame = look.frame
        spare = max(box.height - 2 * frame.padding - share.height, 0)
        x, y = box.x + frame.padding, box.y + frame.padding + _LOWERED[frame.vertical] * spare
        self._findings += content.findings
        return Piece(look, box, share_items(content, share, x, y, width + frame.column_gap))

    def _flow(self, shown: Shown, start: _Spot) -> None:
        frame, position = shown.look.frame, START
        while True:
            x, full, count = frame.x, frame.width, frame.text_columns
            if frame.further_columns and start.page >= frame.page:
                x, count = self._page.margins[0], frame.further_columns
                full = self._width - x - self._page.margins[2]
            span = next(self._spans(frame, start, x, full), None)
            if span is None:
                holder = "the coupon" if self._page.size == "coupon" else f"{self._most_pages} pages"
                self._overflow(frame, f"The text doesn't fit on {holder}. Shorten it, or give it more room.")
                self._ends[frame.name] = _Spot(self._most_pages - 1, self._bottom)
                return
            if span.page != start.page:  # which may have other columns
                start = _Spot(span.page, self._top)
                continue
            width = _column_width(frame, full, count)
            content, room = shown.content(width, position), span.bottom - span.top - 2 * frame.padding
            insist = span.is_last_chance
            least = min(frame.height, span.bottom - span.top) if position == START else 0
            share = share_of(content, room, count, max(frame.height - 2 * frame.padding, 0), insist=insist)
            if share.end == len(content.bands) and not insist:
                after = self._room_for_follower(shown, content)
                if after and share.height + after > room:
                    share = share_of(
                        Content(content.bands[: _last_break(content)], head=content.head), room, count
                    )
            if share.end:
                box = Box(x, span.top, full, max(share.height + 2 * frame.padding, least))
                self._add(span.page, self._piece(shown.look, content, share, box, width))
                if share.height > room + _TOUCHING:
                    self._overflow(
                        frame, "One of its rows is higher than a page. Shorten it, or widen its column."
                    )
                if share.end == len(content.bands):
                    return
                position = content.bands[share.end].position
            start = _Spot(span.page, max(span.bottom, span.top) + _CLEARANCE + _TOUCHING)

    def _room_for_follower(self, shown: Shown, content: Content) -> float:
        """A frame that ends in a heading stays with the start of the frame that follows it."""
        if not content.bands or not content.bands[-1].keeps_with_next:
            return 0
        for other in self._shown.values():
            frame = other.look.frame
            if shown.look.frame.name in frame.follows:
                own = other.content(_column_width(frame))
                if other.filled and frame.overflow == "flow":
                    return frame.gap + first_height(own) + 2 * frame.padding
                return frame.gap + max(frame.height, own.height / frame.text_columns + 2 * frame.padding)
        return 0

    def _spans(self, frame: Frame, start: _Spot, x: float, width: float) -> Iterator[_Span]:
        """From `start` on. A frame may begin on top of those that it follows, or of any if it has its own place."""
        y, is_first = start.y, start == self._start(frame)
        last_used = max(*self._pieces, *self._taken, frame.page - 1)
        for page in range(start.page, self._most_pages):
            in_the_way = [
                (box.y, box.bottom, name)
                for box, name in self._solids(page)
                if box.x < x + width - _TOUCHING and x < box.right - _TOUCHING and box.bottom > y
            ]
            spans = []
            is_new = page > last_used and y <= self._top
            for top, bottom, name in sorted(in_the_way):
                is_beneath = is_first and top <= start.y and (name in frame.follows or not frame.follows)
                if is_beneath or frame.kind in ("box", "line") or top >= self._bottom + _CLEARANCE:
                    continue
                if top - _CLEARANCE > y:
                    spans.append(_Span(page, y, top - _CLEARANCE))
                y = max(y, bottom + max(frame.gap, 0))
            if y < self._bottom:
                spans.append(_Span(page, y, self._bottom))
            if spans and (is_new or (page > last_used and page == start.page and not is_first)):
                largest = max(spans, key=lambda span: span.bottom - span.top)
                spans = [span._replace(is_last_chance=span is largest) for span in spans]
            yield from spans
            y, is_first = self._top, False

    def _solids(self, page: int) -> list[tuple[Box, str]]:
        """What running text keeps clear of. A frame that repeats or is numbered keeps the room it was given."""
        if page not in self._solid:
            self._solid[page] = [(box, "") for box in self._taken.get(page, ())]
            for name, shown in self._shown.items():
                frame = shown.look.frame
                if (frame.repeat or shown.look.is_numbered) and _is_on(frame, page):
                    box = Box(frame.x, frame.y, frame.width, frame.height)
                    self._solid[page] += [(box, name)] if self._is_solid(frame) else []
        return self._solid[page]

    def _is_solid(self, frame: Frame) -> bool:
        is_backdrop = frame.kind == "picture" and frame.width * frame.height > self._width * self._height / 2
        is_upright = frame.kind == "line" and frame.height > frame.width
        return frame.kind != "box" and not is_upright and not is_backdrop

    def _add(self, page: int, piece: Piece) -> None:
        frame, box = piece.look.frame, piece.box
        self._pieces.setdefault(page, []).append(piece)
        self._ends[frame.name] = _Spot(page, box.bottom)
        if self._is_solid(frame):
            is_fold = frame.kind == "line" and frame.dashed
            self._solids(page).append((box.grown(_CLEARANCE) if is_fold else box, frame.name))
        inside = min(box.x, box.y, self._width - box.right, self._height - box.bottom) > -_TOUCHING
        if not inside and frame.kind in ("text", "table", "qr", "pictogram"):
            message = "The frame leaves the paper. Move it back, make it smaller, or let its text flow."
            self._findings.append(error("off-paper", message, where=frame.name))

    def _check_growth(self) -> None:
        for page, (look, box, _) in self._grown:
            given = box._replace(height=look.frame.height).grown(-_TOUCHING)
            for other, name in self._solids(page):
                if (
                    name != look.frame.name
                    and other.overlaps(box.grown(-_TOUCHING))
                    and not other.overlaps(given)
                ):
                    what = f'"{name}"' if name else "the coupon's own print"
                    way_out = "Shorten it, let it flow or shrink, or let the other frame follow it."
                    self._overflow(look.frame, f"The text grows into {what}. {way_out}")

    def _place_repeated(self, count: int) -> None:
        """Only now is the number of pages known."""
        theme = theme_of(self._page, self._values.face.brand)
        looks = [look_of(frame, theme) for frame in self._page.frames]
        for page in range(count):
            self._values.values |= {"page_number": page + 1, "page_count": count}
            for look in looks:
                if (look.frame.repeat or look.is_numbered) and _is_on(look.frame, page):
                    shown = fill_frame(look, self._values, self._findings)
                    if shown:
                        self._add(page, self._whole(shown, look.frame.y))

    def _overflow(self, frame: Frame, message: str) -> None:
        self._findings.append(error("overflow", message, where=frame.name))


def _is_on(frame: Frame, page: int) -> bool:
    if frame.repeat:
        return frame.repeat == "every" or page > 0
    return page == frame.page - 1


def _column_width(frame: Frame, full: float | None = None, count: int = 0) -> float:
    count = count or frame.text_columns
    inner = (frame.width if full is None else full) - 2 * frame.padding
    return max((inner - (count - 1) * frame.column_gap) / count, 1)


def _last_break(content: Content) -> int:
    """Where the bands start that end the content and stay with what follows."""
    end = len(content.bands)
    while end and content.bands[end - 1].keeps_with_next:
        end -= 1
    return end
