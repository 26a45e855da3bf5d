"""What has been edited in an imported design, told by holding its facts against those of the original."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from designer.models.design.design import Design
from designer.models.design.layout import Layout
from designer.models.design.texts.placeholders import literal
from designer.models.face.typeset import Slot
from designer.models.facts.facts import Facts, resolve
from designer.models.facts.values import Value
from designer.support.identity_cache import by_identity


class Change(NamedTuple):
    fact: str
    old: Value | None
    new: Value | None


def original_facts(design: Design, layout: Layout, facts: Facts) -> Facts:
    """The facts as they were imported. An original without a time of issue shares that of `facts`."""
    given = {"page": "1", "pages": "1"} | design.original.facts
    return resolve(given, design.catalogue, facts.issued_at, layout.product.followers(layout.follows, given))


def changes(design: Design, old: Facts, new: Facts) -> list[Change]:
    """Each fact that differs, by its stored name. One that is worked out from others counts only if it is given."""
    given = {*design.facts, *design.original.facts, *(name for each in design.coupons for name in each.facts)}
    found = (design.catalogue.find(path) for path in dict.fromkeys((*old, *new)))
    names = dict.fromkeys(fact.name for fact in found if fact and (fact.name in given or not fact.derived))
    pairs = (Change(name, old.values.get(name), new.values.get(name)) for name in names)
    return [change for change in pairs if change.old != change.new]


def slots_as_imported(design: Design, layout: Layout, facts: Facts, slots: Sequence[Slot]) -> Sequence[Slot]:
    """A field keeps the railway's own spelling until its text or one of its facts is edited."""
    if not design.original.spellings:
        return slots
    old = original_facts(design, layout, facts)

    def as_imported(slot: Slot) -> Slot:
        spelt = design.original.spellings.get(slot.field.name)
        is_edited = any(old.values.get(path) != facts.values.get(path) for path in slot.needs.paths)
        if spelt and spelt.text == slot.field.text and not is_edited:
            return _with_text(slot, spelt.printed)
        return slot

    return [as_imported(slot) for slot in slots]


@by_identity
def _with_text(slot: Slot, text: str) -> Slot:
    return replace(slot, field=slot.field.model_copy(update={"text": literal(text)}))
