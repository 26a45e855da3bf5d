"""The order in which Tab visits a dialog's controls."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLayout, QScrollArea, QTabWidget, QWidget


def tab_stops(part: QWidget | QLayout) -> Iterator[QWidget]:
    """The widgets that take the focus, in the order of the layout."""
    if isinstance(part, QLayout):
        for item in map(part.itemAt, range(part.count())):
            if item and (inner := item.widget() or item.layout()):
                yield from tab_stops(inner)
    elif isinstance(part, QScrollArea) and (content := part.widget()):
        yield from tab_stops(content)
    elif isinstance(part, QTabWidget):
        yield part.tabBar()
        for page in filter(None, map(part.widget, range(part.count()))):
            yield from tab_stops(page)
    elif part.focusPolicy() & Qt.FocusPolicy.TabFocus:
        yield part
    elif layout := part.layout():
        yield from tab_stops(layout)
