"""F1 shows the manual, with its pictures, tables and links."""

import re

import pytest
from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtGui import QFont, QTextDocument, QTextTable
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from designer.ui.common.theme import apply_theme, colour
from designer.ui.manual import styling
from designer.ui.manual.contents import front_page, search, sections
from designer.ui.manual.window import _OPEN, ManualWindow
from tests.ui.dialogs.visit import Visit

DOCS = front_page().parent


@pytest.fixture(autouse=True)
def closed_afterwards():
    yield
    while _OPEN:
        _OPEN.pop().close()


def opened(user):
    user.keys("F1")
    user.until(lambda: isinstance(QApplication.activeWindow(), ManualWindow))
    return QApplication.activeWindow()


def click(view, words):
    found = view.document().find(words)
    found.setPosition(found.selectionStart() + 2)
    view.setTextCursor(found)
    view.ensureCursorVisible()
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=view.cursorRect().center())


def top_line(view):
    return view.cursorForPosition(QPoint(view.width() // 2, 36)).block().text()


def test_links_lead_to_their_heading_and_back(newcomer):
    manual = opened(newcomer)
    click(manual.view, "imported again")
    assert top_line(manual.view) == "Editing an imported ticket"
    assert manual.list.currentItem().text(0) == "Inspect and import"
    newcomer.press("Back", manual)
    assert manual.view.page == front_page() and manual.view.verticalScrollBar().value() > 0
    newcomer.press("Forward", manual)
    assert top_line(manual.view) == "Editing an imported ticket"


def test_a_search_finds_sections_and_marks_the_words(newcomer):
    manual = opened(newcomer)
    newcomer.keys("Ctrl+F")
    newcomer.type("Magnetic stripe")
    newcomer.keys("Return")
    assert top_line(manual.view) == "The magnetic stripe"
    assert {each.cursor.selectedText().lower() for each in manual.view.extraSelections()} == {
        "magnetic",
        "stripe",
    }
    assert search("xyzzy") == search(" ") == []
    newcomer.keys("Esc")
    assert manual.isVisible() and not manual.view.extraSelections()
    newcomer.keys("Esc")
    assert not manual.isVisible()


def test_it_opens_from_a_dialog_and_follows_the_theme(user):
    user.keys("Ctrl+P")
    printing = Visit(user)
    printing.dialog.activateWindow()
    user.until(lambda: QApplication.activeWindow() is printing.dialog)
    view = opened(user).view
    assert printing.dialog.isVisible()
    apply_theme("dark")
    user.until(lambda: view.document().find("glossary").charFormat().foreground() == colour("accent_text"))
    assert view.grab().toImage().pixelColor(4, 4) == colour("panel")


@pytest.mark.parametrize("page", sorted(DOCS.rglob("*.md")), ids=lambda page: page.name)
def test_a_page_has_all_its_headings_tables_and_pictures(page, qtbot):
    document, text = styling.styled(page, QFont(), 300, 1.0), page.read_text("utf-8")
    assert list(styling.headings(document)) == [section.anchor for section in sections(page)]
    tables = [each for each in document.rootFrame().childFrames() if isinstance(each, QTextTable)]
    assert len(tables) == len(re.findall(r"^\|-", text, re.MULTILINE))
    for table in tables:
        cells = (
            table.cellAt(row, column) for row in range(table.rows()) for column in range(table.columns())
        )
        assert {cell.columnSpan() for cell in cells} == {1}
    for name in re.findall(r"!\[[^]]*\]\(([^)]+)\)", text):
        assert 0 < document.resource(QTextDocument.ResourceType.ImageResource, QUrl(name)).width() <= 300
    assert "\\|" not in document.toPlainText()


def test_the_menu_items_that_the_manual_names_exist(window):
    def paths(menu, above):
        for action in menu.actions():
            yield (path := f"{above}{action.text().replace('&', '').rstrip('…')}")
            for inner in menus.get(action, ()):
                yield from paths(inner, f"{path} > ")

    menus = {each.menuAction(): [each] for each in window.findChildren(QMenu)}
    text = " ".join(" ".join(page.read_text("utf-8").split()) for page in DOCS.rglob("*.md"))
    named = set(re.findall(r"\*\*([A-Z]\w+ > [^*]+)\*\*", text))
    assert len(named) > 10
    assert named - {*paths(window.menuBar(), ""), "Help > Add to the applications menu"} == set()
