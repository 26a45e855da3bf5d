"""Text on the grid as elements in the printer's own fonts."""

from collections.abc import Iterable, Iterator

from designer.models.design.grid import COLUMNS, ROWS, Range
from designer.models.face.face import Face, Span, draw_rows
from designer.print.outputs.atb.language import PectabElement
from designer.print.outputs.printer_profiles import Atb
from designer.print.page.display_list import Text
from designer.support.findings import Finding, error, note

_AS_GRAPHICS = 'or print text as graphics: the profile atb-graphics, or text = "graphics" in your own.'


def unsendable(text: str, atb: Atb) -> str:
    """The characters that would break the stream, or that the code page lacks."""
    return "".join(
        letter
        for letter in dict.fromkeys(text)
        if letter in atb.markers
        or letter < " "
        or letter == "\x7f"
        or not letter.encode(atb.code_page, "ignore")
    )


def refusal(text: Text, atb: Atb) -> Finding | None:
    if not (letters := unsendable(text.text, atb)):
        return None
    if marker := next((letter for letter in letters if letter in atb.markers), ""):
        rule, message = (
            "atb-marker",
            f'"{marker}" steers an ATB printer and would break the stream. Remove it, ',
        )
    else:
        listed = ", ".join(f'"{letter}"' for letter in letters[:5])
        rule, message = (
            "atb-code-page",
            f"The printer's code page {atb.code_page} lacks {listed}. Set another, ",
        )
    return error(rule, message + _AS_GRAPHICS, where=text.field, cells=str(text.cells))


def font_of(text: Text, atb: Atb, *, small: bool) -> str:
    fonts = atb.fonts
    if small:
        return (text.bold and fonts.small_bold) or fonts.small
    return (text.bold and fonts.bold) or (text.italic and fonts.italic) or fonts.normal


def lost_styles(texts: Iterable[Text], atb: Atb, *, narrow: bool) -> list[Finding]:
    fonts, lost = atb.fonts, set()
    for text in texts:
        small = narrow or text.small
        if text.bold and not (fonts.small_bold if small else fonts.bold):
            lost.add("small bold" if small else "bold")
        if text.italic and font_of(text, atb, small=small) != (fonts.italic or None):
            lost.add("italic")
    message = f"The profile names no {' or '.join(sorted(lost))} font, so that text is printed plain."
    return [note("atb-font", message, where="printer")] if lost else []


def as_fields(texts: Iterable[Text], face: Face | None, atb: Atb) -> Iterator[tuple[PectabElement, str]]:
    """An element for each line of a field, as wide as the field, so that every ticket fits the same table."""
    ranges: dict[str, list[Range]] = {}
    for filled in face.printed if face else ():
        ranges.setdefault(filled.field.name, []).append(filled.at)
    for text in texts:
        if not (cells := text.cells):
            continue
        at = next((at for at in ranges.get(text.field, ()) if at.contains(cells)), cells)
        # Blanks in the small font are narrower than a cell, and can't align a text.
        column = cells.column if text.small else at.column
        element = PectabElement(
            at.right - column, ((cells.row, column),), font=font_of(text, atb, small=text.small)
        )
        yield element, " " * (cells.column - column) + text.text


def as_rows(texts: list[Text], atb: Atb) -> Iterator[tuple[PectabElement, str]]:
    """An element for each whole row, which keeps the columns aligned in the small font."""
    for font in dict.fromkeys(font_of(text, atb, small=True) for text in texts):
        spans = (
            Span(text.cells.row, text.cells.column, text.text)
            for text in texts
            if text.cells and font_of(text, atb, small=True) == font
        )
        for row, line in enumerate(draw_rows(spans, ROWS)):
            if line:
                yield PectabElement(COLUMNS, ((row, 0),), font=font), line
