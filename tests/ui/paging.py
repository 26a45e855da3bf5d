"""Puts a page of frames on the canvas, and points at it in millimetres."""

from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest

from designer.models.design.page import PageDesign
from designer.models.edits.page_edits import with_page
from tests.ui.user import LEFT

SYMBOL = {"name": "symbol", "kind": "symbol", "x": 140, "y": 220, "width": 60, "height": 60}


def box(name, x, y, width=20, height=10, **more):
    return {
        "name": name,
        "kind": "box",
        "fill": "#dde4ef",
        "x": x,
        "y": y,
        "width": width,
        "height": height,
    } | more


def start_with(user, *frames):
    page = PageDesign.checked({"frames": [*frames, SYMBOL]})
    user.document.load(with_page(user.document.design, page))
    user.settle()
    user.canvas.setFocus()


def at(user, x, y, page=0):
    return user.canvas.transform.map(QPointF(x, user.canvas.sheet.pages[page][1].y + y))


def place(user, name):
    frame = user.document.page.frame(name)
    return frame.x, frame.y, frame.width, frame.height


def area(user, name):
    """Where the frame is laid out."""
    return user.canvas.sheet.frames.of(user.document.page.frame(name))[0].box


def printed(user, name):
    pages = (page for page, _ in user.canvas.sheet.pages)
    return [item for page in pages for item in page.items if getattr(item, "frame", "") == name]


def words(user, name):
    return " ".join(item.text.strip() for item in printed(user, name))


def choose_card(user, title):
    cards = user.window.workspace.show_panel("page").cards
    user.settle()
    rect = cards.visualItemRect(cards.item([card.title for card in cards.cards].index(title)))
    QTest.mouseClick(cards.viewport(), LEFT, pos=rect.center())
    user.settle()
