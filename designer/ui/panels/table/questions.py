"""The dialogs that ask for a table's encoding, and for the meaning of unknown headers."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QCompleter, QWidget

from designer.models.facts.catalogue import Catalogue
from designer.models.tables import Column, TableOptions
from designer.models.tables.columns import column_for
from designer.support.errors import InputError
from designer.ui.common.widgets import for_editor
from designer.ui.dialogs.parts.dialog import Dialog

ENCODINGS = {
    "utf-8": "UTF-8",
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1257": "Baltic",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
}
AT_ONCE = 12  # columns that fit a small screen
_NOTE = "Nothing: keep it as a note"
_CHOICES = ("Barcode", "Template", "Paper", "Key", "Fault")
_Read = Callable[[TableOptions], object]


def ask_encoding(parent: QWidget, cause: Exception, options: TableOptions, read: _Read) -> None:
    dialog = Dialog(parent, "The table's encoding")
    dialog.form.hint(for_editor(cause))
    chosen = dialog.form.choice("Encoding", ENCODINGS, "cp1250")

    def again() -> None:
        dialog.accept()
        read(replace(options, encoding=chosen.value))

    dialog.add_button("Read", again, primary=True)
    dialog.open()


class ColumnsDialog(Dialog):
    """Asks what each column sets. Any valid header can be picked or typed."""

    def __init__(
        self,
        parent: QWidget,
        columns: Sequence[Column],
        catalogue: Catalogue,
        options: TableOptions,
        read: _Read,
    ) -> None:
        super().__init__(parent, "The table's columns")
        self._catalogue, self._options, self._read = catalogue, options, read
        self.form.hint("Say what each column sets: pick a fact, or type a part of its name.")
        if columns[AT_ONCE:]:
            self.form.hint(
                f"These are {AT_ONCE} of {len(columns)}. A double-click on a header shows any other."
            )
        facts = (catalogue[path.replace("*", "1")] for path in catalogue.facts)
        titles = {
            each.name: each.label if column_for(each.label, catalogue).fact == each else each.name
            for each in facts
        }
        offered = [_NOTE, *_CHOICES, *titles.values()]
        self._boxes: dict[str, QComboBox] = {}
        for column in columns[:AT_ONCE]:
            box = self._boxes[column.header] = QComboBox(editable=True, maxVisibleItems=16)
            box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
            box.addItems(offered)
            completer = QCompleter(box.model(), box, filterMode=Qt.MatchFlag.MatchContains)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            box.setCompleter(completer)
            if popup := completer.popup():
                popup.setObjectName("suggestions")
            known = titles.get(column.path) if not column.part else None
            named = options.names.get(column.header) or known or column.header
            box.setCurrentText(_NOTE if column.kind in ("unknown", "note") else named)
            self.form.row(self.fontMetrics().elidedText(column.header, Qt.TextElideMode.ElideRight, 170), box)
        self.add_button("Apply", self._apply, primary=True)

    def _apply(self) -> None:
        said = {header: box.currentText().strip() for header, box in self._boxes.items()}
        names = {header: name for header, name in said.items() if name not in ("", _NOTE)}
        for header, name in names.items():
            if column_for(name, self._catalogue).kind == "unknown":
                self._boxes[header].setFocus()
                raise InputError(f'There is no fact "{name}". Pick one from the list.')
        options = self._options
        kept = {header: name for header, name in options.names.items() if header not in said}
        ignored = (*(each for each in options.ignore if each not in said), *(said.keys() - names.keys()))
        self.accept()
        self._read(replace(options, names=kept | names, ignore=ignored))
