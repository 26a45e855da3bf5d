"""One coupon's pages, as every output takes them."""

from dataclasses import dataclass

from designer.models.design.page import PageDesign
from designer.models.face.face import Face
from designer.print.page.display_list import Page
from designer.print.symbols.symbol import Symbol
from designer.support.findings import Finding

SHEETS = {"a4": (210.0, 297.0), "letter": (215.9, 279.4)}


@dataclass(frozen=True, slots=True)
class Printed:
    """One coupon on its paper: the front and perhaps a reverse, or a page design's pages. Stock has no face."""

    pages: tuple[Page, ...]
    findings: tuple[Finding, ...] = ()
    face: Face | None = None
    symbol: Symbol | None = None
    supplement: bytes = b""  # of a VDV entitlement, for the back office
    is_live: bool = False  # the marking: any other coupon is a specimen
    page_design: PageDesign | None = None
    frame_facts: frozenset[str] = frozenset()  # those that its frames show
