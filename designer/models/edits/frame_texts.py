"""The texts that a frame prints: its own in each language, and the design's conditions of use."""

from designer.models.design.design import Design
from designer.models.design.page import Frame, PageDesign
from designer.models.design.settings import LongText
from designer.models.design.texts.placeholders import placeholders_in
from designer.models.edits import arrange_frames
from designer.support.stored_model import Stored


class _Conditions(Stored):
    """Checks the text alone. To check a whole design would slow each key."""

    conditions: LongText


def text_in(frame: Frame, language: str) -> str:
    """The text that a ticket in that language prints."""
    return frame.versions.get(language, frame.text)


def set_text(page: PageDesign, name: str, language: str, text: str) -> PageDesign:
    """Change the text that a ticket in that language prints: its version, or else the common text."""
    frame = page.frame(name)
    if frame and language in frame.versions:
        return arrange_frames.change(page, [name], versions=frame.versions | {language: text})
    return arrange_frames.change(page, [name], text=text)


def prints_conditions(frame: Frame) -> bool:
    return any(
        part.is_fact and part.name == "conditions" for text in frame.texts for part in placeholders_in(text)
    )


def with_conditions(design: Design, text: str) -> Design:
    """The conditions of use belong to the design, so they stay when its page design changes."""
    return design.model_copy(update=dict(_Conditions.checked({"conditions": text})))
