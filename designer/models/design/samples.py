"""Samples: the values that a template gave, as long as the user has not set them.

A design and each coupon record them in `samples`. A fact is a sample while it has the recorded text, so a value that
is changed by any means, even in a text editor, is the user's. An empty record stands for a sample that was withdrawn
together with what it belonged to.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cache, lru_cache
from typing import TypeVar

from designer.models.design.design import Coupon, Design
from designer.models.design.products import OF_THE_RETURN
from designer.models.facts.catalogue import Fact, standard_catalogue
from designer.support.findings import Finding, note
from designer.support.remedies import Remedy

SAMPLES, FALLBACK = "samples", "sample-fallback"  # rules
_Owner = TypeVar("_Owner", Design, Coupon)

_OF_A_PERSON = ("salutation", "birth_date", "passport", "passport_country", "residence")
_OF_THE_HOLDER = ("short_name", "card_number", "vdv.gender", "youth_age")
_OF_SEVERAL_SEATS = ("positions.1.count", "positions.2.count", "positions.2.kind")
_OF_AN_AREA = ("area_name", "area_code", "zone_numbers", "line_numbers")
# A fact, and the facts that describe its value further.
_DETAILS = {
    **dict.fromkeys(_OF_AN_AREA, _OF_AN_AREA),
    **dict.fromkeys(
        ("station_name", "station_code"), ("stations.2.name", "stations.2.code", "parking_entry")
    ),
    "area_code": (*_OF_AN_AREA, "vat_country"),
    "currency": ("vat_country",),
    "parking_location": ("parking_entry", "access_code"),
    "product_name": ("card_status", "card_services"),
    "train": ("train_category", "service_name"),
    "train_category": ("service_name",),
    "birth_date": ("youth_age",),
    "vehicle_plate": ("vehicle_model",),
    "from_name": ("loading_point", "vdv.from"),
    "to_name": ("unloading_point", "vdv.to"),
}
_STATIONS = {"from_name", "from_code", "to_name", "to_code"}
_NAME_PART = re.compile(r"(travellers\.[0-9]+\.)?(first_name|last_name|name)")


def unchanged_samples(design: Design, coupon: Coupon | None = None) -> set[str]:
    """The facts whose value is still the template's: of the design, or as one of its coupons has them."""
    facts = design.facts
    names = {name for name, text in design.samples.items() if text and facts.get(name) == text}
    if coupon and coupon.facts:
        names -= coupon.facts.keys()
        names |= {name for name, text in coupon.samples.items() if text and coupon.facts.get(name) == text}
    return names


def example_facts(design: Design, coupon: Coupon | None = None) -> set[str]:
    """The samples that are mere examples. A preset, such as the language, is part of what the template is."""
    return unchanged_samples(design, coupon) - _presets() - design.own_facts.keys()


@cache
def _presets() -> frozenset[str]:
    return frozenset(fact.name for fact in standard_catalogue().facts.values() if fact.preset)


def withdrawn_samples(design: Design, coupon: Coupon) -> set[str]:
    """A list of plain values is named both by its items and as a whole."""
    names = [name for name, text in (design.samples | coupon.samples).items() if not text]
    return {*names, *(name.removesuffix(".1") for name in names)}


def with_samples_marked(design: Design, is_sample: Callable[[Fact, str], bool]) -> Design:
    """The design in which those facts are samples too that pass the test."""

    def marked(owner: _Owner) -> _Owner:
        found = {name: text for name, text in owner.facts.items() if is_sample(design.catalogue[name], text)}
        return owner.model_copy(update={"samples": owner.samples | {k: v for k, v in found.items() if v}})

    return marked(design).model_copy(update={"coupons": tuple(map(marked, design.coupons))})


def without_marks(design: Design) -> Design:
    """The design in which every value counts as the user's."""
    coupons = tuple(coupon.model_copy(update={"samples": {}}) for coupon in design.coupons)
    return design.model_copy(update={"samples": {}, "coupons": coupons})


