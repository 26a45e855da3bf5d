"""One fact's row, and the form in which a team adds a fact of its own."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QLineEdit, QToolButton, QWidget

from designer.models.edits import customise
from designer.models.facts.catalogue import Fact, OwnFact
from designer.models.facts.moments import is_relative
from designer.support.errors import InputError
from designer.support.findings import Finding
from designer.ui.common.icons import icon
from designer.ui.common.layouts import across, down, holding
from designer.ui.common.widgets import button, for_editor, label, tool_button
from designer.ui.document import Document
from designer.ui.panels.facts.controls import WordedInput, control_for
from designer.ui.panels.facts.outline import is_plain
from designer.ui.panels.forms.rows import Row

_TYPES = {
    "text": "Text",
    "code": "Code, kept as typed",
    "count": "Whole number",
    "money": "Amount",
    "date": "Date",
    "moment": "Date and time",
    "days": "Dates",
    "flag": "Yes or no",
    "choice": "Choice",
}
_COUNTRIES = ("residence", "passport_country", "countries")
_EXAMPLES = {
    "date": "2027-03-10",
    "moment": "today+7 08:40",
    "days": "2027-03-10 2027-03-12",
    "route": "<1185>Olten*Bern",
}
_EXAMPLE = "e.g. "
_SAMPLE = "A sample of the template, until you set it"
ALONE = "For this coupon only"


class FactRow(Row):
    edited = Signal(str)

    def __init__(self, document: Document, fact: Fact, alone: Callable[[], bool]) -> None:
        """`alone` tells whether a value that is entered is for the current coupon only."""
        self.fact, self._alone = fact, alone
        super().__init__(
            document,
            f"{fact.label} {fact.item}" if is_plain(fact) and ":" not in fact.label else fact.label,
            control_for(fact, document, self.set_facts),
            lambda: document.fact_text(fact.name) if document.design.catalogue.find(fact.name) else "",
            lambda text, merge: self.set_facts({fact.name: text}, merge),
            hint=self._derived,
            about=f"{{{fact.name}}}" + (f": {fact.hint}" if fact.hint else ""),
        )
        if fact.item > 1:
            self.control.widget.setAccessibleName(f"{fact.label} {fact.item}")
        self._share: QToolButton | None = None
        self._language = ""

    def set_facts(self, facts: Mapping[str, str], merge: str) -> None:
        self.edited.emit(self.fact.name)
        self.document.set_facts(facts, merge, own=self._alone() or None)

    def add_button(self, icon_name: str, name: str, act: Callable[[], object]) -> QToolButton:
        made = tool_button(icon_name, name, act)
        made.setIcon(icon(icon_name, "muted"))
        self.line.addWidget(made)
        return made

    def annotate(self, finding: Finding | None) -> None:
        """Show the finding under the control, or else a note on what the value means."""
        document, text = self.document, self.read()
        is_own = self.fact.name in document.design.coupons[document.coupon].facts
        if is_own and not self._share:
            self._share = self.add_button("restore", "Use the value of all coupons", self._share_value)
            QWidget.setTabOrder(self.control.widget, self._share)
        if self._share:
            self._share.setVisible(is_own)
        notes = [ALONE] if is_own else []
        if (
            is_relative(text)
            and not document.preview_label
            and (when := document.face.facts.moment(self.fact.path))
        ):
            notes.append(f"{when.day:%a} {when.day.day} {when.day:%b %Y}")
        if (shown := document.shown.facts.get(self.fact.name)) != document.design.facts.get(self.fact.name):
            shown = shown.replace("T", " ") if shown and self.fact.type == "moment" else shown
            notes.append(f"In this row: {shown or 'none'}")
        if isinstance(self.control, WordedInput) and text[:1] == "@":
            notes.append("Follows the language")
            if (language := document.face.facts.text("language")) != self._language:
                self._language = language
                self.control.show_value(text)
        is_sample = self.fact.name in document.samples
        if is_sample != bool(self.property("sample")):
            self._show_as_sample(is_sample)
        widget, is_example = self.control.widget, self._derived().startswith(_EXAMPLE)
        if is_example != bool(widget.property("example")):  # fainter than a value that counts
            widget.setProperty("example", is_example)
            widget.style().polish(widget)
        if finding:
            self.set_note(finding.message, finding.severity)
        else:
            self.set_note(" · ".join(notes), "aside")

    def _show_as_sample(self, is_sample: bool) -> None:
        widget = self.control.widget
        self.setProperty("sample", is_sample)
        widget.setProperty("sample", is_sample)
        widget.setAccessibleDescription(_SAMPLE if is_sample else "")
        widget.setToolTip(_SAMPLE if is_sample else "")
        widget.style().polish(widget)

    def _derived(self) -> str:
        facts = self.document.face.facts
        if moment := facts.moment(self.fact.path):
            return str(moment)[:16].replace("T", " ")
        is_country = (self.fact.short or self.fact.list) in _COUNTRIES
        example = "DE or Germany" if is_country else _EXAMPLES.get(self.fact.type, "")
        return facts.text(self.fact.path) or (example and f"{_EXAMPLE}{example}")

    def _share_value(self) -> None:
        document = self.document
        self.setFocus()
        document.edit(
            f"Share {self.fact.name}", customise.share_fact(document.design, document.coupon, self.fact.name)
        )


class NewFact(QWidget):
    """A button that unfolds into a small form."""

    added = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.opener = add_button("New fact", self.open)
        self.name, self.kind, self.options = QLineEdit(), QComboBox(), QLineEdit()
        for box, name, example in (
            (self.name, "Name", "Loyalty number"),
            (self.options, "Options", "gold, silver"),
        ):
            box.setAccessibleName(f"{name} of the new fact")
            box.setPlaceholderText(f"{name}, like {example}")
            box.setProperty("ownUndo", True)
            box.returnPressed.connect(self._add)
        self.kind.setAccessibleName("Type of the new fact")
        for value, caption in _TYPES.items():
            self.kind.addItem(caption, value)
        self.kind.currentIndexChanged.connect(
            lambda: self.options.setVisible(self.kind.currentData() == "choice")
        )
        self.message = label(role="error", wrap=True)
        buttons = holding(
            across(None, button("Cancel", self._close), button("Add", self._add, role="primary"))
        )
        parts = (self.name, self.kind, self.options, self.message, buttons)
        self._form = holding(down(*parts, margins=(12, 4, 8, 4), spacing=4))
        self.setLayout(down(self.opener, self._form))
        for part in (self.options, self.message, self._form):
            part.hide()

    def open(self) -> None:
        self._form.show()
        self.name.setFocus()
        self.opener.hide()

    def _close(self) -> None:
        self.opener.show()
        self.opener.setFocus()
        for part in (self._form, self.message):
            part.hide()
        self.name.clear()

    def _add(self) -> None:
        kind = self.kind.currentData()
        options = [
            each.strip() for each in self.options.text().split(",") if each.strip() and kind == "choice"
        ]
        try:
            fact = OwnFact.checked({"type": kind, "label": self.name.text().strip(), "options": options})
            design, name = customise.add_own_fact(self._document.design, fact)
        except InputError as cause:
            self.message.setText(for_editor(cause))
            self.message.show()
            return
        self._document.edit(f"Add the fact {name}", design)
        self._close()
        self.added.emit(name)


def add_button(text: str, act: Callable[[], object]) -> QToolButton:
    made = tool_button("plus", text, act)
    made.setIcon(icon("plus", "accent_text"))
    made.setText(text)
    made.setToolTip("")
    made.setObjectName("more")
    made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return made
