"""Gathers a file's pages into tickets: each has at most one barcode and one grid, and perhaps further pages."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from statistics import mode

from designer.barcode.contract import Reading
from designer.barcode.keys import KeyRing
from designer.qa.importing.template_matching import tells_document
from designer.qa.ink.cells import GridInk
from designer.qa.ink.grid_fit import FoundGrid, find_grid
from designer.qa.ink.known_facts import KnownFacts
from designer.qa.ink.lines import Search
from designer.qa.ink.slots import FieldsRead
from designer.qa.judge.inspection import Inspection, inspect_payload
from designer.qa.scan.ink import InkPage, MeasuredSymbol
from designer.qa.scan.payloads import FoundPayload
from designer.qa.verifying.layouts import Layouts, anchors_like
from designer.support import limits

_FEWEST_LETTERS = 12  # a page with fewer has a stamp or a page number, and no text to speak of
_SURE = 8  # texts in their cells
_REGULAR = 0.85  # of a grid's letters
_TURNS = 4  # directions of text that are searched
_BARE = 0.002  # of a page that is blank


class PageText:
    """A page, and its letters ready for a search."""

    def __init__(self, page: InkPage) -> None:
        self.page = page

    @cached_property
    def searches(self) -> dict[float, Search]:
        turns = sorted(self.page.letters.items(), key=lambda each: -len(each[1]))[:_TURNS]
        return {turn: Search(letters) for turn, letters in turns}

    def without(self, found: FoundGrid) -> "PageText":
        page = self.page
        left = [letter for letter in page.letters[found.turn] if not found.holds(letter)]
        return PageText(InkPage(page.number, page.width, page.height, page.letters | {found.turn: left}))

    @property
    def has_text(self) -> bool:
        return self.page.letter_count >= _FEWEST_LETTERS


@dataclass(slots=True, eq=False)
class PrintedTicket:
    pages: list[PageText]
    known: KnownFacts
    inspection: Inspection | None = None
    symbol: MeasuredSymbol | None = None
    symbol_page: int = 0
    ink: GridInk | None = None
    fields: FieldsRead | None = None
    shares_page: bool = False  # with other tickets
    unreadable: list[tuple[int, MeasuredSymbol]] = field(default_factory=list)  # with its page

    @property
    def reading(self) -> Reading | None:
        return self.inspection.reading if self.inspection else None

    @property
    def page(self) -> InkPage:
        """The one with the grid, or else the first."""
        return self.ink.page if self.ink and self.ink.page else self.pages[0].page

    @property
    def facts(self) -> dict[str, str]:
        """The barcode's, and from the ink those that it lacks."""
        return (self.fields.learnt if self.fields else {}) | self.known.likely


def tickets_on(pages: Iterable[InkPage], layouts: Layouts, ring: KeyRing) -> Iterator[PrintedTicket]:
    """A page without a barcode waits for the next, which may be its reverse."""
    last: PrintedTicket | None = None
    waiting: PageText | None = None

    def settled(text: PageText) -> Iterator[PrintedTicket]:
        nonlocal last
        if last and last.inspection and not last.ink and _take_grid(last, text, layouts):
            last.pages.append(text)
            return
        ticket = PrintedTicket([text], layouts.known(None), unreadable=_unreadable(text.page))
        is_own = (
            _take_grid(ticket, text, layouts)
            or ticket.unreadable
            or not (text.has_text or _is_blank(text.page))
        )
        if last and last.ink and not last.inspection and ticket.unreadable and not ticket.ink:
            last.pages.append(text)
            last.unreadable += ticket.unreadable
        elif is_own or not last or len(last.pages) >= limits.TICKET_PAGES:
            yield from filter(None, [last])
            last = ticket
        else:
            last.pages.append(text)

    for page in pages:
        text = PageText(page)
        found = _with_barcodes(text, layouts, ring)
        if len(found) > 1:
            _share_grids(found, text, layouts)
        elif (
            found
            and not _take_grid(found[0], text, layouts)
            and waiting
            and _take_grid(found[0], waiting, layouts)
        ):
            found[0].pages.insert(0, waiting)
            waiting = None
        found = _with_neighbours(found, text, layouts)
        if waiting:
            yield from settled(waiting)
        waiting = None if found else text
        if found:
            yield from filter(None, [last, *found[:-1]])
            last = found[-1]
    if waiting:
        yield from settled(waiting)
    yield from filter(None, [last])


def _with_barcodes(text: PageText, layouts: Layouts, ring: KeyRing) -> list[PrintedTicket]:
    page, tickets = text.page, []
    for symbol in sorted(
        page.symbols, key=lambda each: _reading_order(*each.box[:2]) if each.box else (0, 0)
    ):
        if symbol.payload and (
            seen := inspect_payload(FoundPayload(symbol.payload, page.number, symbol.kind), ring)
        ):
            tickets.append(PrintedTicket([text], layouts.known(seen.reading), seen, symbol, page.number))
    for ticket in tickets[:1]:
        ticket.unreadable = _unreadable(page)
    return tickets


