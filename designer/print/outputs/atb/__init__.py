"""`.atb`: an AEA stream, with one table for the run, and the logos and a print command for each coupon."""

from shutil import copyfileobj
from tempfile import SpooledTemporaryFile
from typing import BinaryIO

from designer.print.outputs.atb.coupon import ElementData, coupon_for
from designer.print.outputs.atb.language import framed
from designer.print.outputs.atb.session import Session
from designer.print.outputs.atb.virtual import print_stream
from designer.print.outputs.contract import OutputOptions, Part
from designer.print.outputs.printer_profiles import Profile, profile_for_language
from designer.print.outputs.registry import render_file
from designer.print.page.display_list import Page
from designer.print.page.printed import Printed
from designer.support import limits


def render(printed: Printed, options: OutputOptions) -> Part[tuple[ElementData, ...]]:
    return coupon_for(printed, profile_for_language("atb", options.printer))


class Writer:
    """The coupons wait in a spool until the table that serves them all is known."""

    def __init__(self, stream: BinaryIO, options: OutputOptions) -> None:
        self._stream = stream
        self._atb = profile_for_language("atb", options.printer).atb
        self._session = Session(self._atb)
        self._spool = SpooledTemporaryFile(8 * limits.MB)  # noqa: SIM115 - closed by close()

    def add(self, part: Part[tuple[ElementData, ...]]) -> None:
        if not self._session.has_room(part.content):
            self._flush()
        self._session.expect(part.content)
        self._spool.writelines(framed(command, self._atb) for command in self._session.commands(part.content))

    def close(self) -> None:
        self._flush()
        self._spool.close()

    def _flush(self) -> None:
        self._stream.writelines(framed(command, self._atb) for command in self._session.table())
        self._spool.seek(0)
        copyfileobj(self._spool, self._stream)
        self._spool.seek(0)
        self._spool.truncate()


def preview(printed: Printed, profile: Profile | None = None) -> Page:
    """The coupon as the virtual printer draws it from its stream."""
    return next(print_stream([render_file(".atb", [printed], OutputOptions(printer=profile))], profile)).page
