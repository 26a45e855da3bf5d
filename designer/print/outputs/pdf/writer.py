"""Puts coupons on the pages of a PDF, or on a print shop's sheets, in flat memory."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

from designer.print.outputs.contract import OutputOptions, Part
from designer.print.outputs.pdf.drawing import Chunk
from designer.print.outputs.pdf.images import loses_its_form
from designer.print.outputs.pdf.imposition import Sheet, sheet_for, stacked
from designer.print.outputs.pdf.join import Join
from designer.print.outputs.pdf.tags.outline import Outline, outline_of
from designer.print.page.display_list import Page, Picture
from designer.print.page.press_profile import Press
from designer.print.page.printed import Printed
from designer.support.errors import InputError
from designer.support.findings import Finding, warning

if TYPE_CHECKING:
    from designer.print.outputs.pdf.spool import Spool

PAGES_IN_A_CHUNK = 500  # reportlab keeps about 13 kB for each, and every chunk embeds its fonts
# A file of so many coupons at most is for reading on a screen: it gets fine symbols, and tags if it has no
# coupon paper. A longer one is a batch, where both would cost time and room.
FEW_COUPONS = 20


class Sides(NamedTuple):
    pages: tuple[Page, ...]
    outline: Outline | None


def render(printed: Printed, options: OutputOptions) -> Part[Sides]:
    """The writer does the drawing, because the codes of a font's characters depend on the pages before."""
    findings = _lost_forms(printed, Press(options.shop.profile)) if options.shop else ()
    return Part(Sides(printed.pages, outline_of(printed)), findings)


def _lost_forms(printed: Printed, press: Press) -> tuple[Finding, ...]:
    message = (
        "This PDF has RGB colours or a feature that PDF/X-4 forbids, so it is converted as a picture."
        " Export it as PDF/X in CMYK, to keep it vector."
    )
    pictures = (item for page in printed.pages for item in page.items if isinstance(item, Picture))
    names = dict.fromkeys(item.frame for item in pictures if loses_its_form(item, press))
    return tuple(warning("picture-form", message, where=name) for name in names)


class Writer:
    def __init__(self, stream: BinaryIO, options: OutputOptions) -> None:
        self._join = Join(stream, b"1.6" if options.shop and options.shop.profile else b"1.4")
        self._options = options
        self._press = Press(options.shop.profile) if options.shop else None
        self._chunk = Chunk(self._press)
        self._first: list[Sides] | None = []  # held back until the file proves to be a batch
        self._places: list[int] = []  # of the chunk's pages in the file
        self._next_place = 0
        self._has_reverse = False
        self._one_sided: list[Sheet] = []  # the sheets before the first reverse
        self._sheet: Sheet | None = None
        self._waiting = self._no_coupons()  # for a sheet that is not full yet, or for the whole pile

    def add(self, part: Part[Sides]) -> None:
        if self._first is None:
            self._draw(part.content.pages)
            return
        self._first.append(part.content)
        if len(self._first) > FEW_COUPONS:
            for coupon in self._first:
                self._draw(coupon.pages)
            self._first = None

    def _draw(self, sides: tuple[Page, ...]) -> None:
        shop = self._options.shop
        if shop is None:
            for side in sides:
                self._take_place(self._next_place)
                self._next_place += 1
                self._chunk.begin_page(side.width, side.height)
                self._chunk.draw_page(side)
                self._chunk.end_page()
            return
        sheet = sheet_for(sides[0].width, sides[0].height, shop)
        if sheet != self._sheet:
            self._impose_waiting()
        self._sheet = sheet
        for start in range(0, len(sides), 2):  # a ticket of more than two pages takes several places
            if len(self._waiting) == len(sheet.places) and not shop.cut_and_stack:
                self._impose_waiting()
            self._waiting.append(sides[start : start + 2])
            self._has_reverse |= len(sides) > 1

    def close(self) -> None:
        if self._first:
            self._draw_few(self._first)
        self._impose_waiting()
        if not self._places:
            raise InputError("There is no page to write. Ask for at least one coupon.")
        if self._has_reverse:  # the earlier sheets get blank reverses, to keep duplex in step
            for index, sheet in enumerate(self._one_sided):
                self._sheet_side(2 * index + 1, sheet, [])
        self._finish_chunk(is_last=True)
        self._join.close()

    def _draw_few(self, coupons: list[Sides]) -> None:
        tickets = [(pages, outline) for pages, outline in coupons if outline]
        if len(tickets) == len(coupons) and not self._options.shop:
            from designer.print.outputs.pdf.tags.tagging import TaggedChunk

            self._chunk = TaggedChunk(tickets)
            self._places = list(range(sum(len(pages) for pages, _ in tickets)))
            return
        self._chunk = self._new_chunk()
        for coupon in coupons:
            self._draw(coupon.pages)

    def _new_chunk(self) -> Chunk:
        is_few = self._first is not None and len(self._first) <= FEW_COUPONS
        return Chunk(self._press, fine_symbols=is_few)

    def _no_coupons(self) -> "list[tuple[Page, ...]] | Spool":
        if self._options.shop and self._options.shop.cut_and_stack:
            from designer.print.outputs.pdf.spool import Spool

            return Spool()
        return []

    def _impose_waiting(self) -> None:
        if not (sheet := self._sheet) or not (waiting := self._waiting):
            return
        for numbers in stacked(len(waiting), len(sheet.places)):
            self._impose(sheet, [waiting[number] for number in numbers])
        self._waiting = self._no_coupons()

    def _impose(self, sheet: Sheet, coupons: list[tuple[Page, ...]]) -> None:
        """Draws one sheet, which takes two places whether or not it has a reverse."""
        self._sheet_side(self._next_place, sheet, [sides[0] for sides in coupons])
        if self._has_reverse:
            reverses = [sides[1] if len(sides) > 1 else None for sides in coupons]
            self._sheet_side(self._next_place + 1, sheet, reverses, is_reverse=True)
        else:
            self._one_sided.append(sheet)
        self._next_place += 2

    def _sheet_side(
        self, place: int, sheet: Sheet, sides: Sequence[Page | None], *, is_reverse: bool = False
    ) -> None:
        self._take_place(place)
        turned = is_reverse and sheet.tumbles
        self._chunk.begin_page(sheet.width, sheet.height, sheet.trim, sheet.bleed, turned=turned)
        for box, side in zip(sheet.reverse_places if is_reverse else sheet.places, sides, strict=False):
            if side:
                self._chunk.place_page(side, box, sheet.bleed)
        if sides:
            self._chunk.draw(sheet.marks())
        self._chunk.end_page()

    def _take_place(self, place: int) -> None:
        """Notes where the next page belongs, and starts a new chunk for it if this one is full."""
        if len(self._places) == PAGES_IN_A_CHUNK:
            self._finish_chunk()
            self._chunk, self._places = self._new_chunk(), []
        self._places.append(place)

    def _finish_chunk(self, *, is_last: bool = False) -> None:
        duplex_edge = self._sheet.flip if self._sheet and self._has_reverse else ""
        if is_last and self._press and self._press.profile:
            from designer.print.outputs.pdf.pdf_x import finish_as_pdf_x

            pdf = finish_as_pdf_x(self._chunk, self._press.profile, self._options.title, duplex_edge)
        else:
            pdf = self._chunk.finish(self._options.title, duplex_edge)
        self._join.add(pdf, self._places)
