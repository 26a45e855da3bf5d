"""A print job: checked as a whole, written to its file, and sent coupon by coupon with a log."""

import secrets
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from hashlib import sha256
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from designer.issuing import IssuingContext
from designer.jobs.printing import ledger
from designer.jobs.printing.addresses import Address, parse_address, profile_address
from designer.jobs.printing.job_file import JobFile, Log, open_log, read_job, write_job
from designer.jobs.printing.links import PrinterError, connect
from designer.jobs.printing.sending import Encoder, PrinterConnection
from designer.jobs.printing.work import Work, coupons_of, job_entries, run_of, work_from_job
from designer.jobs.runs.check import require_good
from designer.jobs.runs.run import Run
from designer.jobs.stock import StockOrder
from designer.print.outputs.printer_profiles import Profile, load_profile
from designer.print.page.printed import Printed
from designer.support import limits
from designer.support.errors import InputError, TicketError
from designer.support.findings import Finding, errors_in, warning
from designer.support.remedies import Remedy
from designer.support.text import counted

Progress = Callable[[int, int], None]  # done and in all; whatever it raises ends the job between two coupons


class Cancelled(Exception):
    """Raised by a `Progress` callback to stop `send`, which then returns its outcome so far."""


class Outcome(NamedTuple):
    sent: int
    confirmed: bool  # the printer has said that it printed them
    problem: str  # why it stopped; empty when all went well
    failed: tuple[int, ...]  # the coupons that were under way then, and are spoilt or in doubt
    cancelled: bool
    next_number: int | None  # the first coupon that is still due
    next_free: int | None  # the first stock number after the job

    def progress_text(self, address: Address) -> str:
        verb = "Printed {} on {}." if self.confirmed else "Sent {} to {}."
        return verb.format(counted(self.sent, "coupon"), address)

    def doubt_text(self) -> str:
        failed = self.failed
        which = f"Coupon {failed[0]} is" if len(failed) == 1 else f"Coupons {failed[0]} to {failed[-1]} are"
        return f"{which} spoilt or in doubt: look at what came out."


@dataclass(frozen=True, slots=True)
class Job:
    path: Path
    file: JobFile
    work: Work
    printer: str
    profile: Profile
    address: Address
    findings: tuple[Finding, ...]
    _encoder: Encoder = field(repr=False)

    def send(
        self, start: int | None = None, progress: Progress | None = None, until: int | None = None
    ) -> Outcome:
        """Send the due coupons. With `start`, resend from that number and log earlier prints as spoilt."""
        numbers = self._chosen(start, until)
        with open_log(self.path) as log:
            due = [number for number in numbers if start is not None or log.states[number] == "due"]
            attempt = _Attempt(log, len(due), progress)
            try:
                self._deliver(due, attempt)
            except PrinterError as cause:
                attempt.problem = str(cause)
            except (Cancelled, KeyboardInterrupt):
                attempt.cancelled = True
            return Outcome(
                attempt.sent,
                attempt.confirmed,
                attempt.problem,
                tuple(number for number in attempt.under_way if log.states[number] in ("spoilt", "doubtful")),
                attempt.cancelled,
                next((number for number, state in log.states.items() if state == "due"), None),
                self.file.numbers.stop if self.file.by_stock_number else None,
            )

    def _chosen(self, start: int | None, until: int | None) -> range:
        numbers = self.file.numbers
        for number in (start, until):
            if number is not None and number not in numbers:
                raise InputError(
                    f"The job has no coupon {number}: its numbers are {numbers[0]} to {numbers[-1]}."
                )
        chosen = range(numbers[0] if start is None else start, numbers.stop if until is None else until + 1)
        if not chosen:
            raise InputError(f"Coupon {until} comes before {start}. Name the lower number first.")
        return chosen

    def _groups(self, due: list[int]) -> Iterator[dict[int, Printed]]:
        wanted, coupons = set(due), coupons_of(self.work, self.profile, Path(self.printer).stem)
        numbered = zip(range(self.file.first, max(due, default=-1) + 1), coupons, strict=False)
        chosen = (entry for entry in numbered if entry[0] in wanted)
        while group := dict(islice(chosen, self._encoder.at_once(self.address))):
            yield group

    def _deliver(self, due: list[int], attempt: "_Attempt") -> None:
        line, log = None, attempt.log
        self._encoder.restart()
        try:
            for group in self._groups(due):
                coupons = list(group.values())
                attempt.report()
                if line is None:
                    line = PrinterConnection(
                        connect(self.address, self.profile, coupons[0].pages[0]), self.profile
                    )
                    attempt.confirmed = line.confirms
                    ledger.note_begun(self.file)
                    log.add(
                        (each for each in due if log.states[each] in ("sent", "printed")),
                        "spoilt",
                        "asked for again",
                    )
                    log.add((each for each in due if log.states[each] != "due"), "due")
                attempt.send(line, list(group), line.prepare(self._encoder.messages(coupons)))
        finally:
            attempt.problem = line.close() if line else ""
        attempt.report()


