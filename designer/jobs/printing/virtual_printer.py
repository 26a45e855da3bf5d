"""The virtual ATB printer for a file or on a loopback port, so that a team can try its own systems against it."""

import socket
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from threading import Event
from typing import Self

from designer.print.outputs.atb.language import Refusal, Splitter, framed
from designer.print.outputs.atb.virtual import Answer, VirtualCoupon, VirtualPrinter, print_stream
from designer.print.outputs.printer_profiles import Profile, profile_for_language
from designer.support import limits
from designer.support.errors import InputError, choose
from designer.support.storage import make_folder, read_bytes, write_bytes

FAILURES = ("jam", "drop", "silence")
_LOOPBACK = "127.0.0.1"
_GLANCE = 0.05  # seconds between looks at whether to stop


@dataclass(frozen=True, slots=True)
class Failure:
    """A simulated failure, which happens once, at the print command numbered `at`."""

    kind: str
    at: int

    @classmethod
    def parse(cls, text: str) -> Self:
        kind, _, number = text.partition(":")
        if not (number.isascii() and number.isdigit() and len(number) < 10 and int(number)):
            raise InputError(
                f'"{text}" is no failure. Write it like jam:212, with one of {", ".join(FAILURES)}.'
            )
        return cls(choose("The failure", kind, FAILURES), int(number))


class _Tray:
    """A folder that gets each coupon as a picture, as text and as its stripe. Earlier coupons stay."""

    def __init__(self, folder: Path) -> None:
        self._folder = make_folder(folder)
        self._number = 1

    def add(self, coupon: VirtualCoupon) -> None:
        while (path := self._folder / f"coupon-{self._number:04}.png").exists():
            self._number += 1
        write_bytes(path, coupon.png())
        for suffix, lines in ((".txt", coupon.rows), (".stripe", coupon.stripe)):
            if any(lines):
                write_bytes(path.with_suffix(suffix), "".join(f"{line}\n" for line in lines).encode())


def print_file(
    path: Path,
    folder: Path | None,
    profile: Profile | None = None,
    report: Callable[[VirtualCoupon], object] | None = None,
) -> int:
    """Draws the coupons of a stored stream, and counts them."""
    profile = profile and profile_for_language("atb", profile)
    data, tray, count = read_bytes(path, limits.TICKET_FILE_BYTES), _Tray(folder) if folder else None, 0
    for count, coupon in enumerate(print_stream([data], profile), 1):
        if count > limits.PAGES:
            raise InputError(f"{path} has more than {limits.PAGES} coupons. Split it.")
        if tray:
            tray.add(coupon)
        if report:
            report(coupon)
    return count


class Listener:
    """Serves one host at a time, and keeps its table and logos from one to the next, as a printer does."""

    def __init__(
        self,
        port: int = 0,
        folder: Path | None = None,
        profile: Profile | None = None,
        failure: Failure | None = None,
        report: Callable[[bytes, Answer], None] | None = None,
    ) -> None:
        """Listen on a loopback port. Port 0 picks a free one."""
        self._atb = profile_for_language("atb", profile).atb
        self._printer = VirtualPrinter(profile)
        self._failure, self._report = failure, report
        self._tray = _Tray(folder) if folder else None
        self._stopped = Event()
        self._commands = self.printed = 0
        try:
            self._server = socket.create_server((_LOOPBACK, port))
        except (OSError, OverflowError) as cause:
            raise InputError(
                f"Can't listen on port {port}: it is taken or not allowed. Choose another."
            ) from cause
        self._server.settimeout(_GLANCE)
        self.address = f"tcp://{_LOOPBACK}:{self._server.getsockname()[1]}"

    def serve(self, coupons: int = 0) -> None:
        """Serve until `stop` is called, or until a host disconnects with `coupons` or more printed."""
        with self._server:
            while not self._stopped.is_set() and not 0 < coupons <= self.printed:
                with suppress(TimeoutError, ConnectionError), self._server.accept()[0] as line:
                    self._talk(line)

    def stop(self) -> None:
        self._stopped.set()

    def _talk(self, line: socket.socket) -> None:
        splitter = Splitter()
        line.settimeout(_GLANCE)
        line.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        while not self._stopped.is_set():
            try:
                data = line.recv(65_536)
            except TimeoutError:
                continue
            try:
                for message in splitter.feed(data or b"\n"):
                    if not self._answer(line, message):
                        return
            except Refusal as refusal:
                self._reply(line, b"", Answer(refusal.code, reason=refusal.reason))
                return
            if not data:
                return

    def _answer(self, line: socket.socket, message: bytes) -> bool:
        """Answer one message. Returns False if the connection is to be dropped."""
        self._commands += message.startswith(b"CP")
        failure = self._failure if self._failure and self._failure.at == self._commands else None
        if not failure:
            answer = self._printer.answer(message)
        else:
            self._failure = None
            answer = Answer("ERR5" if failure.kind == "jam" else "", reason=f"{failure.kind}, as asked for")
        if answer.coupon:
            self.printed += 1
            if self._tray:
                self._tray.add(answer.coupon)
        self._reply(line, message, answer)
        return not failure or failure.kind != "drop"

    def _reply(self, line: socket.socket, message: bytes, answer: Answer) -> None:
        if self._report:
            self._report(message, answer)
        if answer.reply and self._atb.replies:
            with suppress(OSError):  # a host that doesn't listen still gets its coupons
                line.sendall(framed(answer.reply.encode("ascii", "replace"), self._atb))
