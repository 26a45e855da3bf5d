"""Encodes coupons in a printer's language, and says how long they will take on a slow line."""

from collections.abc import Sequence
from dataclasses import replace
from io import BytesIO

from designer.jobs.printing.addresses import Address
from designer.print.outputs.atb.session import Session
from designer.print.outputs.contract import OutputOptions, PrintShop
from designer.print.outputs.pdf.imposition import Sheet, sheet_for
from designer.print.outputs.printer_profiles import Profile
from designer.print.outputs.raster import dot_findings
from designer.print.outputs.registry import OUTPUTS, render_file
from designer.print.page.display_list import Page
from designer.print.page.printed import Printed
from designer.support import limits
from designer.support.errors import InputError
from designer.support.findings import Finding, error, errors_in, note, warning

_SPOOLED = 50  # coupons in one job of a queue
SLOW = "slow-line"
_SLOW_COUPON, _SLOW_JOB = 5, 60  # seconds from which the time is worth telling


def print_options(profile: Profile, sheet: str = "", cut_and_stack: bool = False) -> OutputOptions:
    """A sheet is cut at its marks, so the printer's offsets don't apply to it."""
    if not (sheet or cut_and_stack):
        return OutputOptions(printer=profile)
    if profile.language != "pdf":
        raise InputError(
            f"This printer speaks {profile.language.upper()}, and takes one coupon at a time."
            " For sheets, choose a printer whose language is pdf."
        )
    return OutputOptions(shop=PrintShop(sheet, cut_and_stack=cut_and_stack))


class Encoder:
    """Encodes coupons as printer messages. The last message of each group is the one that prints."""

    def __init__(self, profile: Profile, sheet: str = "") -> None:
        self._profile = profile
        self._options = print_options(profile, sheet)
        self._sheet: Sheet | None = None
        self._session = Session(profile.atb)
        self._proved: set[tuple[int, int]] = set()
        self._counting = Session(profile.atb)
        self._bytes = self._coupons = 0
        self._has_symbols = False

    def check_coupon(self, printed: Printed) -> list[Finding]:
        """Check a coupon for this printer. For ATB, also add its elements to the table that is sent once."""
        profile = self._profile
        if profile.language == "pdf":
            return [*profile.objections(printed), *self._place_on_sheet(printed)]
        if profile.language == "zpl":
            dots = (finding for page in printed.pages for finding in dot_findings(page, profile.dpi))
            findings = [*profile.objections(printed), *dots]
        else:
            part = OUTPUTS[".atb"].render(printed, self._options)
            findings = list(part.findings)
            if self._session.has_room(part.content):
                self._session.expect(part.content)
        if errors_in(findings):
            return findings
        self._has_symbols |= bool(printed.symbol and printed.symbol.width)
        if profile.language == "atb":
            self._counting.expect(part.content)
            self._count(*self._counting.table(), *self._counting.commands(part.content))
        elif not self._coupons:  # one label stands for all, as drawing each would double the work
            self._count(*self.messages([printed]))
        return findings + self._proof(printed)

    def _place_on_sheet(self, printed: Printed) -> list[Finding]:
        """The log counts whole sheets, so each coupon must take one place of the same size."""
        if not (shop := self._options.shop):
            return []
        sheet = sheet_for(printed.pages[0].width, printed.pages[0].height, shop)
        self._sheet = self._sheet or sheet
        if sheet == self._sheet and len(printed.pages) <= 2:
            return []
        raise InputError(
            "Sheets take coupons of one size, with a front and a reverse at most."
            " Print these without a sheet, or export them for a print shop."
        )

    @property
    def on_a_sheet(self) -> int:
        return len(self._sheet.places) if self._sheet else 1

    def paper(self, printed: Printed) -> Page:
        """What the printer is fed with."""
        return Page(self._sheet.width, self._sheet.height) if self._sheet else printed.pages[0]

    def _count(self, *messages: bytes) -> None:
        self._bytes += sum(len(message) + 2 for message in messages)
        self._coupons += 1

    def slowness(self, address: Address, coupons: int) -> list[Finding]:
        """How long the checked coupons take on a serial line. Behind another address such a line may be hidden."""
        profile, is_serial = self._profile, address.kind == "serial"
        size = self._bytes / max(self._coupons, 1)
        each = profile.serial.seconds(size)
        if not (is_serial or profile.language == "atb") or (
            each < _SLOW_COUPON and each * coupons < _SLOW_JOB
        ):
            return []
        line = "At" if is_serial else "If the printer is on a serial line: at"
        message = (
            f"{line} {profile.serial.baud:,} baud, {size / 1000:.1f} kB a coupon take {_duration(each)}"
            + (f", and the job {_duration(each * coupons)}." if coupons > 1 else ".")
            + " Raise baud in the printer and in its profile, or use its network or USB port."
        )
        if each >= _SLOW_COUPON and self._has_symbols:
            message += " The barcode ssb takes a third of the time of tlb+fcb, and elb a twentieth."
        return [(warning if is_serial else note)(SLOW, message, where="printer")]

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
            return limits.PAGES * self.on_a_sheet
        if self._sheet:
            return max(_SPOOLED // self.on_a_sheet, 1) * self.on_a_sheet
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


def _duration(seconds: float) -> str:
    if seconds < 90:
        return f"{seconds:.0f} s" if seconds >= 10 else f"{seconds:.1f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"
