"""The head of a home print: what the ticket is and where it goes, at a glance.

It repeats the face's own words and uses pictograms for labels, so it needs no wording of its own.
"""

from collections.abc import Iterator

from designer.models.design.grid import parse_range
from designer.models.face.face import Face
from designer.print.page.display_list import Box, Item, Line, Picture
from designer.print.page.paths import fitted
from designer.print.paper.face_items import caption
from designer.print.paper.pictograms import pictogram

ISSUER, _TITLE = parse_range("A2:B14"), parse_range("A15:B39")  # 918-2 1.2.3
_GREY = "#555555"
_ICON = 4.2
_STEP = 7.0
_LOGO_HEIGHT = 10.0


def heading_items(face: Face, area: Box, logo: Picture | None) -> Iterator[Item]:
    shown = (text for text in face.printed if not text.pictogram and not text.field.small)  # no labels
    spans = sorted(span for text in shown for span in text.spans)
    issuer, title = (
        [span.text for span in spans if span.row < zone.bottom and zone.column <= span.column < zone.right]
        for zone in (ISSUER, _TITLE)
    )
    if logo:
        room = Box(area.x, area.y + 4 - _LOGO_HEIGHT, area.width / 2, _LOGO_HEIGHT)
        yield Picture(fitted(logo.box.width, logo.box.height, room, "left"), logo.png, "data")
    else:
        yield caption(area.x, area.y + 3, " ".join(issuer), 3.8, area.width, bold=True)._replace(colour=_GREY)
    yield caption(area.x, area.y + 12.5, title[0] if title else face.layout.title, 8, area.width, bold=True)
    yield caption(area.x, area.y + 18.5, " ".join(title[1:]), 4.2, area.width)._replace(colour=_GREY)
    y = area.y + (22.5 if title[1:] else 17.5)
    yield Line(area.x, y, area.right, y, weight=0.5, layer="data")
    for name, text in _summary(face):
        y += _STEP
        yield from pictogram(name, Box(area.x, y - 3.55, _ICON * 1.25, _ICON), layer="data")
        yield caption(area.x + 8, y, text, 4.2, area.width - 8, bold=name == "train")


def _summary(face: Face) -> list[tuple[str, str]]:
    """Only facts that the face shows too."""
    shown = {path.rpartition(".")[2] for text in face.printed for path in text.facts}
    shown |= {"first_name", "last_name"} if "name" in shown else set()

    def joined(between: str, *names: str) -> str:
        return between.join(filter(None, (face.facts.text(name) for name in names if name in shown)))

    def day(name: str, *, timed: bool) -> str:
        moment = face.facts.moment(name) if name in shown else None
        if not moment:
            return ""
        return f"{moment.day:%d.%m.%Y}" + (f"  {moment.time:%H:%M}" if timed and moment.time else "")

    validity = " – ".join(filter(None, (day("valid_from", timed=False), day("valid_until", timed=False))))
    lines = (
        ("train", joined(" – ", "from_name", "to_name")),
        ("date", day("departure", timed=True) or validity),
        ("passenger", joined(" ", "first_name", "last_name")),
    )
    return [(name, text) for name, text in lines if text]
