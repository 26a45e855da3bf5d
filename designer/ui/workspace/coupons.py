"""The design's coupons as tabs under the canvas."""

from collections import Counter
from functools import partial

from PySide6.QtCore import QPoint, QSignalBlocker, Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QMenu, QTabBar

from designer.models.design.design import Design
from designer.models.edits import arrange
from designer.ui.common.icons import severity_icon
from designer.ui.common.widgets import menu_text, reporting, tip
from designer.ui.document import Document

_TITLE = 26


class CouponTabs(QTabBar):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._shown: object = None
        self._copies: dict[int, int] = {}
        self.menu = QMenu("&Coupon", self)
        self.setAccessibleName("Coupons")
        self.setMovable(True)
        self.setExpanding(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.menu.addAction("&Add…", self.ask_for_more)
        self.menu.addAction("&Duplicate", self._duplicate)
        self._remove = self.menu.addAction("&Remove", self._remove_current)
        self.menu.addSeparator()
        self._earlier = self.menu.addAction("Move &left", lambda: self._move_by(-1))
        self._later = self.menu.addAction("Move r&ight", lambda: self._move_by(1))
        self.menu.addSeparator()
        for text, keys, step in (("&Next", "Ctrl+PgDown", 1), ("&Previous", "Ctrl+PgUp", -1)):
            self.menu.addAction(text, partial(self._turn, step)).setShortcut(keys)
        self.tabMoved.connect(self._moved)
        self.currentChanged.connect(document.show_coupon)
        self.customContextMenuRequested.connect(self._offer)
        document.changed.connect(self._follow)
        document.signed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        document = self._document
        if document.settled:
            counted = Counter(ticket.face.coupon for ticket in document.issued.tickets)
            numbers = range(1, len(document.design.coupons) + 1)
            self._copies = {number: counted[number] for number in numbers if counted}
        faulty = {finding.coupon for finding in document.findings if finding.severity == "error"}
        tabs = [
            (coupon.layout.title, self._copies.get(number, 1), number in faulty)
            for number, coupon in enumerate(document.design.coupons, 1)
        ]
        if (tabs, document.coupon) == self._shown:
            return
        self._shown = tabs, document.coupon
        with QSignalBlocker(self):
            while self.count() > len(tabs):
                self.removeTab(self.count() - 1)
            while self.count() < len(tabs):
                self.addTab("")
            for index, (title, count, has_errors) in enumerate(tabs):
                short = title if len(title) <= _TITLE else f"{title[: _TITLE - 1].rstrip()}…"
                times = "" if count == 1 else f" ×{count}" if count else " (not printed)"
                self.setTabText(index, menu_text(f"{index + 1}  {short}{times}"))
                self.setTabToolTip(index, tip(title))
                self.setTabIcon(index, severity_icon("error") if has_errors and len(tabs) > 1 else QIcon())
            self.setCurrentIndex(document.coupon)
        self._remove.setEnabled(len(tabs) > 1)
        self._earlier.setEnabled(document.coupon > 0)
        self._later.setEnabled(document.coupon < len(tabs) - 1)

    def _turn(self, step: int) -> None:
        self._document.show_coupon(self._document.coupon + step)

    def _offer(self, point: QPoint) -> None:
        if (index := self.tabAt(point)) >= 0:
            self._document.show_coupon(index)
            self.menu.popup(self.mapToGlobal(point))

    def ask_for_more(self) -> None:
        from designer.ui.start.chooser import ask_template

        ask_template(self.window(), "Add a coupon", self._add)

    def _add(self, source: Design) -> None:
        design = self._document.design
        self._edit("Add a coupon", arrange.add_coupons(design, source), len(design.coupons))

    def _duplicate(self) -> None:
        index = self._document.coupon
        with reporting(self):
            self._edit(
                "Duplicate the coupon", arrange.duplicate_coupon(self._document.design, index), index + 1
            )

    def _remove_current(self) -> None:
        index = self._document.coupon
        self._edit("Remove the coupon", arrange.remove_coupon(self._document.design, index), index)

    def _move_by(self, step: int) -> None:
        index = self._document.coupon
        self._edit(
            "Move the coupon", arrange.move_coupon(self._document.design, index, index + step), index + step
        )

    def _moved(self, start: int, to: int) -> None:
        design = arrange.move_coupon(self._document.design, start, to)
        self._document.edit("Move the coupon", design, "coupon order", coupon=self.currentIndex())
        self._document.show_coupon(self.currentIndex())

    def _edit(self, label: str, design: Design, coupon: int) -> None:
        self._document.edit(label, design, select=[], coupon=coupon)
