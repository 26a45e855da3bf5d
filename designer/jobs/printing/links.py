"""Connections to a printer. Each wait ends at the profile's time-out, and nothing is retried."""

import os
import select
import shutil
import socket
import stat
import subprocess
from contextlib import suppress
from pathlib import Path
from typing import Protocol

from designer.jobs.printing.addresses import Address
from designer.jobs.printing.job_file import State
from designer.print.outputs.printer_profiles import Profile
from designer.print.page.display_list import Page
from designer.support.errors import DesignerError, InputError

_CHUNK = 16_384


class PrinterError(DesignerError):
    """The printer can't be reached, or has stopped. `state` is what became of a coupon that was under way."""

    def __init__(self, message: str, state: State = "doubtful") -> None:
        super().__init__(message)
        self.state = state


class PrinterLink(Protocol):
    answers: bool

    def send(self, data: bytes) -> None: ...

    def receive(self, timeout: float) -> bytes:
        """What has arrived, or nothing when the line is closed. Raises TimeoutError."""

    def close(self) -> None: ...


def reason_of(cause: Exception) -> str:
    if isinstance(cause, TimeoutError):
        return "no answer in time"
    return str(getattr(cause, "strerror", None) or cause).lower().rstrip(".")


def connect(address: Address, profile: Profile, page: Page) -> PrinterLink:
    """Open a connection to the printer. A print queue takes its paper size from `page`."""
    try:
        if address.kind == "tcp":
            return _Tcp(address, profile.timeout)
        return _Queue(address, profile, page) if address.kind == "queue" else _File(address, profile)
    except (OSError, UnicodeError) as cause:
        raise PrinterError(
            f"Can't reach {address}: {reason_of(cause)}. Check the address, and that the printer is on."
        ) from cause


class _Tcp:
    answers = True

    def __init__(self, address: Address, timeout: float) -> None:
        self._timeout = timeout
        self._socket = socket.create_connection((address.name, address.port), timeout)
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)

    def send(self, data: bytes) -> None:
        for start in range(0, len(data), _CHUNK):  # the time-out is for a standstill, not for a slow line
            self._socket.sendall(data[start : start + _CHUNK])

    def receive(self, timeout: float) -> bytes:
        if not select.select([self._socket], [], [], timeout)[0]:
            raise TimeoutError
        return self._socket.recv(_CHUNK)

    def close(self) -> None:
        with self._socket, suppress(TimeoutError):
            # Closing with unread replies would reset the line, and lose what the printer hasn't taken yet.
            self._socket.shutdown(socket.SHUT_WR)
            for _ in range(100):
                if not self.receive(min(self._timeout, 1)):
                    break


class _File:
    """A device, or a file that is appended to. A PDF can't be appended to, so it must be new."""

    def __init__(self, address: Address, profile: Profile) -> None:
        path, self._timeout = Path(address.name), profile.timeout
        mode = path.stat().st_mode if path.exists() or path.is_relative_to("/dev") else stat.S_IFREG
        self._is_file = stat.S_ISREG(mode)
        if self._is_file and profile.language == "pdf" and path.exists() and path.stat().st_size:
            raise InputError(f"{path} exists already, and a PDF can't be added to. Choose another name.")
        self._waits = os.name == "posix" and not self._is_file
        self.answers = (
            self._waits and stat.S_ISCHR(mode) and profile.language == "atb" and profile.atb.replies
        )
        flags = os.O_RDWR if self.answers else os.O_WRONLY
        flags |= os.O_CREAT | os.O_APPEND if self._is_file else 0
        names = ("O_BINARY", "O_NOCTTY", "O_NONBLOCK")
        self._descriptor = os.open(path, flags | sum(getattr(os, name, 0) for name in names), 0o666)
        if self._waits and os.isatty(self._descriptor):
            _make_raw(self._descriptor)

    def send(self, data: bytes) -> None:
        rest, size = memoryview(data), os.fstat(self._descriptor).st_size
        try:
            while rest:
                if self._waits and not select.select([], [self._descriptor], [], self._timeout)[1]:
                    raise TimeoutError
                with suppress(BlockingIOError):
                    rest = rest[os.write(self._descriptor, rest[:_CHUNK]) :]
        except BaseException:
            if self._is_file:  # a full disk leaves no half coupon
                os.ftruncate(self._descriptor, size)
            raise

    def receive(self, timeout: float) -> bytes:
        if not select.select([self._descriptor], [], [], timeout)[0]:
            raise TimeoutError
        return os.read(self._descriptor, _CHUNK)

    def close(self) -> None:
        os.close(self._descriptor)


def _make_raw(descriptor: int) -> None:
    """Make a serial port pass ETX and line ends unchanged. Speed, parity and flow control stay."""
    import termios

    modes = termios.tcgetattr(descriptor)
    modes[0] &= ~(termios.ICRNL | termios.INLCR | termios.IGNCR | termios.ISTRIP)
    modes[1] &= ~termios.OPOST
    modes[3] &= ~(termios.ECHO | termios.ICANON | termios.ISIG | termios.IEXTEN)
    termios.tcsetattr(descriptor, termios.TCSANOW, modes)


class _Queue:
    """A system print queue, which gets one job for each `send`."""

    answers = False

    def __init__(self, address: Address, profile: Profile, page: Page) -> None:
        if not (program := shutil.which("lp")):
            raise InputError(
                'The system\'s queue takes the program "lp" of CUPS, and there is none. Print to tcp://HOST:PORT or'
                " to a shared printer's path, or export a PDF and print that at 100 %."
            )
        options = ["raw"]
        if profile.language == "pdf":
            sizes = {(210, 297): "A4"}
            media = sizes.get(
                (round(page.width), round(page.height)), f"Custom.{page.width:g}x{page.height:g}mm"
            )
            # A driver would otherwise shrink the page to fit between its margins.
            options = [f"media={profile.queue.media or media}", "print-scaling=none", "fit-to-page=false"]
            # Turned like a book, as the reverse is drawn.
            edge = "short" if page.width > page.height else "long"
            options.append(f"sides=two-sided-{edge}-edge" if profile.duplex else "sides=one-sided")
        flags = (word for option in (*options, *profile.queue.options) for word in ("-o", option))
        self._command = [program, "-d", address.name, "-n", "1", "-t", "rct2-designer", *flags]
        self._timeout = profile.timeout

    def send(self, data: bytes) -> None:
        try:
            done = subprocess.run(
                self._command, input=data, capture_output=True, timeout=self._timeout, check=False
            )
        except subprocess.TimeoutExpired as cause:
            raise TimeoutError from cause
        if done.returncode:
            said = " ".join(done.stderr.decode(errors="replace").split())[:300].rstrip(".")
            raise PrinterError(
                f"The queue refused the job: {said or f'lp ended with {done.returncode}'}.", "due"
            )

    def receive(self, timeout: float) -> bytes:
        return b""

    def close(self) -> None:
        """Do nothing: each `send` has already waited for its `lp` process."""


def queues() -> list[str]:
    """The system's print queues; none where there is no CUPS."""
    if not (program := shutil.which("lpstat")):
        return []
    try:
        done = subprocess.run([program, "-e"], capture_output=True, timeout=5, check=False)
    except (OSError, subprocess.TimeoutExpired):
        return []
    return [] if done.returncode else done.stdout.decode(errors="replace").split()
