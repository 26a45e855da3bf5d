"""Brings a design up to a changed issuer profile, and keeps what it has changed for itself.

Three versions of each value are compared: under the profile as it was taken, under the profile as it is,
and in the design.
"""

from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

from designer.models.design.brand import Fonts
from designer.models.design.design import Design
from designer.models.design.page import Frame, PageDesign
from designer.models.design.shared import with_attributes, with_frames
from designer.models.edits.customise import set_word
from designer.models.edits.edits import set_elements, set_facts
from designer.models.family.origins import PAGES, page_of, taken_page, unchanged, usual_page
from designer.models.family.values import (
    CHOICE,
    OPTIONS,
    ORDER,
    Key,
    described,
    differing,
    value_at,
    values_of,
)
from designer.models.library.issuer_profiles import IssuerProfile, as_taken, pictures_of, with_reasons


class Change(NamedTuple):
    """What the profile would change. In a conflict, the design has changed the same value in another way."""

    key: Key
    before: str  # in the design
    after: str  # in the profile
    is_conflict: bool
    is_made: bool


class Update(NamedTuple):
    design: Design
    changes: tuple[Change, ...]


def update(design: Design, profile: IssuerProfile, overruled: Collection[Key] = ()) -> Update:
    """A change is made unless it is a conflict. For the keys in `overruled` it is the other way round."""
    old, new = design.taken, as_taken(profile, design)
    base, wanted = unchanged(design, old), unchanged(design, new)
    was, own, now = values_of(base, old), values_of(design), values_of(wanted, new)
    changes: list[Change] = []
    made: dict[Key, Any] = {}

    def offer(key: Key, mine: Any, theirs: Any, *, is_conflict: bool) -> bool:
        texts = described(key, mine, design.brand.fonts), described(key, theirs, profile.fonts)
        changes.append(Change(key, *texts, is_conflict, is_conflict == (key in overruled)))
        return changes[-1].is_made

    pages = {}
    for slot in PAGES:
        page = page_of(design, slot)
        before, after = (taken_page(each, slot) or usual_page(slot) for each in (old, new))
        if after.id not in (before.id, page.id):
            is_own = page != old.on_page(before)
            if offer(Key("page", CHOICE, slot), _title(page), _title(after), is_conflict=is_own):
                pages[slot] = new.on_page(after)
    for key in differing(was, now):
        is_stated = key.kind != "fact" or key.name in old.facts | new.facts  # the others only follow
        mine, theirs = value_at(own, key), value_at(now, key)
        if mine is None and key.attribute:  # the design has removed it, and would get all of it back
            key = key._replace(attribute="")
            theirs = now[key]
        is_replaced = key.kind in ("page", "frame") and key.owner in pages
        is_offered = is_replaced or any(change.key == key for change in changes)
        if is_stated and mine != theirs and not is_offered:
            is_conflict = mine != value_at(was, key)
            if offer(key, mine, theirs, is_conflict=is_conflict):
                made[key] = theirs
    orders = {}
    for slot in (slot for slot in PAGES if slot not in pages):
        names = [[frame.name for frame in page_of(each, slot).frames] for each in (base, design, wanted)]
        first, mine, theirs = ([name for name in each if all(name in o for o in names)] for each in names)
        is_restacked = theirs not in (first, mine) and offer(
            Key("page", ORDER, slot), ", ".join(mine), ", ".join(theirs), is_conflict=mine != first
        )
        orders[slot] = _stacked(names[2], names[1]) if is_restacked else _stacked(names[1], names[2])
    result = _put(design, made, profile.fonts, pictures_of(profile))
    pages |= {slot: _put_on_page(design, slot, made, order) for slot, order in orders.items()}
    changed = {slot: page for slot, page in pages.items() if page != page_of(design, slot)}
    return Update(result.model_copy(update=changed | {"taken": new}), tuple(changes))


def unused_names(designs: Sequence[Design], profile: IssuerProfile) -> list[str]:
    """The profile's elements that none of the designs has. They may be misspelt."""
    parts = [part for design in designs for coupon in design.coupons for part in coupon.layout.elements]
    frames = [frame for design in designs for slot in PAGES for frame in page_of(design, slot).frames]
    shared = (each for group in profile.elements.values() for each in group)
    return [each.name for each in shared if not (each.remove or each.adds or each.target([*parts, *frames]))]


def _title(page: PageDesign) -> str:
    return page.id or page.title or "a page of its own"


def _stacked(names: list[str], others: list[str]) -> list[str]:
    """The names, with each of the others above the one that it lies on there."""
    order = list(names)
    for index, name in enumerate(others):
        if name not in order:
            is_top = not any(later in names for later in others[index:])
            order.insert(len(order) if is_top else order.index(others[index - 1]) + 1 if index else 0, name)
    return order


def _put(design: Design, made: Mapping[Key, Any], fonts: Fonts, pictures: Mapping[str, bytes]) -> Design:
    def of(kind: str, owner: object = "") -> dict[str, Any]:
        return {key.name: value for key, value in made.items() if (key.kind, key.owner) == (kind, owner)}

    if facts := of("fact"):
        design = set_facts(design, {name: text or "" for name, text in facts.items()}).design
    for key, value in made.items():
        if key.kind == "word":
            forms = (value,) if isinstance(value, str) else value or ()
            design = set_word(design, str(key.owner), key.name, forms)
    for index, coupon in enumerate(design.coupons):
        if parts := _parts({each.name: each for each in coupon.layout.elements}, made, index):
            design = set_elements(design, index, parts)
    reasons = {(key.name, str(key.owner)): value for key, value in made.items() if key.kind == "waiver"}
    files = design.pictures | {name: kept and pictures[name] for name, kept in of("picture").items()}
    colours = {name: colour for name, colour in (design.brand.colours | of("colour")).items() if colour}
    return design.model_copy(
        update={group: getattr(design, group).changed(**of("option", group)) for group in OPTIONS}
        | {
            "brand": design.brand.changed(
                colours=colours, fonts=fonts if of("fonts") else design.brand.fonts
            ),
            "waivers": with_reasons(design.waivers, reasons),
            "pictures": {name: data for name, data in files.items() if data},
        }
    )


def _put_on_page(design: Design, slot: str, made: Mapping[Key, Any], order: list[str]) -> PageDesign:
    page = page_of(design, slot)
    frames: dict[str, Frame] = {frame.name: frame for frame in page.frames}
    frames |= _parts(frames, made, slot)
    own = {key.name: value for key, value in made.items() if (key.kind, key.owner) == ("page", slot)}
    return with_frames(page.model_copy(update=own), [frames[name] for name in order if frames.get(name)])


def _parts(parts: Mapping[str, Any], made: Mapping[Key, Any], owner: int | str) -> dict[str, Any]:
    """The changed elements or frames by name. A removed one is None."""
    whole, attributes = {}, dict[str, dict[str, Any]]()
    for key, value in made.items():
        if key.kind in ("element", "frame") and key.owner == owner:
            if key.attribute:
                attributes.setdefault(key.name, {}).update(value)
            else:
                whole[key.name] = value
    return whole | {name: with_attributes(parts[name], each) for name, each in attributes.items()}
