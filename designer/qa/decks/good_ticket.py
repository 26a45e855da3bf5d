"""The good ticket from which a deck's cases start."""

from dataclasses import replace
from datetime import time, timedelta

from designer.barcode.contract import Reading
from designer.barcode.keys import Key
from designer.issuing import IssuingContext
from designer.models.design.design import Design
from designer.models.edits.edits import set_options
from designer.models.face.compose import compose
from designer.models.facts.moments import Moment
from designer.qa.decks.faults.cases import ALL
from designer.qa.decks.faults.draft import Draft
from designer.qa.decks.faults.stamps import DURATION
from designer.qa.decks.faults.times import valid
from designer.support.errors import InputError, TicketError
from designer.support.findings import errors_in
from designer.support.remedies import Remedy

USUAL_DAYS = 14
_WHOLE_DAY = (None, time(), time(23, 59))
_MOST_DAYS = 700  # FCB counts no further


def good_ticket(
    design: Design, context: IssuingContext, at: Moment, given_days: int | None, force: bool
) -> Draft:
    """The design's first coupon, moved to the days of the test."""
    if design.barcode.kind not in ALL:
        raise InputError(
            "A deck tests a barcode reader, and this design has no barcode.", remedy=Remedy.CHOOSE_BARCODE
        )
    if context.marking == "live":
        raise InputError("A deck is made of specimens.", remedy=Remedy.NOT_LIVE)
    days = USUAL_DAYS if given_days is None else given_days
    if not 1 <= days <= _MOST_DAYS:
        raise InputError(f"Good tickets can't be valid for {days} days: use 1 to {_MOST_DAYS}.")
    coupon = design.coupons[compose(design, context.now)[0].coupon - 1].model_copy(
        update={"copies": "", "reverse": ""}
    )
    paper = {"paper.kind": design.paper.kind.replace("coupon", "compact"), "paper.symbol_side": "auto"}
    design = set_options(design.model_copy(update={"coupons": (coupon,)}), paper)
    draft = Draft(design, replace(context, now=at.instant), at, at.day + timedelta(days - 1))
    if duration := (dynamic := design.barcode.dynamic).get(DURATION):  # no stamp stays fresh for days
        lasting = {path: text for path, text in dynamic.items() if path != DURATION}
        draft = replace(draft.with_barcode(dynamic=lasting), stamp_duration=duration)
    spanning = valid(draft, Moment(at.day), Moment(draft.last_day))
    end = spanning.held.valid_until
    if days > 1 and (coupon.layout.document == "car-carriage" or (end and end.day == at.day)):
        if given_days:
            raise InputError("This barcode is valid on its day of departure alone.", remedy=Remedy.ONE_DAY)
        spanning = valid(replace(draft, last_day=at.day), Moment(at.day), Moment(at.day))
    ticket = spanning.tickets()[0]
    if errors_in(ticket.findings) and not (force and ticket.symbol):
        raise TicketError(ticket.findings)
    _check_days(spanning, spanning.held, ticket.written.key)
    return spanning


def _check_days(draft: Draft, held: Reading, key: Key | None) -> None:
    overnight = draft.last_day + timedelta(1)
    ends = ((held.valid_from, [draft.at.day]), (held.valid_until, [draft.last_day, overnight]))
    is_activated = (held.flex or {}).get("issuingDetail", {}).get("activated", True)
    if not is_activated or any(
        end and (end.day not in days or end.time not in _WHOLE_DAY or end.offset is not None)
        for end, days in ends
    ):
        raise InputError(
            "The design fixes its dates or its activation in text or overrides, and a deck must move them. "
            "Put placeholders in their place, or start from a template."
        )
    if key and (objection := key.objection(draft.at.day) or key.objection(draft.last_day)):
        raise InputError(f"{objection.message} A deck needs a key that is good on all its days.")
