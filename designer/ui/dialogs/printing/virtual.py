"""The virtual ATB printer, in a window that stays open beside the editor."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QWidget

from designer.jobs.printing.virtual_printer import Failure, Listener, print_file
from designer.print.outputs.atb.virtual import Answer, VirtualCoupon
from designer.print.outputs.printer_profiles import Profile, load_profile
from designer.support import limits
from designer.support.text import counted
from designer.ui.common.painting import PageView
from designer.ui.common.tasks import Progress, run_task
from designer.ui.common.thread_calls import post
from designer.ui.common.widgets import ask_folder, ask_open, file_kinds
from designer.ui.dialogs.parts.dialog import LARGE, Dialog
from designer.ui.dialogs.parts.form import path_in
from designer.ui.dialogs.parts.lists import Rows, item_of
from designer.ui.dialogs.parts.outputs import printer_titles
from designer.ui.document import Document

_FAILURES = {
    "": "Never",
    "jam": "With a paper jam",
    "drop": "By dropping the line",
    "silence": "By falling silent",
}
_KEPT = 500  # lines of the log


class VirtualPrinterDialog(Dialog):
    stays_in_front = False

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "Virtual ATB printer", LARGE)
        self.listener: Listener | None = None
        self._latest: VirtualCoupon | None = None
        self._drawing = QTimer(self, singleShot=True, interval=100)  # coupons come faster than they are drawn
        self._drawing.timeout.connect(self._draw)
        form = self.form
        form.heading("The printer")
        form.hint("It listens on this computer alone, answers as a printer does, and draws what arrives.")
        self._port = form.number("Port", 0, 0, 65535)
        self._port.setSpecialValueText("Any free one")
        self._profile = form.choice("Like", {"": "Any ATB printer"} | printer_titles("atb"))
        self._folder = form.path(
            "Keep in", lambda: ask_folder(self, "Keep the coupons in"), example="No folder"
        )
        self._failure = form.choice("Fails", _FAILURES)
        self._at = form.number("At coupon", 1, 1, limits.PAGES)
        self.page, self.log = PageView(), Rows("Commands", ("Command", "Bytes", "Reply", "Reason"))
        self.page.set_pages((), "The last coupon will be shown here.")
        self.main.addWidget(self.page, 3)
        self.main.addWidget(self.log, 2)
        self._file = self.add_button("Draw a file…", self._draw_file)
        self._switch = self.add_button(
            "Start", lambda: self._stop() if self.listener else self._start(), primary=True
        )
        self.finished.connect(self._stop)

    def refresh(self) -> None:
        self.form.show_rows(bool(self._failure.value), self._at)
        self.form.setEnabled(not self.listener)
        self._file.setEnabled(not self.listener)
        self._switch.setText("Stop" if self.listener else "Start")

    def _chosen_profile(self) -> Profile | None:
        return load_profile(self._profile.value) if self._profile.value else None

    def _draw_file(self) -> None:
        folder, profile = path_in(self._folder), self._chosen_profile()

        def work(progress: Progress, path: Path) -> int:
            def report(coupon: VirtualCoupon) -> None:
                progress(0, 0)
                post(self, self._take, coupon)

            return print_file(path, folder, profile, report)

        if path := ask_open(self, "Draw an ATB stream", file_kinds("ATB streams", [".atb"])):
            self.work(
                "Drawing",
                partial(work, path=path),
                lambda count: self.say(f"Printed {counted(count, 'coupon')}."),
            )

    def _start(self) -> None:
        profile = self._chosen_profile()
        failure = Failure(self._failure.value, self._at.value()) if self._failure.value else None
        self.listener = listener = Listener(
            self._port.value(),
            path_in(self._folder),
            profile,
            failure,
            lambda *both: post(self, self._note, *both),
        )
        for signal in (self.destroyed, QApplication.instance().aboutToQuit):  # type: ignore[union-attr]
            signal.connect(lambda: listener.stop())
        run_task(self, "", lambda _: listener.serve(), lambda _: None, self._broke)
        self.refresh()
        self.say(f"Listening on {listener.address}", "good")

    def _stop(self) -> None:
        if listener := self.listener:
            self.listener = None
            listener.stop()
            self.refresh()
            self.say(f"Printed {counted(listener.printed, 'coupon')}.")

    def _broke(self, cause: Exception) -> None:
        self._stop()
        self.fail(cause)

    def _note(self, message: bytes, answer: Answer) -> None:
        line = item_of([message[:2].decode("ascii", "replace"), len(message), answer.reply, answer.reason])
        self.log.addTopLevelItem(line)
        if self.log.topLevelItemCount() > _KEPT:
            self.log.takeTopLevelItem(0)
        self.log.scrollToBottom()
        if answer.coupon:
            self._take(answer.coupon)

    def _take(self, coupon: VirtualCoupon) -> None:
        self._latest = coupon
        self._drawing.start()

    def _draw(self) -> None:
        if self._latest:
            self.page.set_pages([self._latest.page])


def show_virtual_printer(document: Document, window: QWidget) -> None:
    if shown := window.findChild(VirtualPrinterDialog):
        shown.raise_()
        shown.activateWindow()
    else:
        VirtualPrinterDialog(window).open()
