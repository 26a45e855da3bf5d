"""What a layout is sold as. `resources/products.toml` says what each product means to barcodes and stripe."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from designer.support.data_folders import shipped
from designer.support.errors import choose
from designer.support.storage import read_toml

OF_THE_RETURN = ("legs.2.", "return_connections.")
# Format 1 has a `document`, and its `template` told the products of one document apart.
_FORMAT_1_DOCUMENTS = {
    "open-ticket": "ticket",
    "reservation": "reservation-at-fare",
    **{
        name: name
        for name in ("group", "pass", "customer-card", "countermark", "car-carriage", "voucher", "vdv")
    },
}
_FORMAT_1_TEMPLATES = {
    "open-ticket": {
        "upgrade": "upgrade",
        "change-of-itinerary": "change-of-itinerary",
        **dict.fromkeys(("supplement-1", "supplement-2", "supplement-3"), "supplement"),
    },
    "reservation": {
        "reservation": "reservation",
        "boarding-pass": "boarding-pass",
        **dict.fromkeys(("", "ticket-reservation", "ticket-reservation-berth"), "ticket-reservation"),
        **dict.fromkeys(("supplement-1", "supplement-2", "supplement-3"), "train-supplement"),
    },
    "pass": dict.fromkeys(("eurail-pass", "eurail-control-voucher"), "eurail-pass"),
}


@dataclass(frozen=True, slots=True)
class Product:
    """A row of the table, whose head explains the columns."""

    name: str
    title: str
    fcb: str
    document: str = ""
    price_type: str = "travelPrice"
    barcodes: tuple[str, ...] = ("tlb+fcb", "tlb", "fcb", "dosipas")
    small: tuple[str, ...] = ()
    ssb: str = "ticket"
    stripe: str = ""
    own_layout: bool = False
    sparse: bool = False
    activated_by_day: bool = False
    train_bound: bool = False

    def __str__(self) -> str:
        return self.name

    @property
    def has_journey(self) -> bool:
        """Whether it leads from one station to another."""
        return self.document not in ("", "customer-card", "pass", "voucher")

    def followers(self, follows: Mapping[str, str], given: Mapping[str, str]) -> Mapping[str, str]:
        """Those of a layout's `follows` that apply. A train-bound ticket has no return until that has a fact."""
        if not self.train_bound or any(
            text and name.startswith(OF_THE_RETURN) for name, text in given.items()
        ):
            return follows
        return {name: leader for name, leader in follows.items() if not name.startswith(OF_THE_RETURN)}


@cache
def products() -> dict[str, Product]:
    rows = read_toml(shipped("resources", "products.toml"))
    for row in rows.values():
        row |= {key: tuple(value) for key, value in row.items() if isinstance(value, list)}
    return {name: Product(name, **row) for name, row in rows.items()}


def product_named(name: object) -> Product:
    return products()[choose("it", str(name), products())]


def format_1_product(document: str, template: str) -> str:
    document = choose("document", document, _FORMAT_1_DOCUMENTS)
    return _FORMAT_1_TEMPLATES.get(document, {}).get(template, _FORMAT_1_DOCUMENTS[document])
