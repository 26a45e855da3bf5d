"""Everything that the menus, the toolbar and the shortcuts can do."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple, get_args

from PySide6.QtCore import QMimeData, QObject, Qt
from PySide6.QtGui import QAction, QActionGroup, QGuiApplication, QKeySequence

from designer.models.design.grid import ISSUER
from designer.models.edits import arrange
from designer.models.edits.arrange_frames import Stacking
from designer.ui.canvas.tools import TOOLS, logo_place
from designer.ui.common.icons import icon
from designer.ui.common.widgets import menu_text, reporting, tip
from designer.ui.dialogs import COMMANDS
from designer.ui.frame import clipboard as exchange
from designer.ui.frame.selection import SelectionCommands
from designer.ui.hosting import Command, HostWindow, load
from designer.ui.workspace.workspace import VIEWS, ZOOM_STEP, Workspace

_Keys = QKeySequence.StandardKey
EDGES: tuple[arrange.Edge, ...] = get_args(arrange.Edge)
_ALIGN_ICONS = ("left", "center", "right", "top", "center", "bottom")
STACKINGS: dict[Stacking, tuple[str, str, str]] = {
    "front": ("Bring to the &front", "Ctrl+Shift+]", "bring-to-front"),
    "forward": ("Bring for&ward", "Ctrl+]", "bring-forward"),
    "backward": ("Send back&ward", "Ctrl+[", "send-backward"),
    "back": ("Send to the &back", "Ctrl+Shift+[", "send-to-back"),
}


class WindowCommands(NamedTuple):
    """The commands that the main window carries out itself."""

    show_start: Callable[[], None]
    open_another: Callable[[], None]
    quit: Callable[[], None]
    paste: Callable[[QMimeData], None]


class Actions(QObject):
    """The actions by name. What each needs is a key of the table in `refresh`."""

    def __init__(self, window: HostWindow, space: Workspace, own: WindowCommands) -> None:
        super().__init__(window)
        self._window, self._document, self._space = window, window.document, space
        self._own, self._selection = own, SelectionCommands(space.canvas)
        self._named: dict[str, QAction] = {}
        self._needs: dict[str, str] = {}
        for add in (self._add_files, self._add_edits, self._add_arranging, self._add_tools, self._add_views):
            add()
        for each in COMMANDS:
            needs = "design" if each.needs_design else "nothing"
            self._add(each.id, each.text, partial(self._run, each), each.shortcut, each.icon, needs)
        space.offer(self["ghosts"], self["worst_case"], self["share"])
        document, stack = self._document, self._document.undo_stack
        for signal in (document.selection_changed, stack.indexChanged, self._space.view_changed):
            signal.connect(self.refresh)
        self._space.canvas.tool_changed.connect(self.refresh)

    def __getitem__(self, name: str) -> QAction:
        return self._named[name]

    def refresh(self) -> None:
        document, stack, editing = self._document, self._document.undo_stack, self._window.editing
        designing = editing and self._space.view == "design"
        frames = document.selected_frames if designing else []
        met = {
            "nothing": True,
            "design": editing,
            "view": designing,
            "a page": designing and document.page.size != "coupon",
            "selection": designing and bool(document.selection or frames),
            "a frame": bool(frames),
            "two frames": len(frames) > 1,
            "three frames": len(frames) > 2,
            "a group": any(frame.group for frame in frames),
        }
        met |= {"undo": editing and stack.canUndo(), "redo": editing and stack.canRedo()}
        for name, action in self._named.items():
            action.setEnabled(met[self._needs[name]])
        self["undo"].setText(f"&Undo {menu_text(stack.undoText())}".strip())
        self["redo"].setText(f"&Redo {menu_text(stack.redoText())}".strip())
        self["lock"].setText("Un&lock" if self._selection.is_locked else "&Lock")
        self[f"tool_{self._space.canvas.tool}"].setChecked(True)
        self[f"view_{self._space.view}"].setChecked(True)

    def _add(
        self,
        name: str,
        text: str,
        act: Callable[[], object],
        keys: str | QKeySequence.StandardKey = "",
        icon_name: str = "",
        needs: str = "design",
    ) -> QAction:
        action = QAction(text, self)
        shortcuts = (
            QKeySequence.listFromString(keys) if isinstance(keys, str) else QKeySequence.keyBindings(keys)
        )
        action.setShortcuts(shortcuts if keys else [])
        shown = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(tip(action.iconText().rstrip("…") + (f" ({shown})" if shown else "")))
        action.setIconText(action.iconText())  # it stays "Undo" when the menu's text names the step
        if icon_name:
            action.setIcon(icon(icon_name))
        action.triggered.connect(lambda: self._do(act))
        self._window.addAction(action)
        self._named[name], self._needs[name] = action, needs
        return action

    def _do(self, act: Callable[[], object]) -> None:
        self._space.canvas.end_input()
        with reporting(self._window):
            act()

    def _run(self, command: Command) -> None:
        load(command.target)(self._document, self._window)

    def _add_files(self) -> None:
        window, files = self._window, self._window.files
        anywhere = partial(self._add, needs="nothing")
        anywhere("new", "&New…", self._own.show_start, _Keys.New, "view-grid-outline")
        anywhere("new_window", "New &window", self._own.open_another, "Ctrl+Shift+N")
        anywhere("open", "&Open…", files.choose_design, _Keys.Open, "folder-outline")
        anywhere("open_ticket", "Open a &ticket…", files.choose_ticket, "Ctrl+Shift+O", "qrcode-scan")
        self._add("save", "&Save", files.save, _Keys.Save, "content-save-outline")
        self._add("save_as", "Save &as…", files.save_as, "Ctrl+Shift+S")
        anywhere("close", "&Close", window.close, "Ctrl+W")
        anywhere("quit", "&Quit", self._own.quit, "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)

    def _add_edits(self) -> None:
        canvas, stack, selection = self._space.canvas, self._document.undo_stack, self._selection
        chosen = partial(self._add, needs="selection")
        self._add("undo", "&Undo", stack.undo, "Ctrl+Z", "undo", "undo")
        self._add("redo", "&Redo", stack.redo, "Ctrl+Shift+Z; Ctrl+Y", "redo", "redo")
        copy, clipboard = partial(exchange.copy, canvas), QGuiApplication.clipboard()
        delete = selection.delete
        on_canvas = [
            chosen("cut", "Cu&t", lambda: [act() for act in (copy, delete)], _Keys.Cut, "content-cut"),
            chosen("copy", "&Copy", copy, _Keys.Copy, "content-copy"),
            chosen("delete", "De&lete", delete, "Del; Backspace", "trash-can-outline"),
            self._add("select_all", "Select &all", canvas.select_all, _Keys.SelectAll, needs="view"),
        ]
        for action in on_canvas:  # lists and tables keep these keys for themselves
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            self._window.removeAction(action)
            canvas.addAction(action)
        self._add(
            "paste",
            "&Paste",
            lambda: self._own.paste(clipboard.mimeData() or QMimeData()),
            _Keys.Paste,
            "content-paste",
            "nothing",
        )
        self._add("clear_samples", "Clear &samples", self._document.clear_samples, "", "broom")
        chosen("duplicate", "&Duplicate", selection.duplicate, "Ctrl+D", "content-duplicate")
        chosen("type", "T&ype in place", canvas.type_in, "F2", "form-textbox")
        chosen("bold", "&Bold", partial(selection.toggle, "bold"), "Ctrl+B", "format-bold")
        chosen("italic", "&Italic", partial(selection.toggle, "italic"), "Ctrl+I", "format-italic")

    def _add_arranging(self) -> None:
        selection, chosen = self._selection, partial(self._add, needs="selection")
        chosen("lock", "&Lock", selection.lock, "Ctrl+Shift+L", "lock-outline")
        for number, (edge, picture) in enumerate(zip(EDGES, _ALIGN_ICONS, strict=True)):
            way = "horizontal" if number < 3 else "vertical"
            chosen(
                f"align_{edge}", f"Align {edge}", partial(selection.align, edge), "", f"align-{way}-{picture}"
            )
        for name, way in (("across", "horizontal"), ("down", "vertical")):
            act = partial(selection.distribute, across=name == "across")
            self._add(
                f"distribute_{name}",
                f"Distribute {name}",
                act,
                "",
                f"distribute-{way}-center",
                "three frames",
            )
        for to, (text, keys, picture) in STACKINGS.items():
            self._add(
                f"stack_{to}", text, partial(selection.restack, to), keys, f"arrange-{picture}", "a frame"
            )
        self._add("group", "&Group", selection.group, "Ctrl+Shift+G", "group", "two frames")
        self._add("ungroup", "&Ungroup", selection.ungroup, "Ctrl+Alt+G", "ungroup", "a group")

    def _add_tools(self) -> None:
        canvas, group = self._space.canvas, QActionGroup(self)
        for name, tool in TOOLS.items():
            act = partial(canvas.set_tool, name)
            group.addAction(
                self._add(
                    f"tool_{name}",
                    tool.title,
                    act,
                    tool.shortcut,
                    tool.icon,
                    "a page" if name == "grid" else "view",
                )
            )
            self[f"tool_{name}"].setCheckable(True)
        self._add("add_page", "&Page", canvas.add_page, "", "file-plus-outline", "a page")
        self._add("logo", "&Issuer's logo…", self._choose_logo, "", "image-plus")

    def _add_views(self) -> None:
        space, canvas, group = self._space, self._space.canvas, QActionGroup(self)
        for number, (name, title) in enumerate(VIEWS.items(), 1):
            group.addAction(self._add(f"view_{name}", title, partial(space.set_view, name), f"Ctrl+{number}"))
            self[f"view_{name}"].setCheckable(True)
        self._add("zoom_in", "Zoom &in", lambda: canvas.set_zoom(canvas.zoom * ZOOM_STEP), "Ctrl++; Ctrl+=")
        self._add("zoom_out", "Zoom &out", lambda: canvas.set_zoom(canvas.zoom / ZOOM_STEP), "Ctrl+-")
        self._add("fit", "Zoom to &fit", canvas.fit, "Ctrl+0", "fit-to-screen-outline")
        self._add("whole_page", "&Whole page", canvas.zoom_to_page, "Ctrl+8", "file-outline")
        self._add("real_size", "&Real size", lambda: canvas.set_zoom(1), "Ctrl+9")
        grid = self._add(
            "grid", "&Grid and fields", lambda: canvas.show_grid(not canvas.shows_grid), "Ctrl+G"
        )
        grid.setCheckable(True)
        grid.setChecked(True)
        ghosts = "What a &condition hides"
        self._add(
            "ghosts",
            ghosts,
            lambda: canvas.show_ghosts(not canvas.shows_ghosts),
            "Ctrl+Shift+H",
            "ghost-outline",
            "view",
        )
        self["ghosts"].setCheckable(True)
        for name, keys, step in (("next", "Alt+PgDown", 1), ("previous", "Alt+PgUp", -1)):
            self._add(f"{name}_copy", f"{name.capitalize()} copy", partial(space.copies.turn, step), keys)
        self._add("docks", "Show or &hide the panels", space.toggle_docks, "Ctrl+\\")
        self._add("reset_layout", "Reset the &layout", space.reset_layout)
        self._add("next_part", "&Next part", partial(space.focus_next_part, 1), "F6")
        self._add("previous_part", "Previous part", partial(space.focus_next_part, -1), "Shift+F6")
        for panel in (panel for dock in space.docks.values() for panel in dock.panels.values()):
            self._add(f"panel_{panel.id}", panel.title, partial(space.focus_panel, panel.id), panel.shortcut)

    def _choose_logo(self) -> None:
        self._space.canvas.choose_picture(ISSUER, logo_place(self._document))
