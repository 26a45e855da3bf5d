"""The form for the selected frames."""

from PySide6.QtWidgets import QSizePolicy, QWidget

from designer.models.design.colours import BLACK
from designer.models.design.page import REVERSE, Frame
from designer.models.edits import arrange_frames
from designer.print.page.display_list import FrameArea
from designer.print.paper.papers import lay_out
from designer.ui.common.icons import icon
from designer.ui.common.layouts import across, down
from designer.ui.common.widgets import for_editor, label, set_role, tool_button
from designer.ui.document import Document
from designer.ui.panels.forms.conditions import ConditionInput
from designer.ui.panels.forms.controls import Choice, Count, Flag, LineInput, Measure
from designer.ui.panels.forms.labels import LabelSection
from designer.ui.panels.forms.rows import Form, Pair, Row, Section
from designer.ui.panels.frames.picture import PictureForm
from designer.ui.panels.frames.rows import FrameRows, of_kind
from designer.ui.panels.frames.table import TableForm
from designer.ui.panels.frames.text import TextForm

_KINDS = {
    "text": "Text frame",
    "table": "Table",
    "picture": "Picture",
    "pictogram": "Pictogram",
    "box": "Box",
    "line": "Line",
    "qr": "QR link",
    "symbol": "Symbol",
    "grid": "RCT2 grid",
}
_REPEATS = {"": "No", "every": "On every page", "further": "From page 2 on"}
_ANCHORS = {"top": "The top", "middle": "The middle", "bottom": "The bottom"}
_SIDES = {"1": "Front", str(REVERSE): "Reverse"}


class FramePanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._rows = document, FrameRows(document, self.refresh)
        self._places: list[int] = []
        self.title, self.message = label(role="heading"), label(wrap=True)
        self.message.setObjectName("message")
        self.message.setContentsMargins(12, 0, 8, 6)
        for each in (self.title, self.message):
            each.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.lock = tool_button("lock-open-variant-outline", "Locked", self._toggle_lock)
        self.lock.setCheckable(True)
        self.text, self.table, self.picture = (
            TextForm(self._rows),
            TableForm(self._rows),
            PictureForm(self._rows),
        )
        self.form = Form(
            [
                *self.table.sections,
                *self.text.sections,
                self.picture.section,
                self._place(),
                self._box(),
                self._printing(),
                LabelSection(document, "Labels", folded=True),
            ]
        )
        self.form.narrow_captions(76)
        self.setLayout(down(across(self.title, self.lock, margins=(12, 8, 8, 4)), self.message, self.form))

    def refresh(self) -> None:
        document = self._document
        if not (frames := document.selected_frames):
            self._places = []
            return
        # By place: a frame that is renamed is no other frame.
        places = [
            index for index, each in enumerate(document.page.frames) if each.name in document.frame_selection
        ]
        if places != self._places:
            self._places = places
            for part in (self.form, self.text, self.table):
                part.reset()
            self.form.verticalScrollBar().setValue(0)
        self.title.setText(f"{len(frames)} frames" if frames[1:] else _KINDS[frames[0].kind])
        locked = all(frame.locked for frame in frames)
        self.lock.setChecked(locked)
        self.lock.setIcon(icon("lock-outline" if locked else "lock-open-variant-outline"))
        for section in self.form.sections:
            section.body.setEnabled(not locked)
        self.form.refresh()
        text, role = ("", "") if frames[1:] else self._state_of(frames[0])
        self.message.setText(for_editor(text))
        self.message.setVisible(bool(text))
        set_role(self.message, role)

    def _state_of(self, frame: Frame) -> tuple[str, str]:
        """Its gravest problem, or why it isn't printed."""
        document = self._document
        own = (each for each in document.findings if each.coupon in (0, document.coupon + 1))
        if finding := next((each for each in own if document.frame_of(each) == frame), None):
            return finding.message, finding.severity
        if self._area(frame):
            return "", ""
        if frame.repeat == "further":
            return "Not printed: the ticket has one page.", "muted"
        reason = "its condition isn't met, or it has" if frame.when else "it has"
        return f"Not printed on this ticket: {reason} nothing to show.", "muted"

    def _area(self, frame: Frame) -> tuple[int, FrameArea] | None:
        """The page, counted from 1, and the place at which the frame starts."""
        document = self._document
        pages = lay_out(document.face, None, document.shown.paper, with_stock=True, only_shown=True).pages
        areas = ((number, area) for number, page in enumerate(pages, 1) for area in page.frames)
        return next((each for each in areas if each[1].name == frame.name), None)

    def _place(self) -> Section:
        rows, document = self._rows, self._document

        def is_on_coupon(_frame: Frame) -> bool:
            return document.page.size == "coupon"

        def has_page(frame: Frame) -> bool:
            return not frame.follows and not frame.repeat

        follows = Row(
            document,
            "Follows",
            Choice(self._leaders),
            lambda: ", ".join(rows.frame.follows),
            self._follow,
            when=rows.shows(lambda frame: not frame.repeat, single=True),
            about="It starts below that frame, wherever that one ends.",
        )
        top = rows.row(
            "Y", Measure(), "y", lambda frame: not frame.follows, about="From the paper's top edge"
        )
        height = rows.row("Height", Measure(), "height", lambda frame: frame.kind != "grid")
        parts = [
            Pair(rows.row("X", Measure(), "x", about="From the paper's left edge"), top),
            Pair(rows.row("Width", Measure(), "width"), height),
            follows,
            rows.row("Gap", Measure(), "gap", lambda frame: frame.follows),
            rows.row("Page", Count(), "page", lambda frame: has_page(frame) and not is_on_coupon(frame)),
            rows.row("Side", Choice(_SIDES), "page", lambda frame: has_page(frame) and is_on_coupon(frame)),
        ]
        return Section("Place", parts)

    def _box(self) -> Section:
        rows, is_line = self._rows, of_kind("line")

        def is_area(frame: Frame) -> bool:
            return frame.kind != "line"

        parts = [
            rows.colour("Fill", "fill", is_area),
            rows.colour("Outline", "stroke", is_area),
            rows.colour("Colour", "stroke", is_line, "Standard", BLACK),
            rows.row("Weight", Measure(step=0.05), "weight", lambda frame: is_line(frame) or frame.stroke),
            rows.row("Dashed", Flag(), "dashed", is_line),
            rows.row(
                "Corners", Measure(), "radius", lambda frame: is_area(frame) and (frame.fill or frame.stroke)
            ),
            rows.row("Padding", Measure(), "padding", lambda frame: frame.kind not in ("box", "line")),
        ]
        return Section("Look", parts)

    def _printing(self) -> Section:
        rows, document = self._rows, self._document

        def may_repeat(frame: Frame) -> bool:
            return frame.kind not in arrange_frames.ONCE_A_TICKET and not frame.follows

        def has_anchor(frame: Frame) -> bool:
            return document.page.size != "coupon" and not frame.follows

        name = Row(
            document, "Name", LineInput(), lambda: rows.frame.name, self._rename, when=rows.shows(single=True)
        )
        parts = [
            name,
            rows.row("Prints when", ConditionInput(document, on_page=True), "when"),
            rows.row("Repeats", Choice(_REPEATS), "repeat", may_repeat),
            rows.row(
                "Keeps to", Choice(_ANCHORS), "anchor", has_anchor, about="When the paper's size changes"
            ),
            rows.row(
                "Describe",
                LineInput(),
                "description",
                of_kind("picture", "pictogram", "qr", "symbol"),
                about="What a screen reader says. A picture without it counts as decoration.",
            ),
        ]
        return Section("Printing", parts)

    def _leaders(self) -> dict[str, str]:
        page = self._document.page
        names = arrange_frames.possible_leaders(page, self._rows.frame.name)
        return {"": "No other frame"} | {name: name for name in names}

    def _follow(self, name: str, _merge: str) -> None:
        """A frame that follows no longer stays where it is."""
        frame = self._rows.frame
        if name == ", ".join(frame.follows):
            return
        found = None if name else self._area(frame)
        place = {"page": found[0], "y": round(found[1].box.y, 2)} if found else {}
        self._rows.change("Set follows", follows=name, **({"page": 1} if name else place))

    def _rename(self, name: str, merge: str) -> None:
        document, name = self._document, name.strip()
        page = arrange_frames.rename(document.page, self._rows.frame.name, name)
        document.edit_page("Set name", page, merge, select=[name])

    def _toggle_lock(self) -> None:
        document, locked = self._document, self.lock.isChecked()
        page = arrange_frames.lock(document.page, document.frame_selection, locked)
        document.edit_page("Lock" if locked else "Unlock", page)
        self.refresh()
