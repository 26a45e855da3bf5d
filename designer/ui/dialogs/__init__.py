"""The dialogs, and the menu items that open them."""

from designer.ui.hosting import Command

COMMANDS: tuple[Command, ...] = ()
