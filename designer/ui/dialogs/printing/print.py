"""Print: tickets, numbered stock, or a calibration coupon and the offsets that follow from it."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from designer.jobs import printing
from designer.jobs.exporting.preview import preview_coupons
from designer.jobs.printing import Calibration, Job, Outcome
from designer.jobs.printing.encoder import print_options
from designer.jobs.printing.work import Work
from designer.jobs.runs.run import Run
from designer.models.design.settings import PAPERS
from designer.print.outputs.printer_profiles import Profile
from designer.print.sheets.calibration import corner
from designer.ui.common.tasks import Progress
from designer.ui.dialogs.parts.form import Form
from designer.ui.dialogs.parts.outputs import SheetForm
from designer.ui.dialogs.parts.preview import PreviewDialog
from designer.ui.dialogs.parts.tickets import MarkingForm, TicketsForm
from designer.ui.dialogs.printing.destination import DestinationForm
from designer.ui.dialogs.printing.jobs import JobsDialog
from designer.ui.dialogs.printing.sending import send, to_address, told
from designer.ui.dialogs.printing.stock import StockForm, preview_stock
from designer.ui.document import Document

_WORK = {"tickets": "Tickets", "stock": "Numbered test stock", "calibration": "A calibration coupon"}


class CalibrationForm(Form):
    def __init__(self) -> None:
        super().__init__()
        self._paper = self.choice("Paper", PAPERS, "coupon")
        self.hint("Print it, and measure from the paper's left and top edges to the heavy corner.")
        self.across = self.measure("Measured X", 0, 0, 300)
        self.down = self.measure("Measured Y", 0, 0, 300)
        self._wanted = (0.0, 0.0)

    def work(self) -> Calibration:
        return Calibration(self._paper.value)

    def expect(self, profile: Profile, *, anew: bool = False) -> None:
        """Preset the measurements to their ideal values, so that an untouched one changes no offset."""
        wanted = corner(self.work().paper_for(profile))
        if anew or wanted != self._wanted:
            self._wanted = wanted
            self.blockSignals(True)
            self.across.setValue(round(wanted[0], 1))
            self.down.setValue(round(wanted[1], 1))
            self.blockSignals(False)


class PrintDialog(PreviewDialog):
    def __init__(self, document: Document, parent: QWidget, kind: str) -> None:
        super().__init__(document, parent, "Print")
        form = self.form
        form.heading("Where")
        self._destination = form.add(DestinationForm())
        form.heading("What")
        self._kind = form.choice("Print", _WORK, kind)
        self._tickets = form.add(TicketsForm(document))
        self._stock = form.add(StockForm(document))
        self._calibration = form.add(CalibrationForm())
        self._sheets = form.add(SheetForm())
        self._testing = form.heading("Testing")
        self._marking = form.add(MarkingForm(document))
        self._store = self.add_button("Store the offsets", self._store_offsets)
        self.add_button("Print", self._print, primary=True)

    def refresh(self) -> None:
        kind = self._kind.value
        self.form.show_rows(kind == "tickets", self._tickets, self._testing, self._marking)
        self.form.show_rows(kind == "stock", self._stock)
        self.form.show_rows(kind == "calibration", self._calibration)
        self._store.setVisible(kind == "calibration")
        work, profile, name = self._work(), self._destination.profile(), Path(self._destination.name).stem
        self.form.show_rows(self._takes_sheets, self._sheets)
        suffix, options = f".{profile.language}", print_options(profile, *self._sheet())
        self._calibration.expect(profile)
        if isinstance(work, Run):
            self.preview_run(work, suffix, options)
        elif isinstance(work, Calibration):
            self.preview(lambda: preview_coupons([work.coupon(profile, name)], suffix, options), suffix)
        else:
            self.preview(lambda: preview_stock(work, suffix, options), suffix)

    @property
    def _takes_sheets(self) -> bool:
        return self._kind.value != "calibration" and self._destination.profile().language == "pdf"

    def _sheet(self) -> tuple[str, bool]:
        return (self._sheets.sheet, self._sheets.cut_and_stack) if self._takes_sheets else ("", False)

    def _work(self) -> Work:
        if self._kind.value == "tickets":
            return self._marking.marked(self._tickets.run())
        return self._stock.order() if self._kind.value == "stock" else self._calibration.work()

    def _print(self) -> None:
        work, name, address = self._work(), self._destination.name, self._destination.address()

        next_free, (sheet, stack) = self._stock.has_offered_number, self._sheet()

        def check(progress: Progress) -> Job:
            return printing.start(
                work,
                name,
                str(address),
                None,
                progress,
                next_free=next_free,
                sheet=sheet,
                cut_and_stack=stack,
            )

        def checked(job: Job) -> None:
            self.problems.show_findings(job.findings)
            send(self, job, lambda outcome: self._report(job, outcome))

        def start() -> None:
            self.work("Checking", check, checked)

        to_address(self, address, self._destination.profile().language, start)

    def _report(self, job: Job, outcome: Outcome) -> None:
        """Report the outcome. A job that stopped halfway is handed to the jobs dialog, to be resumed."""
        begun = outcome.sent or outcome.failed
        stopped = outcome.problem or outcome.next_number is not None
        if begun and job.file.kind == "stock":
            self._stock.renumber()
        self.say(*told(job, outcome))
        if begun and stopped and job.file.kind != "calibration":
            window = self.parentWidget() or self
            self.accept()
            jobs = JobsDialog(self.document, window)
            jobs.open()
            jobs.report(job, outcome)

    def _store_offsets(self) -> None:
        form, name = self._calibration, self._destination.name
        profile, _ = printing.calibrate(name, form.work(), form.across.value(), form.down.value())
        form.expect(profile, anew=True)
        self.refresh_now()
        x, y = profile.offset_x, profile.offset_y
        offsets = (
            f"{abs(x):g} mm {'left' if x < 0 else 'right'} and {abs(y):g} mm {'up' if y < 0 else 'down'}"
        )
        self.say(f"The profile {name} now shifts by {offsets}. Print the coupon again to check.", "good")


def show_print(document: Document, window: QWidget) -> None:
    PrintDialog(document, window, "tickets").open()


def show_calibration(document: Document, window: QWidget) -> None:
    PrintDialog(document, window, "calibration").open()
