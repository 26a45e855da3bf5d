"""The panel for the selected fields and shapes. With several, it edits the attributes they share."""

import re
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy

from designer.models.design.colours import BLACK
from designer.models.design.design import LOGO
from designer.models.design.layout import Field, Repeat, Shape
from designer.models.design.texts.placeholders import FORMATS
from designer.models.edits import arrange
from designer.models.face.typeset import needed_facts
from designer.models.face.used_facts import facts_used
from designer.models.facts.values import value_text
from designer.print.paper import pictograms
from designer.support.errors import InputError
from designer.support.findings import Finding
from designer.support.text import counted
from designer.ui.common.icons import icon
from designer.ui.common.layouts import across, down, holding
from designer.ui.common.widgets import ask_picture, button, label, reporting, tool_button
from designer.ui.document import Document
from designer.ui.panels.base import DocumentPanel, sentence
from designer.ui.panels.forms.colours import ColourChoice
from designer.ui.panels.forms.conditions import ConditionInput
from designer.ui.panels.forms.controls import ALIGNS, MIXED, Choice, Control, Count, Flag, LineInput, Toggles
from designer.ui.panels.forms.labels import LabelSection
from designer.ui.panels.forms.rows import Form, Row, Section
from designer.ui.panels.forms.texts import TextBox

if TYPE_CHECKING:
    from designer.ui.panels.frames.panel import FramePanel

FieldOrShape = Field | Shape
_FACT = re.compile(r"(?<!\{)\{([\w.*]+)((?::\w+)*)\}")
_STYLES = {
    "bold": ("format-bold", "Bold"),
    "italic": ("format-italic", "Italic"),
    "small": ("format-font-size-decrease", "Small"),
}
_OVERFLOWS = {
    "setting": "As the ticket says",
    "shorten": "Shorten",
    "cut": "Cut at the edge",
    "error": "Report an error",
}
_TLAY_ENDS = "U_TLAY ends with row O (B.12 10.4.1)"
_INTO = {"both": "Face and U_TLAY", "face": "Face only", "tlay": "U_TLAY only"}
_AT_FAULT = {"missing-glyph": "text", "missing-fact": "text", "contrast": "colour"}  # by a finding's rule
_RULES = {"dashed": "Dashed", "heavy": "Heavy", "light": "Thin and grey"}
_REPEAT = {
    "rows": "Rows",
    "columns": "Columns",
    "row_step": "Row step",
    "column_step": "Column step",
    "first": "First item",
}


