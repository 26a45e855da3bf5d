"""Does the same for every row on all cores, and hands the results back in order and in flat memory."""

import gc
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator
from typing import Any, TypeVar

from designer.jobs.source import Run
from designer.models.errors import DesignerError

Progress = Callable[[int, int], None]  # rows done and rows in all; it cancels by raising
_T = TypeVar("_T")
_CHUNK = 20  # rows that a worker gets at a time
_AHEAD = 3  # chunks for each worker that may wait to be taken
# A new process is worth its start from so many rows: a fork takes milliseconds, a fresh Python half a second.
_ROWS_A_WORKER = {"fork": 20, "spawn": 250}
_work: list[Callable[[int], Any]] = []  # in a worker


def each_row(
    run: Run, work: Callable[[int], _T], progress: Progress | None = None
) -> Generator[_T, None, None]:
    """`work` takes a row's index. It and its results must pickle. Closing the generator stops the workers."""
    report = progress or (lambda done, total: None)
    report(0, run.rows)
    # Forking is unsafe beside other threads, such as the editor's.
    alone = threading.current_thread() is threading.main_thread() and threading.active_count() == 1
    method = "fork" if sys.platform == "linux" and alone and "PySide6" not in sys.modules else "spawn"
    workers = min(run.jobs or _cores(), run.rows // _ROWS_A_WORKER[method])
    # The first row is always done here, so that workers start with the keys made and the modules loaded.
    for index in range(1 if workers > 1 else run.rows):
        yield work(index)
        report(index + 1, run.rows)
    if workers > 1 and run.batch:
        run.batch.prepare()
        yield from _in_workers(work, run.rows, workers, method, report)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else min(os.cpu_count() or 1, 61)


def _in_workers(
    work: Callable[[int], _T], rows: int, workers: int, method: str, report: Progress
) -> Generator[_T, None, None]:
    from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
    from multiprocessing import get_context

    pool = ProcessPoolExecutor(workers, get_context(method), _start, (work,))
    chunks = (range(start, min(start + _CHUNK, rows)) for start in range(1, rows, _CHUNK))
    waiting: deque[Future[list[_T]]] = deque()
    done = 1
    try:
        while done < rows:
            while len(waiting) < _AHEAD * workers and (chunk := next(chunks, None)):
                waiting.append(pool.submit(_do, chunk))
            results = waiting.popleft().result()
            yield from results
            done += len(results)
            report(done, rows)
    except BrokenExecutor as cause:
        raise DesignerError(
            "A worker process has ended early, perhaps for lack of memory. Try --jobs 1."
        ) from cause
    finally:
        pool.shutdown(cancel_futures=True)


def _start(work: Callable[[int], Any]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent, which tidies up
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    gc.freeze()  # the collector then leaves the parent's pages shared
    _work.append(work)


def _end_with_parent() -> None:
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os._exit(1)


def _do(chunk: range) -> list[Any]:
    return [_work[0](index) for index in chunk]
