"""What is known of a ticket before its ink is read, and a design filled with it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime

from designer.barcode.contract import Reading
from designer.models.design.conditions import parse_when
from designer.models.design.design import Coupon, Design
from designer.models.face.compose import compose
from designer.models.face.face import Face
from designer.models.facts.catalogue import standard_catalogue
from designer.models.facts.facts import Facts, resolve
from designer.models.facts.moments import current_minute

UNTOLD = "other"  # a choice that a barcode can't tell from the rest


@dataclass(frozen=True, slots=True)
class KnownFacts:
    held: dict[str, str]  # as the barcode's records state them
    guessed: dict[str, str]  # from the places of U_TLAY's text
    values: Facts  # of those that are held, with a traveller's name and the count of passengers
    now: datetime = field(default_factory=current_minute)
    is_full: bool = False  # the barcode has room for all facts, and keeps their spelling

    @classmethod
    def of(cls, reading: Reading | None) -> "KnownFacts":
        facts = reading.facts if reading else {}
        shown = reading.details.get("layout_facts", {}) if reading else {}
        # Without U_FLEX, a reading takes its facts from U_TLAY.
        held = {name: text for name, text in facts.items() if (reading and reading.flex) or name not in shown}
        now = current_minute()
        resolved = resolve(held, standard_catalogue(), now)
        unstated = {"language", "issued_at", "members", "places", "zone_count"} - held.keys()
        values = Facts({name: value for name, value in resolved.values.items() if name not in unstated})
        guessed = {name: text for name, text in shown.items() if name not in values}
        return cls(held, guessed, values, now, bool(reading and reading.flex))

    @property
    def likely(self) -> dict[str, str]:
        return self.guessed | self.held

    def with_variants_of(self, design: Design) -> "KnownFacts":
        """As if the ticket printed the variants of fields that the design's own facts choose.

        A barcode lacks some facts that choose one, and always has a validity, even where the face has none.
        """
        names = {each.name for own in design.coupons[0].layout.fields for each in parse_when(own.when)}
        derived = {
            name
            for name in names & self.held.keys()
            if self.held[name] == UNTOLD
            or (name in ("valid_from", "valid_until") and name not in design.samples)
        }
        held = {name: text for name, text in self.held.items() if name not in derived}
        guessed = {name: text for name, text in design.samples.items() if name in names and name not in held}
        values = Facts({name: each for name, each in self.values.values.items() if name not in derived})
        return (
            replace(self, held=held, guessed=guessed | self.guessed, values=values)
            if derived or guessed
            else self
        )

    def holds_all(self, names: Iterable[str]) -> bool:
        return all(name in self.values for name in names)

    def with_proven(self, names: set[str]) -> dict[str, str]:
        """The held facts, and the guesses that the ink has borne out."""
        return {
            name: text for name, text in self.guessed.items() if name in names or name.split(".")[0] in names
        } | self.held


def coupon_designs(design: Design) -> list[Design]:
    """A design for each of its layouts, with no facts but those that say what the document is.

    The others become its samples.
    """
    made: dict[object, Design] = {}
    for coupon in design.coupons:
        given = {name: text for name, text in (design.facts | coupon.facts).items() if text}
        facts = {name: text for name, text in given.items() if design.catalogue[name].preset}
        own = Coupon(layout=coupon.layout, reverse=coupon.reverse)
        changes = {"facts": facts, "samples": given, "waivers": (), "coupons": (own,)}
        key = (coupon.layout.title, coupon.layout.fields, coupon.reverse, *facts.items())
        made.setdefault(key, design.model_copy(update=changes))
    return list(made.values())


def filled(design: Design, facts: Mapping[str, str], now: datetime) -> tuple[Design, Face]:
    own = design.model_copy(update={"facts": {**design.facts, **facts}, "samples": {}})
    return own, compose(own, now)[0]
