"""A form: sections of rows, each of which ties one control to one value of the design."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count, pairwise

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QBoxLayout, QCheckBox, QFrame, QScrollArea, QSizePolicy, QToolButton, QWidget

from designer.support.errors import InputError
from designer.ui.common.icons import icon
from designer.ui.common.layouts import across, down, holding
from designer.ui.common.widgets import for_editor, label, menu_text, set_role, tip
from designer.ui.document import Document
from designer.ui.panels.forms.controls import Control

Write = Callable[[str, str], object]  # the text, and the key under which the steps of typing merge
_CAPTION_WIDTH, _SHORT_CAPTION_WIDTH = 110, 46
_PATIENCE_MS = 900  # half-typed text is no mistake yet
_KEYS = count()


class Row(QFrame):
    """A control bound to one value, which each key updates. Refused text stays, with the reason below."""

    def __init__(
        self,
        document: Document,
        caption: str,
        control: Control,
        read: Callable[[], str],
        write: Write,
        *,
        hint: Callable[[], str] | None = None,
        when: Callable[[], object] | None = None,
        about: str = "",
        wide: bool = False,
    ) -> None:
        super().__init__()
        self.document, self.control, self.title = document, control, caption
        self.read, self._write, self._hint, self.when = read, write, hint, when
        self.refusal, self._merge = "", f"row {next(_KEYS)}"
        self._value: str | None = None
        self._is_writing = False
        self._note, self._said = ("", ""), ("", "aside")
        self._patience = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._patience.timeout.connect(self._lose_patience)
        control.row, widget = self, control.widget
        widget.setAccessibleName(caption)
        self.setObjectName("row")
        self.setToolTip(tip(about))
        self.setFocusProxy(widget)
        self.caption, self.message = label(caption, "muted", wrap=True), label(wrap=True)
        self.message.setObjectName("message")
        self.message.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.line, column = across(spacing=2), down(margins=(12, 2, 8, 2), spacing=2)
        self.column = column
        self.setLayout(column)
        if isinstance(widget, QCheckBox):
            widget.setText(menu_text(caption))
            widget.setMinimumHeight(22)
        elif wide:
            column.addWidget(self.caption)
        else:
            self.caption.setFixedWidth(_CAPTION_WIDTH)
            self.line.addWidget(self.caption)
        self.line.addWidget(widget, 1)
        column.addLayout(self.line)
        column.addWidget(self.message)
        self.message.hide()

    def refresh(self) -> None:
        """Show the design's value, if something other than this row has changed it."""
        if not self._is_writing and (value := self.read()) != self._value:
            self._value, self.refusal = value, ""
            self.control.show_value(value)
            self._say()
        if self._hint:
            self.control.show_hint(self._hint())

    def reset(self) -> None:
        """Drop what was typed at the next refresh, because the row now edits another element."""
        self._value = None

    def set_note(self, text: str, role: str = "muted") -> None:
        self._note = text, role
        self._say()

    def type(self, text: str) -> None:
        self._attempt(lambda: self._enter(text, self._merge))
        if self.refusal and self._said[1] != "error":
            self._patience.start()
        self._say()

    def choose(self, text: str) -> None:
        """Set a picked value, as an undo step of its own."""
        self.act(lambda: self._enter(text, ""))

    def complete(self, change: Callable[[str], object]) -> None:
        """Apply a suggestion, as one undo step with the typing before it."""
        self.act(lambda: change(self._merge))
        self.document.end_gesture()

    def act(self, change: Callable[[], object]) -> None:
        """Make a change, and show under this row why it is refused, if it is."""
        self._attempt(change)
        self.control.show_value(self.read())
        self._patience.stop()
        self._say()

    def finish(self) -> None:
        """End the typing. If the text is refused, restore the value from before the first key."""
        if self.refusal:
            with self._writing():
                self.document.abandon_gesture(self._merge)
        elif self._value is not None:
            self.control.show_value(self.read())
        self.document.end_gesture()
        self._patience.stop()
        self._say()

    def cancel(self) -> None:
        self.document.abandon_gesture(self._merge)
        self.reset()
        self.refresh()

    def _enter(self, text: str, merge: str) -> None:
        self.control.check(text)
        self._write(text, merge)

    def _lose_patience(self) -> None:
        if self.control.is_choosing:
            self._patience.start()
        self._say()

    def _attempt(self, change: Callable[[], object]) -> None:
        try:
            with self._writing():
                change()
            self.refusal = ""
            self._patience.stop()
        except InputError as cause:
            self.refusal = cause.without_place  # the caption names the place already

    @contextmanager
    def _writing(self) -> Iterator[None]:
        """Suspend `refresh` while the row itself changes the design."""
        self._is_writing = True
        try:
            yield
        finally:
            self._is_writing, self._value = False, self.read()

    def _say(self) -> None:
        said = (self.refusal, "error") if self.refusal and not self._patience.isActive() else self._note
        if not said[0] and not self.refusal:
            said = self.control.meaning(self._value or ""), "aside"
        if said != self._said:
            text, role = self._said = said
            self.message.setText(text := for_editor(text))
            self.message.setVisible(bool(text))
            self.message.setIndent(self.caption.minimumWidth() + 8 if role == "aside" else 0)
            set_role(self.message, role)
            self.control.widget.setAccessibleDescription(text)
            if self.control.widget.property("role") != "segments":
                set_role(self.control.widget, "error" if role == "error" else "")


