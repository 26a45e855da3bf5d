"""Which facts a design's tickets hold, on their pages or in their barcodes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from decimal import Decimal

from designer.barcode.contract import Reading
from designer.issuing import Issuer, Ticket, seal
from designer.models.catalogue import Fact
from designer.models.compose import compose
from designer.models.design import ANY_DAY, Design
from designer.models.face import Face
from designer.models.findings import Finding, Fix, note, warning
from designer.models.moments import Moment
from designer.models.samples import example_facts, unchanged_samples
from designer.models.stations import station_named
from designer.models.values import Name, value_text
from designer.print.papers import lay_out

UNUSED = "unused-fact"
_ALWAYS = frozenset(("language", "second_language", "issued_at"))  # they choose words and count days
_STATION_CODE = re.compile(r"(.*(?:from|to))_(code|alpha)")
_MOST_TRIED = 150  # facts of one design; each takes two further tickets
_KEPT = 256
_trials: dict[tuple[object, ...], tuple[Design, dict[str, tuple[bool, ...]]]] = {}


@dataclass(frozen=True, slots=True)
class Holdings:
    held: tuple[frozenset[str], ...]  # the facts of each coupon, by their stored names
    samples: frozenset[str]  # the examples among them
    findings: tuple[Finding, ...]


def holdings(
    design: Design, issuer: Issuer, tickets: Sequence[Ticket], readings: Sequence[Reading | None]
) -> Holdings:
    """Most facts are seen on the face or read from the barcode. Any other is held if a ticket changes with it."""
    shown = [_shown(ticket.face) for ticket in tickets]
    held = [
        seen | _read(ticket.face, reading)
        for seen, ticket, reading in zip(shown, tickets, readings, strict=True)
    ]
    owners = [design.coupons[ticket.face.coupon - 1] for ticket in tickets]
    reached = set().union(*(names - owner.facts.keys() for names, owner in zip(held, owners, strict=True)))
    is_issued = all(ticket.payload for ticket in tickets) or design.barcode.kind == "none"
    doubtful = [name for name, text in design.facts.items() if text and name not in reached]
    known, lost = _trials_of(design) if doubtful and is_issued else {}, []
    for count, name in enumerate(doubtful):
        if name not in known and is_issued and count < _MOST_TRIED and not _is_beside(design, name):
            known[name] = _changes_with(design, issuer, name)
        answers = known.get(name, ())
        for names, answer in zip(
            held, answers if len(answers) == len(held) else [True] * len(held), strict=True
        ):
            if answer:
                names.add(name)
        if answers and not any(answers):
            lost.append(name)
    given = [
        name for name in lost if name not in unchanged_samples(design) and not _says_nothing_new(design, name)
    ]
    findings = [*(_unused(design, name) for name in given), *_unnamed(design, shown, held)]
    samples = (example_facts(design, owner) & names for names, owner in zip(held, owners, strict=True))
    return Holdings(tuple(map(frozenset, held)), frozenset().union(*samples), tuple(findings))


def merged_unused(findings: Sequence[Finding]) -> list[Finding]:
    """The findings with those on unused facts made one, as suits a row of a table."""
    unused = [each for each in findings if each.rule == UNUSED and not each.waived]
    if len(unused) < 2:
        return list(findings)
    names = tuple(each.where for each in unused)
    message = (
        f"This document neither prints {', '.join(names)} nor holds them in its barcode. "
        "Choose another template, or add fields for them."
    )
    one = replace(unused[0], message=message, facts=names, fix=None)
    return [one, *(each for each in findings if each not in unused)]


def _shown(face: Face) -> set[str]:
    names = {path for text in face.texts for path in text.facts} | _ALWAYS
    for path in tuple(names):
        value = face.facts.values.get(path)
        if isinstance(value, Name):
            names.update((f"{path[:-4]}first_name", f"{path[:-4]}last_name"))
        elif isinstance(value, tuple):
            names.update(f"{path}.{item}" for item in range(1, len(value) + 1))
    return names


def _read(face: Face, reading: Reading | None) -> set[str]:
    return (
        {name for name, text in reading.facts.items() if face.facts.text(name) == text} if reading else set()
    )


def _is_beside(design: Design, name: str) -> bool:
    """The magnetic stripe and a VDV ticket's sales data are outputs of their own."""
    return name.startswith("stripe.") or (name.startswith("vdv.") and design.barcode.kind == "vdv")


