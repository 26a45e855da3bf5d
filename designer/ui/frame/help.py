"""The Help menu's dialogs."""

from PySide6.QtCore import Qt, qVersion
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QMessageBox,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
)

from designer import __version__
from designer.jobs.desktop import install_desktop_entry
from designer.support.data_folders import home
from designer.ui.common.icons import application_icon
from designer.ui.common.widgets import message_box, reporting
from designer.ui.frame.actions import Actions
from designer.ui.hosting import HostWindow

_GESTURES = {
    "Type into a field or frame": "Select it and type, or double-click",
    "Its next fact or label, or its own text": "Tab, while typing",
    "A new field": "Double-click or type on an empty cell",
    "Move by a cell": "Drag, or the arrow keys",
    "Resize": "Drag an edge, or Shift and the arrow keys",
    "Select several": "Shift and click, or drag around them",
    "Select the next or previous": "Tab, Shift+Tab",
    "Move a frame by 0.5 or 5 mm": "The arrow keys, or with Ctrl",
    "Drag a frame without snapping": "Ctrl, once the drag has begun",
    "Select one frame of a group": "Double-click",
    "Select the grid on a page": "Click just outside it",
    "Duplicate while moving": "Alt and drag",
    "Draw without a mouse": "A tool, the arrow keys, then Enter",
    "Cancel, or select nothing": "Esc",
    "Pan": "Space and drag, or the middle button",
    "Zoom": "Ctrl and the wheel",
}


def show_keys(window: HostWindow, commands: Actions) -> None:
    dialog, tree = QDialog(window), QTreeWidget()
    dialog.setWindowTitle("Keys and gestures")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    native = QKeySequence.SequenceFormat.NativeText
    keys = {
        action.iconText().rstrip("…"): action.shortcut().toString(native)
        for action in commands.findChildren(QAction)
        if action.shortcuts()
    }
    tree.setAccessibleName("Keys and gestures")
    tree.setColumnCount(2)
    tree.setHeaderHidden(True)
    for title, rows in (("On the canvas", _GESTURES), ("Commands", keys)):
        QTreeWidgetItem(tree, [title]).addChildren([QTreeWidgetItem(list(row)) for row in rows.items()])
    tree.expandAll()
    tree.resizeColumnToContents(0)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    column = QVBoxLayout(dialog)
    column.addWidget(tree)
    column.addWidget(buttons)
    dialog.resize(600, 560)
    dialog.open()


def add_to_desktop(window: HostWindow) -> None:
    with reporting(window):
        files = "\n".join(map(str, install_desktop_entry()))
        text = "RCT2 Designer is in the applications menu, and opens .rct2 files. To undo that, remove these files:"
        message_box(window, text, files, QMessageBox.Icon.Information).open()


def show_about(window: HostWindow) -> None:
    more = (
        "Design, sign, print and inspect railway tickets after UIC 918-2 and ERA B.12.\n\n"
        f"MIT licence. Made with Qt {qVersion()}.\nKeys and settings are in {home()}."
    )
    box = message_box(window, f"RCT2 Designer {__version__}", more, QMessageBox.Icon.NoIcon)
    box.setIconPixmap(application_icon().pixmap(64))
    box.open()
