"""The window of `present`: one ticket at a time, a key for each verdict, and the report at the end."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QDialog,
    QFrame,
    QLayout,
    QLineEdit,
    QMessageBox,
    QProgressBar,
    QPushButton,
    QStackedWidget,
    QWidget,
)

from designer.jobs.presenting.presentation import STAMP_SECONDS, Presentation
from designer.qa.decks.score_report import score_report
from designer.qa.decks.scoring import DID, Score, Verdict
from designer.support.errors import DesignerError
from designer.ui.common.icons import icon
from designer.ui.common.layouts import across, down, holding
from designer.ui.common.tasks import run_task
from designer.ui.common.widgets import button, for_editor, label, message_box, set_role
from designer.ui.dialogs.parts.lists import ENTER
from designer.ui.dialogs.parts.pages import PagesView
from designer.ui.presenting.stage import Stage

_Key = Qt.Key
_VERDICTS: dict[Verdict, tuple[str, Qt.Key, str, str]] = {
    "accept": ("Accept", _Key.Key_A, "check-circle", "good"),
    "reject": ("Reject", _Key.Key_R, "close-circle", "error"),
    "no-read": ("No read", _Key.Key_N, "barcode-off", "warning"),
    "skip": ("Skip", _Key.Key_S, "debug-step-over", "muted"),
}
_HARMLESS = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.KeypadModifier
_NUDGE = 1.01
_NOTE_LETTERS = 500


class PresentWindow(QDialog):
    def __init__(self, presentation: Presentation, *, phone: bool, parent: QWidget | None = None) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(f"Present: {presentation.slides.title}")
        self.presentation, self._phone, self._is_drawing = presentation, phone, False
        self.score: Score | None = None  # once the report is written
        self._keys: dict[int, Callable[[], object]] = {
            _Key.Key_T: lambda: self.note.setFocus(),
            _Key.Key_Plus: partial(self._correct, _NUDGE),
            _Key.Key_Equal: partial(self._correct, _NUDGE),
            _Key.Key_Minus: partial(self._correct, 1 / _NUDGE),
        }
        self.stage, self.report, self._views = Stage(), PagesView(900), QStackedWidget()
        self._views.addWidget(self._tickets_view())
        self._views.addWidget(self._report_view())
        self.setLayout(down(self._views))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.stage.resized.connect(self._describe)
        self.ticker = QTimer(self, interval=STAMP_SECONDS * 1000)
        self.ticker.timeout.connect(self._paint)
        self._show_ticket()
        if warnings := [each for each in presentation.slides.findings if each.rule == "level2-key"]:
            self._say(for_editor(warnings[0]), "warning")
        elif presentation.done:
            self._say(f"Taken up again with {presentation.done} of {presentation.total} done.")

    def fill_screen(self) -> None:
        self.setGeometry(self.screen().geometry())  # where no window manager does it
        self.showFullScreen()
        self.activateWindow()

    def _button(
        self, text: str, key: Qt.Key | None, act: Callable[[], object], role: str = ""
    ) -> QPushButton:
        made = button(text, lambda: self._attempt(act), role=role)
        made.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # a scanner that types Enter must press nothing
        made.setAutoDefault(False)
        if key:
            self._keys[key] = act
        return made

    def _tickets_view(self) -> QWidget:
        self.place, self._recorded, self._size = label(role="title"), label(role="muted"), label(role="muted")
        self.instruction, self.status = label(role="title", wrap=True), label(role="muted", wrap=True)
        self.instruction.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.instruction.setContentsMargins(16, 10, 16, 10)
        self._progress = QProgressBar(textVisible=False, maximum=self.presentation.total)
        self._progress.setFixedHeight(4)
        self._progress.setAccessibleName("Progress")
        self.note = QLineEdit(placeholderText="T  Note on this ticket", maxLength=_NOTE_LETTERS)
        self.note.setAccessibleName("Note")
        self.note.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.note.setFixedHeight(40)
        self._look = self._button("", _Key.Key_P, self._switch, "flat")
        tools = (
            self._button("←  Back", _Key.Key_Left, partial(self._turn, -1), "flat"),
            self._button("→  On", _Key.Key_Right, partial(self._turn, 1), "flat"),
            self._look,
            self._button("Start again…", None, self._ask_to_start_again, "flat"),
            self._button("Esc  Leave", None, self.reject, "flat"),
        )
        verdicts = []
        for verdict, (text, key, icon_name, role) in _VERDICTS.items():
            verdicts.append(
                made := self._button(f" {text}  ({chr(key)})", key, partial(self._record, verdict))
            )
            made.setAccessibleName(text)
            made.setIcon(icon(icon_name, role))
            made.setFixedHeight(40)
            made.setMinimumWidth(130)
        top = _bar("strip", across(self.place, self._recorded, None, self._size, *tools, spacing=14))
        bottom = _bar(
            "bar", down(across(*verdicts, self.note, spacing=8, grow=self.note), self.status, spacing=8)
        )
        return holding(down(top, self._progress, self.instruction, self.stage, bottom, grow=self.stage))

    def _report_view(self) -> QWidget:
        self.outcome = label(wrap=True)
        buttons = (
            self._button("Back to the tickets", None, self._show_ticket),
            self._button("Start again", None, self._start_again),
            self._button("Close", None, self.accept, "primary"),
        )
        bottom = _bar("bar", across(self.outcome, *buttons, spacing=8, grow=self.outcome))
        return holding(down(self.report, bottom, grow=self.report))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """A key that is held down gives one verdict."""
        key, is_plain = event.key(), event.modifiers() | _HARMLESS == _HARMLESS
        is_held = event.isAutoRepeat() and _Key.Key_A <= key <= _Key.Key_Z
        if self.note.hasFocus():
            if key in (*ENTER, _Key.Key_Escape):
                self._attempt(self.setFocus)
        elif key == _Key.Key_Escape:
            self.reject()
        elif is_plain and not is_held and key in self._keys and self.stage.isVisibleTo(self):
            self._attempt(self._keys[key])

    def done(self, result: int) -> None:
        is_unreported = self.presentation.is_finished and self.stage.isVisibleTo(self)
        self._attempt(self._show_report if is_unreported else lambda: None)
        self.ticker.stop()
        super().done(result)

    def _attempt(self, act: Callable[[], object]) -> None:
        """Save the note, and act. A file that can't be written is said, and the same key tries again."""
        try:
            self.presentation.set_note(self.note.text())
            act()
        except DesignerError as cause:
            self._say(for_editor(cause), "error")

    def _say(self, text: str, role: str = "muted") -> None:
        self.status.setText(text)
        set_role(self.status, role)

    def _record(self, verdict: Verdict) -> None:
        number = self.presentation.position + 1
        self.presentation.record(verdict)
        self._show_ticket()
        self._say(f"Ticket {number}: {DID[verdict]}. Saved in {self.presentation.table}")
        if self.presentation.is_finished:
            self._show_report()

    def _turn(self, step: int) -> None:
        presentation = self.presentation
        if presentation.is_finished and presentation.position + step == presentation.total:
            self._show_report()
        else:
            presentation.go_to(presentation.position + step)
            self._show_ticket()

    def _switch(self) -> None:
        self._phone = not self._phone
        self._show_ticket()

    def _correct(self, factor: float) -> None:
        self.stage.correct(factor)
        self._describe()

    def _ask_to_start_again(self) -> None:
        more = "The verdicts so far are kept as the earlier run."
        box = message_box(self, "Start again from the first ticket?", more, QMessageBox.Icon.Question)
        agreed = box.addButton("Start again", QMessageBox.ButtonRole.AcceptRole)
        box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Cancel))
        box.finished.connect(lambda: self._start_again() if box.clickedButton() is agreed else None)
        box.open()

    def _start_again(self) -> None:
        self.presentation.start_again()
        self.score = None
        self._show_ticket()
        self._say("")

    def _show_ticket(self) -> None:
        presentation = self.presentation
        self._views.setCurrentIndex(0)
        self.setFocus()
        self.note.setText(presentation.result.note)
        self.place.setText(f"Ticket {presentation.position + 1} of {presentation.total}")
        verdict = presentation.result.verdict
        self._recorded.setText(f"Recorded: {DID[verdict]}" if verdict else "")
        self._progress.setValue(presentation.done)
        self._look.setText("P  As on paper" if self._phone else "P  As on a phone")
        self._look.setVisible(presentation.slide.paper is not None)
        self.ticker.start()
        self._paint()
        self._draw_paper()

    def _paint(self) -> None:
        presentation = self.presentation
        phone = self._phone or presentation.slide.paper is None
        self.stage.show_page(presentation.page(phone=phone), phone=phone)
        self.instruction.setText(presentation.instruction)
        self.instruction.setVisible(bool(presentation.instruction))
        self._describe()

    def _describe(self) -> None:
        if self.stage.page:
            placed = self.stage.placement
            size = (
                "True size"
                if placed.zoom == 1
                else f"{placed.zoom * 100:.0f} % of true size, to suit the pixels"
            )
            live = [f"level 2 sealed every {STAMP_SECONDS} s"] if self.presentation.slide.phone_key else []
            shown, printed = round(placed.symbol_width), round(next(self.stage.page.barcodes).box.width)
            is_paper = not self._phone and self.presentation.slide.paper is not None
            symbol = f"symbol {shown} mm" + (
                f" ({printed} in print)" if is_paper and shown != printed else ""
            )
            self._size.setText(" · ".join([size, symbol, *live]))

    def _draw_paper(self) -> None:
        if self._phone or self._is_drawing or not (wanted := self.presentation.paper_to_draw()):
            return
        position, draw = wanted

        def drawn(png: bytes) -> None:
            self._is_drawing = False
            self.presentation.keep_paper(position, png)
            if position == self.presentation.position:
                self._paint()
            if self.ticker.isActive():
                self._draw_paper()

        self._is_drawing = True  # and stays so after a failure, which leaves the symbols on blank paper
        run_task(self, "", lambda _: draw(), drawn, lambda cause: self._say(for_editor(cause), "error"))

    def _show_report(self) -> None:
        self.score = score = self.presentation.finish()
        self.ticker.stop()
        self.report.show_pages(score_report(score).pages)
        self.outcome.setText(f"{score.summary} The report is {self.presentation.reports.pdf}")
        self._views.setCurrentIndex(1)


def _bar(role: str, layout: QLayout) -> QFrame:
    bar = QFrame()
    bar.setProperty("role", role)
    layout.setContentsMargins(20, 10, 20, 10)
    bar.setLayout(layout)
    return bar
