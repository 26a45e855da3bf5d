"""A ticket's paper, grid, symbol and frames against the places that its design gives them."""

import re
from collections.abc import Iterator
from datetime import timezone

from designer.models.design.design import Design
from designer.print.page.display_list import Box, Grid
from designer.print.page.printed import Printed
from designer.print.paper.papers import lay_out
from designer.print.symbols.symbol import Symbol
from designer.qa.ink.captures import ZONES
from designer.qa.ink.known_facts import UNTOLD, filled
from designer.qa.verifying.frame_checks import FrameChecks
from designer.qa.verifying.marks import Mark, way
from designer.qa.verifying.page_words import Upright
from designer.qa.verifying.tickets import PrintedTicket
from designer.qa.verifying.tolerances import Tolerances
from designer.support.findings import error, warning

_FILLED_IN = re.compile(r"valid_from|valid_until|vehicle_note|currency|tariffs\.[0-9]+\.count")
_ISSUE_FORMS = (("%d.%m.%Y %H.%M", "%d.%m.%y %H.%M"), ("%d.%m.%Y", "%d.%m.%y"))  # the surest first
_OFTEN = 60  # times that a date may stand on a page
_SAME_PAPER = 1.5  # mm


def check_pages(
    ticket: PrintedTicket, agreed: Design, coupon: Design, symbol: Symbol | None, tolerances: Tolerances
) -> Iterator[Mark]:
    """`coupon` is the coupon of the agreed design that the ticket follows.

    The grid may lie anywhere on a paper of the supplier's own. On the design's paper, it has the design's place.
    """
    facts = ticket.fields.design.facts if ticket.fields else ticket.known.likely
    local = _on_issuers_clock(ticket) if agreed.page or agreed.coupon_page else {}
    face = (
        ticket.fields.face
        if ticket.fields and not local
        else filled(coupon, facts | local, ticket.known.now)[1]
    )
    bare = lay_out(face, symbol, agreed.paper)
    on_grid = next((page for page in bare.pages if page.grid), None)
    if on_grid and not ticket.ink:
        yield Mark(error("no-grid", "The design has a grid, and the ticket's text stands on none."))
        return
    turn = ticket.ink.found.turn if ticket.ink else None
    views = [Upright.of(each.page, turn if each.page is ticket.page else None) for each in ticket.pages]
    if ticket.page.from_printer or ticket.shares_page:
        return  # the printer, or the sheet, decides the places
    paper, own = views[0].paper, bare.pages[0]
    is_sheet = agreed.paper.kind == "a4"
    if max(abs(paper.width - own.width), abs(paper.height - own.height)) > _SAME_PAPER:
        sizes = [f"{each.width:.0f} × {each.height:.0f} mm" for each in (paper, own)]
        message = f"The paper is {sizes[0]}, and the design's {sizes[1]}"
        yield Mark(
            error("paper-size", f"{message}.")
            if is_sheet
            else warning("paper-size", f"{message}, so places on it aren't compared.")
        )
        return
    found = _measured(ticket, views)
    frames = FrameChecks(views, found, tolerances.place)
    if design := bare.page_design:
        guessed = _with_own_facts(ticket, coupon, symbol, local)
        yield from frames.marks(design, bare, guessed, is_lossy=not ticket.known.is_full)
        layouts = [bare, guessed]
        drifts = {each.kind for each in design.frames if frames.may_drift(each)}
    else:
        layouts, drifts = [bare], set()
    if ticket.ink and on_grid and on_grid.grid:
        printed = ticket.ink.found.grid
        if marks := list(
            _pitch(
                printed,
                on_grid.grid,
                ticket,
                tolerances,
                is_binding=is_sheet or agreed.paper.kind == "coupon" or bool(agreed.paper.pitch),
            )
        ):
            yield from marks
            return
        places = [
            (number, page.grid.bounds)
            for each in layouts
            for number, page in enumerate(each.pages)
            if page.grid
        ]
        yield from _place("grid", found["grid"], places, views, tolerances, "grid" in drifts)
    if "symbol" in found:
        places = [
            (number, item.box)
            for each in layouts
            for number, page in enumerate(each.pages)
            for item in page.barcodes
        ]
        yield from _symbol(found["symbol"], places, views, tolerances, "symbol" in drifts)


