"""The gallery with its search, for a new design or a further coupon."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QKeyEvent
from PySide6.QtWidgets import (
    QButtonGroup,
    QDialog,
    QFrame,
    QLineEdit,
    QToolButton,
    QWidget,
)

from designer.models.design.design import Design
from designer.models.library.templates import Template
from designer.ui.common.icons import icon
from designer.ui.common.layouts import USUAL, across, down
from designer.ui.common.widgets import label, reporting, segments
from designer.ui.start.gallery import Gallery, design_of

_KINDS = {"": "All", "document": "Documents", "set": "Sets", "team": "Team"}


class Chooser(QFrame):
    def __init__(self, purpose: str, *, with_examples: bool = False) -> None:
        super().__init__()
        self.gallery = Gallery(with_examples=with_examples)
        self.search, self._kinds = QLineEdit(), QButtonGroup(self)
        self._nothing = label(role="muted", wrap=True)
        self._nothing.setIndent(12)
        self.setProperty("role", "desk")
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
        name, kinds = label(purpose, "title"), segments(self._kinds.buttons())
        heading = across(name, None, kinds, self.search, margins=(12, 0, 30, 8), spacing=12, grow=self.search)
        parts = heading, self._nothing, self.gallery
        self.setLayout(down(*parts, margins=(20, 20, 2, 0), spacing=USUAL, grow=self.gallery))
        self.setFocusProxy(self.search)
        self.setTabOrder(self.search, self.gallery)

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.gallery.stop()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Down and self.search.hasFocus():
            self.gallery.setFocus()
        elif event.key() == Qt.Key.Key_Escape and self.search.text():
            self.search.clear()
        else:
            super().keyPressEvent(event)

    def refresh(self) -> None:
        with reporting(self):
            self.gallery.refresh()
        self.search.selectAll()  # so that the next search replaces the last
        self._filter()

    def _filter(self) -> None:
        words, kind = self.search.text().casefold().split(), list(_KINDS)[self._kinds.checkedId()]
        self.gallery.setProperty("marked", bool(words))
        found = self.gallery.keep(
            lambda each: (
                kind in ("", each.kind)
                and all(
                    word in f"{each.title} {each.about} {each.id} {each.clause}".casefold() for word in words
                )
            ),
            lambda each: all(word in f"{each.title} {each.id}".casefold() for word in words),
        )
        no_team = 'Your team has no templates yet. Make one with "Save as template", or add a team\'s folder.'
        self._nothing.setText(f'No template matches "{self.search.text().strip()}".' if words else no_team)
        self._nothing.setVisible(not found)


def ask_template(parent: QWidget, purpose: str, take: Callable[[Design], object]) -> None:
    dialog, chooser = QDialog(parent), Chooser(purpose)
    dialog.setWindowTitle(purpose)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setLayout(down(chooser))

    def choose(template: Template) -> None:
        dialog.accept()
        with reporting(parent):
            take(design_of(template))

    chooser.gallery.chosen.connect(choose)
    chooser.refresh()
    dialog.resize(960, 600)
    dialog.open()
    chooser.setFocus()
