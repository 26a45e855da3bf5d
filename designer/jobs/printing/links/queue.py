"""The system's queue: its state is asked before each job, and the job is followed until it is done."""

from time import monotonic, sleep
from typing import Literal, NamedTuple, Protocol

from designer.jobs.printing.job_file import State
from designer.jobs.printing.links.contract import PrinterError, Waiting, reason_of
from designer.print.outputs.atb.language import framed
from designer.print.outputs.printer_profiles import Profile

_FIRST_PAUSE, _LONGEST_PAUSE = 0.02, 0.5  # seconds between two looks at the job
_WARM_UP = 2  # time-outs that a job may take besides one for each coupon


class QueueStatus(NamedTuple):
    fault: str = ""  # why it doesn't print
    jobs: int = 0


class JobStatus(NamedTuple):
    state: Literal["waiting", "printing", "done", "stopped"]
    begun: bool = True
    pages: int = 0  # printed so far
    reason: str = ""  # why it has stopped


class Spooler(Protocol):
    """One queue of CUPS or Windows. A status is None when the system doesn't tell it."""

    def status(self) -> QueueStatus | None: ...

    def submit(self, data: bytes) -> int | None:
        """Returns the job's number. Raises PrinterError or OSError."""

    def job_status(self, job: int) -> JobStatus | None: ...

    def cancel(self, job: int) -> bool: ...

    def close(self) -> None: ...


class QueueConnection:
    confirms, unconfirmed = False, ""

    def __init__(self, spooler: Spooler, name: str, profile: Profile) -> None:
        self._spooler, self._name, self._profile = spooler, name, profile

    def prepare(self, messages: list[bytes]) -> bytes:
        status = self._spooler.status()
        if status and status.fault:
            raise PrinterError(f"{self._stopped(status.fault)} Mend that, and go on with the job.", "due")
        is_atb = self._profile.language == "atb"
        return b"".join(framed(message, self._profile.atb) if is_atb else message for message in messages)

    def send(self, data: bytes, coupons: int, waiting: Waiting) -> None:
        try:
            job = self._spooler.submit(data)
        except OSError as cause:
            raise PrinterError(f"The queue didn't take the job: {reason_of(cause)}.") from cause
        self.confirms = job is not None and self._follow(job, coupons, waiting)
        if not self.confirms:
            self.unconfirmed = f"The queue {self._name} doesn't tell the job's state. Look at what came out."

    def close(self) -> str:
        self._spooler.close()
        return ""

    def _follow(self, job: int, coupons: int, waiting: Waiting) -> bool:
        """Wait until the job is done. Returns False if its state can't be had."""
        patience = self._profile.timeout * (coupons + _WARM_UP)
        last, deadline, pause = None, 0.0, _FIRST_PAUSE
        while status := self._spooler.job_status(job):
            if status.state == "done":
                return True
            queue = self._spooler.status() or QueueStatus()
            if queue.fault:
                raise self._withdrawn(job, self._stopped(queue.fault))
            if status.state == "stopped":
                raise self._withdrawn(
                    job, f"Job {job} of the queue {self._name} has stopped: {status.reason}."
                )
            if (status, queue) != last:
                last, deadline = (status, queue), monotonic() + patience
            elif monotonic() > deadline:
                said = f": {status.reason}" if status.reason else ""
                raise self._withdrawn(job, f"The queue {self._name} has not moved for {patience:g} s{said}.")
            sleep(pause)
            if (pause := min(2 * pause, _LONGEST_PAUSE)) == _LONGEST_PAUSE:
                waiting()
        return False

    def _stopped(self, fault: str) -> str:
        return f"The queue {self._name} doesn't print: {fault}."

    def _withdrawn(self, job: int, problem: str) -> PrinterError:
        """A job that stayed in the queue would print its numbers a second time later."""
        if not self._spooler.cancel(job):
            return PrinterError(f"{problem} If job {job} is still in the queue, cancel it there.")
        after = self._spooler.job_status(job)
        state: State = "due" if after and not after.begun else "doubtful"
        return PrinterError(f"{problem} Its job {job} is cancelled, so that nothing prints twice.", state)
