"""The dialogs, and the menu items that open them."""

from designer.ui.hosting import Command

COMMANDS = (Command("export", "file", "&Export…", "dialogs.export:show_export", "export-variant", "Ctrl+E"),)
