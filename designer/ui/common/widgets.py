"""Small parts that every window uses. What users typed is always shown as plain text."""

import html
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QFileDialog,
    QFrame,
    QLabel,
    QMessageBox,
    QPushButton,
    QToolButton,
    QWidget,
)

from designer.support.errors import DesignerError, RowsError, TicketError
from designer.support.findings import Finding, errors_in
from designer.support.remedies import Message
from designer.ui.common.icons import icon
from designer.ui.common.layouts import across
from designer.ui.common.preferences import preferences

_BOX_ICONS = {
    QMessageBox.Icon.Question: ("help-circle-outline", "accent_text"),
    QMessageBox.Icon.Information: ("information-outline", "accent_text"),
    QMessageBox.Icon.Warning: ("alert-outline", "warning"),
    QMessageBox.Icon.Critical: ("alert-octagon-outline", "error"),
}
# Where the desktop has no file dialog, Qt's own shows. Its arrows are black, also in the dark.
_FILE_ICONS = {
    "backButton": "arrow-left",
    "forwardButton": "arrow-right",
    "toParentButton": "arrow-up",
    "newFolderButton": "folder-plus-outline",
    "listModeButton": "view-grid-outline",
    "detailModeButton": "format-list-bulleted",
}


def label(text: str = "", role: str = "", *, wrap: bool = False) -> QLabel:
    """A plain text label. Its role is title, heading, muted, error, warning or good."""
    made = QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setText(text)
    made.setWordWrap(wrap)
    made.setProperty("role", role)
    return made


def set_role(widget: QWidget, role: str) -> None:
    """Restyle a widget. An input takes "error", and a button "primary"."""
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def for_editor(subject: BaseException | Finding | str) -> str:
    """The text of an error, a finding or a message, with its remedy in the editor's words."""
    if isinstance(subject, TicketError | RowsError):
        return "\n".join(map(for_editor, errors_in(subject.findings) or subject.findings))
    if isinstance(subject, Finding):
        return str(replace(subject, message=for_editor(subject.message)))
    text = str(subject)
    return f"{text.problem} {text.remedy.editor}".strip() if isinstance(text, Message) else text


def tip(text: str) -> str:
    """A tool tip that shows `text` as it stands; Qt would take some of it for markup."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def menu_text(text: str) -> str:
    """The text escaped for a menu, tab or button, where "&" would mark a key."""
    return text.replace("&", "&&")


def segments(buttons: Iterable[QWidget]) -> QFrame:
    """Tool buttons joined into one segmented control."""
    frame = QFrame()
    frame.setProperty("role", "segments")
    frame.setLayout(across(*buttons, margins=(2, 2, 2, 2), spacing=0))
    return frame


def button(text: str, act: Callable[[], object], icon_name: str = "", role: str = "") -> QPushButton:
    made = QPushButton(text)
    if icon_name:
        made.setIcon(icon(icon_name, "on_accent" if role == "primary" else "text"))
        made.setIconSize(QSize(22, 16))  # Qt leaves no room between icon and text
    made.setProperty("role", role)
    made.clicked.connect(lambda: act())
    return made


def tool_button(icon_name: str, name: str, act: Callable[[], object]) -> QToolButton:
    made = QToolButton()
    made.setIcon(icon(icon_name))
    made.setToolTip(tip(name))
    made.setAccessibleName(name)
    made.clicked.connect(lambda: act())
    return made


def message_box(parent: QWidget | None, text: str, more: str, kind: QMessageBox.Icon) -> QMessageBox:
    box = QMessageBox(kind, "RCT2 Designer", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    if kind in _BOX_ICONS:
        box.setIconPixmap(icon(*_BOX_ICONS[kind]).pixmap(36))
    box.setText(f"{text}\n\n{more}" if more else text)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


def show_error(parent: QWidget | None, cause: BaseException | str) -> QMessageBox:
    """Show an error without blocking. An unexpected one comes with its traceback."""
    if isinstance(cause, DesignerError | str):
        box = message_box(parent, for_editor(cause), "", QMessageBox.Icon.Warning)
    else:
        more = (
            f"{type(cause).__name__}: {cause}\n\nYour design is still open. Save it, and report the details."
        )
        box = message_box(parent, "Something went wrong in the program.", more, QMessageBox.Icon.Critical)
        box.setDetailedText("".join(traceback.format_exception(cause)))
    box.setStandardButtons(QMessageBox.StandardButton.Ok)
    box.open()
    return box


@contextmanager
def reporting(parent: QWidget | None) -> Iterator[None]:
    """Show a `DesignerError` from the block in a message box, and swallow it."""
    try:
        yield
    except DesignerError as cause:
        show_error(parent, cause)


def file_kinds(title: str, suffixes: Iterable[str]) -> str:
    """A file dialog's filter for these suffixes, and for all files."""
    return f"{title} ({' '.join(f'*{suffix}' for suffix in suffixes)});;All files (*)"


def ask_picture(parent: QWidget, title: str = "Choose a picture") -> Path | None:
    return ask_open(parent, title, file_kinds("Pictures", (".png", ".jpg", ".jpeg", ".svg")))


def ask_table(parent: QWidget, title: str) -> Path | None:
    from designer.models.tables import SUFFIXES

    return ask_open(parent, title, file_kinds("Tables", SUFFIXES))


def ask_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    return _ask(
        QFileDialog(parent, title, str(last_folder()), kinds, fileMode=QFileDialog.FileMode.ExistingFile)
    )


def ask_open_many(parent: QWidget, title: str, kinds: str) -> list[Path]:
    dialog = QFileDialog(
        parent, title, str(last_folder()), kinds, fileMode=QFileDialog.FileMode.ExistingFiles
    )
    return [Path(name) for name in dialog.selectedFiles()] if _ask(dialog) else []


def ask_save(parent: QWidget, title: str, name: str | Path, kinds: str, *, adds: bool = False) -> Path | None:
    """Ask where to save; the suffix of `name` is the default. With `adds`, don't confirm overwriting."""
    dialog = QFileDialog(parent, title, str(last_folder() / name), kinds)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setOption(QFileDialog.Option.DontConfirmOverwrite, adds)
    dialog.setDefaultSuffix(Path(name).suffix.lstrip("."))
    return _ask(dialog)


def ask_folder(parent: QWidget, title: str) -> Path | None:
    dialog = QFileDialog(parent, title, str(last_folder()), fileMode=QFileDialog.FileMode.Directory)
    dialog.setOption(QFileDialog.Option.ShowDirsOnly)
    return _ask(dialog)


def last_folder() -> Path:
    return Path(str(preferences().value("folder", str(Path.cwd()))))


def _ask(dialog: QFileDialog) -> Path | None:
    for button_name, icon_name in _FILE_ICONS.items():
        if found := dialog.findChild(QToolButton, button_name):
            found.setIcon(icon(icon_name))
    name = dialog.selectedFiles()[0] if dialog.exec() else ""
    dialog.deleteLater()
    if name:
        preferences().setValue("folder", str(Path(name).parent))
    return Path(name) if name else None
