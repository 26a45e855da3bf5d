"""Text on the grid as elements in the printer's own fonts."""

from collections.abc import Iterable, Iterator

from designer.models.design.grid import COLUMNS, ROWS, Range
from designer.models.face.face import Face, Span, draw_rows
from designer.print.outputs.atb.language import PectabElement
from designer.print.outputs.printer_profiles import Atb
from designer.print.page.display_list import Text
from designer.support.findings import Finding, error, note, warning

_WIDE = ("R", "V")  # in public tables these letters take about twice the room of their text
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


def wide_fonts(texts: Iterable[Text], atb: Atb, *, narrow: bool) -> list[Finding]:
    used = {font_of(text, atb, small=narrow or text.small) for text in texts}
    return [
        warning(
            "atb-font",
            f"On most printers the font {letter} has double width, so texts would overprint."
            " Check the printer's manual, or remove the letter from the profile's fonts.",
            where="printer",
        )
        for letter in _WIDE
        if letter in used
    ]


def joined(texts: Iterable[tuple[PectabElement, str]], atb: Atb) -> list[tuple[PectabElement, str]]:
    """Neighbours in a row that have the same font, as one element. Only blanks of a cell's width can part them."""
    small = {atb.fonts.small, atb.fonts.small_bold} - {""}
    found: list[tuple[PectabElement, str]] = []
    for element, text in sorted(texts, key=lambda each: each[0].cells):
        ((row, column),) = element.cells
        if found and element.font not in small:
            last, before = found[-1]
            ((last_row, start),) = last.cells
            if (last_row, last.font) == (row, element.font) and len(before) <= column - start:
                length = max(last.length, column - start + element.length)
                found[-1] = last._replace(length=length), before.ljust(column - start) + text
                continue
        found.append((element, text))
    return found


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
