"""How panels and dialogs make themselves known to the window. Each is imported when it is first needed."""

from collections.abc import Callable
from importlib import import_module
from typing import Any, Literal, NamedTuple

from PySide6.QtWidgets import QMainWindow

from designer.ui.document import Document
from designer.ui.files.files import Files


class HostWindow(QMainWindow):
    """What dialogs, actions and menus may use of the main window."""

    document: Document
    files: Files
    editing: bool  # false while the start page shows


class Panel(NamedTuple):
    """A dock. Those of one side are tabs, and the first lies on top."""

    id: str
    title: str
    side: Literal["left", "right", "bottom"]
    target: str  # "panels.facts:FactsPanel", a widget that is made from the document
    shortcut: str


class Command(NamedTuple):
    """A menu item."""

    id: str
    menu: Literal["file", "ticket", "test", "keys"]
    text: str
    target: str  # "dialogs.export:show_export", which is called with the document and the window
    icon: str = ""
    shortcut: str = ""
    needs_design: bool = True  # not offered on the start page


def load(target: str) -> Callable[..., Any]:
    module, _, name = target.partition(":")
    found: Callable[..., Any] = getattr(import_module(f"designer.ui.{module}"), name)
    return found