def _reading_order(x: float, y: float) -> tuple[int, float]:
    return round(y / 40), x


def _unreadable(page: InkPage) -> list[tuple[int, MeasuredSymbol]]:
    return [(page.number, each) for each in page.symbols if not each.payload]


def _is_blank(page: InkPage) -> bool:
    return page.artwork is not None and page.artwork_share(page.bounds) < _BARE


def _grid(ticket: PrintedTicket, text: PageText, layouts: Layouts) -> FoundGrid | None:
    if not text.has_text:
        return None
    best, most = None, 0.0
    others = () if tells_document(ticket.reading) else layouts.anchors_of_any(text.searches)
    for spans in chain(layouts.anchors(ticket.reading, ticket.known), others):
        if found := find_grid(text.searches, spans):
            regularity = found.regularity(text.page.letters[found.turn])
            if found.proofs >= _SURE and regularity >= _REGULAR:
                return found
            if (merit := min(found.proofs, _SURE) * regularity) > most:
                best, most = found, merit
    return best


def _take_grid(ticket: PrintedTicket, text: PageText, layouts: Layouts) -> bool:
    if found := _grid(ticket, text, layouts):
        _read(ticket, found, text.page, layouts)
    return found is not None


def _read(ticket: PrintedTicket, found: FoundGrid, page: InkPage, layouts: Layouts) -> None:
    ticket.ink = GridInk(found, page.letters[found.turn], page)
    ticket.fields = layouts.read(ticket.ink, ticket.reading, ticket.known)


def _share_grids(tickets: list[PrintedTicket], text: PageText, layouts: Layouts) -> None:
    """Tickets on one sheet have the same labels, so grids and barcodes are paired by their order on it."""
    page, rest, grids = text.page, text, list[tuple[FoundGrid, PrintedTicket]]()
    for ticket in tickets:
        ticket.shares_page = True
        if found := _grid(ticket, rest, layouts):
            grids.append((found, ticket))
            rest = rest.without(found)
    in_order = sorted((found for found, _ in grids), key=lambda each: _reading_order(*each.bounds[:2]))
    if len(grids) == 1:  # one ticket with two barcodes: each must agree with it
        grids = [(grids[0][0], ticket) for ticket in tickets]
    elif len(grids) == len(tickets):
        grids = list(zip(in_order, tickets, strict=True))
    for found, ticket in grids:
        _read(ticket, found, page, layouts)


def _with_neighbours(tickets: list[PrintedTicket], text: PageText, layouts: Layouts) -> list[PrintedTicket]:
    """Adds the tickets of a sheet that have no barcode to read. Each barcode then takes the grid that suits it."""
    page = text.page
    grids = list(dict.fromkeys(each.ink.found for each in tickets if each.ink and each.page is page))
    model = next((each.fields for each in tickets if each.fields), None)
    if not (grids and model and (further := list(_further_grids(grids, model, text)))):
        return tickets
    grids += further
    for ticket in tickets:
        inks = (GridInk(found, page.letters[found.turn], page) for found in grids)
        if misfits := [layouts.read(ink, ticket.reading, ticket.known).misfit for ink in inks]:
            _read(ticket, grids.pop(misfits.index(min(misfits))), page, layouts)
    bare = [PrintedTicket([text], layouts.known(None), unreadable=_unreadable(page)) for _ in grids]
    for ticket, found in zip(bare, grids, strict=True):
        _read(ticket, found, page, layouts)
    for ticket in (every := [*tickets, *bare]):
        ticket.shares_page = True
    return sorted(every, key=lambda each: _reading_order(*each.ink.found.bounds[:2]) if each.ink else (0, 0))


def _further_grids(grids: list[FoundGrid], model: FieldsRead, text: PageText) -> Iterator[FoundGrid]:
    """They are sought while there is half a ticket's worth of letters in the grid's size."""
    first, rest = grids[0], text
    sizes = [round(each.size, 1) for each in text.page.letters[first.turn] if first.holds(each)]
    size = mode(sizes)
    for found in grids:
        rest = rest.without(found)
    while 2 * sum(round(each.size, 1) == size for each in rest.page.letters[first.turn]) > sizes.count(size):
        trials = filter(None, (find_grid(rest.searches, spans) for spans in anchors_like(model)))
        other = max(trials, key=lambda each: each.proofs, default=None)
        if not other or other.proofs < _SURE:
            return
        yield other
        rest = rest.without(other)
