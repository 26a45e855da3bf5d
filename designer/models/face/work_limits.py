"""Bounds a design's work. Copies, repeats and placeholders multiply, so a small file can ask for much."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from designer.models.design.design import Coupon, Design
from designer.models.design.layout import Field, Layout
from designer.models.design.page import PageDesign
from designer.support import limits
from designer.support.errors import InputError
from designer.support.identity_cache import by_identity


@dataclass(slots=True)
class Workload:
    """The work that the coupons so far need, held against the limits."""

    coupons: int = 0
    parts: int = 0
    characters: int = 0

    def add_coupon(self, design: Design, coupon: Coupon, facts: Mapping[str, str]) -> None:
        """Counts a coupon before any work is done on it, whether or not its condition then holds."""
        self.coupons += 1
        if self.coupons > limits.COUPONS:
            raise InputError(f"The design makes more than {limits.COUPONS} coupons. Split the group.")
        parts, characters, pictures = _size(coupon.layout)
        if max(pictures, len(design.pictures)) > limits.PICTURES:
            raise InputError(f"The design has or shows more than {limits.PICTURES} pictures. Use fewer.")
        last_items: dict[str, int] = {}  # a list is as long as its last item says, gaps and all
        for fact in map(design.catalogue.find, (*facts, *coupon.layout.follows)):
            if fact and fact.item > last_items.get(fact.list, 0):
                last_items[fact.list] = fact.item
        barcode = design.barcode
        tables: list[Mapping[Any, str]] = [facts, design.flex, coupon.flex, barcode.dynamic]
        tables.append(barcode.head_elements)
        parts += sum(map(len, tables)) + len(design.waivers) + len(barcode.records) + sum(last_items.values())
        characters += sum(sum(map(len, table.values())) for table in tables)
        characters += sum(len(record.text) + len(record.hex) for record in barcode.records)
        if page := design.own_page:
            parts, characters = parts + len(page.frames), characters + _page_characters(page)
        self.add(parts, characters + len(coupon.reverse) + len(design.conditions))

    def add(self, parts: int, characters: int) -> None:
        """Count one coupon's work."""
        self.parts += parts
        self.characters += characters
        _require_small(parts, characters, 1)
        _require_small(self.parts, self.characters, limits.FULL_COUPONS)


def _require_small(parts: int, characters: int, coupons: int) -> None:
    whole, copies = ("A coupon", "repeat") if coupons == 1 else ("The design", "repeat and copy")
    for count, limit, what in (
        (parts, limits.COUPON_PARTS * coupons, "places, facts, list items and other parts"),
        (characters, limits.COUPON_CHARACTERS * coupons, "characters of text"),
    ):
        if count > limit:
            raise InputError(
                f"{whole} has more than {limit:,} {what}, with every {copies} counted. Use fewer."
            )


@by_identity
def _page_characters(page: PageDesign) -> int:
    """In one language."""
    return sum(
        sum(map(len, frame.texts)) - sum(sorted(map(len, (frame.text, *frame.versions.values())))[:-1])
        for frame in page.frames
    )


@by_identity
def _size(layout: Layout) -> tuple[int, int, int]:
    """The parts, the characters and the places of pictures."""
    parts = sum(
        map(len, (layout.blank, layout.obligations, layout.symbol_areas, layout.follows, layout.allows))
    )
    characters, pictures = sum(len(each.when) for each in layout.obligations), 0
    for element in layout.elements:
        texts = (element.text, element.otherwise) if isinstance(element, Field) else ()
        parts += element.place_count
        characters += element.place_count * sum(map(len, (element.name, element.when, *texts)))
        if element.picture:
            pictures += element.place_count
    return parts, characters, pictures