def _on_issuers_clock(ticket: PrintedTicket) -> dict[str, str]:
    """The barcode has the time of issue in UTC, and the page in a zone that only the page tells."""
    issued = ticket.known.values.moment("issued_at")
    if not issued or issued.time is None:
        return {}
    searches = [search for page in ticket.pages for search in page.searches.values()]
    clocks = [issued.instant.astimezone(timezone(zone)) for zone in sorted(ZONES, key=abs)]
    for forms in _ISSUE_FORMS:
        for clock in clocks:
            if any(search.find(clock.strftime(form), _OFTEN) for form in forms for search in searches):
                return {"issued_at": clock.isoformat(timespec="minutes")} if clock.utcoffset() else {}
    return {}


def _with_own_facts(
    ticket: PrintedTicket, coupon: Design, symbol: Symbol | None, local: dict[str, str]
) -> Printed:
    """What a barcode fills in by itself is left as the design has it."""

    def is_filled_in(name: str, text: str) -> bool:
        fact = coupon.catalogue[name]
        is_own = name not in coupon.samples and bool(_FILLED_IN.fullmatch(name))
        return is_own or (fact.preset and (fact.worded or text == UNTOLD))

    held = {name: text for name, text in ticket.known.likely.items() if not is_filled_in(name, text)}
    facts = (ticket.fields.learnt if ticket.fields else {}) | coupon.samples | held | local
    return lay_out(filled(coupon, facts, ticket.known.now)[1], symbol, coupon.paper)


def _measured(ticket: PrintedTicket, views: list[Upright]) -> dict[str, tuple[int, Box]]:
    numbers, found = [view.page.number for view in views], {}
    if ticket.ink and ticket.fields:
        index = numbers.index(ticket.page.number)
        grid = ticket.ink.found.grid._replace(rows=ticket.fields.face.height)
        found["grid"] = index, grid.bounds.moved(-views[index].paper.x, -views[index].paper.y)
    if ticket.symbol and ticket.symbol.box:
        index = numbers.index(ticket.symbol_page)
        found["symbol"] = index, views[index].from_page(ticket.symbol.box)
    return found


def _pitch(
    printed: Grid, wanted: Grid, ticket: PrintedTicket, tolerances: Tolerances, *, is_binding: bool
) -> Iterator[Mark]:
    if not (
        tolerances.same_size(printed.pitch, wanted.pitch)
        and tolerances.same_size(printed.row_height, wanted.row_height)
    ):
        message = (
            f"A cell is {printed.pitch:.2f} × {printed.row_height:.2f} mm, "
            f"and the design's {wanted.pitch:.2f} × {wanted.row_height:.2f} mm"
        )
        finding = (
            error("grid-pitch", f"{message}.")
            if is_binding
            else warning("grid-pitch", f"{message}, so places on the paper aren't compared.")
        )
        yield Mark(finding, 0, ticket.ink.found.bounds if ticket.ink else None)


def _symbol(
    found: tuple[int, Box],
    places: list[tuple[int, Box]],
    views: list[Upright],
    tolerances: Tolerances,
    drifts: bool,
) -> Iterator[Mark]:
    """Another encoder may need a layer more or less, so a symbol keeps its width or its module, and its middle."""
    page, box = found
    if places and not any(tolerances.same_size(box.width, due.width) for _, due in places):
        message = f"The symbol is {box.width:.1f} mm wide, and the design's {places[0][1].width:.1f} mm."
        report = error if box.width < 0.9 * places[0][1].width else warning
        yield Mark(
            report("symbol-size", message, where="symbol"),
            views[page].page.number,
            views[page].on_page(box),
            views[page].on_page(places[0][1]),
        )
    else:
        yield from _place(
            "symbol",
            found,
            [(n, due.centred(box.width, box.height)) for n, due in places],
            views,
            tolerances,
            drifts,
        )


def _place(
    what: str,
    found: tuple[int, Box],
    places: list[tuple[int, Box]],
    views: list[Upright],
    tolerances: Tolerances,
    drifts: bool,
) -> Iterator[Mark]:
    page, box = found
    offsets = [
        (number != page and not drifts, box.x - due.x, 0 if drifts else box.y - due.y, due)
        for number, due in places
    ]
    if offsets and all(other or max(abs(dx), abs(dy)) > tolerances.place for other, dx, dy, _ in offsets):
        other, dx, dy, due = offsets[0]
        where = "on another page than in the design" if other else f"{way(dx, dy)} from the design's place"
        finding = error(
            "grid-shifted" if what == "grid" else "symbol-moved", f"The {what} lies {where}.", where=what
        )
        view = views[page]
        yield Mark(finding, view.page.number, view.on_page(box), None if other else view.on_page(due))
