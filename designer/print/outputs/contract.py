"""The options that every output takes, and the part that its first stage gives."""

from dataclasses import dataclass
from typing import Generic, TypeVar

from designer.print.outputs.printer_profiles import Profile
from designer.print.page.printed import SHEETS
from designer.support.errors import InputError, choose
from designer.support.findings import Finding

_DPI = range(72, 2401)
Content = TypeVar("Content")


@dataclass(frozen=True, slots=True)
class PrintShop:
    """A PDF for a press: trim and bleed boxes, crop marks, and CMYK with black as K alone."""

    sheet: str = ""  # "a4" or "letter" for several coupons a sheet; otherwise one coupon a page
    bleed: float = 3.0  # mm
    crop_marks: bool = True
    flip: str = "auto"  # the edge about which the sheet is turned: "long", "short", or the left one

    def __post_init__(self) -> None:
        if self.sheet:
            object.__setattr__(self, "sheet", choose("The sheet", self.sheet, SHEETS))
        object.__setattr__(self, "flip", choose("The duplex edge", self.flip, ("auto", "long", "short")))
        if not 0 <= self.bleed <= 10:
            raise InputError(f"The bleed can't be {self.bleed:g} mm: use 0 to 10.")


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
