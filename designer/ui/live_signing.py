"""Signs the design off the UI thread while it is edited, and reads the result back."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from designer.models.design.design import Design
from designer.models.face.compose import compose
from designer.support.errors import DesignerError
from designer.support.findings import Finding, error
from designer.ui.common.thread_calls import post

if TYPE_CHECKING:
    from designer.barcode.contract import Reading
    from designer.issuing import IssuingContext, Ticket
    from designer.qa.judge.inspection import Inspection

LOCKED = "locked-key"  # the rule of a finding
_PAUSE_MS = 20  # the face is painted first, and its canvas then ends the wait
_FIRST_PAUSE_MS = 400  # while the window comes up
_SIGNER = ThreadPoolExecutor(1, "signer")


@dataclass(frozen=True, slots=True)
class Issued:
    design: Design | None = None
    tickets: tuple["Ticket", ...] = ()
    ticket: "Ticket | None" = None  # the copy of the current coupon that is in view
    inspection: "Inspection | None" = None  # its payload, as a reader decodes and judges it
    findings: tuple[Finding, ...] = ()

    @property
    def reading(self) -> "Reading | None":
        return self.inspection.reading if self.inspection else None


def locked_message(key: str) -> str:
    return f"Key {key} is locked, and can't sign without its passphrase."


def _issue(
    design: Design, coupon: int, copy: int, context: "IssuingContext", *, alone: bool
) -> Iterator[Issued | None]:
    """Issue the design. Yields None between coupons, where the caller may stop, and the result last."""
    from designer.barcode.keys import PassphraseError
    from designer.issuing import finish, seal
    from designer.qa.judge.acceptance import notes_on, read_back, review
    from designer.qa.judge.inspection import judge

    tickets: list[Ticket] = []
    try:
        for face in compose(design, context.now, coupon if alone else None, copy):
            if tickets:
                yield None
            tickets.append(finish(design, face, seal(design, face, context), context))
    except PassphraseError as cause:
        yield Issued(design, findings=(error(LOCKED, locked_message(cause.key)),))
        return
    except DesignerError as cause:
        yield Issued(design, findings=(error("not-issued", str(cause)),))
        return
    findings = tickets[0].findings if alone and tickets else review(design, context, tickets).findings
    copies = [each for each in tickets if each.face.coupon == coupon + 1]
    ticket = copies[: copy + 1][-1] if copies else None
    inspection = None
    if ticket and ticket.payload:
        inspection = judge(reading) if (reading := read_back(ticket)) else None
    yield Issued(design, tuple(tickets), ticket, inspection, (*findings, *notes_on(design, tickets)))


class Signer(QObject):
    """Works on one design at a time. While it does, only the newest request waits.

    Of a set, the current coupon is reported first, together with what was last known of the others.
    """

    done = Signal()

    def __init__(self, parent: QObject, *, starting: bool) -> None:
        super().__init__(parent)
        self._waiting: tuple[Design, int, int, Callable[[], IssuingContext]] | None = None
        self._working = False
        self.last = Issued()
        self._timer = QTimer(self, singleShot=True, interval=_FIRST_PAUSE_MS if starting else _PAUSE_MS)
        self._timer.timeout.connect(self._start)

    @property
    def busy(self) -> bool:
        return self._working or self._waiting is not None

    def request(
        self, design: Design, coupon: int, copy: int, context: Callable[[], "IssuingContext"]
    ) -> None:
        self._waiting = design, coupon, copy, context
        if not self._timer.isActive():  # not restarted, so that the symbol follows during a drag too
            self._timer.start()

    def hurry(self) -> None:
        if self._waiting:
            self._timer.start(0)

    def _start(self) -> None:
        self._timer.setInterval(_PAUSE_MS)
        if self._waiting and not self._working:
            self._working, request, self._waiting = True, self._waiting, None
            _SIGNER.submit(self._work, *request)

    def _work(self, design: Design, coupon: int, copy: int, context: Callable[[], "IssuingContext"]) -> None:
        result = None
        try:
            if len(design.coupons) > 1 or design.coupons[0].copies or design.coupons[0].continues:
                post(
                    self,
                    self._report_first,
                    next(_issue(design, coupon, copy, context(), alone=True)),
                    coupon,
                )
            for result in _issue(design, coupon, copy, context(), alone=False):
                if result is None and self._waiting:
                    break
        except Exception as cause:
            message = f"The ticket can't be issued: {type(cause).__name__}: {cause}. Undo the last change."
            result = Issued(design, findings=(error("not-issued", message),))
        post(self, self._finish, result)

    def _report_first(self, first: Issued, coupon: int) -> None:
        others = tuple(finding for finding in self.last.findings if finding.coupon not in (0, coupon + 1))
        self._report(replace(first, tickets=self.last.tickets, findings=first.findings + others))

    def _finish(self, result: Issued | None) -> None:
        self._working = False
        if self._waiting and not self._timer.isActive():
            self._timer.start()
        if result:
            self._report(result)

    def _report(self, result: Issued) -> None:
        self.last = result
        self.done.emit()
