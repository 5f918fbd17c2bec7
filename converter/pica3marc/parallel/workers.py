"""Spreads batches over processes, and returns their results in order."""

import gc
import os
import signal
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack
from itertools import chain, islice
from typing import Any, TypeVar

from pica3marc.reporting.findings import Error

P = TypeVar("P")
R = TypeVar("R")

Worker = Callable[[], AbstractContextManager[Callable[[P], R]]]
"""Sets up once in each process and gives the function for a batch. It must be fit for pickling."""

# With fewer batches than this, starting processes costs about as much as it saves.
LARGE_INPUT = 12

_setup = ExitStack()
_work: Callable[[Any], Any]


def tune_garbage_collector() -> None:
    """Records make many short-lived objects and no cycles, so collecting at the usual pace is wasted."""
    gc.freeze()
    gc.set_threshold(50_000)
    gc.enable()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def map_in_order(worker: Worker[P, R], batches: Iterable[P], jobs: int | None) -> Generator[tuple[P, R], None, None]:
    """Each batch with its result. With `jobs` None, a large input gets all cores and a small one gets one."""
    if jobs is None:
        remaining = iter(batches)
        first = list(islice(remaining, LARGE_INPUT))
        batches, jobs = chain(first, remaining), min(cores(), 60) if len(first) == LARGE_INPUT else 1
    if jobs == 1:
        with worker() as work:
            yield from ((batch, work(batch)) for batch in batches)
    else:
        yield from _in_processes(worker, batches, jobs)


def _in_processes(worker: Worker[P, R], batches: Iterable[P], jobs: int) -> Iterator[tuple[P, R]]:
    from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor

    pending: deque[tuple[P, Future[R]]] = deque()
    pool = ProcessPoolExecutor(jobs, initializer=_start, initargs=(worker,))
    try:
        for batch in batches:
            pending.append((batch, pool.submit(_run, batch)))
            # Enough to keep every worker busy, and no more, so that memory stays flat.
            if len(pending) > 3 * jobs:
                yield _oldest(pending)
        while pending:
            yield _oldest(pending)
    except BrokenExecutor:
        raise Error("a worker process was killed, perhaps for lack of memory") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _oldest(pending: deque[tuple[P, Any]]) -> tuple[P, Any]:
    batch, future = pending.popleft()
    return batch, future.result()


def _start(worker: Worker[Any, Any]) -> None:
    import multiprocessing
    import threading

    global _work
    # Ctrl-C is for the main process, which cleans up and then ends the workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if parent := multiprocessing.parent_process():
        threading.Thread(target=_end_with, args=(parent.join,), daemon=True).start()
    tune_garbage_collector()
    _work = _setup.enter_context(worker())


def _end_with(parent_ends: Callable[[], None]) -> None:
    """A worker whose main process was killed would wait for work for ever."""
    parent_ends()
    os._exit(1)


def _run(batch: Any) -> Any:
    return _work(batch)
