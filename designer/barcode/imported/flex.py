"""An edit of an imported U_FLEX: what the changed facts give replaces what the railway wrote for the old ones."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from designer.barcode.asn1.paths import differences
from designer.barcode.asn1.schema import Type, Value
from designer.barcode.contract import Order
from designer.barcode.fcb.overrides import override
from designer.barcode.fcb.versions import version
from designer.barcode.fcb.writer import NEVER_TAKEN, derived
from designer.models.face.face import Face

# One thing in two forms, of which a railway may have chosen the other.
_FORM = re.compile(r"(?:Num|IA5|(?<=^place)String)$")
_VALIDITY = re.compile(r"valid(?:From|Until)(?:Day|Time)")


def followed_overrides(order: Order, old: Face, imported: Mapping[str, str]) -> dict[str, str]:
    """The order's overrides after the edit. Those that the user has set since the import stay on top."""
    chosen, face = version(order.barcode.fcb_version, order.barcode.fcb_dialect), order.face
    kept = {path: text for path, text in face.flex.items() if imported.get(path) == text}
    if not kept:
        return dict(face.flex)
    theirs = derived(replace(order, face=old), "")
    if override(theirs, kept, chosen):
        return dict(face.flex)  # they don't suit this version, which the writer reports
    deriving = replace(order, barcode=order.barcode.model_copy(update={"derive_flex": True}))
    merged = _merged(chosen.schema, derived(replace(deriving, face=old), ""), derived(deriving, ""), theirs)
    texts = differences(chosen.schema, derived(order, ""), merged)
    own = {path: text for path, text in face.flex.items() if path not in kept}
    return {path: text for path, text in texts.items() if not NEVER_TAKEN.fullmatch(path)} | own


def _merged(kind: Type, old: Any, new: Any, theirs: Any) -> Any:
    """`theirs`, with the difference between `old` and `new` made in it."""
    if old == new:
        return theirs
    if theirs == old or new is None or kind.is_leaf:
        return new
    if kind.kind == "SEQUENCE OF":
        return _merged_list(kind, old or [], new, theirs or [])
    old, theirs = old or {}, theirs or {}
    if kind.kind == "CHOICE" and theirs and theirs.keys() != new.keys():
        return new if theirs.keys() == old.keys() else theirs
    changed = {_FORM.sub("", name) for name in kind.members if old.get(name) != new.get(name)}
    merged = {}
    for name, member in kind.members.items():
        value = _merged(member.type, old.get(name), new.get(name), theirs.get(name))
        if (_FORM.search(name) and _FORM.sub("", name) in changed) or (value is None and member.required):
            value = new.get(name)
        if value is not None:
            merged[name] = value
    if "includedAddOns" in merged:
        merged["includedAddOns"] = [_add_on(each, theirs, merged) for each in merged["includedAddOns"]]
    return merged or None


def _merged_list(kind: Type, old: list[Any], new: list[Any], theirs: list[Any]) -> list[Any] | None:
    """Items that the facts never gave are the railway's own, and stay behind the others."""
    if kind.item.is_leaf or (len(theirs) < len(old) and theirs):
        return new
    own = theirs[len(old) :]
    if own and kind.item.kind != "CHOICE":  # a tariff or a traveller, which a new fact fills in
        old = [*old, *({} for _ in own[: max(len(new) - len(old), 0)])]
    items = zip_longest(old, new, theirs[: len(old)] or [None] * len(old))
    merged = [
        after if mine is None else _merged(kind.item, before, after, mine) for before, after, mine in items
    ]
    return [item for item in (*merged, *theirs[len(old) :]) if item is not None] or None


def _add_on(add_on: Value, before: Value, after: Value) -> Value:
    """A local ticket that was valid just as long as the main one stays so."""

    def validity(node: Value) -> Value:
        return {name: value for name, value in node.items() if _VALIDITY.fullmatch(name) and value}

    if not validity(add_on) or validity(add_on) != validity(before):
        return add_on
    return {name: value for name, value in add_on.items() if not _VALIDITY.fullmatch(name)} | validity(after)
