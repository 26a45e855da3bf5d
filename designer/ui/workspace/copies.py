"""Turns through the copies of a coupon that is printed several times."""

from PySide6.QtWidgets import QWidget

from designer.ui.common.layouts import across
from designer.ui.common.widgets import label, tool_button
from designer.ui.document import Document


class CopyTurner(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._count, self.place = document, 1, label(role="muted")
        back = tool_button("chevron-left", "Previous copy", lambda: self.turn(-1))
        on = tool_button("chevron-right", "Next copy", lambda: self.turn(1))
        self.setLayout(across(back, self.place, on, margins=(8, 0, 0, 0), spacing=0))
        self.hide()
        document.signed.connect(self._follow)

    def turn(self, step: int) -> None:
        self._document.show_copy((self._document.copy + step) % self._count)
        self._follow()

    def _follow(self) -> None:
        document = self._document
        if tickets := document.issued.tickets:
            self._count = max(sum(ticket.face.coupon == document.coupon + 1 for ticket in tickets), 1)
        if document.settled and document.copy >= self._count:
            document.show_copy(self._count - 1)
        self.place.setText(f"Copy {document.copy + 1} of {self._count}")
        self.setVisible(self._count > 1)
