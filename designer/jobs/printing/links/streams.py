"""Streams of bytes to a printer: a TCP port, a serial port, and a device or file."""

import os
import re
import select
import socket
import stat
import sys
from contextlib import suppress
from pathlib import Path
from time import monotonic, sleep

from designer.jobs.printing.addresses import Address
from designer.print.outputs.printer_profiles import Profile
from designer.support.errors import InputError

_CHUNK = 16_384
_SERIAL_CHUNK = 256
_GLANCE = 0.02  # seconds between two looks at a serial port


class Tcp:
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


class SerialPort:
    answers = True

    def __init__(self, address: Address, profile: Profile) -> None:
        import serial

        line, self._timeout = profile.serial, profile.timeout
        try:
            self._port = serial.Serial(
                address.name,
                line.baud,
                line.data_bits,
                line.parity[0].upper(),
                line.stop_bits,
                timeout=_GLANCE,
                xonxoff=line.flow == "xon-xoff",
                rtscts=line.flow == "rts-cts",
                # The system wakes a writer only when its buffer is low.
                write_timeout=profile.timeout + line.seconds(_CHUNK),
                exclusive=True,
            )
        except (serial.SerialException, ValueError) as cause:
            raise OSError(
                os.strerror(number) if (number := getattr(cause, "errno", 0)) else str(cause)
            ) from cause

    def send(self, data: bytes) -> None:
        """Returns when all has left the port, so that the wait for a reply starts then."""
        import serial

        try:
            for start in range(0, len(data), _SERIAL_CHUNK):
                self._port.write(data[start : start + _SERIAL_CHUNK])
        except serial.SerialTimeoutException as cause:
            raise TimeoutError from cause
        last, deadline = 0, 0.0
        while left := self._port.out_waiting:
            if left != last:
                last, deadline = left, monotonic() + self._timeout
            elif monotonic() > deadline:
                raise TimeoutError
            sleep(_GLANCE)

    def receive(self, timeout: float) -> bytes:
        deadline = monotonic() + timeout
        while self._port.in_waiting or monotonic() < deadline:
            if data := self._port.read(self._port.in_waiting or 1):
                return data
        raise TimeoutError

    def close(self) -> None:
        with self._port:
            if self._port.out_waiting:  # closing would wait for a printer that takes nothing
                self._port.reset_output_buffer()


class File:
    """A device, or a file that is appended to. A PDF can't be appended to, so it must be new."""

    def __init__(self, address: Address, profile: Profile) -> None:
        path, self._timeout = Path(address.name), profile.timeout
        mode = path.stat().st_mode if path.exists() or path.is_relative_to("/dev") else stat.S_IFREG
        self._is_file = stat.S_ISREG(mode)
        if self._is_file and profile.language == "pdf" and path.exists() and path.stat().st_size:
            raise InputError(f"{path} exists already, and a PDF can't be added to. Choose another name.")
        self._waits = os.name == "posix" and not self._is_file
        asks = {"atb": profile.atb.replies, "zpl": profile.zpl.status and _is_port(path), "pdf": False}
        self.answers = self._waits and stat.S_ISCHR(mode) and asks[profile.language]
        flags = os.O_RDWR if self.answers else os.O_WRONLY
        flags |= os.O_CREAT | os.O_APPEND if self._is_file else 0
        names = ("O_BINARY", "O_NOCTTY", "O_NONBLOCK")
        self._descriptor = os.open(path, flags | sum(getattr(os, name, 0) for name in names), 0o666)
        if os.isatty(self._descriptor):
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


def _is_port(path: Path) -> bool:
    """Whether a device is a printer's port, and not such as /dev/null."""
    return bool(re.match(r"/dev/(usb/lp|tty|pts/|cu\.|rfcomm)", os.path.realpath(path)))


def _make_raw(descriptor: int) -> None:
    """Make a serial port pass ETX and line ends unchanged. Speed, parity and flow control stay."""
    if sys.platform == "win32":
        return
    import termios

    modes = termios.tcgetattr(descriptor)
    modes[0] &= ~(termios.ICRNL | termios.INLCR | termios.IGNCR | termios.ISTRIP)
    modes[1] &= ~termios.OPOST
    modes[3] &= ~(termios.ECHO | termios.ICANON | termios.ISIG | termios.IEXTEN)
    termios.tcsetattr(descriptor, termios.TCSANOW, modes)
