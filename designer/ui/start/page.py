"""The start page."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QFrame,
    QLabel,
    QVBoxLayout,
    QWidget,
)

from designer.models.library.templates import Template, add_template_folder
from designer.ui.common.icons import application_icon
from designer.ui.common.layouts import across, down
from designer.ui.common.preferences import recent_files
from designer.ui.common.widgets import ask_folder, button, label, menu_text, reporting, tip
from designer.ui.files.files import Files
from designer.ui.hosting import load
from designer.ui.start.chooser import Chooser
from designer.ui.start.gallery import BLANK, design_of

_SIDE = 250


class StartPage(QWidget):
    left = Signal()  # back to the open design

    def __init__(self, files: Files) -> None:
        super().__init__()
        self._files, self.recent = files, QVBoxLayout()
        self.chooser = Chooser("New ticket", with_examples=True)
        self._back = button("", self.left.emit, "arrow-left", "flat")
        self.setLayout(across(self._side(), self.chooser, spacing=0, grow=self.chooser))
        self.setFocusProxy(self.chooser)
        self.chooser.gallery.chosen.connect(self._open)

    def refresh(self, open_design: str) -> None:
        self._back.setText(self._fitted(f"Back to {open_design}"))
        self._back.setVisible(bool(open_design))
        while item := self.recent.takeAt(0):
            if old := item.widget():
                old.deleteLater()
        for path in (paths := recent_files()):
            entry = button(
                self._fitted(path.name), partial(self._files.open_path, path), "ticket-outline", "flat"
            )
            entry.setToolTip(tip(str(path)))
            self.recent.addWidget(entry)
        if not paths:
            self.recent.addWidget(_indented(label("No saved designs yet", "muted", wrap=True)))
        self.chooser.refresh()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._back.isVisible():
            self.left.emit()
        else:
            super().keyPressEvent(event)

    def _side(self) -> QFrame:
        side, logo, name = QFrame(), QLabel(), label("RCT2 Designer", "heading")
        side.setProperty("role", "side")
        side.setFixedWidth(_SIDE)
        logo.setPixmap(application_icon().pixmap(32))
        heading = across(logo, name, margins=(6, 0, 0, 14), spacing=10, grow=name)
        column = down(heading, self._back, margins=(12, 20, 12, 14), spacing=2)
        side.setLayout(column)
        column.addWidget(button("Blank grid", lambda: self._open(BLANK), "grid", "flat"))
        column.addWidget(button("Open a design…", self._files.choose_design, "folder-outline", "flat"))
        column.addWidget(button("Open a ticket…", self._files.choose_ticket, "qrcode-scan", "flat"))
        column.addWidget(button("Add a team's folder…", self._add_folder, "account-multiple-outline", "flat"))
        manual = button("Manual", lambda: load("manual.window:show_manual")(), "book-open-outline", "flat")
        column.addWidget(manual)
        column.addSpacing(18)
        column.addWidget(_indented(label("Recent", "heading")))
        column.addSpacing(4)
        column.addLayout(self.recent)
        column.addStretch(1)
        drop = label("Drop or paste any ticket:\na PDF, a photo or its bytes", "drop", wrap=True)
        drop.setAlignment(Qt.AlignmentFlag.AlignCenter)
        column.addWidget(drop)
        return side

    def _open(self, template: Template) -> None:
        with reporting(self):
            self._files.open_unsaved(design_of(template))

    def _add_folder(self) -> None:
        if folder := ask_folder(self, "Choose the folder with your team's templates"):
            with reporting(self):
                add_template_folder(folder)
            self.chooser.refresh()

    def _fitted(self, text: str) -> str:
        return menu_text(self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, _SIDE - 70))


def _indented(text: QLabel) -> QLabel:
    text.setIndent(10)
    return text
