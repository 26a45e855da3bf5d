"""The numbers that go up from ticket to ticket in a batch."""

import re
import string
from collections.abc import Mapping

from designer.models.design.design import Coupon, Design
from designer.models.face.coupon_sets import COUNTED, incremented

TICKET_NUMBER = "ticket_number"
_DIGITS = string.digits + string.ascii_uppercase
_CLEAR_DIGITS = re.sub("[IO]", "", _DIGITS)  # those two are misread as 1 and 0


def ticket_number_after(first: str, steps: int) -> str:
    """Final digits count in tens. Where a capital ends the number, letters count too, so QX7K2M keeps its length."""
    found = re.search(r"[0-9A-Z]{0,7}[A-Z]$", first)
    if not found or not steps:
        return incremented(first, steps) if re.search("[0-9]", first) or not steps else f"{first}{steps}"
    digits = _DIGITS if re.search("[IO]", found[0]) else _CLEAR_DIGITS
    value = steps + sum(
        digits.index(digit) * len(digits) ** place for place, digit in enumerate(found[0][::-1])
    )
    tail = ""
    while value:
        value, digit = divmod(value, len(digits))
        tail = digits[digit] + tail
    return first[: found.start()] + tail.zfill(len(found[0]))


def with_counters_advanced(
    design: Design, number: str, tickets: int, coupons: int, kept: Mapping[str, str]
) -> Design:
    """The design with its numbers advanced by so many tickets and coupons, except the facts in `kept`."""

    def moved(facts: dict[str, str]) -> dict[str, str]:
        return {name: incremented(facts[name], coupons) for name in COUNTED if facts.get(name)}

    facts = {name: text for name, text in moved(design.facts).items() if name not in kept}
    update = _renumbered(design, facts | ({TICKET_NUMBER: number} if number else {}))
    if any(coupon.facts for coupon in design.coupons):
        own = []
        for coupon in design.coupons:
            facts = moved(coupon.facts)
            if coupon.facts.get(TICKET_NUMBER):
                facts[TICKET_NUMBER] = ticket_number_after(coupon.facts[TICKET_NUMBER], tickets)
            own.append(coupon.model_copy(update=_renumbered(coupon, facts)))
        update["coupons"] = tuple(own)
    return design.model_copy(update=update)


def _renumbered(owner: Design | Coupon, numbers: dict[str, str]) -> dict[str, object]:
    """A sample that is counted on stays a sample."""
    samples = {
        name: text for name, text in numbers.items() if owner.samples.get(name) == owner.facts.get(name)
    }
    return {"facts": owner.facts | numbers, "samples": owner.samples | samples}
