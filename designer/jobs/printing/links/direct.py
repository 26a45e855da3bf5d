"""Printers at the end of a stream, and what they answer: ATB's replies and ZPL's status."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic, sleep

from designer.jobs.printing.job_file import State
from designer.jobs.printing.links.contract import PrinterError, Stream, Waiting, reason_of
from designer.print.outputs.atb.language import ACCEPTED, ERRORS, framed
from designer.print.outputs.printer_profiles import Profile
from designer.print.outputs.zpl import STATUS_REQUEST, Status, parse_status

_ERROR = re.compile(rb"ERR[0-9A-Z]")
_REMEMBERED = 4096  # bytes of replies
_FIRST_STATUS = 2.0  # seconds after which a printer is taken to give no status
_BETWEEN_REQUESTS = 0.1  # seconds


class DirectConnection:
    """A printer that confirms nothing."""

    confirms, unconfirmed = False, ""

    def __init__(self, stream: Stream, profile: Profile) -> None:
        self._stream, self._profile = stream, profile
        self._heard = b""

    def prepare(self, messages: list[bytes]) -> bytes:
        self._listen()
        return b"".join(messages)

    def send(self, data: bytes, coupons: int, waiting: Waiting) -> None:
        self._write(data)

    def close(self) -> str:
        try:
            self._stream.close()
        except OSError as cause:
            if not self.confirms:
                return f"The line broke before the printer had taken everything: {reason_of(cause)}."
        return ""

    def _write(self, data: bytes) -> None:
        try:
            self._stream.send(data)
        except TimeoutError as cause:
            raise PrinterError(f"The printer took no data for {self._profile.timeout:g} s.") from cause
        except OSError as cause:
            raise PrinterError(f"Sending failed: {reason_of(cause)}.") from cause

    def _listen(self) -> None:
        """Read what has arrived, without waiting for more."""
        deadline = monotonic() + self._profile.timeout
        while self._stream.answers and monotonic() < deadline and self._hears(0):
            pass

    def _hears(self, seconds: float) -> bool:
        try:
            data = self._stream.receive(seconds)
        except TimeoutError:
            return False
        except OSError as cause:
            raise PrinterError(f"The line to the printer broke: {reason_of(cause)}.") from cause
        if not data:
            raise PrinterError("The printer closed the line.")
        self._heard = self._heard[-_REMEMBERED:] + data
        return True


class AtbConnection(DirectConnection):
    """Awaits the reply to each message. Status reports between them are skipped."""

    def __init__(self, stream: Stream, profile: Profile) -> None:
        super().__init__(stream, profile)
        self.confirms = stream.answers and profile.atb.replies

    def prepare(self, messages: list[bytes]) -> bytes:
        messages = [framed(message, self._profile.atb) for message in messages]
        if self.confirms:
            for message in messages[:-1]:
                self._forget()
                self._exchange(message)
            messages = messages[-1:]
        self._forget()
        return b"".join(messages)

    def send(self, data: bytes, coupons: int, waiting: Waiting) -> None:
        (self._exchange if self.confirms else self._write)(data)

    def _forget(self) -> None:
        self._listen()
        self._require_no_error(self._heard)
        self._heard = self._heard[-3:]  # a stray "OK" must not confirm the next message

    def _exchange(self, message: bytes) -> None:
        self._write(message)
        wanted, deadline = ACCEPTED[message.lstrip(b"\x02")[:2].decode()], monotonic() + self._profile.timeout
        while True:
            before, found, after = self._heard.partition(wanted.encode())
            self._require_no_error(before)
            if found:
                self._heard = after
                return
            if (left := deadline - monotonic()) <= 0 or not self._hears(left):
                raise PrinterError(f"The printer gave no answer in {self._profile.timeout:g} s.")

    def _require_no_error(self, heard: bytes) -> None:
        if found := _ERROR.search(heard):
            meaning = ERRORS.get(found[0].decode(), "see the printer's manual")
            raise PrinterError(f"The printer answered {found[0].decode()}: {meaning}.", "spoilt")


class ZplConnection(DirectConnection):
    """Asks for the status before each label, and after it until the label is out."""

    def __init__(self, stream: Stream, profile: Profile) -> None:
        super().__init__(stream, profile)
        self._may_confirm = stream.answers and profile.zpl.status

    def prepare(self, messages: list[bytes]) -> bytes:
        if self._may_confirm:
            timeout = self._profile.timeout
            status = self._status(timeout if self.confirms else min(timeout, _FIRST_STATUS))
            if status is None and not self.confirms:
                self._may_confirm = False
                self.unconfirmed = (
                    "The printer didn't answer the status request, so a jam would go unseen. Some printers"
                    " are silent while they are out of labels or open. If this one never answers,"
                    " set status = false under [zpl] in its profile."
                )
            else:
                self.confirms = True
                self._require_ready(status, "due")
        return super().prepare(messages)

    def send(self, data: bytes, coupons: int, waiting: Waiting) -> None:
        self._write(data)
        last, deadline = None, 0.0
        while self.confirms:
            with _may_still_print():
                status = self._require_ready(self._status(self._profile.timeout), "doubtful")
                if not status.waiting:
                    return
                if status.waiting != last:
                    last, deadline = status.waiting, monotonic() + self._profile.timeout
                elif monotonic() > deadline:
                    raise PrinterError(f"The printer has not printed for {self._profile.timeout:g} s.")
            sleep(_BETWEEN_REQUESTS)

    def _status(self, seconds: float) -> Status | None:
        self._listen()
        self._heard, deadline = b"", monotonic() + seconds
        self._write(STATUS_REQUEST)
        while (status := parse_status(self._heard)) is None:
            if (left := deadline - monotonic()) <= 0 or not self._hears(left):
                break
        return status

    def _require_ready(self, status: Status | None, state: State) -> Status:
        if status is None:
            raise PrinterError(
                f"The printer gave no status in {self._profile.timeout:g} s. It may be open or out of labels.",
                state,
            )
        if status.faults:
            raise PrinterError(f"The printer reports: {', '.join(status.faults)}.", state)
        return status


@contextmanager
def _may_still_print() -> Iterator[None]:
    try:
        yield
    except PrinterError as cause:
        message = f"{cause} It may print the label that it holds once it is ready again."
        raise PrinterError(message, cause.state) from cause
