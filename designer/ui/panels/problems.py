"""What is wrong with the ticket, as it changes: where, under which clause, and how to mend or waive it."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QModelIndex, QSize, Qt
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QCheckBox,
    QFrame,
    QLineEdit,
    QListWidget,
    QPushButton,
    QSizePolicy,
    QWidget,
)

from designer.models.edits import customise
from designer.support.errors import InputError
from designer.support.findings import Finding
from designer.ui.common.icons import severity_icon
from designer.ui.common.layouts import across, down, holding
from designer.ui.common.widgets import button, for_editor, label, menu_text, reporting, set_role, tip
from designer.ui.document import Document
from designer.ui.live_signing import LOCKED
from designer.ui.panels.base import DocumentPanel

_FIX_WIDTH, _PLACE_WIDTH, _COUPON_WIDTH, _ICON_ROOM = 170, 120, 66, 40


class ProblemsPanel(DocumentPanel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.findings: list[Finding] = []
        self._is_set = False
        self.list = _List()
        self.list.clicked.connect(self._go_to)
        self.list.activated.connect(self._go_to)
        self.waiver = _WaiverBar(document)
        self._clear = label(role="good")
        self._clear.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setLayout(down(self.list, self._clear, self.waiver))
        self.waiver.hide()
        document.loaded.connect(self.waiver.hide)

    def refresh(self) -> None:
        document = self.document
        findings, is_set = document.findings, len(document.design.coupons) > 1
        if document.settled:
            used = [waiver for each in findings for waiver in customise.waivers_of(document.design, each)]
            findings += [
                Finding(
                    "note",
                    each.rule,
                    f"Nothing breaks the rule {each.rule} now.",
                    where=each.where,
                    waived=each.reason,
                )
                for each in document.design.waivers
                if each not in used
            ]
        self._clear.setText("✓  No problems" if document.settled else "Checking…")
        set_role(self._clear, "good" if document.settled else "muted")
        self._clear.setHidden(bool(findings))
        self.list.setVisible(bool(findings))
        if (findings, is_set) != (self.findings, self._is_set):
            before = self.findings if is_set == self._is_set else []
            self.findings, self._is_set = findings, is_set
            self.list.set_count(len(findings))
            for row, finding in enumerate(findings):
                if before[row : row + 1] != [finding]:
                    self._fill(row, finding)
            self.list.fit()

    def line_of(self, finding: Finding) -> QWidget:
        return self.list.itemWidget(self.list.item(self.findings.index(finding)))

    def _fill(self, row: int, finding: Finding) -> None:
        coupon = f"Coupon {finding.coupon}" if self._is_set and finding.coupon else ""
        where = finding.where.rpartition(".")[2] if finding.where.startswith("flex.") else finding.where
        place = " · ".join(filter(None, (coupon, finding.cells.partition(":")[0], where))) or "Ticket"
        width = _PLACE_WIDTH + (_COUPON_WIDTH if self._is_set else 0)
        shown_place = label(self._elided(place, width))
        shown_place.setFixedWidth(width)
        waived = f" Waived: {finding.waived}" if finding.waived else ""
        message = label(for_editor(finding.message) + waived, wrap=True)
        message.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        parts = (shown_place, message, label(finding.clause, "muted"), *self._buttons(finding))
        layout = across(*parts, margins=(4, 0, 4, 0), spacing=8)
        layout.setStretchFactor(message, 1)
        item = self.list.item(row)
        item.setIcon(severity_icon(finding.severity))
        item.setToolTip(tip(f"{for_editor(finding)}\nRule: {finding.rule}"))
        item.setData(Qt.ItemDataRole.AccessibleTextRole, f"{finding.severity}: {for_editor(finding)}")
        self.list.setItemWidget(item, holding(layout))

    def _buttons(self, finding: Finding) -> Iterator[QPushButton]:
        fix, document = finding.fix, self.document
        # A value from a table's row is mended in the table.
        if fix and (
            fix.target != "fact" or document.shown.facts.get(fix.name) == document.design.facts.get(fix.name)
        ):
            made = button(
                menu_text(self._elided(fix.label, _FIX_WIDTH)), partial(self._fix, finding), role="fix"
            )
            made.setAccessibleName(fix.label)
            made.setToolTip(tip(fix.label))
            yield made
        if finding.rule == LOCKED:
            yield button("Unlock…", self.ask_passphrase, role="fix")
        elif finding.waived:
            yield button("Take back", partial(self._take_back, finding), role="quiet")
        elif finding.coupon and finding.severity != "note":  # the others aren't about a rule
            yield button("Waive…", partial(self.waiver.ask, finding), role="quiet")

    def _elided(self, text: str, width: int) -> str:
        return self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, width)

    def _go_to(self, index: QModelIndex) -> None:
        self.document.reveal(self.findings[index.row()])

    def _fix(self, finding: Finding) -> None:
        self.list.setFocus()
        with reporting(self):
            self.document.apply_fix(finding)

    def _take_back(self, finding: Finding) -> None:
        design = self.document.design
        self.list.setFocus()
        self.document.edit(
            "Take a waiver back", customise.remove_waivers(design, customise.waivers_of(design, finding))
        )


class _List(QListWidget):
    """A list whose lines are as high as their wrapped messages."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("problems")
        self.setAccessibleName("Problems")
        self.setIconSize(QSize(16, 16))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)

    def set_count(self, count: int) -> None:
        self.addItems([""] * (count - self.count()))
        while self.count() > count:
            self.takeItem(self.count() - 1)

    def fit(self) -> None:
        """Fit each line's height to its message, and put the lines' buttons in Tab order."""
        stops: list[QWidget] = [self]
        for item in map(self.item, range(self.count())):
            # New items may bring the scroll bar before they are filled.
            if not (line := self.itemWidget(item)):
                continue
            height = line.heightForWidth(self.viewport().width() - _ICON_ROOM)
            item.setSizeHint(QSize(0, max(height + 9, 33)))
            stops += line.findChildren(QPushButton)
        for first, second in pairwise(stops):
            QWidget.setTabOrder(first, second)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.fit()


class _WaiverBar(QFrame):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._finding: Finding | None = None
        self.setProperty("role", "bar")
        self._title, self.reason, self.everywhere = label(), QLineEdit(), QCheckBox("Everywhere")
        self.reason.setAccessibleName("Reason for the waiver")
        self.reason.setPlaceholderText("Why is this right for your tickets?")
        self.reason.setProperty("ownUndo", True)
        self.reason.returnPressed.connect(self._waive)
        self.everywhere.setToolTip("For every field and fact, not only this one")
        buttons = (button("Cancel", self.hide), button("Waive", self._waive, role="primary"))
        self.setLayout(
            across(self._title, self.reason, self.everywhere, *buttons, margins=(10, 6, 8, 6), spacing=8)
        )

    def ask(self, finding: Finding) -> None:
        self._finding = finding
        self._title.setText(f"Waive {finding.rule}")
        self.reason.clear()
        set_role(self.reason, "")
        self.everywhere.setChecked(False)
        self.everywhere.setVisible(bool(finding.where))
        self.show()
        self.reason.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.hide()
        else:
            super().keyPressEvent(event)

    def _waive(self) -> None:
        assert self._finding, "the bar shows only for one"
        try:
            design = customise.waive(
                self._document.design,
                self._finding,
                self.reason.text(),
                everywhere=self.everywhere.isChecked(),
            )
        except InputError as cause:
            set_role(self.reason, "error")
            self._document.message.emit(str(cause))
            return
        self._document.edit(f"Waive {self._finding.rule}", design)
        self.hide()
