"""The inspector's view. It is drawn from the decoded payload alone, and never looks at the design."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from PySide6.QtGui import QBrush, QShowEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QTreeWidget, QTreeWidgetItem, QWidget

from designer.models.design.grid import COLUMNS, TLAY_ROWS
from designer.models.design.settings import Paper
from designer.models.face.face import spans_of
from designer.models.facts.catalogue import standard_catalogue
from designer.print.page.display_list import Page
from designer.print.paper.face_items import on_grid
from designer.print.paper.geometry import geometry_of
from designer.support.text import printable, wrap
from designer.ui.common.layouts import across
from designer.ui.common.painting import PageView
from designer.ui.common.theme import colour
from designer.ui.common.widgets import for_editor, label, set_role, tip
from designer.ui.document import Document

if TYPE_CHECKING:
    from designer.barcode.contract import LayoutField

_EDGE = 4.0  # mm
SEALS = {
    "valid": "signature verified",
    "invalid": "signature invalid",
    "unknown-key": "key unknown",
    "unsigned": "unsigned",
}


def layout_page(fields: Sequence["LayoutField"]) -> Page:
    """U_TLAY as a reader's screen shows it (B.12 10.4.1)."""
    geometry = geometry_of(Paper(kind="coupon", grid_left=_EDGE, grid_top=_EDGE))
    texts = [
        on_grid(geometry, *span, style=field.style)
        for field in fields
        for span in spans_of(
            field.at, tuple(wrap(field.text, field.at.width) if field.at.height > 1 else [field.text])
        )
    ]
    rows = max([TLAY_ROWS, *(field.at.bottom for field in fields)])
    columns = max([COLUMNS, *(field.at.right for field in fields)])
    return Page(
        columns * geometry.grid.pitch + 2 * _EDGE, rows * geometry.grid.row_height + 2 * _EDGE, tuple(texts)
    )


class DecodedView(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.verdict, self.summary = label(), label(role="muted", wrap=True)
        self.page, self.facts = PageView(), QTreeWidget()
        self.page.setAccessibleName("U_TLAY as decoded")
        self.facts.setAccessibleName("Facts as decoded")
        self.facts.setHeaderLabels(["In the barcode", ""])
        self.facts.setRootIsDecorated(False)
        self.facts.setMinimumWidth(250)
        strip = QFrame()
        strip.setProperty("role", "strip")
        strip.setLayout(
            across(self.verdict, self.summary, margins=(14, 8, 14, 8), spacing=10, grow=self.summary)
        )
        self._grid = grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        grid.addWidget(strip, 0, 0, 1, 2)
        grid.addWidget(self.page, 1, 0)
        grid.addWidget(self.facts, 1, 1)
        grid.setColumnStretch(1, 1)
        grid.setRowStretch(1, 1)
        self.setFocusProxy(self.facts)
        document.signed.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def _follow(self) -> None:
        if not self.isVisible():
            return
        inspection, scrolled = self._document.issued.inspection, self.facts.verticalScrollBar().value()
        self.facts.clear()
        if not inspection:
            self._say("Nothing to scan", "heading", "This coupon has no barcode that a reader could decode.")
            self._show_pages([])
            return
        reading = inspection.reading
        reasons = [
            for_editor(finding.message) for finding in inspection.findings if finding.severity == "error"
        ]
        key = f"key {reading.key_id}" if reading.key_id else ""
        parts = [inspection.title, key, SEALS[reading.signature], "specimen" if reading.specimen else ""]
        summary = " · ".join(filter(None, [*parts, *reasons[:1]]))
        self._say(*(("✕ Rejected", "error") if reasons else ("✓ Accepted", "good")), summary)
        pages = [layout_page(reading.layout)] if reading.layout else []
        self._show_pages(pages)
        for path, text in inspection.facts.items():
            fact = standard_catalogue().find(path)
            name = f"{fact.label} {fact.item}" if fact and fact.item > 1 else fact.label if fact else path
            item = QTreeWidgetItem([name, printable(text)])
            item.setForeground(0, QBrush(colour("muted")))
            for column in (0, 1):
                item.setToolTip(column, tip(f"{path} = {text}"))
            self.facts.addTopLevelItem(item)
        self.facts.doItemsLayout()
        self.facts.verticalScrollBar().setValue(scrolled)

    def _show_pages(self, pages: list[Page]) -> None:
        """Show the U_TLAY pages. Without any, the facts take the whole width."""
        self.page.set_pages(pages)
        self.page.setVisible(bool(pages))
        self._grid.setColumnStretch(0, 3 * len(pages))
        self.facts.setColumnWidth(0, 118 if pages else 220)

    def _say(self, verdict: str, role: str, summary: str) -> None:
        self.verdict.setText(verdict)
        set_role(self.verdict, role)
        self.summary.setText(summary)
