"""The sections for a table: its list, its columns, and the rows after the list's."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QListWidget, QMenu, QWidget

from designer.models.design import page as pages
from designer.models.design.page import Column
from designer.models.edits import new_frames
from designer.print.frames.values import PAGE_LISTS
from designer.ui.common.layouts import across, down
from designer.ui.common.widgets import menu_text, reporting, tool_button
from designer.ui.panels.base import menu_button, sentence
from designer.ui.panels.forms.conditions import ConditionInput
from designer.ui.panels.forms.controls import (
    ALIGNS,
    Choice,
    Control,
    Flag,
    Measure,
    Toggles,
    number_text,
    typed_number,
)
from designer.ui.panels.forms.rows import Pair, Row, Section
from designer.ui.panels.forms.texts import TextBox, readable
from designer.ui.panels.frames.rows import FrameRows, of_kind

_PAGE_LISTS = {"days": "Days of travel", "remainder": "What else the grid shows"}
_IS_TABLE = of_kind("table")
_MOST_LINES = 6
Part = Column | pages.Row


class TableForm:
    def __init__(self, rows: FrameRows) -> None:
        self._rows, self._document = rows, rows.document
        self.columns = Parts(rows, "columns", "column", self._new_columns)
        self.further = Parts(
            rows, "rows", "row", lambda: {"A row": pages.Row(cells=("{@page_total}", "{price:tied}"))}
        )
        document, columns, further = rows.document, self.columns, self.further
        is_table = rows.shows(_IS_TABLE, single=True)
        over = Row(
            document, "For each", Choice(self._lists), lambda: rows.frame.over, self._set_list, when=is_table
        )
        table = [
            over,
            columns.as_row("Columns"),
            columns.attribute("Head", TextBox(document, 1), "head"),
            columns.attribute(
                "Cell", TextBox(document, 2), "text", about="A * in a fact stands for the item."
            ),
            columns.attribute("Below it", TextBox(document, 1), "below", about="A second row for each item"),
            Pair(
                columns.attribute(
                    "Share", Measure("", 1), "width", about="Its width, in proportion to the others"
                ),
                columns.attribute("Type", Measure("pt"), "size", hint=lambda: rows.read("size")),
            ),
            columns.attribute("Align cells", Toggles(ALIGNS), "align"),
            columns.attribute("Filled when", ConditionInput(document, on_page=True), "when"),
            columns.attribute("A timeline of dots", Flag(), "timeline"),
        ]
        cells = Row(
            document,
            "Cells",
            TextBox(document, 3),
            lambda: "\n".join(rows.frame.rows[further.index].cells),
            lambda text, merge: further.change("cells", text.split("\n"), merge),
            when=further.has_one,
            about="One to a line. They fill the last columns, and the first spans the rest.",
        )
        more = [
            rows.colour("Rules", "rules", _IS_TABLE),
            rows.row("Row padding", Measure(step=0.1), "row_padding", _IS_TABLE),
            further.as_row("Rows at the end, such as a total"),
            cells,
            further.attribute("Row prints when", ConditionInput(document, on_page=True), "when"),
        ]
        self.sections = (Section("Table", table), Section("Rows", more, folded=True))

    def reset(self) -> None:
        self.columns.index = self.further.index = 0

    def _lists(self) -> dict[str, str]:
        lists = {name: sentence(name) for name in self._document.design.catalogue.lists}
        return lists | {name: _PAGE_LISTS.get(name, name) for name in PAGE_LISTS} | {"": "No list: one row"}

    def _set_list(self, over: str, _merge: str) -> None:
        """The old columns name the old list's facts, so the table starts with new ones."""
        if over != self._rows.frame.over:
            self.reset()
            columns = new_frames.columns_for(self._document.design.catalogue, over)
            self._rows.change("Set the table's list", over=over, columns=columns)

    def _new_columns(self) -> dict[str, Part]:
        over = self._rows.frame.over
        facts = (
            fact for fact in self._document.design.catalogue.facts.values() if over and fact.list == over
        )
        columns: dict[str, Part] = {fact.label: new_frames.column_of(fact) for fact in facts}
        return columns | {"An empty column": Column(head="Head")}


