"""A set of right and wrong tickets for a reader or a gate, with the answers."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import date, time, timedelta
from random import Random

from designer.barcode.contract import Reading
from designer.barcode.formats import kinds_for
from designer.barcode.keys import Key
from designer.issuing import IssuingContext, Ticket
from designer.models.design.design import Design
from designer.models.edits.edits import set_options
from designer.models.face.compose import compose
from designer.models.facts.moments import Moment
from designer.qa.decks.faults.cases import ALL, CASES, Case, Expect
from designer.qa.decks.faults.draft import Draft, UnsuitedError
from designer.qa.decks.faults.times import valid
from designer.qa.judge.gate import Gate
from designer.support.errors import InputError, TicketError
from designer.support.findings import Finding, errors_in, note
from designer.support.remedies import Remedy

USUAL_DAYS = 14
_WHOLE_DAY = (None, time(), time(23, 59))
_MOST_DAYS = 700  # FCB counts no further
_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ23456789"
_IN_SERVICE = "It is sealed with a test key, which a reader in service must refuse (B.12 11.5.11)."


@dataclass(frozen=True, slots=True)
class DeckOptions:
    at: Moment | None = None  # now, unless given
    seed: int = 1
    days: int | None = None  # that good tickets stay valid, the first included
    production: bool = False


@dataclass(frozen=True, slots=True)
class Card:
    """One case as it was made."""

    id: str
    fault: str | None
    expect: Expect
    reason: str
    ticket: Ticket
    gate: Gate | None
    worn: bool

    @property
    def gate_parts(self) -> dict[str, str]:
        gate = self.gate or Gate()
        parts = {
            "at": str(gate.at or ""),
            "station": gate.station,
            "train": gate.train,
            "class": gate.travel_class,
        }
        return {name: text for name, text in parts.items() if text}


@dataclass(frozen=True, slots=True)
class Deck:
    title: str
    barcode: str
    options: DeckOptions
    at: Moment
    until: date  # the last day on which the answers hold
    cases: tuple[Card, ...]
    keys: tuple[Key, ...]  # that the reader is to know, under the provider that the barcodes name
    findings: tuple[Finding, ...]  # on the cases that were left out


def make_deck(
    design: Design,
    context: IssuingContext,
    options: DeckOptions,
    progress: Callable[[int, int], None] | None = None,
    *,
    force: bool = False,
) -> Deck:
    """From the design's first coupon. With `force`, the design's own errors stop nothing."""
    base = _base(design, context, options, force)
    kind, accepted = design.barcode.kind, {each.rule for each in errors_in(base.tickets()[0].findings)}
    cases = [case for case in CASES.values() if kind in case.kinds]
    cards, keys, findings = [], dict[str, Key](), []
    for done, (case, number) in enumerate(zip(cases, _numbers(kind, options.seed), strict=False), 1):
        try:
            draft = case.make(
                replace(base.with_facts({"ticket_number": number}), seed=f"{options.seed} {case.id}")
            )
            ticket = _ticket(case, draft, accepted)
        except UnsuitedError as cause:
            findings.append(note("case-left-out", f"Left out: {cause}.", where=case.id))
        else:
            cards.append(_card(case, draft, ticket, options.production))
            if (key := ticket.written.key) and draft.publish:
                provider = key.provider if kind == "vdv" else base.held.provider
                keys.setdefault(key.id, replace(key, provider=provider if key.is_test else key.provider))
        if progress:
            progress(done, len(cases))
    title = base.design.coupons[0].layout.title
    return Deck(
        title, kind, options, base.at, base.last_day, tuple(cards), tuple(keys.values()), tuple(findings)
    )


def _base(design: Design, context: IssuingContext, options: DeckOptions, force: bool) -> Draft:
    """The good ticket from which every case starts."""
    if design.barcode.kind not in ALL:
        raise InputError(
            "A deck tests a barcode reader, and this design has no barcode.", remedy=Remedy.CHOOSE_BARCODE
        )
    if context.marking == "live":
        raise InputError("A deck is made of specimens.", remedy=Remedy.NOT_LIVE)
    days = USUAL_DAYS if options.days is None else options.days
    if not 1 <= days <= _MOST_DAYS:
        raise InputError(f"Good tickets can't be valid for {days} days: use 1 to {_MOST_DAYS}.")
    at = options.at or Moment.of(context.now)
    at = at if at.time is not None else Moment(at.day, time(12))
    coupon = design.coupons[compose(design, context.now)[0].coupon - 1].model_copy(
        update={"copies": "", "reverse": ""}
    )
    paper = {"paper.kind": design.paper.kind.replace("coupon", "compact"), "paper.symbol_side": "auto"}
    design = set_options(design.model_copy(update={"coupons": (coupon,)}), paper)
    draft = Draft(design, replace(context, now=at.instant), at, at.day + timedelta(days - 1))
    spanning = valid(draft, Moment(at.day), Moment(draft.last_day))
    end = spanning.held.valid_until
    if days > 1 and (coupon.layout.document == "car-carriage" or (end and end.day == at.day)):
        if options.days:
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


def _numbers(kind: str, seed: int) -> Iterator[str]:
    random, seen = Random(seed), set()
    while True:
        number = (
            str(random.randrange(50_000_000, 75_000_000))
            if kind == "vdv"
            else "".join(random.choices(_LETTERS, k=6))
        )
        if number not in seen:
            seen.add(number)
            yield number


def _ticket(case: Case, draft: Draft, accepted: set[str]) -> Ticket:
    """Issue a case's ticket, and check that it has its own fault and no other."""
    if (
        draft.design.barcode.kind not in kinds_for(draft.design.coupons[0].layout)
        and "barcode-document" not in accepted
    ):
        raise UnsuitedError("B.12 6 doesn't allow that barcode for this document")
    ticket = draft.tickets()[0]
    errors = [each for each in errors_in(ticket.findings) if each.rule not in {*accepted, case.id}]
    if errors or not (ticket.symbol and ticket.symbol.width):
        raise UnsuitedError(errors[0].message.rstrip(".") if errors else "it gives no symbol")
    day, key = draft.gate.day if draft.gate else None, ticket.written.key
    if case.expect == "accept" and key and day and key.objection(day):
        raise UnsuitedError(f"key {key.label} is not valid on {day}")
    return ticket


def _card(case: Case, draft: Draft, ticket: Ticket, production: bool) -> Card:
    fault = None if case.expect == "accept" else case.id
    card = Card(
        case.id,
        fault,
        case.expect,
        case.reason_for(draft.design.barcode.kind),
        ticket,
        draft.gate,
        bool(draft.wear),
    )
    if production and case.expect != "reject" and ticket.written.key and ticket.written.key.is_test:
        return replace(card, fault=fault or "test-key", expect="reject", reason=_IN_SERVICE)
    return card
