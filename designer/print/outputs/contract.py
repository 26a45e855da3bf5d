"""The options that every output takes, and the part that its first stage gives."""

import re
from dataclasses import dataclass
from typing import Generic, TypeVar

from designer.print.outputs.printer_profiles import Profile
from designer.print.page.press_profile import PressProfile
from designer.print.page.printed import SHEETS
from designer.support.errors import InputError, choose, suggest
from designer.support.findings import Finding

PRESS_SHEETS = SHEETS | {"a3": (297.0, 420.0), "sra3": (320.0, 450.0)}
SHEET_SIDE = (50, 2000)  # mm
_SIZE = re.compile(r"(\d{1,5}(?:[.,]\d{1,2})?) ?[x×] ?(\d{1,5}(?:[.,]\d{1,2})?)(?: ?mm)?")
_DPI = range(72, 2401)
Content = TypeVar("Content")


def _sheet_named(text: str) -> str:
    """One of `PRESS_SHEETS`, or a size in the form 320x450."""
    if (name := text.strip().lower()) in PRESS_SHEETS:
        return name
    if not (size := _SIZE.fullmatch(name)):
        raise InputError(
            f'The sheet can\'t be "{text}": use one of {", ".join(PRESS_SHEETS)}, or its width and height in mm,'
            f" as in 330x488.{suggest(name, PRESS_SHEETS)}"
        )
    sides = [float(side.replace(",", ".")) for side in size.groups()]
    if not SHEET_SIDE[0] <= min(sides) <= max(sides) <= SHEET_SIDE[1]:
        raise InputError(
            f'The sheet can\'t be "{text}": give each side in mm, from {SHEET_SIDE[0]} to {SHEET_SIDE[1]}.'
        )
    return "{:g}x{:g}".format(*sides)


@dataclass(frozen=True, slots=True)
class PrintShop:
    """A PDF for a press: trim and bleed boxes, crop marks, and CMYK with black as K alone."""

    sheet: str = ""  # a name or a size, for several coupons a sheet; otherwise one coupon a page
    bleed: float = 3.0  # mm
    crop_marks: bool = True
    flip: str = "auto"  # the edge about which the sheet is turned: "long", "short", or the left one
    cut_and_stack: bool = False  # numbers run down through the pile of sheets
    profile: PressProfile | None = None  # makes it PDF/X-4, with this as its output intent

    def __post_init__(self) -> None:
        if self.sheet:
            object.__setattr__(self, "sheet", _sheet_named(self.sheet))
        elif self.cut_and_stack:
            raise InputError("Cut and stack is an order of the coupons on sheets. Choose a sheet as well.")
        object.__setattr__(self, "flip", choose("The duplex edge", self.flip, ("auto", "long", "short")))
        if not 0 <= self.bleed <= 10:
            raise InputError(f"The bleed can't be {self.bleed:g} mm: use 0 to 10.")

    @property
    def sheet_sizes(self) -> tuple[tuple[float, float], ...]:
        """A sheet with a name may lie either way. One with a size lies as given."""
        if size := PRESS_SHEETS.get(self.sheet):
            return size, (size[1], size[0])
        width, height = self.sheet.split("x")
        return ((float(width), float(height)),)


@dataclass(frozen=True, slots=True)
class OutputOptions:
    dpi: int = 300  # of a PNG
    mono: bool = False  # a PNG of black and white dots, as a thermal printer makes them
    shop: PrintShop | None = None
    title: str = ""
    printer: Profile | None = None  # its offsets shift every output

    def __post_init__(self) -> None:
        if self.dpi not in _DPI:
            raise InputError(f"The resolution can't be {self.dpi} dpi: use {_DPI[0]} to {_DPI[-1]}.")


@dataclass(frozen=True, slots=True)
class Part(Generic[Content]):
    """A coupon made ready for one kind of file. It can be pickled, so a worker process can make it."""

    content: Content
    findings: tuple[Finding, ...] = ()
