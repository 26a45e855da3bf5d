"""The window around the canvas: menus, bars, docks, and the handling of files."""
