"""Which facts a page design's frames show or depend on."""

from collections.abc import Iterator

from designer.models.design.conditions import SETTINGS, Condition, parse_when
from designer.models.design.page import Frame
from designer.models.design.texts.placeholders import placeholders_in
from designer.models.facts.catalogue import Catalogue, Fact

SHOWN = "shown."  # before a fact: its value where the grid shows it
# The facts that a value of the page is worked out from. Without the first, it has none.
_SOURCES = {
    "origin": ("from_name",),
    "destination": ("to_name",),
    "final_arrival": ("arrival",),
    "returns": ("legs.2.to_name",),
    "names": ("travellers.*.last_name", "travellers.*.first_name"),
    "name": ("last_name", "first_name"),
    "validity": ("valid_from", "valid_until"),
    "priced": ("price",),
    "vat_amount": ("vat_rate", "price"),
    "net_price": ("vat_rate", "price"),
    "days": ("travel_days",),
}


def frame_conditions(frame: Frame) -> list[str]:
    """Its own `when`, and those of its columns and rows."""
    return [frame.when, *(each.when for each in frame.columns), *(each.when for each in frame.rows)]


def frame_facts(frame: Frame, catalogue: Catalogue, item: int = 1, *, with_shown: bool = False) -> list[Fact]:
    """For one item of its lists. `with_shown` adds those that it has only where the grid shows them."""
    names = [part.name for text in frame.texts for part in placeholders_in(text) if part.is_fact]
    names += [each.name for when in frame_conditions(frame) for each in parse_when(when)]
    own = (name for name in names if name not in SETTINGS and (with_shown or not name.startswith(SHOWN)))
    return list(dict.fromkeys(fact for name in own for fact in _sources(name, catalogue, item)))


def on_facts(when: str, catalogue: Catalogue) -> list[Condition]:
    """A frame's conditions as ones on facts and settings. Those that no ticket can change, such as `logo`, go."""
    conditions = []
    for each in parse_when(when):
        if each.name in SETTINGS:
            conditions.append(each)
        elif fact := next(_sources(each.name, catalogue, 1), None):
            is_the_value = catalogue.find(each.name.removeprefix(SHOWN).replace("*", "1")) == fact
            conditions.append(Condition(fact.name, each.values if is_the_value else (), each.negated))
    return conditions


def _sources(name: str, catalogue: Catalogue, item: int) -> Iterator[Fact]:
    name = name.removeprefix(SHOWN)
    stem, _, last = name.rpartition(".")
    if stem.startswith("travellers.") and last == "name":
        paths = tuple(f"{stem}.{part}" for part in _SOURCES["name"])
    else:
        paths = _SOURCES.get(name, (name,)) if name == "name" or not catalogue.find(name) else (name,)
    for path in (path.replace("*", str(item)) for path in paths):
        if fact := catalogue.find(path) or catalogue.find(f"{path}.1"):
            yield fact
