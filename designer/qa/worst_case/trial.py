"""Composes every variant of a design, and gathers what breaks."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from designer.issuing import IssuingContext, Ticket, finish, seal
from designer.models.design.design import Design
from designer.models.face.compose import compose
from designer.models.rules import apply_waivers
from designer.models.rules.layout import check_layout
from designer.print.page.display_list import Page
from designer.print.paper.papers import lay_out
from designer.qa.worst_case.rooms import Room, rooms
from designer.qa.worst_case.variants import CouponVariants, Variant, page_frames
from designer.support.findings import Finding, gravest_first, warning
from designer.support.remedies import amended

# The values are made up, so whether they are complete and suit each other is not the layout's fault.
_OF_THE_VALUES = ("missing-fact", "list-overflow", "shortened", "first-name-cut", "name-cut", "price-label")
_MOST_SHOWN, _PASSING_SHOWN = 18, 3


class Sample(NamedTuple):
    """A variant for the contact sheet."""

    label: str
    page: Page
    findings: tuple[Finding, ...]


class Payload(NamedTuple):
    size: int  # bytes
    symbol: str
    label: str


@dataclass
class WorstCase:
    title: str
    tried: int = 0
    findings: list[Finding] = field(default_factory=list)
    rooms: list[Room] = field(default_factory=list)
    largest: Payload | None = None
    failing: list[Sample] = field(default_factory=list)
    passing: list[Sample] = field(default_factory=list)

    @property
    def summary(self) -> str:
        text = f"Tried {self.tried:,} variants."
        if largest := self.largest:
            text += f" The largest payload has {largest.size:,} bytes, in {largest.symbol} ({largest.label})."
        return text

    def as_json(self) -> dict[str, object]:
        return {
            "variants": self.tried,
            "largest_payload": self.largest and self.largest.size,
            "rooms": [room.as_json() for room in self.rooms],
        }


def worst_case(design: Design, context: IssuingContext, progress: Callable[[int, int], None]) -> WorstCase:
    """Each fault is reported once, with the first variant that has it."""
    result, known = WorstCase(design.title), set[tuple[object, ...]]()
    faces = {face.coupon: face for face in reversed(compose(design, context.now))}
    coupons = [CouponVariants.of(design, index, faces.get(index + 1)) for index in range(len(design.coupons))]
    planned = [(number, each) for number, coupon in enumerate(coupons, 1) for each in coupon.variants()]
    signed: dict[int, Ticket] = {}
    for number, variant in planned:
        progress(result.tried, len(planned))
        result.tried += 1
        label = f"coupon {number}, {variant.label}" if len(coupons) > 1 else variant.label
        if not variant.conditions:
            signed[number] = _signed(variant, context, label, result)
        page, found = _tried(variant, signed[number], context)
        found = [replace(each, coupon=number) for each in found]
        new = {key: each for each in found if (key := _key(each)) not in known}
        known.update(new)
        result.findings += (_in_variant(each, variant) for each in new.values())
        if new and len(result.failing) < _MOST_SHOWN:
            result.failing.append(Sample(label, page, tuple(found)))
        elif not found and len(result.passing) < _PASSING_SHOWN:
            result.passing.append(Sample(label, page, ()))
    for number, coupon in enumerate(coupons, 1):
        result.rooms += rooms(coupon, number, context.now)
    result.findings = gravest_first([*result.findings, *_latent_overlaps(design, result)])
    return result


def _signed(variant: Variant, context: IssuingContext, label: str, result: WorstCase) -> Ticket:
    """Conditions hardly change the payload, so only the fullest variant of each language is signed."""
    (face,) = compose(variant.design, context.now)
    ticket = finish(variant.design, face, seal(variant.design, face, context), context)
    if (symbol := ticket.symbol) and (not result.largest or len(ticket.payload) > result.largest.size):
        result.largest = Payload(len(ticket.payload), f"{symbol.width} × {symbol.height} modules", label)
    return ticket


def _tried(variant: Variant, signed: Ticket, context: IssuingContext) -> tuple[Page, list[Finding]]:
    design, symbol = variant.design, signed.symbol
    (face,) = compose(design, context.now)
    printed = lay_out(face, symbol, design.paper)
    found = (*face.findings, *check_layout(face), *printed.findings, *(symbol.findings if symbol else ()))
    if variant.of_frames:
        names = {frame.name for frame in page_frames(design)}
        found = tuple(each for each in printed.findings if each.where in names and not each.cells)
    kept = apply_waivers(design, face, (each for each in found if each.rule not in _OF_THE_VALUES))
    faults = [each for each in kept if each.severity != "note"]
    places = {each.where for each in faults if not each.cells}
    failing = (page for page in printed.pages if any(area.name in places for area in page.frames))
    return next(failing, printed.pages[0]), faults


def _key(finding: Finding) -> tuple[object, ...]:
    """A field's text that is too long is mended in each language apart, and anything else once."""
    is_of_a_text = finding.rule == "wording" or (finding.rule == "overflow" and finding.cells)
    text = finding.message if is_of_a_text else finding.other
    return finding.coupon, finding.rule, finding.where, text


def _in_variant(finding: Finding, variant: Variant) -> Finding:
    return replace(finding, message=amended(finding.message, before=f"With {variant.label}: "))


def _latent_overlaps(design: Design, result: WorstCase) -> Iterator[Finding]:
    """Fields whose own first range has room for more than they can print before they meet another."""
    reported = [{each.where, each.other} for each in result.findings if each.rule == "overlap"]
    waived = {(waiver.rule, waiver.where) for waiver in design.waivers}
    for room in result.rooms:
        element = design.coupons[room.coupon - 1].layout.element(room.field)
        is_within = element and 0 < room.characters < element.range.width * element.range.height
        is_waived = waived & {("overlap", ""), ("overlap", room.field), ("overlap", room.runs_into)}
        if room.runs_into and is_within and {room.field, room.runs_into} not in reported and not is_waived:
            reported.append({room.field, room.runs_into})
            message = (
                f'With more than {room.characters} characters in {room.fact}, it prints over "{room.runs_into}". '
                "Move or narrow one of them."
            )
            found = warning("overlap", message, clause="918-2 1.2.3", where=room.field, cells=room.cells)
            yield replace(found, coupon=room.coupon, other=room.runs_into)
