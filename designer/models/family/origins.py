"""What a design would be without any change of its own: its templates and page, with what it took."""

from contextlib import suppress

from designer.models.design.design import Design
from designer.models.design.layout import Field, Layout
from designer.models.design.page import NO_COUPON_FRAMES, PageDesign
from designer.models.design.page_files import classic_page, load_page, page_files
from designer.models.design.shared import Part, SharedField, SharedFrame, SharedShape, Taken
from designer.models.library.issuer_profiles import take
from designer.models.library.shipped_templates import blank_design, shipped_files, shipped_template
from designer.support.errors import InputError

PAGES = ("page", "coupon_page")


def page_of(design: Design, slot: str) -> PageDesign:
    return getattr(design, slot) or usual_page(slot)


def usual_page(slot: str) -> PageDesign:
    return classic_page() if slot == "page" else NO_COUPON_FRAMES


def taken_page(taken: Taken, slot: str) -> PageDesign | None:
    return taken.page if taken.page and (taken.page.size == "coupon") == (slot == "coupon_page") else None


def unchanged(design: Design, taken: Taken) -> Design:
    """With the design's own coupons and choice of page, so that the two can be compared part by part."""
    sources = _templates_of(design)
    first = next(filter(None, (source for source, _ in sources)), None) or blank_design()
    # A sample that was cleared or that followed another fact is no choice of the user's.
    facts = {name: text for name, text in first.facts.items() if name in design.facts | design.taken.facts}
    facts |= {name: text for name, text in design.samples.items() if design.facts.get(name) == text}
    coupons = tuple(
        coupon.model_copy(
            update={"layout": _layout(design, coupon.layout, source.coupons[at].layout if source else None)}
        )
        for coupon, (source, at) in zip(design.coupons, sources, strict=True)
    )
    pages = {slot: _page(design, taken, slot) for slot in PAGES}
    origin = first.model_copy(
        update={"facts": facts, "coupons": coupons, "own_facts": design.own_facts} | pages
    )
    return take(origin, taken.model_copy(update={"page": None}))


def _templates_of(design: Design) -> list[tuple[Design | None, int]]:
    """Each coupon's template, and its place there. A set may change the documents in it."""
    names = [coupon.layout.template for coupon in design.coupons]
    sets = (name for name, path in shipped_files().items() if path.parent.name == "sets" and len(names) > 1)
    for each in filter(None, map(shipped_template, sets)):
        if [coupon.layout.template for coupon in each.coupons] == names:
            return [(each, index) for index in range(len(names))]
    return [(shipped_template(name), 0) for name in names]


def _layout(design: Design, own: Layout, template: Layout | None) -> Layout:
    template = template or Layout(template=own.template)
    taken = design.taken.on_layout(template).elements
    fields, shapes = (
        (*usual, *_bare(parts, (*template.elements, *taken)))
        for usual, parts in ((template.fields, own.fields), (template.shapes, own.shapes))
    )
    return template.model_copy(update={"fields": fields, "shapes": shapes})


def _page(design: Design, taken: Taken, slot: str) -> PageDesign:
    own, before = page_of(design, slot), taken_page(design.taken, slot)
    pages = (taken_page(taken, slot), before)
    usual = next((page for page in pages if page and page.id == own.id), None) or source_page(own, slot)
    known = (*usual.frames, *design.taken.on_page(before if before and before.id == own.id else usual).frames)
    return usual.model_copy(update={"frames": (*usual.frames, *_bare(own.frames, known))})


def source_page(own: PageDesign, slot: str) -> PageDesign:
    """The page design that it started from, or an empty one if that is not installed."""
    with suppress(InputError):
        if own.id in page_files() and "." not in own.id:  # a design never names a file that is then read
            page = load_page(own.id)[0]
            if (page.size == "coupon") == (slot == "coupon_page"):
                return page
    return (NO_COUPON_FRAMES if slot == "coupon_page" else PageDesign.checked({})).model_copy(
        update={"id": own.id}
    )


def _bare(own: tuple[Part, ...], known: tuple[Part, ...]) -> list[Part]:
    """What the design added itself, with no attribute set. A profile can then restyle it by its name."""
    names = {part.name for part in known}
    return [bare(part) for part in own if part.name not in names]


def bare(part: Part) -> Part:
    kind = SharedField if isinstance(part, Field) else SharedShape if hasattr(part, "at") else SharedFrame
    return kind.bare(part.name)
