"""Encodes coupons in a printer's language and sends them, awaiting each ATB reply."""

import re
from collections.abc import Sequence
from dataclasses import replace
from io import BytesIO
from time import monotonic

from designer.jobs.printing.addresses import Address
from designer.jobs.printing.links import PrinterError, PrinterLink, reason_of
from designer.print.outputs.atb.language import ACCEPTED, ERRORS, framed
from designer.print.outputs.atb.session import Session
from designer.print.outputs.contract import OutputOptions
from designer.print.outputs.printer_profiles import Profile
from designer.print.outputs.raster import dot_findings
from designer.print.outputs.registry import OUTPUTS, render_file
from designer.print.page.display_list import Page
from designer.print.page.printed import Printed
from designer.support import limits
from designer.support.findings import Finding, error, errors_in

_SPOOLED = 50  # coupons in one job of a queue
_ERROR = re.compile(rb"ERR[0-9A-Z]")
_REMEMBERED = 4096  # bytes of replies


class Encoder:
    """Encodes coupons as printer messages. The last message of each group is the one that prints."""

    def __init__(self, profile: Profile) -> None:
        self._profile = profile
        self._options = OutputOptions(printer=profile)
        self._session = Session(profile.atb)
        self._proved: set[tuple[int, int]] = set()

    def check_coupon(self, printed: Printed) -> list[Finding]:
        """Check a coupon for this printer. For ATB, also add its elements to the table that is sent once."""
        profile = self._profile
        if profile.language == "pdf":
            return profile.objections(printed)
        if profile.language == "zpl":
            dots = (finding for page in printed.pages for finding in dot_findings(page, profile.dpi))
            findings = [*profile.objections(printed), *dots]
        else:
            part = OUTPUTS[".atb"].render(printed, self._options)
            findings = list(part.findings)
            if self._session.has_room(part.content):
                self._session.expect(part.content)
        return findings if errors_in(findings) else findings + self._proof(printed)

    def _proof(self, printed: Printed) -> list[Finding]:
        """Scan the first symbol of each size back from the stream that the printer would get."""
        symbol, suffix = printed.symbol, f".{self._profile.language}"
        if not symbol or not symbol.width or (symbol.width, symbol.height) in self._proved:
            return []
        from designer.qa.scan.streams import missing_payloads

        self._proved.add((symbol.width, symbol.height))
        stream = BytesIO(render_file(suffix, [printed], self._options))
        if not missing_payloads(stream, suffix, {0: symbol.payload}, self._profile):
            return []
        message = (
            "The symbol wouldn't scan from this printer. Check the profile's offsets, or give it more room."
        )
        return [error("proof", message, where="symbol")]

    def restart(self) -> None:
        """Send the table and logos again with the next coupon, as the printer may have lost them."""
        self._session.forget()

    def at_once(self, address: Address) -> int:
        if self._profile.language == "pdf" and address.kind == "file":
            return limits.PAGES
        return _SPOOLED if self._profile.language == "pdf" or address.kind == "queue" else 1

    def messages(self, coupons: Sequence[Printed]) -> list[bytes]:
        if self._profile.language != "atb":
            return [
                render_file(f".{self._profile.language}", map(self._with_reverse, coupons), self._options)
            ]
        messages = []
        for printed in coupons:
            entries = OUTPUTS[".atb"].render(printed, self._options).content
            self._session.expect(entries)
            messages += [*self._session.table(), *self._session.commands(entries)]
        return messages

    def _with_reverse(self, printed: Printed) -> Printed:
        """In duplex, add a blank reverse to a coupon without one, so that the next starts a new sheet."""
        if not self._profile.duplex or len(printed.pages) > 1:
            return printed
        front = printed.pages[0]
        return replace(printed, pages=(front, Page(front.width, front.height, side="reverse")))


class PrinterConnection:
    """A connection that checks the printer's replies, and raises PrinterError on any failure."""

    def __init__(self, link: PrinterLink, profile: Profile) -> None:
        self._link, self._profile = link, profile
        self._is_atb = profile.language == "atb"
        self.confirms = link.answers and self._is_atb and profile.atb.replies
        self._heard = b""

    def prepare(self, messages: Sequence[bytes]) -> bytes:
        """Send the table and logos first if the printer confirms them. Returns the bytes still to send."""
        if self.confirms:
            for message in messages[:-1]:
                self._listen()
                self.send(self._framed(message))
            messages = messages[-1:]
        self._listen()
        return b"".join(map(self._framed, messages))

    def send(self, data: bytes) -> None:
        try:
            self._link.send(data)
        except TimeoutError as cause:
            raise PrinterError(f"The printer took no data for {self._profile.timeout:g} s.") from cause
        except OSError as cause:
            raise PrinterError(f"Sending failed: {reason_of(cause)}.") from cause
        if self.confirms:
            self._listen(ACCEPTED[data.lstrip(b"\x02")[:2].decode()].encode())

    def close(self) -> str:
        """Close the connection. Returns a message if that failed and leaves coupons in doubt, or else ""."""
        try:
            self._link.close()
        except OSError as cause:
            return (
                ""
                if self.confirms
                else f"The line broke before the printer had taken everything: {reason_of(cause)}."
            )
        return ""

    def _framed(self, message: bytes) -> bytes:
        return framed(message, self._profile.atb) if self._is_atb else message

    def _listen(self, wanted: bytes = b"") -> None:
        """Wait for the reply `wanted`, or without one read what has arrived. Status reports are skipped."""
        deadline = monotonic() + self._profile.timeout
        while self._link.answers:
            if self._is_atb and (
                found := _ERROR.search(self._heard.partition(wanted)[0] if wanted else self._heard)
            ):
                meaning = ERRORS.get(found[0].decode(), "see the printer's manual")
                raise PrinterError(f"The printer answered {found[0].decode()}: {meaning}.", "spoilt")
            if wanted and wanted in self._heard:
                self._heard = self._heard.partition(wanted)[2]
                return
            try:
                if (left := deadline - monotonic()) <= 0:
                    raise TimeoutError
                data = self._link.receive(left if wanted else 0)
            except TimeoutError as cause:
                if wanted:
                    raise PrinterError(
                        f"The printer gave no answer in {self._profile.timeout:g} s."
                    ) from cause
                self._heard = self._heard[-3:]  # a stray "OK" must not confirm the next message
                return
            except OSError as cause:
                raise PrinterError(f"The line to the printer broke: {reason_of(cause)}.") from cause
            if not data:
                raise PrinterError("The printer closed the line.")
            self._heard = self._heard[-_REMEMBERED:] + data
