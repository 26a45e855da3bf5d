"""A ticket's pages against the frames of a page design.

A page prints facts that no barcode holds, such as a platform. So the design is laid out twice: with the ticket's facts
alone, and with the design's own for the rest. A word is due only if both have it.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from designer.models.design.page import Frame, PageDesign
from designer.models.design.texts.placeholders import placeholders_in
from designer.print.page.display_list import Box
from designer.print.page.printed import Printed
from designer.qa.ink.lines import Word
from designer.qa.verifying.frame_words import (
    LaidFrame,
    Token,
    bounds_of,
    box_of,
    frames_of,
    is_reordered,
    quoted,
)
from designer.qa.verifying.marks import Mark, way
from designer.qa.verifying.page_words import Upright, tokens
from designer.support.findings import error, warning

_GROWTH = 12.0  # mm that a frame may grow by facts that we don't know
_OTHER_FONT = 0.15  # of a line's length
_MOST_PLACES, _LEADERS = 12, 3
_PICTURES = ("picture", "pictogram", "qr")
_INKED = 0.004  # of a picture's frame


class _Offset(NamedTuple):
    pages: int = 0
    x: float = 0
    y: float = 0


class FrameChecks:
    def __init__(self, views: Sequence[Upright], found: dict[str, tuple[int, Box]], tolerance: float) -> None:
        """`found` has the page and bounds of the grid and the symbol, which were measured."""
        self._views, self._found, self._tolerance = views, found, tolerance
        self._printed = [
            Token(key, number, word.x, word.y, word.text, word.box)
            for number, view in enumerate(views)
            for word in view.words()
            if not any(page == number and _holds(box, word) for page, box in found.values())
            for key in tokens(word.text)
        ]
        self._places: dict[str, list[Token]] = {}
        for each in self._printed:
            self._places.setdefault(each.key, []).append(each)
        self._offsets: dict[str, _Offset] = {}
        self._unsure: set[str] = set()  # frames that may be higher or lower than we have laid them out
        self._regions: list[tuple[int, Box]] = []

    def marks(self, design: PageDesign, bare: Printed, guessed: Printed, *, is_lossy: bool) -> list[Mark]:
        """A lossy barcode may have cut its names short."""
        self._design, self._is_lossy = design, is_lossy
        printed = Counter(each.key for each in self._printed)

        def distance(laid: dict[str, LaidFrame]) -> int:
            own = Counter(token.key for each in laid.values() for token in each.tokens)
            return (own - printed).total() + (printed - own).total()

        laid, other = sorted(map(frames_of, (guessed, bare)), key=distance)
        found: list[Mark] = []
        for name, own in sorted(laid.items(), key=lambda each: (each[1].parts[0][0], each[1].parts[0][1].y)):
            if frame := design.frame(name):
                found += self._check(frame, own, other.get(name))
        return [*found, *self._extra()]

    def _check(self, frame: Frame, own: LaidFrame, other: LaidFrame | None) -> Iterator[Mark]:
        due = own.keys & other.keys if other else Counter[str]()
        is_certain = other is not None and own.keys == other.keys
        page, box = own.parts[0]
        if frame.kind in ("grid", "symbol"):  # its place is judged with its size, as on a coupon
            self._offsets[frame.name] = self._inherited(frame)
            if not own.tokens:
                return
        offset = self._offsets[frame.name] = self._locate(frame, own, due)
        regions = self._regions_of(frame, own, offset)
        self._regions += regions
        inside = self._within(regions)
        wanted = self._take(own.tokens, inside, offset, due)
        absent = Counter(each.key for each in wanted) - (own.keys - due)
        further = [
            each for each in self._within(self._regions_of(frame, own, offset, 0)) if not each.is_taken
        ]
        if wanted or further:
            self._unsure.add(frame.name)
        is_fixed = is_certain and not any(
            part.is_fact for text in frame.texts for part in placeholders_in(text)
        )
        is_alone = not any(
            each.name != frame.name and box_of(each).overlaps(box)
            for each in self._design.frames
            if each.kind in ("text", "table")
        )
        shown = self._within(self._regions_of(frame, own, offset, 0))
        if absent and not shown:
            message = f'This frame isn\'t printed. It should read "{quoted(own.tokens)}".'
            yield self._mark("frame-missing", message, frame, page, None, box)
        elif (
            absent
            or (further and is_fixed and is_alone)
            or (is_certain and is_reordered(frame, own.tokens, shown))
        ):
            lines = {each.y for each in wanted if each.key in absent}
            expected = [each for each in own.tokens if each.y in lines] or own.tokens
            got = [each for each in shown if any(abs(each.y - offset.y - y) < 1 for y in lines)] or shown
            message = f'The ticket prints "{quoted(got)}", and the design gives "{quoted(expected)}".'
            yield self._mark("frame-text", message, frame, got[0].page, bounds_of(got), None)
        elif due and frame.kind != "symbol" and (by := self._departure(frame, own, other, offset)):
            moved = box.moved(offset.x, offset.y)
            yield self._mark(
                "frame-moved", f"This frame stands {by}.", frame, page + offset.pages, moved, box
            )
        elif frame.kind in _PICTURES and other and not self.may_drift(frame) and page < len(self._views):
            view = self._views[page]
            if view.page.artwork and view.page.artwork_share(view.on_page(box.moved(0, offset.y))) < _INKED:
                yield Mark(
                    warning("frame-missing", "Nothing dark is printed in this frame.", where=frame.name),
                    view.page.number,
                    None,
                    view.on_page(box),
                )

    def may_drift(self, frame: Frame | None) -> bool:
        """Whether it follows a frame whose height we can't know."""
        waiting, seen = list(frame.follows if frame else ()), set[str]()
        while waiting:
            if (name := waiting.pop()) in self._unsure:
                return True
            if name not in seen and (leader := self._design.frame(name)):
                seen.add(name)
                waiting += leader.follows
                if (
                    leader.when
                    and name not in self._offsets
                    and not all(each.is_taken for each in self._column(leader))
                ):
                    return True  # it prints for a fact that we don't know
        return False

    def _column(self, frame: Frame) -> Iterator[Token]:
        lowest = max(((page, box.y) for page, box in self._regions), default=(0, 0))
        return (
            each
            for each in self._printed
            if frame.x <= each.x <= frame.x + frame.width
            and (each.page, each.y) <= (lowest[0], lowest[1] + _GROWTH)
        )

    def _inherited(self, frame: Frame) -> _Offset:
        """That of the nearest frame above it that was found."""
        return next(reversed(self._offsets.values()), _Offset())._replace(x=0) if frame.follows else _Offset()

    def _locate(self, frame: Frame, own: LaidFrame, due: Counter[str]) -> _Offset:
        """Where most of its words are, and among equals the nearest."""
        inherited = self._inherited(frame)
        leaders = [each for each in own.tokens if due[each.key]][:_LEADERS]
        trials = [
            _Offset(place.page - leader.page, place.x - leader.x, place.y - leader.y)
            for leader in leaders
            for place in sorted(
                (each for each in self._places.get(leader.key, ()) if not each.is_taken),
                key=lambda each: (
                    abs(each.page - leader.page),
                    abs(each.x - leader.x) + abs(each.y - leader.y),
                ),
            )[:_MOST_PLACES]
        ]

        def found(offset: _Offset) -> int:
            regions = self._regions_of(frame, own, offset, 0)
            return (Counter(each.key for each in self._within(regions) if not each.is_taken) & due).total()

        def distance(offset: _Offset) -> float:
            return (
                300 * abs(offset.pages) + 3 * abs(offset.x) + min(abs(offset.y), abs(offset.y - inherited.y))
            )

        if trials and distance(nearest := min(trials, key=distance)) < self._tolerance:
            return nearest
        best = min(trials, key=lambda each: (-found(each), distance(each)), default=inherited)
        # Other text in its own place is a wrong text, although the right words may stand elsewhere too.
        is_replaced = (
            not self.may_drift(frame)
            and distance(best) > 3 * _GROWTH
            and self._within(self._regions_of(frame, own, inherited, 0))
        )
        return inherited if is_replaced or 2 * found(best) < due.total() else best

    def _regions_of(
        self, frame: Frame, own: LaidFrame, offset: _Offset, growth: float = _GROWTH
    ) -> list[tuple[int, Box]]:
        regions = [(page + offset.pages, box.moved(offset.x, offset.y).grown(0.3)) for page, box in own.parts]
        if frame.repeat:
            return [each for each in regions if each[0] < len(self._views)]
        if frame.overflow == "flow" and growth:
            page, box = regions[0]
            further = [
                (each, self._views[each].paper._replace(x=0, y=0))
                for each in range(page + 1, len(self._views))
            ]
            return [(page, box._replace(height=1000)), *further]
        return [
            (page, box._replace(height=box.height + growth * (frame.overflow == "grow")))
            for page, box in regions
        ]

    def _within(self, regions: list[tuple[int, Box]]) -> list[Token]:
        return [
            each
            for page, (left, top, width, height) in regions
            for each in self._printed
            if top <= each.y <= top + height and left <= each.x <= left + width and each.page == page
        ]

    def _take(
        self, wanted: list[Token], inside: list[Token], offset: _Offset, due: Counter[str]
    ) -> list[Token]:
        """Each printed word answers for one. Returns those that are left without."""
        free: dict[str, list[Token]] = {}
        for each in inside:
            if not each.is_taken:
                free.setdefault(each.key, []).append(each)
        left = []
        for token in wanted:
            if not (alike := free.get(token.key)) and self._is_lossy and token.key.isalpha():
                alike = next((own for key, own in free.items() if own and key.startswith(token.key)), None)
            if alike and (due[token.key] or any(abs(each.y - token.y - offset.y) < 1 for each in alike)):
                nearest = min(
                    alike, key=lambda each: (abs(each.page - token.page), abs(each.y - token.y - offset.y))
                )
                alike.remove(nearest)
                nearest.is_taken = True
            elif token.page < len(self._views) or not self._unsure:
                left.append(token)
        return left

    def _departure(self, frame: Frame, own: LaidFrame, other: LaidFrame | None, offset: _Offset) -> str:
        line = bounds_of([each for each in own.tokens if each.y == own.tokens[0].y])
        is_sure = frame.name not in self._unsure
        slack = _OTHER_FONT * line.width * (frame.align != "left")
        dx = offset.x if is_sure and abs(offset.x) > self._tolerance + slack else 0
        above = [each.y for name, each in self._offsets.items() if name != frame.name and frame.follows]
        is_free = self.may_drift(frame) or (not is_sure and abs(offset.y) < _GROWTH)
        if offset.pages and not is_free:
            return "on another page"
        dy = offset.y if not is_free and all(abs(offset.y - y) > self._tolerance for y in (0, *above)) else 0
        return way(dx, dy) if dx or dy else ""

    def _extra(self) -> Iterator[Mark]:
        placed = set(self._within(self._regions))
        loose = [each for each in self._printed if not each.is_taken and each not in placed]
        for page, group in groupby(loose, lambda each: each.page):
            view, own = self._views[page], list(group)
            message = f'"{quoted(own)}" stands in no frame that the design has for this ticket.'
            yield Mark(warning("extra-text", message), view.page.number, view.on_page(bounds_of(own)))

    def _mark(
        self, rule: str, message: str, frame: Frame, page: int, box: Box | None, due: Box | None
    ) -> Mark:
        view = self._views[min(max(page, 0), len(self._views) - 1)]
        boxes = (view.on_page(each) if each else None for each in (box, due))
        return Mark(error(rule, message, where=frame.name), view.page.number, *boxes)


def _holds(box: Box, word: Word) -> bool:
    return box.y < word.y - 0.3 * word.size < box.bottom and box.x < word.right and word.x < box.right
