"""The docks around the canvas."""

from designer.ui.hosting import Panel

PANELS: tuple[Panel, ...] = ()
