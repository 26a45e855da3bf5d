"""The main window: the start page, or one design in its workspace."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QEvent, QMimeData, QObject, QPointF, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu, QStackedWidget, QWidget

from designer.models.design.design import Design
from designer.ui.common.icons import application_icon
from designer.ui.common.layouts import down, holding
from designer.ui.common.preferences import preferences
from designer.ui.common.theme import THEMES, apply_theme
from designer.ui.document import Document
from designer.ui.files.files import Files
from designer.ui.files.mime_data import is_ticket, is_welcome
from designer.ui.frame import clipboard
from designer.ui.frame.actions import Actions, WindowCommands
from designer.ui.frame.bars import StatusBar, ToolBar
from designer.ui.frame.menus import add_menus
from designer.ui.hosting import HostWindow
from designer.ui.workspace.workspace import Workspace

if TYPE_CHECKING:
    from designer.ui.start.page import StartPage

_OPEN: list["Window"] = []  # Qt doesn't keep a window without a parent alive
# Listed, because on Windows PySide's ~ loses every modifier.
_CONTROL = (
    Qt.KeyboardModifier.ControlModifier,
    Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier,
)
_UNDO = (Qt.Key.Key_Z, Qt.Key.Key_Y)
_EMACS = (Qt.Key.Key_E, Qt.Key.Key_K)  # under X11 a text box would go to its end, or delete up to there
_ROOMY = 1500  # pixels; on a smaller screen the first window fills it


def open_window(path: Path | None = None) -> "Window":
    _follow_theme()
    window = Window()
    _OPEN.append(window)
    if path:
        window.files.open_path(path)
    if not window.editing:
        window.show_start()
    if window.width() < _ROOMY and not preferences().contains("layout/window"):
        window.resize(window.screen().availableSize())  # so that the first paint has nearly its final size
        window.showMaximized()
    else:
        window.show()
    return window


def _follow_theme() -> None:
    apply_theme(str(preferences().value("theme", THEMES[0])))


class Window(HostWindow):
    def __init__(self) -> None:
        super().__init__()
        self.document = Document(Design(), self)
        self.files = Files(self, self.document)
        self.workspace = Workspace(self.document)
        self.start: StartPage | None = None
        self.editing = self._has_design = self._leaving = False
        self.commands = Actions(
            self, self.workspace, WindowCommands(self.show_start, self.open_another, self.quit, self.take)
        )
        add_menus(self, self.workspace, self.commands)
        pictograms = self.findChild(QMenu, "pictograms")
        assert pictograms, "the Insert menu has it"
        self.tool_bar = ToolBar(self.commands, pictograms)
        self.addToolBar(self.tool_bar)
        self.setStatusBar(StatusBar(self.document, self.workspace.canvas))
        self._pages = QStackedWidget()
        self._pages.addWidget(self.workspace)
        column = down(self.files.recovery_banner, self.files.disk_banner, self._pages, grow=self._pages)
        self.setCentralWidget(holding(column))
        self.setAcceptDrops(True)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowIcon(application_icon())
        self.resize((self.screen().availableSize() * 0.9).boundedTo(QSize(1680, 1020)))
        if isinstance(geometry := preferences().value("layout/window"), QByteArray):
            self.restoreGeometry(geometry)
        self._window_keys = _WindowKeys(self)
        self.files.opened.connect(self.show_design)
        self.document.file_changed.connect(self._retitle)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._focus_moved)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._scheme_changed)

    def show_start(self) -> None:
        """Show the start page. The design stays open until another is chosen."""
        if not self.start:
            from designer.ui.start.page import StartPage

            self.start = StartPage(self.files)
            self.start.left.connect(self.show_design)
            self._pages.addWidget(self.start)
        self.start.refresh(self.document.name if self._has_design else "")
        self._turn_to(self.start)

    def show_design(self) -> None:
        self._has_design = True
        self.workspace.set_view("design")
        self._turn_to(self.workspace)
        self.workspace.canvas.setFocus()

    def open_another(self) -> None:
        open_window().move(self.pos().x() + 32, self.pos().y() + 32)

    def quit(self) -> None:
        for window in list(_OPEN):
            window.close()

    def take(self, content: QMimeData, point: QPointF | None = None) -> None:
        designing = self.editing and self.workspace.view == "design"
        clipboard.take(content, self.files, self.workspace.canvas if designing else None, point)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if is_welcome(event.mimeData()) and not event.source():
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        self.take(event.mimeData(), self.workspace.canvas.viewport().mapFrom(self, event.position()))

    def closeEvent(self, event: QCloseEvent) -> None:
        self.workspace.canvas.end_input()
        if focus := self.focusWidget():
            focus.clearFocus()  # a box takes back refused text when it is left
        if self.document.modified and not self._leaving:
            event.ignore()
            self.files.unless_unsaved(self.leave)
            return
        preferences().setValue("layout/window", self.saveGeometry())
        if self._has_design:
            self.workspace.remember_layout()
        self.files.recovery.clear()
        self.document.undo_stack.blockSignals(True)  # it would report its own end to what is gone already
        if self in _OPEN:
            _OPEN.remove(self)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            self.document.refresh()  # lists keep their colours until they are filled again
        elif (
            event.type() == QEvent.Type.ActivationChange and self.isActiveWindow() and self.document.is_locked
        ):
            self.document.refresh()  # a dialog may have unlocked the key

    def leave(self) -> None:
        """Close without asking."""
        self._leaving = True
        self.close()

    def _turn_to(self, page: QWidget) -> None:
        self.editing = page is self.workspace
        self._pages.setCurrentWidget(page)
        page.setFocus()
        for part in (self.tool_bar, self.statusBar()):
            part.setVisible(self.editing)
        self.workspace.coupons.menu.setEnabled(self.editing)
        self.commands.refresh()
        self._retitle()

    def _retitle(self) -> None:
        name = self.document.name.replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] – RCT2 Designer" if self._has_design else "RCT2 Designer[*]")
        self.setWindowModified(self.document.modified)

    def _scheme_changed(self) -> None:
        _follow_theme()

    def _focus_moved(self, old: QWidget | None, new: QWidget | None) -> None:
        if new and new.window() is self and old is not new:
            # Typing on the canvas ends its own gestures, since a new field is one step with its text.
            if old and not self.workspace.canvas.viewport().isAncestorOf(new):
                self.document.end_gesture()
            new.installEventFilter(self._window_keys)


class _WindowKeys(QObject):
    """Takes keys such as undo from text boxes, so that they act on the design's history."""

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
            return False
        if watched.property("pastesTickets") and event.matches(QKeySequence.StandardKey.Paste):
            return is_ticket(QGuiApplication.clipboard().mimeData())
        if event.modifiers() not in _CONTROL:
            return False
        return event.key() in _EMACS or (event.key() in _UNDO and not watched.property("ownUndo"))
