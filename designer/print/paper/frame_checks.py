"""Findings about frames that hide one another's text, or lie under the symbol."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from designer.print.page.display_list import Box, Item, Lettering, Path, Picture, Rect, SymbolItem, Text
from designer.print.page.grounds import bounds
from designer.print.paper.symbol_placement import covered, quiet_box
from designer.support.findings import Finding, error

_HAIR = 0.3  # mm by which things may touch


class Drawn(NamedTuple):
    """A frame's part on one page. A coupon's own print has no name."""

    name: str
    box: Box
    items: tuple[Item, ...]


def collisions(frames: Sequence[Drawn], barcode: SymbolItem | None) -> Iterator[Finding]:
    """The frames stand in stacking order. Text may lie on a box or a picture, and never under one."""
    for lower, upper in combinations([(each, each.box.grown(-_HAIR)) for each in frames], 2):
        if lower[1].overlaps(upper[1]) and _hides(upper[0], lower[0]):
            other = f'"{upper[0].name}"' if upper[0].name else "The coupon's own print"
            message = f"{other} covers part of this frame. Move one of them, or change their order."
            yield Finding("error", "covered", message, where=lower[0].name, other=upper[0].name)
    area = quiet_box(barcode).grown(-0.05) if barcode else None
    for frame in frames:
        if barcode and area and frame.name and frame.box.overlaps(area):
            yield from covered(barcode, [item for item in frame.items if isinstance(item, Text)])
            if any(area.overlaps(box) for box in _legible(frame, (Lettering,))):
                message = "The symbol would cover this. Move the frame or the symbol."
                yield error("symbol-covers", message, where=frame.name)


def _hides(upper: Drawn, lower: Drawn) -> bool:
    shared = upper.box.shared(lower.box)
    if not (legible := [box for box in _legible(lower, (Text, Lettering)) if box.overlaps(shared)]):
        return False
    opaque = [
        item.box.grown(-_HAIR)
        for item in upper.items
        if isinstance(item, Picture) or (isinstance(item, Rect) and item.fill and item.layer != "background")
    ]
    hiding = [box for box in (*opaque, *_legible(upper, (Text, Lettering))) if box.overlaps(shared)]
    return any(one.overlaps(other) for one in hiding for other in legible)


def _legible(frame: Drawn, kinds: tuple[type, ...]) -> Iterator[Box]:
    """Where its text, its pictograms and its QR code lie."""
    for item in frame.items:
        if isinstance(item, kinds) or (isinstance(item, Path) and item.name):
            yield bounds(item).grown(-_HAIR)
