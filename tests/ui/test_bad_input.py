"""A stranger's design in the window: past a limit, or with markup for text."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QLabel, QMessageBox, QWidget

from designer.ui.panels import PANELS
from tests import excess
from tests.ui.panels.forms import show

MARKUP = '<img src="x">'
PAST_A_LIMIT = ["nested", "long-fact", "repeats", "filled", "filled-often", "copies", "route", "logo-dots"]


def opened(user, path, content):
    path.write_bytes(content)
    user.window.files.open_path(path)
    user.settle()


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_a_design_past_a_limit_is_refused_or_opens_with_the_limit_as_a_problem(user, tmp_path, name):
    content, refusal = excess.CASES[f"design-{name}.rct2"]
    opened(user, tmp_path / "large.rct2", content())
    is_refused = isinstance(QApplication.activeModalWidget(), QMessageBox)
    assert refusal in (user.answer("Ok") if is_refused else " ".join(user.errors()))


def test_markup_stays_text_in_every_panel(user, tmp_path):
    field = {"name": "own", "at": "A2:A5", "text": MARKUP + "{own}", "clause": MARKUP}
    own = {"own": {"label": MARKUP}}
    opened(user, tmp_path / "d.rct2", excess.design([field], {"own": MARKUP}, title=MARKUP, own_facts=own))
    user.document.select(["own"])
    for panel in PANELS:
        show(user, panel.id)
    showing = [each for each in user.window.findChildren(QLabel) if "<img" in each.text().lower()]
    assert len(showing) > 2
    assert {each.textFormat() for each in showing} == {Qt.TextFormat.PlainText}
    assert not any("<img" in each.toolTip().lower() for each in user.window.findChildren(QWidget))
