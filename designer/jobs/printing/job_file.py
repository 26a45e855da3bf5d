"""A job's file: everything that its coupons are made from, and then an append-only log."""

import json
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from itertools import groupby
from pathlib import Path
from typing import Annotated, BinaryIO, Literal, get_args

from pydantic import AwareDatetime, Field

from designer.issuing import Marking
from designer.models.design.design import PictureBytes
from designer.models.library.issuer_profiles import IssuerProfile
from designer.support import limits
from designer.support.errors import InputError
from designer.support.remedies import Remedy
from designer.support.storage import parse_versioned, read_bytes, toml_bytes, write_bytes
from designer.support.stored_model import Stored
from designer.support.text import printable

# due: not sent, or asked for again. sent: handed to a printer that doesn't reply. printed: confirmed.
# doubtful: under way, or the line failed; it is logged before the first byte goes out, so it survives a kill.
State = Literal["printed", "sent", "spoilt", "doubtful", "due"]
JobKind = Literal["tickets", "stock", "calibration"]
_STATES: tuple[State, ...] = get_args(State)
_FROZEN_BYTES = 12 * limits.MB  # leaves room for the log within the limit of a stored file


class StoredTable(Stored):
    name: str
    header: list[str]
    rows: dict[int, list[str]]  # by their numbers in the file
    dates: str = ""
    decimal: str = ""
    ignore: tuple[str, ...] = ()
    names: dict[str, str] = {}
    # What the run changes in a template that a row chooses.
    issuer_profile: IssuerProfile | None = None
    pictures: dict[str, PictureBytes] = {}
    options: dict[str, str] = {}
    facts: dict[str, str] = {}
    no_samples: bool = False
    unmarked: bool = False  # set for format 1, whose rows must keep the samples that they were printed with


class Event(Stored):
    at: str
    coupons: tuple[int, int]  # the first and the last
    state: State
    note: str = ""


class JobFile(Stored):
    """A stored job. For safety it holds no address, and `thawed` makes the caller confirm its marking."""

    id: Annotated[str, Field(pattern="^[0-9a-f]{16}$")]
    kind: JobKind
    title: str = ""
    issued_at: Annotated[
        AwareDatetime, Field(gt=datetime(1900, 1, 1, tzinfo=UTC), lt=datetime(2900, 1, 1, tzinfo=UTC))
    ]
    first: Annotated[int, Field(ge=0)]  # the first coupon's number
    coupons: Annotated[int, Field(ge=1, le=limits.PAGES)]
    by_stock_number: bool = False
    digest: str  # of the coupons' text
    marking: Marking = "specimen"
    force: bool = False
    fault: str = ""
    count: Annotated[int, Field(ge=0, le=limits.PAGES)] = 0
    skip_bad: bool = False
    left_out: tuple[int, ...] = ()  # rows that the printer couldn't take
    blank: bool = False
    background: bool = True
    coupon: int = 1
    paper: str = ""
    sheet: str = ""  # for several coupons a sheet
    cut_and_stack: bool = False
    design: str = ""  # a whole .rct2 file
    table: StoredTable | None = None
    log: dict[str, Event] = {}

    @property
    def numbers(self) -> range:
        return range(self.first, self.first + self.coupons)

    def states(self) -> dict[int, State]:
        return self._after(self.log.values())

    def summary(self) -> dict[str, list[tuple[int, int]]]:
        """The stretches of numbers in each state. One that was spoilt stays listed when it is printed again."""
        now, ever = (
            self.states(),
            self._after(event for event in self.log.values() if event.state == "spoilt"),
        )
        return {
            state: list(
                stretches(each for each in now if (ever if state == "spoilt" else now)[each] == state)
            )
            for state in _STATES
        }

    def _after(self, events: Iterable[Event]) -> dict[int, State]:
        marks = bytearray([_STATES.index("due")]) * self.coupons
        for event in events:
            start, stop = (
                max(event.coupons[0] - self.first, 0),
                min(event.coupons[1] + 1 - self.first, self.coupons),
            )
            if start < stop:
                marks[start:stop] = bytes([_STATES.index(event.state)]) * (stop - start)
        return {number: _STATES[mark] for number, mark in enumerate(marks, self.first)}