def clear_samples(design: Design) -> Design:
    """The design with the user's values and the template's presets alone."""

    def cleared(owner: _Owner) -> _Owner:
        gone = example_facts(design, owner if isinstance(owner, Coupon) else None)
        # A coupon's own price is not the design's, so the coupon goes on hiding that.
        facts = {
            name: "" if name in gone else text
            for name, text in owner.facts.items()
            if name not in gone or owner is not design
        }
        samples = {name: text for name, text in owner.samples.items() if text and facts.get(name) == text}
        return owner.model_copy(update={"facts": facts, "samples": samples})

    return cleared(design).model_copy(update={"coupons": tuple(map(cleared, design.coupons))})


@lru_cache(maxsize=64)
def samples_note(names: frozenset[str]) -> tuple[Finding, ...]:
    """Says which samples a run's tickets bear, if any."""
    if not names:
        return ()
    catalogue = standard_catalogue()
    order = list(catalogue.facts)
    facts = sorted(
        (catalogue[name] for name in names), key=lambda fact: (order.index(fact.path_in("*")), fact.item)
    )
    listed = ", ".join(
        dict.fromkeys(fact.list if fact.path_in("*").endswith("*") else fact.name for fact in facts)
    )
    found = note(SAMPLES, f"Still the template's samples: {listed}.", remedy=Remedy.NO_SAMPLES)
    return (replace(found, facts=tuple(fact.name for fact in facts)),)


def details_of_replaced(
    before: Mapping[str, str], changes: Mapping[str, str], samples: set[str]
) -> Iterator[str]:
    """The facts that describe a person, train or vehicle which the changes replace."""
    if "connections.1.train" in samples or "return_connections.1.train" in samples:
        yield from _further_trains(before, changes, samples)
    if changes.get("valid_from") == "":
        yield "activated_days"
    for name, text in changes.items():
        if not text or text.casefold() == before.get(name, "").casefold():
            continue
        stem, dot, last = name.rpartition(".")
        yield from (f"{stem}{dot}{detail}" for detail in _DETAILS.get(last, ()))
        if (name, text.casefold()) == ("place_kind", "bicycle"):
            yield from ("smoking", "compartment", "positions.1.kind", *_OF_SEVERAL_SEATS)
        if name == "station_areas.1":
            yield "station_areas.2"
        if name == "seats" and len(text.split()) != len(before.get(name, "").split()):
            yield from _OF_SEVERAL_SEATS
        if not (part := _NAME_PART.fullmatch(name)):
            continue
        person = part[1] or ""
        halves = [f"{person}first_name", f"{person}last_name"]
        yield from halves if part[2] == "name" else [f"{person}name"]
        # With one half of the name changed, it is still the sample's person.
        if part[2] == "name" or all(half in changes or half not in samples for half in halves):
            yield from (f"{person}{detail}" for detail in _OF_A_PERSON)
            yield from () if person else _OF_THE_HOLDER


def _further_trains(before: Mapping[str, str], changes: Mapping[str, str], samples: set[str]) -> list[str]:
    """The connections go with the stations and the first train. So does a return that is all samples."""
    replaced = {name for name, text in changes.items() if text.casefold() != before.get(name, "").casefold()}
    has_own_return = any(
        text and name.startswith(OF_THE_RETURN) and (name in changes or name not in samples)
        for name, text in {**before, **changes}.items()
    )
    is_other_journey = "train" in replaced or not _STATIONS.isdisjoint(replaced)
    starts = ["connections."] if is_other_journey else []
    if not has_own_return and (is_other_journey or replaced & {"legs.2.train", "legs.2.departure"}):
        starts += OF_THE_RETURN
    elif is_other_journey or "legs.2.train" in replaced:
        starts.append("return_connections.")
    return [name for name in samples if name.startswith(tuple(starts))]
