"""What a frame's placeholders and conditions can name: the facts, and values that are worked out for a page."""

from collections.abc import Iterator, Sequence
from decimal import ROUND_HALF_UP, Decimal
from functools import lru_cache
from itertools import pairwise

from designer.models.design.design import LOGO
from designer.models.design.grid import COLUMNS, ISSUER, TITLE
from designer.models.design.page import PAGE_NUMBERS
from designer.models.face.face import Face
from designer.models.face.page_facts import SHOWN
from designer.models.face.phrasing import Phrase
from designer.models.facts.catalogue import Catalogue
from designer.models.facts.facts import Facts
from designer.models.facts.moments import Moment
from designer.models.facts.stations import station_named
from designer.models.facts.values import Name, Value
from designer.support import limits

# What a page can name besides the facts.
PAGE_VALUES = {
    "title": "The document's title, as on the grid",
    "subtitle": "The title's second line",
    "issuer_line": "The issuer, as on the grid",
    "origin": "Where the journey starts",
    "destination": "Where the outward journey ends",
    "final_arrival": "The arrival there",
    "names": "The names of all travellers",
    "legs.*.changes": "A leg's connecting trains with their times",
    "returns": "Whether there is a way back",
    "validity": "The first and last day, where the grid shows them",
    "priced": "Whether the grid shows a price or a tariff",
    "vat_amount": "The VAT in the price",
    "net_price": "The price without VAT",
    "logo": "Whether the design has a logo",
    "symbol": "Whether the ticket has a symbol",
    "conditions": "The design's conditions of use",
    "reverse": "The text of the coupon's reverse",
    "page_number": "The number of this page",
    "page_count": "The number of the ticket's pages",
}
# Lists for a table, with the values of each item.
PAGE_LISTS = {"days": ("number", "date", "blank"), "remainder": ("label", "value", "statement")}
_CONNECTIONS = ("connections", "return_connections")
_BLANK_DATE = "____ . ____ . ________"
_CENT = Decimal("0.01")


def is_known(path: str, catalogue: Catalogue) -> bool:
    """Whether a path, with a number for its item, names a fact, a list or a value of the page."""
    path = path.removeprefix(SHOWN)
    head, _, rest = path.partition(".")
    if head in PAGE_LISTS and (not rest or rest.partition(".")[2] in PAGE_LISTS[head]):
        return True
    listed = f"{head}.*.{rest.partition('.')[2]}"
    return (
        path in PAGE_VALUES
        or listed in PAGE_VALUES
        or path in catalogue.lists
        or catalogue.find(path) is not None
    )


class PageValues:
    """A fact wins over a value of the page with the same name. `printed` collects the facts that frames show."""

    def __init__(self, face: Face) -> None:
        self.face, facts = face, face.facts
        self.printed: set[str] = set()
        self._lengths: dict[str, int] = {}
        self._sources = _sources(facts)
        worked_out = {
            **dict(_titles(face)),
            **dict(_on_the_grid(face)),
            **dict(_journey(facts) if _has_journey(face) else ()),
            **dict(_changes(face)),
            **dict(_vat(facts)),
            "names": _names(facts),
            "logo": LOGO in face.pictures,
            "symbol": face.has_symbol,
            "conditions": face.conditions,
            "reverse": face.reverse,
            **dict.fromkeys(PAGE_NUMBERS, 1),
        }
        self.values: dict[str, Value] = {**worked_out, **facts.values, **dict(_full_station_names(facts))}
        self.facts = Facts(self.values)  # for conditions
        for name in face.catalogue.lists:
            if items := facts.items(name):
                self._lengths[name] = len(items)
                self.values.setdefault(name, len(items))
        self.add_list("days", _days(facts))

    def length(self, name: str) -> int:
        return self._lengths.get(name, 0)

    def add_list(self, name: str, items: Sequence[tuple[Value | None, ...]]) -> None:
        self._lengths[name] = len(items)
        self.values.setdefault(name, len(items))
        for number, item in enumerate(items, 1):
            named = zip(PAGE_LISTS[name], item, strict=True)
            self.values.update({f"{name}.{number}.{key}": value for key, value in named if value is not None})

    def printed_facts(self) -> frozenset[str]:
        """By their stored names, with the facts that a worked-out value stands for."""
        names = {name.removeprefix(SHOWN) for name in self.printed}
        if any(name.startswith("days.") for name in names):
            names |= {"travel_days", "activated_days"}
        names |= {fact for name, facts in self._sources.items() if name in names for fact in facts}
        for name in tuple(names):
            value = self.values.get(name)
            if isinstance(value, Name):
                names |= {f"{name[:-4]}first_name", f"{name[:-4]}last_name"}
            elif isinstance(value, tuple):
                names |= {f"{name}.{item}" for item in range(1, len(value) + 1)}
        return frozenset(names)


def _titles(face: Face) -> Iterator[tuple[str, Value]]:
    spans = sorted(
        span
        for text in face.texts
        if text.at.row < TITLE.bottom and text.on_face and not text.pictogram and not text.field.small
        for span in text.spans
    )
    issuer, title = (
        [span.text for span in spans if span.row < zone.bottom and zone.column <= span.column < zone.right]
        for zone in (ISSUER, TITLE)
    )
    yield "issuer_line", " ".join(issuer)
    yield "title", title[0] if title else face.layout.title
    yield "subtitle", " ".join(title[1:])


