"""A ticket's facts as the elements of the stripe."""

import re
from collections.abc import Iterator

from designer.models.face.face import Face
from designer.models.facts.facts import Facts
from designer.print.outputs.stripe.elements import CLAUSE, ELEMENTS, KINDS, PAYMENTS, STATIONS, check_digit
from designer.print.page.printed import Printed
from designer.support.findings import Finding, warning

_NUMBERED = (151, 153)  # alphanumeric, yet filled with zeros like numbers


def encode(printed: Printed, *, thermal: bool) -> tuple[dict[int, str], tuple[Finding, ...]]:
    """The value of each element that isn't blank. A value that doesn't fit is left out, never cut."""
    if not (face := printed.face):
        return {}, ()
    given = [(1, "R", ""), (6, "0", ""), (241, str(int(thermal)), ""), (198, str(int(printed.is_live)), "")]
    values, findings = {}, []
    for number, text, fact in (*given, *_derived(face), *_plain(face.facts)):
        element = ELEMENTS[number]
        if not text:
            continue
        if element.kind == "N" or number in _NUMBERED:
            value = text.lstrip("0").rjust(element.length, "0")
        else:
            value = text.ljust(element.length)
        if element.takes(value):
            values[number] = value
        else:
            room = 10 if number == 240 else element.length
            message = (
                f"The stripe's {element} stays blank: it holds {room} {KINDS[element.kind]},"
                f' and this is "{face.facts.text(fact)}". Change the fact if readers need it.'
            )
            findings.append(warning("stripe-value", message, clause=CLAUSE, where=fact))
    return values, tuple(findings)


def _plain(facts: Facts) -> Iterator[tuple[int, str, str]]:
    for element in ELEMENTS.values():
        amount = facts.money(element.fact)
        text = facts.text(element.fact) if amount is None else f"{(amount * 100).normalize():f}"
        yield element.number, text, element.fact


def _derived(face: Face) -> Iterator[tuple[int, str, str]]:
    """Each as its number, its text and the fact that it comes from."""
    facts, layout = face.facts, face.layout
    yield 240, _stock_number(facts), "stock_number"
    yield 242, "2" if layout.document == "open-ticket" and len(facts.items("legs")) > 1 else "1", ""
    if (facts.number("pages") or 1) > 1:
        yield 200, facts.text("page") + facts.text("pages"), "pages"
    for number, fact in ((142, "valid_from"), (143, "valid_until"), (147, "departure")):
        if moment := facts.moment(fact):
            yield number, f"{moment.day:%j}", fact
    if (departure := facts.moment("departure")) and departure.time is not None:
        yield 148, f"{departure.time:%H%M}", "departure"
    for number, path in STATIONS.items():
        fact = f"{path}_code" if f"{path}_code" in facts else f"{path}_alpha"
        yield number, facts.text(fact), fact
    # The stripe has room for one place.
    yield 153, re.split(r"[ ,-]", facts.text("seats"))[0], "seats"
    if "train" in facts:
        yield 154, str(int(facts.flag("overbooked"))), ""
    # A set has one PNR, to which its further coupons add their number.
    pnr = facts.text("ticket_number")
    yield 219, re.sub("-[0-9]+$", "", pnr) if "main_ticket_number" in facts else pnr, "ticket_number"
    yield 191, PAYMENTS.get(facts.text("payment"), ""), "payment"
    yield 193, f"{facts.issued_at.year % 10}{facts.issued_at:%j}", "issued_at"
    yield 196, layout.product.stripe, ""


def _stock_number(facts: Facts) -> str:
    """The stock number with the last three digits of the issuer's code. Element 177 holds all four."""
    if not (number := facts.text("stock_number")):
        return ""
    digits = facts.text("issuer")[-3:].rjust(3, "0") + number.lstrip("0").rjust(10, "0")
    return digits + check_digit(digits) if re.fullmatch("[0-9]{13}", digits) else "?"
