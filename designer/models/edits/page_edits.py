"""Edits that choose a design's page design, replace it, or give it another size."""

from collections.abc import Mapping

from designer.models.design.design import Design
from designer.models.design.page import Frame, PageDesign
from designer.models.design.page_files import load_page, page_in_use
from designer.support.errors import InputError

PAGE_OPTIONS = ("page", "page.size", "page.width", "page.height")
_LOWERED = {"top": 0.0, "middle": 0.5, "bottom": 1.0}
_OVERRIDES = {"grid": ("grid_left", "grid_top", "pitch"), "symbol": ("symbol_left", "symbol_top")}


def with_page(design: Design, page: PageDesign) -> Design:
    """The design with this page design, and the paper that it implies.

    The paper's own measures for the grid or the symbol give way when that frame is moved.
    """
    if page.size == "coupon":
        paper = design.paper.changed(kind="compact") if design.paper.kind == "a4" else design.paper
        return design.model_copy(update={"coupon_page": page, "paper": paper})
    before, changes = page_in_use(design), dict[str, object](kind="a4")
    for kind, names in _OVERRIDES.items():
        if _places(before, kind) != _places(page, kind):
            changes |= dict.fromkeys(names, 0)
    is_same = all(getattr(design.paper, name) == value for name, value in changes.items())
    paper = design.paper if is_same else design.paper.changed(**changes)
    return design.model_copy(update={"page": page, "paper": paper})


def choose_page(design: Design, name: str) -> Design:
    """Copy a page design into the design, by its id or its file. Its pictures replace those of the same names."""
    page, pictures = load_page(name)
    paged = with_page(design, design.taken.on_page(page))
    return paged.model_copy(update={"pictures": design.pictures | pictures}) if pictures else paged


def set_page_options(design: Design, options: Mapping[str, str]) -> Design:
    """A width or a height implies the size "own"."""
    if "page" in options:
        design = choose_page(design, options["page"])
    sizes = {name.removeprefix("page."): text for name, text in options.items() if name != "page"}
    if not sizes:
        return design
    if design.paper.kind != "a4":
        design = design.model_copy(update={"paper": design.paper.changed(kind="a4")})
    return with_page(design, resized(page_in_use(design), **sizes))


def resized(
    page: PageDesign, size: str = "own", width: float | str | None = None, height: float | str | None = None
) -> PageDesign:
    """The page on another paper. Frames stay centred on a wider one, and are narrowed on a narrower one.

    Each keeps its distance from the edge that is its anchor, and one that spans the paper still does.
    """
    old_width, old_height = page.paper_size
    lengths = {"width": width or old_width, "height": height or old_height}
    wanted = PageDesign.checked({"size": size, "margins": (0, 0, 0, 0)} | lengths)
    if "coupon" in (page.size, wanted.size):
        raise InputError(
            "A coupon has one size. Choose a page design first, or a4, letter or own as the size."
        )
    if wanted.size != "own" and (width or height):
        raise InputError(
            f"The size {wanted.size} has its own width and height. Leave them out, or choose own."
        )
    new_width, new_height = wanted.paper_size
    scale, shift = min(new_width / old_width, 1), max(new_width - old_width, 0) / 2

    def across(x: float) -> float:
        return x if x <= 0 else x + new_width - old_width if x >= old_width else x * scale + shift

    def moved(frame: Frame) -> Frame:
        left, right = across(frame.x), across(frame.x + frame.width)
        if frame.kind in ("symbol", "qr"):  # they would no longer scan
            left = max(min((left + right - frame.width) / 2, new_width - frame.width), 0)
            right = left + frame.width
        spans, more = frame.y <= 0 and frame.y + frame.height >= old_height, new_height - old_height
        top = frame.y + (0 if spans else _LOWERED[frame.anchor] * more)
        tall = frame.height + (more if spans else 0)
        place = {"x": left, "y": top, "width": right - left, "height": tall}
        return frame.changed(**{name: round(length, 2) for name, length in place.items()})

    left, top, right, bottom = page.margins
    margins = (round(left * scale + shift, 2), top, round(right * scale + shift, 2), bottom)
    own = {"width": new_width, "height": new_height} if wanted.size == "own" else {}
    return page.changed(size=wanted.size, margins=margins, frames=tuple(map(moved, page.frames)), **own)


def _places(page: PageDesign, kind: str) -> list[tuple[float, float, float]]:
    return [(frame.x, frame.y, frame.width) for frame in page.frames if frame.kind == kind]
