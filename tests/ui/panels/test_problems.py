import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.ui.panels.forms import LEFT, show


@pytest.fixture
def problems(user):
    return show(user, "problems")


def broken(user, problems, **facts):
    user.document.set_facts(facts)
    user.settle()
    return problems.findings[0]


def test_a_click_goes_to_the_field_and_the_fix_mends_it(user, problems):
    finding = broken(user, problems, to_name="Budapest-Keleti palyaudvar")
    line = problems.line_of(finding)
    assert "918-2 2.1.5" in [each.text() for each in line.children() if hasattr(each, "text")]
    QTest.mouseClick(user.window.windowHandle(), LEFT, pos=line.mapTo(user.window, QPoint(150, 10)))
    assert user.document.selection == ("to",)
    user.press(finding.fix.label, line)
    assert not user.errors()
    assert finding not in problems.findings


def test_enter_goes_to_the_fact(user, problems):
    broken(user, problems, currency="euro")
    problems.list.setFocus()
    user.keys("Home", "Return")
    assert QApplication.focusWidget().accessibleName() == "Currency"


def test_a_waiver_needs_a_reason_and_can_be_taken_back(user, problems):
    finding = broken(user, problems, remark="Far too long for nineteen cells")
    user.press("Waive…")
    user.keys("Return")
    assert not user.document.design.waivers
    user.type("Agreed with the printer")
    user.keys("Return")
    user.settle()
    assert (problems.findings[0].rule, problems.findings[0].waived) == (
        finding.rule,
        "Agreed with the printer",
    )
    assert finding not in problems.findings
    user.press("Take back")
    user.settle()
    assert finding in problems.findings


def test_a_waiver_that_nothing_needs_is_still_listed(user, problems):
    document = user.document
    document.edit("Waive", document.design.changed(waivers=[{"rule": "overflow", "reason": "Once"}]))
    user.settle()
    user.press("Take back")
    user.settle()
    assert not document.design.waivers
    assert not problems.list.isVisible()


def test_many_problems_at_once_each_get_a_line(user, problems):
    broken(
        user,
        problems,
        **dict.fromkeys(("train", "coach", "remark", "office_name", "to_name", "seats"), "W" * 40),
    )
    assert problems.list.verticalScrollBar().maximum() > 0
    assert all(problems.line_of(finding) for finding in problems.findings)
