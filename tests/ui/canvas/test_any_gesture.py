"""Random clicks, drags and keys on a page raise nothing, and undo takes all of them back."""

import os
import random

import pytest
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QApplication, QMessageBox

from designer.models.library.examples import examples, load_example
from tests.ui.user import ALT, NONE, SHIFT

EVERY = bool(os.environ.get("RCT2_EVERY_CASE"))
KEYS = (
    "Delete", "Escape", "Tab", "Return", "Down", "Shift+Left", "Ctrl+Up", "Ctrl+D", "Ctrl+A", "Ctrl+C", "Ctrl+X",
    "Ctrl+V", "Ctrl+B", "Ctrl+Z", "Ctrl+Y", "Ctrl+]", "Ctrl+Shift+[", "Ctrl+Shift+G", "Ctrl+Shift+L",
)  # fmt: skip
TOOLS = ("field", "box", "line", "pictogram", "symbol", "table", "advert", "qr", "grid")


@pytest.mark.parametrize("example", [each.id for each in examples()][: None if EVERY else 1])
def test_whatever_is_done_to_a_page_can_be_undone(user, example):
    chance, document, canvas = random.Random(example), user.document, user.canvas
    document.load(start := load_example(example))
    user.settle()
    canvas.zoom_to_page()
    user.window.workspace.show_panel("field")

    def point():
        paper = canvas.pixels(canvas.sheet.pages[canvas.current_page][1].grown(5))
        seen = paper.toRect().intersected(canvas.viewport().rect())
        return QPointF(chance.randint(seen.left(), seen.right()), chance.randint(seen.top(), seen.bottom()))

    def key():
        """Enter on a picture would ask for a file."""
        name = chance.choice(KEYS)
        if name != "Return" or not any(
            each.picture for each in (*document.selected_frames, *document.selected)
        ):
            user.keys(name)

    acts = (
        lambda: user.click(point(), chance.choice((NONE, SHIFT))),
        lambda: user.drag(point(), point(), chance.choice((NONE, NONE, ALT))),
        lambda: (canvas.set_tool(chance.choice(TOOLS)), user.drag(point(), point())),
        key,
        key,
        lambda: user.type(chance.choice("a*#} ")),
    )
    canvas.setFocus()
    for _ in range(250 if EVERY else 50):
        chance.choice(acts)()
        QApplication.processEvents()
        while modal := QApplication.activeModalWidget():
            assert isinstance(modal, QMessageBox) and not modal.detailedText(), modal.detailedText()
            modal.accept()
            user.activate()
    canvas.end_input()
    user.settle()
    assert document.undo_stack.index() > 10
    assert not [each for each in document.findings if each.rule == "not-issued"]
    document.undo_stack.setIndex(0)
    assert document.design == start
