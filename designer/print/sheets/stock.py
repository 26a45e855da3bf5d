"""Test stock: blank or pre-printed coupons with running stock numbers (UIC 918-2 1.2.2)."""

import re
from collections.abc import Iterator
from dataclasses import replace

from designer.models.design.design import LOGO
from designer.models.design.grid import ROW_S, ROWS, Range, parse_range
from designer.models.design.settings import Paper
from designer.models.face.face import Face, TypesetText
from designer.print.page.display_list import Artwork, Item, Page, Rect, Text
from designer.print.page.printed import Printed
from designer.print.paper.face_items import GREY, caption, on_grid
from designer.print.paper.geometry import geometry_of
from designer.print.paper.grid_items import paper_background
from designer.print.paper.papers import lay_out
from designer.print.symbols.symbol import Symbol
from designer.support import limits
from designer.support.errors import InputError
from designer.support.findings import Finding

_PLACES = {"1": parse_range("Q2:Q12"), "2": parse_range("S13:S23")}  # by field 8's version (2.1.8, 2.1.9)
_DIGITS = 11
_ORANGE = "#fcd9ae"
_NAME = "stock_number"


def stock_numbers(first: str, count: int) -> Iterator[str]:
    """Numbers of eleven digits. The run is checked before its first number is handed out."""
    if not re.fullmatch(f"[0-9]{{1,{_DIGITS}}}", first := first.strip()):
        raise InputError(f'"{first[:40]}" is no stock number: use up to {_DIGITS} digits (918-2 2.1.8).')
    if not 1 <= count <= limits.ROWS:
        raise InputError(f"The count can't be {count}: use 1 to {limits.ROWS}.")
    if int(first) + count > 10**_DIGITS:
        raise InputError(f"{count} numbers from {first} would outgrow {_DIGITS} digits. Start lower.")
    return (f"{number:0{_DIGITS}}" for number in range(int(first), int(first) + count))


def _is_on_stock(text: TypesetText) -> bool:
    return text.field.preprinted or text.picture == LOGO


class Stock:
    """What the coupons of a run have in common. With a face they are pre-printed for it, and otherwise blank.

    The outlines leave room for `symbol`.
    """

    def __init__(
        self, paper: Paper, face: Face | None = None, field8: str = "1", symbol: Symbol | None = None
    ) -> None:
        self._at: Range = _PLACES[face.settings.field8 if face else field8]
        self._style = 0
        rows = min(face.height, ROW_S + 1) if face else max(ROWS, self._at.bottom)
        geometry = self._geometry = geometry_of(paper, rows)
        items: list[Item] = paper_background(paper, geometry)
        if geometry.edge:
            items.append(Rect(geometry.edge, GREY, weight=0.25, radius=0 if paper.background else 2.5))
        self.findings: tuple[Finding, ...] = ()
        if face:
            numbers = [text for text in face.printed if text.facts == (_NAME,)]
            if numbers:
                self._at, self._style = numbers[0].at, numbers[0].field.style
            fixed = tuple(text for text in face.printed if _is_on_stock(text) and text not in numbers)
            figures = tuple(
                each for each in face.figures if each.shape.preprinted or each.shape.kind == "logo"
            )
            bare = replace(face, texts=fixed, figures=figures, reverse="", conditions="", prose=("", ""))
            printed = lay_out(bare, symbol, paper, specimen=False, with_stock=True)
            page = printed.pages[0]
            if not page.grid:
                raise InputError(
                    "Stock bears the grid, and this page design has none on its first page."
                    " Choose the page classic or international, or another paper."
                )
            geometry = self._geometry = geometry._replace(
                width=page.width, height=page.height, grid=page.grid
            )
            items = [item for item in page.items if item.layer != "data"]
            self.findings = printed.findings
        if paper.background:
            items.append(Rect(geometry.grid.box(self._at).grown(0.15), "", _ORANGE, layer="background"))
        items.append(self._edge_mark())
        self._artwork = Artwork(tuple(items))

    def coupon(self, number: str) -> Printed:
        geometry, at = self._geometry, self._at
        text = on_grid(
            geometry, at.row, at.column, number, style=self._style, layer="preprinted", field=_NAME
        )
        return Printed((Page(geometry.width, geometry.height, (text,), self._artwork, geometry.grid),))

    def _edge_mark(self) -> Text:
        """Up the right edge, clear of the grid and of any symbol."""
        geometry = self._geometry
        text = caption(0, 0, "TEST STOCK", 2.2, geometry.height)
        x = geometry.width - (1.4 if geometry.perforation else 5)
        y = geometry.grid.bounds.centre[1] + len(text.text) * text.pitch / 2
        return text._replace(x=x, y=y, angle=90, colour=GREY, layer="preprinted")
