"""Edits of a brand's colours, and of a design that uses them."""

from collections.abc import Mapping
from typing import TypeVar

from designer.models.design.brand import Brand, Colour
from designer.models.design.design import LOGO, Design
from designer.models.edits.arrange import ACCENT, COLOUR_ATTRIBUTES, COLOUR_FORMS, free_name
from designer.models.edits.edits import set_elements
from designer.support.errors import InputError
from designer.support.stored_model import Stored

_FIRST_RGB = "#1768e5"
_Coloured = TypeVar("_Coloured", bound=Stored)


def add_colour(brand: Brand) -> tuple[Brand, str]:
    """The brand with one more colour, and its name. The first is the accent, which the templates use."""
    name = free_name("colour", brand.colours) if ACCENT in brand.colours else ACCENT
    return brand.changed(colours=brand.colours | {name: Colour(rgb=_FIRST_RGB)}), name


def set_colour(brand: Brand, name: str, **attributes: object) -> Brand:
    return brand.changed(colours=brand.colours | {name: brand.colours[name].changed(**attributes)})


def rename_colour(brand: Brand, old: str, new: str) -> Brand:
    new = "_".join(new.lower().split())
    if not new:
        raise InputError("A colour needs a name.")
    if new != old and new in brand.colours:
        raise InputError(f'The brand has a colour "{new}" already. Choose another name.')
    return brand.changed(colours={new if name == old else name: each for name, each in brand.colours.items()})


def remove_colour(brand: Brand, name: str) -> Brand:
    return brand.changed(colours={other: each for other, each in brand.colours.items() if other != name})


def with_brand(design: Design, brand: Brand) -> Design:
    """What used a renamed colour follows it. What used a removed one keeps it as "#rrggbb", but for the accent."""
    old, choices = design.brand, {}
    added = [name for name in brand.colours if name not in old.colours]
    for name in old.colours.keys() - brand.colours.keys():
        heir = next((new for new in added if brand.colours[new] == old.colours[name]), "")
        for form in COLOUR_FORMS:
            was = form.format(name)
            if heir:
                choices[was] = form.format(heir)
            elif brand.refusal(was):
                choices[was] = str(old.palette[was])
    return _recoloured(design, choices).model_copy(update={"brand": brand})


def with_logo(design: Design, logo: bytes) -> Design:
    """Without any bytes, the design has no logo."""
    pictures = {name: data for name, data in (design.pictures | {LOGO: logo}).items() if data}
    return design.model_copy(update={"pictures": pictures})


def _recoloured(design: Design, choices: Mapping[str, str]) -> Design:
    def changed(thing: _Coloured) -> _Coloured:
        now = {name: getattr(thing, name, "") for name in COLOUR_ATTRIBUTES}
        return thing.model_copy(update={name: choices[old] for name, old in now.items() if old in choices})

    if not choices:
        return design
    for index, coupon in enumerate(design.coupons):
        design = set_elements(design, index, {each.name: changed(each) for each in coupon.layout.elements})
    pages = {"page": design.page, "coupon_page": design.coupon_page}
    return design.model_copy(
        update={
            key: page.changed(frames=tuple(map(changed, page.frames))) for key, page in pages.items() if page
        }
    )
