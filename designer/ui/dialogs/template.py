"""Saves a design as a team's template, or its page as a team's page design."""

from PySide6.QtWidgets import QWidget

from designer.models.design.page_files import page_files, save_page
from designer.models.edits.page_edits import with_page
from designer.models.facts.stations import folded
from designer.models.library.design_files import SUFFIX
from designer.models.library.shipped_templates import shipped_template
from designer.models.library.templates import save_template, template_folders
from designer.support.data_folders import home
from designer.support.errors import InputError
from designer.ui.common.widgets import ask_folder
from designer.ui.dialogs.parts.dialog import Dialog
from designer.ui.dialogs.parts.form import path_in
from designer.ui.document import Document


class TemplateDialog(Dialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent, "Save as template")
        self._document, form = document, self.form
        form.hint(
            "The gallery and the command line will list it. Choose a shared folder, and your team has it too."
        )
        self._title = form.text("Title", document.design.title)
        self._id = form.text("Id", hint="Its name on the command line and in a table.")
        folder = str(template_folders()[-1])
        self._folder = form.path("Folder", lambda: ask_folder(self, "Choose the team's folder"), folder)
        self._title.selectAll()
        self._title.textChanged.connect(self.refresh)
        self.add_button("Save", self._save, primary=True)

    def refresh(self) -> None:
        name = folded(self._title.text()).replace(" ", "-")[:64]
        self._id.setPlaceholderText(f"our-{name}" if shipped_template(name) else name)

    def _save(self) -> None:
        name, folder = self._id.text().strip() or self._id.placeholderText(), path_in(self._folder)
        if not folder:
            raise InputError("Choose a folder.")
        design = self._document.design.changed(title=self._title.text().strip())

        def save() -> None:
            self._document.message.emit(f"Wrote {save_template(design, name, folder)}.")
            self.accept()

        self.replacing([folder / f"{name}{SUFFIX}"], save)


class PageDialog(Dialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent, "Save as page design")
        self._document, form = document, self.form
        form.hint(
            "The Page panel and the command line will list it, for any template. It holds the frames and"
            " their pictures, and takes the logo, colours and font of the design that uses it."
        )
        self._title = form.text("Title", document.page.title)
        self._id = form.text("Id", hint="Its name on the command line and in a table.")
        self._title.selectAll()
        self._title.textChanged.connect(self.refresh)
        self.add_button("Save", self._save, primary=True)

    def refresh(self) -> None:
        name = folded(self._title.text()).replace(" ", "-")[:60]
        is_shipped = name in page_files() and page_files()[name].parent != home("pages")
        self._id.setPlaceholderText(f"our-{name}" if is_shipped else name)

    def _save(self) -> None:
        document, name = self._document, self._id.text().strip() or self._id.placeholderText()
        if not name:
            raise InputError("Give the page design a title.")
        page = document.page.changed(title=self._title.text().strip(), about="")

        def save() -> None:
            path = save_page(with_page(document.design, page), name)
            document.edit_page("Save as page design", page.changed(id=name))
            document.message.emit(f"Wrote {path}.")
            self.accept()

        self.replacing([home("pages", f"{name}.toml")], save)


def show_page(document: Document, window: QWidget) -> None:
    PageDialog(document, window).open()


def show_template(document: Document, window: QWidget) -> None:
    TemplateDialog(document, window).open()
