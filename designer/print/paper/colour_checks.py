"""Findings about colour on a page: text that is hard to read, and colour next to the symbol."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache

from designer.models.design.colours import LEGIBLE, contrast, luminance
from designer.print.page.display_list import (
    WHITE,
    Artwork,
    Box,
    Item,
    Lettering,
    Page,
    Rect,
    SymbolItem,
    Text,
)
from designer.print.page.grounds import Ground, bounds, colours_in, grounds_in
from designer.print.page.mark_backing import with_mark_backed
from designer.print.paper.symbol_placement import quiet_box
from designer.support.findings import Finding, warning

# WCAG 2.2 1.4.3 asks less of text from 18 points.
_LARGE, _LEGIBLE_IF_LARGE = 6.35, 3.0
_TOLERATED = 0.15  # the share of a line that may lie on a poor ground
_PAPER_LIKE = 0.8  # the luminance from which a reader takes a tint for paper
_HAIR = 0.05  # mm


def finished(page: Page, findings: list[Finding], *, only_shown: bool = False) -> Page:
    """The page with its symbols on white and its SPECIMEN mark in sight. What is amiss is added to `findings`."""
    grounds, found = _in_artwork(page.artwork)
    if not only_shown:
        findings += dict.fromkeys((*found, *_contrast_findings(page.own, grounds)))
    grounds += tuple(grounds_in(page.own))
    for barcode in page.barcodes if grounds else ():
        if _has_colour_around(quiet_box(barcode), barcode.box, grounds):
            message = (
                "Colour reaches into the quiet zone, the margin that readers need around the symbol, and is"
                " left out there. Move the colour or the symbol, or put a white box behind the symbol."
            )
            findings.append(warning("quiet-zone", message, where="symbol"))
            page = _cleared(page, barcode)
    return with_mark_backed(page)


def _cleared(page: Page, barcode: SymbolItem) -> Page:
    others = (item for item in page.own if item is not barcode)
    return replace(page, own=(*others, Rect(quiet_box(barcode), "", WHITE, layer="data"), barcode))


@lru_cache(maxsize=64)
def _has_colour_around(quiet: Box, symbol: Box, grounds: tuple[Ground, ...]) -> bool:
    zone = quiet.grown(-_HAIR)
    near = tuple(ground for ground in grounds if ground.box.overlaps(zone) and ground.box != quiet)
    sides = (
        zone._replace(height=symbol.y - zone.y),
        zone._replace(y=symbol.bottom, height=zone.bottom - symbol.bottom),
        zone._replace(width=symbol.x - zone.x),
        zone._replace(x=symbol.right, width=zone.right - symbol.right),
    )
    parts = (side.shared(ground.box) for side in sides for ground in near if ground.box.overlaps(side))
    return any(luminance(colour) < _PAPER_LIKE for part in parts for colour in colours_in(part, near))


@lru_cache(maxsize=64)
def _in_artwork(artwork: Artwork) -> tuple[tuple[Ground, ...], tuple[Finding, ...]]:
    return tuple(grounds_in(artwork.below)), tuple(_contrast_findings(artwork.below, ()))


def _contrast_findings(items: Iterable[Item], grounds: tuple[Ground, ...]) -> Iterator[Finding]:
    """One for each field or frame."""
    reported: set[str] = set()
    doubtful: dict[str, list[Box] | None] = {}
    for item in items:
        if type(item) is Text or type(item) is Lettering:
            if item.colour not in doubtful:
                doubtful[item.colour] = _doubtful_places(item.colour, grounds)
            if (places := doubtful[item.colour]) == [] or item.layer == "mark":
                continue
            box, where = bounds(item), item.field if isinstance(item, Text) else item.frame
            if where in reported or not (places is None or any(map(box.overlaps, places))):
                continue
            if finding := _too_faint(item, where, tuple(each for each in grounds if each.box.overlaps(box))):
                reported.add(where)
                yield finding
        elif more := grounds_in((item,)):
            grounds, doubtful = (*grounds, *more), {}


def _doubtful_places(colour: str, grounds: tuple[Ground, ...]) -> list[Box] | None:
    """Where text of this colour may be hard to read. None stands for anywhere, the bare paper included."""
    if contrast(colour, WHITE) < LEGIBLE:
        return None
    return [
        each.box for each in grounds if not isinstance(each, Rect) or contrast(colour, each.fill) < LEGIBLE
    ]


@lru_cache(maxsize=1024)
def _too_faint(item: Text | Lettering, where: str, grounds: tuple[Ground, ...]) -> Finding | None:
    ratios = sorted((contrast(item.colour, ground), ground) for ground in colours_in(bounds(item), grounds))
    ratio, ground = ratios[int(len(ratios) * _TOLERATED)]
    needed = _LEGIBLE_IF_LARGE if item.size >= _LARGE else LEGIBLE
    if ratio >= needed or not item.text.strip():
        return None
    message = (
        f"Text in {item.colour} on {ground} has a contrast of {int(ratio * 10) / 10:g} to 1, and needs {needed:g}"
        f" to be read easily. Make the text {'lighter' if contrast(WHITE, ground) >= needed else 'darker'},"
        " or change what lies behind it."
    )
    cells = str(item.cells or "") if isinstance(item, Text) else ""
    return warning("contrast", message, where=where, cells=cells)
