"""The facts of the current coupon. A fact lights up its cells, and a selected field its facts."""

from collections.abc import Hashable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication, QButtonGroup, QMenu, QSizePolicy, QToolButton, QWidget

from designer.models.design.layout import Field
from designer.models.design.texts.placeholders import placeholders_in
from designer.models.edits import arrange, customise, edits
from designer.models.face.used_facts import facts_of
from designer.models.facts.catalogue import Fact
from designer.support import limits
from designer.support.findings import Finding
from designer.ui.common.layouts import across, down, holding
from designer.ui.common.tasks import run_task
from designer.ui.common.widgets import ask_table, button, label, segments, set_role, tool_button
from designer.ui.document import Document
from designer.ui.panels.base import DocumentPanel, menu_button, search_box
from designer.ui.panels.facts import outline
from designer.ui.panels.facts.outline import Item, More
from designer.ui.panels.facts.rows import FactRow, NewFact, add_button
from designer.ui.panels.forms.rows import Form, Section


class FactsPanel(DocumentPanel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._kept: set[str] = set()
        self._outline: outline.Outline = {}
        self._parts: dict[Hashable, QWidget] = {}
        self._sections: dict[str, Section] = {}
        self._inputs: tuple[object, ...] = ()
        self._coupon = document.coupon
        self.search = search_box("Find any fact")
        self.search.textChanged.connect(self.refresh)
        self.search.returnPressed.connect(self._go_to_match)
        self.new_fact = NewFact(document)
        self.new_fact.added.connect(self.go_to)
        self.more = menu_button("dots-horizontal", "More", self._menu())
        self.shared, self.alone = self._scopes()
        self._scope = holding(across(segments((self.shared, self.alone)), margins=(8, 0, 8, 6)))
        self._nothing = label(role="muted")
        self._nothing.setContentsMargins(12, 8, 12, 8)
        self.clear_samples = button("Clear samples", document.clear_samples, role="fix")
        legend = label("Grey italics are samples.", "muted")
        self._samples = holding(across(legend, None, self.clear_samples, margins=(12, 0, 8, 6)))
        self.form = Form()
        top = holding(across(self.search, self.more, margins=(8, 8, 8, 6)))
        self.setLayout(down(top, self._scope, self._samples, self._nothing, self.form))
        document.loaded.connect(self._start_over)
        document.selection_changed.connect(self._selected)
        document.highlight_changed.connect(self._light_up)
        document.reveal_requested.connect(self._reveal)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._focus_moved)

    @property
    def rows(self) -> dict[str, FactRow]:
        """The form's rows, by the name of their fact."""
        return {row.fact.name: row for row in self.form.rows if isinstance(row, FactRow)}

    def refresh(self) -> None:
        document, design = self.document, self.document.design
        if document.coupon != self._coupon:
            self._coupon = document.coupon
            self.form.reset()
        self._scope.setVisible(len(design.coupons) > 1)
        self._samples.setVisible(bool(document.samples))
        # A code that a new station clears keeps its row, so that the form stays still under the typist.
        self._kept.update(name for name in design.facts if "." not in name)
        names = {*design.facts, *design.coupons[document.coupon].facts, *self._kept}
        inputs = (document.layout, design.catalogue, design.barcode.kind, names, self.search.text().strip())
        if inputs != self._inputs:
            self._inputs = inputs
            self._arrange()
        self.form.refresh()
        here = (0, document.coupon + 1)
        found = {
            each.where: each
            for each in reversed(document.findings)
            if each.severity != "note" and each.coupon in here
        }
        for name, row in self.rows.items():
            row.annotate(found.get(name))

    def go_to(self, name: str) -> None:
        self._kept.add(name)
        self.search.clear()
        self.refresh()
        self.form.bring_up(self.rows[name], focus=True)

    def _go_to_match(self) -> None:
        """Go to the fact that has the very name that was searched for, or else to the first that matches."""
        wanted, facts = self.search.text().strip().casefold(), [row.fact for row in self.rows.values()]
        exact = [fact for fact in facts if wanted in (fact.label.casefold(), fact.name)]
        if wanted and facts:
            self.go_to((exact or facts)[0].name)

    def import_stations(self, path: Path | None = None) -> None:
        from designer.jobs.stations import ImportedStations, import_stations

        def done(imported: ImportedStations) -> None:
            said = (f"{imported.count:,} stations imported.", *(each.message for each in imported.findings))
            self.document.message.emit(" ".join(said))

        if chosen := path or ask_table(self, "Import a station list"):
            run_task(self, "Importing the stations", lambda _: import_stations(chosen), done)

    def _arrange(self) -> None:
        design, text = self.document.design, self.search.text().strip()
        offered = outline.outline(design, self.document.coupon, self._kept)
        offered = outline.search(design, offered, text) if text else offered
        is_cut = bool(text) and len(outline.facts_in(offered)) == outline.FOUND_AT_MOST
        self._nothing.setText("Type more to see other facts." if is_cut else "No fact has that name.")
        self._nothing.setVisible(is_cut or not offered)
        if list(offered.items()) == list(self._outline.items()):
            return
        self._outline, wanted = offered, {entry for entries in offered.values() for entry in entries}
        for group, entries in offered.items():
            if group not in self._sections:
                self._sections[group] = Section(group)
            for entry in entries:
                if entry not in self._parts:
                    self._parts[entry] = self._part(entry)
            parts = [self._parts[entry] for entry in entries]
            self._sections[group].set_parts([*parts, self.new_fact] if group == outline.OWN else parts)
        for group in self._sections.keys() - offered.keys():
            self._sections[group].set_parts(())
        self.form.set_sections([self._sections[group] for group in offered], self.alone)
        for gone in self._parts.keys() - wanted:
            self._parts.pop(gone).deleteLater()
        self._light_up()

    def _part(self, entry: Fact | Item | More) -> QWidget:
        if isinstance(entry, More):
            return add_button(f"Add {_singular(entry.list)}", partial(self._add_item, entry.list))
        if isinstance(entry, Item):
            title = f"{_singular(entry.list)} {entry.number}"
            line = across(label(title.capitalize()), None, margins=(12, 4, 8, 0))
            if entry.is_removable:
                line.addWidget(
                    tool_button("minus", f"Remove {title}", partial(self._remove_item, *entry[:2]))
                )
            return holding(line)
        row = FactRow(self.document, entry, self._is_alone)
        row.edited.connect(self._keep)
        if outline.is_plain(entry):
            name = f"Remove {_singular(entry.list)} {entry.item}"
            row.add_button("minus", name, partial(self._remove_item, entry.list, entry.item))
        elif entry.group == outline.OWN:
            row.add_button("form-textbox", f"Place {entry.label} on the ticket", partial(self._place, entry))
            row.add_button("minus", f"Remove {entry.label}", partial(self._remove_own, row))
        return row

    def _is_alone(self) -> bool:
        return self.alone.isChecked() and len(self.document.design.coupons) > 1

    def _keep(self, name: str) -> None:
        self._kept.add(name)

    def _add_item(self, name: str) -> None:
        facts = [fact for fact in outline.facts_in(self._outline) if fact.list == name]
        if (item := outline.length_of(name, facts) + 1) > limits.LIST_ITEMS:
            self.document.message.emit(f"A list holds at most {limits.LIST_ITEMS} items.")
        else:
            self.go_to(self.document.design.catalogue[facts[0].path_in(item)].name)

    def _remove_item(self, name: str, item: int) -> None:
        document, catalogue = self.document, self.document.design.catalogue
        self._kept = {path for path in self._kept if not path.startswith(f"{name}.")}
        own = document.design.coupons[document.coupon].facts
        if self._is_alone() or any(catalogue[path].list == name for path in own):
            design = customise.remove_own_item(document.design, document.coupon, name, item)
        else:
            design = edits.remove_item(document.design, name, item)
        document.edit(f"Remove {_singular(name)} {item}", design)
        self.refresh()

    def _remove_own(self, row: FactRow) -> None:
        document, name = self.document, row.fact.name
        row.act(
            lambda: document.edit(f"Remove the fact {name}", customise.remove_own_fact(document.design, name))
        )
        self.refresh()

    def _place(self, fact: Fact) -> None:
        document = self.document
        field = Field(name=fact.name, at=str(arrange.free_place(document.layout)), text=f"{{{fact.name}}}")
        design, name = arrange.add(document.design, document.coupon, field)
        document.edit(f"Place {fact.name}", design, select=[name])

    def _start_over(self) -> None:
        self._kept.clear()
        self.search.blockSignals(True)
        self.search.clear()
        self.search.blockSignals(False)
        self.shared.setChecked(True)
        self.form.reset()
        self.form.verticalScrollBar().setValue(0)

    def _selected(self) -> None:
        if self.isVisible():
            self.refresh()
            if lit := self._light_up():
                self.form.bring_up(lit[0])

    def _light_up(self) -> list[FactRow]:
        document, catalogue = self.document, self.document.design.catalogue
        names = {document.highlight}
        for field in (each for each in document.selected if isinstance(each, Field)):
            names.update(facts_of(field.model_copy(update={"when": ""}), catalogue))
            if field.repeat:
                names.update(part.name for part in placeholders_in(field.text))
        lit = []
        for name, row in self.rows.items():
            is_lit = not names.isdisjoint((name, row.fact.list or name, row.fact.path_in("*")))
            if is_lit or row.property("role"):
                set_role(row, "lit" if is_lit else "")
            if is_lit:
                lit.append(row)
        return lit

    def _focus_moved(self, _old: QWidget | None, new: QWidget | None) -> None:
        row = new.parentWidget() if new and self.isAncestorOf(new) else None
        if isinstance(row, FactRow):
            self.document.set_highlight(row.fact.name)

    def _reveal(self, _finding: Finding) -> None:
        if self.document.highlight and self.isVisible():
            self.go_to(self.document.highlight)

    def _menu(self) -> QMenu:
        menu = QMenu(self)
        menu.addAction("New fact of your own", self._open_new_fact)
        menu.addAction("Import a station list…", lambda: self.import_stations())
        return menu

    def _open_new_fact(self) -> None:
        self.search.clear()
        self.new_fact.open()
        self.form.bring_up(self.new_fact)

    def _scopes(self) -> list[QToolButton]:
        group = QButtonGroup(self)
        made: list[QToolButton] = []
        for text in ("All coupons", "This coupon"):
            scope = QToolButton()
            scope.setText(text)
            scope.setCheckable(True)
            scope.setChecked(not made)
            scope.setAccessibleName(f"Changes are for {text.lower()}")
            scope.setToolTip(scope.accessibleName())
            scope.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
            group.addButton(scope)
            made.append(scope)
        return made


def _singular(name: str) -> str:
    return "country" if name == "countries" else name.removesuffix("s").replace("_", " ")
