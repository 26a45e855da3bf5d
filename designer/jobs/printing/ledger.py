"""The jobs that this user has started, and where each went. It lies in the data folder, apart from the job files."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from time import monotonic, sleep
from typing import BinaryIO

from designer.jobs.printing.job_file import JobFile, JobKind, lock
from designer.support.data_folders import home
from designer.support.errors import InputError, unknown
from designer.support.remedies import Remedy
from designer.support.storage import make_folder, reason_of, toml_bytes, write_bytes
from designer.support.stored_model import Stored

_LONGEST_WAIT = 20  # seconds
_reserved: dict[str, BinaryIO] = {}  # by the job's id


class LedgerEntry(Stored):
    path: str
    kind: JobKind
    started: str
    printer: str  # a profile's name or file
    address: str = ""  # where it wasn't the profile's
    first: int
    last: int
    begun: bool = False  # its numbers count as used from the first coupon on


def new_path(job: JobFile) -> Path:
    return make_folder(home("jobs")) / f"{job.kind}-{job.id[:6]}.toml"


def remember(job: JobFile, path: Path, printer: str, address: str) -> None:
    record = LedgerEntry(
        path=str(path.resolve()),
        kind=job.kind,
        started=datetime.now().astimezone().isoformat(),
        printer=str(Path(printer).resolve()) if printer.lower().endswith(".toml") else printer,
        address=address,
        first=job.first,
        last=job.numbers[-1],
        begun=bool(job.log),
    )
    _write(job, record)


def note_begun(job: JobFile) -> None:
    if (record := recall(job)) and not record.begun:
        _write(job, record.changed(begun=True))


def _write(job: JobFile, record: LedgerEntry) -> None:
    write_bytes(make_folder(home("jobs", "ledger")) / f"{job.id}.toml", toml_bytes(record.model_dump()))


def recall(job: JobFile) -> LedgerEntry | None:
    path = home("jobs", "ledger", f"{job.id}.toml")
    return LedgerEntry.read(path) if path.is_file() else None


def _records() -> Iterator[LedgerEntry]:
    for path in home("jobs", "ledger").glob("*.toml"):
        with suppress(InputError):
            yield LedgerEntry.read(path)


def job_files() -> list[Path]:
    """The files of ticket and stock jobs that still exist, the latest first."""
    records = sorted(_records(), key=lambda record: record.started, reverse=True)
    paths = (Path(record.path) for record in records if record.kind != "calibration")
    return [path for path in dict.fromkeys(paths) if path.is_file()]


def find_job(name: str | Path) -> Path:
    """A job by its file, by its name, or as "last"."""
    if isinstance(name, Path) or Path(name).suffix or Path(name).is_file():
        return Path(name)
    files = job_files()
    named = {path.stem: path for path in reversed(files)} | ({"last": files[0]} if files else {})
    if name not in named:
        raise unknown("print job", name, named, Remedy.LIST_JOBS)
    return named[name]


def reserve(job_id: str, count: int) -> int:
    """The first of so many free stock numbers, which count as used until `release`, or until this program ends."""
    folder, deadline = make_folder(home("jobs", "ledger")), monotonic() + _LONGEST_WAIT
    try:
        with (folder / "turn.lock").open("a+b") as turn:
            while not _locks(turn):
                if monotonic() > deadline:
                    raise InputError(
                        "Another program is taking stock numbers, and doesn't end. Give the first number."
                    )
                sleep(0.02)
            first = next_stock_number()
            _reserved[job_id] = (folder / f"{job_id}-{first}-{max(count, 0)}.reserved").open("w+b")
            while not _locks(_reserved[job_id]) and monotonic() < deadline:  # another may be looking at it
                sleep(0.02)
    except OSError as cause:
        raise InputError(f"Can't write into {folder}: {reason_of(cause)}.") from cause
    return first


def release(job_id: str) -> None:
    if held := _reserved.pop(job_id, None):
        held.close()
        with suppress(OSError):
            Path(held.name).unlink()


def _locks(stream: BinaryIO) -> bool:
    try:
        lock(stream)
    except OSError:
        return False
    return True


def _reservations(besides: str) -> Iterator[range]:
    """Those whose file another job still holds."""
    for path in home("jobs", "ledger").glob("*.reserved"):
        with suppress(OSError, ValueError), path.open("rb") as stream:
            job_id, first, count = path.stem.split("-")
            if job_id != besides and not _locks(stream):
                yield range(int(first), int(first) + int(count))


def stock_used(besides: str = "") -> list[range]:
    # Reservations come first, because a job gives up its own only after it has begun.
    reserved = list(_reservations(besides))
    begun = (record for record in _records() if record.kind == "stock" and record.begun)
    return reserved + [range(record.first, record.last + 1) for record in begun]


def next_stock_number() -> int:
    """The first number above all stock of the jobs that have begun, or are about to."""
    return max((numbers.stop for numbers in stock_used()), default=1)
