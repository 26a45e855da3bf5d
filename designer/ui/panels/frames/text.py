"""The sections for a frame's text, its language versions and its type."""

from designer.models.design.colours import BLACK
from designer.models.design.page import Frame
from designer.models.design.texts.wording import languages
from designer.models.edits import frame_texts
from designer.ui.common.layouts import across
from designer.ui.panels.forms.controls import ALIGNS, Choice, Count, Flag, Measure, Toggles
from designer.ui.panels.forms.rows import Pair, Row, Section
from designer.ui.panels.forms.texts import MarkupBox, TextBox
from designer.ui.panels.frames.rows import FrameRows, of_kind

_VERTICALS = {
    "top": ("format-vertical-align-top", "At the top"),
    "middle": ("format-vertical-align-center", "In the middle"),
    "bottom": ("format-vertical-align-bottom", "At the bottom"),
}
_OVERFLOWS = {
    "grow": "Grow the frame",
    "flow": "Flow on",
    "shrink": "Shrink the type",
    "error": "Report an error",
}
_FONTS = {"text": "The brand's", "grid": "As on the grid"}
_IS_SET = of_kind("text", "table")


class TextForm:
    def __init__(self, rows: FrameRows) -> None:
        self._rows, self._document = rows, rows.document
        self._language: str | None = None  # of the version in the box; "" is the text for all others
        self.sections = (self._content(), *self._type())

    def reset(self) -> None:
        self._language = None

    @property
    def language(self) -> str:
        """Until another is chosen, the box shows what this ticket prints."""
        if self._language is not None:
            return self._language
        spoken = self._document.face.locale.language
        return spoken if spoken in self._rows.frame.versions else ""

    def _content(self) -> Section:
        rows, document = self._rows, self._document
        has_text = rows.shows(of_kind("text", "table", "symbol"), single=True)
        self._text = _with_marks(
            Row(
                document,
                "Text",
                MarkupBox(document),
                self._read,
                self._write,
                hint=self._hint,
                when=has_text,
                wide=True,
            )
        )
        self._text.caption.setText("The frame's own text")
        link = Row(
            document,
            "Link",
            TextBox(document),
            self._read,
            self._write,
            hint=self._hint,
            when=rows.shows(of_kind("qr"), single=True),
            about="It may hold facts: https://example.org/t/{ticket_number}",
            wide=True,
        )
        self._link, self._versions = (
            link,
            Row(
                document,
                "Language",
                Choice(self._languages),
                lambda: self.language,
                self._choose_language,
                when=rows.shows(of_kind("text", "table", "symbol", "qr"), single=True),
                about="A version for one language takes the place of the text for all. An empty one is removed.",
            ),
        )
        conditions = Row(
            document,
            "Conditions of use",
            MarkupBox(document, 10),
            lambda: document.design.conditions,
            lambda text, merge: document.edit(
                "Set the conditions", frame_texts.with_conditions(document.design, text), merge
            ),
            when=rows.shows(frame_texts.prints_conditions, single=True),
            about="The frame's text prints them as {conditions}. They stay when the page design changes.",
            wide=True,
        )
        return Section("Text", [_with_marks(conditions), self._text, link, self._versions])

    def _type(self) -> tuple[Section, Section]:
        rows = self._rows

        def has_columns(frame: Frame) -> bool:
            return frame.kind == "text" and max(frame.text_columns, frame.further_columns) > 1

        def flows_to_pages(frame: Frame) -> bool:
            return frame.kind == "text" and frame.overflow == "flow"

        def usual_heading() -> str:
            return ", ".join(f"{size:g}" for size in self._document.page.heading_sizes)

        size = rows.row("Size", Measure("pt"), "size", _IS_SET)
        leading = rows.row("Lines", Measure("×", 0.05), "leading", _IS_SET, about="Line spacing")
        parts = [
            Pair(size, leading),
            rows.row("Size", Measure("pt"), "size", of_kind("symbol")),
            rows.colour("Colour", "colour", of_kind("text", "table", "symbol"), "Standard", BLACK),
            rows.colour("Headings", "heading_colour", _IS_SET, "As the text", BLACK),
            rows.row("Align", Toggles(ALIGNS), "align", of_kind("text")),
            rows.row("Vertical", Toggles(_VERTICALS), "vertical", of_kind("text")),
            rows.row(
                "If too long", Choice(_OVERFLOWS), "overflow", _IS_SET, about="Flow goes on to further pages."
            ),
            rows.row("Columns", Count(), "text_columns", of_kind("text")),
            rows.row("Between", Measure(), "column_gap", has_columns, about="The gap between columns"),
        ]
        more = [
            rows.row("Font", Choice(_FONTS), "font", _IS_SET),
            rows.row("Heading size", Measure("pt"), "heading_size", _IS_SET, hint=usual_heading),
            rows.row("Paragraph gap", Measure(), "paragraph_gap", of_kind("text")),
            rows.row(
                "Later columns",
                Count(),
                "further_columns",
                flows_to_pages,
                about="On further pages, so many columns from margin to margin. 0 keeps the frame's.",
            ),
            rows.row("All in bold", Flag(), "bold", _IS_SET),
            rows.row("Print marks such as * and #", Flag(), "plain", of_kind("text")),
        ]
        return Section("Type", parts), Section("More type", more, folded=True)

    def _languages(self) -> dict[str, str]:
        versions = self._rows.frame.versions
        named = {code: code for code in versions} | languages()
        own = {code: f"{name}  ✓" if code in versions else name for code, name in named.items()}
        return {"": "All others" if versions else "All languages"} | own

    def _choose_language(self, code: str, _merge: str) -> None:
        self._language = code
        for row in (self._text, self._link):
            row.reset()
            row.refresh()

    def _read(self) -> str:
        frame = self._rows.frame
        return frame.versions.get(self.language, "") if self.language else frame.text

    def _hint(self) -> str:
        frame, code = self._rows.frame, self.language
        elsewhere = code and code != self._document.face.locale.language
        note = (
            f"The canvas shows it once the ticket is in {languages().get(code, code)}." if elsewhere else ""
        )
        self._versions.set_note(note)
        self._text.caption.setVisible(frame_texts.prints_conditions(frame))
        usual = {"table": "A heading above the table", "symbol": "A line under the symbol"}
        return (code and frame.text) or usual.get(frame.kind, "Text, or { for a fact")

    def _write(self, text: str, merge: str) -> None:
        self._language = code = self.language
        if not code:
            self._rows.write("text", text, merge)
            return
        versions = {each: own for each, own in (self._rows.frame.versions | {code: text}).items() if own}
        self._rows.change("Set text", merge, versions=versions)


def _with_marks(row: Row) -> Row:
    assert isinstance(row.control, MarkupBox)
    row.column.insertLayout(1, across(*row.control.marks, None, spacing=0))
    return row
