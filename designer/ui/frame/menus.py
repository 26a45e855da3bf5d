"""The menu bar, and the canvas's own menu."""

import sys
from collections.abc import Iterable
from functools import partial

from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu

from designer.print.paper.pictograms import names
from designer.ui.canvas.tools import TOOLS
from designer.ui.common.icons import icon
from designer.ui.common.painting import pictogram_icon
from designer.ui.common.preferences import preferences, recent_files
from designer.ui.common.theme import THEMES, apply_theme
from designer.ui.common.widgets import menu_text
from designer.ui.dialogs import COMMANDS
from designer.ui.frame.actions import EDGES, STACKINGS, Actions
from designer.ui.hosting import HostWindow, load
from designer.ui.workspace.workspace import VIEWS, Workspace

_ALIGN = [f"align_{edge}" for edge in EDGES]
_DISTRIBUTE = ["distribute_across", "distribute_down"]
_STACK = [f"stack_{name}" for name in STACKINGS]
_GROUP = ["group", "ungroup"]
_CLIPBOARD = ["cut", "copy", "paste", "duplicate", "delete"]


def add_menus(window: HostWindow, space: Workspace, commands: Actions) -> None:
    """Build the window's menus. In a list of entries, "-" is a separator."""
    bar = window.menuBar()

    def fill(menu: QMenu, entries: Iterable[str | QMenu]) -> QMenu:
        for entry in entries:
            if isinstance(entry, QMenu):
                menu.addMenu(entry)
            elif entry == "-":
                menu.addSeparator()
            else:
                menu.addAction(commands[entry])
        return menu

    def listed(menu: str) -> list[str]:
        return [command.id for command in COMMANDS if command.menu == menu]

    panels = [f"panel_{name}" for dock in space.docks.values() for name in dock.panels]
    tools = [
        _pictograms(window, space, commands) if name == "pictogram" else f"tool_{name}"
        for name in TOOLS
        if name != "select"
    ]
    opening: list[str | QMenu] = ["new", "new_window", "open", _recent(window), "open_ticket"]
    zooms = [
        "zoom_in",
        "zoom_out",
        "fit",
        "whole_page",
        "real_size",
        "-",
        "grid",
        "ghosts",
        "-",
        "next_copy",
        "previous_copy",
    ]
    parts = fill(QMenu("&Panels", window), [*panels, "-", "next_part", "docks", "reset_layout"])
    menus: dict[str, list[str | QMenu]] = {
        "&File": [*opening, "-", "save", "save_as", "-", *listed("file"), "-", "close", "quit"],
        "&Edit": [
            "undo",
            "redo",
            "-",
            *_CLIPBOARD,
            "-",
            "select_all",
            "type",
            "bold",
            "italic",
            "-",
            "clear_samples",
        ],
        "&Insert": [*tools, "-", "add_page", "logo"],
        "&Arrange": [*_ALIGN[:3], "-", *_ALIGN[3:], "-", *_DISTRIBUTE, "-", *_STACK, "-", *_GROUP, "lock"],
        "&View": [*(f"view_{name}" for name in VIEWS), "-", *zooms, "-", parts, _themes(window)],
        "&Ticket": [space.coupons.menu, "-", *listed("ticket")],
        "Te&st": [*listed("test")],
        "&Keys": [*listed("keys")],
    }
    for title, entries in menus.items():
        if entries:
            bar.addMenu(fill(QMenu(title, window), entries))
    bar.addMenu(_help(window, commands))
    aligning = fill(QMenu("&Align", window), [*_ALIGN, "-", *_DISTRIBUTE])
    arranging: list[str | QMenu] = [aligning, fill(QMenu("&Order", window), _STACK), *_GROUP, "lock"]
    context = fill(QMenu(window), ["type", "-", *_CLIPBOARD, "-", *arranging, "-", "select_all"])
    space.canvas.menu_requested.connect(context.popup)


def _recent(window: HostWindow) -> QMenu:
    menu = QMenu("Open &recent", window)

    def fill() -> None:
        menu.clear()
        for path in recent_files():
            menu.addAction(menu_text(str(path)), partial(window.files.open_path, path))
        if menu.isEmpty():
            menu.addAction("No recent files").setEnabled(False)

    menu.aboutToShow.connect(fill)
    return menu


def _pictograms(window: HostWindow, space: Workspace, commands: Actions) -> QMenu:
    menu, canvas = QMenu("Pictogram", window), space.canvas
    menu.setIcon(icon(TOOLS["pictogram"].icon))
    tool = commands["tool_pictogram"]
    tool.enabledChanged.connect(menu.setEnabled)
    menu.setObjectName("pictograms")

    def choose(name: str) -> None:
        canvas.frames.pictogram = name
        canvas.set_tool("pictogram")

    def fill() -> None:
        menu.clear()
        for name in names():
            action = menu.addAction(name.replace("-", " ").capitalize(), partial(choose, name))
            action.setIcon(pictogram_icon(name))

    menu.aboutToShow.connect(fill)
    return menu


def _themes(window: HostWindow) -> QMenu:
    menu, group = QMenu("&Theme", window), QActionGroup(window)

    def choose(name: str) -> None:
        preferences().setValue("theme", name)
        apply_theme(name)

    for name in THEMES:
        action = group.addAction(menu.addAction(f"&{name.capitalize()}", partial(choose, name)))
        action.setCheckable(True)
        action.setChecked(name == preferences().value("theme", THEMES[0]))
    return menu


def _help(window: HostWindow, commands: Actions) -> QMenu:
    menu = QMenu("&Help", window)
    menu.addAction("&Manual", lambda: load("manual.window:show_manual")()).setShortcut("F1")
    keys = menu.addAction("&Keys and gestures", lambda: load("frame.help:show_keys")(window, commands))
    keys.setShortcut("Shift+F1")
    if sys.platform == "linux":
        menu.addAction("Add to the app&lications menu", lambda: load("frame.help:add_to_desktop")(window))
    menu.addAction("&About", lambda: load("frame.help:show_about")(window))
    return menu
