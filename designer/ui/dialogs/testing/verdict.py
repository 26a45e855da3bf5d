"""One inspected barcode: the verdict and its reasons, and then all that it says."""

from collections.abc import Iterable
from itertools import groupby

from PySide6.QtWidgets import QStackedWidget, QTabWidget, QWidget

from designer.jobs.exporting.preview import hex_lines
from designer.models.facts.catalogue import standard_catalogue
from designer.qa.judge.inspection import Inspection
from designer.qa.judge.summary import about, elements, summary
from designer.support.findings import Finding
from designer.ui.common.icons import icon
from designer.ui.common.layouts import across, down, holding
from designer.ui.common.painting import PageView
from designer.ui.common.widgets import label
from designer.ui.dialogs.parts.lists import FindingsList, Rows, text_view
from designer.ui.inspector_view import layout_page


class VerdictView(QStackedWidget):
    def __init__(self) -> None:
        super().__init__()
        self.empty, self._full = PageView(), QWidget()
        self._mark, self.verdict, self._about = label(), label(role="title"), label(role="muted")
        self.verdict.setAccessibleName("Verdict")
        self.reasons, self.page, self._payload = FindingsList(150), PageView(), text_view("Bytes")
        self.page.setAccessibleName("Layout")
        self._summary, self._facts = Rows("Summary", ("", "")), Rows("Facts", ("Fact", "Value", "Name"))
        self._records = Rows("Records", ("Element", "Value"))
        self._summary.setHeaderHidden(True)
        head = across(self._mark, self.verdict, self._about, None, margins=(16, 10, 16, 10), spacing=10)
        first, tabs = holding(down(self.page, self._summary, grow=self.page)), QTabWidget()
        for page, title in (
            (first, "Ticket"),
            (self._facts, "Facts"),
            (self._records, "Records"),
            (self._payload, "Bytes"),
        ):
            tabs.addTab(page, title)
        tabs.tabBar().setAccessibleName("Parts of the barcode")
        self._full.setLayout(down(head, self.reasons, tabs, grow=tabs))
        self.addWidget(self.empty)
        self.addWidget(self._full)

    def show_nothing(self, text: str) -> None:
        self.empty.set_pages((), text)
        self.setCurrentWidget(self.empty)

    def show_inspection(self, inspection: Inspection, others: Iterable[Finding]) -> None:
        reading, accepted = inspection.reading, inspection.verdict == "accept"
        self.setCurrentWidget(self._full)
        self._mark.setPixmap(
            icon(*(("check-circle", "good") if accepted else ("close-circle", "error"))).pixmap(28)
        )
        self.verdict.setText("Accepted" if accepted else "Rejected")
        self._about.setText(" · ".join(about(inspection)))
        self.reasons.show_findings((*inspection.findings, *others))
        pages = [layout_page(reading.layout)] if reading.layout else []
        self.page.set_pages(pages, "This barcode has no layout, so a reader shows its facts alone.")
        rows = self._summary.fill(summary(inspection, "an instant"))
        self._summary.setFixedHeight(len(rows) * self._summary.sizeHintForRow(0) + 12)
        listed = [(standard_catalogue().find(name), name, text) for name, text in inspection.facts.items()]
        self._facts.fill_groups(
            (group, [(fact.label if fact else name, text, name) for fact, name, text in facts])
            for group, facts in groupby(listed, lambda each: each[0].group if each[0] else "Others")
        )
        records = [(each.id, f"version {each.version}, {len(each.data)} bytes") for each in reading.records]
        self._records.fill_groups([*([("Records", records)] if records else []), *elements(reading)])
        self._payload.setPlainText("\n".join(hex_lines(reading.payload)))
