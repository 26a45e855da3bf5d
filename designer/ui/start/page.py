"""The start page."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent, QKeyEvent
from PySide6.QtWidgets import (
    QButtonGroup,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from designer.models.templates import Template, add_template_folder
from designer.ui.frame.files import Files
from designer.ui.icons import application_icon, icon
from designer.ui.preferences import recent_files
from designer.ui.start.gallery import BLANK, Gallery, design_of
from designer.ui.widgets import ask_folder, button, label, menu_text, reporting, segments, tip

_KINDS = {"": "All", "document": "Documents", "set": "Sets", "team": "Team"}
_SIDE = 250


class StartPage(QWidget):
    left = Signal()  # back to the open design

    def __init__(self, files: Files) -> None:
        super().__init__()
        self._files, self._kinds = files, QButtonGroup(self)
        self.gallery, self.search, self.recent = Gallery(), QLineEdit(), QVBoxLayout()
        self._nothing = label(role="muted", wrap=True)
        self._back = button("", self.left.emit, "arrow-left", "flat")
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        row.addWidget(self._side())
        row.addWidget(self._templates(), 1)
        self.setFocusProxy(self.search)
        self.setTabOrder(self.search, self.gallery)
        self.gallery.chosen.connect(self._open)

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
        self._list()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.gallery.stop()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Down and self.search.hasFocus():
            self.gallery.setFocus()
        elif event.key() == Qt.Key.Key_Escape and self.search.text():
            self.search.clear()
        elif event.key() == Qt.Key.Key_Escape and self._back.isVisible():
            self.left.emit()
        else:
            super().keyPressEvent(event)

    def _side(self) -> QFrame:
        side, logo, heading = QFrame(), QLabel(), QHBoxLayout()
        side.setProperty("role", "side")
        side.setFixedWidth(_SIDE)
        logo.setPixmap(application_icon().pixmap(32))
        heading.setContentsMargins(6, 0, 0, 14)
        heading.setSpacing(10)
        heading.addWidget(logo)
        heading.addWidget(label("RCT2 Designer", "heading"), 1)
        column = QVBoxLayout(side)
        column.setContentsMargins(12, 20, 12, 14)
        column.setSpacing(2)
        column.addLayout(heading)
        column.addWidget(self._back)
        column.addWidget(button("Blank grid", lambda: self._open(BLANK), "grid", "flat"))
        column.addWidget(button("Open a design…", self._files.choose_design, "folder-outline", "flat"))
        column.addWidget(button("Open a ticket…", self._files.choose_ticket, "qrcode-scan", "flat"))
        column.addWidget(button("Add a team's folder…", self._add_folder, "account-multiple-outline", "flat"))
        column.addSpacing(18)
        column.addWidget(_indented(label("Recent", "heading")))
        column.addSpacing(4)
        column.addLayout(self.recent)
        column.addStretch(1)
        drop = label("Drop or paste any ticket:\na PDF, a photo or its bytes", "drop", wrap=True)
        drop.setAlignment(Qt.AlignmentFlag.AlignCenter)
        column.addWidget(drop)
        return side

    def _templates(self) -> QFrame:
        desk, heading = QFrame(), QHBoxLayout()
        desk.setProperty("role", "desk")
        self.search.setObjectName("search")
        self.search.setPlaceholderText("Search the templates")
        self.search.setAccessibleName("Search the templates")
        self.search.setProperty("ownUndo", True)
        self.search.setProperty("pastesTickets", True)
        self.search.setAcceptDrops(False)
        self.search.addAction(icon("magnify", "muted"), QLineEdit.ActionPosition.LeadingPosition)
        self.search.setMaximumWidth(280)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self.gallery.choose_current)
        for number, title in enumerate(_KINDS.values()):
            kind = QToolButton()
            kind.setText(title)
            kind.setCheckable(True)
            kind.setChecked(not number)
            self._kinds.addButton(kind, number)
        self._kinds.idToggled.connect(self._filter)
        heading.setContentsMargins(12, 0, 30, 8)
        heading.setSpacing(12)
        heading.addWidget(label("New ticket", "title"))
        heading.addStretch(1)
        heading.addWidget(segments(self._kinds.buttons()))
        heading.addWidget(self.search, 1)
        column = QVBoxLayout(desk)
        column.setContentsMargins(20, 20, 2, 0)
        column.addLayout(heading)
        column.addWidget(_indented(self._nothing))
        column.addWidget(self.gallery, 1)
        return desk

    def _list(self) -> None:
        with reporting(self):
            self.gallery.refresh()
        self._filter()

    def _filter(self) -> None:
        words, kind = self.search.text().casefold().split(), list(_KINDS)[self._kinds.checkedId()]
        self.gallery.setProperty("marked", bool(words))
        found = self.gallery.keep(
            lambda each: (
                kind in ("", each.kind)
                and all(word in f"{each.title} {each.id} {each.clause}".casefold() for word in words)
            )
        )
        no_team = 'Your team has no templates yet. Make one with "Save as template", or add a team\'s folder.'
        self._nothing.setText(f'No template matches "{self.search.text().strip()}".' if words else no_team)
        self._nothing.setVisible(not found)

    def _open(self, template: Template) -> None:
        with reporting(self):
            self._files.open_unsaved(design_of(template))

    def _add_folder(self) -> None:
        if folder := ask_folder(self, "Choose the folder with your team's templates"):
            with reporting(self):
                add_template_folder(folder)
            self._list()

    def _fitted(self, text: str) -> str:
        return menu_text(self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, _SIDE - 70))


def _indented(text: QLabel) -> QLabel:
    text.setIndent(10)
    return text
