"""A finding with its place on a page."""

from typing import NamedTuple

from designer.print.page.display_list import Box
from designer.support.findings import Finding

# What each of `verify`'s own rules is called in a report.
KINDS = {
    "ink-barcode": "The ink contradicts the barcode",
    "field-moved": "A field is out of place",
    "obligatory-missing": "An obligatory field is missing",
    "field-missing": "A field of the design is missing",
    "field-text": "A field has other text than the design",
    "extra-text": "Text that the design doesn't have",
    "not-printed": "The barcode holds text that isn't printed",
    "grid-shifted": "The grid is shifted",
    "grid-pitch": "The grid has another pitch",
    "no-grid": "No grid was found",
    "paper-size": "The paper has another size",
    "frame-moved": "A frame is out of place",
    "frame-text": "A frame has other text than the design",
    "frame-missing": "A frame is missing",
    "symbol-module": "The symbol is too small",
    "symbol-size": "The symbol has another size",
    "symbol-moved": "The symbol is out of place",
    "symbol-correction": "The symbol has too little correction",
    "quiet-zone": "The symbol's quiet zone isn't clear",
    "unreadable-symbol": "A symbol can't be read",
    "no-barcode": "There is no barcode",
    "other-barcode": "The barcode is of another kind",
    "seal-invalid": "The seal is broken",
    "unknown-key": "The seal's key is unknown",
    "repeated-number": "A ticket number is used twice",
    "unread": "The ink was not read",
    "no-ticket": "A file can't be used",
}


class Mark(NamedTuple):
    finding: Finding
    page: int = 0  # 0 is the ticket's own
    box: Box | None = None  # what is printed
    due: Box | None = None  # where it should be


def way(dx: float, dy: float, least: float = 0.3) -> str:
    """A distance on the page in words."""
    parts = ((dx, "to the right" if dx > 0 else "to the left"), (dy, "down" if dy > 0 else "up"))
    least = min(least, max(abs(dx), abs(dy)))
    return " and ".join(f"{abs(by):.1f} mm {side}" for by, side in parts if abs(by) >= least)
