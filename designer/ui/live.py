"""Signs the design off the UI thread while it is edited, and reads the result back."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from designer.models.design import Design
from designer.models.errors import DesignerError
from designer.models.findings import Finding, error
from designer.ui.courier import post

if TYPE_CHECKING:
    from designer.barcode.contract import Reading
    from designer.issuing import Issuer, Ticket
    from designer.qa.inspection import Inspection

_PAUSE_MS = 20  # the face is painted first, and its canvas then ends the wait
_FIRST_PAUSE_MS = 400  # while the window comes up
_SIGNER = ThreadPoolExecutor(1, "signer")


@dataclass(frozen=True, slots=True)
class Issued:
    design: Design | None = None
    tickets: tuple["Ticket", ...] = ()
    ticket: "Ticket | None" = None  # the first of the current coupon
    inspection: "Inspection | None" = None  # its payload, as a reader decodes and judges it
    findings: tuple[Finding, ...] = ()

    @property
    def reading(self) -> "Reading | None":
        return self.inspection.reading if self.inspection else None


def issue_and_read(design: Design, coupon: int, issuer: "Issuer") -> Issued:
    from designer.barcode.keys import KeyRing, PassphraseError
    from designer.issuing import issue
    from designer.qa.inspection import inspect_payload

    try:
        tickets = tuple(issue(design, issuer))
    except DesignerError as cause:
        rule = "locked-key" if isinstance(cause, PassphraseError) else "not-issued"
        return Issued(design, findings=(error(rule, str(cause)),))
    findings = tuple(dict.fromkeys(finding for each in tickets for finding in each.findings))
    ticket = next((each for each in tickets if each.face.coupon == coupon + 1), None)
    inspection = None
    if ticket and ticket.payload:
        key = ticket.written.key
        inspection = inspect_payload(ticket.payload, KeyRing([key] if key else []))
    return Issued(design, tickets, ticket, inspection, findings)


class Signer(QObject):
    """Works on one design at a time. While it does, only the newest request waits."""

    done = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._waiting: tuple[Design, int, Callable[[], Issuer]] | None = None
        self._working = False
        self._timer = QTimer(
            self, singleShot=True, interval=_FIRST_PAUSE_MS if parent.parent() else _PAUSE_MS
        )
        self._timer.timeout.connect(self._start)

    @property
    def busy(self) -> bool:
        return self._working or self._waiting is not None

    def request(self, design: Design, coupon: int, issuer: Callable[[], "Issuer"]) -> None:
        self._waiting = design, coupon, issuer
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

    def _work(self, design: Design, coupon: int, issuer: Callable[[], "Issuer"]) -> None:
        result: Issued | Exception
        try:
            result = issue_and_read(design, coupon, issuer())
        except Exception as cause:
            result = cause
        post(self, self._finish, result)

    def _finish(self, result: Issued | Exception) -> None:
        self._working = False
        if self._waiting and not self._timer.isActive():
            self._timer.start()
        if isinstance(result, Exception):
            message = f"The ticket can't be issued: {type(result).__name__}: {result}. Undo the last change."
            result = Issued(findings=(error("not-issued", message),))
        self.done.emit(result)