@dataclass(slots=True)
class _Attempt:
    log: Log
    total: int
    progress: Progress | None
    sent: int = 0
    confirmed: bool = False
    cancelled: bool = False
    problem: str = ""
    under_way: list[int] = field(default_factory=list)

    def report(self) -> None:
        if self.progress:
            self.progress(self.sent, self.total)

    def send(self, line: PrinterConnection, numbers: list[int], data: bytes) -> None:
        self.under_way = numbers
        self.log.add(numbers, "doubtful")
        try:
            line.send(data)
        except PrinterError as cause:
            self.log.add(numbers, cause.state, str(cause))
            raise
        self.log.add(numbers, "printed" if line.confirms else "sent")
        self.sent += len(numbers)
        self.under_way = []


class _Rehearsal(NamedTuple):
    encoder: Encoder
    findings: tuple[Finding, ...]
    coupons: int
    first_stock_number: int | None  # if the coupons' stock numbers run on
    digest: str


def start(
    work: Work, printer: str, address: str = "", path: Path | None = None, progress: Progress | None = None
) -> Job:
    """Checks every coupon and writes the job's file. It sends nothing. Without `address`, the profile's is taken."""
    profile = load_profile(printer)
    target = _target(address or profile_address(profile))
    rehearsal = _rehearse(work, profile, progress)
    numbered = rehearsal.first_stock_number
    file = JobFile.checked(
        job_entries(work)
        | {"id": secrets.token_hex(8), "coupons": rehearsal.coupons, "digest": rehearsal.digest}
        | {"first": 1 if numbered is None else numbered, "by_stock_number": numbered is not None}
    )
    findings = (*rehearsal.findings, *_reuse(file))
    path = path or ledger.new_path(file)
    write_job(file, path)
    ledger.remember(file, path, printer, address and str(target))
    return Job(path, file, work, printer, profile, target, findings, rehearsal.encoder)


def resume(
    path: Path | str,
    printer: str = "",
    address: str = "",
    context: IssuingContext | None = None,
    progress: Progress | None = None,
) -> Job:
    """Reopen a job with the same coupons. It defaults to its earlier address, and rereads the profile."""
    file = read_job(path := ledger.find_job(path))
    record = ledger.recall(file)
    if not printer and not record:
        raise InputError(f"{path} was started on another computer or account.", remedy=Remedy.NAME_PRINTER)
    if record and printer in ("", record.printer):
        printer, address = record.printer, address or record.address
    profile = load_profile(printer)
    target = _target(address or profile_address(profile))
    work = work_from_job(file, context or IssuingContext())
    rehearsal = _rehearse(work, profile, progress)
    if rehearsal.coupons != file.coupons or (rehearsal.digest != file.digest and file.kind != "calibration"):
        raise InputError(
            f"The coupons of {path} no longer come out as they did: the file, the station list or this program"
            " has changed. Start a new job for those that are missing."
        )
    ledger.remember(file, path, printer, address and str(target))
    findings = (*rehearsal.findings, *_reuse(file))
    return Job(path, file, work, printer, profile, target, findings, rehearsal.encoder)


def _target(address: str) -> Address:
    """The parsed address. A file's path is made absolute, so that the job resumes from any folder."""
    target = parse_address(address)
    return target._replace(name=str(Path(target.name).absolute())) if target.kind == "file" else target


def _rehearse(work: Work, profile: Profile, progress: Progress | None) -> _Rehearsal:
    run, encoder, digest = run_of(work), Encoder(profile), sha256()
    expected = work.rows if isinstance(work, Run) else work.count if isinstance(work, StockOrder) else 1
    _check_size(expected)
    own = require_good(work, progress) if isinstance(work, Run) else ()
    findings = dict.fromkeys(work.stock().findings if isinstance(work, StockOrder) else own)
    starts, count = set(), 0
    for count, printed in enumerate(coupons_of(work, profile, ""), 1):
        _check_size(count)
        findings |= dict.fromkeys(encoder.check_coupon(printed))
        digest.update("\n".join(printed.face.rows() if printed.face else ()).encode())
        number = printed.face.facts.text("stock_number") if printed.face else ""
        starts.add(int(number) - count + 1 if number.isdecimal() and len(number) < 19 else None)
        if progress:
            progress(count, max(count, expected))
    # The run's own errors have been let through by then: they are those of rows that it leaves out.
    excused = set(own)
    added = [finding for finding in findings if finding not in excused]
    if run.stops(added) if run else errors_in(added):
        raise TicketError(findings)
    if not count:
        raise InputError("There is no coupon to print. Check the table's rows and the coupons' conditions.")
    first = int(work.first) if isinstance(work, StockOrder) else starts.pop() if len(starts) == 1 else None
    return _Rehearsal(encoder, tuple(findings), count, first, digest.hexdigest()[:32])


def _check_size(coupons: int) -> None:
    if coupons > limits.PAGES:
        raise InputError(f"A print job has at most {limits.PAGES} coupons. Split it.")


def _reuse(file: JobFile) -> Iterator[Finding]:
    others = ledger.stock_used() if file.kind == "stock" and not file.log else ()
    if any(used.start < file.numbers.stop and file.first < used.stop for used in others):
        message = (
            f"An earlier job has some of these numbers. The next free one is {ledger.next_stock_number()}."
        )
        yield warning("stock-number-used", message, where="stock_number")
