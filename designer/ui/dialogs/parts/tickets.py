"""Which tickets a dialog issues, on which paper, and how they are marked."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePath
from typing import cast

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from designer.barcode.formats import FORMATS, kinds_for
from designer.issuing import Marking
from designer.jobs.runs.run import Run, build_run
from designer.models.design.design import Design
from designer.models.design.settings import PAPERS, Settings
from designer.models.design.texts.wording import languages
from designer.models.face.used_facts import facts_used
from designer.models.library.run_changes import Changes
from designer.models.tables import Table
from designer.qa.decks.faults import FAULTS
from designer.support import limits
from designer.support.errors import InputError
from designer.support.text import counted
from designer.ui.dialogs.parts.form import Form
from designer.ui.document import Document

_VALUE = Qt.ItemDataRole.UserRole
_Choices = tuple[str, str, dict[str, str]]  # a table's header, its title, and the titles of its values


class Variants(QTreeWidget):
    """A tree of a design's choices. Every combination of the ticked values gives a ticket."""

    def __init__(self, design: Design) -> None:
        super().__init__()
        self._groups: list[QTreeWidgetItem] = []
        self.setAccessibleName("Variants")
        self.setHeaderHidden(True)
        self.setFixedHeight(170)
        for header, title, values in _choices(design):
            group = _tickable(QTreeWidgetItem(self), header, title)
            group.setFlags(group.flags() | Qt.ItemFlag.ItemIsAutoTristate)
            for value, name in values.items():
                _tickable(QTreeWidgetItem(group), value, name)
            self._groups.append(group)
        self._groups[0].setCheckState(0, Qt.CheckState.Checked)

    def ticked(self) -> dict[str, list[str]]:
        ticked = {}
        for group in self._groups:
            items = map(group.child, range(group.childCount()))
            if values := [
                item.data(0, _VALUE) for item in items if item and item.checkState(0) == Qt.CheckState.Checked
            ]:
                ticked[group.data(0, _VALUE)] = values
        if not ticked:
            raise InputError("Tick what should vary, such as the language.")
        return ticked


class TicketsForm(Form):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, table = document, document.table
        sources = {
            "one": f"This ticket ({document.preview_label})" if document.preview_label else "This ticket"
        }
        sources["table"] = table_title(table) if table else "The data table"
        sources |= {"count": "Numbered copies", "variants": "Every variant, for review"}
        self._source = self.choice("Tickets", sources, "table" if table else "one")
        self._count = self.number("Copies", 10, 1, limits.ROWS)
        self._variants = self.add(Variants(document.design))
        self._skip = self.check("Leave out tickets with errors", hint="They are listed afterwards.")
        self._paper = self.choice("Paper", PAPERS, document.design.paper.kind)
        self._variants.itemChanged.connect(self.changed)
        self.changed.connect(self._adapt)
        self._adapt()

    @property
    def source(self) -> str:
        return self._source.value

    def run(self) -> Run:
        document, source = self._document, self.source
        if source == "table" and not document.table:
            raise InputError("No table is open. Open a CSV file or a workbook in the panel Data table.")
        return build_run(
            document.design if source == "table" else document.shown,
            Changes(options={"paper.kind": self._paper.value}),
            context=document.context(),
            data=document.table if source == "table" else None,
            vary=self._variants.ticked() if source == "variants" else None,
            count=self._count.value() if source == "count" else None,
            skip_bad=source in ("table", "variants") and self._skip.isChecked(),
            jobs=0,
            lend_brand=True,
        )

    def _adapt(self) -> None:
        self.show_rows(self.source == "count", self._count)
        self.show_rows(self.source == "variants", self._variants)
        self.show_rows(self.source in ("table", "variants"), self._skip)


class MarkingForm(Form):
    """The marking, fault and force options. They start at their defaults each time, for safety."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        markings = {"specimen": "Specimen"} | (
            {"live": f"Live, under key {document.design.barcode.key}"}
            if _has_own_key(document)
            else {"unflagged": "Specimen, barcode not flagged"}
        )
        hint = "A live ticket takes a key of your own, from the key manager."
        self._marking = self.choice("Issue as", markings, hint=hint)
        kind = document.design.barcode.kind
        faults = {name: case.reason_for(kind) for name, case in FAULTS.items() if kind in case.kinds}
        self._fault = self.choice("Fault", {"": "None"} | {name: name for name in faults})
        why = self.hint("")

        def explain() -> None:
            why.setText(faults.get(self._fault.value, ""))
            self.show_rows(bool(why.text()), why)

        self._fault.currentIndexChanged.connect(explain)
        explain()
        self._force = self.check("Go on despite errors", hint="For a ticket that is wrong on purpose.")

    def marked(self, run: Run) -> Run:
        context = replace(run.context, marking=cast(Marking, self._marking.value))
        return replace(run, context=context, fault=self._fault.value, force=self._force.isChecked())


def table_title(table: Table) -> str:
    return f"{counted(len(table), 'row')} of {PurePath(table.name).name}"


def run_on(document: Document, paper: str) -> Run:
    """A run of the ticket that the canvas shows, on the given paper."""
    return build_run(document.shown, Changes(options={"paper.kind": paper}), context=document.context())


def _has_own_key(document: Document) -> bool:
    try:
        return bool(name := document.design.barcode.key) and not document.keys.find(name).key.is_test
    except InputError:  # the preview says that there is no such key
        return False


def _tickable(item: QTreeWidgetItem, value: str, title: str) -> QTreeWidgetItem:
    item.setText(0, title)
    item.setData(0, _VALUE, value)
    item.setCheckState(0, Qt.CheckState.Unchecked)
    return item


def _choices(design: Design) -> Iterator[_Choices]:
    yield "language", "Language", languages()
    yield "barcode", "Barcode", {kind: FORMATS[kind].title for kind in kinds_for(design.coupons[0].layout)}
    yield "paper", "Paper", PAPERS
    for fact in facts_used(design):
        if fact.choices and fact.item < 2:
            yield fact.name, fact.label, {value: value for value in fact.choices}
    for name, field in Settings.model_fields.items():
        values = Settings.choices(name) or ("yes", "no")
        yield f"setting.{name}", field.title or name, {value: value for value in values}
