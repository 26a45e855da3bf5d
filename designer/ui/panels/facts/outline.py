"""Which facts the form offers, and in which order."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from designer.models.design.design import Design
from designer.models.face.used_facts import facts_used
from designer.models.facts.catalogue import Catalogue, Fact

OWN = "Own facts"
ISSUER, SELDOM = "Issuer", "Seldom changed"
FOUND_AT_MOST = 40
# The facts that only one barcode format reads.
_OF_BARCODE = {
    "ssb": r"ssb\..*|short_name",
    "ssb2": r"ssb2\..*|ticket_code",
    "elb": r"elb\..*|ticket_code|legs\.\*\.(security_code|tariff_code|service_code|from_alpha|to_alpha)",
    "vdv": r"vdv\..*|short_name",
}


class Item(NamedTuple):
    """The heading of a list's item."""

    list: str
    number: int
    group: str
    is_removable: bool = True


class More(NamedTuple):
    """The button that adds an item to a list."""

    list: str


Outline = dict[str, list[Fact | Item | More]]


def outline(design: Design, coupon: int, kept: Collection[str]) -> Outline:
    """The form's entries by group. Facts in `kept` stay even when they are empty and unused."""
    facts = _offered(design, coupon, kept)
    growing, groups = _growing(design, coupon), _grouped(facts)
    made: Outline = {}
    for group, members in _by_use(groups, design.coupons[coupon].layout.document).items():
        entries = made[group] = []
        for name in dict.fromkeys(fact.list or fact.path for fact in members):
            run = sorted(
                (fact for fact in members if (fact.list or fact.path) == name), key=lambda fact: fact.item
            )
            is_headed = not is_plain(run[0]) and length_of(name, facts) > 1
            for index, fact in enumerate(run):
                if is_headed and (not index or run[index - 1].item != fact.item):
                    entries.append(Item(name, fact.item, group))
                entries.append(fact)
            can_grow = name in growing or is_plain(run[0])
            if can_grow and not any(More(name) in earlier for earlier in made.values()):
                entries.append(More(name))
    return {OWN: made.pop(OWN, [])} | made if design.own_facts else made | {OWN: []}


def search(design: Design, offered: Outline, text: str) -> Outline:
    """The catalogue's facts that match the text. If there are too many, the form's own come first."""
    catalogue, words = design.catalogue, text.casefold().split()
    every = [*facts_in(offered), *(catalogue[path.replace("*", "1")] for path in catalogue.facts)]
    found = [
        fact
        for fact in dict.fromkeys(every)
        if all(word in " ".join((fact.label, fact.name, *fact.also)).casefold() for word in words)
    ]
    groups = _grouped(_ordered(found[:FOUND_AT_MOST], catalogue))
    return {group: _told_apart(facts, group) for group, facts in groups.items()}


def _told_apart(facts: list[Fact], group: str) -> list[Fact | Item | More]:
    """Where labels repeat, the facts of a list's item stand under its heading, after those of no list."""
    listed = [fact for fact in facts if fact.list and not is_plain(fact)]
    labels = Counter(fact.label for fact in facts)
    if all(labels[fact.label] == 1 for fact in listed):
        return [*facts]
    lists = list(dict.fromkeys(fact.list for fact in listed))
    entries: list[Fact | Item | More] = [fact for fact in facts if fact not in listed]
    for fact in sorted(listed, key=lambda fact: (lists.index(fact.list), fact.item)):
        heading = Item(fact.list, fact.item, group, is_removable=False)
        entries += [fact] if heading in entries else [heading, fact]
    return entries


def facts_in(offered: Outline) -> list[Fact]:
    return [entry for entries in offered.values() for entry in entries if isinstance(entry, Fact)]


def length_of(name: str, facts: Iterable[Fact]) -> int:
    return max((fact.item for fact in facts if fact.list == name), default=0)


def is_plain(fact: Fact) -> bool:
    """Whether it is an item of a list of plain values, such as a carrier."""
    return fact.path == f"{fact.list}.{fact.item}"


def _offered(design: Design, coupon: int, kept: Collection[str]) -> list[Fact]:
    catalogue, own = design.catalogue, design.coupons[coupon]
    given = [fact for path in (*design.facts, *own.facts, *kept) if (fact := catalogue.find(path))]
    # A condition such as "carriers.7" asks how long a list is, and needs no seventh row.
    facts = [fact for fact in facts_used(design, coupon) if not is_plain(fact) or fact.item == 1]
    if pattern := _OF_BARCODE.get(design.barcode.kind):
        facts += [
            catalogue[path.replace("*", "1")] for path in catalogue.facts if re.fullmatch(pattern, path)
        ]
    facts += [catalogue[fact.path[:-4] + "code"] for fact in facts if fact.short in ("from_name", "to_name")]
    facts += given
    facts += [catalogue[path] for path in _further_items(facts, given)]
    return _ordered(facts, catalogue)


def _ordered(facts: Iterable[Fact], catalogue: Catalogue) -> list[Fact]:
    order = {path: index for index, path in enumerate(catalogue.facts)}
    return sorted(set(facts), key=lambda fact: (order[fact.path_in("*")], fact.item))


def _further_items(facts: list[Fact], given: list[Fact]) -> Iterator[str]:
    """The paths of the first item's facts in each further item, up to the last item given."""
    for fact in facts:
        if fact.item == 1:
            yield from (fact.path_in(item) for item in range(2, length_of(fact.list, given) + 1))


def _growing(design: Design, coupon: int) -> set[str]:
    """The lists for which the layout or the barcode can take more than one item."""
    repeats = (each.repeat for each in design.coupons[coupon].layout.elements)
    names = {repeat.over for repeat in repeats if repeat} | {each.continues for each in design.coupons}
    return names | {"travellers"} | ({"legs"} if design.barcode.kind == "elb" else set())


def _by_use(groups: dict[str, list[Fact]], document: str) -> dict[str, list[Fact]]:
    """The groups reordered: the issuer first, and facts that are usually derived last."""
    every = [fact for members in groups.values() for fact in members]
    issuer = [fact for name in ("issuer_name", "issuer") for fact in every if fact.name == name]
    rare = {
        "name",
        "from_alpha",
        "to_alpha",
        *(() if document in ("group", "countermark") else ("group_name",)),
    }
    seldom = [fact for fact in every if (fact.short or fact.name) in rare]
    moved = {*issuer, *seldom}
    rest = {group: [fact for fact in members if fact not in moved] for group, members in groups.items()}
    return {
        group: members for group, members in ({ISSUER: issuer} | rest | {SELDOM: seldom}).items() if members
    }


def _grouped(facts: Iterable[Fact]) -> dict[str, list[Fact]]:
    groups: dict[str, list[Fact]] = {}
    for fact in facts:
        groups.setdefault(fact.group, []).append(fact)
    return groups
