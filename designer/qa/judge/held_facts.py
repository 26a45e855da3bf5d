"""Which facts a design's tickets hold, on their pages or in their barcodes."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, repeat

from designer.barcode.contract import Reading
from designer.issuing import IssuingContext, Ticket
from designer.models.design.design import Design
from designer.models.design.samples import example_facts, unchanged_samples
from designer.models.face.face import Face
from designer.models.facts.stations import station_coded, station_named
from designer.models.facts.values import Name
from designer.qa.judge.fact_trials import Trials
from designer.support.findings import Finding, Fix, note, warning

UNUSED = "unused-fact"
_LEG = re.compile(r"legs\.([0-9]+)\.")
_STATION_CODE = re.compile(r"(.*(?:from|to))_(code|alpha)")


@dataclass(frozen=True, slots=True)
class Holdings:
    held: tuple[frozenset[str], ...]  # the facts of each coupon, by their stored names
    samples: frozenset[str]  # the examples among them
    findings: tuple[Finding, ...]


def holdings(
    design: Design, context: IssuingContext, tickets: Sequence[Ticket], readings: Sequence[Reading | None]
) -> Holdings:
    """Most facts are seen on the face or read from the barcode. Any other is held if a ticket changes with it."""
    shown = [_shown(ticket) for ticket in tickets]
    read = [_read(ticket.face, reading) for ticket, reading in zip(tickets, readings, strict=True)]
    held = [one | other for one, other in zip(shown, read, strict=True)]
    owners = [design.coupons[ticket.face.coupon - 1] for ticket in tickets]
    reached = set().union(*(names - owner.facts.keys() for names, owner in zip(held, owners, strict=True)))
    samples, findings = unchanged_samples(design), []
    trials = Trials(
        design, context, all(ticket.payload for ticket in tickets) or design.barcode.kind == "none"
    )
    for name, text in design.facts.items():
        if name not in reached:
            is_preset = name in samples and design.catalogue[name].preset
            answers = () if is_preset or _is_beside(design, name) else trials.changed_by(name)
            for names, is_held in zip(held, chain(answers, repeat(True)), strict=False):
                if is_held:
                    names.add(name)
            if answers and not any(answers) and name not in samples and not _says_nothing_new(design, name):
                findings.append(_unused(design, name))
        elif ":" in text and name not in samples and name not in read[0] and trials.ignore_time_of(name):
            message = (
                "Only its day is printed or held in the barcode, so its time is lost. Leave the time out."
            )
            findings.append(warning("unused-time", message, where=name))
    findings += _unnamed(design, samples, shown, held)
    findings += _legs_on_the_page_alone(tickets, read)
    examples = (example_facts(design, owner) & names for names, owner in zip(held, owners, strict=True))
    return Holdings(tuple(map(frozenset, held)), frozenset().union(*examples), tuple(findings))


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


def _shown(ticket: Ticket) -> set[str]:
    """The facts on the grid, unless the page design leaves that out, and those in frames."""
    face, printed = ticket.face, ticket.printed
    texts = face.texts if any(page.grid for page in printed.pages) else ()
    names = {path for text in texts for path in text.facts} | printed.frame_facts
    names.add("issued_at")  # barcodes count days from it
    for path in tuple(names):
        value = face.facts.values.get(path)
        if isinstance(value, Name):
            names.update((f"{path[:-4]}first_name", f"{path[:-4]}last_name"))
        elif isinstance(value, tuple):
            names.update(f"{path}.{item}" for item in range(1, len(value) + 1))
    return names


def _read(face: Face, reading: Reading | None) -> set[str]:
    """A document that has one language reads back as that, whatever the design says."""
    values, text = face.facts.values, face.facts.text
    facts = reading.facts.items() if reading else ()
    read = {name for name, held in facts if name in values and (values[name] == held or text(name) == held)}
    return read - {"language", "second_language"}


def _legs_on_the_page_alone(tickets: Sequence[Ticket], read: list[set[str]]) -> Iterator[Finding]:
    """An itinerary has room for any number of legs, and a document's barcode for one or two."""

    def legs(names: Iterable[str]) -> set[int]:
        return {int(found[1]) for found in map(_LEG.match, names) if found}

    framed = legs(name for ticket in tickets if ticket.payload for name in ticket.printed.frame_facts)
    on_grid = (path for ticket in tickets for text in ticket.face.texts for path in text.facts)
    if framed and (alone := sorted(framed - legs(chain(on_grid, *read)) - {1})):
        which = f"leg {alone[0]}" if len(alone) == 1 else f"legs {', '.join(map(str, alone))}"
        message = (
            f"The page shows {which}, which neither the grid nor the barcode holds."
            " If an inspector's device must see each leg, issue a coupon for each."
        )
        yield note("page-only", message, where=f"legs.{alone[0]}.from_name")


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
    if not found:
        return False
    by_name = station_named(design.facts.get(f"{found[1]}_name", ""))
    by_code = station_coded(design.facts.get(f"{found[1]}_code", "")) if found[2] == "alpha" else None
    return any(
        station and design.facts[name] in (station.code, station.alpha) for station in (by_name, by_code)
    )


def _unused(design: Design, name: str) -> Finding:
    if all(name in coupon.facts for coupon in design.coupons):
        return warning(
            "table-hidden", "Every coupon has a value of its own for it, so it has no effect.", where=name
        )
    message = "This document doesn't print it, and its barcode doesn't hold it. Add a field for it."
    return warning(UNUSED, message, where=name, fix=Fix("Clear it", "fact", name, ""))


def _unnamed(
    design: Design, samples: set[str], shown: list[set[str]], held: list[set[str]]
) -> Iterator[Finding]:
    """Each traveller of the user's whom only the barcode names."""
    hidden = set().union(*held) - set().union(*shown) - samples
    people: dict[str, str] = {}
    for name in sorted(name for name in hidden if name.endswith("name") and name in design.facts):
        if found := re.fullmatch(r"(travellers\.[0-9]+\.)?(?:last_)?name", name):
            people[found[1] or ""] = name
    for person, name in people.items():
        if not any(f"{person}name" in names for names in shown):
            message = (
                f'"{design.facts[name]}" is named in the barcode, and not on the face. Add a field if wanted.'
            )
            yield note("unprinted-traveller", message, where=name)
