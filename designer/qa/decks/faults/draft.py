"""A ticket on its way to becoming a test case. Each case is a function from one draft to another."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property
from random import Random

from designer.barcode import formats
from designer.barcode.contract import Reading, Written
from designer.barcode.keys import Key, KeyStore
from designer.issuing import IssuingContext, Ticket, finish, seal
from designer.models.design.design import Design
from designer.models.edits.edits import set_options
from designer.models.face.compose import compose
from designer.models.face.face import Face
from designer.models.facts.moments import Moment
from designer.print.paper.papers import lay_out
from designer.print.symbols.symbol import Symbol
from designer.qa.judge.gate import Gate
from designer.support.errors import InputError


class UnsuitedError(InputError):
    """The design lacks what a case would change."""


@dataclass(frozen=True)
class Draft:
    design: Design
    context: IssuingContext
    at: Moment  # when the ticket is to be checked
    last_day: date  # until when its answer must hold
    seed: str = ""
    rekey: Callable[[Key], Key] | None = None  # gives the key that seals in place of the design's
    publish: bool = True  # the reader is to know that key
    tamper: Callable[[Written, Face], bytes] | None = None
    wear: Callable[[Symbol, Random], Symbol] | None = None
    gate: Gate | None = None
    stamp_duration: str = ""  # the design's validityDuration, which only the cases of stamps carry
    stamp_age: timedelta | None = None  # in those cases, at the gate's time

    @property
    def random(self) -> Random:
        return Random(self.seed)

    @cached_property
    def held(self) -> Reading:
        """What the barcode holds before the fault. It decides whether a case applies, never its answer."""
        written = seal(self.design, compose(self.design, self.context.now)[0], self.context)
        return formats.read_back(written, self.at.day) or Reading("", b"")

    def needs(self, *facts: str) -> str:
        """The value of the first of these facts that the barcode holds."""
        if not (values := [self.held.facts[name] for name in facts if name in self.held.facts]):
            raise UnsuitedError(f"the barcode holds no {' or '.join(facts)}")
        return values[0]

    def with_facts(self, facts: Mapping[str, str]) -> "Draft":
        """Set facts on every coupon, without changing the facts that depend on them."""
        coupons = tuple(
            coupon.model_copy(
                update={"facts": {name: facts.get(name, text) for name, text in coupon.facts.items()}}
            )
            for coupon in self.design.coupons
        )
        merged = {name: text for name, text in (self.design.facts | dict(facts)).items() if text}
        return replace(self, design=self.design.model_copy(update={"facts": merged, "coupons": coupons}))

    def with_barcode(self, **options: object) -> "Draft":
        changes = {f"barcode.{name}": value for name, value in options.items()}
        return replace(self, design=set_options(self.design, changes))

    @property
    def sealing(self) -> IssuingContext:
        return (
            replace(self.context, keys=_OtherKeys(self.context.keys, self.rekey))
            if self.rekey
            else self.context
        )

    def tickets(self) -> list[Ticket]:
        return [self._ticket(face, self.sealing) for face in compose(self.design, self.context.now)]

    def _ticket(self, face: Face, context: IssuingContext) -> Ticket:
        written = seal(self.design, face, context)
        if self.tamper and written.payload:
            payload = self.tamper(written, face)
            if payload == written.payload:
                raise UnsuitedError("it would change nothing in this barcode")
            written = replace(written, payload=payload)
        ticket = finish(self.design, face, written, context)
        if not (self.wear and ticket.symbol and ticket.symbol.width):
            return ticket
        worn = self.wear(ticket.symbol, self.random)
        return replace(
            ticket, symbol=worn, printed=lay_out(face, worn, self.design.paper, context.marking != "live")
        )


Make = Callable[[Draft], Draft]


class _OtherKeys(KeyStore):
    def __init__(self, store: KeyStore, rekey: Callable[[Key], Key]) -> None:
        super().__init__(store.folder)
        self._store, self._rekey = store, rekey

    def signing_key(self, name: str) -> Key:
        return self._rekey(self._store.signing_key(name))

    def stored_key(self, name: str) -> Key:
        return self._store.stored_key(name)


def barcode(**options: object) -> Make:
    return lambda draft: draft.with_barcode(**options)


def tampered(change: Callable[[bytes], bytes]) -> Make:
    return lambda draft: replace(draft, tamper=lambda written, face: change(written.payload))


def both(first: Make, second: Make) -> Make:
    return lambda draft: second(first(draft))