def _on_the_grid(face: Face) -> Iterator[tuple[str, Value]]:
    values = face.facts.values
    paths = {path for text in face.printed for path in text.facts if path in values}
    if "name" in paths:
        paths |= {"first_name", "last_name"} & values.keys()
    for path in paths:
        yield SHOWN + path, values[path]
        if (fact := face.catalogue.find(path)) and fact.short:
            yield SHOWN + fact.path, values[path]
    ends: dict[str, Value] = {end: values[end] for end in ("valid_from", "valid_until") if end in paths}
    phrase = Phrase(face.locale, ends, frozenset(), COLUMNS)
    yield "validity", " – ".join(phrase.fill(f"{{{end}:date}}", end) for end in ends)
    yield "priced", "price" in paths or any(path.startswith("tariffs.") for path in paths)


def _has_journey(face: Face) -> bool:
    """A table of mixed documents gives stations to a railcard too, which is no ticket between them."""
    paths = (path for text in face.printed for path in text.facts)
    return face.layout.product.has_journey or any(path.endswith(("from_name", "to_name")) for path in paths)


def _journey(facts: Facts) -> Iterator[tuple[str, Value]]:
    legs = [leg for leg in facts.items("legs") if "from_name" in leg or "to_name" in leg]
    if not legs:
        return
    last = _last_outward(legs)
    yield "origin", _full_name(legs[0].text("from_name"))
    yield "destination", _full_name(last.text("to_name"))
    yield "returns", last is not legs[-1]
    if arrival := last.moment("arrival"):
        yield "final_arrival", arrival


def _sources(facts: Facts) -> dict[str, tuple[str, ...]]:
    """The facts that a value of the page shows."""
    legs = [leg for leg in facts.items("legs") if "from_name" in leg or "to_name" in leg]
    number = facts.items("legs").index(_last_outward(legs)) + 1 if legs else 1
    last = f"legs.{number}." if number > 1 else ""
    travellers = range(2, len(facts.items("travellers")) + 1)
    return {
        "origin": ("from_name",),
        "validity": ("valid_from", "valid_until"),
        "destination": (f"{last}to_name",),
        "final_arrival": (f"{last}arrival",),
        "names": ("name", *(f"travellers.{number}.name" for number in travellers)),
        **{
            f"legs.{number}.changes": tuple(path for path in facts if path.startswith(f"{name}."))
            for number, name in enumerate(_CONNECTIONS, 1)
            if facts.items(name)
        },
    }


def _changes(face: Face) -> Iterator[tuple[str, Value]]:
    """The further trains of the way out, which is the first leg, and of the way back."""
    pattern = face.settings.time_style.replace("hh", "%H").replace("mm", "%M")
    for number, name in enumerate(_CONNECTIONS, 1):
        trains = []
        for each in face.facts.items(name):
            time = f"{at.start:{pattern}}" if (at := each.moment("departure")) and at.time is not None else ""
            trains.append("\xa0".join(filter(None, (each.text("train_category"), each.text("train"), time))))
        if trains:
            yield f"legs.{number}.changes", ", ".join(filter(None, trains))


def _names(facts: Facts) -> str:
    names = (each.values.get("name") for each in facts.items("travellers"))
    return ", ".join(written_name(name) if isinstance(name, Name) else str(name) for name in names if name)


def written_name(name: Name) -> str:
    return f"{name.first} {name.last}".strip()


def _last_outward(legs: list[Facts]) -> Facts:
    """A journey that ends where it began turns at its longest stay, or without times in the middle."""
    if len(legs) < 2 or _full_name(legs[-1].text("to_name")) != _full_name(legs[0].text("from_name")):
        return legs[-1]
    stays = []
    for before, after in pairwise(legs):
        arrival, departure = before.moment("arrival") or before.moment("departure"), after.moment("departure")
        if not arrival or not departure:
            return legs[(len(legs) - 1) // 2]
        stays.append(departure.instant - arrival.instant)
    return legs[stays.index(max(stays))]


def _vat(facts: Facts) -> Iterator[tuple[str, Value]]:
    """The price includes the tax."""
    price, rate = facts.money("price"), facts.money("vat_rate")
    if price is not None and rate is not None:
        amount = (price * rate / (100 + rate)).quantize(_CENT, ROUND_HALF_UP)
        yield "vat_amount", amount
        yield "net_price", price - amount


def _days(facts: Facts) -> list[tuple[Value | None, ...]]:
    """A pass's days of travel, each with its date once it is activated, or else with room to write it."""
    dates = listed.days if (listed := facts.days("activated_days")) else ()
    count = min(max(facts.number("travel_days") or 0, len(dates)), limits.LIST_ITEMS)
    return [
        (day + 1, Moment(dates[day]), None) if day < len(dates) else (day + 1, None, _BLANK_DATE)
        for day in range(count)
    ]


def _full_station_names(facts: Facts) -> Iterator[tuple[str, Value]]:
    for number, leg in enumerate(facts.items("legs"), 1):
        for end in ("from_name", "to_name"):
            if name := leg.text(end):
                yield f"legs.{number}.{end}", _full_name(name)
                if number == 1:
                    yield end, _full_name(name)


@lru_cache(maxsize=4096)
def _full_name(name: str) -> str:
    """The station list's name, where this is the short one that the list has for the grid."""
    station = station_named(name) if name else None
    return station.name if station and name == station.short else name
