"""Holds each colour's CMYK against its RGB."""

from colorsys import rgb_to_hls
from functools import lru_cache

from designer.models.design.brand import Brand, Colour
from designer.models.design.colours import levels_of
from designer.support.findings import Finding, warning

# Real inks lie some way from the arithmetic of CMYK, so only a plain difference counts.
_OTHER_HUE, _OTHER_LIGHTNESS, _COLOURFUL = 55 / 360, 0.35, 0.2


@lru_cache(maxsize=16)
def ink_findings(brand: Brand) -> tuple[Finding, ...]:
    """A warning for each colour whose CMYK is another colour, as after a change of its RGB alone."""
    return tuple(
        warning(
            "colour-inks",
            f"{colour.rgb} shows on the screen, but CMYK {' '.join(f'{level:g}' for level in colour.cmyk)}"
            " prints another colour. Change or remove the CMYK.",
            where=f"colours.{name}",
        )
        for name, colour in brand.colours.items()
        if colour.cmyk and _differs(colour)
    )


def _differs(colour: Colour) -> bool:
    *inks, black = (level / 100 for level in colour.cmyk)
    both = levels_of(colour.rgb), [(1 - ink) * (1 - black) for ink in inks]
    hue, lightness, _ = (abs(a - b) for a, b in zip(*(rgb_to_hls(*each) for each in both), strict=True))
    have_hues = all(max(each) - min(each) > _COLOURFUL for each in both)
    return lightness > _OTHER_LIGHTNESS or (have_hues and min(hue, 1 - hue) > _OTHER_HUE)
