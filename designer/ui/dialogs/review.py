"""The dialogs that compare two designs or tickets, and that write a layout's specification."""

from itertools import groupby
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QTabWidget, QWidget

from designer.jobs.review.diff import PICTURES, Compared, diff
from designer.jobs.review.specification import sheet_pages, write_sheet
from designer.models.design.design import Design
from designer.models.library.design_files import SUFFIX
from designer.models.library.run_changes import Changes
from designer.print.page.display_list import Page
from designer.qa.compare.differences import Difference
from designer.qa.compare.pages import comparison_pages
from designer.qa.scan.payloads import SUFFIXES
from designer.support.errors import InputError
from designer.support.text import counted
from designer.ui.common.widgets import ask_open, ask_save, file_kinds, for_editor
from designer.ui.dialogs.parts.dialog import LARGE, Dialog
from designer.ui.dialogs.parts.form import Form, path_in
from designer.ui.dialogs.parts.lists import Rows
from designer.ui.dialogs.parts.pages import PagesView
from designer.ui.dialogs.testing.public_keys import PublicKeysForm
from designer.ui.document import Document
from designer.ui.hosting import HostWindow

_PICTURE = 540  # pixels across, at which both faces are seen at once
_SHEETS = {".pdf": "PDF, with the grid", ".csv": "CSV, the table alone"}


class SideForm(Form):
    """The form that chooses one side of a comparison."""

    def __init__(self, name: str, known: dict[str, tuple[str, Design | Path | str]], value: str) -> None:
        super().__init__()
        self._known = known
        self._source = self.choice(
            name, {key: title for key, (title, _) in known.items()} | {"file": "A file"}, value
        )
        kinds = file_kinds("Designs and tickets", (SUFFIX, *SUFFIXES))
        self._file = self.path(
            f"File {name.lower()}", lambda: ask_open(self, name, kinds), "", "A design or a ticket"
        )

    def source(self) -> Design | Path | str | None:
        self.show_rows(self._source.value == "file", self._file)
        return path_in(self._file) if self._source.value == "file" else self._known[self._source.value][1]


class DiffDialog(Dialog):
    def __init__(self, document: Document, window: HostWindow) -> None:
        super().__init__(window, "Compare", LARGE)
        form, known = self.form, _versions(document) if window.editing else {}
        self._compared: Compared | None = None
        form.heading("Compare")
        self._sides = (
            form.add(SideForm("Before", known, "" if len(known) > 1 else "file")),
            form.add(SideForm("After", known, "design")),
        )
        hint = "To hold a design against a ticket, give it the ticket's time of issue."
        self._issued = form.text("Issued at", example="Now, for designs", hint=hint)
        form.hint("Fields, facts and records that differ, between designs, tickets, or one of each.")
        form.heading("To read a VDV ticket")
        self._public = form.add(PublicKeysForm())
        self.pages, self.rows = PagesView(_PICTURE), Rows("Differences", ("What", "Before", "After"))
        self.rows.header().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.rows.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        tabs = QTabWidget()
        tabs.addTab(self.pages, "Picture")
        tabs.addTab(self.rows, "List")
        tabs.tabBar().setAccessibleName("Views")
        self.main.addWidget(tabs)
        self._save = self.add_button("Save the picture…", self._save_picture, primary=True)

    def refresh(self) -> None:
        (a, b), paths, issued = (
            [side.source() for side in self._sides],
            self._public.paths(),
            self._issued.text(),
        )
        self._compared = None
        self._save.setEnabled(False)
        if not a or not b:
            raise InputError("Choose two designs or tickets.")
        changes = Changes(facts={"issued_at": issued} if issued.strip() else {})

        def work(_: object) -> tuple[Compared, tuple[Page, ...]]:
            compared = diff(a, b, paths, changes)
            return compared, comparison_pages(compared.a, compared.b, compared.differences, paged=False).pages

        self.follow(work, lambda made: self._show(*made))

    def fail_preview(self, cause: Exception) -> None:
        self.rows.clear()
        self.pages.show_pages((), for_editor(cause))
        if not isinstance(cause, InputError):
            self.fail(cause)

    def _show(self, compared: Compared, pages: tuple[Page, ...]) -> None:
        self._compared, differences = compared, compared.differences
        several = any(each.coupon > 1 for each in differences)
        self.pages.show_pages(pages)
        self.rows.fill_groups(
            (
                section.capitalize() + (f", coupon {coupon}" if coupon else ""),
                [(each.name, _cell(each, each.before), _cell(each, each.after)) for each in group],
            )
            for (section, coupon), group in groupby(
                differences, lambda each: (each.section, each.coupon if several else 0)
            )
        )
        self._save.setEnabled(True)
        found = counted(len(differences), "difference") if differences else "No differences"
        self.say(f"{found}. {compared.caveat}".strip())

    def _save_picture(self) -> None:
        compared = self._compared
        if compared and (
            path := ask_save(self, "Save the picture", "changes.pdf", file_kinds("Pictures", PICTURES))
        ):
            self.work(
                "Drawing",
                lambda _: compared.write_picture(path),
                lambda _: self.say(f"Wrote {path}.", "good"),
            )


class SheetDialog(Dialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent, "Export the specification", LARGE)
        self._document = document
        self.form.heading("Specification sheet")
        self.form.hint("For a supplier: every field's range, source, format, obligation and clause.")
        self._format = self.form.choice("Format", _SHEETS)
        self.pages = PagesView()
        self.main.addWidget(self.pages)
        self.add_button("Export…", self._export, primary=True)

    def refresh(self) -> None:
        if not self.pages.view.pages:
            design = self._document.design
            self.follow(lambda _: sheet_pages(design).pages, self.pages.show_pages)

    def _export(self) -> None:
        suffix, design = self._format.value, self._document.design
        name = f"{self._document.stem}-specification{suffix}"

        def finish(fields: int) -> None:
            self._document.message.emit(f"Wrote {path}: {counted(fields, 'field')}.")
            self.accept()

        if path := ask_save(self, "Export the specification", name, file_kinds(_SHEETS[suffix], [suffix])):
            self.work("Exporting", lambda _: write_sheet(design, path), finish)


def _cell(difference: Difference, text: str | None) -> str:
    """One side of a difference as a table's cell. Runs of blanks in a face's row become one blank."""
    if text is None:
        return "–"
    return " ".join(text.split()) if difference.section == "face" else text


def _versions(document: Document) -> dict[str, tuple[str, Design | Path | str]]:
    """The versions of the design that can be compared, with the default for "before" first."""
    known: dict[str, tuple[str, Design | Path | str]] = {}
    if document.path:
        known["saved"] = f"{document.path.name}, as saved", document.path
    if len(document.design.coupons) == 1 and (template := document.layout.template):
        known["template"] = "Its template", template
    return known | {"design": ("This design", document.design)}


def show_diff(document: Document, window: HostWindow) -> None:
    DiffDialog(document, window).open()


def show_sheet(document: Document, window: QWidget) -> None:
    SheetDialog(document, window).open()