def write_job(job: JobFile, path: Path) -> None:
    if path.exists():
        raise InputError(f"{path} exists already.", remedy=Remedy.RESUME)
    content = job.model_dump(mode="json", exclude_defaults=True, exclude={"log"})
    if len(data := toml_bytes(content)) > _FROZEN_BYTES:
        raise InputError(f"The job would be larger than {_FROZEN_BYTES // limits.MB} MB. Split the table.")
    write_bytes(path, data + b"\n[log]\n", private=True)  # it may hold passengers' names


def read_job(path: Path) -> JobFile:
    stored_format, content = parse_versioned(
        _whole_lines(read_bytes(path, limits.STORED_FILE_BYTES)), str(path)
    )
    if "digest" not in content or list(content)[-1] != "log":
        raise InputError(f"{path} is no print job, which ends with its [log].", remedy=Remedy.LIST_JOBS)
    job = JobFile.checked(content, str(path))
    if stored_format == 1 and job.table:
        return job.model_copy(update={"table": job.table.model_copy(update={"unmarked": True})})
    return job


def _whole_lines(data: bytes) -> bytes:
    """The data without a last log entry that was cut short. Nothing was sent after such an entry."""
    whole, _, last = data.rpartition(b"\n")
    return data if not last or last.rstrip().endswith((b'" }', b"]")) else whole + b"\n"


def stretches(numbers: Iterable[int]) -> Iterator[tuple[int, int]]:
    """The first and the last of each run of consecutive numbers."""
    for _, run in groupby(enumerate(numbers), lambda entry: entry[1] - entry[0]):
        found = [number for _, number in run]
        yield found[0], found[-1]


class Log:
    def __init__(self, stream: BinaryIO, job: JobFile) -> None:
        self._stream = stream
        self._key = max((int(key) for key in job.log if key.isdecimal() and len(key) < 10), default=0)
        self.states = job.states()

    def add(self, numbers: Iterable[int], state: State, note: str = "") -> None:
        at = datetime.now().astimezone().isoformat(timespec="seconds")
        remark = f", note = {json.dumps(printable(note), ensure_ascii=False)}" if note else ""
        try:
            for first, last in stretches(numbers):
                self._key += 1
                line = f'{self._key} = {{ at = "{at}", coupons = [{first}, {last}], state = "{state}"{remark} }}\n'
                if self._stream.write(data := line.encode()) != len(data):
                    raise OSError("the disk is full")
                self.states |= dict.fromkeys(range(first, last + 1), state)
            if state == "doubtful":
                os.fsync(self._stream.fileno())
        except OSError as cause:
            raise InputError(f"Can't write the job's log, so printing stops: {cause}. Make room.") from cause


@contextmanager
def open_log(path: Path) -> Iterator[Log]:
    """Open and lock the job's log, so that two processes can't send the same coupons."""
    try:
        stream = path.open("r+b", buffering=0)
    except OSError as cause:
        raise InputError(
            f"Can't write to {path}: {cause.strerror}. Copy it to a place where you can."
        ) from cause
    with stream:
        try:
            lock(stream)
        except OSError as cause:
            raise InputError(
                f"{path} is being printed by another program. Wait until that has ended."
            ) from cause
        job = read_job(path)
        whole = _whole_lines(stream.read())
        stream.truncate(stream.seek(len(whole)))
        stream.write(b"" if whole.endswith(b"\n") else b"\n")
        yield Log(stream, job)


def lock(stream: BinaryIO) -> None:
    """Hold the file until it is closed. Raises OSError if another program does."""
    if sys.platform == "win32":
        import msvcrt

        stream.seek(2 * limits.STORED_FILE_BYTES)  # beyond the end, so that the file can still be read
        msvcrt.locking(stream.fileno(), msvcrt.LK_NBLCK, 1)
        stream.seek(0)
    else:
        import fcntl

        fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
