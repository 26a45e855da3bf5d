"""A frame's type and colours, in a brand."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from designer.models.design.brand import Brand
from designer.models.design.page import Align, Frame, PageDesign
from designer.print.page import fonts
from designer.print.page.display_list import MM_PER_INCH
from designer.support.findings import Finding, error
from designer.support.identity_cache import by_identity

MM_PER_POINT = MM_PER_INCH / 72


class Style(NamedTuple):
    """All that decides how a text is set. Sizes are mm to the em."""

    frame: str
    brand: Brand
    in_grid_font: bool
    size: float
    heading_sizes: tuple[float, float, float]
    leading: float
    paragraph_gap: float
    bold: bool
    colour: str
    heading_colour: str
    align: Align
    plain: bool

    def font(self, bold: bool = False, italic: bool = False) -> fonts.Font:
        if self.in_grid_font:
            return fonts.grid_font(self.brand, bold, italic) or fonts.fixed_font(bold, italic)
        return fonts.font_of(self.brand, bold, italic)

    def scaled(self, share: float) -> "Style":
        first, second, third = (size * share for size in self.heading_sizes)
        gap = self.paragraph_gap * share
        return self._replace(size=self.size * share, heading_sizes=(first, second, third), paragraph_gap=gap)


@dataclass(frozen=True, slots=True, eq=False)
class Theme:
    """What all frames of a page design share."""

    brand: Brand
    heading_sizes: tuple[float, float]


@dataclass(frozen=True, slots=True, eq=False)
class Look:
    """An unchanged frame keeps the very same object, so that its lines can be cached by identity."""

    frame: Frame
    style: Style
    fill: str
    stroke: str
    rules: str
    is_numbered: bool
    findings: tuple[Finding, ...]


@by_identity
def theme_of(page: PageDesign, brand: Brand) -> Theme:
    return _theme(brand, page.accent, page.heading_sizes)


@lru_cache(maxsize=32)
def _theme(brand: Brand, accent: str, heading_sizes: tuple[float, float]) -> Theme:
    if accent and "accent" not in brand.colours:
        own = Brand.checked({"colours": {"accent": brand.colour(accent)}})
        brand = brand.model_copy(update={"colours": brand.colours | own.colours})
    return Theme(brand, heading_sizes)


@by_identity
def look_of(frame: Frame, theme: Theme) -> Look:
    brand, own = theme.brand, frame.heading_size
    first, second, third = (MM_PER_POINT * (own or size) for size in (*theme.heading_sizes, frame.size))
    colour = brand.colour(frame.colour)
    style = Style(
        frame.name,
        brand,
        frame.font == "grid",
        frame.size * MM_PER_POINT,
        (first, second, third),
        frame.leading,
        frame.paragraph_gap,
        frame.bold,
        colour,
        brand.colour(frame.heading_colour, colour),
        frame.align,
        frame.plain,
    )
    choices = (frame.fill, frame.stroke, frame.colour, frame.heading_colour, frame.rules)
    refusals = filter(None, map(brand.refusal, choices))
    # Like text, an outline is black where the brand has no accent.
    is_bare = not frame.fill and frame.kind in ("box", "line")
    return Look(
        frame,
        style,
        brand.colour(frame.fill, ""),
        brand.colour(frame.stroke) if is_bare or frame.stroke else "",
        brand.colour(frame.rules, ""),
        frame.is_numbered,
        tuple(error("unknown-colour", refusal, where=frame.name) for refusal in refusals),
    )