class Pair(QWidget):
    """Two short rows side by side."""

    def __init__(self, first: Row, second: Row) -> None:
        super().__init__()
        self.rows = (first, second)
        self.setLayout(line := across(spacing=0))
        for row, left, right in ((first, 12, 8), (second, 2, 8)):
            row.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
            row.column.setContentsMargins(left, 2, right, 2)
            row.caption.setFixedWidth(_SHORT_CAPTION_WIDTH)
            line.addWidget(row, 1, Qt.AlignmentFlag.AlignTop)


class Section(QFrame):
    """A heading that folds its rows away."""

    toggled = Signal()
    stays = False  # also while all of its rows are hidden

    def __init__(self, title: str, parts: Sequence[QWidget] = (), *, folded: bool = False) -> None:
        super().__init__()
        self.setObjectName("section")
        self.parts: Sequence[QWidget] = ()
        self.heading = QToolButton()
        self.heading.setObjectName("heading")
        self.heading.setText(menu_text(title))
        self.heading.setAccessibleName(title)
        self.heading.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.heading.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.heading.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.heading.clicked.connect(self._toggle)
        self._column = down(margins=(0, 0, 0, 6))
        self.body = holding(self._column)
        self.setLayout(down(self.heading, self.body))
        self.set_parts(parts)
        self.unfold(not folded)

    @property
    def rows(self) -> list[Row]:
        return [row for part in self.parts for row in _rows_in(part)]

    def set_parts(self, parts: Sequence[QWidget]) -> None:
        _stack(self._column, self.parts, parts)
        self.parts = parts

    def unfold(self, unfolded: bool = True) -> None:
        self.body.setVisible(unfolded)
        self.heading.setIcon(icon("chevron-down" if unfolded else "chevron-right", "muted"))
        self.heading.setAccessibleDescription("Unfolded" if unfolded else "Folded")

    def _toggle(self) -> None:
        self.unfold(self.body.isHidden())
        self.toggled.emit()


class Form(QScrollArea):
    def __init__(self, sections: Sequence[Section] = ()) -> None:
        super().__init__()
        self.sections: Sequence[Section] = ()
        self._column = down(None)
        self.setWidget(holding(self._column))
        self.setWidgetResizable(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumWidth(236)
        self.set_sections(sections)

    @property
    def rows(self) -> list[Row]:
        return [row for section in self.sections for row in section.rows]

    def row(self, title: str) -> Row:
        return next(row for row in self.rows if row.title == title and not row.isHidden())

    def set_sections(self, sections: Sequence[Section], after: QWidget | None = None) -> None:
        """Show these sections. Tab goes from `after` through their rows."""
        _stack(self._column, self.sections, sections)
        self.sections = sections
        parts = (part for section in sections for part in (section.heading, *section.parts))
        stops = [*([after] if after else []), *(stop for part in parts for stop in _tab_stops(part))]
        for first, second in pairwise(stops):
            QWidget.setTabOrder(first, second)

    def refresh(self) -> None:
        """Refresh the rows. Hide those whose `when` is false, and sections that are left empty."""
        for section in self.sections:
            rows = section.rows
            for row in rows:
                wanted = not row.when or bool(row.when())
                if wanted:
                    row.refresh()
                if wanted == row.isHidden():
                    row.setVisible(wanted)
            wanted = section.stays or not rows or not all(row.isHidden() for row in rows)
            if wanted == section.isHidden():
                section.setVisible(wanted)

    def narrow_captions(self, width: int) -> None:
        for row in self.rows:
            if row.caption.maximumWidth() == _CAPTION_WIDTH:
                row.caption.setFixedWidth(width)

    def reset(self) -> None:
        for row in self.rows:
            row.reset()

    def bring_up(self, row: QWidget, *, focus: bool = False) -> None:
        next(section for section in self.sections if section.isAncestorOf(row)).unfold()
        if focus:
            row.setFocus(Qt.FocusReason.TabFocusReason)
        QTimer.singleShot(0, row, lambda: self._scroll_to(row))  # once it has its place

    def _scroll_to(self, row: QWidget) -> None:
        self.ensureVisible(0, row.mapTo(self.widget() or self, row.rect().center()).y(), 0, 70)


def _rows_in(part: QWidget) -> Sequence[Row]:
    if isinstance(part, Pair):
        return part.rows
    return [part] if isinstance(part, Row) else []


def _stack(column: QBoxLayout, old: Sequence[QWidget], new: Sequence[QWidget]) -> None:
    """Change a column's widgets from `old` to `new`. Those in both keep the focus."""
    for part in old:
        if part not in new:
            column.removeWidget(part)
            part.hide()
    for index, part in enumerate(new):
        if column.indexOf(part) != index:
            column.removeWidget(part)
            column.insertWidget(index, part)
            part.show()


def _tab_stops(part: QWidget) -> Iterable[QWidget]:
    for each in (part, *part.findChildren(QWidget)):
        if (
            each.focusPolicy() & Qt.FocusPolicy.TabFocus
            and not each.focusProxy()
            and each.window() is part.window()
        ):
            yield each
