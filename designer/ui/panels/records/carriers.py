"""A carrier's own record in #UT (B.12 10.5)."""

from functools import partial

from PySide6.QtWidgets import QWidget

from designer.models.design.settings import CarrierRecord
from designer.ui.common.layouts import across, down, holding
from designer.ui.common.widgets import button
from designer.ui.document import Document
from designer.ui.panels.forms.controls import Control, LineInput
from designer.ui.panels.forms.rows import Row
from designer.ui.panels.forms.texts import TextBox


def add_record(document: Document) -> None:
    """Add an empty record. Its id is the issuer's code and the lowest free two-digit number."""
    records, company = document.design.barcode.records, document.face.facts.text("issuer").zfill(4)[:4]
    ids = (f"{company}{number:02}" for number in range(1, len(records) + 2))
    free = next(each for each in ids if all(record.id != each for record in records))
    document.set_options({"barcode.records": (*records, CarrierRecord(id=free))})


class CarrierForm(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._index = document, 0
        text, digits = TextBox(document, 2), LineInput()
        text.setPlaceholderText("Text, or { for a fact")
        digits.setPlaceholderText("In place of the text: 01 ab ff")
        self.rows = {
            "id": self._row("Record id", LineInput(), "id", "A company code and two characters: 9990XY"),
            "version": self._row("Version", LineInput(), "version", "Two digits"),
            "text": self._row("Text", text, "text", "Written in UTF-8"),
            "hex": self._row("Bytes in hex", digits, "hex", ""),
        }
        remove = button("Remove the record", self._remove, role="quiet")
        top = holding(across(self.rows["id"], self.rows["version"], remove, margins=(0, 0, 8, 0)))
        self.setLayout(down(top, self.rows["text"], self.rows["hex"], None, margins=(0, 2, 0, 0)))

    def show_record(self, index: int) -> None:
        is_other, self._index = index != self._index, index
        for row in self.rows.values():
            if is_other:
                row.reset()
            row.refresh()

    def _row(self, caption: str, control: Control, name: str, about: str) -> Row:
        return Row(
            self._document,
            caption,
            control,
            partial(self._read, name),
            partial(self._write, name),
            about=about,
        )

    def _read(self, name: str) -> str:
        records = self._document.design.barcode.records
        return str(getattr(records[self._index], name)) if self._index < len(records) else ""

    def _write(self, name: str, text: str, merge: str) -> None:
        records = enumerate(self._document.design.barcode.records)
        changed = [each.changed(**{name: text}) if index == self._index else each for index, each in records]
        self._document.set_options({"barcode.records": changed}, merge)

    def _remove(self) -> None:
        records = self._document.design.barcode.records
        self._document.set_options(
            {"barcode.records": (*records[: self._index], *records[self._index + 1 :])}
        )
