"""A queue of CUPS. `lp` hands a job over, and IPP tells the states."""

import getpass
import re
import shutil
import subprocess
from contextlib import suppress
from urllib.parse import quote

from designer.jobs.printing.links import ipp
from designer.jobs.printing.links.contract import PrinterError
from designer.jobs.printing.links.queue import JobStatus, QueueStatus
from designer.print.outputs.printer_profiles import Profile
from designer.print.page.display_list import Page
from designer.support.errors import InputError
from designer.support.text import printable

_MEDIA = {(210, 297): "A4", (216, 279): "Letter", (297, 420): "A3", (320, 450): "SRA3"}
_STOPPED = 5  # printer-state, RFC 8011 5.4.11
_PENDING, _PROCESSING, _COMPLETED = 3, 5, 9  # job-state, RFC 8011 5.3.7
_ENDED = {
    4: "it is held",
    6: "the system has stopped it",
    7: "it was cancelled",
    8: "the system has given it up",
}
# RFC 8011 5.4.12: a reason without one of these endings is an error. Those of CUPS itself tell of work in hand.
_NO_FAULT = re.compile(r"none|connecting-to-device|cups-.*(?<!-error)|.*\..*(?<!-error)|.*-(report|warning)")
_LONGEST_MESSAGE = 300


class Cups:
    def __init__(self, name: str, profile: Profile, page: Page) -> None:
        if not (program := shutil.which("lp")):
            raise InputError(
                'The system\'s queue takes the program "lp" of CUPS, and there is none. Print to tcp://HOST:PORT or'
                " to a shared printer's path, or export a PDF and print that at 100 %."
            )
        options = (*_page_options(profile, page), *profile.queue.options)
        flags = (word for option in options for word in ("-o", option))
        self._command = [program, "-d", name, "-n", "1", "-t", "rct2-designer", *flags]
        self._name, self._timeout = name, profile.timeout
        self._server = next(iter(_lpstat("-H")), "")

    def status(self) -> QueueStatus | None:
        wanted = (
            "printer-state",
            "printer-state-reasons",
            "printer-state-message",
            "printer-is-accepting-jobs",
        )
        reply = self._ask(ipp.GET_PRINTER_ATTRIBUTES, None, *wanted, "queued-job-count")
        if not reply:
            return None
        reasons = map(str, reply.get("printer-state-reasons", ()))
        faults = [
            each.removesuffix("-error").replace("-", " ") for each in reasons if not _NO_FAULT.fullmatch(each)
        ]
        if _number(reply, "printer-state") == _STOPPED and not faults:
            faults.append("it is stopped")
        if reply.get("printer-is-accepting-jobs") == [0]:
            faults.append("it accepts no jobs")
        fault, message = _tidy(", ".join(faults)), _text(reply, "printer-state-message")
        if fault and message and message.lower() != fault:
            fault += f" ({message})"
        return QueueStatus(fault, _number(reply, "queued-job-count"))

    def submit(self, data: bytes) -> int | None:
        try:
            done = subprocess.run(self._command, input=data, capture_output=True, timeout=self._timeout)
        except subprocess.TimeoutExpired as cause:
            raise TimeoutError from cause
        if done.returncode:
            said = _tidy(done.stderr.decode(errors="replace")) or f"lp ended with {done.returncode}"
            raise PrinterError(f"The queue refused the job: {said}.", "due")
        found = re.search(
            rf"{re.escape(self._name)}[-–]([0-9]{{1,9}})", done.stdout.decode(errors="replace"), re.I
        )
        return int(found[1]) if found else None

    def job_status(self, job: int) -> JobStatus | None:
        wanted = "job-state", "job-impressions-completed", "time-at-processing", "job-printer-state-message"
        reply = self._ask(ipp.GET_JOB_ATTRIBUTES, job, *wanted)
        if not reply or not (state := _number(reply, "job-state")):
            return None
        begun, pages = bool(_number(reply, "time-at-processing")), _number(reply, "job-impressions-completed")
        message = _text(reply, "job-printer-state-message")
        if state == _COMPLETED:
            return JobStatus("done")
        if state in (_PENDING, _PROCESSING):
            return JobStatus("waiting" if state == _PENDING else "printing", begun, pages, message)
        reason = _ENDED.get(state, f"its state is {state}")
        return JobStatus("stopped", begun, pages, f"{reason} ({message})" if message else reason)

    def cancel(self, job: int) -> bool:
        return self._ask(ipp.CANCEL_JOB, job) is not None

    def close(self) -> None:
        """Each request has had a connection of its own."""

    def _ask(self, operation: int, job: int | None, *wanted: str) -> ipp.Reply | None:
        if not self._server:
            return None
        attributes: list[ipp.Attribute] = [
            (ipp.URI, "printer-uri", f"ipp://localhost/printers/{quote(self._name)}")
        ]
        if job is not None:
            attributes.append((ipp.INTEGER, "job-id", job))
        with suppress(OSError, KeyError):  # an account without a name
            attributes.append((ipp.NAME, "requesting-user-name", getpass.getuser()))
        attributes += (
            (ipp.KEYWORD, "" if at else "requested-attributes", name) for at, name in enumerate(wanted)
        )
        return ipp.ask(self._server, operation, attributes, self._timeout)


def _page_options(profile: Profile, page: Page) -> list[str]:
    if profile.language != "pdf":
        return ["raw"]
    width, height = profile.queue.paper(page.width, page.height)
    media = profile.queue.media or _MEDIA.get((round(width), round(height)), f"Custom.{width:g}x{height:g}mm")
    edge = "short" if page.width > page.height else "long"  # turned like a book, as the reverse is drawn
    sides = f"two-sided-{edge}-edge" if profile.duplex else "one-sided"
    # A driver would otherwise shrink the page to fit between its margins.
    return [f"media={media}", "print-scaling=none", "fit-to-page=false", f"sides={sides}"]


def _number(reply: ipp.Reply, name: str) -> int:
    return next((value for value in reply.get(name, ()) if isinstance(value, int)), 0)


def _text(reply: ipp.Reply, name: str) -> str:
    return _tidy(" ".join(map(str, reply.get(name, ()))))


def _tidy(text: str) -> str:
    return printable(" ".join(text.split()))[:_LONGEST_MESSAGE].rstrip(".")


def queues() -> list[str]:
    """The system's print queues; none where there is no CUPS."""
    return _lpstat("-e")


def _lpstat(flag: str) -> list[str]:
    if not (program := shutil.which("lpstat")):
        return []
    try:
        done = subprocess.run([program, flag], capture_output=True, timeout=5)
    except (OSError, subprocess.TimeoutExpired):
        return []
    return [] if done.returncode else done.stdout.decode(errors="replace").split()
