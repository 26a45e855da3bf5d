"""The window around the canvas: actions, menus, bars and the clipboard."""
