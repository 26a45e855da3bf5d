"""The gallery, the coupons' tabs, and the window's finish."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QWidget,
)

from designer.models.library.examples import examples
from designer.models.library.templates import load_template, save_template, templates
from designer.ui.common.theme import is_dark
from designer.ui.document import Document
from designer.ui.frame.window import open_window
from designer.ui.start.gallery import design_of
from tests.ui.user import LEFT, User


def shown(gallery):
    return [template.id for row, template in enumerate(gallery.listed) if not gallery.isRowHidden(row)]


def titles(user):
    return [coupon.layout.template for coupon in user.document.design.coupons]


def test_every_template_has_a_thumbnail_of_its_own_ticket(newcomer):
    gallery = newcomer.window.start.chooser.gallery
    newcomer.until(lambda: len(gallery.thumbnails) == len(templates()) + len(examples()) + 1)
    pages = [gallery.thumbnails[template].page for template in templates() if template.kind == "document"]
    assert all(any(page.barcodes) for page in pages)
    assert len({page.items for page in pages}) == len(pages)


@pytest.mark.parametrize("example", examples(), ids=lambda example: example.id)
def test_an_example_is_branded_and_has_no_problem(qtbot, editor_home, example):
    document = Document(design_of(example))
    qtbot.waitUntil(lambda: document.settled, timeout=20_000)
    assert document.design.brand.colours and "logo" in document.design.pictures
    assert not [finding for finding in document.findings if finding.severity != "note"]


def test_search_narrows_the_gallery_and_enter_opens_the_first(newcomer):
    newcomer.type("zeppelin")
    newcomer.keys("Return")
    assert not shown(newcomer.window.start.chooser.gallery) and not newcomer.window.editing
    newcomer.keys("Escape")
    newcomer.type("BERTHS ticket")
    newcomer.keys("Return")
    assert newcomer.window.editing and "berths" in newcomer.document.layout.title


def test_search_knows_what_a_template_is_for(newcomer):
    assert all(template.about for template in templates())
    newcomer.type("night train")
    assert shown(newcomer.window.start.chooser.gallery) == ["ticket-reservation-berth"]


def test_a_teams_template_is_listed_and_a_broken_one_says_why(user, editor_home):
    save_template(load_template("ticket"), "night")
    (editor_home / "templates" / "torn.rct2").write_text("format = 1\n[[")
    user.keys("Ctrl+N")
    user.press("Team")
    gallery = user.window.start.chooser.gallery
    assert shown(gallery) == ["night", "torn"]
    QTest.mouseClick(gallery.viewport(), LEFT, pos=gallery.visualItemRect(gallery.item(1)).center())
    assert "torn.rct2" in user.answer("Ok")
    user.press("Back to Ticket + Reservation")
    assert user.window.editing


def test_coupons_are_added_reordered_and_removed(user):
    tabs = user.window.workspace.coupons
    user.press("Add a coupon")
    user.until(lambda: isinstance(QApplication.focusWidget(), QLineEdit))
    user.type("upgrade")
    user.keys("Return")
    user.activate()
    assert (tabs.count(), user.document.coupon) == (2, 1)
    assert "UPGRADE" in user.row("A") and not user.errors()
    first, start = titles(user), tabs.tabRect(1).center()
    QTest.mousePress(tabs, LEFT, pos=start)
    for x in range(start.x(), 0, -10):
        QTest.mouseMove(tabs, QPoint(x, start.y()))
    QTest.mouseRelease(tabs, LEFT, pos=QPoint(5, start.y()))
    assert titles(user) == first[::-1]
    assert tabs.currentIndex() == user.document.coupon == 0 and "Upgrade" in tabs.tabText(0)
    user.choose(tabs.menu, "Remove")
    assert titles(user) == ["ticket-reservation"]
    user.keys("Ctrl+Z", "Ctrl+Z", "Ctrl+PgUp")
    assert titles(user) == first and user.document.coupon == 0


def test_a_coupon_that_is_not_printed_can_still_be_edited(user):
    design = user.document.design
    hidden = design.coupons[0].changed(when="agency")
    user.document.edit("Add", design.model_copy(update={"coupons": (*design.coupons, hidden)}), coupon=1)
    user.settle()
    assert "not printed" in user.window.workspace.coupons.tabText(1)
    user.drag("G16", "J16")
    assert "ZÜRICH HB" in user.row("J")


def test_layers_reach_a_field_that_a_condition_hides(user):
    layers = user.window.workspace.show_panel("layers").tree
    user.until(layers.topLevelItemCount)
    (item,) = layers.findItems("agency", Qt.MatchFlag.MatchExactly)
    row = layers.visualItemRect(item)
    QTest.mouseClick(layers.viewport(), LEFT, pos=QPoint(40, row.center().y()))
    assert user.document.selection == ("agency",)
    QTest.mouseClick(layers.viewport(), LEFT, pos=QPoint(row.right() - 10, row.center().y()))
    assert user.document.selected[0].locked


def test_layout_and_theme_are_remembered(qtbot, user):
    user.window.workspace.setSizes([400, 600, 300])
    user.window.workspace.show_panel("layers")
    user.choose(user.window.menuBar(), "View", "Theme", "Dark")
    width = user.window.workspace.sizes()[0]
    user.window.close()
    again = User(qtbot, open_window())
    again.window.files.open_unsaved(load_template("ticket"))
    again.arrive()
    assert is_dark() and again.window.workspace.sizes()[0] == pytest.approx(width, abs=2)
    again.until(lambda: again.window.workspace.docks["right"].shows("layers"))


def test_every_panel_fits_a_small_screen_and_names_its_controls(user):
    user.click("G16")
    for name in [name for dock in user.window.workspace.docks.values() for name in dock.panels]:
        user.window.workspace.show_panel(name)
        user.settle()
        least = user.window.minimumSizeHint()
        assert least.width() <= 1366 and least.height() <= 700, name
        for control in user.window.findChildren(QWidget):
            kinds = QAbstractButton | QLineEdit | QComboBox | QAbstractItemView
            inner = isinstance(control, QHeaderView) or control.parent().focusProxy() is control
            reached = control.focusPolicy() & Qt.FocusPolicy.TabFocus and not control.focusProxy()
            if isinstance(control, kinds) and control.isVisible() and reached and not inner:
                assert control.accessibleName() or (
                    isinstance(control, QAbstractButton) and control.text()
                ), control


def test_no_two_commands_share_a_shortcut(window):
    keys = [key.toString() for action in window.findChildren(QAction) for key in action.shortcuts()]
    assert sorted(keys) == sorted(set(keys))


def test_a_new_search_replaces_the_last(newcomer):
    for search, template in (("berths", "ticket-reservation-berth"), ("round trip", "ticket-round-trip")):
        newcomer.keys("Ctrl+N")
        newcomer.type(search)
        newcomer.keys("Return")
        assert newcomer.window.editing and newcomer.document.layout.template == template
