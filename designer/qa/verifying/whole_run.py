"""What only a whole run of tickets shows."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from math import dist

from designer.print.page.display_list import Box
from designer.qa.verifying.marks import Mark, way
from designer.qa.verifying.tolerances import Tolerances
from designer.qa.verifying.verdicts import VerifiedTicket
from designer.support.findings import error

_ALIKE = 4  # tickets with the grid in its usual place, for each that has it elsewhere
_RARE = 2  # tickets that may share a shifted place; more are another printer's
_SAME_SYMBOL = 6.0  # mm between the middles of symbols, whose size varies with the payload
_MOST_GROUPS = 200


def mark_repeated_numbers(tickets: Sequence[VerifiedTicket]) -> None:
    """The coupons of a set share their number: they follow one another in one file, and each is another coupon."""
    first: dict[tuple[str, str], VerifiedTicket] = {}
    chain: list[VerifiedTicket] = []
    for ticket in tickets:
        key = ticket.issuer, ticket.number
        follows = bool(chain) and (chain[0].issuer, chain[0].number, chain[0].file) == (*key, ticket.file)
        is_same_page = follows and chain[-1].page == ticket.page and chain[-1].grid == ticket.grid
        is_same_party = follows and len({chain[0].passenger, ticket.passenger} - {""}) < 2
        if is_same_page or (is_same_party and all(each.in_set != ticket.in_set for each in chain)):
            chain.append(ticket)
            continue
        chain = [ticket]
        if ticket.number and (earlier := first.setdefault(key, ticket)) is not ticket:
            message = f"The number {ticket.number} is also that of {earlier.place}."
            box = ticket.symbol.box if ticket.symbol and len(ticket.pages) == 1 else None
            ticket.marks.append(Mark(error("repeated-number", message, where="ticket_number"), 0, box))


def mark_missing_barcodes(tickets: Sequence[VerifiedTicket]) -> None:
    """The leaflet asks for no barcode. But where most tickets have one, a ticket without has lost it."""
    if 2 * sum(each.symbol is not None for each in tickets) > len(tickets):
        for ticket in (each for each in tickets if each.grid):
            ticket.marks = [
                mark._replace(finding=replace(mark.finding, severity="error"))
                if mark.finding.rule == "no-barcode"
                else mark
                for mark in ticket.marks
            ]


def mark_shifted_grids(tickets: Sequence[VerifiedTicket], tolerances: Tolerances) -> None:
    """Among tickets that are alike in paper, pitch and the symbol's place, a lone grid that lies elsewhere."""
    groups: list[list[tuple[VerifiedTicket, Box]]] = []
    for each in tickets:
        if each.grid and not each.shares_page:
            group = next((own for own in groups if _are_alike(own[0][0], each, tolerances)), [])
            groups += [group] if not group and len(groups) < _MOST_GROUPS else []
            group.append((each, each.grid.bounds))
    for group in groups:
        commonest = Counter((round(box.x), round(box.y)) for _, box in group).most_common(1)[0][0]
        usual = next(box for _, box in group if (round(box.x), round(box.y)) == commonest)
        strays = [(each, box) for each, box in group if dist(box[:2], usual[:2]) > tolerances.place]
        agreeing = len(group) - len(strays)
        for each, box in strays if agreeing >= _ALIKE * len(strays) else ():
            is_rare = sum(dist(box[:2], other[:2]) <= tolerances.place for _, other in strays) <= _RARE
            if is_rare and all(mark.finding.rule != "grid-shifted" for mark in each.marks):
                by = way(box.x - usual.x, box.y - usual.y)
                message = f"The grid lies {by} from its place on {agreeing} tickets like this one."
                each.marks.append(Mark(error("grid-shifted", message, where="grid"), 0, box, usual))


def _are_alike(one: VerifiedTicket, other: VerifiedTicket, tolerances: Tolerances) -> bool:
    assert one.grid and other.grid
    middles = [each.symbol.box.centre if each.symbol and each.symbol.box else (0, 0) for each in (one, other)]
    return (
        (one.layout, one.grid.turn) == (other.layout, other.grid.turn)
        and dist(one.paper, other.paper) < 1
        and tolerances.same_size(one.grid.pitch, other.grid.pitch)
        and tolerances.same_size(one.grid.row_height, other.grid.row_height)
        and dist(*middles) < _SAME_SYMBOL
    )