class Parts(QWidget, Control):
    """Lists a table's columns or further rows. The rows from `attribute` edit the current one."""

    def __init__(self, rows: FrameRows, name: str, word: str, offer: Callable[[], dict[str, Part]]) -> None:
        super().__init__()
        self._rows, self._name, self._word, self._offer = rows, name, word, offer
        self.index, self.list, self.menu = 0, QListWidget(), QMenu(self)
        self.list.setObjectName("parts")
        self.list.setAccessibleName(sentence(name))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.currentRowChanged.connect(self._turn_to)
        self.menu.aboutToShow.connect(self._fill_menu)
        self._up = tool_button("arrow-up", f"Move the {word} forward", partial(self._move, -1))
        self._down = tool_button("arrow-down", f"Move the {word} back", partial(self._move, 1))
        self._remove = tool_button("minus", f"Remove the {word}", self._take_away)
        buttons = (menu_button("plus", f"Add a {word}", self.menu), self._remove, None, self._up, self._down)
        self.setLayout(down(self.list, across(*buttons, spacing=0)))

    @property
    def parts(self) -> Sequence[Part]:
        parts: Sequence[Part] = getattr(self._rows.frame, self._name)
        return parts

    def has_one(self) -> bool:
        return self._rows.shows(_IS_TABLE, single=True)() and self.index < len(self.parts)

    def as_row(self, caption: str) -> Row:
        when = self._rows.shows(_IS_TABLE, single=True)
        return Row(self._rows.document, caption, self, self._summary, lambda *_: None, when=when, wide=True)

    def attribute(self, caption: str, control: Control, name: str, **more: Any) -> Row:
        def write(text: str, merge: str) -> None:
            self.change(name, typed_number(text) or None if isinstance(control, Measure) else text, merge)

        def read() -> str:
            return number_text(getattr(self.parts[self.index], name))

        return Row(self._rows.document, caption, control, read, write, when=self.has_one, **more)

    def change(self, name: str, value: object, merge: str) -> None:
        parts = list(self.parts)
        parts[self.index] = parts[self.index].changed(**{name: value})
        self._rows.change(f"Change the {self._word}", merge, **{self._name: parts})

    def show_value(self, text: str) -> None:
        titles = text.split("\n")[1:]
        with QSignalBlocker(self.list):
            if titles != [self.list.item(row).text() for row in range(self.list.count())]:
                self.list.clear()
                self.list.addItems(titles)
            self.list.setCurrentRow(self.index)
        self.list.setVisible(bool(titles))
        self.list.setFixedHeight(
            min(len(titles), _MOST_LINES) * self.list.sizeHintForRow(0) + 4 if titles else 0
        )
        self._remove.setEnabled(bool(titles))
        self._up.setEnabled(self.index > 0)
        self._down.setEnabled(self.index < len(titles) - 1)

    def _summary(self) -> str:
        """The current index, and a title for each part, one to a line."""
        self.index = max(min(self.index, len(self.parts) - 1), 0)
        return "\n".join([str(self.index), *map(self._title, self.parts)])

    def _title(self, part: Part) -> str:
        if isinstance(part, Column):
            return readable(part.head or part.text, self._rows.document) or (
                "Timeline" if part.timeline else "Empty"
            )
        return readable(part.cells[0], self._rows.document) or "Empty"

    def _turn_to(self, index: int) -> None:
        self.index = max(index, 0)
        self._rows.document.end_gesture()
        self._rows.refresh()

    def _fill_menu(self) -> None:
        self.menu.clear()
        for title, part in self._offer().items():
            self.menu.addAction(menu_text(title), partial(self._add, part))

    def _add(self, part: Part) -> None:
        self._set(f"Add a {self._word}", [*self.parts, part], len(self.parts))

    def _take_away(self) -> None:
        parts = [part for index, part in enumerate(self.parts) if index != self.index]
        self._set(f"Remove the {self._word}", parts, self.index)

    def _move(self, step: int) -> None:
        parts = list(self.parts)
        parts.insert(self.index + step, parts.pop(self.index))
        self._set(f"Move the {self._word}", parts, self.index + step)

    def _set(self, title: str, parts: Sequence[Part], index: int) -> None:
        with reporting(self):
            self._rows.change(title, "", **{self._name: parts})
            self.index = index
            self._rows.refresh()
