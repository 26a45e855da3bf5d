"""A print job: checked as a whole, written to its file, and sent coupon by coupon with a log."""

import secrets
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from designer.issuing import IssuingContext
from designer.jobs.printing import ledger
from designer.jobs.printing.addresses import Address, parse_address, profile_address
from designer.jobs.printing.encoder import Encoder, print_options
from designer.jobs.printing.job_file import JobFile, Log, open_log, read_job, stretches, write_job
from designer.jobs.printing.links import Connection, PrinterError, connect
from designer.jobs.printing.piles import Group, Pile
from designer.jobs.printing.rehearsal import Progress, rehearse
from designer.jobs.printing.work import Work, coupons_of, job_entries, work_from_job
from designer.jobs.runs.run import Run
from designer.jobs.stock import StockOrder
from designer.print.outputs.printer_profiles import Profile, load_profile
from designer.support.errors import InputError
from designer.support.findings import Finding, warning
from designer.support.remedies import Remedy
from designer.support.text import counted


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
    unconfirmed: str = ""  # why a printer that should confirm them didn't
    in_doubt: tuple[int, ...] = ()  # from earlier attempts, and not sent again

    def progress_text(self, address: Address) -> str:
        verb = "Printed {} on {}." if self.confirmed else "Sent {} to {}."
        return verb.format(counted(self.sent, "coupon"), address)

    def doubt_text(self) -> str:
        return f"{_named(self.failed)} spoilt or in doubt: look at what came out."

    def earlier_doubt_text(self) -> str:
        return f"{_named(self.in_doubt)} in doubt from an earlier attempt, and not sent again: look at what came out."


def _named(numbers: tuple[int, ...]) -> str:
    listed = (str(first) if first == last else f"{first} to {last}" for first, last in stretches(numbers))
    return f"Coupon {numbers[0]} is" if len(numbers) == 1 else f"Coupons {', '.join(listed)} are"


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

    @property
    def skipped(self) -> list[int]:
        """The table's rows that are left out for their errors."""
        run = self.work if isinstance(self.work, Run) else None
        return sorted({each.row for each in self.findings if each.row and run and run.skips([each])})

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
            finally:
                ledger.release(self.file.id)
            doubtful = (number for number, state in log.states.items() if state == "doubtful")
            return Outcome(
                attempt.sent,
                attempt.confirmed,
                attempt.problem,
                tuple(number for number in attempt.under_way if log.states[number] in ("spoilt", "doubtful")),
                attempt.cancelled,
                next((number for number, state in log.states.items() if state == "due"), None),
                self.file.numbers.stop if self.file.by_stock_number else None,
                attempt.unconfirmed,
                tuple(number for number in doubtful if number not in attempt.under_way),
            )

    def _chosen(self, start: int | None, until: int | None) -> Sequence[int]:
        numbers = self.file.numbers
        for number in (start, until):
            if number is not None and number not in numbers:
                raise InputError(
                    f"The job has no coupon {number}: its numbers are {numbers[0]} to {numbers[-1]}."
                )
        chosen = range(numbers[0] if start is None else start, numbers.stop if until is None else until + 1)
        if not chosen:
            raise InputError(f"Coupon {until} comes before {start}. Name the lower number first.")
        return pile.whole_sheets(chosen, to_the_end=until is None) if (pile := self._pile) else chosen

    @property
    def _pile(self) -> Pile | None:
        return Pile(self.file.numbers, self._encoder.on_a_sheet) if self.file.cut_and_stack else None

    def _groups(self, due: list[int]) -> Iterator[Group]:
        wanted = set(due)
        coupons = coupons_of(self.work, self.profile, Path(self.printer).stem, set(self.file.left_out))
        at_once = self._encoder.at_once(self.address)
        if pile := self._pile:
            yield from pile.groups(due, coupons, at_once)
            return
        numbered = zip(range(self.file.first, max(due, default=-1) + 1), coupons, strict=False)
        chosen = (entry for entry in numbered if entry[0] in wanted)
        while group := dict(islice(chosen, at_once)):
            yield list(group), list(group.values())

    def _deliver(self, due: list[int], attempt: "_Attempt") -> None:
        line: Connection | None = None
        log = attempt.log
        self._encoder.restart()
        try:
            for numbers, coupons in self._groups(due):
                attempt.report()
                line = line or connect(self.address, self.profile, self._encoder.paper(coupons[0]))
                data = line.prepare(self._encoder.messages(coupons))
                if not attempt.sent:
                    ledger.note_begun(self.file)
                    log.add(
                        (each for each in due if log.states[each] in ("sent", "printed")),
                        "spoilt",
                        "asked for again",
                    )
                    log.add((each for each in due if log.states[each] != "due"), "due")
                attempt.send(line, numbers, data)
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
    unconfirmed: str = ""
    under_way: list[int] = field(default_factory=list)

    def report(self) -> None:
        if self.progress:
            self.progress(self.sent, self.total)

    def send(self, line: Connection, numbers: list[int], data: bytes) -> None:
        self.under_way = numbers
        self.log.add(numbers, "doubtful")
        try:
            line.send(data, len(numbers), self.report)
        except PrinterError as cause:
            self.log.add(numbers, cause.state, str(cause))
            raise
        self.log.add(numbers, "printed" if line.confirms else "sent")
        self.confirmed = line.confirms and (self.confirmed or not self.sent)
        self.unconfirmed = line.unconfirmed
        self.sent += len(numbers)
        self.under_way = []


