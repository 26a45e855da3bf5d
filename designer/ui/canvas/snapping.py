"""Snapping a dragged frame to the page's margins and middle, and to the edges and middles of its neighbours."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from designer.print.page.display_list import Box

STEP = 0.5  # mm; where nothing is near, a drag goes in these steps
_SAME = 0.02  # mm


class SnapLine(NamedTuple):
    """A line that a frame has snapped to. It lies at `at`, and runs from `start` to `end`."""

    is_upright: bool
    at: float
    start: float
    end: float


class Snapper:
    """`reach` is the distance in millimetres from which an edge is caught."""

    def __init__(self, targets: Iterable[Box], paper: Box, reach: float) -> None:
        self._targets, self._paper, self._reach = list(targets), paper, reach
        self._xs = [x for box in self._targets for x in _xs(box)]
        self._ys = [y for box in self._targets for y in _ys(box)]

    def shift_x(self, edges: Sequence[float]) -> float:
        """How far to shift these upright edges together. The first is rounded if none is caught."""
        return self._shift(edges, self._xs, self._paper.x)

    def shift_y(self, edges: Sequence[float]) -> float:
        return self._shift(edges, self._ys, self._paper.y)

    def moved(self, box: Box) -> Box:
        return box.moved(self.shift_x(_xs(box)), self.shift_y(_ys(box)))

    def point(self, x: float, y: float) -> tuple[float, float]:
        return x + self.shift_x([x]), y + self.shift_y([y])

    def lines(self, box: Box) -> list[SnapLine]:
        """The lines that `box` shares with a target, each long enough to touch both."""
        lines = []
        for other in self._targets:
            top, bottom = min(box.y, other.y), max(box.bottom, other.bottom)
            left, right = min(box.x, other.x), max(box.right, other.right)
            lines += [SnapLine(True, x, top, bottom) for x in _shared(_xs(box), _xs(other))]
            lines += [SnapLine(False, y, left, right) for y in _shared(_ys(box), _ys(other))]
        return lines

    def _shift(self, edges: Sequence[float], targets: Sequence[float], zero: float) -> float:
        nearest = min((target - edge for edge in edges for target in targets), key=abs, default=None)
        if nearest is not None and abs(nearest) <= self._reach:
            return nearest
        return zero + round((edges[0] - zero) / STEP) * STEP - edges[0]


def _xs(box: Box) -> tuple[float, ...]:
    return box.x, box.right, box.centre[0]


def _ys(box: Box) -> tuple[float, ...]:
    return box.y, box.bottom, box.centre[1]


def _shared(own: Iterable[float], others: Sequence[float]) -> list[float]:
    return [at for at in own if any(abs(at - other) < _SAME for other in others)]
