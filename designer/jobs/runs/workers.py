"""Does the same for every row on all cores, and hands the results back in order and in flat memory."""

import gc
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from itertools import islice
from typing import Any, TypeVar

from designer.jobs.runs.run import IssuedRow, Run
from designer.support.errors import DesignerError
from designer.support.remedies import Remedy

Progress = Callable[[int, int], None]  # rows done and rows in all; it cancels by raising
_T = TypeVar("_T")
_Work = Callable[[int, IssuedRow], _T]
_CHUNK = 24  # coupons that are issued together
_AHEAD = 3  # chunks for each worker that may wait to be taken
# A new process is worth its start from so many rows: a fork takes milliseconds, a fresh Python half a second.
_ROWS_A_WORKER = {"fork": 20, "spawn": 250}
_task: list[tuple[Run, _Work[Any]]] = []  # in a worker


def each_row(run: Run, work: _Work[_T], progress: Progress | None = None) -> Generator[_T, None, None]:
    """`work` takes a row's index and its tickets. It and its results must pickle. Closing this stops the workers."""
    report = progress or (lambda done, total: None)
    report(0, run.rows)
    with closing(_results(run, work)) as results:
        for done, result in enumerate(results, 1):
            yield result
            report(done, run.rows)


def _results(run: Run, work: _Work[_T]) -> Generator[_T, None, None]:
    # The first row is always done here, so that workers start with the keys made and the modules loaded.
    first = run.issue(0)
    yield work(0, first)
    size = max(_CHUNK // max(len(first.tickets), 1), 1)
    chunks = (range(start, min(start + size, run.rows)) for start in range(1, run.rows, size))
    # Forking is unsafe beside other threads, such as the editor's.
    alone = threading.current_thread() is threading.main_thread() and threading.active_count() == 1
    method = "fork" if sys.platform == "linux" and alone and "PySide6" not in sys.modules else "spawn"
    workers = min(run.jobs or _cores(), run.rows // _ROWS_A_WORKER[method])
    if workers > 1 and run.batch:
        run.batch.prepare()
        yield from _in_workers(run, work, chunks, workers, method)
    else:
        for chunk in chunks:
            yield from map(work, chunk, run.issue_rows(chunk))


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else min(os.cpu_count() or 1, 61)


def _in_workers(
    run: Run, work: _Work[_T], chunks: Iterator[range], workers: int, method: str
) -> Iterator[_T]:
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
    from multiprocessing import get_context

    pool = ProcessPoolExecutor(workers, get_context(method), _start, (run, work))
    try:
        waiting = deque(pool.submit(_do, chunk) for chunk in islice(chunks, _AHEAD * workers))
        while waiting:
            results = waiting.popleft().result()
            waiting.extend(pool.submit(_do, chunk) for chunk in islice(chunks, 1))
            yield from results
    except BrokenExecutor as cause:
        raise DesignerError(
            "A worker process has ended early, perhaps for lack of memory.", remedy=Remedy.ONE_PROCESS
        ) from cause
    finally:
        pool.shutdown(cancel_futures=True)


def _start(run: Run, work: _Work[Any]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent, which tidies up
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    gc.freeze()  # the collector then leaves the parent's pages shared
    _task.append((run, work))


def _end_with_parent() -> None:
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os._exit(1)


def _do(chunk: range) -> list[Any]:
    run, work = _task[0]
    return list(map(work, chunk, run.issue_rows(chunk)))
