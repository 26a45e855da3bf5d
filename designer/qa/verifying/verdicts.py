"""One printed ticket's verdict."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from designer.models.design.design import Design
from designer.print.page.display_list import Box
from designer.print.symbols.symbol import make_symbol
from designer.qa.ink.known_facts import coupon_designs
from designer.qa.scan.ink import MeasuredSymbol
from designer.qa.verifying.field_checks import FieldChecks
from designer.qa.verifying.marks import Mark
from designer.qa.verifying.page_checks import check_pages
from designer.qa.verifying.page_words import facts_on
from designer.qa.verifying.symbol_checks import barcode_kind, check_symbol
from designer.qa.verifying.tickets import PrintedTicket
from designer.qa.verifying.tolerances import Tolerances
from designer.support.findings import Finding, error, errors_in, gravest_first, warning

Verdict = Literal["conforms", "differs", "unread"]


class GridPlace(NamedTuple):
    bounds: Box
    pitch: float
    row_height: float
    turn: float


@dataclass(slots=True)
class VerifiedTicket:
    file: str
    page: int
    marks: list[Mark]
    is_read: bool = True
    pages: tuple[int, ...] = ()
    paper: tuple[float, float] = (0, 0)
    issuer: str = ""
    number: str = ""
    layout: str = ""  # its title
    in_set: tuple[str, ...] = ()  # what tells the coupons of one set apart
    passenger: str = ""
    grid: GridPlace | None = None
    symbol: MeasuredSymbol | None = None
    shares_page: bool = False
    grid_page: int = 0

    @property
    def findings(self) -> list[Finding]:
        return gravest_first(mark.finding for mark in self.marks)

    @property
    def verdict(self) -> Verdict:
        return "unread" if not self.is_read else "differs" if errors_in(self.findings) else "conforms"

    @property
    def place(self) -> str:
        return f"{self.file}, page {self.page}"

    def as_json(self) -> dict[str, Any]:
        measured = {
            "ticket_number": self.number,
            "layout": self.layout,
            "pages": list(self.pages) if len(self.pages) > 1 else None,
            "grid": self.grid and _grid_json(self.grid),
            "symbol": self.symbol and _symbol_json(self.symbol),
        }
        findings = [each.as_json() for each in self.findings]
        always = {"file": self.file, "page": self.page, "verdict": self.verdict, "findings": findings}
        return always | {name: value for name, value in measured.items() if value}


def _grid_json(grid: GridPlace) -> dict[str, float]:
    measures = {"x": grid.bounds.x, "y": grid.bounds.y, "pitch": grid.pitch, "row_height": grid.row_height}
    return {name: round(value, 2) for name, value in measures.items()} | {"turn": grid.turn}


def _symbol_json(symbol: MeasuredSymbol) -> dict[str, object]:
    if not symbol.box:
        return {}
    names = ("width", "height", "module", "correction", "quiet_zone")
    measures = {name: round(getattr(symbol, name), 3) for name in names}
    return {"kind": symbol.kind, "x": round(symbol.box.x, 2), "y": round(symbol.box.y, 2), **measures}


def verdict_on(
    ticket: PrintedTicket, file: str, design: Design | None, tolerances: Tolerances
) -> VerifiedTicket:
    marks = [
        Mark(each, ticket.symbol_page, ticket.symbol.box if ticket.symbol else None)
        for each in (ticket.inspection.findings if ticket.inspection else ())
    ]
    is_read = any(each.has_text for each in ticket.pages) and (bool(ticket.ink) or ticket.pages[0].has_text)
    marks += _barcode(ticket, design, is_read)
    symbol = None
    if (printed := ticket.symbol) and (reading := ticket.reading) and printed.kind:
        kind = barcode_kind(reading)
        layers = design.barcode.layers if design and printed.kind == "aztec" else 0
        symbol = make_symbol(printed.payload, printed.kind, kind, layers or None)
        marks += check_symbol(printed, symbol, kind, ticket.symbol_page, tolerances)
    if not is_read:
        message = "The page has no text to read, as with a scan or letters drawn as shapes. Ask for the original PDF."
        marks.append(Mark(warning("unread", message)))
    if ticket.ink and ticket.fields:
        checks = FieldChecks(ticket.ink, ticket.fields, ticket.known, exact=bool(design))
        marks += checks.marks(ticket.reading)
        marks += _off_paper(ticket)
        marks += () if checks.is_followed else _own_face(ticket)
    if design and is_read:
        coupons = [ticket.fields.blank] if ticket.fields else coupon_designs(design)
        trials = [list(check_pages(ticket, design, each, symbol, tolerances)) for each in coupons]
        marks = [*marks, *min(trials, key=len)]
    if is_read and not ticket.ink:
        sought, absent = facts_on([each.page for each in ticket.pages], ticket.known.values)
        marks += (
            absent
            if not (
                design and errors_in(each.finding for each in marks if each.finding.rule.startswith("frame"))
            )
            else ()
        )
        if not design:
            is_read = bool(sought)
            did = (
                f"Only these facts were sought in its text: {', '.join(sought)}"
                if sought
                else "Its text was held against nothing"
            )
            marks.append(
                Mark(
                    warning(
                        "no-grid",
                        f"The ticket has no RCT2 grid. {did}. Name its design to compare its frames.",
                    )
                )
            )
    facts, found = ticket.facts, ticket.ink.found if ticket.ink else None
    layout = ticket.fields.face.layout.title if ticket.fields else ""
    return VerifiedTicket(
        file,
        ticket.pages[0].page.number,
        marks,
        is_read,
        tuple(each.page.number for each in ticket.pages),
        (ticket.page.width, ticket.page.height),
        facts.get("issuer", ""),
        facts.get("ticket_number") or facts.get("tcn", ""),
        layout,
        (layout, facts.get("page", "")),
        facts.get("last_name") or facts.get("name", ""),
        GridPlace(found.bounds, found.grid.pitch, found.grid.row_height, found.turn) if found else None,
        ticket.symbol._replace(payload=b"") if ticket.symbol else None,
        ticket.shares_page,
        ticket.page.number,
    )


def _own_face(ticket: PrintedTicket) -> Iterator[Mark]:
    sought, absent = facts_on([each.page for each in ticket.pages], ticket.known.values)
    yield from absent
    held = ", ".join([*sought, *(["U_TLAY"] if ticket.reading and ticket.reading.layout else [])])
    did = f"Its text was only held against {held}" if held else "Its text was held against nothing"
    message = f"The face is the issuer's own. {did}. Name its design to compare its fields."
    yield Mark(warning("own-face", message))


def _barcode(ticket: PrintedTicket, design: Design | None, is_read: bool) -> Iterator[Mark]:
    wanted, reading = design.barcode.kind if design else "", ticket.reading
    if not reading and ticket.unreadable:
        page, symbol = ticket.unreadable[0]
        yield Mark(
            error(
                "unreadable-symbol", "The symbol is too small, blurred or damaged to read.", where="symbol"
            ),
            page,
            symbol.box,
        )
    elif not reading and wanted != "none":
        report = error if design and is_read else warning
        yield Mark(report("no-barcode", "No ticket barcode was found, so nothing vouches for the print."))
    elif reading and design and (kind := barcode_kind(reading)) != wanted:
        message = f"The barcode is {kind}, and the design's is {wanted}."
        yield Mark(
            warning("other-barcode", message, where="symbol"),
            ticket.symbol_page,
            ticket.symbol.box if ticket.symbol else None,
        )


def _off_paper(ticket: PrintedTicket) -> Iterator[Mark]:
    """Columns 1 and 72 hold no text, so they may be cut."""
    assert ticket.ink
    found, paper = ticket.ink.found, ticket.page.bounds
    box = found.bounds.grown(-1.5 * found.grid.pitch)
    if min(box.x, box.y, paper.right - box.right, paper.bottom - box.bottom) < 0:
        yield Mark(
            error("grid-shifted", "The grid runs off the paper.", clause="918-2 1.2.1", where="grid"),
            0,
            found.bounds,
        )
