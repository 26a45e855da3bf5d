"""What every connection to a printer offers. Each wait ends at the profile's time-out, and nothing is retried."""

from collections.abc import Callable
from typing import Protocol

from designer.jobs.printing.job_file import State
from designer.support.errors import DesignerError

Waiting = Callable[[], None]  # called now and then during a long wait, which it ends by raising


class PrinterError(DesignerError):
    """The printer can't be reached, or has stopped. `state` is what became of a coupon that was under way."""

    def __init__(self, message: str, state: State = "doubtful") -> None:
        super().__init__(message)
        self.state = state


class Stream(Protocol):
    """Bytes to a printer, and back if it `answers`."""

    answers: bool

    def send(self, data: bytes) -> None: ...

    def receive(self, timeout: float) -> bytes:
        """What has arrived, or nothing when the line is closed. Raises TimeoutError."""

    def close(self) -> None: ...


class Connection(Protocol):
    """A printer that takes coupons. Every failure is a PrinterError."""

    confirms: bool  # `send` returns only when the coupons are printed
    unconfirmed: str  # why it doesn't, if it was expected to

    def prepare(self, messages: list[bytes]) -> bytes:
        """Do all that prints nothing, and return the bytes that print."""

    def send(self, data: bytes, coupons: int, waiting: Waiting) -> None: ...

    def close(self) -> str:
        """Returns a message if closing failed and leaves coupons in doubt, or else ""."""


def reason_of(cause: Exception) -> str:
    if isinstance(cause, TimeoutError):
        return "no answer in time"
    return str(getattr(cause, "strerror", None) or cause).lower().rstrip(".")