class FieldPanel(DocumentPanel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._selected: list[FieldOrShape] = []
        self._places: list[int] = []
        self._boxes: dict[str, Row] = {}  # by the attribute that each edits
        self.title, self.text = label(role="heading"), TextBox(document)
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.lock = tool_button("lock-open-variant-outline", "Locked", self._toggle_lock)
        self.lock.setCheckable(True)
        self._head = holding(across(self.title, self.lock, margins=(12, 8, 8, 4)))
        self._empty = label(
            "Select a field, a shape or a frame on the ticket to change it here.", "muted", wrap=True
        )
        self._empty.setAlignment(Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop)
        self._empty.setContentsMargins(24, 40, 24, 0)
        self._picture = holding(
            down(button("Replace the picture…", self._replace_picture), margins=(12, 4, 8, 2))
        )
        self.form = Form(
            [
                self._place(),
                self._content(),
                LabelSection(document),
                self._printing(),
                self._look(),
                self._repeat(),
                self._more(),
            ]
        )
        self.form.narrow_captions(76)
        self._column = down(self._head, self.form, self._empty)
        self.setLayout(self._column)
        self.frames: FramePanel | None = None  # made when the first frame is selected
        document.selection_changed.connect(self._reselected)
        document.reveal_requested.connect(self._reveal)

    def refresh(self) -> None:
        selected = self._selected = self.document.selected
        self._show_frames()
        self._empty.setHidden(bool(selected or self.document.frame_selection))
        for part in (self._head, self.form):
            part.setVisible(bool(selected))
        if not selected:
            return
        kinds = {_kind(each) for each in selected}
        kind = kinds.pop() if len(kinds) == 1 else "element"
        if kind == "logo" and any(each.picture not in ("", LOGO) for each in selected):
            kind = "picture"
        plural = f"{len(selected)} {kind}{'es' if kind == 'box' else 's'}"
        self.title.setText(plural if selected[1:] else sentence(kind))
        locked = all(each.locked for each in selected)
        self.lock.setChecked(locked)
        self.lock.setIcon(icon("lock-outline" if locked else "lock-open-variant-outline"))
        for section in self.form.sections:
            section.body.setEnabled(not locked)
        self._picture.setVisible(kind in ("logo", "picture") and not selected[1:])
        self.form.refresh()
        self._annotate(selected)

    def _annotate(self, selected: list[FieldOrShape]) -> None:
        """Put each problem under the box that is at fault."""
        first, at = selected[0], selected[0].range
        fields = (each for each in selected if isinstance(each, Field) and each.into != "face")
        notes = {
            self._range: (f"{counted(at.width, 'column')} × {counted(at.height, 'row')}", "aside"),
            self._into: (_TLAY_ENDS if any(each.is_below_tlay for each in fields) else "", "aside"),
            self._boxes["text"]: (self._why_empty(first), "aside"),
        }
        for finding in reversed(self.document.findings):
            if (finding.where, finding.coupon) == (
                first.name,
                self.document.coupon + 1,
            ) and finding.severity != "note":
                notes[self._box_of(finding)] = finding.message, finding.severity
        for row in self._boxes.values():
            row.set_note(*notes.get(row, ("", "")))

    def _box_of(self, finding: Finding) -> Row:
        return self._boxes.get(finding.attribute or _AT_FAULT.get(finding.rule, ""), self._range)

    def _why_empty(self, element: FieldOrShape) -> str:
        face = self.document.face
        if not isinstance(element, Field) or element.name in face.element_names:
            return ""
        shown = needed_facts((element.text,), face.catalogue).paths
        if not shown or any(path in face.facts for path in shown):
            return ""
        fact = face.catalogue.find(shown[0]) or face.catalogue[f"{shown[0]}.1"]
        return f'It prints nothing until you set "{fact.label}" in Facts.'

    def _show_frames(self) -> None:
        if self.document.frame_selection and not self.frames:
            from designer.ui.panels.frames.panel import FramePanel

            self.frames = FramePanel(self.document)
            self._column.addWidget(self.frames)
        if self.frames:
            self.frames.setVisible(bool(self.document.frame_selection))
            self.frames.refresh()

    def _place(self) -> Section:
        self._range = self._row(
            "Range", LineInput(), "at", single=True, about="Rows A to R, columns 1 to 72: G14:G30"
        )
        name = self._row("Name", LineInput(), "name", single=True)
        return Section("Place", [name, self._range, self._picture])

    def _content(self) -> Section:
        text = self._row("Text", self.text, "text", "field", single=True, wide=True)
        text.caption.hide()
        self.text.setPlaceholderText("Text, or { for a fact")
        insert = tool_button("code-braces", "Insert a fact (Ctrl+Space)", self.text.start_placeholder)
        insert.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        text.line.addWidget(insert, 0, Qt.AlignmentFlag.AlignTop)
        formats = {"": "As it is"} | {
            name: f"{sentence(name)}: {example}" for name, example in FORMATS.items()
        }
        self._format = Row(
            self.document,
            "Format",
            Choice(formats),
            lambda: found[2][1:] if (found := self._placeholder()) else "",
            self._write_format,
            when=self._placeholder,
            about="Of the fact at the cursor, or else of the first",
        )
        self.text.cursorPositionChanged.connect(self._format.refresh)
        style = Row(
            self.document,
            "Style",
            Toggles(_STYLES),
            lambda: " ".join(name for name in _STYLES if self._read(name) == "yes"),
            lambda name, _: self._write(name, self._read(name) != "yes"),
            when=partial(self._all, "field"),
            about="Together they give the eight styles of B.12 10.4.1",
        )
        return Section(
            "Text", [text, self._format, style, self._row("Align", Toggles(ALIGNS), "align", "field")]
        )

    def _look(self) -> Section:
        ink, ground = ColourChoice(self.document, "Standard", BLACK), ColourChoice(self.document)
        rows = [
            self._row("Colour", ink, "colour", "field", "box", "line", "pictogram"),
            self._row("Fill", ground, "fill", "field", "box"),
        ]
        rows += [self._row(caption, Flag(), name, "box", "line") for name, caption in _RULES.items()]
        rows += [
            self._row("Shaded, without a rule", Flag(), "shaded", "box"),
            self._row("Keeps within its cells", Flag(), "snug", "box"),
            self._row("Pictogram", Choice(_pictograms()), "pictogram", "pictogram"),
            self._row(
                "In its rows", Choice({"top": "At the top", "middle": "In the middle"}), "vertical", "field"
            ),
            self._row("Boxes to write in", Flag(), "boxed", "field", about="Around each run of dots"),
        ]
        return Section("Look", rows)

    def _printing(self) -> Section:
        needs = {name: sentence(name) for name in Field.choices("need")}
        self._into = self._row("Goes into", Choice(_INTO), "into", "field", about=_TLAY_ENDS)
        rows = [
            self._row("Prints when", ConditionInput(self.document), "when"),
            self._into,
            self._row("If too long", Choice(_OVERFLOWS), "overflow", "field"),
            self._row("Need", Choice(needs), "need", "field"),
            self._row(
                "Clause", LineInput(), "clause", about="Of UIC 918-2, unless it names another standard"
            ),
            self._row("Pre-printed on the stock", Flag(), "preprinted", about="918-2 1.2.2"),
        ]
        return Section("Printing", rows)

    def _repeat(self) -> Section:
        def row(caption: str, control: Control, name: str) -> Row:
            def read() -> str:
                return value_text(getattr(self._repeated(), name, ""))

            when = self._repeated if name != "over" else lambda: not self._selected[1:]
            return Row(self.document, caption, control, read, partial(self._write_repeat, name), when=when)

        rows = [row("For each", Choice(self._lists), "over")]
        self._boxes["repeat"] = rows[0]
        rows += [row(caption, Count(), name) for name, caption in _REPEAT.items()]
        rows += [
            row("Order", Choice({"down": "Down first", "across": "Across first"}), "order"),
            row("Another coupon has the rest", Flag(), "continued"),
        ]
        return Section("Repeat", rows)

    def _more(self) -> Section:
        more = Row(
            self.document,
            "Goes on in",
            LineInput(),
            partial(self._read, "more"),
            lambda text, merge: self._write("more", text.replace(",", " ").split(), merge),
            when=lambda: self._all("field") and not self._selected[1:],
            about="Ranges that take the text when the first is full: J2:J71 K2:K71",
        )
        instead = "Takes the text's place when the labels are pictograms (918-2 2.1.3)"
        rows = [
            self._row(
                "If empty",
                LineInput(),
                "otherwise",
                "field",
                about="Printed when the text's facts are all unset",
            ),
            more,
            self._row("Pictogram", Choice({"": "–"} | _pictograms()), "pictogram", "field", about=instead),
            self._row(
                "Verbatim in U_TLAY", Flag(), "verbatim", "field", about="With its own blanks and line breaks"
            ),
        ]
        return Section("More", rows, folded=True)

    def _row(
        self, caption: str, control: Control, name: str, *kinds: str, single: bool = False, **more: Any
    ) -> Row:
        def when() -> bool:
            return (not kinds or self._all(*kinds)) and not (single and self._selected[1:])

        read, write = partial(self._read, name), partial(self._write, name)
        self._boxes[name] = Row(self.document, caption, control, read, write, when=when, **more)
        return self._boxes[name]

    def _all(self, *kinds: str) -> bool:
        return all(_kind(each) in kinds for each in self._selected)

    def _read(self, name: str) -> str:
        values = {value_text(getattr(each, name, "")) for each in self.document.selected}
        return MIXED if len(values) > 1 else next(iter(values), "")

    def _write(self, name: str, value: object, merge: str = "") -> None:
        if value == MIXED and self._read(name) == MIXED:
            return
        if name == "name" and not str(value).strip():
            raise InputError("It needs a name.")
        self._change(f"Set {name}", lambda each: each.changed(**{name: value}), merge)

    def _change(self, title: str, change: Callable[[FieldOrShape], FieldOrShape], merge: str) -> None:
        changes = {each.name: change(each) for each in self.document.selected if not each.locked}
        self.document.set_elements(title, changes, merge)

    def _placeholder(self) -> re.Match[str] | None:
        if not self._all("field") or self._selected[1:]:
            return None
        found, cursor = list(_FACT.finditer(self._read("text"))), self.text.textCursor().position()
        return next(
            (each for each in found if each.start() <= cursor <= each.end()), found[0] if found else None
        )

    def _write_format(self, name: str, _merge: str) -> None:
        if found := self._placeholder():
            text, suffix = found.string, f":{name}" if name else ""
            self._write("text", text[: found.end(1)] + suffix + text[found.end(2) :])

    def _repeated(self) -> Repeat | None:
        selected = self.document.selected
        return selected[0].repeat if len(selected) == 1 else None

    def _lists(self) -> dict[str, str]:
        design = self.document.design
        counts = (fact for fact in facts_used(design, self.document.coupon) if fact.type == "count")
        lists = {name: sentence(name) for name in design.catalogue.lists}
        return (
            {"": "No repeat"}
            | lists
            | {fact.name: f"Up to: {fact.label}" for fact in counts if not fact.list}
        )

    def _write_repeat(self, name: str, text: str, merge: str) -> None:
        repeat = self._repeated() or Repeat(over=text, rows=2)
        self._write("repeat", None if name == "over" and not text else repeat.changed(**{name: text}), merge)

    def _toggle_lock(self) -> None:
        document, locked = self.document, self.lock.isChecked()
        design = arrange.lock(document.design, document.coupon, document.selection, locked)
        document.edit("Lock" if locked else "Unlock", design)
        self.refresh()

    def _replace_picture(self) -> None:
        from designer.jobs.pictures import with_picture

        document = self.document
        if path := ask_picture(self):
            with reporting(self):
                name = document.selected[0].picture or LOGO
                document.edit("Replace the picture", with_picture(document.design, name, path))

    def _reselected(self) -> None:
        document = self.document
        elements = enumerate(document.layout.elements)  # by place: a field that is renamed is no other field
        places = [document.coupon, *(index for index, each in elements if each.name in document.selection)]
        if places != self._places:
            self._places = places
            self.form.reset()
        self.refresh_if_shown()

    def _reveal(self, finding: Finding) -> None:
        if self.isVisible() and len(self.document.selection) == 1:
            self.refresh()
            self.form.bring_up(self._box_of(finding))


def _kind(element: FieldOrShape) -> str:
    return "field" if isinstance(element, Field) else element.kind


def _pictograms() -> dict[str, str]:
    return {name: sentence(name) for name in pictograms.names()}
