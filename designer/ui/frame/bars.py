"""The toolbar and the status bar."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QMenu,
    QSizePolicy,
    QStatusBar,
    QToolBar,
    QToolButton,
    QWidget,
)

from designer.ui.canvas.tools import TOOLS
from designer.ui.canvas.view import Canvas
from designer.ui.common.widgets import button, for_editor, label, segments, set_role
from designer.ui.document import Document
from designer.ui.frame.actions import EDGES, Actions
from designer.ui.hosting import load
from designer.ui.inspector_view import SEALS
from designer.ui.workspace.workspace import VIEWS

_MESSAGE_MS = 8000


class ToolBar(QToolBar):
    def __init__(self, commands: Actions, pictograms: QMenu) -> None:
        super().__init__("Tools")
        self.setMovable(False)
        self.setIconSize(QSize(18, 18))
        self.toggleViewAction().setVisible(False)
        groups = (
            ["new"],
            ["undo", "redo"],
            [f"tool_{name}" for name in TOOLS if name != "grid"],
            [*(f"align_{edge}" for edge in EDGES), "distribute_across", "distribute_down"],
        )
        for number, group in enumerate(groups):
            if number:
                self.addSeparator()
            for name in group:
                self.addAction(commands[name])
                self.button_for(commands[name]).setAccessibleName(commands[name].iconText().rstrip("…"))
        chooser = self.button_for(commands["tool_pictogram"])
        chooser.setMenu(pictograms)
        chooser.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self._add_gap()
        self.addWidget(segments(_text_button(commands[f"view_{name}"]) for name in VIEWS))
        self._add_gap()
        self.addAction(commands["print"])
        self.button_for(commands["print"]).setAccessibleName("Print")
        export = button("Export", commands["export"].trigger, "tray-arrow-up", "primary")
        export.setToolTip(commands["export"].toolTip())
        self.addWidget(export)

    def button_for(self, action: QAction) -> QToolButton:
        return next(each for each in self.findChildren(QToolButton) if each.defaultAction() is action)

    def _add_gap(self) -> None:
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(gap)


def _text_button(action: QAction) -> QToolButton:
    made = QToolButton()
    made.setDefaultAction(action)
    made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
    return made


class StatusBar(QStatusBar):
    def __init__(self, document: Document, canvas: Canvas) -> None:
        super().__init__()
        self._document, self._metered = document, False
        self.place, self.seal = label(role="muted"), label(role="muted")
        self.place.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setSizeGripEnabled(False)
        self.setContentsMargins(8, 0, 8, 0)
        self.addWidget(self.place, 1)
        self.addPermanentWidget(self.seal)
        canvas.pointed.connect(self.place.setText)
        document.message.connect(lambda text: self.showMessage(for_editor(text), _MESSAGE_MS))
        document.signed.connect(self._follow)

    def _follow(self) -> None:
        issued = self._document.issued
        if issued.design and not self._metered:  # late, so that the ticket is drawn first
            self._metered = True
            self.insertPermanentWidget(1, load("panels.meter:Meter")(self._document))
        if reading := issued.reading:
            key = reading.key.label if reading.key else reading.key_id
            self.seal.setText(" · ".join(filter(None, (key, SEALS[reading.signature]))))
            set_role(self.seal, {"valid": "good", "unsigned": "muted"}.get(reading.signature, "error"))
        else:
            self.seal.setText("" if self._document.settled else "Signing…")
            set_role(self.seal, "muted")
