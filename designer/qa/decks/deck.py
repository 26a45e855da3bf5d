"""A set of right and wrong tickets for a reader or a gate, with the answers."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, time, timedelta
from random import Random
from typing import NamedTuple

from designer.barcode.formats import key_name, kinds_for
from designer.barcode.keys import Key
from designer.issuing import IssuingContext, Ticket
from designer.models.design.design import Design
from designer.models.facts.moments import Moment
from designer.qa.decks.faults import case_named
from designer.qa.decks.faults.cases import CASES, CHECKS, Case, Expect
from designer.qa.decks.faults.draft import Draft, UnsuitedError
from designer.qa.decks.good_ticket import good_ticket
from designer.qa.judge.gate import Gate
from designer.support.errors import InputError, TicketError, choose
from designer.support.findings import Finding, errors_in, note

_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ23456789"
_IN_SERVICE = "It is sealed with a test key, which a reader in service must refuse (B.12 11.5.11)."
_ROWS_TRIED = 12  # for a case that the row whose turn it is can't bear
_ROW = replace(CASES["plain"], reason="The row as it stands, valid and well sealed")


@dataclass(frozen=True, slots=True)
class DeckOptions:
    at: Moment | None = None  # now, unless given
    seed: int = 1
    days: int | None = None  # that good tickets stay valid, the first included
    production: bool = False
    checks: tuple[str, ...] = tuple(CHECKS)  # what the reader claims to check

    def __post_init__(self) -> None:
        named = {choose("What a reader checks", name, CHECKS) for name in self.checks}
        object.__setattr__(self, "checks", tuple(name for name in CHECKS if name in named))
        if self.production and "seal" not in named:
            raise InputError(
                'A reader in service knows a test key by its seal. Add "seal" to what it checks.'
            )


class DeckRow(NamedTuple):
    """A row of a table that a deck is made from."""

    number: int
    design: Design
    fault: str = ""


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
    case: Case
    barcode: str
    key_name: str  # of the design's key, from which the phone's key of level 2 comes
    stamp_age: timedelta | None
    row: int = 0

    @property
    def gate_parts(self) -> dict[str, str]:
        gate = self.gate or Gate()
        parts = {"at": str(gate.at or ""), "station": gate.station, "train": gate.train}
        parts |= {"class": gate.travel_class, "country": gate.country, "zone": gate.zone}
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
    findings: tuple[Finding, ...]  # on the rows and cases that were left out


class _Start(NamedTuple):
    draft: Draft
    row: int
    accepted: set[str]  # the rules of the errors that it has by force


class _Planned(NamedTuple):
    id: str
    case: Case
    starts: list[_Start]  # the first that can bear the case is taken
    ticket_number: str = ""


def make_deck(
    source: Design | Sequence[DeckRow],
    context: IssuingContext,
    options: DeckOptions,
    progress: Callable[[int, int], None] | None = None,
    *,
    force: bool = False,
    skip_bad: bool = False,
) -> Deck:
    """From a design's first coupon. With `force`, the design's own errors stop nothing.

    Each row of a table is a case. If no row names a fault, the usual cases follow, and take the rows in turn.
    """
    rows = [DeckRow(0, source)] if isinstance(source, Design) else source
    at = options.at or Moment.of(context.now)
    at = at if at.time is not None else Moment(at.day, time(12))
    starts, plan, findings = [], [], list[Finding]()
    for done, row in enumerate(rows, 1):
        try:
            starts.append(_start(row, context, at, options, force))
        except TicketError as cause:
            findings += cause.findings
        else:
            plan += [_own_case(row, starts[-1])] if row.number else []
        if progress and len(rows) > 1:
            progress(done, 2 * len(rows))
    if findings and not (skip_bad and starts):
        raise TicketError(findings)
    if not any(row.fault for row in rows):
        plan += _usual_cases(starts, options)
    cards, keys = [], dict[str, Key]()
    for done, planned in enumerate(plan, 1):
        try:
            card, key = _made(planned, options)
        except UnsuitedError as cause:
            findings.append(note("case-left-out", f"Left out: {cause}.", where=planned.id))
        else:
            cards.append(card)
            if key:
                keys.setdefault(key.file_stem, key)
        if progress:
            before = len(rows) if len(rows) > 1 else 0
            progress(before + done, before + len(plan))
    if not cards:
        raise InputError(f"No case is left for a deck. {findings[0]}")
    first, until = starts[0].draft.design, min(start.draft.last_day for start in starts)
    title, kind = first.coupons[0].layout.title, first.barcode.kind
    return Deck(title, kind, options, at, until, tuple(cards), tuple(keys.values()), tuple(findings))


def _start(row: DeckRow, context: IssuingContext, at: Moment, options: DeckOptions, force: bool) -> _Start:
    try:
        draft = good_ticket(row.design, context, at, options.days, force)
    except TicketError as cause:
        raise TicketError(replace(each, row=row.number) for each in cause.findings) from cause
    except InputError as cause:
        if not row.number or type(cause) is not InputError:
            raise
        raise cause.placed(f"Row {row.number}") from cause
    accepted = {each.rule for each in errors_in(draft.tickets()[0].findings)} if force else set()
    return _Start(draft, row.number, accepted)


def _own_case(row: DeckRow, start: _Start) -> _Planned:
    try:
        case = case_named(row.fault) if row.fault else _ROW
    except InputError as cause:
        raise cause.placed(f"Row {row.number}") from cause
    return _Planned(f"row-{row.number}-{case.id}" if row.fault else f"row-{row.number}", case, [start])


def _usual_cases(starts: list[_Start], options: DeckOptions) -> Iterator[_Planned]:
    kinds = {start.draft.design.barcode.kind for start in starts}
    cases = [case for case in CASES.values() if any(case.is_for(start.draft.design) for start in starts)]
    numbers = _numbers("vdv" in kinds, options.seed)
    for turn, (case, number) in enumerate(zip(cases, numbers, strict=False)):
        if case.is_fair_to(options.checks):
            suited = [start for start in starts if case.is_for(start.draft.design)]
            first = turn % len(suited)
            yield _Planned(case.id, case, (suited[first:] + suited[:first])[:_ROWS_TRIED], number)


def _made(planned: _Planned, options: DeckOptions) -> tuple[Card, Key | None]:
    """The case's card, and the key that a reader is to know for it."""
    case, (start, *others) = planned.case, planned.starts
    base, kind = start.draft, start.draft.design.barcode.kind
    try:
        if kind not in case.kinds:
            raise UnsuitedError(f"the fault is not for the barcode {kind}")
        if not case.is_for(base.design):
            raise UnsuitedError(f"the fault is for the product {' or '.join(case.products)}")
        if not case.is_fair_to(options.checks):
            raise UnsuitedError("the reader doesn't claim to check that")
        numbered = (
            base.with_facts({"ticket_number": planned.ticket_number}) if planned.ticket_number else base
        )
        draft = case.make(replace(numbered, seed=f"{options.seed} {planned.id}"))
        ticket = _ticket(case, draft, start.accepted)
    except UnsuitedError:
        if not others:
            raise
        return _made(planned._replace(starts=others), options)
    card = replace(_card(case, draft, ticket, options.production), id=planned.id, row=start.row)
    if not ((key := ticket.written.key) and draft.publish):
        return card, None
    return card, replace(key, provider=base.held.provider) if key.is_test and kind != "vdv" else key


def _numbers(digits: bool, seed: int) -> Iterator[str]:
    random, seen = Random(seed), set()
    while True:
        number = (
            str(random.randrange(50_000_000, 75_000_000))
            if digits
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
        case,
        draft.design.barcode.kind,
        key_name(draft.design.barcode),
        draft.stamp_age,
    )
    if production and case.expect != "reject" and ticket.written.key and ticket.written.key.is_test:
        return replace(card, fault=fault or "test-key", expect="reject", reason=_IN_SERVICE)
    return card
