"""Which facts and words a design uses."""

from collections.abc import Iterator

from designer.models.design.conditions import SETTINGS
from designer.models.design.design import Design
from designer.models.design.layout import Field, Shape
from designer.models.design.texts.placeholders import placeholders_in
from designer.models.face.page_facts import frame_facts, on_facts
from designer.models.face.typeset import deciding_facts, needed_facts
from designer.models.facts.catalogue import Catalogue, Fact
from designer.support.identity_cache import by_identity

# A derived fact stands for those that it is made from.
_SOURCES = {"name": ("first_name", "last_name"), "passengers": ("adults", "children")}


@by_identity
def facts_of(element: Field | Shape, catalogue: Catalogue, item: int = 1) -> tuple[str, ...]:
    """The facts that an element shows or depends on, by their stored names. A list of plain values keeps its name."""
    names = deciding_facts(element, catalogue)
    texts = (element.text, element.otherwise) if isinstance(element, Field) else ()
    paths = list(
        needed_facts((*texts, *(f"{{{name}}}" for name in names)), catalogue, item, element.over).paths
    )
    for path in tuple(paths):
        stem, _, last = path.rpartition(".")
        if not stem or stem.startswith("travellers."):
            paths += [f"{stem}.{source}".lstrip(".") for source in _SOURCES.get(last, ())]
    return tuple(dict.fromkeys(paths))


def facts_used(design: Design, coupon: int = 0) -> list[Fact]:
    """What a form offers for a coupon, in the catalogue's order: all that its layout and page use or that is set.

    A repeat over a list brings the first item and every item that has a fact.
    """
    catalogue, own = design.catalogue, design.coupons[coupon]
    paths = [*design.facts, *own.facts, *design.own_facts, "issued_at", "language", "second_language"]
    given = [catalogue[path] for path in paths]
    for element in own.layout.elements:
        over = element.repeat.over if element.repeat else None
        for item in {1, *(fact.item for fact in given if fact.list == over)}:
            paths += facts_of(element, catalogue, item)
    paths += (fact.name for fact in _on_the_page(design, {fact.name for fact in given}))
    found = (catalogue.find(path) or catalogue[f"{path}.1"] for path in paths)
    order = {path: index for index, path in enumerate(catalogue.facts)}
    return sorted(
        {fact.path: fact for fact in found}.values(),
        key=lambda fact: (order[fact.path_in("*")], fact.item),
    )


def _on_the_page(design: Design, given: set[str]) -> Iterator[Fact]:
    """Of the frames that this kind of ticket has, and the items that it has."""
    catalogue = design.catalogue
    items = {(catalogue[name].list, catalogue[name].item) for name in given} | {("", 0)}
    for frame in design.own_page.frames if design.own_page else ():
        needed = (each.name for each in on_facts(frame.when, catalogue) if not each.negated)
        if all(name in given or name in SETTINGS for name in needed):
            for item in {1, *(item for name, item in items if name == frame.over)}:
                facts = frame_facts(frame, catalogue, item)
                yield from (each for each in facts if each.item <= 1 or (each.list, each.item) in items)


def words_used(design: Design) -> set[str]:
    given = (
        text for facts in (design.facts, *(each.facts for each in design.coupons)) for text in facts.values()
    )
    words = {text[1:].lower() for text in given if text[:1] == "@"}
    for part in (part for text in _texts(design) for part in placeholders_in(text)):
        words |= {part.name} if part.word else set()
        words |= {"price"} if "price" in part.formats else set()
        words |= {"adults", "children"} if "party" in part.formats else set()
        if "word" in part.formats and (fact := design.catalogue.find(part.name.replace("*", "1"))):
            words |= {choice.lower() for choice in fact.choices}
    return words


def _texts(design: Design) -> Iterator[str]:
    yield design.conditions
    for page in filter(None, (design.page, design.coupon_page)):
        yield from (text for frame in page.frames for text in frame.texts)
    yield from (record.text for record in design.barcode.records)
    for coupon in design.coupons:
        yield coupon.reverse
        for field in coupon.layout.fields:
            yield from (field.text, field.otherwise)
