"""The canvas in its three views, with the docks around it."""

from PySide6.QtCore import QByteArray, Qt, QTimer, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QSplitter,
    QStackedWidget,
    QToolButton,
    QWidget,
)

from designer.support.findings import Finding
from designer.ui.canvas.view import Canvas
from designer.ui.common.layouts import across, down, holding
from designer.ui.common.preferences import preferences
from designer.ui.common.widgets import label, tool_button
from designer.ui.document import Document
from designer.ui.hosting import Panel
from designer.ui.inspector_view import DecodedView
from designer.ui.panels import PANELS
from designer.ui.workspace.copies import CopyTurner
from designer.ui.workspace.coupons import CouponTabs
from designer.ui.workspace.docks import Dock
from designer.ui.workspace.pages import PageTabs

VIEWS = {"design": "Design", "printed": "As printed", "inspector": "Inspector's view"}
ZOOM_STEP = 1.25
_FOLDING_MS = 100
_LAYERS = Panel("layers", "Layers", "right", "workspace.layers:Layers", "Alt+4")
_SIDES = {"left": "Facts and settings", "right": "Selection", "bottom": "Problems and data"}


class Workspace(QSplitter):
    view_changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.view = document, "design"
        self.canvas, self.coupons = Canvas(document), CouponTabs(document)
        self.pages, self.decoded = PageTabs(self.canvas), DecodedView(document)
        self.copies = CopyTurner(document)
        self.docks = {
            side: Dock(document, [panel for panel in (*PANELS, _LAYERS) if panel.side == side], name)
            for side, name in _SIDES.items()
        }
        self._views = QStackedWidget()
        self._views.addWidget(self.canvas)
        self._views.addWidget(self.decoded)
        middle = holding(down(self._views, self._bar(), grow=self._views))
        self._upright = QSplitter(Qt.Orientation.Vertical)
        self._upright.addWidget(middle)
        self._upright.addWidget(self.docks["bottom"])
        for part in (self.docks["left"], self._upright, self.docks["right"]):
            self.addWidget(part)
        for splitter, stretching in ((self, 1), (self._upright, 0)):
            splitter.setHandleWidth(1)
            splitter.setStretchFactor(stretching, 1)
            splitter.setChildrenCollapsible(False)
        self._height = 0  # of the bottom dock, while it is folded
        self._clear, self._corner = label("✓  No problems", "good"), across(margins=(0, 0, 8, 0), spacing=12)
        self._corner.addWidget(self._clear)
        self.docks["bottom"].setCornerWidget(holding(self._corner))
        self._folding = QTimer(self, singleShot=True, interval=_FOLDING_MS)
        self._folding.timeout.connect(self._fold_problems)
        self.reset_layout()
        self._restore_layout()
        self.canvas.painted.connect(self._folding.start, Qt.ConnectionType.SingleShotConnection)
        self.docks["bottom"].currentChanged.connect(self._fold_problems)
        self._is_page: bool | None = None
        self.canvas.painted.connect(self._follow_paper)
        self.docks["bottom"].currentChanged.connect(self._make_room)
        self.canvas.painted.connect(self._wake_docks, Qt.ConnectionType.SingleShotConnection)
        document.signed.connect(self._count_problems)
        document.reveal_requested.connect(self._reveal)

    def offer(self, ghosts: QAction, *worded: QAction) -> None:
        """Give these commands their buttons: the first beside the zoom, and the others beside the problems."""
        for action in (ghosts, *worded):
            made = QToolButton()
            made.setDefaultAction(action)
            made.setAccessibleName(action.iconText().rstrip("…"))
            if action is ghosts:
                self._zoom_line.insertWidget(1, made)
            else:
                made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
                self._corner.addWidget(made)

    def set_view(self, view: str) -> None:
        self.canvas.set_tool("select")
        self.view = view
        self.canvas.set_designing(view == "design")
        self._views.setCurrentWidget(self.decoded if view == "inspector" else self.canvas)
        self._zooming.setVisible(view != "inspector")
        self.view_changed.emit()

    def show_panel(self, name: str) -> QWidget:
        dock = next(dock for dock in self.docks.values() if name in dock.panels)
        dock.show()
        return dock.bring_up(name)

    def focus_panel(self, name: str) -> None:
        panel = self.show_panel(name)
        inside = [panel, *panel.findChildren(QWidget)]
        wanted = Qt.FocusPolicy.TabFocus
        able = (
            each for each in inside if each.focusPolicy() & wanted and each.isVisible() and each.isEnabled()
        )
        next(able, panel).setFocus(Qt.FocusReason.TabFocusReason)

    def toggle_docks(self) -> None:
        shown = not any(dock.isVisible() for dock in self.docks.values())
        for dock in self.docks.values():
            dock.setVisible(shown)

    def focus_next_part(self, step: int) -> None:
        parts = [self.docks["left"], self.canvas, self.decoded, self.docks["bottom"], self.docks["right"]]
        parts, focus = [part for part in parts if part.isVisible()], QApplication.focusWidget()
        now = next(
            (n for n, part in enumerate(parts) if focus and (part is focus or part.isAncestorOf(focus))), -1
        )
        parts[(now + step) % len(parts)].setFocus(Qt.FocusReason.TabFocusReason)

    def reset_layout(self) -> None:
        large = self.screen().availableGeometry().width() >= 1600
        for dock in self.docks.values():
            dock.show()
        self.setSizes([320, 600, 290] if large else [286, 600, 252])
        self._usual_height = 290 if large else 216
        self._fold(False)
        self._upright.setSizes([300, self._usual_height])
        self._folding.start()
        self._make_room()

    def remember_layout(self) -> None:
        stored = preferences()
        self._fold(False)
        self._folding.start()
        stored.setValue("layout/across", self.saveState())
        stored.setValue("layout/upright", self._upright.saveState())
        for side, dock in self.docks.items():
            stored.setValue(f"layout/{side}", "hidden" if dock.isHidden() else str(dock.currentIndex()))

    def _restore_layout(self) -> None:
        stored = preferences()
        for name, splitter in (("across", self), ("upright", self._upright)):
            if isinstance(state := stored.value(f"layout/{name}"), QByteArray):
                splitter.restoreState(state)
        for side, dock in self.docks.items():
            state = str(stored.value(f"layout/{side}"))
            dock.setHidden(state == "hidden")
            dock.setCurrentIndex(int(state) if state in map(str, range(dock.count())) else 0)

    def _bar(self) -> QFrame:
        canvas, bar = self.canvas, QFrame()
        bar.setProperty("role", "bar")
        add = tool_button("plus", "Add a coupon", self.coupons.ask_for_more)
        self._preview, self._percent = label(role="warning"), QToolButton()
        self._percent.setAccessibleName("Zoom to real size")
        self._percent.setToolTip("Real size")
        self._percent.setMinimumWidth(self.fontMetrics().horizontalAdvance("1000 %") + 8)
        self._percent.clicked.connect(lambda: canvas.set_zoom(1))
        smaller = tool_button("minus", "Zoom out", lambda: canvas.set_zoom(canvas.zoom / ZOOM_STEP))
        larger = tool_button("plus", "Zoom in", lambda: canvas.set_zoom(canvas.zoom * ZOOM_STEP))
        fit = tool_button("fit-to-screen-outline", "Zoom to fit", canvas.fit)
        whole = tool_button("file-outline", "Show the whole page", canvas.zoom_to_page)
        self._zoom_line = across(self.pages, smaller, self._percent, larger, fit, whole, spacing=0)
        self._zooming = holding(self._zoom_line)
        bar.setLayout(
            across(self.coupons, add, self.copies, None, self._preview, self._zooming, margins=(4, 0, 4, 0))
        )
        canvas.pages_changed.connect(lambda: whole.setVisible(canvas.sheet.is_page))
        whole.hide()
        canvas.zoomed.connect(lambda: self._percent.setText(f"{canvas.zoom * 100:.0f} %"))
        self._document.changed.connect(lambda: self._preview.setText(self._document.preview_label))
        return bar

    def _follow_paper(self) -> None:
        if self._is_page != self.canvas.sheet.is_page:
            self._is_page = self.canvas.sheet.is_page
            QTimer.singleShot(0, self, self._make_room)

    def _make_room(self) -> None:
        """Under a tall page the problems get only a few lines, unless the user has chosen their height."""
        dock, (above, below) = self.docks["bottom"], self._upright.sizes()
        is_low = self.canvas.sheet.is_page and dock.currentIndex() == 0
        wanted = dock.minimumHeight() if is_low else self._usual_height
        if not self._height and below != wanted and below in (dock.minimumHeight(), self._usual_height):
            self._upright.setSizes([above + below - wanted, wanted])

    def _wake_docks(self) -> None:
        for dock in self.docks.values():
            QTimer.singleShot(0, dock, dock.wake)

    def _count_problems(self) -> None:
        count = sum(finding.severity != "note" for finding in self._document.findings)
        self.docks["bottom"].retitle("problems", count)
        self._fold_problems()

    def _fold_problems(self) -> None:
        """While Problems is empty, only its tabs stay. Nothing moves under a pointer that is dragging."""
        document, dock = self._document, self.docks["bottom"]
        if self.canvas.dragging:
            self._folding.start()
            return
        is_empty = not document.findings and not document.design.waivers
        self._clear.setVisible(is_empty and document.issued.design is not None)
        self._fold(is_empty and dock.current == "problems")

    def _fold(self, folded: bool) -> None:
        dock = self.docks["bottom"]
        if folded == bool(self._height) or (folded and not self.isVisible()):
            return
        total, height = sum(self._upright.sizes()), self._height
        self._height = max(self._upright.sizes()[1], dock.minimumHeight()) if folded else 0
        dock.fold(folded)
        self.canvas.reserve(self._height - dock.minimumHeight() if folded else 0)
        height = height or dock.minimumHeight()
        self._upright.setSizes([total - height, height])
        self._make_room()

    def _reveal(self, finding: Finding) -> None:
        """Show the panel in which the finding is mended. A panel made just now gets the signal again."""
        document = self._document
        if (finding.cells or document.frame_selection) and self.view != "design":
            self.set_view("design")
        if document.selection or document.frame_selection:
            name = "field"
        elif document.highlight:
            name = "facts"
        elif finding.cells or not finding.where:
            return
        elif finding.where in ("page", "letterhead"):
            name = "page"
        elif finding.where.startswith(("fonts.", "colours.")):
            name = "brand"
        else:
            name = "records" if finding.where.startswith("flex.") else "ticket"
        dock = next((dock for dock in self.docks.values() if name in dock.panels), None)
        if dock and not dock.shows(name):
            self.show_panel(name)
            document.reveal_requested.emit(finding)