def start(
    work: Work,
    printer: str,
    address: str = "",
    path: Path | None = None,
    progress: Progress | None = None,
    *,
    next_free: bool = False,
    sheet: str = "",
    cut_and_stack: bool = False,
) -> Job:
    """Checks every coupon and writes the job's file. It sends nothing. Without `address`, the profile's is taken.

    With `next_free`, stock takes the next free numbers, which no other job can then take.
    With a `sheet`, several coupons are printed on each.
    """
    profile, job_id = load_profile(printer), secrets.token_hex(8)
    print_options(profile, sheet, cut_and_stack)  # refuses what can't be had
    target = _target(address or profile_address(profile))
    try:
        if next_free and isinstance(work, StockOrder):
            work = replace(work, first=str(ledger.reserve(job_id, work.count)))
        rehearsal = rehearse(work, profile, progress, sheet=sheet)
        numbered = rehearsal.first_stock_number
        file = JobFile.checked(
            job_entries(work)
            | {"id": job_id, "coupons": rehearsal.coupons, "digest": rehearsal.digest}
            | {"first": 1 if numbered is None else numbered, "by_stock_number": numbered is not None}
            | {"left_out": rehearsal.left_out, "sheet": sheet, "cut_and_stack": cut_and_stack}
        )
        path = path or ledger.new_path(file)
        write_job(file, path)
        ledger.remember(file, path, printer, address and str(target))
    except BaseException:
        ledger.release(job_id)
        raise
    findings = (*rehearsal.findings, *rehearsal.encoder.slowness(target, file.coupons), *_reuse(file))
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
    print_options(profile, file.sheet, file.cut_and_stack)
    work = work_from_job(file, context or IssuingContext())
    rehearsal = rehearse(work, profile, progress, set(file.left_out), file.sheet)
    if rehearsal.coupons != file.coupons or (rehearsal.digest != file.digest and file.kind != "calibration"):
        raise InputError(
            f"The coupons of {path} no longer come out as they did: the file, the station list or this program"
            " has changed. Start a new job for those that are missing."
        )
    ledger.remember(file, path, printer, address and str(target))
    due = sum(state == "due" for state in file.states().values())
    findings = (*rehearsal.findings, *(rehearsal.encoder.slowness(target, due) if due else ()), *_reuse(file))
    return Job(path, file, work, printer, profile, target, findings, rehearsal.encoder)


def _target(address: str) -> Address:
    """The parsed address. A file's path is made absolute, so that the job resumes from any folder."""
    target = parse_address(address)
    return target._replace(name=str(Path(target.name).absolute())) if target.kind == "file" else target


def _reuse(file: JobFile) -> Iterator[Finding]:
    others = ledger.stock_used(besides=file.id) if file.kind == "stock" and not file.log else ()
    if any(used.start < file.numbers.stop and file.first < used.stop for used in others):
        message = (
            f"An earlier job has some of these numbers. The next free one is {ledger.next_stock_number()}."
        )
        yield warning("stock-number-used", message, where="stock_number")
