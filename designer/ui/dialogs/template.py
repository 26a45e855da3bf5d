"""Save as template, into a folder that the gallery and the command line then list."""

from PySide6.QtWidgets import QWidget

from designer.models.facts.stations import folded
from designer.models.library.design_files import SUFFIX
from designer.models.library.shipped_templates import shipped_template
from designer.models.library.templates import save_template, template_folders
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


def show_template(document: Document, window: QWidget) -> None:
    TemplateDialog(document, window).open()
