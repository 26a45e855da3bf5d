"""What a tagged PDF says of a ticket beyond what its pages show."""

from typing import NamedTuple

from designer.models.design.page import SIZES
from designer.models.design.texts.wording import words_of
from designer.print.page.printed import Printed


class FrameOutline(NamedTuple):
    name: str
    kind: str
    repeats: bool


class Outline(NamedTuple):
    language: str
    title: str
    frames: tuple[FrameOutline, ...] = ()  # in reading order

    def word(self, key: str) -> str:
        """In the ticket's language, or else in English, or else the key itself."""
        forms = words_of(self.language, {}).get(key) or words_of("en", {}).get(key, key)
        return forms if isinstance(forms, str) else forms[0]


def outline_of(printed: Printed) -> Outline | None:
    """None for a coupon, and for a sheet that is no ticket."""
    face, front = printed.face, printed.pages[0]
    if not face or (front.width, front.height) == SIZES["coupon"]:
        return None
    facts = face.facts
    title = next((" ".join(text.lines).strip() for text in face.printed if text.field.name == "title"), "")
    journey = " – ".join(filter(None, (facts.text("from_name"), facts.text("to_name"))))
    frames = printed.page_design.frames if printed.page_design else ()
    return Outline(
        face.layout.language or facts.text("language"),
        ", ".join(filter(None, (title or face.layout.title, journey, facts.text("ticket_number")))),
        tuple(FrameOutline(frame.name, frame.kind, bool(frame.repeat)) for frame in frames),
    )
