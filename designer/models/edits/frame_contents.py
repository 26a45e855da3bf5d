"""What frames need of their design: pictures, and on the clipboard also colours, words and own facts."""

from collections.abc import Mapping

from designer.models.design.design import LOGO, Design
from designer.models.design.page import PageDesign
from designer.models.design.page_files import page_in_use
from designer.models.design.texts.placeholders import placeholders_in
from designer.models.edits import arrange, arrange_frames
from designer.models.edits.arrange_frames import Area
from designer.models.edits.page_edits import with_page
from designer.support import limits
from designer.support.errors import InputError


def tidied(before: Design, after: Design) -> Design:
    """The later design without the pictures that only the earlier one's page showed. The logo stays."""
    old = (arrange.pictures_on(page) for page in (before.page, before.coupon_page) if page)
    return arrange.without_unused(after, set[str]().union(*old) - {LOGO})


def change_page(design: Design, page: PageDesign) -> Design:
    return tidied(design, with_page(design, page))


def with_frame_picture(design: Design, page: PageDesign, name: str, data: bytes) -> Design:
    """Give a frame of `page` a picture. A frame that shows the logo replaces the logo."""
    frame = page.frame(name)
    if frame and frame.picture == LOGO:
        return change_page(design.model_copy(update={"pictures": design.pictures | {LOGO: data}}), page)
    design, picture = _with_picture(design, "picture", data)
    return change_page(design, arrange_frames.change(page, [name], picture=picture, crop=(0, 0, 0, 0)))


def with_ground(design: Design, ground: str, data: bytes) -> Design:
    """Set the page's "letterhead" or "underlay". Without any bytes, it has none."""
    design, picture = _with_picture(design, ground, data) if data else (design, "")
    return change_page(design, page_in_use(design).changed(**{ground: picture}))


def copy(design: Design, areas: Mapping[str, Area]) -> Design:
    """A design of these frames alone."""
    frames = arrange_frames.copy(page_in_use(design), areas)
    page = PageDesign.checked({"frames": frames})
    named = {part.name for frame in frames for text in frame.texts for part in placeholders_in(text)}
    return Design(
        page=page,
        own_facts={name: fact for name, fact in design.own_facts.items() if name in named},
        facts={name: text for name, text in design.facts.items() if name in named & design.own_facts.keys()},
        wording=design.wording,
        brand=arrange.colours_alone(design.brand, frames),
        pictures={name: data for name, data in design.pictures.items() if name in arrange.pictures_on(page)},
    )


def paste(design: Design, clip: Design, number: int) -> tuple[Design, list[str]]:
    """Add copied frames to a page, counted from 1, and return their names. They keep to a smaller paper."""
    design, frames = arrange.adopted(design, clip, clip.page.frames if clip.page else ())
    if not frames:
        return design, []
    page = page_in_use(design)
    x, y, width, height = arrange_frames.bounds((each.x, each.y, each.width, each.height) for each in frames)
    across = max(min(page.paper_size[0] - x - width, 0), -max(x, 0))
    down = max(min(page.paper_size[1] - y - height, 0), -max(y, 0))
    frames = [
        each.changed(page=number, x=round(each.x + across, 2), y=round(each.y + down, 2)) for each in frames
    ]
    page, names = arrange_frames.paste(page, frames)
    return with_page(design.model_copy(update={"facts": clip.facts | design.facts}), page), names


def _with_picture(design: Design, wanted: str, data: bytes) -> tuple[Design, str]:
    same = (name for name, kept in design.pictures.items() if kept == data)
    name = next(same, None) or arrange.free_name(wanted, design.pictures)
    if name not in design.pictures and len(design.pictures) >= limits.PICTURES:
        raise InputError(f"A design holds at most {limits.PICTURES} pictures. Remove one first.")
    return design.model_copy(update={"pictures": design.pictures | {name: data}}), name
