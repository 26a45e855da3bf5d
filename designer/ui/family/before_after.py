"""One design before and after its update, over the list of its changes."""

from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QFrame, QWidget

from designer.jobs.updating import Planned
from designer.ui.common.icons import severity_icon
from designer.ui.common.layouts import USUAL, across, down
from designer.ui.common.painting import PageView
from designer.ui.common.widgets import label, tool_button
from designer.ui.dialogs.parts.lists import FindingsList
from designer.ui.family.ticks import TickedRows

_CHANGES_HEIGHT, _PROBLEMS_HEIGHT, _STRIP_HEIGHT = 170, 80, 40
_OUTCOMES = {  # by whether it is a conflict, and whether it is made
    (False, True): "Takes the profile's",
    (False, False): "Keeps its own",
    (True, False): "Conflict: keeps its own, unless ticked",
    (True, True): "Conflict: takes the profile's",
}


class BeforeAndAfter(QWidget):
    turned = Signal(object)  # the keys of all changes whose ticks the user has turned

    def __init__(self) -> None:
        super().__init__()
        self._planned: Planned | None = None
        self._coupon = 0
        self._before, self._after, self.problems = PageView(), PageView(), FindingsList(_PROBLEMS_HEIGHT)
        self._title, self._place, strip = label(role="heading"), label(), QFrame()
        self._back = tool_button("chevron-left", "Previous coupon", lambda: self._turn(-1))
        self._on = tool_button("chevron-right", "Next coupon", lambda: self._turn(1))
        strip.setProperty("role", "strip")
        strip.setFixedHeight(_STRIP_HEIGHT)
        parts = self._title, None, self._back, self._place, self._on
        strip.setLayout(across(*parts, margins=(16, 0, 12, 0), spacing=USUAL))
        sides = across(spacing=1)
        for view, title in ((self._before, "Before"), (self._after, "After")):
            view.setAccessibleName(title)
            heading = label(title, "muted")
            heading.setContentsMargins(16, 4, 0, 4)
            sides.addLayout(down(heading, view, grow=view), 1)
        self._changes = TickedRows("Changes", ("What", "The design has", "The profile has", "Outcome"))
        self._changes.setFixedHeight(_CHANGES_HEIGHT)
        self._changes.itemChanged.connect(self._tick)
        self.setLayout(down(strip, sides, self._changes, self.problems, grow=sides))
        self.show_plan(None)

    def show_plan(self, planned: Planned | None) -> None:
        if not (planned and self._planned and planned.member is self._planned.member):
            self._coupon = 0
        self._planned, changes = planned, planned.changes if planned else ()
        self._title.setText(Path(planned.member.name).name if planned else "")
        rows = [
            (
                each.key.title(planned.design),
                each.before,
                each.after,
                _OUTCOMES[each.is_conflict, each.is_made],
            )
            for each in changes
            if planned
        ]
        items = self._changes.show_ticked(rows, (each.is_made for each in changes))
        with QSignalBlocker(self._changes):
            for item, change in zip(items, changes, strict=True):
                if change.is_conflict:
                    item.setIcon(3, severity_icon("warning"))
        self.problems.show_findings(planned.findings if planned else ())
        self._turn(0)

    def _turn(self, step: int) -> None:
        """Of a coupon's pages, the first that changes is shown."""
        sides = (self._planned.before, self._planned.after) if self._planned else ((), ())
        count = max(1, *map(len, sides))
        self._coupon = (self._coupon + step) % count
        old, new = (side[self._coupon] if self._coupon < len(side) else () for side in sides)
        at = next((n for n, (a, b) in enumerate(zip(old, new, strict=False)) if a != b), 0)
        self._before.set_pages(old[at : at + 1])
        self._after.set_pages(new[at : at + 1])
        self._place.setText(f"Coupon {self._coupon + 1} of {count}")
        for part in (self._back, self._place, self._on):
            part.setVisible(count > 1)

    def _tick(self) -> None:
        if self._planned:
            pairs = zip(self._planned.changes, self._changes.ticks, strict=True)
            self.turned.emit(
                frozenset(each.key for each, is_ticked in pairs if is_ticked == each.is_conflict)
            )
