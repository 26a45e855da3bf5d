"""A picture's file as items of the display list."""

from functools import lru_cache
from typing import Literal, NamedTuple

from designer.models.design.brand import NO_BRAND, Brand
from designer.models.design.colours import Ink
from designer.print.page.display_list import WHOLE, Box, Layer, Picture
from designer.print.page.paths import fitted
from designer.support.errors import InputError
from designer.support.findings import Finding, error, note, warning

Fit = Literal["contain", "cover", "stretch"]
_LARGE = 70.0  # mm from which a picture keeps enough dots for a whole page


class PlacedPicture(NamedTuple):
    items: tuple[Picture, ...]
    findings: tuple[Finding, ...]


@lru_cache(maxsize=128)
def picture_items(
    data: bytes,
    room: Box,
    fit: Fit = "contain",
    crop: Box = WHOLE,
    *,
    align: str = "centre",
    layer: Layer = "preprinted",
    where: str = "",
    cells: str = "",
    description: str = "",
    brand: Brand = NO_BRAND,
) -> PlacedPicture:
    """The part `crop` of a picture, in shares of its width and height, placed in `room`.

    "contain" shows all of that part, "cover" fills the room and cuts off the rest, and "stretch" distorts it.
    A press prints an SVG's colours with those inks of the `brand` that look the same.
    A file that can't be used gives an error and no item.
    """
    from designer.print.page.logos import read_logo  # Pillow is slow to import

    try:
        logo = read_logo(data, large=max(room.width, room.height) > _LARGE)
    except InputError as cause:
        return PlacedPicture((), (error("picture", str(cause), where=where, cells=cells),))
    if min(room.width, room.height, crop.width, crop.height) <= 0:
        return PlacedPicture((), ())
    width, height = logo.width * crop.width, logo.height * crop.height
    box = fitted(width, height, room, align) if fit == "contain" else room
    if fit == "cover":
        crop = fitted(room.width / logo.width, room.height / logo.height, crop, align)
    findings = [note("picture-form", text, where=where, cells=cells) for text in logo.notes]
    if logo.has_text:
        advice = (
            "The SVG's text is set in the ticket's font, and the SVG is drawn as dots."
            " Convert the text to outlines, to keep its own font and stay vector."
        )
        findings.append(warning("picture-text", advice, where=where, cells=cells))
    inks = tuple(ink for colour in brand.colours.values() if isinstance(ink := colour.ink, Ink))
    picture = Picture(box, logo.png, layer, crop, where, description, logo.drawing, logo.form, inks)
    return PlacedPicture((picture,), tuple(findings))
