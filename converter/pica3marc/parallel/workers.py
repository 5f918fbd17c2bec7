"""Spreads batches over processes, and returns their results in order."""

from __future__ import annotations

import atexit
import gc
import os
import signal
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, TypeVar

from pica3marc.reporting.findings import Error

if TYPE_CHECKING:
    from concurrent.futures import Future

BatchT = TypeVar("BatchT")
ResultT = TypeVar("ResultT")

StartWorker = Callable[[], AbstractContextManager[Callable[[BatchT], ResultT]]]
"""A function that each process calls once, to get the function that works on a batch. It must be fit for pickling."""

# With fewer batches than this, starting processes costs about as much as it saves.
LARGE_INPUT = 12
# A process pool on Windows cannot be much larger.
MOST_JOBS = 60
# Enough to keep every worker busy, and no more, so that memory stays flat.
PENDING_BATCHES_PER_JOB = 3
# Less often than by default, which saves time. But pyparsing leaves garbage cycles, so a larger number costs memory.
ALLOCATIONS_BETWEEN_COLLECTIONS = 2_000

# The state of a worker process. What it has opened stays open until it ends.
_worker_resources = ExitStack()
_worker_function: Callable[[Any], Any]


def tune_garbage_collector() -> None:
    """Turns the garbage collector on, and keeps it from searching the tables, which live as long as the process."""
    gc.freeze()
    gc.set_threshold(ALLOCATIONS_BETWEEN_COLLECTIONS)
    gc.enable()


def cores() -> int:
    """Returns the number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def map_in_order(
    start_worker: StartWorker[BatchT, ResultT], batches: Iterable[BatchT], jobs: int | None
) -> Generator[tuple[BatchT, ResultT], None, None]:
    """Yields each batch with its result, in the order of the batches.

    One job runs in this process. If `jobs` is None, a large input gets all cores, and a small one gets one job.
    """
    if jobs is None:
        remaining = iter(batches)
        first_batches = list(islice(remaining, LARGE_INPUT))
        batches = chain(first_batches, remaining)
        is_large = len(first_batches) == LARGE_INPUT
        jobs = min(cores(), MOST_JOBS) if is_large else 1
    if jobs == 1:
        with start_worker() as work:
            for batch in batches:
                yield batch, work(batch)
    else:
        yield from _map_in_processes(start_worker, batches, jobs)


def _map_in_processes(
    start_worker: StartWorker[BatchT, ResultT], batches: Iterable[BatchT], jobs: int
) -> Iterator[tuple[BatchT, ResultT]]:
    # A run with one job starts faster without this import.
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    pending: deque[tuple[BatchT, Future[ResultT]]] = deque()
    pool = ProcessPoolExecutor(jobs, initializer=_set_up_process, initargs=(start_worker,))
    try:
        for batch in batches:
            pending.append((batch, pool.submit(_work_on, batch)))
            if len(pending) > PENDING_BATCHES_PER_JOB * jobs:
                yield _wait_for_oldest(pending)
        while pending:
            yield _wait_for_oldest(pending)
    except BrokenExecutor:
        raise Error("a worker process was killed, perhaps for lack of memory") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _wait_for_oldest(pending: deque[tuple[BatchT, Future[ResultT]]]) -> tuple[BatchT, ResultT]:
    """Takes the oldest batch from the queue, and returns it with its result."""
    batch, future = pending.popleft()
    return batch, future.result()


def _set_up_process(start_worker: StartWorker[Any, Any]) -> None:
    """Prepares a new worker process for its first batch."""
    import multiprocessing
    import threading

    global _worker_function
    # Ctrl-C is for the main process, which cleans up and then ends the workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if parent := multiprocessing.parent_process():
        threading.Thread(target=_exit_after, args=(parent.join,), daemon=True).start()
    tune_garbage_collector()
    # On Windows and macOS a worker ends like a script. It must close its files before Python takes the modules apart.
    atexit.register(_worker_resources.close)
    _worker_function = _worker_resources.enter_context(start_worker())


def _exit_after(wait_for_main_process: Callable[[], None]) -> None:
    """Ends this worker when the main process has ended. If that was killed, the worker would wait for work for ever."""
    wait_for_main_process()
    os._exit(1)


def _work_on(batch: Any) -> Any:
    return _worker_function(batch)
