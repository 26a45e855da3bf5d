"""The status bar's meter: the payload's bytes, the symbol's size and correction, and the room left."""

from PySide6.QtWidgets import QProgressBar

from designer.barcode.formats import FORMATS
from designer.ui.common.layouts import across
from designer.ui.common.widgets import label, set_role
from designer.ui.document import Document
from designer.ui.panels.base import DocumentPanel

_TIGHT = 0.9


class Meter(DocumentPanel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.kind, self.bar, self.text = label(role="muted"), QProgressBar(), label(role="muted")
        self.bar.setTextVisible(False)
        self.bar.setFixedSize(72, 8)
        self.bar.setAccessibleName("Room used in the barcode")
        self.setLayout(across(None, self.kind, self.bar, self.text, margins=(0, 0, 16, 0), spacing=8))

    def refresh(self) -> None:
        ticket, kind = self.document.issued.ticket, self.document.shown.barcode.kind
        symbol = ticket.symbol if ticket else None
        self.kind.setText(FORMATS[kind].title)
        self.bar.setVisible(bool(symbol))
        if not symbol:
            failed = kind != "none" and (ticket or not self.document.issued.tickets) and self.document.settled
            self.text.setText("can't be written: see Problems" if failed else "")
            set_role(self.text, "error")
            return
        used = len(symbol.payload)
        room = f"{symbol.spare} bytes left" if symbol.spare >= 0 else f"{-symbol.spare} bytes too many"
        self.text.setText(f"{symbol if symbol.width else f'{used} bytes'} · {room}")
        self.setToolTip(f"This symbol may hold {symbol.capacity} bytes ({symbol.clause}).")
        self.bar.setRange(0, max(symbol.capacity, used))
        self.bar.setValue(used)
        set_role(
            self.bar, "error" if symbol.spare < 0 else "warning" if used > _TIGHT * symbol.capacity else ""
        )
        set_role(self.text, "error" if symbol.spare < 0 else "muted")