def _says_nothing_new(design: Design, name: str) -> bool:
    """Any ticket is for one adult unless it says otherwise, and the list's code says what the station's name says.

    An imported fact that is still as it came has lost nothing.
    """
    if (name, design.facts[name]) in (
        ("adults", "1"),
        ("children", "0"),
        (name, design.original.facts.get(name)),
    ):
        return True
    found = _STATION_CODE.fullmatch(name)
    station = station_named(design.facts.get(f"{found[1]}_name", "")) if found else None
    return bool(station and design.facts[name] in (station.code, station.alpha))


def _trials_of(design: Design) -> dict[str, tuple[bool, ...]]:
    """Rows that differ only in their texts, dates and amounts share their answers."""
    catalogue = design.catalogue
    key = (
        *(id(part) for part in (design.settings, design.barcode, design.paper, design.flex)),
        *((id(each.layout), each.when, each.copies, each.reverse, *each.facts) for each in design.coupons),
        design.conditions,
        *(
            (name, text) if catalogue[name].type in ("choice", "flag", "count") else name
            for name, text in design.facts.items()
        ),
    )
    if len(_trials) >= _KEPT:
        _trials.clear()
    return _trials.setdefault(key, (design, {}))[1]  # holding the design keeps its ids from being used again


def _changes_with(design: Design, issuer: Issuer, name: str) -> tuple[bool, ...]:
    """For each coupon, whether it changes without the fact or with another value. Nothing if that can't be told."""
    try:
        whole = _made(design, issuer)
        for text in ("", _other_value(design.catalogue[name], design.facts[name])):
            other = _made(design.model_copy(update={"facts": design.facts | {name: text}}), issuer)
            if other != whole:
                return tuple(one != two for one, two in zip(whole, other, strict=True))
    except ValueError:  # the fact decides whether there are tickets, or how many
        return ()
    return (False,) * len(whole)


def _made(design: Design, issuer: Issuer) -> list[object]:
    return [
        (lay_out(face, None, design.paper, True).pages, seal(design, face, issuer).payload)
        for face in compose(design, issuer.now)
    ]


def _other_value(fact: Fact, text: str) -> str:
    """A fact that has its default, such as no children, changes nothing by being left out."""
    value = fact.parse(text, ANY_DAY)
    if isinstance(value, bool):
        return value_text(not value)
    if isinstance(value, int | Decimal):
        return value_text(value + 1)
    if isinstance(value, Moment):
        return str(Moment(value.day + timedelta(1), value.time, value.offset))
    return next((choice for choice in fact.choices if choice != value), "2" if text == "1" else "1")


def _unused(design: Design, name: str) -> Finding:
    if all(name in coupon.facts for coupon in design.coupons):
        return warning(
            "table-hidden", "Every coupon has a value of its own for it, so it has no effect.", where=name
        )
    message = "This document doesn't print it, and its barcode doesn't hold it. Add a field for it."
    return warning(UNUSED, message, where=name, fix=Fix("Clear it", "fact", name, ""))


def _unnamed(design: Design, shown: list[set[str]], held: list[set[str]]) -> Iterator[Finding]:
    """Each traveller of the user's whom only the barcode names."""
    hidden = set().union(*held) - set().union(*shown) - unchanged_samples(design)
    people: dict[str, str] = {}
    for name in sorted(hidden & design.facts.keys()):
        if found := re.fullmatch(r"(travellers\.[0-9]+\.)?(?:last_)?name", name):
            people[found[1] or ""] = name
    for person, name in people.items():
        if not any(f"{person}name" in names for names in shown):
            message = (
                f'"{design.facts[name]}" is named in the barcode, and not on the face. Add a field if wanted.'
            )
            yield note("unprinted-traveller", message, where=name)
